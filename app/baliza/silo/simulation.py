"""Monte Carlo simulation of whole silos, in blocks of flat memory."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from baliza.core.study import Run
from baliza.probability.blocks import map_blocks
from baliza.silo.limit_states import Silos
from baliza.silo.steel_silo import MODES, Ring, SteelSilo, Tally


def simulate(study: SteelSilo, rings: Sequence[Ring], samples: int, run: Run, stream: int = 0) -> Tally:
    """Each silo draws the variables once for all its rings, and fails if any limit state of any ring does."""
    joint = study.joint()

    def work(rng: np.random.Generator, size: int) -> list[Any]:
        silos = Silos(study.geometry, study.model, joint.sample(rng, size), size)
        failed = silos.failures(rings)
        failed = failed.compress(failed.any(axis=(0, 1)), axis=2)
        by_ring, by_mode = failed.any(axis=1).sum(axis=1), failed.any(axis=0).sum(axis=1)
        return [failed.shape[2], by_ring, by_mode, failed.sum(axis=2), int(silos.impossible.sum())]

    totals: list[Any] = [0, 0, 0, np.zeros((len(rings), len(MODES)), int), 0]
    for counts in map_blocks(work, samples, run, stream=stream):
        totals = [total + count for total, count in zip(totals, counts, strict=True)]
    names = "failures", "by_ring", "by_mode", "by_ring_and_mode", "impossible"
    return Tally(samples=samples, **dict(zip(names, totals, strict=True)))
