"""Probability laws, each written as a map to and from a standard normal variable.

That map is what the reliability methods need, and it keeps both tails accurate: u = ±30 is an ordinary number, where
1 − Φ(30) would round to nothing. Source of the densities and moments: Johnson, Kotz & Balakrishnan (1994, 1995).
"""

import functools
import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from baliza.core.study import Floats
from baliza.probability.normal import FARTHEST, Tabulated, bisect, from_tails, log_density, minus_log_cdf


class Law(ABC):
    """Every method takes a number or an array. `mean` and `std` are infinite where the law has none."""

    mean: float
    std: float
    lower = -math.inf
    upper = math.inf
    slow = False  # its quantile is found by iteration, so large blocks go through a table

    @abstractmethod
    def _from_normal(self, u: Floats) -> Floats: ...

    @abstractmethod
    def _to_normal(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _logpdf(self, x: Floats) -> Floats: ...

    @functools.cached_property
    def _table(self) -> Tabulated:
        return Tabulated(self._from_normal, self.logpdf)

    def from_normal(self, u: ArrayLike) -> Any:
        """The value x with F(x) = Φ(u)."""
        u = np.asarray(u, dtype=float)
        with np.errstate(all="ignore"):
            convert = self._table if self.slow and u.size > 150 else self._from_normal
            return convert(u.ravel()).reshape(u.shape)[()]

    def to_normal(self, x: ArrayLike) -> Any:
        """The value u with Φ(u) = F(x)."""
        x = np.asarray(x, dtype=float)
        with np.errstate(all="ignore"):
            u = self._to_normal(x.ravel()).reshape(x.shape)
        return np.where(x >= self.upper, np.inf, np.where(x <= self.lower, -np.inf, u))[()]

    def logpdf(self, x: ArrayLike) -> Any:
        x = np.asarray(x, dtype=float)
        with np.errstate(all="ignore"):
            value = self._logpdf(x.ravel()).reshape(x.shape)
        return np.where((x < self.lower) | (x > self.upper) | np.isnan(value), -np.inf, value)[()]

    def pdf(self, x: ArrayLike) -> Any:
        with np.errstate(over="ignore"):
            return np.exp(self.logpdf(x))

    def cdf(self, x: ArrayLike) -> Any:
        return special.ndtr(self.to_normal(x))

    def sf(self, x: ArrayLike) -> Any:
        """1 − F(x), accurate in the upper tail."""
        return special.ndtr(-self.to_normal(x))

    def ppf(self, p: ArrayLike) -> Any:
        p = np.asarray(p, dtype=float)
        return np.where(p == 0, self.lower, np.where(p == 1, self.upper, self.from_normal(special.ndtri(p))))[()]

    def sample(self, rng: np.random.Generator, n: int | tuple[int, ...]) -> Floats:
        return self.from_normal(rng.standard_normal(n))


def _by_tail(u: Floats, below: Callable[[Floats], Floats], above: Callable[[Floats], Floats]) -> Floats:
    """Each value from the inverse of its own tail's probability."""
    tail, low = special.ndtr(-np.minimum(np.abs(u), FARTHEST)), u < 0
    x = np.empty_like(u)
    x[low], x[~low] = below(tail[low]), above(tail[~low])
    return x


class Constant(Law):
    def __init__(self, value: float) -> None:
        self.mean = self.lower = self.upper = value
        self.std = 0.0

    def _from_normal(self, u: Floats) -> Floats:
        return np.full_like(u, self.mean)

    def _to_normal(self, x: Floats) -> Floats:
        return np.zeros_like(x)

    def _logpdf(self, x: Floats) -> Floats:
        return np.full_like(x, -np.inf)


class Normal(Law):
    def __init__(self, location: float, scale: float) -> None:
        self.mean = self.location = location
        self.std = self.scale = scale

    def _from_normal(self, u: Floats) -> Floats:
        return u * self.std + self.mean

    def _to_normal(self, x: Floats) -> Floats:
        return (x - self.mean) / self.std

    def _logpdf(self, x: Floats) -> Floats:
        return log_density(self._to_normal(x)) - math.log(self.std)


class Lognormal(Law):
    """ln x is normal, with mean `location` and deviation `scale`."""

    lower = 0.0

    def __init__(self, location: float, scale: float) -> None:
        self.location, self.scale = location, scale
        self.mean = math.exp(location + scale**2 / 2)
        self.std = self.mean * math.sqrt(math.expm1(scale**2))

    def _from_normal(self, u: Floats) -> Floats:
        x = u * self.scale
        x += self.location
        return np.exp(x, out=x)

    def _to_normal(self, x: Floats) -> Floats:
        return (np.log(x) - self.location) / self.scale

    def _logpdf(self, x: Floats) -> Floats:
        return log_density(self._to_normal(x)) - np.log(x * self.scale)


class Gumbel(Law):
    """Of maxima: F = exp(−exp(−(x − location)/scale))."""

    def __init__(self, location: float, scale: float) -> None:
        self.location, self.scale = location, scale
        self.mean, self.std = location + np.euler_gamma * scale, scale * math.pi / math.sqrt(6)

    def _from_normal(self, u: Floats) -> Floats:
        return self.location - self.scale * np.log(minus_log_cdf(u))

    def _to_normal(self, x: Floats) -> Floats:
        return special.ndtri_exp(-np.exp((self.location - x) / self.scale))

    def _logpdf(self, x: Floats) -> Floats:
        z = (x - self.location) / self.scale
        return -z - np.exp(-z) - math.log(self.scale)


def power_spread(t: float) -> float:
    """ln(1 + cov²) of E^t, where E is a unit exponential; the series avoids cancellation for small t."""
    if abs(t) < 1e-3:
        return sum(float(special.zeta(k)) * (2**k - 2) / k * (-t) ** k for k in range(2, 7))
    return math.lgamma(1 + 2 * t) - 2 * math.lgamma(1 + t) if t > -0.5 else math.inf


class Weibull(Law):
    """Of minima: F = 1 − exp(−(x/scale)^shape). Shape 1 is the exponential law, and shape 2 is Rayleigh's."""

    lower = 0.0
    _side = 1

    def __init__(self, shape: float, scale: float) -> None:
        self.shape, self.scale = shape, scale
        t = self._side / shape
        self.mean = scale * math.gamma(1 + t) if t > -1 else math.inf
        self.std = self.mean * math.sqrt(math.expm1(power_spread(t)))

    def _from_normal(self, u: Floats) -> Floats:
        return self.scale * minus_log_cdf(-self._side * u) ** (self._side / self.shape)

    def _to_normal(self, x: Floats) -> Floats:
        return -self._side * special.ndtri_exp(-((x / self.scale) ** (self._side * self.shape)))

    def _logpdf(self, x: Floats) -> Floats:
        z, power = x / self.scale, self._side * self.shape
        return math.log(self.shape / self.scale) + special.xlogy(power - 1, z) - z**power


class Frechet(Weibull):
    """Of maxima: F = exp(−(x/scale)^−shape)."""

    _side = -1


class Gamma(Law):
    lower = 0.0
    slow = True

    def __init__(self, shape: float, scale: float) -> None:
        self.shape, self.scale = shape, scale
        self.mean, self.std = shape * scale, math.sqrt(shape) * scale

    def _from_normal(self, u: Floats) -> Floats:
        k = self.shape
        return self.scale * _by_tail(u, lambda p: special.gammaincinv(k, p), lambda q: special.gammainccinv(k, q))

    def _to_normal(self, x: Floats) -> Floats:
        return from_tails(special.gammainc(self.shape, x / self.scale), special.gammaincc(self.shape, x / self.scale))

    def _logpdf(self, x: Floats) -> Floats:
        z = x / self.scale
        return special.xlogy(self.shape - 1, z) - z - math.lgamma(self.shape) - math.log(self.scale)


class Pearson5(Law):
    """The inverse gamma law: scale/G, where G is gamma with this shape and scale 1."""

    lower = 0.0
    slow = True

    def __init__(self, shape: float, scale: float) -> None:
        self.shape, self.scale, self._gamma = shape, scale, Gamma(shape, 1.0)
        self.mean = scale / (shape - 1) if shape > 1 else math.inf
        self.std = self.mean / math.sqrt(shape - 2) if shape > 2 else math.inf

    def _from_normal(self, u: Floats) -> Floats:
        return self.scale / self._gamma._from_normal(-u)

    def _to_normal(self, x: Floats) -> Floats:
        return -self._gamma._to_normal(self.scale / x)

    def _logpdf(self, x: Floats) -> Floats:
        return self._gamma._logpdf(self.scale / x) + np.log(self.scale / x**2)


class Wald(Law):
    """The inverse Gaussian law, with mean `scale` and λ = `shape`."""

    lower = 0.0
    slow = True

    def __init__(self, shape: float, scale: float) -> None:
        self.shape, self.scale = shape, scale
        self.mean, self.std = scale, scale * math.sqrt(scale / shape)

    def _from_normal(self, u: Floats) -> Floats:
        u = np.clip(u, -FARTHEST, FARTHEST)
        reach = np.full_like(u, 2 * math.asinh(20 * self.std / self.mean))
        return self.scale * np.exp(bisect(lambda y: self._to_normal(self.scale * np.exp(y)) - u, -reach, reach))

    def _to_normal(self, x: Floats) -> Floats:
        root = np.sqrt(self.shape / (2 * x))
        a, b = root * (x / self.scale - 1), root * (x / self.scale + 1)
        side = np.where(a < 0, 1.0, -1.0)
        return side * special.ndtri_exp(np.log((special.erfcx(np.abs(a)) + side * special.erfcx(b)) / 2) - a**2)

    def _logpdf(self, x: Floats) -> Floats:
        return np.log(self.shape / (2 * math.pi * x**3)) / 2 - self.shape * (x / self.scale - 1) ** 2 / (2 * x)


class Logistic(Law):
    def __init__(self, location: float, scale: float) -> None:
        self.mean = self.location = location
        self.scale, self.std = scale, scale * math.pi / math.sqrt(3)

    def _from_normal(self, u: Floats) -> Floats:
        tail = special.ndtr(-np.minimum(np.abs(u), FARTHEST))
        return self.location + self.scale * np.copysign(np.log((1 - tail) / tail), u)

    def _to_normal(self, x: Floats) -> Floats:
        z = (x - self.location) / self.scale
        return np.copysign(special.ndtri_exp(special.log_expit(-np.abs(z))), z)

    def _logpdf(self, x: Floats) -> Floats:
        z = (x - self.location) / self.scale
        return special.log_expit(z) + special.log_expit(-z) - math.log(self.scale)


class Uniform(Law):
    def __init__(self, lower: float, upper: float) -> None:
        self.lower, self.upper, self._width = lower, upper, upper - lower
        self.mean, self.std = (lower + upper) / 2, self._width / math.sqrt(12)

    def _from_normal(self, u: Floats) -> Floats:
        inset = self._width * special.ndtr(-np.abs(u))
        return np.where(u < 0, self.lower + inset, self.upper - inset)

    def _to_normal(self, x: Floats) -> Floats:
        return from_tails((x - self.lower) / self._width, (self.upper - x) / self._width)

    def _logpdf(self, x: Floats) -> Floats:
        return np.full_like(x, -math.log(self._width))


class Triangular(Law):
    def __init__(self, lower: float, mode: float, upper: float) -> None:
        self.lower, self.mode, self.upper = lower, mode, upper
        self._width, self._left, self._right = upper - lower, mode - lower, upper - mode
        self.mean = (lower + mode + upper) / 3
        self.std = math.sqrt((self._width**2 - self._left * self._right) / 18)

    def _from_normal(self, u: Floats) -> Floats:
        def inset(p: Floats, near: float, far: float) -> Floats:
            beyond = (near + p * far) / (1 + np.sqrt((1 - p) * far / self._width))
            return np.where(p * self._width <= near, np.sqrt(p * self._width * near), beyond)

        return _by_tail(
            u,
            lambda p: self.lower + inset(p, self._left, self._right),
            lambda q: self.upper - inset(q, self._right, self._left),
        )

    def _to_normal(self, x: Floats) -> Floats:
        def tail(d: Floats, near: float, far: float) -> Floats:
            beyond = (near + (d - near) * (2 - (d - near) / far)) / self._width
            return np.where(d <= near, d**2 / (self._width * near), beyond)

        return from_tails(tail(x - self.lower, self._left, self._right), tail(self.upper - x, self._right, self._left))

    def _logpdf(self, x: Floats) -> Floats:
        height = np.fmin((x - self.lower) / self._left, (self.upper - x) / self._right)
        return np.log(2 * height / self._width)


class Beta(Law):
    slow = True

    def __init__(self, shape: float, shape2: float, lower: float, upper: float) -> None:
        self.shape, self.shape2, self.lower, self.upper, self._width = shape, shape2, lower, upper, upper - lower
        total = shape + shape2
        self.mean = lower + self._width * shape / total
        self.std = self._width * math.sqrt(shape * shape2 / (total + 1)) / total

    def _from_normal(self, u: Floats) -> Floats:
        def inset(a: float, b: float, p: Floats) -> Floats:
            z = special.betaincinv(a, b, p)  # it gives up far in the tail, where the series' first term is exact
            return self._width * np.where(np.isnan(z), np.exp((np.log(p * a) + special.betaln(a, b)) / a), z)

        a, b = self.shape, self.shape2
        return _by_tail(u, lambda p: self.lower + inset(a, b, p), lambda q: self.upper - inset(b, a, q))

    def _to_normal(self, x: Floats) -> Floats:
        return from_tails(
            special.betainc(self.shape, self.shape2, (x - self.lower) / self._width),
            special.betainc(self.shape2, self.shape, (self.upper - x) / self._width),
        )

    def _logpdf(self, x: Floats) -> Floats:
        left = special.xlogy(self.shape - 1, (x - self.lower) / self._width)
        right = special.xlogy(self.shape2 - 1, (self.upper - x) / self._width)
        return left + right - special.betaln(self.shape, self.shape2) - math.log(self._width)


class Empirical(Law):
    """A distribution function of straight lines through (value, probability), from probability 0 to 1."""

    def __init__(self, probabilities: ArrayLike, values: ArrayLike) -> None:
        self._p, self._x = p, x = np.asarray(probabilities, dtype=float), np.asarray(values, dtype=float)
        self.lower, self.upper = float(x[0]), float(x[-1])
        middles = (x[1:] + x[:-1]) / 2
        self.mean = float(np.diff(p) @ middles)
        self.std = math.sqrt(np.diff(p) @ ((middles - self.mean) ** 2 + np.diff(x) ** 2 / 12))

    def _from_normal(self, u: Floats) -> Floats:
        return np.interp(special.ndtr(u), self._p, self._x)

    def _to_normal(self, x: Floats) -> Floats:
        return special.ndtri(np.interp(x, self._x, self._p))

    def _logpdf(self, x: Floats) -> Floats:
        cell = np.clip(np.searchsorted(self._x, x, side="right") - 1, 0, len(self._x) - 2)
        width = np.diff(self._x)[cell]
        return np.where(width > 0, np.log(np.diff(self._p)[cell] / width), -np.inf)
