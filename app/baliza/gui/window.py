"""The main window: the menus, the start page and the tabs."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QSize, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QTabWidget, QWidget

from baliza import registry
from baliza.core.i18n import tr
from baliza.gui import application, menus
from baliza.gui.document import Document
from baliza.gui.files import Files
from baliza.gui.help import HelpWindow
from baliza.gui.start_page import StartPage
from baliza.gui.tabs import TABS
from baliza.gui.widgets.basics import Banner, button, column, panel, with_role
from baliza.gui.widgets.runner import Runner

if TYPE_CHECKING:
    from baliza.gui.study_tab import StudyTab


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.document = Document(self)
        self.files = Files(self)
        self.manual: HelpWindow | None = None
        self._currency = ""
        self.document.revealed.connect(self.reveal)
        self.document.replaced.connect(self._rebuild)
        self.document.changed.connect(self._follow)
        self.document.noticed.connect(self.notify)
        self._rebuild()
        self.resize(self.screen().availableSize().boundedTo(QSize(1500, 940)))

    def _rebuild(self) -> None:
        """Make every screen anew, for another project, language or currency. A tab is built when it is first shown."""
        self._built: dict[int, StudyTab] = {}
        self._currency = self.document.contents.currency
        self.tabs = QTabWidget()
        with_role(self.tabs.tabBar(), "main")
        self.tabs.addTab(StartPage(self.files), tr("Start"))
        for tab in TABS:
            self.tabs.addTab(QWidget(), tr(tab.title))
        self.tabs.currentChanged.connect(self._build_tab)
        self.notice = Banner("info", folded_lines=1)
        self.notice.layout().addWidget(button(tr("Close"), self.notice.hide, "link"))  # type: ignore[union-attr]
        if old := self.takeCentralWidget():
            old.hide()
            old.deleteLater()
        body = panel((self.tabs, 1), self.notice, spacing=0)
        self.setCentralWidget(body)
        body.show()
        menus.build(self)
        self._follow()

    def _rebuild_in_place(self) -> None:
        index, key = self.tabs.currentIndex(), self.current_key
        self._rebuild()
        self.tabs.setCurrentIndex(index)
        if key in self.document.contents.studies:
            self.reveal(key)

    def _follow(self) -> None:
        self.setWindowTitle(f"{self.files.name.replace('[*]', '[*][*]')}[*] – Baliza")
        self.setWindowModified(self.document.modified)
        if self._currency != self.document.contents.currency:
            self._rebuild_in_place()

    def switch_language(self, code: str) -> None:
        application.use_language(code)
        self._rebuild_in_place()

    def notify(self, lines: Iterable[Any]) -> None:
        self.notice.set_lines(lines)

    def _build_tab(self, index: int) -> None:
        from baliza.gui.study_tab import StudyTab

        if index > 0 and index not in self._built:
            self._built[index] = StudyTab(self.document, TABS[index - 1])
            column(self._built[index], on=self.tabs.widget(index))
            self._built[index].show()

    @property
    def current_tab(self) -> "StudyTab | None":
        return self._built.get(self.tabs.currentIndex())

    @property
    def current_key(self) -> str:
        return self.current_tab.key if self.current_tab else ""

    def show_tab(self, subject: str) -> "StudyTab":
        index = next(index for index, tab in enumerate(TABS, 1) if subject in tab.subjects)
        self.tabs.setCurrentIndex(index)
        return self._built[index]

    def reveal(self, key: str) -> None:
        self.show_tab(registry.subject_of(self.document.contents.studies[key].kind)).select(key)

    def show_help(self) -> None:
        tab = self.current_tab
        self.manual = self.manual or HelpWindow(self)
        self.manual.show_page((tab.page.help_page if tab.page else "") or tab.tab.help_page if tab else "first-study")

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        QTimer.singleShot(0, self, lambda: self._open_all(paths))  # so that the file manager is not kept waiting

    def _open_all(self, paths: list[Path]) -> None:
        from baliza.store.opening import distinct_sources

        for path in distinct_sources(paths):
            self.files.open(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.files.may_discard())
        if event.isAccepted():
            self.files.autosave.clear()
            for runner in self.findChildren(Runner):
                runner.cancel()
