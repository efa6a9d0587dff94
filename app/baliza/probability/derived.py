"""Laws made from another law: shifted, truncated, and the largest of n draws."""

import math

import numpy as np
from scipy import special

from baliza.core.study import Floats
from baliza.probability.laws import Law
from baliza.probability.normal import FARTHEST, log_density


class Shifted(Law):
    def __init__(self, base: Law, shift: float) -> None:
        self.base, self.shift, self.slow = base, shift, base.slow
        self.mean, self.std = base.mean + shift, base.std
        self.lower, self.upper = base.lower + shift, base.upper + shift

    def _from_normal(self, u: Floats) -> Floats:
        return self.base._from_normal(u) + self.shift

    def _to_normal(self, x: Floats) -> Floats:
        return self.base._to_normal(x - self.shift)

    def _logpdf(self, x: Floats) -> Floats:
        return self.base._logpdf(x - self.shift)


def _moments(law: Law, base: Law) -> tuple[float, float]:
    """By the trapezoidal rule over u. An unbounded law keeps its base's infinite moments."""
    u = np.linspace(-FARTHEST, FARTHEST, 1501)
    with np.errstate(all="ignore"):
        x, weights = law.from_normal(u), np.exp(log_density(u)) * (u[1] - u[0])
        x, weights = x[np.isfinite(x)], weights[np.isfinite(x)]
        mean = float(weights @ x)
        std = float(np.linalg.norm(np.sqrt(weights) * (x - mean)))
    if math.isinf(law.upper):
        return math.inf if math.isinf(base.mean) else mean, math.inf if math.isinf(base.std) else std
    return mean, std


def _log_between(a: Floats | float, b: Floats | float) -> Floats:
    """ln(Φ(b) − Φ(a)) for a ≤ b, from the nearer tail."""
    low, high = np.where(a > 0, -b, a), np.where(a > 0, -a, b)
    top = special.log_ndtr(high)
    return top + np.log(-np.expm1(special.log_ndtr(low) - top))


class Truncated(Law):
    """The base law, given that it lies between two bounds. Worked in logarithms, so the bounds may be far out."""

    slow = True

    def __init__(self, base: Law, lower: float, upper: float) -> None:
        self.base, self.lower, self.upper = base, max(lower, base.lower), min(upper, base.upper)
        self._a, self._b = float(base.to_normal(self.lower)), float(base.to_normal(self.upper))
        with np.errstate(all="ignore"):
            self.log_mass = float(_log_between(self._a, self._b))
        self.mean, self.std = _moments(self, base) if self.log_mass > -math.inf else (math.nan, math.nan)

    def _from_normal(self, u: Floats) -> Floats:
        below = np.logaddexp(special.log_ndtr(self._a), special.log_ndtr(u) + self.log_mass)
        above = np.logaddexp(special.log_ndtr(-self._b), special.log_ndtr(-u) + self.log_mass)
        inner = np.where(below < above, 1.0, -1.0) * special.ndtri_exp(np.minimum(below, above))
        return np.clip(self.base._from_normal(inner), self.lower, self.upper)

    def _to_normal(self, x: Floats) -> Floats:
        inner = self.base._to_normal(x)
        below, above = _log_between(self._a, inner), _log_between(inner, self._b)
        return np.where(below < above, 1.0, -1.0) * special.ndtri_exp(np.minimum(below, above) - self.log_mass)

    def _logpdf(self, x: Floats) -> Floats:
        return self.base._logpdf(x) - self.log_mass


class Largest(Law):
    """The largest of n independent draws, whose distribution function is Fⁿ."""

    slow = True

    def __init__(self, base: Law, n: float) -> None:
        self.base, self.n, self.lower, self.upper = base, n, base.lower, base.upper
        self.mean, self.std = _moments(self, base)

    def _from_normal(self, u: Floats) -> Floats:
        inner = special.ndtri_exp(special.log_ndtr(np.minimum(u, FARTHEST)) / self.n)
        return self.base._from_normal(np.minimum(inner, FARTHEST))

    def _to_normal(self, x: Floats) -> Floats:
        return special.ndtri_exp(self.n * special.log_ndtr(self.base._to_normal(x)))

    def _logpdf(self, x: Floats) -> Floats:
        return math.log(self.n) + (self.n - 1) * special.log_ndtr(self.base._to_normal(x)) + self.base._logpdf(x)
