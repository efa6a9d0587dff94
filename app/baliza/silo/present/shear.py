"""The shear-cell result, and the flow-function and K blocks that other steps show too."""

from collections.abc import Mapping, Sequence

import numpy as np

from baliza.core.display import Axis, Bars, Chart, Column, Line, Note, Points, Presentation, Series, Table, facts
from baliza.core.i18n import number, tr
from baliza.silo import examples, readers
from baliza.silo.formulas.friction import RATIOS, tan_d
from baliza.silo.formulas.shear import FLOW_CLASSES
from baliza.silo.shear_cell import KPA_PER, ShearResult, ShearTest, YieldLocus, flow_line


def _made_up(study: ShearTest) -> str:
    example = examples.shear_test()
    if any(locus in example.loci for locus in study.loci) and len(study.loci) > 1:
        return tr("These readings are made up.")
    return tr("The wall readings are made up.") if study.wall == example.wall else ""


def _half_circle(low: float, high: float) -> tuple[np.ndarray, np.ndarray]:
    angle, radius = np.linspace(0, np.pi, 91), (high - low) / 2
    return low + radius * (1 + np.cos(angle)), radius * np.sin(angle)


def _locus_series(locus: YieldLocus, name: str, colour: int) -> list[Series]:
    reach = np.array([0, max(locus.sigma_p, (locus.sigma_1 + locus.sigma_2) / 2)])
    return [
        Line(reach, locus.c + reach * tan_d(locus.phi_i), name, colour),
        Line(*_half_circle(locus.sigma_2, locus.sigma_1), colour=colour, width=1),
        Line(*_half_circle(0, locus.sigma_c), colour=colour, width=1),
        Points(locus.sigma_s, locus.tau_s, colour=colour),
        Points([locus.sigma_p], [locus.tau_p], colour=colour, symbol="s", size=9),
    ]


def _mohr_chart(title: str, loci: Mapping[int, tuple[str, YieldLocus]], phi_e: float | None, page: str = "") -> Chart:
    series = [each for colour, (name, locus) in loci.items() for each in _locus_series(locus, name, colour)]
    if phi_e:
        reach = np.array([0, max(locus.sigma_1 + locus.sigma_2 for _, locus in loci.values()) * 0.45])
        series.append(Line(reach, reach * tan_d(phi_e), tr("Effective yield locus"), "text", dashed=True, width=1.2))
    note = tr("Dots are shear points and squares pre-shear points. Small circles end at σ_c, and large ones at σ₁.")
    axes = Axis(tr("Normal stress σ"), "kPa"), Axis(tr("Shear stress τ"), "kPa")
    return Chart(title, *axes, series, note, page, equal_scales=True, height=340)


def flow_function_chart(
    sigma_1: Sequence[float], sigma_c: Sequence[float], page: str = "", more: Sequence[Series] = ()
) -> Chart:
    right, top = 1.15 * max(sigma_1), max(1.5 * max(sigma_c), 0.4 * max(sigma_1))
    series: list[Series] = []
    edges = [least for least, _ in FLOW_CLASSES.values()]
    for (least, label), middle in zip(FLOW_CLASSES.values(), (0.55, 1.45, 2.8, 4.7, 22), strict=True):
        x = min(0.88 * right, 0.93 * top * middle)
        series.append(Note(x, x / middle, tr(label), "muted"))
        series += [Line([0, right], [0, right / least], colour="muted", width=0.8)] if least in edges[1:] else []
    if line := flow_line(list(sigma_1), list(sigma_c)):
        series.append(Line([0, right], [line.a, line.a + line.b * right], tr("Least-squares line")))
    series += [Points(sigma_1, sigma_c, tr("Yield loci")), *more]
    return Chart(
        tr("Flow function"),
        Axis(tr("Consolidation stress") + " σ₁", "kPa", limits=(0, right)),
        Axis(tr("Unconfined strength") + " σ_c", "kPa", limits=(0, top)),
        series,
        tr("The grey lines are ffc = σ₁/σ_c = 1, 2, 4 and 10."),
        page,
    )


def ratio_blocks(flat: Mapping[str, float], corrugated: Mapping[str, float], page: str) -> list[Chart | Table]:
    names, values, places = [tr(RATIOS[name].label) for name in flat], list(flat.values()), np.arange(len(flat))
    series: list[Series] = [Bars(places, values, horizontal=True)]
    series += [Note(k, place, number(k, ".3f"), anchor=(0, 0.5)) for place, k in enumerate(values)]
    axes = Axis("K", limits=(0, 1.15 * max(values))), Axis(tr("K formula"), categories=names, inverted=True)
    columns = [Column(tr("K formula")), Column(tr("K on a flat wall"), format=".4f")]
    columns += [Column(tr("K on the corrugated wall"), format=".4f")] if corrugated else []
    rows = [(name, flat[key], corrugated.get(key))[: len(columns)] for name, key in zip(names, flat, strict=True)]
    note = tr("Jaky's formula came closest to the pilot-silo values. Walker's and Frazer's are one formula.")
    return [
        Chart(tr("Horizontal over vertical pressure, by each formula"), *axes, series, page=page),
        Table(tr("Values of K"), columns, rows, note, page),
    ]


