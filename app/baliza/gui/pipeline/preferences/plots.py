"""A plot whose lettering can be read from the back of a room."""

import pyqtgraph as pg
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QSizePolicy

from baliza.core.display import Chart
from baliza.gui.widgets.cards import Plot


class LargePlot(Plot):
    def __init__(self, points: float = 12) -> None:
        self._points = points
        super().__init__()
        self.view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.view.plotItem.vb.sigResized.connect(self._frame)

    def show_chart(self, chart: Chart) -> None:
        super().show_chart(chart)
        self._enlarge()

    def _redraw(self) -> None:
        super()._redraw()
        self._enlarge()

    def _frame(self, *_: object) -> None:
        """A drawing to scale needs both ranges set at once, or one of them is cropped."""
        chart = self.chart
        if chart.equal_scales and chart.x.limits and chart.y.limits:
            self.view.plotItem.vb.setRange(xRange=chart.x.limits, yRange=chart.y.limits, padding=0)

    def _enlarge(self) -> None:
        self._frame()
        font, plot = QFont(self.font()), self.view.plotItem
        font.setPointSizeF(self._points)
        plot.setFont(font)
        for side in ("left", "bottom"):
            plot.getAxis(side).setTickFont(font)
            plot.getAxis(side).label.setFont(font)
        for item in plot.items:
            if isinstance(item, pg.TextItem):
                item.setFont(font)
