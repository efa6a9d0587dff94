"""Editors of typed formulas, which check them at every keystroke."""

import re
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QResizeEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QTextEdit, QWidget

from baliza.core.errors import InputError, Problem
from baliza.core.fields import Field
from baliza.core.i18n import msg, tr
from baliza.gui.theme import theme
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import button, column, configured, discard, label, no_mnemonic, row, tip, with_role
from baliza.gui.widgets.variable_names import DEFINING, NameUser, names_in, sibling, unused_name
from baliza.probability.formula import FUNCTIONS, FormulaError, parse_formula

_NUMBER_OR_NAME = re.compile(r"[0-9.]+(?:[eE][+-]?[0-9]+)?|\w+")
_MOST_LINES = 8


def renamed(formula: str, changes: Mapping[str, str | None]) -> str:
    """
    >>> renamed("e + 1e3*e_2 - exp(e)", {"e": "void", "e3": "x"})
    'void + 1e3*e_2 - exp(void)'
    """
    return _NUMBER_OR_NAME.sub(lambda found: changes.get(found[0]) or found[0], formula)


class _Text(QPlainTextEdit):
    """Wraps and grows with its text. Enter ends the edit, and Shift+Enter starts a line."""

    finished = Signal()

    def __init__(self) -> None:
        super().__init__(tabChangesFocus=True)
        self.document().setDocumentMargin(2)
        self.document().documentLayout().documentSizeChanged.connect(self._grow)
        self._grow()

    def _grow(self) -> None:
        lines = min(max(round(self.document().size().height()), 1), _MOST_LINES)
        self.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 16)
        scrolls = (
            Qt.ScrollBarPolicy.ScrollBarAsNeeded if lines == _MOST_LINES else Qt.ScrollBarPolicy.ScrollBarAlwaysOff
        )
        self.setVerticalScrollBarPolicy(scrolls)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._grow()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not (
            event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        ):
            self.finished.emit()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.finished.emit()


