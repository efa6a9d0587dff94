"""Dates and times as people write them. Where day and month could be either way round, that is a question."""

import functools
import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from baliza.core.errors import Problem, Question
from baliza.core.i18n import Message, mark, msg, tr
from baliza.core.numbers import try_number
from baliza.tables.names import without_accents
from baliza.tables.sheet import cell_text

ORDERS = {"dmy": mark("Day first: {date}"), "mdy": mark("Month first: {date}"), "ymd": mark("Year first: {date}")}
_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
)
_FILLER = re.compile(
    r"\b(?:de|of|at|as|(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?"
    r"|seg(?:unda)?|ter(?:ca)?|qua(?:rta)?|qui(?:nta)?|sex(?:ta)?|feira|sab(?:ado)?|dom(?:ingo)?)\b"
    r"|(?<=\d)(?:st|nd|rd|th|o)\b"
)
_CLOCK = re.compile(
    r"(?<![\d:])(?P<hour>\d{1,2})"
    r"(?:(?::|h)(?P<minute>\d\d)(?:min|m)?(?::?(?P<second>\d\d(?:[.,]\d+)?)s?)?(?: ?h)?| ?h|(?= ?[ap]\.? ?m))"
    r"(?: ?(?P<half>[ap])\.? ?m\.?)? ?(?:z|utc|gmt)? ?(?:(?P<sign>[+-])(?P<zone>\d\d?)(?::?(?P<zone_minute>\d\d))?)?$"
)
_USUAL = re.compile(r"([0-9]+[-/.][0-9]+[-/.][0-9]+)[t ]([0-9]{1,2}(?::.*)?)")  # spares the slow search for a clock
_COMPACT = re.compile(r"((?:18|19|20|21)\d\d)(\d\d)(\d\d)(?:[t_ -]?(\d\d)(\d\d)?(\d\d)?z?)?")
_EXCEL_EPOCH, _UNIX_EPOCH = datetime(1899, 12, 30), datetime(1970, 1, 1)


def _tidy(cell: Any) -> str:
    text = cell_text(cell).removeprefix("'")[:80]
    if not text.isascii():
        text = re.sub("[\u200b\u200e\ufeff]", "", without_accents(text))
        text = re.sub("[\u2010-\u2015\u2212]", "-", text)
    return " ".join(text.lower().split())


def _since_midnight(found: re.Match[str]) -> timedelta | None:
    hour, minute = int(found["hour"]), int(found["minute"] or 0)
    second = float((found["second"] or "0").replace(",", "."))
    if minute > 59 or second >= 61 or hour > (12 if found["half"] else 23 if minute or second else 24):
        return None
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "p")
    zone = (60 * int(found["zone"] or 0) + int(found["zone_minute"] or 0)) * (-1 if found["sign"] == "-" else 1)
    return timedelta(hours=hour, minutes=minute - zone, seconds=round(second))


@functools.lru_cache(maxsize=4096)
def parse_clock(cell: Any) -> timedelta | None:
    """A time of day, as the time since midnight. A bare number is an hour, or hhmm, or a spreadsheet's part of a day.

    >>> [str(parse_clock(cell)) for cell in ("14h30", "2:30 PM", "1430", 14, 0.25, "25:00")]
    ['14:30:00', '14:30:00', '14:30:00', '14:00:00', '6:00:00', 'None']
    """
    if isinstance(cell, timedelta):
        return cell
    if isinstance(cell, time | datetime):
        return timedelta(hours=cell.hour, minutes=cell.minute, seconds=round(cell.second + cell.microsecond / 1e6))
    text = _tidy(cell)
    if text.isdecimal() and len(text) <= 4:
        text = f"{text}:00" if len(text) <= 2 else f"{text[:-2]}:{text[-2:]}"
    elif (part := try_number(text)) is not None and 0 <= part < 1:
        return timedelta(seconds=round(86400 * part))
    found = _CLOCK.fullmatch(text)
    return _since_midnight(found) if found else None


def _month(word: str) -> int:
    found = (i + 1 for names in _MONTH_NAMES for i, name in enumerate(names.split()) if name.startswith(word))
    return next(found, 0) if len(word) >= 3 else 0


def full_year(year: int) -> int:
    """Two digits stand for 1950 to 2049."""
    return year if year >= 100 else year + (1900 if year >= 50 else 2000)


