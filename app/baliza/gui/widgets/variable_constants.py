"""The editor of named constants."""

from typing import Annotated, Any

from baliza.core.errors import InputError, Problem
from baliza.core.fields import Field, Model, Spec, declared
from baliza.core.i18n import tr
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.rows_editor import RowsEditor, RowsModel
from baliza.gui.widgets.variable_names import Named, check_new_names, name_changes, names_in, unused_name


class _Constant(Model):
    name: Annotated[str, Spec("Name", help="As it is written in formulas.")]
    value: Annotated[float, Spec("Value", help="The value of a constant.")]


class _ConstantsModel(RowsModel):
    def __init__(self, title: str) -> None:
        super().__init__(list(declared(_Constant).values()), title)
        self.changes: dict[str, str | None] = {}
        self.variables: list[str] = []

    def names(self) -> list[str]:
        return [row["name"] for row in self.rows]

    def blank_row(self) -> dict[str, Any]:
        return {"name": unused_name("c", [*self.names(), *self.variables]), "value": 1.0}

    def change(self, rows: list[dict[str, Any]]) -> None:
        after = [row["name"] for row in rows]
        try:
            check_new_names(after, self.names(), self.variables)
        except InputError as error:
            dialogs.complain(None, error)
            return
        altered = [(old, new) for old, new in zip(self.rows, rows, strict=False) if old != new]
        renaming = (
            len(rows) == len(self.rows) and len(altered) == 1 and altered[0][0]["value"] == altered[0][1]["value"]
        )
        self.changes = name_changes(self.names(), after, renaming)
        super().change(rows)


class ConstantsEditor(RowsEditor):
    """For `dict[str, float]`."""

    def __init__(self, field: Field) -> None:
        self.constants = _ConstantsModel(tr(field.spec.label))
        super().__init__(field, self.constants)
        self.view.verticalHeader().hide()
        self.constants.modelReset.connect(lambda: self.view.setVisible(bool(self.constants.rows)))
        self.view.hide()

    def value(self) -> Any:
        return Named({row["name"]: row["value"] for row in self.constants.rows}, self.constants.changes)

    def set_value(self, value: Any) -> None:
        self.constants.changes = {}
        super().set_value([{"name": name, "value": each} for name, each in (value or {}).items()])

    def set_context(self, draft: dict[str, Any]) -> None:
        self.constants.variables = names_in(draft, "variables")

    def mark(self, problems: list[Problem]) -> list[Problem]:
        places = {name: place for place, name in enumerate(self.constants.names())}
        self.constants.faults = {
            (places[str(p.path[0])],): str(p.message) for p in problems if p.path and p.path[0] in places
        }
        self.constants.repaint()
        return problems
