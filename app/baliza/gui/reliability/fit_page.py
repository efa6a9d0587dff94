"""The page of a distribution fit."""

from baliza.core.i18n import tr
from baliza.gui.document import Document
from baliza.gui.study_page import StudyPage
from baliza.gui.widgets.fit_handover import use_fit
from baliza.reliability.fit_present import name_of, verdict_of


class FitPage(StudyPage):
    help_page = "fitting"

    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        self.add_action(tr("Use this fit…"), self.use, tr("Give a fitted distribution to a variable of any study."))

    def use(self) -> None:
        laws = {f"{name_of(found)} ({verdict_of(found)})": found.variable for found in self.current_result().fits}
        use_fit(self, self.document, laws, self.study.unit)
