"""The options of a question, as the outcomes that are put before the decision maker."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from baliza.decision.answers import Answer


@dataclass(frozen=True)
class Outcome:
    losses: dict[str, float]  # by dimension; those left out are the same in every option
    chance: float = 1.0


Option = tuple[Outcome, ...]


def either_or(question: Answer, tops: Mapping[str, float]) -> tuple[Option, Option]:
    """The first and the second option. `tops` holds the largest losses."""
    name, level = question.dimension, question.value
    if question.topic == "lottery":
        ends = (Outcome({name: end or 0.0}, 0.5) for end in (question.low, question.high))
        return (Outcome({name: level}),), tuple(ends)
    if question.topic == "gamble":
        return mended(tops, [name]), (Outcome(dict.fromkeys(tops, 0.0), level), Outcome(dict(tops), 1 - level))
    other = question.other
    return (Outcome({name: level, other: tops[other]}),), (Outcome({name: tops[name], other: 0.0}),)


def mended(tops: Mapping[str, float], best: Collection[str]) -> Option:
    """Every dimension at its worst, except those that are brought to their `best`."""
    return (Outcome({name: 0.0 if name in best else top for name, top in tops.items()}),)
