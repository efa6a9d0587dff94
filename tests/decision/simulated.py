"""Made-up decision makers, who judge the options that they are shown by their own expected utility."""

from dataclasses import dataclass

import numpy as np

from baliza.decision.answers import Answer, Interview, KeptCurve
from baliza.decision.interviewer import Interviewer
from baliza.decision.lotteries import fits
from baliza.decision.outcomes import either_or, mended
from baliza.decision.utility import Curve

WHOLE = ("human",)
TOPS = {"human": 25.0, "environmental": 412.0, "financial": 82e6}


@dataclass
class Person:
    curves: dict
    k: dict
    indifference: float = 1e-9  # options this close in utility are "about the same"

    @property
    def tops(self):
        return {name: curve.max_loss for name, curve in self.curves.items()}

    def constants(self):
        return np.array([self.k[name] for name in self.curves])

    def utility(self, name, loss):
        """A fraction of a person is shown as a chance of one more."""
        whole, chance = divmod(loss, 1) if name in WHOLE else (loss, 0)
        return (1 - chance) * self.curves[name].utility(whole) + chance * self.curves[name].utility(whole + 1)

    def value(self, option):
        return sum(o.chance * self.k[name] * self.utility(name, x) for o in option for name, x in o.losses.items())

    def choose(self, first, second):
        lead = (self.value(first) - self.value(second)) / max(self.k[name] for name in first[0].losses)
        return "same" if abs(lead) <= self.indifference else "first" if lead > 0 else "second"

    def reply(self, state):
        """The interview after this person has dealt with its next step."""
        step, interview = state.step, state.interview
        if not isinstance(step, Answer):
            return state.kept(step)
        if step.topic == "range":
            return interview.answered(step, level=self.tops[step.dimension])
        if step.topic == "curve":
            best = fits(state.lotteries(step.dimension), self.tops[step.dimension])[0]
            return interview.answered(step, curve=KeptCurve.of(best))
        if step.topic == "order":
            left, done = state.tradeoffs.unordered, state.tradeoffs.order
            return interview.answered(
                step, dimension=max(left, key=lambda n: self.value(mended(self.tops, [*done, n])))
            )
        if step.topic == "begin":
            return interview.answered(step)
        return interview.answered(step, choice=self.choose(*either_or(step, self.tops)))

    def knowing_curves(self, **options):
        """An interview about the constants alone."""
        return Interview(given={name: KeptCurve.of(curve) for name, curve in self.curves.items()}, **options)

    def state(self, interview, losses=None):
        return Interviewer(interview, list(self.curves), WHOLE, losses)

    def states(self, interview, losses=None):
        """Every state of the interview, from this one to its end."""
        for _ in range(200):
            state = self.state(interview, losses)
            yield state
            if state.step is None:
                return
            interview = self.reply(state)
        raise AssertionError("the interview does not end")

    def through(self, interview, losses=None):
        return list(self.states(interview, losses))[-1]


def published_person():
    """The curves and constants of the published case, rounded."""
    curves = {
        "human": Curve("exponential", 25.0, 0.2),
        "environmental": Curve("exponential", 412.0, 0.004853),
        "financial": Curve("logistic", 82e6, 103_226_000.0),
    }
    return Person(curves, {"human": 0.4123, "environmental": 0.2034, "financial": 0.3843})


def random_person(rng, tops=TOPS, indifference=1e-9):
    curves = {}
    for name, top in tops.items():
        shape = str(rng.choice(["linear", "exponential", "logistic"]))
        a = {"linear": 0.0, "exponential": rng.uniform(-5, 5) / top, "logistic": rng.uniform(0.3, 2.5) * top}[shape]
        curves[name] = Curve(shape, top, a)
    return Person(curves, dict(zip(tops, rng.dirichlet([2] * len(tops)).tolist(), strict=True)), indifference)


def questions(interview, topics=("order", "trade", "cross", "gamble")):
    return sum(answer.topic in topics for answer in interview.standing)
