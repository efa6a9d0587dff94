"""The interview's window: the utility wizard for each dimension, then the scale-constant wizard."""

from collections.abc import Mapping
from string import Template
from typing import Any, Literal

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent, QShortcut
from PySide6.QtWidgets import QAbstractButton, QDialog, QWidget

from baliza.core.i18n import mark, tr
from baliza.core.study import Floats
from baliza.decision.answers import CURVE_TOPICS, EITHER_OR, Answer, Interview
from baliza.decision.tradeoffs import Check
from baliza.decision.utility import Curve
from baliza.gui.pipeline.preferences.choice_pages import EitherOrPage, OrderPage
from baliza.gui.pipeline.preferences.curve_pages import CurvePage, RangePage
from baliza.gui.pipeline.preferences.page import Page
from baliza.gui.pipeline.preferences.standing import StandingPanel
from baliza.gui.pipeline.preferences.summary_pages import BeginPage, ContradictionPage, ResultPage, WaitingPage
from baliza.gui.theme import theme
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import button, column, label, row, with_role
from baliza.gui.widgets.runner import Runner
from baliza.pipeline import elicitation_words as words
from baliza.pipeline.elicitation import Stakes, dimension_losses, interviewer
from baliza.pipeline.sheets import person_name
from baliza.pipeline.study import Pipeline

_CONSTANT_STAGES = {"order": mark("Order"), "trade": mark("Trade-offs"), "check": mark("Checks")}
_STAGE_OF = {"begin": "order", "order": "order", "trade": "trade", "cross": "check", "gamble": "check"}
_SIZES = {"small": 11, "body": 13, "large": 16, "huge": 21}  # points, in a window 730 pixels high
_STYLE = Template("""
QLabel, QPushButton, QLineEdit, QCheckBox, QSpinBox { font-size: ${body}pt; }
StandingPanel QLabel, StandingPanel QPushButton, StandingPanel QCheckBox, StandingPanel QSpinBox,
QPushButton[role="link"] { font-size: ${small}pt; }
QLabel[role="question"] { font-size: ${huge}pt; font-weight: 600; }
QLabel[role="aside"] { font-size: ${small}pt; }
QLabel[role="claim"] { font-size: ${large}pt; font-weight: 600; }
QPushButton[role="answer"] { font-size: ${large}pt; font-weight: 600; padding: 9px 26px; border-radius: 10px; }
QPushButton[role="answer"]:hover, QPushButton[role="answer"]:focus { border: 2px solid $accent; }
QPushButton:checked { border: 2px solid $accent; }
QLabel[role="stage"], QLabel[role="current"], QLabel[role="done"] {
    font-size: ${small}pt; padding: 4px 12px; border-radius: 12px; border: 1px solid $border; color: $muted; }
QLabel[role="current"] { background: $accent; border-color: $accent; color: $on_accent; font-weight: 600; }
QLabel[role="done"] { background: $good_tint; border-color: $good_tint; color: $good; }
QSlider { min-height: 30px; }
QSlider::groove:horizontal { height: 8px; background: $border; border-radius: 4px; }
QSlider::handle:horizontal {
    width: 22px; margin: -9px 0; border-radius: 13px; background: $accent; border: 2px solid $accent; }
QSlider::handle:horizontal:focus { border-color: $text; }
""")


