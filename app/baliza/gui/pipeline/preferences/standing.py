"""Beside the questions on scale constants: what the answers so far leave open."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QCheckBox, QFrame, QSpinBox, QWidget

from baliza.core.i18n import tr
from baliza.decision.interviewer import Interviewer
from baliza.decision.region import Settled
from baliza.gui.pipeline.preferences.pictures import CENTRE, write
from baliza.gui.pipeline.preferences.plots import LargePlot
from baliza.gui.theme import theme
from baliza.gui.widgets.basics import column, configured, label, panel, row, tip, with_role
from baliza.pipeline import elicitation_present as present
from baliza.pipeline import elicitation_words as words

_LEAST_CELL = 17
_WIDTH = 320  # the grid is laid out for this width, and scaled to its own


class PairsGrid(QWidget):
    """A staircase with a section on each step, and a cell where one's column meets another's row."""

    def __init__(self) -> None:
        super().__init__()
        self.known: Settled | None = None
        self.names: list[str] = []
        self.setMinimumHeight(8 * _LEAST_CELL)
        self.setToolTip(
            tip(tr("The sections in their likeliest order. A cell stands for the sections above it and to its right."))
        )

    def show_pairs(self, known: Settled, ids: Sequence[str] | None) -> None:
        """Without `ids`, the sections go by their places."""
        self.known = known
        self.names = [
            ids[item] if ids else tr("Place {number}", number=place)
            for place, item in enumerate(known.order[:20].tolist(), start=1)
        ]
        self.update()

    def paintEvent(self, event: Any) -> None:
        if not self.known:
            return
        painter, colours = QPainter(self), theme().colours
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        zoom = self.width() / _WIDTH
        painter.scale(zoom, zoom)
        height = self.height() / zoom
        count = min(len(self.names), max(int(height / _LEAST_CELL), 8), (_WIDTH - 90) // _LEAST_CELL)
        size = min(height / count, (_WIDTH - 90) / count, 26)

        def cell(x: float, y: float, settled: bool) -> None:
            box = QRectF(x, y, size - 2, size - 2)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.good if settled else colours.warning_tint))
            painter.drawRoundedRect(box, 3, 3)
            write(
                painter,
                box,
                "✓" if settled else "?",
                size * 0.7,
                colours.surface if settled else colours.warning,
                True,
                CENTRE,
            )

        for i in range(count):
            for j in range(i):
                cell(j * size, i * size, bool(self.known.pairs[j, i]))
            room = _WIDTH - i * size - (110 if i < 2 else 0)
            write(
                painter,
                QRectF(i * size + 2, i * size, room, size - 2),
                self.names[i],
                min(size * 0.72, 15),
                colours.text,
            )
        for i, text in enumerate((tr("settled"), tr("still open"))):
            cell(_WIDTH - 105, i * size, not i)
            write(painter, QRectF(_WIDTH - 103 + size, i * size, 103 - size, size - 2), text, 13, colours.muted)


class StandingPanel(QFrame):
    changed = Signal(dict)  # the interview's settings

    def __init__(self, ids: Sequence[str], as_published: bool) -> None:
        super().__init__()
        self._ids, self._as_published = ids, as_published
        self.sentence, self.count = label(role="heading", wrap=True), label(wrap=True)
        self._verdict = panel(self.sentence, role="neutral", margin=8)
        self.triangle, self.pairs = LargePlot(10), PairsGrid()
        self.top = configured(QSpinBox(), minimum=1, maximum=max(len(ids), 1), keyboardTracking=False)
        self.top.setAccessibleName(tr("Places that matter"))
        self.top.setToolTip(tip(tr("How many leading places must be settled, each in its order.")))
        self.shortcut, self.names = QCheckBox(tr("Ask the fewest questions")), QCheckBox(tr("Show the sections' names"))
        self.shortcut.setToolTip(tip(tr("Each question is picked to settle the most. The checks are left out.")))
        self.names.setToolTip(tip(tr("They are hidden so that they do not sway the answers.")))
        self.top.valueChanged.connect(lambda top: self.changed.emit({"top": top}))
        self.shortcut.clicked.connect(lambda on: self.changed.emit({"shortcut": on}))
        self.names.clicked.connect(lambda on: self.changed.emit({"names_shown": on}))
        self._pairs = panel(self.count, (self.pairs, 1), role="card", margin=8, spacing=4)
        self._settings = panel(
            row(label(tr("Places that matter")), self.top, None), self.shortcut, self.names, spacing=3
        )
        column(self._verdict, (self.triangle, 11), (self._pairs, 9), self._settings, on=self, spacing=6)

    def show_state(self, state: Interviewer) -> None:
        interview, known, tradeoffs = state.interview, state.settled, state.tradeoffs
        marks = [present.point(tradeoffs.constants(), size=5)] if tradeoffs.order else []
        self.triangle.show_chart(
            present.triangle(tr("Constants still possible"), [*present.region(tradeoffs.corners), *marks])
        )
        self._pairs.setVisible(known is not None)
        self._settings.setVisible(known is not None)
        if known is None:
            self.sentence.setText(tr("Once the data are complete, this panel also shows which places are settled."))
            return
        sentence = words.standing(known, interview.top)
        if state.contradictions():
            sentence += " " + tr("This sets aside the contradicting answers.")
        self.sentence.setText(
            tr("As published (2015): {sentence}", sentence=sentence) if self._as_published else sentence
        )
        with_role(self._verdict, "good" if known.covers(interview.top) else "neutral")
        self.count.setText(words.pairs_text(known))
        self.pairs.show_pairs(known, self._ids if interview.names_shown else None)
        self.top.blockSignals(True)
        self.top.setValue(interview.top)
        self.top.blockSignals(False)
        self.shortcut.setChecked(interview.shortcut)
        self.names.setChecked(interview.names_shown)
