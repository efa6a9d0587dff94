"""Read declared fields from a sheet. Faults and ambiguities are collected with their cells, never guessed away."""

import functools
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from baliza.core.errors import InputError, Problem, Question
from baliza.core.fields import Spec, unknown
from baliza.core.i18n import Message, msg, tr, unit_text
from baliza.core.numbers import AMBIGUOUS, decimal_mark, try_number
from baliza.tables import names, units
from baliza.tables.files import Answers, open_book
from baliza.tables.header import find_header, unit_elsewhere
from baliza.tables.sheet import Sheet, cell_text, letters

ABSENT = "none"  # the answer that says that no column holds a field
_SUMMARIES = {
    "total",
    "totals",
    "totais",
    "totalgeral",
    "grandtotal",
    "sum",
    "soma",
    "mean",
    "average",
    "media",
    "desviopadrao",
}
_YES_NO = {True: ("yes", "true", "verdadeiro", "x", "1", "s", "y"), False: ("no", "false", "falso", "0", "n")}


@dataclass(frozen=True)
class Understood:
    """How one column was read, for the import preview."""

    sheet: str
    column: str
    header: str
    field: str  # empty for a column that is not used
    unit: str
    sample: str


def decimal_question(text: str, place: str, key: str) -> Question:
    options = tuple((mark, tr("{text} is {value:.12g}", text=text, value=try_number(text, mark))) for mark in ".,")
    cause = msg(
        "“{text}” may be a decimal or have a thousands separator; store it as a number, or write it another way",
        text=text,
    )
    return Question(cause, place=place, key=key, options=options)


def skipped(place: str, text: str) -> Message:
    return msg("{place} was taken for a remark and skipped: “{text}”", place=place, text=text[:60])


def _closing_remark(row: list[Any]) -> str:
    """How a row begins, if it is one of totals or means, or a lone note such as "Source: …"."""
    first, *rest = (cell_text(cell) for cell in row if cell != "")
    return first if names.plain(first) in _SUMMARIES or (not rest and re.match(r"[^\W\d]+: ", first)) else ""


def marks_in(cells: Collection[Any]) -> set[str]:
    return {decimal_mark(cell) for cell in {cell for cell in cells if type(cell) is str}} - {""}


