"""The kinds of study. Each subject lists its own in `KINDS`, as name: "module:attribute", loaded on first use."""

import functools
import importlib
import json
from pathlib import Path
from typing import Any

from baliza.core.errors import InputError, file_error
from baliza.core.fields import unknown
from baliza.core.i18n import msg
from baliza.core.saving import replacing
from baliza.core.study import Kind, Result, Run, Study, stamp
from baliza.tables.text import decode

SUBJECTS = ("pipeline", "decision", "silo", "coastal", "water", "reliability")
_LARGEST_STUDY_FILE = 2**29


@functools.cache
def kinds_of(subject: str) -> dict[str, str]:
    return dict(importlib.import_module(f"baliza.{subject}").KINDS)


def names() -> list[str]:
    return [name for subject in SUBJECTS for name in kinds_of(subject)]


def subject_of(name: str) -> str:
    for subject in SUBJECTS:
        if name in kinds_of(subject):
            return subject
    raise InputError(unknown(name, names()), "kind")


def kind(name: str) -> Kind[Any, Any]:
    subject = subject_of(name)
    module, attribute = kinds_of(subject)[name].split(":")
    return getattr(importlib.import_module(f"baliza.{subject}.{module}"), attribute)


def parse(data: Any, folder: Path | None = None) -> Study:
    """A study from plain data. Only with a `folder` may it name other files, which are then read in."""
    if not isinstance(data, dict) or not isinstance(data.get("kind"), str):
        raise InputError(msg("a study needs a “kind”, one of: {known}", known=", ".join(names())))
    found = kind(data["kind"])
    return found.study.parse(found.embed(data, folder) if found.embed and folder else data)


def read_study(path: Path) -> Study:
    try:
        if path.stat().st_size > _LARGEST_STUDY_FILE:
            raise InputError(msg("the file is too large for a study"))
        return parse(json.loads(decode(path.read_bytes()), object_pairs_hook=_without_repeats), path.parent)
    except OSError as error:
        raise file_error(error, path) from None
    except json.JSONDecodeError as error:
        cause = msg("not valid JSON at line {line}, column {column}", line=error.lineno, column=error.colno)
        raise InputError(cause, place=str(path)) from None
    except RecursionError:
        raise InputError(msg("the file is nested too deeply for a study"), place=str(path)) from None
    except InputError as error:
        raise error.within(place=str(path)) from None


def write_study(path: Path, study: Study) -> None:
    with replacing(path) as temporary:
        temporary.write_text(study.model_dump_json(indent=1), encoding="utf-8")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(msg("“{name}” is given twice", name=key))
        found[key] = value
    return found


def compute(study: Study, run: Run | None = None) -> Result:
    return stamp(kind(study.kind).compute(study, run or Run()), study)
