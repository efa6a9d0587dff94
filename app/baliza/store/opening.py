"""Any file that Baliza opens, as a project: a workbook, a study file or a project file."""

from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from baliza import registry
from baliza.core.errors import InputError
from baliza.core.i18n import msg, tr
from baliza.store.project import Contents, Project
from baliza.tables.files import TEXT_TABLES


def file_type(path: Path) -> Literal["project", "study", "workbook"]:
    suffix = path.suffix.lower()
    return "project" if suffix == ".baliza" else "study" if suffix == ".json" else "workbook"


def distinct_sources(paths: Iterable[Path]) -> list[Path]:
    """The text tables of one folder are the sheets of one workbook, so one stands for them all."""
    return list({path.parent if path.suffix.lower() in TEXT_TABLES else path: path for path in paths}.values())


def open_any(path: Path) -> Project:
    if file_type(path) == "project":
        from baliza.store import file

        return file.load(path)[0]
    if file_type(path) == "study":
        project, study = Project(), registry.read_study(path)
    else:
        from baliza.pipeline.workbook import read_workbook

        workbook = read_workbook(path)
        project, study = Project(Contents(currency=workbook.currency)), workbook.pipeline
    project.add(study if study.name else study.replace(name=path.stem))
    return project


def choose(project: Project, path: Path, name: str | None, kind: str | None = None) -> str:
    """The key of the study called `name`, or of the only one of its kind."""
    studies = {key: study for key, study in project.contents.studies.items() if kind in (None, study.kind)}
    found = [key for key, study in studies.items() if name in (None, study.name)]
    if len(found) == 1:
        return found[0]
    if not studies:
        cause = msg("it holds no pipeline") if kind else msg("it holds no study")
    else:
        names = [tr("“{name}”", name=study.name) for study in studies.values()]
        cause = msg("choose one study with --study NAME; it holds {names}", names=names)
    raise InputError(cause, place=str(path))
