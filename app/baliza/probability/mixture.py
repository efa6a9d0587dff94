"""The sampling density of importance sampling: a mixture of normal clusters in standard normal space."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from baliza.core.study import Floats


def _product(matrix: Floats, u: Floats) -> Floats:
    """BLAS only where it pays: its threads fight the sampler's, and their number can change the last digit."""
    return np.einsum("ki,in->kn", matrix, u) if matrix.size <= 3000 else matrix @ u


def _shrunk(mean: Floats, errors: Floats) -> Floats:
    """Draws the coordinates that are small beside their squared `errors` towards zero (James & Stein, 1961)."""
    small = mean**2 < 16 * errors
    if small.sum() < 4:
        return mean
    return np.where(small, mean * max(1 - (small.sum() - 2) / (mean[small] ** 2 / errors[small]).sum(), 0), mean)


@dataclass(frozen=True)
class Cluster:
    """A normal law with its own variance along a few `axes` (columns), and the variance `bulk` across all others.

    It is drawn half as fitted and half widened to a variance of at least 1. The first half is efficient; the second
    keeps the weights bounded where the event's tail is longer than a normal one.
    """

    mean: Floats
    axes: Floats
    variances: Floats
    bulk: float

    @classmethod
    def round(cls, mean: Floats, variance: float = 1.0) -> Self:
        return cls(mean, np.zeros((len(mean), 0)), np.zeros(0), variance)

    @classmethod
    def fitted(cls, u: Floats, weights: Floats, effective: float) -> Self:
        """Keeps only the axes that stand out from what `effective` independent points would show by chance.

        That range is Marchenko and Pastur's (1967). Without it, noise would ruin the fit in many dimensions.
        """
        weights = weights / weights.sum()
        mean = np.einsum("in,n->i", u, weights)
        centred = (u - mean[:, None]) * np.sqrt(weights)
        variances, axes = np.linalg.eigh(centred @ centred.T)
        variances = np.maximum(variances, 1e-14)
        axes *= np.copysign(1, np.cos(np.arange(len(mean))) @ axes)  # eigh's own signs can turn on a rounding error
        noise, typical = 1.2 * math.sqrt(len(mean) / effective), variances[len(mean) // 2]
        own = (variances < typical * max(1 - noise, 0) ** 2) | (variances > typical * (1 + noise) ** 2 * 1.1)
        change = _shrunk(mean, np.einsum("in,in->i", centred, centred) / effective) - mean
        mean += change - axes[:, own] @ (change @ axes[:, own])
        return cls(mean, axes[:, own], 1.25 * variances[own], float(variances[~own].mean()) * (1 + 0.4 / len(mean)))

    def halves(self) -> tuple[tuple[Floats, float], ...]:
        return (self.variances, self.bulk), (np.maximum(self.variances, 1.0), max(self.bulk, 1.0))

    def draw(self, rng: np.random.Generator, n: int) -> Floats:
        u = rng.standard_normal((len(self.mean), n))
        fitted = rng.binomial(n, 0.5)
        for part, (variances, bulk) in zip((u[:, :fitted], u[:, fitted:]), self.halves(), strict=True):
            along = _product(self.axes.T, part) * (np.sqrt(variances) - math.sqrt(bulk))[:, None]
            part *= math.sqrt(bulk)
            if len(variances):
                part += _product(self.axes, along)
        u += self.mean[:, None]
        return u

    def log_ratio(self, u: Floats, squares: Floats, products: Floats) -> Floats:
        """ln(its density over the standard normal's) at each column of u.

        It is given their squared lengths, and their products with its mean (row 0) and with each of its axes.
        """
        along = (products[1:] - (self.mean @ self.axes)[:, None]) ** 2
        across = len(self.mean) - len(self.variances)
        if self.bulk < 1e-6:  # the short way would lose the digits that such a variance magnifies
            rest = ((u - self.mean[:, None]) ** 2).sum(axis=0) - along.sum(axis=0)
        else:
            rest = squares - 2 * products[0] + self.mean @ self.mean - along.sum(axis=0)
        fitted, wide = (
            -(np.einsum("k,kn->n", 1 / variances, along) + rest / bulk + across * math.log(bulk)) / 2
            - np.log(variances).sum() / 2
            for variances, bulk in self.halves()
        )
        return np.maximum(fitted, wide) + np.log1p(np.exp(-np.abs(fitted - wide))) + (squares / 2 - math.log(2))


class Mixture:
    def __init__(self, clusters: Sequence[Cluster], shares: Floats) -> None:
        self.clusters, self.shares = clusters, shares / shares.sum()
        self._directions = np.vstack([row for cluster in clusters for row in (cluster.mean, cluster.axes.T)])
        self._ends = np.cumsum([1 + len(cluster.variances) for cluster in clusters])[:-1]

    def draw(self, rng: np.random.Generator, n: int) -> Floats:
        counts = rng.multinomial(n, self.shares)
        return np.hstack([cluster.draw(rng, count) for cluster, count in zip(self.clusters, counts, strict=True)])

    def weigh(self, u: Floats) -> tuple[Floats, Floats]:
        """ln of each point's weight φ/q, and the part of q at each point that each cluster (row) gives."""
        squares = np.einsum("in,in->n", u, u)
        products = np.split(_product(self._directions, u), self._ends)
        parts = np.array([each.log_ratio(u, squares, own) for each, own in zip(self.clusters, products, strict=True)])
        parts += np.log(self.shares)[:, None]
        top = parts.max(axis=0)
        parts = np.exp(parts - top)
        total = parts.sum(axis=0)
        return -top - np.log(total), parts / total