class FormulaBox(QWidget):
    """One formula, with its fault underlined and explained."""

    edited = Signal()
    define = Signal(list)  # the user wants these unknown names as variables

    def __init__(self) -> None:
        super().__init__()
        self.edit, self.status = _Text(), label(wrap=True)
        self.edit.setToolTip(
            tip(
                tr(
                    "Use + - * / ^, comparisons, pi, and {functions}. Angles are in radians; log is the natural one.",
                    functions=", ".join(FUNCTIONS),
                )
            )
        )
        self.offer = button("", lambda: self.define.emit(self._unknown), "link")
        self.fault: FormulaError | None = None
        self.can_define = False
        self._known: list[str] = []
        self._unknown: list[str] = []
        self._committed = ""
        self.edit.textChanged.connect(self._check)
        self.edit.finished.connect(self._finish)
        self.setFocusProxy(self.edit)
        column(self.edit, self.status, row(self.offer, None), on=self, spacing=2)
        self._check()

    def text(self) -> str:
        return self.edit.toPlainText()

    def set_text(self, text: str) -> None:
        self._committed = text
        if text != self.text():
            self.edit.setPlainText(text)

    def enter(self, text: str) -> None:
        """As if it were typed, and Enter pressed."""
        self.edit.setPlainText(text)
        self._finish()

    def set_known(self, names: list[str], can_define: bool) -> None:
        if (names, can_define) != (self._known, self.can_define):
            self._known, self.can_define = names, can_define
            self._check()

    def _finish(self) -> None:
        if self.text() != self._committed:
            self._committed = self.text()
            self.edited.emit()

    def _check(self) -> None:
        text, lines = self.text(), []
        self.fault, self._unknown = None, []
        try:
            if text.strip():
                self._unknown = [name for name in parse_formula(text).names if name not in self._known]
                lines = [str(warning) for warning in parse_formula(text, self._known).warnings]
        except FormulaError as fault:
            self.fault, lines = fault, [str(fault)]
        self.status.setText("\n".join(lines))
        self.status.setVisible(bool(lines))
        with_role(self.status, "error" if self.fault else "muted")
        with_role(self.edit, "invalid" if self.fault else "")
        self.edit.setExtraSelections([self._underline(self.fault)] if self.fault else [])
        offer = tr("Add to the variables: {names}", names=", ".join(self._unknown))
        self.offer.setText(no_mnemonic(self.fontMetrics().elidedText(offer, Qt.TextElideMode.ElideRight, 270)))
        self.offer.setVisible(bool(self._unknown) and self.can_define)

    def _underline(self, fault: FormulaError) -> Any:
        text = self.text()
        start = min(fault.position, len(text.rstrip()) - 1)
        selection: Any = QTextEdit.ExtraSelection()
        cursor, look = QTextCursor(self.edit.document()), QTextCharFormat()
        for end, mode in (
            (start, QTextCursor.MoveMode.MoveAnchor),
            (start + fault.length, QTextCursor.MoveMode.KeepAnchor),
        ):
            cursor.setPosition(len(text[:end].encode("utf-16-le", "replace")) // 2, mode)  # Qt counts UTF-16 units
        look.setBackground(QColor(theme().colours.bad))
        look.setForeground(QColor(theme().colours.surface))
        selection.cursor, selection.format = cursor, look
        return selection


class _Formulas(NameUser):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.boxes: list[FormulaBox] = []
        self._known: list[str] = []

    def _new_box(self) -> FormulaBox:
        box = FormulaBox()
        box.edited.connect(self.edited)
        box.define.connect(self._define)
        self.boxes.append(box)
        self._tell_known()
        return box

    def _define(self, names: list[str]) -> None:
        self.edited.emit()
        sibling(self, "variables").add(*names)

    def _tell_known(self) -> None:
        for box in self.boxes:
            box.set_known(self._known, hasattr(sibling(self, "variables"), "add"))

    def follow(self, changes: Mapping[str, str | None]) -> None:
        for box in self.boxes:
            box.set_text(renamed(box.text(), changes))

    def set_context(self, draft: dict[str, Any]) -> None:
        super().set_context(draft)
        self._known = names_in(draft, *DEFINING)
        self._tell_known()


class FormulaEditor(_Formulas):
    """For a formula in the sibling fields `variables` and `constants`."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.box = self._new_box()
        self.setFocusProxy(self.box)
        column(self.box, on=self)

    def value(self) -> Any:
        return self.box.text() if self.box.text().strip() or not self.field.optional else None

    def set_value(self, value: Any) -> None:
        self.box.set_text(value or "")

    def mark(self, problems: list[Problem]) -> list[Problem]:
        return [] if self.box.fault else problems


class FormulasEditor(_Formulas):
    """For `dict[str, str]`: formulas by name."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.names: list[QLineEdit] = []
        self._named: list[str] = []
        self._rows: list[QWidget] = []
        self._list = column(spacing=4)
        column(self._list, row(button(tr("Add a formula"), self.add, "link"), None), on=self, spacing=2)

    def _append_row(self) -> None:
        place, holder, box = len(self._rows), QWidget(), self._new_box()
        name = configured(QLineEdit(), maximumWidth=96, accessibleName=tr("Name"))
        name.editingFinished.connect(lambda: self._rename(place))
        remove = configured(
            button("×", lambda: self.remove(place), "link", tr("Remove")), accessibleName=tr("Remove"), maximumWidth=24
        )
        row(column(name, None), (box, 1), column(remove, None), on=holder, spacing=4)
        self.names.append(name)
        self._rows.append(holder)
        self._list.addWidget(holder)

    def _rename(self, place: int) -> None:
        if place >= len(self._named) or (name := self.names[place].text().strip()) == self._named[place]:
            return
        if name and name not in self._named:
            self._named[place] = name
            self.edited.emit()
            return
        self.names[place].setText(self._named[place])
        cause = msg("The name “{name}” is already in use.", name=name) if name else msg("Every row needs a name.")
        dialogs.complain(self, InputError(cause))

    def add(self) -> None:
        self._change(dict(self.value() or {}) | {unused_name("g", self._named): ""})
        self.boxes[-1].setFocus()

    def remove(self, place: int) -> None:
        self._change({name: text for name, text in self.value().items() if name != self._named[place]})

    def _change(self, formulas: dict[str, str]) -> None:
        self.set_value(formulas)
        self.edited.emit()

    def value(self) -> Any:
        formulas = {name: box.text() for name, box in zip(self._named, self.boxes, strict=True)}
        return formulas if formulas or not self.field.optional else None

    def set_value(self, value: Any) -> None:
        formulas = dict(value or {})
        self._named = list(formulas)
        while len(self._rows) < len(formulas):
            self._append_row()
        while len(self._rows) > len(formulas):
            self.names.pop()
            self.boxes.pop().blockSignals(True)
            discard(self._rows.pop())
        for line, box, (name, text) in zip(self.names, self.boxes, formulas.items(), strict=True):
            line.setText(name)
            line.setCursorPosition(0)
            box.set_text(text)

    def mark(self, problems: list[Problem]) -> list[Problem]:
        explained = {name for name, box in zip(self._named, self.boxes, strict=True) if box.fault}
        return [problem for problem in problems if not (problem.path and problem.path[0] in explained)]
