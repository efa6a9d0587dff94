"""Preferences typed directly."""

import math
from collections.abc import Mapping

from PySide6.QtWidgets import QDialog, QWidget

from baliza.core.errors import InputError, Problem
from baliza.core.i18n import tr, unit_text
from baliza.decision.preferences import DecisionMaker, Preference
from baliza.decision.utility import Curve
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import Banner, button, card, column, label, row
from baliza.gui.widgets.form import Form
from baliza.pipeline import elicitation_words as words
from baliza.pipeline.elicitation import Stakes
from baliza.pipeline.study import DIMENSIONS, LOSS_UNITS


class TypedDialog(QDialog):
    def __init__(self, parent: QWidget, person: DecisionMaker, curves: Mapping[str, Curve], stakes: Stakes) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Type the preferences"))
        self.setMinimumWidth(1120)
        self.preferences: dict[str, Preference] = {}
        self._stakes = stakes
        self.forms = {name: Form(Preference) for name in DIMENSIONS}
        self.total, self.problems = label(role="muted"), Banner("problem")
        cards = []
        for name, form in self.forms.items():
            start = person.preferences.get(name) or (
                Preference.of(curves[name], 1) if name in curves else Preference(k=1)
            )
            form.set_value(start.model_dump() | ({} if person.preferences else {"k": None}))
            form.edited.connect(self._add_up)
            unit = tr("Losses in {unit}.", unit=unit_text(LOSS_UNITS[name]))
            if stakes.lacks(name):
                unit += " " + tr("The data hold no such loss.")
            elif name in stakes.largest:
                unit += " " + tr("The data reach {loss}.", loss=words.roughly(name, stakes.largest[name]))
            cards.append((card(label(words.title(name), "headline"), label(unit, "muted", wrap=True), form, None), 1))
        footer = row(self.total, button(tr("Rescale them to 1"), self._rescale, "link"), None, dialogs.ok_cancel(self))
        column(row(*cards), self.problems, footer, on=self, margin=14)
        self._add_up()

    def _constants(self) -> dict[str, float]:
        typed = {name: form.value()["k"] for name, form in self.forms.items()}
        return {name: k for name, k in typed.items() if isinstance(k, float) and k > 0}

    def _add_up(self) -> None:
        self.total.setText(tr("The scale constants sum to {total:.4g}.", total=math.fsum(self._constants().values())))

    def _rescale(self) -> None:
        constants = self._constants()
        for name, k in constants.items():
            self.forms[name].set_value(self.forms[name].value() | {"k": round(k / math.fsum(constants.values()), 9)})
        self._add_up()

    def accept(self) -> None:
        found = {}
        for name, form in self.forms.items():
            try:
                preference = Preference.parse(form.value())
                if name in self._stakes.largest:
                    preference.curve(self._stakes.largest[name])
                form.mark([])
                found[name] = preference
            except InputError as error:
                form.mark(error.problems)
        problems: list[Problem] = []
        if len(found) == len(self.forms):
            try:
                self.preferences = DecisionMaker.parse({"preferences": found}).preferences
                super().accept()
            except InputError as error:
                problems = error.problems
        self.problems.set_lines(problem.message for problem in problems)
