"""The tables of shear-cell and pressure readings, and the bounds of a calibration."""

from abc import abstractmethod
from dataclasses import replace
from typing import Any

from baliza.core.errors import Problem
from baliza.core.fields import Field, declared
from baliza.core.i18n import tr
from baliza.gui.widgets.form import Form
from baliza.gui.widgets.import_dialog import import_file
from baliza.gui.widgets.rows_editor import RowsEditor, RowsModel
from baliza.silo import readers
from baliza.silo.calibration import PARAMETERS, Reading, columns_of


class _Readings(RowsEditor):
    """A table whose columns, and whose reader, follow one sibling field."""

    sibling = ""

    def __init__(self, field: Field, fields: list[Field]) -> None:
        super().__init__(field, RowsModel(fields, tr(field.spec.label)))
        self.setting = ""

    @abstractmethod
    def fields(self) -> list[Field]: ...

    @abstractmethod
    def read(self, path: Any, answers: Any, setting: str) -> Any: ...

    def set_context(self, draft: dict[str, Any]) -> None:
        if draft.get(self.sibling) not in (None, self.setting):
            self.setting = draft[self.sibling]
            shown = RowsModel(self.fields(), self.model.title)
            self.model.beginResetModel()
            self.model.fields, self.model.columns = shown.fields, shown.columns
            self.model.endResetModel()

    def import_rows(self) -> None:
        read, setting = self.read, self.setting
        if rows := import_file(self, lambda path, answers, _: read(path, answers, setting)):
            self.model.change([self.model.blank_row() | row for row in rows])


class WallEditor(_Readings):
    sibling = "unit"
    read = staticmethod(readers.read_wall)  # type: ignore[assignment]

    def __init__(self, field: Field, fields: list[Field] | None = None) -> None:
        super().__init__(field, fields or list(declared(field.item).values()))

    def fields(self) -> list[Field]:
        return [
            replace(f, spec=replace(f.spec, unit=self.setting)) if f.type is float else f for f in self.model.fields
        ]


class LociEditor(WallEditor):
    """Shows the loci as one row for each test, which is how a laboratory records them."""

    read = staticmethod(readers.read_shear)

    def __init__(self, field: Field) -> None:
        columns = [
            Field(name, spec, float, False, True) if spec.symbol else Field(name, spec, str, False, False, "")
            for name, spec in readers.SHEAR_COLUMNS.items()
        ]
        super().__init__(field, columns)

    def add_row(self) -> None:
        """A further test of the last locus."""
        same = {name: self.model.rows[-1][name] for name in ("name", "sigma_p")} if self.model.rows else {}
        self.model.change([*self.model.rows, self.model.blank_row() | same])
        self.view.setCurrentIndex(self.model.index(self.model.count() - 1, 2 if same else 1))
        self.view.setFocus()

    def value(self) -> Any:
        return readers.loci_of(self.model.rows)

    def set_value(self, value: Any) -> None:
        rows = readers.rows_of(value or ())
        if readers.loci_of(rows) != self.value():  # otherwise the rows stay in the user's order
            self.model.set_rows(rows)

    def in_rows(self, problem: Problem) -> Problem:
        """A study's fault at (locus, stress, test) goes to that test's row, and one of a whole locus to its first."""
        places = readers.places_of_loci(self.model.rows)
        if problem.path[:1] != ("loci",) or len(problem.path) < 2 or int(problem.path[1]) >= len(places):
            return problem
        test = int(problem.path[3]) if len(problem.path) > 3 else 0
        return replace(problem, path=("loci", places[int(problem.path[1])][test], *problem.path[2:3]))


class ReadingsEditor(_Readings):
    sibling = "model"
    read = staticmethod(readers.read_pressures)  # type: ignore[assignment]

    def __init__(self, field: Field) -> None:
        super().__init__(field, list(declared(Reading).values()))
        self.add_button(tr("Clear"), lambda: self.model.change([]))

    def fields(self) -> list[Field]:
        return [declared(Reading)[name] for name in columns_of(self.setting)]


class BoundsEditor(Form):
    """Only the chosen model's parameters are shown."""

    def __init__(self, field: Field) -> None:
        super().__init__(field.type)

    def set_context(self, draft: dict[str, Any]) -> None:
        for name, row in self._rows.items():
            row.shown = name in PARAMETERS.get(draft.get("model") or "", ())
            for widget in row.widgets:
                widget.setVisible(row.shown)
