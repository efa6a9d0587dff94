"""The manual, read offline from the shipped docs."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QColor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from baliza.core.i18n import tr
from baliza.core.locations import shipped
from baliza.gui.theme import theme
from baliza.gui.widgets.basics import configured, row

PAGES = (
    "first-study", "pipeline", "workbook", "elicitation", "robustness", "as-published", "silos", "coastal",
    "water", "reliability", "fitting", "project-file", "reports", "command-line", "validation", "performance",
    "installing", "architecture",
)  # fmt: skip


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Baliza manual"))
        self._paths = [shipped("docs") / f"{name}.md" for name in PAGES]
        self.contents = configured(QListWidget(), wordWrap=True, maximumWidth=230)
        self.contents.addItems(
            [path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for path in self._paths]
        )
        self.browser = configured(QTextBrowser(), openExternalLinks=True)
        self.browser.sourceChanged.connect(self._follow)
        self.contents.currentRowChanged.connect(lambda index: self.show_page(PAGES[index]))
        row(self.contents, (self.browser, 1), on=self, margin=10)
        self.resize(1080, 680)

    def show_page(self, name: str) -> None:
        self.browser.setSource(
            QUrl.fromLocalFile(str(self._paths[PAGES.index(name)])), QTextDocument.ResourceType.MarkdownResource
        )
        self.show()
        self.raise_()

    def _follow(self, url: QUrl) -> None:
        document = self.browser.document()
        document.setDocumentMargin(16)
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                style = table.format()
                style.setCellPadding(4)
                style.setBorderCollapse(True)
                style.setBorderBrush(QColor(theme().colours.border))
                style.setBottomMargin(10)
                table.setFormat(style)
        if (name := url.fileName().removesuffix(".md")) in PAGES:
            self.contents.blockSignals(True)
            self.contents.setCurrentRow(PAGES.index(name))
            self.contents.blockSignals(False)
