"""Adaptive importance sampling, which looks for every region of an event before it measures them.

1. Scouts find points of the event: design points, subset simulation, and draws with an inflated deviation, which
   ignore the slope of g and so cannot be misled by it.
2. A mixture is fitted to the event by weighted expectation-maximisation (Cappé and others, 2008). Wherever a scout's
   point would get an outsize weight, a cluster is added there.
3. Fresh samples from the fixed mixture give the estimate, so it is unbiased whatever happened before.
"""

import math
from collections.abc import Sequence
from contextlib import closing
from typing import Any

import numpy as np
from scipy import special

from baliza.core.i18n import msg
from baliza.core.study import Floats, Run
from baliza.probability.blocks import Z95, generator, map_blocks
from baliza.probability.mixture import Cluster, Mixture
from baliza.probability.problem import Event
from baliza.probability.records import Estimate
from baliza.probability.sampling import Stop
from baliza.probability.subset import as_failures, propose

_INFLATIONS = (1.5, 2.0, 3.0, 4.5, 7.0, 12.0)
_GUARDS, _GUARD_SHARE = (1.0, 2.0, 3.5), 0.09  # deviations of the clusters that stay at the origin
_OUTSIZE = math.log(40)  # a weight over the probability itself; the ideal is 1
_MOST_ROUNDS, _MOST_CLUSTERS, _MOST_PER_ROUND = 8, 250, 60
_ADAPTING, _ROUNDS, _MEASURING = 2, 3, 100  # streams


