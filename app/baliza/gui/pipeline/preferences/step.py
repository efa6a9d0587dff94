"""The Preferences step: the active decision maker's curves and constants, and the way into the wizards."""

from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget, QTabBar

from baliza.core.i18n import Message, mark, msg, tr
from baliza.core.study import Floats
from baliza.decision import sensitivity
from baliza.decision.answers import Interview
from baliza.decision.preferences import DecisionMaker
from baliza.decision.utility import Curve
from baliza.gui.document import Document
from baliza.gui.pipeline.preferences.people import PeopleBar, names_in
from baliza.gui.pipeline.preferences.triangle_view import TriangleView
from baliza.gui.pipeline.preferences.typed import TypedDialog
from baliza.gui.pipeline.preferences.views import AnswersView, CurvesView, GroupView
from baliza.gui.pipeline.preferences.wizard import Wizard
from baliza.gui.pipeline.step import Status, Step
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import Banner, Headline, button, column, panel, row, with_role
from baliza.gui.widgets.runner import Runner
from baliza.pipeline import basis, elicitation
from baliza.pipeline import elicitation_present as present
from baliza.pipeline import elicitation_words as words
from baliza.pipeline.answer_sheet import transcript
from baliza.pipeline.elicitation import Stakes, known_curves
from baliza.pipeline.ranking import AS_PUBLISHED, Ranking, constants_of
from baliza.pipeline.sheets import person_name
from baliza.pipeline.study import DIMENSIONS, Pipeline

_VIEWS = {
    "curves": mark("Curves and constants"),
    "triangle": mark("Triangle of constants"),
    "group": mark("Decision makers side by side"),
    "answers": mark("Answers"),
}


