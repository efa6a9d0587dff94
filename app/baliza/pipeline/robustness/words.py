"""The sentences with which a result leads."""

import numpy as np

from baliza.core.i18n import Message, tr
from baliza.decision.shares import share_text
from baliza.pipeline.robustness.results import Driver, Robustness, margin
from baliza.pipeline.robustness.settings import CONSTANT, INPUTS
from baliza.pipeline.study import DIMENSIONS

_CLOSE = 0.1  # two sections cannot be told apart if each outranks the other in 50% ± this of the trials
_FIRM = 0.95
_MOST_LEADERS = 5


def input_name(result: Robustness, name: str) -> str:
    if name == CONSTANT and result.dimension:
        return f"{INPUTS[name].name()} ({tr(DIMENSIONS[result.dimension]).lower()})"
    return INPUTS[name].name()


def driver_place(result: Robustness, driver: Driver) -> str:
    return tr("all sections") if driver.section is None else result.ids[driver.section]


def marked(sentence: str, as_published: bool) -> str:
    return tr("As published (2015): {sentence}", sentence=sentence) if as_published else sentence


def _leaders(result: Robustness) -> str:
    """The largest group of up to three at the top that is firm; failing that, the firmest group."""
    names, places = [result.ids[i] for i in result.order[: _MOST_LEADERS + 1]], result.ranks[result.order]
    most = min(_MOST_LEADERS, max(len(places) // 2, int((places == 1).sum())), len(places) - 1)
    sizes = [size for size in range(1, most + 1) if places[size - 1] < places[size]]
    if not sizes:
        share = result.everything.keeps[result.order[0]] / result.trials
        return tr("{section} keeps its rank in {share} of trials", section=names[0], share=share_text(share))
    shares = {size: result.leaders_kept[size - 1] / result.trials for size in sizes}
    size = max((s for s in sizes if s <= 3 and shares[s] >= _FIRM), default=max(sizes, key=lambda s: shares[s]))
    values = {"sections": names[:size], "count": size, "share": share_text(shares[size])}
    if size == 1:
        return tr("{sections} is the riskiest in {share} of trials", **values)
    if size == 2:
        return tr("{sections} are the two riskiest in {share} of trials", **values)
    return tr("{sections} are the {count} riskiest in {share} of trials", **values)


def _doubts(result: Robustness) -> str:
    shares = result.above_next / result.trials
    doubtful = np.flatnonzero(shares < 0.5 + _CLOSE)
    if not doubtful.size:
        return ""
    first, second = (result.ids[i] for i in result.order[doubtful[0] : doubtful[0] + 2])
    if shares[doubtful[0]] <= 0.5 - _CLOSE:
        return tr("{first} mostly falls below {second}", first=first, second=second)
    return tr("{first} and {second} cannot be told apart", first=first, second=second)


def headline(result: Robustness) -> str:
    if result.everything.keeps.min() == result.trials:
        parts = [tr("The ranking is the same in all {trials} trials", trials=result.trials)]
    else:
        parts = [_leaders(result), _doubts(result)]
    if changed := sum(bool((each.ranks != result.ranks).any()) for each in result.attitudes):
        parts.append(tr("the order changes under {count} of the 7 other attitudes to risk", count=changed))
    return marked("; ".join(filter(None, parts)) + ".", result.as_published)


def precision(trials: int) -> str:
    return tr(
        "{trials} trials: shares are good to ±{points:.2g} points (95%).", trials=trials, points=100 * margin(trials)
    )


def detail(result: Robustness) -> str:
    parts = [result.settings.title() + ".", precision(result.trials)]
    if result.dimension:
        parts.insert(1, tr("Constant varied: {dimension}.", dimension=Message(DIMENSIONS[result.dimension])))
    if result.drivers and result.drivers[0].share > 3 * result.drivers[0].error:
        first = result.drivers[0]
        name, place = INPUTS[first.input].name(), driver_place(result, first)
        parts.append(tr("Largest driver: {input} in {section}.", input=name, section=place))
    return " ".join(parts)
