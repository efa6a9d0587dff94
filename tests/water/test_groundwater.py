import json
import math

import numpy as np
import pytest
from scipy import special, stats

from baliza import registry
from baliza.core.errors import InputError
from baliza.core.study import Run
from baliza.water.kinds import GROUNDWATER
from baliza.water.ready import sandy_aquifer
from baliza.water.transport import concentration_score, relative_concentration, travel
from tests.reference import DATA, check_expected, rows

STUDY_FILE = DATA / "studies" / "groundwater.json"


def study_with(variables=None, **changes):
    study = sandy_aquifer()
    return study.replace(
        **{"years": [5], "source_ug_l": [100], "variables": study.variables.model_dump() | (variables or {})} | changes
    )


def computed(**changes):
    return registry.compute(study_with(**changes), Run(1))


def exact_pf(years, source):
    """By quadrature over α and n, of the lognormal tail beyond the K at which C equals the limit."""
    u = np.linspace(-8, 8, 3201)
    alpha = np.maximum(5 + 1.5 * u, 0.05)[:, None]  # the floor keeps the textbook's exponential finite
    low, high = np.full_like(alpha, 1e-3), np.full_like(alpha, 1e4)
    for _ in range(50):
        s = np.sqrt(low * high)
        width = 2 * np.sqrt(alpha * s)
        over = special.erfc((30 - s) / width) + np.exp(30 / alpha) * special.erfc((30 + s) / width) > 2 * 5 / source
        low, high = np.where(over, low, s), np.where(over, s, high)
    critical = s * 7 * np.linspace(0.301, 0.499, 100) / (0.025 * years * 365.25 * 86400)
    tails = stats.lognorm(math.sqrt(math.log(2)), scale=5e-5 / math.sqrt(2)).sf(critical).mean(axis=1)
    return np.average(tails, weights=stats.norm.pdf(u))


@pytest.mark.parametrize("row", rows("water/concentration_reference.csv"))
def test_concentration(row):
    k, alpha, n, years, expected = map(float, row.values())
    assert relative_concentration(30, travel(k, 0.025, n, 7, years), alpha) == pytest.approx(expected, abs=1e-6)


def test_concentration_is_the_first_passage_law_even_where_it_underflows():
    """Ogata and Banks's solution is the inverse Gaussian distribution function in s, with mean L and λ = L²/2α."""
    s, law = np.geomspace(1e-3, 3e4, 60), stats.invgauss(30 / 90, scale=90)
    score = concentration_score(30, s, 5)
    assert special.log_ndtr(score) == pytest.approx(law.logcdf(s), rel=1e-8)
    assert special.log_ndtr(-score) == pytest.approx(law.logsf(s), rel=1e-8)


def test_limits_of_the_concentration():
    assert relative_concentration(30, [29, 31, 29, 31], [0, 0, -1, -1]).tolist() == [0, 1, 0, 1]
    assert relative_concentration(30, [0, -1, math.inf], 5).tolist() == [0, 0, 1]
    assert relative_concentration(0, 10, 5) == 1
    assert np.isnan(relative_concentration(30, [math.nan, 40], [0, math.nan])).all()


def test_the_study_file_meets_its_expected_values(baliza):
    check_expected("groundwater", baliza.json("run", STUDY_FILE, "--seed", 1))


def test_all_the_reference_cases():
    study = sandy_aquifer()
    result = registry.compute(study, Run(1))
    cases = [*result.cases, *computed(years=[0.25], source_ug_l=[10]).cases]
    for case, row in zip(cases, rows("water/groundwater_reference.csv"), strict=True):
        years, source, exact, beta, form, sorm = map(float, row.values())
        assert (case.years, case.source_ug_l) == (years, source)
        assert case.form.beta == pytest.approx(beta, abs=1e-3)
        assert (case.form.pf, case.sorm.pf) == pytest.approx((form, sorm), rel=1e-3)
        error = math.sqrt(exact * (1 - exact) / case.monte_carlo.samples)
        assert case.monte_carlo.pf == pytest.approx(exact, abs=4 * error)
        assert abs(case.answer.pf - exact) < 0.08 * min(exact, 1 - exact)
    shown = GROUNDWATER.present(study, result)
    assert (shown.verdict, shown.headline[:14]) == ("bad", "Not acceptable")


def test_the_design_point_and_the_share_of_sharp_fronts():
    result = computed()
    point = result.cases[0].design_point
    assert point.values == pytest.approx({"K": 8.63e-6, "alpha": 4.51, "n": 0.428}, rel=0.01)
    assert point.importance == pytest.approx({"K": 0.925, "alpha": 0.034, "n": 0.041}, abs=0.005)
    assert result.sharp_front_share == pytest.approx(stats.norm.cdf(-5 / 1.5))
    assert "0.043%" in str(result.warnings[0])
    assert "lognormal" in str(result.warnings[0])


