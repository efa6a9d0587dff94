"""What a report says, apart from how it is written out."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from baliza import __version__, registry
from baliza.core.display import Presentation, Table
from baliza.core.errors import InputError
from baliza.core.i18n import local_time, now, tr
from baliza.core.study import MAIN, Run
from baliza.report.inputs import input_tables
from baliza.store.project import Project

_MOST_FAULTS = 20


@dataclass(frozen=True)
class Finding:
    """One result. `caution` says why it must not be relied on, if so."""

    title: str
    presentation: Presentation
    warnings: list[str]
    provenance: str = ""
    caution: str = ""


@dataclass(frozen=True)
class Chapter:
    title: str
    kind: str
    notes: str
    findings: list[Finding]
    inputs: list[Table]


@dataclass(frozen=True)
class Report:
    title: str
    stamp: str
    notes: str
    chapters: list[Chapter]


@dataclass(frozen=True)
class Computed:
    keys: list[str] = field(default_factory=list)
    faults: dict[str, InputError] = field(default_factory=dict)


def bring_up_to_date(project: Project, keys: Sequence[str], run: Run) -> Computed:
    """Compute each study's own result where it is missing or out of date. Further results are only marked."""
    done = Computed()
    wanted = [key for key in keys if not project.current_result(key)]
    for index, key in enumerate(wanted):
        study = project.contents.studies[key]
        try:
            project.keep(
                key, MAIN, study, registry.compute(study, run.stage(index / len(wanted), (index + 1) / len(wanted)))
            )
            done.keys.append(key)
        except InputError as error:
            done.faults[key] = error
    return done


def report_of(project: Project, keys: Sequence[str], title: str, faults: dict[str, InputError]) -> Report:
    stamp = tr("Written on {time} by Baliza {version}.", time=local_time(now()), version=__version__)
    return Report(title, stamp, project.contents.notes, [_chapter(project, key, faults.get(key)) for key in keys])


def _chapter(project: Project, key: str, fault: InputError | None) -> Chapter:
    study = project.contents.studies[key]
    kind = registry.kind(study.kind)
    findings = []
    if fault:
        reasons = [str(problem) for problem in fault.problems[:_MOST_FAULTS]]
        findings.append(
            Finding(
                "",
                Presentation(tr("This study has no result: its inputs are not complete or not valid."), verdict="bad"),
                reasons,
            )
        )
    for slot in [*([] if fault else [MAIN]), *kind.extras]:
        if result := project.results.get((key, slot)):
            findings.append(
                Finding(
                    "" if slot == MAIN else tr(kind.slot(slot).title),
                    kind.slot(slot).present(project.basis(key, slot), result),
                    [str(warning) for warning in result.warnings],
                    result.provenance(),
                    ""
                    if project.current_result(key, slot)
                    else tr("Out of date: the inputs have changed since this was computed."),
                )
            )
    return Chapter(study.name, tr(kind.title), study.notes, findings, (kind.inputs or input_tables)(study))
