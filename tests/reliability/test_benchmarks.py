"""The 22 problems of data/reliability, through `baliza run`."""

import pytest

from tests.reference import DATA, rows

EXPECTED = {row["name"]: row for row in rows("reliability/expected.csv")}


def path(name):
    return DATA / "reliability" / f"{name}.json"


@pytest.mark.parametrize("name", EXPECTED)
def test_auto_is_within_ten_percent_for_five_seeds(baliza, name):
    for seed in range(1, 6):
        found = baliza.json("run", path(name), "--seed", seed)
        assert found["pf"] == pytest.approx(float(EXPECTED[name]["pf"]), rel=0.1, abs=0)
        assert found["pf_interval"][0] < found["pf"] < found["pf_interval"][1]
        assert found["cov"] <= 0.02 and found["evaluations"] > 0 and found["steps"]


@pytest.mark.parametrize("name", [name for name, row in EXPECTED.items() if row["form_beta"]])
def test_form_and_sorm(baliza, name):
    form = baliza.json("run", path(name), "--method", "form")
    assert form["beta"] == pytest.approx(float(EXPECTED[name]["form_beta"]), abs=1e-4)
    assert form["design_point"].keys() == form["importance"].keys()
    assert sum(form["importance"].values()) == pytest.approx(1)
    if expected := EXPECTED[name]["sorm_breitung_pf"]:
        sorm = baliza.json("run", path(name), "--method", "sorm")
        assert sorm["pf"] == pytest.approx(float(expected), rel=2e-3, abs=0)


@pytest.mark.parametrize(
    ("name", "method", "misleads"),
    [("rp31_narrow_quartic", "auto", True), ("rp31_narrow_quartic", "form", True), ("r_minus_s", "auto", False)],
)
def test_it_says_when_form_misleads(baliza, name, method, misleads):
    warnings = baliza.json("run", path(name), "--seed", 1, "--method", method)["warnings"]
    assert any("misleads" in warning for warning in warnings) == misleads
