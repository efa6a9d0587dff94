"""The Ranking step."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QSplitter, QStackedWidget, QTabBar, QTableView

from baliza.core.i18n import mark, msg, tr
from baliza.gui.document import Document
from baliza.gui.pipeline.compare_view import CompareView
from baliza.gui.pipeline.step import Step
from baliza.gui.widgets.basics import Banner, Headline, column, configured, panel, row, tip
from baliza.gui.widgets.cards import Plot, TableCard
from baliza.gui.widgets.editors import Choice
from baliza.pipeline import present
from baliza.pipeline.ranking import AS_PUBLISHED, Ranking
from baliza.pipeline.study import Pipeline


class RankingStep(Step):
    name = "ranking"
    title = mark("Ranking")

    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        self._shown: tuple[Pipeline, Ranking] | None = None
        self._order: list[int] = []
        self.selected = ""
        self.headline, self.warnings, self.problems = Headline(), Banner(folded_lines=1), Banner("problem", 8)
        self.as_published = configured(QCheckBox(tr("As published (2015)")), toolTip=tip(str(AS_PUBLISHED)))
        self.as_published.clicked.connect(self._switch_reading)
        self.bars, self.strip, self.section = Plot(), Plot(), Plot()
        self.table, self.scenarios = TableCard(), TableCard()
        self.table.view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.view.selectionModel().currentRowChanged.connect(self._select_row)
        self.bars.clicked.connect(self._select_bar)
        self.strip.clicked.connect(self._select_on_strip)
        self.strip.view.setFixedHeight(92)
        self.lower_tabs, self._lower = QTabBar(drawBase=False, expanding=False), QStackedWidget()
        for widget, title in ((self.table, tr("Ranking")), (self.scenarios, tr("Selected section"))):
            self.lower_tabs.addTab(title)
            self._lower.addWidget(widget)
        self.lower_tabs.currentChanged.connect(self._lower.setCurrentIndex)
        self._body = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=4)
        self._body.addWidget(
            panel(row((self.bars, 4), (column(self.strip, (self.section, 1), spacing=6), 5), spacing=6))
        )
        self._body.addWidget(panel(row(self.lower_tabs, None), (self._lower, 1), spacing=2))
        self._body.setSizes([390, 210])
        self.baseline, self.comparison = Choice(), CompareView()
        self.baseline.activated.connect(self.refresh)
        self.comparison.hide()
        options = column(self.as_published, self.baseline, spacing=4)
        column(
            row((self.headline, 1), options),
            self.problems,
            self.warnings,
            (self._body, 1000),
            (self.comparison, 1000),
            None,
            on=self,
            spacing=6,
        )

    def _switch_reading(self, on: bool) -> None:
        self.apply(
            self.study.replace(as_published=on),
            msg("rank as published (2015)") if on else msg("rank with the complete model"),
        )

    def refresh(self) -> None:
        study, result = self.study, self.document.current_result(self.key)
        self.as_published.setChecked(study.as_published)
        faults: list[Any] = self.ranking_error.problems[:100] if self.ranking_error and not result else []
        unused = (
            []
            if self.draft_is_valid
            else [tr("A constant in the Data step is marked as faulty. This ranking uses its last valid value.")]
        )
        self.problems.set_lines(faults + unused)
        self._compare(result if isinstance(result, Ranking) else None)
        if not isinstance(result, Ranking):
            self._shown = None
            self.warnings.set_lines([])
            self.headline.set_text(tr("The sections cannot be ranked yet.") if self.ranking_error else tr("Computing…"))
        elif not self._shown or self._shown[0] is not study or self._shown[1] is not result:
            self._shown, self._order = (study, result), result.order()
            self.headline.set_text(*present.headline(study, result), "bad" if result.as_published else "neutral")
            self.warnings.set_lines(result.warnings)
            self.bars.show_chart(present.bars(result))
            self.strip.show_chart(present.strip(study, result))
            self.table.show_table(present.ranking_table(study, result))
            self.select(result.ids.index(self.selected) if self.selected in result.ids else self._order[0])

    def _compare(self, result: Ranking | None) -> None:
        """Offer the project's other pipelines, and show the chosen one's ranking beside this one."""
        others = {
            key: s for key, s in self.document.contents.studies.items() if isinstance(s, Pipeline) and key != self.key
        }
        chosen = self.baseline.value() if self.baseline.value() in others else None
        self.baseline.set_options({None: tr("Compare with…")} | {key: study.name for key, study in others.items()})
        self.baseline.set_value(chosen)
        self.baseline.setVisible(bool(others))
        self._body.setVisible(bool(result and not chosen))
        self.comparison.setVisible(bool(result and chosen))
        if result and chosen:
            self.comparison.compare(others[chosen], self.document.current_result(chosen), self.study, result)

    def select(self, section: int) -> None:
        self.table.view.selectRow(self.table.model.order.index(self._order.index(section)))

    def _select_row(self) -> None:
        place = self.table.view.currentIndex().row()
        if self._shown and place >= 0:
            study, result = self._shown
            section = self._order[self.table.model.order[place]]
            self.selected = result.ids[section]
            self.section.show_chart(present.section_chart(study, result, section))
            self.scenarios.show_table(present.section_table(study, result, section))

    def _select_bar(self, _: float, place: float) -> None:
        if 0 <= round(place) < min(len(self._order), present.MOST_BARS):
            self.select(self._order[round(place)])

    def _select_on_strip(self, distance: float, _: float) -> None:
        if self._shown:
            self.select(min(int(np.searchsorted(present.section_ends(self._shown[0]), distance)), len(self._order) - 1))
