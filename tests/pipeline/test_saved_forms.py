"""The published workbook, saved the ways that people save it, gives the same pipeline."""

import csv
import random
import zipfile

import pytest
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from baliza.core.errors import InputError, Question
from baliza.pipeline.revision import differences
from baliza.pipeline.workbook import inspect_workbook, read_workbook
from tests.pipeline.books import INPUTS, PAIRS, PREFERENCES, PROBABILITIES, SECTIONS, published_book, save_xlsx
from tests.pipeline.cases import published


@pytest.fixture
def book():
    return published_book()


def check_same(path, answers=None):
    pipeline = read_workbook(path, answers).pipeline
    assert pipeline.shape == (8, 10)
    assert [found for found in differences(published(), pipeline) if found[1] != "Order along the line"] == []


def convert(rows, column, header, function):
    rows[0][column] = header
    for row in rows[1:]:
        row[column] = function(row[column])


def as_text(book, decimal=","):
    return {
        name: [
            [cell if isinstance(cell, str) else repr(cell).upper().replace(".", decimal) for cell in row]
            for row in rows
        ]
        for name, rows in book.items()
    }


def test_any_order_case_and_clutter(book, tmp_path):
    rng, messy = random.Random(1), {"Leia-me": [["Notas"]]}
    for name, (header, *rows) in reversed(book.items()):
        rng.shuffle(rows)
        order = rng.sample(range(len(header)), len(header))
        header = [f" {text.upper()}  " for text in header]
        table = [
            [None, None, *(row[i] for i in order), "Observações" if row is header else "ok"] for row in [header, *rows]
        ]
        messy[name.lower().replace("_", " ").replace("ç", "c")] = [
            ["Gasoduto, revisão 3"],
            [],
            *table[:3],
            [],
            *table[3:],
        ]
    check_same(save_xlsx(messy, tmp_path / "a.xlsm"))


def test_greek_letters_and_full_names(book, tmp_path):
    book[INPUTS][0][:3] = "Trecho", "Comprimento (m)", "Diameter d [m]"
    book[INPUTS][0][9:12] = "β ($/J)", "Pessoas", "α"
    book[PAIRS][0][2:4] = "ω", "λ (m2/J)"
    check_same(save_xlsx(book, tmp_path / "a.xlsx"))


@pytest.mark.parametrize(
    ("column", "header", "per_original"),
    [
        (6, "P0 [bar]", 0.980665),
        (6, "P0 (kPa)", 98.0665),
        (6, "P0 (MPa)", 0.0980665),
        (6, "P0 (psi)", 98066.5 / (4.4482216152605 / 0.0254**2)),
        (6, "P0 (kgf/cm2)", 1),
        (2, "d (mm)", 1000),
        (2, "d (pol)", 1 / 0.0254),
        (2, "d [in]", 1 / 0.0254),
        (1, "L (km)", 1e-3),
        (3, "Q (m³/h)", 3600),
        (3, "Q (m3/dia)", 86400),
        (5, "w (R$/h)", 3600),
        (8, "Veg (%)", 100),
        (4, "v (R$/mil m³)", 1000),
        (3, "Q (mil m³/d)", 86.4),
        (6, "P0 (MN/m²)", 0.0980665),
        (9, "β ($/kWh)", 3.6e6),
        (13, "RH", 0.01),
    ],
)
def test_units(book, tmp_path, column, header, per_original):
    convert(book[INPUTS], column, header, lambda value: value * per_original)
    check_same(save_xlsx(book, tmp_path / "a.xlsx"))


def test_numbers_as_text(book, tmp_path):
    text = as_text(book)
    convert(text[INPUTS], 1, "L (m)", lambda cell: f"{int(cell):,}".replace(",", "."))  # 2.900, beside decimal commas
    convert(text[INPUTS], 4, "v ($/m³)", lambda cell: f"R$ {cell}")
    convert(text[INPUTS], 13, "RH (%)", lambda cell: "65%")
    text[PREFERENCES][2][4] = "82.000.000,00"
    check_same(save_xlsx(text, tmp_path / "a.xlsx"))


