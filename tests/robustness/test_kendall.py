import numpy as np
import pytest
from scipy import stats

from baliza.decision import kendall


@pytest.mark.parametrize("count", [2, 3, 8, 24, 25, 64, 65, 1000])
@pytest.mark.parametrize(("ties_a", "ties_b"), [(False, False), (True, False), (False, True), (True, True)])
def test_tau_agrees_with_scipy(count, ties_a, ties_b):
    rng = np.random.default_rng(count)

    def ranking(ties):
        return rng.permutation(np.r_[1, 2, rng.integers(1, count // 3 + 2, count - 2)] if ties else count)

    original, others = ranking(ties_a), np.array([ranking(ties_b) for _ in range(10)])
    expected = [stats.kendalltau(original, other).statistic for other in others]
    assert kendall.kendall_taus(original, others) == pytest.approx(expected, abs=1e-12)
    assert kendall.kendall_tau(original.tolist(), others[0].tolist()) == pytest.approx(expected[0], abs=1e-12)


@pytest.mark.parametrize("count", [5, 50_000])
def test_extremes_are_exact(count):
    order, tied = np.arange(count), np.ones(count)
    assert kendall.kendall_taus(order, [order, order[::-1], tied]).tolist() == [1, -1, 0]
    assert kendall.kendall_taus(tied, [order, tied]).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("tau", "alpha"),
    [(0.5078, 0.05), (0.4633, 0.10), (0.3359, 0.15), (0.2432, 0.20), (0.2227, 0.25), (0.1865, 0.30)],
)
def test_published_levels(tau, alpha):
    assert kendall.significance(tau, 8) == alpha


def test_no_level_for_a_weak_correlation():
    assert kendall.significance(0.1, 8) is None
    assert kendall.significance(0.9, 8) == 0.01


@pytest.mark.parametrize("count", [3, 6, 8])
def test_p_values_agree_with_scipy(count):
    rng = np.random.default_rng(1)
    for _ in range(5):
        pair = np.arange(count), rng.permutation(count)
        for method, own in (("exact", kendall.exact_p_value), ("asymptotic", kendall.p_value)):
            expected = stats.kendalltau(*pair, method=method, alternative="greater")
            assert own(expected.statistic, count) == pytest.approx(expected.pvalue)
