"""The start page: ways in, recent projects and the samples."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QIcon, QShowEvent
from PySide6.QtWidgets import QLabel, QWidget

from baliza.core.i18n import tr
from baliza.core.locations import shipped
from baliza.gui.widgets.basics import button, card, column, discard, label, panel, row, scrolling

if TYPE_CHECKING:
    from baliza.gui.files import Files


def samples() -> list[tuple[Path, str, str]]:
    """Each sample's file, title and description, from resources/samples."""
    lists = sorted((shipped("resources") / "samples").glob("*.json"))
    entries = [entry for path in lists for entry in json.loads(path.read_text(encoding="utf-8"))]
    return [
        (shipped("sample_projects") / entry["file"], tr(entry["title"]), tr(entry["description"])) for entry in entries
    ]


class StartPage(QWidget):
    def __init__(self, files: "Files") -> None:
        super().__init__()
        self._files = files
        logo = QLabel(pixmap=QIcon(str(shipped("resources") / "baliza.svg")).pixmap(64, 64))
        name = column(
            label("Baliza", "display"), label(tr("Decision support for engineering risk"), "muted"), spacing=0
        )
        ways = row(
            button(tr("Import workbook…"), files.import_workbook, "primary"),
            button(tr("Open…"), files.open),
            button(tr("New project"), files.new),
            button(tr("Save a blank workbook…"), files.save_template),
            None,
        )
        self._recent, self._recent_list = column(), QWidget()
        offers = [self._offer(title, description, path) for path, title, description in samples()]
        lists = row(
            (card(label(tr("Recent projects"), "headline"), self._recent, None), 2),
            (card(label(tr("Sample projects"), "headline"), *offers, None), 3),
            spacing=14,
        )
        hint = label(tr("You can also drop a project, a workbook or a study file on this window."), "muted")
        body = panel(row(logo, name, None, spacing=16), ways, lists, hint, None, margin=26, spacing=16)
        body.setMaximumWidth(1120)
        column(scrolling(panel(row(None, (body, 100), None))), on=self)

    def _offer(self, title: str, description: str, path: Path) -> QWidget:
        about = label(description, "muted", wrap=True)
        about.setIndent(6)
        return panel(row(button(title, lambda: self._files.open(path), "link"), None), about, spacing=0)

    def showEvent(self, event: QShowEvent) -> None:
        discard(self._recent_list)
        offers = [self._offer(path.stem, str(path.parent), path) for path in self._files.recent()]
        self._recent_list = panel(
            *offers or [label(tr("Projects that you open or save appear here."), "muted", wrap=True)]
        )
        self._recent.addWidget(self._recent_list)
