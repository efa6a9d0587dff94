"""A real-valued genetic algorithm with restarts and a local polish, after Cheung (2007), section 5.4."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from baliza.core.errors import InputError
from baliza.core.i18n import msg
from baliza.core.study import Floats

Objective = Callable[[Floats], Floats]  # points, one to a row, to their values
Watcher = Callable[[float, Floats], None]  # the fraction done, and the history so far; it cancels by raising
_WATCH_EVERY = 10


@dataclass(frozen=True)
class Search:
    population: int = 25
    generations: int = 200
    restarts: int = 20
    crossover: float = 0.9  # probability, for each pair
    mutation: float = 0.05  # probability, for each gene
    polished: int | None = None  # how many of the restarts' winners are polished, best first; None is all


@dataclass(frozen=True)
class Optimum:
    x: Floats
    value: float
    history: Floats  # the best value of each restart (columns) at each generation (rows), before the polish


def minimise(
    objective: Objective,
    bounds: Sequence[tuple[float, float]],
    seed: int | np.random.SeedSequence,
    search: Search | None = None,
    polish: Callable[[Floats], Floats] | None = None,
    watch: Watcher = lambda fraction, history: None,
) -> Optimum:
    """The least value within bounds. NaN ranks last. `polish` replaces L-BFGS-B as the local search.

    The restarts are independent populations that advance side by side, so one call of the objective serves them all.

    >>> minimise(lambda x: ((x - 2) ** 2).sum(axis=1), [(-5, 5)] * 2, seed=1).x.round(4).tolist()
    [2.0, 2.0]
    """
    search, rng = search or Search(), np.random.default_rng(seed)
    low, high = np.asarray(bounds, float).T
    if not (np.isfinite(high - low).all() and (low <= high).all()):
        raise InputError(msg("each lower bound must be a number no greater than its upper bound"), "bounds")

    def values_of(points: Floats) -> Floats:
        with np.errstate(all="ignore"):
            values = np.asarray(objective(points.reshape(-1, len(low))), float)
        return np.where(np.isnan(values), np.inf, values).reshape(points.shape[:-1])

    members = rng.uniform(low, high, (search.restarts, search.population, len(low)))
    history = np.empty((search.generations + 1, search.restarts))
    for generation in range(search.generations + 1):
        if generation:
            members = _offspring(members, low, high, search, rng)
        values = values_of(members)
        members = np.take_along_axis(members, values.argsort(axis=1, kind="stable")[..., None], axis=1)
        history[generation] = values.min(axis=1)
        if generation % _WATCH_EVERY == 0:
            watch(0.9 * generation / max(search.generations, 1), history[: generation + 1])
    if history[-1].min() == np.inf:
        raise InputError(msg("the model is undefined everywhere within the bounds"), "bounds")

    winners = members[history[-1].argsort(kind="stable")[: np.count_nonzero(history[-1] < np.inf)], 0]
    candidates, starts = [winners[0]], winners[: search.polished]
    for index, start in enumerate(starts):
        candidates.append(np.clip(polish(start) if polish else _descend(values_of, start, low, high), low, high))
        watch(0.9 + 0.1 * (index + 1) / len(starts), history)
    values = values_of(np.array(candidates))
    return Optimum(candidates[values.argmin()], float(values.min()), history)


def rank_weights(size: int) -> Floats:
    """Linear ranking: rank k of N, the best being 1, is chosen with probability 2(N − k)/[N(N − 1)]."""
    return 2.0 * (size - np.arange(1, size + 1)) / (size * (size - 1))


def _offspring(ranked: Floats, low: Floats, high: Floats, search: Search, rng: np.random.Generator) -> Floats:
    """The next generation: mirrored blends of ranked parents, some genes redrawn, and the best member kept."""
    restarts, size, _ = ranked.shape
    pairs = (size + 1) // 2
    chosen = rng.choice(size, (2, restarts, pairs), p=rank_weights(size))
    first, second = ranked[np.arange(restarts)[:, None], chosen]
    crossed = rng.random((restarts, pairs, 1)) < search.crossover
    shift = crossed * rng.random((restarts, pairs, 1)) * (second - first)
    children = np.concatenate([first + shift, second - shift], axis=1)[:, :size]
    mutated = rng.random(children.shape) < search.mutation
    children = np.where(mutated, low + (high - low) * rng.random(children.shape), children)
    children[:, 0] = ranked[:, 0]
    return children


def _descend(values_of: Objective, start: Floats, low: Floats, high: Floats) -> Floats:
    from scipy.optimize import minimize

    with np.errstate(all="ignore"):
        found = minimize(
            lambda x: float(values_of(x[None])[0]),
            start,
            method="L-BFGS-B",
            bounds=list(zip(low, high, strict=True)),
            options={"ftol": 1e-13},
        )
    return found.x if np.isfinite(found.x).all() else start
