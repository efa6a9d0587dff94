"""The pages that are answered by choosing a card."""

from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton

from baliza.core.errors import InputError
from baliza.core.fields import Spec
from baliza.core.i18n import tr
from baliza.decision.answers import Answer
from baliza.decision.interviewer import Interviewer
from baliza.decision.outcomes import either_or, mended
from baliza.gui.pipeline.preferences.page import LevelEntry, Page
from baliza.gui.pipeline.preferences.pictures import OptionCard
from baliza.gui.widgets.basics import button, label, panel, row
from baliza.pipeline import elicitation_words as words


class _AnswerButton(QPushButton):
    def mouseDoubleClickEvent(self, event: Any) -> None:
        """The second half of a double click must not answer the next question."""


class EitherOrPage(Page):
    forward = ""
    by_hand = Signal()

    def __init__(self, state: Interviewer, question: Answer, typing: bool) -> None:
        super().__init__(state)
        self._asked, name = question, question.dimension
        self._tops = {name: state.largest_loss(name)} if question.topic == "lottery" else state.tops()
        caption = tr("This outcome") if question.other else ""
        options = zip(either_or(question, self._tops), "AB", strict=True)
        self.cards = [OptionCard(option, self._tops, letter, caption) for option, letter in options]
        self.same = _AnswerButton(tr("About the same"))
        self.same.setProperty("role", "answer")
        self.same.setAutoDefault(False)
        for widget, choice, keys in zip(
            [*self.cards, self.same], ("first", "second", "same"), ("a1", "b2", "=3"), strict=True
        ):
            widget.clicked.connect(partial(self._choose, choice))
            self.keys |= dict.fromkeys(keys, widget)
        prompt = tr("B is as good as A at a chance of") if question.topic == "gamble" else tr("A is as bad as B at")
        self.entry = LevelEntry(prompt, "" if question.topic == "gamble" else name)
        self._typed = panel(row((self.entry, 1), button(tr("Use this value"), self.proceed, "primary")))
        self._typed.setVisible(typing)
        self.keys["t"] = button(
            tr("Type the value"), self._toggle_typing, "link", tr("Give the point of indifference directly.")
        )
        links = row(self.keys["t"], None)
        if question.topic == "lottery":
            links.insertWidget(1, button(tr("Shape the curve by hand"), self.by_hand.emit, "link"))
        reminder = label(tr("Keys: A, B or ="), "muted")
        self.lay_out(
            tr("Which would you rather face?"),
            self._explanation(),
            (row(*((card, 1) for card in self.cards), spacing=16), 1),
            row((links, 1), self.same, (row(None, reminder), 1)),
            self._typed,
        )

    @property
    def typing(self) -> bool:
        return not self._typed.isHidden()

    def _explanation(self) -> str:
        asked, state = self._asked, self.state
        if asked.topic == "lottery":
            earlier = [
                a
                for a in state.interview.about("lottery", asked.dimension)
                if (a.low, a.high) == (asked.low, asked.high)
            ]
            count = len(state.lotteries(asked.dimension))
            if earlier:
                return tr(
                    "Gamble {number} of 3: B is as before, and only the sure loss in A has changed.", number=count
                )
            return tr(
                "Gamble {number} of 3: A is a sure loss, and B is the toss of a coin. There is no right answer.",
                number=count,
            )
        earlier = state.interview.about(asked.topic, asked.dimension, asked.other)
        if asked.topic == "gamble":
            if earlier:
                return tr("A is as before, and only the chances in B have changed.")
            return tr("A check from another angle: one loss avoided for certain, or a gamble on all of them.")
        if earlier and earlier[-1] is state.interview.standing[-1]:
            return tr("B is as before, and only the first line of A has changed.")
        return tr(
            "A new comparison: {first} against {second}. Everything else is the same in both.",
            first=tr(words.SUBJECTS[asked.dimension]),
            second=tr(words.SUBJECTS[asked.other]),
        )

    def _choose(self, choice: str, *_: Any) -> None:
        self.answer(choice=choice)

    def _toggle_typing(self) -> None:
        self._typed.setVisible(not self.typing)
        self.enter()

    def enter(self) -> None:
        (self.entry if self.typing else self).setFocus()

    def proceed(self) -> None:
        asked = self._asked
        if not self.typing:
            return
        try:
            level = self.entry.value()
            limits = {
                "lottery": Spec("Certainty equivalent", gt=asked.low, lt=asked.high),
                "gamble": Spec("Probability", "%", gt=0, lt=100),
            }.get(asked.topic) or Spec("Level of indifference", ge=0, lt=self._tops[asked.dimension])
            if not limits.allows(level):
                raise InputError(limits.out_of_range(level))
        except InputError as error:
            self.entry.refuse(error)
            return
        self.answer(choice="typed", level=level / 100 if asked.topic == "gamble" else level)


class OrderPage(Page):
    forward = ""

    def __init__(self, state: Interviewer) -> None:
        super().__init__(state)
        tops, done = state.tops(), state.tradeoffs.order
        self.cards = []
        for index, name in enumerate(state.tradeoffs.unordered):
            letter = chr(ord("A") + index)
            card = OptionCard(mended(tops, [*done, name]), tops, letter, words.loss(name, 0))
            card.clicked.connect(partial(self._choose, name))
            self.keys |= {letter.lower(): card, str(index + 1): card}
            self.cards.append(card)
        self.lay_out(
            tr("Which loss would you remove next?") if done else tr("Which loss would you remove first?"),
            tr("The worst has happened, and you can undo one loss. Mind the amounts; if in doubt, pick either."),
            (row(*((card, 1) for card in self.cards), spacing=12), 1),
        )

    def _choose(self, name: str, *_: Any) -> None:
        self.answer(dimension=name)
