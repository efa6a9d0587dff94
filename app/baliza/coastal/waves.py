"""Constants and wave parameters. Every function takes numbers or arrays."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from baliza.core.i18n import Message, msg

Real = Any  # a number, or an array of them
G = 9.81  # m/s²
SEA_WATER = 10.055  # kN/m³, for 1025 kg/m³
HOURS_A_YEAR = 8766.0
PEAK_TO_MEAN = 1.2  # Tp / Tm
PEAK_TO_SPECTRAL = 1.1  # Tp / Tm-1,0
TINY = 1e-9  # stands for zero where a formula divides by the value


def wavelength(period: Real) -> Real:
    """Deep-water wavelength [m] of a period [s]: L = g·T²/(2π)."""
    return G / (2 * np.pi) * period * period


def surf_similarity(tan_slope: Real, height: Real, period: Real) -> Real:
    """ξ = tanα/√(Hs/L), with Hs > 0 [m] and the period [s] that the calling formula names."""
    return tan_slope * np.sqrt(wavelength(period) / height)


def bimodal(wind_height: Real, wind_period: Real, swell_height: Real, swell_period: Real) -> tuple[Real, Real]:
    """One Hs [m] and Tp [s] for wind sea and swell: Hs² = Hw² + Hsw², Tp⁴ = (Hw²·Tw⁴ + Hsw²·Tsw⁴)/Hs².

    >>> [round(float(value), 4) for value in bimodal(2, 7, 1, 14)]  # √5, and 9604^(1/4)
    [2.2361, 9.8995]
    """
    wind, swell = wind_height * wind_height, swell_height * swell_height
    fourth = (wind * (wind_period**2) ** 2 + swell * (swell_period**2) ** 2) / (wind + swell)
    return np.sqrt(wind + swell), np.sqrt(np.sqrt(fourth))


@dataclass(frozen=True)
class Validity:
    """A quantity beside the range for which a formula was calibrated."""

    symbol: str
    value: Real
    low: float
    high: float

    def outside(self) -> Real:
        return (self.value < self.low * (1 - 1e-9)) | (self.value > self.high * (1 + 1e-9))

    def range(self) -> Message:
        if np.isinf(self.high):
            return msg("{symbol} ≥ {low:.3g}", symbol=self.symbol, low=self.low)
        return msg("{low:.3g} ≤ {symbol} ≤ {high:.4g}", symbol=self.symbol, low=self.low, high=self.high)

    def warning(self, formula: str) -> Message:
        return msg(
            "{formula} is used outside its range, {range}: here it is {value:.3g}.",
            formula=Message(formula),
            range=self.range(),
            value=float(self.value),
        )
