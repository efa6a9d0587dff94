"""Labels, buttons, cards and layouts. Text given to these is always shown as text, never as markup."""

import html
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from baliza.core.i18n import tr

W = TypeVar("W", bound=QWidget)
Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | None  # a pair gives its stretch; None is empty stretch


def with_role(widget: W, role: str) -> W:
    """Pick one of the looks in resources/style.qss."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
    return widget


def configured(widget: W, **properties: Any) -> W:
    """Set Qt properties by name, which PySide's type stubs do not allow in most constructors."""
    for name, value in properties.items():
        if not widget.setProperty(name, value):
            raise AttributeError(name)
    return widget


def tip(text: str) -> str:
    """Plain text as a tooltip that wraps."""
    return f"<qt>{html.escape(text)}</qt>".replace("\n", "<br>") if text else ""


def no_mnemonic(text: str) -> str:
    return text.replace("&", "&&")


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setProperty("role", role)
    return widget


def button(text: str, action: Callable[[], Any] | None = None, role: str = "", help: str = "") -> QPushButton:
    widget = configured(QPushButton(no_mnemonic(text)), toolTip=tip(help), autoDefault=False)
    widget.setProperty("role", role)
    if action:
        widget.clicked.connect(lambda: action())
    return widget


def menu_button(text: str, actions: Iterable[tuple[str, Callable[[], Any]]], role: str = "") -> QPushButton:
    widget = button(f"{text} ▾", role=role)
    menu = QMenu(widget)
    for name, action in actions:
        menu.addAction(no_mnemonic(name)).triggered.connect(lambda _=False, action=action: action())
    widget.setMenu(menu)
    return widget


def _fill(layout: QBoxLayout, items: Iterable[Item], margin: int, spacing: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        part, stretch = item if isinstance(item, tuple) else (item, 0)
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, stretch)
        else:
            layout.addWidget(part, stretch)


def column(*items: Item, on: QWidget | None = None, margin: int = 0, spacing: int = 8) -> QVBoxLayout:
    layout = QVBoxLayout(on) if on else QVBoxLayout()
    _fill(layout, items, margin, spacing)
    return layout


def row(*items: Item, on: QWidget | None = None, margin: int = 0, spacing: int = 8) -> QHBoxLayout:
    layout = QHBoxLayout(on) if on else QHBoxLayout()
    _fill(layout, items, margin, spacing)
    return layout


def panel(*items: Item, role: str = "", margin: int = 0, spacing: int = 8) -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    column(*items, on=frame, margin=margin, spacing=spacing)
    return frame


def card(*items: Item) -> QFrame:
    return panel(*items, role="card", margin=10, spacing=6)


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setWidget(widget)
    return area


def discard(widget: QWidget) -> None:
    widget.hide()
    widget.setParent(None)
    widget.deleteLater()


class Banner(QFrame):
    """Lines on a tinted ground ("warning", "problem" or "info"); hidden while there are none, and folded when long."""

    _MOST = 30

    def __init__(self, role: str = "warning", folded_lines: int = 2) -> None:
        super().__init__()
        self.setProperty("role", role)
        self.lines: list[str] = []
        self._folded_lines, self._open = folded_lines, False
        self._text = label(wrap=True)
        self._text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._more = button("", self._toggle, "link")
        row((self._text, 1), self._more, on=self).setContentsMargins(10, 5, 8, 5)
        self.hide()

    def set_lines(self, lines: Iterable[Any]) -> None:
        self.lines = [str(line) for line in lines]
        hidden = len(self.lines) - self._folded_lines
        shown = self.lines[: self._MOST if self._open else self._folded_lines]
        if self._open and len(self.lines) > self._MOST:
            shown.append(tr("{count} more", count=len(self.lines) - self._MOST))
        self._text.setText("\n".join(shown))
        self._more.setText(tr("Show less") if self._open else tr("{count} more", count=hidden))
        self._more.setVisible(hidden > 0)
        self.setVisible(bool(self.lines))

    def _toggle(self) -> None:
        self._open = not self._open
        self.set_lines(self.lines)


class Headline(QFrame):
    """The sentence with which a result leads."""

    def __init__(self) -> None:
        super().__init__()
        self.sentence, self.detail = label(role="headline", wrap=True), label(role="muted", wrap=True)
        self.sentence.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        column(self.sentence, self.detail, on=self, spacing=2).setContentsMargins(14, 8, 12, 8)
        self.set_text("")

    def set_text(self, sentence: str, detail: str = "", verdict: str = "neutral") -> None:
        self.sentence.setText(sentence)
        self.detail.setText(detail)
        self.detail.setVisible(bool(detail))
        with_role(self, verdict)
