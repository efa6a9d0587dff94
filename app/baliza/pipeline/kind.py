"""The pipeline as a kind of study."""

from baliza.core.i18n import mark
from baliza.core.locations import shipped
from baliza.core.study import Extra, Kind
from baliza.pipeline.editing import blank
from baliza.pipeline.present import present
from baliza.pipeline.ranking import Ranking, rank
from baliza.pipeline.robustness import present as robustness
from baliza.pipeline.robustness.results import COMPARISON_SLOT, SLOT, Comparison, Robustness
from baliza.pipeline.sheets import report_tables
from baliza.pipeline.study import Pipeline


def published_case() -> Pipeline:
    from baliza.pipeline.workbook import read_workbook

    return read_workbook(shipped("sample_projects") / "krym2012.xlsx").pipeline


PIPELINE = Kind(
    title=mark("Pipeline"),
    description=mark("Rank a gas pipeline's sections by expected loss."),
    study=Pipeline,
    result=Ranking,
    compute=rank,
    present=present,
    example=published_case,
    blank=blank,
    inputs=report_tables,
    extras={
        SLOT: Extra(mark("Robustness"), Robustness, robustness.present),
        COMPARISON_SLOT: Extra(mark("Robustness under all patterns"), Comparison, robustness.present_comparison),
    },
)
