"""A wave record as data, and the sea states that it holds."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from pydantic import model_validator

from baliza.core.errors import InputError
from baliza.core.fields import Model
from baliza.core.i18n import msg
from baliza.core.study import Floats

_RANGES = {"Hs": (0, 50), "Tp": (0.1, 99), "Tm": (0.1, 99), "direction": (0, 360)}
_SPLIT_WITHIN = 1800  # s
_GAP_RATIO, _NEIGHBOURS = 1.75, 10
_LONE_STATE = 3 * 3600.0  # s


@dataclass(frozen=True)
class States:
    """One entry for each sea state; NaN marks what was not measured."""

    seconds: Floats  # from the record's start
    duration: Floats  # s
    Hs: Floats
    Tp: Floats
    Tm: Floats
    direction: Floats
    gaps: Floats  # rows of start and length, in s


class WaveData(Model):
    """The rows that have a wave height, oldest first. A column that was not measured at all is empty."""

    source: str = ""  # the file's name, for the reader only
    rows: int  # of the file, with those that hold no waves
    start: str  # ISO 8601
    seconds: tuple[int, ...]  # from the start
    Hs: tuple[float, ...]
    Tp: tuple[float | None, ...] = ()
    Tm: tuple[float | None, ...] = ()
    direction: tuple[float | None, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.Hs:
            raise InputError(msg("the record has no waves: no row has a valid wave height"))
        for name in ("seconds", *_RANGES):
            if len(getattr(self, name)) not in (len(self.Hs), len(self.Hs) * (name == "seconds")):
                raise InputError(msg("expected {count} values, one for each wave height", count=len(self.Hs)), name)
        try:
            self.time(min(self.seconds)), self.time(max(self.seconds) + 10**7)
        except (ValueError, OverflowError):
            raise InputError(msg("expected a time such as 2019-08-31T14:30"), "start") from None
        if (np.diff(self.seconds) <= 0).any():
            raise InputError(msg("the times must rise"), "seconds")
        for name, (low, high) in _RANGES.items():
            values = self._column(name)
            if (outside := np.flatnonzero((values < low) | (values > high))).size:
                raise InputError(msg("must be from {low} to {high}", low=low, high=high), name, int(outside[0]))
        return self

    def time(self, seconds: float) -> datetime:
        return datetime.fromisoformat(self.start) + timedelta(seconds=seconds)

    def _column(self, name: str) -> Floats:
        return np.array(getattr(self, name) or [None] * len(self.Hs), float)

    def states(self) -> States:
        """Each state lasts until the next. Before a gap, it lasts the usual time step of its neighbours."""
        seconds, height, peak, mean, direction = _joined(np.array(self.seconds, float), *map(self._column, _RANGES))
        spacing = np.diff(seconds)
        if not spacing.size:
            return States(seconds, np.array([_LONE_STATE]), height, peak, mean, direction, np.zeros((0, 2)))
        window = min(2 * _NEIGHBOURS + 1, len(spacing))
        usual = np.sort(sliding_window_view(spacing, window), axis=1)[:, (window - 1) // 2]
        usual = np.pad(usual, ((window - 1) // 2, window // 2), mode="edge")
        gap = spacing > _GAP_RATIO * usual
        duration = np.append(np.where(gap, usual, spacing), usual[-1])
        gaps = np.column_stack([seconds[:-1] + usual, spacing - usual])[gap]
        return States(seconds, duration, height, peak, mean, direction, gaps)


def _joined(seconds: Floats, height: Floats, peak: Floats, mean: Floats, direction: Floats) -> tuple[Any, ...]:
    """NDBC's real-time files can give one sea state in two rows: its period, and minutes later its direction."""
    timed, aimed = ~(np.isnan(peak) & np.isnan(mean)), ~np.isnan(direction)
    first = np.flatnonzero((timed & ~aimed)[:-1] & (aimed & ~timed)[1:] & (np.diff(seconds) < _SPLIT_WITHIN))
    direction[first] = direction[first + 1]
    return tuple(np.delete(column, first + 1) for column in (seconds, height, peak, mean, direction))
