import functools
import math
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from baliza import registry
from baliza.coastal import examples
from baliza.coastal.armour_risk import ArmourReliability
from baliza.core.errors import Cancelled, InputError
from baliza.core.study import Run
from tests.reference import DATA, check_expected, rows

SINES = rows("coastal/sines_reference.csv")
RESISTANCE = (29 / 10.055 - 1) * (22.5 / 29) ** (1 / 3)


def run(study, **options):
    return registry.compute(study, Run(seed=1, **options))


def test_van_der_meer_reliability():
    result = run(examples.armour_reliability().replace(stone_weight_kN=26 * 1.3**3, samples=2_000_000))
    assert result.point.beta == pytest.approx(2.065, abs=0.005)
    assert result.check.p == pytest.approx(0.020521, abs=4e-4)


@pytest.mark.parametrize("method", ["auto", "form"])
def test_hudson_check_and_design_have_a_closed_form(method):
    variables = {"Hs": {"distribution": "gumbel", "location": 2, "scale": 0.2}, "cot_slope": 2}
    stone = {"stone_weight_kN": 22.5, "rock_kN_m3": 29, "target_probability": 0.01}
    output = run(
        ArmourReliability.parse(stone | {"formula": "hudson", "method": method, "variables": variables})
    ).as_json()
    law = stats.gumbel_r(2, 0.2)
    assert output["pf"] == pytest.approx(law.sf(2.7264), rel=0.02)
    assert output["design_stone_weight_kN"] == pytest.approx(22.5 * (law.isf(0.01) / 2.7264) ** 3, rel=0.006)


def test_a_density_that_overrules_the_unit_weights_is_named():
    study = examples.armour_reliability().replace(method="form")
    assert not run(study).warnings
    [warning] = run(study.replace(rock_kN_m3=23)).warnings
    assert "at about 1.6, but the unit weights give 1.29" in str(warning)


def test_the_weight_shown_as_needed_is_enough():
    study = examples.armour().replace(mode="design", Hs_m=2.72, Tm_s=8, rock_kN_m3=29)
    [_, table, _] = registry.kind("armour").present(study, run(study)).blocks
    for place, row in enumerate(table.rows):
        assert run(study.replace(stone_weight_kN=float(f"{row[1]:.4g}"))).formulas[place].passes


@functools.cache
def sines(climate, years, initial):
    return run(examples.sines(climate, years=years, initial_damage=initial, a=0.011, lives=10_000))


@pytest.mark.parametrize("row", SINES, ids=lambda row: "-".join(list(row.values())[:4]))
def test_sines(row):
    result = sines(row["climate"], float(row["years"]), float(row["initial_damage"]))
    [found] = [v for v in result.variants if (v.a, v.b, v.cap) == (float(row["a"]), float(row["b"]), None)]
    expected = float(row["failure_probability"])
    assert found.failures / 1e4 == pytest.approx(expected, abs=3 * math.sqrt(expected * (1 - expected) / 1e4) + 0.01)
    assert found.median_damage == pytest.approx(
        float(row["median_final_damage"]), rel=0.1 if row["climate"] == "D" else 0.02
    )
    assert (result.variants[-1].cap, result.variants[-1].failures) == (3.53, 0)  # every failure comes from the tail


def test_the_climates_have_their_published_means():
    for row in rows("coastal/sines_climates.csv"):
        variables = examples.sines(row["climate"]).variables
        assert [variables.Hs.law().mean, variables.Tm.law().mean] == pytest.approx(
            [float(row["Hs_mean_m"]), float(row["Tm_mean_s"])], rel=1e-4
        )


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"water_kN_m3": 9.81}, 0.39),
        ({"water_kN_m3": 10.104}, 0.77),
        ({"years": 100 * 2122 / 2922}, 0.51),
        ({"threshold": "smith"}, 0.707),
        ({"Hs_cap_m": 3.53}, 0),
    ],
)
def test_the_effect_of_each_assumption(changes, expected):
    assert run(examples.sines(a=0.011, lives=5000, **changes)).pf == pytest.approx(expected, abs=0.03)


def test_one_run_answers_for_shorter_lives_and_surveyed_damage():
    result = sines("B", 100.0, 0.0)
    at = result.years.searchsorted
    assert result.failures[at([10, 25, 50])] / 1e4 == pytest.approx([0.0536, 0.146, 0.328], abs=0.015)
    assert result.failures_from[result.initial_damages.tolist().index(6), at(5)] / 1e4 == pytest.approx(
        0.036, abs=0.007
    )
    assert result.repair_interval[0] < result.repair_year < result.repair_interval[1]
    assert run(examples.sines(a=0.011, years=result.repair_year)).pf == pytest.approx(0.1, abs=0.012)


