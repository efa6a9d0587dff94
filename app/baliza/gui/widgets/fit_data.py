"""The editor of one column of measured values."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication

from baliza.core.display import Cell, Column
from baliza.core.fields import Field
from baliza.core.i18n import tr
from baliza.core.numbers import try_number
from baliza.gui.widgets.basics import button, column, label, row
from baliza.gui.widgets.editors import Editor, Unreadable
from baliza.gui.widgets.import_dialog import import_file
from baliza.gui.widgets.table import GridModel, TableView, Typed
from baliza.gui.widgets.variable_table import ask
from baliza.reliability.fit_reading import pasted_values, read_values


class _Values(GridModel):
    """Ends in a blank row, in which to type the next value."""

    edited = Signal()
    grows = True

    def __init__(self, title: str) -> None:
        super().__init__()
        self.title, self.columns = title, [Column(tr("Value"))]
        self.values: list[Any] = []

    def set_values(self, values: list[Any]) -> None:
        if values != self.values:
            self.beginResetModel()
            self.values = values
            self.endResetModel()

    def change(self, values: list[Any]) -> None:
        self.set_values(values)
        self.edited.emit()

    def count(self) -> int:
        return len(self.values) + 1

    def cell(self, row: int, column: int) -> Cell:
        value = self.values[row] if row < len(self.values) else None
        return str(value) if isinstance(value, Unreadable) else value

    def editable(self, column: int) -> bool:
        return True

    def fault(self, row: int, column: int) -> str:
        text = self.cell(row, column)
        return tr("expected a number, found “{text}”", text=text) if isinstance(text, str) else ""

    def write(self, cells: list[Typed], decimal: str = "") -> None:
        """A cleared cell is taken out."""
        values = dict(enumerate(self.values))
        for place, _, text in cells:
            value = try_number(text, decimal)
            values[place] = Unreadable(text) if value is None and text.strip() else value
        self.change([values[place] for place in sorted(values) if values[place] is not None])


class _View(TableView):
    def __init__(self, values: _Values) -> None:
        super().__init__(values, most_rows=7)
        self.values = values

    def paste(self) -> None:
        """Over the cells from the selected one down."""
        top = min(self.selected_rows(), default=0)
        if found := self.from_clipboard():
            self.values.change([*self.values.values[:top], *found, *self.values.values[top + len(found) :]])

    def from_clipboard(self) -> list[float] | None:
        text, answers = QApplication.clipboard().text(), dict[str, str]()
        while (found := pasted_values(text, answers)).problems:
            if not (answer := ask(self, found.problems)):
                return None
            answers |= answer
        return found.value


class DataEditor(Editor):
    """For `tuple[float, ...]`."""

    wide = True

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.model = _Values(tr(field.spec.label))
        self.view, self._count = _View(self.model), label(role="muted")
        actions = [
            button(tr("Paste"), self.paste, "link", tr("Replace all the values with the column that you copied.")),
            button(tr("Import…"), self.import_values, "link"),
            button(tr("Clear"), lambda: self.model.change([]), "link"),
        ]
        column(self.view, row(*actions, None, self._count, spacing=2), on=self, spacing=2)
        self.setFocusProxy(self.view)
        self.model.edited.connect(self.edited)
        self.model.modelReset.connect(lambda: self._count.setText(tr("n = {count}", count=len(self.model.values))))

    def paste(self) -> None:
        if found := self.view.from_clipboard():
            self.model.change(found)

    def import_values(self) -> None:
        if found := import_file(self, lambda path, answers, _: read_values(path, answers)):
            self.model.change(found)

    def value(self) -> Any:
        return list(self.model.values)

    def set_value(self, value: Any) -> None:
        self.model.set_values(list(value or ()))
