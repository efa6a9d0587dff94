"""The tables in resources/silo. Their names and notes are English, and are translated where they are shown."""

import csv
import functools

from baliza.core.locations import shipped

Row = dict[str, str]


@functools.cache
def _table(name: str) -> list[Row]:
    with (shipped("resources") / "silo" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def rows(name: str, /, **where: object) -> list[Row]:
    """The rows of one table that have these values."""
    return [row for row in _table(name) if all(row[column] == str(value) for column, value in where.items())]


def figure(row: Row, column: str) -> float | None:
    return float(row[column]) if row[column] else None
