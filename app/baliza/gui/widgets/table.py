"""The table: it copies to Excel, pastes from it, sorts, exports and marks bad cells."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QItemSelectionModel,
    QLocale,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QSize,
    Qt,
)
from PySide6.QtGui import QColor, QContextMenuEvent, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit, QMenu, QStyledItemDelegate, QTableView, QWidget

from baliza.core.display import Cell, Column, Table
from baliza.core.i18n import exact, tr
from baliza.core.numbers import AMBIGUOUS, decimal_mark
from baliza.gui.theme import theme
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import configured, tip
from baliza.tables import text as text_tables
from baliza.tables.columns import decimal_question, marks_in
from baliza.tables.sheet import cell_text
from baliza.tables.units import without_unit
from baliza.tables.write import delimited, write_table

Index = QModelIndex | QPersistentModelIndex
Typed = tuple[int, int, str]  # row, column, text
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_LEFT, _RIGHT = (
    side | Qt.AlignmentFlag.AlignVCenter for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
_WIDEST = 340
_MOVES = {
    Qt.Key.Key_Return: (1, 0),
    Qt.Key.Key_Enter: (1, 0),
    Qt.Key.Key_Down: (1, 0),
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
}


class GridModel(QAbstractTableModel):
    """Subclasses give `columns`, `count` and `cell`; editable ones also `editable` and `write`."""

    title = ""
    columns: Sequence[Column] = ()
    grows = False  # a paste may run past the last row

    def count(self) -> int:
        return 0

    def cell(self, row: int, column: int) -> Cell:
        return None

    def editable(self, column: int) -> bool:
        return False

    def options(self, column: int) -> Sequence[str]:
        """The texts to choose from, for a column of choices."""
        return ()

    def fault(self, row: int, column: int) -> str:
        return ""

    def row_title(self, row: int) -> str:
        return str(row + 1)

    def write(self, cells: list[Typed], decimal: str = "") -> None:
        """Apply typed or pasted texts as one edit. `decimal` settles texts such as 1.234."""

    def as_table(self) -> Table:
        width = range(len(self.columns))
        return Table(
            self.title, self.columns, [[self.cell(row, column) for column in width] for row in range(self.count())]
        )

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.count()

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if self.editable(index.column()) else flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return self.row_title(section) if role == Role.DisplayRole and section < self.count() else None
        if section >= len(self.columns):
            return None
        if role == Role.TextAlignmentRole:
            return _LEFT if self.count() and isinstance(self.cell(0, section), str | bool) else _RIGHT
        column = self.columns[section]
        return column.title if role == Role.DisplayRole else tip(column.help) if role == Role.ToolTipRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        if role in (Role.DisplayRole, Role.EditRole):
            value = self.cell(row, column)
            if isinstance(value, float) and self.editable(column):
                return exact(value if role == Role.EditRole else float(format(value, ".11g")))
            return self.columns[column].text(value)
        if role == Role.TextAlignmentRole:
            return _LEFT if isinstance(self.cell(row, column), str | bool) else _RIGHT
        if role == Role.BackgroundRole and self.fault(row, column):
            return QColor(theme().colours.bad_tint)
        if role == Role.ToolTipRole:
            value = self.cell(row, column)
            return tip(self.fault(row, column) or (value if isinstance(value, str) and len(value) > 12 else ""))
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index, Role.EditRole):
            self.write([(index.row(), index.column(), str(value))])
        return True


class TableModel(GridModel):
    """A read-only Table that sorts, with blanks last."""

    def __init__(self, table: Table | None = None) -> None:
        super().__init__()
        self._sorting = -1, Qt.SortOrder.AscendingOrder
        self.set_table(table or Table("", [], []))

    def set_table(self, table: Table) -> None:
        self.beginResetModel()
        self.table, self.title, self.columns = table, table.title, table.columns
        self.order = list(range(len(table.rows)))  # the table's row at each place
        column, direction = self._sorting
        if 0 <= column < len(self.columns):
            values = [row[column] for row in table.rows]
            filled = [i for i in self.order if values[i] is not None]
            filled.sort(
                key=lambda i: (isinstance(values[i], str), values[i]), reverse=direction == Qt.SortOrder.DescendingOrder
            )
            self.order = filled + [i for i in self.order if values[i] is None]
        self.endResetModel()

    def count(self) -> int:
        return len(self.order)

    def cell(self, row: int, column: int) -> Cell:
        return self.table.rows[self.order[row]][column]

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order
        self.set_table(self.table)


class _Delegate(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        """A bad cell is outlined too, so that it shows while selected and without relying on colour."""
        super().paint(painter, option, index)
        if index.data(Role.BackgroundRole):
            painter.save()
            painter.setPen(QColor(theme().colours.bad))
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))
            painter.restore()

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        """As in a spreadsheet: Enter moves down, and an arrow ends an entry that was begun by typing."""
        view = self.parent()
        if isinstance(view, TableView) and isinstance(editor, QLineEdit) and event.type() == QEvent.Type.KeyPress:
            key = event.key()  # type: ignore[attr-defined]
            if key in _MOVES and (view.overtyping or not _MOVES[key][1]):
                here = view.currentIndex()
                row, column = here.row() + _MOVES[key][0], here.column() + _MOVES[key][1]
                self.commitData.emit(editor)
                self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
                view.move_to(row, column)
                return True
        return super().eventFilter(editor, event)

    def createEditor(self, parent: QWidget, option: Any, index: Index) -> QWidget:
        model = index.model()
        if isinstance(model, GridModel) and (options := model.options(index.column())):
            box = QComboBox(parent)
            box.addItems(list(options))
            box.activated.connect(lambda: self.commitData.emit(box))
            return box
        return super().createEditor(parent, option, index)


class TableView(QTableView):
    def __init__(self, grid: GridModel, most_rows: int = 0) -> None:
        """With `most_rows`, the view is as tall as its rows, up to that many."""
        super().__init__()
        configured(self, alternatingRowColors=True, wordWrap=False, tabKeyNavigation=False)
        self.grid, self._most_rows = grid, most_rows
        self._widths: list[int] = []
        self.overtyping = False  # the open editor was opened by typing, not by F2 or a double click
        grid.setParent(self)
        self.setModel(grid)
        self.setItemDelegate(_Delegate(self))
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setMinimumSectionSize(16)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.horizontalHeader().setHighlightSections(False)
        if isinstance(grid, TableModel):
            self.verticalHeader().hide()
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            self.horizontalHeader().setSortIndicatorClearable(True)
            self.setSortingEnabled(True)
        grid.modelReset.connect(self.fit)
        self.fit()

    def fit(self) -> None:
        """Columns as wide as their first rows need; spare width is shared out."""
        grid, metrics = self.grid, self.fontMetrics()
        self._widths = [
            max(
                metrics.horizontalAdvance(max(column.title.split("\n"), key=len)) + 22,
                *(
                    min(metrics.horizontalAdvance(grid.data(grid.index(row, index))) + 18, _WIDEST)
                    for row in range(min(grid.count(), 40))
                ),
                48,
            )
            for index, column in enumerate(grid.columns)
        ]
        self._share_width()

    def _share_width(self) -> None:
        spare = self.viewport().width() - sum(self._widths)
        for index, width in enumerate(self._widths):
            self.setColumnWidth(index, width + max(spare, 0) * width // sum(self._widths))
        if self._most_rows:
            rows = max(min(self.grid.count(), self._most_rows), 1) * self.verticalHeader().defaultSectionSize()
            self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + 4 + (12 if spare < 0 else 0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._share_width()

    def sizeHint(self) -> QSize:
        return QSize(280, 200)

    def _selection(self) -> list[Any]:
        selection = self.selectionModel().selection()
        return [selection.at(index) for index in range(selection.count())]

    def move_to(self, row: int, column: int) -> None:
        if (index := self.grid.index(row, column)).isValid():
            self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.overtyping = False
        super().mousePressEvent(event)

    def selected_rows(self) -> list[int]:
        return sorted({row for part in self._selection() for row in range(part.top(), part.bottom() + 1)})

    def _selected_columns(self) -> list[int]:
        return sorted({column for part in self._selection() for column in range(part.left(), part.right() + 1)})

    def _selected_cells(self) -> list[tuple[int, int]]:
        return [(index.row(), index.column()) for index in self.selectedIndexes() if self.grid.editable(index.column())]

    def copy(self, everything: bool = False) -> None:
        """With the system's decimal mark, which is the one that Excel expects."""
        if everything or not self.selected_rows():
            table = self.grid.as_table()
            rows = [[column.title.replace("\n", " ") for column in table.columns], *table.rows]
        else:
            columns = self._selected_columns()
            rows = [[self.grid.cell(row, column) for column in columns] for row in self.selected_rows()]
        QApplication.clipboard().setText(delimited(rows, "\t", QLocale.system().decimalPoint()))

    def paste(self) -> None:
        content = QApplication.clipboard().text().removesuffix("\n").removesuffix("\r")
        rows = [[cell_text(cell) for cell in row] or [""] for row in text_tables.split(content, "\t")[0]]
        decimal = self._decimal_of([cell for row in rows for cell in row])
        if not rows or decimal is None:
            return
        top = min(self.selected_rows(), default=max(self.currentIndex().row(), 0))
        left = min(self._selected_columns(), default=max(self.currentIndex().column(), 0))
        if len(rows) == len(rows[0]) == 1 and len(self._selected_cells()) > 1:
            cells = [(row, column, rows[0][0]) for row, column in self._selected_cells()]
        else:
            cells = [(top + i, left + j, cell) for i, row in enumerate(rows) for j, cell in enumerate(row)]
        too_long = not self.grid.grows and any(row >= self.grid.count() for row, _, _ in cells)
        if too_long or any(
            column >= len(self.grid.columns) or not self.grid.editable(column) for _, column, _ in cells
        ):
            dialogs.tell(
                self,
                tr(
                    "The {rows} × {columns} copied cells do not fit here, so nothing was pasted.",
                    rows=len(rows),
                    columns=max(map(len, rows)),
                ),
            )
            return
        self.grid.write(cells, decimal)

    def _decimal_of(self, cells: list[str]) -> str | None:
        """Excel copies cells as they are shown, so 2.900 may be thousands. None if the user cancels."""
        cells = [without_unit(cell) for cell in dict.fromkeys(cells)]
        marks = marks_in(cells)
        if AMBIGUOUS not in marks or len(marks) == 2:
            return next(iter(marks - {AMBIGUOUS}), "")
        example = next(cell for cell in cells if decimal_mark(cell) == AMBIGUOUS)
        return dialogs.choose(
            self, tr("How should “{text}” be read?", text=example), dict(decimal_question(example, "", "").options)
        )

    def clear_cells(self) -> None:
        if cells := self._selected_cells():
            self.grid.write([(row, column, "") for row, column in cells])

    def export(self) -> None:
        formats = {".xlsx": tr("Excel workbook"), ".csv": "CSV"}
        if path := dialogs.file_to_save(self, tr("Export the table"), self.grid.title or tr("Table"), formats):
            write_table(path, self.grid.as_table())

    def _is_editable(self) -> bool:
        return any(map(self.grid.editable, range(len(self.grid.columns))))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.matches(QKeySequence.StandardKey.Paste) and self._is_editable():
            self.paste()
        elif event.matches(QKeySequence.StandardKey.Delete):
            self.clear_cells()
        else:
            self.overtyping = bool(event.text())
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(tr("Copy"), self.copy)
        menu.addAction(tr("Copy all, with headers"), lambda: self.copy(everything=True))
        if self._is_editable():
            menu.addAction(tr("Paste"), self.paste)
            menu.addAction(tr("Clear"), self.clear_cells)
        menu.addAction(tr("Export…"), self.export)
        menu.popup(event.globalPos())
