"""What the commands share: common options, the progress bar, and a result as text or JSON."""

import argparse
import contextlib
import json
import sys
import textwrap
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from baliza.core.display import Presentation, Table
from baliza.core.errors import InputError
from baliza.core.i18n import Message, msg, tr

if TYPE_CHECKING:
    from baliza.core.study import Result

Commands = Any  # argparse's private type for subcommands


def command(
    commands: Commands, name: str, summary: str, run: Callable[[argparse.Namespace], None]
) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = commands.add_parser(name, help=summary, description=summary)
    parser.set_defaults(run=run)
    return parser


def add_study_options(parser: argparse.ArgumentParser, file_help: str) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=file_help)
    parser.add_argument("--study", metavar="NAME", help=tr("which study, where a project holds several"))
    parser.add_argument("--json", action="store_true", help=tr("print one JSON object"))


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed", type=int, metavar="N", help=tr("the random seed; without it, one is drawn and reported")
    )


def add_as_published(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--as-published", action="store_true", help=tr("the reading of 2015, for comparison only"))


def check_output(path: Path, endings: tuple[str, ...], source: Path | None = None) -> None:
    if path.suffix.lower() not in endings:
        raise InputError(msg("the file's name must end in {endings}", endings=" / ".join(endings)), place=str(path))
    if source and source.exists() and path.exists() and path.samefile(source):
        raise InputError(msg("this is the input file; choose another name"), place=str(path))


@contextlib.contextmanager
def faults_of(path: Path) -> Iterator[None]:
    """Name the file in faults that are found only while computing."""
    try:
        yield
    except InputError as error:
        raise error.within(place=str(path)) from None


@contextlib.contextmanager
def progress_bar() -> Iterator[Callable[[float], None]]:
    """Drawn on standard error, and only on a terminal."""
    drawn = 0.0

    def draw(fraction: float) -> None:
        nonlocal drawn
        if sys.stderr.isatty() and time.monotonic() - drawn > 0.1:
            drawn = time.monotonic()
            print(f"\r[{'#' * round(30 * fraction):.<30}] {fraction:4.0%}", end="", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        if drawn:
            print("\r" + " " * 38 + "\r", end="", file=sys.stderr, flush=True)


def warn(warnings: Iterable[Message]) -> None:
    for warning in warnings:
        print(_printable(tr("Warning: {text}", text=warning)), file=sys.stderr)


def show(result: "Result", present: Callable[[], Presentation], as_json: bool, ignored: Iterable[Message] = ()) -> None:
    """`ignored` says which options did not apply."""
    result = result.model_copy(update={"warnings": (*ignored, *result.warnings)})
    warn(result.warnings)
    if as_json:
        print(json.dumps(result.as_json(), indent=1, allow_nan=False))
        return
    shown = present()
    parts = [textwrap.fill(text, 110) for text in (shown.headline, shown.detail) if text]
    parts += [_table_text(block) for block in shown.blocks if isinstance(block, Table) and block.brief]
    if result.seed is not None:
        parts.append(tr("Seed: {seed}", seed=str(result.seed)))
    print(_printable("\n\n".join(parts)))


def _printable(text: str) -> str:
    """A name from a file must not steer the terminal."""
    return "".join(c if c >= " " or c == "\n" else " " for c in text)


def _table_text(table: Table) -> str:
    columns = []
    for index, column in enumerate(table.columns):
        cells = [column.title, *(" ".join(column.text(row[index]).split()) for row in table.rows)]
        width = max(map(len, cells))
        is_text = all(isinstance(row[index], str | None) for row in table.rows)
        cells.insert(1, "-" * width)
        columns.append([cell.ljust(width) if is_text else cell.rjust(width) for cell in cells])
    lines = ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
    return "\n".join([table.title, *lines, *textwrap.wrap(table.note, 110)])
