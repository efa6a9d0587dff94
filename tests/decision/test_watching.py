"""Constants that came from a workbook are flagged like any others."""

from baliza.pipeline import basis, editing
from baliza.pipeline.elicitation import Stakes, known_curves, watched, with_person
from tests.pipeline.cases import published


def with_human(pipeline, **changes):
    person = pipeline.decision_maker
    human = person.preferences["human"].replace(**changes)
    return with_person(pipeline, person.replace(preferences=person.preferences | {"human": human}))


def flags(pipeline):
    person = pipeline.decision_maker
    return [str(line) for line in basis.outdated(person, known_curves(person, Stakes.of(pipeline)))]


def crowded(pipeline, people):
    return watched(pipeline, editing.set_cells(pipeline, [("sections", "n", 0, people)]))


def test_a_blank_largest_loss_that_moves_with_the_data():
    before = with_human(published(), max_loss=None)
    assert crowded(before, 1.0).decision_maker.basis is None
    for start in (before, crowded(before, None)):
        [flag] = flags(crowded(start, 90.0))
        assert flag.startswith("Human: the largest loss was 25 when the scale constants were set, and is now 90.")


def test_a_given_largest_loss_does_not_move():
    assert crowded(published(), 90.0).decision_makers == published().decision_makers


def test_a_revised_curve_under_the_same_constants():
    [flag] = flags(watched(published(), with_human(published(), a=0.01)))
    assert flag.startswith("Human: the utility curve has changed")
