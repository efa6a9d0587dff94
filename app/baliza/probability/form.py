"""FORM and SORM, for one limit state and for systems."""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from baliza.core.i18n import Message, msg
from baliza.core.study import Floats
from baliza.probability.joint import Joint
from baliza.probability.normal import failure_probability
from baliza.probability.problem import Problem
from baliza.probability.records import DesignPoint, Estimate
from baliza.probability.search import Point, Search
from baliza.probability.systems import corner, parallel_index, series_index

_STEP = 2e-3  # of the second differences
_MOST_FOR_SORM = 300


def design_point(joint: Joint, point: Point, member: str = "") -> DesignPoint:
    """Importance is measured on the variables' own normal scores, so their order does not matter when correlated.

    Source: Der Kiureghian (2005), the vector γ.
    """
    direction = np.linalg.solve(joint.cholesky.T, point.alpha) if joint.correlated else point.alpha
    direction = direction / math.sqrt(direction @ direction)
    found = joint.from_normal(point.u)
    values = {name: float(found[name]) for name in joint.names}
    return DesignPoint(
        beta=point.beta,
        values=values,
        importance=dict(zip(joint.names, (direction**2).tolist(), strict=True)),
        direction=dict(zip(joint.names, direction.tolist(), strict=True)),
        partial_factors={
            name: values[name] / law.mean
            for name, law in joint.laws.items()
            if math.isfinite(law.mean) and abs(law.mean) > 1e-9 * min(law.std, 1e300)
        },
        member=member,
    )


def curvatures(problem: Problem, point: Point) -> Floats:
    """The eigenvalues of g's Hessian on the tangent plane, over ‖∇g‖; NaN where g is undefined or has a corner."""
    m = len(point.u) - 1
    tangents = np.linalg.qr(point.alpha[:, None], mode="complete")[0][:, 1:]
    at_point = problem.margin(point.u[:, None])[0]

    def second_differences(directions: Floats) -> Floats:
        g = problem.margin(point.u[:, None] + _STEP * np.hstack([directions, -directions]))
        return (g.reshape(2, -1).sum(axis=0) - 2 * at_point) / (_STEP**2 * point.slope)

    rows, columns = np.triu_indices(m, 1)
    with np.errstate(all="ignore"):
        own = second_differences(tangents)
        hessian = np.diag(own)
        if (np.abs(second_differences(2 * tangents) / 4 - own) > 0.1 * (1 + np.abs(own))).any():
            return np.full(m, np.nan)
        for start in range(0, len(rows), 500):
            i, j = rows[start : start + 500], columns[start : start + 500]
            hessian[j, i] = (second_differences(tangents[:, i] + tangents[:, j]) - own[i] - own[j]) / 2
    return np.linalg.eigvalsh(hessian).astype(float) if np.isfinite(hessian).all() else np.full(m, np.nan)


def breitung_index(beta: float, kappas: Floats) -> float | None:
    """The index of pf = Φ(−β)·F for β > 0, and 1 − Φ(β)·F for β < 0, with F = Π(1 + β·κ)^−½ (Breitung, 1984).

    None where it is undefined: some 1 + β·κ ≤ 0, or a probability above 1.

    >>> round(failure_probability(breitung_index(2.5, np.array([0.4]))), 6)  # Φ(−2.5)/√2
    0.004391
    """
    if not (1 + beta * kappas > 0).all():
        return None
    log_tail = special.log_ndtr(-abs(beta)) - np.log1p(beta * kappas).sum() / 2
    return -math.copysign(1, beta) * float(special.ndtri_exp(log_tail)) if log_tail < 0 else None


