"""Read a wave record: NDBC's historical and real-time text, or any table of times and waves."""

from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from baliza.coastal.record import WaveData
from baliza.core.errors import InputError, Problem, Question
from baliza.core.fields import Spec
from baliza.core.i18n import Message, msg, tr
from baliza.core.study import named_file
from baliza.tables import dates
from baliza.tables.columns import Imported, TableReader, best_table
from baliza.tables.files import Answers
from baliza.tables.sheet import cell_text, letters

_STAMP = ("Date and time", "Datetime", "Timestamp", "Data", "Data hora", "Data e hora", "Time stamp", "valid time")
_HEIGHT = ("WVHT", "Hm0", "Hsig", "Hmo", "SWH", "VHM0", "H1/3", "Height", "Altura", "Significant wave height")
_HEIGHT_PT = ("Altura significativa", "Altura de onda", "Significant height")
_DIRECTION = ("MWD", "Dir", "Dp", "Dm", "Dirp", "VMDR", "Wave direction", "Mean wave direction", "Direção", "Rumo")
SPECS = {
    "date": Spec("Date", aliases=_STAMP),
    "time": Spec("Time of day", aliases=("Hour", "Hora", "Horário", "hh", "Tempo", "Hora UTC")),
    "year": Spec("Year", aliases=("YY", "YYYY", "ano")),
    "month": Spec("Month", aliases=("mês",)),
    "day": Spec("Day", aliases=("DD", "dia")),
    "minute": Spec("Minute", aliases=("min", "minuto")),
    "Hs": Spec("Wave height", "m", "Hs", ge=0, le=50, aliases=_HEIGHT + _HEIGHT_PT),
    "Tp": Spec(
        "Peak period", "s", "Tp", ge=0.1, aliases=("DPD", "VTPK", "pp1d", "Dominant period", "Peak wave period")
    ),
    "Tm": Spec(
        "Mean period", "s", "Tm", ge=0.1, aliases=("APD", "Tz", "T02", "Tm02", "Tm01", "VTM02", "Average period")
    ),
    "period": Spec("Wave period", "s", "T", ge=0.1, aliases=("Period", "Período")),
    "direction": Spec("Wave direction", "°", ge=-180, le=360, aliases=_DIRECTION),
}
_WAVES = ("Hs", "Tp", "Tm", "period", "direction")
_OPTIONAL = [name for name in SPECS if name != "Hs"]
_NDBC_TIMES = {"YY": "year", "YYYY": "year", "MM": "month", "DD": "day", "hh": "time", "mm": "minute"}
_NDBC_UNITS = {"sec": "s", "deg": "°", "degT": "°"}
_NOT_MEASURED = {"mm", "nan", "na", "n/a", "#n/a", "n/d", "nd", "null", "none", "-", "--", "---", "–", "—"}


def read_record(
    path: Path, answers: Answers | None = None, progress: Callable[[float], None] = lambda _: None
) -> Imported:
    """The value is a WaveData."""
    answers = answers or {}
    try:
        reader = _without_ndbc_habits(best_table(path, SPECS, answers, _OPTIONAL), answers)
    except InputError as error:
        return Imported(None, error.problems, [])
    progress(0.3)
    times = _times(reader, answers)
    columns = {}
    for done, name in enumerate(name for name in _WAVES if name in reader.columns):
        progress(0.5 + 0.1 * done)
        columns[name] = _measured(reader, name)
    _settle_period(reader, columns, answers)
    record, warnings = None, list[Message]()
    if not reader.problems:
        record = _record(reader, path.name, times, columns, warnings)
    return Imported(None if reader.problems else record, reader.problems, reader.understood(), tuple(warnings))


def _without_ndbc_habits(reader: TableReader, answers: Answers) -> TableReader:
    """NDBC tells month from minute by case alone, and starts its lines of names and of units with #."""
    rows, top = reader.sheet.rows, reader.header.row
    names = [cell_text(cell).lstrip("# ") for cell in rows[top]]
    if "MM" not in names or "DD" not in names:
        return reader
    rows[top] = [_NDBC_TIMES.get(name, name) for name in names]
    for index in range(top + 1, len(rows)):
        first = cell_text(rows[index][0]).lstrip("# ")
        if index == top + 1 and first == "yr":
            units = [_NDBC_UNITS.get(cell_text(cell), cell) for cell in rows[index]]
            rows[index] = ["" if name in _NDBC_TIMES else unit for name, unit in zip(names, units, strict=True)]
        elif first in ("yr", "YY", "YYYY"):  # files joined end to end repeat their headers
            rows[index] = [""] * len(names)
    return TableReader(reader.sheet, SPECS, answers, _OPTIONAL)


def _measured(reader: TableReader, name: str) -> list[float | None]:
    """A column of waves, with None for each gap: a blank, a word such as MM, or a code such as 99.00 or −999."""
    column, spec = reader.columns[name], SPECS[name]
    for index in reader.rows:
        row = reader.sheet.rows[index]
        if type(row[column]) is str and row[column].strip().lower() in _NOT_MEASURED:
            row[column] = ""
    low, high = (-999, 999) if name == "direction" else (-9, 99)
    values = reader.numbers(name)
    for index, value in enumerate(values):
        if value is None or not low < value < high or (value == 0 and spec.unit == "s"):
            values[index] = None
        elif not spec.allows(value):
            reader.fault(name, index, spec.out_of_range(value))
        elif value < 0:
            values[index] = value + 360
    return values


