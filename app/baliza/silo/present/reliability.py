"""The reliability result: β against depth, what governs, the checks at the means, the sweep and the proposal."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from baliza.core import i18n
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
from baliza.probability.present import probability_text
from baliza.silo.present.stiffener import checks_table
from baliza.silo.sizing import added_steel
from baliza.silo.steel_silo import MODES, Chance, Proposal, Published, Reliability, Ring, SteelSilo, Tally


def _beta(chance: Chance) -> str:
    low, high = chance.beta_interval
    if math.isfinite(chance.beta):
        return number(chance.beta, ".2f")
    return f"< {number(high, '.2f')}" if chance.failures else f"> {number(low, '.2f')}"


def _stated(chance: Chance) -> str:
    return ("β = " if math.isfinite(chance.beta) else "β ") + _beta(chance)


def _pf(chance: Chance) -> str:
    return probability_text(chance.pf) if chance.failures else f"< {number(3 / chance.samples, '.2g')}"


def _cells(chance: Chance) -> list[Cell]:
    if not 0 < chance.failures < chance.samples:
        return [None, None, None, f"{_stated(chance)} (P_f {'= ' * bool(chance.failures)}{_pf(chance)})"]
    return [chance.pf, chance.standard_error, chance.beta, i18n.interval(chance.beta_interval, ".2f")]


def _columns() -> list[Column]:
    error, interval = Column("±", format=".2g", help=tr("Standard error")), Column(tr("95% interval of β"))
    return [Column("P_f", format=".3g"), error, Column("β", format=".2f"), interval]


def _ring_series(tally: Tally, depths: Sequence[float], label: str, colour: int) -> list[Series]:
    """A ring that never failed is drawn at the least β that this allows."""
    chances = [tally.chance(count) for count in tally.by_ring]
    low, high = np.transpose([chance.beta_interval for chance in chances])
    betas, z = np.array([chance.beta for chance in chances]), np.asarray(depths)
    series: list[Series] = [Line(z, betas, label, colour, markers=True)]
    if (seen := np.isfinite(betas)).any():
        series.insert(0, Band(z[seen], low[seen], high[seen], colour=colour))
    if (safe := betas == np.inf).any():
        series.append(Points(z[safe], low[safe], tr("No failure: β is at least this"), colour, "t", 9))
    if (lost := betas == -np.inf).any():
        series.append(Points(z[lost], high[lost], tr("Always fails: β is at most this"), "bad", "x", 10))
    return series


def _beta_chart(study: SteelSilo, title: str, series: list[Series], page: str = "") -> Chart:
    target = Rule(study.target_beta, tr("Target β = {beta:.3g}", beta=study.target_beta))
    axes = Axis(tr("Depth of the ring"), "m"), Axis(tr("Ring's reliability index β"))
    return Chart(
        title, *axes, [*series, target], tr("The band is the 95% interval of the simulation."), page, height=300
    )


def _published_points(pairs: Sequence[tuple[float, float]]) -> Points:
    return Points([x for x, _ in pairs], [beta for _, beta in pairs], tr("Published"), 1, "d", 10)


def _mode_of(tally: Tally, ring: int) -> str:
    return tr(list(MODES.values())[tally.by_ring_and_mode[ring].argmax()]) if tally.by_ring[ring] else ""


def _ring_tables(study: SteelSilo, result: Reliability) -> list[Table]:
    tally, page, ring = result.tally, tr("Rings"), Column(tr("Ring"))
    rows = [
        [index + 1, each.depth_m, *_cells(tally.chance(tally.by_ring[index])), _mode_of(tally, index)]
        for index, each in enumerate(study.rings)
    ]
    modes = [Column(f"g{'₁₂₃₄₅'[index]}", help=tr(label), format=".3g") for index, label in enumerate(MODES.values())]
    key = "; ".join(f"{column.label}: {column.help}" for column in modes) + "."
    shares: list[list[Cell]] = [
        [index + 1, *(_pf(tally.chance(c)) for c in counts)] for index, counts in enumerate(tally.by_ring_and_mode)
    ]
    forces: list[list[Cell]] = [
        [index + 1, *(f"{number(r, '.1f')} / {number(s, '.1f')}" for r, s in zip(*pair, strict=True))]
        for index, pair in enumerate(zip(result.resistances, result.loads, strict=True))
    ]
    return [
        Table(tr("Each ring"), [ring, Column("z", "m"), *_columns(), Column(tr("Governing mode"))], rows, page=page),
        Table(tr("P_f of each ring in each mode"), [ring, *modes], shares, key, page, False),
        Table(tr("Resistance / load at the means (kN)"), [ring, *modes], forces, key, tr("At the means"), False),
    ]


def _published(study: SteelSilo, result: Reliability, published: Published) -> list[Table]:
    page, system = tr("Published"), result.tally.chance()
    heads = [Column(tr("Published"), format=".3g"), Column(tr("Computed"), format=".3g")]
    rows: list[Sequence[Cell]] = [
        ("P_f", published.pf, system.pf, i18n.interval(system.interval, ".3g")),
        ("β", published.beta, system.beta, i18n.interval(system.beta_interval, ".2f")),
    ]
    columns = [Column(tr("Whole silo")), *heads, Column(tr("95% interval"))]
    tables = [Table(tr("Published beside computed"), columns, rows, published.source, page)]
    by_ring = zip(published.ring_betas, result.tally.by_ring, strict=False)
    swept = dict(result.sweep)
    for title, first, pairs in (
        (tr("β of each ring"), tr("Ring"), [(i, b, result.tally.chance(n)) for i, (b, n) in enumerate(by_ring, 1)]),
        (tr("β by buckling length"), "K_x = K_y = K_z", [(k, b, swept.get(k)) for k, b in published.sweep_betas]),
    ):
        rows = [
            (key, b, c.beta if c.failures else _beta(c), c.beta - b if c.failures else None)
            for key, b, c in pairs
            if b is not None and c
        ]
        columns = [
            Column(first),
            *(replace(head, format=".2f") for head in heads),
            Column(tr("Difference"), format="+.2f"),
        ]
        tables += [Table(title, columns, rows, page=page)] if rows else []
    return tables


def _sweep(study: SteelSilo, result: Reliability) -> list[Chart | Table]:
    page, sweep = tr("Buckling length"), sorted(result.sweep, key=lambda pair: pair[0])
    factors, (low, high) = [factor for factor, _ in sweep], np.transpose([chance.beta_interval for _, chance in sweep])
    series: list[Series] = [
        Band(factors, low, high),
        Line(factors, [chance.beta for _, chance in sweep], tr("Computed"), markers=True),
        Rule(study.target_beta, tr("Target β = {beta:.3g}", beta=study.target_beta)),
    ]
    if (published := study.comparison) and published.sweep_betas:
        series.append(_published_points(published.sweep_betas))
    across, rows = "K_x = K_y = K_z", [[factor, *_cells(chance)] for factor, chance in sweep]
    return [
        Chart(tr("β by buckling length"), Axis(across), Axis(tr("β of the whole silo")), series, page=page),
        Table(tr("Whole silo"), [Column(across), *_columns()], rows, page=page),
    ]


def _gauge_chart(study: SteelSilo, proposal: Proposal, page: str) -> Chart:
    def steps(rings: Sequence[Ring], name: str) -> tuple[np.ndarray, np.ndarray]:
        edges = np.repeat([max(rings[0].depth_m - study.geometry.h, 0), *(ring.depth_m for ring in rings)], 2)[1:-1]
        return edges, np.repeat([getattr(ring, name) for ring in rings], 2)

    series: list[Series] = [
        Line(*steps(study.rings, "sheet_mm"), tr("Sheets now"), 0, dashed=True, width=1.2),
        Line(*steps(proposal.rings, "sheet_mm"), tr("Sheets proposed"), 0),
        Line(*steps(study.rings, "stiffener_mm"), tr("Stiffeners now"), 1, dashed=True, width=1.2),
        Line(*steps(proposal.rings, "stiffener_mm"), tr("Stiffeners proposed"), 1),
    ]
    axes = Axis(tr("Depth of the ring"), "m"), Axis(tr("Steel thickness"), "mm")
    return Chart(tr("Thicknesses, now and proposed"), *axes, series, page=page, height=260)


def _proposal(study: SteelSilo, result: Reliability, proposal: Proposal) -> list[Chart | Table]:
    page, tally, depths = tr("Proposal"), proposal.tally, result.depths.tolist()
    extra = added_steel(study.geometry, study.rings, proposal.rings)
    parts = (tr("Sheets"), "sheets"), (tr("Stiffeners"), "stiffeners"), (tr("All steel"), "total")
    masses = [
        (label, now, added, max(now + added - then, 0), then)
        for label, name in parts
        for now, added, then in [[getattr(each, name) for each in (result.steel, extra, proposal.steel)]]
    ]
    titles = tr("At present"), tr("Steel added"), tr("Steel saved"), tr("Proposed")
    heads = [Column(text, "kg", ",.0f") for text in titles]
    note = tr("Flat sheets and πD/d_M stiffeners at 7,850 kg/m³, without corrugation, laps or bolts.")
    rows = [
        (i + 1, old.depth_m, old.sheet_mm, new.sheet_mm, old.stiffener_mm, new.stiffener_mm, _beta(tally.chance(count)))
        for i, (old, new, count) in enumerate(zip(study.rings, proposal.rings, tally.by_ring, strict=True))
    ]
    gauges = (tr("Sheets now"), tr("Sheets proposed"), tr("Stiffeners now"), tr("Stiffeners proposed"))
    columns = [Column(tr("Ring")), Column("z", "m"), *(Column(text.replace(" ", "\n", 1), "mm") for text in gauges)]
    check = [[tr("At present"), *_cells(result.tally.chance())], [tr("Proposed"), *_cells(tally.chance())]]
    fresh = tr("The proposal is checked on {count} new silos, not those that chose it.", count=tally.samples)
    return [
        _gauge_chart(study, proposal, page),
        Table(tr("Mass of steel"), [Column(tr("Part of the silo")), *heads], masses, note, page),
        Table(tr("Proposed schedule"), [*columns, Column("β")], rows, page=page),
        Table(tr("Whole silo"), [Column(tr("Ring schedule")), *_columns()], check, fresh, page),
        _beta_chart(study, tr("β of the proposed rings"), _ring_series(tally, depths, tr("Proposed"), 2), page),
    ]


def _proposal_sentence(study: SteelSilo, result: Reliability, proposal: Proposal) -> str:
    tally, added = proposal.tally, added_steel(study.geometry, study.rings, proposal.rings).total
    beta = _stated(tally.chance())
    if not proposal.reaches_target:
        mode = tr(MODES[tally.governing[1]]).lower() if tally.governing else "–"
        return tr("These gauges cannot reach the target: they give {beta}, and {mode} governs.", beta=beta, mode=mode)
    if saved := round(result.steel.total + added - proposal.steel.total):
        return tr(
            "The proposal gives {beta}. It adds {added} kg of steel, and saves {saved} kg elsewhere.",
            beta=beta,
            added=round(added),
            saved=saved,
        )
    share = added / result.steel.total
    return tr(
        "The proposal gives {beta}. It adds {added} kg of steel ({share:.0%}).",
        beta=beta,
        added=round(added),
        share=share,
    )


def _headline(study: SteelSilo, system: Chance) -> tuple[str, Verdict]:
    low, high = system.beta_interval
    values = {"beta": _stated(system), "target": study.target_beta}
    if low >= study.target_beta:
        return tr("The silo meets the target of {target:.3g}, with {beta}.", **values), "good"
    if high < study.target_beta:
        return tr("The silo misses the target of {target:.3g}, with {beta}.", **values), "bad"
    return tr("With {beta}, this simulation cannot tell whether the silo meets {target:.3g}.", **values), "neutral"


def present(study: SteelSilo, result: Reliability) -> Presentation:
    tally, system, depths, published = result.tally, result.tally.chance(), result.depths.tolist(), study.comparison
    headline, verdict = _headline(study, system)
    if tally.governing:
        ring, mode = tally.governing
        headline += " " + tr("Ring {ring} governs: {mode}.", ring=ring + 1, mode=tr(MODES[mode]).lower())
        low, high = system.interval
        details = [tr("P_f = {pf} (95% interval {low:.3g} to {high:.3g}).", pf=_pf(system), low=low, high=high)]
    else:
        details = [tr("None of {count} silos failed, so P_f {pf}.", count=tally.samples, pf=_pf(system))]
    if study.fillings == 1 and not study.has_lifetime_maxima:
        details.append(tr("This is for one filling, not a service life."))
    series = _ring_series(tally, depths, tr("Computed"), 0)
    if published:
        details.append(tr("Published: P_f = {pf:.3g}, β = {beta:.2f}.", pf=published.pf, beta=published.beta))
        if known := [(z, beta) for z, beta in zip(depths, published.ring_betas, strict=False) if beta is not None]:
            series.append(_published_points(known))
    rows = [[tr("Whole silo"), *_cells(system)]]
    rows += [[tr(label), *_cells(tally.chance(n))] for label, n in zip(MODES.values(), tally.by_mode, strict=True)]
    blocks: list[Chart | Table] = [
        _beta_chart(study, tr("Reliability against depth"), series),
        Table(tr("The whole silo, and each mode in any ring"), [Column(tr("Failure mode")), *_columns()], rows),
    ]
    if study.fillings > 1 and result.overpressures:
        columns = [Column(tr("Quantity")), Column(tr("Mean")), Column(tr("C.o.v."), format=".3f")]
        title = tr("The largest of {count} fillings", count=study.fillings)
        blocks.append(Table(title, columns, [(name, *pair) for name, pair in result.overpressures.items()]))
    if result.proposal:
        details.append(_proposal_sentence(study, result, result.proposal))
        blocks += _proposal(study, result, result.proposal)
    blocks += _ring_tables(study, result)
    blocks.append(checks_table(tr("Stiffeners at the means"), result.stiffeners, tr("Stiffeners")))
    blocks += _sweep(study, result) if result.sweep else []
    blocks += _published(study, result, published) if published else []
    method = tr(
        "Monte Carlo simulation of {count} silos; one fails if any of five limit states fails in any ring. Stiffeners "
        "by NBR 14762:2001. After Cheung (2007), chapter 9. Wind, erection and eccentric discharge are not covered.",
        count=tally.samples,
    )
    return Presentation(headline, blocks, " ".join(details), verdict, method)
