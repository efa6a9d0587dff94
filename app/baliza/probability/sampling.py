"""Monte Carlo and Latin hypercube sampling of a limit state."""

import math
from collections.abc import Callable
from contextlib import closing

import numpy as np
from scipy import special

from baliza.core.study import Floats, Run
from baliza.probability.blocks import binomial_cov, binomial_interval, generator, map_blocks
from baliza.probability.normal import reliability_index
from baliza.probability.problem import Problem
from baliza.probability.records import Estimate, Histogram

Stop = Callable[[int, float], bool]  # given the samples so far and their coefficient of variation
TARGET_COV = 0.02
FEWEST = 100_000  # before any run may stop early
_HISTOGRAM_STREAM = 9


def until(cov: float = TARGET_COV) -> Stop:
    return lambda samples, reached: samples >= FEWEST and reached <= cov


def _latin(rng: np.random.Generator, d: int, n: int) -> Floats:
    strata = rng.permuted(np.broadcast_to(np.arange(n), (d, n)), axis=1)
    return special.ndtri(np.clip((strata + rng.random((d, n))) / n, 1e-300, 1 - 1e-16))


def monte_carlo(problem: Problem, run: Run, samples: int, stop: Stop | None = None, latin: bool = False) -> Estimate:
    """pf = failures/samples, with the exact binomial interval. Draws `samples`, or fewer if `stop` says so.

    With `latin`, each block is a Latin hypercube (McKay, Beckman & Conover, 1979). Its variance is at most n/(n − 1)
    times Monte Carlo's (Owen, 1997), so the same interval is on the safe side.
    """
    d = problem.dimension

    def work(rng: np.random.Generator, size: int) -> tuple[list[tuple[int, int]], int]:
        g = problem.margin(_latin(rng, d, size) if latin else rng.standard_normal((d, size)))
        safe = g > 0
        marks = [size >> k for k in (6, 4, 2, 1) if size >> k >= 50] + [size]
        return [(n, n - int(np.count_nonzero(safe[:n]))) for n in marks], int(np.count_nonzero(np.isnan(g)))

    drawn = failures = undefined = 0
    trace: list[tuple[int, int]] = []
    with closing(map_blocks(work, samples, run, problem.block)) as blocks:
        for counts, missing in blocks:
            for n, failed in counts:
                if not trace or drawn + n >= 1.2 * trace[-1][0]:
                    trace.append((drawn + n, failures + failed))
            drawn, failures, undefined = drawn + n, failures + failed, undefined + missing
            if stop and stop(drawn, binomial_cov(failures, drawn)):
                break
    ns, ks = np.array(sorted({*trace, (drawn, failures)})).T
    return Estimate(
        method="lhs" if latin else "monte-carlo",
        pf=failures / drawn,
        beta=reliability_index(failures / drawn),
        interval=binomial_interval(failures, drawn),
        cov=binomial_cov(failures, drawn),
        evaluations=drawn,
        samples=drawn,
        failures=failures,
        undefined=undefined,
        undefined_pf=undefined / drawn,
        convergence=np.column_stack([ns, ks / ns, *binomial_interval(ks, ns)]),
    )


def histogram(problem: Problem, run: Run, samples: int = 20_000, bins: int = 50) -> Histogram | None:
    """Of g, without its far tails, and with an edge at zero where zero is in view. None if g does not vary."""
    rng = generator(run.seed, _HISTOGRAM_STREAM)
    sizes = [len(part) for part in np.array_split(np.arange(samples), -(-samples // problem.block))]
    g = np.concatenate([problem.margin(rng.standard_normal((problem.dimension, size))) for size in sizes])
    finite = g[np.abs(g) < 1e300]
    if not finite.size:
        return None
    low, first, third, high = np.quantile(finite, [0.0005, 0.25, 0.75, 0.9995])
    if third > first:
        low, high = max(low, first - 8 * (third - first)), min(high, third + 8 * (third - first))
    width = (high - low) / bins
    if not width > 1e-12 * max(abs(low), abs(high)):
        return None
    edges = width * np.arange(math.floor(low / width) - 1, math.ceil(high / width) + 1)
    counts = np.diff(np.searchsorted(np.sort(finite), edges, side="right"))  # so that g = 0 falls among the failures
    failures, undefined = samples - int(np.count_nonzero(g > 0)), int(np.count_nonzero(np.isnan(g)))
    return Histogram(edges=edges, counts=counts, samples=samples, failures=failures, undefined=undefined)
