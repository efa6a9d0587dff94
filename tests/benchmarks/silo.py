"""A million simulated silos against drawing their normal numbers; memory; and the wait after an edit."""

import functools
import itertools
import tracemalloc

import numpy as np

from baliza import registry
from baliza.core.study import Run
from baliza.silo import examples
from baliza.silo.pressures import HOPPER_THEORIES, OVERLAYS
from tests.benchmarks.timing import best_times, machine, report


def peak_memory(study):
    tracemalloc.start()
    registry.compute(study, Run(1))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def edit(study, angles):
    """A new friction angle, so that no radial field is remembered."""
    study = study.replace(phi_e=next(angles))
    registry.kind(study.kind).present(study, registry.compute(study))


def main():
    machine()
    study = examples.worked_case(1)
    drawing, one, every = best_times(
        lambda: np.random.default_rng(1).standard_normal(15_000_000),
        lambda: registry.compute(study, Run(1, workers=1)),
        lambda: registry.compute(study, Run(1)),
    )
    report("a million silos on one core / 15 million normal numbers", one, drawing, 6)
    report("a million silos on every core / 15 million normal numbers", every, drawing, 6)
    for samples in (10**6, 10**7):
        print(f"peak memory with {samples:,} silos: {peak_memory(study.replace(samples=samples)):.0f} MiB")
    overlaid = examples.pressures().replace(overlays=list(OVERLAYS), hopper_theories=list(HOPPER_THEORIES))
    for name, quick in (("flow, with its sweep", examples.hopper()), ("pressures, every theory", overlaid)):
        [seconds] = best_times(functools.partial(edit, quick, itertools.count(41, 0.1)))
        print(f"{name}: {1000 * seconds:.0f} ms from an edit to its presentation")


if __name__ == "__main__":
    main()
