"""The one parser of numbers, typed or read from text."""

import functools
import math
import re

from baliza.core.errors import InputError
from baliza.core.i18n import msg

_CURRENCY = r"(?:(?:R|US|U)?\$|€|£|BRL|USD|EUR)"
_NUMBER = re.compile(
    rf"(?P<sign>[+-]?)\s*(?:{_CURRENCY}\s*(?P<late_sign>[+-]?))?\s*(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)"
    rf"(?:\s*[eE](?P<power>[+-]?[0-9]{{1,4}}))?\s*(?:(?P<percent>%)|{_CURRENCY})?"
)
_TIDY = str.maketrans(
    {
        "\u2212": "-",
        "\u2013": "-",
        "\xa0": " ",
        "\u202f": " ",
        "\u2009": " ",
        "\u2019": "'",
        "\u200b": None,
        "\ufeff": None,
    }
)
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
AMBIGUOUS = "?"


def _match(text: str) -> re.Match[str] | None:
    return _NUMBER.fullmatch(text.translate(_TIDY).strip().removeprefix("'")) if len(text) < 100 else None


def _typed_mark(digits: str) -> str:
    """The last comma or point is the decimal mark, unless it is repeated: then it groups."""
    marks = [c for c in digits if c in ".,"]
    if not marks:
        return ""
    return marks[-1] if marks.count(marks[-1]) == 1 else {".": ",", ",": "."}[marks[-1]]


def _value(found: re.Match[str], decimal: str) -> float | None:
    whole, _, fraction = found["digits"].partition(decimal or ".")
    grouped = re.fullmatch(r"[0-9]*|[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*", whole)
    if not grouped or not (whole or fraction) or not (fraction.isdigit() or not fraction):
        return None
    if found["sign"] and found["late_sign"]:
        return None
    power = int(found["power"] or 0) - (2 if found["percent"] else 0)
    value = float(
        f"{found['sign'] or found['late_sign'] or ''}{re.sub('[^0-9]', '', whole) or 0}.{fraction or 0}e{power}"
    )
    return value if math.isfinite(value) else None


@functools.lru_cache(maxsize=2**14)
def decimal_mark(text: str) -> str:
    """What a text proves about its file's decimal mark: ".", ",", nothing (""), or AMBIGUOUS as in 1.234.

    >>> [decimal_mark(text) for text in ("0,125", "1.234,5", "1.234.567", "12", "1.234", "S1")]
    [',', ',', ',', '', '?', '']
    """
    found = _match(text)
    if not found:
        return ""
    if _EITHER_WAY.fullmatch(found["digits"]) and not found["power"]:
        return AMBIGUOUS
    decimal = _typed_mark(found["digits"])
    return decimal if _value(found, decimal) is not None else ""


@functools.lru_cache(maxsize=2**14)  # measurements repeat
def try_number(text: str, decimal: str = "") -> float | None:
    """`parse_number`, but None for text that is no number."""
    found = _match(text)
    if not found:
        return None
    ambiguous = decimal and decimal_mark(text) == AMBIGUOUS
    return _value(found, decimal if ambiguous else _typed_mark(found["digits"]))


def parse_number(text: str, decimal: str = "") -> float:
    """Read a number as people write it. A single comma or point is the decimal mark, unless `decimal` names the
    other one and the text can be read both ways.

    >>> [parse_number(text) for text in ("0,125", "1.234", "R$ 1.234,50", "1,2E-05", "65%")]
    [0.125, 1.234, 1234.5, 1.2e-05, 0.65]
    >>> parse_number("1.234", decimal=",")
    1234.0
    """
    value = try_number(text, decimal)
    if value is None:
        raise InputError(msg("expected a number, found “{text}”", text=text[:60]))
    return value
