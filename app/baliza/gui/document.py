"""The open project. Every edit goes through here, and so can be undone."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from baliza.core import i18n
from baliza.core.i18n import Message, msg
from baliza.core.study import MAIN, Result, Study
from baliza.store.project import Contents, Project, new_key


class _Edit(QUndoCommand):
    def __init__(self, document: "Document", after: Contents, what: Message) -> None:
        super().__init__(str(what).replace("&", "&&"))
        self._document, self._before, self._after, self._what = document, document.contents, after, what
        self._made = False

    def redo(self) -> None:
        """Qt also calls this to make the edit in the first place."""
        (self._document._revisit if self._made else self._document._show)(self._after, self._what)
        self._made = True

    def undo(self) -> None:
        self._document._revisit(self._before, msg("Undone: {what}", what=self._what))


class Document(QObject):
    changed = Signal()  # the contents or a result
    replaced = Signal()  # another project altogether
    drafted = Signal()
    noticed = Signal(object)  # lines that the window should show until they are closed
    revealed = Signal(str)  # a study that the window should show

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.reset(Project())

    def reset(self, project: Project, modified: bool = False) -> None:
        self.project = project
        self._saved: Contents | None = None if modified else project.contents
        self.draft: Contents | None = None
        self.unaccepted: dict[str, dict[str, Any]] = {}  # by study: its form, while that holds entries marked as faulty
        self.undo_stack.clear()
        i18n.set_currency(project.contents.currency)
        self.replaced.emit()
        self.changed.emit()

    @property
    def contents(self) -> Contents:
        return self.project.contents

    @property
    def modified(self) -> bool:
        return self.contents is not self._saved

    def with_marked_entries(self) -> dict[str, str]:
        """The names of the studies that differ from their forms, by key."""
        return {key: study.name for key, study in self.contents.studies.items() if key in self.unaccepted}

    def set_draft(self, contents: Contents | None) -> None:
        """Work in a dialog that is no edit yet, but that a crash must not lose."""
        self.draft = contents
        self.drafted.emit()

    def mark_saved(self) -> None:
        self._saved = self.contents
        self.changed.emit()

    def _show(self, contents: Contents, what: Message) -> None:
        self.project.contents = contents
        self.project.record(what)
        i18n.set_currency(contents.currency)
        self.changed.emit()

    def _revisit(self, contents: Contents, what: Message) -> None:
        """Undo and redo drop the faulty entries of the study that they change, and bring it into view."""
        changed = [key for key, study in contents.studies.items() if study is not self.contents.studies.get(key)]
        for key in changed:
            self.unaccepted.pop(key, None)
        self._show(contents, what)
        if changed:
            self.revealed.emit(changed[0])

    def edit(self, contents: Contents, what: Message) -> None:
        """One undo step. `what` names it in the Edit menu and in the project's log."""
        self.undo_stack.push(_Edit(self, contents, what))

    def update(self, key: str, study: Study, what: Message) -> None:
        before = self.contents.studies[key]
        if draft := self.unaccepted.get(key):  # a form that is held back takes this change too
            draft |= study.model_dump(
                include={name for name, value in study if name in draft and value != getattr(before, name)}
            )
        if study != before:
            self.edit(self.contents.with_study(key, study), msg("{study}: {what}", study=study.name, what=what))

    def add(self, study: Study) -> str:
        key, study = new_key(), study.replace(name=self.contents.free_name(study.name or study.kind))
        self.edit(self.contents.with_study(key, study), msg("Add “{name}”", name=study.name))
        self.revealed.emit(key)
        return key

    def note_import(self, path: Path, warnings: tuple[Message, ...]) -> None:
        self.project.record_import(path, warnings)
        self.noticed.emit(warnings)

    def remove(self, key: str) -> None:
        self.edit(self.contents.without(key), msg("Delete “{name}”", name=self.contents.studies[key].name))

    def result(self, key: str, slot: str = MAIN) -> Result | None:
        """The last result, even if it is out of date."""
        return self.project.results.get((key, slot))

    def current_result(self, key: str, slot: str = MAIN) -> Result | None:
        return self.project.current_result(key, slot)

    def store(self, key: str, study: Study, result: Result, slot: str = MAIN, what: Message | None = None) -> None:
        """Keep a result with the study that it came from. One that the user asked for gives `what`, for the log."""
        self.project.keep(key, slot, study, result)
        if what:
            self.project.record(msg("{study}: {what}", study=study.name, what=what))
            self._saved = None
        self.changed.emit()

    def basis(self, key: str, slot: str = MAIN) -> Study:
        """The inputs of the last result, with which to present it."""
        return self.project.basis(key, slot)
