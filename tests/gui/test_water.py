import pytest

from baliza.core.display import Chart


def test_groundwater_is_made_run_saved_and_reopened(user):
    page = user.new_study("groundwater")
    user.type(page.form.editor("years"), "0,25")
    user.type(page.form.editor("source_ug_l"), "5; 10")
    user.click("Run")
    assert page.results.headline.sentence.text().startswith("Not acceptable")
    assert [case.answer.pf for case in page.current_result().cases] == pytest.approx([0, 0.00298], rel=0.08)
    assert isinstance(page.results.presentation.blocks[0], Chart)

    user.type(page.form.editor("acceptable_pf"), "1%")
    assert "Out of date" in page.results.status.lines[0]
    user.click("Run")
    assert page.results.presentation.verdict == "good"
    study, cases = page.study, page.current_result().cases
    page = user.save_and_reopen()
    assert (page.study, page.current_result().cases, page.results.presentation.verdict) == (study, cases, "good")


def test_an_impossible_porosity_is_marked_in_its_cell(user):
    page = user.new_study("groundwater")
    aquifer = page.form.editor("variables")
    user.type_cell(aquifer.view, 2, 2, "40")
    assert "at most 1" in aquifer.model.fault(2, 2)
    user.type_cell(aquifer.view, 2, 2, "0.3")
    law = user.study.variables.n.law()
    assert (law.lower, law.upper) == pytest.approx((0.2, 0.4))


def test_the_ready_formulas_follow_edits_and_are_saved(user):
    page = user.new_study("first_order")
    assert page.results.headline.sentence.text() == "Q is 1845 l/s, with a standard deviation of 351.5 l/s (19.1%)."
    user.menu("Manning, full pipe")
    assert (user.study.name, page.current_result().moments.mean) == ("Manning, full pipe", pytest.approx(1.93928, 1e-5))
    user.type_cell(page.form.editor("variables").view, 0, 2, "0,03")
    assert page.current_result().moments.mean == pytest.approx(1.93928 / 2, 1e-5)
    user.undo()
    assert page.current_result().moments.mean == pytest.approx(1.93928, 1e-5)
    study = page.study
    page = user.save_and_reopen()
    assert page.study == study
    assert page.results.headline.sentence.text().startswith("Q is 1.9393 m³/s")


def test_a_ready_formula_replaces_faulty_entries(user):
    page = user.new_study("first_order")
    user.type_cell(page.form.editor("variables").view, 0, 2, "abc")
    user.menu("Manning, full pipe")
    assert "sqrt(J)" in page.form.editor("formula").value() and not page.problems.lines
    assert page.current_result().moments.mean == pytest.approx(1.9393, rel=2e-3)
