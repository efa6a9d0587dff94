"""The wizards, answered by clicking."""

import itertools
from datetime import datetime

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from baliza import _api, registry
from baliza.decision.preferences import DecisionMaker, Preference
from baliza.gui.pipeline.preferences.choice_pages import EitherOrPage, OrderPage
from baliza.gui.pipeline.preferences.curve_pages import CurvePage, RangePage
from baliza.gui.pipeline.preferences.summary_pages import BeginPage, ContradictionPage, ResultPage
from tests.decision.simulated import published_person, questions
from tests.gui.interviews import play, respond
from tests.pipeline.cases import ORDER, losses
from tests.reference import WORKBOOK


@pytest.fixture
def step(user):
    return user.open(WORKBOOK).step("preferences")


@pytest.fixture
def without_preferences(tmp_path):
    book = openpyxl.load_workbook(WORKBOOK)
    book.worksheets[5].delete_rows(2, 10)
    book.save(tmp_path / "empty.xlsx")
    return tmp_path / "empty.xlsx"


def opened(user, step, text="Start the interview…"):
    user.click(text)
    user.settle(step.wizard)
    return step.wizard


def press(user, wizard, key):
    QTest.keyClick(wizard.focusWidget() or wizard, key)
    user.settle()


def test_a_decision_maker_is_recovered_through_both_wizards(user, without_preferences):
    page, person = user.open(without_preferences), published_person()
    before, steps = user.study, user.document.undo_stack.count()
    step = page.step("preferences")
    play(user, opened(user, step), person)
    found = step.person.preferences
    assert {name: p.k for name, p in found.items()} == pytest.approx(person.k, abs=0.02)
    assert [found[name].shape for name in person.curves] == [curve.shape for curve in person.curves.values()]
    own = {name: Preference.of(curve, person.k[name]) for name, curve in person.curves.items()}
    truth = losses(before.replace(decision_makers=[DecisionMaker(preferences=own)]))
    places = {row["id"]: row["rank"] for row in user.document.current_result(page.key).rows()}
    apart = [(a, b) for a, b in itertools.permutations(truth, 2) if truth[a] > 1.005 * truth[b]]
    assert len(apart) == 27  # S7 and S8 lie 0.1% apart
    assert all(places[a] < places[b] for a, b in apart)
    assert all(datetime.fromisoformat(answer.time) for answer in step.person.interviews[0].answers)
    assert user.document.undo_stack.count() == steps + 1
    after = user.study
    user.undo()
    assert user.study == before
    user.document.undo_stack.redo()
    assert user.save_and_reopen().study == after


def test_an_empty_preferences_sheet_leads_to_the_wizards(user, baliza, without_preferences):
    assert "there are no preferences yet" in baliza.refusal("rank", without_preferences)
    user.open(without_preferences)
    user.click("Start the interview…")
    assert isinstance(user.page.step("preferences").wizard.page, RangePage)


def test_an_interrupted_interview_resumes_after_reopening(user, step):
    wizard, digest = opened(user, step), user.study.digest
    for _ in range(4):
        respond(user, wizard, published_person())
    question = wizard.state.step
    wizard.close()
    assert user.study.digest == digest
    step = user.save_and_reopen().step("preferences")
    wizard = opened(user, step, "Resume the interview…")
    assert wizard.state.step == question
    user.click("Back", wizard)
    user.click("Continue later", wizard)
    assert [answer.withdrawn for answer in step.person.unfinished.answers] == [False, False, False, True]
    user.answers.append("Resume it")
    user.click("Cancel", opened(user, step))
    assert len(step.person.unfinished.standing) == 3
    user.click("Discard it")
    assert step.person.unfinished is None


def test_the_answers_so_far_survive_a_crash(user, step):
    wizard = opened(user, step)
    for _ in range(3):
        respond(user, wizard, published_person())
    autosave = user.window.files.autosave
    autosave.write()
    autosave.finish()
    assert _api.pipeline_of(autosave.copy.path, None, False).decision_maker.unfinished == wizard.interview
    assert step.person.unfinished is None


def test_cancel_changes_nothing(user, step):
    contents, log = user.document.contents, list(user.document.project.log)
    wizard = opened(user, step)
    play(user, wizard, published_person(), until=CurvePage)
    user.answers.append("Cancel")
    user.click("Cancel", wizard)
    assert wizard.isVisible()
    user.answers.append("Discard them")
    user.click("Cancel", wizard)
    assert step.wizard is None
    assert (user.document.contents is contents, user.document.project.log) == (True, log)


def test_the_keyboard_alone_serves(user, step):
    wizard = opened(user, step)
    for key in (Qt.Key.Key_Return, Qt.Key.Key_A, Qt.Key.Key_B, Qt.Key.Key_Backspace, Qt.Key.Key_Return):
        press(user, wizard, key)
    assert [a.choice for a in wizard.interview.about("lottery")] == ["first"]  # Enter alone chooses no card
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Return, Qt.Key.Key_Equal):
        press(user, wizard, key)
    assert [a.choice for a in wizard.interview.about("lottery")] == ["first", "second", "same"]
    press(user, wizard, Qt.Key.Key_Escape)
    assert len(step.person.unfinished.standing) == 4


