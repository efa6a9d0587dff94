"""The window's frame, and what every kind of study gets from it."""

import json

import pytest
from PySide6.QtWidgets import QDialogButtonBox, QLabel

from baliza import registry
from baliza.core.errors import InputError
from baliza.gui.study_page import StudyPage
from baliza.gui.theme import theme
from baliza.report.colours import DARK
from tests.driver import column_of
from tests.reference import WORKBOOK


@pytest.mark.parametrize("name", [name for name in registry.names() if name != "pipeline"])
def test_a_new_study_runs_fits_the_screen_and_reopens(user, name):
    user.window.switch_language("pt")  # whose text is the longer
    page = user.new_study(name)
    assert isinstance(page, StudyPage)
    if not page.kind.quick:
        user.click("Run")
    assert not page.problems.lines
    study, headline = page.study, page.results.presentation.headline
    assert page.kind.study.parse(page.form.value()) == study
    assert user.window.minimumSizeHint().width() <= 1366
    assert user.window.minimumSizeHint().height() <= 730
    user.window.show_help()
    page = user.save_and_reopen()
    assert (page.study, page.results.presentation.headline) == (study, headline)


def test_a_bad_field_is_marked_and_outdates_the_result(user):
    page = user.new_study("silo_pressures")
    before = page.study
    user.type(page.form.editor("D"), "-6,5")
    assert page.problems.lines == ["Diameter or width must be at least 0.01 and at most 200; found -6.5 m"]
    assert page.results.status.lines
    assert page.study == before
    user.type(page.form.editor("D"), "650 cm")
    assert (page.study.D, page.problems.lines, page.results.status.lines) == (6.5, [], [])
    user.undo()
    assert page.study == before


def test_a_faulty_entry_holds_back_no_other_and_is_not_lost_in_silence(user):
    page = user.new_study("groundwater")
    user.type(page.form.editor("gradient"), "abc")
    user.type(page.form.editor("retardation"), "3")
    assert page.study.retardation == 3
    user.window.switch_language("en")
    assert user.page.form.editor("gradient").line.text() == "abc"
    assert "abc" in user.page.problems.lines[0]
    with pytest.raises(InputError, match="Mend the entries"):
        user.window.files.report(whole_project=False)
    user.answers.append("Cancel")
    assert not user.window.close()


def test_rename_duplicate_delete_and_export(user, tmp_path):
    def type_name(dialog):
        user.type(dialog, "<b>A & B</b>")
        dialog.accept()

    user.open(WORKBOOK)
    user.answers.append(type_name)
    user.menu("Rename…")
    user.menu("Duplicate")
    user.files.append(tmp_path / "study.json")
    user.menu("Export the study…")
    assert json.loads((tmp_path / "study.json").read_text(encoding="utf-8"))["name"] == "<b>A & B</b> (2)"
    assert "&lt;b&gt;A &amp; B" in user.window.current_tab.list.item(0).toolTip()
    user.menu("Delete")
    assert user.window.current_tab.list.count() == 1
    user.undo()
    assert user.window.current_tab.list.count() == 2
    assert all(label.textFormat().name == "PlainText" for label in user.window.findChildren(QLabel) if label.text())


def test_switching_language_keeps_the_work(user):
    user.open(WORKBOOK)
    user.menu("Português (Brasil)")
    assert column_of(user.page.step("ranking").table.view, 3)[0] == "1,1768e-04"
    assert (
        QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, user.window).buttons()[0].text().replace("&", "")
        == "Cancelar"
    )
    assert user.window.isWindowModified()


def test_the_dark_theme_reaches_the_plots(user):
    step = user.open(WORKBOOK).step("ranking")
    try:
        user.menu("Dark")
        assert step.bars.view.image().pixelColor(1, 1).name() == DARK.surface
    finally:
        theme().apply("light")


@pytest.mark.parametrize(
    ("step", "page"),
    [("data", "workbook"), ("preferences", "elicitation"), ("ranking", "pipeline"), ("robustness", "robustness")],
)
def test_f1_opens_the_page_of_the_screen(user, step, page):
    user.open(WORKBOOK).step(step)
    user.menu("Help on this screen")
    assert user.window.manual.browser.source().fileName() == f"{page}.md"
    assert len(user.window.manual.browser.toPlainText()) > 500
