"""The families of laws: their names, the sets of parameters that define each, and the law that a set gives."""

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from baliza.core.errors import InputError
from baliza.core.i18n import mark, msg
from baliza.probability import laws
from baliza.probability.normal import bisect

DISTRIBUTIONS = {
    "normal": mark("Normal"),
    "lognormal": mark("Lognormal"),
    "gumbel": mark("Gumbel"),
    "frechet": mark("Fréchet"),
    "weibull": mark("Weibull"),
    "gamma": mark("Gamma"),
    "beta": mark("Beta"),
    "uniform": mark("Uniform"),
    "triangular": mark("Triangular"),
    "exponential": mark("Exponential"),
    "rayleigh": mark("Rayleigh"),
    "logistic": mark("Logistic"),
    "pearson5": mark("Pearson V"),
    "wald": mark("Wald"),
    "empirical": mark("Empirical"),
    "constant": mark("Constant"),
}

Form = tuple[str, ...]
_MOMENTS: tuple[Form, ...] = (("mean", "std"), ("mean", "cov"))
_BOUNDS = ("lower", "upper")
FORMS: dict[str, tuple[Form, ...]] = {
    **dict.fromkeys(("normal", "lognormal", "gumbel", "logistic"), (*_MOMENTS, ("location", "scale"))),
    **dict.fromkeys(("frechet", "weibull", "gamma", "pearson5"), (*_MOMENTS, ("shape", "scale"))),
    **dict.fromkeys(("exponential", "rayleigh"), (*_MOMENTS, ("mean",), ("scale",))),
    "wald": (*_MOMENTS, ("mean", "shape"), ("shape", "scale")),
    "beta": tuple((*form, *_BOUNDS) for form in (*_MOMENTS, ("shape", "shape2"))),
    "uniform": (_BOUNDS, *_MOMENTS),
    "triangular": (("lower", "mode", "upper"), ("lower", "mean", "upper"), _BOUNDS, *_MOMENTS),
    "empirical": (("probabilities", "values"), ("data",)),
    "constant": (("value",),),
}
"""For each distribution, the sets of parameters that can define it, the usual one first."""

SHIFTED = ("lognormal", "frechet", "weibull", "gamma", "exponential", "rayleigh", "pearson5", "wald")
"""The distributions that start at zero, so that a shift is their lower bound."""

RAYLEIGH_COV = math.sqrt(4 / math.pi - 1)
_BY_OWN_PARAMETERS: dict[str, Callable[..., laws.Law]] = {
    "normal": laws.Normal,
    "lognormal": laws.Lognormal,
    "gumbel": laws.Gumbel,
    "logistic": laws.Logistic,
    "frechet": laws.Frechet,
    "weibull": laws.Weibull,
    "gamma": laws.Gamma,
    "pearson5": laws.Pearson5,
    "wald": laws.Wald,
    "beta": laws.Beta,
    "uniform": laws.Uniform,
    "exponential": lambda scale: laws.Weibull(1.0, scale),
    "rayleigh": lambda scale: laws.Weibull(2.0, scale * math.sqrt(2)),
    "constant": laws.Constant,
}


def build(family: str, given: dict[str, Any]) -> laws.Law:
    """The unshifted law of one of the family's FORMS, with any `cov` already turned into `std`."""
    if "lower" in given and not given["lower"] < given["upper"]:
        raise InputError(msg("the upper bound must be above the lower bound"), "upper")
    if family == "empirical":
        return _empirical(**given)
    if family == "triangular":
        return _triangular(**given)
    if "mean" not in given:
        return _BY_OWN_PARAMETERS[family](**given)
    if family in SHIFTED:
        return _positive(family, **given)
    if family == "beta":
        return _beta(**given)
    mean, std = given["mean"], given["std"]
    if family == "gumbel":
        scale = std * math.sqrt(6) / math.pi
        return laws.Gumbel(mean - np.euler_gamma * scale, scale)
    if family == "uniform":
        return laws.Uniform(mean - std * math.sqrt(3), mean + std * math.sqrt(3))
    return laws.Logistic(mean, std * math.sqrt(3) / math.pi) if family == "logistic" else laws.Normal(mean, std)


def _positive(family: str, mean: float, std: float = 0.0, shape: float = 0.0) -> laws.Law:
    if not mean > 0:
        raise InputError(
            msg("this distribution has no values below its shift (0 if blank), so the mean must be above it"), "mean"
        )
    square = (std / mean) ** 2
    spread = math.log1p(square)
    match family:
        case "lognormal":
            return laws.Lognormal(math.log(mean) - spread / 2, math.sqrt(spread))
        case "gamma":
            return laws.Gamma(1 / square, mean * square)
        case "pearson5":
            return laws.Pearson5(2 + 1 / square, mean * (1 + 1 / square))
        case "wald":
            return laws.Wald(shape or mean / square, mean)
        case "exponential":
            return laws.Weibull(1.0, mean)
        case "rayleigh":
            return laws.Weibull(2.0, mean / math.gamma(1.5))
    side = 1 if family == "weibull" else -1
    t = math.exp(bisect(lambda y: laws.power_spread(side * math.exp(y)) - spread, -40.0, 4.0))
    return _BY_OWN_PARAMETERS[family](1 / t, mean / math.gamma(1 + side * t))


def _beta(mean: float, std: float, lower: float, upper: float) -> laws.Law:
    if not lower < mean < upper:
        raise InputError(msg("the mean must lie between the bounds"), "mean")
    widest = math.sqrt((mean - lower) * (upper - mean))
    if not std < widest:
        raise InputError(
            msg("with this mean and these bounds, the standard deviation must be below {most:.4g}", most=widest), "std"
        )
    total, share = (widest / std) ** 2 - 1, (mean - lower) / (upper - lower)
    return laws.Beta(total * share, total * (1 - share), lower, upper)


def _triangular(**given: float) -> laws.Law:
    if "std" in given:
        mean, reach = given["mean"], given["std"] * math.sqrt(6)
        return laws.Triangular(mean - reach, mean, mean + reach)
    lower, upper = given["lower"], given["upper"]
    mode = 3 * given["mean"] - lower - upper if "mean" in given else given.get("mode", (lower + upper) / 2)
    slack = 1e-9 * (upper - lower)
    if lower - slack <= mode <= upper + slack:
        return laws.Triangular(lower, min(max(mode, lower), upper), upper)
    if "mean" in given:
        raise InputError(msg("the mean of a triangle must lie in the middle third between its bounds"), "mean")
    raise InputError(msg("the mode must lie between the bounds"), "mode")


def _empirical(**given: tuple[float, ...]) -> laws.Law:
    if "data" in given:
        if len(given["data"]) < 2:
            raise InputError(msg("needs at least {count} entries", count=2), "data")
        probabilities, values = tuple(np.linspace(0, 1, len(given["data"]))), tuple(sorted(given["data"]))
    else:
        probabilities, values = given["probabilities"], given["values"]
    if len(probabilities) != len(values):
        raise InputError(msg("there must be one value for each probability"), "values")
    if len(values) < 2 or probabilities[0] != 0 or probabilities[-1] != 1:
        raise InputError(msg("cumulative probabilities must start at 0 and end at 1"), "probabilities")
    for name, column in (("probabilities", probabilities), ("values", values)):
        for index, (before, after) in enumerate(itertools.pairwise(column)):
            if after < before:
                raise InputError(msg("this entry is smaller than the one before it"), name, index + 1)
    return laws.Empirical(probabilities, values) if values[0] < values[-1] else laws.Constant(values[0])
