"""The Preferences step around the wizards, and the study `elicitation`."""

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QLineEdit
from scipy.stats import kendalltau

from baliza.core.i18n import msg
from baliza.decision import charts
from baliza.decision.answers import Interview
from baliza.pipeline import elicitation
from tests.driver import column_of
from tests.pipeline.cases import ORDER, losses
from tests.reference import WORKBOOK
from tests.robustness.cases import changed


@pytest.fixture
def step(user):
    return user.open(WORKBOOK).step("preferences")


def show(user, step, view):
    step.show_view(view)
    user.settle()


def named(user, action, name):
    def answer(dialog):
        dialog.findChild(QLineEdit).setText(name)
        dialog.accept()

    user.answers.append(answer)
    user.menu(action)


def enter(form, name, text):
    line = form.editor(name).line
    line.setText(text)
    line.editingFinished.emit()


def test_dragging_the_point_moves_the_ranking_and_not_the_project(user, step):
    show(user, step, "triangle")
    triangle, before = step.triangle, user.study
    view, left = triangle.plot.view, Qt.MouseButton.LeftButton

    def at(k):
        return view.mapFromScene(view.plotItem.vb.mapViewToScene(QPointF(*charts.to_plane(k)[0])))

    assert column_of(triangle.ranking.view, 1) == ORDER
    assert all(view.rect().contains(at(corner)) for corner in ([1, 0, 0], [0, 1, 0], [0, 0, 1]))
    QTest.mousePress(view.viewport(), left, pos=at(triangle.k))
    QTest.mouseMove(view.viewport(), at([0.2, 0.7, 0.1]))
    assert triangle.k == pytest.approx([0.2, 0.7, 0.1], abs=0.01)
    QTest.mouseRelease(view.viewport(), left, pos=at([0.2, 0.7, 0.1]))
    QTest.keyClick(view, Qt.Key.Key_Up)
    assert triangle.k[0] == pytest.approx(0.2115, abs=0.006)
    live = column_of(triangle.ranking.view, 1)
    assert (live[0], user.study) == ("S1", before)
    user.click("Use these constants")
    assert list(losses(user.study)) == live
    user.undo()
    assert column_of(triangle.ranking.view, 1) == ORDER


def test_the_interval_of_a_constant_ends_where_the_first_place_changes(user, step):
    show(user, step, "triangle")
    end = float(column_of(step.triangle.intervals.view, 3)[1].split()[-1])
    old = step.person.preferences
    for value, first in ((end - 0.001, "S2"), (end + 0.001, "S1")):
        rest = (1 - value) / (old["human"].k + old["financial"].k)
        new = {name: p.replace(k=value if name == "environmental" else p.k * rest) for name, p in old.items()}
        assert next(iter(losses(user.study.replace(decision_makers=[{"preferences": new}])))) == first


def test_several_decision_makers(user, step):
    named(user, "Rename this decision maker…", "Operations")
    named(user, "Copy this decision maker…", "Ecology")
    named(user, "Add a decision maker…", "operations ")
    assert "already a decision maker" in user.told.pop()

    def retype(dialog):
        for name, k in (("human", "2"), ("environmental", "7"), ("financial", "1")):
            enter(dialog.forms[name], "k", k)
        user.click("Rescale them to 1", dialog)
        dialog.accept()

    user.answers.append(retype)
    user.click("Type the preferences…")
    assert (step.person.name, step.person.preferences["environmental"].k) == ("Ecology", 0.7)
    theirs = losses(user.study)
    show(user, step, "group")
    assert step.headline.sentence.text() == "The decision makers differ on the first place: S1 and S2."
    tau = kendalltau(range(8), [list(theirs).index(name) for name in ORDER]).statistic
    assert column_of(step.group.tau.view, 2) == [f"{tau:.2f}", "1.00"]
    sections, places = (column_of(step.group.places.view, column) for column in (0, 1))
    assert [ORDER[int(place) - 1] for place in places] == sections
    user.pick(step.people.box, 0)
    assert [row["id"] for row in user.document.current_result(step.key).rows()] == ORDER
    step = user.save_and_reopen().step("preferences")
    user.menu("Remove this decision maker")
    assert [person.name for person in user.study.decision_makers] == ["Ecology"]
    user.undo()
    assert step.person.name == "Operations"


def test_typed_preferences_are_checked_and_a_changed_curve_flags_the_constants(user, step):
    def retype(dialog):
        human = dialog.forms["human"]
        enter(human, "k", "0,9")
        dialog.accept()
        assert "they must sum to 1" in dialog.problems.lines[0]
        enter(human, "k", "0,412293762")
        enter(human, "a", "steep")
        dialog.accept()
        assert dialog.isVisible()
        enter(human, "a", "")
        enter(human, "certainty_equivalent", "15")
        dialog.accept()

    user.answers.append(retype)
    user.click("Type the preferences…")
    assert step.person.preferences["human"].certainty_equivalent == 15
    assert step.outdated.lines[0].startswith("Human: the utility curve has changed")
    user.undo()
    assert step.outdated.lines == []


def test_a_pipeline_without_people_is_not_said_to_reach_one(user, step):
    step.apply(changed(user.study, n=[0] * 8), msg("change the constants"))
    user.click("Start the interview…")
    texts = [each.text() for each in step.wizard.page.findChildren(QLabel)]
    assert "The data hold no such loss." in texts
    assert not any("suggest" in text for text in texts)
    user.click("Cancel", step.wizard)


def test_the_step_fits_a_small_screen_with_every_notice_shown(user, step):
    preferences = step.person.preferences
    wider = {name: p.replace(max_loss=2 * p.max_loss) for name, p in preferences.items()}
    person = elicitation.with_typed(step.person, wider, step.stakes).replace(unfinished=Interview())
    step.apply(elicitation.with_person(user.study, person), msg("type the preferences"))
    for view in ("curves", "triangle", "group", "answers"):
        show(user, step, view)
    assert len(step.outdated.lines) == 3
    assert user.window.size().toTuple() == (1366, 730)


def test_the_study_is_edited_on_the_generic_page(user):
    page = user.new_study("elicitation")
    dimensions, order, levels = (page.form.editor(name) for name in ("dimensions", "order", "indifference"))

    def append(editor, text):
        editor.add_row()
        editor.view.selectionModel().clear()
        user.paste(editor.view, editor.model.count() - 1, 0, text)

    append(dimensions, "Environmental\tLinear\t10")
    assert "given twice" in page.problems.lines[0]
    user.type_cell(dimensions.view, 3, 0, "Image")
    assert "“Image” is missing" in page.problems.lines[0]
    append(order, "Image")
    append(levels, "Image\t21")
    k = page.current_result().k
    assert k["Image"] == k["Environmental"] == pytest.approx(0.22106864 / 1.22106864, abs=1e-6)
    assert user.save_and_reopen().current_result().k == k
