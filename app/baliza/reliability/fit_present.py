"""How fitted distributions are shown."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from baliza.core.display import Axis, Cell, Chart, Column, Line, Points, Presentation, Series, Shape, Table, facts
from baliza.core.i18n import number, tr, unit_text
from baliza.core.study import Floats
from baliza.probability.fitting import LAWS, Fit
from baliza.probability.fitting_goodness import KNOWN_AD, KNOWN_KS, Check
from baliza.probability.variables import parameter_label
from baliza.reliability.fit_study import DistributionFit, FitResult

_MOST_CURVES, _MOST_POINTS = 4, 300
_SYMBOLS = ("o", "s", "t", "d")


def name_of(found: Fit) -> str:
    return tr(LAWS[found.law])


def verdict_of(found: Fit) -> str:
    if not found.tested:
        return tr("not tested")
    checks = (found.ks, found.ad)
    if any(check.rejects and not check.borderline for check in checks):
        return tr("rejected")
    if any(check.borderline for check in checks):
        return tr("narrowly rejected") if found.rejected else tr("narrowly passes")
    return tr("passes")


def present(study: DistributionFit, result: FitResult) -> Presentation:
    x, fits, best = np.sort(study.data), result.fits, result.fits[0]
    axis, shown, law = Axis(study.quantity or tr("Value"), study.unit), fits[:_MOST_CURVES], best.variable.law()
    values = {"law": name_of(best), "count": len(x), "mean": law.mean, "std": law.std}
    if best.rejected:
        headline = tr(
            "The tests reject every distribution tried on these {count} values; the likeliest is {law}.", **values
        )
    else:
        headline = tr(
            "{law} fits the {count} values best, with mean {mean:.4g}{unit} and standard deviation {std:.4g}{unit}.",
            unit=f" {unit_text(study.unit)}".rstrip(),
            **values,
        )
    rivals = [name_of(found) for found in fits[1:] if not found.rejected and found.aic < best.aic + 2]
    return Presentation(
        headline,
        [
            histogram(x, shown, axis),
            ranking(fits),
            _distribution(x, shown, axis),
            quantile_plot(x, shown, axis),
            _parameters(fits),
            _quantiles(x, fits, study.unit),
            _tests(fits),
            _sample(x, study.unit),
        ],
        detail=tr("The data cannot tell it from {laws}: compare their tails before choosing.", laws=rivals)
        if rivals
        else "",
        verdict="bad" if best.rejected else "good" if best.tested else "neutral",
        method=tr(
            "Maximum likelihood, with standard errors from the observed information. The 5% limits of the tests allow "
            "for fitted parameters: by Stephens's formulas for the normal and lognormal (D'Agostino & Stephens, 1986), "
            "and otherwise by refitting {count} resamples.",
            count=study.samples,
        ),
    )


def histogram(x: Floats, fits: Sequence[Fit], axis: Axis) -> Chart:
    heights, edges = np.histogram(x, bins=min(math.ceil(2 * len(x) ** (1 / 3)), 60), density=True)
    width = edges[1] - edges[0]
    grid = np.linspace(edges[0] - width, edges[-1] + width, 300)
    curves = [found.variable.law().pdf(grid) for found in fits]
    top = min(max(heights.max(), *(curve.max() for curve in curves)), 2 * heights.max())
    outline = np.repeat(edges, 3)[1:-1], np.r_[0, np.column_stack([heights, heights, 0 * heights]).ravel()]
    series: list[Series] = [Shape(*outline, tr("Observations"), "muted", opacity=0.2)]
    series += [_curve(grid, curve, found, i) for i, (found, curve) in enumerate(zip(fits, curves, strict=True))]
    axis = replace(axis, limits=(float(grid[0]), float(grid[-1])))
    return Chart(
        tr("Histogram and fitted densities"), axis, Axis(tr("Density"), limits=(0, 1.05 * top)), series, height=260
    )


def _curve(x: Floats, y: Floats, found: Fit, place: int) -> Line:
    return Line(x, y, name_of(found), place, dashed=found.rejected, width=1.5 if place else 3)


def _thinned(count: int) -> NDArray[np.int_]:
    """The ranks to draw: all of both tails, and the middle evenly."""
    ends = np.arange(min(count, 40))
    return np.unique(np.r_[ends, count - 1 - ends, np.linspace(0, count - 1, min(count, _MOST_POINTS)).round()]).astype(
        int
    )


def _distribution(x: Floats, fits: Sequence[Fit], axis: Axis) -> Chart:
    ranks, margin = _thinned(len(x)), 0.08 * (x[-1] - x[0])
    grid = np.linspace(x[0] - margin, x[-1] + margin, 300)
    steps = np.column_stack([ranks, ranks + 1]).ravel() / len(x)
    series = [_curve(grid, found.variable.law().cdf(grid), found, i) for i, found in enumerate(fits)]
    series.append(Line(np.repeat(x[ranks], 2), steps, tr("Observations"), "text", width=1.2))
    y = Axis(tr("Cumulative probability"), percent=True, limits=(0, 1.02))
    return Chart(tr("Distribution function"), axis, y, series, page=tr("Plots"), height=260)


def quantile_plot(x: Floats, fits: Sequence[Fit], axis: Axis) -> Chart:
    ranks = _thinned(len(x))
    series: list[Series] = [Line(x[[0, -1]], x[[0, -1]], tr("Perfect fit"), "muted", dashed=True, width=1)]
    series += [
        Points(found.variable.law().ppf((ranks + 0.5) / len(x)), x[ranks], name_of(found), i, _SYMBOLS[i], 7)
        for i, found in enumerate(fits)
    ]
    fitted, observed = Axis(tr("Fitted quantile"), axis.unit), Axis(tr("Observed value"), axis.unit)
    return Chart(tr("Q-Q plot"), fitted, observed, series, page=tr("Plots"), height=300)


def ranking(fits: Sequence[Fit]) -> Table:
    least = min((found.aic for found in fits), default=0.0)
    columns = [
        Column(tr("Distribution")),
        Column(tr("Tests at 5%"), help=tr("Rejected if Kolmogorov–Smirnov or Anderson–Darling rejects it.")),
        Column("ΔAIC", format=".2f", help=tr("Akaike's criterion above the lowest. Within 2, laws fit about equally.")),
        Column(tr("Mean"), format=".5g"),
        Column(tr("Std. dev."), format=".5g"),
        Column("D", format=".4f", help=tr("Kolmogorov–Smirnov")),
        Column("A²", format=".3f", help=tr("Anderson–Darling")),
    ]
    rows = [
        (
            name_of(found),
            verdict_of(found),
            found.aic - least,
            found.variable.law().mean,
            found.variable.law().std,
            found.ks.statistic,
            found.ad.statistic,
        )
        for found in fits
    ]
    return Table(tr("Distributions, best first"), columns, rows)


def _parameters(fits: Sequence[Fit]) -> Table:
    columns = [
        Column(tr("Distribution")),
        Column(tr("Parameter")),
        Column(tr("Estimate"), format=".6g"),
        Column(tr("Standard error"), format=".3g"),
    ]
    rows = [
        (name_of(found), parameter_label(found.variable.distribution, name), value, found.standard_errors.get(name))
        for found in fits
        for name, value in found.parameters.items()
    ]
    lacking = not all(found.standard_errors for found in fits)
    note = tr("A blank standard error means that the likelihood is too flat, or too steep at the shift, to give one.")
    return Table(tr("Fitted parameters"), columns, rows, note if lacking else "", tr("Parameters"))


def _quantiles(x: Floats, fits: Sequence[Fit], unit: str) -> Table:
    levels = (0.001, 0.01, 0.05, 0.5, 0.95, 0.99, 0.999)
    columns = [Column(tr("Distribution")), *(Column(number(100 * level) + "%") for level in levels)]
    seen = [float(np.quantile(x, p, method="hazen")) if min(p, 1 - p) * len(x) >= 0.5 else None for p in levels]
    rows: list[list[Cell]] = [[name_of(found), *found.variable.law().ppf(levels).tolist()] for found in fits]
    title = f"{tr('Quantiles')} ({unit_text(unit)})" if unit else tr("Quantiles")
    note = tr("Beyond the observations, a quantile rests on the choice of distribution alone.")
    return Table(title, columns, [[tr("Observations"), *seen], *rows], note, tr("Parameters"), brief=False)


def _tests(fits: Sequence[Fit]) -> Table:
    columns = [
        Column(tr("Distribution")),
        Column(tr("Test")),
        Column(tr("Statistic")),
        Column(tr("5% limit"), format=".3g"),
        Column(tr("95% interval"), help=tr("Of a limit that was found by resampling.")),
        Column(tr("Rejects")),
        Column(tr("Textbook"), format=".3g", help=tr("The limit for parameters that were known beforehand.")),
    ]

    def line(found: Fit, test: str, check: Check, textbook: float | None) -> list[Cell]:
        interval = " – ".join(number(end, ".3g") for end in check.interval or ())
        verdict = None if check.limit is None else check.rejects
        return [name_of(found), test, check.statistic, check.limit, interval, verdict, textbook]

    rows = []
    for found in fits:
        rows += [
            line(found, "K–S, D", found.ks, KNOWN_KS / math.sqrt(found.count)),
            line(found, "A–D, A²", found.ad, KNOWN_AD),
        ]
        if found.chi_square:
            rows.append(line(found, tr("χ², {count} d.f.", count=found.chi_square.freedom), found.chi_square, None))
    note = tr(
        "The textbook limits hold only for parameters known beforehand; with fitted ones they almost never reject, so "
        "they are not used. Chi-square is approximate, needs at least 20 values, and does not enter the verdict."
    )
    return Table(tr("Tests of fit"), columns, rows, note, tr("Tests"), brief=False)


def _sample(x: Floats, unit: str) -> Table:
    mean, std = float(x.mean()), float(x.std(ddof=1))
    rows: list[tuple[str, Cell, str]] = [
        (tr("Number of values"), len(x), ""),
        (tr("Mean"), mean, unit),
        (tr("Standard deviation, with divisor n − 1"), std, unit),
        (tr("Skewness"), float((((x - mean) / x.std()) ** 3).mean()), ""),
        (tr("Smallest value"), float(x[0]), unit),
        (tr("Median"), float(np.median(x)), unit),
        (tr("Largest value"), float(x[-1]), unit),
    ]
    return facts(tr("The observations"), rows, tr("Tests"))
