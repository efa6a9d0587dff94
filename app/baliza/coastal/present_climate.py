"""A wave record and its damaging states, in words and pictures."""

from typing import Any

import numpy as np

from baliza.coastal import stability
from baliza.coastal.climate import Climate, Screened, WaveRecord, screen
from baliza.coastal.record import WaveData
from baliza.coastal.time_basis import percent
from baliza.core.display import Axis, Cell, Chart, Column, Line, Points, Presentation, Series, Table, facts
from baliza.core.fields import declared
from baliza.core.i18n import tr
from baliza.core.study import Floats
from baliza.probability.fitting import LAWS, Fit

_MOST_DRAWN, _MOST_GAPS = 1500, 200


def describe(record: WaveData) -> str:
    return tr(
        "{source}: {waves} of {rows} rows have waves, from {start} to {end}.",
        source=tr(record.source) or tr("Wave record"),
        waves=len(record.Hs),
        rows=record.rows,
        start=f"{record.time(record.seconds[0]):%Y-%m-%d}",
        end=f"{record.time(record.seconds[-1]):%Y-%m-%d}",
    )


def present(study: WaveRecord, result: Climate) -> Presentation:
    assert study.record
    found = screen(study)
    blocks: list[Chart | Table] = [_history(study.record, found, bool(study.transfer)), _facts(study, result, found)]
    blocks.append(_gaps(study.record, found))
    sea = tr(
        "The mean Hs at the buoy is {mean:.3g} m, and the largest {largest:.3g} m.",
        mean=result.mean_Hs,
        largest=result.max_Hs,
    )
    if result.damaging_states:
        blocks.append(_damage(study, found))
    if result.obstacle:
        headline, detail = (str(result.obstacle), sea) if study.stone_weight_kN else (sea, str(result.obstacle))
        return Presentation(headline, blocks, detail)
    height, period = result.height_fits, result.period_fits
    blocks += [
        _tail(found.Hs[found.damaging], height, Axis(tr("Wave height") + " Hs", "m"), tr("Law of Hs")),
        _laws(height, tr("Law of Hs")),
    ]
    blocks += [
        _tail(found.Tm[found.damaging], period, Axis(tr("Mean period") + " Tm", "s"), tr("Law of Tm")),
        _laws(period, tr("Law of Tm")),
    ]
    headline = tr(
        "{count} sea states, {share} of the time, damage stone of {weight:.4g} kN.",
        count=result.damaging_states,
        share=percent(result.share_of_states),
        weight=study.stone_weight_kN,
    )
    laws = tr(
        "Their laws: {height} for Hs, and {period} for Tm.",
        height=tr(LAWS[height[0].law]),
        period=tr(LAWS[period[0].law]),
    )
    method = tr(
        "Laws are fitted by maximum likelihood and ranked by Akaike's criterion. The states of one storm are not "
        "independent, so no test of fit is applied."
    )
    return Presentation(headline, blocks, f"{sea} {laws}", method=method)


def _peaks(values: Floats) -> Any:
    """The places worth drawing: the lowest and the highest of each stretch."""
    if len(values) <= 2 * _MOST_DRAWN:
        return np.arange(len(values))
    stretches = np.array_split(np.arange(len(values)), _MOST_DRAWN)
    known = np.nan_to_num(values)
    return np.unique([part[pick(known[part])] for part in stretches for pick in (np.argmin, np.argmax)])


def _days(record: WaveData) -> Axis:
    return Axis(tr("Days from {start}", start=f"{record.time(0):%Y-%m-%d}"))


def _history(record: WaveData, found: Screened, transferred: bool) -> Chart:
    days, gaps = found.states.seconds / 86400, found.states.gaps

    def line(values: Floats, label: str, colour: Any) -> Line:
        shown = _peaks(values)
        x, y = days[shown], values[shown]
        breaks = gaps[gaps[:, 1] > 86400 * days[-1] / _MOST_DRAWN, 0] / 86400
        places = np.searchsorted(x, breaks)
        return Line(np.insert(x, places, breaks), np.insert(y, places, np.nan), label, colour, width=1)

    series: list[Series] = [line(found.states.Hs, tr("At the buoy"), "muted" if transferred else 0)]
    if transferred:
        series.append(line(found.Hs, tr("At the structure"), 0))
    if (chosen := np.flatnonzero(found.damaging)).size:
        chosen = chosen[_peaks(found.Hs[chosen])]
        series.append(Points(days[chosen], found.Hs[chosen], tr("Damaging"), 5, size=5))
    return Chart(
        tr("Wave height through the record"), _days(record), Axis("Hs", "m"), series, describe(record), height=260
    )


