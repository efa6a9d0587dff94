"""A plain cold-formed channel in compression, by NBR 14762:2001, as in Cheung (2007), appendix F. In mm, MPa and N."""

from dataclasses import dataclass
from math import pi, sqrt
from typing import Any, NamedTuple

import numpy as np

from baliza.core.errors import InputError
from baliza.core.i18n import Message, msg

MOST_SLENDER_WEB, MOST_SLENDER_FLANGE = 90, 30


@dataclass(frozen=True)
class Channel:
    """Section properties; x is the axis of symmetry, and a and b are the flat widths of web and flange."""

    e: float
    a: float
    b: float
    area: float
    x_g: float
    x_s: float
    i_x: float
    i_y: float
    i_t: float
    i_w: float

    def warnings(self) -> list[Message]:
        if self.a / self.e <= MOST_SLENDER_WEB and self.b / self.e <= MOST_SLENDER_FLANGE:
            return []
        return [
            msg(
                "The {e:.4g} mm stiffener is outside the range of NBR 14762:2001: its web has a/e = {web:.3g} "
                "(at most 90) and its flange b/e = {flange:.3g} (at most 30).",
                e=self.e,
                web=self.a / self.e,
                flange=self.b / self.e,
            )
        ]


def channel(b_w: float, b_f: float, e: float) -> Channel:
    """By the line method, with bends of mean radius 1.5e. Needs b_w > 4e and b_f > 2e."""
    r, a, b, a_m, b_m = 1.5 * e, b_w - 4 * e, b_f - 2 * e, b_w - e, b_f - e / 2
    if not (a > 0 and b > 0):
        cause = msg(
            "a {b_w:.4g} × {b_f:.4g} mm stiffener cannot be bent from {e:.4g} mm steel; it must be thinner than "
            "{limit:.4g} mm",
            b_w=b_w,
            b_f=b_f,
            e=e,
            limit=min(b_w / 4, b_f / 2),
        )
        raise InputError(cause)
    u = pi * r / 2
    area = e * (a + 2 * b + 2 * u)
    offset = 2 * e / area * (b * (b / 2 + r) + 0.363 * u * r)  # of the centroid from the web's mid-line
    return Channel(
        e=e,
        a=a,
        b=b,
        area=area,
        x_g=offset + e / 2,
        x_s=3 * b_m**2 / (a_m + 6 * b_m) + offset,
        i_x=2 * e * (0.042 * a**3 + b * (a / 2 + r) ** 2 + u * (a / 2 + 0.637 * r) ** 2 + 0.149 * r**3),
        i_y=2 * e * (b * (b / 2 + r) ** 2 + b**3 / 12 + 0.356 * r**3) - area * offset**2,
        i_t=area * e**2 / 3,
        i_w=a_m**2 * b_m**3 * e * (2 * a_m + 3 * b_m) / (12 * (a_m + 6 * b_m)),
    )


class Buckling(NamedTuple):
    """Elastic buckling loads per unit of Young's modulus, in mm²."""

    x: float
    y: float
    z: float
    xz: float


def buckling(section: Channel, l_x: float, l_y: float, l_z: float) -> Buckling:
    """Flexural, torsional and flexural-torsional, with G = E/2.6."""
    polar = (section.i_x + section.i_y) / section.area + section.x_s**2
    k = 1 - section.x_s**2 / polar
    x, z = pi**2 * section.i_x / l_x**2, (pi**2 * section.i_w / l_z**2 + section.i_t / 2.6) / polar
    coupled = 2 * x * z / (x + z + sqrt((x + z) ** 2 - 4 * k * x * z))  # the smaller root, without cancellation
    return Buckling(x, pi**2 * section.i_y / l_y**2, z, coupled)


def effective_width(width: float, e: float, k_p: float, root_strain: Any) -> Any:
    """w(1 − 0.22/λ_p)/λ_p above λ_p = 0.673, with λ_p = (w/e)/[0.95√(k_p E/σ)]; `root_strain` is √(σ/E)."""
    slenderness = root_strain * (width / (0.95 * e * sqrt(k_p)))
    if np.max(slenderness, initial=0) <= 0.673:
        return width
    return np.where(slenderness <= 0.673, width, width * (1 - 0.22 / slenderness) / slenderness)


class Compression(NamedTuple):
    """Resistances are in N, before γ_R. The effective widths are those at the buckling stress ρ·f_y."""

    slenderness: Any
    imperfection: float
    rho: Any
    a_ef: Any
    b_ef: Any
    overall: Any
    local: Any
    resistance: Any


def compression(section: Channel, loads: Buckling, f_y: Any, modulus: Any) -> Compression:
    """N_c = min[ρ·A_ef(ρf_y), A_ef(f_y)]·f_y, for a/e ≤ 90 and b/e ≤ 30. Broadcasts over f_y and E."""

    def effective(root_strain: Any) -> tuple[Any, Any, Any]:
        web = effective_width(section.a, section.e, 4.0, root_strain)
        flange = effective_width(section.b, section.e, 0.43, root_strain)
        return web, flange, section.area - section.e * (section.a - web + 2 * (section.b - flange))

    at_yield = np.sqrt(f_y / modulus)
    slenderness = at_yield * sqrt(section.area / min(loads.y, loads.xz))
    imperfection = 0.34 if loads.xz < loads.y else 0.49
    mid = (1 + imperfection * (slenderness - 0.2) + slenderness**2) / 2
    rho = np.minimum(1, 1 / (mid + np.sqrt(mid**2 - slenderness**2)))
    web, flange, area = effective(at_yield * np.sqrt(rho))
    overall, local = rho * area * f_y, effective(at_yield)[2] * f_y
    return Compression(slenderness, imperfection, rho, web, flange, overall, local, np.minimum(overall, local))
