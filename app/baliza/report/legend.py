"""A chart's legend and colour scale, in rows below the plot where they hide no data."""

from collections.abc import Iterator
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QLinearGradient, QPainter

from baliza.core.display import Axis, Line, Points, Rule
from baliza.core.i18n import number
from baliza.report.colours import LIGHT, SCALE, Colours

_ROW = 19.0
_SWATCH = 22.0
_SCALE_WIDTH = 110.0


class Legend(pg.GraphicsWidget):
    def __init__(self) -> None:
        super().__init__()
        self._series: list[Any] = []
        self._scale: Axis | None = None
        self._colours = LIGHT

    def show_series(self, series: list[Any], scale: Axis | None, colours: Colours) -> None:
        self._series = list({item.label: item for item in series if getattr(item, "label", "")}.values())
        self._scale, self._colours = scale, colours
        self._fit()
        self.update()

    def resizeEvent(self, event: Any) -> None:
        self._fit()

    def _fit(self) -> None:
        rows = max((row + 1 for _, _, row in self._places()), default=0) + bool(self._scale)
        if rows * _ROW != self.maximumHeight():
            self.setFixedHeight(rows * _ROW)

    def _places(self) -> Iterator[tuple[Any, float, int]]:
        x, row, metrics = 0.0, 0, QFontMetricsF(self.font())
        for item in self._series:
            width = _SWATCH + metrics.horizontalAdvance(item.label) + 18
            if x and x + width - 12 > self.size().width():
                x, row = 0.0, row + 1
            yield item, x, row
            x += width

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setFont(self.font())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for item, x, row in self._places():
            middle, colour = (row + 0.5) * _ROW, QColor(self._colours.of(item.colour))
            if isinstance(item, Line | Rule):
                dashed = isinstance(item, Rule) or item.dashed
                painter.setPen(
                    pg.mkPen(
                        colour, width=2, cosmetic=False, style=Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
                    )
                )
                painter.drawLine(QPointF(x, middle), QPointF(x + 17, middle))
            elif isinstance(item, Points):
                painter.save()
                painter.translate(x + 9, middle)
                pg.graphicsItems.ScatterPlotItem.drawSymbol(
                    painter, item.symbol, 9, pg.mkPen(colour), pg.mkBrush(colour)
                )
                painter.restore()
            else:
                colour.setAlphaF(getattr(item, "opacity", 0.25 if hasattr(item, "low") else 1.0))
                painter.fillRect(QRectF(x + 4, middle - 6, 12, 12), colour)
            self._text(painter, x + _SWATCH, middle, item.label)
        if self._scale and self._scale.limits:
            self._paint_scale(painter, self._scale, self._scale.limits)

    def _paint_scale(self, painter: QPainter, scale: Axis, limits: tuple[float, float]) -> None:
        middle = self.maximumHeight() - _ROW / 2
        low, high = (number(limit, ".0%" if scale.percent else ".3g") for limit in limits)
        x = self._text(painter, 0, middle, f"{scale.title}:  {low}") + 6
        gradient = QLinearGradient(x, 0, x + _SCALE_WIDTH, 0)
        for index, colour in enumerate(SCALE):
            gradient.setColorAt(index / (len(SCALE) - 1), QColor(colour))
        painter.fillRect(QRectF(x, middle - 5, _SCALE_WIDTH, 10), gradient)
        self._text(painter, x + _SCALE_WIDTH + 6, middle, high)

    def _text(self, painter: QPainter, x: float, middle: float, text: str) -> float:
        metrics = QFontMetricsF(self.font())
        painter.setPen(QColor(self._colours.text))
        painter.drawText(QPointF(x, middle + (metrics.ascent() - metrics.descent()) / 2), text)
        return x + metrics.horizontalAdvance(text)
