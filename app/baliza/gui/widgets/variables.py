"""Editors of random variables, for `Spec(editor=...)`."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from baliza.core.errors import InputError, Problem
from baliza.core.fields import Field, Model, declared, describe_path, unknown
from baliza.core.i18n import msg, tr
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import button, column, row
from baliza.gui.widgets.editors import Editor
from baliza.gui.widgets.import_dialog import import_file
from baliza.gui.widgets.variable_constants import ConstantsEditor
from baliza.gui.widgets.variable_dialog import VariableDialog
from baliza.gui.widgets.variable_drafts import Draft, draft_of
from baliza.gui.widgets.variable_names import Named, check_new_names, name_changes, names_in, unused_name
from baliza.gui.widgets.variable_preview import DensityPreview
from baliza.gui.widgets.variable_sheet import read_variables
from baliza.gui.widgets.variable_table import Entry, VariablesModel, VariablesView
from baliza.probability.variables import Variable
from baliza.tables.names import names_of, plain
from baliza.tables.units import factor

__all__ = ["ConstantsEditor", "FixedVariablesEditor", "VariableEditor", "VariablesEditor"]


class _Variables(Editor):
    """The table, its buttons, and the density of the current row."""

    wide = True

    def __init__(self, field: Field, named_by_user: bool = False) -> None:
        super().__init__()
        self.field = field
        self.model = VariablesModel(tr(field.spec.label), named_by_user)
        self.view, self.preview, self.buttons = VariablesView(self.model), DensityPreview(), row(None, spacing=2)
        self.add_button(
            tr("Edit…"), self.edit, tr("Own parameters, shift, truncation, largest of n, or a fit to your data.")
        )
        column(self.view, self.buttons, self.preview, on=self, spacing=2)
        self.setFocusProxy(self.view)
        self.model.written.connect(self._write)
        self.view.pasted.connect(self._merge_or_complain)
        self.view.selectionModel().currentRowChanged.connect(self._show_preview)
        self.view.doubleClicked.connect(lambda index: None if self.model.editable(index.column()) else self.edit())

    def add_button(self, text: str, action: Callable[[], Any], help: str = "") -> None:
        self.buttons.insertWidget(self.buttons.count() - 1, button(text, action, "link", help))

    @property
    def entries(self) -> list[Entry]:
        return self.model.entries

    @property
    def current_row(self) -> int:
        return max(self.view.currentIndex().row(), 0)

    def select(self, name: str) -> None:
        self.view.setCurrentIndex(self.model.index([entry.name for entry in self.entries].index(name), 0))

    def _show(self, entries: list[Entry]) -> None:
        self.model.set_entries(entries)
        self._show_preview()

    def _show_preview(self) -> None:
        entry = self.entries[self.current_row] if self.entries else Entry("", {})
        self.preview.show_draft(entry.draft, entry.symbol, entry.unit)

    def _write(self, entries: list[Entry], typed: bool = False) -> None:
        self._show(entries)
        self.edited.emit()

    def edit(self) -> None:
        """Open the current row in the dialog."""
        if not self.entries:
            return
        entries, place = list(self.entries), self.current_row
        dialog = VariableDialog(self, entries[place])
        if dialogs.run(dialog):
            entries[place] = replace(entries[place], draft=dialog.draft)
            self._write(entries)

    def import_variables(self) -> None:
        if found := import_file(self, lambda path, answers, _: read_variables(path, answers)):
            self._merge_or_complain(found)

    def _merge_or_complain(self, found: dict[str, Draft]) -> None:
        try:
            entries = self._merged(found)
        except InputError as error:
            dialogs.complain(self, error)
        else:
            self._write(entries)

    def _merged(self, found: dict[str, Draft]) -> list[Entry]:
        """Each imported variable takes the place of the row that it names."""
        entries = list(self.entries)
        for name, draft in found.items():
            places = [place for place, entry in enumerate(entries) if name in (entry.name, entry.symbol)] or [
                place
                for place, entry in enumerate(entries)
                if entry.field and plain(name) in names_of(entry.name, entry.field.spec)
            ]
            if len(places) != 1:
                raise InputError(unknown(name, [entry.name for entry in entries]))
            entry = entries[places[0]]
            if draft.get("unit") and factor(draft["unit"], entry.unit) != 1:
                cause = msg(
                    "{name} is given in {found}, but is needed in {unit}; convert its values first",
                    name=name,
                    found=draft["unit"],
                    unit=entry.unit or "–",
                )
                raise InputError(cause)
            entries[places[0]] = replace(entry, draft=draft)
        return entries

    def mark(self, problems: list[Problem]) -> list[Problem]:
        self.model.set_faults(problems)
        titles = {entry.name: entry.title for entry in self.entries}
        return [
            replace(p, path=(titles[str(p.path[0])], describe_path(Variable, p.path[1:]))[: len(p.path)])
            if p.path and p.path[0] in titles
            else p
            for p in problems
        ]


class VariablesEditor(_Variables):
    """For `dict[str, Variable]`: the user names the variables."""

    def __init__(self, field: Field) -> None:
        super().__init__(field, named_by_user=True)
        self._changes: dict[str, str | None] = {}
        self._constants: list[str] = []
        self.add_button(tr("Add"), self.add)
        self.add_button(tr("Remove"), self.remove)
        self.add_button(tr("Import…"), self.import_variables, _import_help())

    def add(self, *names: str) -> None:
        names = names or (unused_name("X", [*self._constants, *(entry.name for entry in self.entries)]),)
        new = [Entry(name, {"distribution": "normal", "mean": 1.0, "cov": 0.1}) for name in names]
        self._write([*self.entries, *new])
        self.view.setCurrentIndex(self.model.index(self.model.count() - 1, 0))
        self.view.setFocus()

    def remove(self) -> None:
        """The selected rows, or else the last."""
        gone = self.view.selected_rows() or [len(self.entries) - 1]
        self._write([entry for place, entry in enumerate(self.entries) if place not in gone])

    def _write(self, entries: list[Entry], typed: bool = False) -> None:
        before, after = [entry.name for entry in self.entries], [entry.name for entry in entries]
        try:
            check_new_names(after, before, self._constants)
        except InputError as error:
            dialogs.complain(self, error)
            return
        self._changes = name_changes(before, after, renaming=typed)
        super()._write(entries)

    def _merged(self, found: dict[str, Draft]) -> list[Entry]:
        return [Entry(*item) for item in ({entry.name: entry.draft for entry in self.entries} | found).items()]

    def value(self) -> Any:
        return Named({entry.name: entry.draft for entry in self.entries}, self._changes)

    def set_value(self, value: Any) -> None:
        self._changes = {}
        self._show([Entry(name, draft_of(each)) for name, each in (value or {}).items()])

    def set_context(self, draft: dict[str, Any]) -> None:
        self._constants = names_in(draft, "constants")


class FixedVariablesEditor(_Variables):
    """For a Model with a declared `Variable` or `Variable | None` field for each name.

    A field's `when` refers to the siblings of the model itself, and hides its row while that is not in use.
    """

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.fields = {name: each for name, each in declared(field.type).items() if each.spec.editor != "none"}
        self._drafts: dict[str, Any] = {}
        self._context: dict[str, Any] = {}
        self.add_button(tr("Import…"), self.import_variables, _import_help())

    def _list(self, at_fault: Any = ()) -> None:
        entries = [
            Entry(name, draft_of(self._drafts.get(name)), field)
            for name, field in self.fields.items()
            if field.spec.applies(self._context) or name in at_fault
        ]
        if entries != self.entries:
            self._show(entries)

    def _write(self, entries: list[Entry], typed: bool = False) -> None:
        self._drafts = self._drafts | {entry.name: entry.draft or None for entry in entries}
        super()._write(entries)

    def value(self) -> Any:
        return dict(self._drafts)

    def set_value(self, value: Any) -> None:
        given = value.model_dump() if isinstance(value, Model) else dict(value or {})
        self._drafts = {name: field.default for name, field in self.fields.items()} | given
        self._list()

    def set_context(self, draft: dict[str, Any]) -> None:
        self._context = draft
        self._list()

    def mark(self, problems: list[Problem]) -> list[Problem]:
        self._list([problem.path[0] for problem in problems if problem.path])
        return super().mark(problems)


class VariableEditor(_Variables):
    """For one `Variable` or `Variable | None`."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.set_value(field.default)

    def _merged(self, found: dict[str, Draft]) -> list[Entry]:
        return super()._merged({self.field.name: next(iter(found.values()))} if len(found) == 1 else found)

    def value(self) -> Any:
        return self.entries[0].draft or None

    def set_value(self, value: Any) -> None:
        self._show([Entry(self.field.name, draft_of(value), self.field)])

    def mark(self, problems: list[Problem]) -> list[Problem]:
        self.model.set_faults([replace(problem, path=(self.field.name, *problem.path)) for problem in problems])
        return problems


def _import_help() -> str:
    return tr("A table with a row for each variable. To see its layout, right-click this table and export it.")
