"""The trade-off whose answer is expected to settle the most of a ranking's leading places."""

import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baliza.core.study import Floats
from baliza.decision.answers import Answer
from baliza.decision.closing import Bracket
from baliza.decision.region import settled
from baliza.decision.tradeoffs import Tradeoffs, level_for, worth

_POINTS = 600
_CUTS = np.linspace(0.06, 0.94, 23)
_MOST_RIVALS = 300


def best_question(state: Tradeoffs, losses: Floats, top: int) -> Answer | None:
    """None once the `top` places are settled, or are so nearly tied that no question can part them.

    Points are spread over the region, each with the leading places that it gives. The question chosen is the one
    whose answer tells most about those places (their mutual information). Only the choice of question rests on these
    points: what counts as settled is decided at the region's corners.
    """
    known = settled(losses, state.corners)
    if known.covers(top):
        return None
    mixes = np.random.default_rng(0).dirichlet(np.full(len(state.corners), 0.7), _POINTS)
    points = np.vstack([state.corners, mixes @ state.corners])
    outcomes = _outcomes(losses[known.order], state.corners, points, top)
    offers = []
    for dimension, other in itertools.combinations(state.order, 2):
        if not state.is_open(dimension, other):
            continue
        over_region, asked = state.range_of(dimension, other), state.ratio(dimension, other)
        ratio = Bracket(max(over_region.low, asked.low), min(over_region.high, asked.high))
        if ratio.width <= 0:
            continue
        above, below = (points[:, state.names.index(name)] for name in (other, dimension))
        curve, whole = state.curves[dimension], dimension in state.whole
        cuts = ratio.low + ratio.width * _CUTS
        doubts = [_doubt(outcomes, above <= cut * below) for cut in cuts]
        for cut in cuts[np.argsort(doubts, kind="stable")]:
            if (level := level_for(curve, whole, ratio, float(cut))) is not None:
                doubt = _doubt(outcomes, above <= worth(curve, whole, level) * below)
                offers.append((doubt, Answer(topic="trade", dimension=dimension, other=other, level=level)))
                break
    return min(offers, key=lambda offer: offer[0])[1] if offers else None


def _outcomes(ordered: Floats, vertices: Floats, points: Floats, top: int) -> NDArray[np.intp]:
    """A number for each point, shared by those that give the same leading places."""
    values = ordered @ vertices.T
    rivals = ordered[(values >= values[:top].min(axis=0)).any(axis=1)][: top + _MOST_RIVALS]
    leading = np.argsort(-(points @ rivals.T), axis=1, kind="stable")[:, :top]
    return np.unique(leading, axis=0, return_inverse=True)[1].ravel()


def _doubt(outcomes: NDArray[np.intp], first: NDArray[np.bool_]) -> float:
    """The entropy of the outcome that is expected to remain, less a little for halving the region evenly."""

    def entropy(counts: NDArray[Any]) -> float:
        counts = counts[counts > 0]
        return float(-(counts * np.log(counts / counts.sum())).sum())

    remaining = sum(entropy(np.bincount(outcomes[side])) for side in (first, ~first))
    return (remaining - 0.05 * entropy(np.bincount(first))) / len(outcomes)
