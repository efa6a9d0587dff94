import itertools

import pytest

from baliza import registry
from baliza.core import i18n
from baliza.core.errors import InputError
from baliza.probability.fitting import fit
from baliza.silo import KINDS, examples, handover, library
from baliza.silo.product import LIBRARY, PROFILES, Product
from tests.reference import DATA, check_expected
from tests.silo.helpers import computed, printed


@pytest.mark.parametrize(
    "name",
    ["shear_test", "hopper", "silo_pressures_janssen", "silo_pressures_jenike", "silo_calibration", "silo_reliability"],
)
def test_study_files(baliza, name):
    check_expected(name, baliza.json("run", DATA / "studies" / f"{name}.json", "--seed", 1))


@pytest.mark.parametrize("name", KINDS)
def test_every_example_prints_in_both_languages(baliza, tmp_path, name):
    path = tmp_path / "study.json"
    path.write_text(registry.kind(name).example().model_dump_json(), encoding="utf-8")
    english, portuguese = (baliza("run", path, "--lang", code) for code in ("en", "pt"))
    assert (english[0], portuguese[0]) == (0, 0)
    assert english[1].splitlines()[0] != portuguese[1].splitlines()[0]


def test_the_laws_that_test_runs_are_fitted_with():
    data = [10.2, 10.6, 10.9, 11.1, 11.3, 11.4, 11.7, 11.9, 12.0, 12.3, 12.6, 12.8, 13.3, 13.9, 14.8, 16.4]
    for law, values in (("normal", "12.325 1.5825 0.1439 0.4545"), ("lognormal", "2.5039 0.12227 0.1243 0.2916")):
        found = fit(data, law)
        assert [*found.parameters.values(), found.ks.statistic, found.ad.statistic] == printed(values)
    shifted = fit(data, "shifted_lognormal", resamples=0)
    assert [*shifted.parameters.values(), *shifted.standard_errors.values()] == pytest.approx(
        [0.998, 0.5086, 9.245, 0.481, 0.252, 1.106], rel=0.01
    )


@pytest.mark.parametrize(("name", "profile"), list(itertools.product(LIBRARY, PROFILES)))
def test_every_library_product_serves_every_step(name, profile):
    product = computed(Product(product=name, profile=profile))
    for start in (examples.hopper(), examples.pressures(), examples.worked_case(1), examples.worked_case(2)):
        study = handover.with_product(start, product)
        result = computed(study.replace(samples=100) if study.kind == "silo_reliability" else study)
        assert not any("mixed" in str(warning) for warning in result.warnings)


def test_maize_from_the_library_is_that_of_the_first_case():
    study = handover.with_product(examples.worked_case(5), computed(examples.maize()))
    for name, variable in examples.worked_case(1).variables:
        law = getattr(study.variables, name).law()
        assert (law.mean, law.std) == pytest.approx((variable.law().mean, variable.law().std), rel=0.01)


def test_an_own_product_needs_its_scatter_for_reliability():
    product = computed(Product(gamma=8, phi_e=30, phi_w=20, w=1))
    assert [each.mean for each in product.filling.values()] == pytest.approx([8, 4 / 9, 3**-0.5])
    assert computed(handover.with_product(examples.pressures(), product)).walls
    with pytest.raises(InputError, match=r"c.o.v. of γ, K, μ, C_h and C_w"):
        handover.with_product(examples.steel_silo(), product)


def test_library_notes_are_shown_and_have_portuguese():
    study = Product(product="poultry_feed")
    notes = [block.note for block in registry.kind(study.kind).present(study, computed(study)).blocks]
    assert any("nearly the same figures as maize" in note for note in notes)
    columns = {"literature_products": "product", "literature_cov": "product", "products_correlations": "context"}
    tables = ["products_bulk", "products_wall_friction", "products_pressure_cylinder", "products_pressure_hopper"]
    pairs = [*columns.items(), *((table, "note") for table in (*tables, "products_correlations"))]
    texts = {row[column] for table, column in pairs for row in library.rows(table)}
    assert texts - {""} <= i18n.catalogue("pt").keys()
