"""Editors for the fields of the study `elicitation`, which are keyed by the names of its dimensions."""

from dataclasses import replace
from typing import Any

from baliza.core.errors import Problem
from baliza.core.fields import Field, Spec, declared
from baliza.core.i18n import tr
from baliza.decision.study import Dimension
from baliza.gui.widgets.rows_editor import RowsEditor, RowsModel

_NAME = Field("name", Spec("Dimension", help="A short name, used once."), str, False, True, "")
_LEVEL = Field(
    "level", Spec("Level of indifference", help="A loss in the first dimension of the order.", ge=0), float, False, True
)


class _Rows(RowsModel):
    names: tuple[str, ...] = ()  # to choose from in the first column

    def options(self, column: int) -> list[str]:
        return super().options(column) if column else list(self.names)


class _Named(RowsEditor):
    def __init__(self, field: Field, *columns: Field) -> None:
        self.rows = _Rows([_NAME, *columns], tr(field.spec.label))
        super().__init__(field, self.rows)

    def keys(self) -> list[str]:
        """A repeated name gets a space, so that its row is not lost from the mapping and the study can refuse it."""
        keys: list[str] = []
        for each in self.rows.rows:
            key = each.get("name") or ""
            while key in keys:
                key += " "
            keys.append(key)
        return keys

    def set_context(self, draft: dict[str, Any]) -> None:
        self.rows.names = tuple(draft.get("dimensions") or ())

    def mark(self, problems: list[Problem]) -> list[Problem]:
        rows: dict[str | int, int] = {key: index for index, key in enumerate(self.keys())}
        super().mark([replace(p, path=(rows.get(p.path[0], p.path[0]), *p.path[1:])) for p in problems if p.path])
        return problems


class DimensionsEditor(_Named):
    def __init__(self, field: Field) -> None:
        super().__init__(field, *declared(Dimension).values())

    def set_context(self, draft: dict[str, Any]) -> None:
        """Its own names are typed freely."""

    def value(self) -> Any:
        return {
            key: {name: value for name, value in each.items() if name != "name"}
            for key, each in zip(self.keys(), self.rows.rows, strict=True)
        }

    def set_value(self, value: Any) -> None:
        super().set_value([{"name": name} | dict(each) for name, each in (value or {}).items()])


class OrderEditor(_Named):
    def value(self) -> Any:
        return [each.get("name") or "" for each in self.rows.rows]

    def set_value(self, value: Any) -> None:
        super().set_value([{"name": name} for name in value or ()])


class LevelsEditor(_Named):
    def __init__(self, field: Field) -> None:
        super().__init__(field, _LEVEL)

    def value(self) -> Any:
        return {key: each.get("level") for key, each in zip(self.keys(), self.rows.rows, strict=True)}

    def set_value(self, value: Any) -> None:
        super().set_value([{"name": name, "level": level} for name, level in (value or {}).items()])
