"""The fast expectations against scipy, with the curves written again in 60-digit arithmetic."""

import itertools
import math
from decimal import Decimal, localcontext

import numpy as np
import pytest
from scipy import integrate, stats

from baliza.decision.utility import Curve
from baliza.pipeline import expectation


def plain_loss(curve, x):
    with localcontext(prec=60, Emax=10**17, Emin=-(10**17)):
        top, a = Decimal(curve.max_loss), Decimal(curve.a)
        x = min(Decimal(x), top)
        x = top - x if curve.mirrored else x
        if curve.shape == "linear":
            loss = x / top
        elif curve.shape == "exponential":
            loss = ((a * x).exp() - 1) / ((a * top).exp() - 1)
        else:
            loss = (a / top - a / x).exp() if x else 0
        return float(1 - loss if curve.mirrored else loss)


def random_curve(rng, top):
    shape = ["linear", "exponential", "exponential", "logistic", "logistic"][rng.integers(5)]
    steepness = 10 ** rng.uniform(-3, 1.9)
    return Curve(
        shape,
        top,
        steepness * top if shape == "logistic" else rng.choice([-1, 1]) * steepness / top,
        bool(rng.integers(2)),
    )


def quadrature(loss, kink):
    end = min(kink, 700)
    cuts = sorted({0, *(end * np.logspace(-9, 0, 19)), *(end * (1 - np.logspace(-7, -1, 7)))})
    parts = [
        integrate.quad(lambda u: loss(u) * math.exp(-u), a, b, epsabs=0, epsrel=1e-9, full_output=1)[0]
        for a, b in itertools.pairwise(cuts)
    ]
    return math.fsum(parts) + math.exp(-kink)


@pytest.mark.parametrize("seed", range(30))
def test_money_lost(seed):
    rng = np.random.default_rng(seed)
    curve, fixed, fire = random_curve(rng, 1e8), 10 ** rng.uniform(1, 8), 10 ** rng.uniform(5, 10)
    exact = quadrature(lambda u: plain_loss(curve, fixed + fire * u), (1e8 - fixed) / fire)
    assert expectation.money_lost(curve, fixed, fire) == pytest.approx(exact, rel=1e-7, abs=0)


@pytest.mark.parametrize("seed", range(30))
def test_burnt_area(seed):
    rng = np.random.default_rng(seed)
    curve, area, burn = (
        random_curve(rng, 400.0),
        400 * rng.choice([1.0, 10 ** rng.uniform(-1, 1)]),
        10 ** rng.uniform(-3, 3),
    )
    kink = -math.log(1 - 400 / area) / burn if area > 400 else math.inf
    exact = quadrature(lambda u: plain_loss(curve, -area * math.expm1(-burn * u)), kink)
    assert expectation.burnt_area(curve, area, burn) == pytest.approx(exact, rel=1e-7, abs=1e-290)


@pytest.mark.parametrize("seed", range(30))
def test_people_hurt(seed):
    rng = np.random.default_rng(seed)
    people, chance = int(10 ** rng.uniform(0, 3)), 10 ** rng.uniform(-6, 0)
    curve = random_curve(rng, people * rng.uniform(0.1, 2))
    exact = math.fsum(
        mass * plain_loss(curve, h) for h, mass in enumerate(stats.binom.pmf(range(people + 1), people, chance))
    )
    assert expectation.people_hurt(curve, people, chance) == pytest.approx(exact, rel=1e-7, abs=0)


def test_closed_forms_at_the_edges():
    linear = Curve("linear", 1e5)
    assert expectation.people_hurt(linear, [1e5, 1e5, 7, 0], [0.3, 1, 0, 0.5]) == pytest.approx(
        [0.3, 1, 0, 0], rel=1e-8
    )
    assert expectation.money_lost(linear, [2e5, 5e4, 0], [1, 0, 0]) == pytest.approx([1, 0.5, 0])
    assert expectation.burnt_area(linear, [0, 2e5, 5e4], [1, 0, 3]) == pytest.approx([0, 0, 0.5 * 3 / 4])
    # A curve so steep that it is a step at M: the loss is the chance of getting there.
    assert expectation.money_lost(Curve("exponential", 1.0, 1e9), 0, 0.1) == pytest.approx(math.exp(-10), rel=1e-6)
