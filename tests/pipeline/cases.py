"""Pipelines for tests."""

import functools

import numpy as np

from baliza import registry
from baliza.pipeline.study import Pipeline
from baliza.pipeline.workbook import read_workbook
from tests.reference import WORKBOOK

ORDER = ["S2", "S1", "S4", "S7", "S8", "S3", "S5", "S6"]
AS_PUBLISHED_ORDER = ["S1", "S4", "S7", "S8", "S6", "S2", "S3", "S5"]


@functools.cache
def published():
    return read_workbook(WORKBOOK).pipeline


def random_pipeline(seed, sections=6, scenarios=3):
    """Plausible inputs, with every shape of curve and fixed largest losses."""
    rng = np.random.default_rng(seed)

    def between(low, high, count):
        return np.exp(rng.uniform(np.log(low), np.log(high), count)).tolist()

    ranges = {
        "L": (500, 8000),
        "d": (0.2, 0.9),
        "Q": (0.5, 9),
        "v": (0.5, 2),
        "w": (1, 30),
        "P0": (2e6, 9e6),
        "L0": (1e3, 5e4),
        "Veg": (0.01, 0.9),
        "beta": (1e-5, 2e-3),
        "alpha": (0.01, 0.5),
        "Pw": (1000, 5000),
        "RH": (0.3, 0.95),
    }
    pair_ranges = {
        "pi": (1e-7, 1e-3),
        "omega": (1, 1e6),
        "lam": (1e-11, 1e-7),
        "g": (1e-4, 5e-3),
        "R": (0.5, 4),
        "a_i": (1e-3, 0.03),
        "z": (5, 50),
    }
    preferences = {}
    for name, top, k in zip(
        ("human", "environmental", "financial"), (30.0, 5e3, 2e8), rng.dirichlet([3] * 3).tolist(), strict=True
    ):
        shape = str(rng.choice(["linear", "exponential", "logistic"]))
        a = {"linear": None, "exponential": rng.uniform(-6, 6) / top, "logistic": rng.uniform(0.2, 3) * top}[shape]
        preferences[name] = {"k": k, "shape": shape, "a": a, "max_loss": top, "mirrored": bool(rng.integers(2))}
    return Pipeline.parse(
        {
            "name": f"Random {seed}",
            "sections": {
                "id": [f"S{i + 1}" for i in range(sections)],
                "description": [f"Área {i}" for i in range(sections)],
                "n": rng.integers(0, 60, sections).tolist(),
            }
            | {name: between(*limits, sections) for name, limits in ranges.items()},
            "scenarios": {
                "id": [f"C{j + 1}" for j in range(scenarios)],
                "failure_mode": ["Furo"] * scenarios,
                "description": [""] * scenarios,
            },
            "pairs": {name: between(*limits, sections * scenarios) for name, limits in pair_ranges.items()},
            "decision_makers": [{"preferences": preferences}],
        }
    )


def losses(pipeline):
    return {row["id"]: row["expected_loss"] for row in registry.compute(pipeline).rows()}