class PreferencesStep(Step):
    name = "preferences"
    title = mark("Preferences")
    help_page = "elicitation"

    @classmethod
    def status(cls, document: Document, key: str) -> Status:
        study: Any = document.contents.studies[key]
        person, result = study.decision_maker, document.current_result(key)
        if not person.preferences:
            return "waiting"
        stakes = Stakes(result.max_losses if isinstance(result, Ranking) else {}, {})
        return "stale" if basis.outdated(person, known_curves(person, stakes)) else "ready"

    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        self.wizard: Wizard | None = None
        self._shown: tuple[Pipeline, str] | None = None
        self._data: tuple[Any, ...] = ()
        self._stakes = Stakes({}, {})
        self._losses: dict[tuple[Curve, ...], Floats] = {}  # of these data, under each set of curves
        self.runner = Runner(self)
        self.runner.failed.connect(lambda error: self._say(tr("The sections cannot be ranked yet."), str(error)))
        self.people, self.headline = PeopleBar(self), Headline()
        self.start = button(tr("Start the interview…"), partial(self.elicit, tuple(DIMENSIONS), True))
        self.constants = button(tr("Elicit the constants…"), partial(self.elicit, (), True))
        self.paused, self.outdated, self.warnings, self.notes = (
            Banner("info"),
            Banner(folded_lines=3),
            Banner(),
            Banner("info"),
        )
        self._paused = panel(
            row(
                (self.paused, 1),
                button(tr("Resume the interview…"), self.resume, "primary"),
                button(tr("Discard it"), self.discard),
                spacing=6,
            )
        )
        self._outdated = panel(
            row(
                (self.outdated, 1),
                button(
                    tr("They still hold"), self.confirm, help=tr("Keep the constants as they are, and clear this flag.")
                ),
                spacing=6,
            )
        )
        self._paused.hide()
        self._outdated.hide()
        self.curves = CurvesView(lambda name: self.elicit((name,), False))
        self.triangle, self.group, self.answers = TriangleView(), GroupView(), AnswersView()
        self.triangle.chosen.connect(self._use_constants)
        self.tabs, self._stack = QTabBar(drawBase=False, expanding=False), QStackedWidget()
        for text in _VIEWS.values():
            self.tabs.addTab(tr(text))
        self._nothing = panel()
        for view in (self.curves, self.triangle, self.group, self.answers, self._nothing):
            self._stack.addWidget(view)
        self.tabs.currentChanged.connect(self.refresh)
        column(
            row(
                self.people,
                None,
                button(tr("Type the preferences…"), self.type_preferences),
                self.constants,
                self.start,
                spacing=6,
            ),
            self._paused,
            self._outdated,
            self.warnings,
            self.notes,
            row(self.tabs, None),
            self.headline,
            (self._stack, 1),
            on=self,
            spacing=6,
        )

    @property
    def person(self) -> DecisionMaker:
        return self.study.decision_maker

    @property
    def stakes(self) -> Stakes:
        study = self.study
        data = (study.sections, study.scenarios, study.pairs, study.constants, study.as_published)
        if data != self._data:
            self._data, self._stakes, self._losses = data, Stakes.of(study), {}
        return self._stakes

    def show_view(self, name: str) -> None:
        self.tabs.setCurrentIndex(list(_VIEWS).index(name))

    def refresh(self) -> None:
        study, view = self.study, list(_VIEWS)[self.tabs.currentIndex()]
        if self._shown and self._shown[0] is study and self._shown[1] == view:
            return
        self._shown = study, view
        self.runner.cancel()
        person, curves = self.person, known_curves(self.person, self.stakes)
        self.people.refresh()
        self._show_flags(person, curves)
        if view == "curves":
            self.headline.set_text(*present.preferences_headline(person, curves))
            self.curves.show_person(person, curves, self.stakes.largest)
            self._stack.setCurrentWidget(self.curves)
        elif view == "answers":
            self._show_answers()
        elif not self.stakes.largest:
            self._say(tr("The sections cannot be ranked yet."), tr("Complete the Data step first."))
        elif view == "triangle":
            self._show_triangle()
        else:
            self._show_group()

    def _say(self, sentence: str, detail: str = "") -> None:
        self.headline.set_text(sentence, detail)
        self._stack.setCurrentWidget(self._nothing)

    def _show_flags(self, person: DecisionMaker, curves: dict[str, Curve]) -> None:
        self._paused.setVisible(person.unfinished is not None)
        if person.unfinished:
            count = len(person.unfinished.standing)
            self.paused.set_lines(
                [
                    tr(
                        "An interview is unfinished. Answers so far: {count}. They take effect when it is finished.",
                        count=count,
                    )
                ]
            )
        outdated = basis.outdated(person, curves)
        self.outdated.set_lines(outdated)
        self._outdated.setVisible(bool(outdated))
        lines: list[Any] = [AS_PUBLISHED] if self.study.as_published else []
        lines += basis.stopped_early(person)
        if interview := elicitation.constants_interview(person):
            standing = elicitation.interviewer(interview).contradictions()
            lines += [tr("A contradiction was kept. {check}", check=words.check_text(check)) for check in standing]
        else:
            lines += basis.contradicted(person)
        self.warnings.set_lines(lines)
        harmless = [] if outdated else basis.changes(person, curves)[1]
        self.notes.set_lines(
            tr(
                "{dimension}: the curve has changed since the scale constants were elicited, but they did not depend "
                "on it.",
                dimension=words.title(name),
            )
            for name in harmless
        )
        only_constants = len(curves) == len(DIMENSIONS) and (bool(outdated) or not person.preferences)
        with_role(self.constants, "primary" if only_constants and not person.unfinished else "")
        with_role(self.start, "" if only_constants or person.unfinished else "primary")

    def _show_answers(self) -> None:
        table = transcript(self.person, person_name(self.study, self.study.active))
        if not table.rows:
            self._say(
                tr("This decision maker has not been interviewed."),
                tr("Every answer will be listed here with its time."),
            )
            return
        self.headline.set_text(
            tr("Answers on record: {count}.", count=len(table.rows)),
            tr("Those that were taken back stay on record, and count for nothing."),
        )
        self.answers.show_table(table)
        self._stack.setCurrentWidget(self.answers)

    def _losses_of(self, people: list[DecisionMaker]) -> list[Floats] | None:
        """None while they are being computed; the step is then refreshed again."""
        study, known = self.study, self._losses
        curves = [known_curves(person, self.stakes) for person in people]
        missing = {tuple(each.values()): each for each in curves if tuple(each.values()) not in known}
        if not missing:
            return [known[tuple(each.values())] for each in curves]

        def done(found: dict[tuple[Curve, ...], Floats]) -> None:
            known.update(found)
            self._shown = None
            self._follow()

        self._say(tr("Computing…"))
        self.runner.start(
            lambda run: {key: elicitation.dimension_losses(study, each, run) for key, each in missing.items()}, done
        )
        return None

    def _is_complete(self, person: DecisionMaker) -> bool:
        return bool(person.preferences) and len(known_curves(person, self.stakes)) == len(DIMENSIONS)

    def _show_triangle(self) -> None:
        person, ids = self.person, self.study.sections.id
        if not self._is_complete(person):
            self._say(tr("There are no preferences yet."), tr("Start the interview, or type them."))
        elif found := self._losses_of([person]):
            interview, k = elicitation.constants_interview(person), constants_of(person)
            current = interview and not basis.outdated(person, known_curves(person, self.stakes))
            region = elicitation.interviewer(interview).tradeoffs.corners if interview and current else None
            self.headline.set_text(*present.triangle_headline(ids, found[0], k, sensitivity.leaders(found[0])))
            self.triangle.show_losses(ids, found[0], k, region)
            self._stack.setCurrentWidget(self.triangle)

    def _show_group(self) -> None:
        study = self.study
        ready = [
            (name, p) for name, p in zip(names_in(study), study.decision_makers, strict=True) if self._is_complete(p)
        ]
        if len(ready) < 2:
            self._say(
                tr("This view needs two decision makers with preferences."),
                tr("Add one from the Decision makers menu above, and interview each in turn."),
            )
        elif found := self._losses_of([person for _, person in ready]):
            totals = np.array([losses @ constants_of(person) for losses, (_, person) in zip(found, ready, strict=True)])
            self.group.show_people(study.sections.id, [name for name, _ in ready], totals, self.headline)
            self._stack.setCurrentWidget(self.group)

    def _change(self, person: DecisionMaker, what: Message) -> None:
        self.apply(elicitation.with_person(self.study, person), what)

    def elicit(self, asks: tuple[str, ...], constants: bool) -> None:
        if self.person.unfinished:
            question = tr("An interview with this decision maker is unfinished. A new one would replace it.")
            choice = dialogs.choose(self, question, {"resume": tr("Resume it"), "new": tr("Start a new one")})
            if choice == "resume":
                self.resume()
            if choice != "new":
                return
        self._open(elicitation.new_interview(known_curves(self.person, self.stakes), asks, constants))

    def resume(self) -> None:
        if self.person.unfinished:
            self._open(self.person.unfinished)

    def _open(self, interview: Interview) -> None:
        self.wizard = Wizard(self, self.study, interview, self.stakes, known_curves(self.person, self.stakes))
        self.wizard.progressed.connect(self._keep_draft)
        self.wizard.finished.connect(self._close)
        self.wizard.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.wizard.show()

    def _keep_draft(self) -> None:
        """Not an edit, but what would be recovered after a crash."""
        if self.wizard and self.wizard.interview.answers:
            paused = elicitation.with_person(self.study, self.person.replace(unfinished=self.wizard.interview))
            self.document.set_draft(self.document.contents.with_study(self.key, paused))

    def _close(self) -> None:
        wizard, self.wizard = self.wizard, None
        if wizard is None:
            return
        self.document.set_draft(None)
        wizard.runner.cancel()
        wizard.deleteLater()
        person, name = self.person, names_in(self.study)[self.study.active]
        if wizard.ending == "finish":
            self._change(
                wizard.state.finish(person, known_curves(person, self.stakes)), msg("interview {name}", name=name)
            )
        elif wizard.ending == "later" and wizard.interview.answers and wizard.interview != wizard.opened_with:
            self._change(person.replace(unfinished=wizard.interview), msg("pause the interview with {name}", name=name))

    def discard(self) -> None:
        self._change(self.person.replace(unfinished=None), msg("discard the unfinished interview"))

    def confirm(self) -> None:
        curves = known_curves(self.person, self.stakes)
        self._change(elicitation.confirmed(self.person, curves), msg("confirm the scale constants"))

    def type_preferences(self) -> None:
        dialog = TypedDialog(self, self.person, known_curves(self.person, self.stakes), self.stakes)
        if dialogs.run(dialog) and dialog.preferences != self.person.preferences:
            self._change(
                elicitation.with_typed(self.person, dialog.preferences, self.stakes), msg("type the preferences")
            )

    def _use_constants(self, k: Floats) -> None:
        old = self.person.preferences
        typed = {name: old[name].replace(k=value) for name, value in zip(DIMENSIONS, k.round(9).tolist(), strict=True)}
        self._change(
            elicitation.with_typed(self.person, typed, self.stakes), msg("take the scale constants from the triangle")
        )
