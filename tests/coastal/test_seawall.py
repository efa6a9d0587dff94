import functools
import itertools
import math
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from baliza import registry
from baliza.coastal import examples
from baliza.coastal.quick import Overtopping
from baliza.coastal.seawall import Seawall
from baliza.core.errors import Cancelled, InputError
from baliza.core.study import Run
from tests.reference import DATA, check_expected, rows

FORMULAS = {"VdMJ": "van_der_meer_janssen", "HR": "hedges_reis", "Owen": "owen", "EurOtop": "eurotop_dike"}
LIVERPOOL = rows("coastal/liverpool_reference.csv")
SECTIONS = [{"crest_level_m": 11, "tolerable_l_s_m": 0.01}, {"crest_level_m": 8, "tolerable_l_s_m": 10}]


def run(study, **options):
    return registry.compute(study, Run(seed=1, **options))


def shown(study, result):
    return registry.kind(study.kind).present(study, result)


def agrees(chance, expected, samples):
    """Within 3 standard errors and 3%."""
    return abs(chance - expected) <= 3 * math.sqrt(0.49 * expected / samples) + 0.03 * expected


@functools.cache
def sampled(rule, crest, limit):
    study = examples.liverpool(
        depth_rule=rule,
        crest_level_m=crest,
        tolerable_l_s_m=limit,
        other_formulas=list(FORMULAS.values()),
        samples=3_000_000,
    )
    result = run(study)
    return {"hedges_reis": result.curve} | {each.formula: each.curve for each in result.comparisons}


def case_name(row):
    return "-".join(list(row.values())[:3])


@pytest.mark.parametrize("row", LIVERPOOL, ids=case_name)
def test_liverpool_by_sampling(row):
    curve = sampled(row["depth_rule"], float(row["crest_m_OD"]), float(row["Q_l_per_s_per_m"]))[
        FORMULAS[row["formula"]]
    ]
    assert agrees(curve.checks[0].p, float(row["fraction_of_time_sampled"]), 3e6)
    assert curve.needed == pytest.approx(float(row["crest_for_0.005_sampled_m_OD"]), abs=0.05)
    assert (np.diff(curve.points[:, 1]) <= 0).all()


@pytest.mark.parametrize("row", [row for row in LIVERPOOL if row["fraction_of_time_form"]], ids=case_name)
def test_liverpool_by_form(row):
    wall = {"crest_level_m": float(row["crest_m_OD"]), "tolerable_l_s_m": float(row["Q_l_per_s_per_m"])}
    result = run(examples.liverpool(formula=FORMULAS[row["formula"]], method="form", **wall))
    assert result.check.p == pytest.approx(float(row["fraction_of_time_form"]), rel=0.01)
    assert result.point.beta == pytest.approx(float(row["beta_form_before_calms"]), abs=0.005)
    assert result.curve.needed == pytest.approx(float(row["crest_for_0.005_form_m_OD"]), abs=0.02)
    assert sum(result.point.importance.values()) == pytest.approx(1)


def tide_of(*amplitudes):
    """Constituents in independent phases, stretched to Liverpool's mean and deviation."""
    tide = np.cos(np.random.default_rng(1).uniform(0, np.pi, (400_000, len(amplitudes)))) @ amplitudes
    levels = np.quantile(0.275 + (tide - tide.mean()) * 2.362 / tide.std(), shares := np.linspace(0, 1, 1001))
    return {"distribution": "empirical", "probabilities": shares.tolist(), "values": levels.tolist()}


def with_products(pairs):
    """Each unlisted pair gets the product of its correlations with the wind sea's height."""
    with_wind = {b: rho for a, b, rho in pairs if a == "Hs_wind"}
    return [*pairs, *((a, b, with_wind[a] * with_wind[b]) for a, b in itertools.combinations(with_wind, 2))]


@functools.cache
def variants():
    base = examples.liverpool()
    variables = base.variables.model_dump()
    stronger = [(a, b, 0.4 if rho == 0.2 else rho) for a, b, rho in base.correlations]
    calm = [pair for pair in base.correlations if "swell" not in pair[1]]
    return {
        "baseline": {},
        "no depth limit": {"breaker_index": None},
        "breaker index 0.55": {"breaker_index": 0.55},
        "breaker index 0.78": {"breaker_index": 0.78},
        "tide from M2 and S2 only": {"variables": variables | {"tide": tide_of(3.04, 0.98)}},
        "no swell": {"variables": variables | {"Hs_swell": None, "Tp_swell": None}, "correlations": calm},
        "uniform swell period": {
            "variables": variables | {"Tp_swell": {"distribution": "uniform", "mean": 13.12, "std": 3.51}}
        },
        "no correlations": {"correlations": []},
        "unstated correlations as products": {"correlations": with_products(base.correlations)},
        "unstated correlations as products and wind-swell 0.4": {"correlations": with_products(stronger)},
        "cap instead of truncate": {"depth_rule": "cap"},
        "tide from M2 S2 N2 K2": {"variables": variables | {"tide": tide_of(3.04, 0.98, 0.58, 0.28)}},
        "calms ignored": {"calm_fraction": 0},
    }


