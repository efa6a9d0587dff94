"""Fitting as a kind of study."""

from pathlib import Path
from typing import Any

from baliza.core.i18n import mark
from baliza.core.study import Kind, named_file
from baliza.reliability.fit_present import present
from baliza.reliability.fit_study import MADE_UP, DistributionFit, FitResult, compute


def _embed(data: dict[str, Any], folder: Path) -> dict[str, Any]:
    """A study file may give a `file`, and the header of its `column`, in place of `data`."""
    from baliza.reliability.fit_reading import read_values

    if "file" not in data:
        return data
    path, rest = named_file(data, folder, ["data"])
    header = str(rest.pop("column", ""))
    return rest | {"data": read_values(path, header=header).checked(path)}


DISTRIBUTION_FIT = Kind(
    title=mark("Distribution fit"),
    description=mark("Find the distribution that describes a column of measurements, and use it in any study."),
    study=DistributionFit,
    result=FitResult,
    compute=compute,
    present=present,
    example=lambda: DistributionFit(data=MADE_UP),
    embed=_embed,
)
