import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

from baliza.core.errors import InputError
from baliza.silo import examples
from baliza.silo.formulas import cylinder, friction
from baliza.silo.formulas.friction import DISCHARGE, FILLING, tan_d
from baliza.silo.formulas.hopper import Wall, apex_height, distribution_factor, funnel_pressures, generic_pressure
from baliza.silo.present.pressures import present
from baliza.silo.pressures import HOPPER_THEORIES, OVERLAYS
from tests.silo.helpers import computed, printed, study_file, warned

PRODUCTS = (35.71, 11.10), (29.78, 12.38), (41.54, 17.59)
THEORIES = {
    "walker": "54.47 14.98",
    "walters": "95.11 8.460",
    "jenike": "87.89 8.986",
    "enstad": "142.07 8.486",
    "benink": "141.35 8.571",
    "hydrostatic": "20.00 30.99",
    "unit": "40.00 20.99",
}


def law_of(theory, m):
    wall = Wall(20, 40, 20, m)
    return (
        wall.hydrostatic()
        if theory == "hydrostatic"
        else wall.balanced(1)
        if theory == "unit"
        else wall.discharge(theory)
    )


def janssen(**changes):
    return computed(study_file("silo_pressures_janssen", **changes))


def test_janssen_and_its_extensions():
    for changes, values in (
        ({}, "71.03 30.33 159.99"),
        ({"z": [10], "q_0": 10, "k_2": 2, "c_gamma": 0.01}, "54.52 25.28 65.35"),
    ):
        found = janssen(**changes).as_json()
        assert found["p_v"] + found["p_h"] + found["P_w"] == printed(values)


def test_janssen_solves_the_slice_equation_of_a_plane_silo():
    def slope(z, y):
        shear = 0.38 * (0.427 * y[0] + 1)
        return [8.168 + 0.02 * y[0] - shear / 3.21, shear]

    found = janssen(shape="plane", q_0=5, k_2=1, c_gamma=0.02).as_json()
    assert found["p_v"] + found["P_w"] == pytest.approx(solve_ivp(slope, (0, 20.9), [5, 0], rtol=1e-9).y[:, -1])


def test_overpressure_factors():
    found = janssen(C_h=1.5, C_v=1.2, C_w=1.1).as_json()
    discharge = found["theories"]["janssen"]["discharge"]
    assert discharge["p_h"] + discharge["p_v"] + discharge["P_w"] == pytest.approx([45.495, 85.236, 175.99], rel=1e-3)
    assert [found["p_n"]["uniform"][state][0] for state in ("filling", "discharge")] == printed("71.03 85.24")


def test_walters_cylinder():
    found = [
        f for s in (FILLING, DISCHARGE) for f in (cylinder.walker_factor(30, 13, s), distribution_factor(30, 13, s, 1))
    ]
    assert found == printed("0.07992 0.9808 0.5193 1.1454")
    assert cylinder.walters_ratio(30, 13, FILLING, 1) == pytest.approx(friction.aoki(30, 13))
    assert distribution_factor(30, 0, DISCHARGE, 0) == pytest.approx(1)


def test_jenike_design():
    raw = cylinder.jenike_bound(np.array([8.0, 12, 24]), 24, 1.5, 8, 0.4, 0.4, 0.3, 1)
    assert [*raw.p_h, *raw.P_w] == printed("50.36 58.48 29.66 49.55 93.30 234.92")
    z = np.linspace(0, 24, 241)
    curve = cylinder.jenike_bound(z, 24, 1.5, 8, 0.4, 0.4, 0.3, 1).p_h
    assert [curve.max(), z[curve.argmax()]] == printed("61.22 15.7")
    silo = {"model": "jenike_design", "D": 6, "H": 24, "gamma": 8, "mu": 0.4, "z": [6, 8, 24]}
    upper = 1.5 * 30 * (1 - np.exp(-0.64))
    assert janssen(**silo).as_json()["p_h"] == pytest.approx([upper, 50.36, 61.22], rel=1e-3)
    assert janssen(**silo, reduction=True).as_json()["p_h"] == pytest.approx([upper, 42.81, 52.04], rel=1e-3)


