"""A limit state over random variables, seen from standard normal space."""

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from baliza.core.study import Floats
from baliza.probability.blocks import BLOCK
from baliza.probability.formula import Formula
from baliza.probability.joint import Joint, Values
from baliza.probability.laws import Law
from baliza.probability.ranges import ANYTHING, Range, formula_range

LimitState = Callable[[Values], Any]
System = Literal["series", "parallel"]


class Problem:
    """Failure is g ≤ 0. `g` takes the variables by name, as arrays, and may be called from several threads at once.

    Give named limit states for a system: one in series fails when any does, one in parallel when all do.
    Where g is NaN the sample is counted as undefined, and taken as a failure.
    `bounds` is a range that g cannot leave, if one is known; for a Formula it is worked out.
    """

    def __init__(
        self,
        joint: Joint,
        g: LimitState | Mapping[str, LimitState],
        system: System = "series",
        bounds: Range | None = None,
    ) -> None:
        self.joint, self.system, self.dimension, self._bounds = joint, system, joint.dimension, bounds
        self.members: dict[str, LimitState] = dict(g) if isinstance(g, Mapping) else {"g": g}
        self.block = min(BLOCK, max(2**20 // max(self.dimension, 1), 256))
        typed = [member for member in self.members.values() if isinstance(member, Formula)]
        self._used = {name for g in typed for name in g.names} if len(typed) == len(self.members) else None

    def g(self, values: Values) -> Any:
        margins = [member(values) for member in self.members.values()]
        worst = functools.reduce(np.minimum if self.system == "series" else np.maximum, margins)
        if self.system == "series":
            return worst
        best = functools.reduce(np.fmax, margins)  # a member that holds saves the system, whatever the others are
        return np.where(best > 0, best, worst)

    def margin(self, u: Floats) -> Floats:
        """g at each column of u."""
        with np.errstate(all="ignore"):
            found = np.asarray(self.g(self.joint.from_normal(u, self._used)), dtype=float)
        return found if found.shape == u.shape[1:] else np.full(u.shape[1:], found)

    def alone(self, g: LimitState) -> "Problem":
        return Problem(self.joint, g)

    def branches(self) -> Sequence[LimitState]:
        """The smooth pieces that g is made of, as far as they can be seen."""
        return [
            branch
            for member in self.members.values()
            for branch in (member.branches() if isinstance(member, Formula) else [member])
        ]

    @functools.cached_property
    def bounds(self) -> Range:
        if self._bounds:
            return self._bounds
        if not self.dimension:
            value = float(self.margin(np.zeros((0, 1)))[0])
            return ANYTHING if math.isnan(value) else (value, value)
        ranges = {name: _open_range(law) for name, law in self.joint.laws.items()}
        ranges |= {name: (value, value) for name, value in self.joint.constants.items()}
        each = [formula_range(g, ranges) if isinstance(g, Formula) else ANYTHING for g in self.members.values()]
        pick = min if self.system == "series" else max
        return pick(low for low, _ in each), pick(high for _, high in each)


def _open_range(law: Law) -> Range:
    """Without the bounds themselves, which have no probability: so R in (2, 3) cannot meet S in (1, 2)."""
    low, high = math.nextafter(law.lower, math.inf), math.nextafter(law.upper, -math.inf)
    return (
        low if math.isfinite(law.lower) and law.cdf(low) < 1e-12 else law.lower,
        high if math.isfinite(law.upper) and law.sf(high) < 1e-12 else law.upper,
    )


@dataclass(frozen=True)
class Event:
    """The outcome whose probability is sought: failure or, where that is the rarer one, survival."""

    problem: Problem
    failure: bool = True

    def level(self, u: Floats) -> Floats:
        """At most zero inside the event, and never NaN."""
        g = self.problem.margin(u)
        g = np.where(np.isnan(g), -np.inf, g)
        return g if self.failure else np.where(g == 0, math.ulp(0), -g)

    def holds(self, u: Floats) -> Any:
        return (self.problem.margin(u) > 0) != self.failure
