"""Any study's inputs as tables, from its field declarations."""

from collections.abc import Iterator, Mapping
from typing import Any

from baliza.core.display import Cell, Column, Table
from baliza.core.fields import Field, Model, declared, is_model
from baliza.core.i18n import number, tr, unit_text
from baliza.probability.present import correlations_table

_MOST_INLINE = 12  # a longer list gets a table of its own
Row = tuple[str, Cell, str]


def input_tables(study: Model) -> list[Table]:
    tables: list[Table] = []
    rows = list(_rows(study, "", tables, {}))
    columns = [Column(tr("Input")), Column(tr("Value"), format=".7g"), Column(tr("Unit"))]
    return [Table(tr("Inputs"), columns, rows), *tables] if rows else tables


def _rows(model: Model, prefix: str, tables: list[Table], outer: Mapping[str, Any]) -> Iterator[Row]:
    context = {**outer, **dict(model)}
    series: dict[int, list[tuple[Field, Any]]] = {}
    for name, field in declared(type(model)).items():
        value, title, unit = getattr(model, name), prefix + field.spec.name(), unit_text(field.spec.unit)
        if not field.spec.applies(context) or value in ((), "", {}) or (value is None and not field.spec.blank):
            continue
        if isinstance(value, Model) and not hasattr(value, "describe"):
            yield from _rows(value, f"{title}: ", tables, context)
        elif isinstance(value, Mapping):
            for key, item in value.items():
                if isinstance(item, Model) and not hasattr(item, "describe"):
                    yield from _rows(item, f"{title}, {key}: ", tables, context)
                else:
                    yield f"{title}: {key}", _cell(field, item), unit
        elif name == "correlations":
            variables = context.get("variables")
            fields_of = declared(variables.__class__) if isinstance(variables, Model) else {}
            labels = {key: each.spec.name() for key, each in fields_of.items()}
            tables.append(correlations_table(tuple((labels.get(a, a), labels.get(b, b), rho) for a, b, rho in value)))
        elif isinstance(value, tuple) and is_model(field.item):
            fields = [
                f
                for f in declared(field.item).values()
                if any(getattr(row, f.name) not in (None, "", ()) for row in value)
            ]
            columns = [Column(f.spec.name(), f.spec.unit, ".7g") for f in fields]
            tables.append(Table(title, columns, [[_cell(f, getattr(row, f.name)) for f in fields] for row in value]))
        elif isinstance(value, tuple) and len(value) > _MOST_INLINE and not field.spec.choices:
            series.setdefault(len(value), []).append((field, value))
        else:
            yield title, _cell(field, value), unit if value is not None else ""
    for lists in series.values():
        columns = [Column(field.spec.name(), field.spec.unit, ".7g") for field, _ in lists]
        cells = [[_cell(field, item) for item in values] for field, values in lists]
        tables.append(
            Table(
                prefix + ", ".join(tr(field.spec.label) for field, _ in lists), columns, list(zip(*cells, strict=True))
            )
        )


def _cell(field: Field, value: Any) -> Cell:
    if value is None:
        return tr(field.spec.blank) if field.spec.blank else None
    if hasattr(value, "describe"):
        return str(value.describe())
    if isinstance(value, Model):
        return "; ".join(f"{name} {_text(cell)} {unit}".strip() for name, cell, unit in _rows(value, "", [], {}))
    if isinstance(value, Mapping):
        return "; ".join(f"{key}: {_text(_cell(field, item))}" for key, item in value.items())
    if isinstance(value, tuple):
        separator = " | " if value and isinstance(value[0], tuple) else "; "
        return separator.join(_text(_cell(field, item)) for item in value)
    return tr(field.spec.choices[value]) if field.spec.choices and value in field.spec.choices else value


def _text(cell: Cell) -> str:
    return number(cell, ".7g") if isinstance(cell, float) else Column("").text(cell)
