"""From the readings of a shear cell to a yield locus and its Mohr circles. Stresses are in any one unit."""

from collections.abc import Sequence
from math import asin, cos, degrees, radians, sin, sqrt

import numpy as np

from baliza.core.i18n import mark

# Each class holds from its ffc = σ₁/σ_c up to the next one's.
FLOW_CLASSES = {
    "not_flowing": (0.0, mark("not flowing")),
    "very_cohesive": (1.0, mark("very cohesive")),
    "cohesive": (2.0, mark("cohesive")),
    "easy_flowing": (4.0, mark("easy-flowing")),
    "free_flowing": (10.0, mark("free-flowing")),
}


def flow_class(ffc: float) -> str:
    return [name for name, (least, _) in FLOW_CLASSES.items() if ffc >= least][-1]


def straight_line(x: Sequence[float], y: Sequence[float]) -> tuple[float, float]:
    """Intercept and slope by least squares; x needs two different values. A rounding error's intercept is zero.

    >>> straight_line([1, 2, 3], [0.7, 1.4, 2.1])[0]
    0.0
    """
    across, up = np.asarray(x, float), np.asarray(y, float)
    offsets = across - across.mean()
    slope = float(offsets @ (up - up.mean()) / (offsets @ offsets))
    intercept = float(up.mean() - slope * across.mean())
    return (0.0 if abs(intercept) <= 1e-12 * np.abs(up).max() else intercept), slope


def slope_through_origin(x: Sequence[float], y: Sequence[float]) -> float:
    return float(np.dot(x, y) / np.dot(x, x))


def consolidation_stresses(c: float, phi_i: float, sigma_p: float, tau_p: float) -> tuple[float, float]:
    """σ₁ and σ₂ of the smaller circle that touches the locus and passes through the pre-shear point.

    With a = σ_p + c/tan φ_i: a₀ = [a − √(a² sin²φ_i − τ_p² cos²φ_i)]/cos²φ_i, and σ = a₀(1 ± sin φ_i) − c/tan φ_i.
    Valid for φ_i > 0 and a point on or under the locus. Source: Cheung (2007), appendix A.
    """
    sine, cosine = sin(radians(phi_i)), cos(radians(phi_i))
    tension = c * cosine / sine
    a = sigma_p + tension
    centre = (a - sqrt(max((a * sine) ** 2 - (tau_p * cosine) ** 2, 0))) / cosine**2
    return centre * (1 + sine) - tension, centre * (1 - sine) - tension


def unconfined_strength(c: float, phi_i: float) -> float:
    """σ_c = 2c (1 + sin φ_i)/cos φ_i."""
    return 2 * c * (1 + sin(radians(phi_i))) / cos(radians(phi_i))


def effective_angle(sigma_1: float, sigma_2: float) -> float | None:
    """φ_e = arcsin[(σ₁ − σ₂)/(σ₁ + σ₂)], the tangent from the origin. There is none if σ₂ ≤ 0."""
    return degrees(asin((sigma_1 - sigma_2) / (sigma_1 + sigma_2))) if sigma_2 > 0 else None
