"""Pictures of curves and of the triangle of scale constants."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from baliza.core.display import Axis, Chart, Colour, Line, Note, Points, Series, Shape
from baliza.core.i18n import tr
from baliza.core.study import Floats
from baliza.decision.sensitivity import area
from baliza.decision.utility import Curve

_HEIGHT = math.sqrt(3) / 2
_CORNERS = np.array([[0.5, _HEIGHT], [0.0, 0.0], [1.0, 0.0]])  # where each constant is 1
_LEADER_COLOURS = (3, 1, 2, 4, 5, 6, 7, 0)


def curve_chart(
    title: str, curve: Curve, axis: Axis, colour: Colour, answers: tuple[Floats, Floats] | None = None, per: float = 1
) -> Chart:
    """`per` is the size of the axis's unit, such as a million."""
    x = np.union1d(np.linspace(0, curve.max_loss, 101), curve.level(np.linspace(0.01, 0.99, 50)))
    series: list[Series] = [
        Line([0, curve.max_loss / per], [1, 0], tr("Neutral to risk"), "muted", dashed=True, width=1),
        Line(x / per, curve.utility(x), "", colour, width=3),
    ]
    if answers is not None and len(answers[0]):
        series.append(Points(answers[0] / per, answers[1], tr("Answers"), "text", size=11))
    return Chart(title, axis, Axis(tr("Utility"), limits=(-0.07, 1.07)), series, height=240)


def to_plane(k: Floats) -> Floats:
    return np.atleast_2d(k) @ _CORNERS


def from_plane(x: float, y: float, least: float = 0.001) -> Floats:
    """The constants at a point of the picture, moved inside the triangle if need be."""
    first = y / _HEIGHT
    k = np.maximum([first, 1 - x - first / 2, x - first / 2], least)
    return k / k.sum()


def outline(vertices: Floats) -> tuple[Floats, Floats]:
    """The x and y of a convex region's boundary, closed, from its corners in any order."""
    plane = to_plane(vertices)
    offsets = plane - plane.mean(axis=0)
    order = np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))
    x, y = plane[[*order, order[0]]].T
    return x, y


def leader_parts(parts: Mapping[int, Floats], names: Sequence[str]) -> list[Series]:
    """Each item's part of the triangle, named in place where there is room and otherwise in the legend."""
    shapes: list[Series] = []
    notes: list[Series] = []
    for index, (item, part) in enumerate(parts.items()):
        colour = _LEADER_COLOURS[index % len(_LEADER_COLOURS)]
        shapes.append(Shape(*outline(part), tr("{name} comes first", name=names[item]), colour, opacity=0.4))
        if area(part) > 0.04:
            x, y = to_plane(part).mean(axis=0)
            notes.append(Note(x, y, names[item]))
    return shapes + notes


def triangle_chart(title: str, titles: Sequence[str], series: Sequence[Series], note: str = "") -> Chart:
    """At each corner, one dimension's constant is 1. Thin lines mark steps of 0.2."""
    grid: list[Series] = []
    for index in range(3):
        for value in (0.2, 0.4, 0.6, 0.8):
            ends = np.roll([[value, 1 - value, 0], [value, 0, 1 - value]], index, axis=1)
            x, y = to_plane(ends).T
            grid.append(Line(x, y, colour="muted", width=0.25))
    names = [
        Note(0.5, _HEIGHT, titles[0], anchor=(0.5, 1.0)),
        Note(-0.11, 0.0, titles[1], anchor=(0.0, 0.0)),
        Note(1.11, 0.0, titles[2], anchor=(1.0, 0.0)),
    ]
    return Chart(
        title,
        Axis("", hidden=True, limits=(-0.12, 1.12)),
        Axis("", hidden=True, limits=(-0.13, _HEIGHT + 0.12)),
        [*grid, Line(*outline(np.eye(3)), colour="muted", width=1.5), *series, *names],
        note=note,
        equal_scales=True,
    )
