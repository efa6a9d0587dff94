"""Damage over a life, in words and pictures."""

import math

import numpy as np

from baliza.coastal.life import ArmourLife, Lives
from baliza.coastal.life_simulation import crossing
from baliza.coastal.present_risk import span
from baliza.coastal.stability import coefficient_set
from baliza.coastal.time_basis import percent
from baliza.core.display import (
    Axis,
    Band,
    Cell,
    Chart,
    Column,
    Line,
    Points,
    Presentation,
    Rule,
    Series,
    Table,
    Verdict,
)
from baliza.core.i18n import number, tr
from baliza.probability.blocks import binomial_interval


def present(study: ArmourLife, result: Lives) -> Presentation:
    interval = binomial_interval(result.failures[-1], result.lives)
    if result.pf:
        headline = tr(
            "The armour fails within {time} in {share} of lives.",
            time=_years(study.years),
            share=percent(result.pf),
        )
    else:
        headline = tr(
            "None of {lives} lives fails within {time}, which still allows {share}.",
            lives=result.lives,
            time=_years(study.years),
            share=percent(interval[1]),
        )
    risk = percent(study.accepted_risk)
    if result.repair_year is None:
        repair = tr("The accepted risk of {risk} is not reached.", risk=risk)
    else:
        repair = tr("Repair by year {year} to keep the risk within {risk}.", year=_year(result.repair_year), risk=risk)
    cap = tr("Hs capped at {cap:.3g} m", cap=study.Hs_cap_m) if study.Hs_cap_m else tr("no cap on Hs")
    detail = [
        tr("95% interval: {interval}.", interval=span(interval)),
        repair,
        tr("Coefficients: {name}; {cap}.", name=tr(coefficient_set(study.a, study.b).name), cap=cap),
    ]
    if study.published and study.published.applies(study):
        detail.append(tr("Published: {share}.", share=percent(study.published.pf)))
    verdict: Verdict = (
        "bad" if interval[0] > study.accepted_risk else "good" if interval[1] <= study.accepted_risk else "neutral"
    )
    blocks: list[Chart | Table] = [_damage(study, result), _against_years(study, result), _by_year(study, result)]
    blocks += [_against_initial(study, result), _by_initial(study, result), _sets(study, result)]
    method = tr(
        "Melby & Kobayashi (1999), over {lives} lives of about {states:.4g} drawn sea states each. The formula was "
        "calibrated for rock at 1:2 under depth-limited breaking waves, with ξ from 2.1 to 4.2. The intervals cover "
        "sampling only, not the uncertainty of the fitted laws.",
        lives=result.lives,
        states=result.states_per_life,
    )
    return Presentation(headline, blocks, " ".join(detail), verdict, method)


def _years(years: float) -> str:
    return tr("1 year") if years == 1 else tr("{years:.4g} years", years=years)


def _year(value: float | None) -> str:
    """Rounded down, on the safe side."""
    if value is None:
        return tr("not reached")
    return number(math.floor(value * 10) / 10, ".1f") if value >= 0.1 else number(value, ".2g")


def _damage(study: ArmourLife, result: Lives) -> Chart:
    years, (low, median, high) = result.years, result.quantiles
    series: list[Series] = [Band(years, low, high, tr("90% of lives"))]
    series += [
        Line(years, life, "" if index else tr("Single lives"), "muted", width=0.8)
        for index, life in enumerate(result.single_lives)
    ]
    series += [Line(years, result.mean, tr("Mean"), 0, width=3), Line(years, median, tr("Median"), 1, dashed=True)]
    series.append(Rule(study.failure_damage, tr("Failure")))
    top = float(np.clip(1.1 * high[-1], 1.15 * study.failure_damage, 2 * study.failure_damage))
    axes = Axis(tr("Time"), "years", limits=(0, study.years)), Axis(tr("Damage") + " S", limits=(0, top))
    note = tr(
        "Median at the end: {median:.3g} ({interval}). Damage above about 12 only means “failed”.",
        median=median[-1],
        interval=span(result.median_interval, ".3g"),
    )
    return Chart(tr("Damage against time"), *axes, series, note, height=300)


def _probability_axis() -> Axis:
    return Axis(tr("Probability of failure"), percent=True)


