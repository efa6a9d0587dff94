"""The calibration result: fit and residuals, standard errors, and the scatter over many runs."""

from collections.abc import Sequence

import numpy as np

from baliza.core.display import Axis, Cell, Chart, Column, Line, Points, Presentation, Rule, Series, Table
from baliza.core.fields import declared
from baliza.core.i18n import listed, number, tr
from baliza.probability.fitting import LAWS, Fit
from baliza.silo import examples
from baliza.silo.calibration import MODELS, SYMBOLS, UNITS, Calibrated, Calibration, Reading, RunFit, columns_of
from baliza.silo.likelihood import predict
from baliza.silo.runs import convergence_chart

_MOST_DRAWN_RUNS = 40


def _named(name: str) -> str:
    return Column(SYMBOLS.get(name, name), UNITS.get(name, "")).title


def _fit_charts(study: Calibration, runs: Sequence[RunFit]) -> tuple[list[Chart], list[Chart]]:
    """The fits and their residuals: one chart of each for every unit that the sensors have."""
    fields = declared(Reading)
    position = fields[columns_of(study.model)[1]].spec
    along = Axis(position.name(), "m", inverted=study.model != "hopper")
    sensors = list(dict.fromkeys(trace.sensor for run in runs for trace in run.traces))
    fits, residuals = [], []
    for unit in dict.fromkeys(fields[sensor].spec.unit for sensor in sensors):
        own = [sensor for sensor in sensors if fields[sensor].spec.unit == unit]
        lines, misses = list[Series](), list[Series]([Rule(0, colour="muted", vertical=True)])
        for sensor in own:
            colour, name = sensors.index(sensor), fields[sensor].spec.name()
            pairs = [(run, trace) for run in runs for trace in run.traces if trace.sensor == sensor]
            for run, trace in pairs[:_MOST_DRAWN_RUNS]:
                grid = np.linspace(trace.at.min() / 4 if study.model == "hopper" else 0, trace.at.max(), 60)
                curve = predict(study, run.point, grid)[sensor]
                lines.append(Line(curve, grid, colour=colour, width=2 if len(runs) == 1 else 0.6))
            at, measured, fitted = (
                np.hstack([getattr(t, key) for _, t in pairs]) for key in ("at", "measured", "fitted")
            )
            size = 8 if len(runs) == 1 else 5
            lines.append(Points(measured, at, name, colour, "ostd"[colour], size))
            misses.append(Points(measured - fitted, at, name, colour, "ostd"[colour], size))
        fits.append(Chart(tr("Readings and the fitted model"), Axis(", ".join(own), unit), along, lines))
        across = Axis(tr("Reading minus model"), unit)
        residuals.append(Chart(tr("Residuals"), across, along, misses, page=tr("Residuals")))
    return fits, residuals


def _pairs_table(title: str, pairs: Sequence[tuple[str, str, float]], page: str) -> list[Table]:
    rows = [(f"{SYMBOLS.get(a, a)}, {SYMBOLS.get(b, b)}", rho) for a, b, rho in pairs]
    return [Table(title, [Column(tr("Pair")), Column("ρ", format=".3f")], rows, page=page)] if rows else []


def _one_run(run: RunFit) -> list[Table]:
    def remark(name: str) -> str:
        if name in run.at_bound:
            return tr("at a bound")
        return tr("fixed") if name in run.point and name not in run.standard_errors else ""

    rows: list[Sequence[Cell]] = [
        (_named(name), value, run.standard_errors.get(name), remark(name)) for name, value in run.values.items()
    ]
    rows += [(_named(name), None, None, tr("not separable")) for name in run.point if name not in run.values]
    columns = [
        Column(tr("Quantity")),
        Column(tr("Estimate")),
        Column(tr("Standard error"), format=".2g"),
        Column(tr("Note")),
    ]
    table = Table(tr("Fitted parameters"), columns, rows)
    return [table, *_pairs_table(tr("Correlations of the estimates"), run.correlations, "")]


def _parameters(fit: Fit) -> str:
    symbols = {"mean": "m", "std": "σ", "location": "λ", "scale": "ζ", "shift": "x₀"}
    return "; ".join(f"{symbols[name]} = {number(value)}" for name, value in fit.parameters.items())


def _distribution_chart(name: str, result: Calibrated) -> Chart:
    x = np.sort([run.values[name] for run in result.runs if name in run.values])
    grid = np.linspace(x[0] - 0.1 * np.ptp(x), x[-1] + 0.1 * np.ptp(x), 120)
    series: list[Series] = [
        Line(grid, fit.variable.law().cdf(grid), tr(LAWS[fit.law]), list(LAWS).index(fit.law))
        for fit in result.populations[name].fits
    ]
    series.append(Points(x, (np.arange(len(x)) + 0.5) / len(x), tr("Test runs"), "text", size=6))
    up = Axis(tr("Share of runs below"), percent=True)
    return Chart(_named(name), Axis(_named(name)), up, series, page=tr("Distributions"), height=220)