class TableReader:
    """The columns of one sheet. Ask for each with `numbers`, `texts`, `choices` or `flags`, then look at `problems`."""

    def __init__(
        self, sheet: Sheet, specs: Mapping[str, Spec], answers: Answers | None = None, optional: Collection[str] = ()
    ) -> None:
        self.sheet, self.specs, self._answers = sheet, specs, answers or {}
        self.problems: list[Problem] = []
        self.header = find_header(sheet, specs)
        self.columns: dict[str, int] = {}
        self._units: dict[str, str] = {}
        for name in specs:
            self._locate(name, name in optional)
        used = list(self.columns.values())
        self.rows = [
            index
            for index in range(self.header.first_data_row, len(sheet.rows))
            if any(type(cell := sheet.rows[index][column]) is not str or cell.strip() for column in used)
        ]

        self.warnings: list[Message] = []
        while self.rows and (label := _closing_remark(sheet.rows[self.rows[-1]])):
            self.warnings.append(skipped(sheet.place(self.rows.pop()), label))
        if sheet.separator in (",", " "):
            self._check_widths()

    def _check_widths(self) -> None:
        """A decimal comma or a space inside a number would push the rest of its row into the wrong columns."""
        width = max((column + 1 for column, heading in enumerate(self.header.headings) if heading.text), default=0)
        cause = msg("the row has more cells than the header; a number may hold the separator")
        rows = [row for row in self.rows if width and any(self.sheet.rows[row][width:])]
        self.problems += [Problem(cause, place=self.sheet.place(row)) for row in rows]

    def _key(self, topic: str, name: str) -> str:
        return f"{self.sheet.name}/{name}/{topic}"

    def _locate(self, name: str, optional: bool) -> None:
        headings, spec, key = self.header.headings, self.specs[name], self._key("column", name)
        found = [column for column, heading in enumerate(headings) if heading.field == name]
        free = [column for column, heading in enumerate(headings) if not heading.field and self._has_data(column)]
        if (answer := self._answers.get(key)) is not None:
            if answer != ABSENT:
                self.columns[name] = int(answer)
        elif len(found) == 1:
            self.columns[name] = found[0]
        elif found or not optional:
            cause = (
                msg("more than one column stands for {field}", field=spec.name())
                if found
                else msg("there is no column for {field}", field=spec.title())
            )
            options = tuple((str(column), f"{letters(column)}: {headings[column].text}") for column in found or free)
            place = self.sheet.place(self.header.row)
            self.problems.append(
                Question(cause, place=place, key=key, options=options) if options else Problem(cause, place=place)
            )

    def _has_data(self, column: int) -> bool:
        start = self.header.first_data_row
        return bool(self.header.headings[column].text) or any(
            row[column] != "" for row in self.sheet.rows[start : start + 200]
        )

    def unused_numbers(self) -> list[str]:
        """The headers of columns that hold numbers but were not recognised."""
        return [
            f"{letters(column)} ({heading.text})"
            for column, heading in enumerate(self.header.headings)
            if column not in self.columns.values() and not heading.field and heading.text
            if any(try_number(cell_text(self.sheet.rows[row][column])) is not None for row in self.rows[:20])
        ]

    def place(self, name: str, index: int) -> str:
        return self.sheet.place(self.rows[index], self.columns.get(name))

    def fault(self, name: str, index: int, cause: Message) -> None:
        self.problems.append(Problem(cause, place=self.place(name, index)))

    def cells(self, name: str) -> list[Any]:
        """As stored; all blank if the column is absent."""
        if name not in self.columns:
            return [""] * len(self.rows)
        rows, column = self.sheet.rows, self.columns[name]
        return [rows[row][column] for row in self.rows]

    def texts(self, name: str) -> list[str]:
        cells = self.cells(name)
        for index in [index for index, cell in enumerate(cells) if type(cell) is Message]:
            self.fault(name, index, cells[index])
            cells[index] = ""
        as_text = {cell: cell_text(cell) for cell in set(cells)}
        return [as_text[cell] for cell in cells]

    def choices(self, name: str, options: Mapping[Any, Collection[str]] | None = None) -> list[Any]:
        """Each cell as one of the field's choices, or None where it is blank or faulty."""
        options = options or {value: [label] for value, label in (self.specs[name].choices or {}).items()}
        values = []
        for index, text in enumerate(self.texts(name)):
            values.append(names.choice(text, options) if text else None)
            if text and values[-1] is None:
                self.fault(name, index, unknown(text, [tr(next(iter(labels))) for labels in options.values()]))
        return values

    def flags(self, name: str) -> list[bool]:
        return [bool(value) for value in self.choices(name, _YES_NO)]

    def numbers(self, name: str) -> list[float | None]:
        """In the field's own unit, with None for a blank or faulty cell. Ranges are not checked here."""
        cells = self.cells(name)
        values: list[float | None] = list(cells)
        if name not in self.columns:
            return [None] * len(cells)
        written, scale = self._scale(name)
        settled: set[int] = set()  # cells that say for themselves how they are scaled
        odd = [index for index, cell in enumerate(cells) if type(cell) is not float]
        decimal = self._decimal(name, cells) if odd else ""
        for index in odd:
            values[index] = self._number(name, index, cells[index], decimal, settled)
        if written == "%":
            column, shown_as_percent = self.columns[name], self.sheet.percent_cells()
            settled.update(
                i for i, row in enumerate(self.rows) if type(cells[i]) is not str and (row, column) in shown_as_percent
            )
            scale = self._percent_scale(name, [v for i, v in enumerate(values) if v and i not in settled], scale)
        if scale is None or decimal == AMBIGUOUS:
            return [None] * len(cells)
        if scale == 1:
            return values
        return [v if v is None or i in settled else float(format(v * scale, ".15g")) for i, v in enumerate(values)]

    def _number(self, name: str, index: int, cell: Any, decimal: str, settled: set[int]) -> float | None:
        if type(cell) is int:
            return float(cell)
        if type(cell) is not str:  # an error cell, a date or a truth value
            self.fault(
                name, index, cell if type(cell) is Message else msg("expected a number, found “{text}”", text=str(cell))
            )
            return None
        if not cell.strip():
            return None
        value = None if "%" in cell else try_number(cell, decimal)
        if value is None:
            settled.add(index)
            value = units.try_quantity(cell, self.specs[name].unit, decimal)
        if value is None:
            self.fault(name, index, msg("expected a number, found “{text}”", text=cell.strip()[:60]))
        return value

    @functools.cached_property
    def _marks_on_sheet(self) -> set[str]:
        return marks_in([self.sheet.rows[row][column] for row in self.rows for column in self.columns.values()]) - {
            AMBIGUOUS
        }

    def _decimal(self, name: str, cells: list[Any]) -> str:
        """The decimal mark for texts like 1.234: what the column's other texts prove, or else all the sheet's."""
        bare = [units.without_unit(cell) for cell in cells if type(cell) is str]
        marks = marks_in(bare)
        if AMBIGUOUS not in marks:
            return ""
        proven = marks - {AMBIGUOUS} or ({self.sheet.decimal} if self.sheet.decimal else self._marks_on_sheet)
        key = self._key("decimal", name)
        if key in self._answers or len(proven) == 1:
            return self._answers.get(key) or next(iter(proven))
        index = next(
            i
            for i, cell in enumerate(cells)
            if type(cell) is str and decimal_mark(units.without_unit(cell)) == AMBIGUOUS
        )
        self.problems.append(decimal_question(units.without_unit(cells[index]), self.place(name, index), key))
        return AMBIGUOUS

    def _ask(self, name: str, topic: str, cause: Message, options: Mapping[str, str]) -> None:
        place = self.sheet.place(self.header.row, self.columns[name])
        self.problems.append(Question(cause, place=place, key=self._key(topic, name), options=tuple(options.items())))

    def _scale(self, name: str) -> tuple[str | None, float | None]:
        spec = self.specs[name]
        written = self._answers.get(self._key("unit", name), self.header.headings[self.columns[name]].unit)
        if written is None:
            written = unit_elsewhere(self.sheet, self.header, self.columns[name], spec.unit)
        if written is None and not (
            spec.units and any(try_number(cell_text(cell)) is not None for cell in self.cells(name))
        ):
            return None, 1.0
        scale = None if written is None else units.factor(written, spec.unit)
        if scale is None:
            options = spec.units or units.alternatives(spec.unit)
            example = (spec.symbol or tr(spec.label)) + (f" ({options[0]})" if options[0] else "")
            cause = (
                msg(
                    "{field} has no unit; write one in its header, as in “{example}”",
                    field=spec.name(),
                    example=example,
                )
                if written is None
                else msg(
                    "“{unit}” is not a unit of {field}; write it as in “{example}”",
                    unit=written,
                    field=spec.name(),
                    example=example,
                )
            )
            self._ask(name, "unit", cause, {unit: unit_text(unit) or tr("no unit") for unit in options})
        self._units[name] = written or ""
        return written, scale

    def _percent_scale(self, name: str, values: list[float], scale: float | None) -> float | None:
        if scale is None or not values or max(map(abs, values)) > 1:
            return scale
        if answer := self._answers.get(self._key("percent", name)):
            return scale if answer == "percent" else scale * 100
        cause = msg(
            "the header says % but no value is above 1; if they are fractions take the % out of the header, "
            "and otherwise type % in each cell"
        )
        options = {
            "fraction": tr("Fractions: {value} is {percent}%", value=values[0], percent=100 * values[0]),
            "percent": tr("Percentages: {value} is {percent}%", value=values[0], percent=values[0]),
        }
        self._ask(name, "percent", cause, options)
        return None

    def checked_numbers(self, name: str, required: bool = True) -> list[float | None]:
        """`numbers`, with values out of range and required blanks among the problems."""
        values, spec = self.numbers(name), self.specs[name]
        for index, (value, cell) in enumerate(zip(values, self.cells(name), strict=True)):
            if value is not None and not spec.allows(value):
                self.fault(name, index, spec.out_of_range(value))
            elif required and name in self.columns and not cell_text(cell):
                self.fault(name, index, msg("a value is required"))
        return values

    def understood(self) -> list[Understood]:
        fields = {column: name for name, column in self.columns.items()}
        return [
            Understood(
                self.sheet.name,
                letters(column),
                heading.text,
                self.specs[fields[column]].name() if column in fields else "",
                self._units.get(fields[column]) or unit_text(self.specs[fields[column]].unit)
                if column in fields
                else "",
                "; ".join(cell_text(self.sheet.rows[row][column])[:24] for row in self.rows[:3]),
            )
            for column, heading in enumerate(self.header.headings)
            if heading.text or column in fields
        ]


