"""A quick stand-in for a costly function of two numbers, checked against that function as it is built.

The plane, in logarithmic coordinates, is halved again and again where a sample of the coming arguments falls. In each
cell a polynomial of 15 terms is fitted to the logarithm of the function at 49 points, edges and corners included. The
cell is kept only if it meets them all within TOLERANCE, and 36 further points between them too. The function must
rise with both arguments, so that no step can hide. Arguments outside the kept cells get the exact function.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baliza.core.study import Floats

Function = Callable[[Floats, Floats], Floats]
Check = Callable[[], None]  # called often; it raises to cancel

TOLERANCE = 1.5e-5  # relative; the margin to 1e-4 covers the gaps between points, rounding and _NEGLIGIBLE
_NEGLIGIBLE = 1e-5  # relative
_DEGREE = 4
_POWERS = np.array([(i, j) for i in range(_DEGREE, -1, -1) for j in range(_DEGREE - i, -1, -1)])  # in Horner's order
_NODES = -np.cos(np.linspace(0, np.pi, 7))
_BETWEEN = (_NODES[1:] + _NODES[:-1]) / 2
_GRID = 1024  # the smallest cell is this part of each axis
_LARGEST_TERMS = 20.0  # their sum; beyond it, single precision would lose more than 4e-6
_WORTH_SPLITTING = 150  # expected uses of a cell
_KINK_WIDTH = 0.01
_EXACT_AT_ONCE = 1024


@dataclass(frozen=True)
class Argument:
    """What is known of one of the function's two arguments, which are never negative."""

    whole: bool = False
    most: float = np.inf
    kink: float = np.inf  # where the function is not smooth; the cells crowd around it


class _Axis:
    """Maps an argument to grid units: 0 stays 0, and _GRID lies beyond the sample."""

    def __init__(self, argument: Argument, sample: Floats) -> None:
        self.whole, self.most = argument.whole, argument.most
        positive = sample[sample > 0]
        low, high = (positive.min(), positive.max()) if positive.size else (1.0, 1.0)
        self.floor = max(low / 8, high * 1e-15)
        top = min(1.5 * high, argument.most * (1 + 1e-9))
        self.kink = np.log(argument.kink + self.floor) if low / 2 < argument.kink < top else None
        self.start = self._stretched(np.zeros(1))[0]
        self.scale = _GRID / (self._stretched(np.array([top]))[0] - self.start)

    def _stretched(self, values: Floats) -> Floats:
        x = values + self.floor
        np.log(x, out=x)
        return x if self.kink is None else np.arcsinh((x - self.kink) / _KINK_WIDTH)

    def place(self, values: Floats) -> Floats:
        x = self._stretched(values)
        x -= self.start
        x *= self.scale
        return np.minimum(x, _GRID, out=x)

    def value(self, places: Floats) -> Floats:
        x = places / self.scale + self.start
        x = x if self.kink is None else np.sinh(x) * _KINK_WIDTH + self.kink
        return np.clip(np.exp(x) - self.floor, self.floor * 1e-9, self.most)

    def nodes(self, centres: Floats, halves: Floats, spots: Floats) -> tuple[Floats, Floats]:
        """For each cell, the arguments at or near `spots`, and where they lie in it, from −1 to 1."""
        values = self.value(centres[:, None] + halves[:, None] * spots)
        if not self.whole:
            return values, np.broadcast_to(spots, values.shape)
        first = np.maximum(np.ceil(self.value(centres - halves) - 1e-6), 1)[:, None]
        last = np.maximum(np.floor(self.value(centres + halves) + 1e-6)[:, None], first)
        steps = np.arange(spots.size)  # the numbers are made distinct, as far as the cell holds enough of them
        values = np.maximum.accumulate(np.maximum(np.rint(values), first) - steps, axis=1) + steps
        values = np.maximum(np.minimum(values, last - steps[::-1]), first)
        return values, (self.place(values) - centres[:, None]) / halves[:, None]


