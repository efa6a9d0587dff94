"""A grid of cells, whatever file it came from."""

import re
import unicodedata
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any

from baliza.core.errors import InputError
from baliza.core.i18n import Message, msg, tr
from baliza.core.numbers import try_number

Position = tuple[int, int]  # row and column, from 0
MOST_CELLS = 40_000_000
MOST_BYTES = 2**30
NO_STORED_VALUE = msg("this formula has no stored value; open the file in a spreadsheet program and save it again")


def error_cell(text: str) -> Message:
    return msg("the cell holds the error {text}", text=text)


def check_extent(rows: int, columns: int, name: str) -> None:
    if rows * columns > MOST_CELLS:
        raise InputError(
            msg(
                "its cells reach as far as {cell}, which is too large to read; clear any stray cell",
                cell=address(rows - 1, columns - 1),
            ),
            place=tr("sheet {name}", name=name),
        )


def letters(column: int) -> str:
    """
    >>> letters(0), letters(26), column_of("AA")
    ('A', 'AA', 26)
    """
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def column_of(text: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(text))) - 1


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row + 1}"


def is_percent_format(code: str) -> bool:
    """A quoted or escaped % is only a label, and scales nothing."""
    return "%" in re.sub(r'"[^"]*"|\\.|[_*].', "", code)


@dataclass
class Sheet:
    name: str
    rows: list[list[Any]]  # all of one length; "" is blank
    faults: dict[Position, Message] = field(default_factory=dict)  # cells that look blank but are not
    percent_cells: Callable[[], Collection[Position]] = tuple  # shown as 65%, stored as 0.65
    decimal: str = ""  # the decimal mark, where the file's format settles it
    separator: str = ""  # of a text table
    spread: dict[Position, Any] = field(default_factory=dict)  # what a cell merged sideways shows over its neighbours
    format_label: Callable[[Position], str] = lambda position: ""  # the fixed text of a number format: 0.0 "km"

    def __post_init__(self) -> None:
        width = max([*map(len, self.rows), *(column + 1 for _, column in self.faults)], default=0)
        height = max([len(self.rows), *(row + 1 for row, _ in self.faults)])
        check_extent(height, width, self.name)
        self.rows += [[] for _ in range(height - len(self.rows))]
        for row in self.rows:
            if len(row) < width:
                row += [""] * (width - len(row))
        for (row_index, column), fault in self.faults.items():
            self.rows[row_index][column] = fault

    def place(self, row: int | None = None, column: int | None = None) -> str:
        if row is None:
            return tr("sheet {name}", name=self.name)
        if column is None:
            return tr("sheet {name}, row {row}", name=self.name, row=str(row + 1))
        return tr("sheet {name}, cell {cell}", name=self.name, cell=address(row, column))


def is_number(cell: Any) -> bool:
    return type(cell) in (int, float) or (type(cell) is str and try_number(cell) is not None)


def cell_text(value: Any) -> str:
    """A cell as a name or description: the number 7 is "7"."""
    if isinstance(value, float):
        return format(value, ".15g")
    text = unicodedata.normalize("NFC", str(value)).replace("\xa0", " ").strip()
    return text[1:] if text[:2] in ("'=", "'+", "'-", "'@") else text  # the guard that keeps text from being a formula
