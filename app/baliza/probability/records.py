"""What the reliability methods return. All of it can be stored in a result."""

import math
from typing import Any, Self

from baliza.core.i18n import Message, mark
from baliza.core.study import Array, Record
from baliza.probability.normal import failure_probability, reliability_index

METHODS = {
    "auto": mark("Automatic"),
    "fosm": mark("First-order second-moment"),
    "form": mark("FORM"),
    "sorm": mark("SORM"),
    "monte-carlo": mark("Monte Carlo"),
    "lhs": mark("Latin hypercube"),
    "importance": mark("Importance sampling"),
    "subset": mark("Subset simulation"),
}
METHOD_NAMES = METHODS | {"exact": mark("Bounds of the variables")}


class Estimate(Record):
    """One method's probability of failure. Where the method has none, `pf` is None and `note` says why."""

    method: str
    pf: float | None = None
    beta: float | None = None
    interval: tuple[float, float] | None = None  # 95%, if sampled
    cov: float | None = None  # of the rarer outcome's estimate
    evaluations: int = 0
    samples: int = 0  # behind the figure itself, without those spent on searching
    failures: int = 0
    undefined: int = 0  # samples where g is NaN; they are among the failures
    undefined_pf: float = 0.0  # the part of pf that they make up
    note: Message | None = None
    convergence: Array | None = None  # rows of samples, pf, and the interval's two ends

    @classmethod
    def from_beta(cls, method: str, beta: float, **rest: Any) -> Self:
        return cls(method=method, pf=failure_probability(beta), beta=beta, **rest)

    @classmethod
    def from_rarer(cls, method: str, failure: bool, p: float, interval: tuple[float, float], **rest: Any) -> Self:
        """From the probability of failure, or of survival: β keeps the digits that 1 − p would lose."""
        p, low, high = (min(max(value, 0.0), 1.0) for value in (p, *interval))
        if failure:
            return cls(method=method, pf=p, beta=reliability_index(p), interval=(low, high), **rest)
        return cls(method=method, pf=1 - p, beta=-reliability_index(p), interval=(1 - high, 1 - low), **rest)

    def rarer(self, failure: bool) -> float:
        """The probability of failure, or of survival, with all its digits."""
        return failure_probability((self.beta or 0.0) * (1 if failure else -1))

    @property
    def only_bounded(self) -> bool:
        """Whether every sample had the same outcome, so that the interval is all that is known."""
        return self.cov is not None and math.isinf(self.cov)


class DesignPoint(Record):
    """The most likely point of g = 0."""

    beta: float
    values: dict[str, float]
    importance: dict[str, float]  # shares that sum to 1
    direction: dict[str, float]  # their signed roots: positive for a load, negative for a resistance
    partial_factors: dict[str, float]  # design value over mean, where the mean is not zero
    member: str = ""  # of a series system


class Moments(Record):
    """A function's mean and deviation to first order."""

    mean: float
    std: float
    shares: dict[str, float]  # of the variance; they sum to 1, and a correlation can make one negative
    derivatives: dict[str, float]

    @property
    def cov(self) -> float:
        return self.std / abs(self.mean) if self.mean else math.inf


class Histogram(Record):
    edges: Array
    counts: Array
    samples: int  # with those beyond the edges, and the undefined
    failures: int
    undefined: int = 0


class Analysis(Record):
    """The answer, with all that was computed on the way to it."""

    answer: Estimate
    others: tuple[Estimate, ...] = ()
    design_points: tuple[DesignPoint, ...] = ()  # nearest first
    members: dict[str, float | None] = {}  # noqa: RUF012  FORM's β for each limit state of a system
    moments: Moments | None = None
    histogram: Histogram | None = None
    steps: tuple[Message, ...] = ()  # what was done, and why
    warnings: tuple[Message, ...] = ()

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        return (self.answer, *self.others)

    @property
    def design_point(self) -> DesignPoint | None:
        return self.design_points[0] if self.design_points else None

    def estimate(self, method: str) -> Estimate | None:
        return next((each for each in self.estimates if each.method == method), None)

    def summary(self) -> dict[str, Any]:
        answer, point = self.answer, self.design_point
        found: dict[str, Any] = {"pf": answer.pf, "beta": answer.beta, "method": answer.method}
        found["evaluations"] = sum(each.evaluations for each in self.estimates)
        if answer.interval:
            found |= {"pf_interval": answer.interval, "cov": answer.cov, "undefined": answer.undefined}
        if point:
            found |= {"design_point": point.values, "importance": point.importance}
            found["partial_factors"] = point.partial_factors
        if self.moments and answer.method == "fosm":
            found |= {"mean": self.moments.mean, "std": self.moments.std, "shares": self.moments.shares}
        return found | {"methods": {each.method: {"pf": each.pf, "beta": each.beta} for each in self.estimates}}
