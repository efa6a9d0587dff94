"""Each method against closed forms, and `auto` on awkward problems."""

import math
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from baliza.core.errors import Cancelled
from baliza.core.study import Run
from baliza.probability.analysis import METHODS, analyse
from baliza.probability.blocks import binomial_interval, sample_size
from baliza.probability.form import Form
from baliza.probability.fosm import first_order
from baliza.probability.importance import ImportanceSampler
from baliza.probability.problem import Problem
from baliza.probability.sampling import monte_carlo
from tests.probability.awkward import AWKWARD, CLOSE, SLOW, each, equicorrelated, problem, tail

SAMPLING = ("monte-carlo", "lhs", "importance", "subset")


@pytest.mark.parametrize("name", [name for name in AWKWARD if name not in SLOW])
def test_auto_on_awkward_problems(name):
    given, exact = AWKWARD[name]()
    answer = analyse(given, Run(seed=1)).answer
    assert answer.cov < 0.025
    assert answer.rarer(exact < 0.5) == pytest.approx(min(exact, 1 - exact), rel=4 * answer.cov, abs=0)


@pytest.mark.parametrize(("name", "exact"), [("4.5 - x2 + 0*x1", tail(4.5)), ("9 - x1^2 - x2^2", math.exp(-4.5))])
def test_the_intervals_of_auto_cover(name, exact):
    intervals = [analyse(problem(name), Run(seed=seed), brief=True).answer.interval for seed in range(40)]
    assert sum(low <= exact <= high for low, high in intervals) >= 34  # fewer has a chance of 0.3%
    assert max(high / low for low, high in intervals) < 1.09


def test_auto_turns_to_subset_simulation_when_importance_sampling_stays_rough(monkeypatch):
    measure = ImportanceSampler.measure
    monkeypatch.setattr(ImportanceSampler, "measure", lambda self, run, *_: measure(self, run, 50, None))
    found = analyse(problem("4 - x1"), Run(seed=1), brief=True)
    assert found.answer.method == "subset" and found.answer.cov < found.estimate("importance").cov
    assert found.answer.pf == pytest.approx(tail(4), rel=4 * found.answer.cov)
    assert any("longer subset simulation" in str(step) for step in found.steps)


def test_auto_warns_and_widens_its_interval_when_importance_sampling_misses_a_region(monkeypatch):
    blind = analyse(problem("4.6 - x1"), Run(seed=1), "importance", brief=True).answer
    monkeypatch.setattr(ImportanceSampler, "measure", lambda *_: blind)
    found = analyse(problem("min(4.6 - x1, 4 - x2)"), Run(seed=1), brief=True)
    low, high = found.answer.interval
    assert low < blind.pf and blind.interval[1] < tail(4) + tail(4.6) < high
    assert "The answer disagrees with" in str(found.warnings[0])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("beta", [2.0, -2.0])
def test_every_method_solves_a_plane(method, beta):
    answer = analyse(problem(f"{beta}*5 - 3*x1 + 4*x2"), Run(seed=1), method).answer
    assert answer.beta == pytest.approx(beta, abs=0.03 if answer.interval else 1e-6)
    assert answer.method == method or method == "auto"
    assert bool(answer.interval) == (method in (*SAMPLING, "auto"))


@pytest.mark.parametrize("method", ["auto", *SAMPLING])
def test_one_seed_gives_one_result_on_any_number_of_threads(method):
    given = problem("3.8 - x1 - 0.1*x2^2" if method == "auto" else "2.5 - x1 - 0.1*x2^2")
    found = [analyse(given, Run(seed=7, workers=n), method).model_dump_json() for n in (1, 2, 5)]
    assert len(set(found)) == 1
    assert analyse(given, Run(seed=8), method).model_dump_json() != found[0]


def test_memory_is_flat_in_the_number_of_samples():
    peaks = []
    for samples in (100_000, 100_000, 5_000_000):
        tracemalloc.start()
        assert monte_carlo(problem("3 - x1"), Run(seed=1, workers=1), samples).samples == samples
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]


@pytest.mark.parametrize("method", ["auto", *SAMPLING])
def test_progress_never_goes_back_and_cancels(method):
    seen = []
    analyse(problem("4 - x1"), Run(seed=1, progress=seen.append), method, samples=100_000)
    assert seen == sorted(seen) and 0.9 < seen[-1] <= 1

    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        analyse(problem("4 - x1"), Run(seed=1, progress=cancel), method, samples=10**10)


