"""`python -m tests.benchmarks.robustness`: speed against NumPy's generator, growth with size, and peak memory."""

import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from baliza.core.study import Run
from baliza.pipeline.robustness.settings import Settings
from baliza.pipeline.robustness.simulation import simulate
from tests.benchmarks.timing import best_times, machine, report
from tests.pipeline.cases import published, random_pipeline

DRAWS_PER_TRIAL = 8 * (13 + 10 * 7)


def draw_uniform_numbers():
    """Into a buffer that stays in the cache: the quickest way, and so the hardest baseline."""
    generator, buffer = np.random.default_rng(1), np.empty(100 * DRAWS_PER_TRIAL)
    for _ in range(1000):
        generator.random(out=buffer)


def pattern_1(pipeline, trials, workers=2):
    return lambda: simulate(pipeline, Settings(trials=trials), Run(1, workers=workers))


def peak_megabytes(sections, trials):
    import resource

    pattern_1(random_pipeline(1, sections, 10) if sections else published(), trials)()
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def main():
    machine()
    if sys.platform != "win32":  # first, since a new process starts from its parent's peak
        for sections, trials in ((0, 100_000), (0, 1_000_000), (5000, 200), (5000, 2000)):
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                peak = pool.submit(peak_megabytes, sections, trials).result()
            print(f"peak memory, {sections or 8} sections, {trials} trials: {peak:.0f} MB (target 1000)")
    two, one, baseline = best_times(
        pattern_1(published(), 100_000), pattern_1(published(), 100_000, workers=1), draw_uniform_numbers
    )
    report("pattern 1 on two threads / 66.4 million uniform numbers", two, baseline, 8)
    report("pattern 1 on one thread / 66.4 million uniform numbers", one, baseline, "none")
    small, large = random_pipeline(1, 500, 10), random_pipeline(1, 5000, 10)
    base, longer, wider = best_times(
        pattern_1(small, 2000), pattern_1(small, 20_000), pattern_1(large, 2000), repeats=1
    )
    report("10 times the trials, 500 sections", longer, base, "about 10")
    report("10 times the sections, 2000 trials", wider, base, "about 10")


if __name__ == "__main__":
    main()
