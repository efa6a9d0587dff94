"""A typed formula, computed on arrays. It is parsed against a fixed list, and never passed to `eval`."""

import functools
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import special

from baliza.core.errors import InputError
from baliza.core.fields import unknown
from baliza.core.i18n import Message, msg
from baliza.probability.syntax import COMPARISONS, FUNCTIONS, NAME, FormulaError, Parser, Step

__all__ = ["FUNCTIONS", "Formula", "FormulaError", "check_name", "parse_formula"]


def _power(base: Any, exponent: Any) -> Any:
    if isinstance(exponent, float) and exponent in (2, 3, 4):  # many times quicker than the general power
        square = np.square(base)
        return square if exponent == 2 else square * (base if exponent == 3 else square)
    return np.power(base, exponent)


def _comparing(compare: np.ufunc) -> Callable[[Any, Any], Any]:
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, compare(a, b))


OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": _power,
    "negative": np.negative,
    "<": _comparing(np.less),
    "<=": _comparing(np.less_equal),
    "==": _comparing(np.equal),
    ">": _comparing(np.greater),
    ">=": _comparing(np.greater_equal),
    "!=": _comparing(np.not_equal),
    **{name: getattr(np, name) for name in ("sqrt", "exp", "log", "log10", "abs", "sin", "cos", "tan")},
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "erf": special.erf,
    "erfc": special.erfc,
    "min": lambda *values: functools.reduce(np.minimum, values),
    "max": lambda *values: functools.reduce(np.maximum, values),
    "where": lambda condition, yes, no: np.where(np.isnan(condition), np.nan, np.where(condition != 0, yes, no)),
}


@dataclass(frozen=True)
class Formula:
    """Call it with a number or an array for each name. Where it is undefined it gives NaN, and raises nothing.

    >>> float(parse_formula("0,5*x^2 - max(y, 1)")({"x": 4.0, "y": 3.0}))
    5.0
    """

    steps: tuple[Step, ...]
    warnings: tuple[Message, ...] = field(default=(), compare=False)

    @property
    def names(self) -> tuple[str, ...]:
        """The variables and constants that it uses."""
        return tuple(dict.fromkeys(loads for operation, loads, _ in self.steps if operation == "name"))

    @property
    def is_condition(self) -> bool:
        """Whether the whole formula is a comparison."""
        return self.steps[-1][0] in COMPARISONS

    def __call__(self, values: Mapping[str, Any]) -> Any:
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for operation, loads, count in self.steps:
                if count:
                    stack[-count:] = [OPERATIONS[operation](*stack[-count:])]
                elif operation == "name":
                    value = values[loads]
                    stack.append(float(value) if isinstance(value, int) else value)
                else:
                    stack.append(loads)
        return stack[0]

    def branches(self, most: int = 128) -> list["Formula"]:
        """The smooth formulas between which its min, max and where choose. Each may hide a way to fail."""
        found: list[Formula] = []
        waiting = [self.steps]
        while waiting:
            steps = waiting.pop(0)
            choices = _choices(steps)
            if choices and len(found) + len(waiting) + len(choices) <= most:
                waiting += choices
            else:
                found.append(Formula(steps))
        return list(dict.fromkeys(found))


def _choices(steps: tuple[Step, ...]) -> list[tuple[Step, ...]]:
    """The steps with their outermost min, max or where replaced by each of its values in turn."""
    starts: list[int] = []
    last: list[int] = []
    for index, (operation, _, count) in enumerate(steps):
        if operation in ("min", "max", "where"):
            last = [*starts[-count:], index]
        if count:
            starts[-count:] = [starts[-count]]
        else:
            starts.append(index)
    if not last:
        return []
    first = 1 if steps[last[-1]][0] == "where" else 0
    before, after = steps[: last[0]], steps[last[-1] + 1 :]
    return [before + steps[last[i] : last[i + 1]] + after for i in range(first, len(last) - 1)]


def parse_formula(text: str, known: Collection[str] | None = None) -> Formula:
    """Raises FormulaError, with the position of the fault. If `known` is given, no other name may appear."""
    parser = Parser(text)
    for name, at in parser.names.items():
        if known is not None and name not in known:
            cause = unknown(name[:40], known) if known else msg("“{name}” is not defined", name=name[:40])
            raise FormulaError(cause, at, len(name))
    return Formula(tuple(parser.steps), tuple(parser.warnings))


def check_name(name: str) -> None:
    """Raises InputError unless a formula could refer to a variable or constant of this name."""
    if not NAME.fullmatch(name):
        raise InputError(msg("“{name}” cannot be a name: use letters, digits and _, with a letter first", name=name))
    if name in FUNCTIONS or name == "pi":
        raise InputError(msg("“{name}” already has a meaning in formulas; choose another name", name=name))
