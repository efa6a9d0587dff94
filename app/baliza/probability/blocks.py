"""Sampling in blocks: flat in memory, on every core, and with one result for one seed on any number of threads."""

import functools
import math
import os
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np
from scipy import special

from baliza.core.study import Run

T = TypeVar("T")
BLOCK = 16_384
Z95 = 1.959963984540054


def generator(seed: int, *stream: int) -> np.random.Generator:
    """One of a seed's independent streams of random numbers."""
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=stream)))


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@functools.cache
def keep_freed_memory() -> None:
    """Once glibc has freed one large array it keeps that much, rather than fetching each block's pages anew.

    That nearly halves the time on one thread. The array is never touched, so it costs nothing.
    """
    np.empty(2**24, dtype=np.uint8)


def map_blocks(
    work: Callable[[np.random.Generator, int], T], samples: int, run: Run, block: int = BLOCK, stream: int = 0
) -> Generator[T, None, None]:
    """Yields `work(rng, size)` for each block in order, reporting progress. The caller may stop early.

    `work` runs on several threads at once: it should return a small summary of its block, and change nothing shared.
    NumPy's floating-point warnings are off inside it. Give another `stream` for draws independent of these.

    >>> sum(map_blocks(lambda rng, size: size, 40_000, Run(seed=1)))
    40000
    """

    def one(index: int) -> T:
        with np.errstate(all="ignore"):
            return work(generator(run.seed, stream, index), min(block, samples - index * block))

    keep_freed_memory()
    count = -(-samples // block)
    workers = min(run.workers or cores(), count)
    if workers <= 1:
        for index in range(count):
            yield one(index)
            run.progress((index + 1) / count)
        return
    pool = ThreadPoolExecutor(workers)
    waiting: deque[Future[T]] = deque()
    try:
        for index in range(count):
            # The queue grows with the work done, so that an early stop wastes little.
            while len(waiting) < min(workers + index, 3 * workers, count - index):
                waiting.append(pool.submit(one, index + len(waiting)))
            yield waiting.popleft().result()
            run.progress((index + 1) / count)
    finally:
        pool.shutdown(cancel_futures=True)


def binomial_interval(failures: Any, samples: Any) -> tuple[Any, Any]:
    """The exact 95% interval of a proportion (Clopper & Pearson, 1934), for numbers or arrays.

    With no failures, or only failures, it is one-sided: the upper bound is then about 3/samples.

    >>> [round(bound, 4) for bound in (*binomial_interval(5, 100), *binomial_interval(0, 100))]
    [0.0164, 0.1128, 0.0, 0.0295]
    """
    k, n = np.asarray(failures, dtype=float), np.asarray(samples, dtype=float)
    tail = np.where((k == 0) | (k == n), 0.05, 0.025)
    low = np.where(k > 0, special.betaincinv(np.maximum(k, 1), n - k + 1, tail), 0.0)
    high = np.where(k < n, special.betaincinv(k + 1, np.maximum(n - k, 1), 1 - tail), 1.0)
    return (low, high) if low.ndim else (float(low), float(high))


def binomial_cov(failures: int, samples: int) -> float:
    """The coefficient of variation of the rarer outcome's estimate; infinite if it was never drawn."""
    rarer = min(failures, samples - failures)
    return math.sqrt((1 - rarer / samples) / rarer) if rarer else math.inf


def sample_size(pf: float, error: float, confidence: float = 0.95, chebyshev: bool = False) -> int:
    """The Monte Carlo samples that bring the absolute error of `pf` within `error`, with this confidence c.

    N = z²·pf·(1 − pf)/error² by the normal approximation; Chebyshev's inequality puts 1/(1 − c) for z², which holds
    for any N but asks five times as many at 95%.

    >>> sample_size(0.5, 0.01), sample_size(0.5, 0.01, chebyshev=True)
    (9604, 50000)
    """
    if not (0 <= pf <= 1 and error > 0 and 0 < confidence < 1):
        raise ValueError(f"need 0 <= pf <= 1, error > 0, 0 < confidence < 1; got {pf=}, {error=}, {confidence=}")
    factor = 1 / (1 - confidence) if chebyshev else float(special.ndtri((1 + confidence) / 2)) ** 2
    return math.ceil(factor * (pf / error) * ((1 - pf) / error) * (1 - 1e-12))
