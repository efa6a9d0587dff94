"""The editors of a wave record and of its transfer table."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox

from baliza.coastal.examples import sines_transfer
from baliza.coastal.present_climate import describe
from baliza.coastal.record import WaveData
from baliza.coastal.record_file import read_record
from baliza.coastal.transfer import Transfer, grid_place, heading_number, read_transfer
from baliza.core.display import Cell, Column
from baliza.core.errors import Problem
from baliza.core.fields import Field
from baliza.core.i18n import tr
from baliza.core.numbers import try_number
from baliza.gui.widgets.basics import button, column, label, menu_button, panel, row
from baliza.gui.widgets.editors import Editor, Unreadable
from baliza.gui.widgets.import_dialog import import_file
from baliza.gui.widgets.table import GridModel, TableView, Typed
from baliza.tables.sheet import letters

_SPARE_COLUMNS = 72  # blank ones, so that a wide table can be typed or pasted


class RecordEditor(Editor):
    wide = True

    def __init__(self, field: Field) -> None:
        super().__init__()
        self._value: Any = None
        self.text = label(role="muted", wrap=True)
        self.button = button(tr("Import a record…"), self.import_record)
        self.setFocusProxy(self.button)
        column(self.text, row(self.button, None), on=self, spacing=4)

    def import_record(self) -> None:
        if record := import_file(self, read_record):
            self.set_value(record)
            self.edited.emit()

    def value(self) -> Any:
        return self._value

    def set_value(self, value: Any) -> None:
        self._value = value
        record = WaveData.model_construct(**value) if isinstance(value, dict) else value
        self.text.setText(describe(record) if record else "")


class _Grid(GridModel):
    """Laid out as in a spreadsheet: the directions in the first row, and the periods in the first column."""

    edited = Signal()
    grows = True

    def __init__(self) -> None:
        super().__init__()
        self.title = tr("Transfer table")
        self.columns = [Column(letters(index)) for index in range(_SPARE_COLUMNS + 2)]
        self.cells: dict[tuple[int, int], Any] = {}
        self.faults: dict[tuple[int, int], str] = {}
        self._count = 2

    def extent(self) -> tuple[int, int]:
        return max((i for i, _ in self.cells), default=0), max((j for _, j in self.cells), default=0)

    def show(self, cells: dict[tuple[int, int], Any]) -> None:
        self.cells = cells
        rows, columns = self.extent()
        if rows + 2 == self._count and columns < len(self.columns):
            self.dataChanged.emit(self.index(0, 0), self.index(self._count - 1, len(self.columns) - 1))
            return
        self.beginResetModel()
        self._count = rows + 2
        self.columns = [Column(letters(index)) for index in range(max(_SPARE_COLUMNS, columns) + 2)]
        self.endResetModel()

    def count(self) -> int:
        return self._count

    def cell(self, row: int, column: int) -> Cell:
        value = self.cells.get((row, column)) if row or column else "s \\ °"
        return str(value) if isinstance(value, Unreadable) else value

    def editable(self, column: int) -> bool:
        return True

    def fault(self, row: int, column: int) -> str:
        return self.faults.get((row, column), "")

    def write(self, cells: list[Typed], decimal: str = "") -> None:
        changed = dict(self.cells)
        for i, j, text in cells:
            value = try_number(text, decimal) if i and j else heading_number(text)
            changed[i, j] = Unreadable(text) if value is None else value
            if not text.strip() or not (i or j):
                del changed[i, j]
        self.show(changed)
        self.edited.emit()

    def lines(self) -> tuple[list[int], list[int]]:
        """The rows and the columns in use. One that is cleared drops out."""
        return sorted({i for i, _ in self.cells} - {0}), sorted({j for _, j in self.cells} - {0})


class TransferEditor(Editor):
    wide = True

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.box, self.grid = QCheckBox(tr("Apply a transfer table")), _Grid()
        self.view = TableView(self.grid, most_rows=13)
        advice = tr("Directions (°) go along the first row, and periods (s) down the first column. Type or paste them.")
        self._body = panel(self.view, label(advice, "muted", wrap=True), spacing=2)
        load = [(tr("Import…"), self.import_table), (tr("The table of Sines"), lambda: self._take(sines_transfer()))]
        column(row(self.box, None, menu_button(tr("Load a table"), load, "link")), self._body, on=self, spacing=2)
        self._body.hide()
        self.box.toggled.connect(self._body.setVisible)
        self.box.clicked.connect(self._switch)
        self.grid.edited.connect(self.edited)

    def _switch(self, on: bool) -> None:
        if on and not self.grid.cells:
            self.set_value(Transfer(periods_s=(1, 30), directions_deg=(0, 360), coefficients=((1, 1), (1, 1))))
        self.edited.emit()

    def import_table(self) -> None:
        if table := import_file(self, lambda path, answers, _: read_transfer(path, answers)):
            self._take(table)

    def _take(self, table: Transfer) -> None:
        self.set_value(table)
        self.edited.emit()

    def value(self) -> Any:
        if not self.box.isChecked():
            return None
        (rows, columns), at = self.grid.lines(), self.grid.cells.get
        return {
            "periods_s": [at((i, 0)) for i in rows],
            "directions_deg": [at((0, j)) for j in columns],
            "coefficients": [[at((i, j)) for j in columns] for i in rows],
        }

    def set_value(self, value: Any) -> None:
        self.box.setChecked(value is not None)
        if value is not None:
            table = dict(value)
            cells = {(0, j): direction for j, direction in enumerate(table["directions_deg"], 1)}
            for i, (period, values) in enumerate(zip(table["periods_s"], table["coefficients"], strict=True), 1):
                cells |= {(i, j): each for j, each in enumerate((period, *values))}
            self.grid.show(cells)

    def mark(self, problems: list[Problem]) -> list[Problem]:
        rows, columns = ([0, *lines] for lines in self.grid.lines())
        places = [(rows[i], columns[j]) for i, j in map(grid_place, problems)]
        self.grid.faults = {place: str(problem.message) for place, problem in zip(places, problems, strict=True)}
        self.grid.show(self.grid.cells)
        return [
            Problem(problem.message, (f"{letters(j)}{i + 1}",) if i or j else ())
            for (i, j), problem in zip(places, problems, strict=True)
        ]
