"""The pages that join a wave record to the life simulation."""

from baliza.coastal.climate import WaveRecord, life_of, refitted
from baliza.coastal.life import ArmourLife
from baliza.core.errors import InputError
from baliza.core.i18n import msg, tr
from baliza.gui.document import Document
from baliza.gui.study_page import StudyPage
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import with_role


class RecordPage(StudyPage):
    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        help = tr("Starts a life simulation from this stone, share and fitted laws.")
        with_role(self.add_action(tr("Simulate the life"), self.simulate, help), "primary")

    def simulate(self) -> None:
        try:
            life = life_of(self.study, self.current_result())
        except InputError as error:
            dialogs.complain(self, error)
            return
        self.document.add(life.replace(name=tr("{name}: life", name=self.study.name)))


class LifePage(StudyPage):
    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        help = tr("Screens a wave record of this project for this stone, and takes its share and laws.")
        self.add_action(tr("Refit from a record"), self.refit, help)

    def refit(self) -> None:
        if not self.draft_is_valid:
            dialogs.complain(self, InputError(msg("Mend the marked inputs first.")))
            return
        records = {key: each for key, each in self.document.contents.studies.items() if isinstance(each, WaveRecord)}
        if not records:
            dialogs.complain(self, InputError(msg("This project has no wave record. Add one with New.")))
            return
        names = {key: record.name for key, record in records.items()}
        key = dialogs.choose(self, tr("Which wave record?"), names) if len(records) > 1 else next(iter(records))
        if key is None:
            return
        life, record = self.study, records[key]
        self.runner.start(lambda run: refitted(life, record, run), lambda found: self._take(life, found))

    def _take(self, before: ArmourLife, after: ArmourLife) -> None:
        if self.document.contents.studies.get(self.key) is before:
            self.apply(after, msg("refit from a wave record"))
