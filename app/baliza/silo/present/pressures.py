"""The pressures result: the drawing, every theory's curves, and their values."""

from collections.abc import Iterable, Iterator

import numpy as np

from baliza.core.display import Axis, Cell, Chart, Column, Line, Presentation, Rule, Series, Table
from baliza.core.i18n import tr
from baliza.core.study import Floats
from baliza.silo.present.drawing import bottom_depths, drawn_walls, silo_chart
from baliza.silo.pressures import HOPPER_THEORIES, OVERLAYS, BottomCurve, Loads, Pressures, WallCurve
from baliza.silo.specs import STATES

Curve = WallCurve | BottomCurve


def _theory(name: str) -> str:
    return tr("Mean base pressure") if name == "uniform" else tr((OVERLAYS | HOPPER_THEORIES)[name])


def _title(curve: Curve) -> str:
    return f"{_theory(curve.theory)} – {tr(STATES[curve.state]).lower()}"


def _lines(result: Loads, curves: Iterable[tuple[Curve, Floats | None, Floats]]) -> list[Series]:
    """A theory keeps its colour in every chart. Filling is dashed."""
    every: list[Curve] = [*result.walls, *result.bottoms]
    theories = list(dict.fromkeys(curve.theory for curve in every))
    return [
        Line(x, y, _title(curve), place, dashed=curve.state == "filling", width=2 if place < 8 else 3.5)
        for curve, x, y in curves
        if x is not None
        for place in [theories.index(curve.theory)]
    ]


def _along_the_silo(study: Pressures, result: Loads) -> list[Chart]:
    hopper = result.bottoms if study.bottom == "hopper" else ()
    below, depth = bottom_depths(study, result.u), Axis(tr("Depth"), "m", inverted=True)
    charts = []
    for page, title, axis, on_wall, on_hopper in (
        (tr("Wall pressure"), tr("Pressure normal to the wall"), Axis("p_h, p_n", "kPa"), "p_h", "p_n"),
        (tr("Vertical and friction"), tr("Vertical pressure"), Axis("p_v", "kPa"), "p_v", ""),
        (tr("Vertical and friction"), tr("Friction pressure"), Axis("p_w", "kPa"), "p_w", "p_w"),
        (tr("Vertical and friction"), tr("Summed wall friction"), Axis("P_w", "kN/m"), "P_w", ""),
    ):
        series = _lines(result, [(curve, getattr(curve, on_wall), result.z) for curve in result.walls])
        if hopper and on_hopper:
            series += _lines(result, [(curve, getattr(curve, on_hopper), below) for curve in hopper])
            series.append(Rule(study.H, tr("Transition"), "muted"))
        peak = on_wall == "p_h" and "funnel_peak" in study.overlays
        note = tr("The funnel-flow peak acts only where the channel meets the wall, likely for 2 < z/D < 5.") * peak
        if series:
            charts.append(Chart(title, axis, depth, series, note, page, height=430 if on_wall == "p_h" else 300))
    return charts


def _wall_table(result: Loads, curve: WallCurve, brief: bool) -> Table:
    units = {"p_v": "kPa", "p_h": "kPa", "p_w": "kPa", "P_w": "kN/m"}
    values = {name: v for name in units if (v := getattr(curve, name)) is not None}
    columns = [Column("z", "m"), *(Column(name, units[name], ".2f") for name in values)]
    rows = np.column_stack([result.z, *values.values()])[result.listed].tolist()
    return Table(_title(curve), columns, rows, page=tr("Wall values"), brief=brief)


def _bottom_tables(study: Pressures, result: Loads) -> Iterator[Table]:
    flat = study.bottom == "flat"
    place = result.u * study.D / 2 if flat else bottom_depths(study, result.u)
    heads = [Column("u", format=".3f"), Column(tr("Distance from the axis") if flat else "z", "m")]
    for title, name in (
        (tr("Normal pressure on the bottom (kPa)"), "p_n"),
        (tr("Friction on the bottom (kPa)"), "p_w"),
    ):
        if curves := [curve for curve in result.bottoms if getattr(curve, name) is not None]:
            columns = [Column(_title(curve).replace(" – ", "\n"), format=".2f") for curve in curves]
            rows = np.column_stack([result.u, place, *(getattr(curve, name) for curve in curves)])[::10].tolist()
            outward = any(getattr(curve, name).min() < -1e-9 for curve in curves)
            note = tr("Negative friction acts on the bottom away from the outlet.") if outward else ""
            yield Table(title, [*heads, *columns], rows, note, tr("Bottom"), False)


