"""The Preferences step's plainer views: one person's curves and answers, and several people side by side."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtWidgets import QHeaderView, QWidget

from baliza.core.display import Table
from baliza.core.i18n import tr
from baliza.core.study import Floats
from baliza.decision.agreement import agreement
from baliza.decision.outcomes import Outcome
from baliza.decision.preferences import DecisionMaker
from baliza.decision.utility import Curve
from baliza.gui.pipeline.preferences.pictures import OptionCard
from baliza.gui.widgets.basics import Headline, button, card, column, label, row
from baliza.gui.widgets.cards import Plot, TableCard
from baliza.pipeline import elicitation_present as present
from baliza.pipeline import elicitation_words as words
from baliza.pipeline.elicitation import proposed_top
from baliza.pipeline.study import DIMENSIONS


class _Dimension(QWidget):
    def __init__(self, name: str, elicit: Callable[[], None]) -> None:
        super().__init__()
        self.name, self.plot = name, Plot()
        self.constant, self.attitude = label(role="title"), label(role="heading", wrap=True)
        self.meaning, self.formula = label(wrap=True), label(role="muted", wrap=True)
        self.elicit = button(tr("Elicit this curve…"), elicit, "link")
        head = card(row(label(words.title(name), "title"), None, self.constant))
        self._about = card(self.attitude, self.meaning, None, row((self.formula, 1), self.elicit))
        self._about.setMinimumHeight(135)
        self._stakes = OptionCard((), {}, caption=tr("At worst"))
        self._stakes.hide()
        column(head, (self.plot, 100), (self._stakes, 100), (self._about, 1), on=self, spacing=6)

    def show_curve(self, person: DecisionMaker, curve: Curve | None, largest: float | None) -> None:
        name, preference = self.name, person.preferences.get(self.name)
        self.constant.setText(tr("k = {k:.3f}", k=preference.k) if preference else "")
        self.plot.setVisible(curve is not None)
        self._stakes.setVisible(curve is None and largest is not None)
        if largest:
            top = proposed_top(name, largest)
            self._stakes.show_option((Outcome({name: top}),), {name: top})
        if curve:
            title = tr("Utility, up to {loss}", loss=words.roughly(name, curve.max_loss))
            self.plot.show_chart(present.curve_chart(name, curve, present.lotteries_behind(person, name, curve), title))
            texts = *words.attitude_text(name, curve), words.curve_text(curve)
        elif preference:
            texts = tr("No curve yet"), tr("It needs a largest loss: type one, or complete the data."), ""
        else:
            texts = (
                tr("No curve yet"),
                tr("About a dozen choices between a sure loss and the toss of a coin will draw it."),
                "",
            )
        for widget, text in zip((self.attitude, self.meaning, self.formula), texts, strict=True):
            widget.setText(text)


class CurvesView(QWidget):
    def __init__(self, elicit: Callable[[str], None]) -> None:
        super().__init__()
        self.dimensions = {name: _Dimension(name, partial(elicit, name)) for name in DIMENSIONS}
        row(*((each, 1) for each in self.dimensions.values()), on=self, spacing=6)

    def show_person(self, person: DecisionMaker, curves: Mapping[str, Curve], largest: Mapping[str, float]) -> None:
        for name, each in self.dimensions.items():
            each.show_curve(person, curves.get(name), largest.get(name))


class AnswersView(TableCard):
    """The questions take all the spare width, and wrap."""

    def __init__(self) -> None:
        super().__init__()
        self.view.setWordWrap(True)
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.view.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)

    def show_table(self, table: Table) -> None:
        super().show_table(table)
        questions = [each.label for each in table.columns].index(tr("Question"))
        self.view.horizontalHeader().setSectionResizeMode(questions, QHeaderView.ResizeMode.Stretch)


class GroupView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.plot, self.places, self.tau = Plot(), TableCard(), TableCard(most_rows=4)
        row((self.plot, 1), (column((self.places, 1), self.tau, spacing=6), 1), on=self, spacing=6)

    def show_people(self, ids: Sequence[str], names: Sequence[str], totals: Floats, headline: Headline) -> None:
        found = agreement(totals)
        headline.set_text(*present.agreement_headline(ids, found), "good" if found.leading else "neutral")
        self.plot.show_chart(present.places_chart(ids, names, found))
        self.places.show_table(present.side_by_side(ids, names, found))
        self.tau.show_table(present.tau_table(names, found))