@dataclass(frozen=True)
class Imported:
    """What a reader made of a file. `value` is None while there are problems."""

    value: Any
    problems: list[Problem]
    understood: list[Understood]
    warnings: tuple[Message, ...] = ()

    def checked(self, path: Path) -> Any:
        if self.problems:
            raise InputError(self.problems).within(place=str(path))
        return self.value


def best_table(
    path: Path, specs: Mapping[str, Spec], answers: Answers | None = None, optional: Collection[str] = ()
) -> TableReader:
    """The sheet of a file that names most of the fields. Where several do equally well, that is a question."""
    book = open_book(path, answers)
    chosen = (answers or {}).get("sheet")
    readers = [TableReader(read(), specs, answers, optional) for name, read in book.items() if chosen in (None, name)]
    readers = [reader for reader in readers if reader.header.headings]
    if not readers:
        raise InputError(msg("the file holds no table"))
    most = max(len(reader.columns) for reader in readers)
    best = [reader for reader in readers if len(reader.columns) == most]
    if len(best) > 1:
        options = tuple((reader.sheet.name, reader.sheet.name) for reader in best)
        cause = msg("more than one sheet could hold the table: {sheets}", sheets=[name for name, _ in options])
        raise InputError([Question(cause, key="sheet", options=options)])
    return best[0]


def read_columns(
    path: Path,
    specs: Mapping[str, Spec],
    answers: Answers | None = None,
    optional: Collection[str] = (),
    texts: Collection[str] = (),
) -> Imported:
    """One table of any file, as {field: values}. `texts` are not numbers; `optional` ones may be absent or blank."""
    try:
        reader = best_table(path, specs, answers, optional)
    except InputError as error:
        return Imported(None, error.problems, [])
    values = {
        name: reader.texts(name)
        if name in texts
        else reader.choices(name)
        if spec.choices
        else reader.checked_numbers(name, name not in optional)
        for name, spec in specs.items()
        if name in reader.columns
    }
    if not reader.rows and not reader.problems:
        reader.problems.append(Problem(msg("the table has no rows"), place=reader.sheet.place()))
    return Imported(None if reader.problems else values, reader.problems, reader.understood(), tuple(reader.warnings))