def _bottom_blocks(study: Pressures, result: Loads) -> list[Chart | Table]:
    page, radius = tr("Bottom"), result.u * study.D / 2
    tables = list[Chart | Table](_bottom_tables(study, result))
    if study.bottom == "flat":
        series = _lines(result, [(curve, radius, curve.p_n) for curve in result.bottoms])
        up = Axis("p_n", "kPa", limits=(0, 1.15 * max(curve.p_n.max() for curve in result.bottoms)))
        return [
            Chart(
                tr("Pressure on the flat bottom"),
                Axis(tr("Distance from the axis"), "m"),
                up,
                series,
                page=page,
                height=240,
            ),
            *tables,
        ]
    laws: list[list[Cell]] = [[_title(c), c.p_t, c.K_t, c.C] for c in result.bottoms if c.K_t is not None]
    note = tr(
        "For Enstad and Benink, C is the exponent X. From α = 30°, or α + β_a above 90°, Walker and Walters fill "
        "hydrostatically."
    )
    columns = [Column(tr("Theory")), Column("p_t", "kPa"), Column("K_t"), Column("C")]
    return [Table(tr("Hopper coefficients"), columns, laws, note, page), *tables] if laws else tables


def _peaks(study: Pressures, result: Loads) -> Table:
    below = bottom_depths(study, result.u)
    rows = [(tr("Vertical part"), _title(c), c.p_h.max(), result.z[c.p_h.argmax()]) for c in result.walls]
    rows += [(tr("Bottom"), _title(c), c.p_n.max(), below[c.p_n.argmax()]) for c in result.bottoms]
    columns = [Column(tr("Part of the silo")), Column(tr("Theory")), Column(tr("Peak"), "kPa", ".2f"), Column("z", "m")]
    return Table(tr("Largest normal pressures"), columns, rows)


def present(study: Pressures, result: Loads) -> Presentation:
    drawn = [curve for state in STATES for curve in drawn_walls(study, result, state)]
    worst, highest = (max(curves, key=lambda curve: curve.p_h.max()) for curves in (drawn, result.walls))
    headline = tr(
        "The vertical wall takes up to {pressure:.1f} kPa, at a depth of {depth:.3g} m.",
        pressure=worst.p_h.max(),
        depth=result.z[worst.p_h.argmax()],
    )
    details = [_title(worst) + "."]
    if highest.p_h.max() > worst.p_h.max():
        theory = _theory(highest.theory)
        details.append(tr("Another theory gives {pressure:.1f} kPa: {name}.", pressure=highest.p_h.max(), name=theory))
    if bottoms := [curve.p_n.max() for curve in result.bottoms]:
        details.append(tr("The bottom takes up to {pressure:.1f} kPa.", pressure=max(bottoms)))
    dragged = max(curve.P_w[-1] for curve in drawn if curve.P_w is not None)
    details.append(tr("Friction loads the base of the wall with {force:.1f} kN/m.", force=dragged))
    if all(curve.state == "filling" for curve in result.walls):
        details.append(tr("For the wall in discharge, give overpressure factors or overlay another theory."))
    blocks: list[Chart | Table] = [silo_chart(study, result), _peaks(study, result), *_along_the_silo(study, result)]
    blocks += _bottom_blocks(study, result) if result.bottoms else []
    blocks += [_wall_table(result, curve, curve.theory == study.model) for curve in result.walls]
    return Presentation(
        headline,
        blocks,
        " ".join(details),
        method=tr(
            "After Cheung (2007), chapter 4. The bottom carries the main theory's vertical pressure after filling, "
            "times C_v in discharge. Walker, Walters, Jenike's design and funnel flow, and Carson & Jenkyn use their "
            "own K. No load factor is applied."
        ),
    )