@pytest.mark.parametrize("variant", variants())
def test_liverpool_sensitivity(variant):
    [row] = [row for row in rows("coastal/liverpool_sensitivity.csv") if row["variant"] == variant]
    for short in ("VdMJ", "HR"):
        study = examples.liverpool(
            formula=FORMULAS[short], sections=SECTIONS, method="monte-carlo", samples=500_000, **variants()[variant]
        )
        for section, key in zip(run(study).sections, ("CL11_Q0.01", "CL8_Q10"), strict=True):
            assert agrees(section.chance.p, float(row[f"{short}_{key}_percent"]) / 100, study.samples)


def test_the_study_file(baliza):
    output = baliza.json("run", DATA / "studies" / "seawall.json", "--seed", 1)
    check_expected("seawall", output)
    assert "annual_probability" not in output
    assert max(output["importance"], key=output["importance"].get) == "tide"
    assert baliza.json("run", DATA / "studies" / "seawall.json", "--method", "form")["probability"] == pytest.approx(
        0.00532, rel=0.01
    )


def one_sea(**changes):
    """Only the water level is random, so the probability has a closed form."""
    variables = {"Hs_wind": 2, "Tp_wind": 8, "tan_slope": 0.5, "roughness": 0.75, "A_VdMJ": 5.2, "B_VdMJ": 2.6}
    variables["water_level"] = {"distribution": "normal", "mean": 4, "std": 0.5}
    wall = {"formula": "van_der_meer_janssen", "crest_level_m": 8, "toe_level_m": -10, "tolerable_l_s_m": 9.7741}
    return Seawall.parse(wall | {"target_probability": 0.01, "samples": 400_000, "variables": variables} | changes)


@pytest.mark.parametrize("method", ["auto", "form", "sorm", "importance"])
def test_closed_form(method):
    result = run(one_sea(method=method, sea_level_rise_m=0.25, calm_fraction=0.2))  # Q needs a freeboard of 3 m
    assert result.check.p == pytest.approx(0.8 * stats.norm.sf(1.5), rel=0.05 if method == "importance" else 0.02)
    assert result.curve.needed == pytest.approx(7.25 + 0.5 * stats.norm.isf(0.01 / 0.8), abs=0.015)


def test_the_designed_crest_meets_the_target_on_the_same_samples():
    study = examples.liverpool(samples=200_000, method="monte-carlo")
    crest = run(study).curve.needed
    assert (
        run(study.replace(crest_level_m=crest)).check.p
        <= 0.005
        < run(study.replace(crest_level_m=crest - 0.003)).check.p
    )


@pytest.mark.parametrize("crest", [6.2, 6.6, 7.5])
def test_an_impulsive_wall_matches_independent_coefficients(crest):
    variables = {"Hs_wind": 2, "Tp_wind": 8.8, "water_level": 4}
    study = one_sea(formula="eurotop_wall", variables=variables, toe_level_m=0, crest_level_m=crest, tolerable_l_s_m=30)
    x, scale = (crest - 4) / 2, 1000 * math.sqrt(9.81 * 8) * math.sqrt(9.81 * 64 / (2 * math.pi) / 4)
    law, shape = (stats.norm(0.011, 0.0045), math.exp(-2.2 * x)) if x < 1.35 else (stats.norm(0.0014, 0.0006), x**-3)
    assert run(study).check.p == pytest.approx(law.sf(30 / scale / shape) / law.sf(0), abs=0.003)


def test_with_nothing_random_it_is_the_quick_check():
    variables = {"Hs_wind": 2, "Tp_wind": 8, "water_level": 5, "tan_slope": 0.5, "roughness": 0.75}
    quick = Overtopping(
        tolerable_l_s_m=1, Hs_m=2, Tp_s=8, water_level_m=5, crest_level_m=8, roughness=0.75, formulas=["owen"]
    )
    study = one_sea(formula="owen", variables=variables, tolerable_l_s_m=1, samples=2000)
    result = run(study)
    assert result.check.p == 1
    assert result.curve.needed == pytest.approx(run(quick).formulas[0].needed_crest_level_m, abs=0.002)
    assert "100% of the time" in shown(study, result).headline


def test_each_section_passes_or_fails():
    sections = [{"name": "high", "crest_level_m": 8.5}, {"name": "low", "crest_level_m": 8}]
    sections += [
        {"name": "dry", "crest_level_m": 8, "toe_level_m": 7.5},
        {"name": "strict", "crest_level_m": 8.5, "tolerable_l_s_m": 0.1},
    ]
    found = run(one_sea(sections=sections)).as_json()["sections"]
    assert [each["passes"] for each in found] == [True, False, True, False]
    assert [each["probability"] for each in found[:3]] == pytest.approx(
        [stats.norm.sf(3), stats.norm.sf(2), 0], abs=6e-4
    )