def test_a_latin_hypercube_has_one_sample_in_each_stratum():
    assert monte_carlo(problem(f"x1 - {stats.norm.ppf(0.123)}"), Run(seed=1), 1000, latin=True).failures == 123


def test_design_point_importance_and_partial_factors_of_r_minus_s():
    variables = {
        "R": {"distribution": "normal", "mean": 40, "std": 4},
        "S": {"distribution": "normal", "mean": 25, "std": 3},
    }
    [point] = Form(problem("R - S", variables)).design_points()
    assert point.beta == pytest.approx(3)
    assert point.values == pytest.approx({"R": 30.4, "S": 30.4})
    assert point.importance == pytest.approx({"R": 0.64, "S": 0.36})
    assert point.direction == pytest.approx({"R": -0.8, "S": 0.6})
    assert point.partial_factors == pytest.approx({"R": 0.76, "S": 1.216})


def test_form_leaves_a_saddle_and_finds_both_design_points():
    form = Form(problem("3 - x2 - 0.5*x1^2"))
    assert [point.beta for point in form.design_points()] == pytest.approx([math.sqrt(5)] * 2, abs=1e-5)


def test_breitung_for_a_negative_beta_corrects_the_safe_side():
    assert Form(problem("-2 - x2 - 0.25*x1^2")).sorm().pf == pytest.approx(1 - tail(2) / math.sqrt(2), rel=1e-6)


@pytest.mark.parametrize(
    ("given", "exact"),
    [
        (problem(["3 - x1", "2.5 - x2", "3 + x1"]), 1 - (1 - 2 * tail(3)) * (1 - tail(2.5))),
        (problem(["-1 - x1", "1 - x2"]), 1 - tail(1) * tail(-1)),
        (problem(each("2.5 - x{i}", 20, "|").split("|"), 20), 1 - tail(-2.5) ** 20),
        (problem(["3 - x1", "2 - x2"], system="parallel"), tail(3) * tail(2)),
        (problem(["3 - x1", "-1.5 - x2"], system="parallel"), tail(3) * tail(-1.5)),
        (problem(["-1.5 - x1", "-2 - x2"], system="parallel"), tail(-1.5) * tail(-2)),
        (problem(each("3 - x{i}", 6, "|").split("|"), 6, CLOSE, "parallel"), equicorrelated(6, 0.5, 3)),
    ],
)
def test_form_is_exact_for_systems_of_planes(given, exact):
    assert Form(given).estimate.pf == pytest.approx(exact, rel=0.015)


def test_first_order_shares_of_the_rational_formula():
    given = {"C": (0.82, 0.07), "I": (300, 0.17), "A": (7.5, 0.05)}
    flow = problem("C*I*A", {n: {"distribution": "normal", "mean": m, "cov": v} for n, (m, v) in given.items()})
    moments = first_order(flow.joint, flow.g)
    assert (moments.mean, moments.std) == pytest.approx((1845, 351.5), rel=2e-4)
    assert list(moments.shares.values()) == pytest.approx([0.135, 0.796, 0.069], abs=1e-3)


def test_first_order_variance_counts_correlation():
    given = problem("2*x1 - x2", correlations=[("x1", "x2", 0.6)])
    assert first_order(given.joint, given.g).std == pytest.approx(math.sqrt(4 + 1 - 4 * 0.6))


def test_sample_sizes():
    assert sample_size(1e-5, 1e-6, chebyshev=True) == 199_998_000
    assert sample_size(0.5, 0.01, chebyshev=True) == 50_000
    assert sample_size(0.5, 0.01) == 9604


def test_the_binomial_interval_is_clopper_and_pearsons():
    assert binomial_interval(7, 500) == pytest.approx(tuple(stats.binomtest(7, 500).proportion_ci()))
    assert binomial_interval(0, 10**6) == pytest.approx((0, 3e-6), rel=2e-3)


def test_a_python_limit_state_that_warns_or_returns_a_number_is_served():
    joint = problem("x1").joint
    found = analyse(Problem(joint, lambda v: np.log(v["x1"] + 2) + 50), Run(seed=1)).answer
    assert found.undefined == found.failures and found.pf == pytest.approx(tail(2), rel=0.06)
    assert analyse(Problem(joint, lambda v: -1.0), Run(seed=1), "monte-carlo", 100).answer.pf == 1
