"""The pages that explain: the start of the scale constants, a contradiction, and the result."""

from PySide6.QtWidgets import QFrame, QProgressBar

from baliza.core.display import Colour
from baliza.core.i18n import mark, tr
from baliza.decision.answers import Answer
from baliza.decision.interviewer import Interviewer
from baliza.decision.outcomes import mended
from baliza.decision.shares import share_figure
from baliza.decision.tradeoffs import Check
from baliza.gui.pipeline.preferences.page import Page
from baliza.gui.pipeline.preferences.pictures import OptionCard
from baliza.gui.pipeline.preferences.plots import LargePlot
from baliza.gui.theme import theme
from baliza.gui.widgets.basics import Banner, button, configured, label, panel, row
from baliza.gui.widgets.runner import ProgressStrip, Runner
from baliza.pipeline import elicitation_words as words
from baliza.pipeline.elicitation_present import COLOURS, curve_chart


def _bar(share: float, colour: Colour) -> QProgressBar:
    bar = configured(QProgressBar(), maximum=1000, value=round(1000 * min(share, 1)), textVisible=False)
    fill = theme().colours.of(colour)
    bar.setStyleSheet(
        f"QProgressBar {{ min-height: 16px; max-height: 16px; }} QProgressBar::chunk {{ background: {fill}; }}"
    )
    return bar


class WaitingPage(Page):
    forward = ""

    def __init__(self, state: Interviewer, runner: Runner) -> None:
        super().__init__(state)
        progress = ProgressStrip(runner)
        progress.cancel.hide()  # the wizard's own buttons serve
        self.lay_out(tr("Computing…"), "", progress, None)


class BeginPage(Page):
    def __init__(self, state: Interviewer) -> None:
        super().__init__(state)
        tops = state.tops()
        best, worst = (
            OptionCard(mended(tops, names), tops, caption=text)
            for names, text in ((tops, tr("At best")), ((), tr("At worst")))
        )
        self.lay_out(
            tr("Now, the three kinds of loss together"),
            tr("You will choose between outcomes within these limits, and may stop once the ranking is settled."),
            (row((best, 1), (worst, 1), spacing=16), 1),
        )


class ContradictionPage(Page):
    forward = mark("Keep both and go on")

    def __init__(self, state: Interviewer, check: Check) -> None:
        super().__init__(state)
        self._check = check
        implied, said = words.sides(check, state.tops())
        self.lay_out(
            tr("These answers do not agree."),
            tr(
                "That is common. Answer either side again, or keep both: the constants then follow the trade-offs on "
                "the left."
            ),
            (
                row(
                    (self._side(tr("The trade-offs"), implied, True), 1),
                    (self._side(words.check_name(check), said, False), 1),
                    spacing=16,
                ),
                1,
            ),
        )

    def _side(self, title: str, meaning: str, trade_offs: bool) -> QFrame:
        state, check = self.state, self._check
        again = button(
            tr("Answer the trade-offs again") if trade_offs else tr("Answer this again"),
            lambda: self.answered.emit(state.asking_again(check, trade_offs)),
            "answer",
        )
        self.keys |= dict.fromkeys("a1" if trade_offs else "b2", again)
        last: dict[tuple[str, str], Answer] = {(a.dimension, a.other): a for a in state.disputed(check, trade_offs)}
        quotes = [
            label(words.unbroken(words.recalled(answer, state.tops())), "muted", wrap=True) for answer in last.values()
        ]
        return panel(
            label(title, "group"),
            label(words.unbroken(meaning), "claim", wrap=True),
            *(
                []
                if check.topic == "order"
                else [_bar((check.implied if trade_offs else check.said).estimate, "accent")]
            ),
            *quotes,
            None,
            again,
            role="card",
            margin=16,
            spacing=10,
        )

    def proceed(self) -> None:
        self.answered.emit(self.state.kept(self._check))


class ResultPage(Page):
    forward = mark("Finish")

    def __init__(self, state: Interviewer, has_constants: bool) -> None:
        super().__init__(state)
        if state.interview.constants:
            self._show_constants()
            return
        curves, plots = state.interview.curves(), []
        for name in state.asks:
            plots.append(LargePlot())
            title = f"{words.title(name)}: {words.attitude_text(name, curves[name])[0]}"
            plots[-1].show_chart(
                curve_chart(name, curves[name], [x for x in state.lotteries(name) if not x.question], title)
            )
        self.lay_out(
            tr("That is all. Finish to keep the answers."),
            tr("If the scale constants depended on what has changed, they will be flagged.")
            if has_constants
            else tr("The sections can be ranked once the scale constants are elicited too."),
            (row(*((plot, 1) for plot in plots)), 1),
        )

    def _show_constants(self) -> None:
        state, tradeoffs = self.state, self.state.tradeoffs
        k, tops, cards = tradeoffs.constants(), state.tops(), []
        for index in sorted(range(len(k)), key=lambda index: -k[index]):
            name, values = state.names[index], tradeoffs.corners[:, index]
            bar = _bar(k[index], COLOURS[name])
            what = tr("Avoiding “{loss}”", loss=words.loss(name, tops[name]))
            span = tr(
                "{dimension}; the answers allow {low:.2f} to {high:.2f}",
                dimension=words.title(name),
                low=values.min(),
                high=values.max(),
            )
            head = row((label(what, "claim"), 1), label(share_figure(k[index], ".2f"), "question"))
            cards.append((panel(head, bar, label(span, "muted"), role="card", margin=12, spacing=2), 1))
        checks = tradeoffs.checks()
        self.agreed, self.disputed = Banner("info", 4), Banner("warning", 4)
        self.agreed.set_lines(f"✓ {words.check_text(check)}" for check in checks if check.agrees)
        self.disputed.set_lines(f"! {words.check_text(check)}" for check in checks if not check.agrees)
        if tradeoffs.complete:
            hint = tr("These are your scale constants. They sum to 1, and hold for these amounts only.")
        elif state.interview.about("stop"):
            hint = tr("You stopped early, so these scale constants are the centre of what your answers allow.")
        elif state.settled and state.settled.covers(state.interview.top):
            hint = tr("The places that matter are settled. These constants are the centre of what your answers allow.")
        else:
            hint = tr(
                "The open places are too nearly tied for more questions to part them. These constants are the centre "
                "of what your answers allow."
            )
        self.lay_out(tr("That is all. Finish to keep the answers."), hint, *cards, self.agreed, self.disputed)
