"""The menu bar."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from baliza.core.i18n import tr
from baliza.gui import settings
from baliza.gui.theme import theme

if TYPE_CHECKING:
    from baliza.gui.window import MainWindow

Key = QKeySequence.StandardKey


def build(window: "MainWindow") -> None:
    bar, files = window.menuBar(), window.files
    for old in bar.findChildren(QMenu):
        old.deleteLater()
    bar.clear()
    menu = bar.addMenu(tr("&File"))
    _add(menu, tr("New project"), files.new, Key.New)
    _add(menu, tr("Open…"), files.open, Key.Open)
    _add(menu, tr("Import workbook…"), files.import_workbook, "Ctrl+I")
    _add(menu, tr("Save a blank workbook…"), files.save_template)
    _add(menu, tr("Quit"), window.close, "Ctrl+Q")

    menu, stack = bar.addMenu(tr("&Edit")), window.document.undo_stack
    for action, key in (
        (stack.createUndoAction(menu, tr("Undo")), Key.Undo),
        (stack.createRedoAction(menu, tr("Redo")), Key.Redo),
    ):
        action.setShortcuts(key)
        menu.addAction(action)

    menu = bar.addMenu(tr("&View"))
    _one_of(
        menu.addMenu(tr("Theme")),
        {"system": tr("As the system"), "light": tr("Light"), "dark": tr("Dark")},
        "theme",
        theme().apply,
    )


def _add(menu: QMenu, text: str, action: Callable[[], Any], shortcut: str | Key = "") -> None:
    item = menu.addAction(text)
    item.setShortcut(QKeySequence(shortcut))
    item.triggered.connect(lambda: action())


def _one_of(menu: QMenu, options: Mapping[str, str], setting: str, apply: Callable[[str], Any]) -> None:
    def choose(value: str) -> None:
        settings.put(setting, value)
        apply(value)

    group, chosen = QActionGroup(menu), settings.get(setting, next(iter(options)))
    for value, text in options.items():
        item = group.addAction(menu.addAction(text))
        item.setCheckable(True)
        item.setChecked(value == chosen)
        item.triggered.connect(lambda _=False, value=value: choose(value))
