import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from baliza import registry
from baliza.probability.variables import Variable
from baliza.reliability.fit_targets import targets, with_variable

VALUES = [3.1, 3.6, 4.2, 4.4, 4.9, 5.3, 6.0, 7.2, 9.5]
COPIED = "α (m)\n" + "\n".join(str(value).replace(".", ",") for value in VALUES)


def test_a_fit_is_pasted_edited_saved_and_reopened(user):
    page = user.new_study("distribution_fit")
    assert "made-up" in str(page.current_result().warnings[0])
    user.paste(page.form.editor("data").view, 0, 0, COPIED)  # over the first nine only
    assert "made-up" in str(page.current_result().warnings[0])
    user.click("Paste")
    assert "made-up" not in str(page.current_result().warnings[0])
    view = page.form.editor("data").view
    user.type_cell(view, len(VALUES), 0, "11,5")
    assert list(user.study.data) == [*VALUES, 11.5]
    assert view.currentIndex().row() == len(VALUES) + 1
    user.type_cell(view, 0, 0, "n/a")
    assert "row 1" in page.problems.lines[0]
    user.type_cell(view, 0, 0, "")
    assert page.current_result().summary()["fits"]["normal"]["mean"] == pytest.approx(np.mean([*VALUES[1:], 11.5]))
    headline, result = page.results.headline.sentence.text(), page.current_result()
    page = user.save_and_reopen()
    assert (page.results.headline.sentence.text(), page.current_result()) == (headline, result)


def test_importing_asks_which_column(user, tmp_path):
    page = user.new_study("distribution_fit")
    (tmp_path / "tests.csv").write_text("well,alpha\n" + "".join(f"{i},{x}\n" for i, x in enumerate(VALUES)))

    def choose(dialog):
        user.pick(dialog.choices["column"], "tests!B")
        user.click("Import", dialog)

    user.files.append(tmp_path / "tests.csv")
    user.answers.append(choose)
    user.click("Import…")
    assert list(user.study.data) == VALUES
    user.click("Clear")
    assert "at least 5 values" in page.problems.lines[0]


def test_a_fit_fills_a_variable_in_another_tab_and_can_be_undone(user):
    before = user.new_study("groundwater").study
    data = user.new_study("distribution_fit").study.data

    def choose(dialog):
        user.pick(dialog.law, "Lognormal (passes)")
        user.pick(dialog.variable, ("variables", "n"))
        assert "median must be" in dialog.problems.lines[0]
        assert not dialog.ok.isEnabled()
        user.pick(dialog.variable, ("variables", "alpha"))
        dialog.ok.click()

    user.answers.append(choose)
    user.click("Use this fit…")
    alpha = user.study.variables.alpha
    assert (alpha.distribution, alpha.location) == ("lognormal", pytest.approx(np.log(data).mean()))
    user.undo()
    assert user.study == before


@pytest.mark.parametrize(
    ("unit", "name", "refused", "warned"),
    [("cm/s", "K", True, False), ("%", "alpha", False, True), ("%", "n", True, False), ("m", "alpha", False, False)],
)
def test_a_fit_in_another_unit_is_not_taken_as_it_is(user, unit, name, refused, warned):
    user.new_study("groundwater")
    user.type(user.new_study("distribution_fit").form.editor("unit"), unit)

    def choose(dialog):
        user.pick(dialog.variable, ("variables", name))
        assert "Convert the data" in dialog.problems.lines[0] if refused else dialog.ok.isEnabled()
        assert bool(dialog.warnings.lines) == warned
        dialog.reject()

    user.answers.append(choose)
    user.click("Use this fit…")
    assert not user.answers


def test_a_fit_is_not_hidden_behind_faulty_entries(user):
    user.type_cell(user.new_study("reliability").form.editor("variables").view, 2, 2, "abc")
    user.new_study("distribution_fit")

    def choose(dialog):
        assert "marked entries" in dialog.problems.lines[0] and not dialog.ok.isEnabled()

    user.answers.append(choose)
    user.click("Use this fit…")
    assert not user.answers


def test_a_fit_becomes_a_new_variable(user):
    user.new_study("first_order")
    best = user.new_study("distribution_fit").current_result().fits[0]

    def choose(dialog):
        user.pick(dialog.variable, ())
        dialog.name.selectAll()
        dialog.name.insert("load")
        dialog.ok.click()

    user.answers.append(choose)
    user.click("Use this fit…")
    assert user.study.variables["load"] == best.variable


def test_a_variable_is_fitted_from_its_own_dialog(user):
    editor = user.new_study("first_order").form.editor("variables")

    def fit(dialog):
        assert not dialog.ok.isEnabled()
        QApplication.clipboard().setText(COPIED)
        user.click("Paste", dialog)
        dialog.view.selectRow([found.law for found in dialog.fitted.fits].index("normal"))
        dialog.ok.click()

    def edit(dialog):
        user.answers.append(fit)
        user.click("Fit to data…", dialog)
        dialog.ok.click()

    editor.select("A")
    user.answers.append(edit)
    user.click("Edit…", editor)
    area = user.study.variables["A"]
    assert (area.mean, area.std, area.unit) == (pytest.approx(np.mean(VALUES)), pytest.approx(np.std(VALUES)), "ha")


@pytest.mark.parametrize(
    "name", [name for name in registry.names() if "variables" in registry.kind(name).study.model_fields]
)
def test_every_variable_of_every_kind_can_take_a_fit(name):
    study = registry.kind(name).example()
    found = [target for target in targets(study) if target.current]
    assert found
    for target in found:
        marked = Variable.parse(target.current.model_dump() | {"description": "fitted"})
        changed = targets(with_variable(study, target.path, marked))
        assert [each.path for each in changed if each.current == marked] == [target.path]
