"""A run, or a comparison of runs, in words, pictures and tables."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from baliza.core.display import Axis, Bars, Cell, Chart, Column, Line, Points, Presentation, Rule, Series, Table
from baliza.core.i18n import mark, tr
from baliza.decision import kendall
from baliza.decision.shares import ShareColumn, share_figure, share_text
from baliza.pipeline.robustness import present_inputs, present_ranks, words
from baliza.pipeline.robustness.results import LEVELS, Comparison, Robustness, interval
from baliza.pipeline.robustness.settings import PATTERNS, percent_text
from baliza.pipeline.study import DIMENSIONS, PAIR_INPUTS, Pipeline

PAGES = {
    "summary": mark("Summary"),
    "ranks": mark("Ranks"),
    "tau": mark("Kendall's τ"),
    "outranking": mark("Outranking"),
    "drivers": mark("Drivers"),
    "ranges": mark("Input ranges"),
    "attitudes": mark("Attitudes"),
}
_TAU = ".4f"
_MOST_NAMED = 12


@dataclass(frozen=True)
class View:
    """What the reader has chosen to look at. None stands for the result's own choice."""

    level: float | None = None
    correlated_only: bool = False
    section: int | None = None
    input: str | None = None


def usual_input(result: Robustness) -> str | None:
    """The weightiest of those that differ by scenario, since they have all three dot plots."""
    varied = [*(each.input for each in result.drivers_by_input), *result.everything.changes]
    return next((name for name in varied if name in PAIR_INPUTS), next(iter(varied), None))


def histogram(result: Robustness, level: float) -> Chart:
    group, width = result.correlated(level), 0.9 * result.tau_bar_width
    every = result.everything.histogram / result.trials
    correlated = group.histogram / result.trials if group else np.zeros(every.size)
    critical = float(kendall.critical_tau(level, len(result.ids)))
    series: list[Series] = [
        Bars(result.tau_bars, correlated, tr("Correlated trials"), 0, width=width),
        Bars(result.tau_bars, every - correlated, tr("Other trials"), 1, correlated, width),
        Rule(result.tau.mean, tr("Mean τ"), "text", vertical=True),
    ]
    ends = [result.tau_bars[0] - 1.5 * result.tau_bar_width, result.tau_bars[-1] + result.tau_bar_width]
    if ends[0] - (ends[1] - ends[0]) < critical <= 1:  # farther off, it would squeeze the bars into a line
        series.append(Rule(critical, tr("Least significant τ"), vertical=True))
        ends = [min(ends[0], critical - width), max(ends[1], critical + width)]
    return Chart(
        tr("How closely the trials follow the original ranking"),
        Axis(tr("Kendall's τ"), limits=(ends[0], ends[1])),
        Axis(tr("Share of trials"), percent=True),
        series,
        note=tr(
            "At α = {alpha:.2f} a trial is correlated if its τ is at least {tau:.3f}; {share} are. "
            "That only says that its ranking is better than a random one.",
            alpha=level,
            tau=critical + 0.0,
            share=share_text(result.correlated_count(level) / result.trials),
        ),
        height=270,
    )


def tau_table(result: Robustness) -> Table:
    tau, (low, high) = result.tau, result.tau.mean_interval(result.trials)
    rows: list[tuple[str, Cell]] = [
        (tr("Mean τ"), tau.mean),
        (tr("Its 95% interval"), tr("{low:.4f} to {high:.4f}", low=low, high=high)),
        (tr("Median"), tau.median),
        (tr("Most frequent value"), tr("there is none") if tau.mode is None else tau.mode),
        (tr("Minimum"), tau.min),
        (tr("Maximum"), tau.max),
        (tr("Standard deviation"), tau.std),
        (tr("Smallest α at which the mean is significant"), result.alpha or tr("there is none")),
        (tr("p-value of the mean, normal approximation"), float(kendall.p_value(tau.mean, len(result.ids)))),
    ]
    if result.exact_p_value is not None:
        rows.append((tr("p-value of the mean, exact"), result.exact_p_value))
    share = result.correlated_count(result.level) / result.trials
    rows.append((tr("Share of trials correlated at α = {alpha:.2f}", alpha=result.level), share))
    near_one = any(0.9999 < value < 1 for value in (tau.mean, share))
    return Table(
        tr("Kendall's τ"), [Column(tr("Quantity")), Column(tr("Value"), format=".6g" if near_one else ".4g")], rows
    )


