"""The File menu's actions. Modules that read or write are imported on first use, which keeps start-up quick."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

from baliza.core.errors import InputError
from baliza.core.i18n import local_time, msg, tr
from baliza.core.locations import shipped
from baliza.core.saving import is_read_only
from baliza.gui import recovery, settings
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.progress_dialog import with_progress
from baliza.gui.widgets.run_bar import finish_typing
from baliza.store.project import Project

if TYPE_CHECKING:
    from baliza.gui.window import MainWindow
    from baliza.store.file import Origin

_MOST_RECENT = 8


def projects_filter() -> str:
    return tr("Baliza projects") + " (*.baliza)"


class Files:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._document = window, window.document
        self.origin: Origin | None = None
        self.autosave = recovery.Autosave(self._document, lambda: self.origin)

    @property
    def name(self) -> str:
        return self.origin.path.stem if self.origin else tr("Untitled")

    def start(self, path: Path | None) -> None:
        self.offer_unsaved_work()
        if path:
            self.open(path)

    def recent(self) -> list[Path]:
        try:
            return [Path(name) for name in json.loads(settings.get("recent", "[]"))]
        except (ValueError, TypeError):
            return []

    def _remember(self, path: Path, keep: bool = True) -> None:
        others = [str(other) for other in self.recent() if other != path.absolute()]
        settings.put("recent", json.dumps(([str(path.absolute())] * keep + others)[:_MOST_RECENT]))

    def _replace_project(self, project: Project, origin: "Origin | None", modified: bool = False) -> None:
        self.origin = origin
        self._document.reset(project, modified)
        if project.contents.studies:
            self._window.reveal(next(iter(project.contents.studies)))

    def may_discard(self) -> bool:
        """Offer to save unsaved changes. False if the user would rather stay."""
        finish_typing()
        if names := list(self._document.with_marked_entries().values()):
            question = tr(
                "The entries marked as faulty in {studies} cannot be saved, and would be lost.", studies=names
            )
            if not dialogs.choose(self._window, question, {True: tr("Go on without them")}):
                return False
        if not self._document.modified:
            return True
        answer = dialogs.choose(
            self._window,
            tr("Save the changes to “{name}”?", name=self.name),
            {"save": tr("Save"), "discard": tr("Discard")},
        )
        return self.save() if answer == "save" else answer == "discard"

    def new(self) -> None:
        if self.may_discard():
            self._replace_project(Project(), None)
            self._window.show_tab("pipeline")

    def open(self, path: Path | None = None) -> None:
        """A project takes the place of this one; a workbook or a study file is added to it."""
        from baliza.store import opening

        everything = tr("Projects, workbooks and studies") + " (*.baliza *.xlsx *.xlsm *.xls *.ods *.csv *.json)"
        path = path or dialogs.file_to_open(self._window, tr("Open"), f"{everything};;{projects_filter()}")
        if not path:
            return
        try:
            match opening.file_type(path):
                case "project":
                    self._open_project(path)
                case "study":
                    [study] = opening.open_any(path).contents.studies.values()
                    self._document.add(study)
                case "workbook":
                    self.import_workbook(path, preview=False)
        except InputError as error:
            dialogs.complain(self._window, error)

    def _load(self, path: Path) -> "tuple[Project, Origin] | None":
        from baliza.store import file

        return with_progress(self._window, tr("Reading {file}…", file=path.name), lambda _: file.load(path))

    def _open_project(self, path: Path) -> None:
        if not path.exists():
            self._remember(path, keep=False)
        elif not self.may_discard():
            return
        if loaded := self._load(path):
            project, origin = loaded
            if path.resolve().is_relative_to(shipped("sample_projects")):
                for key, study in project.contents.studies.items():
                    project.contents = project.contents.with_study(
                        key, study.replace(name=tr(study.name), notes=tr(study.notes))
                    )
                self._replace_project(project, None)  # with no origin, Save asks for a place
            else:
                self._remember(path)
                self._replace_project(project, origin)

    def save(self) -> bool:
        if not self.origin:
            return self.save_as()
        if is_read_only(self.origin.path):
            return self._offer_copy(tr("{file} is read-only.", file=self.origin.path.name))
        return self._write(self.origin.path)

    def save_as(self, name: str = "") -> bool:
        path = dialogs.file_to_save(
            self._window, tr("Save the project"), name or self.name, {".baliza": tr("Baliza projects")}
        )
        return self._write(path) if path else False

    def _offer_copy(self, reason: str) -> bool:
        wanted = dialogs.choose(self._window, reason, {True: tr("Save a copy…")})
        return bool(wanted) and self.save_as(tr("{name} (copy)", name=self.name))

    def _write(self, path: Path) -> bool:
        from baliza.store import file

        finish_typing()
        try:
            with dialogs.waiting():
                self.origin = file.save(self._document.project, path, self.origin)
        except file.ChangedOnDisk:
            return self._offer_copy(
                tr("Someone else has changed {file} since you opened it, so it was not overwritten.", file=path.name)
            )
        except InputError as error:
            dialogs.tell(self._window, tr("The project was not saved; your work is still here.") + f"\n\n{error}")
            return False
        self._remember(path)
        self._document.mark_saved()
        if names := list(self._document.with_marked_entries().values()):
            self._window.notify([tr("Saved, without the entries marked as faulty in {studies}.", studies=names)])
        return True

    def offer_unsaved_work(self) -> None:
        for copy in recovery.abandoned():
            origin = copy.origin()
            question = tr(
                "Baliza closed unexpectedly. There is unsaved work on “{name}” from {time}.",
                name=origin.path.stem if origin else tr("Untitled"),
                time=local_time(copy.time),
            )
            answer = dialogs.choose(self._window, question, {"recover": tr("Recover"), "discard": tr("Discard")})
            if answer == "recover" and (loaded := self._load(copy.path)):
                loaded[0].record(msg("Recover unsaved work"))
                self._replace_project(loaded[0], origin, modified=True)
                self.autosave.write()
                self.autosave.finish()
                copy.remove()
                return
            if answer == "discard":
                copy.remove()

    def import_workbook(self, path: Path | None = None, preview: bool = True) -> None:
        from baliza.gui.pipeline import workbooks

        path = path or dialogs.file_to_open(self._window, tr("Import"), dialogs.tables_filter())
        if not path:
            return
        key, studies = self._window.current_key, self._document.contents.studies
        choice: str | None = "add"
        if key and studies[key].kind == "pipeline":
            options = {"add": tr("Add a new pipeline"), "revise": tr("Revise “{name}”", name=studies[key].name)}
            choice = dialogs.choose(self._window, tr("What should be done with {file}?", file=path.name), options)
        if choice == "add":
            workbooks.add_workbook(self._window, self._document, path, preview)
        elif choice == "revise":
            workbooks.revise(self._window, self._document, key, path)

    def save_template(self) -> None:
        from baliza.gui.pipeline import workbooks

        workbooks.save_template(self._window)

    def bring_in(self) -> None:
        from baliza.gui.bring_in import BringInDialog

        path = dialogs.file_to_open(self._window, tr("Bring in from another project"), projects_filter())
        if path and (loaded := self._load(path)):
            dialog = BringInDialog(self._window, self._document, loaded[0], self._window.current_key)
            if dialogs.run(dialog):
                dialog.apply(path)

    def export_study(self) -> None:
        """The study that is shown, as a study file for `baliza run`."""
        from baliza import registry

        study = self._document.contents.studies[self._shown_key()]
        if path := dialogs.file_to_save(self._window, tr("Export the study"), study.name, {".json": tr("Study file")}):
            registry.write_study(path, study)

    def _shown_key(self) -> str:
        if not self._window.current_key:
            raise InputError(msg("Choose a study first."))
        return self._window.current_key

    def report(self, whole_project: bool) -> None:
        from baliza.report import content, writing

        finish_typing()
        studies = self._document.contents.studies
        keys = list(studies) if whole_project and studies else [self._shown_key()]
        if names := [name for key, name in self._document.with_marked_entries().items() if key in keys]:
            raise InputError(msg("Mend the entries marked as faulty in {studies} first.", studies=names))
        title = self.name if whole_project else studies[keys[0]].name
        path = dialogs.file_to_save(
            self._window, tr("Save the report"), title, {".pdf": "PDF", ".xlsx": tr("Excel workbook")}
        )
        if not path:
            return
        project = self._document.project.snapshot()
        computed = with_progress(
            self._window,
            tr("Bringing the results up to date…"),
            lambda run: content.bring_up_to_date(project, keys, run),
        )
        if computed is None:
            return
        for key in computed.keys:
            self._document.store(key, studies[key], project.results[key, "main"], what=msg("run"))
        with dialogs.waiting():
            writing.write_report(path, content.report_of(project, keys, title, computed.faults))
        self._window.notify([tr("The report was saved as {file}.", file=path)])
