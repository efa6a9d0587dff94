"""Small pipelines with known answers, and each trial worked out the slow way."""

import numpy as np

from baliza.core.study import Run
from baliza.pipeline import ranking
from baliza.pipeline.physics import consequences
from baliza.pipeline.robustness.settings import Settings
from baliza.pipeline.robustness.simulation import Baseline, simulate
from baliza.pipeline.study import DIMENSIONS, PAIR_INPUTS, SECTION_INPUTS
from tests.pipeline.cases import random_pipeline


def run(pipeline, seed=1, workers=None, **settings):
    return simulate(pipeline, Settings.parse(settings), Run(seed, workers=workers))


def changed(pipeline, **columns):
    tables = {"sections": SECTION_INPUTS, "pairs": PAIR_INPUTS}
    return pipeline.replace(
        **{
            table: getattr(pipeline, table).model_dump()
            | {
                name: [None if v is None else float(v) for v in values]
                for name, values in columns.items()
                if name in own
            }
            for table, own in tables.items()
        }
    )


def clones(probabilities):
    """Sections that differ in the probability of their one scenario alone, so that each loss is proportional to it."""
    pipeline = random_pipeline(3, len(probabilities), 1)
    cells = pipeline.sections.model_dump() | pipeline.pairs.model_dump()
    same = {name: cells[name][:1] * len(probabilities) for name in (*SECTION_INPUTS, *PAIR_INPUTS)}
    return changed(pipeline, **same | {"pi": probabilities})


def job_of(pipeline, seed=1, **settings):
    return Baseline.of(pipeline, Run()).job(Settings.parse(settings), Run(seed))


def all_draws(job):
    return np.concatenate([job.draws(block) for block in range(-(-job.trials // job.block))])


def exact_losses(job, draws, dimension="human"):
    """The rules of a trial written out again, over the ranking's own exact expectations."""
    case, sampler = job.losses.case, job.losses.sampler
    x, k = {name: values[None] for name, values in case.inputs.items()}, np.tile(case.weights, (len(draws), 1))
    for name, u in sampler.split(draws.astype(float)).items():
        factor = 1 + sampler.variations[name].range_percent / 100 * u.swapaxes(1, 2)
        if name == "k":
            chosen = np.array(list(DIMENSIONS)) == dimension
            k[:, chosen] *= factor[:, 0]
            k[:, ~chosen] *= (1 - k[:, chosen]) / k[:, ~chosen].sum(axis=1, keepdims=True)
        else:
            x[name] = x[name] * factor
    x |= {"n": x["n"].round()} | {name: x[name].clip(max=1) for name in ("Veg", "alpha", "RH")}
    pi = x["pi"] / x["pi"].sum(axis=2, keepdims=True).clip(min=1)
    found = consequences(
        {name: np.broadcast_to(v, (len(draws), *v.shape[1:])) for name, v in x.items()}, case.constants
    )
    expected = ranking.expected_losses(found, case.curves, case.as_published)
    return (expected * k[:, None, None] * pi[..., None]).sum(axis=(2, 3))
