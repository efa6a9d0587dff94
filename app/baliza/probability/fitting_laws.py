"""The laws that can be fitted, with their maximum-likelihood estimators.

Every function takes one sample per row (the last axis runs over the values), so that a bootstrap refits all of its
resamples at once. Estimates keep that axis with length 1, and are NaN for a sample that has none.
Log densities also take complex parameters, from which the standard errors get exact first derivatives.
Source: Johnson, Kotz & Balakrishnan (1994, 1995).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import special

from baliza.core.study import Floats

Estimates = tuple[Floats, ...]
_LOG_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)
_GOLDEN = (math.sqrt(5) - 1) / 2
_NEAREST, _FARTHEST = 1e-7, 300.0  # the threshold's distance below the smallest value, in spreads of the data


@dataclass(frozen=True)
class Family:
    parameters: tuple[str, ...]  # named as in a Variable
    estimate: Callable[..., Estimates]
    log_density: Callable[..., Any]
    tails: Callable[..., tuple[Floats, Floats]]  # P(X ≤ x) and P(X > x), each accurate where it is small
    draw: Callable[..., Floats]  # generator, size, parameters
    positive: bool = True  # it lives above zero


def _mean(values: Any) -> Floats:
    return values.mean(axis=-1, keepdims=True)


def _normal(x: Floats) -> Estimates:
    """The mean, and the standard deviation with divisor n."""
    mean = _mean(x)
    return mean, np.sqrt(_mean((x - mean) ** 2))


def _gumbel(x: Floats) -> Estimates:
    """The scale b solves b = mean(x) − Σx·w/Σw with w = exp(−x/b); the location is −b·ln mean(w)."""
    least, spread = x.min(axis=-1, keepdims=True), _normal(x)[1]
    z = (x - least) / spread
    mean, scale = _mean(z), np.full_like(spread, math.sqrt(6) / math.pi)
    for _ in range(100):
        weights = np.exp(-z / scale)
        total, weighted = _mean(weights), weights * z
        first, second = _mean(weighted) / total, _mean(weighted * z) / total
        step = (scale - mean + first) / (1 + (second - first**2) / scale**2)
        scale = np.maximum(scale - step, scale / 4)
        if not (np.abs(step) > 1e-7 * scale).any():  # Newton's next step would be below rounding
            break
    return least - spread * scale * np.log(_mean(np.exp(-z / scale))), spread * scale


def _weibull(x: Floats) -> Estimates:
    """−ln x follows a Gumbel law."""
    location, scale = _gumbel(-np.log(x))
    return 1 / scale, np.exp(-location)


def _frechet(x: Floats) -> Estimates:
    """ln x follows a Gumbel law."""
    location, scale = _gumbel(np.log(x))
    return 1 / scale, np.exp(location)


def _gamma(x: Floats) -> Estimates:
    """The shape k solves ln k − ψ(k) = ln mean(x) − mean(ln x); Newton's method on 1/k (Minka, 2002)."""
    mean = _mean(x)
    gap = _mean(x / mean - 1 - np.log(x / mean))
    shape = start = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)
    for _ in range(4):
        slope = shape**2 * (1 / shape - special.zeta(2, shape))
        shape = 1 / (1 / shape + (np.log(shape) - special.digamma(shape) - gap) / slope)
    shape = np.where(start > 1e4, start, shape)  # there the start is exact to 1e-9, and the equation is all rounding
    return shape, mean / shape


def _pearson5(x: Floats) -> Estimates:
    """1/x follows a gamma law."""
    shape, scale = _gamma(1 / x)
    return shape, 1 / scale


def _wald(x: Floats) -> Estimates:
    """The mean μ, and 1/λ = mean(1/x − 1/μ)."""
    mean = _mean(x)
    return mean, 1 / _mean((x / mean - 1) ** 2 / x)


