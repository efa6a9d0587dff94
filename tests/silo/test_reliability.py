import functools
import itertools

import numpy as np
import pytest

from baliza.core.errors import InputError
from baliza.core.study import Run
from baliza.silo import examples, handover, sizing
from baliza.silo.present.reliability import present
from baliza.silo.simulation import simulate
from baliza.silo.steel_silo import Ring
from tests.reference import rows
from tests.silo.helpers import computed, printed, study_file, warned


@functools.cache
def first_case():
    return computed(examples.worked_case(1).replace(samples=4_000_000))


def changed(study, **variables):
    return study.replace(variables=study.variables.replace(**variables))


def test_the_published_stiffener():
    found = computed(examples.stiffener())
    expected = {"A": "386.85", "x_s": "30.79", "N_x": "1246.107", "N_y": "196.656", "N_z": "133.993", "N_xz": "128.938"}
    expected |= {"lambda_0": "0.866", "rho": "0.683", "a_ef": "90.214", "b_ef": "34.258", "N_local": "67.775"}
    for name, text in (expected | {"N_c": "52.199"}).items():
        assert getattr(found, name) == pytest.approx(float(text), abs=10.0 ** -len(text.partition(".")[2])), name


def test_a_stiffener_out_of_its_range_is_named():
    assert warned(computed(examples.stiffener().replace(e=1)), "a/e = 96 (at most 90)")
    study = examples.steel_silo().replace(samples=100)
    thin, thick = ([ring.model_dump() | {"stiffener_mm": e} for ring in study.rings] for e in (2, 25))
    assert warned(computed(study.replace(rings=thin)), "The 2 mm stiffener is outside the range")
    with pytest.raises(InputError, match=r"rings.0.stiffener_mm: .* must be thinner than 25 mm"):
        study.replace(rings=thick)


def test_case_1_at_the_means():
    result = first_case()
    assert [check.N_c for check in result.stiffeners] == printed("122.91 141.75 263.90 341.68")
    assert list(result.resistances[21]) == printed("413.04 407.76 341.80 145.62 341.68")
    assert list(result.loads[21]) == printed("136.74 136.74 136.74 23.31 272.78")


def test_case_1():
    tally = first_case().tally
    assert tally.chance().pf == pytest.approx(0.0509, abs=0.001)
    assert tally.governing == (21, "stiffener")
    assert tally.by_mode / tally.samples == pytest.approx([0, 0.000204, 0.00168, 0, 0.0495], rel=0.1, abs=2e-6)
    published = [row for row in rows("silo/results_rings.csv")[:22] if row["published_beta"]]
    assert [tally.chance(count).beta for count in tally.by_ring[7:]] == pytest.approx(
        [float(row["published_beta"]) for row in published], abs=0.15
    )


@pytest.mark.parametrize(("case", "pf", "tolerance"), [(2, 0.0532, 0.001), (3, 0.181, 0.002), (5, 5.6e-4, 1e-4)])
def test_the_other_cases(case, pf, tolerance):
    assert computed(examples.worked_case(case)).tally.chance().pf == pytest.approx(pf, abs=tolerance)


def test_case_4():
    result = computed(examples.worked_case(4).replace(length_factors=[0.5, 0.1]))
    betas = [result.tally.chance().beta, *(chance.beta for _, chance in result.sweep)]
    assert betas == pytest.approx([0.43, 1.48, 1.80], abs=0.02)


def test_correlations():
    block = [("gamma", "K", -0.02), ("gamma", "mu", -0.26), ("K", "mu", -0.26)]
    study = examples.worked_case(1).replace(correlations=block, samples=400_000)
    assert computed(study).tally.chance().pf == pytest.approx(0.0413, abs=0.001)
    assert study.comparison is None
    assert study.replace(correlations=()).comparison.pf == 0.0503
    with pytest.raises(InputError, match="not positive definite"):
        study.replace(correlations=[(a, b, -0.7) for a, b, _ in block])


def test_the_exact_largest_of_50_fillings():
    result = computed(examples.steel_silo().replace(fillings=50))
    assert [mean for mean, _ in result.overpressures.values()] == printed("2.139 1.324")
    assert result.tally.chance().pf == pytest.approx(0.25, abs=0.015)
    assert warned(computed(examples.worked_case(3).replace(fillings=50, samples=100)), "counted twice")


def test_one_normal_load_has_a_closed_form():
    study = examples.steel_silo()
    constants = {name: variable.law().mean for name, variable in study.variables}
    load = {"distribution": "normal", "mean": 1, "std": 0.15}
    result = computed(study.replace(rings=study.rings[21:], variables=constants | {"theta_2": load}))
    low, high = result.tally.chance().beta_interval
    assert low < (341.68 - 272.78) / (0.15 * (272.78 - 1.44 * 4)) < high
    safe = computed(study.replace(variables=constants, samples=1000))
    assert (safe.as_json()["pf"], safe.as_json()["beta"], safe.tally.governing) == (0, None, None)
    assert computed(study.replace(variables=constants | {"G": 500}, samples=1000)).tally.failures == 1000


