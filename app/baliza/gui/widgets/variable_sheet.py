"""Variables as a spreadsheet table with every parameter, written and read back without loss."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from baliza.core.display import Column, Table
from baliza.core.errors import InputError, Problem
from baliza.core.fields import Spec, declared
from baliza.core.i18n import Message, exact, msg, tr
from baliza.core.numbers import try_number
from baliza.gui.widgets.variable_drafts import Draft, consistent
from baliza.probability.variables import DISTRIBUTIONS, Variable
from baliza.tables.columns import Imported, TableReader, best_table
from baliza.tables.files import Answers, text_sheet

_ALIASES = {
    "distribution": ("law", "dist", "type", "lei", "tipo"),
    "mean": ("average", "μ", "valor médio"),
    "std": ("sd", "s.d.", "stdev", "Std. dev.", "σ", "desvio", "dp"),
    "cov": ("cv", "C.o.v."),
    "lower": ("min", "minimum", "mínimo"),
    "upper": ("max", "maximum", "máximo"),
}
_LISTS, _TEXTS = ("probabilities", "values", "data"), ("name", "unit", "description")
_ENDS = ("truncate_low", "truncate_high")
SPECS = {
    "name": Spec("Name", aliases=("Variable", "symbol", "símbolo")),
    **{
        name: replace(field.spec, aliases=_ALIASES.get(name, ()))
        for name, field in declared(Variable).items()
        if name != "truncate"
    },
    "truncate_low": Spec("Truncated below"),
    "truncate_high": Spec("Truncated above"),
}
_OPTIONAL = [name for name in SPECS if name not in ("name", "distribution")]
_LAW_NAMES = {name: [text] for name, text in DISTRIBUTIONS.items()}
_LAW_NAMES["normal"] += ["Gaussian", "gaussiana"]
_LAW_NAMES["constant"] += ["deterministic", "determinística"]


def as_table(title: str, variables: Mapping[str, Draft]) -> Table:
    rows = [
        {"name": name} | draft | dict(zip(_ENDS, draft.get("truncate") or (), strict=False))
        for name, draft in variables.items()
        if draft
    ]
    used = [
        name
        for name in SPECS
        if name in ("name", "distribution", "mean", "std", "cov") or any(row.get(name) is not None for row in rows)
    ]
    columns = [Column(tr(SPECS[name].label), format=".10g") for name in used]
    return Table(title, columns, [[_cell(name, row.get(name)) for name in used] for row in rows])


def _cell(name: str, value: Any) -> Any:
    if isinstance(value, list | tuple):
        return "; ".join(map(exact, value))
    if name == "distribution" and value in DISTRIBUTIONS:
        return tr(DISTRIBUTIONS[value])
    return value if value is None or isinstance(value, int | float) else str(value)


def read_variables(path: Path, answers: Answers | None = None) -> Imported:
    """{name: draft} from a table with a row for each variable."""
    try:
        return _read(best_table(path, SPECS, answers, _OPTIONAL))
    except InputError as error:
        return Imported(None, error.problems, [])


def pasted_variables(text: str, answers: Answers | None = None) -> Imported | None:
    """The same from the clipboard; None unless its first row is a header."""
    reader = TableReader(text_sheet(tr("clipboard"), text, {"separator": "\t"}), SPECS, answers, _OPTIONAL)
    return _read(reader) if {"name", "distribution"} <= set(reader.columns) else None


def _read(reader: TableReader) -> Imported:
    columns = {name: _column(reader, name) for name in reader.columns}
    found: dict[str, Draft] = {}
    for index in range(0 if reader.problems else len(reader.rows)):
        row = {name: cells[index] for name, cells in columns.items() if cells[index] not in (None, "")}
        name, ends = row.pop("name", ""), [row.pop(end, None) for end in _ENDS]
        if not name or name in found:
            reader.fault(
                "name", index, msg("“{name}” is given twice", name=name) if name else msg("a value is required")
            )
        if row.get("distribution") == "constant":
            row = {key: value for key, value in row.items() if value or key not in ("std", "cov")}
        try:
            found[name] = Variable.parse(
                consistent(row | ({"truncate": ends} if ends != [None, None] else {}))
            ).model_dump()
        except InputError as error:
            for problem in error.problems:
                reader.fault(str(next(iter(problem.path), "")), index, problem.message)
    if not reader.rows and not reader.problems:
        reader.problems.append(Problem(msg("the table has no rows"), place=reader.sheet.place()))
    unused = reader.unused_numbers()
    warnings: tuple[Message, ...] = (msg("These columns were not read: {columns}.", columns=unused),) if unused else ()
    return Imported(None if reader.problems else found, reader.problems, reader.understood(), warnings)


def _column(reader: TableReader, name: str) -> list[Any]:
    if name == "distribution":
        return reader.choices(name, _LAW_NAMES)
    if name in _TEXTS:
        return reader.texts(name)
    if name in _LISTS:
        return [
            [part if (value := try_number(part)) is None else value for part in text.split(";")] if text else None
            for text in reader.texts(name)
        ]
    return reader.numbers(name)
