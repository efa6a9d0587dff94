"""One-dimensional transport of a dissolved contaminant from a constant source.

Valid for saturated uniform soil, steady flow, a clean start, linear sorption, and no decay or molecular diffusion.
Source: Ogata & Banks (1961).
"""

from typing import Any

import numpy as np
from scipy import special

SECONDS_PER_YEAR = 365.25 * 86_400


def travel(conductivity: Any, gradient: Any, porosity: Any, retardation: Any, years: Any) -> Any:
    """How far advection alone carries the front: s = K·i·t/(n·R) [m].

    conductivity K [m/s], gradient i [m/m], effective porosity n [-], retardation factor R ≥ 1 [-].

    >>> round(travel(5e-5, 0.025, 0.4, 7, years=5), 2)
    70.44
    """
    return conductivity * gradient * years * SECONDS_PER_YEAR / (porosity * retardation)


def concentration_score(distance: Any, travelled: Any, dispersivity: Any) -> Any:
    """Φ⁻¹(C/C0), with C/C0 = ½·[erfc(a) + exp(−a²)·erfcx(b)] and a, b = (L ∓ s)/(2·√(α·s)).

    distance L ≥ 0, travelled s and dispersivity α, all in metres. The textbook's exp(L/α)·erfc(b) overflows beyond
    L/α ≈ 709; this form does not, and as a normal score it keeps its slope where C has flattened to 0 or to C0.
    α ≤ 0 gives a sharp front, and s ≤ 0 clean water.
    """
    distance, s, alpha = (np.asarray(value, dtype=float) for value in (distance, travelled, dispersivity))
    with np.errstate(all="ignore"):
        width = 2 * np.sqrt(alpha * s)
        a, b = (distance - s) / width, (distance + s) / width
        side = np.where(a > 0, 1.0, -1.0)  # ahead of the front C/C0 is computed, and behind it 1 − C/C0
        tail = np.clip((special.erfcx(np.abs(a)) + side * special.erfcx(b)) / 2, 0, 1)
        score = side * special.ndtri_exp(np.minimum(np.log(tail) - a**2, 0))
    found = np.where((alpha <= 0) | (s <= 0) | np.isinf(s), np.where(s > distance, np.inf, -np.inf), score)
    return np.where(np.isnan(s + alpha + distance), np.nan, found)[()]


def relative_concentration(distance: Any, travelled: Any, dispersivity: Any) -> Any:
    """C/C0; see `concentration_score`.

    >>> round(float(relative_concentration(30, travel(5e-5, 0.025, 0.4, 7, years=5), 5)), 6)
    0.967291
    """
    return special.ndtr(concentration_score(distance, travelled, dispersivity))
