"""The pipeline's four tables, as editable grids."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QTimer

from baliza.core.display import Cell, Column
from baliza.core.errors import InputError
from baliza.core.fields import Field, declared
from baliza.core.i18n import Message, msg, tr, unit_text
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.table import GridModel, Typed
from baliza.pipeline import editing
from baliza.pipeline.study import PAIR_INPUTS, Pipeline, Scenarios, Sections
from baliza.tables.units import try_quantity

Address = tuple[str, str, int]  # table, field, row


def _column(field: Field) -> Column:
    spec = field.spec
    second = " ".join(filter(None, [spec.symbol, f"({unit_text(spec.unit)})" if spec.unit else ""]))
    return Column(f"{tr(spec.label)}\n{second}".strip(), help=spec.explanation())


class PipelineGrid(GridModel):
    """Subclasses say where each of their cells is in the pipeline."""

    axis: editing.Axis = "sections"  # what Add, Duplicate and Remove act on
    fields: list[Field]

    def __init__(self, title: str, apply: Callable[[Pipeline, Message], None]) -> None:
        super().__init__()
        self.title, self._apply = title, apply
        self.pipeline = Pipeline()
        self.faults: dict[Any, str] = {}

    def address(self, row: int, column: int) -> Address:
        return self.axis, self.fields[column].name, row

    def layout_for(self, pipeline: Pipeline) -> tuple[list[Field], list[Column]]:
        fields = list(declared(Sections if self.axis == "sections" else Scenarios).values())
        return fields, [_column(field) for field in fields]

    def show(self, pipeline: Pipeline, faults: dict[Any, str]) -> None:
        fields, columns = self.layout_for(pipeline)
        reshaped = pipeline.shape != self.pipeline.shape or columns != self.columns
        if reshaped:
            self.beginResetModel()
        self.pipeline, self.faults, self.fields, self.columns = pipeline, faults, fields, columns
        if reshaped:
            self.endResetModel()
        elif self.count() and columns:
            self.dataChanged.emit(self.index(0, 0), self.index(self.count() - 1, len(columns) - 1))

    def count(self) -> int:
        return len(getattr(self.pipeline, self.axis))

    def cell(self, row: int, column: int) -> Cell:
        table, name, index = self.address(row, column)
        return getattr(getattr(self.pipeline, table), name)[index]

    def editable(self, column: int) -> bool:
        return True

    def fault(self, row: int, column: int) -> str:
        return self.faults.get(self.address(row, column), "")

    def write(self, cells: list[Typed], decimal: str = "") -> None:
        """A bad number is kept and marked. A blank or repeated name cannot be, since other tables refer to it."""
        try:
            self._write(cells, decimal)
        except InputError as error:
            path, cause = error.problems[0].path, error.problems[0].message
            where = tr("row {number}", number=int(path[-1]) + 1) if path else self.title
            text = tr("Nothing was changed. {where}: {cause}", where=where.capitalize(), cause=cause)
            QTimer.singleShot(0, self, lambda: dialogs.tell(None, text))  # once the cell's editor has closed

    def _write(self, cells: list[Typed], decimal: str) -> None:
        pipeline = self.pipeline
        if (extra := max(row for row, _, _ in cells) + 1 - self.count()) > 0:
            pipeline = editing.add(pipeline, self.axis, extra)
        edits = [
            (*self.address(row, column), _value(self.fields[column], text.strip(), decimal))
            for row, column, text in cells
        ]
        self._apply(
            editing.set_cells(pipeline, edits),
            self._describe(cells) if extra <= 0 else msg("paste {count} cells", count=len(cells)),
        )

    def _describe(self, cells: list[Typed]) -> Message:
        if len(cells) > 1:
            return msg("change {count} cells in {table}", count=len(cells), table=self.title)
        row, column, text = cells[0]
        table, _, index = self.address(row, column)
        sections, scenarios = self.pipeline.sections.id, self.pipeline.scenarios.id
        where = (
            f"{sections[index // len(scenarios)]}, {scenarios[index % len(scenarios)]}"
            if table == "pairs"
            else getattr(self.pipeline, table).id[index]
        )
        old = self.cell(row, column)
        return msg(
            "{field} of {where} from “{old:.12g}” to “{new}”",
            field=Message(self.fields[column].spec.label),
            where=where,
            old="" if old is None else old,
            new=text,
        )


def _value(field: Field, text: str, decimal: str) -> Cell:
    if field.item is str:
        return text
    value = try_quantity(text, field.spec.unit, decimal)
    return (text or None) if value is None else value


class SectionsGrid(PipelineGrid):
    grows = True

    def row_title(self, row: int) -> str:
        return self.pipeline.sections.id[row]


class ScenariosGrid(PipelineGrid):
    axis = "scenarios"
    grows = True


class ProbabilitiesGrid(PipelineGrid):
    """A row per section and a column per scenario."""

    def layout_for(self, pipeline: Pipeline) -> tuple[list[Field], list[Column]]:
        field, scenarios = PAIR_INPUTS["pi"], pipeline.scenarios
        about = [" ".join(parts) for parts in zip(scenarios.failure_mode, scenarios.description, strict=True)]
        return [field] * len(scenarios), [
            Column(name, help=f"{text}\n{field.spec.explanation()}".strip())
            for name, text in zip(scenarios.id, about, strict=True)
        ]

    def address(self, row: int, column: int) -> Address:
        return "pairs", "pi", row * len(self.columns) + column

    def row_title(self, row: int) -> str:
        return self.pipeline.sections.id[row]


class PairsGrid(PipelineGrid):
    def layout_for(self, pipeline: Pipeline) -> tuple[list[Field], list[Column]]:
        fields = [field for name, field in PAIR_INPUTS.items() if name != "pi"]
        return fields, [_column(field) for field in fields]

    def count(self) -> int:
        return len(self.pipeline.pairs)

    def address(self, row: int, column: int) -> Address:
        return "pairs", self.fields[column].name, row

    def row_title(self, row: int) -> str:
        section, scenario = divmod(row, len(self.pipeline.scenarios))
        return f"{self.pipeline.sections.id[section]} · {self.pipeline.scenarios.id[scenario]}"
