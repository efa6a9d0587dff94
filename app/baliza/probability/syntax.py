"""Reads a typed formula into a list of steps. Only the names and signs listed here can come out of it."""

import math
import re
from dataclasses import dataclass
from typing import Any

from baliza.core.errors import InputError
from baliza.core.fields import unknown
from baliza.core.i18n import Message, msg

_OF_ONE = ("sqrt", "exp", "log", "log10", "abs", "sin", "cos", "tan", "asin", "acos", "atan", "erf", "erfc")
FUNCTIONS = (*_OF_ONE, "min", "max", "where")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
LONGEST, DEEPEST = 20_000, 50
NAME = re.compile(r"[^\W\d]\w*")
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_COMMA_NUMBER = re.compile(r"[0-9]+,[0-9]+(?:[eE][+-]?[0-9]+)?")
_LIKE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3}|\.[0-9]{2}0)")
_SIGN = re.compile(r"\*\*|[<>=!]=|[-+*/^<>(),;]|[−×·≤≥≠]")
_SAME_AS = {"**": "^", "−": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=", "≠": "!="}

Step = tuple[str, Any, int]  # in postfix order: the operation, the number or name that it loads, its operand count


class FormulaError(InputError):
    """A fault in a formula. `position` counts characters from 0; the message counts them from 1."""

    def __init__(self, cause: Message, position: int, length: int = 1) -> None:
        super().__init__(msg("position {position}: {cause}", position=str(position + 1), cause=cause))
        self.cause, self.position, self.length = cause, position, length


@dataclass(frozen=True)
class _Token:
    kind: str  # "number", "name", "end", or the sign itself
    text: str
    at: int

    def fault(self, cause: Message) -> FormulaError:
        return FormulaError(cause, self.at, max(len(self.text), 1))


def _with_semicolons(text: str) -> set[int]:
    """The positions of the opening brackets whose contents are separated by semicolons."""
    opened, found = [-1], set()
    for at, character in enumerate(text):
        if character == "(":
            opened.append(at)
        elif character == ")" and len(opened) > 1:
            opened.pop()
        elif character == ";":
            found.add(opened[-1])
    return found


def _tokens(text: str) -> list[_Token]:
    """A comma between digits is a decimal mark, except where it could separate a function's arguments."""
    tokens: list[_Token] = []
    semicolons, commas_separate, at = _with_semicolons(text), [False], 0
    while at < len(text):
        if text[at].isspace():
            at += 1
            continue
        if found := (not commas_separate[-1] and _COMMA_NUMBER.match(text, at)) or _NUMBER.match(text, at):
            kind = "number"
        elif found := NAME.match(text, at):
            kind = "name"
        elif found := _SIGN.match(text, at):
            kind = _SAME_AS.get(found[0], found[0])
        else:
            raise FormulaError(msg("“{text}” has no meaning in a formula", text=text[at]), at)
        if kind == "(":
            commas_separate.append(bool(tokens) and tokens[-1].text in ("min", "max", "where") and at not in semicolons)
        elif kind == ")" and len(commas_separate) > 1:
            commas_separate.pop()
        tokens.append(_Token(kind, found[0], at))
        at = found.end()
    return [*tokens, _Token("end", "", len(text))]


class Parser:
    """Recursive descent. From loosest to tightest: a comparison, + −, * /, a leading sign, and ^ (from the right)."""

    def __init__(self, text: str) -> None:
        if len(text) > LONGEST:
            raise FormulaError(msg("a formula can have at most {count} characters", count=LONGEST), LONGEST)
        self.steps: list[Step] = []
        self.names: dict[str, int] = {}  # where each first appears
        self.warnings: list[Message] = []
        self._tokens, self._index, self._depth = _tokens(text), 0, 0
        if self._next.kind == "end":
            raise FormulaError(msg("the formula is empty"), 0)
        self._comparison()
        if self._next.kind != "end":
            raise self._unexpected()

    @property
    def _next(self) -> _Token:
        return self._tokens[self._index]

    def _take(self) -> _Token:
        self._index += 1
        return self._tokens[self._index - 1]

    def _unexpected(self) -> FormulaError:
        token = self._next
        if token.kind in ("number", "name", "("):
            return token.fault(msg("an operator such as * is missing before “{text}”", text=token.text[:40]))
        return token.fault(msg("“{text}” is not expected here", text=token.text))

    def _comparison(self) -> None:
        self._sum()
        if self._next.kind in COMPARISONS:
            sign = self._take().kind
            self._sum()
            self.steps.append((sign, None, 2))
            if self._next.kind in COMPARISONS:
                raise self._next.fault(msg("comparisons cannot be chained; write (a < b)*(b < c)"))

    def _sum(self) -> None:
        self._product()
        while self._next.kind in ("+", "-"):
            sign = self._take().kind
            self._product()
            self.steps.append((sign, None, 2))

    def _product(self) -> None:
        self._signed()
        while self._next.kind in ("*", "/"):
            sign = self._take().kind
            self._signed()
            self.steps.append((sign, None, 2))

    def _signed(self) -> None:
        if self._depth > DEEPEST:
            raise self._next.fault(msg("a formula can be nested at most {count} levels deep", count=DEEPEST))
        self._depth += 1
        if self._next.kind in ("+", "-"):
            sign = self._take().kind
            self._signed()
            if sign == "-":
                self.steps.append(("negative", None, 1))
        else:
            self._operand()
            if self._next.kind == "^":
                self._take()
                self._signed()
                self.steps.append(("^", None, 2))
        self._depth -= 1

    def _operand(self) -> None:
        token = self._take()
        if token.kind == "number":
            value = float(token.text.replace(",", "."))
            if math.isinf(value):
                raise token.fault(msg("this number is too large"))
            if _LIKE_THOUSANDS.fullmatch(token.text):
                self.warnings.append(
                    msg("“{text}” was read as a decimal. Write thousands without a separator.", text=token.text)
                )
            self.steps.append(("number", value, 0))
        elif token.kind == "(":
            self._comparison()
            self._close(token)
        elif token.kind == "end":
            raise token.fault(msg("the formula ends where a number or a name should follow"))
        elif token.kind != "name":
            raise token.fault(msg("expected a number, a name or “(”, found “{text}”", text=token.text))
        elif self._next.kind == "(":
            self._call(token)
        elif token.text in FUNCTIONS:
            raise token.fault(msg("{name} is a function and needs brackets after it", name=token.text))
        elif token.text == "pi":
            self.steps.append(("number", math.pi, 0))
        else:
            self.names.setdefault(token.text, token.at)
            self.steps.append(("name", token.text, 0))

    def _close(self, bracket: _Token) -> None:
        if self._next.kind == "end":
            raise bracket.fault(msg("this bracket is never closed"))
        if self._next.kind != ")":
            raise self._unexpected()
        self._take()

    def _call(self, function: _Token) -> None:
        name = function.text
        if name == "ln":
            raise function.fault(msg("the natural logarithm is written log"))
        if name not in FUNCTIONS:
            raise function.fault(
                msg("not a function (is a * missing after it?): {cause}", cause=unknown(name[:40], FUNCTIONS))
            )
        bracket, separators = self._take(), []
        self._comparison()
        while self._next.kind in (",", ";"):
            separators.append(self._index)
            self._take()
            self._comparison()
        self._close(bracket)
        count = len(separators) + 1
        if name in ("min", "max") and count < 2:
            raise function.fault(msg("{name} needs at least two arguments", name=name))
        if name == "where" and count != 3:
            raise function.fault(msg("where takes three arguments: a condition, the value if true, the value if false"))
        if name in _OF_ONE and count != 1:
            raise function.fault(msg("{name} takes one argument", name=name))
        if name != "where" and count > 2:
            self._check_commas(separators)
        self.steps.append((name, None, count))

    def _check_commas(self, separators: list[int]) -> None:
        """In max(x, 0,5) the writer may have meant a half."""
        spaced = any(self._tokens[i + 1].at > self._tokens[i].at + 1 for i in separators)
        for i in separators:
            before, comma, after = self._tokens[i - 1 : i + 2]
            text = before.text + comma.text + after.text
            if _COMMA_NUMBER.fullmatch(text) and before.at + len(text) == after.at + len(after.text):
                if spaced:
                    raise comma.fault(
                        msg("“{text}” could be one number or two; use a point, or a space after the comma", text=text)
                    )
                self.warnings.append(
                    msg("“{text}” was read as two arguments. If it is one number, write it with a point.", text=text)
                )
