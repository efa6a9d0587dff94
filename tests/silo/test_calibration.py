import numpy as np
import pytest
from scipy.optimize import curve_fit

from baliza import registry
from baliza.core.errors import InputError
from baliza.core.study import Run
from baliza.silo import examples, handover
from baliza.silo.calibration import Calibration
from baliza.silo.formulas import cylinder
from tests.silo.helpers import computed, study_file, warned

Z = np.linspace(0.5, 5.5, 11)


def janssen_p_h(z, gamma, k, mu):
    return gamma * 0.175 / mu * (1 - np.exp(-k * mu * z / 0.175))


def fitted(**fields):
    columns = {name: value.tolist() if isinstance(value, np.ndarray) else value for name, value in fields.items()}
    return computed(Calibration.parse({"D": 0.7, "z": Z.tolist(), "restarts": 5} | columns))


def test_p_h_alone_gives_only_the_two_combinations():
    result = fitted(p_h=janssen_p_h(Z, 7.2, 0.35, 0.22).round(4))
    assert result.values == pytest.approx({"gamma_over_mu": 7.2 / 0.22, "K_mu": 0.077}, rel=1e-3)
    assert warned(result, "cannot separate γ, K and μ: Janssen's p_h depends only on γ/μ and Kμ")
    assert (result.as_json()["gamma"], result.separable) == (None, False)


def test_friction_alone_gives_the_unit_weight():
    result = fitted(p_w=0.22 * janssen_p_h(Z, 7.2, 0.35, 0.22))
    assert result.values == pytest.approx({"gamma": 7.2, "K_mu": 0.077}, rel=1e-3)
    assert warned(result, "cannot separate K and μ")


@pytest.mark.parametrize(
    "help", [{"bounds": {"gamma": 7.2}}, {"p_v": [None] * 10 + [float(janssen_p_h(5.5, 7.2, 0.35, 0.22) / 0.35)]}]
)
def test_a_fixed_parameter_or_the_base_pressure_separates_them(help):
    result = fitted(p_h=janssen_p_h(Z, 7.2, 0.35, 0.22).round(4), **help)
    assert result.values == pytest.approx({"gamma": 7.2, "K": 0.35, "mu": 0.22}, rel=1e-3)
    assert not result.warnings


def test_standard_errors_agree_with_scipy():
    p_h = janssen_p_h(Z, 7.2, 0.35, 0.22) + np.random.default_rng(1).normal(0, 0.05, 11)
    [run] = fitted(p_h=p_h, bounds={"gamma": [7.2]}).runs
    best, covariance = curve_fit(lambda z, k, mu: janssen_p_h(z, 7.2, k, mu), Z, p_h, [0.3, 0.2])
    errors = np.sqrt(covariance.diagonal())
    assert [run.values["K"], run.values["mu"]] == pytest.approx(best, rel=1e-5)
    assert list(run.standard_errors.values()) == pytest.approx(errors * np.sqrt(9 / 11), rel=1e-3)  # σ² = RSS/n
    assert run.correlations == (("K", "mu", pytest.approx(covariance[0, 1] / errors.prod(), abs=1e-3)),)


def test_each_kind_of_sensor_has_its_own_variance():
    rng, clean = np.random.default_rng(2), janssen_p_h(Z, 7.2, 0.35, 0.22)
    p_h, p_w = clean + rng.normal(0, 0.2, 11), 0.22 * clean + rng.normal(0, 0.002, 11)
    best = np.array(list(fitted(p_h=p_h, p_w=p_w).values.values()))

    def cost(x):
        return np.log(((janssen_p_h(Z, *x) - p_h) ** 2).sum() * ((x[2] * janssen_p_h(Z, *x) - p_w) ** 2).sum())

    assert all(cost(best) < cost(best * rng.normal(1, 1e-3, 3)) for _ in range(50))


def test_jenike():
    p_h = cylinder.jenike_calibrated(Z, 5.5, 0.175, 8.04, 1.14, 0.23).p_h
    result = fitted(model="jenike", H=5.5, p_h=p_h, p_w=0.23 * p_h)
    assert result.values == pytest.approx({"gamma": 8.04, "K": 1.14, "mu": 0.23}, rel=1e-4)
    both = fitted(model="jenike", H=5.5, p_h=janssen_p_h(Z, 8, 0.4, 0.3), p_h_d=p_h, p_w_d=0.23 * p_h)
    assert both.values == pytest.approx(result.values, rel=1e-4)
    assert warned(both, "does not use the readings of p_h.")
    assert warned(fitted(model="jenike", H=5.5, p_h=p_h.round(2)), "only weakly")