def test_time_bases():
    p = stats.norm.sf(2)
    storm = run(one_sea(method="form", time_basis="storm", storms_per_year=4, reference_years=10)).as_json()
    assert [storm["annual_probability"], storm["period_probability"]] == pytest.approx(
        [1 - math.exp(-4 * p), 1 - math.exp(-40 * p)], rel=1e-3
    )
    annual = run(one_sea(method="form", time_basis="annual_maximum")).as_json()
    assert annual["period_probability"] == pytest.approx(1 - (1 - p) ** 50, rel=1e-3)
    assert "hours_per_year" not in storm | annual
    study = one_sea(method="form")
    result = run(study)
    assert result.as_json()["hours_per_year"] == pytest.approx(8766 * p, rel=1e-3)
    view = shown(study, result)
    assert "of the time (199 hours a year)" in view.headline
    assert "nnual" not in view.headline + view.detail + view.blocks[0].y.label


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ({"target_probability": 1e-7}, "cannot be reached with 20,000 samples. Take at least 49,000,000"),
        ({"target_probability": 0.4}, "even the smallest structure"),
        ({"target_probability": 0.6, "method": "form"}, "even the smallest structure"),
        ({"toe_level_m": 7, "method": "form"}, "even the smallest structure"),
        ({"formula": "eurotop_wall", "tolerable_l_s_m": 1e-6}, "cannot be reached: even at 80"),
    ],
)
def test_a_target_that_cannot_be_reached_is_named(changes, text):
    study = examples.liverpool(mode="design", samples=20_000, **changes)
    result = run(study)
    assert result.as_json()["design_crest_level_m"] is None
    assert text in str(result.warnings[0])
    assert text in shown(study, result).headline


def test_no_failure_is_a_bound_and_not_a_pass():
    study = one_sea(crest_level_m=20, samples=1000, target_probability=1e-4, sections=[{"crest_level_m": 20}])
    result = run(study)
    assert "0.299% of the time (26.2 hours a year) at most, as no sample failed" in shown(study, result).headline
    assert "too few to judge" in shown(study, result).detail
    assert not result.sections[0].passes


def test_correlations_that_cannot_hold_are_explained_and_products_mend_them():
    pairs = [(a, b, 0.4 if rho == 0.2 else rho) for a, b, rho in examples.liverpool().correlations]
    with pytest.raises(InputError, match=r"correlations: .*Hs_wind.* not positive definite"):
        examples.liverpool(correlations=pairs)
    assert len(examples.liverpool(correlations=with_products(pairs)).correlations) == 7


def test_a_pair_with_a_blank_variable_is_named():
    variables = examples.liverpool().variables.replace(surge=None)
    with pytest.raises(InputError, match=r"correlations.3: “Storm surge” is left blank"):
        examples.liverpool(variables=variables)


def test_the_stand_in_tide_is_named_until_it_is_replaced():
    study = examples.seawall().replace(samples=5000, method="monte-carlo")
    for tide, named in ((study.variables.tide.model_dump(), True), (tide_of(3.04), False)):
        warnings = run(study.replace(variables=study.variables.replace(tide=tide))).warnings
        assert any("stand-in" in str(each) for each in warnings) == named


def test_a_cotangent_typed_for_the_slope_is_questioned():
    study = one_sea(samples=20_000)
    assert not run(study).warnings
    assert "tan α" in str(run(study.replace(variables=study.variables.replace(tan_slope=2))).warnings[-1])


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ({"crest_level_m": -11}, "crest_level_m: the crest, at -11 m, must be above the toe"),
        ({"sections": [{"crest_level_m": 2, "toe_level_m": 3}]}, "sections.0.crest_level_m: the crest"),
        ({"mode": "design", "target_probability": None}, "target_probability: a value is required"),
        ({"time_basis": "storm"}, "storms_per_year: a value is required"),
        ({"variables": {"Hs_wind": 2, "Tp_wind": 8, "tide": 1}}, "variables.tan_slope: a value is required"),
        ({"variables": {"Hs_wind": 2, "Tp_wind": 8, "tide": 1, "water_level": 2}}, "either one water level"),
        ({"variables": {"Hs_wind": -2, "Tp_wind": 8, "tide": 1}}, "variables.Hs_wind: its median"),
    ],
)
def test_bad_input_is_named(changes, text):
    with pytest.raises(InputError, match=text):
        one_sea(**changes)


def test_the_default_depth_rule_still_has_importance_factors():
    result = run(examples.seawall().replace(samples=20_000))
    assert result.design_sea[1] == pytest.approx(0.6 * result.design_sea[0], rel=0.02)  # on the depth limit


def test_one_seed_gives_one_result_on_any_cores_in_flat_memory():
    study = examples.liverpool(samples=100_000, method="monte-carlo")
    assert run(study, workers=1).summary() == run(study, workers=3).summary()
    peaks = []
    for samples in (100_000, 1_000_000):
        tracemalloc.start()
        run(study.replace(samples=samples), workers=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


def test_cancel():
    def stop(_):
        raise Cancelled

    with pytest.raises(Cancelled):
        run(examples.liverpool(samples=10**10), progress=stop)
