"""A utility curve from the certainty equivalents of three 50/50 lotteries, as in Medeiros (2015)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from baliza.core.i18n import Message, msg
from baliza.core.study import Floats
from baliza.decision.answers import Answer
from baliza.decision.closing import Bracket, narrowed, round_near
from baliza.decision.utility import Curve, ShapeName

POOR_FIT = 0.06  # root-mean-square distance from the answers, in utility
_AS_GOOD = 0.01  # a straight line that comes this close to the best fit is preferred to it
_PRECISION = (0.1, 0.15, 0.15)  # a finished bracket's width, over its distance from the lottery's nearer end
_MOST_CHOICES = 9
_NEUTRAL = 0.02


@dataclass(frozen=True)
class Lottery:
    """Even chances of losing `low` or `high`, and what is known of the sure loss that is as bad."""

    low: float
    high: float
    equivalent: Bracket
    question: Answer | None  # None once it is closed


def lotteries(dimension: str, top: float, whole: bool, answers: Sequence[Answer]) -> list[Lottery]:
    """The lotteries reached so far: over the whole range, and then below and above its certainty equivalent.

    Where losses are `whole`, so are the questions; a lottery with no whole number between its ends is left out.
    """

    def run(low: float, high: float, precision: float) -> list[Lottery]:
        if whole and math.floor(low) + 1 >= high:
            return []
        own = [answer for answer in answers if (answer.low, answer.high) == (low, high)]
        bracket = narrowed(Bracket(low, high), own)
        middle = bracket.estimate
        level = round_near(middle, bracket.width * (0.06 if own else 0.005))
        level = float(round(level)) if whole else level
        closed = (
            bracket.found is not None
            or not bracket.low < level < bracket.high
            or bracket.width <= precision * min(middle - low, high - middle)
            or len(own) >= _MOST_CHOICES
        )
        question = None if closed else Answer(topic="lottery", dimension=dimension, level=level, low=low, high=high)
        return [Lottery(low, high, bracket, question)]

    found = run(0.0, top, _PRECISION[0])
    if found and not found[0].question:
        first = found[0].equivalent
        split = round_near(first.estimate, first.width / 2)
        split = float(min(max(round(split), 1), math.ceil(top) - 1)) if whole else split
        for ends, precision in zip(((0.0, split), (split, top)), _PRECISION[1:], strict=True):
            if not found[-1].question and ends != (0.0, top):
                found += run(*ends, precision)
    return found


def points(found: Sequence[Lottery], curve: Curve) -> tuple[Floats, Floats]:
    """The certainty equivalents, and the utilities that the answers give them: 1/2, 3/4 and 1/4.

    The later lotteries end on a round number beside the first equivalent; `curve` only bridges that small step.
    """
    losses = np.array([lottery.equivalent.estimate for lottery in found])

    def end(loss: float) -> float:
        if loss <= 0 or loss >= curve.max_loss:
            return float(loss <= 0)
        return 0.5 + float(curve.utility(loss) - curve.utility(losses[0]))

    return losses, np.array([(end(lottery.low) + end(lottery.high)) / 2 for lottery in found])


def misfit(found: Sequence[Lottery], curve: Curve) -> float:
    """The root-mean-square distance between the curve and the answers, in utility."""
    losses, utilities = points(found, curve)
    return float(np.sqrt(np.mean((curve.utility(losses) - utilities) ** 2))) if found else 0.0


def fit(found: Sequence[Lottery], shape: ShapeName, top: float) -> Curve:
    """Least squares in utility. A scan comes first, because the misfit is flat far from its minimum."""
    from scipy.optimize import minimize_scalar

    if shape == "linear" or not found:
        return Curve(shape, top) if shape != "logistic" else Curve.through(shape, top, top / 2)

    def curve(t: float) -> Curve:
        return Curve(shape, top, math.sinh(t) / top if shape == "exponential" else math.exp(t) * top)

    scan = np.linspace(-12, 12, 49)
    start = min(scan, key=lambda t: misfit(found, curve(t)))
    best = minimize_scalar(
        lambda t: misfit(found, curve(t)) ** 2, bounds=(start - 0.5, start + 0.5), options={"xatol": 1e-9}
    )
    return readable(curve(float(best.x)))


def readable(curve: Curve) -> Curve:
    """With a kept to the six digits that reports print."""
    return replace(curve, a=float(format(curve.a, ".6g")))


def fits(found: Sequence[Lottery], top: float) -> list[Curve]:
    """One curve of each shape, the best first."""
    shapes: tuple[ShapeName, ...] = ("linear", "exponential", "logistic")
    return sorted(
        (fit(found, shape, top) for shape in shapes),
        key=lambda curve: misfit(found, curve) - (_AS_GOOD if curve.shape == "linear" else 0),
    )


def attitude(curve: Curve) -> Message:
    """The attitude to risk over the whole range, from where the certainty equivalent lies."""
    lean = float(curve.level(0.5)) / curve.max_loss - 0.5
    if abs(lean) <= _NEUTRAL:
        return msg("Neutral to risk")
    if lean > 0:
        return msg("Strongly averse to risk") if lean > 0.25 else msg("Averse to risk")
    return msg("Strongly prone to risk") if lean < -0.25 else msg("Prone to risk")


def turning_point(curve: Curve) -> float | None:
    """The loss at which a logistic curve turns from averse to prone, if that lies within its range."""
    if curve.shape != "logistic" or curve.a / 2 >= curve.max_loss:
        return None
    return curve.max_loss - curve.a / 2 if curve.mirrored else curve.a / 2
