"""Laws against scipy.stats, far tails against closed forms, and the ways in which a variable can be written."""

import math

import numpy as np
import pytest
from scipy import stats

from baliza.core.errors import InputError
from baliza.probability.variables import DISTRIBUTIONS, FORMS, Variable


def variable(distribution, **given):
    return Variable.parse({"distribution": distribution, **given})


CASES = [
    (variable("normal", location=3, scale=2), stats.norm(3, 2)),
    (variable("lognormal", location=1, scale=0.4, shift=2), stats.lognorm(0.4, 2, math.e)),
    (variable("gumbel", location=2.97, scale=0.17), stats.gumbel_r(2.97, 0.17)),
    (variable("frechet", shape=6, scale=2), stats.invweibull(6, 0, 2)),
    (variable("weibull", shape=1.52, scale=0.37, location=2.73), stats.weibull_min(1.52, 2.73, 0.37)),
    (variable("gamma", shape=0.6, scale=2), stats.gamma(0.6, 0, 2)),
    (variable("beta", shape=2, shape2=5, lower=1, upper=4), stats.beta(2, 5, 1, 3)),
    (variable("uniform", lower=-1, upper=4), stats.uniform(-1, 5)),
    (variable("triangular", lower=1, mode=2, upper=5), stats.triang(0.25, 1, 4)),
    (variable("triangular", lower=0, mode=0, upper=5), stats.triang(0, 0, 5)),
    (variable("exponential", scale=2, shift=1), stats.expon(1, 2)),
    (variable("rayleigh", scale=2), stats.rayleigh(0, 2)),
    (variable("logistic", location=8.01, scale=0.51), stats.logistic(8.01, 0.51)),
    (variable("pearson5", shape=32.46, scale=77.36, shift=0.19), stats.invgamma(32.46, 0.19, 77.36)),
    (variable("wald", mean=7.74, shape=548.15, shift=0.2), stats.invgauss(7.54 / 548.15, 0.2, 548.15)),
    (variable("wald", scale=2, shape=0.5), stats.invgauss(4, 0, 0.5)),
    (variable("normal", mean=1, std=2, truncate=[0, 7]), stats.truncnorm(-0.5, 3, 1, 2)),
    (variable("normal", mean=0, std=1, truncate=[40, None]), stats.truncnorm(40, np.inf)),
    (variable("normal", mean=0, std=1, truncate=[-41, -40]), stats.truncnorm(-41, -40)),
    (variable("gumbel", location=1, scale=2, largest_of=50), stats.gumbel_r(1 + 2 * math.log(50), 2)),
    (variable("empirical", data=[3, 1, 2]), stats.uniform(1, 2)),
]


@pytest.mark.parametrize(("given", "reference"), CASES, ids=[case[0].distribution for case in CASES])
def test_a_law_agrees_with_scipy(given, reference):
    law, p = given.law(), np.array([1e-6, 0.01, 0.3, 0.5, 0.9, 1 - 1e-6])
    x = reference.ppf(p)
    assert law.ppf(p) == pytest.approx(x, rel=1e-7)
    assert law.cdf(x) == pytest.approx(p, rel=1e-5)
    assert law.pdf(x) == pytest.approx(reference.pdf(x), rel=1e-6)
    assert (law.mean, law.std) == pytest.approx((reference.mean(), reference.std()), rel=1e-5)
    assert (law.cdf(-np.inf), law.cdf(np.inf), law.pdf(law.lower - 1)) == (0, 1, 0)
    u = np.linspace(-9, 9, 4001)  # a block this large goes through the table
    assert law.from_normal(u)[::40] == pytest.approx(law.from_normal(u[::40]), rel=1e-7)
    assert np.isfinite(law.from_normal(np.linspace(-60, 60, 121))).all()
    assert Variable.model_validate_json(given.model_dump_json()) == given


