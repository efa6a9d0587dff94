"""From the variables of a seawall to the crest level that each sample demands, after Reis & Santos."""

import functools
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from scipy import special

from baliza.coastal import formulas
from baliza.coastal.decay import Decay, needed_freeboard
from baliza.coastal.formulas import Sea
from baliza.coastal.seawall import Seawall
from baliza.coastal.seawall_variables import LEVELS
from baliza.coastal.waves import PEAK_TO_MEAN, PEAK_TO_SPECTRAL, TINY, Real, bimodal
from baliza.core.study import Floats
from baliza.probability.joint import Joint, Values
from baliza.probability.laws import Law, Lognormal, Normal
from baliza.probability.normal import FARTHEST, Tabulated

_HEIGHTS = ("Hs_wind", "Hs_swell")
_SEA = ("tide", "surge", "water_level", "Hs_wind", "Tp_wind", "Hs_swell", "Tp_swell", "tan_slope", "roughness")
_SHARPNESS = 200
_LOW, _HIGH = "a_impulsive_low", "a_impulsive_high"


class Case(NamedTuple):
    formula: str
    tolerable: float  # l/s/m
    toe: float


class SeawallModel:
    def __init__(self, study: Seawall, used: Iterable[str], rounded: bool = False) -> None:
        """Under the cap rule the design point lies on the corner of min(Hs, γ·h), where FORM's search stalls.

        `rounded` smooths that corner, which lowers Hs there by at most 0.35%.
        """
        self.study, laws = study, study.laws()
        self._smaller: Callable[[Real, Real], Real] = _rounded_minimum if rounded else np.minimum
        names = [name for name in _SEA if name in laws and (name != "Tp_swell" or "Hs_swell" in laws)]
        names += [name for formula in used for name in formulas.coefficients_of(formula, study.settings.foreshore)]
        self.variables = {name: laws[name] for name in names}
        # The two impulsive lines never apply together, so one normal number may serve both without changing any
        # probability. Each sample's discharge then keeps falling across the switch between them.
        paired = {name for first, second, _ in study.correlations for name in (first, second)}
        self._tied = _LOW in names and not laws[_LOW].is_constant and not paired & {_LOW, _HIGH}
        drawn = {name: law for name, law in self.variables.items() if not (self._tied and name == _HIGH)}
        self.joint = Joint(drawn, [pair for pair in study.correlations if pair[0] in drawn and pair[1] in drawn])
        truncates = study.depth_rule == "truncate" and study.breaker_index
        self._truncated = [name for name in _HEIGHTS if truncates and name in self.joint.laws]
        self._quick_cdfs = {name: _tabulated_cdf(self.joint.laws[name]) for name in self._truncated}

    @functools.cached_property
    def _quantiles(self) -> dict[str, Callable[[Floats], Floats]]:
        with np.errstate(all="ignore"):
            return {
                name: law.from_normal if isinstance(law, Normal | Lognormal) else Tabulated(law.from_normal, law.logpdf)
                for name, law in self.joint.laws.items()
            }

    def water_level(self, values: Values) -> Real:
        return sum(values[name] for name in LEVELS if name in values) + self.study.sea_level_rise_m

    def draw(self, rng: np.random.Generator, size: int, toe: float) -> tuple[Values, Values]:
        """The values and normal scores of those among `size` samples that wet the toe. The rest demand nothing."""
        joint = self.joint
        u, count = rng.standard_normal((joint.dimension, size)), sum(name in LEVELS for name in joint.names)
        z = np.einsum("ij,jk->ik", joint.cholesky[:count, :count], u[:count])  # the levels come first, so need no more
        levels = {name: self._quantiles[name](z[i]) for i, name in enumerate(joint.names[:count])}
        wet = np.flatnonzero(np.broadcast_to(self.water_level(joint.constants | levels), size) > toe)
        scores = dict(zip(joint.names[count:], joint.correlate(u.take(wet, axis=1))[count:], strict=True))
        values = joint.constants | {name: level.take(wet) for name, level in levels.items()}
        values |= {name: self._quantiles[name](z) for name, z in scores.items() if name not in self._truncated}
        if not levels:  # so that there is one demand for each sample, even if nothing is random
            values |= {name: np.full(len(wet), values[name]) for name in LEVELS if name in values}
        return values, scores

    def sea(self, values: Values, toe: float, scores: Values | None = None) -> Sea:
        """The sea at the toe. `scores` come from `draw`, and spare working them out again."""
        depth = np.maximum(self.water_level(values) - toe, TINY)
        limit = depth * (self.study.breaker_index or np.inf)
        heights = {name: values[name] for name in _HEIGHTS if name in values}
        for name in self._truncated:
            law = self.joint.laws[name]
            p = (
                special.ndtr(scores[name]) * self._quick_cdfs[name](limit)
                if scores
                else law.cdf(values[name]) * law.cdf(limit)
            )
            heights[name] = (self._quantiles[name] if scores else law.from_normal)(
                np.clip(special.ndtri(p), -FARTHEST, FARTHEST)
            )
        height, period = _positive(heights["Hs_wind"]), _positive(values["Tp_wind"])
        if "Hs_swell" in heights:
            height, period = bimodal(height, period, _positive(heights["Hs_swell"]), _positive(values["Tp_swell"]))
        slope, roughness = (_positive(values.get(name, 1.0)) for name in ("tan_slope", "roughness"))
        periods = period, period / PEAK_TO_MEAN, period / PEAK_TO_SPECTRAL
        return Sea(self._smaller(height, limit), *periods, depth, slope, roughness)

    def decay(self, formula: str, values: Values, sea: Sea) -> Decay:
        names = formulas.coefficients_of(formula, self.study.settings.foreshore)
        if self._tied and _HIGH in names:
            score = self.joint.laws[_LOW].to_normal(values[_LOW])
            values = values | {_HIGH: self.variables[_HIGH].law().from_normal(score)}
        return formulas.decay_of(formula, sea, {name: _positive(values[name]) for name in names}, self.study.settings)

    def demand(self, case: Case) -> Callable[[Values], Real]:
        """The crest level at which the discharge is just tolerable. It stays continuous where the toe falls dry."""

        def needed_crest(values: Values) -> Real:
            decay = self.decay(case.formula, values, self.sea(values, case.toe))
            return self.water_level(values) + needed_freeboard(decay, case.tolerable / 1000)

        return needed_crest


def _positive(value: Real) -> Real:
    return np.maximum(value, TINY)


def _rounded_minimum(a: Real, b: Real) -> Real:
    return np.exp(-np.logaddexp(-_SHARPNESS * np.log(a), -_SHARPNESS * np.log(b)) / _SHARPNESS)


def _tabulated_cdf(law: Law, cells: int = 8192) -> Callable[[Floats], Floats]:
    """F(x) by straight lines on an even grid, or exactly where those would be more than 1e-4 off."""
    low, high = law.from_normal([-8.0, 8.0])
    x = np.linspace(low, high, 2 * cells + 1)
    fine = law.cdf(x)
    table, rises = fine[::2], np.append(np.diff(fine[::2]), 0)
    if not np.abs(table[:-1] + rises[:-1] / 2 - fine[1::2]).max() < 1e-4:
        return law.cdf

    def cdf(values: Floats) -> Floats:
        place = np.clip((values - low) * (cells / (high - low)), 0, cells)
        cell = place.astype(np.intp)
        return table.take(cell) + (place - cell) * rises.take(cell)

    return cdf