def test_jenike_calibrated_even_in_a_very_deep_silo():
    found = computed(study_file("silo_pressures_jenike")).as_json()
    assert found["p_h"] + found["P_w"] == printed("23.74 37.44 54.26 19.51 62.33 186.75")
    assert found["warnings"] == []
    nu = 1.14 / 2.14
    limit = 0.08 * (2 + (1 / 0.57 - 4 * nu) / np.sqrt(2 - 2 * nu))  # A₁ → 0 and S₀ → 1/(Kμ)
    assert cylinder.jenike_calibrated(400.0, 500, 0.01, 8, 1.14, 0.5).p_h == pytest.approx(limit)


def test_funnel_flow():
    assert cylinder.funnel_peak_ratio(30, 20) == printed("1.0144")
    assert list(funnel_pressures(1, 20, 0.4, 45)) == printed("49.0 9.0")


def test_published_hopper_coefficients():
    walls = [Wall(15, *angles, 1) for angles in PRODUCTS]
    for theory, k_t, c, tolerance in (
        ("walters", [2.9, 2.3, 2.8], [8.0, 6.5, 10.4], 0.05),
        ("jenike", [2.9, 2.4, 2.8], [8.2, 6.7, 10.3], 0.15),
    ):
        assert [wall.discharge(theory).k_t for wall in walls] == pytest.approx(k_t, abs=0.05)
        assert [wall.discharge(theory).c for wall in walls] == pytest.approx(c, abs=tolerance)
    for theory in ("enstad", "benink"):
        assert [wall.discharge(theory).c for wall in walls] == pytest.approx([10.51, 8.06, 17.07], abs=0.005)


@pytest.mark.parametrize("theory", THEORIES)
def test_hopper_pressures(theory):
    assert list(law_of(theory, 1).pressure(np.array([1, 0.5]), 4, 20, 8, 40)) == printed(THEORIES[theory])


@pytest.mark.parametrize("m", [0, 1])
@pytest.mark.parametrize("theory", THEORIES)
def test_the_hopper_wall_carries_surcharge_and_weight(theory, m):
    law, height = law_of(theory, m), apex_height(4, 20)
    per_area = quad(lambda u: law.pressure(u, 4, 20, 8, 40) * (1 + m) * u**m, 0, 1)[0] * (1 + tan_d(20) / tan_d(20))
    assert per_area == pytest.approx(40 + 8 * height / (2 + m), rel=1e-6)


def test_the_generic_model_at_c_equal_to_one():
    assert generic_pressure(0.5, 4, 8, 10, 2, 1.0) == pytest.approx(2 * (16 * np.log(2) + 5))


def test_wide_hoppers_fill_hydrostatically():
    assert Wall(30, 40, 5, 1).walker(FILLING) == Wall(30, 40, 5, 1).hydrostatic()
    assert Wall(5, 40, 20, 1).walker(FILLING) != Wall(5, 40, 20, 1).hydrostatic()


def everything(**changes):
    every = {"overlays": list(OVERLAYS), "hopper_theories": list(HOPPER_THEORIES)}
    fitted = {"discharge_set": {"gamma": 8, "K": 1.14, "mu": 0.23}, "hopper_discharge": {"K_t": 3, "C": 6}}
    return examples.pressures().replace(**every | fitted | changes)


def test_every_theory_can_be_overlaid():
    result = computed(everything(C_v=1.2))
    assert {curve.theory for curve in result.walls} == {*OVERLAYS, "carson_jenkyn"}
    assert {curve.theory for curve in result.bottoms} == set(HOPPER_THEORIES)
    bottoms = {(curve.theory, curve.state): curve for curve in result.bottoms}
    p_v = {k: 8 / (k * 0.36) * (1 - np.exp(-k * 3.6)) for k in (0.25, 0.4)}
    assert bottoms["calibrated", "discharge"].p_n[0] == pytest.approx(3 * 1.2 * p_v[0.4])
    assert bottoms["carson_jenkyn", "filling"].p_n[0] == pytest.approx(p_v[0.4])
    assert bottoms["carson_jenkyn", "discharge"].p_t == pytest.approx(p_v[0.25])
    peak, start = result.walls[-1].p_h, 10 - 2 * tan_d(10)
    assert peak[-1] == pytest.approx(bottoms["carson_jenkyn", "discharge"].p_n[0])
    assert np.interp(start, result.z, peak) == pytest.approx(8 / 0.36 * (1 - np.exp(-0.09 * start)))
    assert result.u[-1] == pytest.approx(0.1)


def test_theories_that_do_not_apply_are_left_out_by_name():
    result = computed(everything(alpha=70, discharge_set=None))
    for text in ("Jenike, radial field is left out: no radial stress field", "Enstad is left out", "too shallow"):
        assert warned(result, text)
    assert warned(result, "Jenike, calibrated is left out: it needs discharge parameters")
    assert warned(computed(everything(shape="plane")), "Carson & Jenkyn is left out: it holds for round silos only")


