"""Which inputs cause the uncertainty of the ranking.

The measure of an input is the share of the ranks' total variance that a straight line in its errors U explains:

    S = Σ_errors Σ_sections Cov(U, rank)² / Var(U)  /  Σ_sections Var(rank)

This is the sum of squared standardised regression coefficients over all ranks: the linear part of the first-order
Sobol' index of the whole ranking. The errors are independent, so the shares add, to 1 at most.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from baliza.core.study import Floats
from baliza.pipeline.robustness.results import MOST_FOR_ALL_RANKS, Driver
from baliza.pipeline.robustness.sampling import VARIANCE, Draws, Sampler

_MOST_KEPT = 100


def products(sampler: Sampler, draws: Draws, moves: NDArray[np.int64]) -> dict[str, Draws]:
    """By input, over a block's trials: ΣU, followed by ΣU·move for each rank that it is held against.

    `einsum` stands in for a matrix product, whose library would start threads of its own and may round differently.
    """
    trials, sections = moves.shape
    weights = np.ones((sections + 1, trials), np.float32)
    weights[1:] = moves.T
    if sections <= MOST_FOR_ALL_RANKS:
        return sampler.split(np.einsum("jt,tv->jv", weights, draws))
    own = np.ones((2, trials, sections), np.float32)
    own[1] = moves
    return {
        name: np.einsum("jt,tcs->jcs", weights, each)
        if sampler.is_shared(name)
        else np.einsum("jts,tcs->jcs", own, each)
        for name, each in sampler.split(draws).items()
    }


def drivers(
    sampler: Sampler, sums: Mapping[str, Floats], mean_move: Floats, spread: Floats, trials: int
) -> tuple[tuple[Driver, ...], tuple[Driver, ...]]:
    """The largest shares by section and input, and the totals by input. Both are empty if no rank ever moves.

    `spread` is the ranks' covariance matrix or, beyond MOST_FOR_ALL_RANKS sections, its diagonal. Standard errors are
    to first order, and err on the large side for large shares.
    """
    variance = spread.diagonal() if spread.ndim == 2 else spread
    total = variance.sum()
    if total < 1e-12:
        return (), ()
    found, by_input = [], []
    for name, each in sums.items():
        all_ranks = spread.ndim == 2 or sampler.is_shared(name)
        covariance = (each[1:] - each[0] * (mean_move[:, None, None] if all_ranks else mean_move)) / (trials - 1)
        slopes = covariance / np.sqrt(VARIANCE[sampler.variations[name].distribution] * total)
        raw, count = (slopes**2).sum(axis=(0, 1)), each.shape[1]
        # An error without any effect still seems to explain 1/trials of a variance; that is taken off.
        noise = (np.ones(raw.size) if all_ranks else variance / total) / (trials - 1)
        shares = raw - count * noise
        along = np.einsum("ics,ij,jcs->s", slopes, spread / total, slopes) if spread.ndim == 2 else raw
        errors = 2 * np.sqrt(np.maximum(along, 0) * noise)
        for i in np.argsort(-shares, kind="stable")[:_MOST_KEPT].tolist():
            section = None if sampler.is_shared(name) else i
            found.append(Driver(input=name, section=section, share=min(shares[i], 1), error=errors[i]))
        error = np.sqrt((errors**2).sum())
        by_input.append(Driver(input=name, section=None, share=np.clip(shares.sum(), 0, 1), error=error))
    return _ranked([each for each in found if each.share > 0]), _ranked(by_input)


def _ranked(found: list[Driver]) -> tuple[Driver, ...]:
    return tuple(sorted(found, key=lambda each: -each.share)[:_MOST_KEPT])
