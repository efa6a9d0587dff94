"""How discharge falls with freeboard. Each shape has a closed inverse, so one sample answers for every crest.

Discharges are in m³/s/m, and freeboards in m.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from baliza.coastal.waves import G, Real

_WEIR = 0.54 * np.sqrt(G)
_IMPULSIVE_SWITCH = 1.35


class Decay(Protocol):
    @property
    def q0(self) -> Real:
        """The discharge at zero freeboard."""

    def at(self, freeboard: Real) -> Real:
        """The discharge at a freeboard ≥ 0."""

    def inverse(self, tolerable: float) -> Real:
        """The freeboard ≥ 0 above which the discharge stays below `tolerable`."""


@dataclass(frozen=True)
class Exponential:
    """q = q0·exp(−(Rc/length)^power)."""

    q0: Real
    length: Real
    power: float = 1.0

    def at(self, freeboard: Real) -> Real:
        return self.q0 * np.exp(-((freeboard / self.length) ** self.power))

    def inverse(self, tolerable: float) -> Real:
        return self.length * np.log(np.maximum(self.q0 / tolerable, 1)) ** (1 / self.power)


@dataclass(frozen=True)
class RunUp:
    """q = q0·(1 − Rc/reach)^power, and nothing beyond the reach of the highest run-up."""

    q0: Real
    reach: Real
    power: Real

    def at(self, freeboard: Real) -> Real:
        return self.q0 * np.maximum(1 - freeboard / self.reach, 0) ** self.power

    def inverse(self, tolerable: float) -> Real:
        return self.reach * (1 - np.minimum(tolerable / self.q0, 1) ** (1 / self.power))


@dataclass(frozen=True)
class Impulsive:
    """With x = Rc/height: q = q0·exp(−2.2·x) below x = 1.35, and q = tail/x³ from there on."""

    q0: Real
    tail: Real
    height: Real

    def at(self, freeboard: Real) -> Real:
        x = freeboard / self.height
        far = self.tail / np.maximum(x, _IMPULSIVE_SWITCH) ** 3
        return np.where(x < _IMPULSIVE_SWITCH, self.q0 * np.exp(-2.2 * x), far)

    def inverse(self, tolerable: float) -> Real:
        near, far = np.log(np.maximum(self.q0 / tolerable, 1)) / 2.2, np.cbrt(self.tail / tolerable)
        return self.height * np.where(far >= _IMPULSIVE_SWITCH, far, np.minimum(near, _IMPULSIVE_SWITCH))


@dataclass(frozen=True)
class Smaller:
    first: Decay
    second: Decay

    @property
    def q0(self) -> Real:
        return np.minimum(self.first.q0, self.second.q0)

    def at(self, freeboard: Real) -> Real:
        return np.minimum(self.first.at(freeboard), self.second.at(freeboard))

    def inverse(self, tolerable: float) -> Real:
        return np.minimum(self.first.inverse(tolerable), self.second.inverse(tolerable))


@dataclass(frozen=True)
class Either:
    """`first` where `condition` holds, and `second` elsewhere."""

    condition: Real
    first: Decay
    second: Decay

    @property
    def q0(self) -> Real:
        return np.where(self.condition, self.first.q0, self.second.q0)

    def at(self, freeboard: Real) -> Real:
        return np.where(self.condition, self.first.at(freeboard), self.second.at(freeboard))

    def inverse(self, tolerable: float) -> Real:
        return np.where(self.condition, self.first.inverse(tolerable), self.second.inverse(tolerable))


def discharge(decay: Decay, freeboard: Real, depth: Real) -> Real:
    """The mean discharge at any freeboard. A dry toe gives none.

    Below zero freeboard it is the value at zero plus the overflow 0.54·√(g·|Rc|³): EurOtop (2018), eq. 5.20.
    """
    overflow = _WEIR * np.maximum(-freeboard, 0) ** 1.5
    return np.where(depth > 0, decay.at(np.maximum(freeboard, 0)) + overflow, 0.0)


def needed_freeboard(decay: Decay, tolerable: float) -> Real:
    """The freeboard at which `discharge` equals `tolerable`, for a wet toe. It is negative if the waves are small."""
    return decay.inverse(tolerable) - np.cbrt((np.maximum(tolerable - decay.q0, 0) / _WEIR) ** 2)
