"""Read and write a pipeline's workbook (docs/workbook.md)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from baliza.core.errors import InputError, Problem, Question
from baliza.core.fields import Spec, declared
from baliza.core.i18n import Message, msg, tr
from baliza.pipeline import checks, editing
from baliza.pipeline.answer_sheet import read_answers
from baliza.pipeline.preference_sheet import read_decision_makers
from baliza.pipeline.sheets import LAYOUTS, NORMAL, workbook_tables
from baliza.pipeline.study import PAIR_INPUTS, SECTION_ID, SECTION_INPUTS, Constants, Pipeline, check_size, id_key
from baliza.tables import names, units
from baliza.tables.columns import Imported, TableReader, skipped
from baliza.tables.files import TEXT_TABLES, Answers, open_book
from baliza.tables.write import write_workbook

_SECTION, _NORMAL = " section", " normal"  # columns beside the scenarios, under keys that no trimmed name can take


@dataclass(frozen=True)
class Workbook:
    pipeline: Pipeline
    currency: str  # as its headers write it
    has_settings: bool


def read_workbook(path: Path, answers: Answers | None = None) -> Workbook:
    return inspect_workbook(path, answers).checked(path)


def inspect_workbook(
    path: Path, answers: Answers | None = None, progress: Callable[[float], None] = lambda _: None
) -> Imported:
    """A Workbook, or all that is wrong with the file. A text table stands for its folder, with a file per sheet."""
    source = path.parent if path.suffix.lower() in TEXT_TABLES and path.is_file() else path
    reading = _Reading(answers or {}, progress)
    try:
        workbook = reading.read(source)
    except InputError as error:
        reading.problems += error.problems
        workbook = None
    problems = reading.all_problems()
    understood = [column for reader in reading.readers.values() for column in reader.understood()]
    return Imported(None if problems else workbook, problems, understood, tuple(reading.warnings))


def write_pipeline(path: Path, pipeline: Pipeline, progress: Callable[[float], None] = lambda _: None) -> None:
    write_workbook(path, workbook_tables(pipeline), progress)


def write_template(path: Path) -> None:
    """Two sections and two scenarios by name, and no values. Each header's comment explains its column."""
    tables = workbook_tables(editing.blank())
    inputs = tables[2]
    columns = [replace(c, label="P0 (kgf/cm²)") if c.label.startswith("P0") else c for c in inputs.columns]
    write_workbook(path, [*tables[:2], replace(inputs, columns=columns), *tables[3:]])