@functools.lru_cache(maxsize=4096)
def _day(text: str, order: str) -> datetime | None:
    parts = re.findall(r"[0-9]+|[^\W\d_]+", _FILLER.sub(" ", text))
    named = [place for place, part in enumerate(parts) if not part.isdecimal()]
    if len(parts) != 3 or len(named) > 1 or re.search(r"[^\w ,./-]", text):
        return None
    if len(parts[0]) == 4 and named != [0]:
        order = "ymd"
    elif named:
        order = "mdy" if named == [0] else "dmy"
    elif len(parts[2]) == 4 and order == "ymd":
        return None
    given = dict(zip(order, parts, strict=True))
    try:
        month = _month(given["m"]) if named else int(given["m"])
        return datetime(full_year(int(given["y"])), month, int(given["d"])) if len(given["y"]) in (2, 4) else None
    except (ValueError, OverflowError):
        return None


def parse_date(cell: Any, order: str = "dmy") -> datetime | None:
    """A date with or without a time, or None. `order` only settles what the text leaves open; a zone gives UTC.

    >>> cells = "2019-08-01T03:10Z", "1/8/2019 3h10", "1 de agosto de 2019 às 03:10", "Aug 1, 2019 3:10 AM"
    >>> {str(parse_date(cell)) for cell in cells}
    {'2019-08-01 03:10:00'}
    """
    return _joined(_split(cell), order)


def _split(cell: Any) -> datetime | tuple[str, timedelta | None]:
    """The moment itself, or else the text of its day and its time of day."""
    if isinstance(cell, datetime):
        return (cell + timedelta(seconds=0.5) - (cell.utcoffset() or timedelta())).replace(microsecond=0, tzinfo=None)
    if isinstance(cell, date):
        return datetime(cell.year, cell.month, cell.day)
    text = _tidy(cell)
    if usual := _USUAL.fullmatch(text):
        return usual[1], parse_clock(usual[2])
    if compact := _COMPACT.fullmatch(text):
        year, month, day, hour, minute, second = compact.groups("00")
        return f"{year}-{month}-{day}", parse_clock(f"{hour}:{minute}:{second}")
    if re.fullmatch(r"[0-9]{5}(?:[.,][0-9]+)?", text):
        return _EXCEL_EPOCH + timedelta(seconds=round(86400 * float(text.replace(",", "."))))
    if re.fullmatch(r"[0-9]{9,10}", text):
        return _UNIX_EPOCH + timedelta(seconds=int(text))
    found = _CLOCK.search(text)
    return (re.sub(r"(?<=\d)t$", "", text[: found.start()]), _since_midnight(found)) if found else (text, timedelta())


def _joined(parts: datetime | tuple[str, timedelta | None], order: str) -> datetime | None:
    if isinstance(parts, datetime):
        return parts
    midnight, clock = _day(parts[0], order), parts[1]
    return None if midnight is None or clock is None or not 1 < midnight.year < 9999 else midnight + clock


def read_dates(
    cells: Sequence[Any], place: Callable[[int], str], key: str, answer: str | None = None
) -> tuple[list[datetime | None], list[Problem]]:
    """A column in one order of day, month and year: the one that fits most cells, or else the `answer` to `key`."""
    distinct = {cell: _split(cell) for cell in dict.fromkeys(cells)}
    open_ended = any(type(cell) is str and re.match(r"\D*\d\d?[-/. ]+\d", cell) for cell in distinct)
    orders = [answer] if answer in ORDERS else list(ORDERS) if open_ended else ["dmy"]
    readings = {order: {cell: _joined(parts, order) for cell, parts in distinct.items()} for order in orders}
    faults = {order: list(reading.values()).count(None) for order, reading in readings.items()}
    best = [order for order in orders if faults[order] == min(faults.values())]
    reading = readings[best[0]]
    for index, cell in enumerate(cells if len(best) > 1 else ()):
        meanings = {order: meaning for order in best if (meaning := readings[order][cell])}
        if len(set(meanings.values())) > 1:
            options = tuple((order, tr(ORDERS[order], date=f"{day:%Y-%m-%d}")) for order, day in meanings.items())
            cause = msg("“{text}” can be read as more than one date; write it as year-month-day", text=cell_text(cell))
            return [None] * len(cells), [Question(cause, place=place(index), key=key, options=options)]
    problems = [Problem(_fault(cell), place=place(i)) for i, cell in enumerate(cells) if reading[cell] is None]
    return [reading[cell] for cell in cells], problems


def _fault(cell: Any) -> Message:
    if type(cell) is Message:
        return cell
    if not cell_text(cell):
        return msg("a value is required")
    return msg(
        "expected a date written like the others, such as 2019-08-31 14:30; found “{text}”", text=cell_text(cell)[:60]
    )
