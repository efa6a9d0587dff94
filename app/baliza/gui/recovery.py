"""Keep a copy of unsaved work, and find the copies that a crash left behind."""

import json
import logging
import threading
import uuid
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QLockFile, QObject, QTimer

from baliza.core.errors import InputError
from baliza.core.locations import user_folder
from baliza.core.saving import replacing
from baliza.gui.document import Document
from baliza.store.project import Project

if TYPE_CHECKING:
    from baliza.store.file import Origin

_DELAY_MS = 3000


class Copy:
    """One window's unsaved work. Its lock is held for as long as that window's process lives."""

    def __init__(self, path: Path) -> None:
        self.path, self._note = path, path.with_suffix(".json")
        self.lock = QLockFile(str(path.with_suffix(".lock")))
        self.lock.setStaleLockTime(0)

    @property
    def time(self) -> str:
        return datetime.fromtimestamp(self.path.stat().st_mtime, UTC).isoformat()

    def write(self, project: Project, origin: "Origin | None") -> None:
        from baliza.store import file

        try:
            with replacing(self._note) as temporary:
                temporary.write_text(
                    json.dumps([str(origin.path), origin.fingerprint] if origin else None), encoding="utf-8"
                )
            file.save(project, self.path)
        except InputError as error:  # a full disk must not interrupt the work; saving will say so
            logging.getLogger("baliza").warning("no copy of unsaved work: %s", error)

    def origin(self) -> "Origin | None":
        from baliza.store.file import Origin

        try:
            path, fingerprint = json.loads(self._note.read_text(encoding="utf-8"))
        except (OSError, ValueError, TypeError):
            return None
        return Origin(Path(path), fingerprint)

    def remove(self) -> None:
        self.path.unlink(missing_ok=True)
        self._note.unlink(missing_ok=True)


def _folder() -> Path:
    folder = user_folder() / "unsaved"
    folder.mkdir(exist_ok=True)
    return folder


def abandoned() -> Iterator[Copy]:
    """Newest first. Each is locked while it is being looked at."""
    for path in sorted(_folder().glob("*.baliza"), key=lambda path: -path.stat().st_mtime):
        copy = Copy(path)
        if copy.lock.tryLock(0):
            try:
                yield copy
            finally:
                copy.lock.unlock()


class Autosave(QObject):
    def __init__(self, document: Document, origin: Callable[[], "Origin | None"]) -> None:
        super().__init__(document)
        self._document, self._origin = document, origin
        self.copy = Copy(_folder() / f"{uuid.uuid4().hex}.baliza")
        self._writer: threading.Thread | None = None
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write)
        document.changed.connect(self._follow)
        document.drafted.connect(self._follow)

    def _follow(self) -> None:
        if not (self._document.modified or self._document.draft):
            self.clear()
        elif not self._timer.isActive():
            self._timer.start()

    def write(self) -> None:
        if self._writer and self._writer.is_alive():
            self._timer.start()
        elif self.copy.lock.isLocked() or self.copy.lock.tryLock(0):
            project = self._document.project.snapshot()
            project.contents = self._document.draft or project.contents
            self._writer = threading.Thread(target=self.copy.write, args=(project, self._origin()))
            self._writer.start()

    def finish(self) -> None:
        """Wait for a copy that is being written."""
        self._timer.stop()
        if self._writer:
            self._writer.join()

    def clear(self) -> None:
        self.finish()
        if self._writer:
            self._writer = None
            self.copy.remove()
            self.copy.lock.unlock()