@pytest.mark.parametrize(("years", "source"), [(0.05, 10), (0.01, 10), (0.002, 1000)])
def test_a_rare_exceedance_is_still_measured(years, source):
    result = computed(years=[years], source_ug_l=[source])
    assert result.cases[0].answer.pf == pytest.approx(exact_pf(years, source), rel=0.06, abs=0)
    assert result.acceptable


def test_no_time_or_a_clean_source_gives_zero_and_says_why():
    result = computed(years=[0, 5], source_ug_l=[0, 5, 6])
    assert [case.answer.pf for case in result.cases[:5]] == [0] * 5
    assert [case["form_beta"] for case in result.summary()["cases"][:5]] == [None] * 5
    assert sum("no design point" in str(warning) for warning in result.warnings) == 2


def test_a_sharp_front_has_the_closed_form():
    case = computed(variables={"alpha": 0, "n": 0.4}).cases[0]
    expected = stats.lognorm(math.sqrt(math.log(2)), scale=5e-5 / math.sqrt(2)).sf(30 / travel(1, 0.025, 0.4, 7, 5))
    assert case.answer.pf == pytest.approx(expected, abs=0.007)
    assert case.form.pf == pytest.approx(expected, abs=1e-5)


def test_constants_give_a_profile_and_a_certain_answer():
    result = computed(variables={"K": 1e-5, "alpha": 5, "n": 0.4}, source_ug_l=[38, 39])
    assert result.profiles[0].at_receptor == pytest.approx([0.131108] * 3, abs=1e-6)
    assert [case.answer.pf for case in result.cases] == [0, 1]


def test_the_band_of_the_profile_agrees_with_the_probability():
    low, median, high = computed().profiles[0].at_receptor
    assert [exact_pf(5, 5 / share) for share in (low, median)] == pytest.approx([0.95, 0.5], abs=0.015)
    assert median < high <= 1


def test_an_interval_across_the_target_is_undecided():
    assert computed(years=[0.05], source_ug_l=[10], method="monte-carlo", samples=1000).acceptable is None


@pytest.mark.parametrize("method", ["form", "sorm", "monte-carlo", "lhs", "importance", "subset"])
def test_any_method_may_give_the_verdict(baliza, method):
    case = baliza.json("run", STUDY_FILE, "--method", method, "--samples", 20000, "--seed", 1)["cases"][1]
    assert case["method"] == method
    assert (case["pf"], case["sorm_pf"], case["monte_carlo_pf"]) == pytest.approx([0.96162] * 3, abs=0.008)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"years": [0]},
        {"years": [0, 1, 5], "source_ug_l": [50]},
        {"years": [1e-6, 1e6], "source_ug_l": [0, 6], "samples": 2000, "method": "monte-carlo"},
        {"variables": {"K": 1e-5, "alpha": 5, "n": 0.4}},
        {"variables": {"alpha": 0}, "method": "form"},
        {"correlations": [["K", "n", 0.4]], "method": "fosm"},
    ],
)
def test_a_result_presents_the_same_after_being_stored(changes):
    study = study_with(**changes)
    result = registry.compute(study, Run(1))
    again = type(result).model_validate_json(result.model_dump_json())
    assert repr(GROUNDWATER.present(study, again)) == repr(GROUNDWATER.present(study, result))
    assert json.dumps(result.as_json(), allow_nan=False)


def test_laws_that_leave_the_physical_range_are_warned_of():
    wide = {
        "K": {"distribution": "normal", "mean": 5e-5, "cov": 1},
        "n": {"distribution": "normal", "mean": 0.4, "std": 0.2},
    }
    said = " ".join(map(str, computed(variables=wide).warnings))
    assert "conductivity is at or below zero in 16%" in said
    assert "porosity is outside 0 to 1 in 2.4%" in said


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"retardation": 0.5}, "retardation"),
        ({"years": [-1]}, "years.0"),
        ({"source_ug_l": []}, "source_ug_l"),
        ({"variables": {"n": 40}}, "variables.n"),
        ({"variables": {"K": -1e-5}}, "variables.K"),
        ({"variables": {"alfa": 5}}, "did you mean “alpha”"),
        ({"correlations": [["K", "n", 0.99]]}, "correlations.0"),
    ],
)
def test_impossible_input_is_refused_by_name(changes, field):
    with pytest.raises(InputError, match=field):
        study_with(**changes)
