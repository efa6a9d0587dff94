"""The first and last pages of a dimension's utility curve: its range, and the fitted curve."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider

from baliza.core.errors import InputError
from baliza.core.fields import Spec
from baliza.core.i18n import exact, mark, msg, tr
from baliza.decision.answers import CURVE_TOPICS, Answer, KeptCurve
from baliza.decision.interviewer import Interviewer
from baliza.decision.lotteries import POOR_FIT, fits, misfit, readable
from baliza.decision.outcomes import Outcome
from baliza.decision.utility import SHAPES, Curve
from baliza.gui.pipeline.preferences.page import LevelEntry, Page
from baliza.gui.pipeline.preferences.pictures import OptionCard
from baliza.gui.pipeline.preferences.plots import LargePlot
from baliza.gui.widgets.basics import Banner, button, configured, label, panel, row
from baliza.pipeline import elicitation_words as words
from baliza.pipeline.elicitation import WHOLE, Stakes, proposed_top
from baliza.pipeline.elicitation_present import curve_chart

_OPENINGS = {
    "human": mark("How many people could an accident hurt?"),
    "environmental": mark("How much vegetation could an accident burn?"),
    "financial": mark("How much money could an accident cost?"),
}
_LARGEST = Spec("Largest loss", ge=1e-6, le=1e15)
_STEPS = 200  # of the slider, which sets the certainty equivalent as a share of the largest loss


class RangePage(Page):
    def __init__(self, state: Interviewer, name: str, stakes: Stakes, present: float | None) -> None:
        """`present` is the largest loss that the person has had until now."""
        super().__init__(state)
        self._name, self._stakes = name, stakes
        largest = stakes.largest.get(name)
        self._proposed = proposed_top(name, largest) if largest else None
        self.best = OptionCard((Outcome({name: 0.0}),), {name: 1.0}, caption=tr("At best"))
        self.worst = OptionCard((), {}, caption=tr("At worst"))
        self.entry, self.warning = LevelEntry(tr("Largest loss"), name), Banner()
        self.entry.line.textChanged.connect(self._follow)
        proposal = row(None)
        if stakes.lacks(name):
            proposal = row(label(tr("The data hold no such loss."), "muted"))
        elif self._proposed:
            text = tr("The data suggest {loss}.", loss=words.quantity(name, self._proposed))
            proposal = row(label(text, "muted"), button(tr("Use that"), partial(self._fill, self._proposed), "link"))
        self.lay_out(
            tr(_OPENINGS[name]),
            tr("The next questions stay within this range, and any greater loss will count the same as the worst."),
            (row((self.best, 1), (self.worst, 1), spacing=16), 1),
            row((self.entry, 1), proposal),
            self.warning,
        )
        earlier = [a.value for a in state.interview.answers if (a.topic, a.dimension) == ("range", name)]
        if start := (earlier[-1] if earlier else present or self._proposed):
            self._fill(start)

    def _fill(self, top: float) -> None:
        self.entry.line.setText(exact(top))

    def _top(self) -> float:
        top = self.entry.value()
        if not _LARGEST.allows(top):
            raise InputError(_LARGEST.out_of_range(top))
        if self._name in WHOLE and not top.is_integer():
            raise InputError(msg("expected a whole number, found “{text}”", text=top))
        return top

    def _follow(self) -> None:
        name = self._name
        try:
            top = self._top()
        except InputError:
            return
        self.best.show_option((Outcome({name: 0.0}),), {name: top})
        self.worst.show_option((Outcome({name: top}),), {name: top})
        lines = []
        if top < self._stakes.largest.get(name, 0) * (1 - 1e-3) and not self._stakes.lacks(name):
            lines.append(
                tr(
                    "This cuts off real losses: the data reach {largest}, and all above {top} would count alike.",
                    largest=words.roughly(name, self._stakes.largest[name]),
                    top=words.quantity(name, top),
                )
            )
        if clipped := self._stakes.clipped(name, top):
            pairs = self._stakes.means[name].size
            lines.append(
                tr(
                    "The mean loss exceeds it in {count} of the {pairs} section-scenario pairs.",
                    count=clipped,
                    pairs=pairs,
                )
            )
        self.warning.set_lines(lines)

    def enter(self) -> None:
        self.entry.setFocus()
        self.entry.line.selectAll()

    def proceed(self) -> None:
        try:
            top = self._top()
        except InputError as error:
            self.entry.refuse(error)
            return
        self.answer(level=top)


class CurvePage(Page):
    forward = mark("Accept this curve")

    def __init__(self, state: Interviewer, name: str) -> None:
        super().__init__(state)
        self._name = name
        self._found = [lottery for lottery in state.lotteries(name) if not lottery.question]
        self._fits = fits(self._found, state.largest_loss(name))
        self.plot, self.warning = LargePlot(), Banner()
        self.attitude, self.meaning = label(role="question", wrap=True), label(wrap=True)
        self.parameter = label(role="muted", wrap=True)
        self.shapes = {}
        for curve in sorted(self._fits, key=lambda curve: list(SHAPES).index(curve.shape)):
            remark = (
                tr("best fit")
                if curve is self._fits[0]
                else tr("off by {misfit:.2f}", misfit=misfit(self._found, curve))
            )
            text = tr(SHAPES[curve.shape]) + (f"\n{remark}" if self._found else "")
            help = tr("The curve of this shape that comes nearest to the answers, by least squares in utility.")
            self.shapes[curve.shape] = configured(
                button(text, partial(self.show_curve, curve), help=help), checkable=True
            )
        self.slider = configured(QSlider(Qt.Orientation.Horizontal), minimum=2, maximum=_STEPS - 2, pageStep=10)
        self.slider.setAccessibleName(tr("Shape the curve by hand"))
        self.slider.valueChanged.connect(self._slide)
        side = panel(
            self.attitude,
            self.meaning,
            None,
            *([label(tr("Your answers"), "heading")] if self._found else []),
            *(label(words.unbroken(words.equivalence(name, each)), "aside", wrap=True) for each in self._found),
            None,
            row(*((each, 1) for each in self.shapes.values()), spacing=6),
            None,
            label(tr("Shape the curve by hand"), "heading"),
            self.slider,
            row(label(tr("Takes the gamble"), "muted"), None, label(tr("Takes the sure loss"), "muted")),
            self.parameter,
            role="card",
            margin=16,
        )
        self.lay_out(
            tr("Does this describe you?"),
            tr("The curve shows how good each outcome is to you, from 1 for no loss to 0 for the worst."),
            (row((self.plot, 1), (side, 1), spacing=16), 1),
            self.warning,
        )
        last = [a for a in state.interview.answers if a.topic in CURVE_TOPICS and a.dimension == name][-1].curve
        self.show_curve(last.curve if last and last.max_loss == self._fits[0].max_loss else self._fits[0])

    def show_curve(self, curve: Curve, slid: bool = False) -> None:
        self.curve = curve
        for shape, each in self.shapes.items():
            each.setChecked(shape == curve.shape and (curve in self._fits or not self._found))
        if not slid:
            self.slider.blockSignals(True)
            self.slider.setValue(round(_STEPS * float(curve.level(0.5)) / curve.max_loss))
            self.slider.blockSignals(False)
        self.plot.show_chart(curve_chart(self._name, curve, self._found))
        attitude, meaning = words.attitude_text(self._name, curve)
        self.attitude.setText(attitude)
        self.meaning.setText(meaning)
        self.parameter.setText(words.curve_text(curve))
        poor = tr("This curve is far from some of the answers. Go back to review them, or accept it as it is.")
        self.warning.set_lines([poor] if misfit(self._found, curve) > POOR_FIT else [])

    def _slide(self, step: int, *_: Any) -> None:
        """A straight line has nothing to adjust, so it bends into an exponential."""
        top = self.curve.max_loss
        shape = (
            self.curve.shape if self.curve.shape == "logistic" else "linear" if 2 * step == _STEPS else "exponential"
        )
        self.show_curve(readable(Curve.through(shape, top, top * step / _STEPS)), slid=True)

    def proceed(self) -> None:
        question = Answer(topic="curve", dimension=self._name)
        self.answered.emit(self.state.interview.answered(question, curve=KeptCurve.of(self.curve)))
