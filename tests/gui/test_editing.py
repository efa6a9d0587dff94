import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from baliza.decision.answers import Interview
from baliza.gui.widgets.run_bar import finish_typing
from baliza.pipeline.study import SECTION_INPUTS
from baliza.pipeline.workbook import read_workbook
from tests.driver import column_of
from tests.pipeline.books import INPUTS, PREFERENCES, published_book, save_xlsx
from tests.pipeline.cases import ORDER, published
from tests.reference import WORKBOOK


@pytest.fixture
def data(user):
    return user.open(WORKBOOK).step("data")


def clipboard(columns):
    return "".join(
        "\t".join(str(cell).replace(".", ",") for cell in row) + "\r\n" for row in zip(*columns, strict=True)
    )


def test_a_pipeline_from_nothing(user):
    source, page = published(), user.new_study("pipeline")
    data = page.step("data")
    assert "Cells to fill in" in data.headline.sentence.text()
    user.paste(data.scenarios, 0, 0, clipboard(dict(source.scenarios).values()))
    user.paste(data.sections, 0, 0, clipboard(dict(source.sections).values()))
    user.paste(data.pairs, 0, 0, clipboard(list(dict(source.pairs).values())[1:]))
    user.paste(data.probabilities, 0, 0, clipboard([source.pairs.pi[j::10] for j in range(10)]))
    assert data.headline.sentence.text() == "The data are complete."
    study = user.save_and_reopen().study
    assert (study.sections, study.scenarios, study.pairs) == (source.sections, source.scenarios, source.pairs)


def test_the_ranking_follows_an_edit_and_its_undo(user, data):
    user.type_cell(data.probabilities, 5, 0, "0,01")
    assert "Riskiest first: S6, S2" in data.headline.detail.text()
    user.undo()
    assert column_of(user.page.step("ranking").table.view, 1) == ORDER
    user.document.undo_stack.redo()
    user.settle()
    assert column_of(user.page.step("ranking").table.view, 1)[0] == "S6"


def test_a_bad_cell_is_marked_kept_and_never_ranked(user, data):
    user.type_cell(data.pairs, 0, 0, "many")  # ω, where a blank would be allowed
    assert data.pairs.grid.fault(0, 0) == "expected a number, found “many”"
    ranking = user.save_and_reopen().step("ranking")
    user.settle()
    assert ranking.problems.lines == ["section S1, scenario F1, ω: expected a number, found “many”"]
    assert not ranking.table.isVisible()


def test_units_and_thousands_in_cells(user, data):
    user.type_cell(data.sections, 0, 2 + list(SECTION_INPUTS).index("P0"), "40 bar")
    user.answers.append("2.900 is 2900")
    user.paste(data.sections, 0, 2, "2.900 m\n3.600 m\n")
    assert (user.study.sections.P0[0], user.study.sections.L[:2]) == (4e6, (2900, 3600))
    user.paste(data.probabilities, 7, 0, "0\n0\n")
    assert "do not fit" in user.told[0]


def test_rows_are_added_renamed_duplicated_and_removed(user, data):
    data.sections.selectRow(1)
    user.click("Duplicate")
    user.type_cell(data.sections, 2, 0, "<b>Ponte</b>")
    assert user.study.sections.id[:4] == ("S1", "S2", "<b>Ponte</b>", "S3")
    assert user.study.pairs.g[20:30] == published().pairs.g[10:20]
    user.type_cell(data.sections, 2, 0, "s1")
    assert "“s1” is given twice" in user.told[0]
    data.tabs.setCurrentIndex(1)
    data.scenarios.selectRow(0)
    user.click("Remove")
    user.click("Add")
    assert user.study.scenarios.id[::9] == ("F2", "C10")
    assert user.study.pairs.z[:10] == (*published().pairs.z[1:10], None)
    for _ in range(4):
        user.undo()
    assert user.study == published()


def test_typing_as_in_a_spreadsheet(user, data):
    data.sections.setFocus()
    data.sections.move_to(0, 2)
    for text, key in (("3333", Qt.Key.Key_Return), ("3444", Qt.Key.Key_Right), ("0.3", None)):
        for character in text:
            QTest.keyClicks(QApplication.focusWidget(), character)
        QTest.keyClick(QApplication.focusWidget(), key) if key else finish_typing()
        user.settle()
    assert (user.study.sections.L[:2], user.study.sections.d[1]) == ((3333, 3444), 0.3)
    assert QApplication.focusWidget() is data.sections


