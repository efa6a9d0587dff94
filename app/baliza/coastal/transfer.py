"""The transfer of wave heights from a buoy to the structure, by a table of coefficients."""

import itertools
import re
from pathlib import Path
from typing import Any, Self

import numpy as np
from pydantic import model_validator

from baliza.core.display import Column, Table
from baliza.core.errors import InputError, Problem, Question
from baliza.core.fields import Model
from baliza.core.i18n import Message, msg, number, tr
from baliza.core.numbers import try_number
from baliza.core.study import Floats
from baliza.tables.columns import Imported, Understood
from baliza.tables.files import Answers, open_book
from baliza.tables.sheet import Sheet, cell_text, letters

_LARGEST = 10.0


class Transfer(Model):
    """Local Hs = K·buoy Hs, with a row of K for each period and a column for each direction."""

    periods_s: tuple[float, ...]
    directions_deg: tuple[float, ...]  # clockwise; they may pass through north
    coefficients: tuple[tuple[float, ...], ...]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.periods_s) < 2 or len(self.directions_deg) < 2:
            raise InputError(msg("the table needs at least two periods and two directions"))
        for row, (before, period) in enumerate(itertools.pairwise((-1e-9, *self.periods_s))):
            if period <= before:
                raise InputError(msg("the periods must rise"), "periods_s", row)
        bearings = self._bearings()
        if (back := np.flatnonzero((np.diff(bearings) == 0) | (bearings[1:] - bearings[0] > 360))).size:
            raise InputError(
                msg("the directions must run clockwise, at most once round"), "directions_deg", int(back[0]) + 1
            )
        if [len(row) for row in self.coefficients] != [len(self.directions_deg)] * len(self.periods_s):
            raise InputError(msg("there must be one coefficient for each period and direction"), "coefficients")
        table = np.array(self.coefficients)
        for place in np.argwhere((table < 0) | (table > _LARGEST)).tolist():
            raise InputError(msg("must be from {low} to {high}", low=0, high=_LARGEST), "coefficients", *place)
        return self

    def _bearings(self) -> Floats:
        turns = np.diff(self.directions_deg)
        return (
            self.directions_deg[0]
            + np.r_[0, np.cumsum(np.where(turns < -180, turns + 360, np.where(turns < 0, 0, turns)))]
        )

    def at(self, period: Floats, direction: Floats) -> Floats:
        """K, bilinear in period [s] and direction [°]. It is NaN outside the table: nothing is extrapolated."""
        bearings, table = self._bearings(), np.array(self.coefficients)
        direction = bearings[0] + (direction - bearings[0]) % 360
        (i, s), (j, t) = _cell(np.array(self.periods_s), period), _cell(bearings, direction)
        near, far = (table[row, j] * (1 - t) + table[row, j + 1] * t for row in (i, i + 1))
        return near * (1 - s) + far * s

    def table(self) -> Table:
        columns = [Column(tr("Wave period"), "s"), *(Column(number(each) + "°") for each in self.directions_deg)]
        rows = [(period, *row) for period, row in zip(self.periods_s, self.coefficients, strict=True)]
        return Table(tr("Transfer table"), columns, rows)


def _cell(edges: Floats, x: Floats) -> tuple[Any, Floats]:
    """The interval that holds each x, and how far along it x lies."""
    index = np.clip(np.searchsorted(edges, x, side="right") - 1, 0, len(edges) - 2)
    along = (x - edges[index]) / np.diff(edges)[index]
    return index, np.where((along >= -1e-9) & (along <= 1 + 1e-9), along, np.nan)


def heading_number(cell: Any) -> float | None:
    """The one number in a heading.

    >>> [heading_number(cell) for cell in ("K_190_deg", "22,5°", 200.0, "#DIV/0!")]
    [190.0, 22.5, 200.0, None]
    """
    found = re.findall(r"(?:^[-−])?[0-9]+(?:[.,][0-9]+)?", cell_text(cell))
    if type(cell) is Message or cell_text(cell).startswith("#"):  # a spreadsheet's error, such as #DIV/0!
        return None
    return try_number(cell_text(cell)) or (try_number(found[0]) if len(found) == 1 else None)


def read_transfer(path: Path, answers: Answers | None = None) -> Imported:
    """A grid with the directions along its top and the periods down its left. The value is a Transfer."""
    try:
        book = open_book(path, answers)
        grids = {
            name: grid
            for name, read in book.items()
            if (grid := _grid(read())) and (answers or {}).get("sheet", name) == name
        }
    except InputError as error:
        return Imported(None, error.problems, [])
    if not grids:
        cause = msg("expected directions along the top, periods down the left, and a coefficient in every cell")
        return Imported(None, [Problem(cause)], [])
    if len(grids) > 1:
        cause = msg("more than one sheet could hold the table: {sheets}", sheets=list(grids))
        return Imported(None, [Question(cause, key="sheet", options=tuple((name, name) for name in grids))], [])
    return _read(*next(iter(grids.values())))


def _grid(sheet: Sheet) -> tuple[Sheet, int, list[int]] | None:
    """The row of directions, and their columns."""
    for top, row in enumerate(sheet.rows[:60]):
        columns = [place for place, cell in enumerate(row) if place and heading_number(cell) is not None]
        if len(columns) >= 2:
            return sheet, top, columns
    return None


def _read(sheet: Sheet, top: int, columns: list[int]) -> Imported:
    left, problems = columns[0] - 1, []
    rows = [i for i in range(top + 1, len(sheet.rows)) if any(cell_text(sheet.rows[i][j]) for j in columns)]

    def value(i: int, j: int) -> float | None:
        cell = sheet.rows[i][j]
        found = heading_number(cell) if j == left else try_number(cell_text(cell))
        if found is None:
            cause = (
                cell if type(cell) is Message else msg("expected a number, found “{text}”", text=cell_text(cell)[:60])
            )
            problems.append(Problem(cause, place=sheet.place(i, j)))
        return found

    data = {
        "periods_s": [value(i, left) for i in rows],
        "directions_deg": [heading_number(sheet.rows[top][j]) for j in columns],
        "coefficients": [[value(i, j) for j in columns] for i in rows],
    }
    if heading_number(sheet.rows[top][left]) is not None:
        cause = msg("expected directions along the top, periods down the left, and a coefficient in every cell")
        problems.append(Problem(cause, place=sheet.place(top)))
    understood = [
        Understood(
            sheet.name,
            letters(j),
            cell_text(sheet.rows[top][j]),
            tr("Wave period") if j == left else f"K, {number(heading_number(sheet.rows[top][j]) or 0)}°",
            "s" * (j == left),
            "; ".join(cell_text(sheet.rows[i][j]) for i in rows[:3]),
        )
        for j in (left, *columns)
    ]
    try:
        return Imported(None if problems else Transfer.parse(data), problems, understood)
    except InputError as error:
        located = []
        for problem in error.problems:
            row, column = grid_place(problem)
            located.append(Problem(problem.message, place=sheet.place([top, *rows][row], [left, *columns][column])))
        return Imported(None, located, understood)


def grid_place(problem: Problem) -> tuple[int, int]:
    """Where a Transfer's fault lies in a grid that has the directions in row 0 and the periods in column 0."""
    match problem.path:
        case ("periods_s", int(row)):
            return row + 1, 0
        case ("directions_deg", int(column)):
            return 0, column + 1
        case ("coefficients", int(row), int(column)):
            return row + 1, column + 1
    return 0, 0