class Surface:
    def __init__(
        self,
        exact: Function,
        size: Function,
        arguments: tuple[Argument, Argument],
        sample: tuple[Floats, Floats],
        uses: float,
        check: Check = lambda: None,
    ) -> None:
        """`size` is a cheap function that is zero where `exact` is bound to be; their ratio is what is fitted.

        `sample` stands for the `uses` pairs of arguments to come. Cells are split only where that saves time.
        """
        self._exact, self._size = exact, size
        first, second = (each.ravel() for each in np.broadcast_arrays(*sample))
        self._x, self._y = _Axis(arguments[0], first), _Axis(arguments[1], second)
        live = size(first, second) > 0
        places = np.stack([self._x.place(first[live]), self._y.place(second[live])], axis=1)
        self._build(places, uses / first.size, check)

    def _build(self, sample: Floats, weight: float, check: Check) -> None:
        centres = halves = np.full((1, 2), _GRID / 2)
        owner = np.zeros(len(sample), np.intp)
        kept = [(np.zeros((1, 2)), np.ones((1, 2)), np.full(1, np.nan), np.zeros((1, len(_POWERS))))]
        while len(centres):
            good, levels, terms, blame = self._fit(centres, halves, check)
            kept.append((centres[good], halves[good], levels[good], terms[good]))
            cut = np.eye(2)[blame.argmax(axis=1)]
            expected = weight * np.bincount(owner, minlength=len(centres))
            split = ~good & ((halves * cut).max(axis=1) > 0.5) & (expected >= _WORTH_SPLITTING)
            sample, owner = sample[split[owner]], owner[split[owner]]
            axis = cut.argmax(axis=1)[owner]
            upper = sample[np.arange(len(sample)), axis] >= centres[owner, axis]
            owner = (np.cumsum(split) - 1)[owner] + upper * split.sum()
            step = (halves * cut / 2)[split]
            centres = np.concatenate([centres[split] - step, centres[split] + step])
            halves = np.tile(halves[split] - step, (2, 1))
        centres, halves, self._levels, terms = (np.concatenate(part) for part in zip(*kept, strict=True))
        self._cell_at = np.zeros((_GRID + 1, _GRID + 1), np.min_scalar_type(len(centres)))  # 0: the exact function
        corners = np.hstack([centres - halves, centres + halves]).astype(int).tolist()
        for cell, (left, bottom, right, top) in enumerate(corners[1:], 1):
            self._cell_at[left:right, bottom:top] = cell
        self._centres = np.ascontiguousarray(centres.T)
        scaled = (terms / (halves[:, None] ** _POWERS).prod(axis=2)).T.astype(np.float32)
        # Powers of x that matter in no cell are left out: the fixed cost, for one, is mostly lost beside the fire's.
        degree = next(n for n in range(_DEGREE + 1) if np.abs(terms[:, _POWERS[:, 0] > n]).sum(1).max() < _NEGLIGIBLE)
        self._terms = [np.ascontiguousarray(scaled[_POWERS[:, 0] == power]) for power in range(degree, -1, -1)]

    def _probe(self, centres: Floats, halves: Floats, spots: Floats, check: Check) -> tuple[Floats, ...]:
        """On a grid in each cell: the function, the logarithm to fit, and the powers of each coordinate."""
        first, x = self._x.nodes(centres[:, 0], halves[:, 0], spots)
        second, y = self._y.nodes(centres[:, 1], halves[:, 1], spots)
        first, second = np.broadcast_arrays(first[:, :, None], second[:, None, :])
        exact = self.exactly(first.ravel(), second.ravel(), check).reshape(first.shape)
        logs = np.log(np.maximum(exact / np.maximum(self._size(first, second), 1e-300), 1e-300))
        return exact, logs, *(np.polynomial.polynomial.polyvander(each, _DEGREE) for each in (x, y))

    def _fit(self, centres: Floats, halves: Floats, check: Check) -> tuple[NDArray[np.bool_], Floats, Floats, Floats]:
        """Per cell: whether it passes, its level, its polynomial, and how much each axis is to blame if it fails."""
        exact, logs, x, y = self._probe(centres, halves, _NODES, check)
        middle = logs.mean(axis=(1, 2), keepdims=True)
        logs -= middle
        terms, error = _least_squares(_basis(x, y), logs.reshape(len(x), -1, 1))
        good = (error < TOLERANCE) & (np.abs(terms).sum(axis=(1, 2)) < _LARGEST_TERMS)
        good &= exact.min(axis=(1, 2)) > 1e-280
        if good.any():
            _, between, *powers = self._probe(centres[good], halves[good], _BETWEEN, check)
            fitted = (_basis(*powers) @ terms[good]).reshape(between.shape) + middle[good]
            good[good] = np.abs(fitted - between).max(axis=(1, 2)) < TOLERANCE
        blame = np.stack([_least_squares(x, logs)[1], _least_squares(y, logs.swapaxes(1, 2))[1]], axis=1)
        blame += (error[:, None] + TOLERANCE) * halves / _GRID  # mixed terms show on neither axis: cut the longer
        blame[np.ptp(x[..., 1], axis=1) == 0, 0] = 0  # one whole number
        nothing = ~exact.any(axis=(1, 2))
        terms[nothing] = 0
        return good | nothing, np.where(nothing, 0, np.exp(middle.ravel())), terms[..., 0], blame

    def exactly(self, first: Floats, second: Floats, check: Check) -> Floats:
        values = np.zeros(first.size)
        live = np.flatnonzero(self._size(first, second))
        values[live] = in_steps(self._exact, first[live], second[live], check)
        return values

    def __call__(self, first: Floats, second: Floats, check: Check = lambda: None) -> Floats:
        """Every index is in range; "wrap" is merely the quickest mode of `take`."""
        x, y = self._x.place(first), self._y.place(second)
        cell = self._cell_at.take(x.astype(np.intp) * (_GRID + 1) + y.astype(np.intp), mode="wrap").astype(np.intp)
        spare = np.empty(cell.shape, np.float32)

        def offset(axis: int, places: Floats) -> NDArray[np.float32]:
            centres = self._centres[axis].take(cell, mode="wrap")
            return np.subtract(places, centres, out=centres).astype(np.float32)

        def along_y(terms: NDArray[np.float32]) -> NDArray[np.float32]:
            inner = terms[0].take(cell, mode="wrap")
            for term in terms[1:]:
                inner *= dy
                inner += term.take(cell, mode="wrap", out=spare)
            return inner

        dy = offset(1, y)
        total, dx = along_y(self._terms[0]), offset(0, x) if len(self._terms) > 1 else 0
        for terms in self._terms[1:]:
            total *= dx
            total += along_y(terms)
        values = self._levels.take(cell, mode="wrap")
        values *= np.exp(total, out=total)
        values *= self._size(first, second)
        if not cell.min():
            missed = np.unravel_index(np.flatnonzero(cell == 0), cell.shape)
            first, second = np.broadcast_arrays(first, second)
            values[missed] = self.exactly(first[missed], second[missed], check)
        return values