def _wall_blocks(study: ShearTest, result: ShearResult) -> list[Chart | Table]:
    page, scale = tr("Wall friction"), KPA_PER[study.unit]
    sigma, tau = [r.sigma_w * scale for r in study.wall], [r.tau_w * scale for r in study.wall]
    reach = np.array([0, 1.1 * max(sigma)])
    series: list[Series] = [Points(sigma, tau, tr("Wall readings"))]
    means = []
    for colour, name, angle in (
        (0, tr("Flat wall"), result.phi_w),
        (1, tr("Corrugated wall"), result.phi_w_corrugated),
    ):
        if angle:
            series.append(Line(reach, reach * tan_d(angle), name, colour))
            means.append((name, angle, tan_d(angle)))
    axes = Axis(tr("Normal stress σ"), "kPa"), Axis(tr("Shear stress τ"), "kPa")
    columns = [Column("σ_w", "kPa"), Column("τ_w", "kPa"), Column("φ_w", "°")]
    return [
        Chart(tr("Wall yield locus"), *axes, series, page=page, equal_scales=True, height=280),
        Table(tr("Mean wall friction"), [Column(tr("Silo wall")), Column("φ_w", "°"), Column("μ")], means, page=page),
        Table(tr("Wall readings"), columns, list(zip(sigma, tau, result.wall_angles, strict=True)), "", page, False),
    ]


def present(study: ShearTest, result: ShearResult) -> Presentation:
    names = [tr("Locus {name}", name=locus.name or index + 1) for index, locus in enumerate(study.loci)]
    loci = dict(enumerate(zip(names, result.loci, strict=True)))
    worst = min(result.loci, key=lambda locus: locus.ffc)
    columns = [Column(tr("Locus")), Column("c", "kPa"), Column("φ_i", "°"), Column("φ_e", "°"), Column("σ_c", "kPa")]
    columns += [Column("σ₁", "kPa"), Column("σ₂", "kPa"), Column("ffc"), Column(tr("Flowability"))]
    rows = [
        (name, y.c, y.phi_i, y.phi_e, y.sigma_c, y.sigma_1, y.sigma_2, y.ffc, tr(FLOW_CLASSES[y.flowability][1]))
        for name, y in loci.values()
    ]
    blocks: list[Chart | Table] = [
        _mohr_chart(tr("Yield loci and their Mohr circles"), loci, result.phi_e),
        Table(tr("Yield loci"), columns, rows),
        flow_function_chart([y.sigma_1 for y in result.loci], [y.sigma_c for y in result.loci], tr("Flow function")),
    ]
    if line := result.flow_function:
        blocks.append(facts("σ_c = a + b·σ₁", [("a", line.a, "kPa"), ("b", line.b, "")], tr("Flow function")))
    if 1 < len(loci) <= 12:
        blocks += [_mohr_chart(name, {i: (name, y)}, y.phi_e, tr("Each locus")) for i, (name, y) in loci.items()]
    blocks += _wall_blocks(study, result) if study.wall else []
    blocks += ratio_blocks(result.K, result.K_corrugated, tr("Pressure ratio")) if result.K else []
    details = [
        tr("Mean effective friction angle: {angle:.1f}°.", angle=result.phi_e) if result.phi_e else "",
        tr("Mean wall friction angle: {angle:.1f}°.", angle=result.phi_w) if result.phi_w else "",
        _made_up(study),
    ]
    return Presentation(
        tr(
            "At its worst the product is {flowability}, with ffc = {ffc:.3g} at σ₁ = {stress:.3g} kPa.",
            flowability=tr(FLOW_CLASSES[worst.flowability][1]),
            ffc=worst.ffc,
            stress=worst.sigma_1,
        ),
        blocks,
        " ".join(filter(None, details)),
        method=tr(
            "Straight yield loci by least squares, without the pre-shear point. The consolidation circle touches the "
            "locus and passes through that point. After Cheung (2007), chapter 2 and appendix A."
        ),
    )


def inputs(study: ShearTest) -> list[Table]:
    settings = [
        (tr("Prorate the tests"), study.prorate, ""),
        (tr("Unit weight"), study.gamma, "kN/m³"),
        (tr("Grain-on-grain share"), study.w, ""),
    ]
    columns = [Column(spec.name(), study.unit * bool(spec.symbol), ".7g") for spec in readers.SHEAR_COLUMNS.values()]
    rows = [list(row.values()) for row in readers.rows_of(study.model_dump()["loci"])]
    wall = [Column(symbol, study.unit, ".7g") for symbol in ("σ_w", "τ_w")]
    tables = [
        facts(tr("Inputs"), [row for row in settings if row[1] is not None]),
        Table(tr("Shear readings"), columns, rows),
        Table(tr("Wall readings"), wall, [(reading.sigma_w, reading.tau_w) for reading in study.wall]),
    ]
    return [table for table in tables if table.rows]
