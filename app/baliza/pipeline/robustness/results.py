"""What a run keeps. Arrays follow the study's order of sections and scenarios, and hold counts of trials."""

import base64
import math
import zlib
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import PlainSerializer, PlainValidator

from baliza.core.study import Array, Floats, Record, Result
from baliza.decision import kendall
from baliza.pipeline.robustness.settings import Settings
from baliza.probability.blocks import Z95

SLOT, COMPARISON_SLOT = "robustness", "robustness_comparison"
LEVELS = (*kendall.SIGNIFICANCE_LEVELS, 0.5, 0.7)
FALLBACK_LEVEL = 0.05  # where the mean τ is significant at none
MOST_IN_MATRICES = 200  # sections
MOST_FOR_EXACT_P = 8
MOST_FOR_ALL_RANKS = 30  # beyond it, a driver is held against its own section's rank only, to keep time linear
TOPS = (1, 2, 3, 5, 10, 20, 50, 100)
QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95)
CHANGE_UNIT = 1e-4


def _unpack(value: Any) -> NDArray[np.int16]:
    if not isinstance(value, dict):
        return np.asarray(value, np.int16)
    data = zlib.decompressobj().decompress(base64.b64decode(value["data"]), 2 * math.prod(value["shape"]) + 1)
    return np.frombuffer(data, "<i2").reshape(value["shape"])


def _pack(array: NDArray[np.int16]) -> dict[str, Any]:
    return {"shape": array.shape, "data": base64.b64encode(zlib.compress(array.astype("<i2").tobytes())).decode()}


Packed = Annotated[NDArray[np.int16], PlainValidator(_unpack), PlainSerializer(_pack, when_used="json")]
"""Small whole numbers, compressed: there are two for every varied cell of the pipeline."""


def interval(count: Any, trials: int) -> tuple[Floats, Floats]:
    """The 95% interval of a share (Wilson 1927), which stays honest at 0 and at 1.

    >>> [round(float(end), 4) for end in interval(50, 100)]
    [0.4038, 0.5962]
    """
    count = np.asarray(count, float)
    middle, half = count + Z95**2 / 2, Z95 * np.sqrt(count * (trials - count) / trials + Z95**2 / 4)
    low, high = ((middle + sign * half) / (trials + Z95**2) for sign in (-1, 1))
    return np.where(count > 0, low, 0.0), np.where(count < trials, high, 1.0)


def margin(trials: int) -> float:
    """Half the widest 95% interval of any share."""
    return float(interval(trials / 2, trials)[1] - 0.5)


class Tau(Record):
    mean: float
    median: float
    mode: float | None  # None unless one value is more frequent than every other
    min: float
    max: float
    std: float

    def mean_interval(self, trials: int) -> tuple[float, float]:
        from scipy.special import stdtrit

        half = float(stdtrit(trials - 1, 0.975)) * self.std / math.sqrt(trials)
        return max(self.mean - half, -1.0), min(self.mean + half, 1.0)


class Group(Record):
    """The trials whose τ is significant at each of `levels`."""

    levels: tuple[float, ...]
    trials: int
    keeps: Array
    tops: Array  # (sections, those of TOPS that are below the number of sections)
    quantiles: Array  # (sections, QUANTILES), of the rank
    by_rank: Array | None  # (sections, ranks), up to MOST_IN_MATRICES sections
    histogram: Array  # at the result's `tau_bars`
    changes: dict[str, Packed]  # by input: (smallest and largest, scenarios or 1, sections or 1), in CHANGE_UNIT


class Driver(Record):
    input: str
    section: int | None  # None for an error that all sections share, and for a total over the sections
    share: float
    error: float  # the standard error


class Attitude(Record):
    mirrored: tuple[str, ...]  # the dimensions whose curve is the mirror image of the decision maker's
    ranks: Array
    tau: float


