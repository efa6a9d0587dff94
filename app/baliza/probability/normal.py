"""Numerical tools of standard normal space."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from baliza.core.study import Floats

FARTHEST = 37.5  # Φ(−u) underflows soon after this
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


def log_density(u: Any) -> Any:
    return -(u**2) / 2 - _LOG_ROOT_TWO_PI


def reliability_index(pf: float) -> float:
    """β = −Φ⁻¹(pf): negative above one half, and infinite at 0 and 1.

    >>> round(reliability_index(1e-3), 3)
    3.09
    """
    return -float(special.ndtri(pf)) + 0.0


def failure_probability(beta: float) -> float:
    """Φ(−β)."""
    return float(special.ndtr(-beta))


def minus_log_cdf(u: Floats) -> Floats:
    """−ln Φ(u), by the quick route wherever that keeps 12 digits."""
    value = -np.log(special.ndtr(u))
    far = np.flatnonzero(np.abs(u) > 3.5)
    if far.size:
        value[far] = -special.log_ndtr(np.minimum(u[far], FARTHEST))
    return value


def from_tails(below: Floats, above: Floats) -> Floats:
    """u from whichever of P(X ≤ x) and P(X > x) is smaller, since that one has all its digits."""
    return np.where(below < above, 1.0, -1.0) * special.ndtri(np.minimum(below, above))


def bisect(rising: Callable[[Any], Any], low: Any, high: Any, steps: int = 60) -> Any:
    """Where a rising function crosses zero, for each entry of an array at once."""
    for _ in range(steps):
        middle = (low + high) / 2
        below = rising(middle) < 0
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return (low + high) / 2


class Tabulated:
    """A quantile x(u) as cubic pieces through exact values and slopes dx/du = φ(u)/f(x).

    Each piece is checked at its middle, where its error peaks. A piece more than 1e-7 off, measured in u, and all
    beyond the table, falls back on the exact function.
    """

    _REACH, _PER_UNIT = 8, 64

    def __init__(self, exact: Callable[[Floats], Floats], logpdf: Callable[[Floats], Floats]) -> None:
        self._exact = exact
        u = np.linspace(-self._REACH, self._REACH, 2 * self._REACH * self._PER_UNIT + 1)
        x = exact(u)
        slope = np.exp(log_density(u) - logpdf(x)) / self._PER_UNIT
        rise, first, last = np.diff(x), slope[:-1], slope[1:]
        pieces = np.array([first + last - 2 * rise, 3 * rise - 2 * first - last, first, x[:-1]])
        error = np.abs(np.polyval(pieces, 0.5) - exact(u[:-1] + 0.5 / self._PER_UNIT))
        pieces[:, ~(error <= 1e-7 * self._PER_UNIT * rise)] = np.nan
        self._pieces = np.pad(pieces, ((0, 0), (1, 1)), constant_values=np.nan)

    def __call__(self, u: Floats) -> Floats:
        t = u * self._PER_UNIT + (self._REACH * self._PER_UNIT + 1)
        cell = t.astype(np.intp)
        t -= cell
        x = self._pieces[0].take(cell, mode="clip")
        for row in self._pieces[1:]:
            x *= t
            x += row.take(cell, mode="clip")
        missed = np.flatnonzero(np.isnan(x))
        if missed.size:
            x[missed] = self._exact(u[missed])
        return x
