"""Each section's expected loss in each trial of a block."""

import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from baliza.core.errors import InputError
from baliza.core.i18n import msg
from baliza.core.study import Floats
from baliza.decision.utility import Curve
from baliza.pipeline import expectation
from baliza.pipeline.checks import Inputs
from baliza.pipeline.physics import Consequences, consequences
from baliza.pipeline.robustness.sampling import Draws, Sampler, rescaled
from baliza.pipeline.robustness.settings import CONSTANT
from baliza.pipeline.robustness.surface import Argument, Check, Function, Surface, in_steps
from baliza.pipeline.study import DIMENSIONS, Constants

_SAMPLE_PAIRS = 24_000
PAIRS_AT_ONCE = 64_000  # section-scenario pairs times trials: long enough for NumPy, short enough for the cache
_SAMPLE_SEED = 0  # the tables do not depend on the run's seed


@dataclass(frozen=True)
class Case:
    """A pipeline as plain numbers."""

    inputs: Inputs
    constants: Constants
    curves: Mapping[str, Curve]
    weights: Floats  # the scale constants, in the order of DIMENSIONS
    as_published: bool

    @property
    def shape(self) -> tuple[int, int]:
        sections, scenarios = self.inputs["pi"].shape
        return sections, scenarios


def _arguments(found: Consequences) -> dict[str, tuple[Floats, Floats]]:
    """For fixed curves, each dimension's expectation depends on two numbers only."""
    return {
        "human": (found.people, found.hurt),
        "environmental": (found.vegetated, found.burn),
        "financial": (found.fixed_cost, found.fire_cost),
    }


def _expectation(name: str, curve: Curve) -> tuple[Function, Function, tuple[Argument, Argument]]:
    """The exact routine, a function that is zero where it is, and what is known of the arguments."""
    kinked = Argument(kink=curve.max_loss), Argument()
    exact, size, arguments = {
        "human": (expectation.people_hurt, np.multiply, (Argument(whole=True), Argument(most=1.0))),
        "environmental": (expectation.burnt_area, np.multiply, kinked),
        "financial": (expectation.money_lost, np.add, kinked),
    }[name]
    return functools.partial(exact, curve), size, arguments


class TrialLosses:
    """Built once for a run, then only read, by any number of threads or machines.

    Inside, arrays are (trials, scenarios, sections), or the transpose of that when trials outnumber sections: NumPy is
    quick only along a long last axis.
    """

    def __init__(self, case: Case, sampler: Sampler, dimension: str, trials: int, check: Check) -> None:
        self.case, self.sampler = case, sampler
        self._dimension = list(DIMENSIONS).index(dimension)
        self._inputs = {name: np.ascontiguousarray(values.T)[None] for name, values in case.inputs.items()}
        self._surfaces: dict[str, Surface] = {}
        self._fixed: dict[str, Floats] = {}  # the exact expectations of dimensions that no trial changes
        nominal = _arguments(consequences(self._inputs, case.constants))
        for name, sample in self._sample(trials).items():
            exact, size, arguments = _expectation(name, case.curves[name])
            if max(len(sample[0]), len(sample[1])) > 1:
                uses = trials * case.inputs["pi"].size
                self._surfaces[name] = Surface(exact, size, arguments, sample, uses, check)
            else:
                self._fixed[name] = in_steps(exact, *nominal[name], check) + self._extra(name, *nominal[name])

    def _sample(self, trials: int) -> dict[str, tuple[Floats, Floats]]:
        """Arguments like those to come, but spread more widely: every error is uniform and independent."""
        sections, scenarios = self.case.shape
        spread = [each.replace(distribution="uniform", shared=False) for each in self.sampler.variations.values()]
        sampler = Sampler(spread, sections, scenarios)
        count = max(2, min(trials, _SAMPLE_PAIRS // (sections * scenarios)))
        draws = sampler.split(sampler.draw(_SAMPLE_SEED, 0, count))
        return _arguments(self._consequences(sampler.varied(self._inputs, draws)))

    def _consequences(self, inputs: Inputs) -> Consequences:
        with np.errstate(all="ignore"):
            found = consequences(inputs, self.case.constants)
        if not all(np.isfinite(each.max()) for pair in _arguments(found).values() for each in pair):
            raise InputError(msg("some trials are too extreme to compute; check the units, or narrow the range"))
        return found

    def _extra(self, name: str, people: Floats, hurt: Floats) -> Any:
        return expectation.nobody_hurt(people, hurt) if name == "human" and self.case.as_published else 0.0

    def __call__(self, draws: Draws, check: Check = lambda: None) -> Floats:
        """Shape (trials, sections)."""
        by_input, losses = self.sampler.split(draws), np.zeros((len(draws), self.case.shape[0]))
        weights = self.case.weights[None]
        if CONSTANT in by_input:
            factors = self.sampler.factors(CONSTANT, by_input.pop(CONSTANT).ravel())
            weights = rescaled(self.case.weights, self._dimension, factors)
        step = max(1, 2 * PAIRS_AT_ONCE // (len(draws) * self.case.shape[1]))
        for start in range(0, self.case.shape[0], step):
            check()
            part = slice(start, start + step)
            for weight, loss in zip(weights.T, self._by_dimension(by_input, part, len(draws), check), strict=True):
                losses[:, part] += weight[:, None] * loss
        return losses

    def _by_dimension(self, draws: dict[str, Draws], part: slice, trials: int, check: Check) -> Iterator[Floats]:
        turned = trials > self.case.shape[0]

        def laid_out(arrays: Mapping[str, Any]) -> dict[str, Any]:
            cut = {name: each if each.shape[2] == 1 else each[:, :, part] for name, each in arrays.items()}
            return {name: each.T for name, each in cut.items()} if turned else cut

        inputs, fixed = self.sampler.varied(laid_out(self._inputs), laid_out(draws)), laid_out(self._fixed)
        arguments = _arguments(self._consequences(inputs)) if self._surfaces else {}
        for name in DIMENSIONS:
            if name in fixed:
                expected = fixed[name]
            else:
                expected = self._surfaces[name](*arguments[name], check)
                if self.case.as_published:
                    expected += self._extra(name, *arguments[name])
            loss = np.einsum("icj,icj->ij", *np.broadcast_arrays(inputs["pi"], expected))
            yield loss.T if turned else loss
