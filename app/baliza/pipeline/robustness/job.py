"""The trials, cut into tasks that any thread or machine can do. The cuts depend on the problem alone."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from baliza.core.study import Floats
from baliza.decision.kendall import critical_tau, kendall_taus
from baliza.decision.ranks import ranks
from baliza.pipeline.robustness import drivers
from baliza.pipeline.robustness.losses import PAIRS_AT_ONCE, TrialLosses
from baliza.pipeline.robustness.results import LEVELS
from baliza.pipeline.robustness.sampling import Draws
from baliza.pipeline.robustness.surface import Check

_LONGEST_BLOCK = 4096  # trials
_BLOCKS_PER_TASK = 3, 64  # the least and the most
_RANKS_PER_TASK = 500_000


@dataclass
class Moments:
    """All that is kept of the draws. A trial's band is the number of LEVELS at which its τ is not significant."""

    extremes: dict[int, tuple[Draws, Draws]] = field(default_factory=dict)  # by band: each error's least and greatest
    products: dict[str, Floats] = field(default_factory=dict)  # as `drivers.products` gives them

    def widen(self, band: int, low: Draws, high: Draws) -> None:
        known = self.extremes.setdefault(band, (low, high))
        np.minimum(known[0], low, out=known[0])
        np.maximum(known[1], high, out=known[1])

    def add(self, products: dict[str, Floats] | dict[str, Draws]) -> None:
        for name, sums in products.items():
            if name in self.products:
                self.products[name] += sums
            else:
                self.products[name] = sums.astype(np.float64)


@dataclass(frozen=True)
class Outcome:
    """Of one task."""

    ranks: NDArray[np.unsignedinteger]  # (trials, sections)
    taus: Floats
    moments: Moments


class Job:
    def __init__(self, losses: TrialLosses, original: NDArray[np.int64], seed: int, trials: int) -> None:
        self.losses, self.original, self.seed, self.trials = losses, original, seed, trials
        sections, scenarios = losses.case.shape
        self.block = min(max(1, PAIRS_AT_ONCE // (sections * scenarios)), _LONGEST_BLOCK)
        self._blocks = -(-trials // self.block)
        least, most = _BLOCKS_PER_TASK
        self._per_task = max(least, min(self._blocks // 100, most, _RANKS_PER_TASK // (self.block * sections)))
        self.tasks = -(-self._blocks // self._per_task)
        self._small = np.min_scalar_type(sections)  # narrow ranks are quick to compare, to sort and to send
        self._critical = critical_tau(LEVELS, sections)

    def bands(self, taus: Floats) -> NDArray[np.intp]:
        return np.searchsorted(-self._critical, -taus)

    def draws(self, block: int) -> Draws:
        return self.losses.sampler.draw(self.seed, block, min(self.block, self.trials - block * self.block))

    def perform(self, task: int, check: Check = lambda: None) -> Outcome:
        moments, all_ranks, all_taus = Moments(), [], []
        for block in range(task * self._per_task, min((task + 1) * self._per_task, self._blocks)):
            draws = self.draws(block)
            places = ranks(self.losses(draws, check)).astype(self._small)
            taus = kendall_taus(self.original, places)
            bands = self.bands(taus)
            for band in np.flatnonzero(np.bincount(bands)).tolist():
                rows = draws if len(draws) == 1 else draws[bands == band]
                moments.widen(band, rows.min(axis=0), rows.max(axis=0))
            moments.add(drivers.products(self.losses.sampler, draws, places - self.original))
            all_ranks.append(places)
            all_taus.append(taus)
        return Outcome(np.concatenate(all_ranks), np.concatenate(all_taus), moments)
