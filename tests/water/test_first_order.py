import json
import math

import pytest
from scipy import stats

from baliza import registry
from baliza.core.errors import InputError
from baliza.core.study import Run
from baliza.water import ready
from baliza.water.first_order import LEVELS, FirstOrder
from baliza.water.kinds import FIRST_ORDER
from tests.reference import DATA, check_expected, rows


def normal(mean, std):
    return {"distribution": "normal", "mean": mean, "std": std}


def computed(formula, variables, seed=1, **rest):
    study = FirstOrder.parse({"formula": formula, "variables": variables} | rest)
    result = registry.compute(study, Run(seed))
    again = type(result).model_validate_json(result.model_dump_json())
    shown = FIRST_ORDER.present(study, result)
    assert repr(FIRST_ORDER.present(study, again)) == repr(shown)
    assert json.dumps(result.as_json(), allow_nan=False)
    return result, shown


def test_the_study_file_meets_its_expected_values(baliza):
    check_expected("first_order", baliza.json("run", DATA / "studies" / "first_order.json"))


@pytest.mark.parametrize("name", ["rational", "manning"])
def test_the_ready_studies(name):
    *inputs, total = [row for row in rows("water/first_order_examples.csv") if row["example"] == name]
    result = registry.compute(getattr(ready, name)(), Run(1))
    expected = [float(total[key]) for key in ("value", "coefficient_of_variation", "standard_deviation")]
    assert [result.moments.mean, result.moments.cov, result.moments.std] == pytest.approx(expected, rel=1e-5)
    shares = {row["quantity"]: float(row["variance_share"]) for row in inputs}
    assert result.moments.shares == pytest.approx(shares, abs=1e-6)
    assert result.sampled.std == pytest.approx(result.moments.std, rel=0.02)
    assert not result.warnings


def test_a_correlated_sum_is_exact():
    variables = {"a": normal(10, 1), "b": normal(20, 2)}
    result, _ = computed("k*a - b", variables, constants={"k": 3}, correlations=[["a", "b", 0.5]])
    assert (result.moments.mean, result.moments.std) == pytest.approx((10, math.sqrt(9 + 4 - 6)))
    assert result.moments.shares == pytest.approx({"a": 6 / 7, "b": 1 / 7})
    assert result.sampled.quantiles[:, 0] == pytest.approx(stats.norm(10, math.sqrt(7)).ppf(LEVELS), abs=0.07)


def test_the_sampled_intervals_hold_the_truth_about_19_times_in_20():
    law, held = stats.lognorm(0.3), [0, 0, 0]
    study = FirstOrder(formula="exp(x)", variables={"x": normal(0, 0.3)}, samples=4000)
    for seed in range(200):
        found = registry.compute(study, Run(seed)).sampled
        pairs = (
            (law.mean(), found.mean_interval),
            (law.std(), found.std_interval),
            (law.ppf(0.95), found.quantiles[3, 1:]),
        )
        held = [count + (low <= truth <= high) for count, (truth, (low, high)) in zip(held, pairs, strict=True)]
    assert all(180 <= count <= 198 for count in held)


def test_the_headline_gives_sampled_figures_where_first_order_misleads():
    result, shown = computed("x^2", {"x": normal(0, 1)})
    assert result.moments.std == 0
    assert (result.sampled.mean, result.sampled.std) == pytest.approx((1, math.sqrt(2)), rel=0.02)
    assert shown.headline.startswith("First order misleads")


def test_undefined_samples_are_counted():
    result, _ = computed("sqrt(x)", {"x": normal(1, 0.5), "spare": normal(1, 0.1)})
    assert result.sampled.undefined == pytest.approx(100_000 * stats.norm.cdf(-2), rel=0.07)
    said = " ".join(map(str, result.warnings))
    assert all(part in said for part in ("undefined for", "Above that: x", "Not used in the formula: spare"))


def test_constants_alone_and_very_unequal_sizes():
    result, _ = computed("2*x", {"x": 0.1})
    assert (result.moments.mean, result.sampled.mean, result.sampled.std, result.warnings) == (0.2, 0.2, 0, ())
    result, _ = computed("E*I", {"E": normal(2e11, 6e9), "I": normal(1e-6, 4e-8)})
    assert result.moments.cov == pytest.approx(0.05)


def test_a_result_of_few_values_has_them_as_its_quantiles():
    result, _ = computed("where(x > 1, 10, 0)", {"x": normal(0, 1)})
    assert result.sampled.quantiles[:, 0].tolist() == [0, 0, 0, 10, 10]


def test_a_runoff_coefficient_above_one_is_warned_of():
    study = ready.rational()
    result = registry.compute(study.replace(variables=study.variables | {"C": normal(1, 0.05)}))
    assert "cannot exceed 1" in str(result.warnings[0])


@pytest.mark.parametrize(
    ("formula", "cause"), [("x*y", "formula: position 3"), ("log(x - 1)", "formula: the formula is undefined")]
)
def test_a_formula_that_cannot_be_used_is_refused(formula, cause):
    with pytest.raises(InputError, match=cause):
        computed(formula, {"x": normal(1, 0.1)})
