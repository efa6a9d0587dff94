"""A form built from a model's field declarations."""

import importlib
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel, QWidget

from baliza.core.errors import InputError, Problem
from baliza.core.fields import Field, Model, declared, describe_problem, is_model
from baliza.core.i18n import tr, unit_text
from baliza.gui.widgets.basics import column, label, tip
from baliza.gui.widgets.editors import ChecksEditor, ChoiceEditor, Editor, FlagEditor, LineEditor
from baliza.gui.widgets.rows_editor import RowsEditor

M = TypeVar("M", bound=Model)
_MOST_MESSAGES = 3


def editor_for(field: Field) -> Editor:
    """`Spec.editor` names a class under baliza.gui, as "widgets.variables:VariablesEditor"; else the type decides."""
    if field.spec.editor:
        module, name = field.spec.editor.split(":")
        return getattr(importlib.import_module(f"baliza.gui.{module}"), name)(field)
    if is_model(field.type):
        return OptionalForm(field) if field.optional else Form(field.type)
    if is_model(field.item):
        return RowsEditor(field)
    if field.spec.choices:
        return ChecksEditor(field) if field.item else ChoiceEditor(field)
    return FlagEditor(field) if field.type is bool else LineEditor(field)


@dataclass
class _Row:
    field: Field
    editor: Editor
    widgets: list[QWidget]
    error: QLabel
    shown: bool = True


class Form(Editor):
    """Keeps a draft: what the user typed stays, valid or not, and so do the fields that it does not show."""

    wide = True

    def __init__(self, model: type[Model], only: Collection[str] | None = None) -> None:
        super().__init__()
        self.model = model
        self._draft: dict[str, Any] = {name: field.default for name, field in declared(model).items()}
        self._rows: dict[str, _Row] = {}
        self._headings: dict[str, QLabel] = {}
        self._grid = QGridLayout(self)
        self._grid.setSpacing(5)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(0, 5)
        self._grid.setColumnStretch(1, 4)
        fields = [f for f in declared(model).values() if f.spec.editor != "none" and (only is None or f.name in only)]
        for group in dict.fromkeys(field.spec.group for field in fields):
            if group:
                self._headings[group] = self._add_across(label(tr(group), "group"))
            for field in fields:
                if field.spec.group == group:
                    self._add(field)

    def _add_across(self, widget: Any) -> Any:
        self._grid.addWidget(widget, self._grid.rowCount(), 0, 1, 3)
        return widget

    def _add(self, field: Field) -> None:
        editor, spec = editor_for(field), field.spec
        widgets: list[QWidget] = [editor]
        if editor.wide:
            plain = isinstance(editor, LineEditor | ChecksEditor)
            name = self._add_across(
                label(spec.title(), "" if plain else "heading" if spec.group else "group", wrap=True)
            )
            self._add_across(editor)
        else:
            name, line = label(spec.name(), wrap=True), self._grid.rowCount()
            self._grid.addWidget(name, line, 0)
            self._grid.addWidget(editor, line, 1, 1, 2 if isinstance(editor, ChoiceEditor) and not spec.unit else 1)
            if spec.unit:
                widgets.append(label(unit_text(spec.unit), "muted"))
                self._grid.addWidget(widgets[-1], line, 2, Qt.AlignmentFlag.AlignLeft)
        for widget in (name, editor):
            widget.setToolTip(tip(spec.explanation()))
        (editor.focusProxy() or editor).setAccessibleName(spec.title())
        error = self._add_across(label(role="error", wrap=True))
        error.hide()
        self._rows[field.name] = _Row(field, editor, [name, *widgets], error)
        editor.edited.connect(lambda: self._take(field.name))

    def editor(self, name: str) -> Any:
        return self._rows[name].editor

    def _take(self, name: str) -> None:
        self._draft[name] = self._rows[name].editor.value()
        self._follow_draft()
        self.edited.emit()

    def value(self) -> dict[str, Any]:
        return dict(self._draft)

    def set_value(self, value: Any) -> None:
        self._draft = value.model_dump() if isinstance(value, Model) else dict(value or self._draft)
        for name, row in self._rows.items():
            row.editor.set_value(self._draft.get(name))
        self._follow_draft()

    def _follow_draft(self) -> None:
        for row in self._rows.values():
            row.shown = row.field.spec.applies(self._draft)
            for widget in row.widgets:
                widget.setVisible(row.shown)
            row.editor.set_context(self._draft)
        for group, heading in self._headings.items():
            heading.setVisible(any(row.shown for row in self._rows.values() if row.field.spec.group == group))

    def mark(self, problems: list[Problem]) -> list[Problem]:
        for name, row in self._rows.items():
            own = [replace(problem, path=problem.path[1:]) for problem in problems if problem.path[:1] == (name,)]
            lines = [
                describe_problem(row.field.item or row.field.type, problem)
                for problem in row.editor.mark(own)[:_MOST_MESSAGES]
            ]
            row.error.setText("\n".join(lines))
            row.error.setVisible(bool(lines))
            for widget in row.widgets:  # a hidden field at fault must be seen to be mended
                widget.setVisible(row.shown or bool(own))
        return [problem for problem in problems if not problem.path or problem.path[0] not in self._rows]

    def salvage(self, base: M) -> tuple[M, list[Problem]]:
        """`base` with every field of the draft that is acceptable, and the faults of the others, marked in place."""
        draft, problems = (
            {name: value for name, value in self._draft.items() if name not in ("name", "notes")},
            list[Problem](),
        )
        while True:
            try:
                model = base.replace(**draft)
                break
            except InputError as error:
                problems = problems or error.problems
                faulty = {problem.path[0] for problem in error.problems if problem.path} & draft.keys()
                draft = {name: value for name, value in draft.items() if faulty and name not in faulty}
        self.mark(problems)
        return model, problems

    def parsed(self) -> Any:
        """The draft as its model. Raises InputError, after marking the faults in place."""
        try:
            model = self.model.parse(self._draft)
        except InputError as error:
            self.mark(error.problems)
            raise
        self.mark([])
        return model


class OptionalForm(Editor):
    """A nested model that can be switched off."""

    wide = True

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.box, self.form = QCheckBox(tr("Include")), Form(field.type)
        self.form.set_value(None)
        self.box.toggled.connect(self.form.setVisible)
        self.box.clicked.connect(self.edited)
        self.form.edited.connect(self.edited)
        column(self.box, self.form, on=self, spacing=4)
        self.form.hide()

    def value(self) -> Any:
        return self.form.value() if self.box.isChecked() else None

    def set_value(self, value: Any) -> None:
        self.box.setChecked(value is not None)
        self.form.set_value(value)

    def mark(self, problems: list[Problem]) -> list[Problem]:
        return self.form.mark(problems)
