"""The workbook's optional Answers sheet, which holds every interview in full, and the shorter record for reports."""

from collections.abc import Iterator, Sequence
from typing import Any

from baliza.core.display import Cell, Column, Table
from baliza.core.errors import InputError
from baliza.core.fields import Spec, unknown
from baliza.core.i18n import Message, local_time, mark, msg, tr
from baliza.decision.answers import CURVE_TOPICS, Answer, Basis, Interview, KeptCurve
from baliza.decision.preferences import DecisionMaker
from baliza.decision.utility import SHAPES
from baliza.pipeline.elicitation import interviewer
from baliza.pipeline.elicitation_words import exchange
from baliza.pipeline.study import DIMENSIONS, id_key
from baliza.tables.columns import TableReader
from baliza.tables.names import choice

TITLE = mark("Answers")
_ENTRIES = {
    "interview": mark("Interview"),
    "asks": mark("Curve to ask for"),
    "given": mark("Curve given"),
    "range": mark("Range of losses"),
    "lottery": mark("Lottery"),
    "curve": mark("Curve accepted"),
    "begin": mark("Start of the constants"),
    "order": mark("Next in order"),
    "trade": mark("Trade-off"),
    "cross": mark("Trade-off as a check"),
    "gamble": mark("Gamble as a check"),
    "keep": mark("Contradiction kept"),
    "stop": mark("Stopped early"),
    "basis": mark("Basis of the constants"),
    "basis_curve": mark("Curve under the constants"),
}
_CHOICES = {"first": "A", "second": "B", "same": mark("About the same"), "typed": mark("Typed")}
_FLAGS = {
    "withdrawn": mark("withdrawn"),
    "mirrored": mark("mirrored"),
    "unfinished": mark("unfinished"),
    "constants": mark("with constants"),
    "shortcut": mark("fewest questions"),
    "names_shown": mark("names shown"),
    "elicited": mark("elicited"),
    "used": mark("shape used"),
}
SPECS = {
    "person": Spec("Decision maker", help="As named in the Preferences sheet."),
    "entry": Spec("Entry", help="An “Interview” row begins each interview, and its answers follow.", choices=_ENTRIES),
    "time": Spec("Time of the answer", help="In UTC."),
    "question": Spec("Question", help="In words, for reading. The columns to the right are what Baliza reads."),
    "reply": Spec("Answer"),
    "dimension": Spec("Dimension", choices=DIMENSIONS),
    "other": Spec("Other dimension", choices=DIMENSIONS),
    "level": Spec("Level", help="The loss or the probability in the question; for a curve, its largest loss."),
    "low": Spec("Better outcome", help="Of a 50/50 lottery."),
    "high": Spec("Worse outcome", help="Of a 50/50 lottery."),
    "choice": Spec("Choice", choices=_CHOICES),
    "shape": Spec("Function", choices=SHAPES),
    "a": Spec("Curve parameter"),
    "dispute": Spec("Disputed entry", choices={key: _ENTRIES[key] for key in ("order", "trade", "cross", "gamble")}),
    "places": Spec("Places", help="For an interview, the places that matter; for a basis, those that were settled."),
    "contradictions": Spec("Contradictions"),
    "flags": Spec("Marks", help="Such as “withdrawn”, for an answer that was taken back; separated by commas."),
}
OPTIONAL = tuple(name for name in SPECS if name != "entry")
_NUMBERS = ("level", "low", "high", "a", "places", "contradictions")
Row = dict[str, Any]


def _exchanges(interview: Interview) -> Iterator[tuple[Answer, str, str]]:
    """Each answer in words, with the largest losses as they were at that moment."""
    tops = dict.fromkeys(DIMENSIONS, 0.0) | {name: kept.max_loss for name, kept in interview.given.items()}
    for answer in interview.answers:
        if answer.topic == "range":
            tops[answer.dimension] = answer.value
        yield answer, *exchange(answer, tops)


def _interviews(person: DecisionMaker) -> list[Interview]:
    return [*person.interviews, *filter(None, [person.unfinished])]


def transcript(person: DecisionMaker, name: str = "") -> Table:
    """For reading and for reports. It has no rows for a person who was never interviewed."""
    rows = []
    for count, interview in enumerate(_interviews(person), start=1):
        unfinished = count > len(person.interviews)
        for answer, question, reply in _exchanges(interview):
            remark = tr("withdrawn") if answer.withdrawn else tr("unfinished") if unfinished else ""
            rows.append((count, local_time(answer.time), tr(_ENTRIES[answer.topic]), question, reply, remark))
    titles = tr("Time of the answer"), tr("Entry"), tr("Question"), tr("Answer"), tr("Marks")
    return Table(
        tr("Answers of {name}", name=name) if name else tr(TITLE),
        [Column(tr("Interview"), format="d"), *map(Column, titles)],
        rows,
        brief=False,
    )


def _curve_row(kept: KeptCurve | None) -> Row:
    return {"shape": kept.shape, "level": kept.max_loss, "a": kept.a, "mirrored": kept.mirrored} if kept else {}


def _rows(person: DecisionMaker) -> Iterator[Row]:
    for count, interview in enumerate(_interviews(person)):
        yield dict(interview) | {
            "entry": "interview",
            "places": interview.top,
            "unfinished": count == len(person.interviews),
        }
        yield from ({"entry": "asks", "dimension": name} for name in interview.asks)
        yield from ({"entry": "given", "dimension": name} | _curve_row(kept) for name, kept in interview.given.items())
        for answer, question, reply in _exchanges(interview):
            yield (
                dict(answer) | {"entry": answer.topic, "question": question, "reply": reply} | _curve_row(answer.curve)
            )
    if basis := person.basis:
        yield dict(basis) | {"entry": "basis", "places": basis.settled}
        for name, kept in basis.curves.items():
            yield {"entry": "basis_curve", "dimension": name, "used": name in basis.shapes_used} | _curve_row(kept)


