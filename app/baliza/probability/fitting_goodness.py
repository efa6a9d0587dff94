"""Goodness of fit, judged against limits that allow for the parameters having been fitted to the same data.

Source: D'Agostino & Stephens (1986).
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from baliza.core.study import Floats, Record
from baliza.probability.blocks import Z95
from baliza.probability.fitting_laws import Family

LEVEL = 0.05
KNOWN_KS, KNOWN_AD = 1.3581, 2.492  # the 5% limits of D·√n and A² for parameters that were known beforehand
LARGEST_RESAMPLE = 300  # by this size the scaled statistics have all but reached their limiting laws
_FEWEST_REFITS = 99


class Check(Record):
    """A statistic and the limit above which it rejects the law at 5%."""

    statistic: float
    limit: float | None = None  # None: too few resamples could be refitted to find it
    interval: tuple[float, float] | None = None  # 95%, of a limit that was found by resampling

    @property
    def rejects(self) -> bool:
        return self.limit is not None and self.statistic > self.limit

    @property
    def borderline(self) -> bool:
        """Other resamples could give the other verdict."""
        return self.interval is not None and self.interval[0] <= self.statistic <= self.interval[1]


class ChiSquare(Check):
    classes: int
    freedom: int
    p: float


def distances(below: Floats, above: Floats) -> tuple[Floats, Floats]:
    """Kolmogorov–Smirnov D and Anderson–Darling A², from U = F(x) and 1 − U at the sorted values of each row.

    D = max(i/n − U_i, U_i − (i − 1)/n);  A² = −n − Σ (2i − 1)·[ln U_i + ln(1 − U_(n+1−i))]/n.

    >>> [round(float(value), 4) for value in distances(np.array([0.5]), np.array([0.5]))]  # A² = 2·ln 2 − 1
    [0.5, 0.3863]
    """
    n = below.shape[-1]
    rank = np.arange(1, n + 1)
    ks = np.maximum(rank / n - below, below - (rank - 1) / n).max(axis=-1)
    logs = np.log(np.maximum(below, 1e-308)) + np.log(np.maximum(above[..., ::-1], 1e-308))
    return ks, -n - ((2 * rank - 1) * logs).mean(axis=-1)


def _ks_scale(n: int) -> float:
    return math.sqrt(n) - 0.01 + 0.85 / math.sqrt(n)


def normal_checks(ks: float, ad: float, n: int) -> tuple[Check, Check]:
    """Stephens's limits for a fitted normal or lognormal: D·(√n − 0.01 + 0.85/√n) > 0.895 rejects at 5%, and so does
    A²·(1 + 0.75/n + 2.25/n²) > 0.752.
    """
    return (
        Check(statistic=ks, limit=0.895 / _ks_scale(n)),
        Check(statistic=ad, limit=0.752 / (1 + 0.75 / n + 2.25 / n**2)),
    )


def resampled_checks(
    ks: float, ad: float, n: int, law: Family, values: Sequence[float], resamples: int, rng: np.random.Generator
) -> tuple[Check, Check]:
    """Limits by parametric bootstrap: draw samples from the fitted law, and refit and measure each.

    Resamples that have no fit are left out, as the data would not have been tested had they had none.
    """
    size = min(n, LARGEST_RESAMPLE)
    samples = np.sort(law.draw(rng, (resamples, size), *values), axis=-1)
    estimates = law.estimate(samples)
    all_ks, all_ad = distances(*law.tails(samples, *estimates))
    refitted = np.isfinite(all_ks + all_ad)
    if refitted.sum() < min(_FEWEST_REFITS, resamples):
        return Check(statistic=ks), Check(statistic=ad)
    return _check(ks, all_ks[refitted] * _ks_scale(size) / _ks_scale(n)), _check(ad, all_ad[refitted])


def _check(statistic: float, resampled: Floats) -> Check:
    count = len(resampled)
    rank, doubt = (1 - LEVEL) * (count + 1), Z95 * math.sqrt(count * LEVEL * (1 - LEVEL))
    low, limit, high = np.interp([rank - doubt, rank, rank + doubt], np.arange(1, count + 1), np.sort(resampled))
    return Check(statistic=statistic, limit=limit, interval=(low, high))


def chi_square(below: Floats, fitted: int) -> ChiSquare | None:
    """Σ (O − E)²/E over about 2·n^0.4 equally likely classes with E ≥ 5; None if no degree of freedom is left.

    The degrees of freedom, classes − 1 − fitted parameters, are approximate.
    """
    n = len(below)
    classes = min(n // 5, math.ceil(2 * n**0.4))
    freedom = classes - 1 - fitted
    if freedom < 1:
        return None
    observed = np.bincount(np.clip((below * classes).astype(int), 0, classes - 1), minlength=classes)
    statistic = float(((observed - n / classes) ** 2).sum() / (n / classes))
    return ChiSquare(
        statistic=statistic,
        limit=special.chdtri(freedom, LEVEL),
        classes=classes,
        freedom=freedom,
        p=special.chdtrc(freedom, statistic),
    )
