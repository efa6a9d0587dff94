"""First-order probabilities of series and parallel systems (Hohenbichler & Rackwitz, 1983)."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from baliza.core.study import Floats
from baliza.probability.blocks import generator
from baliza.probability.problem import Problem
from baliza.probability.search import Point

_POINTS, _MOST_CONDITIONED = 8192, 12


def _log_all(planes: Sequence[Point]) -> float:
    """ln P(α·u ≥ β for every plane), by conditioning on one after another (Genz, 1992) over fixed strata."""
    if len(planes) == 1:
        return float(special.log_ndtr(-planes[0].beta))
    alphas = np.array([plane.alpha for plane in planes])
    factor = np.linalg.cholesky(alphas @ alphas.T + 1e-10 * np.eye(len(planes)))  # there may be more planes than axes
    rng, strata = generator(0), np.log((np.arange(_POINTS) + 0.5) / _POINTS)
    drawn, log_p = np.zeros((len(planes), _POINTS)), np.zeros(_POINTS)
    for i, plane in enumerate(planes):
        log_tail = special.log_ndtr((np.einsum("j,jn->n", factor[i, :i], drawn[:i]) - plane.beta) / factor[i, i])
        log_p += log_tail
        drawn[i] = -special.ndtri_exp(np.maximum(log_tail, -1e3) + rng.permutation(strata))
    return float(special.logsumexp(log_p)) - math.log(_POINTS)


def _log_any(planes: Sequence[Point]) -> float:
    """ln Σ pᵢ·E[1/(the number that fail) | plane i fails] (Owen, Maximov & Chertkov, 2019), over fixed points."""
    alphas, betas = np.array([plane.alpha for plane in planes]), np.array([plane.beta for plane in planes])
    log_tails, correlation, rng = special.log_ndtr(-betas), alphas @ alphas.T, generator(0)
    total, log_means = special.logsumexp(log_tails), []
    for i, log_tail in enumerate(log_tails):
        n = 200 + int(4 * _POINTS * math.exp(log_tail - total))
        scores = alphas @ rng.standard_normal((alphas.shape[1], n))
        beyond = -special.ndtri_exp(log_tail + np.log((np.arange(n) + 0.5) / n))
        scores += np.outer(correlation[i], beyond - scores[i])
        log_means.append(math.log(np.mean(1 / np.maximum((scores >= betas[:, None]).sum(axis=0), 1))))
    return float(special.logsumexp(log_tails + log_means))


def _opposite(plane: Point) -> Point:
    return replace(plane, alpha=-plane.alpha, beta=-plane.beta)


def parallel_index(planes: Sequence[Point]) -> float:
    """β for the event that all the half-spaces fail."""
    if all(plane.beta < -1 for plane in planes):
        return -series_index([_opposite(plane) for plane in planes])
    return -float(special.ndtri_exp(_log_all(sorted(planes, key=lambda plane: -plane.beta))))


def series_index(planes: Sequence[Point]) -> float:
    """β for the event that any half-space fails: the sum over each failing while all likelier ones hold."""
    planes = sorted(planes, key=lambda plane: plane.beta)
    if len(planes) > _MOST_CONDITIONED and planes[0].beta > 0:
        return -float(special.ndtri_exp(min(_log_any(planes), -1e-12)))
    holding = [_opposite(plane) for plane in planes]
    if planes[0].beta < 0:
        return float(special.ndtri_exp(_log_all(holding)))
    total = special.logsumexp([_log_all([plane, *holding[:i]]) for i, plane in enumerate(planes)])
    return -float(special.ndtri_exp(min(total, 0.0)))


def corner(problem: Problem, starts: Sequence[Floats]) -> tuple[Point | None, list[Point], int]:
    """The nearest point where every member fails, the planes of those that pass near it, and the evaluations."""
    from scipy import optimize

    members, d, evaluations = [problem.alone(g) for g in problem.members.values()], problem.dimension, 0
    stencil = 1e-4 * np.hstack([np.eye(d), -np.eye(d)])

    def margins(u: Floats) -> Floats:
        nonlocal evaluations
        evaluations += u.shape[1]
        return np.array([member.margin(u) for member in members])

    def gradients(u: Floats) -> Floats:
        g = margins(u[:, None] + stencil)
        return (g[:, :d] - g[:, d:]) / 2e-4

    def descend(start: Floats) -> tuple[Floats, list[Point]] | None:
        scales = np.linalg.norm(gradients(start), axis=1)
        scales[~(scales > 0)] = 1
        failing = {
            "type": "ineq",
            "fun": lambda u: -margins(u[:, None])[:, 0] / scales,
            "jac": lambda u: -gradients(u) / scales[:, None],
        }
        found = optimize.minimize(
            lambda u: (u @ u / 2, u), start, jac=True, method="SLSQP", constraints=failing, options={"ftol": 1e-9}
        )
        u, slopes = found.x, gradients(found.x)
        sizes = np.linalg.norm(slopes, axis=1)
        gaps = margins(u[:, None])[:, 0] / sizes
        if not (found.success and (gaps < 1e-4).all() and (gaps > -1e-4).any()):
            return None
        # A member that has already failed on the way there still cuts off part of the corner.
        near = np.flatnonzero(gaps > -4)
        return u, [Point(u, -slopes[i] / sizes[i], float(gaps[i] - slopes[i] @ u / sizes[i]), sizes[i]) for i in near]

    with np.errstate(all="ignore"):
        tried = [descend(start) for start in [np.full(d, 0.01), *starts[-8:]] if d]
    reached = [each for each in tried if each and each[0].any()]
    if not reached:
        return None, [], evaluations
    u, planes = min(reached, key=lambda each: each[0] @ each[0])
    size = math.sqrt(u @ u)
    return Point(u, u / size, size, 1.0), planes, evaluations
