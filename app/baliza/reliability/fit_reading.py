"""Read one column of measured values from a file or from the clipboard, whatever its header says."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from baliza.core.errors import InputError, Question
from baliza.core.fields import Spec, unknown
from baliza.core.i18n import Message, msg, tr
from baliza.tables.columns import Imported, TableReader, Understood
from baliza.tables.files import Answers, Book, open_book, text_sheet
from baliza.tables.names import plain, split_header
from baliza.tables.sheet import Sheet, cell_text, is_number, letters

_FIELD = "observations"
_SEARCHED_ROWS = 5000
_JOINT = " · "  # between the lines of a header
_SPOILT = re.compile(
    r"[<>≤≥~].*|\W*\d[\W\d]*|#.*[!?]|#?n[/.]?[ad]\.?|nan|-?inf(inity)?|\w+ -?\d+[.,]\d+", re.IGNORECASE
)
_SUMMARY = re.compile(
    r"(sub|grand)?(total|totais|sum|soma|mean|average|media|median|mediana|std|stdev|stddev|standarddeviation|desvio"
    r"|desviopadrao|cov|cv|min|minimum|minimo|max|maximum|maximo)(geral)?"
)


def read_values(path: Path, answers: Answers | None = None, header: str = "") -> Imported:
    """A list of numbers. Where several columns hold numbers, `header` names one, or else that is a question."""
    return _read(lambda: open_book(path, answers), answers or {}, header)


def pasted_values(text: str, answers: Answers | None = None) -> Imported:
    """A spreadsheet copies its cells between tabs, so a comma in a column of them is a decimal mark."""
    lines = text.strip().splitlines()
    if len(lines) == 1 and "\t" not in text:  # a list out of a text
        lines = [part.rstrip(",") for part in text.replace(";", " ").split()]
        text = "\n".join(lines)
    separator = "\t" if "\t" in text or all(line.count(",") < 2 and ";" not in line for line in lines) else ""
    name = tr("clipboard")
    return _read(lambda: {name: lambda: text_sheet(name, text, {"separator": separator})}, answers or {}, "")


def _is_spoilt_value(cell: Any) -> bool:
    """An error cell, or a text such as <0.5: it must be reported, not taken for the header."""
    return type(cell) is Message or (type(cell) is str and bool(_SPOILT.fullmatch(cell.strip())))


def _is_called(header: str, text: str) -> bool:
    return any(header == part or plain(header) == plain(split_header(part)[0]) for part in (text, *text.split(_JOINT)))


def _upright(sheet: Sheet) -> Sheet:
    """Values in one row are read as a column."""
    filled = [row for row in sheet.rows[:_SEARCHED_ROWS] if any(cell != "" for cell in row)]
    if len(filled) == 1 and sum(map(is_number, filled[0])) > 1:
        return replace(sheet, rows=[[cell] for cell in filled[0]], faults={})
    return sheet


def _columns(sheet: Sheet) -> list[tuple[int, int, str]]:
    """Each column that holds numbers: its place, the row of its first number, and the text above that."""
    rows, found = sheet.rows[:_SEARCHED_ROWS], []
    for column in range(len(rows[0]) if rows else 0):
        first = next((index for index, row in enumerate(rows) if is_number(row[column])), None)
        if first is not None:
            while first and _is_spoilt_value(rows[first - 1][column]):
                first -= 1
            above = [text for row in rows[:first] if (text := cell_text(row[column]))]
            found.append((column, first, _JOINT.join(above[-2:])))
    return found


def _read(opened: Callable[[], Book], answers: Answers, header: str) -> Imported:
    try:
        sheets = [_upright(read()) for read in opened().values()]
        options = {
            f"{sheet.name}!{letters(column)}": (sheet, column, first, text)
            for sheet in sheets
            for column, first, text in _columns(sheet)
        }
        sheet, column, first, text = options[_choice(options, answers, header, len(sheets) > 1)]
    except InputError as error:
        return Imported(None, error.problems, [])
    # The reader is shown this column alone, from its first number on, with every cell still at its address.
    rows = [[""] * column + [row[column] if index >= first else ""] for index, row in enumerate(sheet.rows)]
    alone = Sheet(sheet.name, rows, decimal=sheet.decimal)
    reader = TableReader(
        alone, {_FIELD: Spec("Observations")}, {**answers, f"{sheet.name}/{_FIELD}/column": str(column)}
    )
    reader.rows = [index for index, row in enumerate(rows) if cell_text(row[column])]
    _settle_summaries(reader, sheet, column, answers.get("summaries"))
    values = reader.numbers(_FIELD)
    sample = "; ".join(cell_text(rows[index][column])[:24] for index in reader.rows[:3])
    understood = [Understood(sheet.name, letters(column), text, tr("Observations"), "", sample)]
    gaps = reader.rows[-1] - reader.rows[0] + 1 - len(reader.rows)
    warnings = (msg("Blank cells left out: {count}.", count=gaps),) if gaps else ()
    return Imported(None if reader.problems else values, reader.problems, understood, warnings)


def _settle_summaries(reader: TableReader, sheet: Sheet, column: int, answer: str | None) -> None:
    """A total or a mean at the foot of a column is no observation."""
    labels = {
        index: cell.strip()
        for index in reader.rows[1:][-8:]
        for cell in sheet.rows[index][:column]
        if type(cell) is str and _SUMMARY.fullmatch(plain(cell))
    }
    if answer == "leave":
        reader.rows = [index for index in reader.rows if index not in labels]
    elif labels and not answer:
        cause = msg(
            "the rows marked {labels} look like summaries, not observations; delete or relabel them",
            labels=list(dict.fromkeys(labels.values())),
        )
        options = ("leave", tr("Leave them out")), ("keep", tr("They are observations"))
        reader.problems.append(Question(cause, place=sheet.place(min(labels)), key="summaries", options=options))


def _choice(options: dict[str, tuple[Sheet, int, int, str]], answers: Answers, header: str, several: bool) -> str:
    if not options:
        raise InputError(msg("there is no column of numbers"))
    if header:
        named = [key for key, (*_, text) in options.items() if header == key or (text and _is_called(header, text))]
        if not named:
            raise InputError(unknown(header, [text or key for key, (*_, text) in options.items()]))
        options = {key: options[key] for key in named}
    if answers.get("column") in options:
        return answers["column"]
    if len(options) == 1:
        return next(iter(options))
    labels = {
        key: f"{key if several else letters(column)}: {text}".rstrip(": ")
        for key, (_, column, _, text) in options.items()
    }
    cause = msg("several columns hold numbers; choose one of {columns}", columns=list(labels.values()))
    raise InputError([Question(cause, key="column", options=tuple(labels.items()))])
