"""The flow result: the mass-flow chart, the radial field and its sweep, the outlet and the rate."""

import numpy as np

from baliza.core.display import (
    Axis,
    Cell,
    Chart,
    Column,
    Line,
    Points,
    Presentation,
    Rule,
    Series,
    Shape,
    Table,
    facts,
)
from baliza.core.i18n import tr
from baliza.silo.formulas import flow
from baliza.silo.formulas.hopper import DISCHARGE_THEORIES
from baliza.silo.hopper import Flow, Hopper
from baliza.silo.present.shear import flow_function_chart


def _pattern_chart(study: Hopper) -> Chart:
    friction = np.linspace(0, study.phi_e, 121)
    limit = np.array([flow.mass_flow_limit(study.phi_e, angle, study.m) for angle in friction])
    right = min(max(limit[0], study.alpha) + 8, 90)
    edge = np.r_[friction, study.phi_e, 0]
    series: list[Series] = [
        Shape(np.r_[limit, 0, 0], edge, tr("Mass flow"), 2, 0.22, outline=False),
        Shape(np.r_[limit, right, right], edge, tr("Funnel or mixed flow"), 1, 0.22, outline=False),
        Line(limit, friction, tr("Mass-flow limit"), "text", width=1.5),
        Line(limit - flow.MARGIN, friction, tr("With a 3° margin"), "text", dashed=True, width=1),
        Points([study.alpha], [study.phi_w], tr("This hopper"), "accent", "d", 15),
    ]
    return Chart(
        tr("Flow pattern at φ_e = {angle:.4g}°", angle=study.phi_e),
        Axis(tr("Wall angle from the vertical α"), "°", limits=(0, right)),
        Axis(tr("Wall friction angle") + " φ_w", "°", limits=(0, study.phi_e)),
        series,
    )


def _figures(study: Hopper, result: Flow) -> Table:
    radial = result.radial
    rows: list[tuple[str, Cell, str]] = [
        (tr("Mass-flow limit") + " α_max", result.alpha_max, "°"),
        (tr("With a 3° margin"), max(result.alpha_max - flow.MARGIN, 0), "°"),
        (tr("Critical height H_cr"), result.H_cr, "m"),
        ("H_cr/D", result.H_cr and result.H_cr / study.D, ""),
        (tr("Flow channel angle") + " α_f", result.alpha_f, "°"),
        (tr("Stress on the axis s(0)"), radial.s_0 if radial else None, ""),
        (tr("Stress at the wall s_w"), radial.s_w if radial else None, ""),
        (tr("Flow factor ff"), radial.flow_factor if radial else None, ""),
        (tr("Critical strength σ_crit"), radial.sigma_crit if radial else None, "kPa"),
        (tr("Smallest outlet B_min"), radial.B_min if radial else None, "m"),
        (tr("Rate in mass flow (Johanson)"), result.rates.get("johanson"), "kg/s"),
        (tr("Rate in funnel flow (Beverloo)"), result.rates.get("beverloo"), "kg/s"),
    ]
    return facts(tr("Flow figures"), [row for row in rows if row[1] is not None])


def _field_blocks(study: Hopper, result: Flow) -> list[Chart | Table]:
    page, theta = tr("Radial field"), np.linspace(0, study.alpha, len(result.s))
    across = Axis(tr("Angle from the axis θ"), "°")
    return [
        Chart(tr("Mean stress over γ·r"), across, Axis("s"), [Line(theta, result.s)], page=page, height=220),
        Chart(
            tr("Direction of the major stress"), across, Axis("ψ", "°"), [Line(theta, result.psi)], "", page, height=220
        ),
        Table(
            tr("The field across the hopper"),
            [Column("θ", "°"), Column("s", format=".5g"), Column("ψ", "°", ".5g")],
            np.column_stack([theta, result.s, result.psi])[::5].tolist(),
            page=page,
            brief=False,
        ),
    ]


