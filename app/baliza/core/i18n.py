"""Translation and local number formats.

English text is the key. `tr` translates now, `msg` keeps a sentence to be translated when it is shown, and `mark`
only flags a constant for the catalogues in resources/i18n.
"""

import functools
import itertools
import json
import locale
import math
import numbers
import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from baliza.core.locations import shipped

LANGUAGES = {"en": "English", "pt": "Português (Brasil)"}
_PLACEHOLDER = re.compile(r"\{(\w+)(?::(,?(?:\.\d{1,2})?[defg%]?))?\}")
_SWAP_MARKS = str.maketrans(",.", ".,")
_state = {"language": "en", "currency": "$"}


def language() -> str:
    return _state["language"]


def set_language(code: str) -> None:
    _state["language"] = code if code in LANGUAGES else "en"


def system_language() -> str:
    name = next((os.environ[key] for key in ("LC_ALL", "LC_MESSAGES", "LANG") if os.environ.get(key)), "")
    try:
        name = name or locale.getlocale()[0] or ""
    except ValueError:
        name = ""
    return "pt" if name.lower().startswith(("pt", "portug")) else "en"


def currency() -> str:
    return _state["currency"]


def set_currency(symbol: str) -> None:
    """The open project's currency: it stands for "$" in every unit that is shown."""
    _state["currency"] = symbol or "$"


def unit_text(unit: str) -> str:
    return catalogue(language()).get(unit, unit).replace("$", currency())


@functools.cache
def catalogue(code: str) -> dict[str, str]:
    entries: dict[str, str] = {}
    for path in sorted((shipped("resources") / "i18n" / code).glob("*.json")):
        entries.update(json.loads(path.read_text(encoding="utf-8")))
    return entries


def mark(text: str) -> str:
    """Flag a constant for translation; pass it through `tr` where it is shown."""
    return text


def tr(text: str, /, **values: Any) -> str:
    """Translate `text` and fill its `{name}` or `{name:.3g}` places, with numbers in the local format.

    Only such plain places are filled, never attributes or indices: templates also come from project files.
    """
    template = catalogue(language()).get(text, text)
    if not values:
        return template
    return _PLACEHOLDER.sub(lambda m: _fill(values[m[1]], m[2] or "") if m[1] in values else m[0], template)


def _fill(value: Any, spec: str) -> str:
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return number(value, spec or (",d" if isinstance(value, numbers.Integral) else ".6g"))  # type: ignore[arg-type]
    if isinstance(value, list | tuple):
        return listed(_fill(item, spec) for item in value)
    return str(value)


@dataclass(frozen=True)
class Message:
    """A sentence kept with its values, so that a stored warning reads in the language of whoever opens it."""

    text: str
    values: dict[str, "Message | bool | int | float | str | list[Message | int | float | str]"] = field(
        default_factory=dict, hash=False
    )

    def __str__(self) -> str:
        return tr(self.text, **self.values)


def msg(text: str, /, **values: Any) -> Message:
    """Like `tr`, but translated when shown. A value is text, a number, a Message, or a list of them ("a, b and c")."""
    return Message(text, {name: _plain(value) for name, value in values.items()})


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Message | bool):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    return float(value) if isinstance(value, numbers.Real) else str(value)


def listed(items: Iterable[str], most: int = 12) -> str:
    """
    >>> listed(["S1", "S2", "S3"]), listed("abcde", most=2)
    ('S1, S2 and S3', 'a, b and 3 more')
    """
    names = list(items)
    if len(names) > most + 1:
        names = [*names[:most], tr("{count} more", count=len(names) - most)]
    if len(names) < 2:
        return "".join(names)
    return tr("{first} and {last}", first=", ".join(names[:-1]), last=names[-1])


def number(value: float, spec: str = ".4g") -> str:
    """A number for reading, in the local format. `.Ng` keeps N digits and writes large numbers out in full.

    >>> number(82e6), number(0.00011768), number(0.4567, ".0%"), number(12.5)
    ('82,000,000', '1.177e-04', '46%', '12.5')
    """
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if spec.endswith("g"):
        digits = int(spec.strip(",.g") or 6)
        size = abs(float(format(value, f".{max(digits, 1)}g")))
        if size == 0:
            text = "0"
        elif size < 1e-3 or size >= 1e12:
            text = re.sub(r"\.?0*e", "e", format(value, f".{max(digits - 1, 1)}e"))
        elif size >= 1e4:
            decimals = digits - 1 - math.floor(math.log10(size))
            text = format(value, f",.{decimals}f").rstrip("0").rstrip(".") if decimals > 0 else format(value, ",.0f")
        else:
            text = format(value, ".0f" if size >= 10**digits else f".{digits}g")
    else:
        text = format(
            round(value) if spec.endswith("d") else value, "d" if spec.endswith("d") and abs(value) < 1e4 else spec
        )
    return text.translate(_SWAP_MARKS) if language() == "pt" else text


def interval(ends: Iterable[float], spec: str = ".4g") -> str:
    return " – ".join(number(end, spec) for end in ends)


def numbered(name: str, is_taken: Callable[[str], bool]) -> str:
    """`name`, or the first of "name (2)", "name (3)"… that is free."""
    options = itertools.chain([name], (f"{name} ({n})" for n in itertools.count(2)))
    return next(option for option in options if not is_taken(option))


def shortened(name: str, most: int) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"


def exact(value: float, decimal: str = "") -> str:
    """A number for editing or copying: no grouping, and all the digits that a spreadsheet keeps."""
    decimal = decimal or ("," if language() == "pt" else ".")
    return format(value, "d" if isinstance(value, int) else ".15g").replace(".", decimal)


def now() -> str:
    """The time as it is stored: ISO 8601, in UTC."""
    return datetime.now(UTC).isoformat(timespec="seconds")


def local_time(stored: str) -> str:
    try:
        return (
            datetime.fromisoformat(stored)
            .astimezone()
            .strftime("%d/%m/%Y %H:%M" if language() == "pt" else "%Y-%m-%d %H:%M")
        )
    except (ValueError, OverflowError, OSError):
        return stored
