"""Light or dark, following the system unless the user has chosen."""

import functools
from dataclasses import asdict
from string import Template

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from baliza.core.locations import shipped
from baliza.report.colours import DARK, LIGHT, Colours


class Theme(QObject):
    changed = Signal()
    colours: Colours = LIGHT
    mode = "system"

    def apply(self, mode: str) -> None:
        """`mode` is "system", "light" or "dark"."""
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        self.mode = mode
        dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark if mode == "system" else mode == "dark"
        self.colours = DARK if dark else LIGHT
        app.setPalette(_palette(self.colours))
        app.setStyleSheet(
            Template((shipped("resources") / "style.qss").read_text(encoding="utf-8")).safe_substitute(
                asdict(self.colours), resources=shipped("resources").as_posix()
            )
        )
        self.changed.emit()


@functools.cache
def theme() -> Theme:
    return Theme()


def _palette(colours: Colours) -> QPalette:
    role, palette = QPalette.ColorRole, QPalette(QColor(colours.surface), QColor(colours.window))
    for colour, roles in (
        (colours.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (colours.surface, (role.Base, role.Button, role.ToolTipBase)),
        (colours.stripe, (role.AlternateBase,)),
        (colours.accent, (role.Highlight, role.Link, role.Accent)),
        (colours.on_accent, (role.HighlightedText,)),
        (colours.muted, (role.PlaceholderText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.muted))
    return palette
