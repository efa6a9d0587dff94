import csv
import math

import pytest

from baliza import registry
from baliza.core.errors import InputError, Question
from baliza.silo import readers
from baliza.silo.formulas import friction
from baliza.silo.formulas.shear import flow_class
from tests.reference import public
from tests.silo.helpers import computed, printed, study_file, warned

PRODUCTS = (35.71, 11.10), (29.78, 12.38), (41.54, 17.59)  # φ_e and φ_w of soy, maize and poultry feed


def shear(sigma_p, tau_p, sigma_s, tau_s, **more):
    loci = [{"sigma_p": sigma_p, "tau_p": tau_p, "sigma_s": sigma_s, "tau_s": tau_s}]
    return computed(study_file("shear_test", loci=loci, **more))


def test_reference_locus():
    [y] = computed(study_file("shear_test")).loci
    assert [y.c, y.phi_i, y.sigma_c, y.sigma_1, y.phi_e, y.ffc] == printed("1.0594 37.35 4.282 20.702 42.44 4.835")
    assert computed(study_file("shear_test", prorate=False)).loci[0].c == printed("1.160")


def test_the_circle_touches_the_locus_and_passes_through_the_pre_shear_point():
    [y] = computed(study_file("shear_test")).loci
    centre, radius, angle = (y.sigma_1 + y.sigma_2) / 2, (y.sigma_1 - y.sigma_2) / 2, math.radians(y.phi_i)
    assert math.hypot(centre - 10, 8) == pytest.approx(radius)
    assert centre * math.sin(angle) + y.c * math.cos(angle) == pytest.approx(radius)


def test_real_shear_tester():
    points = public("silo/public/shear_cell_points.csv")
    [question] = readers.read_shear(points, None, "Pa").problems
    assert isinstance(question, Question)
    with public("silo/public/shear_cell_results.csv").open(encoding="utf-8") as file:
        reports = list(csv.DictReader(file))
    assert sum(float(report["cohesion_Pa"]) > 0 for report in reports) == 7
    for report in reports:
        rows = readers.read_shear(points, {"sample": report["sample"]}, "Pa").value
        result = computed(study_file("shear_test", unit="Pa", loci=readers.loci_of(rows)))
        y = result.loci[int(report["locus"]) - 1]
        refitted = warned(result, f"Locus {report['locus']}: the fitted cohesion is negative")
        assert refitted == (y.c == 0) == (float(report["cohesion_Pa"]) == 0)
        if not refitted:
            for value, column, share in (
                (y.c, "cohesion", 0.015),
                (y.sigma_c, "sigma_c", 0.015),
                (y.sigma_1, "sigma_1", 1e-3),
            ):
                assert 1000 * value == pytest.approx(float(report[f"{column}_Pa"]), rel=share)
            assert [y.phi_i, y.phi_e] == pytest.approx(
                [float(report["phi_i_deg"]), float(report["phi_e_deg"])], abs=0.05
            )


def test_awkward_loci_are_mended_with_a_warning():
    result = shear(10, 5, [2, 4], [0.5, 2.5])
    assert warned(result, "refitted through the origin")
    assert (result.loci[0].c, result.loci[0].phi_i) == (0, pytest.approx(math.degrees(math.atan(11 / 20))))
    assert result.as_json()["loci"][0]["ffc"] is None
    result = shear(10, 9, [2, 4], [2, 3])
    assert warned(result, "lowered from 9 to 6")
    result = shear(3, 5, [1, 2], [5, 5.5])
    assert warned(result, "no effective friction angle")
    assert (result.phi_e, result.K) == (None, {})


@pytest.mark.parametrize(
    ("readings", "cause"),
    [
        ((10, 8, [3], [3]), "loci.0.sigma_s: too few shear points"),
        ((10, 8, [3, 3], [3, 4]), "too few shear points"),
        ((10, 8, [3, 12], [3, 4]), "loci.0.sigma_s.1: 12 is not below"),
        ((10, 8, [3, 6], [4, 3]), "loci.0.tau_s: the shear stress must rise"),
        ((10, [8, 8, 8], [3, 6], [3, 4]), "loci.0.tau_p: expected 2 values"),
    ],
)
def test_bad_readings_are_named(readings, cause):
    with pytest.raises(InputError, match=cause):
        shear(*readings)


