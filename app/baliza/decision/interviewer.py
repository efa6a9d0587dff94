"""The course of an interview: what to ask next, how to go back, and what it leaves when it is finished."""

import functools
from collections.abc import Collection, Mapping, Sequence

from baliza.core.study import Floats
from baliza.decision.answers import CURVE_TOPICS, Answer, Basis, Interview, KeptCurve
from baliza.decision.lotteries import Lottery, lotteries
from baliza.decision.preferences import DecisionMaker, Preference
from baliza.decision.region import Settled, settled
from baliza.decision.shortcut import best_question
from baliza.decision.tradeoffs import Check, Tradeoffs
from baliza.decision.utility import Curve

_LATER_STAGES = {"begin": 0, "order": 1, "trade": 2, "keep": 3, "cross": 3, "gamble": 4, "stop": 5}


class Interviewer:
    """One state of an interview. `whole` names the dimensions that are counted in whole numbers.

    `losses`, as in region.py and under the interview's curves, lets it tell what is settled and take the shortcut.
    """

    def __init__(
        self, interview: Interview, names: Sequence[str], whole: Collection[str] = (), losses: Floats | None = None
    ) -> None:
        self.interview, self.names, self.whole, self.losses = interview, list(names), whole, losses
        self.asks = [n for n in names if n in interview.asks or (interview.constants and n not in interview.given)]

    def largest_loss(self, name: str) -> float:
        return self.interview.about("range", name)[-1].value

    def tops(self) -> dict[str, float]:
        """The largest losses, once every curve is known."""
        return {name: curve.max_loss for name, curve in self.tradeoffs.curves.items()}

    def lotteries(self, name: str) -> list[Lottery]:
        return lotteries(name, self.largest_loss(name), name in self.whole, self.interview.about("lottery", name))

    @functools.cached_property
    def curve_question(self) -> Answer | None:
        for name in self.asks:
            if not self.interview.about("range", name):
                return Answer(topic="range", dimension=name)
            if not self.interview.about("curve", name):
                pending = [lottery.question for lottery in self.lotteries(name) if lottery.question]
                return pending[0] if pending else Answer(topic="curve", dimension=name)
        return None

    @functools.cached_property
    def tradeoffs(self) -> Tradeoffs:
        curves = self.interview.curves()
        return Tradeoffs(self.interview, {name: curves[name] for name in self.names}, self.whole)

    @functools.cached_property
    def settled(self) -> Settled | None:
        return None if self.losses is None else settled(self.losses, self.tradeoffs.corners)

    def contradictions(self) -> list[Check]:
        return [check for check in self.tradeoffs.checks() if not check.agrees]

    @functools.cached_property
    def step(self) -> Answer | Check | None:
        """The next question, a contradiction to look at, or None when nothing is left but to finish."""
        interview = self.interview
        if self.curve_question or not interview.constants:
            return self.curve_question
        if not interview.about("begin"):
            return Answer(topic="begin")
        state = self.tradeoffs
        question: Answer | None = None
        if not interview.about("stop"):
            if state.unordered:
                return Answer(topic="order")
            if interview.shortcut and self.losses is not None:
                question = best_question(state, self.losses, interview.top)
            else:
                question = state.next_trade() or state.next_check()
        if question and question.topic == "trade":
            return question
        kept = {(answer.dispute, answer.dimension, answer.other) for answer in interview.about("keep")}
        waiting = [c for c in self.contradictions() if (c.topic, c.dimension, c.other) not in kept]
        return waiting[0] if waiting else question

    def kept(self, check: Check) -> Interview:
        """Let a contradiction stand. The constants then follow the trade-offs against the first dimension."""
        return self.interview.answered(
            Answer(topic="keep", dimension=check.dimension, other=check.other, dispute=check.topic)
        )

    def disputed(self, check: Check, trade_offs: bool) -> list[Answer]:
        """One side of a contradiction: the answers of the check, or the `trade_offs` that it disputes."""
        order = self.tradeoffs.order
        pair = (check.dimension, check.other)

        def on_that_side(answer: Answer) -> bool:
            if trade_offs:
                against_first = answer.topic == "trade" and answer.dimension == order[0]
                return against_first and (check.topic == "gamble" or answer.other in pair)
            if check.topic == "order":
                return answer.topic == "order" and answer.dimension in order[order.index(check.dimension) :]
            return answer.topic == check.topic and (answer.dimension, answer.other) == pair

        return list(filter(on_that_side, self.interview.standing))

    def asking_again(self, check: Check, trade_offs: bool) -> Interview:
        side = self.disputed(check, trade_offs)
        return self.interview.without(lambda answer: answer.topic in ("keep", "stop") or answer in side)

    def _stage(self, answer: Answer) -> tuple[int, int]:
        if answer.topic in CURVE_TOPICS:
            place = self.asks.index(answer.dimension) if answer.dimension in self.asks else -1
            return place, CURVE_TOPICS.index(answer.topic)
        return len(self.asks), _LATER_STAGES[answer.topic]

    def back(self) -> Interview | None:
        """The interview one answer earlier, or None at its start. Answers that rested on that one go with it."""
        step, standing = self.step, self.interview.standing
        earlier = [a for a in standing if not isinstance(step, Answer) or self._stage(a) <= self._stage(step)]
        if not earlier:
            return None
        last = earlier[-1]
        founding = last.topic in (*CURVE_TOPICS, "begin") or last is next(iter(self.interview.about("order")), None)

        def rests_on_it(answer: Answer) -> bool:
            later = self._stage(answer) > self._stage(last)
            return answer is last or (later and (founding or answer.topic == "keep"))

        return self.interview.without(rests_on_it)

    def finish(self, person: DecisionMaker, current: Mapping[str, Curve]) -> DecisionMaker:
        """The person with this interview's curves and constants. `current` holds their curves until now."""
        interview, curves = self.interview, self.interview.curves()
        k, basis = {name: p.k for name, p in person.preferences.items()}, person.basis
        if interview.constants:
            state = self.tradeoffs
            k = dict(zip(self.names, [float(format(x, ".8g")) for x in state.constants()], strict=True))
            used = {answer.dimension for answer in interview.about("trade")}
            basis = Basis(
                curves={name: KeptCurve.of(curves[name]) for name in self.names},
                shapes_used=tuple(name for name in self.names if name in used or not state.complete),
                elicited=True,
                settled=None if state.complete else self.settled.places if self.settled else 0,
                contradictions=len(self.contradictions()),
            )
        elif k and not basis:
            basis = typed_basis(current)
        preferences = {
            name: person.preferences[name].replace(k=k[name])
            if name in person.preferences and name not in self.asks
            else Preference.of(curves[name], k[name])
            for name in k
        }
        return person.replace(
            preferences=preferences, basis=basis, interviews=(*person.interviews, interview), unfinished=None
        )


def typed_basis(curves: Mapping[str, Curve]) -> Basis:
    """For constants that were typed or imported: how they were found is not known, so any curve may have entered."""
    return Basis(curves={name: KeptCurve.of(curve) for name, curve in curves.items()}, shapes_used=tuple(curves))
