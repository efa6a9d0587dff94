"""An interview in plain words and real units."""

import re
from collections.abc import Mapping

from baliza.core.errors import InputError
from baliza.core.i18n import currency, mark, msg, number, tr
from baliza.decision.answers import EITHER_OR, Answer
from baliza.decision.closing import round_near
from baliza.decision.lotteries import Lottery, attitude, turning_point
from baliza.decision.outcomes import Option, either_or
from baliza.decision.region import MOST_COMPARED, Settled
from baliza.decision.shares import share_figure
from baliza.decision.tradeoffs import Check
from baliza.decision.utility import SHAPES, Curve
from baliza.pipeline.study import DIMENSIONS
from baliza.tables.units import try_quantity

SUBJECTS = {"human": mark("people hurt"), "environmental": mark("vegetation burnt"), "financial": mark("money lost")}
_NOTHING = {"human": mark("Nobody hurt"), "environmental": mark("Nothing burnt"), "financial": mark("No money lost")}
_LARGE_SUMS = (  # Portuguese has a plural from two on
    (1e9, mark("{currency} {one} billion"), mark("{currency} {many} billion")),
    (1e6, mark("{currency} {one} million"), mark("{currency} {many} million")),
)
_SUM_IN_WORDS = re.compile(
    r"(?P<number>.*\d)\s*(?:(?P<thousand>thousand|mil)|(?P<million>millions?|milh[aã]o|milh[oõ]es|mi)"
    r"|billions?|bilh[aã]o|bilh[oõ]es|bi)",
    re.IGNORECASE,
)


def title(name: str) -> str:
    return tr(DIMENSIONS[name])


def quantity(name: str, level: float) -> str:
    """
    >>> quantity("financial", 41e6), quantity("human", 1), quantity("environmental", 206)
    ('$ 41 million', '1 person', '206 m²')
    """
    if name == "human":
        return tr("1 person") if level == 1 else tr("{count} people", count=number(level, ".6g"))
    if name == "environmental":
        return f"{number(level, '.6g')} m²"
    for size, singular, plural in _LARGE_SUMS:
        if level >= size:
            value = number(level / size, ".6g")
            return tr(singular if level < 2 * size else plural, currency=currency(), one=value, many=value)
    return f"{currency()} {number(level, '.6g')}"


def unbroken(text: str) -> str:
    """For text that wraps: a sum stays on one line with its currency."""
    return text.replace(f"{currency()} ", f"{currency()}\xa0")


def roughly(name: str, level: float) -> str:
    return quantity(name, round_near(level, level * 0.002))


def loss(name: str, level: float) -> str:
    """
    >>> loss("human", 12), loss("human", 0), loss("financial", 1.5e9)
    ('12 people hurt', 'Nobody hurt', '$ 1.5 billion lost')
    """
    if level == 0:
        return tr(_NOTHING[name])
    if name == "human":
        return tr("1 person hurt") if level == 1 else tr("{count} people hurt", count=number(level, ".6g"))
    return tr("{amount} burnt" if name == "environmental" else "{amount} lost", amount=quantity(name, level))


def asked_loss(name: str, level: float, top: float) -> tuple[str, str]:
    """A loss in a question, which has whole people only, and the chance of one more where it lies between two."""
    whole, chance = divmod(level, 1.0)
    if name != "human" or not chance or level == top:
        return loss(name, level), ""
    if not whole:
        return tr("{chance:.3g}% chance of 1 person hurt", chance=100 * chance), ""
    return loss(name, whole), tr("and a {chance:.3g}% chance of one more", chance=100 * chance)


def percent(chance: float) -> str:
    return number(100 * chance, ".4g") + "%"


def read_level(name: str, text: str) -> float:
    """A typed loss, or with no dimension a percentage. Money may be written as it is shown.

    >>> read_level("financial", "R$ 1,5 milhão"), read_level("environmental", "2 ha"), read_level("", "40%")
    (1500000.0, 20000.0, 40.0)
    """
    scale, bare = 1.0, text
    if name == "financial":
        bare = text.replace(currency(), "") if text.strip().startswith(currency()) else text
        if found := _SUM_IN_WORDS.fullmatch(bare.strip()):
            scale, bare = 1e3 if found["thousand"] else 1e6 if found["million"] else 1e9, found["number"]
    value = try_quantity(bare, {"": "%", "environmental": "m²"}.get(name, ""))
    if value is None or (name and "%" in text):
        raise InputError(msg("expected a number, found “{text}”", text=text[:60]))
    return float(format(value * scale, ".15g"))


def option_text(option: Option, tops: Mapping[str, float]) -> str:
    parts = []
    for outcome in option:
        each = (
            " ".join(filter(None, asked_loss(n, x, tops[n]))) if x else loss(n, x).lower()
            for n, x in outcome.losses.items()
        )
        losses = ", ".join(each)
        parts.append(losses if outcome.chance == 1 else f"{losses} ({percent(outcome.chance)})")
    return tr("{one} or {other}", one=parts[0], other=parts[1]) if len(parts) == 2 else "".join(parts)


