"""Pressures on a silo's vertical wall. Cheung (2007), section 4.3.

Depths and lengths are in m, γ in kN/m³, pressures in kPa and the summed friction P_w in kN/m. R is area over perimeter.
The Janssen and Jenike functions broadcast over arrays of depths and of parameters.
"""

from math import cos, pi, radians, sin
from typing import Any, NamedTuple

import numpy as np

from baliza.silo.formulas.friction import rankine, sin_d, tan_d, wall_angle
from baliza.silo.formulas.hopper import distribution_factor, enstad_constants

JENIKE_K = 0.4


class WallLoads(NamedTuple):
    p_h: Any
    P_w: Any
    p_v: Any = None  # a bound on the wall's loads says nothing of it


def hydraulic_radius(width: float, m: int) -> float:
    return width / (2 * (1 + m))


def janssen(
    z: Any, radius: float, gamma: Any, k: Any, mu: Any, q_0: float = 0, k_2: float = 0, c_gamma: float = 0
) -> WallLoads:
    """p_v = b/a + (q₀ − b/a)e^(−az) and p_h = K·p_v + k₂, with a = Kμ/R − c_γ > 0 and b = γ − μk₂/R.

    q₀ is a surcharge, and the unit weight is γ + c_γ·p_v. With q₀ = k₂ = c_γ = 0 it is the classical solution.
    """
    a, b = k * mu / radius - c_gamma, gamma - mu * k_2 / radius
    gain = (q_0 - b / a) * np.expm1(-a * z)  # p_v − q₀
    p_v = gain + q_0 if q_0 else gain
    if not k_2:
        return WallLoads(k * p_v, (b * z - gain) * (mu * k / a), p_v)
    return WallLoads(k * p_v + k_2, mu * (k * (b * z - gain) / a + k_2 * z), p_v)


def walker_factor(phi_e: float, phi_w: float, state: int) -> float:
    """B_w = δ sin 2β/(1 − δ cos 2β): the wall's shear stress over the vertical stress beside it."""
    delta, beta = sin_d(phi_e), wall_angle(phi_e, phi_w, state)
    return delta * sin(2 * beta) / (1 - delta * cos(2 * beta))


def walters_ratio(phi_e: float, phi_w: float, state: int, m: int, uniform: bool = False) -> float:
    """The K that turns Janssen's solution into Walters's: B_w·F(φ_w)/μ. Walker takes the stress as `uniform`, F = 1."""
    factor = 1.0 if uniform else distribution_factor(phi_e, phi_w, state, m)
    return walker_factor(phi_e, phi_w, state) * factor / tan_d(phi_w)


def jenike_bound(z: Any, height: float, radius: float, gamma: Any, k: Any, mu: Any, nu: Any, m: int) -> WallLoads:
    """The discharge bound of Jenike et al. (1973), by least strain energy, for 0 ≤ z ≤ H and 0 < ν < 1.

    p_h = γR [1/μ − (A₁ − A₂)/M′] for the column below z, which carries Janssen's p_v on top, and
    P_w = γR [z − R (A₁e^y + A₂e^(−y) + N)] for the column above z. Written in e^(−y), so that no depth overflows.
    """
    root = np.sqrt(2 * (1 - nu))
    m_prime, k_h, n = root**m, nu / (1 - nu), 2 * nu / (mu * root ** (2 * (1 - m)))
    plus, minus, drive = k_h * m_prime + 1, k_h * m_prime - 1, m_prime * (1 / mu - k_h * n)

    def column(length: Any, top: Any) -> tuple[Any, Any]:
        """A₁e^y and e^(−y), where `top` is S₀ − N."""
        decay = np.exp(length * (-mu / (m_prime * radius)))
        return (drive - minus * top * decay) / (plus - minus * decay * decay), decay

    top = -np.expm1(z * (-k * mu / radius)) / (k * mu) - n
    grown, decay = column(height - z, top)
    p_h = gamma * radius * (1 / mu - (2 * grown * decay - top) / m_prime)
    grown, decay = column(z, -n)
    return WallLoads(p_h, gamma * radius * (z - radius * (grown - (n + grown * decay) * decay + n)))


def jenike_calibrated(z: Any, height: float, radius: float, gamma: Any, k: Any, mu: Any, m: int = 1) -> WallLoads:
    """The raw bound with ν = K/(1 + K). Measured K lies in 1.1 to 1.3: ν is a fitting constant and may exceed 0.5."""
    return jenike_bound(z, height, radius, gamma, k, mu, k / (1 + k), m)


def jenike_design(
    z: Any, height: float, width: float, gamma: float, mu: float, m: int, phi_e: float | None, reduced: bool = False
) -> WallLoads:
    """The bound with ν = 0.3 (round) or 0.2 (plane) and K = 0.4, held at its peak below the peak.

    Down to z = D, p_h is 1.5 times Janssen's with the larger of 0.4 and Rankine's K. `reduced` takes 15% off the
    bound on p_h, and leaves that upper part and P_w as they are.
    """
    radius, nu = hydraulic_radius(width, m), 0.3 if m else 0.2
    depths = np.linspace(0, height, 2001)
    curve = jenike_bound(depths, height, radius, gamma, JENIKE_K, mu, nu, m).p_h
    raw = jenike_bound(z, height, radius, gamma, JENIKE_K, mu, nu, m)
    held = np.where(z > depths[curve.argmax()], curve.max(), raw.p_h) * (0.85 if reduced else 1)
    upper = 1.5 * janssen(z, radius, gamma, max(JENIKE_K, rankine(phi_e) if phi_e else 0), mu).p_h
    return WallLoads(np.where(z <= width, upper, held), raw.P_w)


def funnel_peak_ratio(phi_e: float, alpha_f: float) -> float | None:
    """K_f, the peak over Janssen's p_v where a funnel's channel meets the wall of a round silo.

    K_f = (24t + π/q)(1 − δt)/[16(δ + t)] and q = π/(24t)·[2Y(t + δ)/((X − 1)t) − 1], with t = tan α_f and
    Enstad's X and Y at β_p = 45°. For α_f < 45°; None where friction is too low for a positive q.
    """
    delta, t = sin_d(phi_e), tan_d(alpha_f)
    x, y, _ = enstad_constants(radians(alpha_f), delta, pi / 4, 1)
    q = pi / (24 * t) * (2 * y * (t + delta) / ((x - 1) * t) - 1) if x > 1 else 0
    return (24 * t + pi / q) * (1 - delta * t) / (16 * (delta + t)) if q > 0 else None
