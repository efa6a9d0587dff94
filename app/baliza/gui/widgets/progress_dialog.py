"""Wait for work that the user cannot go on without, while the window stays alive."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialog, QWidget

from baliza.core.errors import InputError
from baliza.core.study import Run
from baliza.gui.widgets.basics import column, configured, label
from baliza.gui.widgets.runner import ProgressStrip, Runner

T = TypeVar("T")
_QUIET_MS = 400


def with_progress(parent: QWidget, text: str, work: Callable[[Run], T]) -> T | None:
    """The work's value, or None if it was cancelled. Its InputError is raised here."""
    dialog = configured(QDialog(parent), windowTitle="Baliza", minimumWidth=380)
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
    runner, loop = Runner(dialog), QEventLoop(dialog)
    column(label(text, wrap=True), ProgressStrip(runner), on=dialog, margin=16)
    values: list[T] = []
    errors: list[InputError] = []
    runner.failed.connect(errors.append)
    dialog.rejected.connect(runner.cancel)
    runner.start(work, values.append)
    runner.busy_changed.connect(loop.quit)
    QTimer.singleShot(_QUIET_MS, dialog, loop.quit)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if runner.busy:
        dialog.show()
    while runner.busy:
        loop.exec()
    dialog.hide()
    dialog.deleteLater()
    if errors:
        raise errors[0]
    return values[0] if values else None
