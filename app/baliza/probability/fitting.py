"""Fit distributions to data by maximum likelihood, with standard errors and tests of fit."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from baliza.core.errors import InputError
from baliza.core.fields import unknown
from baliza.core.i18n import Message, mark, msg
from baliza.core.study import Floats, Record, Run
from baliza.probability import fitting_goodness as goodness
from baliza.probability.fitting_goodness import Check, ChiSquare
from baliza.probability.fitting_laws import PLAIN, Family, shifted
from baliza.probability.variables import Variable

LAWS = {
    "normal": mark("Normal"),
    "lognormal": mark("Lognormal"),
    "shifted_lognormal": mark("Shifted lognormal"),
    "gumbel": mark("Gumbel"),
    "weibull": mark("Weibull"),
    "shifted_weibull": mark("Shifted Weibull"),
    "gamma": mark("Gamma"),
    "shifted_gamma": mark("Shifted gamma"),
    "logistic": mark("Logistic"),
    "frechet": mark("Fréchet"),
    "pearson5": mark("Pearson V"),
    "shifted_pearson5": mark("Shifted Pearson V"),
    "wald": mark("Wald"),
    "shifted_wald": mark("Shifted Wald"),
    "exponential": mark("Exponential"),
    "rayleigh": mark("Rayleigh"),
}
USUAL_LAWS = ("normal", "lognormal", "shifted_lognormal", "gumbel", "weibull", "gamma")
FEWEST_VALUES = 5
_SHIFTED = "shifted_"


class Fit(Record):
    law: str  # a key of LAWS
    variable: Variable
    count: int
    parameters: dict[str, float]  # the fitted ones, named as in a Variable
    standard_errors: dict[str, float]  # empty where the usual theory of maximum likelihood does not hold
    log_likelihood: float
    ks: Check
    ad: Check
    chi_square: ChiSquare | None = None

    @property
    def aic(self) -> float:
        """Akaike's criterion with the small-sample correction (Hurvich & Tsai, 1989): lower is better."""
        k = len(self.parameters)
        return -2 * self.log_likelihood + 2 * k * self.count / (self.count - k - 1)

    @property
    def tested(self) -> bool:
        return self.ad.limit is not None

    @property
    def rejected(self) -> bool:
        """By Kolmogorov–Smirnov or Anderson–Darling. Chi-square, being approximate, is only shown."""
        return self.ks.rejects or self.ad.rejects

    @property
    def resampled(self) -> bool:
        return self.ad.interval is not None


class Fits(Record):
    fits: tuple[Fit, ...]  # best first: those that pass the tests, then by Akaike's criterion
    failures: dict[str, Message]  # why each other law has no fit
    warnings: tuple[Message, ...] = ()


def checked_data(data: ArrayLike) -> Floats:
    """The values, sorted. Raises InputError if nothing could be fitted to them."""
    x = np.sort(np.asarray(data, dtype=float).ravel())
    if len(x) < FEWEST_VALUES:
        raise InputError(msg("a fit needs at least {least} values; found {count}", least=FEWEST_VALUES, count=len(x)))
    if not max(-x[0], x[-1]) < 1e100 or np.isnan(x[-1]):
        raise InputError(msg("the values must be ordinary numbers, smaller than 1e100"))
    if not x[-1] - x[0] > max(1e-12 * abs(x[0]), 1e-100):
        raise InputError(msg("all the values are the same, so they describe a constant"))
    return x


def fit(data: ArrayLike, law: str, shift: float = 0.0, resamples: int = 999, run: Run | None = None) -> Fit:
    """Fit one of LAWS. Raises InputError, with the reason, if it has no fit.

    `shift` is a known lower bound for the laws that start at zero; the "shifted" laws fit their own.
    The tests of any law but the normal and lognormal take `resamples` refits, drawn from the run's seed; with 0 they
    give their statistics and no verdict.

    >>> found = fit([2, 4, 4, 4, 5, 5, 7, 9], "normal")
    >>> found.parameters, round(found.standard_errors["std"], 6)  # σ/√(2n)
    ({'mean': 5.0, 'std': 2.0}, 0.5)
    """
    if law not in LAWS:
        raise InputError(unknown(law, LAWS))
    run, x, name = run or Run(), checked_data(data), law.removeprefix(_SHIFTED)
    family = PLAIN[name] if name == law else shifted(PLAIN[name], _ticker(run))
    known = shift if family.positive else 0.0
    if family.positive and x[0] <= known:
        raise InputError(
            msg("it needs values above {bound}, and the smallest is {least}", bound=float(known), least=x[0])
        )
    x = x - known
    with np.errstate(all="ignore"):
        values = [float(value[0]) for value in family.estimate(x)]
        log_likelihood = float(family.log_density(x, *values).sum())
        if name != law and not math.isfinite(log_likelihood):
            raise InputError(msg("its likelihood has no maximum at any shift below the smallest value"))
        if not math.isfinite(log_likelihood):
            raise InputError(msg("these parameters are too large or too small to compute with"))
        parameters = dict(zip(family.parameters, values, strict=True))
        below, above = family.tails(x, *values)
        ks, ad = map(float, goodness.distances(below, above))
        if law in ("normal", "lognormal"):
            checks = goodness.normal_checks(ks, ad, len(x))
        elif resamples:
            rng = np.random.default_rng([run.seed, *law.encode()])  # so that adding a law changes no other's test
            checks = goodness.resampled_checks(ks, ad, len(x), family, values, resamples, rng)
        else:
            checks = Check(statistic=ks), Check(statistic=ad)
        errors = _standard_errors(family, x, parameters) if _is_regular(law, parameters) else {}
    return Fit(
        law=law,
        variable=Variable.parse({"distribution": name, "shift": known or None} | parameters),
        count=len(x),
        parameters=parameters,
        standard_errors=errors,
        log_likelihood=log_likelihood,
        ks=checks[0],
        ad=checks[1],
        chi_square=goodness.chi_square(below, len(values)),
    )


