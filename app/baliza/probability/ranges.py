"""Bounds on a formula from the bounds of its inputs (interval arithmetic), to prove failure impossible or certain."""

import functools
import math
from collections.abc import Mapping

import numpy as np

from baliza.probability.formula import OPERATIONS, Formula
from baliza.probability.syntax import COMPARISONS

Range = tuple[float, float]
ANYTHING = (-math.inf, math.inf)
_DOMAINS = {**dict.fromkeys(("sqrt", "log", "log10"), (0, math.inf)), "asin": (-1, 1), "acos": (-1, 1)}


class _MayBeUndefined(Exception):
    pass


def formula_range(formula: Formula, ranges: Mapping[str, Range]) -> Range:
    """A range that holds every value of the formula, though it may be wider. ANYTHING if it may be undefined.

    >>> from baliza.probability.formula import parse_formula
    >>> formula_range(parse_formula("R - S^2"), {"R": (5, 6), "S": (-1, 2)})
    (1.0, 6.0)
    """
    stack: list[Range] = []
    try:
        with np.errstate(all="ignore"):
            for operation, loads, count in formula.steps:
                if count:
                    stack[-count:] = [_apply(operation, *stack[-count:])]
                else:
                    stack.append(ranges[loads] if operation == "name" else (loads, loads))
    except _MayBeUndefined:
        return ANYTHING
    return stack[0]


def _corners(operation: str, *operands: Range) -> Range:
    """For an operation that is monotonic in each operand. A corner such as 0·∞ is bounded by its neighbours."""
    values = np.asarray(OPERATIONS[operation](*np.meshgrid(*np.array(operands, dtype=float))))
    values = values[~np.isnan(values)]
    return (float(values.min()), float(values.max())) if values.size else ANYTHING


def _apply(operation: str, *operands: Range) -> Range:
    (low, high), last = operands[0], operands[-1]
    if operation in COMPARISONS:
        return 0.0, 1.0
    if operation in ("sin", "cos"):
        return -1.0, 1.0
    if operation == "where":
        return min(operands[1][0], last[0]), max(operands[1][1], last[1])
    if operation in ("min", "max"):
        return functools.reduce(lambda a, b: _corners(operation, a, b), operands)
    if operation == "/" and last[0] <= 0 <= last[1]:
        if last[0] == 0 and low <= 0 <= high:
            raise _MayBeUndefined
        if last[0] < 0:
            return ANYTHING
    if operation == "tan":
        return ANYTHING
    whole_power = operation == "^" and last[0] == last[1] and float(last[0]).is_integer()
    if operation == "abs" or (whole_power and last[0] % 2 == 0):
        sizes = (0.0 if low <= 0 <= high else min(abs(low), abs(high)), max(abs(low), abs(high)))
        return _corners(operation, sizes, *operands[1:])
    if whole_power and last[0] < 0 and low <= 0 <= high:
        return ANYTHING
    least, most = (0, math.inf) if operation == "^" and not whole_power else _DOMAINS.get(operation, ANYTHING)
    if low < least or high > most:
        raise _MayBeUndefined
    return _corners(operation, *operands)
