import numpy as np
import pytest
from scipy.stats import kendalltau

from baliza.decision import charts, sensitivity
from baliza.decision.agreement import agreement


def leading(losses, k, top):
    return np.argsort(-losses @ k)[:top].tolist()


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("top", [1, 3, None])
def test_the_places_hold_up_to_each_end_of_an_interval_and_no_further(seed, top):
    rng = np.random.default_rng(seed)
    losses, k = rng.uniform(0, 1e-4, (7, 3 + seed % 2)), rng.dirichlet([3] * (3 + seed % 2))
    for index, (low, high) in enumerate(sensitivity.intervals(losses, k, top)):
        for value, holds in ((low + 1e-7, True), (high - 1e-7, True), (low - 1e-7, False), (high + 1e-7, False)):
            moved = k * (1 - value) / (1 - k[index])
            moved[index] = value
            if 0 < value < 1:
                assert (leading(losses, moved, top) == leading(losses, k, top)) == holds


@pytest.mark.parametrize("count", [1, 8, 3000])
def test_the_triangle_is_shared_out_as_sampling_finds(count):
    rng = np.random.default_rng(count)
    losses = rng.uniform(0, 1e-4, (count, 3))
    losses = np.vstack([losses, losses[:1]])  # a twin takes no part of its own
    parts = sensitivity.leaders(losses)
    sampled = np.bincount((rng.dirichlet([1, 1, 1], 4000) @ losses.T).argmax(axis=1), minlength=count) / 4000
    assert sum(map(sensitivity.area, parts.values())) == pytest.approx(1)
    for item, part in parts.items():
        assert sensitivity.area(part) == pytest.approx(sampled[item], abs=0.03)


def test_points_of_the_picture():
    k = np.array([0.2, 0.5, 0.3])
    assert charts.from_plane(*charts.to_plane(k)[0]) == pytest.approx(k)
    outside = charts.from_plane(-3, -1)
    assert outside.min() > 0
    assert outside.sum() == pytest.approx(1)


def test_agreement():
    losses = np.array([[9, 7, 5, 3, 1], [9, 8, 2, 4, 1], [9, 6, 5, 5, 1.0]])
    found = agreement(losses)
    assert (found.leading, found.unanimous.tolist()) == (2, [True, True, False, False, True])
    assert found.tau[2, 0] == pytest.approx(kendalltau(losses[0], losses[2]).statistic)
    assert found.tau[0, 1] == pytest.approx(0.8)
