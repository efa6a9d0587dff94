"""`baliza rank` and `baliza run`."""

import argparse
from typing import Any

from baliza.commands import console
from baliza.core.errors import InputError
from baliza.core.i18n import Message, msg, tr

_METHODS = ("auto", "fosm", "form", "sorm", "monte-carlo", "lhs", "importance", "subset")


def add(commands: console.Commands) -> None:
    parser = console.command(commands, "rank", tr("rank a pipeline's sections by expected loss"), _rank)
    console.add_study_options(parser, tr("a workbook or a project"))
    console.add_as_published(parser)
    parser = console.command(commands, "run", tr("compute a study of any kind"), _run)
    console.add_study_options(parser, tr("a study file or a project"))
    parser.add_argument("--method", choices=_METHODS, help=tr("in place of the study's own method"))
    parser.add_argument("--samples", type=int, metavar="N", help=tr("in place of the study's own number of samples"))
    console.add_seed(parser)


def _rank(options: argparse.Namespace) -> None:
    from baliza import _api

    _compute(options, _api.pipeline_of(options.file, options.study, options.as_published), [], seed=None)


def _run(options: argparse.Namespace) -> None:
    from baliza import _api

    study, ignored = _api.study_of(options.file, options.study), []
    fields = type(study).model_fields
    for flag, names in (("method", ("method",)), ("samples", ("samples", "lives"))):
        if (value := getattr(options, flag)) is not None:
            if field := next((name for name in names if name in fields), None):
                try:
                    study = study.replace(**{field: value})
                except InputError as error:
                    raise InputError(error.problems[0].message, place=f"--{flag}") from None
            else:
                ignored.append(msg("{flag} does not apply to this kind of study, and was ignored.", flag=f"--{flag}"))
    _compute(options, study, ignored, options.seed)


def _compute(options: argparse.Namespace, study: Any, ignored: list[Message], seed: int | None) -> None:
    from baliza import _api, registry

    with console.progress_bar() as progress:
        run = _api.run_of(seed, progress)
        with console.faults_of(options.file):
            result = registry.compute(study, run)
    console.show(result, lambda: registry.kind(study.kind).present(study, result), options.json, ignored)
