"""The command line. With no command it opens the window."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from baliza import __version__
from baliza.commands import compute, files, robustness, usage
from baliza.core import i18n
from baliza.core.errors import InputError
from baliza.core.i18n import tr


def main(arguments: Sequence[str] | None = None) -> int:
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")  # before NumPy loads: those threads fight ours, and change last digits
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console has no Greek
    common = argparse.ArgumentParser(prog="baliza", add_help=False, allow_abbrev=False)
    common.add_argument("--lang", choices=i18n.LANGUAGES)
    chosen, rest = common.parse_known_args(arguments)
    i18n.set_language(chosen.lang or i18n.system_language())
    usage.translate_argparse()
    parser, commands = _parser()
    try:
        if not rest or (len(rest) == 1 and rest[0] not in commands and not rest[0].startswith("-")):
            return _window(Path(rest[0]) if rest else None, chosen.lang, parser)
        options = parser.parse_args(rest)
        options.run(options)
        sys.stdout.flush()
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _parser() -> tuple[argparse.ArgumentParser, list[str]]:
    parser = argparse.ArgumentParser(
        prog="baliza",
        description=tr(
            "Decision support for engineering risk. "
            "“baliza [FILE]” opens the window on a project, a workbook or a study."
        ),
    )
    parser.add_argument("--lang", choices=i18n.LANGUAGES, help=tr("the language, with any command"))
    parser.add_argument("--version", action="version", version=f"Baliza {__version__}", help=tr("print the version"))
    commands = parser.add_subparsers(title=tr("commands"), required=True, metavar="COMMAND")
    for module in (compute, robustness, files):
        module.add(commands)
    return parser, list(commands.choices)


def _window(path: Path | None, language: str | None, parser: argparse.ArgumentParser) -> int:
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        parser.error(tr("there is no display for the window; see “baliza --help” for the commands"))
    from baliza.gui.application import launch

    return launch(path, language)
