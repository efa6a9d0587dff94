import math

import numpy as np
import pytest
from scipy.optimize import curve_fit

from baliza.decision.answers import Interview
from baliza.decision.lotteries import attitude, fit, fits, lotteries, turning_point
from baliza.decision.utility import Curve
from tests.decision.simulated import Person


def typed(top, equivalents, whole=False):
    interview = Interview()
    for value in equivalents:
        question = lotteries("x", top, whole, interview.answers)[-1].question
        interview = interview.answered(question, choice="typed", level=value)
    return lotteries("x", top, whole, interview.answers)


def interviewed(name, curve):
    return Person({name: curve}, {name: 1.0}).through(Interview(asks=(name,), constants=False))


def test_the_later_lotteries_lie_in_each_half():
    assert [(each.low, each.high) for each in typed(100, [70, 45, 88])] == [(0, 100), (0, 70), (70, 100)]


@pytest.mark.parametrize(
    ("shape", "utility", "guess"),
    [
        ("exponential", lambda x, a: 1 - np.expm1(a * x) / np.expm1(a * 100), 0.01),
        ("logistic", lambda x, a: 1 - np.exp(a / 100 - a / x), 100),
    ],
)
def test_the_fit_is_least_squares_in_utility(shape, utility, guess):
    [expected], _ = curve_fit(utility, [70, 40, 88], [0.5, 0.75, 0.25], p0=guess)
    assert fit(typed(100, [70, 40, 88]), shape, 100).a == pytest.approx(expected, rel=1e-4)


def test_rounding_a_lottery_to_whole_people_does_not_bias_the_fit():
    def equivalent(low, high):
        return math.log((math.exp(0.2 * low) + math.exp(0.2 * high)) / 2) / 0.2

    found = typed(25, [equivalent(0, 25), equivalent(0, 22), equivalent(22, 25)], whole=True)
    assert found[1].high == 22
    assert fits(found, 25)[0].a == pytest.approx(0.2, rel=1e-5)


@pytest.mark.parametrize(
    "curve",
    [
        Curve("linear", 82e6),
        Curve("exponential", 412, -0.01),
        Curve("exponential", 0.5, 6),
        Curve("logistic", 82e6, 4e7),
        Curve("logistic", 1.09e9, 5e7),
    ],
)
def test_choices_recover_the_shape_and_the_curve(curve):
    found = interviewed("financial", curve).interview.curves()["financial"]
    x = curve.level(np.linspace(0, 1, 30))
    assert found.shape == curve.shape
    assert np.abs(found.utility(x) - curve.utility(x)).max() < 0.03


@pytest.mark.parametrize("top", [1, 2, 3, 7, 25, 5000])
@pytest.mark.parametrize("steepness", [-8, 0.5, 8])
def test_questions_use_whole_people_however_few(top, steepness):
    asked = interviewed("human", Curve("exponential", float(top), steepness / top)).interview.about("lottery")
    assert bool(asked) == (top > 1)
    assert all(a.level.is_integer() and a.low.is_integer() and a.high.is_integer() for a in asked)
    assert len({(a.level, a.low, a.high) for a in asked}) == len(asked)


@pytest.mark.parametrize("choice", ["first", "second", "same"])
@pytest.mark.parametrize("whole", [False, True])
def test_always_the_same_answer_still_gives_a_curve(choice, whole):
    interview = Interview()
    while question := (found := lotteries("x", 100.0, whole, interview.answers))[-1].question:
        interview = interview.answered(question, choice=choice)
    expected = {"first": "Strongly averse to risk", "second": "Strongly prone to risk", "same": "Neutral to risk"}
    assert str(attitude(fits(found, 100.0)[0])) == expected[choice]


def test_attitudes():
    averse = Curve.through("exponential", 10, 6)
    assert (str(attitude(averse)), str(attitude(averse.mirror()))) == ("Averse to risk", "Prone to risk")
    assert [turning_point(Curve("logistic", 10, a, m)) for a, m in ((4, False), (4, True), (30, False))] == [2, 8, None]
