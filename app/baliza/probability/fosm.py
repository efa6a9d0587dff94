"""First-order second-moment analysis: a function taken as linear about the means."""

import math

import numpy as np

from baliza.core.errors import InputError
from baliza.core.i18n import msg
from baliza.probability.joint import Joint
from baliza.probability.problem import LimitState, Problem
from baliza.probability.records import Estimate, Moments

_STEP = 1e-4  # of each standard deviation


def first_order(joint: Joint, function: LimitState) -> Moments:
    """σ² = ΣΣ (∂f/∂xⱼ)(∂f/∂xₖ)·ρⱼₖ·σⱼ·σₖ at the means; row j of that sum is variable j's share.

    Suits smooth functions whose inputs vary by up to about 20%. Raises InputError where there is no derivative.
    Source: Benjamin & Cornell (1970).
    """
    for name, law in joint.laws.items():
        if math.isinf(law.std):
            raise InputError(msg("{name} has no finite variance, which this method needs", name=name))
    d = joint.dimension
    means, stds = (np.array([getattr(law, name) for law in joint.laws.values()]) for name in ("mean", "std"))
    steps = np.maximum(_STEP * stds, 1e-9 * np.abs(means))
    x = means[:, None] + steps[:, None] * np.hstack([np.zeros((d, 1)), np.eye(d), -np.eye(d)])
    with np.errstate(all="ignore"):
        y = np.broadcast_to(function(joint.constants | dict(zip(joint.names, x, strict=True))), 2 * d + 1)
        slopes = (y[1 : d + 1] - y[d + 1 :]) / (2 * steps)
        terms = slopes * stds * (joint.correlation @ (slopes * stds))
    if not (np.isfinite(y).all() and np.isfinite(terms).all()):
        raise InputError(msg("the formula is undefined at or beside the means of its variables"))
    variance = max(float(terms.sum()), 0.0)
    return Moments(
        mean=float(y[0]),
        std=math.sqrt(variance),
        shares=dict(zip(joint.names, (terms / (variance or 1) + 0.0).tolist(), strict=True)),
        derivatives=dict(zip(joint.names, slopes.tolist(), strict=True)),
    )


def fosm(problem: Problem) -> tuple[Estimate, Moments | None]:
    """β = mean/deviation of g (Cornell, 1969). It ignores the laws' shapes, and depends on how g is written."""
    evaluations = 2 * problem.dimension + 1
    try:
        moments = first_order(problem.joint, problem.g)
    except InputError as error:
        return Estimate(method="fosm", evaluations=evaluations, note=error.problems[0].message), None
    if not moments.std > 1e-8 * abs(moments.mean):
        note = msg("g has no slope at the means, so there is no first-order estimate")
        return Estimate(method="fosm", evaluations=evaluations, note=note), None
    only = msg("only the limit state that governs at the means is seen") if len(problem.members) > 1 else None
    return Estimate.from_beta("fosm", moments.mean / moments.std, evaluations=evaluations, note=only), moments