class Form:
    """A first-order analysis. `estimate` has no number if the search did not converge."""

    def __init__(self, problem: Problem, starts: int = 8, pulse: Callable[[], None] = lambda: None) -> None:
        self.problem, self._is_system = problem, len(problem.members) > 1
        self.searches = {}
        for name, member in problem.members.items():
            pulse()
            self.searches[name] = Search(problem.alone(member) if self._is_system else problem, starts, pulse)
        self._evaluations = sum(search.evaluations for search in self.searches.values())
        self.points = sorted(
            ((name, point) for name, search in self.searches.items() for point in search.points),
            key=lambda pair: pair[1].beta if self._is_system else abs(pair[1].beta),
        )
        beta, note = self._parallel() if self._is_system and problem.system == "parallel" else self._series()
        if beta is None:
            self.points = []
            self.estimate = Estimate(method="form", evaluations=self._evaluations, note=note)
        else:
            self.estimate = Estimate.from_beta("form", beta, evaluations=self._evaluations, note=note)

    def _series(self) -> tuple[float | None, Message | None]:
        if not self._is_system:
            return (self.points[0][1].beta, None) if self.points else (None, _not_converged())
        lost = [
            name for name, search in self.searches.items() if not search.points and not search.problem.bounds[0] > 0
        ]
        if lost or not self.points:
            return None, msg("the search for a design point did not converge for {names}", names=lost)
        return series_index([point for _, point in self._nearest()]), None

    def _nearest(self) -> list[tuple[str, Point]]:
        return [(name, search.points[0]) for name, search in self.searches.items() if search.points]

    def _parallel(self) -> tuple[float | None, Message | None]:
        if all(search.at_origin <= 0 for search in self.searches.values()):
            planes = [point for _, point in self._nearest()]
            if len(planes) < len(self.searches):
                return None, _not_converged()
            self.points = self.points[-1:]
            return parallel_index(planes), None
        nearest, planes, evaluations = corner(self.problem, [point.u for _, point in self.points])
        self._evaluations += evaluations
        if not nearest:
            return None, _not_converged()
        self.points = [("", nearest)]
        return parallel_index(planes), None

    def design_points(self, most: int = 6) -> tuple[DesignPoint, ...]:
        joint = self.problem.joint
        return tuple(design_point(joint, point, name * self._is_system) for name, point in self.points[:most])

    def members(self) -> dict[str, float | None]:
        """β for each limit state of a system."""
        found = {name: search.points[0].beta if search.points else None for name, search in self.searches.items()}
        return found if self._is_system else {}

    def rivals(self) -> list[float]:
        """β at the other design points of a single limit state that carry at least 5% as much as the nearest."""
        betas = [point.beta for _, point in self.points]
        tails = [failure_probability(abs(beta)) for beta in betas]
        return [b for b, tail in zip(betas[1:], tails[1:], strict=True) if tail > tails[0] / 20 and not self._is_system]

    def sorm(self) -> Estimate:
        """Breitung's correction; in a series system, of each member before they are combined."""
        d = self.problem.dimension
        if self.estimate.pf is None:
            return Estimate(method="sorm", note=self.estimate.note)
        if self._is_system and self.problem.system == "parallel":
            return Estimate(method="sorm", note=msg("a parallel system fails at a corner, which has no curvature"))
        if d > _MOST_FOR_SORM:
            return Estimate(method="sorm", note=msg("it takes at most {count} variables", count=_MOST_FOR_SORM))
        corrected, evaluations = [], 0
        for name, point in self._nearest():
            beta = breitung_index(point.beta, curvatures(self.searches[name].problem, point))
            evaluations += d * d + d - 1
            if beta is None:
                note = msg("the surface is too sharply curved at the design point for Breitung's formula")
                return Estimate(method="sorm", evaluations=evaluations, note=note)
            corrected.append(Point(point.u, point.alpha, beta, point.slope))
        beta = series_index(corrected) if self._is_system else corrected[0].beta
        return Estimate.from_beta("sorm", beta, evaluations=evaluations)


def _not_converged() -> Message:
    return msg("the search for a design point did not converge; g may have a step or a corner, or never reach zero")
