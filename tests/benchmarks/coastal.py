"""`python -m tests.benchmarks.coastal`: the seawall and the life simulation against drawing their random numbers."""

import tracemalloc

import numpy as np

from baliza import registry
from baliza.coastal import examples
from baliza.coastal.decay import needed_freeboard
from baliza.coastal.seawall_model import SeawallModel
from baliza.core.study import Run
from baliza.probability.blocks import BLOCK, generator, map_blocks
from tests.benchmarks.timing import best_times, machine, report

RUN = Run(seed=1, workers=1)  # one core, like the baselines


def bare_check(study):
    """Counts the failures at one crest level, and nothing else."""
    model = SeawallModel(study, [study.formula])

    def work(rng, size):
        values, scores = model.draw(rng, size, study.toe_level_m)
        decay = model.decay(study.formula, values, model.sea(values, study.toe_level_m, scores))
        needed = model.water_level(values) + needed_freeboard(decay, study.tolerable_l_s_m / 1000)
        return np.count_nonzero(needed >= study.crest_level_m)

    return sum(map_blocks(work, study.samples, RUN))


def draw(count, *methods):
    """In blocks and with the product's own generator, which is the quickest way."""
    rng = generator(1)
    for _ in range(count // BLOCK):
        for method in methods:
            method(rng, BLOCK)


def peak_memory(study):
    tracemalloc.start()
    registry.compute(study, RUN)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    machine()
    wall = examples.liverpool(samples=2_000_000, method="monte-carlo")
    six = wall.replace(other_formulas=["van_der_meer_janssen"], other_tolerable_l_s_m=[0.01, 1])
    numbers = SeawallModel(wall, wall.formulas).joint.dimension * wall.samples
    normals, check, curve, curves = best_times(
        lambda: draw(numbers, np.random.Generator.standard_normal),
        lambda: bare_check(wall),
        lambda: registry.compute(wall, RUN),
        lambda: registry.compute(six, RUN),
    )
    report("Liverpool check, with its curve and design / its normal numbers", curve, normals, 6)
    report("Whole curve / one bare check", curve, check, 2)
    report("Six curves / one bare check", curves, check, "none")

    life = examples.sines(lives=10_000)
    states = round(life.lives * life.years * 2922 * life.share_of_states)
    drawing, lives = best_times(
        lambda: draw(states, lambda rng, n: rng.standard_gamma(32.46, n), lambda rng, n: rng.logistic(8.01, 0.51, n)),
        lambda: registry.compute(life, RUN),
    )
    report("10,000 lives of 100 years / drawing their damaging states", lives, drawing, 10)

    for study, field, sizes in ((wall, "samples", (200_000, 10_000_000)), (life, "lives", (2000, 100_000))):
        peaks = (f"{peak_memory(study.replace(**{field: size})):.1f} MB for {size:,}" for size in sizes)
        print(f"Peak memory: {', '.join(peaks)} {field}")


if __name__ == "__main__":
    main()
