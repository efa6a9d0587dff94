"""Sentences, charts and tables about a reliability analysis, for any kind of study to show."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from baliza.core.display import Axis, Band, Bars, Chart, Column, Line, Note, Points, Rule, Series, Table, Verdict
from baliza.core.i18n import number, tr
from baliza.probability.design import Design
from baliza.probability.records import METHOD_NAMES, DesignPoint, Estimate, Histogram
from baliza.probability.variables import Variable

_MOST_BARS = 12


def probability_text(p: float) -> str:
    """Three digits of the rarer outcome, so that a near certainty does not read as 1.

    >>> probability_text(0.012345), probability_text(0.9999871), probability_text(1 - 1e-12)
    ('0.0123', '0.9999871', '1 − 1e-12')
    """
    if not 0.9 < p < 1:
        return number(p, ".3g")
    digits = 2 - math.floor(math.log10(1 - p))
    return number(p, f".{digits}f") if digits < 10 else "1 − " + number(1 - p, ".3g")


def verdict(estimate: Estimate, target: float | None) -> Verdict:
    """Neutral unless the whole interval lies on one side of the target."""
    if target is None or estimate.pf is None:
        return "neutral"
    low, high = estimate.interval or (estimate.pf, estimate.pf)
    return "good" if high <= target else "bad" if low > target else "neutral"


def _in_order(estimates: Sequence[Estimate]) -> list[Estimate]:
    return [estimates[0], *sorted(estimates[1:], key=lambda each: list(METHOD_NAMES).index(each.method))]


def methods_table(estimates: Sequence[Estimate], page: str = "", note: str = "") -> Table:
    """The answer comes first in `estimates`."""
    columns = [
        Column(tr("Method")),
        Column(tr("Probability")),
        Column("β", format=".3f", help=tr("The reliability index, −Φ⁻¹ of the probability of failure.")),
        Column(tr("95% from"), format=".3g"),
        Column(tr("95% to"), format=".3g"),
        Column(tr("Evaluations"), format=",d"),
    ]
    rows, notes = [], []
    for each in _in_order(estimates):
        name, figures = tr(METHOD_NAMES[each.method]), (None, None) if each.only_bounded else (each.pf, each.beta)
        rows.append((name, *figures, *(each.interval or (None, None)), each.evaluations))
        notes += [f"{name}: {each.note}."] if each.note and str(each.note) not in note else []
    return Table(tr("Methods side by side"), columns, rows, " ".join([note, *notes]).strip(), page)


def methods_chart(estimates: Sequence[Estimate], target: float | None = None, page: str = "") -> Chart | None:
    shown = [each for each in _in_order(estimates) if each.pf]
    if not shown:
        return None
    series: list[Series] = []
    for row, each in enumerate(shown):
        colour = 0 if each is estimates[0] else 1
        if each.interval:
            series.append(Line(each.interval, [row, row], colour=colour, width=3))
        series.append(Points([each.pf], [row], colour=colour, size=10))
    marks = [value for each in shown for value in (each.pf, *(each.interval or ())) if value]
    if target:
        series.append(Rule(target, tr("Target"), vertical=True))
        marks.append(target)
    return Chart(
        tr("Probability of failure by each method"),
        Axis(tr("Probability of failure"), log=True, limits=(min(marks) / 2, min(max(marks) * 2, 1.1))),
        Axis("", categories=[tr(METHOD_NAMES[each.method]) for each in shown], inverted=True),
        series,
        page=page,
        height=110 + 26 * len(shown),
    )


def importance_chart(shares: Mapping[str, float], title: str = "", page: str = "") -> Chart:
    """Bars for a design point's `importance`, or for the `shares` of a variance."""
    ranked = sorted(shares.items(), key=lambda pair: -abs(pair[1]))
    if len(ranked) > _MOST_BARS:
        rest = ranked[_MOST_BARS - 1 :]
        ranked[_MOST_BARS - 1 :] = [(tr("{count} more", count=len(rest)), sum(share for _, share in rest))]
    values = [share for _, share in ranked]
    top = max([*values, 0.01])
    labels = [Note(max(v, 0) + top / 100, row, number(v, ".1%"), anchor=(0, 0.5)) for row, v in enumerate(values)]
    return Chart(
        title or tr("Importance of each variable"),
        Axis(tr("Share"), percent=True, limits=(min([*values, 0]), 1.15 * top)),
        Axis("", categories=[name for name, _ in ranked], inverted=True),
        [Bars(range(len(values)), values, horizontal=True), *labels],
        page=page,
        height=110 + 24 * len(values),
    )