def levels_table(result: Robustness) -> Table:
    columns = [
        Column("α", format=".2f"),
        Column(tr("Least significant τ"), format=_TAU),
        Column(tr("Correlated trials"), format="d"),
        *(ShareColumn(label, format=".2%") for label in (tr("Share of trials"), tr("95%, from"), tr("95%, up to"))),
    ]
    rows = []
    for level in LEVELS:
        count, critical = result.correlated_count(level), float(kendall.critical_tau(level, len(result.ids)))
        rows.append((level, critical + 0.0, count, count / result.trials, *map(float, interval(count, result.trials))))
    return Table(tr("Correlated trials at each α"), columns, rows, brief=False)


def attitudes_table(result: Robustness) -> list[Table]:
    if not result.attitudes:
        return []
    columns = [*(Column(tr(label)) for label in DIMENSIONS.values()), Column("τ", format=_TAU)]
    rows: list[tuple[Cell, ...]] = []
    for each in result.attitudes:
        order = result.order[np.argsort(each.ranks[result.order], kind="stable")][:_MOST_NAMED]
        signs = ["", *(" = " if step == 0 else " > " for step in np.diff(each.ranks[order]))]
        text = "".join(sign + result.ids[i] for sign, i in zip(signs, order, strict=True))
        curves = [tr("mirrored") if name in each.mirrored else tr("as given") for name in DIMENSIONS]
        rows.append((*curves, each.tau, text + " …" * (len(result.ids) > _MOST_NAMED)))
    note = tr("A mirrored curve is the opposite attitude to risk: averse in place of prone, and the reverse.")
    return [Table(tr("The ranking under each attitude"), [*columns, Column(tr("Order, riskiest first"))], rows, note)]


def custom_table(result: Robustness) -> list[Table]:
    rows = [(each.text(),) for each in result.settings.variations()]
    return [Table(tr("Custom pattern"), [Column(tr("Input"))], rows)] if result.settings.pattern == "custom" else []


def _method() -> str:
    return tr(
        "Monte Carlo patterns of Medeiros (2015). A trial multiplies each chosen value by 1 + range·U, with U between "
        "−1 and 1, and ranks the sections again; Kendall's τ-b compares that ranking with the original. Each trial's "
        "expected losses are within 1e-4 relative of the exact ones."
    )


def _on(page: str, blocks: Iterable[Chart | Table]) -> list[Chart | Table]:
    return [replace(block, page=tr(PAGES[page])) for block in blocks]


def present(pipeline: Pipeline, result: Robustness, view: View = View()) -> Presentation:
    level = view.level or result.level
    correlated = result.correlated(level)
    group = correlated if view.correlated_only and correlated else result.everything
    section = int(result.order[0]) if view.section is None else view.section
    name = view.input or usual_input(result)
    shares = present_ranks.shares_table(result, group, tr("Share of trials at each rank"))
    ranks: list[Chart | Table] = [
        present_ranks.section_bars(result, section, correlated),
        *present_ranks.rank_bars(result, group),
        *(shares if len(result.ids) <= _MOST_NAMED else []),
    ]
    summary = present_ranks.rank_map(result, group)
    if view.correlated_only and not correlated:
        summary = replace(summary, note=f"{present_inputs.no_correlated(level)} {summary.note}")
    ranges = present_inputs.range_charts(pipeline, result, correlated, name) if correlated and name else []
    return Presentation(
        words.headline(result),
        [
            *_on("summary", [summary, present_ranks.sections_table(result, group), *custom_table(result)]),
            *_on("ranks", ranks),
            *_on("tau", [histogram(result, level), tau_table(result), levels_table(result)]),
            *_on("outranking", [*present_ranks.outranking_map(result), present_ranks.neighbours_table(result)]),
            *_on("drivers", [*present_inputs.driver_charts(result), present_inputs.drivers_table(result, 10)]),
            *_on("ranges", [*ranges, present_inputs.overall_ranges(result, correlated, level)]),
            *_on("attitudes", attitudes_table(result)),
        ],
        detail=words.detail(result),
        verdict="bad" if result.as_published else "neutral",
        method=_method(),
    )


