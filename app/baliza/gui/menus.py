"""The menu bar."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QTimer
from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from baliza import __version__
from baliza.core import i18n
from baliza.core.i18n import tr
from baliza.gui import settings
from baliza.gui.theme import theme
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import no_mnemonic

if TYPE_CHECKING:
    from baliza.gui.window import MainWindow

Key = QKeySequence.StandardKey


def build(window: "MainWindow") -> None:
    bar = window.menuBar()
    for old in bar.findChildren(QMenu):
        old.deleteLater()
    bar.clear()
    _file_menu(bar.addMenu(tr("&File")), window)

    menu, stack = bar.addMenu(tr("&Edit")), window.document.undo_stack
    for action, key in (
        (stack.createUndoAction(menu, tr("Undo")), Key.Undo),
        (stack.createRedoAction(menu, tr("Redo")), Key.Redo),
    ):
        action.setShortcuts(key)
        menu.addAction(action)
    menu.addSeparator()
    _add(menu, tr("Project notes, currency and log") + "…", partial(_edit_project, window))

    menu, system = bar.addMenu(tr("&View")), {"system": tr("As the system")}
    _one_of(menu.addMenu(tr("Theme")), system | {"light": tr("Light"), "dark": tr("Dark")}, "theme", theme().apply)

    def switch(code: str) -> None:  # later, because it replaces the menu that is calling it
        QTimer.singleShot(0, window, lambda: window.switch_language(code))

    _one_of(menu.addMenu(tr("Language")), system | i18n.LANGUAGES, "language", switch)

    menu = bar.addMenu(tr("&Help"))
    _add(menu, tr("Help on this screen"), window.show_help, "F1")
    about = tr(
        "Baliza {version}: decision support for engineering risk. It uses Qt under the LGPL version 3.",
        version=__version__,
    )
    _add(menu, tr("About Baliza"), lambda: dialogs.tell(window, about))


def _file_menu(menu: QMenu, window: "MainWindow") -> None:
    files = window.files
    _add(menu, tr("New project"), files.new, Key.New)
    _add(menu, tr("Open…"), files.open, Key.Open)
    recent = menu.addMenu(tr("Recent projects"))

    def list_recent() -> None:
        recent.clear()
        for path in files.recent():
            _add(recent, no_mnemonic(str(path)), partial(files.open, path))
        recent.setEnabled(not recent.isEmpty())

    menu.aboutToShow.connect(list_recent)
    _add(menu, tr("Save"), files.save, Key.Save)
    _add(menu, tr("Save As…"), files.save_as, "Ctrl+Shift+S")
    menu.addSeparator()
    _add(menu, tr("Import workbook…"), files.import_workbook, "Ctrl+I")
    _add(menu, tr("Bring in from another project") + "…", files.bring_in)
    _add(menu, tr("Save a blank workbook…"), files.save_template)
    _add(menu, tr("Export the study") + "…", files.export_study)
    menu.addSeparator()
    _add(menu, tr("Report on this study…"), partial(files.report, False), "Ctrl+P")
    _add(menu, tr("Report on the whole project…"), partial(files.report, True), "Ctrl+Shift+P")
    menu.addSeparator()
    _add(menu, tr("Quit"), window.close, "Ctrl+Q")


def _edit_project(window: "MainWindow") -> None:
    from baliza.gui.project_dialog import ProjectDialog

    dialogs.run(ProjectDialog(window, window.document))


def _add(menu: QMenu, text: str, action: Callable[[], Any], shortcut: str | Key = "") -> None:
    item = menu.addAction(text)
    item.setShortcut(QKeySequence(shortcut))
    item.triggered.connect(lambda: action())


def _one_of(menu: QMenu, options: Mapping[str, str], setting: str, apply: Callable[[str], Any]) -> None:
    def choose(value: str) -> None:
        settings.put(setting, value)
        apply(value)

    group, chosen = QActionGroup(menu), settings.get(setting, "system")
    for value, text in options.items():
        item = group.addAction(menu.addAction(text))
        item.setCheckable(True)
        item.setChecked(value == chosen)
        item.triggered.connect(lambda _=False, value=value: choose(value))
