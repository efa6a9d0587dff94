"""The region of scale constants that fit the answers so far, and what it settles of a ranking.

`losses` has a row per item and a column per dimension, without the constants: the expected losses are `losses @ k`.
These are linear in k, so what holds at every corner of a region holds all over it.
"""

import itertools
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from baliza.core.study import Floats

MOST_COMPARED = 500  # pairs are listed among this many leading items
_ROUNDING = 1e-11


def corners(rows: Floats) -> Floats:
    """The vertices of {k ≥ 0, Σk = 1, rows @ k ≥ 0}, one to a row; none if the inequalities contradict each other.

    >>> corners(np.array([[1.0, -1.0]])).tolist()  # k1 ≥ k2
    [[0.5, 0.5], [1.0, 0.0]]
    """
    size = rows.shape[1]
    rows = np.unique(np.vstack([np.eye(size), rows]), axis=0)
    chosen = np.array(list(itertools.combinations(range(len(rows)), size - 1)), dtype=int)
    systems = np.concatenate([rows[chosen], np.ones((len(chosen), 1, size))], axis=1)
    found = np.linalg.inv(systems[np.abs(np.linalg.det(systems)) > 1e-14])[:, :, -1]
    found = np.maximum(found[(found @ rows.T >= -_ROUNDING).all(axis=1)], 0.0)
    return found[np.unique(found.round(10), axis=0, return_index=True)[1]]


@dataclass(frozen=True)
class Settled:
    order: NDArray[np.intp]  # the items, riskiest first at the centre of the region
    places: int  # this many leading places can no longer change
    pairs: NDArray[np.bool_]  # [i, j]: the item at place i can no longer fall below the one at place j

    def counts(self) -> tuple[int, int]:
        """How many of the listed pairs are settled, and how many there are."""
        size = len(self.pairs)
        return int(np.triu(self.pairs, 1).sum()), size * (size - 1) // 2

    def covers(self, top: int) -> bool:
        return self.places >= min(top, len(self.order))


def settled(losses: Floats, vertices: Floats) -> Settled:
    """Items that tie all over the region count as settled: no answer could part them."""
    values = losses @ vertices.T
    order = np.argsort(-values.mean(axis=1), kind="stable")
    values = values[order]
    raised = values * (1 + _ROUNDING)
    best_of_rest = np.maximum.accumulate(values[::-1])[::-1]
    open_places = np.flatnonzero((raised < best_of_rest).any(axis=1))
    pairs = np.all(raised[:MOST_COMPARED, None] >= values[None, :MOST_COMPARED], axis=2)
    return Settled(order, int(open_places[0]) if open_places.size else len(order), pairs)
