"""Outcomes drawn as large cards, with a row of figures for each loss."""

import functools
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF, QTransform
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from baliza.core.i18n import currency, tr
from baliza.decision.outcomes import Option, Outcome
from baliza.gui.theme import theme
from baliza.pipeline import elicitation_words as words
from baliza.pipeline.elicitation import WHOLE
from baliza.pipeline.elicitation_present import COLOURS

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
_MOST_FIGURES = 30  # up to this many people, each has a figure of their own
_FIGURES = 12
_SIZES = (40, 32, 28)  # of the lettering in pixels, for outcomes of one, two and more lines


def _fitting(base: QFont, text: str, size: float, width: float, bold: bool) -> QFont:
    font = QFont(base)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    font.setPixelSize(max(round(size), 1))
    needed = QFontMetricsF(font).horizontalAdvance(text)
    if needed > width > 0:
        font.setPixelSize(max(int(size * width / needed), 9))
    return font


def write(
    painter: QPainter, box: QRectF, text: str, size: float, colour: str, bold: bool = False, align: Any = LEFT
) -> None:
    """One line, `size` pixels high or as much smaller as it takes to fit."""
    font = _fitting(painter.font(), text, size, box.width(), bold)
    painter.setFont(font)
    painter.setPen(QColor(colour))
    painter.drawText(box, align, QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideRight, box.width() + 4))


@functools.cache
def _figure(name: str, sign: str) -> QPainterPath:
    """A person, a tree or a coin with that sign, one unit high."""
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    if name == "human":
        path.addEllipse(QPointF(0.22, 0.12), 0.12, 0.12)
        for part in (QRectF(0, 0.28, 0.44, 0.38), QRectF(0.07, 0.5, 0.135, 0.5), QRectF(0.235, 0.5, 0.135, 0.5)):
            path.addRoundedRect(part, 0.07, 0.07)
    elif name == "environmental":
        side = [(0.0, 0.0), (0.22, 0.36), (0.11, 0.36), (0.33, 0.78), (0.06, 0.78), (0.06, 1.0)]
        path.addPolygon(QPolygonF([QPointF(0.33 + x, y) for x, y in side + [(-x, y) for x, y in reversed(side)]]))
    else:
        font, lettering = QFont(), QPainterPath()
        font.setPixelSize(100)
        font.setBold(True)
        lettering.addText(0, 0, font, sign)
        bounds = lettering.boundingRect()
        scale = 0.6 / max(bounds.height(), 1)
        path.setFillRule(Qt.FillRule.OddEvenFill)
        path.addEllipse(QRectF(0, 0.1, 0.9, 0.9))
        path.addPath(QTransform(scale, 0, 0, scale, 0.45, 0.55).map(lettering.translated(-bounds.center())))
    return path


def draw_figures(painter: QPainter, box: QRectF, name: str, level: float, top: float) -> None:
    """The whole row is the largest loss, and the coloured part is `level`."""
    colours, shape = theme().colours, _figure(name, currency()[-1] if currency()[-1] in "€£¥" else "$")
    lost = QColor(colours.bad if name == "environmental" else colours.of(COLOURS[name]))  # burnt trees are not green
    count = round(top) if name in WHOLE and 1 <= top <= _MOST_FIGURES else _FIGURES
    width = shape.boundingRect().width()
    size = min(box.height(), box.width() / count / (width * 1.12))
    step = min(box.width() / count, size * width * 1.6)
    for index in range(count):
        left, share = box.left() + index * step, min(max(level / top * count - index, 0), 1)
        figure = QTransform(size, 0, 0, size, left, box.top()).map(shape)
        if share < 1:
            painter.fillPath(figure, QColor(colours.border))
        if share > 0:
            painter.save()
            painter.setClipRect(QRectF(left - 1, box.top() - 1, size * width * share + 1 + (share == 1), size + 2))
            painter.fillPath(figure, lost)
            painter.restore()