def test_hopper():
    x = np.linspace(0.05, 0.35, 11)
    p_n = 3 * (8 * x * (1 - (x / 0.35) ** 4) / 4 + 9 * (x / 0.35) ** 5)
    study = Calibration.parse(
        {"model": "hopper", "D": 0.7, "alpha": 45, "gamma": 8, "p_t": 9, "x": [*x], "p_n": [*p_n]}
    )
    result = computed(study)
    assert result.values == pytest.approx({"K_t": 3, "C": 5}, rel=1e-5)
    assert handover.calibrated_pressures(study, result).hopper_discharge.model_dump() == {"K_t": 3, "C": 5}


def test_a_bound_that_is_reached_is_reported():
    result = computed(study_file("silo_calibration", bounds={"gamma": [8, 12]}))
    assert result.runs[0].at_bound == ("gamma",)
    assert warned(result, "A bound of γ was reached")


def test_many_runs_lead_to_laws_correlations_and_a_reliability_study(tmp_path):
    truth = np.random.default_rng(4).lognormal(np.log([8, 0.4, 0.35, 1.5, 1.1]), [0.05, 0.1, 0.1, 0.15, 0.05], (12, 5))
    lines = ["Ensaio;z (m);p_h (Pa);p_w (kPa);p_h_d (kPa);p_w_d (kPa)"]
    for run, (gamma, k, mu, c_h, c_w) in enumerate(truth, 1):
        for z, p in zip(Z, janssen_p_h(Z, gamma, k, mu), strict=True):
            lines.append(f"{run};{z};{1000 * p:.4f};{mu * p:.7f};{c_h * p:.7f};{c_w * mu * p:.7f}".replace(".", ","))
    (tmp_path / "runs.csv").write_text("\n".join(lines))
    study = registry.parse({"kind": "silo_calibration", "D": 0.7, "file": "runs.csv", "restarts": 3}, tmp_path)
    result = computed(study)
    assert np.array([list(run.values.values()) for run in result.runs]) == pytest.approx(truth, rel=1e-4)
    assert result.correlations[0] == ("gamma", "K", pytest.approx(np.corrcoef(truth.T)[0, 1], abs=1e-3))
    [lognormal] = [fit for fit in result.populations["C_h"].fits if fit.law == "lognormal"]
    assert list(lognormal.parameters.values()) == pytest.approx(
        [np.log(truth[:, 3]).mean(), np.log(truth[:, 3]).std()], rel=1e-3
    )
    silo = handover.with_calibration(examples.worked_case(2), study, result)
    assert (silo.model, len(silo.correlations), silo.published) == ("janssen", 10, None)
    assert silo.variables.C_h.mean == pytest.approx(truth[:, 3].mean(), rel=0.01)


def test_the_search_shows_its_progress_and_repeats_with_its_seed():
    charts, study = [], study_file("silo_calibration", polish=False)
    result = registry.compute(study, Run(5, preview=charts.append))
    assert len(charts[0].series[0].x) < len(charts[-1].series[0].x) == 201
    assert (result.seed, result.values) == (5, computed(study, 5).values)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"p_w": [1, 2]}, "p_w: expected 11 values"),
        ({"p_hh": []}, "did you mean “p_h”"),
        ({"z": [1], "p_h": [1], "p_w": [1]}, "needs more than 3 readings; found 2"),
        ({"model": "jenike"}, "H: a value is required"),
        ({"bounds": {"K": [2, 1]}}, "bounds.K: give the lowest"),
    ],
)
def test_bad_input_is_named(changes, cause):
    with pytest.raises(InputError, match=cause):
        computed(study_file("silo_calibration", **changes))


def test_a_factor_set_by_one_shallow_reading_is_warned_of():
    study = examples.calibration().replace(restarts=4, generations=40)
    study = study.replace(readings=[{"z": 0.02, "p_h": 0.1, "p_h_d": 0.5}, *study.readings])
    assert warned(computed(study), "near the surface")
    assert not computed(study.replace(overpressure="least_squares")).warnings
