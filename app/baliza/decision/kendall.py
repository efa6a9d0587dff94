"""Kendall's rank correlation and its significance. Source: Kendall & Gibbons, Rank Correlation Methods (1990)."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from baliza.core.study import Floats

SIGNIFICANCE_LEVELS = (0.01, 0.05, 0.10, 0.15, 0.20, 0.25, 0.30)
_MOST_BY_PAIRS = 24  # up to this many items, comparing every pair is quicker than sorting


def kendall_tau(ranks_a: ArrayLike, ranks_b: ArrayLike) -> float:
    """τ-b = (concordant − discordant pairs) / sqrt(pairs untied in a · pairs untied in b), from −1 to 1.

    Where a ranking ties every item the formula is 0/0: τ is then 1 if the other does too, and otherwise 0.

    >>> kendall_tau([1, 2, 3, 4, 5], [2, 1, 3, 4, 5])  # one of ten pairs is swapped
    0.8
    """
    return float(kendall_taus(ranks_a, np.asarray(ranks_b)[None])[0])


def kendall_taus(original: ArrayLike, others: ArrayLike) -> Floats:
    """`kendall_tau` of one ranking against each row of `others`, in N log N time per row."""
    a, b = np.asarray(original), np.asarray(others)
    if a.ndim != 1 or b.ndim != 2 or b.shape[1] != a.size:
        raise ValueError(f"need rankings of the same items; got shapes {a.shape} and {b.shape}")
    pairs = a.size * (a.size - 1) // 2
    if not pairs:
        return np.ones(len(b))
    untied_a = pairs - _tied_pairs(np.sort(a)[None])[0]
    score, untied_b = _by_pairs(a, b) if a.size <= _MOST_BY_PAIRS else _by_sorting(a, b, untied_a)
    scale = np.sqrt(float(untied_a) * untied_b)
    return np.divide(score, scale, out=(untied_a == untied_b).astype(float), where=scale > 0)


def _by_pairs(a: NDArray[Any], b: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    first, second = np.tri(a.size, k=-1, dtype=bool).nonzero()

    def signs(x: NDArray[Any]) -> NDArray[np.int8]:
        left, right = x[first], x[second]
        return (left > right).view(np.int8) - (left < right).view(np.int8)

    in_b = signs(np.ascontiguousarray(b.T))
    return (signs(a)[:, None] * in_b).sum(axis=0, dtype=np.int16), np.abs(in_b).sum(axis=0, dtype=np.int16)


def _by_sorting(a: NDArray[Any], b: NDArray[Any], untied_a: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """Knight's method: with the items in the order of a, then of b, the discordant pairs are the inversions of b."""
    pairs = a.size * (a.size - 1) // 2
    order = np.argsort(a, kind="stable")
    a, b, tied_in_both = a[order], b[:, order], np.zeros(len(b), np.int64)
    if untied_a < pairs:
        b = np.take_along_axis(b, np.lexsort((b, np.broadcast_to(a, b.shape))), axis=1)
        tied_in_both = _tied_pairs(b, a[1:] == a[:-1])
    places = np.argsort(b, axis=1, kind="stable")
    untied_b = pairs - _tied_pairs(np.take_along_axis(b, places, axis=1))
    return untied_a + untied_b - pairs + tied_in_both - 2 * _inversions(places), untied_b


def _tied_pairs(ordered: NDArray[Any], also: Any = True) -> NDArray[np.int64]:
    """Per row, the pairs within runs of equal neighbours; `also` is a further condition on neighbours."""
    index = np.arange(1, ordered.shape[1])
    starts = np.where((ordered[:, 1:] == ordered[:, :-1]) & also, 0, index)
    return (index - np.maximum.accumulate(starts, axis=1)).sum(axis=1)


def _inversions(permutations: NDArray[Any]) -> NDArray[np.int64]:
    """Per row, the pairs that are out of order, counted one bit at a time from the highest.

    Padded to a power of two, the numbers that share their higher bits form groups of one size. Within a group, each
    0 in the present bit is inverted with every 1 before it. A stable split by that bit then gives the next groups.
    """
    rows, count = permutations.shape
    size = 1 << (count - 1).bit_length()
    index = np.arange(size, dtype=np.int32)
    values = np.tile(index, (rows, 1))
    values[:, :count] = permutations
    total, half = np.zeros(rows, np.int64), size // 2
    while half:
        low = (values & half) == 0
        total += (low * (index & (2 * half - 1))).sum(axis=1, dtype=np.int64) - size * (half - 1) // 4
        values = np.hstack([values.compress(side.ravel()).reshape(rows, -1) for side in (low, ~low)])
        half //= 2
    return total


def p_value(tau: ArrayLike, count: int) -> Floats:
    """One-sided, from z = τ / sqrt(2(2N + 5) / (9N(N − 1))) for N ≥ 2 items: equation 3-45 of Medeiros (2015).

    >>> round(float(p_value(0.5078, 8)), 3)
    0.039
    """
    from scipy.special import ndtr

    return ndtr(-np.asarray(tau) / _spread(count))


def critical_tau(alpha: ArrayLike, count: int) -> Floats:
    """The least τ that is significant at `alpha`: the inverse of `p_value`."""
    from scipy.special import ndtri

    return -ndtri(alpha) * _spread(count)


def _spread(count: int) -> float:
    return math.sqrt(2 * (2 * count + 5) / (9 * count * (count - 1)))


def significance(tau: float, count: int) -> float | None:
    """The smallest of SIGNIFICANCE_LEVELS at which τ is significant, if any."""
    return next((alpha for alpha in SIGNIFICANCE_LEVELS if tau >= critical_tau(alpha, count)), None)


def exact_p_value(tau: float, count: int) -> float:
    """The share of all N! orders, without ties, whose τ is at least `tau`. For small N.

    >>> exact_p_value(1.0, 4) == 1 / 24
    True
    """
    ways = np.ones(1)  # of having 0, 1, 2… inversions
    for items in range(2, count + 1):
        ways = np.convolve(ways, np.ones(items))
    taus = 1 - 2 * np.arange(ways.size) / (ways.size - 1)
    return float(ways[taus >= tau - 1e-12].sum() / ways.sum())
