"""The random draws of a block of trials, and the inputs that they give."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baliza.core.study import Floats
from baliza.pipeline.robustness.settings import CONSTANT, INPUTS, Variation
from baliza.pipeline.study import PAIR_INPUTS

Draws = NDArray[np.float32]
VARIANCE = {"triangular": 1 / 6, "uniform": 1 / 3}  # of U


class Sampler:
    """Draws have one row per trial. Each input owns a run of columns: one per scenario and section, or fewer."""

    def __init__(self, variations: Sequence[Variation], sections: int, scenarios: int) -> None:
        self.variations = {variation.input: variation for variation in variations}
        self.columns: dict[str, slice] = {}
        self.shapes: dict[str, tuple[int, int]] = {}
        self.width = 0
        for name, variation in self.variations.items():
            shape = (1, 1) if self.is_shared(name) else (scenarios if name in PAIR_INPUTS else 1, sections)
            self.shapes[name], self.columns[name] = shape, slice(self.width, self.width + shape[0] * shape[1])
            self.width = self.columns[variation.input].stop

    def is_shared(self, name: str) -> bool:
        return name == CONSTANT or self.variations[name].shared

    def draw(self, seed: int, block: int, trials: int) -> Draws:
        """U on [−1, 1], from 32 random bits each. A block's stream depends on the seed and its number alone."""
        count = trials * self.width
        bits = np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(block,))).random_raw((count + 1) // 2)
        draws = bits.view(np.int32)[:count].astype(np.float32).reshape(trials, self.width)
        draws *= np.float32(2.0**-31)
        peaked = [self.columns[name] for name, each in self.variations.items() if each.distribution == "triangular"]
        for columns in [slice(None)] if len(peaked) == len(self.variations) else peaked:
            uniform = draws[:, columns]
            size = np.abs(uniform)
            np.subtract(1, np.sqrt(size, out=size), out=size)  # 1 − sqrt(uniform) has the density 2(1 − x)
            signs = uniform.view(np.uint32)  # np.copysign, but four times as fast
            signs &= np.uint32(1 << 31)
            signs |= size.view(np.uint32)
        return draws

    def split(self, rows: NDArray[Any]) -> dict[str, NDArray[Any]]:
        """Views of each input's columns, shaped (rows, scenarios or 1, sections or 1)."""
        return {name: rows[:, columns].reshape(len(rows), *self.shapes[name]) for name, columns in self.columns.items()}

    def factors(self, name: str, draws: Draws) -> Floats:
        factors = draws.astype(np.float64, order="C")
        factors *= self.variations[name].range_percent / 100
        factors += 1
        return factors

    def varied(self, inputs: Mapping[str, Floats], draws: Mapping[str, Draws]) -> dict[str, Floats]:
        """The inputs of the trials. All arrays broadcast, with the scenarios on axis 1."""
        values = dict(inputs)
        for name in inputs.keys() & draws.keys():
            factors = self.factors(name, draws[name])
            values[name] = held(name, np.multiply(factors, inputs[name], out=None if self.is_shared(name) else factors))
        if "pi" in draws and (total := values["pi"].sum(axis=1, keepdims=True)).max() > 1:
            values["pi"] /= np.maximum(total, 1)
        return values


def held(name: str, values: Floats) -> Floats:
    """People are whole, and a fraction stops at 1. π is left to be scaled back with the rest of its section."""
    if name == "n":
        return np.rint(values)
    return np.minimum(values, 1) if name != "pi" and INPUTS[name].le == 1 else values


def rescaled(constants: Floats, index: int, factors: Floats) -> Floats:
    """One row of scale constants per factor: one is multiplied, and the others share the rest in proportion.

    >>> rescaled(np.array([0.5, 0.3, 0.2]), 0, np.array([1.2])).round(6).tolist()
    [[0.6, 0.24, 0.16]]
    """
    chosen = constants[index] * factors
    rows = np.outer((1 - chosen) / (1 - constants[index]), constants)
    rows[:, index] = chosen
    return rows
