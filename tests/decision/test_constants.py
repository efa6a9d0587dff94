import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

from baliza.decision.answers import Answer, Interview
from baliza.decision.outcomes import either_or
from baliza.decision.preferences import DecisionMaker
from baliza.decision.region import settled
from baliza.decision.tradeoffs import ABOUT_THE_SAME, Check
from tests.decision.simulated import TOPS, Person, published_person, questions, random_person


def inequalities(person, interview):
    """Rows r with r @ k ≥ 0, worked out from the options that were shown and not from the product's brackets."""
    names = list(person.curves)
    unit = dict(zip(names, np.eye(len(names)), strict=True))
    judge = Person(person.curves, unit)  # its values are the coefficients of k
    rows, left = [np.zeros(len(names))], set(names)
    for answer in interview.standing:
        if answer.topic == "order":
            left.remove(answer.dimension)
            rows += [unit[answer.dimension] - unit[other] for other in left]
        elif answer.topic == "trade":
            first, second = map(judge.value, either_or(answer, person.tops))
            slack = ABOUT_THE_SAME * unit[answer.dimension]
            rows += {"first": [first - second], "second": [second - first]}.get(
                answer.choice, [first - second + slack, second - first + slack]
            )
    return np.array(rows)


@pytest.mark.parametrize("seed", range(12))
def test_a_settled_pair_is_never_reversed_by_constants_that_fit_the_answers(seed):
    """A linear programme seeks the constants most in favour of reversing each pair, after every answer."""
    rng = np.random.default_rng(seed)
    tops = TOPS | ({"reputation": 10.0} if seed % 4 == 3 else {})
    person = random_person(rng, tops, indifference=0.015 * (seed % 3 == 0))
    losses = rng.uniform(0.4, 1, (5, len(tops)))
    seen = set()
    for state in person.states(person.knowing_curves(shortcut=bool(seed % 2), top=5), losses):
        if state.interview.about("cross"):
            break
        rows, known = inequalities(person, state.interview), state.settled
        for i, j in itertools.combinations(range(5), 2):
            lead = losses[known.order[i]] - losses[known.order[j]]
            least = linprog(lead, -rows, np.zeros(len(rows)), np.ones((1, len(tops))), [1]).fun
            assert known.pairs[i, j] == (least >= -1e-9)
            assert not known.pairs[i, j] or lead @ person.constants() >= 0
            seen.add(bool(known.pairs[i, j]))
        truth = np.argsort(-losses @ person.constants())
        assert known.order[: known.places].tolist() == truth[: known.places].tolist()
    assert seen == {True, False}


@pytest.mark.parametrize("seed", range(8))
def test_both_wizards_recover_the_constants_without_a_false_contradiction(seed):
    person = random_person(np.random.default_rng(100 + seed))
    end = person.through(Interview())
    assert end.tradeoffs.constants() == pytest.approx(person.constants(), abs=0.02)
    assert [(check.topic, check.agrees) for check in end.tradeoffs.checks()] == [("cross", True), ("gamble", True)]


@pytest.mark.parametrize("count", [1, 2, 5])
def test_other_numbers_of_dimensions(count):
    person = random_person(np.random.default_rng(count), {f"d{i}": 10.0**i for i in range(count)})
    assert person.through(person.knowing_curves()).tradeoffs.constants() == pytest.approx(person.constants(), abs=0.02)


@pytest.mark.parametrize("people", [1.0, 2.0])
def test_a_range_of_very_few_people_still_gives_the_constants(people):
    person = random_person(np.random.default_rng(1), TOPS | {"human": people})
    person.k = {"human": 0.6, "environmental": 0.13, "financial": 0.27}
    assert person.through(person.knowing_curves()).tradeoffs.constants() == pytest.approx(person.constants(), abs=0.02)


def test_the_shortcut_asks_fewer_questions_for_the_same_leading_places():
    rng, short, stopped = np.random.default_rng(7), 0, 0
    for _ in range(10):
        person, losses = random_person(rng), rng.uniform(0, 1, (12, 3))
        end = person.through(person.knowing_curves(shortcut=True), losses)
        short += questions(end.interview)
        stopped += next(
            questions(s.interview, ["order", "trade"])
            for s in person.states(person.knowing_curves(), losses)
            if s.settled.covers(3) or not s.step
        )
        assert end.settled.order[:3].tolist() == np.argsort(-losses @ person.constants())[:3].tolist()
    assert short < stopped


