"""What the seawall's and the armour's probabilistic results show alike."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from baliza.coastal.demand import Chance, Curve, Risk
from baliza.coastal.time_basis import Timed, how_often, measure, percent
from baliza.core import i18n
from baliza.core.display import Axis, Band, Chart, Column, Line, Points, Rule, Series, Table, Verdict
from baliza.core.fields import Model, declared
from baliza.core.i18n import tr, unit_text
from baliza.probability.present import importance_chart
from baliza.probability.records import METHOD_NAMES
from baliza.probability.variables import Variable


def span(interval: tuple[float, float] | None, format: str = "") -> str:
    """An interval of numbers in this format, or else of probabilities."""
    return i18n.interval(interval or (), format) if format else " – ".join(map(percent, interval or ()))


def frequency(study: Timed, chance: Chance) -> str:
    if chance.p or not chance.interval:
        return how_often(study, chance.p)
    return tr("{often} at most, as no sample failed", often=how_often(study, chance.interval[1]))


def judgement(chance: Chance, target: float | None) -> tuple[str, Verdict]:
    """The interval, and how the figure stands against the target."""
    text = tr("95% interval: {interval}.", interval=span(chance.interval)) + " " if chance.interval else ""
    if target is None:
        return text, "neutral"
    if chance.is_close(target) and not chance.p:
        return text + tr("The samples are too few to judge the target of {target}.", target=percent(target)), "neutral"
    if chance.is_close(target):
        return text + tr("That is too close to the target of {target} to call.", target=percent(target)), "neutral"
    if chance.passes(target):
        return text + tr("That meets the target of {target}.", target=percent(target)), "good"
    return text + tr("That misses the target of {target}.", target=percent(target)), "bad"


def curve_chart(title: str, x: Axis, study: Timed, result: Risk, target: float | None, lines: Sequence[Line]) -> Chart:
    """`lines` starts with the result's own curve."""
    level, p, low, high = result.curve.points.T
    series: list[Series] = [Band(level, low, high, colour=lines[0].colour)] if np.any(high > low) else []
    series += lines
    if target:
        series.append(Rule(target, tr("Target")))
    if result.check and result.check.p:
        series.append(Points([result.check.level], [result.check.p], tr("Checked"), "text", "o", 10))
    if target and result.curve.needed is not None:
        series.append(Points([result.curve.needed], [target], tr("Designed"), "good", "d", 13))
    marks = [value for value in (target, result.check and result.check.p) if value]
    limits = None
    if marks and p.any():
        limits = min(max(p[p > 0].min(), min(marks) / 300), min(marks) / 3), min(1.2, 2 * max(p.max(), *marks))
        reach = [np.asarray(line.x)[np.asarray(line.y) >= limits[0]] for line in lines]
        ends = np.concatenate([*reach, [each for each in (result.check and result.check.level,) if each is not None]])
        if ends.size and ends.max() > ends.min() and not x.log:
            x = replace(x, limits=(ends.min(), ends.max() + 0.03 * np.ptp(ends)))
    y = Axis(measure(study), log=True, percent=True, limits=limits)
    return Chart(title, x, y, series, height=340 + 10 * max(len(lines) - 4, 0))  # the legend takes its share


def line_of(curve: Curve, label: str, colour: int, dashed: bool = False, width: float = 2.0) -> Line:
    return Line(curve.points[:, 0], curve.points[:, 1], label, colour, dashed, width=width)


def importance_blocks(result: Risk, model: type[Model], laws: Mapping[str, Variable]) -> list[Chart | Table]:
    if not (point := result.point):
        return []
    specs, page = {name: field.spec for name, field in declared(model).items()}, tr("Importance")
    chart = importance_chart({tr(specs[name].label): share for name, share in point.importance.items()}, page=page)
    columns = [
        Column(tr("Variable")),
        Column(tr("Unit")),
        Column(tr("Mean")),
        Column(tr("At the design point")),
        Column(tr("Importance"), format=".1%"),
    ]
    rows = [
        (specs[name].name(), unit_text(specs[name].unit), laws[name].law().mean, point.values[name], share)
        for name, share in sorted(point.importance.items(), key=lambda pair: -pair[1])
    ]
    note = tr("FORM gives {p}, from β = {beta:.3f}.", p=percent(result.form_probability or 0), beta=point.beta)
    return [replace(chart, note=note), Table(tr("The most likely failure"), columns, rows, page=page, brief=False)]


def method_text(result: Risk) -> str:
    if result.samples:
        return tr("Monte Carlo, with the same {samples} samples for every curve.", samples=result.samples)
    return tr(METHOD_NAMES[result.method]) + "."