class ImportanceSampler:
    """`centres` are design points and `reached` (columns) is a sample of the event; either may be empty."""

    def __init__(self, event: Event, run: Run, centres: Sequence[Floats], reached: Floats) -> None:
        self.event, self.d, self.evaluations = event, event.problem.dimension, 0
        self._rng, self._run = generator(run.seed, _ADAPTING), run
        self._guards = [Cluster.round(np.zeros(self.d), deviation**2) for deviation in _GUARDS]
        self.clusters = [Cluster.round(u) for u in centres if self._holds(1.001 * u[:, None])[0]]
        del self.clusters[_MOST_CLUSTERS - _MOST_PER_ROUND :]
        with np.errstate(all="ignore"):
            reached = self._relax(reached[:, :: reached.shape[1] // 3000 + 1], 15)
            if (n := reached.shape[1]) > 20:
                # Chains repeat one another to an unknown degree, so fits of several degrees of detail compete.
                worth = (n / 4, n / 40, 5) if self.d > 5 else (n / 4,)
                self.clusters += [Cluster.fitted(reached, np.ones(n), effective) for effective in worth]
            self._masses = np.ones(len(self.clusters)) / max(len(self.clusters), 1)
            self._log_p = -math.inf
            self._scouts = np.hstack([reached, *self._scout()])
            if self.clusters or self._scouts.size:
                self._adapt()

    def _holds(self, u: Floats) -> Any:
        self._run.progress(0.0)
        self.evaluations += u.shape[1]
        return self.event.holds(u)

    def _scout(self) -> list[Floats]:
        found, n = [], min(40_000, 1_000_000 // self.d)
        for inflation in _INFLATIONS:
            u = inflation * self._rng.standard_normal((self.d, n))
            u = u[:, self._holds(u)]
            nearest = np.argsort((u**2).sum(axis=0))
            found += [u[:, nearest[:300]], self._relax(u[:, np.union1d(nearest[:100], np.arange(len(nearest))[:150])])]
        return found

    def _relax(self, u: Floats, moves: int = 40) -> Floats:
        """Lets each point wander inside the event, which brings it to the likely part of its own region."""
        step = np.full(u.shape[1], 0.4)
        for _ in range(moves if u.size else 0):
            moved = propose(self._rng, u, step)
            taken = self._holds(moved)
            u, step = np.where(taken, moved, u), np.minimum(step * np.where(taken, 1.3, 0.85), 0.9)
        return u

    def _cloud(self, seed: Floats) -> tuple[Cluster, Floats]:
        """Chains set out from one point of the event, and the cluster that they spread into.

        Once the cloud shows along which axes the region is narrow, they take short steps along those and long across.
        """
        n = max(200, 5 * self.d)
        u, cluster, steps = np.repeat(seed[:, None], n, axis=1), Cluster.round(seed), [0.3, 1.0]
        for _ in range(3):
            axes, widths = cluster.axes, np.sqrt(cluster.variances)[:, None]
            for move in range(12):
                along, turn = axes.T @ u, int(move % 3 == 2 and axes.size > 0)
                if turn:
                    moved = u + axes @ (propose(self._rng, along, np.minimum(steps[1] * widths, 0.95)) - along)
                else:
                    moved = propose(self._rng, u, steps[0])
                    moved += axes @ (along - axes.T @ moved)
                taken = self._holds(moved)
                u = np.where(taken, moved, u)
                steps[turn] = min(steps[turn] * math.exp(2.5 * (taken.mean() - 0.35)), 4.0 if turn else 0.95)
            cluster = Cluster.fitted(u, np.ones(n), n)
        return cluster, u

    @property
    def mixture(self) -> Mixture:
        """Every cluster keeps a share, so that a region wrongly thought small can still prove itself."""
        shares = 0.85 * self._masses / (self._masses.sum() or 1) + 0.15 / max(len(self.clusters), 1)
        guards = np.full(len(_GUARDS), _GUARD_SHARE / len(_GUARDS))
        return Mixture([*self.clusters, *self._guards], np.concatenate([shares, guards]))

    def _adapt(self) -> None:
        if not self.clusters:
            self._patch()
        for index in range(_MOST_ROUNDS):
            self._run.progress((index + 1) / (_MOST_ROUNDS + 1))
            self._scouts = np.hstack([self._scouts, self._refit(index)])
            added = index < _MOST_ROUNDS - 1 and self._patch()
            if index and not added:
                return

    def _refit(self, index: int) -> Floats:
        """One step of expectation-maximisation on new draws. Returns the draws with the largest weights."""
        mixture = self.mixture
        n = min(max(20_000, 20 * (self.d + 10) * len(self.clusters)), 60_000, max(6_000_000 // self.d, 20_000))

        def work(rng: np.random.Generator, size: int) -> tuple[Floats, Floats, Floats]:
            u = mixture.draw(rng, size)
            u = u[:, self.event.holds(u)]
            return u, *mixture.weigh(u)

        steady = self._run.stage(*[(index + 1) / (_MOST_ROUNDS + 1)] * 2)
        blocks = map_blocks(work, n, steady, min(self.event.problem.block, 10_000), _ROUNDS + index)
        u, log_w, parts = (np.concatenate(each, axis=-1) for each in zip(*blocks, strict=True))
        self.evaluations += n
        if not log_w.size:
            return u
        self._log_p = float(special.logsumexp(log_w)) - math.log(n)
        weights = np.exp(log_w - self._log_p)
        self._masses = np.einsum("kn,n->k", parts[: len(self.clusters)], weights) / n
        for k in range(len(self.clusters)):
            own = np.flatnonzero(parts[k] > 1e-3)
            w = weights[own] * parts[k, own]
            if w.sum() > 0:
                w = np.minimum(w / w.mean(), math.sqrt(len(w)))  # no single draw may decide a cluster's shape
                effective = w.sum() ** 2 / (w**2).sum()
                if effective > max(30, 3 * self.d):
                    self.clusters[k] = Cluster.fitted(u[:, own], w, effective)
        idle = (self._masses < 1e-4 * self._masses.mean()) if self.clusters else np.zeros(0, dtype=bool)
        self.clusters = [cluster for cluster, drop in zip(self.clusters, idle, strict=True) if not drop]
        self._masses = self._masses[~idle]
        return u[:, np.argsort(log_w)[-50:]]

    def _patch(self) -> bool:
        """Adds clusters where the scouts' points would weigh too much. Returns whether it added any."""
        mixture, unit = self.mixture, max(self._log_p, -1e4)
        excess = mixture.weigh(self._scouts)[0] - unit
        waiting, spent = excess > _OUTSIZE, np.zeros(len(excess), dtype=bool)
        added, futile = 0, 0
        while waiting.any() and added < _MOST_PER_ROUND and futile < 6 and len(self.clusters) < _MOST_CLUSTERS:
            rows = np.flatnonzero(waiting)
            worst = rows[excess[rows].argmax()]
            cluster, cloud = self._cloud(self._scouts[:, worst])
            alone = Mixture([cluster], np.ones(1))
            # Typical weights in the cloud: under its own cluster that is the region's share of the probability.
            share, weight = (float(np.median(each.weigh(cloud)[0])) - unit for each in (alone, mixture))
            under_it = alone.weigh(self._scouts[:, rows])[0] - unit
            covered = np.append(rows[under_it < excess[rows] - math.log(100)], worst)
            waiting[covered] = False
            if weight > max(share + math.log(10), math.log(5)) and weight + share > math.log(0.05):
                self.clusters.append(cluster)
                self._masses = np.append(self._masses, min(math.exp(min(share, 0)), self._masses.max(initial=0.1)))
                mixture, added = self.mixture, added + 1
            else:
                spent[covered], futile = True, futile + 1
        self._scouts = self._scouts[:, ~spent]
        return added > 0

    def measure(self, run: Run, samples: int, stop: Stop | None = None) -> Estimate:
        """The mean weight of `samples` new draws, or of fewer if `stop` says so."""
        event, mixture = self.event, self.mixture
        nothing = msg("it reached no failure") if event.failure else msg("it reached no safe point")
        if math.isinf(self._log_p):
            return Estimate(method="importance", evaluations=self.evaluations, note=nothing)

        def work(rng: np.random.Generator, size: int) -> Floats:
            u = mixture.draw(rng, size)
            g = event.problem.margin(u)
            inside = (g > 0) != event.failure
            w, undefined = np.exp(mixture.weigh(u[:, inside])[0] - self._log_p), np.isnan(g[inside])
            return np.array([size, w.sum(), (w**2).sum(), len(w), undefined.sum(), w[undefined].sum()])

        sums, unit = np.zeros(6), math.exp(self._log_p)
        trace: list[tuple[float, float, float, float]] = []
        with closing(map_blocks(work, samples, run, min(event.problem.block, 8192), _MEASURING)) as blocks:
            for block in blocks:
                sums += block
                n, total, squares = sums[:3].tolist()
                cov = math.sqrt(max(squares / total**2 - 1 / n, 0.0)) if total**2 > 0 else math.inf
                p, reach = unit * total / n, math.exp(min(Z95 * cov, 20))
                row = (n, min(p, 1.0), min(p / reach, 1.0), min(p * reach, 1.0))
                if not trace or n >= 1.1 * trace[-1][0]:
                    trace.append(row)
                if stop and stop(int(n), cov):
                    break
        evaluations = self.evaluations + int(n)
        if math.isinf(cov):
            return Estimate(method="importance", evaluations=evaluations, note=nothing)
        return Estimate.from_rarer(
            "importance",
            event.failure,
            p,
            row[2:],
            cov=cov,
            evaluations=evaluations,
            samples=int(n),
            undefined=int(sums[4]),
            failures=int(sums[3] if event.failure else n - sums[3]),
            undefined_pf=unit * sums[5] / n,
            convergence=as_failures(np.array(sorted({*trace, row})), event),
        )
