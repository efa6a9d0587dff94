"""The Nataf model against closed forms and against its own samples."""

import math

import numpy as np
import pytest

from baliza.core.errors import InputError
from baliza.probability.joint import Joint
from tests.probability.test_variables import variable

NORMAL, SKEWED = variable("normal", mean=0, std=1), variable("lognormal", mean=1, cov=1)


@pytest.mark.parametrize("rho", [-0.45, 0.3, 0.995])
def test_two_lognormals_follow_the_closed_form(rho):
    joint = Joint({"a": SKEWED, "b": SKEWED}, [("a", "b", rho)])
    assert joint.normal_correlation[0, 1] == pytest.approx(math.log1p(rho) / math.log(2), abs=1e-9)


def test_two_uniforms_follow_the_closed_form():
    uniform = variable("uniform", lower=0, upper=1)
    joint = Joint({"a": uniform, "b": uniform}, [("a", "b", 0.6)])
    assert joint.normal_correlation[0, 1] == pytest.approx(2 * math.sin(math.pi * 0.6 / 6), abs=1e-9)


def test_samples_have_the_correlations_asked_for():
    variables = {
        "a": variable("weibull", mean=1.2, std=0.7, shift=0.45),
        "b": variable("gamma", mean=2, std=1, truncate=[1, None]),
        "c": variable("empirical", data=[0, 1, 1.5, 2, 7]),
    }
    joint = Joint(variables, [("a", "b", 0.7), ("c", "a", -0.3)])
    u = np.random.default_rng(1).standard_normal((3, 300_000))
    values = joint.from_normal(u)
    assert np.corrcoef(list(values.values()))[0] == pytest.approx([1, 0.7, -0.3], abs=0.006)
    assert joint.to_normal({name: x[:5] for name, x in values.items()}) == pytest.approx(u[:, :5], abs=1e-6)


def test_a_correlation_out_of_reach_is_explained():
    with pytest.raises(InputError, match=r"between -0\.5000 and 1\.0000"):
        Joint({"a": SKEWED, "b": SKEWED}, [("a", "b", -0.6)])


def test_contradictory_correlations_name_only_the_variables_at_fault():
    pairs = [("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", -0.9), ("d", "a", 0.1)]
    with pytest.raises(InputError, match=r"among a, b and c contradict.*not positive definite"):
        Joint(dict.fromkeys("abcd", NORMAL), pairs)


def test_a_matrix_spoilt_by_the_nataf_step_is_explained():
    with pytest.raises(InputError, match="too strong for their distributions"):
        Joint(dict.fromkeys("abc", SKEWED), [("a", "b", -0.4), ("b", "c", -0.4), ("a", "c", -0.4)])


@pytest.mark.parametrize(
    ("pairs", "words"),
    [
        ([("a", "z", 0.1)], "not known"),
        ([("a", "a", 0.1)], "two different"),
        ([("a", "b", 1.0)], "below 1"),
        ([("a", "b", 0.1), ("b", "a", 0.2)], "twice"),
    ],
)
def test_faulty_pairs_are_refused(pairs, words):
    with pytest.raises(InputError, match=words):
        Joint(dict.fromkeys("ab", NORMAL), pairs)
