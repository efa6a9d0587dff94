"""The commands that write files."""

import argparse
import filecmp
import shutil
from dataclasses import replace
from pathlib import Path

from baliza.commands import console
from baliza.core.errors import InputError, file_error
from baliza.core.i18n import msg, set_currency, tr
from baliza.core.locations import shipped


def add(commands: console.Commands) -> None:
    parser = console.command(commands, "import", tr("put workbooks and studies in a project, new or existing"), _import)
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE")
    _add_output(parser, "PROJECT")
    for name, summary, run, output in (
        ("export", tr("write a pipeline's inputs as a workbook"), _export, "FILE.xlsx"),
        ("report", tr("write a report on a project, as PDF or Excel"), _report, "FILE.pdf|FILE.xlsx"),
    ):
        parser = console.command(commands, name, summary, run)
        parser.add_argument("file", type=Path, metavar="PROJECT")
        parser.add_argument("--study", metavar="NAME", help=tr("which study, where a project holds several"))
        _add_output(parser, output)
    console.add_seed(parser)
    parser = console.command(commands, "samples", tr("copy the samples to a folder"), _samples)
    parser.add_argument("folder", type=Path, metavar="FOLDER")


def _add_output(parser: argparse.ArgumentParser, name: str) -> None:
    parser.add_argument("-o", "--output", type=Path, required=True, metavar=name, help=tr("the file to write"))


def _import(options: argparse.Namespace) -> None:
    """Nothing is written unless every file can be read."""
    from baliza.store import file, opening
    from baliza.store.project import Project

    console.check_output(options.output, (file.SUFFIX,))
    project, origin = file.load(options.output) if options.output.exists() else (Project(), None)
    problems = []
    for path in opening.distinct_sources(options.files):
        try:
            source = opening.open_any(path)
        except InputError as error:
            problems += error.problems
            continue
        if not project.contents.studies:
            project.contents = replace(project.contents, currency=source.contents.currency)
        project.contents = project.take_in(source, source.contents.studies)
        warnings = project.contents.currency_warning(source.contents.currency)
        for study in source.contents.studies.values():
            warnings += getattr(study, "import_warnings", ())
        project.record_import(path, warnings)
        console.warn(warnings)
    if problems:
        raise InputError(problems)
    print(file.save(project, options.output, origin).path)


def _export(options: argparse.Namespace) -> None:
    from baliza import _api
    from baliza.pipeline.workbook import write_pipeline

    console.check_output(options.output, (".xlsx",), options.file)
    pipeline = _api.pipeline_of(options.file, options.study, as_published=False)
    console.warn(pipeline.import_warnings)
    with console.progress_bar() as progress:
        write_pipeline(options.output, pipeline, progress)
    print(options.output)


def _report(options: argparse.Namespace) -> None:
    from baliza import _api
    from baliza.report import content, writing
    from baliza.store import opening

    project = opening.open_any(options.file)
    console.check_output(options.output, (".pdf", ".xlsx"), options.file)
    set_currency(project.contents.currency)
    studies = project.contents.studies
    keys = list(studies) if studies and not options.study else [opening.choose(project, options.file, options.study)]
    with console.progress_bar() as progress:
        computed = content.bring_up_to_date(project, keys, _api.run_of(options.seed, progress))
    console.warn(
        msg("{study}: {what}", study=studies[key].name, what=fault.problems[0])
        for key, fault in computed.faults.items()
    )
    writing.write_report(
        options.output, content.report_of(project, keys, options.study or options.file.stem, computed.faults)
    )
    print(options.output)


def _samples(options: argparse.Namespace) -> None:
    root = shipped("sample_projects")
    try:
        for source in sorted(path for path in root.rglob("*") if path.is_file()):
            target = options.folder / source.relative_to(root)
            if target.exists() and not filecmp.cmp(source, target, shallow=False):
                console.warn([msg("{file} exists and differs from the sample, so it was left as it is.", file=target)])
                continue
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
            print(target)
    except OSError as error:
        raise file_error(error, options.folder) from None
