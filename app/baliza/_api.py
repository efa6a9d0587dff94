"""The public functions. They take and return plain data, with the keys of study files and of `--json`."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from baliza import registry
from baliza.core import i18n
from baliza.core.errors import InputError
from baliza.core.i18n import msg
from baliza.core.study import Run, Study, new_seed
from baliza.store.opening import choose, open_any

__all__ = ["InputError", "example", "kinds", "load", "rank", "robustness", "run"]

Source = str | os.PathLike[str] | Mapping[str, Any]
Progress = Callable[[float], None]


def kinds() -> list[str]:
    """The kinds of study that `run` computes."""
    return registry.names()


def example(kind: str) -> dict[str, Any]:
    """A complete study of one kind, to change and pass to `run`."""
    return registry.kind(kind).example().model_dump(mode="json")


def load(path: str | os.PathLike[str], *, study: str | None = None) -> dict[str, Any]:
    """The inputs in a workbook, a study file or a project; `study` names one of several."""
    return study_of(path, study).model_dump(mode="json")


def run(
    source: Source, *, study: str | None = None, seed: int | None = None, progress: Progress | None = None
) -> dict[str, Any]:
    """Compute a study, given as a file or as plain data. An exception raised by `progress` stops it."""
    return registry.compute(study_of(source, study), run_of(seed, progress)).as_json()


def rank(source: Source, *, study: str | None = None, as_published: bool = False) -> dict[str, Any]:
    """Rank a pipeline's sections, as `baliza rank --json` does."""
    return registry.compute(pipeline_of(source, study, as_published)).as_json()


def robustness(
    source: Source,
    *,
    pattern: int | str = 1,
    range_percent: float = 10,
    distribution: str = "triangular",
    dimension: str | None = None,
    custom: Sequence[Mapping[str, Any]] = (),
    trials: int = 100_000,
    seed: int | None = None,
    workers: int | None = None,
    scheduler: str = "",
    study: str | None = None,
    as_published: bool = False,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Test a pipeline's ranking, as `baliza robustness --json` does. An exception raised by `progress` stops it.

    `pattern` is 1 to 8, "all" or "custom". Each entry of `custom` has an `input`, and may have its own
    `range_percent` and `distribution`, and `shared`.
    """
    from baliza.pipeline.robustness.settings import Settings
    from baliza.pipeline.robustness.simulation import compare, simulate

    if custom and pattern != "custom":
        raise InputError(msg("this needs the custom pattern"), "custom")
    spread = {"range_percent": range_percent, "distribution": distribution}
    own = {"dimension": dimension, "trials": trials, "custom": [spread | dict(entry) for entry in custom]}
    settings = Settings.parse({"pattern": 1 if pattern == "all" else pattern} | spread | own)
    found = pipeline_of(source, study, as_published)
    compute = compare if pattern == "all" else simulate
    return compute(found, settings, run_of(seed, progress, workers), scheduler).as_json()


def study_of(source: Source, name: str | None, kind: str | None = None) -> Study:
    if isinstance(source, Mapping):
        study = registry.parse(dict(source), Path())
        if kind not in (None, study.kind):
            raise InputError(msg("it holds no pipeline"))
        return study
    project = open_any(Path(source))
    i18n.set_currency(project.contents.currency)
    return project.contents.studies[choose(project, Path(source), name, kind)]


def pipeline_of(source: Source, name: str | None, as_published: bool) -> Any:
    study = study_of(source, name, "pipeline")
    return study.replace(as_published=True) if as_published else study


def run_of(seed: int | None, progress: Progress | None, workers: int | None = None) -> Run:
    if seed is not None and not 0 <= seed < 2**63:
        raise InputError(msg("the seed must be a whole number from 0 to 2^63 − 1"))
    if workers is not None and workers < 1:
        raise InputError(msg("the number of workers must be at least 1"))
    return Run(new_seed() if seed is None else seed, progress or (lambda fraction: None), workers=workers)
