"""Edits of a pipeline's tables. Each returns a new pipeline."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypeVar

from baliza.core.fields import declared
from baliza.pipeline.study import Columns, Pipeline, check_size, id_key

Axis = Literal["sections", "scenarios"]
Edit = tuple[str, str, int, Any]  # table, field, row, value
C = TypeVar("C", bound=Columns)
_PREFIX = {"sections": "S", "scenarios": "C"}


def set_cells(pipeline: Pipeline, edits: Iterable[Edit]) -> Pipeline:
    changed: dict[str, dict[str, list[Any]]] = {}
    for table, name, row, value in edits:
        columns = changed.setdefault(table, {})
        if name not in columns:
            columns[name] = list(getattr(getattr(pipeline, table), name))
        columns[name][row] = value
    return pipeline.replace(
        **{table: getattr(pipeline, table).replace(**columns) for table, columns in changed.items()}
    )


def _take(columns: C, rows: Sequence[int | None], **given: Any) -> C:
    picked = {}
    for name, field in declared(type(columns)).items():
        cells, blank = getattr(columns, name), "" if field.item is str else None
        picked[name] = [blank if row is None else cells[row] for row in rows]
    return columns.parse(picked | given)


def arrange(pipeline: Pipeline, axis: Axis, rows: Sequence[int | None]) -> Pipeline:
    """Keep these rows of the sections or scenarios, in this order. None is a blank row; a repeated row is a copy."""
    count, width = pipeline.shape
    sections, scenarios = (rows, range(width)) if axis == "sections" else (range(count), rows)
    check_size(len(sections), len(scenarios))
    table = getattr(pipeline, axis)
    taken, seen, ids, serial = {id_key(name) for name in table.id}, set(), [], len(table)
    for row in rows:
        name = "" if row is None or row in seen else table.id[row]
        while not name:
            serial += 1
            name = f"{_PREFIX[axis]}{serial}" if id_key(f"{_PREFIX[axis]}{serial}") not in taken else ""
        seen.add(row)
        ids.append(name)
    pairs = [None if i is None or j is None else i * width + j for i in sections for j in scenarios]
    return pipeline.replace(**{axis: _take(table, rows, id=ids)}, pairs=_take(pipeline.pairs, pairs))


def add(pipeline: Pipeline, axis: Axis, count: int = 1) -> Pipeline:
    return arrange(pipeline, axis, [*range(len(getattr(pipeline, axis))), *[None] * count])


def remove(pipeline: Pipeline, axis: Axis, rows: Iterable[int]) -> Pipeline:
    return arrange(pipeline, axis, sorted(set(range(len(getattr(pipeline, axis)))) - set(rows)))


def duplicate(pipeline: Pipeline, axis: Axis, rows: Iterable[int]) -> Pipeline:
    return arrange(pipeline, axis, sorted([*range(len(getattr(pipeline, axis))), *set(rows)]))


def blank(sections: int = 2, scenarios: int = 2) -> Pipeline:
    return add(add(Pipeline(), "sections", sections), "scenarios", scenarios)