def exchange(answer: Answer, tops: Mapping[str, float]) -> tuple[str, str]:
    """A question and its answer, for the record."""
    name = answer.dimension
    if answer.choice == "typed":
        if answer.topic == "gamble":
            return tr("The chance at which the gamble is as good"), percent(answer.value)
        if answer.topic == "lottery":
            question = tr("The sure loss as bad as: {lottery}", lottery=option_text(either_or(answer, tops)[1], tops))
        else:
            question = tr(
                "The loss that, with {other}, is as bad as: {option}",
                other=loss(answer.other, tops[answer.other]),
                option=option_text(either_or(answer, tops)[1], tops),
            )
        return question, loss(name, answer.value)
    if answer.topic in EITHER_OR:
        first, second = (option_text(option, tops) for option in either_or(answer, tops))
        reply = {"first": "A", "second": "B"}.get(answer.choice) or tr("About the same")
        return f"A: {first}. B: {second}", reply
    if answer.topic == "range":
        return tr("The largest loss to consider"), loss(name, answer.value)
    if answer.curve:
        return tr("The curve accepted for {subject}", subject=tr(SUBJECTS[name])), curve_text(answer.curve.curve)
    if answer.topic == "order":
        return tr("The loss to remove next"), title(name)
    if answer.topic == "keep":
        return tr("Two answers contradict each other"), tr("Keep both")
    return tr("Scale constants"), tr("Begin") if answer.topic == "begin" else tr("Stop here")


def recalled(answer: Answer, tops: Mapping[str, float]) -> str:
    """An answer told back to whoever gave it."""
    if answer.topic == "order":
        return tr("You chose to remove “{loss}” next.", loss=loss(answer.dimension, tops[answer.dimension]))
    first, second = (option_text(option, tops) for option in either_or(answer, tops))
    if answer.choice in ("same", "typed"):
        return tr("You found “{first}” about the same as “{second}”.", first=first, second=second)
    first, second = (first, second) if answer.choice == "first" else (second, first)
    return tr("You chose “{first}” over “{second}”.", first=first, second=second)


def curve_text(curve: Curve) -> str:
    parameter = "" if curve.shape == "linear" else f"a = {number(curve.a, '.4g')}"
    return ", ".join(filter(None, [tr(SHAPES[curve.shape]), parameter, tr("Mirrored") if curve.mirrored else ""]))


def attitude_text(name: str, curve: Curve) -> tuple[str, str]:
    """The attitude's name, and what it means in this dimension's units."""
    equivalent = float(curve.level(0.5))
    meaning = tr(
        "An even chance of no loss or {top} averages {mean}, and feels as bad as {equivalent} for certain.",
        equivalent=loss(name, round_near(equivalent, equivalent * 0.002)),
        top=quantity(name, curve.max_loss),
        mean=roughly(name, curve.max_loss / 2),
    )
    if turn := turning_point(curve):
        meaning += " " + tr(
            "Among losses above {turn}, the curve leans towards taking the risk.", turn=roughly(name, turn)
        )
    return str(attitude(curve)), unbroken(meaning)


def equivalence(name: str, lottery: Lottery) -> str:
    return tr(
        "{sure} ≈ an even chance of {low} or {high}",
        sure=roughly(name, lottery.equivalent.estimate),
        low=quantity(name, lottery.low),
        high=quantity(name, lottery.high),
    )


def standing(known: Settled, top: int) -> str:
    """Whether the places that matter can still change."""
    top = min(top, len(known.order))
    if known.covers(len(known.order)):
        return tr("The whole ranking can no longer change.")
    if known.covers(top):
        return tr(
            "The first place can no longer change." if top == 1 else "The top {count} can no longer change.", count=top
        )
    return tr("The first place may still change." if top == 1 else "The top {count} may still change.", count=top)


def pairs_text(known: Settled) -> str:
    done, pairs = known.counts()
    text = tr("Pairs of sections settled: {done} of {pairs}.", done=done, pairs=pairs)
    if len(known.order) > MOST_COMPARED:
        text += " " + tr("Only the {count} riskiest are counted.", count=MOST_COMPARED)
    return text


def check_name(check: Check) -> str:
    if check.topic == "gamble":
        return tr("The gamble")
    if check.topic == "order":
        return tr("The order")
    return tr("{first} against {second}", first=title(check.dimension), second=title(check.other))


def _rounded(ratio: float) -> str:
    return share_figure(min(ratio, 99.99), ".0%")


def sides(check: Check, tops: Mapping[str, float]) -> tuple[str, str]:
    """What the trade-offs against the first dimension imply, and what the other answers said."""
    name, other = check.dimension, check.other
    if check.topic == "gamble":
        implied, said = (
            tr(
                "Avoiding only “{loss}” is as good as a {chance} chance of avoiding every loss.",
                loss=loss(name, tops[name]),
                chance=_rounded(side.estimate),
            )
            for side in (check.implied, check.said)
        )
        return implied, said

    def share(ratio: float) -> str:
        return tr(
            "Avoiding “{second}” is worth {share} of avoiding “{first}”.",
            second=loss(other, tops[other]),
            first=loss(name, tops[name]),
            share=_rounded(ratio),
        )

    before = tr(
        "Avoiding “{first}” comes before avoiding “{second}”.",
        first=loss(name, tops[name]),
        second=loss(other, tops[other]),
    )
    return share(check.implied.estimate), before if check.topic == "order" else share(check.said.estimate)


def check_text(check: Check) -> str:
    """One line, for a summary."""
    if check.topic == "order":
        return tr(
            "The order put {first} before {second}, but the trade-offs say the opposite.",
            first=title(check.dimension),
            second=title(check.other),
        )
    return tr(
        "{check}: you gave {said}, which agrees with the {implied} of the trade-offs."
        if check.agrees
        else "{check}: you gave {said}, but the trade-offs imply {implied}.",
        check=check_name(check),
        said=_rounded(check.said.estimate),
        implied=_rounded(check.implied.estimate),
    )
