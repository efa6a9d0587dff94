"""Tables to Excel, CSV and the clipboard. Numbers stay numbers, and text stays text."""

import csv
import io
import math
import numbers
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from baliza.core.display import Cell, Column, Table
from baliza.core.errors import InputError
from baliza.core.i18n import exact, language, msg
from baliza.core.saving import replacing
from baliza.tables.sheet import letters

_CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_EXCEL_ROWS = 1_048_576


def delimited(rows: Iterable[Sequence[Cell]], separator: str, decimal: str) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""

    def text(value: Cell) -> str:
        if isinstance(value, str):
            return "'" + value if value.lstrip()[:1] in tuple("=+-@") else value
        return Column("").text(value) if value is None or isinstance(value, bool) else exact(value, decimal)

    output = io.StringIO()
    csv.writer(output, delimiter=separator, lineterminator="\n").writerows(
        [text(value) for value in row] for row in rows
    )
    return output.getvalue()


def write_table(path: Path, table: Table) -> None:
    """CSV or Excel, by the file's ending."""
    if path.suffix.lower() != ".csv":
        write_workbook(path, [table])
        return
    rows = [[column.title for column in table.columns], *table.rows]
    with replacing(path) as temporary:
        temporary.write_text(delimited(rows, *(";," if language() == "pt" else ",.")), encoding="utf-8-sig")


def write_workbook(path: Path, tables: Iterable[Table], progress: Callable[[float], None] = lambda _: None) -> None:
    """One sheet per table, with each column's help as a comment on its header."""
    from openpyxl import Workbook
    from openpyxl.comments import Comment
    from openpyxl.styles import Font, PatternFill

    tables = list(tables)
    for table in tables:
        if len(table.rows) >= _EXCEL_ROWS:
            raise InputError(msg("“{title}” has more rows than Excel can hold; save it as CSV", title=table.title))
    with replacing(path) as temporary, temporary.open("wb") as file:
        book = Workbook(write_only=True)
        for table in tables:
            sheet = book.create_sheet(_sheet_name(table.title, book.sheetnames))
            sheet.freeze_panes = "A2"
            header = []
            for index, column in enumerate(table.columns):
                widest = max([len(column.title), *(len(column.text(row[index])) for row in table.rows[:50])])
                sheet.column_dimensions[letters(index)].width = min(max(widest + 3, 12), 90)
                cell = _text_cell(sheet, column.title)
                cell.font, cell.fill = Font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor="1F5F8B")
                if column.help:
                    cell.comment = Comment(_CONTROL_CHARACTERS.sub("", column.help), "Baliza", height=130, width=340)
                header.append(cell)
            sheet.append(header)
            for done, row in enumerate(table.rows):
                if done % 1000 == 0:
                    progress((len(book.sheetnames) - 1 + done / len(table.rows)) / len(tables))
                sheet.append([_cell(sheet, value, column) for value, column in zip(row, table.columns, strict=True)])
        book.save(file)


def _sheet_name(title: str, taken: Sequence[str]) -> str:
    name = " ".join(re.sub(r"[\\/*?:\[\]\x00-\x1f]", " ", title).split())[:31].strip("' ") or "1"
    candidates = (name if count == 1 else f"{name[:26]} {count}" for count in range(1, len(taken) + 2))
    return next(candidate for candidate in candidates if candidate.lower() not in {other.lower() for other in taken})


def _text_cell(sheet: Any, text: str, data_type: str = "s") -> Any:
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, _CONTROL_CHARACTERS.sub("", text))
    cell.data_type = data_type
    if data_type == "s" and text[:1] in tuple("=+-@"):
        cell.quotePrefix = True  # it stays text even when someone edits it
    return cell


def _cell(sheet: Any, value: Cell, column: Column) -> Any:
    if value is None or value == "":
        return None
    if isinstance(value, str | bool) or not math.isfinite(value):
        text = column.text(value)
        return text if text[0].isalnum() and text.isprintable() else _text_cell(sheet, text)
    if isinstance(value, numbers.Integral):
        return int(value)
    if column.format.endswith("%") or float(format(value, ".16g")) != value:  # openpyxl would drop the 17th digit
        cell = _text_cell(sheet, repr(float(value)), "n")
        if column.format.endswith("%"):
            cell.number_format = "0.0##%"
        return cell
    return value
