"""Pressures on a hopper's wall. Cheung (2007), sections 4.4 to 4.6.

u is the height above the apex over that of the transition, and p_t the cylinder's vertical pressure there.
Pressures are in kPa, γ in kN/m³ and lengths in m.
"""

from dataclasses import dataclass
from math import asin, atan, cos, degrees, pi, radians, sin, sqrt, tan
from typing import Any

import numpy as np

from baliza.core.errors import InputError
from baliza.core.i18n import mark, msg
from baliza.silo.formulas.flow import arch_exponent
from baliza.silo.formulas.friction import DISCHARGE, FILLING, sin_d, tan_d, wall_angle
from baliza.silo.formulas.radial import no_field, radial_field

DISCHARGE_THEORIES = {
    "walker": "Walker",
    "walters": "Walters",
    "jenike": mark("Jenike, radial field"),
    "enstad": "Enstad",
    "benink": "Benink",
}


def apex_height(width: float, alpha: float) -> float:
    """H_t = D/(2 tan α), from the apex to the transition."""
    return width / (2 * tan_d(alpha))


def generic_pressure(u: Any, height: float, gamma: float, p_t: float, k_t: Any, c: Any) -> Any:
    """p_n = K_t [γx (1 − u^(C − 1))/(C − 1) + p_t u^C] with x = u·H_t, for 0 < u ≤ 1 and C ≥ 0 (eq. 178).

    At C = 1 the first term is −γx ln u. Broadcasts over u, K_t and C.
    """
    log_u = np.log(u)
    excess = np.where(c == 1, 1e-30, c - 1)  # expm1 then gives the limit
    return k_t * (-gamma * height * u * np.expm1(excess * log_u) / excess + p_t * np.exp(c * log_u))


def distribution_factor(phi_e: float, eta: float, state: int, m: int) -> float:
    """Walters's F(η), the vertical stress at the wall over its mean, for |η| ≤ φ_e (eq. 69).

    F = [cos η (1 + δ²) + 2ε√(δ² − sin²η)]/[cos η (1 + δ² + 2εξδ)], where ξ is the section's mean of
    √(1 − χ(r/R)²) and χ = (tan η/tan φ_e)².
    """
    delta, chi = sin_d(phi_e), min((tan_d(eta) / tan_d(phi_e)) ** 2, 1)
    rest, cosine = sqrt(1 - chi), cos(radians(eta))
    if m:
        xi = 2 * (1 + rest + rest**2) / (3 * (1 + rest))  # 2[1 − (1 − χ)^1.5]/(3χ), exact as χ → 0
    else:
        xi = (rest + asin(sqrt(chi)) / sqrt(chi)) / 2 if chi else 1.0
    at_wall = cosine * (1 + delta**2) + 2 * state * sqrt(max(delta**2 - sin_d(eta) ** 2, 0))
    return at_wall / (cosine * (1 + delta**2 + 2 * state * xi * delta))


def enstad_constants(alpha: float, delta: float, beta: float, m: int) -> tuple[float, float, float]:
    """Enstad's X, Y and v, with α and β_p in radians and κ = α + β_p < π/2. X is also Benink's."""
    kappa = alpha + beta
    j = (2 * (1 - cos(kappa))) ** m * kappa ** (1 - m)
    x = (1 + m) * delta * (1 + sin(alpha + 2 * beta) / sin(alpha)) / (1 - delta)
    y = (sin(beta) * sin(kappa) ** (1 + m) + j * sin(alpha)) / (cos(alpha) * (1 - delta) * sin(kappa) ** (2 + m))
    return x, y, (j / sin(kappa) ** (2 + m) - 1 / tan(kappa)) / (2 * (2 + m))


@dataclass(frozen=True)
class Law:
    """A theory as the generic model. An arch theory also scales the weight, and takes v·γD off the surcharge."""

    k_t: float
    c: float
    weight: float = 1.0
    v: float = 0.0

    def pressure(self, u: Any, width: float, alpha: float, gamma: float, p_t: float) -> Any:
        surcharge = p_t - self.v * gamma * width
        return generic_pressure(u, apex_height(width, alpha), gamma * self.weight, surcharge, self.k_t, self.c)


