"""Ranks with ties."""

import numpy as np
from numpy.typing import NDArray

from baliza.core.study import Floats

TIE = 1e-9  # losses this close, relative to the larger, share a rank


def ranks(losses: Floats) -> NDArray[np.int64]:
    """Rank 1 for the largest loss, along the last axis. Tied items share the first of their places.

    >>> ranks(np.array([2.0, 5.0, 2.0, 1.0])).tolist()
    [2, 1, 2, 4]
    """
    order = np.argsort(-losses, axis=-1)
    ordered = np.take_along_axis(losses, order, axis=-1)
    places = np.broadcast_to(np.arange(1, losses.shape[-1] + 1), losses.shape).copy()
    places[..., 1:][ordered[..., :-1] - ordered[..., 1:] <= TIE * ordered[..., :-1]] = 0
    result = np.empty_like(places)
    np.put_along_axis(result, order, np.maximum.accumulate(places, axis=-1), axis=-1)
    return result
