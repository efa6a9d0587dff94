"""A chart or a table in a titled card, with its exports."""

from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QApplication, QFrame

from baliza.core.display import Chart, Table
from baliza.core.i18n import tr
from baliza.core.saving import replacing
from baliza.gui.theme import theme
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import column, label, menu_button, row
from baliza.gui.widgets.table import TableModel, TableView
from baliza.report.drawing import ChartView


class _Card(QFrame):
    def _lay_out(self, body: Any, actions: list[tuple[str, Any]]) -> None:
        self.setProperty("role", "card")
        self.title, self.note = label(role="heading", wrap=True), label(role="muted", wrap=True)
        self.header = row((self.title, 1), menu_button(tr("Export"), actions, "link"))
        column(self.header, (body, 1), self.note, on=self, spacing=2).setContentsMargins(10, 6, 8, 8)
        self.note.hide()

    def _describe(self, block: Chart | Table) -> None:
        self.title.setText(block.title)
        self.note.setText(block.note)
        self.note.setVisible(bool(block.note))


class _View(ChartView):
    def wheelEvent(self, event: Any) -> None:
        """The wheel scrolls the page. With Ctrl it zooms, after which the plot can be dragged."""
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.plotItem.setMouseEnabled(True, True)
            super().wheelEvent(event)
        else:
            event.ignore()

    def mouseDoubleClickEvent(self, event: QEvent) -> None:
        self.plotItem.setMouseEnabled(False, False)
        self.reset_range()


class Plot(_Card):
    clicked = Signal(float, float)  # in the plot's coordinates

    def __init__(self) -> None:
        super().__init__()
        self.view = _View()
        self.view.setMinimumSize(160, 70)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._lay_out(self.view, [(tr("Copy the picture"), self.copy), (tr("Save as PNG or SVG…"), self.export)])
        self.view.scene().sigMouseClicked.connect(self._click)
        theme().changed.connect(self._redraw)
        self._redraw()

    @property
    def chart(self) -> Chart:
        return self.view.chart

    def show_chart(self, chart: Chart) -> None:
        self._describe(chart)
        self.view.setAccessibleName(chart.title)
        self.view.draw(chart, theme().colours)

    def _redraw(self) -> None:
        self.view.draw(self.chart, theme().colours)

    def _click(self, event: Any) -> None:
        point = self.view.plotItem.vb.mapSceneToView(event.scenePos())
        self.clicked.emit(point.x(), point.y())

    def copy(self) -> None:
        QApplication.clipboard().setImage(self.view.image())

    def export(self) -> None:
        if path := dialogs.file_to_save(self, tr("Save the picture"), self.chart.title, {".png": "PNG", ".svg": "SVG"}):
            with replacing(path) as temporary:
                if path.suffix.lower() == ".svg":
                    self.view.save_svg(temporary)
                else:
                    self.view.image().save(str(temporary), "PNG")  # type: ignore[call-overload]


class TableCard(_Card):
    def __init__(self, most_rows: int = 0) -> None:
        super().__init__()
        self.model = TableModel()
        self.view = TableView(self.model, most_rows)
        actions = [
            (tr("Copy all, with headers"), lambda: self.view.copy(everything=True)),
            (tr("Save as Excel or CSV…"), self.view.export),
        ]
        self._lay_out(self.view, actions)

    def show_table(self, table: Table) -> None:
        self._describe(table)
        self.view.setAccessibleName(table.title)
        self.model.set_table(table)
