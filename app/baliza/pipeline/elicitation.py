"""What an interview needs of a pipeline, and how its outcome is kept there."""

import contextlib
import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass

from baliza.core.errors import InputError
from baliza.core.study import Floats, Run
from baliza.decision.answers import Interview, KeptCurve
from baliza.decision.closing import round_up
from baliza.decision.interviewer import Interviewer, typed_basis
from baliza.decision.preferences import DecisionMaker, Preference
from baliza.decision.utility import Curve
from baliza.pipeline.ranking import checked_consequences, rank
from baliza.pipeline.study import DIMENSIONS, Pipeline

WHOLE = ("human",)


@dataclass(frozen=True)
class Stakes:
    """The losses that a pipeline's data give, whatever the preferences. Empty while the data are incomplete."""

    largest: dict[str, float]
    means: dict[str, Floats]  # for each section and scenario

    @classmethod
    def of(cls, pipeline: Pipeline) -> "Stakes":
        try:
            found = checked_consequences(pipeline)[1]
        except InputError:
            return cls({}, {})
        return cls(found.largest_losses(), found.means())

    def lacks(self, name: str) -> bool:
        """Whether nothing can be lost in this dimension. Its `largest` is then a stand-in, and no fact of the data."""
        return self.largest.get(name) == 1 and not self.means[name].any()

    def clipped(self, name: str, top: float) -> int:
        """The section-scenario pairs whose mean loss exceeds `top`."""
        return int((self.means[name] > top * (1 + 1e-12)).sum()) if self.means else 0


def proposed_top(name: str, largest: float) -> float:
    """The largest loss in the data, rounded up to a number that is easy to ask about."""
    return largest if name in WHOLE else round_up(largest)


def known_curves(person: DecisionMaker, stakes: Stakes) -> dict[str, Curve]:
    """The curves that a person has so far. Until there are scale constants too, they are kept in the interviews."""
    curves: dict[str, Curve] = {}
    for interview in () if person.preferences else person.interviews:
        curves |= interview.curves()
    for name, preference in person.preferences.items():
        if top := preference.max_loss or stakes.largest.get(name):
            with contextlib.suppress(InputError):  # a certainty equivalent beyond the data; the ranking says so
                curves[name] = preference.curve(top)
    return {name: curves[name] for name in DIMENSIONS if name in curves}


def dimension_losses(pipeline: Pipeline, curves: Mapping[str, Curve], run: Run | None = None) -> Floats:
    """Each section's expected loss in each dimension, before the scale constants are applied."""
    person = DecisionMaker(preferences={name: Preference.of(curves[name], 1 / len(curves)) for name in DIMENSIONS})
    alone = pipeline.model_copy(update={"decision_makers": (person,), "active": 0})
    return rank(alone, run or Run()).by_dimension * len(curves)


def new_interview(curves: Mapping[str, Curve], asks: tuple[str, ...], constants: bool) -> Interview:
    """Before the constants, it also asks for any curve that is not among `curves`."""
    asks = tuple(name for name in DIMENSIONS if name in asks or (constants and name not in curves))
    given = {name: KeptCurve.of(curve) for name, curve in curves.items() if name not in asks}
    return Interview(asks=asks, constants=constants, given=given)


def interviewer(interview: Interview, losses: Floats | None = None) -> Interviewer:
    return Interviewer(interview, list(DIMENSIONS), WHOLE, losses)


def constants_interview(person: DecisionMaker) -> Interview | None:
    """The interview from which the person's present scale constants come, if they come from one."""
    elicited = person.basis and person.basis.elicited
    return next((each for each in reversed(person.interviews) if each.constants and elicited), None)


def with_person(pipeline: Pipeline, person: DecisionMaker) -> Pipeline:
    """In place of the active decision maker."""
    people = list(pipeline.decision_makers)
    people[pipeline.active] = person
    return pipeline.replace(decision_makers=people)


def _same_constants(person: DecisionMaker, preferences: Mapping[str, Preference]) -> bool:
    own = person.preferences
    return all(name in own and math.isclose(p.k, own[name].k) for name, p in preferences.items())


def with_typed(person: DecisionMaker, preferences: Mapping[str, Preference], stakes: Stakes) -> DecisionMaker:
    """New constants rest on the curves typed with them; unchanged ones still rest on the curves of before."""
    changed = person.replace(preferences=dict(preferences))
    if _same_constants(person, preferences):
        return changed.replace(basis=person.basis or typed_basis(known_curves(person, stakes)))
    return changed.replace(basis=typed_basis(known_curves(changed, stakes)))


def confirmed(person: DecisionMaker, curves: Mapping[str, Curve]) -> DecisionMaker:
    """The person stands by their constants under the present curves."""
    basis = typed_basis(curves)
    return person.replace(basis=person.basis.replace(curves=basis.curves) if person.basis else basis)


def watched(before: Pipeline, after: Pipeline) -> Pipeline:
    """`after`, an edit of `before`. Constants from a workbook get their basis when their curves first change.

    A blank largest loss follows the data, so an edit of the data may be such a change.
    """
    stakes = functools.cache(lambda edited: Stakes.of(after if edited else before))

    def curves(person: DecisionMaker, edited: bool) -> dict[str, Curve]:
        blank = any(preference.max_loss is None for preference in person.preferences.values())
        return known_curves(person, stakes(edited) if blank else Stakes({}, {}))

    earlier, people = {person.name: person for person in before.decision_makers}, list(after.decision_makers)
    for index, person in enumerate(people):
        old = earlier.get(person.name)
        if old and person.preferences and not person.basis and _same_constants(old, person.preferences):
            then, now = curves(old, False), curves(person, True)
            if any(now.get(name) != curve for name, curve in then.items()):
                people[index] = person.replace(basis=old.basis or typed_basis(then))
    return after if tuple(people) == after.decision_makers else after.replace(decision_makers=people)
