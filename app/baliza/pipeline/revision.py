"""Two versions of a pipeline: what differs, and how a revised workbook is taken in."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

from baliza.core.display import Cell, Column, Table
from baliza.core.fields import Field, declared
from baliza.core.i18n import numbered, tr
from baliza.decision.preferences import DecisionMaker, Preference
from baliza.pipeline.elicitation import watched
from baliza.pipeline.sheets import person_name
from baliza.pipeline.study import DIMENSIONS, PAIR_INPUTS, Constants, Pipeline, Scenarios, Sections, id_key

Difference = tuple[str, str, Cell, Cell]  # where, what, before, after
_MOST_LISTED = 5000


def _was_elicited(person: DecisionMaker) -> bool:
    """Or typed, or confirmed: whether there is more to them than a workbook's Preferences sheet gives."""
    return person != DecisionMaker(name=person.name, preferences=person.preferences)


def with_new_person(pipeline: Pipeline, person: DecisionMaker, fallback_name: str) -> Pipeline:
    """Add a decision maker under a free name. They take the place of a lone one who has given nothing."""
    if pipeline.decision_makers == (DecisionMaker(),):
        return pipeline.replace(decision_makers=[person])
    taken = {id_key(other.name) for other in pipeline.decision_makers}
    free = numbered(person.name or fallback_name, lambda name: id_key(name) in taken)
    return pipeline.replace(decision_makers=[*pipeline.decision_makers, person.replace(name=free)])


def revised(old: Pipeline, new: Pipeline, has_settings: bool) -> Pipeline:
    """`old` with the data of `new`. Elicited preferences stay, and the workbook's become another decision maker's."""
    result = old.replace(
        sections=new.sections,
        scenarios=new.scenarios,
        pairs=new.pairs,
        import_warnings=new.import_warnings,
        constants=(new if has_settings else old).constants,
    )
    for person in new.decision_makers:
        people = list(result.decision_makers)
        namesake = next((index for index, other in enumerate(people) if other.name == person.name), None)
        if not person.preferences or any(other.preferences == person.preferences for other in people):
            continue
        if namesake is None or _was_elicited(people[namesake]):
            result = with_new_person(result, person, tr("From the workbook"))
        else:
            people[namesake] = person
            result = result.replace(decision_makers=people)
    return watched(old, result)


def _differs(before: Any, after: Any) -> bool:
    both_numbers = isinstance(before, float) and isinstance(after, float)
    return before != after and not (both_numbers and math.isclose(before, after, rel_tol=1e-12))


def _changed(
    where: str, fields: dict[str, Field], before: dict[str, Any], after: dict[str, Any]
) -> Iterator[Difference]:
    for name, field in fields.items():
        if _differs(before.get(name), after.get(name)):
            labels = {value: tr(text) for value, text in (field.spec.choices or {}).items()}
            yield where, field.spec.title(), *(labels.get(side.get(name), side.get(name)) for side in (before, after))  # type: ignore[misc]


def _rows(columns: Any, row: int) -> dict[str, Any]:
    return {name: cells[row] for name, cells in columns}


def differences(old: Pipeline, new: Pipeline) -> Iterator[Difference]:
    shared: dict[str, list[tuple[int, int]]] = {}
    for axis, model, title in (("sections", Sections, tr("Section")), ("scenarios", Scenarios, tr("Scenario"))):
        before, after = getattr(old, axis), getattr(new, axis)
        old_rows, new_rows = ({id_key(name): row for row, name in enumerate(side.id)} for side in (before, after))
        yield from (
            (before.id[row], title, None, tr("removed")) for key, row in old_rows.items() if key not in new_rows
        )
        yield from ((after.id[row], title, None, tr("added")) for key, row in new_rows.items() if key not in old_rows)
        shared[axis] = [(old_rows[key], row) for key, row in new_rows.items() if key in old_rows]
        if axis == "sections" and shared[axis] != sorted(shared[axis]):
            yield tr("Sections"), tr("Order along the line"), None, tr("changed")
        for i, j in shared[axis]:
            yield from _changed(after.id[j], declared(model), _rows(before, i), _rows(after, j))
    for name, field in PAIR_INPUTS.items():
        before, after = getattr(old.pairs, name), getattr(new.pairs, name)
        for (i, j), (k, m) in itertools.product(shared["sections"], shared["scenarios"]):
            was, now = before[i * old.shape[1] + k], after[j * new.shape[1] + m]
            if was != now and _differs(was, now):
                yield f"{new.sections.id[j]} · {new.scenarios.id[m]}", field.spec.title(), was, now
    yield from _changed(tr("Constants"), declared(Constants), dict(old.constants), dict(new.constants))
    for name, label in DIMENSIONS.items():
        before, after = (dict(side.decision_maker.preferences.get(name, {})) for side in (old, new))
        yield from _changed(tr(label), declared(Preference), before, after)
    known = {person.name: person for person in old.decision_makers}
    for index, person in enumerate(new.decision_makers):
        if index != new.active and known.get(person.name) != person:
            yield (
                person_name(new, index),
                tr("Decision maker"),
                None,
                tr("changed") if person.name in known else tr("added"),
            )
    if old.as_published != new.as_published:
        yield tr("Ranking"), tr("As published (2015)"), old.as_published, new.as_published


def differences_table(old: Pipeline, new: Pipeline, before: str, after: str) -> Table:
    found = differences(old, new)
    rows = list(itertools.islice(found, _MOST_LISTED))
    count = len(rows) + sum(1 for _ in found)
    columns = [Column(tr("Where")), Column(tr("Input")), Column(before, format=".9g"), Column(after, format=".9g")]
    note = tr("Differences in the inputs: {count}.", count=count) if count else tr("The inputs are the same.")
    if count > len(rows):
        note += " " + tr("The first {count} are listed.", count=len(rows))
    return Table(tr("What differs"), columns, rows, note)
