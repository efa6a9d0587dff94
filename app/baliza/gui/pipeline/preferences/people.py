"""Choosing, adding, renaming and removing decision makers."""

from PySide6.QtWidgets import QWidget

from baliza.core.errors import InputError
from baliza.core.i18n import msg, tr
from baliza.decision.preferences import DecisionMaker
from baliza.gui.study_page import StudyView
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import label, menu_button, row, tip
from baliza.gui.widgets.editors import Choice
from baliza.pipeline.elicitation import with_person
from baliza.pipeline.sheets import person_name
from baliza.pipeline.study import Pipeline, id_key


def names_in(pipeline: Pipeline) -> list[str]:
    count = len(pipeline.decision_makers)
    return [person_name(pipeline, index) or tr("Decision maker {number}", number=1) for index in range(count)]


class PeopleBar(QWidget):
    def __init__(self, view: StudyView) -> None:
        super().__init__()
        self._view = view
        self.box = Choice()
        self.box.setMinimumWidth(190)
        self.box.setAccessibleName(tr("Active decision maker"))
        self.box.setToolTip(tip(tr("Whose preferences the ranking and the robustness use.")))
        self.box.activated.connect(self._activate)
        actions = [
            (tr("Add a decision maker…"), self.add),
            (tr("Copy this decision maker…"), self.copy),
            (tr("Rename this decision maker…"), self.rename),
            (tr("Remove this decision maker"), self.remove),
        ]
        row(
            label(tr("Active decision maker")),
            self.box,
            menu_button(tr("Decision makers"), actions),
            on=self,
            spacing=6,
        )

    def refresh(self) -> None:
        self.box.set_options(dict(enumerate(names_in(self._view.study))))
        self.box.set_value(self._view.study.active)

    def _activate(self, index: int) -> None:
        study = self._view.study
        self._view.apply(
            study.replace(active=index), msg("make {name} the active decision maker", name=names_in(study)[index])
        )

    def _ask_name(self, own: str = "") -> str:
        """Names tell people apart in the workbook, so each is used once."""
        name = " ".join((dialogs.ask_text(self, tr("The decision maker's name"), own) or "").split())
        if id_key(name) in {id_key(other) for other in names_in(self._view.study) if other != own}:
            dialogs.complain(self, InputError(msg("There is already a decision maker called “{name}”.", name=name)))
            return ""
        return name

    def _append(self, person: DecisionMaker) -> None:
        study = self._view.study
        if name := self._ask_name():
            people = [
                each.replace(name=known) for each, known in zip(study.decision_makers, names_in(study), strict=True)
            ]
            if study.decision_makers == (DecisionMaker(),):  # the first name goes to the empty place
                people = []
            changed = study.replace(decision_makers=[*people, person.replace(name=name)], active=len(people))
            self._view.apply(changed, msg("add the decision maker {name}", name=name))

    def add(self) -> None:
        self._append(DecisionMaker())

    def copy(self) -> None:
        """The preferences alone: the answers remain those of whoever gave them."""
        person = self._view.study.decision_maker
        self._append(DecisionMaker(preferences=person.preferences, basis=person.basis))

    def rename(self) -> None:
        study = self._view.study
        own = names_in(study)[study.active]
        if name := self._ask_name(own):
            changed = with_person(study, study.decision_maker.replace(name=name))
            self._view.apply(changed, msg("rename {old} as {new}", old=own, new=name))

    def remove(self) -> None:
        study = self._view.study
        others = [each for index, each in enumerate(study.decision_makers) if index != study.active]
        changed = study.replace(decision_makers=others or [DecisionMaker()], active=max(study.active - 1, 0))
        self._view.apply(changed, msg("remove {names}", names=names_in(study)[study.active]))