def _facts(study: WaveRecord, result: Climate, found: Screened) -> Table:
    period = tr("Tp/{ratio:.3g}", ratio=study.peak_to_mean) if found.from_peak else tr("As recorded")
    rows: list[tuple[str, Cell, str]] = [
        (tr("Rows in the file"), result.rows, ""),
        (tr("Rows with waves"), result.rows_with_waves, ""),
        (tr("Sea states"), result.states, ""),
        (tr("Usual time step"), result.step_hours, "h"),
        (tr("Gaps"), result.gaps, ""),
        (tr("Time in gaps"), result.gap_hours, "h"),
        (tr("States without a period or a direction"), result.incomplete, ""),
        (tr("States outside the transfer table"), result.outside_table, ""),
        (tr("Mean period") + " Tm", period, ""),
        (tr("Largest Hs at the structure"), result.max_local_Hs, "m"),
    ]
    if study.stone_weight_kN:
        rows += [
            (tr("Damaging sea states"), result.damaging_states, ""),
            (tr("Damage done by the record itself"), result.damage, ""),
        ]
    return facts(tr("The record"), rows)


def _gaps(record: WaveData, found: Screened) -> Table:
    gaps = found.states.gaps
    longest = gaps[np.argsort(-gaps[:, 1], kind="stable")[:_MOST_GAPS]].tolist()
    rows = [
        (*(f"{record.time(at):%Y-%m-%d %H:%M}" for at in (start, start + length)), length / 3600)
        for start, length in longest
    ]
    note = tr("The longest {shown} of {count}.", shown=len(rows), count=len(gaps)) if len(rows) < len(gaps) else ""
    columns = [Column(tr("Gap starts")), Column(tr("Gap ends")), Column(tr("Duration"), "h")]
    return Table(tr("Gaps"), columns, rows, note if rows else tr("The record has no gaps."), tr("Gaps"), brief=False)


def _damage(study: WaveRecord, found: Screened) -> Chart:
    assert study.record
    damage = stability.damage_after(0.0, np.cumsum(found.wear), study.b)
    shown = _peaks(damage)
    line = Line(
        found.states.seconds[shown] / 86400, damage[shown], tr(stability.coefficient_set(study.a, study.b).name)
    )
    title, note = (
        tr("Damage done by the record itself"),
        tr("From new, with no fitted law and nothing in the gaps. Above about 12 it only means “failed”."),
    )
    return Chart(title, _days(study.record), Axis(tr("Damage") + " S"), [line], note, tr("Damage"))


def _tail(values: Floats, fits: tuple[Fit, ...], axis: Axis, page: str) -> Chart:
    ordered = np.sort(values)[::-1]
    ranks = np.unique(np.geomspace(1, len(ordered), 400).round().astype(int))
    x = np.linspace(ordered[-1], ordered[0] + 0.6 * np.ptp(ordered), 120)
    series: list[Series] = [
        Line(x, each.variable.law().sf(x), tr(LAWS[each.law]), index, bool(index), width=1.3 if index else 2.5)
        for index, each in enumerate(fits[:3])
    ]
    series.append(Points(ordered[ranks - 1], ranks / (len(ordered) + 1), tr("Damaging sea states"), "text", size=5))
    y = Axis(tr("Share that exceeds it"), log=True, limits=(0.01 / len(ordered), 1.3))
    return Chart(tr("The fitted laws and their tails"), axis, y, series, page=page, height=280)


def _laws(fits: tuple[Fit, ...], page: str) -> Table:
    columns = [
        Column(tr("Distribution")),
        Column("ΔAIC", format=".1f", help=tr("Akaike's criterion above the lowest; below 2 is as good.")),
        Column(tr("1 in 10,000"), format=".3g", help=tr("The value that one damaging state in 10,000 exceeds.")),
    ]
    best = min(each.aic for each in fits)
    rows = [(each.variable.describe(), each.aic - best, float(each.variable.law().ppf(0.9999))) for each in fits]
    return Table(page, columns, rows, tr("The first is the one in use."), page)


def input_tables(study: WaveRecord) -> list[Table]:
    """For reports: the settings and the transfer table, but not the record's thousands of rows."""
    rows: list[tuple[str, Cell, str]] = [(tr("Wave record"), describe(study.record) if study.record else None, "")]
    for name, field in declared(WaveRecord).items():
        spec, value = field.spec, getattr(study, name)
        if name not in ("record", "transfer") and (not spec.when or getattr(study, spec.when[0]) in spec.when[1]):
            text = tr(spec.blank) if value is None else tr(spec.choices[value]) if spec.choices else value
            rows.append((spec.name(), text, spec.unit))
    return [facts(tr("Inputs"), rows), *([study.transfer.table()] if study.transfer else [])]
