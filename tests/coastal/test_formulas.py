"""Single evaluations, against data/coastal/formula_reference.csv and closed forms."""

import math
import re

import numpy as np
import pytest

from baliza import registry
from baliza.coastal import examples, formulas, stability
from baliza.coastal.armour import Armour
from baliza.coastal.decay import discharge, needed_freeboard
from baliza.coastal.formulas import FORMULAS, FormulaSettings, Sea
from baliza.coastal.presets import TOLERABLE
from baliza.coastal.quick import Overtopping
from baliza.coastal.time_basis import over_period
from baliza.core.errors import InputError
from tests.reference import rows

NAMES = {
    "Hedges-Reis": "hedges_reis",
    "Van der Meer-Janssen": "van_der_meer_janssen",
    "Owen": "owen",
    "EurOtop dike": "eurotop_dike",
    "EurOtop rubble": "eurotop_rubble",
    "EurOtop wall": "eurotop_wall",
}
REFERENCE = rows("coastal/formula_reference.csv")


def reference(quantity):
    return [float(row["value"]) for row in REFERENCE if row["quantity"].startswith(quantity)]


def check(formula, **changes):
    given = {"tolerable_l_s_m": 1, "Hs_m": 2, "Tp_s": 8, "water_level_m": 0, "crest_level_m": 3, "toe_level_m": -6}
    return registry.compute(Overtopping.parse(given | {"formulas": [formula]} | changes))


def q(formula, **changes):
    return check(formula, **changes).formulas[0].discharge_l_s_m


@pytest.mark.parametrize("row", [row for row in REFERENCE if row["unit"] == "l/s/m"], ids=lambda row: row["quantity"])
def test_discharge(row):
    patterns = {"crest_level_m": "Rc ", "Tp_s": "Tp ", "Tm_s": "Tm ", "Tm10_s": "Tm-1.0 ", "cot_slope": "1:"}
    patterns |= {"roughness": "(?:; r|gamma_f) ", "toe_level_m": "; h "}
    found = {name: re.search(pattern + r"([\d.]+)", row["inputs"]) for name, pattern in patterns.items()}
    given = {name: float(match[1]) * (-1 if name == "toe_level_m" else 1) for name, match in found.items() if match}
    given |= {"design_values": "design" in row["quantity"], "settings": {"foreshore": "no fore" not in row["inputs"]}}
    formula = next(key for name, key in NAMES.items() if row["quantity"].startswith(name))
    assert q(formula, **given) == pytest.approx(float(row["value"]), rel=1e-4)


def test_wind_sea_and_swell():
    result = check("owen", Tp_s=7, Hs_swell_m=1, Tp_swell_s=14)
    assert [result.Hs, result.Tp] == pytest.approx(reference("bimodal"), rel=1e-4)


@pytest.mark.parametrize("formula", FORMULAS)
def test_overflow_and_a_dry_toe(formula):
    overflow = 540 * math.sqrt(9.81 * 0.5**3)
    assert q(formula, crest_level_m=-0.5) == pytest.approx(q(formula, crest_level_m=0) + overflow)
    assert q(formula, toe_level_m=0) == q(formula, toe_level_m=1) == 0


@pytest.mark.parametrize("foreshore", [True, False])
@pytest.mark.parametrize("formula", FORMULAS)
def test_the_needed_freeboard_gives_the_tolerable_discharge(formula, foreshore):
    height, period, depth, slope, roughness = (
        np.random.default_rng(1).uniform([0.01, 3, 0.5, 0.1, 0.4], [5, 18, 15, 1, 1], (3000, 5)).T
    )
    sea = Sea(height, period, period / 1.2, period / 1.1, depth, slope, roughness)
    decay = formulas.decay_of(formula, sea, formulas.fixed_coefficients(), FormulaSettings(foreshore=foreshore))
    for tolerable in (1e-6, 0.01, 0.2):
        assert discharge(decay, needed_freeboard(decay, tolerable), depth) == pytest.approx(tolerable, rel=1e-8)


def test_obliquity_acts_as_roughness_up_to_80_degrees():
    for formula, per_degree in (("eurotop_dike", 0.0033), ("eurotop_rubble", 0.0063)):
        for angle, counted in ((-30, 30), (90, 80)):
            assert q(formula, settings={"obliquity_deg": angle}) == pytest.approx(
                q(formula, roughness=1 - per_degree * counted)
            )
    assert "head-on" in str(check("owen", settings={"obliquity_deg": 30}).warnings[-1])


