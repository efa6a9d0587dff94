"""Probability against one design quantity, such as a crest level.

Each sample demands some level, and fails at any level up to that. So one set of samples gives the check, the whole
curve and the design, and the curve cannot but fall.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np

from baliza.core.errors import InputError
from baliza.core.fields import Spec
from baliza.core.i18n import Message, msg
from baliza.core.study import Array, Floats, Record, Result, Run
from baliza.probability import design
from baliza.probability.analysis import analyse
from baliza.probability.blocks import BLOCK, Z95, binomial_interval, generator
from baliza.probability.form import Form
from baliza.probability.joint import Joint, Values
from baliza.probability.normal import reliability_index
from baliza.probability.problem import Problem
from baliza.probability.records import DesignPoint, Estimate

COUNTED = ("auto", "monte-carlo")
Method = Annotated[
    Literal["auto", "monte-carlo", "form", "sorm", "importance", "subset"],
    Spec(
        "Method",
        help="Sampling is the most reliable here, and FORM adds the importance factors. "
        "The last two reach rarer targets.",
        choices={
            "auto": "Sampling and FORM",
            "monte-carlo": "Monte Carlo",
            "form": "FORM",
            "sorm": "SORM",
            "importance": "Importance sampling",
            "subset": "Subset simulation",
        },
        group="Computation",
    ),
]
Samples = Annotated[
    int,
    Spec(
        "Samples",
        help="About 100 divided by the probability gives it within 20%.",
        ge=100,
        le=10**10,
        group="Computation",
        when=("method", COUNTED),
    ),
]
Target = Annotated[
    float | None,
    Spec(
        "Target probability",
        help="The most that you accept, on the study's time basis. Type 0.005 or 0.5%.",
        ge=1e-12,
        lt=1,
        blank="no target",
    ),
]
_FEWEST_BEYOND = 10  # samples past the design level, for it to be estimated at all
_POINTS = 120


class Chance(Record):
    level: float
    p: float
    interval: tuple[float, float] | None = None  # 95%, if sampled

    def passes(self, target: float) -> bool:
        """If no sample failed, only the interval's upper end says anything."""
        return (self.p or (self.interval or (0, 0))[1]) <= target

    def is_close(self, target: float) -> bool:
        return bool(self.interval and self.interval[0] <= target < self.interval[1])


class Curve(Record):
    points: Array  # rows of the level, the probability, and its interval's two ends
    checks: tuple[Chance, ...] = ()
    needed: float | None = None  # the lowest level that meets the target
    needed_interval: tuple[float, float] | None = None
    obstacle: Message | None = None  # why there is no such level

    def at(self, level: float | None) -> Chance | None:
        return next((each for each in self.checks if each.level == level), None)


class Risk(Result):
    curve: Curve
    check: Chance | None  # of the given structure
    time_basis: str
    in_time: dict[str, float]
    samples: int = 0
    form_probability: float | None = None  # at the given structure, or else at the design
    point: DesignPoint | None = None

    def risk_summary(self, probability: str, designed: str) -> dict[str, Any]:
        found: dict[str, Any] = {"time_basis": self.time_basis, **self.in_time}
        if self.check:
            found |= {probability: self.check.p, f"{probability}_interval": self.check.interval}
        found |= {designed: self.curve.needed, "design_interval": self.curve.needed_interval}
        if self.point:
            found |= {"form_probability": self.form_probability, "form_beta": self.point.beta}
            found |= {"design_point": self.point.values, "importance": self.point.importance}
        return found | ({"samples": self.samples} if self.samples else {})


@dataclass(frozen=True)
class Scale:
    """The range of levels that is resolved, from `start` in equal steps or, if `log`, in equal ratios."""

    start: float
    step: float
    bins: int = 50_000
    log: bool = False

    def place(self, level: Any) -> Any:
        return (np.log(level / self.start) if self.log else level - self.start) / self.step

    def level(self, place: Any) -> Any:
        return self.start * np.exp(place * self.step) if self.log else self.start + place * self.step

    def bin(self, level: Floats) -> Any:
        """An undefined demand goes with the highest: it is never safe."""
        return np.fmax(np.fmin(self.place(level), self.bins - 1), 0).astype(np.int32)


@dataclass(frozen=True)
class Question:
    """What is asked of one curve."""

    scale: Scale
    levels: Sequence[float]  # to check
    target: float | None
    share: float = 1.0  # of the time in which failure is possible at all
    floor: float = -math.inf  # the lowest level that can be built

    def summarise(self, demands: Floats) -> tuple[Any, list[int]]:
        """A block of samples, for `Tally.add`."""
        return self.scale.bin(demands), [len(demands) - int(np.count_nonzero(demands < level)) for level in self.levels]

    def chance(self, level: float, p: float, interval: tuple[float, float] | None) -> Chance:
        scaled = (self.share * interval[0], self.share * interval[1]) if interval else None
        return Chance(level=level, p=self.share * p, interval=scaled)