def _sweep_blocks(result: Flow) -> list[Chart | Table]:
    page, across, own = tr("Angle sweep"), Axis(tr("Wall angle from the vertical α"), "°"), result.radial
    blocks: list[Chart | Table] = []
    for name, label, unit in (("flow_factor", tr("Flow factor ff"), ""), ("B_min", tr("Smallest outlet B_min"), "m")):
        if points := [(each.alpha, value) for each in result.sweep if (value := getattr(each, name))]:
            x, y = np.transpose(points)
            series: list[Series] = [
                Line(x, y, markers=True),
                Rule(result.alpha_max, tr("Mass-flow limit"), vertical=True),
            ]
            if own and getattr(own, name):
                series.append(Points([own.alpha], [getattr(own, name)], tr("This hopper"), 1, "d", 13))
            blocks.append(Chart(label, across, Axis(label, unit), series, page=page, height=240))
    columns = [
        Column("α", "°"),
        Column("s(0)"),
        Column("s_w"),
        Column("ff"),
        Column("σ_crit", "kPa"),
        Column("B_min", "m"),
    ]
    rows = [[value for _, value in each] for each in result.sweep]
    return [*blocks, Table(tr("By wall angle"), columns, rows, page=page, brief=False)]


def _outlet_chart(study: Hopper, result: Flow) -> Chart:
    sigma_1, more = [point.sigma_1 for point in study.flow_function], list[Series]()
    if radial := result.radial:
        more.append(Line([0, max(sigma_1)], [0, max(sigma_1) / radial.flow_factor], tr("Arch stress σ₁/ff"), 1))
        if critical := radial.sigma_crit:
            more.append(Points([critical * radial.flow_factor], [critical], "σ_crit", "bad", "d", 13))
    return flow_function_chart(sigma_1, [point.sigma_c for point in study.flow_function], tr("Arching"), more)


def _outlet_sentences(study: Hopper, result: Flow) -> tuple[list[str], bool]:
    """And whether the product would stop."""
    radial, sentences, stops = result.radial, [], False
    if radial and result.flow_function and result.pattern == "mass":
        stops = radial.B_min is None or (study.B or study.D) <= radial.B_min
        if radial.B_min is None:
            sentences.append(
                tr("No outlet gives gravity flow: the product gains strength faster than the arch stress.")
            )
        elif not radial.B_min:
            sentences.append(tr("No cohesive arch forms, so particle size governs the outlet."))
        elif stops:
            sentences.append(tr("It will arch: the outlet must exceed {size:.3g} m.", size=radial.B_min))
        else:
            sentences.append(tr("The outlet must exceed {size:.3g} m.", size=radial.B_min))
    if rate := result.discharge_rate:
        sentences.append(tr("It discharges {rate:.3g} kg/s ({tonnes:.3g} t/h).", rate=rate, tonnes=3.6 * rate))
    return sentences, stops


def present(study: Hopper, result: Flow) -> Presentation:
    angles = {"alpha": study.alpha, "limit": result.alpha_max}
    if result.pattern == "mass":
        headline = tr("Mass flow: the wall, at {alpha:.3g}°, is within the limit of {limit:.1f}°.", **angles)
    elif result.pattern == "funnel":
        headline = tr(
            "Funnel flow: the wall, at {alpha:.3g}°, is beyond the mass-flow limit of {limit:.1f}°.", **angles
        )
    else:
        headline = tr(
            "Mixed flow: the wall is beyond the mass-flow limit of {limit:.1f}°, and a funnel forms once the level "
            "falls to {height:.3g} m.",
            limit=result.alpha_max,
            height=result.H_cr,
        )
    blocks: list[Chart | Table] = [_pattern_chart(study), _figures(study, result)]
    blocks += _field_blocks(study, result) if result.radial else []
    blocks += _sweep_blocks(result) if result.sweep else []
    blocks += [_outlet_chart(study, result)] if study.flow_function else []
    if result.p_n:
        columns = [Column("u"), *(Column(tr(DISCHARGE_THEORIES[name])) for name in result.p_n)]
        rows = list(zip(study.u, *result.p_n.values(), strict=True))
        blocks.append(Table(tr("Wall pressure in discharge (kPa)"), columns, rows))
    sentences, stops = _outlet_sentences(study, result)
    return Presentation(
        headline,
        blocks,
        " ".join(sentences),
        "bad" if stops else "good" if result.pattern == "mass" else "neutral",
        tr(
            "Jenike's mass-flow limit and radial field (fourth-order Runge–Kutta) and Benink's critical height, after "
            "Cheung (2007), chapters 3 and 4. The outlet follows Jenike's arching criterion."
        ),
    )
