"""Drives the main window as a person would, for the tests and the screenshots."""

import gc
import time
from unittest import mock

from PySide6.QtCore import QEvent, QItemSelectionModel, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit, QMenu, QMessageBox

from baliza.gui import application
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.runner import Runner
from baliza.gui.window import MainWindow


class Driver:
    """Queue a dialog's answer before the action that opens it:

    user.files.append(path)             for the next file dialog
    user.answers.append("Save")         a message box's button, by its text
    user.answers.append(function)       called with any other dialog, while it is shown; it accepts or rejects it

    Warnings that only need acknowledging collect in `user.told`.
    """

    def __init__(self, folder):
        self.folder, self.files, self.answers, self.told = folder, [], [], []
        self._patch = mock.patch.multiple(
            dialogs, run=self._run_dialog, file_to_open=self._file, file_to_save=self._file
        )

    def __enter__(self):
        app = QApplication.instance()
        if app.applicationName() != "Baliza":
            application.prepare(app)
        self._patch.start()
        self.window = self.new_window()
        return self

    def __exit__(self, *_):
        self._patch.stop()
        for widget in QApplication.topLevelWidgets():
            if isinstance(widget, MainWindow):
                widget.files.autosave.clear()
                widget.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        application.use_language("en")
        gc.collect()

    def new_window(self):
        window = MainWindow()
        window.resize(1366, 730)  # what a 1366 × 768 screen leaves below a title bar
        window.show()
        window.activateWindow()
        QApplication.processEvents()
        return window

    def _file(self, *_):
        return self.files.pop(0)

    def _run_dialog(self, dialog):
        if isinstance(dialog, QMessageBox) and dialog.icon() == QMessageBox.Icon.Warning:
            self.told.append(dialog.text())
            return True
        assert self.answers, f"unexpected dialog: {dialog.text() if isinstance(dialog, QMessageBox) else dialog}"
        answer = self.answers.pop(0)
        dialog.show()
        self.settle(dialog)
        if isinstance(answer, str):
            self.click(answer, dialog)
        else:
            answer(dialog)
        dialog.hide()
        return bool(dialog.result())

    @property
    def document(self):
        return self.window.document

    @property
    def page(self):
        """The screen of the study that is shown."""
        return self.window.current_tab.page

    @property
    def study(self):
        return self.page.study

    def wait(self, condition, seconds=120):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, "timed out"
            QApplication.processEvents()
            time.sleep(0.005)

    def settle(self, within=None):
        """Until nothing is being computed."""
        for _ in range(3):
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            self.wait(lambda: not any(runner.busy for runner in (within or self.window).findChildren(Runner)))

    def open(self, path):
        self.files.append(path)
        self.menu("Open…")
        return self.page if self.window.current_tab else None

    def new_study(self, kind):
        from baliza import registry

        self.window.show_tab(registry.subject_of(kind)).new(kind)
        self.settle()
        return self.page

    def save_and_reopen(self):
        """Save As, then open the file in place of the project; the same study is shown again."""
        key, path = self.page.key, self.folder / "saved.baliza"
        self.files.append(path)
        self.menu("Save As…")
        assert path.exists(), self.told
        self.document.unaccepted.clear()
        self.menu("New project")
        self.open(path)
        self.window.reveal(key)
        self.settle()
        return self.page

    def menu(self, text, within=None):
        """Trigger the menu item, in the menu bar or on a button, that has this text."""
        from baliza.core.i18n import tr

        menus = [
            m
            for m in (within or self.window).findChildren(QMenu)
            if not isinstance(m.parent(), QAbstractButton) or m.parent().isVisible()
        ]
        [action, *_] = [
            action
            for menu in menus
            for action in menu.actions()
            if action.text().replace("&", "") in (tr(text), tr(text.removesuffix("…")) + "…")
        ]
        assert action.isEnabled(), text
        action.trigger()
        self.settle()

    def click(self, text, within=None, wait=True):
        """Click the visible button that has this text."""
        from baliza.core.i18n import tr

        buttons = [
            b
            for b in (within or self.window).findChildren(QAbstractButton)
            if b.isVisible() and b.text().replace("&", "") == tr(text)
        ]
        assert buttons, f"no button {text!r}"
        assert buttons[0].isEnabled(), text
        buttons[0].click()
        if wait:
            self.settle()

    def type(self, editor, text):
        """Into a QLineEdit, or an editor that holds one."""
        line = editor if isinstance(editor, QLineEdit) else editor.findChild(QLineEdit)
        line.selectAll()
        line.insert(text)
        QTest.keyClick(line, Qt.Key.Key_Return)
        self.settle()

    def pick(self, editor, value):
        """In a Choice, or an editor whose `box` is one."""
        box = getattr(editor, "box", editor)
        box.set_value(value)
        assert box.currentIndex() >= 0, value
        box.activated.emit(box.currentIndex())
        self.settle()

    def type_cell(self, view, row, column, text):
        view.setCurrentIndex(view.model().index(row, column))
        view.edit(view.currentIndex())
        self.type(view.indexWidget(view.currentIndex()), text)

    def paste(self, view, row, column, text):
        QApplication.clipboard().setText(text)
        view.selectionModel().setCurrentIndex(
            view.model().index(row, column), QItemSelectionModel.SelectionFlag.ClearAndSelect
        )
        QTest.keyClick(view, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
        self.settle()

    def undo(self):
        self.document.undo_stack.undo()
        self.settle()


def column_of(view, column):
    """A table's column, as it reads on screen."""
    model = view.model()
    return [model.index(row, column).data() for row in range(model.rowCount())]