def test_any_silo_gives_finite_pressures():
    rng = np.random.default_rng(11)
    for _ in range(40):
        phi_e = rng.uniform(6, 75)
        phi_w = phi_e * rng.choice([rng.uniform(0.05, 1), 1])
        silo = {"D": rng.uniform(0.5, 30), "H": rng.uniform(0.3, 80), "alpha": rng.uniform(1, 89), "B": None}
        kinds = {"shape": str(rng.choice(["round", "plane"])), "bottom": str(rng.choice(["flat", "hopper", "hopper"]))}
        result = computed(everything(**silo, **kinds, phi_e=phi_e, mu=tan_d(phi_w)))
        assert all(np.isfinite(curve.p_h).all() for curve in result.walls)
        assert all(np.isfinite(curve.p_n).all() and curve.p_n.min() >= 0 for curve in result.bottoms)


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        ("janssen", {"parameters": "discharge"}, "parameters: filling and discharge parameters are mixed"),
        ("jenike", {"parameters": "filling"}, "parameters: filling and discharge parameters are mixed"),
        ("jenike", {"C_h": 1.5}, "C_h: filling and discharge parameters are mixed"),
        ("janssen", {"phi_e": 15}, "mu: the wall friction angle"),
        ("janssen", {"model": "walters"}, "phi_e: this theory needs"),
        ("janssen", {"c_gamma": 0.2}, "c_gamma: the compressibility must be below"),
        ("janssen", {"z": [21]}, "z.0: a depth of 21 m is below"),
    ],
)
def test_bad_input_is_named(name, changes, cause):
    with pytest.raises(InputError, match=cause):
        computed(study_file(f"silo_pressures_{name}", **changes))


def test_a_ratio_of_the_other_set_is_warned_of():
    assert warned(janssen(K=1.14), "may be mixed")
    assert warned(computed(study_file("silo_pressures_jenike", K=0.43)), "may be mixed")


def test_the_headline_gives_the_largest_wall_pressure_that_is_drawn():
    study = examples.pressures().replace(overlays=["jenike_design"], C_h=1, C_w=1)
    result = computed(study)
    design = result.walls[1]
    shown = present(study, result)
    assert f"{design.p_h.max():.1f} kPa" in shown.headline
    assert f"{design.P_w[-1]:.1f} kN/m" in shown.detail

    study = study.replace(C_h=1.4)
    shown = present(study, computed(study))
    assert "23.7 kPa" in shown.headline  # 1.4·(γR/μ)(1 − e^(−1.44))
    assert f"Another theory gives {design.p_h.max():.1f} kPa: Jenike, design" in shown.detail


def test_overpressure_factors_are_not_dropped_in_silence():
    study = examples.pressures().replace(model="walters")
    assert warned(computed(study), "C_h and C_w are not applied")
    assert not computed(study.replace(overlays=["janssen"])).warnings


def test_jenike_design_in_a_plane_silo():
    """Against the formulas as published, in e^y, evaluated apart."""
    found = computed(examples.pressures().replace(shape="plane", H=20, model="jenike_design", z=[3, 8, 20])).summary()
    assert found["p_h"].tolist() == printed("12.951 73.762 79.043")
    assert found["P_w"].tolist() == printed("6.416 53.053 232.16")


def test_a_steep_wedge_in_filling_carries_the_surcharge():
    """Against the two equations of equilibrium, integrated numerically, with Walker's K_t = 0.24538."""
    wedge = {"shape": "plane", "H": 20, "alpha": 5, "phi_w": 30, "q_0": 10, "hopper_theories": ["walker"]}
    filling = computed(examples.pressures().replace(**wedge)).bottoms[0]
    p_t = solve_ivp(lambda z, p: 8 - 0.4 * 0.36 * p / 2, (0, 20), [10], rtol=1e-8).y[0, -1]
    top, c = 2 / tan_d(5), 0.24538 * (1 + tan_d(30) / tan_d(5)) - 1
    p_v = solve_ivp(lambda x, p: c * p / x - 8, (top, top / 10), [p_t], rtol=1e-8).y[0, -1]
    assert filling.p_n[[0, -1]] == pytest.approx([0.24538 * p_t, 0.24538 * p_v], rel=1e-3)
