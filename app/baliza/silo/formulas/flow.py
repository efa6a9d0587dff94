"""The flow pattern of a hopper, its smallest outlet and its discharge rate."""

from math import acos, cos, degrees, exp, log, pi, radians, sin, sqrt, tan

from baliza.silo.formulas.friction import DISCHARGE, friction_angle, rankine, sin_d, tan_d, wall_angle

GRAVITY = 9.81  # m/s²
MARGIN = 3.0  # Jenike's margin on the mass-flow limit, in degrees
LEAST_CONE_FRICTION = 19.5


def mass_flow_limit(phi_e: float, phi_w: float, m: int) -> float:
    """The widest wall angle from the vertical that gives mass flow; 0 if none does. Cheung (2007), eqs. 14 and 17.

    Cone, for φ_e ≥ 19.5°: π/2 − ½ arccos[(1 − δ)/(2δ)] − β_p.
    Wedge: [exp(3.75 · 1.01^((φ_e − 30)/10)) − φ_w]/[0.725 (tan φ_e)^0.2].
    """
    if m:
        delta = sin_d(phi_e)
        limit = degrees(pi / 2 - acos((1 - delta) / (2 * delta)) / 2 - wall_angle(phi_e, phi_w, DISCHARGE))
    else:
        limit = (exp(3.75 * 1.01 ** ((phi_e - 30) / 10)) - phi_w) / (0.725 * tan_d(phi_e) ** 0.2)
    return max(limit, 0.0)


def arch_exponent(phi_e: float, phi_w: float, m: int) -> float:
    """Benink's n = [(δ + sin φ_w)/δ²]^(2 − m). Cheung (2007), eq. 25."""
    return ((sin_d(phi_e) + sin_d(phi_w)) / sin_d(phi_e) ** 2) ** (2 - m)


def critical_height(alpha: float, phi_e: float, phi_w: float, k_mu: float, m: int) -> float | None:
    """Benink's H_cr/D = −ln(1 − Q)/[2(1 + m)Kμ] + tan(α + β_p)/(2n): below that level a funnel forms.

    None means funnel flow at any level. Kμ is the cylinder's, φ_w the hopper's. Cheung (2007), eqs. 23 to 27.
    """
    a, delta, beta = radians(alpha), sin_d(phi_e), wall_angle(phi_e, phi_w, DISCHARGE)
    n = arch_exponent(phi_e, phi_w, m)
    support = 2 * (1 + m) * delta * cos(beta) * sin(a + beta) / sin(a) - (1 - delta)
    if a + beta >= pi / 2 or support <= 0:
        return None
    s_b = (cos(a) + (2 + m) * sin(a) * tan(a + beta) / (n + 1 + m)) / support
    q = (1 + m) * k_mu * (1 - delta) * s_b / sin(a)
    return None if q >= 1 else -log(1 - q) / (2 * (1 + m) * k_mu) + tan(a + beta) / (2 * n)


def channel_angle(phi_e: float, m: int) -> float | None:
    """The flow channel's angle α_f in funnel flow: where Q reaches 1 below 45°, with μ = sin φ_e and Rankine's K.

    None if Q is nowhere below 1. Source: Cheung (2007), table 3.2; observed values are 45° ± 15°.
    """
    delta = sin_d(phi_e)

    def moves(alpha: float) -> bool:
        return critical_height(alpha, phi_e, friction_angle(delta), rankine(phi_e) * delta, m) is not None

    low = next((float(alpha) for alpha in range(44, 0, -1) if moves(alpha)), None)
    if low is None:
        return None
    for halving in range(1, 30):
        low += 0.5**halving if moves(low + 0.5**halving) else 0
    return low


def outlet_function(alpha: float, m: int) -> float:
    """Jenike's H(α): (130 + α)/65 for a cone, (200 + α)/200 for a wedge."""
    return (130 + alpha) / 65 if m else (200 + alpha) / 200


def flow_factor(alpha: float, phi_e: float, s_w: float, m: int) -> float:
    """ff = H(α) s_w (1 + δ)/(2 sin α), with s_w from the radial stress field."""
    return outlet_function(alpha, m) * s_w * (1 + sin_d(phi_e)) / (2 * sin_d(alpha))


def critical_strength(a: float, b: float, ff: float) -> float | None:
    """σ_crit = a/(1 − b·ff) for the flow function σ_c = a + b·σ₁, in the unit of a.

    None if no outlet gives gravity flow, and 0 if no cohesive arch forms.
    """
    return None if b * ff >= 1 else max(a, 0.0) / (1 - b * ff)


def beverloo(gamma: float, outlet: float, particle: float, coefficient: float = 0.58, annulus: float = 1.5) -> float:
    """W = C ρ √g (B − k·d)^2.5 in kg/s, with γ in kN/m³ and B, d in m.

    For a round outlet in funnel flow or in a flat bottom, with B ≥ 6d and d ≥ 0.5 mm.
    """
    return coefficient * 1000 * gamma / sqrt(GRAVITY) * max(outlet - annulus * particle, 0) ** 2.5


def johanson(gamma: float, outlet: float, area: float, alpha: float, m: int, arching: float = 0.0) -> float:
    """W = ρA √{Bg (1 − ff/ff_a)/[2(1 + m) tan α]} in kg/s, for mass flow; `arching` is ff/ff_a, 0 without cohesion."""
    return 1000 * gamma / GRAVITY * area * sqrt(outlet * GRAVITY * max(1 - arching, 0) / (2 * (1 + m) * tan_d(alpha)))
