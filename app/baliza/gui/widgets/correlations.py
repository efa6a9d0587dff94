"""The editor of correlations between pairs of variables."""

import itertools
from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any

from baliza.core.display import Cell
from baliza.core.errors import InputError, Problem
from baliza.core.fields import Field, Model, Spec, declared
from baliza.core.i18n import msg, tr
from baliza.gui.widgets.basics import column, label
from baliza.gui.widgets.rows_editor import RowsEditor, RowsModel
from baliza.gui.widgets.variable_names import NameUser, names_in, sibling

_KEYS = ("first", "second", "rho")


class _Pair(Model):
    first: Annotated[str, Spec("First variable", aliases=("Variable 1", "variável 1"), help="One of the pair.")]
    second: Annotated[str, Spec("Second variable", aliases=("Variable 2", "variável 2"), help="One of the pair.")]
    rho: Annotated[
        float,
        Spec("Correlation", symbol="ρ", gt=-1, lt=1, help="Pearson's coefficient of the variables themselves."),
    ]


class _PairsModel(RowsModel):
    def __init__(self, title: str) -> None:
        super().__init__(list(declared(_Pair).values()), title)
        self.symbols: dict[str, str] = {}  # by name, as the table of variables shows them

    def blank_row(self) -> dict[str, Any]:
        """The first pair that is not listed yet."""
        listed = [{row["first"], row["second"]} for row in self.rows]
        pairs = (pair for pair in itertools.combinations(self.symbols, 2) if set(pair) not in listed)
        return dict(zip(_KEYS, (*next(pairs, ("", "")), 0.0), strict=True))

    def cell(self, row: int, column: int) -> Cell:
        value = super().cell(row, column)
        return self.symbols.get(str(value), value) if column < 2 else value

    def options(self, column: int) -> list[str]:
        return list(self.symbols.values()) if column < 2 else []

    def change(self, rows: list[dict[str, Any]]) -> None:
        names = {symbol: name for name, symbol in self.symbols.items()} | {name: name for name in self.symbols}
        super().change([row | {key: names.get(row[key], row[key]) for key in _KEYS[:2]} for row in rows])


class _Pairs(RowsEditor):
    def add_row(self) -> None:
        if not self.model.blank_row()["first"]:
            raise InputError(msg("There is no further pair of variables to correlate."))
        super().add_row()
        self.view.setCurrentIndex(self.model.index(self.model.count() - 1, 2))


class CorrelationsEditor(NameUser):
    """For a list of [name, name, ρ] among the sibling field `variables`."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.model = _PairsModel(tr(field.spec.label))
        self.pairs = _Pairs(field, self.model)
        self.view, self._none = self.pairs.view, label(tr("None: the variables are independent."), "muted", wrap=True)
        self.pairs.edited.connect(self.edited)
        self.model.modelReset.connect(self._show_table)
        column(self._none, self.pairs, on=self, spacing=2)
        self._show_table()

    def _show_table(self) -> None:
        self._none.setVisible(not self.model.rows)
        self.view.setVisible(bool(self.model.rows))

    def value(self) -> Any:
        return [[row[key] for key in _KEYS] for row in self.model.rows]

    def set_value(self, value: Any) -> None:
        self.model.set_rows([dict(zip(_KEYS, pair, strict=True)) for pair in value or ()])

    def follow(self, changes: Mapping[str, str | None]) -> None:
        pairs = [[changes.get(first, first), changes.get(second, second), rho] for first, second, rho in self.value()]
        self.set_value([pair for pair in pairs if None not in pair[:2]])

    def set_context(self, draft: dict[str, Any]) -> None:
        super().set_context(draft)
        symbols = {entry.name: entry.symbol for entry in getattr(sibling(self, "variables"), "entries", ())}
        names = list(symbols) or names_in(draft, "variables")
        distinct = len(set(symbols.values())) == len(names) and all(
            symbol == name or symbol not in symbols for name, symbol in symbols.items()
        )
        self.model.symbols = symbols if distinct else {name: name for name in names}
        self.model.repaint()

    def mark(self, problems: list[Problem]) -> list[Problem]:
        by_row = [replace(problem, path=problem.path[:1]) for problem in problems]
        return self.pairs.mark(by_row)
