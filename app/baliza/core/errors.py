"""Errors that are the input's fault, and so are explained to the user instead of logged."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from baliza.core.i18n import Message, msg, tr

FieldPath = tuple[str | int, ...]
_MOST_LISTED = 200


@dataclass(frozen=True)
class Problem:
    """One fault. `path` leads to a study's field; `place` names a file, sheet or cell."""

    message: Message
    path: FieldPath = ()
    place: str = ""

    def __str__(self) -> str:
        where = ": ".join(filter(None, [self.place, ".".join(map(str, self.path))]))
        return f"{where}: {self.message}" if where else str(self.message)


@dataclass(frozen=True)
class Question(Problem):
    """An ambiguity that the window asks about. The reader takes the chosen option back under `key`."""

    key: str = ""
    options: tuple[tuple[str, str], ...] = ()  # (answer, its label)


class InputError(ValueError):
    """Input that cannot be used. Its text has one line per fault, each with the place and the cause."""

    def __init__(self, problems: Message | Iterable[Problem], *path: str | int, place: str = "") -> None:
        self.problems = [Problem(problems, path, place)] if isinstance(problems, Message) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:_MOST_LISTED]]
        if len(self.problems) > _MOST_LISTED:
            lines.append(tr("… and {count} more problems", count=len(self.problems) - _MOST_LISTED))
        return "\n".join(lines)

    def within(self, *path: str | int, place: str = "") -> "InputError":
        """The same faults, seen from the enclosing field or file."""
        return InputError(
            replace(p, path=(*path, *p.path), place=": ".join(filter(None, [place, p.place]))) for p in self.problems
        )


class Cancelled(Exception):
    """Raised from a progress callback to stop a run."""


def file_error(error: OSError, path: Any) -> InputError:
    if isinstance(error, FileNotFoundError):
        cause = msg("no such file or folder")
    elif isinstance(error, PermissionError):
        cause = msg("access was denied; it may be read-only or open in another program")
    else:
        cause = msg("the system reported: {reason}", reason=error.strerror or error)
    return InputError(cause, place=str(path))
