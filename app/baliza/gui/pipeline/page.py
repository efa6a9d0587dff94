"""A pipeline's screen: the sequence of steps, and the ranking kept current behind them."""

from typing import Any

from PySide6.QtWidgets import QStackedWidget, QTabBar

from baliza import registry
from baliza.core.errors import InputError
from baliza.core.i18n import mark, msg, tr
from baliza.gui.document import Document
from baliza.gui.pipeline.data_step import DataStep
from baliza.gui.pipeline.preferences.step import PreferencesStep
from baliza.gui.pipeline.ranking_step import RankingStep
from baliza.gui.pipeline.robustness.step import RobustnessStep
from baliza.gui.pipeline.step import Step
from baliza.gui.study_page import StudyView
from baliza.gui.widgets.basics import button, column, row, with_role
from baliza.gui.widgets.runner import ProgressStrip, Runner

STEPS: tuple[type[Step], ...] = (DataStep, PreferencesStep, RankingStep, RobustnessStep)
_MARKS = {
    "ready": ("✓", mark("Ready")),
    "waiting": ("○", mark("Not done yet")),
    "stale": ("↻", mark("Out of date")),
    "problem": ("!", mark("Needs attention")),
}


class PipelinePage(StudyView):
    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        self._steps: dict[int, Step] = {}
        self._attempted = ""
        self._error: InputError | None = None
        self.runner = Runner(self)
        self.runner.failed.connect(self._fail)
        self.runner.stopped.connect(self._stop)
        self.again = button(tr("Rank now"), self._rank_again, "primary")
        self.bar = with_role(QTabBar(drawBase=False, expanding=False, usesScrollButtons=False), "steps")
        for _ in STEPS:
            self.bar.addTab("")
        self._stack = QStackedWidget()
        column(row(self.bar, None, self.again, (ProgressStrip(self.runner), 1)), (self._stack, 1), on=self, margin=10)
        self.again.hide()
        self.bar.currentChanged.connect(self._show_step)
        if DataStep.status(document, key) != "ready":
            self.step("data")
        else:
            self.step("ranking" if self.study.decision_maker.preferences else "preferences")

    def step(self, name: str) -> Any:
        """Show a step, and return it."""
        index = next((index for index, step in enumerate(STEPS) if step.name == name), 0)
        self.bar.setCurrentIndex(index)
        self._show_step(index)
        return self._steps[index]

    def _show_step(self, index: int) -> None:
        if index not in self._steps:
            step = self._steps[index] = STEPS[index](self.document, self.key)
            step.ranking_error = self._error
            step.leads_to.connect(self.step)
            self._stack.addWidget(step)
        self._stack.setCurrentWidget(self._steps[index])
        self.help_page = self._steps[index].help_page

    def refresh(self) -> None:
        study = self.study
        if study.digest != self._attempted:
            self._attempted = study.digest
            self._set_error(None)
            self.again.hide()
            self.runner.cancel()
            if not self.document.current_result(self.key):
                self.runner.start(
                    lambda run: registry.compute(study, run),
                    lambda result: self.document.store(self.key, study, result),
                )
        for index, step in enumerate(STEPS):
            sign, meaning = _MARKS[step.status(self.document, self.key)]
            self.bar.setTabText(index, f"{index + 1}  {tr(step.title)}  {sign}")
            self.bar.setTabToolTip(index, tr(meaning))

    def _set_error(self, error: InputError | None) -> None:
        self._error = error
        for step in self._steps.values():
            step.ranking_error = error

    def _stop(self) -> None:
        self.again.show()
        self._fail(InputError(msg("The ranking was cancelled.")))

    def _rank_again(self) -> None:
        self._attempted = ""
        self.document.changed.emit()

    def _fail(self, error: InputError) -> None:
        self._set_error(error)
        self.document.changed.emit()