def test_a_cancelled_ranking_can_be_started_again(user, data):
    data.probabilities.grid.write([(5, 0, "0.01")])
    user.page.runner.stop()
    ranking = user.page.step("ranking")
    assert ranking.problems.lines == ["The ranking was cancelled."]
    user.click("Rank now")
    assert column_of(ranking.table.view, 1)[0] == "S6"


def test_constants(user, data):
    user.type(data.constants.editor("eta"), "2")
    assert user.study.constants.eta == 0.2
    user.type(data.constants.editor("t"), "45")
    assert user.study.constants.t == 45  # one faulty entry holds back no other
    assert data.headline.sentence.text() == "Cells to fill in or mend: 1."
    user.type(data.constants.editor("eta"), "0,4")
    assert user.document.current_result(data.key).flux[0, 5] == pytest.approx(2 * 6323.959302, rel=1e-3)


def test_a_what_if_side_by_side(user, data):
    user.click("Duplicate for a what-if")
    user.type_cell(user.page.step("data").probabilities, 5, 0, "0.01")
    ranking = user.page.step("ranking")
    user.pick(ranking.baseline, data.key)
    _, rankings, inputs = ranking.comparison.presentation.blocks
    assert [row[:3] for row in rankings.rows[:2]] == [("S6", 8, 1), ("S2", 1, 2)]
    assert inputs.rows == [("S6 · F1", "Probability π", 0.000101, 0.01)]
    user.window.reveal(data.key)
    user.undo()
    assert user.study.name == "krym2012, what-if"  # undo shows what it changed


def test_a_revision_is_previewed_and_keeps_elicited_preferences(user, data, tmp_path):
    elicited = published().decision_maker.replace(unfinished=Interview())
    data.apply(user.study.replace(decision_makers=[elicited]), None)
    book = published_book()
    book[INPUTS][1][10], book[PREFERENCES][1][3] = 40, 0.3
    path = save_xlsx(book, tmp_path / "revised.xlsx")

    def look(dialog):
        assert dialog.changes.table.rows == [
            ("S1", "People n", 15, 40),
            ("From the workbook", "Decision maker", None, "added"),
        ]

    for answer, people in ((look, 15), (lambda dialog: dialog.accept(), 40)):
        user.files.append(path)
        user.answers.append(answer)
        user.menu("Import a revised workbook…")
        assert user.study.sections.n[0] == people
    assert user.study.decision_maker == elicited
    user.files.append(tmp_path / "out.xlsx")
    user.menu("Export the workbook…")
    assert read_workbook(tmp_path / "out.xlsx").pipeline.sections == user.study.sections


def test_a_workbooks_constants_are_flagged_when_their_basis_moves(user, tmp_path):
    book = published_book()
    book[PREFERENCES][1][4] = None  # the largest human loss then follows the data
    data = user.open(save_xlsx(book, tmp_path / "a.xlsx")).step("data")
    user.type_cell(data.sections, 0, 2 + list(SECTION_INPUTS).index("n"), "40")
    assert any("was 25 when the scale constants were set" in line for line in user.page.step("ranking").warnings.lines)
    user.undo()
    book[PREFERENCES][1][3] = 0.3
    user.files.append(save_xlsx(book, tmp_path / "b.xlsx"))
    user.answers.append(lambda dialog: dialog.accept())
    user.page.step("data")
    user.menu("Import a revised workbook…")
    assert any("the utility curve has changed" in line for line in user.page.step("ranking").warnings.lines)


def test_the_import_dialog_asks_and_maps(user, tmp_path):
    book = published_book()
    book[INPUTS][0][2], book[INPUTS][0][6] = "Bitola (m)", "P0"

    def answer(dialog):
        assert not dialog.ok.isEnabled()
        assert column_of(dialog.tabs.widget(0), 0) == [f"sheet {INPUTS}, row 1", f"sheet {INPUTS}, cell G1"]
        for box, value in zip(list(dialog.choices.values()), ("2", "kgf/cm²"), strict=True):
            user.pick(box, value)
        assert (INPUTS, "C", "Bitola (m)", "Diameter d", "m") in [row[:5] for row in dialog.understood.table.rows]
        dialog.ok.click()

    user.answers.append(answer)
    user.open(save_xlsx(book, tmp_path / "odd.xlsx"))
    assert user.study.sections == published().sections
