"""What an interview needs of a pipeline, and what becomes of scale constants when their basis changes."""

import contextlib
import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from baliza.core.errors import InputError
from baliza.core.i18n import Message, msg
from baliza.core.study import Floats, Run
from baliza.decision.answers import Interview, KeptCurve
from baliza.decision.closing import round_up
from baliza.decision.interviewer import Interviewer, typed_basis
from baliza.decision.preferences import DecisionMaker, Preference
from baliza.decision.utility import Curve
from baliza.pipeline.study import DIMENSIONS, Pipeline

WHOLE = ("human",)
_UNCHANGED = 1e-3  # of a largest loss, relative; of a curve, in utility


@dataclass(frozen=True)
class Stakes:
    """The losses that a pipeline's data give, whatever the preferences. Empty while the data are incomplete."""

    largest: dict[str, float]
    means: dict[str, Floats]  # for each section and scenario

    @classmethod
    def of(cls, pipeline: Pipeline) -> "Stakes":
        from baliza.pipeline.ranking import checked_consequences  # the ranking imports this module

        try:
            found = checked_consequences(pipeline)[1]
        except InputError:
            return cls({}, {})
        return cls(found.largest_losses(), found.means())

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
    from baliza.pipeline.ranking import rank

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


def with_typed(person: DecisionMaker, preferences: Mapping[str, Preference], stakes: Stakes) -> DecisionMaker:
    """New constants rest on the curves typed with them; unchanged ones still rest on the curves of before."""
    changed = person.replace(preferences=dict(preferences))
    if all(
        name in person.preferences and math.isclose(p.k, person.preferences[name].k) for name, p in preferences.items()
    ):
        return changed.replace(basis=person.basis or typed_basis(known_curves(person, stakes)))
    return changed.replace(basis=typed_basis(known_curves(changed, stakes)))


def confirmed(person: DecisionMaker, curves: Mapping[str, Curve]) -> DecisionMaker:
    """The person stands by their constants under the present curves."""
    basis = typed_basis(curves)
    return person.replace(basis=person.basis.replace(curves=basis.curves) if person.basis else basis)


def changes(person: DecisionMaker, curves: Mapping[str, Curve]) -> tuple[list[str], list[str]]:
    """Since the constants were set: the dimensions whose largest loss has changed, and the others whose curve has."""
    moved, reshaped = [], []
    for name, kept in person.basis.curves.items() if person.basis else ():
        if name in curves:
            x = kept.curve.level(np.linspace(0.05, 0.95, 19))
            if not math.isclose(kept.max_loss, curves[name].max_loss, rel_tol=_UNCHANGED):
                moved.append(name)
            elif np.abs(kept.curve.loss(x) - curves[name].loss(x)).max() > _UNCHANGED:
                reshaped.append(name)
    return moved, reshaped


def outdated(person: DecisionMaker, curves: Mapping[str, Curve]) -> list[Message]:
    """Why the constants no longer rest on the present curves. Every largest loss enters them, but not every curve."""
    if not person.basis:
        return []
    moved, reshaped = changes(person, curves)
    return [
        msg(
            "{dimension}: the largest loss was {before:.6g} when the scale constants were set, and is now {after:.6g}. "
            "The constants depend on it; elicit them again.",
            dimension=Message(DIMENSIONS[name]),
            before=person.basis.curves[name].max_loss,
            after=curves[name].max_loss,
        )
        for name in moved
    ] + [
        msg(
            "{dimension}: the utility curve has changed since the scale constants were set. "
            "The constants depend on it; elicit them again.",
            dimension=Message(DIMENSIONS[name]),
        )
        for name in reshaped
        if name in person.basis.shapes_used
    ]


def stopped_early(person: DecisionMaker) -> list[Message]:
    if not person.basis or person.basis.settled is None:
        return []
    return [
        msg(
            "The interview was stopped early: the scale constants are the centre of a region that fits the answers. "
            "Leading places that were settled then: {count}. The others may differ within that region.",
            count=person.basis.settled,
        )
    ]


def contradicted(person: DecisionMaker) -> list[Message]:
    count = person.basis.contradictions if person.basis else 0
    text = msg(
        "Contradictions left standing in the interview: {count}. The constants follow its trade-offs.", count=count
    )
    return [text] if count else []


def preference_warnings(person: DecisionMaker, curves: Mapping[str, Curve]) -> list[Message]:
    """All that a result made with these preferences should say about them. `curves` has its blanks filled in."""
    return outdated(person, curves) + stopped_early(person) + contradicted(person)
