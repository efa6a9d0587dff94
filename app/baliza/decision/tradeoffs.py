"""Scale constants from trade-offs between dimensions (Medeiros 2015, equations 3-49 and 3-53 to 3-55).

Every trade-off bounds a ratio: "i at the loss S and j at its worst" is worth k_i·u_i(S), and "i at its worst and j at
its best" is worth k_j, so whoever prefers the first has k_j / k_i ≤ u_i(S).
"""

import itertools
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from baliza.core.study import Floats
from baliza.decision.answers import Answer, Dispute, Interview, Topic
from baliza.decision.closing import Bracket, narrowed, round_near
from baliza.decision.region import corners
from baliza.decision.utility import Curve

ABOUT_THE_SAME = 0.02  # how far a ratio or a probability may lie from one that was called "about the same"
TOLERANCE = 0.05  # a check that misses by more than this is a contradiction
_PRECISION = {"trade": 0.018, "cross": 0.04}  # of a finished bracket, as a share of the two constants' sum
_COARSE = 0.03  # a wider bracket between two whole numbers is split by a chance of one more
_GAMBLE_PRECISION = 0.08
_ANY_RATIO = Bracket(0.0, 1.0)


def constants_from(ratios: Sequence[float]) -> Floats:
    """k from the ratios k_j / k_1 = u_1(S_j) of the other dimensions: k_1 = 1 / (1 + Σ u_1(S_j)).

    >>> constants_from([0.75, 0.25]).tolist()
    [0.5, 0.375, 0.125]
    """
    return np.array([1.0, *ratios]) / (1 + math.fsum(ratios))


def worth(curve: Curve, whole: bool, level: float) -> float:
    """The utility of a level in a question. For whole losses, 21.5 stands for 21 with a 50% chance of one more."""
    below, chance = divmod(level, 1.0) if whole else (level, 0.0)
    return float((1 - chance) * curve.utility(below) + chance * curve.utility(below + 1))


def spread(ratio: Bracket) -> float:
    """A ratio's bracket as a share of the two constants' sum, which bounds its effect on any constant."""
    return ratio.high / (1 + ratio.high) - ratio.low / (1 + ratio.low)


def level_for(curve: Curve, whole: bool, ratio: Bracket, target: float, chances: bool = True) -> float | None:
    """A readable loss whose utility is near `target` and well inside the bracket, or None if there is none."""
    reach = min(0.06 * ratio.width, (target - ratio.low) / 2, (ratio.high - target) / 2)
    least, level, most = curve.level([target + reach, target, target - reach]).tolist()
    options = [round_near(level, min(level - least, most - level))]
    if whole:
        below = float(math.floor(level))
        options = sorted([below, below + 1], key=lambda loss: abs(float(curve.utility(loss)) - target))
        upper, lower = curve.utility([below, below + 1]).tolist()
        if chances and spread(ratio) > _COARSE and upper > lower:
            options.append(below + round_near((upper - target) / (upper - lower), reach / (upper - lower)))
    margin = 0.04 * ratio.width
    return next((x for x in options if ratio.low + margin < worth(curve, whole, x) < ratio.high - margin), None)


@dataclass(frozen=True)
class Check:
    """What some answers say of k_other / k_dimension (for the gamble, of k_dimension), beside what the rest imply."""

    topic: Dispute
    dimension: str
    other: str
    said: Bracket
    implied: Bracket
    agrees: bool


