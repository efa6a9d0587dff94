"""Wall friction, and the ratio K of horizontal to vertical pressure."""

from collections.abc import Callable
from dataclasses import dataclass
from math import acos, atan, cos, degrees, pi, radians, sin, sqrt, tan

from baliza.core.errors import InputError
from baliza.core.i18n import mark, msg

FILLING, DISCHARGE = 1, -1  # the sign ε of the active and of the passive state


def sin_d(angle: float) -> float:
    return sin(radians(angle))


def tan_d(angle: float) -> float:
    return tan(radians(angle))


def friction_angle(mu: float) -> float:
    return degrees(atan(mu))


def check_wall_friction(phi_e: float, phi_w: float, field: str = "phi_w") -> None:
    if not phi_w <= phi_e + 1e-9:
        cause = msg(
            "the wall friction angle, {phi_w:.4g}°, is above the effective friction angle, {phi_e:.4g}°; "
            "the product would slide on itself first",
            phi_w=phi_w,
            phi_e=phi_e,
        )
        raise InputError(cause, field)


def wall_angle(phi_e: float, phi_w: float, state: int) -> float:
    """Between the major stress and the wall normal, in radians: β = ½ [π/2 + φ_w + ε·arccos(sin φ_w / sin φ_e)].

    Valid for φ_w ≤ φ_e. Source: Cheung (2007), chapter 4.
    """
    check_wall_friction(phi_e, phi_w)
    return (pi / 2 + radians(phi_w) + state * acos(min(sin_d(phi_w) / sin_d(phi_e), 1))) / 2


def corrugated_friction(phi_e: float, mu_flat: float, share: float) -> float:
    """μ = w·tan φ_e + (1 − w)·μ_flat, where w (0 to 1) is the share of grain sliding on grain. Cheung (2007), eq. 4.

    >>> round(corrugated_friction(45, 0.2, 0.5), 6)
    0.6
    """
    return share * tan_d(phi_e) + (1 - share) * mu_flat


def rankine(phi_e: float) -> float:
    """K = (1 − δ)/(1 + δ), with δ = sin φ_e."""
    return (1 - sin_d(phi_e)) / (1 + sin_d(phi_e))


def jaky(phi_e: float) -> float:
    """K = (1 − δ)(1 + 2δ/3)/(1 + δ)."""
    return rankine(phi_e) * (1 + 2 * sin_d(phi_e) / 3)


def hartmann(phi_e: float) -> float:
    """K = (1 − δ²)/(1 + δ²)."""
    return (1 - sin_d(phi_e) ** 2) / (1 + sin_d(phi_e) ** 2)


def _slack(phi_e: float, phi_w: float) -> float:
    """k = √(1 − μ²/tan²φ_e): 1 on a smooth wall, 0 on a fully rough one."""
    check_wall_friction(phi_e, phi_w)
    return sqrt(max(1 - (tan_d(phi_w) / tan_d(phi_e)) ** 2, 0))


def walker(phi_e: float, phi_w: float) -> float:
    """K = cos²φ_e/(1 + δ² + 2δk), for φ_w ≤ φ_e. This is Frazer's form of Walker's formula; the two are equal."""
    delta = sin_d(phi_e)
    return (1 - delta**2) / (1 + delta**2 + 2 * delta * _slack(phi_e, phi_w))


def aoki(phi_e: float, phi_w: float) -> float:
    """K = 1/{1 + 2t² + 4√(1 + t²)·[t³ − (t² − μ²)^1.5]/(3μ²)}, with t = tan φ_e, for φ_w ≤ φ_e.

    The bracket over μ² equals t(1 + k + k²)/(1 + k), which stays exact as μ → 0.
    """
    t, k = tan_d(phi_e), _slack(phi_e, phi_w)
    return 1 / (1 + 2 * t**2 + 4 * sqrt(1 + t**2) * t * (1 + k + k**2) / (3 * (1 + k)))


def snbati(phi_e: float, phi_w: float) -> float:
    """K = cos²φ_w (1 − kδ)/(1 + kδ), for φ_w ≤ φ_e."""
    k_delta = _slack(phi_e, phi_w) * sin_d(phi_e)
    return cos(radians(phi_w)) ** 2 * (1 - k_delta) / (1 + k_delta)


@dataclass(frozen=True)
class Ratio:
    label: str
    formula: Callable[..., float]
    needs_wall: bool = False


RATIOS = {
    "rankine": Ratio("Rankine–Koenen, ACI 313", rankine),
    "jaky": Ratio(mark("Jaky (default)"), jaky),
    "hartmann": Ratio("Hartmann", hartmann),
    "walker": Ratio("Walker", walker, True),
    "frazer": Ratio("Frazer", walker, True),
    "aoki": Ratio("Aoki", aoki, True),
    "snbati": Ratio("SNBATI", snbati, True),
    "as_3774": Ratio("AS 3774", lambda phi_e, phi_w: max(walker(phi_e, phi_w), 0.35), True),
    "pren_1991_4": Ratio("prEN 1991-4, ISO 11697", lambda phi_e: 1.1 * (1 - sin_d(phi_e))),
    "din_1055_6": Ratio("DIN 1055-6", lambda phi_e: 1.2 * (1 - sin_d(phi_e))),
    "asae_ep433": Ratio("ASAE EP433", lambda phi_e: 0.5),
}


def pressure_ratios(phi_e: float, phi_w: float | None) -> dict[str, float]:
    """K by each formula of Cheung (2007), tables 2.2 and 2.3. Without φ_w, those that need it are left out."""
    return {
        name: ratio.formula(phi_e, phi_w) if ratio.needs_wall else ratio.formula(phi_e)
        for name, ratio in RATIOS.items()
        if phi_w is not None or not ratio.needs_wall
    }
