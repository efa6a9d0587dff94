"""Shear-cell and pressure readings from the user's tables."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from baliza.core.errors import Problem, Question
from baliza.core.fields import Spec, declared
from baliza.core.i18n import msg
from baliza.core.study import named_file
from baliza.silo.calibration import SENSORS, Reading, columns_of
from baliza.silo.shear_cell import KPA_PER, LOCUS, SIGMA_P, SIGMA_S, TAU_P, TAU_S, WallReading
from baliza.tables.columns import Imported, read_columns
from baliza.tables.files import Answers

Row = dict[str, Any]
SHEAR_COLUMNS = {"name": LOCUS, "sigma_p": SIGMA_P, "tau_p": TAU_P, "sigma_s": SIGMA_S, "tau_s": TAU_S}
TEST_STRESSES = ("tau_p", "sigma_s", "tau_s")
_SAMPLE = Spec("Test sample", aliases=("sample", "amostra", "material"))


def _rows(columns: Mapping[str, Sequence[Any]]) -> list[Row]:
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def _in_unit(specs: Mapping[str, Spec], unit: str) -> dict[str, Spec]:
    """Each stress column must say whether it holds Pa or kPa, and is converted to the study's unit."""
    return {n: replace(spec, unit=unit, units=tuple(KPA_PER)) if spec.symbol else spec for n, spec in specs.items()}


def places_of_loci(rows: Sequence[Row]) -> list[list[int]]:
    """The rows of each locus: those with one name and one σ_p."""
    places: dict[Any, list[int]] = {}
    for index, row in enumerate(rows):
        places.setdefault((row.get("name") or "", row["sigma_p"]), []).append(index)
    return list(places.values())


def loci_of(rows: Sequence[Row]) -> list[Row]:
    return [
        {"name": rows[places[0]].get("name") or "", "sigma_p": rows[places[0]]["sigma_p"]}
        | {stress: [rows[place][stress] for place in places] for stress in TEST_STRESSES}
        for places in places_of_loci(rows)
    ]


def rows_of(loci: Sequence[Row]) -> list[Row]:
    """Unnamed loci that share a σ_p are numbered, so that they stay apart."""
    alike = len({(locus["name"], locus["sigma_p"]) for locus in loci}) < len(loci)
    return [
        {"name": str(number) if alike else locus["name"], "sigma_p": locus["sigma_p"]}
        | {stress: locus[stress][test % len(locus[stress])] for stress in TEST_STRESSES}
        for number, locus in enumerate(loci, 1)
        for test in range(len(locus["sigma_s"]))
    ]


def read_shear(path: Path, answers: Answers | None, unit: str) -> Imported:
    """One row for each test. Of a file with several samples, one is taken: a flow function is of one product."""
    specs = _in_unit(SHEAR_COLUMNS | {"sample": _SAMPLE}, unit)
    found = read_columns(path, specs, answers, optional=("name", "sample"), texts=("name", "sample"))
    if found.problems:
        return found
    samples = list(dict.fromkeys(found.value.get("sample", ())))
    chosen = (answers or {}).get("sample", samples[0] if len(samples) == 1 else None)
    if samples and chosen not in samples:
        cause = msg("the table holds several samples, and a study takes one: {samples}", samples=samples)
        question = Question(cause, key="sample", options=tuple((sample, sample) for sample in samples))
        return replace(found, value=None, problems=[question])
    return replace(found, value=[{"name": ""} | row for row in _rows(found.value) if row.pop("sample", None) == chosen])


def read_wall(path: Path, answers: Answers | None, unit: str) -> Imported:
    found = read_columns(path, _in_unit({name: f.spec for name, f in declared(WallReading).items()}, unit), answers)
    return found if found.problems else replace(found, value=_rows(found.value))


def read_pressures(path: Path, answers: Answers | None, model: str) -> Imported:
    """One row for each level of each test run, with the columns that this model fits."""
    run, _, *sensors = names = columns_of(model)
    specs = {name: declared(Reading)[name].spec for name in names}
    found = read_columns(path, specs, answers, optional=(run, *sensors), texts=(run,))
    if found.problems:
        return found
    if not found.value.keys() & (SENSORS[model] if model == "janssen" else sensors):
        cause = msg("this model fits {sensors}; there are none", sensors=SENSORS[model])
        return replace(found, value=None, problems=[Problem(cause)])
    ignored = [f"{column.column} ({column.header})" for column in found.understood if not column.field]
    warnings = (msg("These columns are not used: {columns}.", columns=ignored),) if ignored else ()
    return replace(found, value=_rows(found.value), warnings=warnings)


def _embed(data: Row, folder: Path, field: str, read: Callable[[Path], Any]) -> Row:
    if "file" not in data:
        return data
    path, rest = named_file(data, folder, [field, *Reading.model_fields])
    return rest | {field: read(path)}


def embed_shear(data: Row, folder: Path) -> Row:
    unit = "Pa" if data.get("unit") == "Pa" else "kPa"
    return _embed(data, folder, "loci", lambda path: loci_of(read_shear(path, None, unit).checked(path)))


def embed_pressures(data: Row, folder: Path) -> Row:
    model = {"jenike": "jenike_calibrated"}.get(name := str(data.get("model")), name if name in SENSORS else "janssen")
    return _embed(data, folder, "readings", lambda path: read_pressures(path, None, model).checked(path))
