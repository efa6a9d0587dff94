"""The main window: the menus, the start page and the tabs."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, QTimer
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QTabWidget, QWidget

from baliza import registry
from baliza.core.i18n import tr
from baliza.gui import menus
from baliza.gui.document import Document
from baliza.gui.files import Files
from baliza.gui.start_page import StartPage
from baliza.gui.tabs import TABS
from baliza.gui.widgets.basics import column, with_role

if TYPE_CHECKING:
    from baliza.gui.study_tab import StudyTab


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.document = Document(self)
        self.files = Files(self, self.document)
        self.document.revealed.connect(self.reveal)
        self.document.replaced.connect(self.rebuild)
        self.rebuild()
        self.resize(self.screen().availableSize().boundedTo(QSize(1500, 940)))

    def rebuild(self) -> None:
        """Make every screen anew, for another project or language. Each tab is built when it is first shown."""
        self._built: dict[int, StudyTab] = {}
        self.tabs = QTabWidget()
        with_role(self.tabs.tabBar(), "main")
        self.tabs.addTab(StartPage(self.files), tr("Start"))
        for tab in TABS:
            self.tabs.addTab(QWidget(), tr(tab.title))
        self.tabs.currentChanged.connect(self._build_tab)
        if old := self.takeCentralWidget():
            old.hide()
            old.deleteLater()
        self.setCentralWidget(self.tabs)
        menus.build(self)

    def _build_tab(self, index: int) -> None:
        from baliza.gui.study_tab import StudyTab

        if index > 0 and index not in self._built:
            self._built[index] = StudyTab(self.document, TABS[index - 1])
            column(self._built[index], on=self.tabs.widget(index))
            self._built[index].show()

    @property
    def current_tab(self) -> "StudyTab | None":
        return self._built.get(self.tabs.currentIndex())

    def show_tab(self, subject: str) -> "StudyTab":
        index = next(index for index, tab in enumerate(TABS, 1) if subject in tab.subjects)
        self.tabs.setCurrentIndex(index)
        return self._built[index]

    def reveal(self, key: str) -> None:
        self.show_tab(registry.subject_of(self.document.contents.studies[key].kind)).select(key)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        QTimer.singleShot(0, self, lambda: self.files.open(paths[0]))  # let the file manager go first