def _settle_period(reader: TableReader, columns: dict[str, Any], answers: Answers) -> None:
    periods = columns.pop("period", None)
    if periods is None or "Tp" in columns or "Tm" in columns:
        return
    if answers.get("period") in ("Tp", "Tm"):
        columns[answers["period"]] = periods
        return
    cause = msg("this may be the peak or the mean period; head the column Tp or Tm")
    options = (("Tp", tr("Peak period")), ("Tm", tr("Mean period")))
    place = reader.sheet.place(reader.header.row, reader.columns["period"])
    reader.problems.append(Question(cause, place=place, key="period", options=options))


def _times(reader: TableReader, answers: Answers) -> list[Any]:
    has = reader.columns
    if "date" not in has and {"year", "month", "day"} <= has.keys():
        parts = zip(*(reader.texts(name) for name in ("year", "month", "day")), strict=True)
        stamp, cells, order = "day", [f"{y}-{m}-{d}" for y, m, d in parts], "ymd"
    elif stamp := next((name for name in ("date", "day", "time") if name in has), ""):
        cells, order = reader.cells(stamp), answers.get("order", "")
    else:
        free = [(i, h.text) for i, h in enumerate(reader.header.headings) if i not in has.values()]
        options = tuple((str(i), f"{letters(i)}: {text}") for i, text in free)
        cause, place = msg("there is no column for {field}", field=tr("Date")), reader.sheet.place(reader.header.row)
        key = f"{reader.sheet.name}/date/column"
        reader.problems.append(Question(cause, (), place, key, options) if options else Problem(cause, place=place))
        return []
    days, problems = dates.read_dates(cells, lambda index: reader.place(stamp, index), "order", order)
    reader.problems += problems
    if stamp == "time" or "time" not in has or problems:
        return list(days)
    clocks, minutes, times = reader.cells("time"), reader.numbers("minute"), []
    meanings = {cell: dates.parse_clock(cell) for cell in set(clocks)}
    if any(cell_text(cell).isdecimal() and len(cell_text(cell)) > 2 for cell in meanings):  # hhmm, so 30 is 00:30
        meanings |= {
            cell: dates.parse_clock(cell_text(cell).zfill(4)) for cell in meanings if cell_text(cell).isdecimal()
        }
    for index, (day, cell, minute) in enumerate(zip(days, clocks, minutes, strict=True)):
        if day is None or (clock := meanings[cell]) is None or not 0 <= (minute or 0) < 60:
            reader.fault(
                "time", index, msg("expected a time of day, such as 14:30; found “{text}”", text=cell_text(cell)[:60])
            )
        else:
            times.append(datetime(day.year, day.month, day.day) + clock + timedelta(minutes=minute or 0))
    return times


def _record(
    reader: TableReader, source: str, times: list[datetime], columns: dict[str, Any], warnings: list[Message]
) -> WaveData | None:
    waves = [index for index, height in enumerate(columns["Hs"]) if height is not None]
    if not waves:
        cause = msg("the record has no waves: no row has a valid wave height")
        reader.problems.append(Problem(cause, place=reader.sheet.place()))
        return None
    first: dict[datetime, int] = {}
    repeats = [index for index in waves if first.setdefault(times[index], index) != index]
    clashes = [index for index in repeats if columns["Hs"][index] != columns["Hs"][first[times[index]]]]
    if len(clashes) > len(waves) / 20:
        cause = msg(
            "{count} rows repeat an earlier time with other waves; is the time of day missing?", count=len(clashes)
        )
        reader.fault("Hs", clashes[0], cause)
    elif repeats:
        warnings.append(msg("Rows left out because they repeat an earlier time: {count}.", count=len(repeats)))
    order = [first[time] for time in sorted(first)]
    kept = {name: [values[index] for index in order] for name, values in columns.items()}
    kept = {name: values for name, values in kept.items() if any(value is not None for value in values)}
    if not kept.keys() & {"Tp", "Tm"}:
        warnings.append(msg("No wave period was found, so this record cannot give damage. Head its column Tp or Tm."))
    start = times[order[0]]
    seconds = [round((times[index] - start).total_seconds()) for index in order]
    return WaveData.parse({"source": source, "rows": len(times), "start": start.isoformat(), "seconds": seconds} | kept)


def embed(data: dict[str, Any], folder: Path) -> dict[str, Any]:
    """A study file may name its record as `file`, with `date_order` and `period` to answer what that leaves open."""
    if "file" not in data:
        return data
    path, rest = named_file(data, folder, ["record"])
    answers = {"order": str(rest.pop("date_order", "")), "period": str(rest.pop("period", ""))}
    return rest | {"record": read_record(path, answers).checked(path)}