def _logistic(x: Floats) -> Estimates:
    """Newton's method on a and b of b·z − a, in which the log likelihood is concave."""
    mean, spread = _normal(x)
    z = (x - mean) / spread
    a, b = np.zeros_like(mean), np.full_like(mean, math.pi / math.sqrt(3))
    for _ in range(100):
        pull = np.tanh((b * z - a) / 2)
        weights = (1 - pull**2) / 2
        by_a, by_b = _mean(pull), 1 / b - _mean(pull * z)
        aa, ab, bb = _mean(weights), -_mean(weights * z), 1 / b**2 + _mean(weights * z**2)
        step_a, step_b = (bb * by_a - ab * by_b) / (aa * bb - ab**2), (aa * by_b - ab * by_a) / (aa * bb - ab**2)
        size = np.maximum(np.abs(step_a), 2 * np.abs(step_b) / b)
        a, b = a + step_a / np.maximum(size, 1), b + step_b / np.maximum(size, 1)
        if not (size > 1e-8).any():
            break
    return mean + spread * a / b, spread / b


def _normal_tails(z: Floats) -> tuple[Floats, Floats]:
    return special.ndtr(z), special.ndtr(-z)


def _hazard_tails(hazard: Floats) -> tuple[Floats, Floats]:
    return -np.expm1(-hazard), np.exp(-hazard)


def _gamma_tails(x: Floats, shape: Floats) -> tuple[Floats, Floats]:
    return special.gammainc(shape, x), special.gammaincc(shape, x)


def _wald_tails(x: Floats, mean: Floats, shape: Floats) -> tuple[Floats, Floats]:
    root = np.sqrt(shape / x)
    below, above = _normal_tails(root * (x / mean - 1))
    mirrored = np.exp(2 * shape / mean + special.log_ndtr(-root * (x / mean + 1)))
    return below + mirrored, above - mirrored


def _log_gamma_density(z: Any, shape: Any) -> Any:
    return (shape - 1) * np.log(z) - z - special.loggamma(shape)


def _log_gumbel_density(z: Any) -> Any:
    return -z - np.exp(-z)


def _log_logistic_density(z: Any) -> Any:
    z = z * np.where(np.real(z) < 0, -1, 1)
    return -z - 2 * np.log(1 + np.exp(-z))


def _log_normal_density(x: Any, mean: Any, std: Any) -> Any:
    return -(((x - mean) / std) ** 2) / 2 - np.log(std) - _LOG_ROOT_TWO_PI


def _log_lognormal_density(x: Any, log_mean: Any, log_std: Any) -> Any:
    logs = np.log(x)
    return _log_normal_density(logs, log_mean, log_std) - logs


PLAIN = {
    "normal": Family(
        ("mean", "std"),
        _normal,
        _log_normal_density,
        lambda x, mean, std: _normal_tails((x - mean) / std),
        lambda rng, size, mean, std: rng.normal(mean, std, size),
        positive=False,
    ),
    "lognormal": Family(
        ("location", "scale"),
        lambda x: _normal(np.log(x)),
        _log_lognormal_density,
        lambda x, mean, std: _normal_tails((np.log(x) - mean) / std),
        lambda rng, size, mean, std: rng.lognormal(mean, std, size),
    ),
    "gumbel": Family(
        ("location", "scale"),
        _gumbel,
        lambda x, location, scale: _log_gumbel_density((x - location) / scale) - np.log(scale),
        lambda x, location, scale: _hazard_tails(np.exp((location - x) / scale))[::-1],
        lambda rng, size, location, scale: rng.gumbel(location, scale, size),
        positive=False,
    ),
    "weibull": Family(
        ("shape", "scale"),
        _weibull,
        lambda x, shape, scale: _log_gumbel_density(-shape * np.log(x / scale)) + np.log(shape / x),
        lambda x, shape, scale: _hazard_tails((x / scale) ** shape),
        lambda rng, size, shape, scale: scale * rng.weibull(shape, size),
    ),
    "gamma": Family(
        ("shape", "scale"),
        _gamma,
        lambda x, shape, scale: _log_gamma_density(x / scale, shape) - np.log(scale),
        lambda x, shape, scale: _gamma_tails(x / scale, shape),
        lambda rng, size, shape, scale: rng.gamma(shape, scale, size),
    ),
    "logistic": Family(
        ("location", "scale"),
        _logistic,
        lambda x, location, scale: _log_logistic_density((x - location) / scale) - np.log(scale),
        lambda x, location, scale: (special.expit((x - location) / scale), special.expit((location - x) / scale)),
        lambda rng, size, location, scale: rng.logistic(location, scale, size),
        positive=False,
    ),
    "frechet": Family(
        ("shape", "scale"),
        _frechet,
        lambda x, shape, scale: _log_gumbel_density(shape * np.log(x / scale)) + np.log(shape / x),
        lambda x, shape, scale: _hazard_tails((scale / x) ** shape)[::-1],
        lambda rng, size, shape, scale: scale / rng.weibull(shape, size),
    ),
    "pearson5": Family(
        ("shape", "scale"),
        _pearson5,
        lambda x, shape, scale: _log_gamma_density(scale / x, shape + 2) + np.log(shape * (shape + 1) / scale),
        lambda x, shape, scale: _gamma_tails(scale / x, shape)[::-1],
        lambda rng, size, shape, scale: scale / rng.standard_gamma(shape, size),
    ),
    "wald": Family(
        ("scale", "shape"),
        _wald,
        lambda x, mean, shape: (np.log(shape) - 3 * np.log(x) - shape / x * (x / mean - 1) ** 2) / 2 - _LOG_ROOT_TWO_PI,
        _wald_tails,
        lambda rng, size, mean, shape: rng.wald(mean, shape, size),
    ),
    "exponential": Family(
        ("scale",),
        lambda x: (_mean(x),),
        lambda x, scale: -x / scale - np.log(scale),
        lambda x, scale: _hazard_tails(x / scale),
        lambda rng, size, scale: rng.exponential(scale, size),
    ),
    "rayleigh": Family(
        ("scale",),
        lambda x: (np.sqrt(_mean(x**2) / 2),),
        lambda x, scale: np.log(x / scale**2) - (x / scale) ** 2 / 2,
        lambda x, scale: _hazard_tails((x / scale) ** 2 / 2),
        lambda rng, size, scale: rng.rayleigh(scale, size),
    ),
}


