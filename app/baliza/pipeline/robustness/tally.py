"""Statistics of the trials, gathered task by task in memory that does not depend on their number."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baliza.core.study import Floats
from baliza.pipeline.robustness import drivers
from baliza.pipeline.robustness.job import Job, Moments, Outcome
from baliza.pipeline.robustness.results import (
    CHANGE_UNIT,
    LEVELS,
    MOST_FOR_ALL_RANKS,
    MOST_IN_MATRICES,
    QUANTILES,
    TOPS,
    Group,
    Tau,
)
from baliza.pipeline.robustness.sampling import Draws, held

Counts = NDArray[np.int64]
_TAU_STEPS = 100_000  # per unit of τ: values that are closer count as one, for the median and the mode
_MOST_BARS = 50
_MOST_LEADERS = 10


class TauTally:
    def __init__(self) -> None:
        self._counts = np.zeros(2 * _TAU_STEPS + 1, np.int64)
        self._values = np.full(self._counts.size, -1.0)  # the largest τ seen in each step
        self._trials, self._mean, self._squares, self._least = 0, 0.0, 0.0, 1.0

    def add(self, taus: Floats) -> None:
        steps = np.rint((taus + 1) * _TAU_STEPS).astype(np.intp)
        np.add.at(self._counts, steps, 1)
        np.maximum.at(self._values, steps, taus)
        shift, total = taus.mean() - self._mean, self._trials + taus.size
        self._squares += taus.var() * taus.size + shift**2 * self._trials * taus.size / total
        self._mean += shift * (taus.size / total)
        self._trials, self._least = total, min(self._least, taus.min())

    def seen(self) -> tuple[Floats, Counts]:
        return self._values[self._counts > 0], self._counts[self._counts > 0]

    def statistics(self) -> Tau:
        values, counts = self.seen()
        middle = np.searchsorted(np.cumsum(counts), [(self._trials + 1) // 2, self._trials // 2 + 1])
        return Tau(
            mean=np.clip(self._mean, self._least, values[-1]),
            median=values[middle].mean(),
            mode=values[counts.argmax()] if (counts == counts.max()).sum() == 1 else None,
            min=self._least,
            max=values[-1],
            std=math.sqrt(self._squares / (self._trials - 1)),
        )

    def bars(self, sections: int) -> tuple[Floats, float, NDArray[np.intp]]:
        """The bars' middles, their width, and the bar of each value seen. Each spans as many possible values of τ."""
        values, _ = self.seen()
        step = max(4 / (sections * (sections - 1)), 1 / _TAU_STEPS)
        down = np.rint((values[-1] - values) / step).astype(np.intp)
        per_bar = down[0] // _MOST_BARS + 1
        middles = values[-1] - step * (per_bar * np.arange(down[0] // per_bar + 1) + (per_bar - 1) / 2)
        return middles[::-1], step * per_bar, len(middles) - 1 - down // per_bar


def _move_bins(sections: int) -> Counts:
    """Where the bins of a rank's move begin: one for each move in a small network, else widening by 3% beyond 33."""
    if sections <= MOST_IN_MATRICES:
        return np.arange(1 - sections, sections + 1)
    starts = [1]
    while starts[-1] < sections:
        starts.append(starts[-1] + 1 + int(0.03 * starts[-1]))
    return np.r_[1 - np.array(starts[::-1]), starts]


class Tally:
    def __init__(self, job: Job, order: list[int]) -> None:
        self._job, self._order = job, np.array(order)
        count = len(order)
        self._tau, self._moments = TauTally(), Moments()
        self._edges = _move_bins(count)
        self._bin_of = np.searchsorted(self._edges, np.arange(1 - count, count), "right") - 1
        self._top_sizes = [size for size in TOPS if size < count]
        self._moves: dict[int, NDArray[np.int32]] = {}  # by band: (sections, bins)
        self._tops: dict[int, Counts] = {}
        self._move_sums = np.zeros(count)
        self._move_products = np.zeros((count, count) if count <= MOST_FOR_ALL_RANKS else count)
        self._leaders = np.zeros(min(_MOST_LEADERS, count - 1), np.int64)
        self._above_next = np.zeros(count - 1)
        self._outranks = np.zeros((count, count), np.int64) if count <= MOST_IN_MATRICES else None

    def add(self, outcome: Outcome) -> None:
        places, bands = outcome.ranks.astype(np.int32), self._job.bands(outcome.taus)
        count, bins = places.shape[1], len(self._edges) - 1
        moves = places - self._job.original
        self._tau.add(outcome.taus)
        self._move_sums += moves.sum(axis=0)
        self._move_products += np.einsum("ti,tj->ij" if self._move_products.ndim == 2 else "ti,ti->i", moves, moves)
        for band, extremes in outcome.moments.extremes.items():
            self._moments.widen(band, extremes[0].copy(), extremes[1].copy())
            if band not in self._moves:
                self._moves[band] = np.zeros((count, bins), np.int32)
                self._tops[band] = np.zeros((count, len(self._top_sizes)), np.int64)
            cells = self._bin_of[moves[bands == band] + (count - 1)] + bins * np.arange(count)
            np.add.at(self._moves[band].ravel(), cells.ravel(), np.int32(1))
            chosen = np.ascontiguousarray(places[bands == band].T)
            for column, size in enumerate(self._top_sizes):
                self._tops[band][:, column] += np.count_nonzero(chosen <= size, axis=1)
        self._moments.add(outcome.moments.products)
        self._compare(np.ascontiguousarray(places.T))

    def _compare(self, places: NDArray[np.int32]) -> None:
        """`places` is (sections, trials)."""
        ordered, most = places[self._order], len(self._leaders)
        self._above_next += (np.sign(np.diff(ordered, axis=0)) + 1).sum(axis=1) / 2
        best_of_rest = ordered[most:].min(axis=0)
        for size in range(most, 0, -1):
            self._leaders[size - 1] += np.count_nonzero(ordered[:size].max(axis=0) < best_of_rest)
            best_of_rest = np.minimum(best_of_rest, ordered[size - 1])
        if self._outranks is not None:
            small = places.astype(np.uint8)
            for section, row in enumerate(small):
                self._outranks[section] += np.bitwise_count(np.packbits(row < small, axis=1)).sum(axis=1, dtype=int)

    def fields(self) -> dict[str, Any]:
        """The statistics of a `Robustness`."""
        job = self._job
        mean = self._move_sums / job.trials
        squared = np.outer(mean, mean) if self._move_products.ndim == 2 else mean**2
        spread = (self._move_products - job.trials * squared) / (job.trials - 1)
        by_section, by_input = drivers.drivers(job.losses.sampler, self._moments.products, mean, spread, job.trials)
        middles, width, bar_of = self._tau.bars(len(self._order))
        return {
            "tau": self._tau.statistics(),
            "tau_bars": middles,
            "tau_bar_width": width,
            "groups": tuple(self._groups(bar_of)),
            "leaders_kept": self._leaders,
            "above_next": self._above_next,
            "outranks": self._outranks,
            "drivers": by_section,
            "drivers_by_input": by_input,
        }

    def _groups(self, bar_of: NDArray[np.intp]) -> Iterator[Group]:
        """One for each band that has trials, together with the bands before it."""
        count, bands = len(self._order), sorted(self._moves)
        _, tau_counts = self._tau.seen()
        moves, tops, so_far = np.zeros_like(self._moves[bands[0]]), np.zeros_like(self._tops[bands[0]]), Moments()
        for band, following in zip(bands, [*bands[1:], len(LEVELS)], strict=True):
            moves, tops = moves + self._moves[band], tops + self._tops[band]
            so_far.widen(0, *self._moments.extremes[band])
            trials = int(moves[0].sum())
            highest = np.diff(np.minimum(np.cumsum(tau_counts[::-1]), trials), prepend=0)[::-1]
            yield Group(
                levels=LEVELS[band:following],
                trials=trials,
                keeps=moves[:, self._bin_of[count - 1]],
                tops=tops,
                quantiles=self._quantiles(moves, trials),
                by_rank=self._by_rank(moves) if count <= MOST_IN_MATRICES else None,
                histogram=np.bincount(bar_of, highest).astype(np.int64),
                changes=self._changes(np.stack(so_far.extremes[0])),
            )

    def _by_rank(self, moves: NDArray[np.int32]) -> NDArray[np.int32]:
        count = len(self._order)
        return np.take_along_axis(moves, np.arange(count, 2 * count) - self._job.original[:, None], axis=1)

    def _quantiles(self, moves: NDArray[np.int32], trials: int) -> Counts:
        """The best rank that at least this share of the trials equals or betters."""
        running = np.cumsum(moves, axis=1, dtype=np.int32)
        bins = np.stack([(running < math.ceil(share * trials - 1e-9)).sum(axis=1) for share in QUANTILES], axis=1)
        middles = (self._edges[:-1] + self._edges[1:] - 1) // 2
        return np.clip(self._job.original[:, None] + middles[bins], 1, len(self._order))

    def _changes(self, extremes: Draws) -> dict[str, NDArray[np.int16]]:
        """As they took effect: after rounding and holding at 1, and none for a value that is zero or blank."""
        sampler, inputs, changes = self._job.losses.sampler, self._job.losses.case.inputs, {}
        for name, draws in sampler.split(extremes).items():
            base = inputs[name].T if name in inputs else np.ones((1, 1))
            factors = sampler.factors(name, draws)
            with np.errstate(invalid="ignore"):
                change = (held(name, base * factors) / base if name in inputs else factors) - 1
            changes[name] = np.rint(np.nan_to_num(change) / CHANGE_UNIT).astype(np.int16)
        return changes
