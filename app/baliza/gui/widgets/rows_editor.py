"""Edits a list of models as a table, one row each."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Signal

from baliza.core.display import Cell, Column
from baliza.core.errors import Problem
from baliza.core.fields import Field, declared
from baliza.core.i18n import tr, unit_text
from baliza.gui.widgets.basics import button, column, row
from baliza.gui.widgets.editors import Editor, choices_of, text_of, value_of
from baliza.gui.widgets.import_dialog import import_file
from baliza.gui.widgets.table import GridModel, TableView, Typed
from baliza.tables.columns import read_columns


class RowsModel(GridModel):
    edited = Signal()
    grows = True

    def __init__(self, fields: list[Field], title: str) -> None:
        super().__init__()
        self.fields, self.title = fields, title
        self.columns = [
            Column(
                (f.spec.symbol or tr(f.spec.label)) + (f"\n({unit_text(f.spec.unit)})" if f.spec.unit else ""),
                help=f.spec.explanation(),
            )
            for f in fields
        ]
        self.rows: list[dict[str, Any]] = []
        self.faults: dict[tuple[Any, ...], str] = {}

    def set_rows(self, rows: list[dict[str, Any]]) -> None:
        if len(rows) == len(self.rows):
            self.rows = rows
            self.repaint()
        else:
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()

    def repaint(self) -> None:
        if self.rows:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.rows) - 1, len(self.fields) - 1))

    def blank_row(self) -> dict[str, Any]:
        return {field.name: field.default for field in self.fields}

    def count(self) -> int:
        return len(self.rows)

    def cell(self, row: int, column: int) -> Cell:
        field = self.fields[column]
        value = self.rows[row].get(field.name)
        return (
            value if value is None or (isinstance(value, float) and not field.spec.choices) else text_of(field, value)
        )

    def editable(self, column: int) -> bool:
        return True

    def options(self, column: int) -> list[str]:
        return list(choices_of(self.fields[column]).values())

    def fault(self, row: int, column: int) -> str:
        return self.faults.get((row, self.fields[column].name)) or self.faults.get((row,), "")

    def write(self, cells: list[Typed], decimal: str = "") -> None:
        rows = [dict(row) for row in self.rows]
        for index, place, text in cells:
            rows += [self.blank_row() for _ in range(index + 1 - len(rows))]
            rows[index][self.fields[place].name] = value_of(self.fields[place], text, decimal)
        self.change(rows)

    def change(self, rows: list[dict[str, Any]]) -> None:
        self.set_rows(rows)
        self.edited.emit()


class RowsEditor(Editor):
    wide = True

    def __init__(self, field: Field, model: RowsModel | None = None) -> None:
        super().__init__()
        self.model = model or RowsModel(
            [f for f in declared(field.item).values() if f.spec.editor != "none"], tr(field.spec.label)
        )
        self.view = TableView(self.model, most_rows=12)
        self.model.edited.connect(self.edited)
        self.buttons = row(None, spacing=2)
        self.add_button(tr("Add"), self.add_row)
        self.add_button(tr("Remove"), self.remove_rows)
        if not any(f.item for f in self.model.fields):
            self.add_button(tr("Import…"), self.import_rows)
        column(self.view, self.buttons, on=self, spacing=2)

    def add_button(self, text: str, action: Callable[[], Any]) -> None:
        self.buttons.insertWidget(self.buttons.count() - 1, button(text, action, "link"))

    def add_row(self) -> None:
        self.model.change([*self.model.rows, self.model.blank_row()])
        self.view.setCurrentIndex(self.model.index(self.model.count() - 1, 0))
        self.view.setFocus()

    def remove_rows(self) -> None:
        """The selected rows, or else the last."""
        gone = self.view.selected_rows() or [self.model.count() - 1]
        self.model.change([each for index, each in enumerate(self.model.rows) if index not in gone])

    def import_rows(self) -> None:
        fields = self.model.fields
        specs = {f.name: f.spec for f in fields if f.type is not bool}
        optional, texts = (
            [f.name for f in fields if not f.required],
            [f.name for f in fields if f.type is str and not f.spec.choices],
        )
        found = import_file(self, lambda path, answers, _: read_columns(path, specs, answers, optional, texts))
        if found:
            given = [dict(zip(found, values, strict=True)) for values in zip(*found.values(), strict=True)]
            self.model.change(
                [self.model.blank_row() | {name: v for name, v in each.items() if v is not None} for each in given]
            )

    def value(self) -> Any:
        return self.model.rows

    def set_value(self, value: Any) -> None:
        self.model.set_rows([dict(each) for each in value or ()])

    def mark(self, problems: list[Problem]) -> list[Problem]:
        self.model.faults = {problem.path[:2]: str(problem.message) for problem in problems}
        self.model.repaint()
        return problems
