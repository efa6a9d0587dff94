import sys
import threading

import openpyxl
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from baliza.core.locations import user_folder
from baliza.gui import application
from baliza.gui.widgets.runner import Runner
from tests.driver import column_of
from tests.pipeline.cases import AS_PUBLISHED_ORDER, ORDER
from tests.reference import WORKBOOK


@pytest.fixture
def step(user):
    return user.open(WORKBOOK).step("ranking")


def test_the_ranking_is_read_off_the_table(user, step):
    assert column_of(step.table.view, 1) == ORDER
    assert column_of(step.table.view, 3)[0] == "1.1768e-04"
    assert step.headline.sentence.text().startswith("S2 (Área Residencial 1) is the riskiest")
    user.click("As published (2015)")
    assert column_of(step.table.view, 1) == AS_PUBLISHED_ORDER
    assert step.headline.sentence.text().startswith("As published (2015)")
    user.undo()
    assert column_of(step.table.view, 1) == ORDER


def test_sorting_and_selecting(step):
    step.table.view.sortByColumn(9, Qt.SortOrder.DescendingOrder)
    assert column_of(step.table.view, 1) == [f"S{i}" for i in range(1, 9)]
    step.table.view.selectRow(2)
    assert step.section.title.text() == "S3: loss by scenario; danger radius 39.0 m"
    step.strip.clicked.emit(18.0, 0.5)  # S6 runs from 16.6 to 20.1 km
    assert (step.selected, step.table.view.selected_rows()) == ("S6", [5])


def test_exports(user, step, tmp_path):
    user.files += [tmp_path / "bars.png", tmp_path / "bars.svg", tmp_path / "ranking.xlsx"]
    step.bars.export()
    step.bars.export()
    step.table.view.export()
    assert QImage(str(tmp_path / "bars.png")).width() > 500
    assert "Environmental" in (tmp_path / "bars.svg").read_text(encoding="utf-8")
    assert openpyxl.load_workbook(tmp_path / "ranking.xlsx").active["D2"].value == pytest.approx(1.17683413e-04)
    step.table.view.copy()
    assert QApplication.clipboard().text().startswith("1\tS2\tÁrea Residencial 1\t0")


def test_the_template_is_commented_and_asks_for_its_values(user, baliza, tmp_path):
    user.files.append(tmp_path / "blank.xlsx")
    user.click("Save a blank workbook…")
    sheet = openpyxl.load_workbook(tmp_path / "blank.xlsx")["Section parameters"]
    assert all(cell.comment for cell in sheet[1])
    assert "sheet Section parameters, cell B2: a value is required" in baliza.refusal("rank", tmp_path / "blank.xlsx")


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_shown_and_logged(user, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", application.report_error)
    QTimer.singleShot(0, lambda: 1 / 0)
    user.wait(lambda: user.told)
    assert "ZeroDivisionError" in (user_folder() / "baliza.log").read_text(encoding="utf-8")
    assert user.window.isVisible()


def test_a_new_job_stops_the_old_one_and_drops_its_answer(user):
    runner, answers, stopped = Runner(user.window), [], threading.Event()

    def endless(run):
        try:
            while not stopped.wait(0.001):
                run.progress(0.5)
        finally:
            stopped.set()

    runner.start(endless, answers.append)
    runner.start(lambda run: run.seed, answers.append, seed=7)
    user.settle()
    assert stopped.wait(30)
    assert answers == [7]
