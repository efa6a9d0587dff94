"""A plot whose lettering can be read from the back of a room."""

import pyqtgraph as pg
from PySide6.QtGui import QFont

from baliza.core.display import Chart
from baliza.gui.widgets.cards import Plot


class LargePlot(Plot):
    def __init__(self, points: float = 12) -> None:
        self._points = points
        super().__init__()

    def show_chart(self, chart: Chart) -> None:
        super().show_chart(chart)
        self._enlarge()

    def _redraw(self) -> None:
        super()._redraw()
        self._enlarge()

    def _enlarge(self) -> None:
        font, plot = QFont(self.font()), self.view.plotItem
        font.setPointSizeF(self._points)
        plot.setFont(font)
        for side in ("left", "bottom"):
            plot.getAxis(side).setTickFont(font)
            plot.getAxis(side).label.setFont(font)
        for item in plot.items:
            if isinstance(item, pg.TextItem):
                item.setFont(font)
