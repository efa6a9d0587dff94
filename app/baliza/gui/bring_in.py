"""Choose studies and decision makers to copy from another project."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QWidget

from baliza import registry
from baliza.core.i18n import msg, tr
from baliza.gui.document import Document
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import card, column, label, row
from baliza.gui.widgets.editors import Choice
from baliza.pipeline.revision import with_new_person
from baliza.pipeline.sheets import person_name
from baliza.pipeline.study import Pipeline
from baliza.store.project import Project


def _check_list(names: list[str]) -> QListWidget:
    widget = QListWidget()
    for name in names:
        QListWidgetItem(name, widget).setCheckState(Qt.CheckState.Unchecked)
    return widget


def _ticked(widget: QListWidget, values: list[Any]) -> list[Any]:
    return [value for index, value in enumerate(values) if widget.item(index).checkState() == Qt.CheckState.Checked]


class BringInDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, source: Project, shown_key: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Bring in from another project"))
        self._document, self._source = document, source
        theirs = source.contents.studies
        self._people = [
            (study, index)
            for study in theirs.values()
            if isinstance(study, Pipeline)
            for index, person in enumerate(study.decision_makers)
            if person.preferences
        ]
        self.studies = _check_list(
            [f"{study.name} · {tr(registry.kind(study.kind).title)}" for study in theirs.values()]
        )
        self.people = _check_list(
            [f"{person_name(study, index) or tr('Decision maker')} · {study.name}" for study, index in self._people]
        )
        self.target = Choice(
            {key: study.name for key, study in document.contents.studies.items() if isinstance(study, Pipeline)}
        )
        self.target.setCurrentIndex(self.target.values.index(shown_key) if shown_key in self.target.values else 0)
        people = card(
            label(tr("Decision makers, with their answers"), "heading"),
            self.people,
            row(label(tr("Add them to")), (self.target, 1)),
        )
        studies = card(label(tr("Studies, with their results"), "heading"), self.studies)
        currency = source.contents.currency
        caution = label(
            tr("That project's currency is {currency}. No exchange rate is applied.", currency=currency),
            "error",
            wrap=True,
        )
        column(studies, people, caution, dialogs.ok_cancel(self, tr("Bring in")), on=self, margin=12)
        people.setVisible(bool(self._people and self.target.values))
        caution.setVisible(currency != document.contents.currency)
        self.resize(560, 480)

    def apply(self, path: Path) -> None:
        """As one undo step."""
        chosen = _ticked(self.studies, list(self._source.contents.studies))
        contents = self._document.project.take_in(self._source, chosen)
        for study, index in _ticked(self.people, self._people):
            target: Any = contents.studies[self.target.value()]
            contents = contents.with_study(
                self.target.value(), with_new_person(target, study.decision_makers[index], path.stem)
            )
        if contents is not self._document.contents:
            self._document.edit(contents, msg("Bring in from {file}", file=path.name))
            self._document.revealed.emit(list(contents.studies)[-1] if chosen else self.target.value())
