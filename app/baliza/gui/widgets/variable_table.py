"""The compact table of variables: a line of cells for each, and under it whatever the cells cannot tell."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QEvent, QLocale, QObject, QRect, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QStyledItemDelegate, QWidget

from baliza.core.display import Cell, Column, Table
from baliza.core.errors import InputError, Problem, Question
from baliza.core.fields import Field, declared
from baliza.core.i18n import exact, number, tr, unit_text
from baliza.gui.theme import theme
from baliza.gui.widgets import dialogs, variable_sheet
from baliza.gui.widgets import variable_drafts as drafts
from baliza.gui.widgets.basics import tip
from baliza.gui.widgets.editors import choices_of, text_of, value_of
from baliza.gui.widgets.table import GridModel, Index, Role, TableView, Typed
from baliza.gui.widgets.variable_drafts import MOMENTS, Draft
from baliza.probability.variables import Variable
from baliza.tables.write import delimited

KEYS = ("name", "distribution", *MOMENTS)
_SHARES = (17, 27, 20, 20, 16)  # of the table's width


@dataclass(frozen=True)
class Entry:
    name: str
    draft: Draft
    field: Field | None = None  # its declaration, if the study fixes its meaning

    @property
    def symbol(self) -> str:
        return (self.field and self.field.spec.symbol) or self.name

    @property
    def unit(self) -> str:
        return self.field.spec.unit if self.field else self.draft.get("unit", "")

    @property
    def meaning(self) -> str:
        return tr(self.field.spec.label) if self.field else self.draft.get("description", "")

    @property
    def title(self) -> str:
        return self.field.spec.name() if self.field else self.name

    def caption(self) -> str:
        unit = unit_text(self.unit)
        meaning = f"{self.meaning} ({unit})" if self.meaning and unit else self.meaning or unit
        blank = tr(self.field.spec.blank) if self.field and self.field.spec.blank and not self.draft else ""
        return " · ".join(filter(None, [meaning, blank, drafts.details(self.draft)]))


class VariablesModel(GridModel):
    written = Signal(list, bool)  # the entries as the user would have them, and whether one cell was typed

    def __init__(self, title: str, named_by_user: bool) -> None:
        super().__init__()
        self.title, self.grows = title, named_by_user
        self.fields = declared(Variable)
        titles = tr("Name"), tr("Distribution"), tr("Mean"), tr("Std. dev."), tr("C.o.v.")
        self.columns = [
            Column(title, help=self.fields[key].spec.explanation() if key in self.fields else "")
            for key, title in zip(KEYS, titles, strict=True)
        ]
        self.entries: list[Entry] = []
        self.captions: list[str] = []
        self._implied: list[dict[str, float]] = []
        self.faults: dict[tuple[str, str], str] = {}

    def set_entries(self, entries: list[Entry]) -> None:
        resized = len(entries) != len(self.entries)
        if resized:
            self.beginResetModel()
        self.entries, self.captions = entries, [entry.caption() for entry in entries]
        self._implied = [drafts.implied(entry.draft) for entry in entries]
        if resized:
            self.endResetModel()
        self._repaint()

    def set_faults(self, problems: list[Problem]) -> None:
        """Paths start at a variable's name. A fault in a parameter that has no cell marks the distribution."""
        self.faults = {}
        for problem in filter(lambda problem: problem.path, problems):
            name, key, *_ = (*map(str, problem.path), "name")
            self.faults[name, key if key in KEYS else "mean" if key == "value" else "distribution"] = str(
                problem.message
            )
        self._repaint()

    def _repaint(self) -> None:
        if self.entries:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.entries) - 1, len(KEYS) - 1))

    def count(self) -> int:
        return len(self.entries)

    def cell(self, row: int, column: int) -> Cell:
        entry, key = self.entries[row], KEYS[column]
        if key == "name":
            return entry.symbol
        value = drafts.given(entry.draft, key)
        if value is None:
            return self._implied[row].get(key)
        return float(value) if isinstance(value, int | float) else text_of(self.fields[key], value)

    def editable(self, column: int) -> bool:
        return column > 0 or self.grows

    def options(self, column: int) -> list[str]:
        if KEYS[column] != "distribution":
            return []
        optional = any(entry.field and entry.field.optional for entry in self.entries)
        return [*choices_of(self.fields["distribution"]).values(), *([""] if optional else [])]

    def fault(self, row: int, column: int) -> str:
        return self.faults.get((self.entries[row].name, KEYS[column]), "")

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        entry, value = self.entries[row], self.cell(row, column)
        derived = KEYS[column] in MOMENTS and drafts.given(entry.draft, KEYS[column]) is None
        if role == Role.DisplayRole and isinstance(value, float):
            return number(value, ".3g" if derived and KEYS[column] == "cov" else ".4g") if derived else _short(value)
        if role == Role.ForegroundRole and derived:
            return QColor(theme().colours.muted)
        if role == Role.ToolTipRole and not self.fault(row, column):
            variable = drafts.parsed(entry.draft)
            about = entry.field.spec.explanation() if entry.field else " ".join([entry.name, self.captions[row]])
            return tip("\n".join([about, variable.describe() if variable else ""]).strip())
        return super().data(index, role)

    def write(self, cells: list[Typed], decimal: str = "") -> None:
        entries = list(self.entries)
        entries += [Entry("", {"distribution": "normal"})] * (max(cell[0] for cell in cells) + 1 - len(entries))
        for row in {cell[0] for cell in cells}:
            texts = {KEYS[column]: text for place, column, text in cells if place == row}
            name = texts.pop("name", entries[row].name).strip()
            typed = {key: value_of(self.fields[key], text, decimal) for key, text in texts.items()}
            try:
                entries[row] = replace(entries[row], name=name, draft=drafts.edited(entries[row].draft, typed))
            except InputError as error:
                dialogs.complain(None, error)
                return
        self.written.emit(entries, len(cells) == 1)

    def as_table(self) -> Table:
        return variable_sheet.as_table(self.title, {entry.name: entry.draft for entry in self.entries})