def test_identical_items_count_as_settled():
    known = settled(np.array([[1.0, 2.0], [3.0, 4.0], [1.0, 2.0]]), np.eye(2))
    assert (known.places, known.counts()) == (3, (3, 3))


def typed_levels(person, *levels):
    state = next(s for s in person.states(person.knowing_curves()) if s.step.topic == "trade")
    for level in levels:
        state = person.state(state.interview.answered(state.step, choice="typed", level=level))
    return state


def test_typed_levels_give_the_constants_of_the_formula():
    person = published_person()
    u2, u3 = 1 - np.expm1(0.2 * np.array([12, 21.5])) / np.expm1(5)
    assert typed_levels(person, 12, 21.5).tradeoffs.constants() == pytest.approx(np.array([1, u3, u2]) / (1 + u2 + u3))


def test_levels_against_the_order_are_shown_and_either_side_can_be_answered_again():
    person = published_person()
    state = typed_levels(person, 21, 12)
    check = state.step
    assert (check.topic, check.dimension, check.other) == ("order", "financial", "environmental")
    assert person.state(state.asking_again(check, trade_offs=True)).step.topic == "trade"
    again = person.state(state.asking_again(check, trade_offs=False))
    assert again.step.topic == "order"
    mended = person.state(again.interview.answered(again.step, dimension="environmental"))
    assert (mended.step.topic, mended.contradictions()) == ("cross", [])
    kept = person.state(state.kept(check))
    assert kept.step.topic == "cross"
    assert kept.tradeoffs.constants() == pytest.approx(mended.tradeoffs.constants())
    assert person.state(kept.back()).step == check


def test_back_retraces_every_step():
    person = published_person()
    states = list(person.states(Interview()))
    state = states[-1]
    for earlier in reversed(states[:-1]):
        state = person.state(state.back())
        assert state.step == earlier.step
    assert state.back() is None
    assert len(state.interview.answers) == len(states) - 1


@pytest.mark.parametrize("seed", range(10))
def test_answers_at_random_never_leave_the_interview_stuck(seed):
    rng = np.random.default_rng(seed)
    person, losses = random_person(rng), rng.uniform(0, 1, (6, 3))
    state = person.state(person.knowing_curves(top=6), losses)
    for _ in range(400):
        step, interview, luck = state.step, state.interview, rng.random()
        if step is None:
            break
        if luck < 0.1 and (earlier := state.back()):
            assert len(earlier.standing) < len(interview.standing)
            interview = earlier
        elif luck < 0.17:
            interview = interview.replace(shortcut=not interview.shortcut)
        elif isinstance(step, Check):
            interview = state.kept(step) if luck < 0.7 else state.asking_again(step, luck < 0.85)
        elif step.topic == "order":
            interview = interview.answered(step, dimension=str(rng.choice(state.tradeoffs.unordered)))
        else:
            interview = interview.answered(
                step, choice=str(rng.choice(["first", "second", "same"], p=[0.47, 0.47, 0.06]))
            )
        state = person.state(interview, losses)
    assert state.step is None
    finished = state.finish(DecisionMaker(), {})
    assert sum(p.k for p in finished.preferences.values()) == pytest.approx(1)
    assert DecisionMaker.model_validate_json(finished.model_dump_json()) == finished


def test_stopping_early_takes_the_centre_of_the_region():
    """After the order alone, the corners are (1, 0, 0), (1/2, 1/2, 0) and (1/3, 1/3, 1/3)."""
    person = published_person()
    end = person.state(typed_levels(person).interview.answered(Answer(topic="stop")))
    finished = end.finish(DecisionMaker(), {})
    assert end.step is None
    assert [p.k for p in finished.preferences.values()] == pytest.approx([11 / 18, 2 / 18, 5 / 18])
    assert finished.basis.settled == 0
