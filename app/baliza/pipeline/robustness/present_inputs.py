"""The inputs' side of a result: the drivers, and the ranges of change among correlated trials."""

from collections.abc import Sequence

import numpy as np

from baliza.core.display import Axis, Bars, Cell, Chart, Column, Line, Points, Rule, Table
from baliza.core.i18n import tr
from baliza.core.study import Floats
from baliza.decision.shares import share_text
from baliza.pipeline.robustness import words
from baliza.pipeline.robustness.present_ranks import MOST_IN_A_MAP, cut_note, names
from baliza.pipeline.robustness.results import CHANGE_UNIT, MOST_FOR_ALL_RANKS, Driver, Group, Robustness
from baliza.pipeline.robustness.settings import INPUTS
from baliza.pipeline.study import PAIR_INPUTS, Pipeline
from baliza.probability.blocks import Z95

_CHANGE = ".1%"
_MOST_DRIVERS = 15
_MOST_DOTS = 200


def _segments(first: Sequence[float] | Floats, second: Sequence[float] | Floats) -> Floats:
    """Coordinates that join each of `first` to its `second`, and to nothing else."""
    return np.column_stack([first, second, np.full(len(first), np.nan)]).ravel()


def _driver_bars(title: str, drivers: Sequence[Driver], labels: list[str], axis: str, note: str) -> Chart:
    rows = np.arange(len(drivers), dtype=float)
    shares, errors = (np.array([getattr(each, name) for each in drivers]) for name in ("share", "error"))
    whiskers = _segments(np.maximum(shares - Z95 * errors, 0), np.minimum(shares + Z95 * errors, 1))
    return Chart(
        title,
        Axis(tr("Share of the ranks' variance"), percent=True),
        Axis(axis, categories=labels, inverted=True),
        [
            Bars(rows, shares, horizontal=True),
            Line(whiskers, _segments(rows, rows), tr("95% interval"), "text", width=1),
        ],
        note=note,
        height=max(200, 70 + 16 * len(drivers)),
    )


def driver_charts(result: Robustness) -> list[Chart]:
    if not result.drivers:
        return []
    first, totals = result.drivers[:_MOST_DRIVERS], result.drivers_by_input
    note = tr(
        "The share of the variance of all ranks that a straight line in the input's errors explains (squared "
        "standardised regression coefficients). All inputs together explain {share}.",
        share=share_text(min(sum(each.share for each in totals), 1)),
    )
    if len(result.ids) > MOST_FOR_ALL_RANKS:
        note += " " + tr("A section's errors are held against its own rank only, so their shares are lower bounds.")
    labels = [f"{words.driver_place(result, each)} · {INPUTS[each.input].name()}" for each in first]
    by_input = [INPUTS[each.input].name() for each in totals]
    return [
        _driver_bars(tr("What to measure better"), first, labels, tr("Section and input"), note),
        _driver_bars(tr("Drivers, summed over the sections"), totals, by_input, tr("Input"), ""),
    ]


def drivers_table(result: Robustness, most: int | None = None) -> Table:
    columns = [
        Column(tr("Section")),
        Column(tr("Input")),
        Column(tr("Share of the ranks' variance"), format=".2%"),
        Column(tr("Standard error"), format=".2%"),
    ]
    rows = [
        (words.driver_place(result, each), words.input_name(result, each.input), each.share, each.error)
        for each in result.drivers[:most]
    ]
    note = "" if rows else tr("No input was found to move the ranking.")
    return Table(tr("Drivers"), columns, rows, note=note)


def _changes(result: Robustness, group: Group, name: str, over: tuple[int, ...]) -> Floats:
    """(smallest and largest, places), after pooling the sections (axis 0), the scenarios (axis 1), both or neither."""
    stored = group.changes[name]
    low, high = np.broadcast_to(stored, (2, stored.shape[1], len(result.ids))).swapaxes(1, 2)[:, result.order]
    return np.stack([low.min(axis=over).ravel(), high.max(axis=over).ravel()]) * CHANGE_UNIT


