"""The robustness results that the pipeline's sample project carries."""

from baliza.core.study import Run
from baliza.pipeline.robustness.results import COMPARISON_SLOT, SLOT
from baliza.pipeline.robustness.settings import Settings
from baliza.pipeline.robustness.simulation import compare, simulate

PROJECTS = {}


def extras(pipeline):
    return {
        SLOT: simulate(pipeline, Settings(), Run(seed=1)),
        COMPARISON_SLOT: compare(pipeline, Settings(trials=20_000), Run(seed=1)),
    }
