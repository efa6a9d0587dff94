"""The screen of one study: its form beside its result."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

from baliza import registry
from baliza.core.display import Chart, Presentation
from baliza.core.errors import InputError, Problem
from baliza.core.fields import Model, declared, describe_problem
from baliza.core.i18n import Message, msg, tr
from baliza.core.study import Study
from baliza.gui.document import Document
from baliza.gui.widgets.basics import Banner, button, card, column, label, panel, row, scrolling
from baliza.gui.widgets.form import Form
from baliza.gui.widgets.result_view import ResultView
from baliza.gui.widgets.run_bar import RunBar
from baliza.gui.widgets.runner import Runner


class StudyView(QWidget):
    """A view of one study. `refresh` is called when it is shown, and on each change of the project while it is."""

    help_page = ""  # for F1, where it differs from the tab's

    def __init__(self, document: Document, key: str) -> None:
        super().__init__()
        self.document, self.key = document, key
        document.changed.connect(self._follow)

    @property
    def study(self) -> Any:
        return self.document.contents.studies[self.key]

    def apply(self, study: Study, what: Message) -> None:
        """One undoable edit of this study."""
        self.document.update(self.key, study, what)

    @property
    def draft_is_valid(self) -> bool:
        return self.key not in self.document.unaccepted

    def note_faults(self, form: Form, problems: list[Problem]) -> None:
        """Keep a form's faulty entries with the document, which warns of them and outlives this view."""
        self.document.unaccepted.pop(self.key, None)
        if problems:
            self.document.unaccepted[self.key] = form.value()

    def fill(self, form: Form, model: Model) -> list[Problem]:
        """Show a model in a form, or else the entries kept by `note_faults`, with their faults."""
        form.set_value(self.document.unaccepted.get(self.key, model))
        if self.draft_is_valid:
            return form.mark([])
        problems = form.salvage(model)[1]
        self.note_faults(form, problems)
        return problems

    def refresh(self) -> None:
        """Bring the view up to date with `self.study` and its results."""

    def _follow(self) -> None:
        if self.isVisible() and self.key in self.document.contents.studies:
            self.refresh()

    def showEvent(self, event: QShowEvent | QEvent) -> None:
        self._follow()


class StudyPage(StudyView):
    """Serves any kind as it is. Subclass it to add buttons (`add_action`) or widgets (`above_form`)."""

    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        self.kind = registry.kind(self.study.kind)
        self._in_form: Study | None = None
        self._presented: tuple[Any, Any] | None = None
        self._attempted = ""  # the digest that was last computed, or failed to be
        self.runner = Runner(self)
        self.form, self.problems, self.results = Form(self.kind.study), Banner("problem", 3), ResultView()
        self.run_bar = RunBar(self.runner, self.run, manual=not self.kind.quick)
        self.above_form, self._actions = column(), row(spacing=6)
        self.form.edited.connect(self._take_draft)
        self.runner.failed.connect(self._show_faults)
        self.runner.previewed.connect(self._show_preview)
        self.runner.busy_changed.connect(self._end_preview)
        self.runner.stopped.connect(self._offer_run)
        self.notes = Banner("info", folded_lines=3)
        about = panel(
            label(tr(self.kind.title), "headline", wrap=True),
            label(tr(self.kind.description), "muted", wrap=True),
            self.notes,
            spacing=2,
        )
        inputs = scrolling(card(about, self.above_form, self.form, None))
        inputs.setMinimumWidth(330)
        self.splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=8)
        self.splitter.addWidget(inputs)
        self.splitter.addWidget(
            panel(row((self.run_bar, 1), self._actions), self.problems, (self.results, 1), spacing=6)
        )
        self.splitter.setStretchFactor(1, 1)
        self.splitter.setSizes([440, 700])
        column(self.splitter, on=self, margin=10)

    def add_action(self, text: str, action: Callable[[], Any], help: str = "") -> Any:
        """A button above the result, such as one that hands it to another study."""
        widget = button(text, action, help=help)
        self._actions.addWidget(widget)
        return widget

    def overwrite(self, study: Study, what: Message) -> None:
        """An edit that also replaces any faulty entries, even where the study itself does not change."""
        self.document.unaccepted.pop(self.key, None)
        self.apply(study, what)
        self.form.set_value(self.study)
        self.form.edited.emit()

    def current_result(self) -> Any:
        """The result of what the form shows; raises InputError, which the window explains, if there is none."""
        result = self.document.current_result(self.key)
        if result is None or not self.draft_is_valid:
            raise InputError(msg("There is no current result yet. Mend any marked inputs and run the study first."))
        return result

    def refresh(self) -> None:
        study = self.study
        self.notes.set_lines(study.notes.splitlines())
        if study is not self._in_form:
            self._in_form, self._attempted = study, ""
            self._mark(self.fill(self.form, study))
        if self.kind.quick and self._attempted != study.digest:
            if self.document.current_result(self.key):
                self.runner.cancel()
            else:
                self.run()
        self._present()

    def _present(self) -> None:
        result = self.document.result(self.key)
        if result is None:
            self._presented = None
            waiting = tr("Computing…") if self.runner.busy else tr("Set the inputs, then press Run.")
            self.results.show_message(tr("There is no result yet.") if self.problems.lines else waiting)
            return
        basis = self.document.basis(self.key)
        if not self._presented or self._presented[0] is not result or self._presented[1] is not basis:
            self._presented = result, basis
            self.results.show_result(self.kind.present(basis, result), result)
        catching_up = self.kind.quick and self.runner.busy and not self.run_bar.progress.isVisible()
        self.results.set_stale(not self.draft_is_valid or (result.digest != self.study.digest and not catching_up))

    def run(self, seed: int | None = None) -> None:
        if not self.draft_is_valid:
            return
        study = self.study
        self._attempted = study.digest
        self._mark([])
        self.run_bar.offer_run(not self.kind.quick)
        what = None if self.kind.quick else msg("run")
        self.runner.start(
            lambda run: registry.compute(study, run),
            lambda result: self.document.store(self.key, study, result, what=what),
            seed,
        )

    def _take_draft(self) -> None:
        """What is acceptable goes into the project at once, so one faulty entry holds back no other."""
        before = self.study
        study, problems = self.form.salvage(before)
        self.note_faults(self.form, problems)
        self._attempted = ""
        self._mark(problems)
        if study != before:
            self._in_form = study if problems else None  # the form keeps its faulty entries
            fields = [
                Message(f.spec.label)
                for name, f in declared(study.__class__).items()
                if getattr(study, name) != getattr(before, name)
            ]
            self.apply(study, msg("change {fields}", fields=fields))
        self.refresh()

    def _mark(self, problems: list[Problem]) -> None:
        self.form.mark(problems)
        self.problems.set_lines(describe_problem(self.kind.study, problem) for problem in problems)

    def _show_faults(self, error: InputError) -> None:
        if self.key in self.document.contents.studies:
            self._mark(error.problems)
            self._present()

    def _offer_run(self) -> None:
        self.run_bar.offer_run(True)
        self._present()

    def _show_preview(self, chart: Chart) -> None:
        self._presented = None
        self.results.show_result(Presentation(tr("Computing…"), [chart]))

    def _end_preview(self, busy: bool) -> None:
        if not busy and self.key in self.document.contents.studies and not (self.kind.quick and self._presented):
            self._present()
