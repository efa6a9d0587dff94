"""A pipeline's workbook in the window: import, revise, export and the template."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from baliza.core.display import Table
from baliza.core.i18n import msg, tr
from baliza.gui.document import Document
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.import_dialog import import_file
from baliza.gui.widgets.progress_dialog import with_progress
from baliza.pipeline import revision
from baliza.pipeline.workbook import Workbook, inspect_workbook, write_pipeline, write_template


def _note(document: Document, path: Path, workbook: Workbook) -> None:
    document.note_import(
        path, (*document.contents.currency_warning(workbook.currency), *workbook.pipeline.import_warnings)
    )


def add_workbook(parent: QWidget, document: Document, path: Path, preview: bool) -> None:
    """As a new pipeline. Without `preview`, the dialog shows only if there is something to settle."""
    workbook: Workbook | None = None
    if not preview:
        imported = with_progress(
            parent, tr("Reading {file}…", file=path.name), lambda run: inspect_workbook(path, {}, run.progress)
        )
        if imported is None:
            return
        workbook = imported.value
    if workbook := workbook or import_file(parent, inspect_workbook, path):
        if not document.contents.studies and document.contents.currency == "$" != workbook.currency:
            document.undo_stack.beginMacro(tr("Import {file}", file=path.name))
            document.edit(
                replace(document.contents, currency=workbook.currency), msg("change the project's properties")
            )
            document.add(workbook.pipeline)
            document.undo_stack.endMacro()
        else:
            document.add(workbook.pipeline)
        _note(document, path, workbook)


def revise(parent: QWidget, document: Document, key: str, path: Path | None = None) -> None:
    old: Any = document.contents.studies[key]

    def changes(workbook: Workbook) -> Table:
        new = revision.revised(old, workbook.pipeline, workbook.has_settings)
        return revision.differences_table(old, new, tr("Now"), tr("After the import"))

    path = path or dialogs.file_to_open(parent, tr("Import"), dialogs.tables_filter())
    if path and (workbook := import_file(parent, inspect_workbook, path, changes)):
        document.update(
            key,
            revision.revised(old, workbook.pipeline, workbook.has_settings),
            msg("revise from {file}", file=path.name),
        )
        _note(document, path, workbook)


def export(parent: QWidget, pipeline: Any) -> None:
    if path := dialogs.file_to_save(parent, tr("Export the workbook"), pipeline.name, {".xlsx": tr("Excel workbook")}):
        with_progress(
            parent, tr("Writing {file}…", file=path.name), lambda run: write_pipeline(path, pipeline, run.progress)
        )


def save_template(parent: QWidget) -> None:
    if path := dialogs.file_to_save(
        parent, tr("Save a blank workbook"), tr("Pipeline"), {".xlsx": tr("Excel workbook")}
    ):
        write_template(path)
