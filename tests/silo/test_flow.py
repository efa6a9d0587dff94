import math

import numpy as np
import pytest

from baliza.core.errors import InputError
from baliza.silo.formulas import flow
from baliza.silo.formulas.friction import DISCHARGE, tan_d, wall_angle
from baliza.silo.formulas.radial import radial_field
from tests.silo.helpers import computed, printed, study_file, warned


def hopper(points=(), **changes):
    return computed(study_file("hopper", flow_function=[{"sigma_1": s, "sigma_c": c} for s, c in points], **changes))


def test_mass_flow_limits():
    assert [flow.mass_flow_limit(40, 20, m) for m in (1, 0)] == printed("26.99 34.49")


def test_critical_height():
    results = [hopper(K=0.4, alpha=alpha) for alpha in (20, 30, 45, 65)]
    assert [result.pattern for result in results] == ["mass", "mixed", "mixed", "funnel"]
    assert [result.H_cr / 4 for result in results[1:3]] == printed("0.4593 0.8197")
    assert [hopper(K=0.4, alpha=45, H=level).pattern for level in (3.2, 3.3)] == ["funnel", "mixed"]


@pytest.mark.parametrize(
    ("m", "angles"), [(1, [40.01, 41.57, 42.62, 43.38, 43.94]), (0, [42.38, 43.58, 44.03, 44.30, 44.51])]
)
def test_channel_angle(m, angles):
    assert [flow.channel_angle(phi_e, m) for phi_e in (25, 30, 35, 40, 45)] == pytest.approx(angles, abs=0.02)


@pytest.mark.parametrize(("shape", "values"), [("cone", "0.09187 0.25578 1.4176"), ("wedge", "0.32239 0.51857 1.3699")])
def test_radial_field(shape, values):
    radial = hopper(shape=shape).radial
    assert [radial.s_0, radial.s_w, radial.flow_factor] == printed(values)


def test_a_cone_has_a_field_up_to_its_mass_flow_limit_and_none_beyond():
    rng = np.random.default_rng(3)
    for phi_e, share in zip(rng.uniform(28, 60, 12), rng.uniform(0.2, 0.65, 12), strict=True):
        phi_w = share * phi_e
        limit = flow.mass_flow_limit(phi_e, phi_w, 1)
        for alpha in (limit / 4, limit - 1):
            wall = radial_field(alpha, phi_e, phi_w, 1).psi[-1]
            assert wall == pytest.approx(math.pi / 2 + wall_angle(phi_e, phi_w, DISCHARGE), abs=1e-6)
        assert radial_field(limit + 1, phi_e, phi_w, 1) is None


def test_no_radial_field_is_named():
    result = hopper(alpha=40, sweep=[10, 35])
    assert warned(result, "no radial stress field exists in a hopper of 40°")
    assert warned(result, "angles of the sweep: 35")
    assert (result.as_json()["flow_factor"], "jenike" in result.p_n) == (None, False)


def test_smallest_outlet():
    result = hopper([(5, 1.5), (10, 2.2), (20, 3.6)])
    assert [result.radial.sigma_crit, result.radial.B_min] == printed("0.9981 0.2879")
    assert warned(result, "extrapolated")
    assert hopper([(5, 4.5), (10, 8.5)]).radial.B_min is None
    assert hopper([(5, 0.4), (10, 1)]).radial.B_min == 0


def test_discharge_rates():
    result = hopper(B=0.3, d=0.008)
    assert [result.rates["beverloo"], result.rates["johanson"], result.discharge_rate] == printed("65.94 81.96 81.96")
    assert hopper(B=0.3, d=0.008, alpha=60).discharge_rate == printed("65.94")
    cohesive = [(5, 1.5), (10, 2.2), (20, 3.6)]
    assert hopper(cohesive, B=0.287).discharge_rate == 0 < hopper(cohesive, B=0.289).discharge_rate
    slot = hopper(shape="wedge", B=0.3, L=0.6)
    assert slot.discharge_rate == pytest.approx(8000 / 9.81 * 0.18 * math.sqrt(0.3 * 9.81 / (2 * tan_d(20))))
    assert warned(slot, "three times as long")
    assert warned(hopper(B=0.04, d=0.008), "may jam")
    assert warned(hopper(B=0.3, d=0.0002), "slowed by air")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"phi_w": 41}, "phi_w: the wall friction angle, 41°, is above the effective friction angle, 40°"),
        ({"phi_e": 19, "phi_w": 10}, "phi_e: a cone's mass-flow limit needs"),
        ({"B": 4}, "B: the outlet must be smaller"),
    ],
)
def test_bad_input_is_named(changes, cause):
    with pytest.raises(InputError, match=cause):
        hopper(**changes)


def test_a_flow_function_in_pascals_is_warned_of():
    assert warned(hopper([(5000, 1500), (10_000, 2200)]), "wider than the silo")
    assert not warned(hopper([(5, 1.5), (10, 2.2)]), "wider than the silo")


def test_the_funnel_flow_rate_of_a_cohesive_product_is_warned_of():
    funnel = {"alpha": 60, "B": 0.1, "d": 0.004}
    assert warned(hopper([(5, 1.5), (10, 2.2)], **funnel), "may arch or rathole")
    assert not warned(hopper([(10, 0.1)], **funnel), "may arch or rathole")