def test_the_range_is_proposed_and_clipping_is_warned_of(user, step):
    step.curves.dimensions["financial"].elicit.click()
    page = step.wizard.page
    assert "57 of the 80" in page.warning.lines[1]
    user.click("Use that", page)
    assert (page.entry.line.text(), page.warning.lines) == ("1090000000", [])
    for text in ("lots", "0", "-5"):
        user.type(page.entry, text)
        assert step.wizard.page is page
    user.type(page.entry, "82 million")
    assert step.wizard.page.cards[0].accessibleName() == "A: $ 41 million lost"


def test_an_expert_types_the_equivalents_and_shapes_the_curve(user, step):
    step.curves.dimensions["environmental"].elicit.click()
    wizard = step.wizard
    user.type(wizard.page.entry, "400")
    user.click("Type the value", wizard)
    user.type(wizard.page.entry, "400")
    assert "below 400" in wizard.page.entry.echo.text()
    for text in ("200", "100,0", "300"):
        user.type(wizard.page.entry, text)
    assert (wizard.page.shapes["linear"].isChecked(), wizard.page.attitude.text()) == (True, "Neutral to risk")
    wizard.page.slider.setValue(60)
    assert wizard.page.attitude.text() == "Prone to risk"
    assert wizard.page.warning.lines
    user.click("Accept this curve", wizard)
    user.click("Back", wizard)
    assert wizard.page.slider.value() == 60
    user.click("Accept this curve", wizard)
    user.click("Finish", wizard)
    assert step.person.preferences["environmental"].curve(1).utility(120) == pytest.approx(0.5, abs=1e-5)
    assert "largest loss was 412.1" in step.outdated.lines[0]
    assert step.status(user.document, step.key) == "stale"
    user.click("They still hold")
    assert (step.outdated.lines, step.status(user.document, step.key)) == ([], "ready")


def test_curves_are_kept_until_the_constants_are_elicited(user, without_preferences):
    step = user.open(without_preferences).step("preferences")
    step.curves.dimensions["human"].elicit.click()
    for text in ("Next", "Shape the curve by hand", "Back", "Shape the curve by hand", "Accept this curve", "Finish"):
        user.click(text, step.wizard)
    assert step.curves.dimensions["human"].attitude.text() == "Neutral to risk"
    assert opened(user, step, "Elicit the constants…").state.asks == ["environmental", "financial"]


def test_a_contradiction_is_shown_with_a_way_back_to_either_side(user, step):
    wizard, person = opened(user, step, "Elicit the constants…"), published_person()

    def contradict():
        while wizard.state.step.topic != "gamble":
            respond(user, wizard, person)
        while isinstance(wizard.page, EitherOrPage):
            user.click("A", wizard)
        assert isinstance(wizard.page, ContradictionPage)

    contradict()
    user.click("Answer this again", wizard)
    assert wizard.state.step.topic == "gamble"
    contradict()
    user.click("Answer the trade-offs again", wizard)
    assert wizard.state.step.topic == "trade"
    play(user, wizard, person, until=ContradictionPage)
    user.click("Keep both and go on", wizard)
    assert len(wizard.page.disputed.lines) == 1
    user.click("Finish", wizard)
    assert step.warnings.lines[0].startswith("A contradiction was kept. The gamble")
    assert {name: p.k for name, p in step.person.preferences.items()} == pytest.approx(person.k, abs=0.02)


@pytest.mark.parametrize("shortcut", [False, True])
def test_stopping_early(user, step, shortcut):
    wizard = opened(user, step, "Elicit the constants…")
    assert isinstance(wizard.page, BeginPage)
    assert wizard.standing.pairs.names[:2] == ["Place 1", "Place 2"]
    wizard.standing.top.setValue(2)
    if shortcut:
        user.click("Ask the fewest questions", wizard)
    while wizard.standing.sentence.text() == "The top 2 may still change." or isinstance(wizard.page, OrderPage):
        respond(user, wizard, published_person())
    assert wizard.standing.sentence.text() == "The top 2 can no longer change."
    user.click("Show the sections' names", wizard)
    assert wizard.standing.pairs.names[:2] == ORDER[:2]
    if not shortcut:
        user.click("Stop here", wizard)
    assert isinstance(wizard.page, ResultPage)
    assert questions(wizard.interview) < 10
    user.click("Finish", wizard)
    assert [row["id"] for row in registry.compute(user.study).rows()[:2]] == ORDER[:2]
    assert "stopped early" in step.warnings.lines[0]


def test_an_interview_can_be_held_before_the_data_are_in(user):
    step = user.new_study("pipeline").step("preferences")
    wizard, person = opened(user, step), published_person()
    assert wizard.page.entry.line.text() == ""
    for _ in person.curves:
        respond(user, wizard, person)
        user.click("Shape the curve by hand", wizard)
        user.click("Accept this curve", wizard)
    play(user, wizard, person)
    assert max(step.person.preferences, key=lambda name: step.person.preferences[name].k) == "human"
    step.show_view("triangle")
    assert step.headline.detail.text() == "Complete the Data step first."