class Robustness(Result):
    settings: Settings
    dimension: str | None  # whose scale constant varied
    as_published: bool
    ids: tuple[str, ...]
    order: Array  # the sections of the original ranking, riskiest first
    ranks: Array
    tau: Tau
    tau_bars: Array  # their middles
    tau_bar_width: float
    groups: tuple[Group, ...]  # each holds the one before it, and the last holds every trial
    leaders_kept: Array  # entry i: the first i + 1 sections of `order` all stay above all the others
    above_next: Array  # entry i: section i of `order` outranks the next one; a tie counts half
    outranks: Array | None  # (sections, sections), up to MOST_IN_MATRICES sections
    drivers: tuple[Driver, ...]  # the largest first
    drivers_by_input: tuple[Driver, ...]
    attitudes: tuple[Attitude, ...] = ()

    @property
    def trials(self) -> int:
        return self.settings.trials

    @property
    def alpha(self) -> float | None:
        return kendall.significance(self.tau.mean, len(self.ids))

    @property
    def level(self) -> float:
        """At which trials count as correlated, unless the user chooses another."""
        return self.alpha or FALLBACK_LEVEL

    @property
    def everything(self) -> Group:
        return self.groups[-1]

    def correlated(self, level: float) -> Group | None:
        return next((group for group in self.groups if level in group.levels), None)

    def correlated_count(self, level: float) -> int:
        group = self.correlated(level)
        return group.trials if group else 0

    @property
    def exact_p_value(self) -> float | None:
        count = len(self.ids)
        return kendall.exact_p_value(self.tau.mean, count) if count <= MOST_FOR_EXACT_P else None

    def _section(self, i: int) -> dict[str, Any]:
        every, correlated = self.everything, self.correlated(self.level)
        row = {
            "id": self.ids[i],
            "rank": self.ranks[i],
            "keeps_rank": every.keeps[i] / self.trials,
            "keeps_rank_interval": interval(every.keeps[i], self.trials),
            "rank_quantiles": dict(zip(QUANTILES, every.quantiles[i], strict=True)),
            "top_shares": dict(zip(TOPS, every.tops[i] / self.trials, strict=False)),
        }
        if every.by_rank is not None and self.outranks is not None:
            row["rank_shares"] = every.by_rank[i] / self.trials
            row["correlated_rank_shares"] = (
                correlated.by_rank[i] / correlated.trials if correlated and correlated.by_rank is not None else None
            )
            row["outranks"] = self.outranks[i, self.order] / self.trials
        return row

    def summary(self) -> dict[str, Any]:
        settings, correlated = self.settings, self.correlated_count(self.level)
        return {
            "pattern": settings.pattern,
            "range_percent": settings.range_percent if settings.uses_range else None,
            "distribution": None if settings.pattern == "custom" else settings.distribution,
            "custom": settings.custom if settings.pattern == "custom" else None,
            "dimension": self.dimension,
            "as_published": self.as_published,
            "trials": self.trials,
            "tau": dict(self.tau) | {"mean_interval": self.tau.mean_interval(self.trials)},
            "alpha": self.alpha,
            "p_value": kendall.p_value(self.tau.mean, len(self.ids)),
            "exact_p_value": self.exact_p_value,
            "correlated_share": correlated / self.trials,
            "correlated_share_interval": interval(correlated, self.trials),
            "sections": [self._section(i) for i in self.order],
            "drivers": [
                {
                    "section": None if each.section is None else self.ids[each.section],
                    "input": each.input,
                    "share": each.share,
                    "standard_error": each.error,
                }
                for each in self.drivers
            ],
            "attitudes": [
                {"mirrored": each.mirrored, "tau": each.tau, "ranks": each.ranks[self.order]} for each in self.attitudes
            ],
        }


class Compared(Record):
    """One run of a comparison."""

    settings: Settings
    tau: Tau
    alpha: float | None
    correlated: int
    keeps: Array  # of the comparison's `leaders`


class Comparison(Result):
    """Every pattern at several ranges, all from one seed."""

    settings: Settings
    dimension: str
    as_published: bool
    leaders: tuple[str, ...]  # the first sections of the original ranking
    runs: tuple[Compared, ...]

    def summary(self) -> dict[str, Any]:
        trials = self.settings.trials
        return {
            "distribution": self.settings.distribution,
            "dimension": self.dimension,
            "as_published": self.as_published,
            "trials": trials,
            "runs": [
                {
                    "pattern": run.settings.pattern,
                    "range_percent": run.settings.range_percent if run.settings.uses_range else None,
                    "tau": dict(run.tau) | {"mean_interval": run.tau.mean_interval(trials)},
                    "alpha": run.alpha,
                    "correlated_share": run.correlated / trials,
                    "keeps_rank": dict(zip(self.leaders, run.keeps / trials, strict=True)),
                }
                for run in self.runs
            ],
        }
