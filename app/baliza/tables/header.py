"""Find a table's header, wherever it is on the sheet, and which column holds which field."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from baliza.core.fields import Spec
from baliza.tables import units
from baliza.tables.names import names_of, plain, split_header
from baliza.tables.sheet import Sheet, cell_text, is_number

_SEARCHED_ROWS = 60


@dataclass(frozen=True)
class Heading:
    text: str
    field: str | None
    unit: str | None  # as written; None if there is none


@dataclass(frozen=True)
class Header:
    row: int
    first_data_row: int
    headings: list[Heading]


class _Matcher:
    def __init__(self, specs: Mapping[str, Spec]) -> None:
        self._exact = {name.casefold(): name for name in specs} | {name: name for name in specs}
        self._names = {key: name for name, spec in reversed(list(specs.items())) for key in names_of(name, spec)}

    def __call__(self, value: Any) -> Heading:
        text = " ".join(cell_text(value).split())
        if field := self._exact.get(text) or self._exact.get(text.casefold()):
            return Heading(text, field, None)
        bare, parts = split_header(text)
        field = self._exact.get(bare) or self._names.get(plain(bare))
        symbols = [part for part in parts if field and self._names.get(plain(part)) == field and not _is_unit_too(part)]
        parts = [part for part in parts if part not in symbols]
        if not field and (suffixed := re.fullmatch(r"(.+?)[_ ,]+([^_ ,]+)", bare)) and not parts:  # depth_m, P0 bar
            field = self._names.get(plain(suffixed[1]))
            return Heading(text, field, suffixed[2] if field else None)
        return Heading(text, field, " ".join(parts) if parts else None)


def _is_unit_too(text: str) -> bool:
    return text in ("m", "s", "h")


def find_header(sheet: Sheet, specs: Mapping[str, Spec]) -> Header:
    """The row that names most fields. Without any, the first row that is as wide as the table."""
    matcher = _Matcher(specs)

    def match(value: Any) -> Heading:
        heading = matcher(value)
        suffixed = heading.field and heading.unit and not split_header(heading.text)[1]
        if suffixed and units.factor(heading.unit, specs[str(heading.field)].unit) is None:
            return Heading(heading.text, None, None)  # "L anterior" is another column, not L in a strange unit
        return heading

    filled = [index for index, row in enumerate(sheet.rows[:5000]) if any(cell != "" for cell in row)][:_SEARCHED_ROWS]
    if not filled:
        return Header(0, len(sheet.rows), [])
    scores = {
        index: (
            len({match(cell).field for cell in sheet.rows[index] if cell != ""} - {None}),
            sum(cell != "" for cell in sheet.rows[index]),
        )
        for index in filled
    }
    best = max(score[0] for score in scores.values())
    row = max(
        (index for index in filled if scores[index][0] == best), key=lambda index: (min(scores[index][1], 2), -index)
    )
    if not best and all(is_number(cell) for cell in sheet.rows[row] if cell != ""):
        return Header(row, row, [Heading("", None, None)] * len(sheet.rows[row]))
    headings = [match(cell) for cell in sheet.rows[row]]
    for column, heading in enumerate(headings):  # a header in two rows
        above = match(sheet.rows[row - 1][column]) if row else heading
        if not heading.text and above.field and above.field not in {h.field for h in headings}:
            headings[column] = above
    start = row + 1
    while start < len(sheet.rows) and _continues_header(sheet.rows[start], headings, specs):
        headings = [_with_unit(heading, cell) for heading, cell in zip(headings, sheet.rows[start], strict=True)]
        start += 1
    return Header(row, start, headings)


def unit_elsewhere(sheet: Sheet, header: Header, column: int, wanted: str) -> str | None:
    """A unit that a column's heading does not hold in brackets: in its words, the cell above, or its number format."""
    above = header.row - 1, column
    texts = [header.headings[column].text if not header.headings[column].field else ""]
    if header.row:
        text = cell_text(sheet.spread.get(above, sheet.rows[above[0]][column]))
        texts += [*split_header(text)[1], text if len(text.split()) == 1 and len(text) > 1 else ""]
    if header.first_data_row < len(sheet.rows):
        texts.append(sheet.format_label((header.first_data_row, column)))
    return next(filter(None, (units.unit_within(text, wanted) for text in texts)), None)


def _continues_header(row: list[Any], headings: list[Heading], specs: Mapping[str, Spec]) -> bool:
    """The lower half of merged header cells, or a row of units."""
    cells = [(" ".join(cell_text(c).split()), h) for c, h in zip(row, headings, strict=True) if h.field and c != ""]
    rest = [(text, specs[str(heading.field)]) for text, heading in cells if text != heading.text]
    if not cells or any(is_number(text) for text, _ in rest):
        return False
    known = [
        text
        for text, spec in rest
        if (spec.unit or text.strip("()[] ") == "%") and units.factor(text.strip("()[] "), spec.unit)
    ]
    return 2 * len(known) >= len([spec for _, spec in rest if spec.unit]) and (bool(known) or not rest)


def _with_unit(heading: Heading, cell: Any) -> Heading:
    text = " ".join(cell_text(cell).split())
    if not text or text == heading.text or heading.unit is not None:
        return heading
    return Heading(heading.text, heading.field, text.strip("()[] "))
