"""Editors of single declared fields, and the conversion between a field's value and its text."""

import re
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QWidget

from baliza.core.errors import Problem
from baliza.core.fields import Field
from baliza.core.i18n import exact, tr
from baliza.gui.widgets.basics import column, configured, no_mnemonic, with_role
from baliza.tables.names import choice
from baliza.tables.units import try_quantity


@dataclass(frozen=True)
class Unreadable:
    """Typed text that is no number. It stays on screen, and no model accepts it."""

    text: str

    def __str__(self) -> str:
        return self.text


def choices_of(field: Field) -> dict[Any, str]:
    if field.type is bool:
        return {True: tr("yes"), False: tr("no")}
    return {value: tr(text) for value, text in (field.spec.choices or {}).items()}


def text_of(field: Field, value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, list | tuple):
        return "; ".join(text_of(field, item) for item in value)
    if field.type is bool or field.spec.choices:
        return choices_of(field).get(value, str(value))
    return exact(value) if isinstance(value, int | float) else str(value)


def value_of(field: Field, text: str, decimal: str = "") -> Any:
    """A number may carry a unit ("35 bar"). A list is separated by semicolons, spaces or lines."""
    text = text.strip()
    if field.type is bool or field.spec.choices:
        found = choice(text, {value: [name] for value, name in choices_of(field).items()})
        return (text or None) if found is None else found
    if field.type is str:
        return text if text or not field.optional else None
    if field.item:
        parts = re.split(r"[;\n\t]" if re.search("[;\t]", text) else r",?\s+", text)
        return [_number(field, part.strip(), decimal) for part in parts if part.strip()] or (
            None if field.optional else []
        )
    return _number(field, text, decimal) if text else None


def _number(field: Field, text: str, decimal: str) -> Any:
    value = try_quantity(text, field.spec.unit, decimal)
    if value is None:
        return Unreadable(text)
    if int in (field.type, field.item) and re.fullmatch(r"\d{1,3}[.,]000", text):  # 10.000 samples are not 10
        return Unreadable(text)
    return int(value) if int in (field.type, field.item) and value.is_integer() else value


class Editor(QWidget):
    """Edits one field as plain data. It emits `edited` for the user's changes only."""

    edited = Signal()
    wide = False  # takes a form's whole width, under its label

    def value(self) -> Any:
        """What the user has entered, valid or not."""

    def set_value(self, value: Any) -> None:
        """Show a value, as `model_dump` gives it."""

    def set_context(self, draft: dict[str, Any]) -> None:
        """Sees the values of the sibling fields, whenever one changes."""

    def mark(self, problems: list[Problem]) -> list[Problem]:
        """Show faults, whose paths start inside this field. Returns those that the form should still print."""
        return problems


class LineEditor(Editor):
    """A number, a list of numbers or a text."""

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.field, self.wide = field, field.item is not None
        self.line = configured(QLineEdit(), maxLength=10**7, minimumWidth=60)
        self.line.setPlaceholderText(
            tr(field.spec.blank) if field.spec.blank else tr("numbers separated by ;") if self.wide else ""
        )
        self.line.editingFinished.connect(self._finish)
        self._shown = ""
        self.setFocusProxy(self.line)
        column(self.line, on=self)

    def _finish(self) -> None:
        if self.line.text() != self._shown:
            self._shown = self.line.text()
            self.edited.emit()

    def value(self) -> Any:
        return value_of(self.field, self.line.text())

    def set_value(self, value: Any) -> None:
        self._shown = text_of(self.field, value)
        if self.line.text() != self._shown:
            self.line.setText(self._shown)
            self.line.setCursorPosition(0)

    def mark(self, problems: list[Problem]) -> list[Problem]:
        with_role(self.line, "invalid" if problems else "")
        return problems


class Choice(QComboBox):
    """A drop-down that narrows with its form and that scrolling the page does not change."""

    def __init__(self, options: dict[Any, str] | None = None) -> None:
        super().__init__(
            minimumContentsLength=8, sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.set_options(options or {})

    def set_options(self, options: dict[Any, str]) -> None:
        self.values = list(options)
        self.clear()
        self.addItems(list(options.values()))
        self.view().setMinimumWidth(max(map(self.fontMetrics().horizontalAdvance, options.values()), default=0) + 40)

    def value(self) -> Any:
        return self.values[self.currentIndex()] if self.currentIndex() >= 0 else None

    def set_value(self, value: Any) -> None:
        self.setCurrentIndex(self.values.index(value) if value in self.values else -1)

    def wheelEvent(self, event: Any) -> None:
        event.ignore()


class ChoiceEditor(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__()
        blank = {None: tr(field.spec.blank) if field.spec.blank else "–"} if field.optional else {}
        self.box = Choice(blank | choices_of(field))
        self.box.activated.connect(self.edited)
        self.setFocusProxy(self.box)
        column(self.box, on=self)

    def value(self) -> Any:
        return self.box.value()

    def set_value(self, value: Any) -> None:
        self.box.set_value(value)


class FlagEditor(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__()
        self.box = QCheckBox()
        self.box.clicked.connect(self.edited)
        self.setFocusProxy(self.box)
        column(self.box, on=self)

    def value(self) -> Any:
        return self.box.isChecked()

    def set_value(self, value: Any) -> None:
        self.box.setChecked(bool(value))


class ChecksEditor(Editor):
    """Any number of a field's choices."""

    wide = True

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.boxes = {value: QCheckBox(no_mnemonic(text)) for value, text in choices_of(field).items()}
        across = 2 if max(len(box.text()) for box in self.boxes.values()) < 24 else 1
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        for index, box in enumerate(self.boxes.values()):
            grid.addWidget(box, *divmod(index, across))
            box.clicked.connect(self.edited)

    def value(self) -> Any:
        return [value for value, box in self.boxes.items() if box.isChecked()]

    def set_value(self, value: Any) -> None:
        for option, box in self.boxes.items():
            box.setChecked(option in (value or ()))