class OptionCard(QAbstractButton):
    """With a `letter`, it is an answer to click; without, only a picture under a `caption`."""

    def __init__(self, option: Option, tops: Mapping[str, float], letter: str = "", caption: str = "") -> None:
        super().__init__()
        self.letter, self.caption = letter, caption
        self.setText(letter)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        if letter:
            self.setAttribute(Qt.WidgetAttribute.WA_Hover)
            self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if letter else Qt.FocusPolicy.NoFocus)
        self.show_option(option, tops)

    def show_option(self, option: Option, tops: Mapping[str, float]) -> None:
        self.option, self.tops = option, tops
        self.setAccessibleName(f"{self.letter or self.caption}: {words.option_text(option, tops)}")
        self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(180, 150)

    def mouseDoubleClickEvent(self, event: Any) -> None:
        """The second half of a double click must not answer the next question."""

    def paintEvent(self, event: Any) -> None:
        painter, colours = QPainter(self), theme().colours
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        lit = bool(self.letter) and (self.underMouse() or self.hasFocus())
        painter.setPen(QPen(QColor(colours.accent if lit else colours.border), 3 if lit else 1.5))
        painter.setBrush(QColor(colours.selection if self.letter and self.isDown() else colours.surface))
        painter.drawRoundedRect(QRectF(self.rect()).adjusted(2, 2, -2, -2), 12, 12)
        zoom = max(1.0, self.window().height() / 730)
        box = QRectF(self.rect()).adjusted(20 * zoom, 12 * zoom, -20 * zoom, -12 * zoom)
        head = QRectF(box.left(), box.top(), box.width(), 36 * zoom)
        if self.letter:
            badge = QRectF(head.topLeft(), QPointF(head.left() + head.height(), head.bottom()))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.accent))
            painter.drawEllipse(badge)
            write(painter, badge, self.letter, 21 * zoom, colours.on_accent, True, CENTRE)
            head.setLeft(badge.right() + 12)
        caption = self.caption or (tr("A gamble") if len(self.option) > 1 else tr("For certain"))
        write(painter, head, caption, 21 * zoom, colours.accent, True)
        box.setTop(head.bottom() + 4)
        height = box.height() / max(len(self.option), 1)
        for index, outcome in enumerate(self.option):
            part = QRectF(box.left(), box.top() + index * height, box.width(), height)
            if index:
                painter.setPen(QPen(QColor(colours.border), 1.5, Qt.PenStyle.DashLine))
                painter.drawLine(part.topLeft(), part.topRight())
            self._draw_outcome(painter, part.adjusted(0, 4, 0, -4), outcome, zoom)

    def _draw_outcome(self, painter: QPainter, box: QRectF, outcome: Outcome, zoom: float) -> None:
        colours = theme().colours
        if outcome.chance < 1:
            size = min(box.width() * 0.15, box.height() * 0.5)
            pie = QRectF(box.left() + size * 0.1, box.center().y() - size * 0.78, size, size)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.border))
            painter.drawEllipse(pie)
            painter.setBrush(QColor(colours.text))
            painter.drawPie(pie, 90 * 16, -round(outcome.chance * 360 * 16))
            below = QRectF(box.left(), pie.bottom() + 2, size * 1.2, size * 0.55)
            write(painter, below, words.percent(outcome.chance), size * 0.42, colours.text, True, CENTRE)
            box = box.adjusted(size * 1.2 + 18, 0, 0, 0)
        height = min(box.height() / len(outcome.losses), 140 * zoom)
        top = box.center().y() - height * len(outcome.losses) / 2
        largest = min(  # one size for every line, so that no loss looks weightier than another
            _fitting(
                self.font(),
                words.loss(name, self.tops[name]),
                _SIZES[min(len(outcome.losses), 3) - 1] * zoom,
                box.width(),
                True,
            ).pixelSize()
            for name in outcome.losses
        )
        for name, level in outcome.losses.items():
            text, more = (
                words.asked_loss(name, level, self.tops[name]) if self.letter else (words.loss(name, level), "")
            )
            size = min(height * (0.26 if more else 0.42), largest)
            figures = min(height * 0.36, 46 * zoom)
            y = top + (height - size * (2.3 if more else 1.35) - figures) / 2
            colour = colours.text if level else colours.good
            write(painter, QRectF(box.left(), y, box.width(), size * 1.3), text, size, colour, True)
            y += size * 1.35
            if more:
                write(painter, QRectF(box.left(), y - size * 0.1, box.width(), size), more, size * 0.75, colour)
                y += size * 0.95
            draw_figures(painter, QRectF(box.left(), y, box.width(), figures), name, level, self.tops[name])
            top += height
