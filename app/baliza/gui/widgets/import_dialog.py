"""The import dialog of every table: what was understood, all problems at once, and a question for each ambiguity."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTabWidget, QWidget

from baliza.core.display import Column, Table
from baliza.core.errors import InputError, Question
from baliza.core.i18n import tr
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import Banner, Headline, column, label, panel, row, scrolling
from baliza.gui.widgets.editors import Choice
from baliza.gui.widgets.runner import ProgressStrip, Runner
from baliza.gui.widgets.table import TableModel, TableView
from baliza.tables.columns import Imported
from baliza.tables.files import Answers

Reader = Callable[[Path, Answers, Callable[[float], None]], Imported]  # path, answers, progress
_MOST_QUESTIONS = 60


class ImportDialog(QDialog):
    def __init__(
        self, parent: QWidget, path: Path, read: Reader, changes: Callable[[Any], Table] | None = None
    ) -> None:
        """`changes` describes what importing the value would alter."""
        super().__init__(parent)
        self.setWindowTitle(tr("Import {file}", file=path.name))
        self._path, self._read, self._changes = path, read, changes
        self.imported: Imported | None = None
        self.choices: dict[str, Choice] = {}
        self.headline, self.warnings = Headline(), Banner(folded_lines=3)
        self.problems, self.understood, self.changes = TableModel(), TableModel(), TableModel()
        self._questions = column()
        self._asked = scrolling(panel(self._questions, None))
        self._asked.hide()
        self.tabs = QTabWidget()
        for model, title in (
            (self.problems, tr("Problems")),
            (self.changes, tr("Changes")),
            (self.understood, tr("What was understood")),
        ):
            self.tabs.addTab(TableView(model), title)
        buttons = dialogs.ok_cancel(self, tr("Import"))
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        again = buttons.addButton(tr("Read again"), QDialogButtonBox.ButtonRole.ResetRole)
        again.clicked.connect(self._start)
        self.runner = Runner(self)
        self.runner.failed.connect(self._fail)
        column(
            self.headline,
            self.warnings,
            self._asked,
            (self.tabs, 1),
            row((ProgressStrip(self.runner), 1), buttons),
            on=self,
            margin=12,
        )
        self.resize(980, 600)
        self._start()

    def _start(self) -> None:
        self.ok.setEnabled(False)
        self.headline.set_text(tr("Reading {file}…", file=self._path.name))
        answers = {key: box.value() for key, box in self.choices.items() if box.value() is not None}
        path, read = self._path, self._read
        self.runner.start(lambda run: read(path, answers, run.progress), self._show)

    def _fail(self, error: InputError) -> None:
        self._show(Imported(None, error.problems, []))

    def _show(self, imported: Imported) -> None:
        self.imported = imported
        problems = imported.problems
        for question in problems:
            if (
                isinstance(question, Question)
                and question.key not in self.choices
                and len(self.choices) < _MOST_QUESTIONS
            ):
                self._ask(question)
        self.problems.set_table(
            Table(
                tr("Problems"),
                [Column(tr("Place")), Column(tr("Problem"))],
                [(p.place, str(p.message)) for p in problems],
            )
        )
        titles = tr("Sheet"), tr("Column"), tr("Header"), tr("Read as"), tr("Unit"), tr("First values")
        rows = [(u.sheet, u.column, u.header, u.field or tr("not used"), u.unit, u.sample) for u in imported.understood]
        self.understood.set_table(Table(tr("What was understood"), [Column(title) for title in titles], rows))
        compares = bool(self._changes) and not problems
        if self._changes and compares:
            self.changes.set_table(self._changes(imported.value))
        self.tabs.setTabVisible(0, bool(problems))
        self.tabs.setTabVisible(1, compares)
        self.tabs.setCurrentIndex(0 if problems else 1 if compares else 2)
        self.warnings.set_lines(imported.warnings)
        self.ok.setEnabled(not problems)
        if problems:
            advice = tr("Answer the questions, or mend the file and read it again. Nothing has been changed.")
            self.headline.set_text(
                tr("Problems to settle before importing: {count}", count=len(problems)), advice, "bad"
            )
        else:
            self.headline.set_text(
                tr("{file} is ready to import.", file=self._path.name),
                self.changes.table.note if compares else "",
                "good",
            )

    def _ask(self, question: Question) -> None:
        box = self.choices[question.key] = Choice({None: tr("Choose…")} | dict(question.options))
        box.setMinimumWidth(250)
        box.activated.connect(self._start)
        self._questions.addLayout(row((label(str(question), wrap=True), 1), box))
        self._asked.setFixedHeight(min(44 * len(self.choices), 170))
        self._asked.show()


def import_file(
    parent: QWidget, read: Reader, path: Path | None = None, changes: Callable[[Any], Table] | None = None
) -> Any:
    """Ask for a file unless one is given, and show the dialog. Returns the reader's value, or None if cancelled."""
    path = path or dialogs.file_to_open(parent, tr("Import"), dialogs.tables_filter())
    if not path:
        return None
    dialog = ImportDialog(parent, path, read, changes)
    return dialog.imported.value if dialogs.run(dialog) and dialog.imported else None
