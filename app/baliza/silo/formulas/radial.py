"""Jenike's radial stress field: the mean stress is γ·r·s(θ) at distance r from the apex. Cheung (2007), 4.4.2."""

import functools
from dataclasses import dataclass
from math import cos, exp, log, pi, radians, sin, tan

from baliza.core.i18n import Message, msg
from baliza.silo.formulas.friction import DISCHARGE, sin_d, wall_angle

STEPS = 100
_WALL_TOLERANCE = 1e-6


@dataclass(frozen=True)
class RadialField:
    """s and ψ (radians, from the radius to the major stress) at equal steps of θ from the axis to the wall."""

    s: tuple[float, ...]
    psi: tuple[float, ...]


class _Breakdown(Exception):
    """The integration left the range in which the equations hold: s(0) was too small."""


def _integrate(s: float, alpha: float, delta: float, m: int) -> RadialField:
    """Fourth-order Runge–Kutta from the axis, where ψ = π/2."""

    def slopes(theta: float, s: float, psi: float) -> tuple[float, float]:
        if not (s > 0 and 0 < psi < pi) or (cosine := cos(2 * psi)) >= delta:
            raise _Breakdown
        if theta == 0:
            return 0.0, (1 + s * (1 - delta)) / (2 * (1 + m) * s * delta) - 1
        sine, cotangent, hoop = sin(2 * psi), 1 / tan(theta), m * s * delta
        grows = s * sine + sin(theta + 2 * psi) + hoop * (cotangent * (1 + cosine) - sine)
        turns = hoop * (1 + delta) * (cotangent * sine + cosine - 1) + cos(theta) - delta * cos(theta + 2 * psi)
        return grows / (cosine - delta), -1 - (turns + s * (1 - delta * delta)) / (2 * s * delta * (cosine - delta))

    step, half, psi = alpha / STEPS, alpha / STEPS / 2, pi / 2
    stresses, angles = [s], [psi]
    s1, p1 = slopes(0, s, psi)
    for index in range(STEPS):
        theta = index * step
        s2, p2 = slopes(theta + half, s + half * s1, psi + half * p1)
        s3, p3 = slopes(theta + half, s + half * s2, psi + half * p2)
        s4, p4 = slopes(theta + step, s + step * s3, psi + step * p3)
        s, psi = s + step * (s1 + 2 * (s2 + s3) + s4) / 6, psi + step * (p1 + 2 * (p2 + p3) + p4) / 6
        s1, p1 = slopes(theta + step, s, psi)
        stresses.append(s)
        angles.append(psi)
    return RadialField(tuple(stresses), tuple(angles))


@functools.lru_cache(maxsize=512)
def radial_field(alpha: float, phi_e: float, phi_w: float, m: int) -> RadialField | None:
    """The field that meets ψ(α) = π/2 + β_p, or None if there is none, as in a cone near its mass-flow limit.

    Bisects on ln s(0) from 10⁻⁴ to 10³. Once both ends of the bracket integrate, the cut is placed by false position
    (the Illinois rule), which needs a third of the integrations.
    """
    target = pi / 2 + wall_angle(phi_e, phi_w, DISCHARGE)
    ends, misses, last = [log(1e-4), log(1e3)], [0.0, 0.0], -1  # a miss of 0 is one not yet known
    best: RadialField | None = None
    while ends[1] - ends[0] > 1e-11:
        share = misses[0] / (misses[0] - misses[1]) if all(misses) else 0.5
        cut = ends[0] + min(max(share, 1e-3), 1 - 1e-3) * (ends[1] - ends[0])
        try:
            field = _integrate(exp(cut), radians(alpha), sin_d(phi_e), m)
        except _Breakdown:
            ends[0], misses[0] = cut, 0.0
            continue
        miss = field.psi[-1] - target
        if abs(miss) < 1e-8:
            return field
        best = field if abs(miss) < _WALL_TOLERANCE else best
        side = int(miss < 0)
        if side == last:
            misses[1 - side] /= 2
        ends[side], misses[side], last = cut, miss, side
    return best


def no_field(alpha: float) -> Message:
    return msg("no radial stress field exists in a hopper of {alpha:.4g}° with these friction angles", alpha=alpha)