def fit_all(
    data: ArrayLike, laws: Iterable[str] = USUAL_LAWS, shift: float = 0.0, resamples: int = 999, run: Run | None = None
) -> Fits:
    """Fit and rank several laws. Raises InputError for unusable data; a law that has no fit is among `failures`."""
    run, x, laws = run or Run(), checked_data(data), list(dict.fromkeys(laws))
    fits, failures = [], {}
    for index, law in enumerate(laws):
        stage = run.stage(index / len(laws), (index + 1) / len(laws))
        stage.progress(0)
        try:
            fits.append(fit(x, law, shift, resamples, stage))
        except InputError as error:
            failures[law] = error.problems[0].message
    fits.sort(key=lambda found: (found.rejected, bool(resamples) and not found.tested, found.aic))
    return Fits(fits=tuple(fits), failures=failures, warnings=tuple(_warnings(x, fits)))


def _warnings(x: Floats, fits: Sequence[Fit]) -> Iterable[Message]:
    if len(x) < 20:
        yield msg("With only {count} values the tests reject little, and the tails are poorly known.", count=len(x))
    if (distinct := len(np.unique(x))) < 0.5 * len(x):
        yield msg(
            "Only {distinct} of the {count} values differ. Rounding alone can make the tests reject a good law.",
            distinct=distinct,
            count=len(x),
        )
    for found in fits:
        if found.parameters.get("shift", 0) < 0 <= x[0]:
            yield msg(
                "{law}: the fitted shift is negative ({shift:.4g}), so this law allows values below zero.",
                law=Message(LAWS[found.law]),
                shift=found.parameters["shift"],
            )


def _ticker(run: Run) -> Callable[[], None]:
    steps = iter(range(10**9))
    return lambda: run.progress(min(next(steps) / 240, 1.0))


def _is_regular(law: str, parameters: dict[str, float]) -> bool:
    """A fitted threshold has finite information only if the density leaves it gently enough (Smith, 1985)."""
    return law not in ("shifted_weibull", "shifted_gamma") or parameters["shape"] > 2


def _standard_errors(family: Family, x: Floats, parameters: dict[str, float]) -> dict[str, float]:
    """From the inverse of the observed information, which is minus the Hessian of the log likelihood.

    First derivatives are by complex step, and so exact; second derivatives are their central differences.
    """
    values = np.array(list(parameters.values()))
    spread = parameters.get("std") or parameters["scale"]
    sizes = {"mean": spread, "location": spread, "shift": x[0] - parameters.get("shift", 0)}
    units = np.array([sizes.get(name, value) for name, value in parameters.items()])
    if "shape" in parameters:  # a large shape makes a narrow law, which a small step of scale or shift crosses
        narrow = min(1.0, float(x.std() / (x.mean() - parameters.get("shift", 0))))
        units *= [1.0 if name == "shape" else narrow for name in parameters]
    elif "shift" in parameters:
        units[-1] *= min(1.0, spread)
    steps = np.diag(units)

    def score(at: Floats) -> Floats:
        return np.array([family.log_density(x, *(at + 1e-20j * step)).imag.sum() * 1e20 for step in steps])

    information = np.array([score(values - 1e-5 * step) - score(values + 1e-5 * step) for step in steps]) / 2e-5
    noise = np.abs(information - information.T)
    information = (information + information.T) / 2
    if not np.isfinite(information).all() or not (np.diag(information) > 0).all():
        return {}
    norm = np.sqrt(np.outer(np.diag(information), np.diag(information)))
    if np.linalg.eigvalsh(information / norm)[0] <= 30 * max((noise / norm).max(), 1e-11):
        return {}  # the likelihood is flat to within rounding along some direction
    errors = np.sqrt(np.diag(np.linalg.inv(information / norm)) / np.diag(information)) * units
    return dict(zip(parameters, errors.tolist(), strict=True))
