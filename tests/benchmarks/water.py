"""The resampled tests of fit, beside scipy's own: `python -m tests.benchmarks.water`."""

from functools import partial

from scipy import stats

from baliza.probability.fitting import fit
from tests.benchmarks.timing import best_times, machine, report

CASES = (
    ("gumbel", stats.gumbel_r(10, 2), {}),
    ("weibull", stats.weibull_min(2.5, 0, 3), {"loc": 0}),
    ("shifted_lognormal", stats.lognorm(0.5, 10, 3), {}),
)


def main():
    machine()
    for law, truth, known in CASES:
        data = truth.rvs(60, random_state=1)
        theirs = partial(stats.goodness_of_fit, truth.dist, data, known_params=known, n_mc_samples=999)
        report(f"{law}, 60 values, 999 refits", *best_times(partial(fit, data, law), theirs, repeats=3), "below 1")


if __name__ == "__main__":
    main()