def test_unchecked_values_can_be_edited():
    besley = 1000 * 9.81 * 2 * 6.5 * 0.00939 * math.exp(-21.6 * 3 / (6.5 * math.sqrt(9.81 * 2)))
    assert q("owen", Tm_s=6.5, settings={"owen_A": 0.00939, "owen_B": 21.6}) == pytest.approx(besley)
    for cap in (0.6, 0.5):
        capped = q(
            "eurotop_rubble", Tp_s=25, roughness=0.4, settings={"permeable_core": True, "permeable_roughness_cap": cap}
        )
        assert capped == pytest.approx(q("eurotop_rubble", Tp_s=6, roughness=cap))
    assert not check("owen").warnings
    assert "R*" in str(check("owen", settings={"owen_least_freeboard": 0.2}).warnings[0])


def test_outside_its_range_a_formula_computes_and_warns():
    result = check("hedges_reis", Tp_s=30)  # C is held at 2.49
    assert "0 ≤ ξ ≤ 9" in str(result.warnings[0])
    expected = 7.53 * math.sqrt(9.81 * 4.98**3) * (1 - 3 / 4.98) ** 4.17
    assert (result.formulas[0].discharge_l_s_m, result.formulas[0].within_range) == (pytest.approx(expected), False)
    assert "switching it off" in str(check("eurotop_wall", toe_level_m=-20).warnings[0])


def test_a_crest_below_the_toe_is_refused():
    with pytest.raises(InputError, match=r"crest_level_m: the crest, at 3 m, must be above the toe"):
        check("owen", toe_level_m=4)


def test_presets_are_the_published_ones():
    published = [
        (float(r["limit_l_per_s_per_m"]), r["source"], r["rechecked"] == "yes")
        for r in rows("coastal/tolerable_discharge.csv")
    ]
    assert [each[1:] for each in TOLERABLE] == published


def test_reference_period():
    assert [over_period(1e-4, 50), over_period(1e-2, 50)] == pytest.approx([0.004988, 0.3950], rel=1e-3)


def test_hudson():
    result = registry.compute(Armour(stone_weight_kN=22.5, rock_kN_m3=29, Hs_m=3, Tm_s=8)).formulas[1]
    assert [result.limit_Hs_m] == pytest.approx(reference("Hudson"), rel=1e-4)
    assert result.needed_weight_kN == pytest.approx(22.5 * (3 / 2.7264) ** 3, rel=1e-3)
    assert not result.passes


def test_van_der_meer():
    studies = [Armour(stone_weight_kN=40, rock_kN_m3=26, water_kN_m3=10, Hs_m=3, Tm_s=period) for period in (7, 11)]
    results = [registry.compute(study).formulas[0] for study in studies]
    assert [each.needed_Dn50_m for each in results] == pytest.approx(reference("Van der Meer Dn50"), rel=1e-4)
    assert [each.passes for each in results] == [True, False]
    exact = registry.compute(studies[1].replace(stone_weight_kN=results[1].needed_weight_kN, depth_m=6))
    assert (exact.expected_damage, exact.formulas[0].limit_Hs_m) == pytest.approx((2, 3))
    assert "h/Hs ≥ 3" in str(exact.warnings[0])


def test_gentle_slopes_only_plunge():
    xi = 0.25 * math.sqrt(9.81 * 20**2 / (2 * math.pi))
    assert stability.stability_factor(1, 20, 4, 0.4) == pytest.approx(6.2 * 0.4**0.18 / math.sqrt(xi))
    assert stability.stability_factor(1, 20, 4, 0.4, 5) == pytest.approx(0.4**-0.13 * 2 * xi**0.4)


def test_threshold():
    found = [0.4 * stability.stability_factor(3, period, 2, 0.4) for period in (8, 12)]
    assert found == pytest.approx(reference("Smith"), rel=1e-4)


@pytest.mark.parametrize(("a", "b"), [each[1:3] for each in stability.COEFFICIENT_SETS])
def test_damage_of_three_sea_states(a, b):
    study, (height, period, hours) = examples.sines(threshold="smith"), np.array([[3, 1.5, 3.5], [8, 7, 9], [3, 3, 6]])
    damaging = stability.is_damaging(height, period, study.resistance, study)
    wear = stability.wear(height / study.resistance, 3600 * hours / period, a, b)
    assert damaging.tolist() == [True, False, True]
    assert [stability.damage_after(0, wear[damaging].sum(), b)] == pytest.approx(
        reference(f"damage S a={a} b={b}"), rel=1e-3
    )


def test_transfer():
    table = examples.sines_transfer()
    found = table.at(np.array([12, 15.5, 5.4, 12, 12]), np.array([205, 330, 205, 331, np.nan]))
    assert found == pytest.approx([*reference("transfer"), 0.12, np.nan, np.nan, np.nan], nan_ok=True)