class Tally:
    """Counts demands in fixed bins, so its memory does not grow with the samples."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self._counts = np.zeros(question.scale.bins, np.int64)
        self._failures = np.zeros(len(question.levels), np.int64)

    def add(self, bins: Any, failures: list[int]) -> None:
        np.add.at(self._counts, bins, 1)
        self._failures += np.array(failures, np.int64)

    def curve(self, samples: int) -> Curve:
        """`samples` includes those that demanded nothing, and so were never added."""
        asked, scale = self.question, self.question.scale
        beyond = np.cumsum(self._counts[::-1])[::-1]  # at or past each bin's start
        first = max(int(np.searchsorted(-beyond, -0.9 * beyond[0])) - 1, 1)
        first = max(first, math.ceil(scale.place(asked.floor))) if math.isfinite(asked.floor) else first
        last = int(np.searchsorted(-beyond, -5, side="right")) - 1
        places = np.unique(np.linspace(first, last, _POINTS).astype(int)) if last >= first else np.zeros(0, int)
        shares = beyond[places] / samples, *binomial_interval(beyond[places], samples)
        checks = tuple(
            asked.chance(level, count / samples, binomial_interval(count, samples))
            for level, count in zip(asked.levels, self._failures.tolist(), strict=True)
        )
        points = np.column_stack([scale.level(places), *(asked.share * each for each in shares)])
        return Curve(points=points, checks=checks, **self._design(beyond, samples))

    def _design(self, beyond: Any, samples: int) -> dict[str, Any]:
        asked, scale = self.question, self.question.scale
        if asked.target is None:
            return {}
        p = asked.target / asked.share
        allowed, spread = p * samples, Z95 * math.sqrt(max(p * (1 - p), 0) * samples)
        low, place, high = np.searchsorted(-beyond, [-allowed - spread, -allowed, -allowed + spread]).tolist()
        if allowed < _FEWEST_BEYOND:
            cause = msg(
                "The target cannot be reached with {samples} samples. Take at least {enough}, or another method.",
                samples=samples,
                enough=math.ceil(_FEWEST_BEYOND / p),
            )
        elif place >= scale.bins:
            cause = msg(
                "The target cannot be reached: even at {level:.4g} the probability is {p:.3g}.",
                level=scale.level(scale.bins - 1),
                p=asked.share * beyond[-1] / samples,
            )
        elif place <= 1 or scale.level(place) <= asked.floor:
            cause = _always_met()
        else:
            return {"needed": scale.level(place), "needed_interval": (scale.level(low - 1), scale.level(high))}
        return {"obstacle": cause}


def _always_met() -> Message:
    return msg("The target cannot be reached, as it is too lax: even the smallest structure fails less often.")


Demand = Callable[[Values], Any]


def _problem(joint: Joint, demand: Demand, level: float, scale: Scale) -> Problem:
    """The margin is the level less the demand, which has a slope everywhere, unlike a discharge that is zero."""
    return Problem(joint, lambda values: (scale.place(level) - scale.place(demand(values))) * scale.step)


def first_order(
    joint: Joint, demand: Demand, asked: Question, level: float | None, run: Run
) -> tuple[dict[str, Any], list[Message]]:
    """FORM's fields of a Risk, and its warnings."""
    if level is None or not joint.dimension:
        return {}, []
    form = Form(_problem(joint, demand, level, asked.scale), pulse=lambda: run.progress(0))
    if form.estimate.pf is None:
        return {}, [msg("FORM found no design point, so there are no importance factors. It can stall on a kink.")]
    return {"form_probability": asked.share * form.estimate.pf, "point": form.design_points()[0]}, []


def analysed_curve(joint: Joint, demand: Demand, asked: Question, method: str, run: Run) -> tuple[Curve, list[Message]]:
    """The curve by a method that takes one level at a time, with that method's warnings on the checked levels."""
    if not joint.dimension:
        raise InputError(msg("this method needs at least one random variable"), "method")
    checks, warnings = [], list[Message]()
    for level in asked.levels:
        found = analyse(_problem(joint, demand, level, asked.scale), run.stage(0, 0.1), method, brief=True)
        if found.answer.pf is None:
            raise InputError(msg("this method gave no answer at {level:.4g}; use sampling", level=level), "method")
        checks.append(asked.chance(level, found.answer.pf, found.answer.interval))
        warnings += found.warnings

    def estimate(level: float, run: Run) -> Estimate:
        return analyse(_problem(joint, demand, level, asked.scale), run, method, brief=True).answer

    target = asked.target / asked.share if asked.target else 1e-3
    span = _span(joint, demand, asked, target, run.seed)
    solved = design.solve(estimate, *span, min(target, 0.999), run.stage(0.1, 1))
    points = solved.curve * [1, asked.share, asked.share, asked.share]
    needed: dict[str, Any] = {}
    if asked.target and solved.value is not None and target < 1:
        needed = {"needed": solved.value, "needed_interval": solved.interval}
    elif asked.target:
        missed = msg(
            "The target cannot be reached by this method from {low:.4g} to {high:.4g}.", low=span[0], high=span[1]
        )
        lax = target >= 1 or (span[0] <= asked.floor and len(points) and points[:, 1].max() <= asked.target)
        needed = {"obstacle": _always_met() if lax else missed}
    return Curve(points=points, checks=tuple(checks), **needed), warnings


def _span(joint: Joint, demand: Demand, asked: Question, target: float, seed: int) -> tuple[float, float]:
    """Levels on both sides of the target, from a pilot sample continued in a straight line against β."""
    scale = asked.scale
    with np.errstate(all="ignore"):
        places = scale.bin(np.broadcast_to(demand(joint.sample(generator(seed, 1), BLOCK)), BLOCK))
    low, two, three = np.quantile(places, [max(min(0.8, 1 - 1.5 * target), 0), 0.97725, 0.99865])
    high = three + (three - two) * 1.5 * max(reliability_index(min(target, 0.5)) - 2.3, 0.5)
    start = max(float(scale.level(low)), asked.floor)
    return start, float(scale.level(max(min(high, scale.bins), scale.place(start) + 10)))


def sampling_warnings(curve: Curve, check: Chance | None, target: float | None) -> list[Message]:
    warnings = [curve.obstacle] if curve.obstacle else []
    if check and check.interval and check.interval[1] > 2.5 * check.interval[0]:
        warnings.append(msg("Few samples failed, so the probability is only roughly known. Take more samples."))
    if check and target and check.is_close(target):
        warnings.append(msg("The target lies within the sampling interval, so more samples could change the verdict."))
    return warnings
