"""The Robustness step."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QStackedWidget, QTabBar

from baliza.core.errors import InputError
from baliza.core.i18n import Message, mark, msg, tr
from baliza.core.study import Result
from baliza.gui import settings as user_settings
from baliza.gui.document import Document
from baliza.gui.pipeline.robustness.run_view import RunView
from baliza.gui.pipeline.step import Status, Step
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import Banner, button, card, column, label, menu_button, row, scrolling
from baliza.gui.widgets.form import Form
from baliza.gui.widgets.progress_dialog import with_progress
from baliza.gui.widgets.result_view import ResultView
from baliza.gui.widgets.run_bar import RunBar, finish_typing
from baliza.gui.widgets.runner import Runner
from baliza.pipeline.robustness import export, present, simulation
from baliza.pipeline.robustness.results import COMPARISON_SLOT, SLOT, Comparison, Robustness
from baliza.pipeline.robustness.settings import Settings
from baliza.tables.write import write_workbook

SCHEDULER = "scheduler"  # the user's setting: a project must not choose where its data is sent
_SLOTS = (SLOT, COMPARISON_SLOT)


class RobustnessStep(Step):
    name = "robustness"
    title = mark("Robustness")
    help_page = "robustness"

    @classmethod
    def status(cls, document: Document, key: str) -> Status:
        if any(document.current_result(key, slot) for slot in _SLOTS):
            return "ready"
        return "stale" if any(document.result(key, slot) for slot in _SLOTS) else "waiting"

    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        self._compared: Comparison | None = None
        self._failure: tuple[str, InputError] | None = None  # with the digest of the inputs that it is about
        self.runner = Runner(self)
        self.runner.failed.connect(self._fail)
        self.form, self.problems = Form(Settings), Banner("problem", 3)
        self.form.edited.connect(self._take_draft)
        self.run_bar = RunBar(self.runner, self.run)
        hint = tr("Every pattern at 5, 10, 15 and 20%, side by side.")
        self.run_all_button = button(tr("Run all"), self.run_all, help=hint)
        self.run_bar.layout().insertWidget(1, self.run_all_button)  # type: ignore[union-attr]
        actions = [
            (tr("Every statistic, to Excel…"), self.export),
            (tr("Each trial's τ and ranking…"), self.export_trials),
        ]
        self.export_button = menu_button(tr("Export"), actions)
        self.single, self.comparison = RunView(), ResultView()
        self.switch, self._views = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False), QStackedWidget()
        for view, title in ((self.single, tr("One pattern")), (self.comparison, tr("All patterns"))):
            self.switch.addTab(title)
            self._views.addWidget(view)
        self.switch.currentChanged.connect(self._switch)
        self.place = label(role="muted", wrap=True)
        side = scrolling(
            card(self.form, None, self.place, row(button(tr("Cluster…"), self._ask_scheduler, "link"), None))
        )
        side.setFixedWidth(300)
        top = row((self.run_bar, 1), self.switch, self.export_button)
        row(side, (column(top, self.problems, (self._views, 1), spacing=6), 1), on=self)
        stored = [document.result(key, slot) for slot in _SLOTS]
        self.form.set_value(next((getattr(each, "settings", None) for each in stored if each), Settings()))
        self.switch.setCurrentIndex(int(not stored[0] and bool(stored[1])))

    @property
    def _slot(self) -> str:
        return _SLOTS[self.switch.currentIndex()]

    def _switch(self, index: int) -> None:
        self._views.setCurrentIndex(index)
        self.refresh()

    def refresh(self) -> None:
        address = user_settings.get(SCHEDULER)
        self.place.setText(
            tr("Trials run on the cluster at {address}.", address=address)
            if address
            else tr("Trials run on this computer.")
        )
        error = self._failure[1] if self._failure and self._failure[0] == self.study.digest else self.ranking_error
        self.problems.set_lines(error.problems[:100] if error else [])
        single, comparison = (self.document.result(self.key, slot) for slot in _SLOTS)
        if isinstance(single, Robustness):
            self.single.show_run(self._basis(SLOT), single)
        else:
            self.single.show_message(
                tr("Would the order change if these numbers are off?"),
                tr("Choose which numbers to vary and by how much, then press Run."),
            )
        if not isinstance(comparison, Comparison):
            self.comparison.show_message(
                tr("Which kind of error disturbs the order most?"),
                tr("Press Run all to compare every pattern at 5, 10, 15 and 20%."),
            )
        elif comparison is not self._compared:
            self._compared, basis = comparison, self._basis(COMPARISON_SLOT)
            self.comparison.show_result(present.present_comparison(basis, comparison), comparison)
        for view, slot in zip((self.single, self.comparison), _SLOTS, strict=True):
            view.set_stale(self._is_stale(slot))
        self.export_button.setEnabled(self.document.result(self.key, self._slot) is not None)
        self.export_button.menu().actions()[1].setEnabled(self._slot == SLOT)

    def _basis(self, slot: str) -> Any:
        return self.document.basis(self.key, slot)

    def _is_stale(self, slot: str) -> bool:
        return bool(self.document.result(self.key, slot)) and not self.document.current_result(self.key, slot)

    def _settings(self, **changes: Any) -> Settings | None:
        """What the form holds; None, with the faults marked in it, if that cannot be run."""
        draft = self.form.value() | changes
        if draft["pattern"] in (6, "custom"):
            del draft["range_percent"]  # it is hidden, and may hold a half-typed value
        try:
            settings = Settings.parse(draft)
        except InputError as error:
            self.form.mark(error.problems)
            return None
        self.form.mark([])
        return settings

    def _take_draft(self) -> None:
        self._failure = None
        self._settings()
        self.refresh()

    def run(self, seed: int | None = None) -> None:
        if settings := self._settings():
            self._start(simulation.simulate, settings, seed, SLOT, msg("test the ranking's robustness"))

    def run_all(self) -> None:
        finish_typing()
        seed = int(self.run_bar.seed.text()) if self.run_bar.seed.text() else None
        if settings := self._settings(pattern=6):  # of the form, only the distribution, constant and trials count
            self._start(simulation.compare, settings, seed, COMPARISON_SLOT, msg("run all robustness patterns"))

    def _start(
        self, work: Callable[..., Result], settings: Settings, seed: int | None, slot: str, what: Message
    ) -> None:
        study, address = self.study, user_settings.get(SCHEDULER)

        def keep(result: Result) -> None:
            if self.key in self.document.contents.studies:
                self.document.store(self.key, study, result, slot, what)
                self.switch.setCurrentIndex(_SLOTS.index(slot))

        self._failure = None
        self.refresh()
        self.runner.start(lambda run: work(study, settings, run, address), keep, seed)

    def _fail(self, error: InputError) -> None:
        if self.key in self.document.contents.studies:
            self._failure = self.study.digest, error
            self.refresh()

    def _ask_scheduler(self) -> None:
        question = tr(
            "The address of a Dask scheduler, as tcp://host:8786. The pipeline's data will be sent to it, so use only "
            "a cluster that you trust. Leave this blank to run on this computer."
        )
        address = dialogs.ask_text(self, question, user_settings.get(SCHEDULER))
        if address is not None:
            user_settings.put(SCHEDULER, address)
            self._take_draft()

    def _export(self, name: str, formats: dict[str, str], write: Callable[..., None]) -> None:
        result, basis = self.document.result(self.key, self._slot), self._basis(self._slot)
        if path := dialogs.file_to_save(self, tr("Export"), f"{self.study.name} - {name}", formats):
            try:
                with_progress(self, tr("Writing {file}…", file=path.name), lambda run: write(path, basis, result, run))
            except InputError as error:
                dialogs.complain(self, error)

    def export(self) -> None:
        level, stale = self.single.level.value(), self._is_stale(self._slot)
        self._export(
            tr("Robustness"),
            {".xlsx": tr("Excel workbook")},
            lambda path, basis, result, run: write_workbook(
                path, export.tables(basis, result, level, stale), run.progress
            ),
        )

    def export_trials(self) -> None:
        address = user_settings.get(SCHEDULER)
        self._export(
            tr("Trials"),
            {".csv": "CSV", ".xlsx": tr("Excel workbook")},
            lambda path, basis, result, run: export.write_trials(path, basis, result, run, address),
        )
