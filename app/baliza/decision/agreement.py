"""Where several decision makers' rankings agree."""

import itertools
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from baliza.core.study import Floats
from baliza.decision.kendall import kendall_tau
from baliza.decision.ranks import ranks


@dataclass(frozen=True)
class Agreement:
    places: NDArray[np.int64]  # (people, items)
    order: NDArray[np.intp]  # the items by the highest place that anyone gives them, then by their mean place
    unanimous: NDArray[np.bool_]  # for each item, whether everyone gives it the same place
    leading: int  # this many leading places are the same for everyone
    tau: Floats  # (people, people), Kendall's τ-b


def agreement(losses: Floats) -> Agreement:
    """`losses` has a row of expected losses for each person."""
    places = ranks(losses)
    order = np.lexsort((places.mean(axis=0), places.min(axis=0)))
    unanimous = (places == places[0]).all(axis=0)
    tau = np.eye(len(losses))
    for a, b in itertools.combinations(range(len(losses)), 2):
        tau[a, b] = tau[b, a] = float(kendall_tau(losses[a], losses[b]))
    return Agreement(places, order, unanimous, int(places[:, ~unanimous].min(initial=len(order) + 1)) - 1, tau)
