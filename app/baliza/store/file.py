"""Open and save project files, never overwriting a colleague's work."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from baliza.core.errors import InputError, file_error
from baliza.core.i18n import msg
from baliza.core.saving import replacing
from baliza.store import database, migrations
from baliza.store.project import Project

SUFFIX = ".baliza"


class ChangedOnDisk(InputError):
    """Someone else has saved the file since it was opened."""


@dataclass(frozen=True)
class Origin:
    """A project's file, as it was when last read or written."""

    path: Path
    fingerprint: str


def _fingerprint(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def load(path: Path) -> tuple[Project, Origin]:
    """Reading changes nothing on disk, even for an older format."""
    try:
        data = path.read_bytes()
        return database.decode(data), Origin(path.absolute(), _fingerprint(data))
    except OSError as error:
        raise file_error(error, path) from None
    except InputError as error:
        raise error.within(place=str(path)) from None


def save(project: Project, path: Path, origin: Origin | None = None) -> Origin:
    """With the `origin` of this same file, refuses if it has changed since, and backs it up if its format is older."""
    data = database.encode(project)
    with replacing(path) as temporary:
        temporary.write_bytes(data)
        if origin and path.exists() and origin.path.resolve() == path.resolve():
            old = path.read_bytes()
            if _fingerprint(old) != origin.fingerprint:
                raise ChangedOnDisk(
                    msg("the file was changed by someone else after it was opened here"), place=str(path)
                )
            if (version := database.format_of(old)) < len(migrations.STEPS):
                with replacing(_backup_path(path, version)) as backup:
                    backup.write_bytes(old)
    return Origin(path.absolute(), _fingerprint(data))


def _backup_path(path: Path, version: int) -> Path:
    backup, count = path.with_name(f"{path.stem}.format-{version}{SUFFIX}"), 1
    while backup.exists():
        count += 1
        backup = path.with_name(f"{path.stem}.format-{version}-{count}{SUFFIX}")
    return backup
