"""The page of a first-order study."""

from functools import partial

from baliza.core.i18n import Message, msg, tr
from baliza.gui.document import Document
from baliza.gui.study_page import StudyPage
from baliza.gui.widgets.basics import menu_button, row
from baliza.water.ready import FORMULAS


class FirstOrderPage(StudyPage):
    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        offers = [(tr(title), partial(self.start_from, title)) for title in FORMULAS]
        self.above_form.addLayout(row(menu_button(tr("Start from"), offers), None))

    def start_from(self, title: str) -> None:
        """A name that the user chose stays."""
        before, ready = self.study, FORMULAS[title]()
        stock = before.name.split(" (")[0] in [tr(name) for name in (*FORMULAS, self.kind.title)]
        name = self.document.contents.free_name(ready.name) if stock and ready.name != before.name else before.name
        self.overwrite(ready.replace(name=name, notes=before.notes), msg("start from {name}", name=Message(title)))
