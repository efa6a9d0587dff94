"""The overtopping formulas. Each returns how the mean discharge [m³/s/m] falls with the freeboard Rc [m].

Heights are Hs = Hm0 > 0 at the toe [m], periods are in s, and the roughness factor is 1 on a smooth slope.
"""

import numpy as np

from baliza.coastal.decay import Decay, Either, Exponential, Impulsive, RunUp, Smaller
from baliza.coastal.waves import G, Real, surf_similarity, wavelength

_OWEN_COT = (1.0, 2.0, 3.0, 4.0, 5.0)
_OWEN_A = (0.0079, 0.0125, 0.0163, 0.0192, 0.025)
_OWEN_B = (20.12, 22.06, 31.9, 47.0, 65.2)


def _scale(height: Real) -> Real:
    """√(g·H³)."""
    return height * np.sqrt(G * height)


def hedges_reis(height: Real, peak_period: Real, tan_slope: Real, roughness: Real, a: Real, b: Real) -> Decay:
    """q = A·√(g·(C·Hs)³)·(1 − Rc/(r·C·Hs))^B, and 0 once the bracket is negative.

    C = 2.05·ξ up to ξ = 2 and 4.56 − 0.23·ξ above, held at 2.49 beyond ξ = 9. `b` includes the model error.
    Valid for uniform slopes with 0 < ξ < 9. Source: Hedges & Reis (1998, 2004).

    >>> round(1000 * float(hedges_reis(2, 8, 0.5, 0.75, 0.00753, 4.17).at(3)), 2)
    20.09
    """
    xi = surf_similarity(tan_slope, height, peak_period)
    run_up = np.where(xi <= 2, 2.05 * xi, 4.56 - 0.23 * np.minimum(xi, 9)) * height
    return RunUp(a * _scale(run_up), roughness * run_up, b)


def van_der_meer_janssen(height: Real, peak_period: Real, tan_slope: Real, roughness: Real, a: Real, b: Real) -> Decay:
    """q/√(g·Hs³) = 0.06·ξ/√tanα·exp(−A·Rc/(r·ξ·Hs)) up to ξ = 2, and 0.2·exp(−B·Rc/(r·Hs)) above.

    The branches do not meet. Source: Van der Meer & Janssen (1995).
    """
    xi = surf_similarity(tan_slope, height, peak_period)
    breaking = xi <= 2
    q0 = _scale(height) * np.where(breaking, 0.06 * xi / np.sqrt(tan_slope), 0.2)
    return Exponential(q0, roughness * height * np.where(breaking, xi / a, 1 / b))


def owen_coefficients(tan_slope: Real) -> tuple[Real, Real]:
    """A and B of Owen (1980), as Townend (2016) transcribes them: linear in cotα, and held beyond 1:1 and 1:5."""
    return np.interp(1 / tan_slope, _OWEN_COT, _OWEN_A), np.interp(1 / tan_slope, _OWEN_COT, _OWEN_B)


def owen(height: Real, mean_period: Real, roughness: Real, a: Real, b: Real) -> Decay:
    """q = g·Hs·Tm·A·exp(−B·R*/r), with R* = Rc/(Tm·√(g·Hs)).

    Valid for simple slopes from 1:1 to 1:5 and 0.05 ≤ R* ≤ 0.30. Source: Owen (1980).
    """
    return Exponential(G * height * mean_period * a, roughness * mean_period * np.sqrt(G * height) / b)


def obliquity_factor(angle: float, per_degree: float) -> float:
    """γβ = 1 − k·|β|, constant beyond 80°; k is 0.0033 on a dike and 0.0063 on rubble. Source: EurOtop (2018)."""
    return 1 - per_degree * min(abs(angle), 80)


def eurotop_limit(height: Real, reduction: Real, a: Real, b: Real) -> Decay:
    """q/√(g·Hs³) = a·exp(−(b·Rc/(γ·Hs))^1.3), where γ = γf·γβ.

    It is a dike's upper limit, the rubble mound, and with γ = 1 the wall without a foreshore.
    Source: EurOtop (2018), eqs. 5.11, 6.5 and 7.1.
    """
    return Exponential(a * _scale(height), reduction * height / b, 1.3)


def eurotop_dike(
    height: Real, spectral_period: Real, tan_slope: Real, reduction: Real, a: Real, b: Real, limit: Decay
) -> Decay:
    """The smaller of q/√(g·Hs³) = a/√tanα·ξ·exp(−(b·Rc/(ξ·γ·Hs))^1.3) and `limit`.

    Valid for slopes of 1:2 or gentler and ξ up to about 7, without berm or crown wall.
    Source: EurOtop (2018), eq. 5.10.
    """
    xi = surf_similarity(tan_slope, height, spectral_period)
    return Smaller(eurotop_limit(height, xi * reduction, a * xi / np.sqrt(tan_slope), b), limit)


def surging_roughness(roughness: Real, xi: Real, most: float) -> Real:
    """Rubble is smoother to long waves: γf + (ξ − 5)·(1 − γf)/5 above ξ = 5, up to `most`.

    Source: EurOtop (2018), eq. 6.7.
    """
    return np.maximum(roughness, np.minimum(roughness + np.maximum(xi - 5, 0) * (1 - roughness) / 5, most))


def eurotop_foreshore_wall(
    height: Real, spectral_period: Real, depth: Real, a: Real, b: Real, a_low: Real, a_high: Real
) -> Decay:
    """A vertical wall behind a foreshore, with the depth h > 0 [m] at its toe and x = Rc/Hs.

    If h²/(Hs·L) > 0.23, q/√(g·Hs³) = a·exp(−b·x). Otherwise the waves are impulsive, and it is
    a_low·√(L/h)·exp(−2.2·x) below x = 1.35 and a_high·√(L/h)/x³ from there on.
    Source: EurOtop (2018), eqs. 7.5, 7.7 and 7.8.
    """
    length, scale = wavelength(spectral_period), _scale(height)
    impact = scale * np.sqrt(length / depth)
    return Either(
        depth * depth > 0.23 * height * length,
        Exponential(a * scale, height / b),
        Impulsive(a_low * impact, a_high * impact, height),
    )
