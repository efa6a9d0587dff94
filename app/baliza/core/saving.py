"""Replace a file so that a kill or a full disk leaves the old one or the new one, whole."""

import contextlib
import glob
import os
import secrets
import shutil
import time
from collections.abc import Iterator
from pathlib import Path

from baliza.core.errors import InputError, file_error
from baliza.core.i18n import msg

_ABANDONED_AFTER = 3600  # seconds


def is_read_only(path: Path) -> bool:
    return path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222)


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a path beside `path` to write to; it takes the place of `path` if the block succeeds."""
    target = path.resolve()  # a link keeps pointing at the file
    stem = f".{target.name[:100]}."
    temporary = target.with_name(f"{stem}{secrets.token_hex(4)}.saving")
    try:
        if is_read_only(target):
            raise InputError(msg("the file is read-only; save a copy under another name"), place=str(path))
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise file_error(error, path) from None
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()
    with contextlib.suppress(OSError):  # Windows and some shares cannot flush a folder
        for leftover in target.parent.glob(f"{glob.escape(stem)}????????.saving"):
            if time.time() - leftover.stat().st_mtime > _ABANDONED_AFTER:
                leftover.unlink()
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
