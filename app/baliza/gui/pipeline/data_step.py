"""The Data step: every input of the pipeline, to type or paste."""

from typing import Any

from PySide6.QtWidgets import QHBoxLayout, QTabWidget

from baliza.core.errors import InputError
from baliza.core.i18n import mark, msg, tr
from baliza.gui.document import Document
from baliza.gui.pipeline import workbooks
from baliza.gui.pipeline.data_models import PairsGrid, PipelineGrid, ProbabilitiesGrid, ScenariosGrid, SectionsGrid
from baliza.gui.pipeline.step import Status, Step
from baliza.gui.widgets.basics import Banner, Headline, button, card, column, menu_button, panel, row
from baliza.gui.widgets.form import Form
from baliza.gui.widgets.table import TableView
from baliza.pipeline import checks, editing
from baliza.pipeline.ranking import Ranking
from baliza.pipeline.study import Constants, Pipeline

_NAMED_IN_ORDER = 8


class DataStep(Step):
    name = "data"
    title = mark("Data")
    help_page = "workbook"

    @classmethod
    def status(cls, document: Document, key: str) -> Status:
        study: Any = document.contents.studies[key]
        if key in document.unaccepted:
            return "problem"
        return "ready" if document.current_result(key) or not checks.inspect(study)[1] else "problem"

    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        self._shown: Pipeline | None = None
        self._fault_count = 0
        self.headline, self.problems, self.tabs = Headline(), Banner("problem"), QTabWidget()
        self.sections = TableView(SectionsGrid(tr("Sections"), self.apply))
        self.scenarios = TableView(ScenariosGrid(tr("Scenarios"), self.apply))
        self.pairs = TableView(PairsGrid(tr("Scenario parameters"), self.apply))
        self.probabilities = TableView(ProbabilitiesGrid(tr("Probabilities"), self.apply))
        self._views = self.sections, self.scenarios, self.pairs, self.probabilities
        for view in self._views:
            tools = [self._row_tools(view)] if view.grid.grows else []
            self.tabs.addTab(panel(*tools, (view, 1), margin=6), view.grid.title)
        self.constants = Form(Constants)
        self.constants.setMaximumWidth(460)
        self.constants.edited.connect(self._take_constants)
        self.tabs.addTab(panel(card(self.constants), None, margin=6), tr("Constants"))
        workbook_actions = [
            (tr("Import a revised workbook…"), lambda: workbooks.revise(self, document, key)),
            (tr("Export the workbook") + "…", lambda: workbooks.export(self, self.study)),
            (tr("Clear the import's warnings"), self._clear_warnings),
            (tr("Save a blank workbook…"), lambda: workbooks.save_template(self)),
        ]
        what_if = button(
            tr("Duplicate for a what-if"),
            self._what_if,
            help=tr("Edit the copy; its Ranking step can show both rankings side by side."),
        )
        column(
            row((self.headline, 1), menu_button(tr("Workbook"), workbook_actions), what_if),
            self.problems,
            (self.tabs, 1),
            on=self,
            spacing=6,
        )

    def _row_tools(self, view: TableView) -> QHBoxLayout:
        grid = view.grid
        assert isinstance(grid, PipelineGrid)

        def add() -> None:
            self.apply(editing.add(self.study, grid.axis), msg("add a row to {table}", table=grid.title))
            view.setCurrentIndex(grid.index(grid.count() - 1, 0))
            view.setFocus()

        def names() -> list[str]:
            if not view.selected_rows():
                raise InputError(msg("Select one or more rows first."))
            return [getattr(self.study, grid.axis).id[index] for index in view.selected_rows()[:50]]

        def duplicate() -> None:
            self.apply(
                editing.duplicate(self.study, grid.axis, view.selected_rows()), msg("duplicate {names}", names=names())
            )

        def remove() -> None:
            self.apply(
                editing.remove(self.study, grid.axis, view.selected_rows()), msg("remove {names}", names=names())
            )

        return row(
            button(tr("Add"), add), button(tr("Duplicate"), duplicate), button(tr("Remove"), remove), None, spacing=6
        )

    def _clear_warnings(self) -> None:
        self.apply(self.study.replace(import_warnings=()), msg("Clear the import's warnings"))

    def _what_if(self) -> None:
        self.document.add(self.study.replace(name=tr("{name}, what-if", name=self.study.name)))

    def _take_constants(self) -> None:
        constants, problems = self.constants.salvage(self.study.constants)
        self.note_faults(self.constants, problems)
        self.apply(self.study.replace(constants=constants), msg("change the constants"))
        self._shown = None
        self.document.changed.emit()

    def refresh(self) -> None:
        study = self.study
        if study is not self._shown:
            self._shown, problems = study, checks.inspect(study)[1]
            faults = {problem.path: str(problem.message) for problem in problems}
            for view in self._views:
                view.grid.show(study, faults)  # type: ignore[attr-defined]
            problems += self.fill(self.constants, study.constants)
            self._fault_count = len(problems)
            self.problems.set_lines(
                ": ".join(filter(None, [checks.place_of(study, p), str(p.message)])) for p in problems[:30]
            )
        size = tr("Sections: {sections}. Scenarios: {scenarios}.", sections=study.shape[0], scenarios=study.shape[1])
        result = self.document.current_result(self.key)
        if self._fault_count:
            self.headline.set_text(tr("Cells to fill in or mend: {count}.", count=self._fault_count), size, "bad")
        elif isinstance(result, Ranking):
            order = [result.ids[index] for index in result.order()[:_NAMED_IN_ORDER]]
            names = ", ".join(order) + ("…" if len(order) < len(result.ids) else ".")
            self.headline.set_text(
                tr("The data are complete."), f"{size} {tr('Riskiest first: {names}', names=names)}", "good"
            )
        else:
            self.headline.set_text(tr("The data are complete."), size, "good")
