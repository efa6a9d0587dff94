"""A reliability study made, run, saved and reopened through the window alone."""

import math

import pytest

from baliza.core.i18n import msg
from tests.probability.awkward import tail


def enter(user, box, text):
    box.enter(text)
    user.settle()


def r_minus_s(user):
    """R ~ N(10, 0.8) against S ~ N(5, 0.6), so β = 5."""
    form = user.new_study("reliability").form
    view = form.editor("variables").view
    user.type_cell(view, 1, 0, "S")
    user.paste(view, 0, 1, "Normal\t10\t0,8\nNormal\t5\t0.6\nConstant\t0")
    return form


def test_a_study_is_typed_run_saved_and_reopened(user):
    form = r_minus_s(user)
    assert user.study.limit_state == "R - S - Q"
    form.editor("correlations").pairs.add_row()
    user.type_cell(form.editor("correlations").view, 0, 2, "-0,5")
    user.click("Run")
    assert user.page.current_result().analysis.answer.beta == pytest.approx(5 / math.sqrt(1.48), abs=0.01)
    shown = user.page.results.presentation
    assert shown.verdict == "good" and "β = 4.11" in shown.headline and shown.headline.startswith("Acceptable.")
    titles = " ".join(block.title for block in shown.blocks)
    assert all(words in titles for words in ("Histogram of g", "side by side", "Importance", "Convergence"))
    for index in range(user.page.results.pages.count()):
        user.page.results.pages.setCurrentIndex(index)
        assert user.page.results.cards
    study, page = user.study, user.save_and_reopen()
    assert page.study == study and page.results.presentation.headline == shown.headline
    user.type(page.form.editor("target_beta"), "4,5")
    assert page.results.status.lines
    user.click("Run")
    assert page.results.presentation.verdict == "bad"
    assert page.results.presentation.headline.startswith("Not acceptable.")


def test_a_faulty_formula_is_explained_and_not_run(user):
    page = user.new_study("reliability")
    box = page.form.editor("limit_state").box
    enter(user, box, "R - G - Z")
    assert "position 9" in box.status.text()
    user.click("Run")
    assert "position 9" in page.problems.lines[0] and user.document.result(page.key) is None
    user.undo()
    assert box.text() == "R - G - Q"


def test_a_formula_becomes_a_system(user):
    form = r_minus_s(user)
    user.pick(form.editor("system"), "parallel")
    assert (user.study.limit_state, user.study.limit_states) == ("", {"g1": "R - S - Q"})
    formulas = form.editor("limit_states")
    formulas.add()
    enter(user, formulas.boxes[0], "R - 8.4")
    enter(user, formulas.boxes[1], "5.6 - S")
    user.pick(form.editor("method"), "form")
    user.click("Run")
    assert user.page.current_result().analysis.answer.pf == pytest.approx(tail(2) * tail(1), rel=1e-3)
    study = user.study
    assert user.save_and_reopen().study == study
    user.pick(user.page.form.editor("system"), "single")
    assert user.study.limit_state == "R - 8.4"
    user.undo()
    assert user.study == study


def test_design_mode_follows_a_renamed_variable(user):
    form = r_minus_s(user)
    user.pick(form.editor("method"), "form")
    user.pick(form.editor("design_parameter"), "S")
    user.type_cell(form.editor("variables").view, 1, 0, "load")
    assert user.study.design_parameter == "load"
    user.click("Run")
    assert "mean of load ≤ 6.2." in user.page.results.presentation.headline
    assert "mean of load ≤ 6.2." in user.save_and_reopen().results.presentation.headline


def test_an_approximation_gives_no_verdict_that_sampling_contradicts(user):
    """By its moments exp(R) - 1 has β = 0.86, but it fails when R < 0, so β = 2."""
    form = user.new_study("reliability").form
    user.paste(form.editor("variables").view, 0, 1, "Normal\t2\t1")
    user.pick(form.editor("method"), "fosm")
    for formula, target in (("exp(R) - 1", "1.5"), ("1 - exp(-R)", "3")):  # and the second has β = 6.4
        enter(user, form.editor("limit_state").box, formula)
        user.type(form.editor("target_beta"), target)
        user.click("Run")
        shown = user.page.results.presentation
        assert shown.headline.startswith("Undecided.") and "other side" in shown.detail
        assert user.page.current_result().summary()["acceptable"] is None


def test_design_mode_says_which_mean_of_a_truncated_variable_it_gives(user):
    form = r_minus_s(user)
    variables = user.study.variables | {"R": user.study.variables["R"].replace(truncate=(8, None))}
    user.page.apply(user.study.replace(variables=variables, method="form"), msg("run"))
    user.pick(form.editor("design_parameter"), "R")
    user.click("Run")
    assert "before truncation" in user.page.results.presentation.detail


def test_a_formula_becomes_a_system_while_another_entry_is_faulty(user):
    form = user.new_study("reliability").form
    user.type(form.editor("target_beta"), "high")
    user.pick(form.editor("system"), "series")
    assert form.editor("limit_states").value() == {"g1": "R - G - Q"}
    user.type(form.editor("target_beta"), "3")
    assert (user.study.limit_state, user.study.limit_states) == ("", {"g1": "R - G - Q"})


def test_enter_moves_down_the_table_of_variables(user):
    view = user.new_study("reliability").form.editor("variables").view
    view.move_to(0, 2)
    for text in ("300", "70", "40"):
        user.type_cell(view, view.currentIndex().row(), 2, text)
    assert [variable.mean for variable in user.study.variables.values()] == [300, 70, 40]
    user.type_cell(view, 0, 0, "G")
    assert len(user.told) == 1
