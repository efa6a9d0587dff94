"""The dialog in which one variable gets any law."""

from typing import Annotated, Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QWidget

from baliza.core.display import Column, Table
from baliza.core.errors import InputError, Problem
from baliza.core.fields import Field, Model, Spec, declared
from baliza.core.i18n import listed, tr, unit_text
from baliza.gui.widgets import dialogs
from baliza.gui.widgets import variable_drafts as drafts
from baliza.gui.widgets.basics import Banner, button, card, column, label, row, tip
from baliza.gui.widgets.cards import Plot
from baliza.gui.widgets.editors import Choice, Editor, LineEditor, choices_of
from baliza.gui.widgets.fit_data import DataEditor
from baliza.gui.widgets.rows_editor import RowsEditor
from baliza.gui.widgets.table import TableModel, TableView
from baliza.gui.widgets.variable_preview import density_chart
from baliza.gui.widgets.variable_table import Entry
from baliza.probability.variables import FORMS, PARAMETERS, SHIFTED, Variable, parameter_label

_ENDS = ("truncate_low", "truncate_high")
_IN_ITS_UNIT = ("value", "mean", "std", "location", "scale", "lower", "mode", "upper", "shift", "data", *_ENDS)


class _Quantile(Model):
    probabilities: Annotated[float, Spec("Cumulative probability", ge=0, le=1, aliases=("p", "F", "Probability"))]
    values: Annotated[float, Spec("Value", aliases=("x",))]


class _Extras(Model):
    truncate_low: Annotated[float | None, Spec("Truncated below", help="The lowest value kept.", blank="no limit")]
    truncate_high: Annotated[float | None, Spec("Truncated above", help="The highest value kept.", blank="no limit")]
    quantiles: Annotated[tuple[_Quantile, ...], Spec("Quantiles", help="Probabilities rise from 0 to 1.")]


