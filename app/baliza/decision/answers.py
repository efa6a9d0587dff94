"""What is kept of an interview: every answer with its time. All else is worked out again from these."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec
from baliza.core.i18n import msg, now
from baliza.decision.utility import Curve, ShapeName

Topic = Literal["range", "lottery", "curve", "begin", "order", "trade", "cross", "gamble", "keep", "stop"]
Choice = Literal["", "first", "second", "same", "typed"]
Dispute = Literal["", "order", "trade", "cross", "gamble"]
CURVE_TOPICS = ("range", "lottery", "curve")
EITHER_OR = ("lottery", "trade", "cross", "gamble")
_NEEDS = {
    "range": ("dimension", "level"),
    "lottery": ("dimension", "level", "low", "high", "choice"),
    "curve": ("dimension", "curve"),
    "order": ("dimension",),
    "trade": ("dimension", "other", "level", "choice"),
    "cross": ("dimension", "other", "level", "choice"),
    "gamble": ("dimension", "level", "choice"),
    "keep": ("dimension", "dispute"),
}


class KeptCurve(Model):
    """A Curve as it is stored."""

    shape: ShapeName
    max_loss: Annotated[float, Spec("Largest loss", gt=0)]
    a: float = 0.0
    mirrored: bool = False

    @model_validator(mode="after")
    def _check_parameter(self) -> Self:
        if self.shape == "logistic" and self.a <= 0:
            raise InputError(msg("a logistic curve needs a above 0; found {value}", value=self.a), "a")
        return self

    @classmethod
    def of(cls, curve: Curve) -> Self:
        return cls.parse(asdict(curve))

    @property
    def curve(self) -> Curve:
        return Curve(self.shape, self.max_loss, self.a, self.mirrored)


class Answer(Model):
    """A question and, once it has a `time`, its answer. The two options of the either-or topics are:

    lottery        a sure loss of `level`  |  even chances of `low` and `high`
    trade, cross   `dimension` at `level` and `other` at its worst  |  `dimension` at its worst and `other` at its best
    gamble         only `dimension` at its best  |  all at their best with the chance `level`, or else at their worst

    A "typed" choice gives the level of indifference itself. "range" sets the largest loss, "curve" accepts a curve,
    "order" names the next dimension to bring to its best, and "keep" lets a contradiction stand.
    """

    topic: Topic
    dimension: str = ""
    other: str = ""
    level: Annotated[float | None, Spec("Level", ge=0)] = None
    low: float | None = None
    high: float | None = None
    choice: Choice = ""
    curve: KeptCurve | None = None
    dispute: Dispute = ""
    time: str = ""
    withdrawn: bool = False  # by going back; it stays on record and counts for nothing

    @property
    def value(self) -> float:
        return self.level or 0.0

    def check(self) -> None:
        """Refuse an answer that lacks what its topic needs, or whose level is impossible."""
        for name in _NEEDS.get(self.topic, ()):
            if getattr(self, name) in (None, ""):
                raise InputError(msg("a value is required"), name)
        if self.other and self.other == self.dimension:
            raise InputError(msg("“{name}” is given twice", name=self.other), "other")
        limits = {
            "range": Spec("Largest loss", gt=0),
            "lottery": Spec("Level", gt=self.low, lt=self.high),
            "gamble": Spec("Probability", gt=0, lt=1),
        }.get(self.topic)
        if limits and not limits.allows(self.value):
            raise InputError(limits.out_of_range(self.value), "level")


class Interview(Model):
    """One sitting, which asks for the curves of the dimensions in `asks` and then, if `constants`, for those."""

    asks: tuple[str, ...] = ()
    constants: bool = True
    given: dict[str, KeptCurve] = {}  # noqa: RUF012 (the other curves, as they were when it began)
    answers: tuple[Answer, ...] = ()
    top: Annotated[int, Spec("Places that matter", ge=1)] = 3
    shortcut: bool = False  # ask only what settles those places
    names_shown: bool = False

    @model_validator(mode="after")
    def _check_answers(self) -> Self:
        for index, answer in enumerate(self.answers):
            try:
                answer.check()
            except InputError as error:
                raise error.within("answers", index) from None
        return self

    @property
    def standing(self) -> list[Answer]:
        return [answer for answer in self.answers if not answer.withdrawn]

    def about(self, topic: Topic, dimension: str | None = None, other: str | None = None) -> list[Answer]:
        return [
            answer
            for answer in self.standing
            if answer.topic == topic and dimension in (None, answer.dimension) and other in (None, answer.other)
        ]

    def answered(self, question: Answer, **reply: Any) -> "Interview":
        answer = question.replace(**reply, time=now())
        answer.check()
        return self.model_copy(update={"answers": (*self.answers, answer)})

    def without(self, unwanted: Callable[[Answer], bool]) -> "Interview":
        answers = (a.replace(withdrawn=True) if not a.withdrawn and unwanted(a) else a for a in self.answers)
        return self.model_copy(update={"answers": tuple(answers)})

    def curves(self) -> dict[str, Curve]:
        """Those given, and those accepted so far."""
        accepted = {answer.dimension: answer.curve for answer in self.about("curve")}
        return {name: kept.curve for name, kept in (self.given | accepted).items() if kept}


class Basis(Model):
    """What the scale constants rest on, as it was when they were set."""

    curves: dict[str, KeptCurve]
    shapes_used: tuple[str, ...]  # the dimensions whose curve entered them; every largest loss does
    elicited: bool = False  # they come from the last interview about them, and were not typed
    settled: Annotated[int | None, Spec("Places settled", ge=0)] = None  # given if that interview was stopped early
    contradictions: Annotated[int, Spec("Contradictions", ge=0)] = 0
