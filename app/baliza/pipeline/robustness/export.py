"""A result as a workbook, and its trials one by one."""

import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from baliza.core.display import Cell, Column, Presentation, Table
from baliza.core.errors import InputError
from baliza.core.i18n import language, msg, tr
from baliza.core.saving import replacing
from baliza.core.study import Result, Run
from baliza.pipeline.robustness import present, present_inputs, present_ranks
from baliza.pipeline.robustness.job import Outcome
from baliza.pipeline.robustness.results import Comparison, Robustness
from baliza.pipeline.robustness.simulation import Baseline, perform
from baliza.pipeline.study import Pipeline
from baliza.tables.write import delimited, write_workbook

_MOST_CELLS_IN_EXCEL = 3_000_000  # its rows are held in memory; CSV is written as the trials come
_MOST_COLUMNS_IN_EXCEL = 16_384


def _about(shown: Presentation, result: Result, outdated: bool, *more: str) -> Table:
    caution = [tr("Out of date: the inputs have changed since this was computed.")] * outdated
    lines = [
        *caution,
        shown.headline,
        shown.detail,
        *more,
        *map(str, result.warnings),
        shown.method,
        result.provenance(),
    ]
    return Table(tr("Summary"), [Column(tr("Robustness"))], [(line,) for line in lines])


def tables(
    pipeline: Pipeline, result: Robustness | Comparison, level: float | None = None, outdated: bool = False
) -> list[Table]:
    """Every statistic in full. `level` is the α at which trials count as correlated."""
    if isinstance(result, Comparison):
        shown = present.present_comparison(pipeline, result)
        return [_about(shown, result, outdated), present.comparison_table(result, None)]
    level = level or result.level
    correlated, ranges = (
        result.correlated(level),
        present_inputs.overall_ranges(result, result.correlated(level), level),
    )
    found = [
        _about(present.present(pipeline, result), result, outdated, f"{ranges.title}: {ranges.note}"),
        *present.custom_table(result),
        present_ranks.sections_table(result, result.everything, every_column=True),
        *present_ranks.shares_table(result, result.everything, tr("Ranks, all trials")),
        present.tau_table(result),
        present.levels_table(result),
        *present_ranks.outranking_table(result),
        present_ranks.neighbours_table(result),
        present_inputs.drivers_table(result),
        *present.attitudes_table(result),
    ]
    if correlated:
        title = tr("Ranks, correlated at α {alpha:.2f}", alpha=level)
        shares = present_ranks.shares_table(result, correlated, title)
        found += shares or [replace(present_ranks.sections_table(result, correlated, every_column=True), title=title)]
        found += [ranges, *present_inputs.range_tables(pipeline, result, correlated)]
    return found


def write_trials(path: Path, pipeline: Pipeline, result: Robustness, run: Run, scheduler: str = "") -> None:
    """Each trial's τ and ranks, as CSV or Excel. Trials are not kept, so they are run again from the result's seed."""
    header = [tr("Trial"), "τ", *present_ranks.names(result)]
    if path.suffix.lower() == ".csv":
        marks = ";," if language() == "pt" else ",."
        with replacing(path) as temporary, temporary.open("w", encoding="utf-8-sig") as file:
            file.write(delimited([header], *marks))
            _replay(pipeline, result, run, scheduler, lambda rows: file.write(delimited(rows, *marks)))
        return
    if path.suffix.lower() != ".xlsx":
        raise InputError(msg("the file's name must end in {endings}", endings=".csv / .xlsx"), place=str(path))
    if len(header) * result.trials > _MOST_CELLS_IN_EXCEL or len(header) > _MOST_COLUMNS_IN_EXCEL:
        raise InputError(msg("these trials are too many for a workbook; save them as CSV"), place=str(path))
    rows: list[list[Cell]] = []
    _replay(pipeline, result, run.stage(0, 0.2), scheduler, rows.extend)
    write_workbook(path, [Table(tr("Trials"), [Column(name) for name in header], rows)], run.stage(0.2, 1).progress)


def _replay(
    pipeline: Pipeline, result: Robustness, run: Run, scheduler: str, write: Callable[[list[list[Cell]]], object]
) -> None:
    run = replace(run, seed=result.seed or 0)
    done, total, keeps = 0, 0.0, np.zeros(len(result.ids), np.int64)

    def take(outcome: Outcome) -> None:
        nonlocal done, total, keeps
        keeps += (outcome.ranks == result.ranks).sum(axis=0)
        step = max(1, 50_000 // len(result.ids))
        for start in range(0, len(outcome.taus), step):
            run.progress(done / result.trials)
            taus, ranks = outcome.taus[start : start + step], outcome.ranks[start : start + step, result.order]
            write(
                [
                    [done + i, tau, *row]
                    for i, (tau, row) in enumerate(zip(taus.tolist(), ranks.tolist(), strict=True), 1)
                ]
            )
            done, total = done + len(taus), total + taus.sum()

    preparing = run.stage(0, 0)
    perform(Baseline.of(pipeline, preparing).job(result.settings, preparing), run, scheduler, take)
    if not math.isclose(total / done, result.tau.mean, abs_tol=1e-9) or (keeps != result.everything.keeps).any():
        raise InputError(msg("this program or computer does not repeat the stored trials; run the pattern again first"))