def _against_years(study: ArmourLife, result: Lives) -> Chart:
    series: list[Series] = []
    shown = [study.initial_damage, *(study.failure_damage * share for share in (0, 0.5, 0.75, 0.875))]
    for colour, initial in enumerate(dict.fromkeys(shown)):
        failures = result.failures_from[np.abs(result.initial_damages - initial).argmin()]
        series += [
            Band(result.years, *binomial_interval(failures, result.lives), colour=colour),
            Line(result.years, failures / result.lives, f"S0 = {number(initial)}", colour, width=1.5 if colour else 3),
        ]
    series.append(Rule(study.accepted_risk, tr("Accepted risk")))
    if result.repair_year is not None:
        series.append(Points([result.repair_year], [study.accepted_risk], tr("Repair"), "text", "d", 12))
    title, note = tr("Probability of failure against time"), tr("The bands are 95% intervals.")
    return Chart(title, Axis(tr("Time"), "years"), _probability_axis(), series, note, tr("Probability"), height=300)


def _places(result: Lives, shares: tuple[float, ...]) -> list[int]:
    return sorted({int(np.abs(result.years - share * result.years[-1]).argmin()) for share in shares})


def _by_year(study: ArmourLife, result: Lives) -> Table:
    columns = [Column(tr("Time"), "years"), Column(tr("Failed"), "%", ".3g"), Column(tr("95% interval"))]
    columns += [Column(name, format=".3g") for name in (tr("Mean damage"), tr("Median damage"))]
    rows = [
        (
            float(result.years[i]),
            float(100 * result.failures[i] / result.lives),
            span(binomial_interval(result.failures[i], result.lives)),
            float(result.mean[i]),
            float(result.quantiles[1, i]),
        )
        for i in _places(result, (0.05, 0.1, 0.25, 0.5, 0.75, 1))
    ]
    return Table(tr("Through the life"), columns, rows, page=tr("Probability"))


def _against_initial(study: ArmourLife, result: Lives) -> Chart:
    series: list[Series] = []
    for colour, place in enumerate(reversed(_places(result, (0.05, 0.1, 0.25, 0.5, 1)))):
        failures, label = result.failures_from[:, place], _years(result.years[place])
        series += [
            Band(result.initial_damages, *binomial_interval(failures, result.lives), colour=colour),
            Line(result.initial_damages, failures / result.lives, label, colour),
        ]
    series.append(Rule(study.accepted_risk, tr("Accepted risk")))
    title, x = tr("Probability of failure against the surveyed damage"), Axis(tr("Initial damage") + " S0")
    return Chart(
        title, x, _probability_axis(), series, tr("The bands are 95% intervals."), tr("Initial damage"), height=300
    )


def _by_initial(study: ArmourLife, result: Lives) -> Table:
    rows = []
    for initial, failures in zip(result.initial_damages.tolist(), result.failures_from, strict=True):
        low, high = binomial_interval(failures, result.lives)
        due, early, late = (
            crossing(result.years, p, study.accepted_risk) for p in (failures / result.lives, high, low)
        )
        years = "" if early is None else f"{_year(early)} – {_year(late)}"
        rows.append((initial, float(100 * failures[-1] / result.lives), span((low[-1], high[-1])), _year(due), years))
    columns = [Column("S0"), Column(tr("Failed at the end"), "%", ".3g"), Column(tr("95% interval"))]
    columns += [Column(tr("Repair by year")), Column(tr("Its interval"))]
    return Table(tr("When to repair"), columns, rows, page=tr("Initial damage"), brief=False)


def _sets(study: ArmourLife, result: Lives) -> Table:
    rows: list[list[Cell]] = []
    notes = []
    if published := study.published:
        interval = binomial_interval(round(published.pf * published.lives), published.lives)
        rows.append(
            [
                tr("Published, {lives} lives", lives=published.lives),
                None,
                None,
                100 * published.pf,
                span(interval),
                None,
            ]
        )
        notes.append(published.note(study))
    for each in result.variants:
        named = coefficient_set(each.a, each.b)
        name = tr(named.name) if each.cap == study.Hs_cap_m else tr("Hs capped at {cap:.3g} m", cap=each.cap)
        interval = binomial_interval(each.failures, result.lives)
        rows.append([name, each.a, each.b, 100 * each.failures / result.lives, span(interval), each.median_damage])
        if named.standing:
            notes.append(f"{tr(named.name)}: {tr(named.standing)}.")
    columns = [Column(tr("Coefficients")), Column("a"), Column("b"), Column(tr("Failed"), "%", ".3g")]
    columns += [Column(tr("95% interval")), Column(tr("Median damage"), format=".3g")]
    note = "\n".join(filter(None, [*dict.fromkeys(notes), tr("† Quoted from the literature and unchecked.")]))
    title = tr("Published beside computed") if published else tr("The same lives with each set of coefficients")
    return Table(title, columns, rows, note, tr("Coefficient sets"))
