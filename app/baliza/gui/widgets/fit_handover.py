"""“Use this fit”: put a fitted law into a variable of any study in the project."""

from collections.abc import Collection, Mapping

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from baliza.core.errors import InputError
from baliza.core.fields import describe_path
from baliza.core.i18n import msg, tr, unit_text
from baliza.core.study import Study
from baliza.gui.document import Document
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import Banner, column, label
from baliza.gui.widgets.editors import Choice
from baliza.gui.widgets.variable_names import check_new_names, unused_name
from baliza.probability.variables import Variable
from baliza.reliability.fit_targets import Target, filled, names_its_variables, targets, with_variable
from baliza.tables.units import factor


class HandoverDialog(QDialog):
    """Once accepted, `changed` is the chosen study with the fit in it. `faulty` studies have marked entries."""

    def __init__(
        self,
        parent: QWidget,
        studies: Mapping[str, Study],
        laws: Mapping[str, Variable],
        unit: str,
        faulty: Collection[str] = (),
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Use this fit"))
        self._studies, self._laws, self._unit, self._faulty = studies, laws, unit, faulty
        self.changed: Study | None = None
        self.law, self.variable, self.name = Choice({name: name for name in laws}), Choice(), QLineEdit()
        self.study = Choice({key: study.name for key, study in studies.items()})
        self.before, self.after = label(wrap=True), label(role="heading", wrap=True)
        self.warnings, self.problems = Banner(), Banner("problem", 3)
        self._grid = QFormLayout()
        for text, widget in (
            (tr("Distribution"), self.law),
            (tr("Study"), self.study),
            (tr("Variable"), self.variable),
            (tr("Name"), self.name),
            (tr("Now"), self.before),
            (tr("Becomes"), self.after),
        ):
            self._grid.addRow(text, widget)
        buttons = dialogs.ok_cancel(self, tr("Use this fit"))
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        column(self._grid, self.warnings, self.problems, None, buttons, on=self, margin=14)
        self.study.activated.connect(self._list_variables)
        for changed in (self.law.activated, self.variable.activated, self.name.textEdited):
            changed.connect(self._try)
        self.resize(620, 250)
        self._list_variables()

    def _list_variables(self) -> None:
        study = self._studies[self.study.value()]
        self._targets = {target.path: target for target in targets(study)}
        titles = {
            path: f"{target.title} ({unit_text(target.unit)})" if target.unit else target.title
            for path, target in self._targets.items()
        }
        self.variable.set_options(titles | ({(): tr("A new variable")} if names_its_variables(study) else {}))
        self._taken = [*(str(path[-1]) for path in self._targets), *getattr(study, "constants", ())]
        self.name.setText(unused_name("X", self._taken))
        self._try()

    def _try(self) -> None:
        study, name = self._studies[self.study.value()], self.name.text().strip()
        law, existing = self._laws[self.law.value()], self._targets.get(self.variable.value())
        target = existing or Target(("variables", name), name, self._unit, None)
        self._grid.setRowVisible(self.name, not existing)
        self.before.setText(target.current.describe() if target.current else "–")
        unlabelled = not target.unit and names_its_variables(study)  # a declared variable without one is a pure number
        scale = factor(self._unit, target.unit) if self._unit and not unlabelled else 1
        units = {"found": unit_text(self._unit), "unit": unit_text(target.unit) or "–"}
        warning = tr("The data are in {found} and this variable is in {unit}. Nothing is converted.", **units)
        self.warnings.set_lines([warning] if scale is None else [])
        self.changed, faults = None, []
        self.after.setText("")
        try:
            if scale not in (None, 1):
                raise InputError(
                    msg("The data are in {found} and this variable is in {unit}. Convert the data first.", **units)
                )
            if self.study.value() in self._faulty:
                raise InputError(msg("That study has marked entries. Mend them first."))
            check_new_names([] if existing else [name], (), self._taken)
            variable = filled(target, law if existing else law.replace(unit=self._unit))
            self.after.setText(variable.describe())
            self.changed = with_variable(study, target.path, variable)
        except InputError as error:
            faults = [
                ": ".join(filter(None, [describe_path(type(study), p.path), str(p.message)])) for p in error.problems
            ]
        self.problems.set_lines(faults)
        self.ok.setEnabled(not faults)


def use_fit(parent: QWidget, document: Document, laws: Mapping[str, Variable], unit: str = "") -> None:
    """Ask which of `laws`, by their titles, goes to which variable; then make that one edit and show its study."""
    studies = {
        key: study for key, study in document.contents.studies.items() if targets(study) or names_its_variables(study)
    }
    if not studies:
        raise InputError(msg("No study in this project has random variables yet. Add one in any tab first."))
    dialog = HandoverDialog(parent, studies, laws, unit, document.unaccepted)
    if dialogs.run(dialog) and dialog.changed:
        document.update(dialog.study.value(), dialog.changed, msg("use a fitted distribution"))
        document.revealed.emit(dialog.study.value())
