"""What the pages of the wizard share."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractButton, QLineEdit, QWidget

from baliza.core.errors import InputError
from baliza.core.i18n import mark, unit_text
from baliza.decision.interviewer import Interviewer
from baliza.gui.widgets.basics import Item, column, configured, label, row, with_role
from baliza.pipeline import elicitation_words as words
from baliza.pipeline.study import LOSS_UNITS


class Page(QWidget):
    """Shows one step of an interview, and is replaced as soon as it is answered."""

    answered = Signal(object)  # the Interview that follows
    forward = mark("Next")  # the main button; empty where the page's own buttons answer

    def __init__(self, state: Interviewer) -> None:
        super().__init__()
        self.state = state
        self.keys: dict[str, QAbstractButton] = {}
        self.question, self.hint = label(role="question", wrap=True), label(role="muted", wrap=True)

    def lay_out(self, question: str, hint: str, *items: Item) -> None:
        self.question.setText(question)
        self.hint.setText(hint)
        column(column(self.question, self.hint, spacing=2), *items, on=self, spacing=10)

    def answer(self, **reply: Any) -> None:
        self.answered.emit(self.state.interview.answered(self.state.step, **reply))  # type: ignore[arg-type]

    def proceed(self) -> None:
        """The main button was pressed."""
        self.answer()

    def enter(self) -> None:
        """The page has been shown. No answer has the focus, so that none is given by accident."""
        self.setFocus()


class LevelEntry(QWidget):
    """A typed loss, read back in words as it is typed. Without a dimension, it is a percentage."""

    def __init__(self, prompt: str, dimension: str = "") -> None:
        super().__init__()
        self.dimension = dimension
        self.line = configured(QLineEdit(), accessibleName=prompt, maximumWidth=220, minimumWidth=150)
        self.echo = label(role="muted", wrap=True)
        self.line.textChanged.connect(self._read_back)
        self.setFocusProxy(self.line)
        unit = unit_text(LOSS_UNITS[dimension]) if dimension else "%"
        row(label(prompt), self.line, label(unit), (self.echo, 1), on=self, spacing=10)

    def value(self) -> float:
        return words.read_level(self.dimension, self.line.text())

    def refuse(self, error: InputError) -> None:
        with_role(self.line, "invalid")
        with_role(self.echo, "error").setText(str(error.problems[0].message))
        self.line.setFocus()

    def _read_back(self) -> None:
        with_role(self.line, "")
        try:
            text = f"= {words.loss(self.dimension, self.value())}" if self.dimension == "financial" else ""
        except InputError:
            text = ""
        with_role(self.echo, "muted").setText(text)