def test_impossible_draws_are_never_safe():
    result = computed(changed(examples.steel_silo(), gamma={"distribution": "normal", "mean": 0.1, "std": 0.1}))
    assert result.tally.chance().pf == pytest.approx(0.1587, abs=0.004)
    assert warned(result, "count as failures")


def test_a_seed_gives_one_result_on_any_number_of_threads():
    study = examples.steel_silo()
    one, three = (simulate(study, study.rings, 60_000, Run(9, workers=workers)) for workers in (1, 3))
    assert np.array_equal(one.by_ring_and_mode, three.by_ring_and_mode)


def test_mixed_parameter_sets_are_refused():
    with pytest.raises(InputError, match=r"variables.C_h: filling and discharge parameters are mixed"):
        study_file("silo_reliability", model="jenike")
    with pytest.raises(InputError, match=r"variables.K: filling and discharge parameters are mixed"):
        changed(study_file("silo_reliability"), K=1.14)
    with pytest.raises(InputError, match="parameters: filling and discharge parameters are mixed"):
        examples.worked_case(2).replace(model="janssen")


def test_the_proposal_meets_the_target_and_cannot_be_thinned():
    study = examples.steel_silo().replace(propose=True, target_beta=2.5, samples=60_000)
    proposal = computed(study).proposal
    assert proposal.reaches_target
    assert 2.47 < simulate(study, proposal.rings, 400_000, Run(77)).chance().beta < 2.65
    for index, name in itertools.product((10, 17, 21), ("sheet", "stiffener")):
        rings, gauges = list(proposal.rings), getattr(study, f"{name}_gauges")
        thinner = gauges[gauges.index(getattr(rings[index], f"{name}_mm")) - 1]
        rings[index] = rings[index].replace(**{f"{name}_mm": thinner})
        assert simulate(study, rings, 60_000, Run(1), stream=1).chance().beta_interval[0] < 2.5


def test_the_proposal_is_the_lightest_of_all_in_a_small_silo():
    study = examples.steel_silo()
    gauges = {"sheet_gauges": [1.5, 1.8, 1.9], "stiffener_gauges": [6.3, 7, 8]}
    study = study.replace(rings=study.rings[19::2], propose=True, target_beta=2, samples=16_000, **gauges)
    options = [
        [ring.replace(sheet_mm=t, stiffener_mm=e) for t, e in itertools.product(*gauges.values())]
        for ring in study.rings
    ]
    masses = [
        sizing.steel(study.geometry, rings).total
        for rings in itertools.product(*options)
        if simulate(study, rings, 16_000, Run(1), stream=1).chance().beta_interval[0] >= 2
    ]
    assert computed(study).proposal.steel.total == pytest.approx(min(masses))


def test_a_proposal_can_keep_the_present_steel_or_fall_short():
    study = examples.steel_silo().replace(propose=True, target_beta=2.5, samples=1000, only_thicken=True)
    pairs = zip(computed(study).proposal.rings, study.rings, strict=True)
    assert all(new.sheet_mm >= old.sheet_mm and new.stiffener_mm >= old.stiffener_mm for new, old in pairs)
    assert not computed(study.replace(stiffener_gauges=[3])).proposal.reaches_target
    assert not computed(changed(study, R_b=5)).proposal.reaches_target


def test_steel_masses():
    geometry = examples.steel_silo().geometry.replace(D=1 / np.pi, h=1, d_M=0.5, b_f=50)
    before, after = ([Ring(depth_m=1, sheet_mm=t, stiffener_mm=e)] for t, e in ((1, 3), (3, 2)))
    assert sizing.added_steel(geometry, before, after).total == pytest.approx(15.7)
    assert sizing.sheet_mass(geometry, 2) == pytest.approx(15.7)
    assert sizing.stiffener_mass(geometry, 2) == pytest.approx(2 * 386.85e-6 * 7850, rel=1e-4)


@pytest.mark.parametrize(("name", "mean"), [("f_u", 370_000), ("R_b", 17_210), ("E", 205), ("gamma", 800)])
def test_a_mean_in_another_unit_is_refused(name, mean):
    with pytest.raises(InputError, match="must be") as raised:
        changed(examples.steel_silo(), **{name: {"distribution": "lognormal", "mean": mean, "cov": 0.05}})
    assert raised.value.problems[0].path == (name,)


def test_rings_that_are_not_one_ring_height_apart_are_warned_of():
    study = examples.steel_silo().replace(samples=1000)
    assert not computed(study).warnings
    assert warned(computed(study.replace(geometry=study.geometry.replace(h=0.5))), "are for h = 0.5 m")
    assert warned(computed(study.replace(rings=study.rings[:4] + study.rings[5:])), "Ring 5 ends 1.8 m below")


def test_a_result_for_one_filling_says_so():
    lifetime = examples.worked_case(3).replace(samples=100)
    refilled = handover.with_product(lifetime, computed(examples.maize()))
    studies = lifetime, refilled, refilled.replace(fillings=50)
    assert ["one filling" in present(study, computed(study)).detail for study in studies] == [False, True, False]
