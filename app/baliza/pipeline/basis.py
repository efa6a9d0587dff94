"""Whether a decision maker's scale constants still rest on the curves and largest losses that they were set under."""

import math
from collections.abc import Mapping

import numpy as np

from baliza.core.i18n import Message, msg
from baliza.decision.preferences import DecisionMaker
from baliza.decision.utility import Curve
from baliza.pipeline.study import DIMENSIONS

_UNCHANGED = 1e-3  # of a largest loss, relative; of a curve, in utility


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