def test_percent_formats_and_merged_cells(book, tmp_path):
    convert(book[INPUTS], 13, "RH (%)", lambda _: 0.65)
    book[PAIRS].insert(0, ["Seção", "Cenário", "Parâmetros"])
    book[SECTIONS] += [[], ["Fonte: Krym et al. (2012)"]]

    def finish(workbook):
        for cell in workbook[INPUTS]["N"][1:]:
            cell.number_format = "0%"
        for cells in ("A1:A2", "B1:B2", "C1:H1", *(f"A{row}:A{row + 9}" for row in range(3, 83, 10))):
            workbook[PAIRS].merge_cells(cells)

    check_same(save_xlsx(book, tmp_path / "a.xlsx", finish))


def test_units_in_a_second_header_row(book, tmp_path):
    names, units = zip(*(text.partition(" ")[::2] for text in book[INPUTS][0]), strict=True)
    book[INPUTS][:1] = [names, [unit or None for unit in units]]
    check_same(save_xlsx(book, tmp_path / "a.xlsx"))


@pytest.mark.parametrize("unit", ["Mm³/d", "MMm3/d", "Nm³/h", "ton/h"])
def test_a_unit_with_two_meanings_is_refused(book, tmp_path, unit):
    book[INPUTS][0][3] = f"Q ({unit})"
    with pytest.raises(InputError, match="is not a unit of Gas flow"):
        read_workbook(save_xlsx(book, tmp_path / "a.xlsx"))


def test_units_above_the_header_in_its_words_or_in_the_cell_format(book, tmp_path):
    rows = book[INPUTS]
    convert(rows, 1, "L", lambda metres: metres / 1000)
    convert(rows, 2, "d", lambda metres: metres / 1000)
    convert(rows, 3, "Escoamento em m³/h", lambda flow: flow * 3600)
    convert(rows, 7, "L0", lambda metres: metres / 1000)
    rows.insert(0, [None, "Geometria (km)"])

    def finish(workbook):
        workbook[INPUTS].merge_cells("B1:C1")
        for cell in workbook[INPUTS]["H"][2:]:
            cell.number_format = '0.0 "km"'

    check_same(save_xlsx(book, tmp_path / "a.xlsx", finish), {f"{INPUTS}/Q/column": "3"})


def test_remarks_and_sheets_with_familiar_names(book, tmp_path):
    book[PREFERENCES][0][4] = "Máxima perda (R$)"
    book[PROBABILITIES][0][1] = "F1 (1/ano)"
    book[PREFERENCES] += [[], ["Fonte: Krym (2012)"]]
    book[INPUTS] += [["Total", 26680], ["Fonte: Krym (2012)"]]
    book |= {
        "Respostas": [["Pergunta", "Resposta"], ["Quem?", "Nós"]],
        "Constantes": [["Gravidade", 9.81], ["Pi", 3.14]],
    }
    check_same(save_xlsx(book, tmp_path / "a.xlsx"))


def save_xls(book, path):
    workbook = xlwt.Workbook()
    for name, rows in book.items():
        sheet = workbook.add_sheet(name)
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                if cell == "#N/A":
                    sheet.row(i + 1).set_cell_error(j + 1, "#N/A!")
                else:
                    sheet.write(i + 1, j + 1, cell, xlwt.easyxf(num_format_str="0%" if cell == 0.65 else "General"))
    workbook.save(path)
    return path


def save_ods(book, path):
    document = OpenDocumentSpreadsheet()
    for name, rows in book.items():
        table = Table(name=name)
        table.addElement(TableRow())
        table.firstChild.addElement(TableCell())
        for row in rows:
            line = TableRow()
            line.addElement(TableCell())
            for value in row:
                if value == "#N/A":
                    cell = TableCell(formula="of:=1/0")
                elif isinstance(value, str):
                    cell = TableCell(valuetype="string")
                    cell.addElement(P(text=value))
                else:
                    cell = TableCell(valuetype="percentage" if value == 0.65 else "float", value=value)
                line.addElement(cell)
            table.addElement(line)
        document.spreadsheet.addElement(table)
    document.save(path)
    return path


