"""The triangle of scale constants, with a point to drag and the ranking that follows it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from baliza.core.display import Line, Series
from baliza.core.i18n import tr
from baliza.core.study import Floats
from baliza.decision import charts, sensitivity
from baliza.gui.pipeline.preferences.plots import LargePlot
from baliza.gui.widgets.basics import button, column, row
from baliza.gui.widgets.cards import TableCard
from baliza.pipeline import elicitation_present as present

_KEY_STEP = 0.01
_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}


class TriangleView(QWidget):
    """Dragging only explores: the project changes when the constants are `chosen`."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._ids: Sequence[str] = ()
        self._ground: list[Series] = []
        self._losses = np.zeros((0, 3))
        self.own = self.k = np.full(3, 1 / 3)
        self.plot, self.intervals, self.ranking = LargePlot(9.5), TableCard(most_rows=3), TableCard()
        self.plot.view.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.plot.view.viewport().setCursor(Qt.CursorShape.CrossCursor)
        self.plot.view.viewport().installEventFilter(self)
        self.plot.view.installEventFilter(self)
        self.use = button(tr("Use these constants"), lambda: self.chosen.emit(self.k), "primary")
        self.reset = button(tr("Put the point back"), lambda: self.move_to(self.own))
        side = column(self.intervals, (self.ranking, 1), row(None, self.reset, self.use), spacing=6)
        row((self.plot, 1), (side, 1), on=self, spacing=6)

    def show_losses(self, ids: Sequence[str], losses: Floats, own: Floats, region: Floats | None) -> None:
        """`region` holds the corners of the constants that fit the person's answers."""
        self._ids, self._losses, self.own = ids, losses, own
        self._ground = charts.leader_parts(sensitivity.leaders(losses), ids)
        if region is not None:
            self._ground += present.region(region, tr("Fits the answers"))
        self.move_to(own)

    def move_to(self, k: Floats) -> None:
        self.k, losses, moved = k, self._losses, k is not self.own
        marks: list[Series] = []
        if len(same := sensitivity.polygon(sensitivity.keeping(losses, k))):
            marks.append(Line(*charts.outline(same), tr("Same ranking throughout"), "text", dashed=True, width=1.2))
        marks.append(present.point(self.own, tr("The decision maker's constants"), 11, "d"))
        marks.append(present.point(k, tr("Point being tried"), 14))
        note = tr("Drag the point, or use the arrow keys. A dimension weighs more near its corner.")
        self.plot.show_chart(present.triangle(tr("Which section comes first"), [*self._ground, *marks], note))
        self.intervals.show_table(
            present.interval_table(k, sensitivity.intervals(losses, k), sensitivity.intervals(losses, k, 1))
        )
        self.ranking.show_table(present.live_ranking(self._ids, losses, k, self.own))
        self.use.setEnabled(moved)
        self.reset.setEnabled(moved)

    def eventFilter(self, watched: QObject, event: Any) -> bool:
        kind = event.type()
        if (
            kind in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseMove)
            and event.buttons() & Qt.MouseButton.LeftButton
        ):
            view = self.plot.view
            if watched is view.viewport():
                at = view.plotItem.vb.mapSceneToView(view.mapToScene(event.position().toPoint()))
                view.setFocus()
                self.move_to(charts.from_plane(at.x(), at.y()))
                return True
        if kind == QEvent.Type.KeyPress and event.key() in _ARROWS:
            self.move_to(charts.from_plane(*charts.to_plane(self.k)[0] + _KEY_STEP * np.array(_ARROWS[event.key()])))
            return True
        return False
