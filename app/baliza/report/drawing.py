"""Draws a Chart. The window's plots and the figures of a report are this one view."""

import html
import math
import re
from pathlib import Path
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter, QPolygonF
from PySide6.QtWidgets import QGraphicsPolygonItem

from baliza.core.display import Axis, Band, Bars, Chart, HeatMap, Line, Note, Points, Rule, Shape
from baliza.core.i18n import number, shortened
from baliza.report.colours import LIGHT, SCALE, Colours
from baliza.report.legend import Legend

_PRINT_SHRINK = 1.25  # the window's type is this much larger than a report's
_SCALE_MAP = pg.ColorMap(np.linspace(0, 1, len(SCALE)), list(SCALE))


class _AxisItem(pg.AxisItem):
    """Ticks in the local number format and never rescaled; category names thin out to fit."""

    axis = Axis("")

    def describe(self, axis: Axis, colours: Colours) -> None:
        self.axis = axis
        self.enableAutoSIPrefix(False)
        self.setLogMode(axis.log)
        self.setPen(colours.border)
        self.setTickPen(colours.muted)
        self.setTextPen(colours.muted)
        self.setLabel(html.escape(axis.title), color=colours.text)
        self.setStyle(maxTickLevel=0, tickLength=0, tickTextOffset=5, hideOverlappingLabels=False)
        self.setGrid(False if axis.categories is not None else 45)

    def _name(self, index: int) -> str:
        return shortened((self.axis.categories or [])[index], 28)

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        low, high = sorted((low, high))
        if not (math.isfinite(high - low) and high > low):
            return []
        metrics, upright = QFontMetricsF(self.font()), self.orientation == "left"
        if self.axis.categories is not None:
            count = len(self.axis.categories)
            room = (
                metrics.height()
                if upright
                else 8 + max((metrics.horizontalAdvance(self._name(i)) for i in range(min(count, 200))), default=0)
            )
            step = max(1, math.ceil(room * (high - low) / max(size, 1)))
            return [(1, [i for i in range(0, count, step) if low <= i <= high])]
        most = max(3.0, size / (34 if upright else 76))
        if self.axis.log and high - low > 0.7:
            step, low, high = math.ceil((high - low) / most), max(low, -300), min(high, 300)
            within = (1, 2, 5) if (high - low) * 3 <= most or high - low < 1.5 else (1,)
            ticks = [
                d + math.log10(m) for d in range(math.floor(low), math.ceil(high) + 1) if d % step == 0 for m in within
            ]
            return [(1, [tick for tick in ticks if low <= tick <= high])]
        if self.axis.log:
            return [(1, np.log10(_round_ticks(10**low, 10**high, most)).tolist())]
        return [(1, _round_ticks(low, high, most))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.axis.categories is not None:
            return [self._name(round(value)) for value in values]
        plain = [10.0**value for value in values] if self.axis.log else values
        if self.axis.percent:
            return [number(100 * value, ".6g") + "%" for value in plain]
        if any(0 < abs(value) < 1e-3 for value in plain):  # one notation along the axis
            return [
                re.sub(r"[.,]?0*e", "e", number(value, ".5e")) if 0 < abs(value) < 0.01 else number(value, ".8g")
                for value in plain
            ]
        return [number(value, ".8g") for value in plain]


def _round_ticks(low: float, high: float, most: float) -> list[float]:
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(m * power for m in (1, 2, 5, 10, 20) if (high - low) / (m * power) <= most)
    return [i * step for i in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


class _Polygon(QGraphicsPolygonItem):
    def dataBounds(self, axis: int, **_: Any) -> tuple[float, float]:
        """For the automatic range. Qt's own bounds add the pen's pixels as if they were data."""
        box = self.polygon().boundingRect()
        return (box.top(), box.bottom()) if axis else (box.left(), box.right())


class ChartView(pg.PlotWidget):
    def __init__(self) -> None:
        super().__init__(axisItems={side: _AxisItem(side) for side in ("left", "bottom")}, enableMenu=False)
        self.chart = Chart("", Axis(""), Axis(""), [])
        self._colours = LIGHT
        self._legend = Legend()
        self.setAntialiasing(True)
        self.plotItem.layout.addItem(self._legend, 4, 1)
        self.plotItem.layout.setContentsMargins(4, 8, 22, 4)
        self.plotItem.hideButtons()
        self.plotItem.setMouseEnabled(False, False)

    def draw(self, chart: Chart, colours: Colours) -> None:
        self.chart, self._colours = chart, colours
        plot, box = self.plotItem, self.plotItem.vb
        box.disableAutoRange()
        plot.clear()
        self.setBackground(colours.surface)
        for side, axis in (("bottom", chart.x), ("left", chart.y)):
            plot.getAxis(side).describe(axis, colours)
            plot.getAxis(side).setZValue(-1000)
            plot.showAxis(side, not axis.hidden)
        box.invertX(chart.x.inverted)
        box.invertY(chart.y.inverted)
        box.setAspectLocked(chart.equal_scales)
        for series in chart.series:
            for item in self._items(series):
                plot.addItem(item, ignoreBounds=isinstance(item, pg.TextItem))
        self._legend.show_series(list(chart.series), chart.scale, colours)
        self.reset_range()

    def reset_range(self) -> None:
        box = self.plotItem.vb
        box.enableAutoRange()
        for axis, set_range, convert in (
            (self.chart.x, box.setXRange, self._x),
            (self.chart.y, box.setYRange, self._y),
        ):
            limits = axis.limits or (None if axis.categories is None else (-0.6, len(axis.categories) - 0.4))
            if limits and np.isfinite(ends := convert(limits)).all():
                set_range(*ends, padding=0)

    def _x(self, values: Any) -> Any:
        return _scaled(values, self.chart.x)

    def _y(self, values: Any) -> Any:
        return _scaled(values, self.chart.y)

    def _shade(self, values: Any) -> Any:
        low, high = (self.chart.scale.limits if self.chart.scale else None) or (0, 1)
        values = np.asarray(values, float)
        return np.clip((values - low) / (high - low), 0, 1) if high > low else np.full(values.shape, 0.5)

    def _items(self, series: Any) -> list[Any]:
        colour = QColor(self._colours.of(getattr(series, "colour", 0)))
        match series:
            case Line():
                pen = pg.mkPen(
                    colour,
                    width=series.width * self.devicePixelRatioF(),
                    style=Qt.PenStyle.DashLine if series.dashed else Qt.PenStyle.SolidLine,
                )
                x, y = self._x(series.x), self._y(series.y)
                if not np.isfinite(x + y).any():
                    return []
                line = pg.PlotCurveItem(x, y, pen=pen, connect="finite", antialias=True)
                return (
                    [line, *self._items(Points(series.x, series.y, colour=series.colour, size=6))]
                    if series.markers
                    else [line]
                )
            case Points():
                x, y = self._x(series.x), self._y(series.y)
                shown = np.isfinite(x + y)
                return [
                    pg.ScatterPlotItem(
                        x[shown],
                        y[shown],
                        pen=None,
                        brush=colour,
                        symbol=series.symbol,
                        size=series.size,
                        antialias=True,
                    )
                ]
            case Bars():
                return self._bars(series, colour)
            case Band():
                outline = np.r_[series.x, series.x[::-1]], np.r_[series.low, series.high[::-1]]
                return self._items(Shape(*outline, colour=series.colour, opacity=0.25, outline=False))
            case Shape():
                x, y = self._x(series.x), self._y(series.y)
                shape = _Polygon(QPolygonF([QPointF(a, b) for a, b in zip(x, y, strict=True) if math.isfinite(a + b)]))
                shape.setPen(pg.mkPen(colour if series.outline else None))
                colour.setAlphaF(series.opacity)
                shape.setBrush(colour)
                return [shape]
            case Rule():
                value = float((self._x if series.vertical else self._y)(series.value))
                pen = pg.mkPen(colour, width=1.5 * self.devicePixelRatioF(), style=Qt.PenStyle.DashLine)
                return (
                    [pg.InfiniteLine(value, angle=90 if series.vertical else 0, pen=pen)]
                    if math.isfinite(value)
                    else []
                )
            case Note():
                if series.on_shade is not None:
                    colour = QColor("#ffffff" if self._shade(series.on_shade) > 0.58 else LIGHT.text)
                text = pg.TextItem(series.text, color=colour, anchor=series.anchor)
                text.setPos(float(self._x(series.x)), float(self._y(series.y)))
                return [text]
            case HeatMap():
                return self._heat_map(series)
        raise TypeError(series)

    def _bars(self, bars: Bars, colour: QColor) -> list[Any]:
        along, across = (self._x, self._y) if bars.horizontal else (self._y, self._x)
        positions, base, values, width = np.broadcast_arrays(
            *(np.asarray(v, float) for v in (bars.positions, bars.base, bars.values, bars.width))
        )
        start, end = along(base), along(base + values)
        shown = np.isfinite(end)
        if not shown.any():
            return []
        start = np.where(np.isfinite(start), start, math.floor(end[shown].min() - 0.3))  # a log axis has no zero
        sides = [side[shown] for side in (across(positions - width / 2), across(positions + width / 2), start, end)]
        corners = dict(
            zip(("y0", "y1", "x0", "x1") if bars.horizontal else ("x0", "x1", "y0", "y1"), sides, strict=True)
        )
        if bars.shades is None:
            return [pg.BarGraphItem(**corners, brush=colour, pen=pg.mkPen(None))]
        brushes = _SCALE_MAP.map(self._shade(bars.shades)[shown], mode="qcolor")
        if len(brushes) > 150:  # an outline of its own colour keeps the thinnest bar visible
            return [pg.BarGraphItem(**corners, brushes=brushes, pens=brushes)]
        return [pg.BarGraphItem(**corners, brushes=brushes, pen=pg.mkPen(self._colours.surface, width=2))]

    def _heat_map(self, heat: HeatMap) -> list[Any]:
        values = np.asarray(heat.values, float)
        pixels = _SCALE_MAP.map(np.nan_to_num(self._shade(values)).ravel()).reshape(*values.shape, 4)
        pixels[np.isnan(values)] = 0
        image = pg.ImageItem(pixels, axisOrder="row-major", levels=(0, 255))
        image.setRect(QRectF(-0.5, -0.5, values.shape[1], values.shape[0]))
        return [image]

    def image(self, zoom: float = 2.0) -> QImage:
        picture = QImage(self.size() * zoom, QImage.Format.Format_RGB32)
        pens = {item: item.opts["pen"] for item in self.plotItem.items if isinstance(item, pg.PlotCurveItem)}
        pens |= {item: item.pen for item in self.plotItem.items if isinstance(item, pg.InfiniteLine)}
        for item, pen in pens.items():  # their widths are in device pixels, whatever the zoom
            item.setPen(pg.mkPen(pen.color(), width=pen.widthF() * zoom / self.devicePixelRatioF(), style=pen.style()))
        self._paint_on(picture, QRectF(picture.rect()))
        for item, pen in pens.items():
            item.setPen(pen)
        return picture

    def save_svg(self, path: Path) -> None:
        from PySide6.QtSvg import QSvgGenerator

        generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        generator.setFileName(str(path))
        generator.setTitle(self.chart.title)
        generator.setSize(self.size())
        generator.setResolution(self.logicalDpiX())
        generator.setViewBox(QRectF(self.rect()))
        self._paint_on(generator, QRectF(self.rect()))

    def _paint_on(self, device: Any, target: QRectF) -> None:
        from pyqtgraph.exporters import Exporter

        exporter, painter = Exporter(self.plotItem), QPainter(device)
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        painter.fillRect(target, QColor(self._colours.surface))
        exporter.setExportMode(True, {"painter": painter, "antialias": True, "resolutionScale": 1.0})
        try:
            self.scene().prepareForPaint()
            self.scene().render(painter, target, self.sceneRect())
        finally:
            exporter.setExportMode(False)
            painter.end()


def _scaled(values: Any, axis: Axis) -> Any:
    """Plot coordinates, with NaN for what cannot be drawn."""
    values = np.asarray(values, dtype=float)
    with np.errstate(divide="ignore", invalid="ignore"):
        values = np.log10(values) if axis.log else values
    return np.where(np.isfinite(values), values, np.nan)


def figure(chart: Chart, size: QSize) -> QImage:
    """A chart for print: light, and sharp at `size`."""
    view = ChartView()
    view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    view.resize(size * _PRINT_SHRINK)
    view.draw(chart, LIGHT)
    view.show()
    for _ in range(3):  # an axis learns its width only by being painted
        view.grab()
        view.plotItem.layout.activate()
    picture = view.image()
    view.close()
    view.deleteLater()
    return picture
