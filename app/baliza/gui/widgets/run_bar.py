"""Run, the seed, progress and Cancel, in one row."""

from collections.abc import Callable

from PySide6.QtCore import QRegularExpression
from PySide6.QtGui import QKeySequence, QRegularExpressionValidator
from PySide6.QtWidgets import QAbstractItemView, QApplication, QLineEdit, QWidget

from baliza.core.i18n import tr
from baliza.gui.widgets.basics import button, configured, label, row, tip
from baliza.gui.widgets.runner import ProgressStrip, Runner


def finish_typing() -> None:
    """Commit the field or cell being typed in, before a shortcut acts on the project."""
    if widget := QApplication.focusWidget():
        view = widget.parent() and widget.parent().parent()  # type: ignore[union-attr]
        widget.clearFocus()
        (view if isinstance(view, QAbstractItemView) else widget).setFocus()  # a cell's editor has now closed


class RunBar(QWidget):
    def __init__(self, runner: Runner, run: Callable[[int | None], None], manual: bool = True) -> None:
        """`run` is given the seed. Unless `manual`, only progress and Cancel show."""
        super().__init__()
        self._run = run
        self.button = button(tr("Run"), self._start, "primary", tr("Run (F5)"))
        self.button.setShortcut(QKeySequence("F5"))
        self.seed = configured(QLineEdit(), placeholderText=tr("random"), maximumWidth=100, accessibleName=tr("Seed"))
        self.seed.setToolTip(tip(tr("The same seed and inputs give the same result. Leave it blank to draw one.")))
        self.seed.setValidator(QRegularExpressionValidator(QRegularExpression("[0-9]{0,18}"), self))
        self.progress = ProgressStrip(runner)
        self._controls = controls = (self.button, label(tr("Seed"), "muted"), self.seed)
        row(*controls, (self.progress, 100), None, on=self)
        self.offer_run(manual)

    def offer_run(self, offered: bool) -> None:
        for control in self._controls:
            control.setVisible(offered)

    def _start(self) -> None:
        finish_typing()
        self._run(int(self.seed.text()) if self.seed.text() else None)
