"""Design mode: the value of a parameter at which the probability of failure meets a target."""

import itertools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from baliza.core.i18n import Message, msg
from baliza.core.study import Array, Record, Run
from baliza.probability.normal import reliability_index
from baliza.probability.records import Estimate

_MOST_STEPS = 30


class Design(Record):
    target: float
    value: float | None = None  # None if the target is not met anywhere in the range
    interval: tuple[float, float] | None = None  # 95%, if sampled
    safer_above: bool = True  # whether the probability falls as the parameter passes `value`
    curve: Array  # rows of the parameter, pf, and its interval's two ends
    evaluations: int = 0
    warnings: tuple[Message, ...] = ()


class _Trial(NamedTuple):
    x: float
    excess: float  # β over the target's
    noise: float  # half the width of β's interval
    estimate: Estimate


def _trial(x: float, estimate: Estimate, target: float) -> _Trial | None:
    low, high = estimate.interval or (0.5, 0.5)
    if estimate.beta is None or (estimate.only_bounded and low < target < high):
        return None
    noise = (reliability_index(low) - reliability_index(high)) / 2
    return _Trial(x, estimate.beta - reliability_index(target), noise if math.isfinite(noise) else 0.0, estimate)


def find_range(
    estimate_at: Callable[[float, Run], Estimate], start: float, spread: float, target: float, run: Run
) -> tuple[float, float]:
    """A range about `start` that holds a crossing of the target, if ever longer steps either way come upon one.

    The steps are ratios, which keep the sign of `start`, unless it is within `spread` of zero.
    """

    def at(step: float) -> float:
        return start * 1.2**step if abs(start) > spread else start + step * (spread or 1) / 2

    def meets(step: float) -> bool | None:
        run.progress(0)
        trial = _trial(0, estimate_at(at(step), run.stage(0, 0)), target)
        return trial.excess >= 0 if trial else None

    first = meets(0)
    for step in (1, -1, 2, -2, 4, -4, 8, -8, 16, -16, 48, -48):
        found = meets(step)
        if found is not None and first is not None and found != first:
            low, high = sorted((at(-math.copysign(0.5, step)), at(step + math.copysign(0.5, step))))
            return low, high
        first = found if first is None else first
    return min(at(-8), at(8)), max(at(-8), at(8))


def solve(
    estimate_at: Callable[[float, Run], Estimate], low: float, high: float, target: float, run: Run, points: int = 11
) -> Design:
    """Traces pf from `low` to `high`, then closes in on the first crossing of `target` by false position on β.

    Every trial gets the same seed, so that sampling noise moves the whole curve rather than roughening it.
    A positive range of two decades or more is traced in equal ratios.
    """
    tried: dict[float, Estimate] = {}

    def attempt(x: float) -> _Trial | None:
        start, end = (
            0.8 * min(n / points, 1) + 0.2 * (1 - 0.6 ** max(n - points, 0)) for n in (len(tried), len(tried) + 1)
        )
        tried[x] = estimate_at(x, run.stage(start, end))
        run.progress(end)
        return _trial(x, tried[x], target)

    spaced = np.geomspace if 0 < 100 * low <= high else np.linspace
    trials = [trial for x in spaced(low, high, points).tolist() if (trial := attempt(x))]
    crossings = [(a, b) for a, b in itertools.pairwise(trials) if (a.excess >= 0) != (b.excess >= 0)]
    value, interval = None, None
    warnings: list[Message] = []
    if crossings:
        value, interval, warnings = _close_in(attempt, *crossings[0])
    elif trials:
        ends = {"low": trials[0].x, "high": trials[-1].x}
        warnings.append(
            msg("The target is met everywhere from {low:.5g} to {high:.5g}; widen the range to find its limit.", **ends)
            if trials[0].excess >= 0
            else msg("The target is met nowhere from {low:.5g} to {high:.5g}; widen the range.", **ends)
        )
    if len(crossings) > 1:
        others = [(a.x + b.x) / 2 for a, b in crossings[1:]]
        warnings.append(msg("The curve also crosses the target near {values:.3g}.", values=others))
    if lost := [x for x, estimate in tried.items() if not _trial(x, estimate, target)]:
        text = msg(
            "At {values:.4g} the method could not tell whether the target is met. Try the automatic method.",
            values=lost,
        )
        warnings.append(text)
    rows = [(x, e.pf, *(e.interval or (e.pf, e.pf))) for x, e in sorted(tried.items()) if e.pf is not None]
    return Design(
        target=target,
        value=value,
        interval=interval,
        safer_above=not crossings or crossings[0][1].excess >= 0,
        curve=np.array(rows).reshape(-1, 4),
        evaluations=sum(estimate.evaluations for estimate in tried.values()),
        warnings=tuple(warnings),
    )


def _close_in(
    attempt: Callable[[float], _Trial | None], a: _Trial, b: _Trial
) -> tuple[float | None, tuple[float, float] | None, list[Message]]:
    """The Illinois method, which halves the range instead while an end has no finite β."""
    seen, width, pull = [a, b], b.x - a.x, 1.0
    for _ in range(_MOST_STEPS):
        finite = math.isfinite(a.excess - b.excess)
        share = pull * a.excess / (pull * a.excess - b.excess) if finite else 0.5
        new = attempt(a.x + (b.x - a.x) * min(max(share, 1e-6), 1 - 1e-6))
        if not new:
            return None, None, []
        if abs(new.excess) <= max(new.noise, 1e-6):
            clear = [t for t in seen if 6 * new.noise < abs(t.excess - new.excess) < math.inf]
            other = min(clear, key=lambda t: abs(t.x - new.x), default=None)
            if not other:
                return new.x, (seen[0].x, seen[1].x) if new.noise else None, []
            per_beta = (other.x - new.x) / (other.excess - new.excess)
            value, reach = new.x - new.excess * per_beta, new.noise * abs(per_beta)
            return value, (value - reach, value + reach) if reach else None, []
        seen.append(new)
        a, pull = (a, pull / 2) if (new.excess >= 0) == (b.excess >= 0) else (b, 1.0)
        b = new
        if abs(b.x - a.x) < 1e-6 * width:
            break
    safe = a if a.excess >= 0 else b
    return safe.x, None, [msg("The probability jumps across the target at {value:.6g}.", value=safe.x)]