@dataclass(frozen=True)
class Wall:
    """A hopper wall and the product on it. A theory that does not apply to it raises InputError at `alpha`."""

    alpha: float
    phi_e: float
    phi_w: float
    m: int

    def balanced(self, k_t: float) -> Law:
        """Vertical equilibrium gives C = (1 + m)[K_t (1 + μ/tan α) − 1]."""
        c = (1 + self.m) * (k_t * (1 + tan_d(self.phi_w) / tan_d(self.alpha)) - 1)
        if not c >= -1e-12:
            raise InputError(msg("the exponent C comes out negative, at {c:.3g}", c=c), "alpha")
        return Law(k_t, max(c, 0.0))

    def hydrostatic(self) -> Law:
        """Filling: K_t = tan α/(tan α + μ) and C = 0 (eq. 136)."""
        return Law(tan_d(self.alpha) / (tan_d(self.alpha) + tan_d(self.phi_w)), 0.0)

    def fills_hydrostatically(self) -> bool:
        """Where Walker's and Walters's filling theories give way to the hydrostatic one."""
        return self.alpha >= 30 or self.alpha + degrees(wall_angle(self.phi_e, self.phi_w, FILLING)) > 90

    def walker(self, state: int, uniform: bool = True) -> Law:
        """K_t = (1 + δ cos 2β)/(1 − δ cos ω), with ω = 2(α + β).

        Walters, for whom the stress is not `uniform`, multiplies it by F(η) with tan η = δ sin ω/(1 + δ cos ω).
        """
        if state == FILLING and self.fills_hydrostatically():
            return self.hydrostatic()
        delta, beta = sin_d(self.phi_e), wall_angle(self.phi_e, self.phi_w, state)
        omega = 2 * (radians(self.alpha) + beta)
        eta = degrees(atan(delta * sin(omega) / (1 + delta * cos(omega))))
        factor = 1.0 if uniform else distribution_factor(self.phi_e, eta, state, self.m)
        return self.balanced(factor * (1 + delta * cos(2 * beta)) / (1 - delta * cos(omega)))

    def radial(self) -> Law:
        """Discharge: 1/K_t = (1 + m)(1 + μ/tan α)/(2 + m) − cos α/[(2 + m) s_w (1 + δ cos 2β_p)] (eq. 149)."""
        field = radial_field(self.alpha, self.phi_e, self.phi_w, self.m)
        if field is None:
            raise InputError(no_field(self.alpha), "alpha")
        normal = field.s[-1] * (1 + sin_d(self.phi_e) * cos(2 * wall_angle(self.phi_e, self.phi_w, DISCHARGE)))
        lift = (1 + self.m) * (1 + tan_d(self.phi_w) / tan_d(self.alpha))
        return self.balanced((2 + self.m) / (lift - cos(radians(self.alpha)) / normal))

    def arch(self, benink: bool = False) -> Law:
        """Discharge: p_n = (1 + δ cos 2β_p)[γYx (1 − u^(X − 1))/(X − 1) + u^X (p_t − vγD)/(1 − δ)], for κ < 90°.

        Benink has Y = [1 + (2 + m) tan α tan κ/(n + 1 + m)]/(1 − δ) and v = tan κ/[2(n + 1 + m)] for Enstad's.
        """
        alpha, delta, beta = radians(self.alpha), sin_d(self.phi_e), wall_angle(self.phi_e, self.phi_w, DISCHARGE)
        if alpha + beta >= pi / 2:
            raise InputError(msg("no arch forms, because α + β_p is 90° or more"), "alpha")
        x, y, v = enstad_constants(alpha, delta, beta, self.m)
        if benink:
            rise = tan(alpha + beta) / (arch_exponent(self.phi_e, self.phi_w, self.m) + 1 + self.m)
            y, v = (1 + (2 + self.m) * tan(alpha) * rise) / (1 - delta), rise / 2
        return Law((1 + delta * cos(2 * beta)) / (1 - delta), x, y * (1 - delta), v)

    def discharge(self, theory: str) -> Law:
        """By one of DISCHARGE_THEORIES."""
        if theory in ("walker", "walters"):
            return self.walker(DISCHARGE, uniform=theory == "walker")
        return self.radial() if theory == "jenike" else self.arch(benink=theory == "benink")


def funnel_pressures(u: Any, p_h: float, mu: float, alpha: float, k: float = 0.4) -> tuple[Any, Any]:
    """Jenike's p_n and p_w on a funnel-flow hopper, from the cylinder's p_h and μ at the transition (eqs. 154, 155).

    For a flat bottom α is 90° and u the radius over D/2. They balance exactly only under a deep cylinder.
    """
    sine, cosine = sin(radians(alpha)), cos(radians(alpha))
    normal = sine**2 / k + cosine**2 + u * mu * (1 + 1 / k) * sine * cosine
    return p_h * normal, p_h * ((1 / k - 1) * sine * cosine + u * mu * (cosine**2 - sine**2 / k))