def _comparison_chart(result: Comparison, title: str, axis: Axis, values: list[float], note: str = "") -> Chart:
    series: list[Series] = []
    ranges = sorted({run.settings.range_percent for run in result.runs})
    for pattern in dict.fromkeys(run.settings.pattern for run in result.runs):
        own = [(run.settings, y) for run, y in zip(result.runs, values, strict=True) if run.settings.pattern == pattern]
        x, y = [ranges.index(each.range_percent) for each, _ in own], [value for _, value in own]
        label, colour = tr(PATTERNS[pattern]), int(pattern) - 1
        if pattern == 6:
            series.append(Line([0, len(ranges) - 1], y * 2, label, colour, dashed=True))
        else:
            symbol = "ostd"[colour % 4]
            series += [Line(x, y, colour=colour, dashed=pattern == 8), Points(x, y, label, colour, symbol, 9)]
    across = Axis(tr("Range of change"), categories=list(map(percent_text, ranges)), limits=(-0.15, len(ranges) - 0.85))
    return Chart(title, across, axis, series, note=note, height=330)


def comparison_table(result: Comparison, leaders: int | None = 2) -> Table:
    trials = result.settings.trials
    columns = [
        Column(tr("Pattern")),
        Column(tr("Range of change")),
        ShareColumn(tr("Mean τ"), format=_TAU),
        Column("±", format=_TAU, help=tr("Half the mean's 95% interval.")),
        Column(tr("Least τ"), format=".3f"),
        Column("α", format=".2f", help=tr("Smallest α at which the mean is significant")),
        ShareColumn(tr("Correlated"), help=tr("The share of trials significant at that α, or else at 0.05.")),
        *(
            ShareColumn(tr("{section} stays", section=name), help=tr("Keeps its rank"))
            for name in result.leaders[:leaders]
        ),
    ]
    rows = [
        (
            tr(PATTERNS[run.settings.pattern]),
            percent_text(run.settings.range_percent) if run.settings.uses_range else tr("its own"),
            run.tau.mean,
            float(np.ptp(run.tau.mean_interval(trials))) / 2,
            run.tau.min,
            run.alpha,
            run.correlated / trials,
            *(run.keeps[:leaders] / trials).tolist(),
        )
        for run in result.runs
    ]
    return Table(tr("All patterns"), columns, rows)


def present_comparison(pipeline: Pipeline, result: Comparison) -> Presentation:
    trials, first = result.settings.trials, result.leaders[0]
    keeps = [run.keeps[0] / trials for run in result.runs]
    worst = min(result.runs, key=lambda run: run.tau.mean)
    if min(keeps) == 1:
        sentence = tr("{section} stays first in every trial of every pattern.", section=first)
    else:
        sentence = tr(
            "{section} stays first in at least {share:.0%} of trials, whatever the pattern.",
            section=first,
            share=math.floor(100 * min(keeps) + 1e-9) / 100,
        )
    tau = share_figure(worst.tau.mean, ".2f")
    detail = [
        tr("Least steady: {pattern}, with a mean τ of {tau}.", pattern=worst.settings.title(), tau=tau)
        if worst.tau.mean < 1
        else tr("No pattern changes the order."),
        tr("Constant varied: {dimension}.", dimension=tr(DIMENSIONS[result.dimension])),
        words.precision(trials),
    ]
    note = tr("τ is 1 where the order never changes. Pattern 6 has ranges of its own, so it is drawn level.")
    taus, share_axis = [run.tau.mean for run in result.runs], Axis(tr("Share of trials"), percent=True)
    return Presentation(
        words.marked(sentence, result.as_published),
        [
            _comparison_chart(result, tr("How well the order holds"), Axis(tr("Mean τ")), taus, note),
            comparison_table(result),
            _comparison_chart(result, tr("How often {section} stays first", section=first), share_axis, keeps),
        ],
        detail=" ".join(detail),
        verdict="bad" if result.as_published else "neutral",
        method=_method(),
    )
