"""Where the sections end up: the heat map, the rank bars, and who outranks whom."""

from dataclasses import replace

import numpy as np

from baliza.core.display import Axis, Bars, Cell, Chart, Column, HeatMap, Line, Note, Points, Series, Table
from baliza.core.i18n import tr
from baliza.decision.shares import ShareColumn, share_figure
from baliza.pipeline.robustness.results import QUANTILES, TOPS, Group, Robustness, interval

MOST_IN_A_MAP = 40
_MOST_ROWS_OF_BARS = 12
_MOST_SPREADS = 15
_MOST_PRINTED_CELLS = 200


def names(result: Robustness, most: int | None = None) -> list[str]:
    return [result.ids[i] for i in result.order[:most]]


def _whose(result: Robustness, group: Group) -> str:
    if group.trials == result.trials:
        return tr("Over all {trials} trials.", trials=group.trials)
    return tr("Over the {trials} correlated trials only, which flatters the ranking.", trials=group.trials)


def cut_note(result: Robustness, most: int) -> str:
    return " " + tr("The {count} riskiest sections are shown.", count=most) if len(result.ids) > most else ""


def _section_axis(result: Robustness, most: int) -> Axis:
    return Axis(tr("Section"), categories=names(result, most), inverted=True)


def _rank_axis(count: int) -> Axis:
    return Axis(tr("Rank in a trial"), categories=[str(rank + 1) for rank in range(count)])


def _share_scale() -> Axis:
    return Axis(tr("Share of trials"), percent=True, limits=(0, 1))


def rows_height(rows: int) -> int:
    return min(max(70 + 16 * rows, 290), 700)


def _reach(counts: np.ndarray) -> int:
    """The last rank that any of these sections takes."""
    return max(int(np.flatnonzero(counts.any(axis=0))[-1]) + 1, len(counts))


def _heat_map(shares: np.ndarray) -> list[Series]:
    printed = np.argwhere(np.isfinite(shares)).tolist() if shares.size <= _MOST_PRINTED_CELLS else []
    return [HeatMap(shares), *(Note(x, y, share_figure(shares[y, x]), on_shade=shares[y, x]) for y, x in printed)]


def rank_map(result: Robustness, group: Group) -> Chart:
    if group.by_rank is None:
        return rank_spread(result, group)
    counts = group.by_rank[result.order[:MOST_IN_A_MAP]]
    counts = counts[:, : _reach(counts)]
    return Chart(
        tr("How often each section takes each rank"),
        _rank_axis(counts.shape[1]),
        _section_axis(result, MOST_IN_A_MAP),
        _heat_map(np.where(counts > 0, counts / group.trials, np.nan)),
        note=f"{_whose(result, group)} {tr('A blank cell never came up.')}{cut_note(result, MOST_IN_A_MAP)}",
        scale=_share_scale(),
        height=rows_height(len(counts)),
    )


def rank_spread(result: Robustness, group: Group) -> Chart:
    shown = result.order[:_MOST_SPREADS]
    low, lower, median, upper, high = group.quantiles[shown].T
    rows = np.arange(len(shown))
    return Chart(
        tr("The ranks that each section takes"),
        Axis(tr("Rank in a trial")),
        _section_axis(result, _MOST_SPREADS),
        [
            Bars(rows, high - low + 1, tr("5% to 95% of trials"), 4, low - 0.5, 0.35, horizontal=True),
            Bars(rows, upper - lower + 1, tr("25% to 75% of trials"), 0, lower - 0.5, horizontal=True),
            Points(median, rows, tr("Median"), "text", size=6),
            Points(result.ranks[shown], rows, tr("Original rank"), 1, "d", 11),
        ],
        note=_whose(result, group) + cut_note(result, _MOST_SPREADS),
        height=rows_height(len(shown)),
    )


def rank_bars(result: Robustness, group: Group) -> list[Chart]:
    """A row of bars for each of the riskiest sections."""
    if group.by_rank is None:
        return []
    shown = result.order[:_MOST_ROWS_OF_BARS]
    shares = group.by_rank[shown, : _reach(group.by_rank[shown])] / group.trials
    rows, columns = np.ogrid[: len(shares), : shares.shape[1]]
    rows, columns = np.broadcast_arrays(rows, columns)
    original = columns == result.ranks[shown, None] - 1
    bars = [
        Bars(columns[where], -0.85 * shares[where], label, colour, rows[where] + 0.4, 0.6)
        for where, label, colour in ((~original, tr("Other ranks"), 0), (original, tr("Original rank"), 1))
    ]
    floors = [Line([-0.4, shares.shape[1] - 0.6], [y + 0.4] * 2, colour="muted", width=0.3) for y in range(len(shown))]
    marks = [
        Note(x + 0.3, y + 0.1, share_figure(shares[y, x], ".0%"), anchor=(0, 0.5))
        for y, x in np.argwhere(original).tolist()
    ]
    return [
        Chart(
            tr("Each section's ranks"),
            replace(_rank_axis(shares.shape[1]), limits=(-0.5, shares.shape[1] * 1.05 - 0.5)),
            _section_axis(result, _MOST_ROWS_OF_BARS),
            [*floors, *bars, *(marks if shares.shape[1] <= _MOST_ROWS_OF_BARS else [])],
            note=f"{_whose(result, group)} {tr('A full row is 100%.')}{cut_note(result, _MOST_ROWS_OF_BARS)}",
            height=max(290, 70 + 38 * len(shown)),
        )
    ]


