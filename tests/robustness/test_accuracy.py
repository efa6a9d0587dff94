"""Each trial's expected loss is within 1e-4 of the exact one."""

import numpy as np
import pytest
from scipy import stats

from baliza.decision.utility import Curve
from baliza.pipeline import expectation
from baliza.pipeline.robustness.sampling import Sampler
from baliza.pipeline.robustness.settings import Variation
from baliza.pipeline.robustness.surface import Argument, Surface
from baliza.pipeline.study import DIMENSIONS
from tests.pipeline.cases import published, random_pipeline
from tests.robustness.cases import changed, exact_losses, job_of

CURVES = [
    ("linear", 0),
    ("exponential", 3),
    ("exponential", -3),
    ("exponential", 200),
    ("logistic", 0.002),
    ("logistic", 1.3),
    ("logistic", 40),
]


def check(job, trials=150, dimension="human"):
    draws = job.draws(0)[:trials]
    assert job.losses(draws) == pytest.approx(exact_losses(job, draws, dimension), rel=1e-4, abs=0)


def with_curves(pipeline, shape, steepness, mirrored, tops, heavy):
    """Nearly all weight on one dimension, so that no other can hide its error."""
    preferences = {
        name: {
            "k": 1.0 if name == heavy else 1e-200,
            "shape": shape,
            "a": steepness * top if shape == "logistic" else steepness / top,
            "max_loss": top,
            "mirrored": mirrored,
        }
        for name, top in zip(DIMENSIONS, tops, strict=True)
    }
    return pipeline.replace(decision_makers=[{"preferences": preferences}])


@pytest.mark.parametrize("heavy", DIMENSIONS)
@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize(("shape", "steepness"), CURVES)
def test_every_shape(shape, steepness, mirrored, heavy):
    """The largest losses are low enough to clip all three dimensions."""
    pipeline = with_curves(random_pipeline(5, 4, 1), shape, steepness, mirrored, (6.0, 2e3, 2e7), heavy)
    varied = {"human": ("n", "alpha", "omega"), "environmental": ("Veg", "lam"), "financial": ("L", "v", "w", "beta")}
    custom = [{"input": name, "range_percent": 99 if mirrored else 30} for name in varied[heavy]]
    check(job_of(pipeline, pattern="custom", custom=custom, trials=30_000), trials=400)


@pytest.mark.parametrize("percent", [0.01, 10, 99])
@pytest.mark.parametrize("as_published", [False, True])
def test_published_case(percent, as_published):
    pipeline = published().replace(as_published=as_published)
    check(job_of(pipeline, pattern=8, range_percent=percent, distribution="uniform", trials=20_000), trials=60)


@pytest.mark.parametrize(("shape", "steepness"), [("exponential", 30), ("logistic", 0.5)])
def test_crowds(shape, steepness):
    pipeline = changed(
        random_pipeline(2, 4, 1), n=[100_000, 20_000, 900, 1], alpha=[0.01, 0.05, 1, 1], omega=[None] * 4
    )
    pipeline = with_curves(pipeline, shape, steepness, False, (1000.0, 2e3, 2e7), "human")
    check(job_of(pipeline, range_percent=40, trials=10_000))


def test_zeros_blanks_and_probabilities_near_one():
    pipeline = changed(
        random_pipeline(4, 4, 2),
        n=[0, 1, 3, 9],
        Veg=[1, 0, 0.9, 0.2],
        v=[1, 1, 0, 0],
        w=[3, 0, 0, 3],
        beta=[1e-3, 0, 0, 1e-3],
        z=[0, 0, 0, 0, 5, 5, 5, 5],
        lam=[0, 1e-8] * 4,
        omega=[None, 0] * 4,
        pi=[0.5, 0.5, 0.6, 0.3, 0, 0.1, 0, 0],
    )
    check(job_of(pipeline, pattern=8, range_percent=35, dimension="environmental"), 500, "environmental")


@pytest.mark.parametrize("pattern", [2, 4, 5, 6, 7])
def test_each_pattern_and_layout(pattern):
    """With more sections than trials in a block, the arrays are laid out the other way."""
    for pipeline in (random_pipeline(pattern, 3, 2), random_pipeline(pattern, 150, 4)):
        check(job_of(pipeline, pattern=pattern, dimension="financial", trials=300), 4, "financial")


def test_sections_are_taken_in_parts(monkeypatch):
    job = job_of(random_pipeline(1, 7, 3), pattern="custom", custom=[{"input": "g"}, {"input": "P0", "shared": True}])
    monkeypatch.setattr("baliza.pipeline.robustness.losses.PAIRS_AT_ONCE", 100)
    check(job, 20)


def test_a_surface_falls_back_where_it_cannot_follow():
    def stepped(x, y):
        return x * y * (1 + (x > 2.345) + np.sqrt(np.maximum(y - 1.7, 0)))

    sample, later = np.random.default_rng(1).uniform(1, 3, (2, 2, 20_000))
    later[:, :3] = [[0, 50, 1e-9], [2, 50, 2]]  # far from the sample
    surface = Surface(stepped, np.multiply, (Argument(), Argument()), tuple(sample), uses=1e6)
    assert surface(*later) == pytest.approx(stepped(*later), rel=1e-4, abs=0)


def test_quadrature_is_not_fooled_by_a_vanishing_error_estimate():
    """Here the two rules agree by chance. The expected value is from scipy's `quad`, with 30 break points."""
    curve = Curve("logistic", 1000, 1.3808040242998347)
    found = expectation.burnt_area(curve, 881.4273767561218, 0.5451281005382959)
    assert found == pytest.approx(0.9841153238677613, rel=1e-7)


def test_draws_follow_their_laws():
    sampler = Sampler([Variation(input="L"), Variation(input="g", distribution="uniform")], 3, 2)
    draws = sampler.draw(1, 0, 20_000)
    by_input = sampler.split(draws)
    assert stats.kstest(by_input["L"].ravel(), stats.triang(0.5, -1, 2).cdf).pvalue > 0.01
    assert stats.kstest(by_input["g"].ravel(), stats.uniform(-1, 2).cdf).pvalue > 0.01
    assert np.corrcoef(draws.T) == pytest.approx(np.eye(9), abs=0.03)
