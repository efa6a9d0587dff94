"""The commands that write files."""

import argparse
import filecmp
import shutil
from pathlib import Path

from baliza.commands import console
from baliza.core.errors import file_error
from baliza.core.i18n import msg, tr
from baliza.core.locations import shipped


def add(commands: console.Commands) -> None:
    parser = console.command(commands, "samples", tr("copy the samples to a folder"), _samples)
    parser.add_argument("folder", type=Path, metavar="FOLDER")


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