@pytest.mark.parametrize(("save", "name"), [(save_xls, "a.xls"), (save_ods, "a.ods")])
def test_older_and_open_formats(book, tmp_path, save, name):
    convert(book[INPUTS], 13, "RH (%)", lambda _: 0.65)
    check_same(save(book, tmp_path / name))
    book[PAIRS][1][2] = "#N/A"  # an optional cell, which must not pass for blank
    with pytest.raises(InputError, match=f"sheet {PAIRS}, cell D3"):
        read_workbook(save(book, tmp_path / name))


@pytest.mark.parametrize(
    ("encoding", "separator", "decimal"),
    [
        ("utf-8", ",", "."),
        ("utf-8-sig", ";", ","),
        ("utf-16", "\t", ","),
        ("utf-16-le", ";", "."),
        ("cp1252", ",", ","),
    ],
)
def test_a_folder_of_text_tables(book, tmp_path, encoding, separator, decimal):
    for name, rows in as_text(book, decimal).items():
        with (tmp_path / f"{name}.csv").open("w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=separator).writerows(rows)
    check_same(tmp_path)
    check_same(tmp_path / f"{INPUTS}.csv")


def test_each_ambiguity_is_a_question_whose_answer_settles_it(book, tmp_path):
    book[INPUTS][0][6], book[INPUTS][0][8], book[INPUTS][0][2] = "P0", "Veg (%)", "Bitola (m)"
    book[INPUTS][1][1] = "2.900"
    book["Chances"] = book.pop(PROBABILITIES)
    path = save_xlsx(book, tmp_path / "a.xlsx")
    questions = inspect_workbook(path).problems
    wanted = {"kgf/cm²", "Fractions: 0.044 is 4.4%", "C: Bitola (m)", "2.900 is 2900", "Chances"}
    assert [type(question) for question in questions] == [Question] * 5
    check_same(
        path, {question.key: answer for question in questions for answer, text in question.options if text in wanted}
    )


def rewritten(path, change):
    copy = path.with_name("changed.xlsx")
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, change(source.read(name)))
    return copy


def test_formulas_count_only_once_calculated(book, tmp_path):
    book[PAIRS][1][2] = "=669603915*1"
    path = save_xlsx(book, tmp_path / "a.xlsx")

    def storing(value):
        return rewritten(
            path, lambda xml: xml.replace(b"<v />", b"<v></v>").replace(b"</f><v></v>", b"</f><v>%d</v>" % value)
        )

    check_same(storing(669603915))
    with pytest.raises(InputError, match="cell C2: this formula has no stored value"):
        read_workbook(storing(0))


def test_too_large_is_refused_before_it_is_laid_out(book, tmp_path, monkeypatch):
    stray = save_xlsx(book, tmp_path / "a.xlsx", lambda workbook: workbook[INPUTS].cell(1_000_000, 16_000, 1))
    with pytest.raises(InputError, match=r"reach as far as WQJ1000000"):
        read_workbook(stray)
    book["Cenários"] += [[f"X{i}"] for i in range(191)]
    with pytest.raises(InputError, match="201 scenarios are more than the limit of 200"):
        read_workbook(save_xlsx(book, tmp_path / "b.xlsx"))
    monkeypatch.setattr("baliza.tables.files.MOST_BYTES", 40_000)
    with pytest.raises(InputError, match="unpacked"):
        read_workbook(stray)


@pytest.mark.parametrize(
    "content", [b"", b"PK\x03\x04 cut short", b"\xd0\xcf\x11\xe0" + bytes(600), bytes(range(256)) * 9]
)
def test_what_is_no_workbook(baliza, tmp_path, content):
    (tmp_path / "a.xlsx").write_bytes(content)
    assert "a.xlsx: " in baliza.refusal("rank", tmp_path / "a.xlsx")