def _many_runs(result: Calibrated) -> list[Chart | Table]:
    quantity, page = Column(tr("Quantity")), tr("Distributions")
    columns = [quantity, Column(tr("Mean")), Column(tr("Std. dev."), format=".3g"), Column(tr("C.o.v."), format=".3f")]
    spread = [
        (_named(name), each.mean, each.std, each.std / each.mean, tr(LAWS[each.fits[0].law]) if each.fits else None)
        for name, each in result.populations.items()
    ]
    blocks: list[Chart | Table] = [Table(tr("Over the test runs"), [*columns, Column(tr("Best law"))], spread)]
    blocks += _pairs_table(tr("Correlations between test runs"), result.correlations, "")
    tests = [
        (
            _named(name),
            tr(LAWS[fit.law]),
            _parameters(fit),
            fit.ks.statistic,
            fit.ad.statistic,
            fit.rejected if fit.tested else None,
        )
        for name, each in result.populations.items()
        for fit in each.fits
    ]
    if tests:
        columns = [
            quantity,
            Column(tr("Distribution")),
            Column(tr("Fitted parameters")),
            Column("D", format=".3f"),
            Column("A²", format=".3f"),
        ]
        note = tr("Kolmogorov–Smirnov D and Anderson–Darling A², at 5%, with limits for fitted parameters. Best first.")
        blocks.append(Table(tr("Fitted laws"), [*columns, Column(tr("Rejected"))], tests, note, page, False))
        blocks += [_distribution_chart(name, result) for name, each in result.populations.items() if each.fits]
    columns, rows = [Column(tr("Test run"))], [list[Cell]([run.name]) for run in result.runs]
    for name in result.values:
        errors = any(name in run.standard_errors for run in result.runs)
        columns += [Column(_named(name)), *([Column("±", format=".2g", help=tr("Standard error"))] * errors)]
        for row, run in zip(rows, result.runs, strict=True):
            row += [run.values.get(name), *([run.standard_errors.get(name)] * errors)]
    return [*blocks, Table(tr("Estimates and standard errors"), columns, rows, page=tr("Test runs"), brief=False)]


def _scatter_table(runs: Sequence[RunFit]) -> Table:
    fields = declared(Reading)
    rows = [(run.name, fields[t.sensor].spec.title(), len(t.at), t.sigma) for run in runs for t in run.traces]
    columns = [Column(tr("Test run")), Column(tr("Sensor")), Column("n"), Column("σ = √(RSS/n)", format=".3g")]
    skip = len(runs) == 1
    return Table(tr("Scatter about the fit"), columns[skip:], [row[skip:] for row in rows], "", tr("Residuals"), False)


def present(study: Calibration, result: Calibrated) -> Presentation:
    def equations(names: Sequence[str]) -> str:
        parts = (f"{SYMBOLS.get(n, n)} = {number(result.values[n], '.4g')} {UNITS.get(n, '')}".strip() for n in names)
        return listed(part.replace(" ", "\N{NO-BREAK SPACE}") for part in parts)

    runs, factors = result.runs, [name for name in result.values if name in ("C_h", "C_v", "C_w")]
    found = equations([name for name in result.values if name not in factors])
    if not result.separable:
        headline = tr("The readings cannot separate the parameters.")
        headline += " " + tr("They give {values}.", values=found) if found else ""
    elif len(runs) == 1:
        headline = tr("{model} fits best with {values}.", model=tr(MODELS[study.model]), values=found)
    else:
        headline = tr("Over {count} test runs, the means are {values}.", count=len(runs), values=found)
    details = [
        tr("Overpressure factors: {values}.", values=equations(factors)) if factors else "",
        tr("These readings are made up.") if examples.is_made_up(study) else "",
    ]
    fits, residuals = _fit_charts(study, runs)
    search = convergence_chart(result.convergence, tr("The search of the first test run"), tr("Convergence"))
    return Presentation(
        headline,
        [
            *fits,
            *(_one_run(runs[0]) if len(runs) == 1 else _many_runs(result)),
            *residuals,
            _scatter_table(runs),
            search,
        ],
        " ".join(filter(None, details)),
        "neutral" if result.separable else "bad",
        tr(
            "Maximum likelihood with normal residuals and one variance for each kind of sensor, by a genetic algorithm "
            "with restarts. Standard errors come from the Fisher information. After Cheung (2007), chapter 5."
        ),
    )