class Tradeoffs:
    """All that an interview's answers say about the constants. Arrays follow the order of `curves`."""

    def __init__(self, interview: Interview, curves: Mapping[str, Curve], whole: Collection[str] = ()) -> None:
        self.interview, self.curves, self.whole = interview, curves, whole
        self.names = list(curves)
        self.order = list(dict.fromkeys(a.dimension for a in interview.about("order") if a.dimension in curves))
        self.unordered = [name for name in self.names if name not in self.order]
        if len(self.unordered) == 1:
            self.order, self.unordered = self.order + self.unordered, []
        self._overruled: list[Check] = []
        self.corners = self._region()

    def ratio(self, dimension: str, other: str, topic: Topic = "trade") -> Bracket:
        """k_other / k_dimension, by the questions about that pair alone."""
        curve, whole = self.curves[dimension], dimension in self.whole
        return narrowed(
            _ANY_RATIO,
            self.interview.about(topic, dimension, other),
            "second",
            lambda answer: worth(curve, whole and answer.choice != "typed", answer.value),
            ABOUT_THE_SAME,
        )

    def chance(self) -> Bracket:
        """The probability at which the best/worst lottery matches the first dimension alone at its best."""
        return narrowed(_ANY_RATIO, self.interview.about("gamble", self.order[0]), slack=ABOUT_THE_SAME)

    def range_of(self, dimension: str, other: str, vertices: Floats | None = None) -> Bracket:
        """k_other / k_dimension over the region."""
        vertices = self.corners if vertices is None else vertices
        above, below = (vertices[:, self.names.index(name)] for name in (other, dimension))
        ratios = (above / np.maximum(below, 1e-12))[above + below > 1e-12]
        return Bracket(float(ratios.min()), float(ratios.max())) if ratios.size else _ANY_RATIO

    def _rows(self, dimension: str, other: str, ratio: Bracket) -> Floats:
        first, second = (np.eye(len(self.names))[self.names.index(name)] for name in (dimension, other))
        return np.array([second - ratio.low * first, ratio.high * first - second])

    def _region(self) -> Floats:
        """Trade-offs against the first dimension always fit together; an answer that contradicts them is set aside."""
        self._limits = np.zeros((0, len(self.names)))
        for other in [*self.order[1:], *self.unordered] if self.order else []:
            self._limits = np.vstack([self._limits, self._rows(self.order[0], other, self.ratio(self.order[0], other))])
        vertices = corners(self._limits)
        ordered = [(a, b) for i, a in enumerate(self.order) for b in [*self.order[i + 1 :], *self.unordered] if i]
        claims: list[tuple[Dispute, str, str, Bracket]] = [("order", a, b, _ANY_RATIO) for a, b in ordered]
        claims += [("trade", a, b, self.ratio(a, b)) for a, b in ordered if self.interview.about("trade", a, b)]
        for topic, a, b, said in claims:
            limits = np.vstack([self._limits, self._rows(a, b, said)])
            narrower = corners(limits)
            # Constants of zero satisfy any ratio, and so reconcile nothing.
            if len(narrower) and self.range_of(a, b, vertices).gap(said) <= 1e-9 and narrower.max(axis=0).all():
                self._limits, vertices = limits, narrower
            else:
                self._overruled.append(Check(topic, a, b, said, self._implied(a, b), False))
        return vertices

    def _implied(self, dimension: str, other: str) -> Bracket:
        below, above = (self.ratio(self.order[0], name) for name in (dimension, other))
        low, high, middle = (
            top / max(bottom, 1e-12)
            for top, bottom in ((above.low, below.high), (above.high, below.low), (above.estimate, below.estimate))
        )
        return Bracket(low, high, middle)

    def _closing(self, topic: Topic, dimension: str, other: str) -> Answer | None:
        ratio = self.ratio(dimension, other, topic)
        if ratio.found is not None or spread(ratio) <= _PRECISION[topic]:
            return None
        share = ratio.low / (1 + ratio.low) + spread(ratio) / 2
        target = share / (1 - share) if ratio != _ANY_RATIO else 0.5
        level = level_for(self.curves[dimension], dimension in self.whole, ratio, target, topic == "trade")
        return None if level is None else Answer(topic=topic, dimension=dimension, other=other, level=level)

    def is_open(self, dimension: str, other: str) -> bool:
        """Whether another question about this pair could still tell something."""
        unfinished = self.ratio(dimension, other).found is None
        return unfinished and spread(self.range_of(dimension, other)) > _PRECISION["trade"]

    def next_trade(self) -> Answer | None:
        return next(filter(None, (self._closing("trade", self.order[0], other) for other in self.order[1:])), None)

    def _gamble(self) -> Answer | None:
        chance = self.chance()
        if chance.found is not None or chance.width <= _GAMBLE_PRECISION:
            return None
        return Answer(topic="gamble", dimension=self.order[0], level=round_near(chance.estimate, 0.08 * chance.width))

    def next_check(self) -> Answer | None:
        crosses = (self._closing("cross", *pair) for pair in itertools.pairwise(self.order[1:]))
        return next(filter(None, crosses), None) or self._gamble()

    @property
    def complete(self) -> bool:
        return not self.unordered and self.next_trade() is None

    def constants(self) -> Floats:
        """From the levels of indifference once they are all found, and otherwise the centre of the region."""
        k = self.corners.mean(axis=0)
        if self.complete:
            found = constants_from([self.ratio(self.order[0], other).estimate for other in self.order[1:]])
            found = found[[self.order.index(name) for name in self.names]]
            k = found if (self._limits @ found >= -1e-12).all() else k
        return np.maximum(k, 1e-12)

    def checks(self) -> list[Check]:
        """Answers that the trade-offs overrule, then the consistency checks that are finished."""
        found = list(self._overruled)
        if not self.complete:
            return found
        for a, b in itertools.pairwise(self.order[1:]):
            if self.interview.about("cross", a, b) and not self._closing("cross", a, b):
                said, implied = self.ratio(a, b, "cross"), self._implied(a, b)
                found.append(Check("cross", a, b, said, implied, said.gap(implied) <= TOLERANCE))
        if not self._gamble():
            first = self.names.index(self.order[0])
            values = self.corners[:, first]
            said, implied = self.chance(), Bracket(values.min(), values.max(), float(self.constants()[first]))
            found.append(Check("gamble", self.order[0], "", said, implied, said.gap(implied) <= TOLERANCE))
        return found