class Wizard(QDialog):
    """Works on its own copy of the interview. Once it closes, `ending` says what is to become of that."""

    progressed = Signal()

    def __init__(
        self, parent: QWidget, pipeline: Pipeline, interview: Interview, stakes: Stakes, curves: Mapping[str, Curve]
    ) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.ending: Literal["finish", "later", "cancel"] = "later"
        self.pipeline, self.opened_with, self._stakes, self._curves = pipeline, interview, stakes, curves
        self._losses: tuple[dict[str, Curve], Floats | None] = ({}, None)
        self._zoom = 0.0
        self.state = interviewer(interview)
        self.page = Page(self.state)
        self._by_hand = False
        self.runner = Runner(self)
        self.runner.failed.connect(self._go_without_losses)
        self.standing = StandingPanel(pipeline.sections.id, pipeline.as_published)
        self.standing.changed.connect(self._change_settings)
        stages = {name: words.title(name) for name in self.state.asks}
        stages |= {key: tr(text) for key, text in _CONSTANT_STAGES.items() if interview.constants}
        self._stages = {key: label(text, "stage") for key, text in (stages | {"result": tr("Result")}).items()}
        self.back = button(tr("Back"), self.go_back, help=tr("Take back the last answer (Backspace or Alt+Left)."))
        self.stop = button(
            tr("Stop here"), self._stop, help=tr("Ask no more, and use the centre of the constants still possible.")
        )
        self.forward = button("", self._proceed, "primary")
        later = button(
            tr("Continue later"),
            self.reject,
            help=tr("Keep the answers so far in the project, and leave the preferences as they are."),
        )
        cancel = button(tr("Cancel"), self._cancel, help=tr("Leave the project as it was when this window opened."))
        full = button(tr("Full screen"), self._toggle_full_screen, "link", "F11")
        name = person_name(pipeline, pipeline.active)
        self.setWindowTitle(tr("Interview with {name}", name=name) if name else tr("Interview"))
        self._body = row((self.page, 1), self.standing, spacing=18)
        column(
            row(*self._stages.values(), None, label(name[:40], "muted"), full, spacing=6),
            (self._body, 1),
            row(self.back, later, cancel, None, self.stop, self.forward),
            on=self,
            spacing=12,
        ).setContentsMargins(24, 14, 24, 14)
        QShortcut(QKeySequence("Alt+Left"), self, self.back.click)
        QShortcut(QKeySequence("F11"), self, self._toggle_full_screen)
        self.resize(parent.window().size())
        self._restyle()
        self.show_interview(interview)

    @property
    def interview(self) -> Interview:
        return self.state.interview

    def show_interview(self, interview: Interview) -> None:
        self.runner.cancel()
        self._by_hand, self.state = False, interviewer(interview)
        self.progressed.emit()
        if not interview.constants or self.state.curve_question:
            self._show(self._page(), weighing=False)
            return
        curves, pipeline = interview.curves(), self.pipeline
        if self._stakes.largest and self._losses[0] != curves:
            self._show(WaitingPage(self.state, self.runner), weighing=False)
            self.runner.start(lambda run: dimension_losses(pipeline, curves, run), self._take_losses)
            return
        self.state = interviewer(interview, self._losses[1])
        self.standing.show_state(self.state)
        self._show(self._page(), weighing=True)

    def _take_losses(self, losses: Floats | None) -> None:
        self._losses = self.interview.curves(), losses
        self.show_interview(self.interview)

    def _go_without_losses(self) -> None:
        self._take_losses(None)

    def _page(self) -> Page:
        state, step = self.state, self.state.step
        if step is None:
            return ResultPage(state, bool(self.pipeline.decision_maker.preferences))
        if isinstance(step, Check):
            return ContradictionPage(state, step)
        if step.topic in EITHER_OR:
            page = EitherOrPage(state, step, typing=isinstance(self.page, EitherOrPage) and self.page.typing)
            page.by_hand.connect(self._shape_by_hand)
            return page
        if step.topic == "range":
            curve = self._curves.get(step.dimension)
            return RangePage(state, step.dimension, self._stakes, curve.max_loss if curve else None)
        if step.topic == "curve":
            return CurvePage(state, step.dimension)
        return BeginPage(state) if step.topic == "begin" else OrderPage(state)

    def _shape_by_hand(self) -> None:
        if question := self.state.curve_question:
            self._by_hand = True
            self._show(CurvePage(self.state, question.dimension), weighing=False)

    def _show(self, page: Page, weighing: bool) -> None:
        self._body.replaceWidget(self.page, page)
        self.page.hide()
        self.page.deleteLater()
        self.page = page
        page.answered.connect(self.show_interview)
        step, known = self.state.step, self.state.settled if weighing else None
        asking = weighing and isinstance(page, EitherOrPage | OrderPage)
        self.standing.setVisible(weighing)
        self.back.setEnabled(bool(self.interview.standing))
        self.stop.setVisible(asking and bool(self.interview.about("order")))
        with_role(self.stop, "primary" if known and known.covers(self.interview.top) else "")
        self.forward.setText(tr(page.forward))
        self.forward.setVisible(bool(page.forward))
        self._mark_stage(step)
        page.show()
        page.enter()

    def _mark_stage(self, step: Answer | Check | None) -> None:
        if isinstance(step, Answer):
            current = step.dimension if step.topic in CURVE_TOPICS else _STAGE_OF[step.topic]
        else:
            current = "check" if step else "result"
        answered = {_STAGE_OF.get(answer.topic, answer.dimension) for answer in self.interview.standing}
        place = list(self._stages).index(current)
        for index, (key, widget) in enumerate(self._stages.items()):
            with_role(widget, "current" if index == place else "done" if index < place and key in answered else "stage")

    def _change_settings(self, settings: dict[str, Any]) -> None:
        focus = self.focusWidget()
        interview = self.interview.replace(**settings)
        self.show_interview(interview.without(lambda a: a.topic == "stop") if "shortcut" in settings else interview)
        if focus is self.standing.top:
            self.standing.top.setFocus()

    def go_back(self) -> None:
        self.show_interview(self.interview if self._by_hand else self.state.back() or self.interview)

    def _stop(self) -> None:
        self.show_interview(self.interview.answered(Answer(topic="stop")))

    def _proceed(self) -> None:
        if isinstance(self.page, ResultPage):
            self.ending = "finish"
            self.accept()
        elif self.page.forward or isinstance(self.page, EitherOrPage):
            self.page.proceed()

    def _cancel(self) -> None:
        ending: Any = "cancel"
        if self.interview.answers != self.opened_with.answers:
            question = tr("Discard the answers given since this window opened?")
            ending = dialogs.choose(self, question, {"later": tr("Keep them for later"), "cancel": tr("Discard them")})
        if ending:
            self.ending = ending
            self.reject()

    def _toggle_full_screen(self) -> None:
        self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)

    def _restyle(self) -> None:
        zoom = min(max(round(min(self.height() / 730, self.width() / 1366) * 4) / 4, 1.0), 2.0)
        if zoom != self._zoom:
            self._zoom = zoom
            sizes = {name: size * zoom for name, size in _SIZES.items()}
            self.setStyleSheet(_STYLE.substitute(vars(theme().colours) | sizes))
            self.standing.setFixedWidth(round(340 * zoom))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._restyle()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, focus = event.key(), self.focusWidget()
        if event.isAutoRepeat():  # a key held down must not answer a run of questions
            return
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if isinstance(focus, QAbstractButton) and not focus.isCheckable():
                focus.click()
            elif focus is not self.standing.top:
                self._proceed()
        elif key == Qt.Key.Key_Backspace:
            self.back.click()
        elif key in (Qt.Key.Key_Left, Qt.Key.Key_Right) and "b" in self.page.keys:
            self.page.keys["a" if key == Qt.Key.Key_Left else "b"].setFocus()
        elif key == Qt.Key.Key_Escape and self.isFullScreen():
            self._toggle_full_screen()
        elif target := self.page.keys.get(event.text().lower()):
            target.click()
        else:
            super().keyPressEvent(event)
