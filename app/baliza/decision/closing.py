"""Closing in on a point of indifference by either-or choices."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from baliza.decision.answers import Answer


@dataclass(frozen=True)
class Bracket:
    """Where a point of indifference may still lie. `found` is the point, once it was typed or called "the same"."""

    low: float
    high: float
    found: float | None = None

    @property
    def width(self) -> float:
        return self.high - self.low

    @property
    def estimate(self) -> float:
        return (self.low + self.high) / 2 if self.found is None else self.found

    def gap(self, other: "Bracket") -> float:
        """The distance between two brackets; not above 0 where they overlap."""
        return max(self.low - other.high, other.low - self.high)


def narrowed(
    start: Bracket,
    answers: Iterable[Answer],
    raises: str = "first",
    value: Callable[[Answer], float] = lambda answer: answer.value,
    slack: float = 0.0,
) -> Bracket:
    """The choice `raises` puts the point above the answer's value, and the other one below it.

    "About the same" leaves `slack` on each side; a typed point overrules the choices before it.
    """
    low, high = start.low, start.high
    for answer in answers:
        if answer.choice == "typed":
            return Bracket(value(answer), value(answer), value(answer))
        at = min(max(value(answer), low), high)
        if answer.choice == "same":
            return Bracket(max(low, at - slack), min(high, at + slack), at)
        low, high = (at, high) if answer.choice == raises else (low, at)
    return Bracket(low, high)


def round_near(target: float, reach: float) -> float:
    """The roundest number within `reach` of `target`, so that a question is easy to read.

    >>> round_near(41.3e6, 0.8e6), round_near(206.5, 4), round_near(0.375, 0.03)
    (41000000.0, 210.0, 0.4)
    """
    if target <= 0:
        return 0.0
    first = math.floor(math.log10(target)) + 1
    for power in range(first, first - 13, -1):
        for step in (10.0**power, 10.0**power / 2):
            candidate = float(format(round(target / step) * step, ".14g"))
            if abs(candidate - target) <= reach:
                return candidate
    return target


def round_up(value: float, digits: int = 3) -> float:
    """
    >>> round_up(412.096), round_up(1_089_351_243), round_up(25)
    (413.0, 1090000000.0, 25.0)
    """
    step = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    return float(format(math.ceil(value / step - 1e-9) * step, ".14g"))
