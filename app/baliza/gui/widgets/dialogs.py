"""Every small question to the user goes through here, so that tests can answer them."""

import contextlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QPlainTextEdit,
    QWidget,
)

from baliza.core.errors import InputError
from baliza.core.i18n import tr
from baliza.gui import settings
from baliza.gui.widgets.basics import column, configured, label, no_mnemonic

T = TypeVar("T")
_SHOWN_LINES = 8


def tables_filter() -> str:
    return tr("Spreadsheets and text tables") + " (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt)"


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "Baliza", text, parent=parent or QApplication.activeWindow())
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def run(dialog: QDialog) -> bool:
    """Show a modal dialog, and say whether it was accepted."""
    accepted = bool(dialog.exec())
    dialog.deleteLater()
    return accepted


@contextlib.contextmanager
def waiting() -> Iterator[None]:
    """The busy cursor, for short work that must stay on the window's thread."""
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()


def tell(parent: QWidget | None, text: str, details: str = "") -> None:
    box = _box(parent, QMessageBox.Icon.Warning, text)
    box.setDetailedText(details)
    run(box)


def tell_once(text: str, details: str) -> None:
    """An error that repeats, as one in painting does, must not stack dialogs."""
    if not isinstance(QApplication.activeModalWidget(), QMessageBox):
        tell(None, text, details)


def complain(parent: QWidget | None, error: InputError) -> None:
    lines = str(error).splitlines()
    tell(parent, "\n".join(lines[:_SHOWN_LINES]), str(error) if len(lines) > _SHOWN_LINES else "")


def choose(parent: QWidget | None, text: str, options: Mapping[T, str]) -> T | None:
    """One of `options`, the first being the default; None for Cancel."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    buttons = {
        box.addButton(no_mnemonic(name), QMessageBox.ButtonRole.AcceptRole): value for value, name in options.items()
    }
    box.setDefaultButton(next(iter(buttons)))
    box.addButton(QMessageBox.StandardButton.Cancel)
    run(box)
    return buttons.get(box.clickedButton())  # type: ignore[call-overload]


def ok_cancel(dialog: QDialog, ok: str = "") -> QDialogButtonBox:
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    accept = box.button(QDialogButtonBox.StandardButton.Ok)
    accept.setProperty("role", "primary")
    accept.setText(ok or accept.text())
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box


def ask_text(parent: QWidget, question: str, text: str = "", long: bool = False) -> str | None:
    dialog = configured(QDialog(parent), windowTitle="Baliza", minimumWidth=560 if long else 380)
    edit = QPlainTextEdit(text, tabChangesFocus=True) if long else QLineEdit(text)
    column(label(question, wrap=True), edit, ok_cancel(dialog), on=dialog, margin=14)
    if not run(dialog):
        return None
    return (edit.text() if isinstance(edit, QLineEdit) else edit.toPlainText()).strip()


def file_to_open(parent: QWidget, title: str, filters: str) -> Path | None:
    dialog = QFileDialog(parent, title, settings.get("folder"), filters)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def file_to_save(parent: QWidget, title: str, name: str, formats: Mapping[str, str]) -> Path | None:
    """`formats` maps an ending, such as ".xlsx", to its name. The path returned has one of those endings."""
    filters = {f"{text} (*{suffix})": suffix for suffix, text in formats.items()}
    proposed = Path(settings.get("folder")) / "".join(" " if c in '\\/:*?"<>|' else c for c in name)
    dialog = QFileDialog(parent, title, f"{proposed}{next(iter(formats))}", ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    path = _chosen(dialog)
    if path and path.suffix.lower() not in formats:
        path = path.with_name(path.name + filters.get(dialog.selectedNameFilter(), next(iter(formats))))
        if path.exists() and not choose(
            parent, tr("{file} exists. Replace it?", file=path.name), {True: tr("Replace")}
        ):
            return None
    return path


def _chosen(dialog: QFileDialog) -> Path | None:
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("Look in:"))  # Qt's own Portuguese lacks these two
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("Files of type:"))
    if not (run(dialog) and dialog.selectedFiles()):
        return None
    path = Path(dialog.selectedFiles()[0])
    settings.put("folder", str(path.parent))
    return path
