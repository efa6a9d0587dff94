import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from baliza.gui import recovery
from baliza.store import file
from baliza.store.project import Contents, Project
from tests.driver import column_of
from tests.pipeline.cases import ORDER, published, random_pipeline
from tests.reference import ROOT, WORKBOOK


@pytest.fixture
def saved(user):
    user.open(WORKBOOK)
    user.save_and_reopen()
    return user.window.files.origin.path


def edit(user):
    user.type_cell(user.page.step("data").sections, 0, 2, "3000")


def test_reopening_shows_the_stored_result(user, saved, monkeypatch):
    monkeypatch.setattr("baliza.registry.compute", None)
    user.menu("New project")
    assert column_of(user.open(saved).step("ranking").table.view, 1) == ORDER
    assert not user.window.isWindowModified()
    user.window.tabs.setCurrentIndex(0)
    user.settle()
    user.click("saved")
    assert user.study.name == "krym2012"


def test_closing_asks_first(user, saved):
    edit(user)
    assert user.window.isWindowModified()
    user.answers.append("Cancel")
    assert not user.window.close()
    user.answers.append("Save")
    assert user.window.close()
    [study] = file.load(saved)[0].contents.studies.values()
    assert study.sections.L[0] == 3000


@pytest.mark.parametrize(
    "obstacle", [lambda path: file.save(Project(Contents(notes="theirs")), path), lambda path: path.chmod(0o444)]
)
def test_a_changed_or_read_only_file_gets_a_copy(user, saved, tmp_path, obstacle):
    edit(user)
    obstacle(saved)
    before = saved.read_bytes()
    user.answers.append("Save a copy…")
    user.files.append(tmp_path / "copy.baliza")
    user.menu("Save")
    assert saved.read_bytes() == before
    assert file.load(tmp_path / "copy.baliza")[0].contents == user.document.contents


def test_a_damaged_file_leaves_the_open_project(user, saved, tmp_path):
    (tmp_path / "bad.baliza").write_bytes(saved.read_bytes()[:5000])
    user.open(tmp_path / "bad.baliza")
    assert "bad.baliza: the project is damaged" in user.told[0]
    assert user.study.name == "krym2012"


EDIT_AND_WAIT = """
import sys, time
from pathlib import Path
from PySide6.QtWidgets import QApplication
from tests.driver import Driver
app = QApplication([])
with Driver(None) as user:
    user.type_cell(user.open(Path(sys.argv[1])).step("data").sections, 0, 2, "3000")
    user.wait(user.window.files.autosave.copy.path.exists)
    print(flush=True)
    time.sleep(300)
"""


def test_unsaved_work_is_offered_back_after_a_kill(user, saved):
    with subprocess.Popen(
        [sys.executable, "-c", EDIT_AND_WAIT, saved], stdout=subprocess.PIPE, cwd=ROOT, env=os.environ
    ) as other:
        try:
            assert other.stdout.readline()
            assert not list(recovery.abandoned())  # its window is still open
        finally:
            other.kill()
    user.window = user.new_window()
    user.answers.append("Recover")
    user.window.files.start(None)
    assert (user.study.sections.L[0], user.window.isWindowModified()) == (3000, True)
    user.menu("Save")
    assert file.load(saved)[0].contents == user.document.contents
    assert not list(user.window.files.autosave.copy.path.parent.glob("*.baliza"))


def test_dropping_a_workbook(user):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(WORKBOOK))])
    user.window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    )
    user.wait(lambda: user.document.contents.studies)
    assert user.study == published()
    assert "0.9999" in user.window.notice.lines[0]


def test_currency_notes_and_log(user, saved):
    def fill(dialog):
        assert column_of(dialog.log.view, 2)[0] == "krym2012: Length of S1 from “2900” to “3000”"
        dialog.currency.setText("R$")
        dialog.notes.setPlainText("Revisão 2")
        dialog.accept()

    edit(user)
    user.answers.append(fill)
    user.menu("Project notes, currency and log…")
    user.save_and_reopen()
    assert user.document.contents.notes == "Revisão 2"
    assert "R$/m³" in user.page.step("data").sections.grid.columns[5].title


def test_bringing_in_a_study_and_a_decision_maker(user, saved, tmp_path):
    def tick(dialog):
        for widget in (dialog.studies, dialog.people):
            widget.item(0).setCheckState(Qt.CheckState.Checked)
        dialog.accept()

    other = Project()
    other.add(random_pipeline(3))
    user.files.append(file.save(other, tmp_path / "other.baliza").path)
    user.answers.append(tick)
    user.menu("Bring in from another project…")
    first, second = user.document.contents.studies.values()
    assert second == random_pipeline(3)
    assert first.decision_makers[1].preferences == second.decision_maker.preferences
    user.undo()
    assert list(user.document.contents.studies.values()) == [published()]