def answers_table(people: Sequence[DecisionMaker], names: Sequence[str]) -> Table:
    """All that `read_answers` needs. `names` are those of the Preferences sheet. Without rows, leave the sheet out."""

    def cell(row: Row, column: str) -> Cell:
        if column == "flags":
            return ", ".join(tr(text) for flag, text in _FLAGS.items() if row.get(flag))
        value, choices = row.get(column), SPECS[column].choices
        return tr(choices[value]) if choices and value else value

    return Table(
        tr(TITLE),
        [Column(tr(spec.label), format=".7g", help=spec.explanation()) for spec in SPECS.values()],
        [
            tuple(cell(row | {"person": name}, column) for column in SPECS)
            for person, name in zip(people, names, strict=True)
            for row in _rows(person)
        ],
    )


def read_answers(reader: TableReader, people: Sequence[DecisionMaker]) -> tuple[DecisionMaker, ...]:
    """The people of the Preferences sheet, with their interviews. Faults go to the reader's problems."""
    people = tuple(people) or (DecisionMaker(),)
    rows = _read_rows(reader)
    names = {id_key(person.name): person.name for person in people}
    for index, row in enumerate(rows):
        row["person"] = names.get(id_key(row["person"]))
        if row["person"] is None:
            reader.fault("person", index, msg("there is no such decision maker"))
    if reader.problems:
        return people
    return tuple(_Records(reader, person).read(rows) for person in people)


def _read_rows(reader: TableReader) -> list[Row]:
    columns: dict[str, list[Any]] = {
        name: reader.numbers(name) if name in _NUMBERS else reader.choices(name) if spec.choices else reader.texts(name)
        for name, spec in SPECS.items()
        if name not in ("question", "reply")
    }
    rows = [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
    for index, row in enumerate(rows):
        row |= dict.fromkeys(_FLAGS, False)
        for text in filter(str.strip, row["flags"].split(",")):
            if flag := choice(text, {flag: [label] for flag, label in _FLAGS.items()}):
                row[flag] = True
            else:
                reader.fault("flags", index, unknown(text.strip(), [tr(label) for label in _FLAGS.values()]))
    return rows


class _Records:
    """Gathers one person's rows. Each row is checked as it is added, so that a fault is named at its own cell."""

    def __init__(self, reader: TableReader, person: DecisionMaker) -> None:
        self.reader, self.person = reader, person
        self.interviews: list[Interview] = []
        self.starts: list[int] = []
        self.unfinished = False
        self.basis: Basis | None = None

    def read(self, rows: Sequence[Row]) -> DecisionMaker:
        for index, row in enumerate(rows):
            try:
                if row["person"] == self.person.name:
                    self._add(index, row)
            except InputError as error:
                field = str(error.problems[0].path[-1]) if error.problems[0].path else "entry"
                column = {"max_loss": "level", "top": "places", "settled": "places"}.get(field, field)
                self.reader.fault(column if column in SPECS else "entry", index, error.problems[0].message)
        finished = self.interviews[: len(self.interviews) - self.unfinished]
        for start, interview in zip(self.starts, finished, strict=False):
            if not self.reader.problems and interviewer(interview).curve_question:
                self.reader.fault("entry", start, msg("this interview lacks a curve, but is not marked as unfinished"))
        unfinished = self.interviews[-1] if self.unfinished else None
        return self.person.replace(interviews=finished, unfinished=unfinished, basis=self.basis)

    def _add(self, index: int, row: Row) -> None:
        entry, name = row["entry"], row["dimension"]
        if not entry or (entry in ("asks", "given", "basis_curve", *CURVE_TOPICS) and not name):
            raise InputError(msg("a value is required"), "dimension" if entry else "entry")
        if entry == "interview":
            if self.unfinished:
                raise InputError(msg("only the last interview may be unfinished"))
            flags = {flag: row[flag] for flag in ("constants", "shortcut", "names_shown")}
            self.interviews.append(Interview.parse(flags | {"top": row["places"]}))
            self.starts.append(index)
            self.unfinished = row["unfinished"]
        elif entry == "basis":
            counts = {"settled": row["places"], "contradictions": row["contradictions"] or 0}
            self.basis = Basis.parse(counts | {"curves": {}, "shapes_used": (), "elicited": row["elicited"]})
        elif entry == "basis_curve" and self.basis:
            used = self.basis.shapes_used + ((name,) if row["used"] else ())
            self.basis = self.basis.replace(curves=self.basis.curves | {name: _curve(row)}, shapes_used=used)
        elif entry != "basis_curve" and self.interviews:
            self.interviews[-1] = _extended(self.interviews[-1], row)
        else:
            needed = _ENTRIES["basis" if entry == "basis_curve" else "interview"]
            raise InputError(msg("a row “{entry}” must come before this one", entry=Message(needed)))


def _curve(row: Row) -> KeptCurve:
    return KeptCurve.parse(
        {"shape": row["shape"], "max_loss": row["level"], "a": row["a"] or 0.0, "mirrored": row["mirrored"]}
    )


def _extended(interview: Interview, row: Row) -> Interview:
    entry, name = row["entry"], row["dimension"]
    if entry == "asks":
        return interview.replace(asks=(*interview.asks, name))
    if entry == "given":
        return interview.replace(given=interview.given | {name: _curve(row)})
    given = {field: row[field] for field in Answer.model_fields if row.get(field) is not None}
    answer = Answer.parse(
        given | {"topic": entry} | ({"curve": _curve(row), "level": None} if entry == "curve" else {})
    )
    answer.check()
    return interview.model_copy(update={"answers": (*interview.answers, answer)})