class VariableDialog(QDialog):
    """Once accepted, `draft` is a valid variable."""

    def __init__(self, parent: QWidget, entry: Entry) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Variable {name}", name=entry.title) if not entry.field else entry.title)
        variable = drafts.parsed(entry.draft)
        self.entry, self.draft = entry, variable.model_dump() if variable else entry.draft
        if self.draft.get("distribution") not in FORMS:
            self.draft = self.draft | {"distribution": "normal"}
        self.distribution, self.given_by = Choice(choices_of(declared(Variable)["distribution"])), Choice()
        self.distribution.setMaxVisibleItems(len(FORMS))
        self.editors: dict[str, Editor] = {}
        self._captions: dict[str, tuple[Any, Any]] = {}
        self.plot, self.facts, self.problems = Plot(), TableModel(), Banner("problem", 3)
        buttons = dialogs.ok_cancel(self)
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        fit = button(
            tr("Fit to data…"), self.fit, help=tr("Paste or import measured values, and choose a law for them.")
        )
        about = label(tr(entry.field.spec.help) if entry.field and entry.field.spec.help else "", "muted", wrap=True)
        about.setVisible(bool(about.text()))
        inputs = card(about, self._lay_out_fields(), self.problems, None)
        inputs.setFixedWidth(420)
        facts = TableView(self.facts, most_rows=1)
        facts.setSortingEnabled(False)
        column(row(inputs, (column((self.plot, 1), facts), 1)), row(fit, None, buttons), on=self, margin=12)
        self.distribution.activated.connect(self._change_distribution)
        self.given_by.activated.connect(self._change_form)
        self.resize(1040, 440)
        self._fill()

    def _lay_out_fields(self) -> QGridLayout:
        grid, fields = QGridLayout(), declared(Variable) | declared(_Extras)
        grid.setSpacing(5)
        grid.setColumnStretch(1, 1)
        for line, (text, box) in enumerate(((tr("Distribution"), self.distribution), (tr("Given by"), self.given_by))):
            box.setAccessibleName(text)
            grid.addWidget(label(text), line, 0)
            grid.addWidget(box, line, 1, 1, 2)
        parameters = [name for name in declared(Variable) if name in PARAMETERS and name not in declared(_Quantile)]
        for name in (*parameters, "quantiles", "shift", *_ENDS, "largest_of", *drafts.LABELS):
            editor = self.editors[name] = self._editor(fields[name])
            caption, unit, line = label(tr(fields[name].spec.label)), label(role="muted"), grid.rowCount()
            self._captions[name] = caption, unit
            for widget in (caption, editor):
                widget.setToolTip(tip(fields[name].spec.explanation()))
            (editor.focusProxy() or editor).setAccessibleName(caption.text())
            grid.addWidget(caption, line, 0)
            grid.addWidget(unit, line, 2)
            if editor.wide:
                grid.addWidget(editor, line + 1, 0, 1, 3)
            else:
                grid.addWidget(editor, line, 1)
        return grid

    def _editor(self, field: Field) -> Editor:
        if not field.item:
            line = LineEditor(field)
            line.line.textEdited.connect(self._read)
            return line
        editor = DataEditor(field) if field.name == "data" else RowsEditor(field)
        editor.edited.connect(self._read)
        return editor

    def _shown(self) -> list[str]:
        distribution, form = self.distribution.value(), self.given_by.value()
        names = ["quantiles"] if "probabilities" in form else list(form)
        names += ["shift"] if distribution in SHIFTED or self.draft.get("shift") else []
        names += [] if distribution == "constant" else [*_ENDS, "largest_of"]
        return names + ([] if self.entry.field else list(drafts.LABELS))

    def _fill(self, form: tuple[str, ...] | None = None) -> None:
        """Show the draft."""
        draft, distribution = self.draft, self.draft["distribution"]
        self.distribution.set_value(distribution)
        forms = FORMS[distribution]
        self.given_by.set_options(
            {each: listed(_lower(parameter_label(distribution, name)) for name in each) for each in forms}
        )
        variable = drafts.parsed(draft)
        nearest = max(forms, key=lambda each: len(drafts.only(draft, *each)))
        self.given_by.set_value(form or (variable.form if variable else nearest))
        pairs = zip(draft.get("probabilities") or (), draft.get("values") or (), strict=False)
        values = draft | dict(zip(_ENDS, draft.get("truncate") or (), strict=False))
        values["quantiles"] = [{"probabilities": p, "values": x} for p, x in pairs]
        shown = self._shown()
        for name, editor in self.editors.items():
            editor.set_value(values.get(name))
            if name in PARAMETERS:
                self._captions[name][0].setText(parameter_label(distribution, name))
            for widget in (editor, *self._captions[name]):
                widget.setVisible(name in shown)
        self._read()

    def _read(self) -> None:
        """Take the draft from the fields, and show what it amounts to."""
        distribution = self.distribution.value()
        values = {name: self.editors[name].value() for name in self._shown()}
        if (quantiles := values.pop("quantiles", None)) is not None:
            values |= {name: [each[name] for each in quantiles] for name in declared(_Quantile)}
        ends = [values.pop(name, None) for name in _ENDS]
        values |= {"distribution": distribution, "truncate": ends if ends != [None, None] else None}
        self.draft = drafts.without(drafts.only(self.draft, *drafts.LABELS) | values)
        unit = self.entry.unit if self.entry.field else self.draft.get("unit", "")
        for name, (_, shown_unit) in self._captions.items():
            of_logs = distribution == "lognormal" and name in ("location", "scale")
            shown_unit.setText(unit_text(unit) if name in _IN_ITS_UNIT and not of_logs else "")
        variable, problems = None, []
        try:
            variable = Variable.parse(self.draft)
            self.draft = variable.model_dump()
        except InputError as error:
            problems = error.problems
        self._mark(problems)
        self.plot.show_chart(density_chart(variable, self.entry.symbol, unit))
        self._captions["largest_of"][1].setText(tr("draws"))
        self.facts.set_table(_facts(variable))

    def _mark(self, problems: list[Problem]) -> None:
        lines = []
        for problem in problems:
            name, *rest = (*problem.path, "")
            caption = self._captions.get(str(name), (None,))[0]
            where = [
                caption.text() if caption else tr(declared(Variable)[str(name)].spec.label) if name else "",
                tr("row {number}", number=rest[0] + 1)
                if name != "truncate" and rest and isinstance(rest[0], int)
                else "",
            ]
            lines.append(": ".join(filter(None, [*where, str(problem.message)])))
        for name, editor in self.editors.items():
            own = "truncate" if name in _ENDS else name
            editor.mark([Problem(p.message, p.path[1:]) for p in problems if p.path[:1] == (own,)])
        self.problems.set_lines(lines)
        self.ok.setEnabled(not problems)

    def _change_distribution(self) -> None:
        self.draft = drafts.with_distribution(self.draft, self.distribution.value())
        self._fill()

    def _change_form(self) -> None:
        form = self.given_by.value()
        if variable := drafts.parsed(self.draft):
            try:
                self.draft = variable.converted(variable.distribution, form).model_dump()
            except InputError:
                self.draft = drafts.only(self.draft, "distribution", *form, *drafts.LABELS, *drafts.MODIFIERS)
        self._fill(form)

    def fit(self) -> None:
        from baliza.gui.widgets.fit_dialog import FitDialog

        unit = self.entry.unit if self.entry.field else self.draft.get("unit", "")
        dialog = FitDialog(self, self.entry.symbol, unit, self.draft.get("data") or ())
        if dialogs.run(dialog) and dialog.variable:
            self.draft = drafts.with_law(self.draft, dialog.variable)
            self._fill()


def _lower(text: str) -> str:
    return text[:1].lower() + text[1:]


def _facts(variable: Variable | None) -> Table:
    columns = [Column(title) for title in (tr("Mean"), tr("Std. dev."), "1%", "5%", tr("Median"), "95%", "99%")]
    if variable is None:
        return Table("", columns, [])
    law = variable.law()
    return Table("", columns, [[float(v) for v in (law.mean, law.std, *law.ppf([0.01, 0.05, 0.5, 0.95, 0.99]))]])
