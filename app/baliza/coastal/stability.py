"""Stability and damage of rock armour. Weights are in kN, unit weights in kN/m³, lengths in m and periods in s."""

from typing import NamedTuple, Protocol

import numpy as np

from baliza.coastal.waves import TINY, Real, Validity, surf_similarity, wavelength
from baliza.core.i18n import mark

PLUNGING, SURGING = 6.2, 1.0  # the means of Van der Meer's cpl and cs
ARMOUR_FORMULAS = {"van_der_meer": mark("Van der Meer (1988)"), "hudson": mark("Hudson (1984)")}


def nominal_diameter(weight: Real, rock: Real) -> Real:
    """Dn50 = (W/γr)^(1/3)."""
    return np.cbrt(weight / rock)


def relative_density(rock: Real, water: Real) -> Real:
    """Δ = γr/γw − 1."""
    return rock / water - 1


def resistance(weight: Real, rock: Real, water: Real) -> Real:
    """Δ·Dn50: the stability number is Ns = Hs/(Δ·Dn50)."""
    return relative_density(rock, water) * nominal_diameter(weight, rock)


def hudson(kd: Real, cot_slope: Real) -> Real:
    """The stability number at the start of damage: Ns = (KD·cotα)^(1/3)/1.27, as 1.27·Hs is H1/10.

    KD is 4 for non-breaking and 2 for breaking waves. Source: Shore Protection Manual (1984).

    >>> round(float(hudson(4, 2) * resistance(22.5, 29, 10.055)), 2)  # the 2.73 m printed for Sines
    2.73
    """
    return np.cbrt(kd * cot_slope) / 1.27


def stability_factor(
    height: Real,
    mean_period: Real,
    cot_slope: Real,
    permeability: Real,
    plunging_only_from: float = 4.0,
    plunging: Real = PLUNGING,
    surging: Real = SURGING,
) -> Real:
    """f, the larger of cpl·P^0.18/√ξ (plunging) and cs·P^−0.13·√cotα·ξ^P (surging); only the first on gentle slopes.

    The larger is the one on its own side of the transition, and stays continuous with random coefficients.
    Source: Van der Meer (1988); `validity` has the ranges.
    """
    xi = surf_similarity(1 / cot_slope, height, mean_period)
    plunge = plunging * permeability**0.18 / np.sqrt(xi)
    surge = surging * permeability**-0.13 * np.sqrt(cot_slope) * xi**permeability
    return np.where(cot_slope >= plunging_only_from, plunge, np.maximum(plunge, surge))


def van_der_meer(factor: Real, damage: Real, waves: Real) -> Real:
    """The stability number at which N waves do the damage S: Ns = f·(S/√N)^0.2. Source: Van der Meer (1988)."""
    return factor * (damage / np.sqrt(waves)) ** 0.2


def validity(
    height: Real, mean_period: Real, cot_slope: Real, permeability: Real, waves: Real, delta: Real
) -> list[Validity]:
    """The ranges of Van der Meer's tests, but for the depth."""
    return [
        Validity("cot α", cot_slope, 1.5, 6),
        Validity("N", waves, 0, 7500),
        Validity("P", permeability, 0.1, 0.6),
        Validity("ξ", surf_similarity(1 / cot_slope, height, mean_period), 0.7, 7),
        Validity("Hs/L", height / wavelength(mean_period), 0.01, 0.06),
        Validity("Δ", delta, 1, 2.1),
    ]


def wear(stability_number: Real, waves: Real, a: float, b: float) -> Real:
    """What a sea state of N = Δt/Tm waves adds to S^(1/b): (a·Ns⁵)^(1/b)·N.

    Calibrated for rock at 1:2 under depth-limited breaking waves with ξ from 2.1 to 4.2.
    Source: Melby & Kobayashi (1998, 1999).
    """
    square = stability_number * stability_number
    base = a * square * square * stability_number
    return ((base * base) ** 2 if b == 0.25 else base ** (1 / b)) * waves  # squaring is much faster than a power


def damage_after(initial: Real, total_wear: Real, b: float) -> Real:
    """S = (S0^(1/b) + Σ wear)^b. The order of the sea states does not matter."""
    return (initial ** (1 / b) + total_wear) ** b


class Threshold(Protocol):
    threshold_factor: float
    threshold_Hs_m: float | None
    cot_slope: float
    permeability: float
    plunging_only_from: float

    @property
    def threshold(self) -> str: ...


def is_damaging(height: Real, mean_period: Real, resistance: float, rule: Threshold) -> Real:
    """Whether Hs exceeds a fixed height, or Ns exceeds Nc = k·f at mean coefficients (Smith et al., 1992)."""
    if rule.threshold == "height":
        return height > rule.threshold_Hs_m
    height = np.maximum(height, TINY)
    factor = stability_factor(height, mean_period, rule.cot_slope, rule.permeability, rule.plunging_only_from)
    return height / resistance > rule.threshold_factor * factor


class CoefficientSet(NamedTuple):
    name: str
    a: float
    b: float
    standing: str


COEFFICIENT_SETS = (
    CoefficientSet(mark("Melby & Kobayashi (1998) †"), 0.025, 0.25, mark("the default")),
    CoefficientSet(mark("Printed by Reis & Santos"), 0.011, 0.5, mark("far more damage in a long life")),
    CoefficientSet(mark("Replay of Sines"), 0.011, 0.25, mark("not a calibration, and the least safe")),
)


def coefficient_set(a: float, b: float) -> CoefficientSet:
    own = CoefficientSet(mark("Your own coefficients"), a, b, "")
    return next((each for each in COEFFICIENT_SETS if (each.a, each.b) == (a, b)), own)
