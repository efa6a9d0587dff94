"""E[ℓ] of each consequence, for whole arrays at once, to better than 1e-6 relative however steep the curve."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import gammaln, xlog1py, xlogy

from baliza.core.study import Floats
from baliza.decision.utility import Curve

_TOLERANCE = 1e-7  # on the coarser of two rules; the finer one, which is returned, is far closer
_FIRST_PANELS = np.array([0.0, 3.0, 10.0, 26.0, 745.0])  # exp(-745) is the last float above zero
_BLOCK = 1024
_TERMS = 16


def people_hurt(curve: Curve, people: Floats, chance: Floats) -> Floats:
    """E[ℓ(H)] for H ~ Binomial(people, chance)."""
    return _in_blocks(functools.partial(_binomial_sum, curve), people, chance)


def nobody_hurt(people: Floats, chance: Floats) -> Floats:
    """P(H = 0), which the reading "as published (2015)" adds to E[ℓ(H)]."""
    return (1 - chance) ** people


def burnt_area(curve: Curve, vegetated: Floats, burn: Floats) -> Floats:
    """E[ℓ(S·(1 − exp(−c·U)))] for U ~ Exponential(1), with S = `vegetated` and c = `burn`."""

    def block(area: Floats, rate: Floats) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            kink = np.where(area > curve.max_loss, -np.log1p(-curve.max_loss / area) / rate, np.inf)
        return _over_fire_time(lambda i, u: curve.loss(-area[i, None] * np.expm1(-rate[i, None] * u)), kink)

    return _in_blocks(block, vegetated, burn)


def money_lost(curve: Curve, fixed: Floats, fire: Floats) -> Floats:
    """E[ℓ(φ + m·U)] for U ~ Exponential(1), with φ = `fixed` and m = `fire`."""

    def block(start: Floats, slope: Floats) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            kink = np.where(start < curve.max_loss, (curve.max_loss - start) / slope, 0.0)
        return _over_fire_time(lambda i, u: curve.loss(start[i, None] + slope[i, None] * u), kink)

    return _in_blocks(block, fixed, fire)


def _in_blocks(function: Callable[[Floats, Floats], Floats], first: Any, second: Any) -> Floats:
    first, second = np.broadcast_arrays(np.asarray(first, float), np.asarray(second, float))
    a, b, result = first.ravel(), second.ravel(), np.empty(first.size)
    for start in range(0, first.size, _BLOCK):
        part = slice(start, start + _BLOCK)
        result[part] = function(a[part], b[part])
    return result.reshape(first.shape)


def _binomial_sum(curve: Curve, people: Floats, chance: Floats) -> Floats:
    """Add terms upwards until all that remains, even at ℓ = 1, is negligible. ℓ rises, so the far left is too."""
    spread = np.sqrt(people * chance * (1 - chance))
    first = np.maximum(np.floor(people * chance - 8 * spread - 20), 0)
    total = np.zeros(people.size)
    live = np.arange(people.size)
    while live.size:
        n, p = people[live, None], chance[live, None]
        count = first[live, None] + np.arange(_TERMS)
        h = np.minimum(count, n)
        log_ways = gammaln(n + 1) - gammaln(h + 1) - gammaln(n - h + 1)
        mass = np.where(count <= n, np.exp(log_ways + xlogy(h, p) + xlog1py(n - h, -p)), 0.0)
        total[live] += (mass * curve.loss(h)).sum(axis=1)
        last, n, p = h[:, -1], n[:, 0], p[:, 0]
        falling = last > n * p + 1
        live = live[(last < n) & ~(falling & (mass[:, -1] * (n - last) <= 1e-10 * total[live]))]
        first += _TERMS
    return total


def _clenshaw_curtis(intervals: int) -> tuple[Floats, Floats]:
    """Nodes and weights on 0..1."""
    nodes = -np.cos(np.pi * np.arange(intervals + 1) / intervals)
    moments = [2 / (1 - k * k) if k % 2 == 0 else 0.0 for k in range(intervals + 1)]
    return (nodes + 1) / 2, np.linalg.solve(np.polynomial.chebyshev.chebvander(nodes, intervals).T, moments) / 2


_NODES, _WEIGHTS = _clenshaw_curtis(24)
# Three gauges of the error, since any one passes through zero for some inputs: the difference from the coarser rule,
# and the last two Chebyshev coefficients.
_ERROR_WEIGHTS = np.vstack([_WEIGHTS, np.linalg.inv(np.polynomial.chebyshev.chebvander(2 * _NODES - 1, 24))[-2:]])
_ERROR_WEIGHTS[0, ::2] -= _clenshaw_curtis(12)[1]


def _over_fire_time(loss: Callable[[Any, Floats], Floats], kink: Floats) -> Floats:
    """∫ loss(u)·exp(−u) du for many rising losses that equal 1 from their `kink` on, by adaptive quadrature.

    The rule includes each panel's ends, so no step of a rising function can hide between nodes. And since the loss
    rises, the integrand at any node is a lower bound of the whole integral, which makes the relative test safe.
    """
    total = np.exp(-kink)
    floor = total.copy()
    edges = np.minimum(_FIRST_PANELS, kink[:, None])
    owner = np.repeat(np.arange(kink.size), len(_FIRST_PANELS) - 1)
    left, width = edges[:, :-1].ravel(), np.diff(edges).ravel()
    owner, left, width = owner[width > 0], left[width > 0], width[width > 0]
    while owner.size:
        u = left[:, None] + width[:, None] * _NODES
        values = loss(owner, u) * np.exp(-u)
        np.maximum.at(floor, owner, values.max(axis=1))
        error = np.abs(np.einsum("ij,kj->ki", values, _ERROR_WEIGHTS)).max(axis=0) * width
        split = (error > _TOLERANCE * floor[owner] + 1e-300) & (width > 1e-13 * left)
        parts = np.einsum("ij,j->i", values, _WEIGHTS) * width
        total += np.bincount(owner[~split], parts[~split], kink.size)
        owner, left, width = np.repeat(owner[split], 3), left[split], width[split] / 3
        left, width = (left[:, None] + width[:, None] * np.arange(3)).ravel(), np.repeat(width, 3)
    return total
