"""What a pipeline keeps of its interviews: the Answers sheet, and the flags on the scale constants."""

import functools
from dataclasses import replace

import pytest

from baliza import registry
from baliza.core import i18n
from baliza.decision.answers import Answer, Interview
from baliza.decision.preferences import DecisionMaker
from baliza.pipeline import answer_sheet, editing, elicitation
from baliza.pipeline.basis import preference_warnings
from baliza.pipeline.elicitation import Stakes, known_curves
from baliza.pipeline.workbook import read_workbook, write_pipeline
from baliza.tables.columns import TableReader
from baliza.tables.files import open_book
from baliza.tables.write import write_table
from tests.decision.simulated import published_person
from tests.pipeline.cases import published

NO_DATA = Stakes({}, {})


@functools.cache
def interviewed():
    person = published_person()
    return person.through(Interview()).finish(DecisionMaker(name="Operations"), {})


@functools.cache
def everyone():
    """Between them they hold every kind of entry."""
    person = published_person()
    state = next(s for s in person.states(person.knowing_curves(top=2, names_shown=True)) if s.step.topic == "trade")
    stopped = person.state(state.interview.answered(Answer(topic="stop"))).finish(DecisionMaker(name="=Finance"), {})
    for level in (21.25, 12):
        state = person.state(state.interview.answered(state.step, choice="typed", level=level))
    state = person.state(state.kept(state.step))
    state = person.state(state.interview.answered(state.step, choice="same"))
    state = person.state(state.kept(state.step))
    paused = person.state(state.interview.answered(state.step, choice="second")).back().replace(shortcut=True)
    mirrored = {name: p.replace(mirrored=True) for name, p in stopped.preferences.items()}
    typed = elicitation.with_typed(DecisionMaker(name="Typed"), mirrored, NO_DATA)
    return interviewed(), stopped.replace(unfinished=paused), typed, DecisionMaker(name="Nobody yet")


def table():
    return answer_sheet.answers_table(everyone(), [person.name for person in everyone()])


def read(path, written):
    write_table(path, written)
    [sheet] = open_book(path).values()
    reader = TableReader(sheet(), answer_sheet.SPECS, optional=answer_sheet.OPTIONAL)
    bare = [DecisionMaker(name=person.name, preferences=person.preferences) for person in everyone()]
    return answer_sheet.read_answers(reader, bare), [str(problem) for problem in reader.problems]


@pytest.mark.parametrize("language", ["en", "pt"])
def test_the_answers_sheet_loses_nothing(tmp_path, language):
    i18n.set_language(language)
    written = table()
    i18n.set_language("en")
    assert read(tmp_path / "answers.xlsx", written) == (everyone(), [])


def test_an_exported_workbook_keeps_the_interviews(baliza, tmp_path):
    pipeline = published().replace(decision_makers=everyone(), active=1, import_warnings=())
    write_pipeline(tmp_path / "book.xlsx", pipeline)
    assert read_workbook(tmp_path / "book.xlsx").pipeline == pipeline
    assert any("stopped early" in warning for warning in baliza.json("rank", tmp_path / "book.xlsx")["warnings"])


@pytest.mark.parametrize(
    ("entry", "column", "value", "said"),
    [
        ("Lottery", "level", 99, "cell H4: Level must be above 0 and below 25; found 99"),
        ("Lottery", "level", "many", "cell H4: expected a number"),
        ("Lottery", "choice", "", "cell K4: a value is required"),
        ("Lottery", "person", "Stranger", "cell A4: there is no such decision maker"),
        ("Lottery", "flags", "withdraw", "did you mean “withdrawn”"),
        ("Lottery", "entry", "", "cell B4: a value is required"),
        ("Interview", "entry", "Stopped early", "a row “Interview” must come before this one"),
        ("Curve accepted", "flags", "withdrawn", "cell B2: this interview lacks a curve"),
        ("Curve accepted", "level", 0, "Largest loss must be above 0"),
        ("Trade-off", "other", "Human", "is given twice"),
    ],
)
def test_a_fault_in_the_sheet_is_named_at_its_cell(tmp_path, entry, column, value, said):
    rows = [list(row) for row in table().rows]
    next(row for row in rows if row[1] == entry)[list(answer_sheet.SPECS).index(column)] = value
    assert said in read(tmp_path / "answers.xlsx", replace(table(), rows=rows))[1][0]


def test_the_transcript_reads_in_real_units():
    i18n.set_currency("R$")
    questions = [row[3] for row in answer_sheet.transcript(interviewed()).rows]
    assert "A: R$ 41 million lost. B: no money lost (50%) or R$ 82 million lost (50%)" in questions
    assert [row[-1] for row in answer_sheet.transcript(everyone()[1]).rows[-2:]] == ["unfinished", "withdrawn"]


def warnings_after(person, name, stakes=NO_DATA, **change):
    preferences = person.preferences | {name: person.preferences[name].replace(**change)}
    changed = elicitation.with_typed(person, preferences, stakes)
    return [str(warning) for warning in preference_warnings(changed, known_curves(changed, stakes))]


def test_only_what_the_constants_rest_on_flags_them():
    person = interviewed()
    assert warnings_after(person, "human") == []
    assert warnings_after(person, "human", a=0.1)[0].startswith("Human: the utility curve has changed")
    assert warnings_after(person, "financial", max_loss=9e7)[0].startswith("Financial: the largest loss was 82,000,000")
    assert warnings_after(person, "financial", a=5e7) == []  # the trade-offs used the human curve alone
    assert warnings_after(person, "financial", max_loss=9e7, k=person.preferences["financial"].k + 0.005) == []
    assert "curve has changed" in warnings_after(published().decision_maker, "financial", a=5e7)[0]
    assert "stopped early" in warnings_after(everyone()[1], "human")[0]


def test_a_blank_largest_loss_whose_default_moves_flags_the_constants():
    stakes = Stakes.of(published())
    preferences = published().decision_maker.preferences
    person = elicitation.with_typed(
        DecisionMaker(), preferences | {"human": preferences["human"].replace(max_loss=None)}, stakes
    )
    assert preference_warnings(person, known_curves(person, stakes)) == []
    curves = known_curves(person, Stakes.of(editing.set_cells(published(), [("sections", "n", 0, 60.0)])))
    assert "was 25 when the scale constants were set, and is now 60" in str(preference_warnings(person, curves)[0])
    assert preference_warnings(elicitation.confirmed(person, curves), curves) == []


def test_losses_by_dimension_add_up_to_the_ranking():
    pipeline = published()
    result = registry.compute(pipeline)
    losses = elicitation.dimension_losses(pipeline, known_curves(pipeline.decision_maker, NO_DATA))
    assert losses @ list(result.constants.values()) == pytest.approx(result.totals, rel=1e-12)