def section_bars(result: Robustness, section: int, correlated: Group | None) -> Chart:
    """One section's ranks, or in a large network its share of trials among the first few."""
    groups = [result.everything, correlated] if correlated else [result.everything]
    shares = np.array([(g.tops if g.by_rank is None else g.by_rank)[section] / g.trials for g in groups])
    places, width = np.arange(shares.shape[1]), 0.8 / len(groups)
    series: list[Series] = [
        Bars(places + width * (i + 0.5) - 0.4, row, label, 2 * i, width=width)
        for i, (row, label) in enumerate(zip(shares, (tr("All trials"), tr("Correlated trials")), strict=False))
    ]
    rank, whole = int(result.ranks[section]), result.everything.by_rank is not None
    if whole:
        series.append(Points([rank - 1], [shares[:, rank - 1].max() + 0.07], tr("Original rank"), 1, "t", 13))
    return Chart(
        tr("{section}, originally at rank {rank}", section=result.ids[section], rank=rank),
        _rank_axis(len(places)) if whole else Axis(tr("Among the first"), categories=[str(size) for size in TOPS]),
        Axis(tr("Share of trials"), percent=True, limits=(0, 1.14)),
        series,
        height=220,
    )


def _lead_columns() -> list[Column]:
    return [Column(tr("Rank"), format="d", help=tr("In the original ranking.")), Column(tr("Section"))]


def sections_table(result: Robustness, group: Group, every_column: bool = False) -> Table:
    tops = TOPS[: group.tops.shape[1]]
    wanted = (1, 3) if len(result.ids) <= 20 else (1, 10) if group.by_rank is not None else (10, 100)
    kept = [i for i, size in enumerate(tops) if every_column or size in wanted]
    quantiles = range(len(QUANTILES)) if every_column else (0, 2, 4)
    columns = [
        *_lead_columns(),
        ShareColumn(tr("Keeps its rank")),
        ShareColumn("±", help=tr("The wider side of that share's 95% interval.")),
        *(ShareColumn(tr("In the top {count}", count=tops[i])) for i in kept),
        *(
            Column(
                tr("Rank, {share:.0%}", share=QUANTILES[i]),
                format="d",
                help=tr("This share of the trials put the section at this rank or nearer the top."),
            )
            for i in quantiles
        ),
    ]
    keeps, (low, high) = group.keeps / group.trials, interval(group.keeps, group.trials)
    cells = [
        keeps,
        np.maximum(high - keeps, keeps - low),
        *(group.tops[:, i] / group.trials for i in kept),
        *(group.quantiles[:, i] for i in quantiles),
    ]
    return Table(tr("How firm each rank is"), columns, _rows(result, cells), note=_whose(result, group))


def _rows(result: Robustness, columns: list[np.ndarray] | np.ndarray) -> list[tuple[Cell, ...]]:
    ordered = [column[result.order].tolist() for column in columns]
    return list(zip(result.ranks[result.order].tolist(), names(result), *ordered, strict=True))


def shares_table(result: Robustness, group: Group, title: str) -> list[Table]:
    if group.by_rank is None:
        return []
    columns = [ShareColumn(tr("Rank {rank}", rank=rank + 1)) for rank in range(len(result.ids))]
    rows = _rows(result, group.by_rank.T / group.trials)
    return [Table(title, [*_lead_columns(), *columns], rows, note=_whose(result, group), brief=False)]


def outranking_map(result: Robustness) -> list[Chart]:
    if result.outranks is None:
        return []
    shown = result.order[:MOST_IN_A_MAP]
    shares = result.outranks[np.ix_(shown, shown)] / result.trials
    np.fill_diagonal(shares, np.nan)
    return [
        Chart(
            tr("The chance that one section outranks another"),
            Axis(tr("…is riskier than this one"), categories=names(result, MOST_IN_A_MAP)),
            Axis(tr("This section…"), categories=names(result, MOST_IN_A_MAP), inverted=True),
            _heat_map(shares),
            note=_whose(result, result.everything) + cut_note(result, MOST_IN_A_MAP),
            scale=_share_scale(),
            height=rows_height(len(shown)),
        )
    ]


def outranking_table(result: Robustness) -> list[Table]:
    if result.outranks is None:
        return []
    columns = [ShareColumn(name) for name in names(result)]
    rows = _rows(result, result.outranks.T[result.order] / result.trials)
    note = tr("The share of trials in which the row's section is riskier than the column's.")
    return [Table(tr("Outranking"), [*_lead_columns(), *columns], rows, note=note, brief=False)]


def neighbours_table(result: Robustness) -> Table:
    ordered, kept = names(result), (result.leaders_kept / result.trials).tolist()
    columns = [
        *_lead_columns(),
        Column(tr("Next section")),
        ShareColumn(tr("Stays above it"), help=tr("A tie counts half.")),
        ShareColumn(
            tr("Top group holds"),
            help=tr("The share of trials in which this section and those before it all stay above all the rest."),
        ),
    ]
    rows = [
        (int(result.ranks[result.order[i]]), ordered[i], ordered[i + 1], share, kept[i] if i < len(kept) else None)
        for i, share in enumerate((result.above_next / result.trials).tolist())
    ]
    return Table(tr("Each section against the next"), columns, rows, brief=False)