@pytest.mark.parametrize(
    "name", ["normal", "lognormal", "gumbel", "frechet", "weibull", "gamma", "logistic", "pearson5", "wald"]
)
def test_both_tails_keep_their_digits(name):
    law, u = variable(name, mean=10, std=2).law(), np.array([-30, -12, -8.5, 8.5, 12, 30])
    assert law.to_normal(law.from_normal(u)) == pytest.approx(u, rel=1e-8)


def test_far_tails_match_closed_forms():
    assert variable("exponential", mean=1).law().sf(500) == pytest.approx(math.exp(-500), rel=1e-9, abs=0)
    assert variable("gumbel", location=0, scale=1).law().sf(100) == pytest.approx(math.exp(-100), rel=1e-9, abs=0)
    assert variable("weibull", shape=2, scale=1).law().cdf(1e-50) == pytest.approx(1e-100, rel=1e-9, abs=0)


@pytest.mark.parametrize("name", [name for name in DISTRIBUTIONS if name not in ("constant", "empirical")])
def test_every_form_gives_the_mean_and_deviation(name):
    start = variable("normal", mean=10, std=2).converted(name)
    for form in FORMS[name]:
        changed = start.converted(name, form)
        assert changed.form == form
        draws = changed.law().from_normal(stats.norm.ppf((np.arange(50_000) + 0.5) / 50_000))
        assert (draws.mean(), draws.std()) == pytest.approx((10, 2), rel=5e-3)
        assert changed.describe().startswith(DISTRIBUTIONS[name])


def test_a_negative_mean_with_a_cov_has_a_positive_deviation():
    assert variable("normal", mean=-20, cov=0.1).law().std == 2


def test_observations_may_be_mostly_alike():
    assert variable("empirical", data=[0] * 20 + [4]).law().ppf([0.5, 0.975]) == pytest.approx([0, 2])


def test_numbers_and_zero_spread_are_constants():
    assert Variable.parse(3).is_constant
    assert variable("lognormal", mean=3, cov=0).law().sample(np.random.default_rng(1), 2).tolist() == [3, 3]


@pytest.mark.parametrize(
    ("given", "field", "words"),
    [
        ({"distribution": "lognorm", "mean": 1, "std": 1}, "distribution", "lognormal"),
        ({"distribution": "normal", "mean": 1}, "std", "required"),
        ({"distribution": "normal", "mean": 1, "std": -1}, "std", "at least 0"),
        ({"distribution": "gamma", "shape": -1, "scale": 1}, "shape", "above 0"),
        ({"distribution": "normal", "mean": 0, "cov": 0.1}, "cov", "mean of zero"),
        ({"distribution": "normal", "mean": 1, "std": 1, "cov": 0.1}, "cov", "make this 1"),
        ({"distribution": "normal", "mean": 1, "std": 1, "lower": 0}, "lower", "leave it out"),
        ({"distribution": "lognormal", "mean": -1, "cov": 0.1}, "mean", "above it"),
        ({"distribution": "exponential", "mean": 2, "std": 1, "shift": 0}, "std", "make this 2"),
        ({"distribution": "beta", "mean": 0.5, "std": 0.6}, "std", "below 0.5"),
        ({"distribution": "uniform", "lower": 2, "upper": 1}, "upper", "above the lower"),
        ({"distribution": "uniform", "lower": 0, "upper": 1, "truncate": [2, 3]}, "truncate", "no probability"),
        ({"distribution": "empirical", "probabilities": [0.1, 1], "values": [1, 2]}, "probabilities", "start at 0"),
    ],
)
def test_impossible_parameters_are_refused_at_their_field(given, field, words):
    with pytest.raises(InputError, match=words) as caught:
        Variable.parse(given)
    assert caught.value.problems[0].path == (field,)


@pytest.mark.parametrize("distribution", ["normal", "gumbel", "exponential"])
def test_a_law_made_empirical_keeps_about_its_moments(distribution):
    law = Variable(distribution=distribution, mean=3, std=3).converted("empirical").law()
    assert (law.mean, law.std) == pytest.approx((3, 3), rel=0.04)
