"""How the uncertainty of a formula is shown."""

import numpy as np

from baliza.core.display import Axis, Bars, Cell, Chart, Column, Line, Presentation, Series, Table
from baliza.core.i18n import number, tr, unit_text
from baliza.probability.laws import Normal
from baliza.probability.present import importance_chart
from baliza.water.first_order import LEVELS, FirstOrder, FirstOrderResult, Published, misleads


def present(study: FirstOrder, result: FirstOrderResult) -> Presentation:
    moments, sampled, unit = result.moments, result.sampled, f" {unit_text(study.unit)}".rstrip()
    trusted = not misleads(moments, sampled)
    mean, std = (moments.mean, moments.std) if trusted else (sampled.mean, sampled.std)
    values = {"name": study.quantity or tr("The result"), "mean": number(mean, ".5g") + unit, "std": number(std) + unit}
    if not trusted:
        headline = tr(
            "First order misleads here. {name} is {mean} by sampling, with a standard deviation of {std}.", **values
        )
    elif std and mean:
        headline = tr("{name} is {mean}, with a standard deviation of {std} ({cov:.1%}).", cov=moments.cov, **values)
    else:
        headline = tr("{name} is {mean}, with a standard deviation of {std}.", **values)
    details, blocks = [], list[Chart | Table]()
    if moments.std:
        name, share = max(moments.shares.items(), key=lambda pair: pair[1])
        details.append(tr("{name} accounts for {share:.0%} of the first-order variance.", name=name, share=share))
        blocks.append(importance_chart(moments.shares, tr("Each input's share of the variance")))
    if sampled.std:
        low, high = sampled.quantiles[[0, -1], 0]
        details.append(tr("95% of the samples lie from {low} to {high}.", low=number(low), high=number(high) + unit))
    blocks += [
        _inputs(study, result),
        *_published(study.published, result),
        *_histogram(study, result),
        _comparison(study, result),
    ]
    method = tr(
        "The delta method on {formula}: the formula is taken as linear about the means (Benjamin & Cornell, 1970). "
        "The check draws {samples} Monte Carlo samples from the variables' own distributions.",
        formula=study.formula[:200],
        samples=sampled.samples,
    )
    return Presentation(headline, blocks, " ".join(details), method=method)


def _inputs(study: FirstOrder, result: FirstOrderResult) -> Table:
    moments = result.moments
    columns = [
        Column(tr("Variable")),
        Column(tr("Unit")),
        Column(tr("Mean"), format=".5g"),
        Column(tr("C.o.v."), format=".1%"),
        Column(tr("Derivative"), help=tr("The change of the result per unit of this input.")),
        Column(tr("Elasticity"), help=tr("The percentage change of the result per 1% of this input: its exponent.")),
        Column(tr("Share"), format=".1%"),
    ]
    rows = []
    for name, slope in moments.derivatives.items():
        variable = study.variables[name]
        law = variable.law()
        elasticity = slope * law.mean / moments.mean if moments.mean else None
        cov = law.std / abs(law.mean) if law.mean else None
        rows.append((name, unit_text(variable.unit), law.mean, cov, slope, elasticity, moments.shares[name]))
    note = tr("A correlation's term is split between its two variables, so a share can be negative.")
    return Table(tr("Inputs"), columns, rows, note if study.correlations else "")


def _published(published: Published | None, result: FirstOrderResult) -> list[Table]:
    if not published:
        return []
    names = {"mean": tr("Mean"), "std": tr("Standard deviation"), "cov": tr("Coefficient of variation")}
    columns = [
        Column(tr("Quantity")),
        Column(tr("Published"), format=".5g"),
        Column(tr("Computed"), format=".5g"),
        Column(tr("Difference"), format=".2%"),
    ]
    pairs = [(text, getattr(published, name), getattr(result.moments, name)) for name, text in names.items()]
    rows = [
        (text, given, found, round(found / given - 1, 4) + 0.0 if given else None)
        for text, given, found in pairs
        if given is not None
    ]
    return [Table(tr("Published beside computed"), columns, rows, published.source)] if rows else []


def _histogram(study: FirstOrder, result: FirstOrderResult) -> list[Chart]:
    moments, edges, density = result.moments, result.sampled.edges, result.sampled.density
    if not len(edges):
        return []
    width = edges[1] - edges[0]
    series: list[Series] = [Bars(edges[:-1] + width / 2, density, tr("Samples"), width=0.92 * width)]
    top = density.max()
    if moments.std > 1e-6 * width:
        x = np.linspace(
            min(edges[0], moments.mean - 3 * moments.std), max(edges[-1], moments.mean + 3 * moments.std), 300
        )
        y = Normal(moments.mean, moments.std).pdf(x)
        series.append(Line(x, y, tr("Normal with the first-order moments"), 1))
        top = min(max(top, y.max()), 2 * top)
    return [
        Chart(
            tr("Distribution of the result"),
            Axis(study.quantity or tr("The result"), study.unit),
            Axis(tr("Density"), limits=(0, 1.05 * top)),
            series,
            page=tr("Sampling"),
            height=240,
        )
    ]


def _comparison(study: FirstOrder, result: FirstOrderResult) -> Table:
    moments, sampled = result.moments, result.sampled
    titles = tr("First order"), tr("Sampled"), tr("95% from"), tr("95% to")
    columns = [Column(tr("Quantity")), *(Column(title, study.unit, ".5g") for title in titles)]
    normal = moments.mean + moments.std * Normal(0, 1).ppf(LEVELS)
    rows: list[tuple[Cell, ...]] = [
        (tr("Mean"), moments.mean, sampled.mean, *sampled.mean_interval),
        (tr("Standard deviation"), moments.std, sampled.std, *sampled.std_interval),
    ]
    for level, value, drawn in zip(LEVELS, normal.tolist(), sampled.quantiles.tolist(), strict=True):
        rows.append((tr("{level}% quantile", level=100 * level), value, *drawn))
    note = tr("The first-order quantiles take the result as normal.")
    return Table(tr("First order beside sampling"), columns, rows, note, tr("Sampling"))
