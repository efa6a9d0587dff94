"""`baliza robustness`."""

import argparse
from pathlib import Path
from typing import Any

from baliza.commands import console
from baliza.core.errors import InputError
from baliza.core.i18n import Message, msg, tr
from baliza.core.numbers import parse_number

_DISTRIBUTIONS = ("triangular", "uniform")
_FLAGS = {"range_percent": "--range", "custom": "--vary", "trials": "--trials"}


def add(commands: console.Commands) -> None:
    parser = console.command(commands, "robustness", tr("test how firm a pipeline's ranking is"), _run)
    console.add_study_options(parser, tr("a workbook or a project"))
    option = parser.add_argument
    option("--pattern", required=True, choices=[*"12345678", "custom", "all"], help=tr("which numbers to vary"))
    option("--range", metavar="PERCENT", help=tr("the largest change, up or down; 10 by default"))
    option("--distribution", choices=_DISTRIBUTIONS, default="triangular", help=tr("triangular by default"))
    option(
        "--dimension",
        choices=("human", "environmental", "financial"),
        help=tr("whose scale constant varies; the largest by default"),
    )
    option(
        "--vary",
        action="append",
        default=[],
        metavar="INPUT[=PERCENT][:uniform][:shared]",
        help=tr("an input of the custom pattern; repeat it for each"),
    )
    option("--trials", type=int, default=100_000, metavar="N", help=tr("100,000 by default"))
    console.add_seed(parser)
    option("--workers", type=int, metavar="N", help=tr("the number of threads; one per core by default"))
    option("--scheduler", default="", metavar="ADDRESS", help=tr("run the trials on this Dask scheduler's cluster"))
    console.add_as_published(parser)
    option("--export", type=Path, metavar="FILE.xlsx", help=tr("also write every statistic to a workbook"))
    option("--export-trials", type=Path, metavar="FILE.csv", help=tr("also write each trial's τ and ranking"))


def _percent(text: str, flag: str) -> float:
    try:
        return parse_number(text.strip().removesuffix("%"))
    except InputError as error:
        raise error.within(place=flag) from None


def _variation(text: str, percent: float, distribution: str) -> dict[str, Any]:
    from baliza.core.fields import unknown

    first, *words = text.split(":")
    name, given, own = first.partition("=")
    for word in words:
        if word not in (*_DISTRIBUTIONS, "shared"):
            raise InputError(unknown(word, (*_DISTRIBUTIONS, "shared")), place="--vary")
    return {
        "input": name,
        "range_percent": _percent(own, "--vary") if given else percent,
        "distribution": next((word for word in words if word != "shared"), distribution),
        "shared": "shared" in words,
    }


def _settings(options: argparse.Namespace) -> Any:
    from baliza.pipeline.robustness.settings import Settings

    percent = 10.0 if options.range is None else _percent(options.range, "--range")
    if options.vary and options.pattern != "custom":
        raise InputError(msg("this needs --pattern custom"), place="--vary")
    data = {
        "pattern": {"all": 1, "custom": "custom"}.get(options.pattern) or int(options.pattern),
        "range_percent": percent,
        "distribution": options.distribution,
        "dimension": options.dimension,
        "trials": options.trials,
        "custom": [_variation(text, percent, options.distribution) for text in options.vary],
    }
    try:
        return Settings.parse(data)
    except InputError as error:
        first = error.problems[0]
        raise InputError(first.message, place=_FLAGS.get(str(first.path[0]), "")) from None


def _check_exports(options: argparse.Namespace) -> None:
    """Before the run, which may be long."""
    if options.export_trials and options.pattern == "all":
        raise InputError(msg("this needs a single pattern"), place="--export-trials")
    for path, endings in ((options.export, (".xlsx",)), (options.export_trials, (".csv", ".xlsx"))):
        if path:
            console.check_output(path, endings, options.file)


def _ignored(options: argparse.Namespace) -> tuple[Message, ...]:
    idle = {
        "--range": options.range is not None and options.pattern in ("6", "all"),
        "--dimension": options.dimension and options.pattern in tuple("123456"),
    }
    return tuple(msg("{flag} does not apply to this pattern, and was ignored.", flag=f) for f, on in idle.items() if on)


def _run(options: argparse.Namespace) -> None:
    from baliza import _api
    from baliza.pipeline.robustness import export, present, simulation
    from baliza.tables.write import write_workbook

    settings, every = _settings(options), options.pattern == "all"
    _check_exports(options)
    pipeline = _api.pipeline_of(options.file, options.study, options.as_published)
    compute: Any = simulation.compare if every else simulation.simulate
    show: Any = present.present_comparison if every else present.present
    with console.progress_bar() as progress:
        run = _api.run_of(options.seed, progress, options.workers)
        with console.faults_of(options.file):
            result: Any = compute(pipeline, settings, run, options.scheduler)
        if options.export:
            write_workbook(options.export, export.tables(pipeline, result), progress)
        if options.export_trials:
            export.write_trials(options.export_trials, pipeline, result, run, options.scheduler)
    console.show(result, lambda: show(pipeline, result), options.json, _ignored(options))
