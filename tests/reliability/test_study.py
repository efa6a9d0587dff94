"""Awkward input and design mode, through `baliza run`; and results that are stored and shown."""

import json
import math

import pytest
from scipy import stats

from baliza import registry
from baliza.core.study import Run
from baliza.probability.records import METHODS
from baliza.reliability.kind import RELIABILITY
from tests.probability.awkward import NORMAL, tail


def normal(mean, std, **more):
    return {"distribution": "normal", "mean": mean, "std": std, **more}


def uniform(lower, upper):
    return {"distribution": "uniform", "lower": lower, "upper": upper}


def study(g, variables=None, **more):
    return {"kind": "reliability", "variables": variables or {"x": NORMAL}, "limit_state": g, **more}


@pytest.fixture
def file(tmp_path):
    def write(*given, **more):
        path = tmp_path / "study.json"
        path.write_text(json.dumps(study(*given, **more)), encoding="utf-8")
        return path

    return write


@pytest.fixture
def run(baliza, file):
    return lambda *given, **more: baliza.json("run", file(*given, **more), "--seed", 1)


def says(found, words):
    return any(words in warning for warning in found["warnings"])


@pytest.mark.parametrize("method", ["auto", "form", "monte-carlo"])
@pytest.mark.parametrize(("g", "pf", "words"), [("R - S", 0, "impossible"), ("S - R", 1, "certain")])
def test_failure_impossible_or_certain(run, method, g, pf, words):
    found = run(g, {"R": uniform(2, 6), "S": uniform(1, 2)}, method=method, target_pf=1e-12)
    assert (found["pf"], found["beta"], found["acceptable"]) == (pf, None, not pf)
    assert says(found, words) and "design_point" not in found


@pytest.mark.parametrize(("g", "pf"), [("x^2 - 2*x + 2", 0), ("2*x - x^2 - 2", 1)])
def test_an_outcome_that_cannot_be_proved_impossible_gets_a_bound(run, g, pf):
    found = run(g, target_pf=1e-9)
    low, high = found["pf_interval"]
    assert found["pf"] == pf and 0 < high - low < 2e-6 and says(found, "95% confidence")
    assert found["acceptable"] is (False if pf else None)


def test_no_failures_drawn_gives_an_upper_bound(baliza, file):
    command = ("run", file("6 - x"), "--method", "monte-carlo", "--samples", 1000, "--seed", 1)
    found = baliza.json(*command)
    assert found["pf_interval"] == pytest.approx([0, 0.003], abs=1e-5) and found["evaluations"] == 1000
    assert "below 0.003" in baliza(*command)[1]


@pytest.mark.parametrize("method", ["form", "sorm"])
@pytest.mark.parametrize("g", ["where(x > 2, -1, 1)", "exp(x)", "(x - 3)^2"])
def test_a_search_that_does_not_converge_gives_no_number(run, g, method):
    found = run(g, {"x": NORMAL, "y": NORMAL}, method=method)
    assert found["pf"] is None and found["beta"] is None and "design_point" not in found
    assert says(found, "did not converge")


def test_sorm_gives_no_number_at_a_corner(run):
    assert run("max(3 - x, 3 - y)", {"x": NORMAL, "y": NORMAL}, method="sorm")["pf"] is None


def test_unused_variables_change_nothing_even_when_correlated(run):
    found = run("3 - x", {"spare": NORMAL, "x": NORMAL}, correlations=[["spare", "x", 0.8]], method="sorm")
    assert found["beta"] == pytest.approx(3, abs=1e-5)
    assert found["importance"] == pytest.approx({"spare": 0, "x": 1}, abs=1e-9)
    assert says(found, "without effect: spare")


@pytest.mark.parametrize("method", ["auto", "sorm"])
def test_1e11_beside_1e_minus_6(run, method):
    variables = {n: {"distribution": "lognormal", "mean": m, "cov": 0.1} for n, m in (("E", 1e11), ("I", 1e-6))}
    spread = math.log(1.01)
    exact = tail((math.log(2) - spread) / math.sqrt(2 * spread))
    assert run("1e-20*(E*I - 5e4)", variables, method=method)["pf"] == pytest.approx(exact, rel=0.02)


def test_undefined_samples_are_counted_reported_and_never_safe(run):
    found = run("sqrt(x) + 1", {"x": normal(2, 1)}, method="monte-carlo", samples=200_000)
    assert found["pf"] == pytest.approx(tail(2), rel=0.05)
    assert found["undefined"] == round(found["pf"] * 200_000)
    assert says(found, f"undefined for {found['undefined']} of 200,000 samples")


@pytest.mark.parametrize("g", ["sqrt(x + 4.5) + 1", "sqrt(x - 4.5) + 1", "sqrt(-1 - x^2)"])
def test_auto_points_out_undefined_samples_however_rare_or_common(run, g):
    assert says(run(g), "make up 100.0% of the probability")


def test_form_points_out_undefined_samples(run):
    assert says(run("sqrt(x + 2.5) + 1 - y", {"x": NORMAL, "y": NORMAL}, method="form"), "undefined for")


