"""The search for design points: the points of g = 0 nearest the origin of standard normal space."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from baliza.core.study import Floats
from baliza.probability.blocks import generator
from baliza.probability.normal import FARTHEST
from baliza.probability.problem import Problem

_STEP = 1e-4  # of the central differences
_LONGEST_MOVE, _MOST_ITERATIONS = 8.0, 80
_SHORTER = 0.5 ** np.arange(1, 17)
_RADII: Floats = np.array([0.25, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8.5, 11, 15, 20, 27, 36])


@dataclass(frozen=True)
class Point:
    u: Floats
    alpha: Floats  # the unit normal, towards failure
    beta: float  # α·u: negative when the origin fails
    slope: float  # ‖∇g‖

    def explains(self, u: Floats) -> bool:
        """Whether a point past the surface lies where this design point would lead one to expect it."""
        return bool(self.u @ u >= 0.75 * self.beta**2 and u @ u >= self.beta**2 * (1 - 1e-4))


@functools.lru_cache(maxsize=8)
def _stencil(d: int) -> Floats:
    return _STEP * np.hstack([np.zeros((d, 1)), np.eye(d), -np.eye(d)])


@functools.lru_cache(maxsize=8)
def _rays(d: int) -> Floats:
    """Both ways along the axes, the diagonal and some fixed oblique directions, the first of them oblique."""
    rays = np.hstack([generator(0).standard_normal((d, 8)), np.ones((d, 1)), np.eye(d)]) if d > 1 else np.ones((1, 1))
    rays /= np.linalg.norm(rays, axis=0)
    return np.hstack([rays, -rays])


class Search:
    """Descends from the origin, then from wherever rays cross the surface in a way that no point found explains.

    `points` are the local design points, nearest first. It is empty if the nearest was not reached.
    """

    def __init__(self, problem: Problem, starts: int = 8, pulse: Callable[[], None] = lambda: None) -> None:
        self.problem, self.evaluations = problem, 0
        self.local: list[Point] = []  # kept even when something nearer is known to exist
        self.at_origin = float(self._margin(np.zeros((problem.dimension, 1)))[0])
        self.nearest_crossing: float = math.inf
        if problem.dimension and not math.isnan(self.at_origin):
            with np.errstate(all="ignore"):
                self._explore(starts, pulse)
        self.local.sort(key=lambda point: abs(point.beta))
        reached = self.local and abs(self.local[0].beta) <= self.nearest_crossing + 1e-3
        self.points = self.local if reached else []

    def _margin(self, u: Floats) -> Floats:
        self.evaluations += u.shape[1]
        if u.shape[1] <= self.problem.block:
            return self.problem.margin(u)
        return np.concatenate([self.problem.margin(part) for part in np.array_split(u, u.shape[1] // 256, axis=1)])

    def _explore(self, starts: int, pulse: Callable[[], None]) -> None:
        # A little off the origin, so that a symmetric problem neither has a zero gradient nor ends on a saddle.
        aside = 0.01 * _rays(self.problem.dimension)[:, 0]
        self._add(self._descend(aside))
        for crossing in self._crossings():
            if starts and not any(point.explains(crossing) for point in self.local):
                pulse()
                starts -= 1
                self._add(self._descend(crossing + aside))

    def _add(self, point: Point | None) -> None:
        if point and not any(np.linalg.norm(point.u - known.u) < 0.05 for known in self.local):
            self.local.append(point)

    def _crossings(self) -> list[Floats]:
        """The first point past the surface on each ray, nearest first."""
        rays = _rays(self.problem.dimension)
        radii: Floats = _RADII
        if self.local:  # what is much farther than the point in hand adds nothing to the probability
            beta = math.fabs(self.local[0].beta)
            radii = np.sort(np.append(radii[radii < math.hypot(beta, 3.5)], 0.99 * beta))
        g = self._margin((rays[:, :, None] * radii).reshape(len(rays), -1)).reshape(-1, len(radii))
        past = g <= 0 if self.at_origin > 0 else g > 0
        crossed = np.flatnonzero(past.any(axis=1))
        found: list[tuple[float, int]] = [(float(radii[past[ray].argmax()]), int(ray)) for ray in crossed]
        found.sort()
        self.nearest_crossing = found[0][0] if found else math.inf
        return [radius * rays[:, ray] for radius, ray in found]

    def _linearise(self, u: Floats) -> tuple[float, Floats]:
        d = len(u)
        g = self._margin(u[:, None] + _stencil(d))
        return float(g[0]), (g[1 : d + 1] - g[d + 1 :]) / (2 * _STEP)

    def _descend(self, u: Floats) -> Point | None:
        """Sequential quadratic programming, whose first step is Hasofer–Lind–Rackwitz–Fiessler's.

        BFGS learns the curvature, and a line search on ‖u‖²/2 + c·|g| (Zhang & Der Kiureghian, 1995) guards each step.
        """
        g, gradient = self._linearise(u)
        inverse = np.eye(len(u))
        for _ in range(_MOST_ITERATIONS):
            slope, size = math.sqrt(gradient @ gradient), math.sqrt(u @ u)
            if not (0 < slope < math.inf and math.isfinite(g) and size < FARTHEST):
                return None
            normal, gap = gradient / slope, g / slope
            along = float(normal @ u)
            if abs(gap) < 1e-5 and size**2 - along**2 < (2e-4 * max(size, 1)) ** 2:
                return self._verified(Point(u - gap * normal, -normal, gap - along, slope))
            turned = inverse @ normal
            multiplier = float((gap - turned @ u) / (turned @ normal))
            move = -(inverse @ u) - multiplier * turned
            move *= min(1.0, _LONGEST_MOVE / (math.sqrt(move @ move) or 1))
            penalty = 2 * max(abs(multiplier), size) / slope
            merit = size**2 / 2 + penalty * abs(g)
            ahead = u + move
            g, new_gradient = self._linearise(ahead)
            if not (ahead @ ahead / 2 + penalty * abs(g) < merit and math.isfinite(new_gradient.sum())):
                trials = u[:, None] + move[:, None] * _SHORTER
                better = (trials**2).sum(axis=0) / 2 + penalty * np.abs(self._margin(trials)) < merit
                if not better.any():
                    return None
                move *= _SHORTER[better.argmax()]
                ahead = u + move
                g, new_gradient = self._linearise(ahead)
            if abs(gap) < 1:  # far from the surface, the multiplier says little about the curvature there
                inverse = _updated(inverse, move, move + multiplier * (new_gradient / slope - normal))
            u, gradient = ahead, new_gradient
        return None

    def _verified(self, point: Point) -> Point | None:
        """A design point faces the origin, and g changes sign across it rather than only touching zero."""
        before, after = self._margin(point.u[:, None] + point.alpha[:, None] * np.array([-1e-4, 1e-4]))
        facing = point.beta * self.at_origin >= 0 or abs(point.beta) < 1e-4
        return point if facing and before > 0 and not after > 0 else None


def _updated(inverse: Floats, move: Floats, change: Floats) -> Floats:
    """The BFGS update of an inverse Hessian, skipped where the curvature is not clearly positive."""
    curvature = move @ change
    if not 1e-3 * (move @ move) < curvature < math.inf:
        return inverse
    turned = inverse @ change
    half = np.outer(move, (move * (1 + change @ turned / curvature) / 2 - turned) / curvature)
    return inverse + half + half.T
