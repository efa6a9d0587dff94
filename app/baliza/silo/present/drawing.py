"""The silo to scale, with filling pressures on its left and discharge pressures on its right."""

from math import cos, radians, sin

import numpy as np

from baliza.core.display import Axis, Chart, Line, Note, Series, Shape
from baliza.core.i18n import number, tr
from baliza.core.study import Floats
from baliza.silo.formulas.hopper import apex_height
from baliza.silo.pressures import Loads, Pressures, WallCurve
from baliza.silo.specs import STATES


def bottom_depths(study: Pressures, u: Floats) -> Floats:
    drop = apex_height(study.D, study.alpha or 0) if study.bottom == "hopper" else 0.0
    return study.H + drop * (1 - u)


def drawn_walls(study: Pressures, result: Loads, state: str) -> list[WallCurve]:
    """The main theory's curve for this state. Where it has none, the overlays stand in."""
    walls = [curve for curve in result.walls if curve.state == state]
    return [curve for curve in walls if curve.theory == study.model] or walls


def _envelopes(study: Pressures, result: Loads, state: str) -> tuple[Floats | None, Floats | None]:
    """The normal pressure on the wall, and the largest of all theories on the bottom."""
    main = [curve.p_h for curve in drawn_walls(study, result, state)]
    bottoms = [curve.p_n for curve in result.bottoms if curve.state == state]
    return np.max(main, axis=0) if main else None, np.max(bottoms, axis=0) if bottoms else None


def _diagram(
    x: Floats, y: Floats, normal: tuple[float, float], p: Floats, scale: float, label: str, colour: int
) -> list[Series]:
    tip_x, tip_y, peak = x + normal[0] * p * scale, y + normal[1] * p * scale, int(p.argmax())
    peak = len(p) // 2 if np.ptp(p) == 0 else peak
    anchor = (0.5, 0) if abs(normal[0]) < 0.1 else (float(normal[0] < 0), float(normal[1] == 0))
    return [
        Shape(np.r_[x, tip_x[::-1]], np.r_[y, tip_y[::-1]], label, colour, 0.3),
        Note(tip_x[peak], tip_y[peak], number(p[peak], ".1f") + " kPa", anchor=anchor),
    ]


def silo_chart(study: Pressures, result: Loads) -> Chart:
    half, angle = study.D / 2, radians(study.alpha or 0) if study.bottom == "hopper" else radians(90)
    bottom_x, bottom_y = half * result.u, bottom_depths(study, result.u)
    found = {state: _envelopes(study, result, state) for state in STATES}
    largest = max(p.max() for pair in found.values() for p in pair if p is not None)
    scale = (0.45 if study.bottom == "hopper" else 0.25) * max(bottom_y[-1], study.D) / max(largest, 1e-9)
    outline_x, outline_y = np.array([half, half, bottom_x[-1]]), np.array([0, study.H, bottom_y[-1]])
    series: list[Series] = [
        Shape(
            np.r_[outline_x, -outline_x[::-1]], np.r_[outline_y, outline_y[::-1]], colour=7, opacity=0.2, outline=False
        )
    ]
    for colour, (side, (state, (wall, bottom))) in enumerate(zip((-1, 1), found.items(), strict=True)):
        if wall is not None:
            x = np.full(result.z.shape, side * half)
            series += _diagram(x, result.z, (side, 0), wall, scale, tr(STATES[state]), colour)
        if bottom is not None:
            normal = side * cos(angle), sin(angle)
            series += _diagram(side * bottom_x, bottom_y, normal, bottom, scale, tr(STATES[state]), colour)
    series += [Line(side * outline_x, outline_y, colour="text", width=2.5) for side in (-1, 1)]
    shapes = [each for each in series if isinstance(each, Shape)]
    lowest = max(float(np.max(each.y)) for each in shapes)
    widest = max(float(np.abs(each.x).max()) for each in shapes)
    # Text takes no room of its own, so an unseen frame keeps the labels inside the picture.
    series.append(Shape(np.array([-1, 1]) * (widest + 0.2 * lowest), [0, 1.07 * lowest], opacity=0, outline=False))
    return Chart(
        tr("The silo to scale, with the pressures normal to its walls"),
        Axis(tr("Distance from the axis"), "m"),
        Axis(tr("Depth"), "m", inverted=True),
        series,
        tr(
            "One metre of diagram is {pressure:.3g} kPa. The bottom shows the largest of its theories.",
            pressure=1 / scale,
        ),
        equal_scales=True,
        height=400,
    )