def _short(value: float) -> str:
    return exact(float(format(value, ".7g"))) if 1e-3 <= abs(value) < 1e4 else number(value, ".4g")


class _FirstLine(QStyledItemDelegate):
    """Keeps a cell and its editor to the first line of a row."""

    def __init__(self, view: "VariablesView") -> None:
        super().__init__(view)
        self._view, self._plain = view, view.itemDelegate()

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        option.rect.setHeight(self._view.line_height)
        if index.column() == 0:
            option.font.setWeight(QFont.Weight.DemiBold)
        if colour := index.data(Role.ForegroundRole):
            option.palette.setColor(QPalette.ColorRole.HighlightedText, colour)
        self._plain.paint(painter, option, index)

    def createEditor(self, parent: QWidget, option: Any, index: Index) -> QWidget:
        return self._plain.createEditor(parent, option, index)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        return self._plain.eventFilter(editor, event)

    def updateEditorGeometry(self, editor: QWidget, option: Any, index: Index) -> None:
        editor.setGeometry(QRect(option.rect.x(), option.rect.y(), option.rect.width(), self._view.line_height))


class VariablesView(TableView):
    pasted = Signal(dict)  # {name: draft}, from a table that came with its header

    def __init__(self, table: VariablesModel) -> None:
        self.table, self.line_height = table, 24
        super().__init__(table)
        self._delegate = _FirstLine(self)
        for column in range(len(KEYS)):
            self.setItemDelegateForColumn(column, self._delegate)
        self.setShowGrid(False)
        self.setAlternatingRowColors(False)
        self.verticalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setMinimumSectionSize(20)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        table.dataChanged.connect(self.fit)

    def _caption_font(self) -> QFont:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.9)
        return font

    def _caption_height(self, text: str) -> int:
        area = QRect(0, 0, self.viewport().width() - 10, 1000)
        return QFontMetrics(self._caption_font()).boundingRect(area, Qt.TextFlag.TextWordWrap, text).height() + 4

    def fit(self) -> None:
        """All of it is always in sight: the form around it scrolls."""
        self.line_height, width = self.fontMetrics().height() + 9, self.viewport().width()
        longest = max((self.fontMetrics().horizontalAdvance(entry.symbol) for entry in self.table.entries), default=0)
        first = min(max(longest * 9 // 8 + 12, width * _SHARES[0] // 100 - 14), width * 3 // 10)
        self.setColumnWidth(0, first)
        for column, share in enumerate(_SHARES[1:], 1):
            self.setColumnWidth(column, (width - first) * share // sum(_SHARES[1:]))
        heights = [self.line_height + (self._caption_height(text) if text else 0) for text in self.table.captions]
        for row, height in enumerate(heights):
            self.setRowHeight(row, height)
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + (sum(heights) or self.line_height) + 3)
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        painter, colours, width = QPainter(self.viewport()), theme().colours, self.viewport().width()
        painter.setFont(self._caption_font())
        for row, caption in enumerate(self.table.captions):
            top, height = self.rowViewportPosition(row), self.rowHeight(row)
            area = QRect(0, top + self.line_height, width, height - self.line_height)
            painter.fillRect(area, QColor(colours.surface))
            painter.setPen(QColor(colours.muted))
            painter.drawText(area.adjusted(4, 0, -6, 0), Qt.TextFlag.TextWordWrap, caption)
            if row:
                painter.setPen(QColor(colours.border))
                painter.drawLine(0, top, width, top)
        painter.end()

    def copy(self, everything: bool = False) -> None:
        """Whole rows go with their header and every parameter, so that pasting them loses nothing."""
        if everything or len({index.column() for index in self.selectedIndexes()}) < len(KEYS):
            super().copy(everything)
            return
        chosen = [self.table.entries[row] for row in self.selected_rows()]
        table = variable_sheet.as_table("", {entry.name: entry.draft for entry in chosen})
        rows = [[column.title for column in table.columns], *table.rows]
        QApplication.clipboard().setText(delimited(rows, "\t", QLocale.system().decimalPoint()))

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        answers: Mapping[str, str] = {}
        while (found := variable_sheet.pasted_variables(text, answers)) and found.problems:
            answer = ask(self, found.problems)
            if not answer:
                return
            answers = {**answers, **answer}
        if found:
            self.pasted.emit(found.value)
        else:
            super().paste()


def ask(parent: QWidget, problems: list[Problem]) -> dict[str, str]:
    """Put the first question among a paste's problems to the user, or else tell them; empty unless it is answered."""
    question = next((problem for problem in problems if isinstance(problem, Question)), None)
    if question is None:
        dialogs.complain(parent, InputError(problems))
        return {}
    answer = dialogs.choose(parent, str(question), dict(question.options))
    return {} if answer is None else {question.key: answer}
