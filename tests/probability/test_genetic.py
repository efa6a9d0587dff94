"""The test functions and optima of Cheung (2007), table 5.4."""

import numpy as np
import pytest

from baliza.core.errors import Cancelled, InputError
from baliza.probability.genetic import Search, minimise, rank_weights

A, B, C, D = np.random.default_rng(5).uniform(0.999, 1.001, 4)
WELLS = np.array([[4, 4, 4, 4], [1, 1, 1, 1], [8, 8, 8, 8], [6, 6, 6, 6], [3, 7, 3, 7]])


def f1(x):
    return -(np.sin(5.1 * np.pi * x + 0.5) ** 6 * np.exp(-4 * np.log(2) * (x - 0.0667) ** 2 / 0.64)).prod(axis=1)


def f2(x):
    return sum(j * np.cos((j + 1) * x + j) for j in range(1, 6)).prod(axis=1)


def f3(x):
    return x[:, 0] ** 4 / 4 - x[:, 0] ** 2 / 2 + x[:, 0] / 10 + x[:, 1] ** 2 / 2


def f4(x):
    return ((x[:, :1] - x**2) ** 2 + (x - 1) ** 2).sum(axis=1)


def f5(x):
    return ((A * x[:, :1] - B * x**2) ** 2 + (C * x - D) ** 2).sum(axis=1)


def f6(x):
    return -(1 / (((x[:, None] - WELLS) ** 2).sum(axis=2) + np.array([0.1, 0.2, 0.2, 0.4, 0.4]))).sum(axis=1)


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize(
    ("function", "bounds", "value", "point"),
    [
        (f1, [(0, 1)] * 2, -1.0, [0.0668] * 2),
        (f2, [(-10, 10)] * 2, -186.7309, None),  # at 18 points
        (f3, [(-10, 10)] * 2, -0.35239, [-1.0467, 0]),
        (f4, [(-5, 5)] * 3, 0, [1] * 3),
        (f5, [(-5, 5)] * 3, 0, [1] * 3),
        (f6, [(0, 10)] * 4, -10.1532, [4] * 4),
    ],
)
def test_finds_the_optimum(function, bounds, value, point, seed):
    best = minimise(function, bounds, seed)
    assert best.value == pytest.approx(value, abs=1e-4)
    assert point is None or best.x == pytest.approx(point, abs=0.005 if function is f5 else 1e-3)


def test_the_best_member_is_kept_and_a_seed_repeats():
    first, second = (minimise(f6, [(0, 10)] * 4, 7, Search(restarts=3, polished=0)) for _ in range(2))
    assert (np.diff(first.history, axis=0) <= 0).all()
    assert first.value == first.history.min()
    assert np.array_equal(first.history, second.history)


def test_linear_ranking():
    assert rank_weights(4) == pytest.approx([1 / 2, 1 / 3, 1 / 6, 0])


def test_undefined_points_never_win():
    best = minimise(lambda x: np.sqrt(x[:, 0] - 1), [(-5, 5)], 1)
    assert 1 <= best.x[0] < 1.01
    with pytest.raises(InputError, match="undefined everywhere"):
        minimise(lambda x: np.sqrt(x[:, 0]), [(-2, -1)], 1)
    with pytest.raises(InputError, match="bounds"):
        minimise(f4, [(2, 1)], 1)


def test_a_watcher_can_cancel():
    def watch(fraction, history):
        if len(history) > 20:
            raise Cancelled

    with pytest.raises(Cancelled):
        minimise(f4, [(-5, 5)] * 3, 1, watch=watch)
