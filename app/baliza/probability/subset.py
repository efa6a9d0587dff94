"""Subset simulation (Au & Beck, 2001), by adaptive conditional sampling (Papaioannou and others, 2015)."""

import math
from contextlib import closing
from dataclasses import dataclass

import numpy as np
from scipy import special

from baliza.core.i18n import msg
from baliza.core.study import Floats, Run
from baliza.probability.blocks import map_blocks
from baliza.probability.problem import Event
from baliza.probability.records import Estimate

_CHAIN, _MOST_LEVELS = 10, 30  # each level keeps a tenth, so the method reaches 1e-30
_STREAM = 1


def propose(rng: np.random.Generator, u: Floats, step: Floats | float) -> Floats:
    """A move that leaves the standard normal law as it is, so a chain need only refuse moves out of its region."""
    moved = rng.standard_normal(u.shape)
    moved *= step
    moved += np.sqrt(1 - step**2) * u
    return moved


@dataclass(frozen=True)
class _Descent:
    p: float
    points: Floats  # in the event
    undefined: int  # how many of those points have no g
    evaluations: int


def _descend(event: Event, rng: np.random.Generator, n: int) -> _Descent:
    u = rng.standard_normal((event.problem.dimension, n))
    level, p, step, evaluations, previous = event.level(u), 1.0, 0.6, n, math.inf
    chains = n // _CHAIN
    for _ in range(_MOST_LEVELS):
        threshold = np.partition(level, chains - 1)[chains - 1]
        if threshold >= previous or (level <= threshold).all():  # a plateau: only what lies below it leads on
            below = level[level < threshold]
            if not below.size:
                break
            threshold = below.max()
        if threshold <= 0:
            break
        kept = np.flatnonzero(level <= threshold)
        p, previous = p * len(kept) / len(level), threshold
        kept = np.resize(rng.permutation(kept), chains)
        states, levels = [u[:, kept]], [level[kept]]
        for _ in range(_CHAIN):
            moved = propose(rng, states[-1], step)
            found = event.level(moved)
            taken = found <= threshold
            states.append(np.where(taken, moved, states[-1]))
            levels.append(np.where(taken, found, levels[-1]))
            step = min(step * math.exp((taken.mean() - 0.4) / 2), 1.0)
        u, level, evaluations = np.hstack(states[1:]), np.concatenate(levels[1:]), evaluations + chains * _CHAIN
    inside = level <= 0
    undefined = int(np.isnan(event.problem.margin(u[:, inside])).sum()) if np.isneginf(level).any() else 0
    return _Descent(p * float(inside.mean()), u[:, inside], undefined, evaluations)


def subset(event: Event, run: Run, per_level: int, repeats: int, cov: float = 0.0) -> tuple[Estimate, Floats]:
    """The mean of independent descents, whose scatter gives the interval; and points of the event that they reached.

    After ten descents it stops as soon as `cov` is met.
    """
    found: list[float] = []
    points: list[Floats] = []
    trace, evaluations, undefined, undefined_p = [], 0, 0, 0.0
    mean, scatter, interval = 0.0, math.inf, (0.0, 1.0)
    with closing(map_blocks(lambda rng, _: _descend(event, rng, per_level), repeats, run, 1, _STREAM)) as descents:
        for each in descents:
            found.append(each.p)
            count = each.points.shape[1]
            evaluations, undefined = evaluations + each.evaluations, undefined + each.undefined
            undefined_p += each.p * each.undefined / max(count, 1)
            if len(points) < 8:
                points.append(each.points[:, :: count // 1000 + 1].copy())
            mean = float(np.mean(found))
            if len(found) > 2 and mean:
                scatter = float(np.std(np.array(found) / mean, ddof=1)) / math.sqrt(len(found))
                reach = math.exp(special.stdtrit(len(found) - 1, 0.975) * scatter)
                interval = mean / reach, min(mean * reach, 1.0)
                trace.append((evaluations, mean, *interval))
            if len(found) >= 10 and (scatter <= cov or not mean):
                break
    if not mean:
        note = msg("it reached no failure") if event.failure else msg("it reached no safe point")
        return Estimate(method="subset", evaluations=evaluations, note=note), np.hstack(points)
    estimate = Estimate.from_rarer(
        "subset",
        event.failure,
        mean,
        interval,
        cov=scatter,
        evaluations=evaluations,
        samples=evaluations,
        undefined=undefined,
        undefined_pf=undefined_p / len(found),
        convergence=as_failures(np.array(trace), event),
    )
    return estimate, np.hstack(points)


def as_failures(trace: Floats, event: Event) -> Floats:
    """Rows of (samples, probability of the event, low, high) as rows about failure."""
    return trace if event.failure else np.column_stack([trace[:, 0], 1 - trace[:, [1, 3, 2]]])