def test_wall_friction():
    wall = [{"sigma_w": 10, "tau_w": 10 * friction.tan_d(angle)} for angle in (18, 22)]
    result = computed(study_file("shear_test", wall=wall, w=1))
    assert (*result.wall_angles, result.phi_w) == pytest.approx((18, 22, 20))
    assert result.phi_w_corrugated == pytest.approx(result.phi_e)
    with pytest.raises(InputError, match=r"wall: the wall friction angle, 45°, is above the effective"):
        computed(study_file("shear_test", wall=[{"sigma_w": 1, "tau_w": 1}]))


def test_flow_classes():
    assert [flow_class(ffc) for ffc in (0.9, 1.5, 3, 9, 11, math.inf)] == [
        *("not_flowing", "very_cohesive", "cohesive", "easy_flowing", "free_flowing", "free_flowing")
    ]


@pytest.mark.parametrize(
    ("formula", "values"),
    [
        ("rankine", "0.263 0.336 0.203"),
        ("jaky", "0.365 0.448 0.292"),
        ("hartmann", "0.492 0.604 0.389"),
        ("walker", "0.2676 0.3481 0.2092"),
        ("aoki", "0.2652 0.3420 0.2058"),
    ],
)
def test_pressure_ratios(formula, values):
    assert [friction.pressure_ratios(*angles)[formula] for angles in PRODUCTS] == printed(values)


def test_ratios_in_their_printed_forms_and_limits():
    delta, mu, k = 0.5, 0.25, friction.pressure_ratios(30, math.degrees(math.atan(0.25)))
    assert k["walker"] == pytest.approx((1.25 - 2 * math.sqrt(delta**2 - mu**2 * 0.75)) / (4 * mu**2 + 0.75))
    slack = math.sqrt(1 - 3 * mu**2)
    assert k["snbati"] == pytest.approx((1 - slack * delta) / (1 + slack * delta) / (1 + mu**2))
    assert [k[name] for name in ("pren_1991_4", "din_1055_6", "asae_ep433")] == pytest.approx([0.55, 0.6, 0.5])
    assert friction.pressure_ratios(45, 10)["as_3774"] == 0.35
    assert [friction.walker(30, 0), friction.aoki(30, 0), friction.walker(30, 30)] == pytest.approx([1 / 3, 1 / 3, 0.6])


def test_corrugated_wall():
    for (phi_e, phi_w), share, mu in zip(PRODUCTS[:2], (0.318, 0.455), (0.363, 0.380), strict=True):
        low, high = (friction.corrugated_friction(phi_e, friction.tan_d(phi_w), share + d) for d in (-0.002, 0.002))
        assert low < mu < high


def test_a_study_file_can_name_a_table_in_pascals(tmp_path):
    (tmp_path / "cell.csv").write_text(
        "σ_p (Pa);τ_p (Pa);σ_s (Pa);τ_s (Pa)\n10000;7900;3000;3300\n10000;8100;4500;4550\n"
        "10000;8200;6000;5800\n10000;7800;7500;6600\n",
        encoding="utf-8",
    )
    assert registry.parse({"kind": "shear_test", "file": "cell.csv"}, tmp_path) == study_file("shear_test")
    (tmp_path / "cell.csv").write_text("sigma_p,tau_p,sigma_s,tau_s\n10,8,3,3\n10,8,6,5\n")
    with pytest.raises(InputError, match="has no unit"):
        registry.parse({"kind": "shear_test", "file": "cell.csv"}, tmp_path)


def test_kilopascals_taken_for_pascals_are_warned_of():
    assert warned(shear(10, 7, [3, 6], [3.3, 5.8], unit="Pa"), "0.01 kPa is unusual")
    assert not shear(10, 7, [3, 6], [3.3, 5.8]).warnings
