"""Where the shipped files and the user's own files are."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parents[1]


def shipped(name: str) -> Path:
    """`resources`, `sample_projects` or `docs`: inside the package when installed, at the top of a checkout."""
    inside = _PACKAGE / name
    return inside if inside.is_dir() else _PACKAGE.parents[1] / name


def user_folder() -> Path:
    """Holds the settings, the log and unsaved work. The variable BALIZA_HOME moves it."""
    folder = Path(os.environ.get("BALIZA_HOME") or platformdirs.user_data_dir("Baliza", appauthor=False))
    folder.mkdir(parents=True, exist_ok=True)
    return folder
