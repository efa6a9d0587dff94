"""The editors of variables, correlations and formulas, driven in a first-order study and in bare forms."""

from typing import Annotated

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from baliza.core.fields import Model, Spec
from baliza.core.i18n import set_language
from baliza.gui.widgets.form import Form
from baliza.gui.widgets.variable_sheet import as_table, read_variables
from baliza.probability.variables import DISTRIBUTIONS, FORMS, Variable
from baliza.tables.write import write_table
from tests.driver import column_of

NAME, LAW, MEAN, STD, COV = range(5)
AWKWARD = {
    "Hs": {"distribution": "weibull", "mean": 1.2, "std": 0.7, "shift": 0.45, "largest_of": 50, "unit": "m"},
    "r": {"distribution": "beta", "shape": 2, "shape2": 3, "lower": 0.7, "upper": 0.8, "description": "=roughness"},
    "z": {"distribution": "normal", "mean": -3, "cov": 0.125, "truncate": [None, -2.5]},
    "tide": {"distribution": "empirical", "probabilities": [0, 0.25, 1], "values": [-1.234, 0, 2.5]},
    "g": 9.81,
}


@pytest.fixture
def variables(user):
    return user.new_study("first_order").form.editor("variables")


def test_typing_a_deviation_takes_the_place_of_the_cov(user, variables):
    user.type_cell(variables.view, 1, STD, "30,5")
    assert (user.study.variables["I"].std, user.study.variables["I"].cov) == (30.5, None)
    user.type_cell(variables.view, 1, COV, "10%")
    assert (user.study.variables["I"].std, user.study.variables["I"].cov) == (None, 0.1)
    assert column_of(variables.view, STD)[1] == "30"
    variables.select("I")
    assert variables.preview.chart.title == "I: 90% of values from 250.7 to 349.3 l/s/ha"
    user.undo()
    assert column_of(variables.view, STD)[1] == "30.5"


def test_the_drop_down_changes_the_law_and_keeps_its_moments(user, variables):
    view = variables.view
    view.setCurrentIndex(view.model().index(1, LAW))
    view.edit(view.currentIndex())
    box = view.indexWidget(view.currentIndex())
    box.setCurrentText("Gumbel")
    box.activated.emit(box.currentIndex())
    user.settle()
    found = user.study.variables["I"]
    assert (found.distribution, found.law().mean, found.law().std) == ("gumbel", pytest.approx(300), pytest.approx(51))


def test_a_bad_cell_stays_marked_until_it_is_mended(user, variables):
    user.type_cell(variables.view, 0, MEAN, "high")
    assert "expected a number" in variables.model.fault(0, MEAN)
    assert user.study.variables["C"].mean == 0.82
    user.type_cell(variables.view, 0, MEAN, "0.5")
    assert (variables.model.faults, user.study.variables["C"].mean) == ({}, 0.5)


def test_a_rename_reaches_the_formula_and_correlations_in_one_step(user, variables):
    correlations = user.page.form.editor("correlations")
    user.click("Add", correlations)
    user.type_cell(correlations.view, 0, 2, "0,4")
    before = user.study
    user.type_cell(variables.view, 1, NAME, "rain")
    assert (user.study.formula, user.study.correlations) == ("C*rain*A", (("C", "rain", 0.4),))
    assert list(user.study.variables) == ["C", "rain", "A"]
    user.undo()
    assert user.study == before
    variables.select("I")
    user.click("Remove", variables)
    assert (list(user.study.variables), user.study.correlations) == (["C", "A"], ())
    assert "position 3" in user.page.problems.lines[0]


@pytest.mark.parametrize(
    ("name", "cause"), [("A", "in use"), ("a b", "cannot be a name"), ("exp", "meaning"), ("", "needs")]
)
def test_an_unusable_name_is_refused(user, variables, name, cause):
    user.type_cell(variables.view, 0, NAME, name)
    assert cause in user.told[0]
    assert column_of(variables.view, NAME) == ["C", "I", "A"]


