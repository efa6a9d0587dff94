"""Read the workbook's Preferences sheet: three rows for each decision maker."""

import math
from typing import Any

from baliza.core.errors import InputError, Problem
from baliza.core.i18n import Message, msg
from baliza.decision.preferences import DecisionMaker, Preference
from baliza.decision.utility import SHAPES
from baliza.pipeline.study import DIMENSIONS
from baliza.tables.columns import TableReader

_DIMENSION_NAMES = {
    "human": ("Human", "humano", "humanas", "people"),
    "environmental": ("Environmental", "environment", "meio ambiente"),
    "financial": ("Financial", "financeiro", "econômica"),
}
_SOURCE_ROUNDING = 0.02  # the source prints a, b and c to a few digits


def read_decision_makers(reader: TableReader) -> tuple[DecisionMaker, ...]:
    """Faults go to the reader's problems. Rows that give no more than a dimension's name count as empty."""
    columns: dict[str, list[Any]] = {
        name: reader.numbers(name) for name in ("k", "a", "certainty_equivalent", "max_loss", "b", "c")
    }
    columns["shape"] = reader.choices("shape", {shape: [label] for shape, label in SHAPES.items()})
    mirrored, dimensions = reader.flags("mirrored"), reader.choices("dimension", _DIMENSION_NAMES)
    by_person: dict[str, list[int]] = {}
    for index, name in enumerate(reader.texts("person")):
        by_person.setdefault(name, []).append(index)
    faulty = {problem.place for problem in reader.problems}
    people = []
    for name, rows in by_person.items():
        if all(values[index] is None for values in columns.values() for index in rows):
            people.append(DecisionMaker(name=name))
            continue
        preferences: dict[str, Preference | None] = {}
        for index in rows:
            for column in ("dimension", "shape"):
                if column in reader.columns and not str(reader.cells(column)[index]).strip():
                    reader.fault(column, index, msg("a value is required"))
            if dimensions[index] in preferences:
                reader.fault(
                    "dimension", index, msg("“{name}” is given twice", name=Message(DIMENSIONS[dimensions[index]]))
                )
            elif dimensions[index]:
                row = {column: values[index] for column, values in columns.items()}
                preferences[dimensions[index]] = _preference(reader, index, row | {"mirrored": mirrored[index]}, faulty)
        for missing in [
            label for key, label in DIMENSIONS.items() if key not in preferences and "dimension" in reader.columns
        ]:
            reader.problems.append(
                Problem(msg("there is no row for {name}", name=Message(missing)), place=reader.sheet.place())
            )
        if len(preferences) == len(DIMENSIONS) and all(preferences.values()):
            try:
                people.append(DecisionMaker.parse({"name": name, "preferences": preferences}))
            except InputError as error:
                reader.fault("k", rows[0], error.problems[0].message)
    return tuple(people)


def _preference(reader: TableReader, index: int, row: dict[str, Any], faulty: set[str]) -> Preference | None:
    given = row.pop("b"), row.pop("c")
    try:
        preference = Preference.parse(row | {"shape": row["shape"] or "linear"})
    except InputError as error:
        for problem in error.problems:
            column = str(problem.path[0])
            if reader.place(column, index) not in faulty and (column in reader.columns or column == "a"):
                reader.fault(column, index, problem.message)
        return None
    expected = preference.curve(preference.max_loss).source_constants() if preference.max_loss else None
    for name, value, right in zip("bc", given, expected or (None, None), strict=True):
        if (
            value is not None
            and right is not None
            and not math.isclose(value, right, rel_tol=_SOURCE_ROUNDING, abs_tol=5e-5)
        ):
            cause = msg(
                "{name} is {value}, but a and the largest loss give {right:.5g}; one of them is wrong",
                name=name,
                value=value,
                right=right,
            )
            reader.fault(name, index, cause)
    return preference
