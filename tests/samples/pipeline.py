from baliza.core.study import Run
from baliza.pipeline.kind import published_case
from baliza.pipeline.robustness.results import COMPARISON_SLOT, SLOT
from baliza.pipeline.robustness.settings import Settings
from baliza.pipeline.robustness.simulation import compare, simulate

NOTES = "Data of Krym et al. (2012), with the preferences of Medeiros (2015)."
PROJECTS = {"pipeline.baliza": lambda: [published_case().replace(name="Krym et al. (2012)", notes=NOTES)]}


def further_results(pipeline):
    return {
        SLOT: simulate(pipeline, Settings(), Run(seed=1)),
        COMPARISON_SLOT: compare(pipeline, Settings(trials=20_000), Run(seed=1)),
    }
