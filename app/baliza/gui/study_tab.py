"""A tab: its studies at the left, and the chosen one's page."""

import importlib
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QWidget

from baliza import registry
from baliza.core.i18n import msg, tr
from baliza.gui.document import Document
from baliza.gui.study_page import StudyPage, StudyView
from baliza.gui.tabs import Tab
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import (
    button,
    card,
    column,
    configured,
    discard,
    label,
    menu_button,
    panel,
    row,
    scrolling,
    tip,
)

_KEY = Qt.ItemDataRole.UserRole


class StudyTab(QWidget):
    def __init__(self, document: Document, tab: Tab) -> None:
        super().__init__()
        self.document, self.tab = document, tab
        self.kinds = {name: registry.kind(name) for subject in tab.subjects for name in registry.kinds_of(subject)}
        self._pages: dict[str, StudyView] = {}
        self._listed: list[tuple[str, str]] = []
        self.list = configured(QListWidget(), wordWrap=True, accessibleName=tr("Studies"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(self._show_current)
        self.list.itemDoubleClicked.connect(self.rename)
        self.new_button = menu_button(
            tr("New"), [(tr(kind.title), partial(self.new, name)) for name, kind in self.kinds.items()]
        )
        actions = [
            (tr("Rename…"), self.rename),
            (tr("Duplicate"), self.duplicate),
            (tr("Notes…"), self.edit_notes),
            (tr("Delete"), self.delete),
        ]
        self.study_button = menu_button(tr("Study"), actions)
        side = panel(row(self.new_button, self.study_button, spacing=4), (self.list, 1), role="side", margin=8)
        side.setFixedWidth(186)
        self._stack = QStackedWidget()
        self._stack.addWidget(self._welcome())
        row(side, (self._stack, 1), on=self, spacing=0)
        document.changed.connect(self._list_studies)
        self._list_studies()

    def _welcome(self) -> QWidget:
        offers = [
            card(
                row(
                    (
                        column(
                            label(tr(kind.title), "heading"), label(tr(kind.description), "muted", wrap=True), spacing=2
                        ),
                        1,
                    ),
                    button(tr("New"), partial(self.new, name)),
                )
            )
            for name, kind in self.kinds.items()
        ]
        body = panel(
            label(tr(self.tab.title), "title"),
            label(tr(self.tab.summary), "muted", wrap=True),
            *offers,
            None,
            margin=24,
        )
        body.setMaximumWidth(820)
        return scrolling(body)

    @property
    def key(self) -> str:
        item = self.list.currentItem()
        return item.data(_KEY) if item else ""

    @property
    def page(self) -> StudyView | None:
        return self._pages.get(self.key)

    def select(self, key: str) -> None:
        self.list.setCurrentRow([listed for listed, _ in self._listed].index(key))

    def _list_studies(self) -> None:
        studies = {key: study for key, study in self.document.contents.studies.items() if study.kind in self.kinds}
        listed = [(key, study.name) for key, study in studies.items()]
        if listed != self._listed or not listed:
            current, place, self._listed = self.key, self.list.currentRow(), listed
            self.list.blockSignals(True)
            self.list.clear()
            for key, study in studies.items():
                item = QListWidgetItem(study.name, self.list)
                item.setData(_KEY, key)
                item.setToolTip(tip(f"{study.name}\n{tr(self.kinds[study.kind].title)}"))
            self.list.setCurrentRow(
                list(studies).index(current) if current in studies else min(max(place, 0), len(studies) - 1)
            )
            self.list.blockSignals(False)
            for key in self._pages.keys() - studies.keys():
                discard(self._pages.pop(key))
            self._show_current()

    def _show_current(self) -> None:
        self.study_button.setEnabled(bool(self.key))
        if self.key and self.key not in self._pages:
            self._pages[self.key] = self._page_type(self.document.contents.studies[self.key].kind)(
                self.document, self.key
            )
            self._stack.addWidget(self._pages[self.key])
        self._stack.setCurrentWidget(self.page or self._stack.widget(0))  # type: ignore[arg-type]

    def _page_type(self, kind: str) -> type[StudyView]:
        package = f"baliza.gui.{self.tab.subjects[0]}"
        if place := getattr(importlib.import_module(package), "PAGES", {}).get(kind):
            module, name = place.split(":")
            return getattr(importlib.import_module(f"{package}.{module}"), name)
        return StudyPage

    def new(self, name: str) -> str:
        kind = self.kinds[name]
        return self.document.add((kind.blank or kind.example)().replace(name=tr(kind.title)))

    def rename(self) -> None:
        study = self.document.contents.studies[self.key]
        name = dialogs.ask_text(self, tr("The study's name"), study.name)
        if name and name != study.name:
            self.document.update(
                self.key,
                study.replace(name=self.document.contents.free_name(name)),
                msg("renamed from “{name}”", name=study.name),
            )

    def edit_notes(self) -> None:
        study = self.document.contents.studies[self.key]
        notes = dialogs.ask_text(
            self, tr("Notes on “{name}”. They are printed in its report.", name=study.name), study.notes, long=True
        )
        if notes is not None:
            self.document.update(self.key, study.replace(notes=notes), msg("change the notes"))

    def duplicate(self) -> None:
        self.document.add(self.document.contents.studies[self.key])

    def delete(self) -> None:
        self.document.remove(self.key)