@pytest.mark.parametrize("years", [1, 100])
def test_an_early_repair_does_not_depend_on_the_length_of_the_life(years):
    study = examples.sines(variables={"Hs": 8, "Tm": 8}, years=years, accepted_risk=0.2)  # the first storm fails it
    assert run(study).repair_year == pytest.approx(-math.log(0.8) / (2922 * 0.00134), rel=0.07)


def test_a_threshold_does_not_excuse_laws_that_were_screened_for_another_stone():
    study = examples.sines(lives=10).replace(stone_weight_kN=10, threshold="smith")
    tail, stone, threshold = map(str, run(study).warnings)
    assert "about once a life" in tail  # every life fails with or without the tail
    assert "another stone" in stone
    assert "cannot add those" in threshold


def test_equal_storms_make_failure_binomial():
    study = examples.sines(
        variables={"Hs": 3, "Tm": 8}, share_of_states=0.002, years=10, initial_damage=2, lives=20_000
    )
    each = (0.025 * (3 / RESISTANCE) ** 5) ** 4 * 10_800 / 8
    storms, result = stats.binom(29_220, 0.002), run(study)
    assert result.pf == pytest.approx(storms.sf((8**4 - 2**4) // each), abs=0.01)
    assert result.mean[-1] == pytest.approx(storms.expect(lambda n: (16 + n * each) ** 0.25), rel=1e-3)
    assert result.quantiles[:, -1] == pytest.approx((16 + storms.ppf([0.05, 0.5, 0.95]) * each) ** 0.25, rel=0.005)
    assert (np.diff(result.single_lives) >= 0).all()


def test_laws_of_all_states_are_screened_by_a_fixed_height():
    heights = {"distribution": "uniform", "lower": 0, "upper": 2}
    sea = {"variables": {"Hs": heights, "Tm": 8}, "share_of_states": 1, "threshold": "height", "threshold_Hs_m": 1.9}
    mean_power = (2**21 - 1.9**21) / 21 / 2
    expected = (0.025**4 * mean_power / RESISTANCE**20 * 1350 * 292_200) ** 0.25
    assert run(examples.sines(lives=3, **sea)).mean[-1] == pytest.approx(expected, rel=0.005)


def test_periods_below_a_second_are_drawn_again():
    periods = {"distribution": "uniform", "lower": -3, "upper": 9}
    result = run(examples.sines(variables={"Hs": 3, "Tm": periods}, b=1, lives=1000))
    assert result.mean[-1] == pytest.approx(
        0.025 * (3 / RESISTANCE) ** 5 * 10_800 * math.log(9) / 8 * 292_200 * 0.00134, rel=0.01
    )


def test_warnings_and_the_bound_when_no_life_fails():
    study = examples.sines(stone_weight_kN=90, lives=100, origin=examples.sines().origin)
    result = run(study)
    assert (
        "None of 100 lives fails within 100 years, which still allows 2.95%"
        in registry.kind(study.kind).present(study, result).headline
    )
    assert "another stone" in str(result.warnings[-1])
    assert "Mind the tail" in str(run(examples.sines(lives=10, origin=None)).warnings[0])
    assert not run(examples.sines(lives=10, Hs_cap_m=3.5)).warnings


def test_the_study_file(baliza):
    check_expected("armour_life", baliza.json("run", DATA / "studies" / "armour_life.json", "--seed", 1))


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ({"initial_damage": 8}, "initial_damage: the armour has already failed"),
        ({"rock_kN_m3": 2.65}, "rock_kN_m3: the rock must be heavier"),
        ({"variables": {"Hs": 3, "Tm": 0.5}}, "variables.Tm"),
    ],
)
def test_bad_input_is_named(changes, text):
    with pytest.raises(InputError, match=text):
        examples.sines(**changes)


def test_one_seed_gives_one_result_on_any_cores_in_flat_memory():
    study = examples.sines(lives=3000, years=20)
    assert run(study, workers=1).summary() == run(study, workers=3).summary()
    peaks = []
    for lives in (3000, 30_000):
        tracemalloc.start()
        run(study.replace(lives=lives), workers=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


def test_even_one_long_life_can_be_cancelled():
    def stop(_):
        raise Cancelled

    with pytest.raises(Cancelled):
        run(examples.sines(share_of_states=1, state_hours=0.01, years=1000), progress=stop)


@pytest.mark.parametrize("name", registry.kinds_of("coastal"))
def test_a_stored_result_presents_the_same(name):
    kind = registry.kind(name)
    study = kind.example()
    result = run(study)
    stored = kind.result.model_validate_json(result.model_dump_json())
    assert kind.study.model_validate_json(study.model_dump_json()) == study
    assert stored.as_json() == result.as_json()
    assert repr(kind.present(study, stored)) == repr(kind.present(study, result))
