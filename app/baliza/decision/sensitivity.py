"""How a ranking depends on the scale constants. `losses` is as in region.py."""

import numpy as np

from baliza.core.study import Floats
from baliza.decision.ranks import TIE


def keeping(losses: Floats, k: Floats, top: int | None = None) -> Floats:
    """Rows r with r @ k ≥ 0 for just those constants under which the `top` places, or all, stay as they are at k."""
    ordered = losses[np.argsort(-(losses @ k), kind="stable")]
    above = np.minimum(np.arange(len(losses) - 1), (top or len(losses)) - 1)
    rows = ordered[above] - ordered[1:]
    rows[np.abs(rows) <= TIE * ordered[above]] = 0.0
    return rows


def intervals(losses: Floats, k: Floats, top: int | None = None) -> Floats:
    """For each constant, the least and greatest value at which the places hold; the others keep their proportions.

    >>> intervals(np.array([[3.0, 0.0], [0.0, 1.0]]), np.array([0.5, 0.5])).tolist()  # 3·k1 ≥ k2
    [[0.25, 1.0], [0.0, 0.75]]
    """
    rows, found = keeping(losses, k, top), []
    for index in range(len(k)):
        rest = np.where(np.arange(len(k)) == index, 0.0, k if np.delete(k, index).any() else 1.0)
        at_zero, at_one = rows @ (rest / rest.sum()), rows[:, index]
        rising, falling = at_zero < np.minimum(at_one, 0), at_one < np.minimum(at_zero, 0)
        low, high = (at_zero[side] / (at_zero - at_one)[side] for side in (rising, falling))
        found.append((min(low.max(initial=0.0), k[index]), max(high.min(initial=1.0), k[index])))
    return np.array(found)


def polygon(rows: Floats) -> Floats:
    """For three dimensions, the outline of {rows @ k ≥ 0} in the triangle of constants, however many rows there are."""
    sizes = np.abs(rows).max(axis=1, initial=0.0)
    rows, outline = rows[sizes > 0] / sizes[sizes > 0, None], np.eye(3)
    while len(outline):
        worst = (rows @ outline.T).min(axis=1)
        if not (worst < -1e-12).any():
            break
        outline, rows = _clip(outline, rows[worst.argmin()]), rows[worst < -1e-12]
    return outline


def _clip(outline: Floats, row: Floats) -> Floats:
    kept, sides = [], outline @ row
    for here, there, a, b in zip(outline, np.roll(outline, -1, axis=0), sides, np.roll(sides, -1), strict=True):
        if a >= 0:
            kept.append(here)
        if a * b < 0:
            kept.append(here + (there - here) * a / (a - b))
    return np.array(kept).reshape(-1, 3)


def leaders(losses: Floats) -> dict[int, Floats]:
    """For three dimensions, each item that comes first somewhere in the triangle, with the outline of that part.

    Where the items found so far lead at every vertex of their parts, no other can lead between those vertices.
    """
    found = [int(losses.sum(axis=1).argmax())]
    while True:
        parts = {item: polygon(losses[item] - losses[found]) for item in found}
        values = losses @ np.vstack(list(parts.values())).T
        beaten = values.max(axis=0) > values[found].max(axis=0) * (1 + TIE)
        if not beaten.any():
            return {item: part for item, part in sorted(parts.items()) if area(part) > 1e-9}
        found.append(int(values.argmax(axis=0)[beaten][0]))


def area(outline: Floats) -> float:
    """As a share of the whole triangle."""
    following = np.roll(outline, -1, axis=0)
    return abs(float((outline[:, 0] * following[:, 1] - outline[:, 1] * following[:, 0]).sum()))