def in_steps(function: Function, first: Floats, second: Floats, check: Check) -> Floats:
    """`function` of two arrays, a part at a time, so that it can be cancelled."""
    first, second = np.broadcast_arrays(first, second)
    a, b, values = first.ravel(), second.ravel(), np.empty(first.size)
    for start in range(0, values.size, _EXACT_AT_ONCE):
        check()
        part = slice(start, start + _EXACT_AT_ONCE)
        values[part] = function(a[part], b[part])
    return values.reshape(first.shape)


def _basis(x: Floats, y: Floats) -> Floats:
    """(cells, points of the grid, terms), from the powers of each coordinate."""
    return (x[:, :, None, _POWERS[:, 0]] * y[:, None, :, _POWERS[:, 1]]).reshape(len(x), -1, len(_POWERS))


def _least_squares(basis: Any, values: Floats) -> tuple[Floats, Floats]:
    """For a stack of problems, the coefficients and the largest residual. A slight ridge allows repeated points."""
    transposed = basis.swapaxes(1, 2)
    normal = transposed @ basis
    normal += 1e-12 * normal.max(axis=(1, 2), keepdims=True) * np.eye(basis.shape[2])
    terms = np.linalg.solve(normal, transposed @ values)
    return terms, np.abs(basis @ terms - values).max(axis=(1, 2))