def _dots(title: str, axis: str, labels: Sequence[str], changes: Floats, note: str = "") -> Chart:
    low, high = changes[:, : len(labels)]
    places, size = np.arange(len(labels), dtype=float), 9 if len(labels) <= MOST_IN_A_MAP else 6
    return Chart(
        title,
        Axis(axis, categories=labels),
        Axis(tr("Change"), percent=True),
        [
            Rule(0, colour="muted"),
            Line(_segments(places, places), _segments(low, high), colour="muted", width=1),
            Points(places, low, tr("Smallest change"), 0, size=size),
            Points(places, high, tr("Largest change"), 1, "s", size),
        ],
        note=note.strip(),
        height=240,
    )


def range_charts(pipeline: Pipeline, result: Robustness, group: Group, name: str) -> list[Chart]:
    title, scenarios = words.input_name(result, name), pipeline.scenarios.id
    note = tr("Among the {trials} correlated trials.", trials=group.trials)
    charts = [
        _dots(
            tr("{input}, by section", input=title),
            tr("Section"),
            names(result, _MOST_DOTS),
            _changes(result, group, name, (1,)),
            note + cut_note(result, _MOST_DOTS),
        )
    ]
    if name in PAIR_INPUTS:
        most = max(1, _MOST_DOTS // len(scenarios))
        pairs = [f"{section} {scenario}" for section in names(result, most) for scenario in scenarios]
        charts += [
            _dots(
                tr("{input}, by scenario", input=title), tr("Scenario"), scenarios, _changes(result, group, name, (0,))
            ),
            _dots(
                tr("{input}, by section and scenario", input=title),
                tr("Section and scenario"),
                pairs,
                _changes(result, group, name, ()),
                cut_note(result, most),
            ),
        ]
    return charts


def overall_ranges(result: Robustness, group: Group | None, level: float) -> Table:
    columns = [
        Column(tr("Input")),
        Column(tr("Smallest change"), format=_CHANGE),
        Column(tr("Largest change"), format=_CHANGE),
    ]
    rows: list[tuple[Cell, ...]] = [
        (words.input_name(result, name), *_changes(result, group, name, (0, 1)).ravel().tolist())
        for name in (group.changes if group else ())
        if group
    ]
    note = tr("Among the trials that are correlated at α = {alpha:.2f}.", alpha=level)
    return Table(tr("Changes by input"), columns, rows, note if group else no_correlated(level), brief=False)


def no_correlated(level: float) -> str:
    return tr("No trial is correlated at α = {alpha:.2f}.", alpha=level)


def range_tables(pipeline: Pipeline, result: Robustness, group: Group) -> list[Table]:
    """Every input's extremes by section, by scenario and by both."""
    sections, scenarios = names(result), pipeline.scenarios.id
    of_pairs = [name for name in group.changes if name in PAIR_INPUTS]

    def table(title: str, leading: dict[str, Sequence[str]], inputs: Sequence[str], over: tuple[int, ...]) -> Table:
        columns = [Column(label) for label in leading]
        for name in inputs:
            symbol, about = INPUTS[name].symbol, words.input_name(result, name)
            labels = tr("{input}, smallest", input=symbol), tr("{input}, largest", input=symbol)
            columns += [Column(label, format=_CHANGE, help=about) for label in labels]
        cells = [side.round(4).tolist() for name in inputs for side in _changes(result, group, name, over)]
        return Table(title, columns, list(zip(*leading.values(), *cells, strict=True)), brief=False)

    tables = [table(tr("Changes by section"), {tr("Section"): sections}, list(group.changes), (1,))]
    if of_pairs:
        both = {
            tr("Section"): [name for name in sections for _ in scenarios],
            tr("Scenario"): scenarios * len(sections),
        }
        tables += [
            table(tr("Changes by scenario"), {tr("Scenario"): scenarios}, of_pairs, (0,)),
            table(tr("Changes by section and scenario"), both, of_pairs, ()),
        ]
    return tables