def test_a_negative_mean_with_a_cov(run):
    found = run("x + 26", {"x": {"distribution": "normal", "mean": -20, "cov": 0.1}}, method="form")
    assert found["beta"] == pytest.approx(3)


@pytest.mark.parametrize("method", ["auto", "form"])
def test_truncation_40_deviations_out(run, method):
    found = run("40.3 - x", {"x": normal(0, 1, truncate=[40, None])}, method=method)
    assert found["pf"] == pytest.approx(stats.truncnorm.sf(40.3, 40, math.inf), rel=0.02)
    assert run("3 - x", {"x": normal(0, 1, truncate=[-40, 40])}, method="form")["beta"] == pytest.approx(3)


@pytest.mark.parametrize("method", ["auto", "form", "fosm"])
def test_correlation_0_995(run, method):
    found = run("0.4 + x - y", {"x": NORMAL, "y": NORMAL}, correlations=[["x", "y", 0.995]], method=method)
    assert found["beta"] == pytest.approx(4, abs=0.005)


def test_a_study_of_constants_alone(run):
    assert run("a - b", {"a": 2}, constants={"b": 3})["pf"] == 1


@pytest.mark.parametrize(
    ("g", "more", "words"),
    [
        ("3 - xx", {}, "limit_state: position 5: “xx” is not known"),
        ("3 -* x", {}, "limit_state: position 4"),
        ("", {"limit_states": {"a": "x", "b": "x +"}, "system": "series"}, "limit_states.b: position 4"),
        ("", {"limit_states": {"a": "x"}}, "series or parallel"),
        ("x", {"constants": {"x": 1}}, "both a variable and a constant"),
        ("x", {"constants": {"pi": 3}}, "constants.pi"),
        ("x", {"correlations": [["x", "y", 0.2]]}, "correlations.0"),
        ("x", {"target_pf": 0.1, "target_beta": 1}, "not both"),
        ("x", {"design_parameter": "x"}, "needs a target"),
        ("x", {"design_parameter": "x", "target_pf": 0.1, "design_from": 1}, "design_to"),
        ("x", {"limit_stat": "x"}, "did you mean “limit_state”"),
    ],
)
def test_faults_name_their_place(baliza, file, g, more, words):
    error = baliza.refusal("run", file(g, **more))
    assert words in error and "study.json" in error


R_AND_S = {"R": normal(10, 0.8), "S": normal(5, 0.6)}


@pytest.mark.parametrize(
    ("name", "more", "exact"),
    [
        ("R", {"method": "form"}, 9.0),
        ("S", {"method": "sorm"}, 6.0),
        ("c", {"method": "form"}, -1.0),
        ("R", {"design_from": 6, "design_to": 11}, 9.0),
    ],
)
def test_design_mode_meets_the_target(run, name, more, exact):
    found = run("R - S + c", R_AND_S, constants={"c": 0}, target_beta=4, design_parameter=name, **more)["design"]
    assert found["value"] == pytest.approx(exact, abs=0.01 if found["interval"] else 1e-4)
    assert not found["interval"] or found["interval"][0] < found["value"] < found["interval"][1] < exact + 0.02
    assert len(found["curve"]) > 10
    for point in found["curve"]:
        beta = 4 + (point["value"] - exact) * (-1 if name == "S" else 1)
        assert point["pf"] == pytest.approx(tail(beta), rel=0.07, abs=0)


def test_design_mode_says_when_the_target_is_out_of_reach_or_crossed_twice(run):
    asked = {"constants": {"c": 1}, "target_beta": 3, "design_parameter": "c", "design_from": -4, "design_to": 4.5}
    found = run("2 - c^2/10 - x", method="form", **asked)
    assert found["design"]["value"] is None and says(found, "met nowhere")
    found = run("4 - c^2/4 - x", method="form", **asked)
    assert found["design"]["value"] == pytest.approx(-2, abs=1e-4) and says(found, "also crosses")


def test_design_mode_does_not_take_too_few_samples_for_safety(run):
    asked = {"constants": {"c": 1}, "target_pf": 1e-6, "design_parameter": "c", "design_from": 1, "design_to": 6}
    found = run("c - x", method="monte-carlo", samples=1000, **asked)
    assert found["design"]["value"] is None and says(found, "could not tell")


@pytest.mark.parametrize(
    "given",
    [
        *(RELIABILITY.example().replace(method=method, samples=20_000).model_dump() for method in METHODS),
        study("x^2 + 1"),
        study("exp(x)", method="form"),
        study("x - 9", method="lhs", samples=100, target_pf=0.1, published_pf=1),
        study("", limit_states={"a": "3 - x", "b": "x^2 + 1"}, system="series"),
        study("3 - x", method="form", target_beta=2, design_parameter="x"),
        study("where(x > 2, -1, 1)", method="form", target_beta=2, design_parameter="x"),
    ],
)
def test_a_stored_result_shows_the_same(given):
    parsed = registry.parse(given)
    result = registry.compute(parsed, Run(seed=1))
    stored = RELIABILITY.result.model_validate_json(result.model_dump_json())
    assert repr(RELIABILITY.present(parsed, stored)) == repr(RELIABILITY.present(parsed, result))
    assert stored.as_json() == result.as_json() and RELIABILITY.inputs(parsed)
