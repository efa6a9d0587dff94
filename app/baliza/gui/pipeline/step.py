"""One step of the pipeline's sequence."""

from typing import Any, ClassVar, Literal

from PySide6.QtCore import Signal

from baliza.core.errors import InputError
from baliza.core.i18n import Message
from baliza.gui.document import Document
from baliza.gui.study_page import StudyView
from baliza.pipeline.elicitation import watched

Status = Literal["ready", "waiting", "stale", "problem"]


class Step(StudyView):
    """Built when it is first shown. The page keeps the ranking, `document.current_result(key)`, up to date."""

    name: ClassVar[str]
    title: ClassVar[str]
    leads_to = Signal(str)  # the name of a step to show instead
    ranking_error: InputError | None = None  # why there is no ranking; the page sets it

    def apply(self, study: Any, what: Message) -> None:
        super().apply(watched(self.study, study), what)

    @classmethod
    def status(cls, document: Document, key: str) -> Status:
        """For the mark beside the step's title. It is asked after every edit, so it must be quick."""
        return "ready" if document.current_result(key) else "waiting"