def _with_threshold(law: Family, x: Floats, tick: Callable[[], None]) -> Estimates:
    """The highest interior local maximum of the likelihood over the threshold; NaN where there is none.

    The likelihood may grow without limit as the threshold nears the smallest value, so the ends never count.
    Source: Cohen & Whitten (1988).
    """
    points, refinements = (160, 30) if x.ndim == 1 else (32, 9)  # a resample's statistics need no more
    least = x.min(axis=-1, keepdims=True)
    above = x - least
    spread = np.median(above, axis=-1, keepdims=True)
    spread = np.where(spread > 0, spread, _mean(above))

    def profile(log_gap: Any) -> Floats:
        tick()
        moved = above + spread * np.exp(log_gap)
        return _mean(law.log_density(moved, *law.estimate(moved)))

    grid = np.linspace(math.log(_NEAREST), math.log(_FARTHEST), points)
    heights = np.concatenate([profile(log_gap) for log_gap in grid], axis=-1)
    inner = heights[..., 1:-1]
    peaks = (inner > heights[..., :-2]) & (inner >= heights[..., 2:])
    best = np.where(peaks, inner, -np.inf).argmax(axis=-1, keepdims=True)
    low, high = grid[best], grid[best + 2]
    kept = low + _GOLDEN * (high - low)
    kept_height = profile(kept)
    for _ in range(refinements):  # golden section, which scipy offers for one sample at a time only
        tried = low + high - kept
        height = profile(tried)
        better = height > kept_height
        lost, kept = np.where(better, kept, tried), np.where(better, tried, kept)
        kept_height = np.where(better, height, kept_height)
        low, high = np.where(lost < kept, lost, low), np.where(lost < kept, high, lost)
    gap = np.where(peaks.any(axis=-1, keepdims=True), spread * np.exp(kept), np.nan)
    return (*law.estimate(above + gap), least - gap)


def shifted(law: Family, tick: Callable[[], None]) -> Family:
    """The law moved by a fitted threshold, its last parameter. `tick` is called often, so that a run can stop."""
    return replace(
        law,
        parameters=(*law.parameters, "shift"),
        estimate=lambda x: _with_threshold(law, x, tick),
        log_density=lambda x, *values: law.log_density(x - values[-1], *values[:-1]),
        tails=lambda x, *values: law.tails(x - values[-1], *values[:-1]),
        draw=lambda rng, size, *values: law.draw(rng, size, *values[:-1]) + values[-1],
        positive=False,
    )
