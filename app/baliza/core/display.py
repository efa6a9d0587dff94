"""A result described without Qt: the window, the terminal, the PDF and the workbook all show this one description.

All text here is plain and already translated.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from baliza.core.i18n import number, tr, unit_text

Cell = str | float | int | bool | None
Values = Any  # a sequence or array of numbers
Colour = int | Literal["text", "muted", "good", "bad", "accent"]  # an index into the colour-blind palette, or a role
Verdict = Literal["good", "bad", "neutral"]


def _titled(label: str, unit: str) -> str:
    return f"{label} ({unit_text(unit)})" if unit else label


@dataclass(frozen=True)
class Column:
    label: str
    unit: str = ""
    format: str = ".4g"  # as for `i18n.number`
    help: str = ""

    @property
    def title(self) -> str:
        return _titled(self.label, self.unit)

    def text(self, value: Cell) -> str:
        if value is None:
            return ""
        if isinstance(value, bool):
            return tr("yes") if value else tr("no")
        return value if isinstance(value, str) else number(value, self.format)


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    page: str = ""  # blocks with the same page share one tab of the result view
    brief: bool = True  # printed on the terminal too


def facts(title: str, rows: Sequence[tuple[str, Cell, str]], page: str = "") -> Table:
    """A table of (quantity, value, unit)."""
    columns = [Column(tr("Quantity")), Column(tr("Value"), format=".5g"), Column(tr("Unit"))]
    return Table(title, columns, [(name, value, unit_text(unit)) for name, value, unit in rows], page=page)


@dataclass(frozen=True)
class Axis:
    label: str
    unit: str = ""
    log: bool = False  # series still give plain values; those at or below zero are left out
    inverted: bool = False
    percent: bool = False  # fractions, shown as percentages
    categories: Sequence[str] | None = None  # names for the positions 0, 1, 2…
    limits: tuple[float, float] | None = None
    hidden: bool = False

    @property
    def title(self) -> str:
        return _titled(self.label, self.unit)


@dataclass(frozen=True)
class Line:
    x: Values
    y: Values
    label: str = ""
    colour: Colour = 0
    dashed: bool = False
    markers: bool = False
    width: float = 2.0


@dataclass(frozen=True)
class Points:
    x: Values
    y: Values
    label: str = ""
    colour: Colour = 0
    symbol: str = "o"  # o, s, t, d, x, + or star
    size: float = 8.0


@dataclass(frozen=True)
class Bars:
    """Bars from `base` to `base + values`; stack them by giving the running total as `base`."""

    positions: Values
    values: Values
    label: str = ""
    colour: Colour = 0
    base: Values = 0.0
    width: Values = 0.7
    horizontal: bool = False
    shades: Values = None  # a value per bar, coloured on the chart's scale in place of `colour`


@dataclass(frozen=True)
class Band:
    x: Values
    low: Values
    high: Values
    label: str = ""
    colour: Colour = 0


@dataclass(frozen=True)
class Shape:
    """A filled polygon, for drawings and regions."""

    x: Values
    y: Values
    label: str = ""
    colour: Colour = 0
    opacity: float = 0.35
    outline: bool = True


@dataclass(frozen=True)
class Rule:
    """A line across the chart, such as a target."""

    value: float
    label: str = ""
    colour: Colour = "bad"
    vertical: bool = False


@dataclass(frozen=True)
class Note:
    x: float
    y: float
    text: str
    colour: Colour = "text"
    anchor: tuple[float, float] = (0.5, 0.5)  # the point of the text that sits at x, y; (0, 0) is its top left
    on_shade: float | None = None  # the value of the shade behind it, so that it is drawn light or dark


@dataclass(frozen=True)
class HeatMap:
    """`values[row][column]` at y = row, x = column, coloured on the chart's scale."""

    values: Values


Series = Line | Points | Bars | Band | Shape | Rule | Note | HeatMap


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    note: str = ""
    page: str = ""
    equal_scales: bool = False
    scale: Axis | None = None  # the colour scale of shades and heat maps; it needs `limits`
    height: int = 320


@dataclass(frozen=True)
class Presentation:
    """One plain sentence, then pictures, then tables."""

    headline: str
    blocks: Sequence[Chart | Table] = field(default_factory=tuple)
    detail: str = ""
    verdict: Verdict = "neutral"
    method: str = ""  # the method and its sources, in a few sentences
