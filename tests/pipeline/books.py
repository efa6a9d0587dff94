"""The published workbook as lists of rows, to be altered and saved again."""

import openpyxl

from tests.reference import WORKBOOK

SCENARIOS, SECTIONS, INPUTS, PAIRS, PROBABILITIES, PREFERENCES = (
    "Cenários",
    "Seções",
    "Parametro_Secao",
    "Parametro_SecaoxCenario",
    "Probabilidades",
    "ParametroxDimensao",
)


def published_book():
    return {
        sheet.title: [list(row) for row in sheet.iter_rows(values_only=True)]
        for sheet in openpyxl.load_workbook(WORKBOOK)
    }


def save_xlsx(book, path, finish=lambda workbook: None):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in book.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    finish(workbook)
    workbook.save(path)
    return path
