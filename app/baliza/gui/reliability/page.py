"""The screen of a reliability study."""

from baliza.core.i18n import Message
from baliza.core.study import Study
from baliza.gui.document import Document
from baliza.gui.study_page import StudyPage
from baliza.reliability.study import Reliability


class ReliabilityPage(StudyPage):
    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        self.splitter.setSizes([500, 640])

    def apply(self, study: Study, what: Message) -> None:
        super().apply(_followed_through(self.study, study) if isinstance(study, Reliability) else study, what)


def _followed_through(before: Reliability, study: Reliability) -> Reliability:
    """The formula in hand becomes a system's first member, and the first member becomes the single formula."""
    if before.system == "single" != study.system and study.limit_state:
        members = study.limit_states
        if study.limit_state not in members.values():
            members = members | {next(iter(members), "g1"): study.limit_state}
        return study.replace(limit_state="", limit_states=members)
    if study.system == "single" != before.system and study.limit_states and not study.limit_state:
        kept = study.limit_states if len(study.limit_states) > 1 else {}
        return study.replace(limit_state=next(iter(study.limit_states.values())), limit_states=kept)
    return study