class _Reading:
    def __init__(self, answers: Answers, progress: Callable[[float], None]) -> None:
        self.answers, self.progress = answers, progress
        self.readers: dict[str, TableReader] = {}
        self.problems: list[Problem] = []
        self.warnings: list[Message] = []

    def all_problems(self) -> list[Problem]:
        return self.problems + [problem for reader in self.readers.values() for problem in reader.problems]

    def read(self, source: Path) -> Workbook | None:
        self.book = open_book(source, self.answers)
        self.sheet_names = self._find_sheets()
        scenarios, sections = self._open("scenarios"), self._open("sections")
        check_size(len(sections.rows) if sections else 0, len(scenarios.rows) if scenarios else 0)
        inputs, pairs, preferences = self._open("section_inputs"), self._open("pairs"), self._open("preferences")
        people = read_decision_makers(preferences) if preferences else ()
        if answers := self._open("answers"):
            people = read_answers(answers, people)
        settings = self._settings([person.name for person in people])
        if not (scenarios and sections and "id" in scenarios.columns and "id" in sections.columns):
            return None
        scenario_ids, section_ids = self._ids(scenarios, pairs, "scenario"), self._ids(sections, inputs, "id")
        probabilities = self._open("probabilities", self._probability_specs(scenario_ids))
        count, width = len(section_ids), len(scenario_ids)
        section_rows = self._match(inputs, {"id": section_ids})
        pair_rows = self._match(pairs, {"section": section_ids, "scenario": scenario_ids})
        probability_rows = self._match(probabilities, {_SECTION: section_ids})
        by_scenario = [_values(probabilities, name, probability_rows) for name in scenario_ids]
        pipeline = Pipeline.parse(
            {
                "name": source.stem,
                "scenarios": {name: scenarios.texts(name) for name in ("failure_mode", "description")}
                | {"id": scenario_ids},
                "sections": {"id": section_ids, "description": sections.texts("description")}
                | {name: _values(inputs, name, section_rows) for name in SECTION_INPUTS},
                "pairs": {"pi": [column[i] for i in range(count) for column in by_scenario]}
                | {name: _values(pairs, name, pair_rows) for name in PAIR_INPUTS if name != "pi"},
            }
            | ({"decision_makers": people} if people else {})
            | settings
        )
        for problem in checks.inspect(pipeline)[1]:
            if len(problem.path) == 1:
                self.problems.append(Problem(problem.message, place=self.readers[str(problem.path[0])].sheet.place()))
                continue
            table, name, row = str(problem.path[0]), str(problem.path[1]), int(problem.path[2])
            if name == "pi":
                _report(probabilities, scenario_ids[row % width], probability_rows[row // width], problem.message)
            else:
                reader, rows = (inputs, section_rows) if table == "sections" else (pairs, pair_rows)
                _report(reader, name, rows[row], problem.message)
        if probabilities:
            self._check_normal_operation(probabilities, probability_rows, by_scenario, section_ids)
        self._warn_of_unused_numbers()
        currency = self._currency()
        return Workbook(pipeline.replace(import_warnings=self.warnings), currency, bool(settings))

    def _find_sheets(self) -> dict[str, str]:
        known = {key: names.in_every_language([layout.title, *layout.aliases]) for key, layout in LAYOUTS.items()}

        def key_of(name: str) -> str | None:
            return next((key for key in known if names.plain(name).lstrip("0123456789") in known[key]), None)

        meaning = {name: key_of(name) for name in self.book}
        if not any(meaning.values()):  # a spreadsheet program exports each sheet as "book-sheet.csv"
            meaning = {name: key_of(name.rpartition("-")[2]) for name in self.book}
        found = {}
        for key, layout in LAYOUTS.items():
            matches = [name for name in self.book if meaning[name] == key]
            if answer := self.answers.get(f"sheet/{key}") or (matches[0] if len(matches) == 1 else None):
                found[key] = answer
            elif matches or key in _SOURCE_NAMES:
                options = tuple((name, name) for name in matches or [name for name in self.book if not meaning[name]])
                cause = (
                    msg("more than one sheet stands for “{name}”: {sheets}", name=Message(layout.title), sheets=matches)
                    if matches
                    else msg(
                        "there is no sheet “{name}” (or “{alias}”)",
                        name=Message(layout.title),
                        alias=_SOURCE_NAMES[key],
                    )
                )
                self.problems.append(
                    Question(cause, key=f"sheet/{key}", options=options) if options else Problem(cause)
                )
        return found

    def _open(self, key: str, specs: dict[str, Spec] | None = None) -> TableReader | None:
        self.progress(len(self.readers) / len(LAYOUTS))
        if key not in self.sheet_names:
            return None
        layout = LAYOUTS[key]
        optional = (*layout.optional, _NORMAL)
        reader = TableReader(self.book[self.sheet_names[key]](), specs or layout.specs, self.answers, optional)
        if key in ("preferences", "answers", "settings") and not any(
            any(cell != "" for cell in row) for row in reader.sheet.rows[reader.header.first_data_row :]
        ):
            return None
        if key not in _SOURCE_NAMES and (reader.problems or not reader.columns) and len(reader.columns) < 3:
            self.warnings.append(
                msg("The sheet {sheet} is not in Baliza's layout, and was not used.", sheet=reader.sheet.name)
            )
            return None
        self.readers[key] = reader
        self.warnings += reader.warnings
        return reader

    @staticmethod
    def _probability_specs(scenario_ids: Sequence[str]) -> dict[str, Spec]:
        scenarios = {name: Spec(name, ge=0, le=1) for name in scenario_ids}
        return scenarios | {_SECTION: SECTION_ID, _NORMAL: NORMAL}

    def _settings(self, people: list[str]) -> dict[str, Any]:
        reader = self._open("settings")
        if not reader or not reader.rows:
            if reader:
                self.problems.append(
                    Problem(
                        msg("none of its columns is known; each setting is a column, with its value below"),
                        place=reader.sheet.place(),
                    )
                )
            return {}
        if len(reader.rows) > 1:
            self.problems.append(
                Problem(msg("settings take one row of values"), place=reader.sheet.place(reader.rows[1]))
            )
        constants = {name: reader.checked_numbers(name, required=False)[0] for name in declared(Constants)}
        texts = {name: reader.texts(name)[0] for name in ("name", "notes", "active")}
        active = texts.pop("active")
        if active and active not in people:
            reader.fault("active", 0, msg("there is no such decision maker"))
        return {name: text for name, text in texts.items() if text} | {
            "constants": {}
            if reader.problems
            else {name: value for name, value in constants.items() if value is not None},
            "as_published": reader.flags("as_published")[0],
            "active": people.index(active) if active in people else 0,
        }

    def _ids(self, reader: TableReader, other: TableReader | None, other_column: str) -> list[str]:
        """The names that a sheet lists, each once. A lone remark below the table is left out."""
        used = {id_key(str(cell)) for cell in set(other.cells(other_column))} if other else set()
        kept: dict[str, tuple[int, str]] = {}
        for index, name in enumerate(reader.texts("id")):
            row = reader.rows[index]
            if not name:
                reader.fault("id", index, msg("a value is required"))
            elif id_key(name) in kept:
                reader.fault("id", index, msg("“{name}” is given twice", name=name))
            elif id_key(name) in used or not self._is_remark(reader, index, name):
                kept[id_key(name)] = row, name
        reader.rows = [row for row, _ in kept.values()]
        return [name for _, name in kept.values()]

    def _is_remark(self, reader: TableReader, index: int, text: str) -> bool:
        """A sentence alone on its row, such as a source or a footnote."""
        row = reader.rows[index]
        alone = sum(reader.sheet.rows[row][column] != "" for column in reader.columns.values()) == 1
        if alone and (":" in text or len(text.split()) > 3):
            self.warnings.append(skipped(reader.sheet.place(row), text))
            return True
        return False

    def _match(self, reader: TableReader | None, keys: dict[str, list[str]]) -> list[int | None]:
        """For each section, or each section and scenario, the reader's row that holds it."""
        rows: list[int | None] = [None] * math.prod(len(ids) for ids in keys.values())
        if not reader or not keys.keys() <= reader.columns.keys():
            return rows
        slots: list[int | None] = [0] * len(reader.rows)
        for column, ids in keys.items():
            texts = reader.texts(column)
            known = {id_key(name): index for index, name in enumerate(ids)}
            position = {text: known.get(id_key(text)) for text in set(texts)}
            for index, (text, slot) in enumerate(zip(texts, slots, strict=True)):
                found = position[text]
                slots[index] = None if found is None or slot is None else slot * len(ids) + found
                if found is None and slot is not None and not self._is_remark(reader, index, text):
                    sheet = self.readers["scenarios" if column == "scenario" else "sections"].sheet.name
                    reader.fault(
                        column,
                        index,
                        msg("“{name}” is not listed in the sheet {sheet}", name=text, sheet=sheet)
                        if text
                        else msg("a value is required"),
                    )

        def name_of(slot: int) -> str:
            first, *rest = keys.values()
            if not rest:
                return tr("section {section}", section=first[slot])
            return tr(
                "section {section}, scenario {scenario}",
                section=first[slot // len(rest[0])],
                scenario=rest[0][slot % len(rest[0])],
            )

        for index, slot in enumerate(slots):
            if slot is not None and rows[slot] is not None:
                reader.fault(next(iter(keys)), index, msg("a second row for {name}", name=name_of(slot)))
            elif slot is not None:
                rows[slot] = index
        missing = [slot for slot, row in enumerate(rows) if row is None]
        reader.problems += [
            Problem(msg("there is no row for {name}", name=name_of(slot)), place=reader.sheet.place())
            for slot in missing
        ]
        return rows

    def _check_normal_operation(
        self, reader: TableReader, rows: list[int | None], by_scenario: list[list[Any]], ids: list[str]
    ) -> None:
        column = _NORMAL
        normal = reader.checked_numbers(column, required=False)
        totals = {
            name: given + math.fsum(values[i] or 0.0 for values in by_scenario)
            for i, (name, row) in enumerate(zip(ids, rows, strict=True))
            if row is not None and (given := normal[row]) is not None
        }
        if off := {name: total for name, total in totals.items() if abs(total - 1) > 1e-6}:
            self.warnings.append(
                msg(
                    "With normal operation, the probabilities of {sections} do not sum to 1 "
                    "(the furthest is {total:.7g}). "
                    "Normal operation was taken as 1 less the scenarios.",
                    sections=list(off)[:50],
                    total=max(off.values(), key=lambda total: abs(total - 1)),
                )
            )

    def _warn_of_unused_numbers(self) -> None:
        for key in self.readers.keys() & {"probabilities", "preferences", "settings"}:  # those with optional columns
            if unused := self.readers[key].unused_numbers():
                self.warnings.append(
                    msg(
                        "In the sheet {sheet}, these columns hold numbers but were not used: {columns}.",
                        sheet=self.readers[key].sheet.name,
                        columns=unused,
                    )
                )

    def _currency(self) -> str:
        written = [
            heading.unit or ""
            for reader in self.readers.values()
            for heading in reader.header.headings
            if heading.field
        ]
        signs = sorted({sign for unit in written for sign in units.CURRENCY.findall(unit)} - {"$"})
        if len(signs) > 1:
            self.warnings.append(
                msg("The headers name more than one currency ({signs}). No exchange rate is applied.", signs=signs)
            )
        return signs[0] if len(signs) == 1 else "$"


_SOURCE_NAMES = {
    "scenarios": "Cenários",
    "sections": "Seções",
    "section_inputs": "Parametro_Secao",
    "pairs": "Parametro_SecaoxCenario",
    "probabilities": "Probabilidades",
    "preferences": "ParametroxDimensao",
}


def _values(reader: TableReader | None, name: str, rows: list[int | None]) -> list[float | None]:
    values = reader.numbers(name) if reader else []
    return [None if row is None else values[row] for row in rows]


def _report(reader: TableReader | None, name: str, index: int | None, cause: Message) -> None:
    """A fault of the model's checks, at its cell. A cell that could not be read at all has been reported already."""
    if reader and index is not None and name in reader.columns:
        cell = reader.sheet.rows[reader.rows[index]][reader.columns[name]]
        if cause != msg("a value is required") or (isinstance(cell, str) and not cell.strip()):
            reader.fault(name, index, cause)