def design_point_table(point: DesignPoint, variables: Mapping[str, Variable], page: str = "") -> Table:
    columns = [
        Column(tr("Variable")),
        Column(tr("Unit")),
        Column(tr("Acts as")),
        Column(tr("Fractile"), help=tr("The probability of a value below the design value.")),
        Column(tr("Design value"), format=".5g", help=tr("Its value in the most likely way of reaching g = 0.")),
        Column(tr("Partial factor"), format=".3f", help=tr("The design value over the mean.")),
        Column(tr("Importance"), format=".1%"),
    ]
    rows = [
        (
            name,
            variables[name].unit,
            "" if point.importance[name] < 1e-8 else tr("a load") if point.direction[name] > 0 else tr("a resistance"),
            probability_text(float(variables[name].law().cdf(value))),
            value,
            point.partial_factors.get(name),
            point.importance[name],
        )
        for name, value in point.values.items()
    ]
    note = tr("A partial factor here is the design value over the mean, not over a code's characteristic value.")
    return Table(tr("Design point"), columns, rows, note, page)


def convergence_chart(estimate: Estimate, page: str = "") -> Chart | None:
    if estimate.convergence is None or len(estimate.convergence) < 2:
        return None
    rows = estimate.convergence
    n, pf, low, high = rows[rows[:, 0] >= min(rows[-1, 0] / 100, rows[-2, 0])].T
    settled = slice(len(n) // 3, None)  # the first estimates are too wild to set the scale
    bottom, top = float(low[settled].min()), float(high[settled].max())
    limits = max(bottom - (top - bottom) / 2, 0), min(top + (top - bottom) / 2, 1)
    return Chart(
        tr("Convergence: {method}", method=tr(METHOD_NAMES[estimate.method])),
        Axis(tr("Samples"), log=True),
        Axis(tr("Probability of failure"), limits=limits if top > bottom else None),
        [Band(n, low, high, tr("95% interval")), Line(n, pf, tr("Estimate"))],
        page=page,
        height=260,
    )


def histogram_chart(histogram: Histogram, label: str = "", unit: str = "", page: str = "") -> Chart:
    edges, shares = histogram.edges, histogram.counts / histogram.samples
    middles, width = (edges[1:] + edges[:-1]) / 2, 0.92 * float(edges[1] - edges[0])
    failed = middles < 0
    series: list[Series] = []
    if shares[~failed].any():
        series.append(Bars(middles[~failed], shares[~failed], tr("Safe"), 0, width=width))
    if shares[failed].any():
        series.append(Bars(middles[failed], shares[failed], tr("Failed"), "bad", width=width))
    span = float(edges[-1] - edges[0])
    limits = None
    if edges[0] - 2 * span < 0 < edges[-1] + 2 * span:
        series.append(Rule(0.0, "g = 0", vertical=True))
        limits = min(float(edges[0]), -span / 12), max(float(edges[-1]), span / 12)
    return Chart(
        tr("Histogram of g"),
        Axis(label or tr("Safety margin g"), unit, limits=limits),
        Axis(tr("Share of samples"), percent=True),
        series,
        tr(
            "{samples} plain random samples, of which {failures} failed.",
            samples=histogram.samples,
            failures=histogram.failures,
        ),
        page,
        height=260,
    )


def design_chart(design: Design, label: str, unit: str = "", page: str = "") -> Chart:
    x, pf, low, high = design.curve[design.curve[:, 1] > 0].T
    series: list[Series] = [Band(x, low, high, tr("95% interval"))] if np.any(high > low) else []
    series += [Line(x, pf, tr("Probability of failure"), markers=True), Rule(design.target, tr("Target"))]
    if design.value is not None:
        series.append(Points([design.value], [design.target], tr("Value sought"), "good", "d", 14))
    lowest = max(min([*pf, design.target]) / 3, design.target * 1e-6)
    return Chart(
        tr("Probability of failure against {name}", name=label),
        Axis(label, unit, log=bool(len(x) and 0 < 100 * x[0] <= x[-1])),
        Axis(tr("Probability of failure"), log=True, limits=(lowest, min(max([*pf, design.target]) * 3, 1.5))),
        series,
        page=page,
    )


def variables_table(variables: Mapping[str, Variable], page: str = "") -> Table:
    columns = [
        *(Column(text) for text in (tr("Variable"), tr("Description"), tr("Unit"), tr("Distribution"))),
        *(Column(text, format=".5g") for text in (tr("Mean"), tr("Standard deviation"))),
    ]
    rows = [(name, v.description, v.unit, v.describe(), v.law().mean, v.law().std) for name, v in variables.items()]
    return Table(tr("Variables"), columns, rows, page=page, brief=False)


def correlations_table(correlations: Sequence[tuple[str, str, float]], page: str = "") -> Table:
    columns = [Column(tr("Variable")), Column(tr("Other variable")), Column(tr("Correlation"))]
    return Table(tr("Correlations"), columns, correlations, page=page, brief=False)
