"""Shows any result's Presentation: the sentence, the warnings, then pictures and tables, page by page."""

from PySide6.QtWidgets import QTabBar, QWidget

from baliza.core.display import Chart, Presentation, Table
from baliza.core.i18n import tr
from baliza.core.study import Result
from baliza.gui.widgets.basics import Banner, Headline, column, discard, label, no_mnemonic, panel, scrolling
from baliza.gui.widgets.cards import Plot, TableCard


class ResultView(QWidget):
    def __init__(self, unfolded_warnings: int = 2) -> None:
        super().__init__()
        self.presentation: Presentation | None = None
        self.cards: list[Plot | TableCard] = []
        self.status, self.headline, self.warnings = Banner("info"), Headline(), Banner(folded_lines=unfolded_warnings)
        self.pages = QTabBar(drawBase=False, expanding=False)
        self._method = label(role="muted", wrap=True)
        self._blocks = column()
        self._scroll = scrolling(panel(self._blocks, self._method, None))
        column(self.status, self.headline, self.warnings, self.pages, (self._scroll, 1), on=self, spacing=6)
        self._names: list[str] = []
        self.pages.currentChanged.connect(self._show_page)
        self.pages.hide()

    def show_message(self, sentence: str, detail: str = "") -> None:
        """In place of a result."""
        self.show_result(Presentation(sentence, detail=detail))
        self.presentation = None

    def show_result(self, presentation: Presentation, result: Result | None = None, stale: bool = False) -> None:
        self.presentation = presentation
        self.set_stale(stale)
        self.headline.set_text(presentation.headline, presentation.detail, presentation.verdict)
        self.warnings.set_lines(result.warnings if result else ())
        self._method.setText("\n".join(filter(None, [presentation.method, result.provenance() if result else ""])))
        names = list(dict.fromkeys(block.page for block in presentation.blocks))
        if names != self._names:
            current = self._names[self.pages.currentIndex()] if self._names else ""
            self._names = names
            self.pages.blockSignals(True)
            while self.pages.count():
                self.pages.removeTab(0)
            for name in names:
                self.pages.addTab(no_mnemonic(name or tr("Summary")))
            self.pages.setCurrentIndex(names.index(current) if current in names else 0)
            self.pages.blockSignals(False)
        self.pages.setVisible(len(names) > 1)
        self._show_page()

    def set_stale(self, stale: bool) -> None:
        self.status.set_lines([tr("Out of date: the inputs have changed since this was computed.")] if stale else [])

    def _show_page(self) -> None:
        page = self._names[self.pages.currentIndex()] if self._names else ""
        blocks = [block for block in self.presentation.blocks if block.page == page] if self.presentation else []
        for index, block in enumerate(blocks):
            card = self._card(index, block)
            if isinstance(card, Plot) and isinstance(block, Chart):
                card.view.setFixedHeight(block.height)
                card.show_chart(block)
            elif isinstance(card, TableCard) and isinstance(block, Table):
                card.show_table(block)
        while len(self.cards) > len(blocks):
            discard(self.cards.pop())

    def _card(self, index: int, block: Chart | Table) -> Plot | TableCard:
        """The card already at this place serves again if it can: that keeps edits free of flicker."""
        if index < len(self.cards) and isinstance(self.cards[index], Plot) == isinstance(block, Chart):
            return self.cards[index]
        card = Plot() if isinstance(block, Chart) else TableCard(most_rows=16)
        self.cards.insert(index, card)
        self._blocks.insertWidget(index, card)
        return card
