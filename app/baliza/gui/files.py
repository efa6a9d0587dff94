"""The File menu's actions."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from baliza.core.i18n import tr
from baliza.gui.document import Document
from baliza.gui.widgets import dialogs
from baliza.store.project import Project


class Files:
    def __init__(self, window: QWidget, document: Document) -> None:
        self._window, self._document = window, document

    def start(self, path: Path | None) -> None:
        if path:
            self.open(path)

    def recent(self) -> list[Path]:
        return []

    def new(self) -> None:
        self._document.reset(Project())

    def open(self, path: Path | None = None) -> None:
        from baliza.store.opening import open_any

        if path := path or dialogs.file_to_open(self._window, tr("Open"), dialogs.tables_filter()):
            for study in open_any(path)[0].contents.studies.values():
                self._document.add(study)

    def import_workbook(self) -> None:
        from baliza.gui.widgets.import_dialog import import_file
        from baliza.pipeline.workbook import inspect_workbook

        if workbook := import_file(self._window, inspect_workbook):
            self._document.add(workbook.pipeline)

    def save_template(self) -> None:
        from baliza.pipeline.workbook import write_template

        if path := dialogs.file_to_save(
            self._window, tr("Save a blank workbook"), tr("Pipeline"), {".xlsx": tr("Excel workbook")}
        ):
            write_template(path)