def test_an_impossible_correlation_is_marked_on_its_row(user, variables):
    correlations = user.page.form.editor("correlations")
    user.paste(correlations.view, 0, 0, "C\tI\t0.5\nC\tA\t1.5\n")
    assert [bool(correlations.model.fault(row, 2)) for row in (0, 1)] == [False, True]
    assert user.study.correlations == ()


def test_rows_pasted_from_a_spreadsheet_extend_the_table(user, variables):
    user.paste(variables.view, 2, NAME, "A\tlognormal\t8\t0,5\nk\tconstant\t2\t\nu\tUniform\t1\t0,1\n")
    found = user.study.variables
    assert [(v.distribution, round(v.law().mean, 9)) for v in found.values()][2:] == [
        ("lognormal", 8),
        ("constant", 2),
        ("uniform", 1),
    ]
    user.paste(variables.view, 0, STD, "0.1\t0.9")
    assert "the other parameters make this" in user.page.problems.lines[0]


def test_copied_rows_lose_nothing(user, variables):
    user.page.apply(user.study.replace(variables=AWKWARD, formula="g"), "edit")
    expected = user.study.variables
    variables.view.selectAll()
    QTest.keyClick(variables.view, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    other = user.new_study("first_order").form.editor("variables")
    user.paste(other.view, 0, 0, QApplication.clipboard().text())
    assert {name: user.study.variables[name] for name in AWKWARD} == expected


@pytest.mark.parametrize("language", ["en", "pt"])
@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
def test_an_exported_table_reads_back(tmp_path, language, ending):
    set_language(language)
    drafts = {name: Variable.parse(each).model_dump() for name, each in AWKWARD.items()}
    write_table(tmp_path / f"variables{ending}", as_table("Variables", drafts))
    assert read_variables(tmp_path / f"variables{ending}").value == drafts


def test_import_names_the_cell_at_fault(tmp_path):
    path = tmp_path / "variables.csv"
    path.write_text("Variável;Distribuição;Média;CV (%)\nfy;Lognormal;290;7\nx;Lognormal;-1;5\n", encoding="utf-8")
    assert "C3" in str(read_variables(path).problems[0])


def test_import_into_fixed_rows_checks_names_and_units(user, tmp_path):
    editor = user.new_study("groundwater").form.editor("variables")
    for row in ("Effective porosity,beta,0.35,0.05,", "K,lognormal,4,2,m/day", "beta,normal,1,1,"):
        (tmp_path / "aquifer.csv").write_text(f"name,distribution,mean,std,unit\n{row}\n")
        user.files.append(tmp_path / "aquifer.csv")
        user.answers.append("Import")
        user.click("Import…", editor)
    assert (user.study.variables.n.distribution, user.study.variables.K.mean) == ("beta", 5e-5)
    assert ["needed in m/s" in user.told[0], "not known" in user.told[1]] == [True, True]


def test_the_dialog_sets_own_parameters_shift_truncation_and_largest_of(user, variables):
    def fill(dialog):
        user.pick(dialog.distribution, "weibull")
        user.pick(dialog.given_by, ("shape", "scale"))
        for name, text in {"shape": "2", "scale": "0,5", "shift": "0.1", "truncate_high": "0.05"}.items():
            QTest.keyClicks(_cleared(dialog, name), text)
        assert not dialog.ok.isEnabled()
        for name, text in {"truncate_high": "1", "largest_of": "10"}.items():
            QTest.keyClicks(_cleared(dialog, name), text)
        dialog.ok.click()

    user.answers.append(fill)
    user.click("Edit…", variables)
    assert user.study.variables["C"].model_dump(exclude={"description"}) == {
        "distribution": "weibull",
        "scale": 0.5,
        "shape": 2,
        "shift": 0.1,
        "truncate": (None, 1),
        "largest_of": 10,
    }
    assert "largest of 10" in variables.model.captions[0]


def _cleared(dialog, name):
    dialog.editors[name].line.selectAll()
    return dialog.editors[name].line


def test_the_dialog_reaches_every_law_in_every_form(user, variables):
    def walk(dialog):
        start = dialog.draft
        for law in DISTRIBUTIONS:
            dialog.draft = start
            for box, value in [(dialog.distribution, law), *((dialog.given_by, form) for form in FORMS[law])]:
                box.set_value(value)
                box.activated.emit(box.currentIndex())
                assert dialog.ok.isEnabled(), (law, value)
                assert Variable.parse(dialog.draft).law().mean == pytest.approx(0.82, rel=1e-3), (law, value)
        dialog.reject()

    before = user.study
    user.answers.append(walk)
    user.click("Edit…", variables)
    assert user.study is before


def test_a_formula_is_checked_at_each_key_and_taken_on_enter(user, variables):
    box = user.page.form.editor("formula").box
    box.edit.selectAll()
    QTest.keyClicks(box.edit, "C*(I+")
    assert box.status.text().startswith("position 6")
    QTest.keyClicks(box.edit, "base)")
    assert [each.cursor.selectedText() for each in box.edit.extraSelections()] == ["base"]
    assert user.study.formula == "C*I*A"
    box.offer.click()
    user.settle()
    assert (user.study.formula, list(user.study.variables)[-1], box.fault) == ("C*(I+base)", "base", None)
    box.edit.selectAll()
    QTest.keyClicks(box.edit, "2*A")
    QTest.keyClick(box.edit, Qt.Key.Key_Return)
    user.settle()
    assert user.page.current_result().moments.mean == 15


def test_constants_are_added_and_renamed(user, variables):
    constants = user.page.form.editor("constants")
    user.click("Add", constants)
    user.type_cell(constants.view, 0, 1, "1000,0")
    user.page.form.editor("formula").box.enter("C*I*A/c1")
    user.type_cell(constants.view, 0, 0, "litres")
    assert (user.study.formula, user.study.constants) == ("C*I*A/litres", {"litres": 1000})
    assert user.page.current_result().moments.mean == pytest.approx(1.845)
    user.type_cell(constants.view, 0, 0, "A")
    assert "in use" in user.told[0]


class Loads(Model):
    wind: Annotated[Variable, Spec("Wind", "kPa", "w")] = Variable.parse(1.5)
    snow: Annotated[Variable | None, Spec("Snow", "kPa", "s", blank="no snow", when=("cold", (True,)))] = None


class Roof(Model):
    cold: Annotated[bool, Spec("Cold")] = False
    variables: Annotated[Loads, Spec("Loads", editor="widgets.variables:FixedVariablesEditor")] = Loads()
    correlations: Annotated[
        tuple[tuple[str, str, float], ...], Spec("Pairs", editor="widgets.correlations:CorrelationsEditor")
    ] = ()
    strength: Annotated[Variable | None, Spec("Strength", editor="widgets.variables:VariableEditor")] = None
    checks: Annotated[dict[str, str], Spec("Checks", editor="widgets.formula:FormulasEditor")] = {}  # noqa: RUF012


def test_optional_single_and_named_editors_in_a_bare_form(user, qtbot):
    form = Form(Roof)
    qtbot.addWidget(form)
    form.set_value(Roof())
    form.show()
    loads, checks = form.editor("variables"), form.editor("checks")
    assert loads.model.captions == ["Wind (kPa)"]
    form.editor("cold").box.click()
    assert loads.model.captions[1] == "Snow (kPa) · no snow"
    user.paste(loads.view, 1, LAW, "Gumbel\t2\t0.5")
    user.paste(form.editor("correlations").view, 0, 0, "w\ts\t0.3")
    user.paste(form.editor("strength").view, 0, MEAN, "9\t1")
    for text in ("wind", "snow - wind"):
        checks.add()
        checks.boxes[-1].enter(text)
    user.type(checks.names[1], "uplift")
    checks.remove(0)
    assert form.parsed() == Roof(
        cold=True,
        variables=Loads(snow=Variable(distribution="gumbel", mean=2, std=0.5)),
        correlations=[("wind", "snow", 0.3)],
        strength=Variable(distribution="normal", mean=9, std=1),
        checks={"uplift": "snow - wind"},
    )
    user.paste(loads.view, 1, LAW, " ")
    assert form.parsed().variables.snow is None
