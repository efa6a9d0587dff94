import math

import numpy as np
import pytest
from scipy import stats

from baliza.core.errors import Cancelled, InputError
from baliza.core.study import Run
from baliza.probability.fitting import LAWS, fit, fit_all
from baliza.probability.fitting_goodness import chi_square

RUN = Run(seed=1)
TRUTHS = {
    "normal": stats.norm(-3, 2),
    "lognormal": stats.lognorm(0.5, 0, 3),
    "gumbel": stats.gumbel_r(-3, 2),
    "weibull": stats.weibull_min(2.6, 0, 3),
    "gamma": stats.gamma(4, 0, 3),
    "logistic": stats.logistic(-3, 2),
    "frechet": stats.invweibull(5, 0, 3),
    "pearson5": stats.invgamma(7, 0, 3),
    "wald": stats.invgauss(0.3, 0, 3),
    "exponential": stats.expon(0, 3),
    "rayleigh": stats.rayleigh(0, 3),
}


def drawn(law, size, seed=0):
    return TRUTHS[law.removeprefix("shifted_")].rvs(size, random_state=seed) + 10 * law.startswith("shifted_")


def by_scipy(law, x):
    truth = TRUTHS[law.removeprefix("shifted_")]
    if law.startswith("shifted_"):
        return truth.dist(*truth.dist.fit(x, truth.args[0], loc=10, scale=3))
    return truth.dist(*truth.dist.fit(x, **({"floc": 0} if truth.support()[0] == 0 else {})))


@pytest.mark.parametrize("law", LAWS)
def test_each_fit_is_the_maximum_that_scipy_finds(law):
    x = drawn(law, 400)
    found, other = fit(x, law, resamples=0), by_scipy(law, x)
    assert found.log_likelihood == pytest.approx(other.logpdf(x).sum(), abs=1e-4)
    assert found.log_likelihood >= other.logpdf(x).sum() - 1e-8
    assert found.variable.law().cdf(x) == pytest.approx(other.cdf(x), abs=2e-4)
    assert found.ks.statistic == pytest.approx(stats.kstest(x, other.cdf).statistic, abs=2e-4)
    u, i = other.cdf(np.sort(x)), np.arange(1, 401)
    assert found.ad.statistic == pytest.approx(-400 - np.mean((2 * i - 1) * np.log(u * (1 - u[::-1]))), rel=5e-3)


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("size", [1e-9, 1e11])
def test_the_unit_of_the_data_changes_nothing(law, size):
    x = drawn(law, 200)
    plain, scaled = fit(x, law, resamples=0), fit(x * size, law, resamples=0)
    assert scaled.ad.statistic == pytest.approx(plain.ad.statistic, rel=1e-3)
    assert scaled.variable.law().std == pytest.approx(plain.variable.law().std * size, rel=1e-4, abs=0)
    name = list(plain.parameters)[-1]
    relative = [each.standard_errors[name] / each.parameters[name] for each in (plain, scaled)]
    assert relative[1] == pytest.approx(relative[0], rel=1e-2)


def test_standard_errors_of_the_normal_and_lognormal_are_the_closed_forms():
    x = drawn("lognormal", 60)
    for law, values in (("normal", x), ("lognormal", np.log(x))):
        found = fit(x, law)
        assert list(found.parameters.values()) == pytest.approx([values.mean(), values.std()])
        assert list(found.standard_errors.values()) == pytest.approx(values.std() / np.sqrt([60, 120]), rel=1e-6)


def test_standard_errors_of_the_shifted_lognormal_invert_its_information_matrix():
    x = drawn("shifted_lognormal", 60)
    found = fit(x, "shifted_lognormal", resamples=0)
    mean, zeta, shift = found.parameters.values()
    w, r = 1 / (x - shift), np.log(x - shift) - mean
    with_mean, with_zeta = w.sum() / zeta**2, 2 * (r * w).sum() / zeta**3
    information = [
        [60 / zeta**2, 0, with_mean],
        [0, 120 / zeta**2, with_zeta],
        [with_mean, with_zeta, (w**2 * ((1 - r) / zeta**2 - 1)).sum()],
    ]
    expected = np.sqrt(np.diag(np.linalg.inv(information)))
    assert list(found.standard_errors.values()) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("law", ["gumbel", "weibull", "gamma", "logistic", "frechet", "pearson5", "wald"])
def test_standard_errors_match_the_scatter_of_repeated_fits(law):
    fits = [fit(x, law, resamples=0) for x in drawn(law, (200, 150))]
    scatter = np.std([list(each.parameters.values()) for each in fits], axis=0)
    assert np.mean([list(each.standard_errors.values()) for each in fits], axis=0) == pytest.approx(scatter, rel=0.17)


@pytest.mark.parametrize("law", ["normal", "lognormal", "gumbel", "gamma", "shifted_lognormal"])
def test_true_samples_are_rejected_about_one_time_in_twenty(law):
    count = 200 if law.startswith("shifted") else 400
    samples = enumerate(drawn(law, (count, 40)))
    fits = [found for seed, x in samples for found in fit_all(x, [law], resamples=199, run=Run(seed)).fits]
    low, high = stats.binom.interval(0.998, len(fits), 0.05)
    assert low <= sum(each.ks.rejects for each in fits) <= high
    assert low <= sum(each.ad.rejects for each in fits) <= high


def test_resampled_limits_agree_with_the_published_tables():
    """Stephens's large-sample 5% points of A² with the parameters fitted."""
    for law, limit in (("gumbel", 0.757), ("weibull", 0.757), ("exponential", 1.321), ("logistic", 0.660)):
        assert fit(drawn(law, 1000), law, resamples=3999, run=RUN).ad.limit == pytest.approx(limit, rel=0.06)


def test_a_wrong_law_is_rejected_and_ranked_last():
    found = fit_all(drawn("lognormal", 300), ["normal", "lognormal"], run=RUN).fits
    assert [(each.law, each.rejected) for each in found] == [("lognormal", False), ("normal", True)]


def test_chi_square_has_equally_likely_classes_of_five_or_more():
    u = np.random.default_rng(0).random(60)
    found, expected = chi_square(u, 2), stats.chisquare(np.histogram(u, 11, (0, 1))[0], ddof=2)
    assert (found.classes, found.freedom) == (11, 8)
    assert (found.statistic, found.p) == pytest.approx((expected.statistic, expected.pvalue))
    assert chi_square(u[:19], 2) is None


def test_negative_skew_has_no_shifted_lognormal():
    found = fit_all(100 - drawn("lognormal", 80), run=RUN)
    assert "no maximum" in str(found.failures["shifted_lognormal"])
    assert found.fits[0].law == "weibull"


def test_a_negative_shift_is_flagged():
    found = fit_all(stats.lognorm(0.1, -50, 100).ppf((np.arange(80) + 0.5) / 80), ["shifted_lognormal"], run=RUN)
    assert found.fits[0].parameters["shift"] < 0
    assert "shift is negative" in str(found.warnings[0])


def test_a_known_lower_bound_moves_only_the_laws_that_start_at_zero():
    x = drawn("weibull", 100)
    moved = fit(x + 2, "weibull", shift=2, resamples=0)
    assert moved.parameters == pytest.approx(fit(x, "weibull", resamples=0).parameters)
    assert moved.variable.law().lower == 2
    assert fit(x, "gumbel", shift=2, resamples=0).variable.shift is None
    with pytest.raises(InputError, match="values above 2"):
        fit(x, "weibull", shift=2)


@pytest.mark.parametrize(
    "data",
    [
        [0, 0, 0, 0, 1],
        [1, 1, 1, 2, 2, 2],
        [1, 2, 3, 4, 1e12],
        1e9 + np.arange(9),
        10.0 ** np.arange(-40, 41, 10),
        -(np.arange(1.0, 30) ** 2),
        [*range(1, 2000), -1e9],
    ],
)
def test_awkward_data_give_a_fit_or_a_reason_for_every_law(data):
    found = fit_all(data, LAWS, resamples=20, run=RUN)
    assert {each.law for each in found.fits} | set(found.failures) == set(LAWS)
    assert "normal" not in found.failures
    assert "NaN" not in found.model_dump_json()


@pytest.mark.parametrize(
    ("data", "cause"), [([1, 2, 3], "at least 5"), ([2] * 9, "constant"), ([1, 2, 3, 4, math.nan], "ordinary")]
)
def test_unusable_data_are_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        fit_all(data)


def test_a_seed_gives_one_result_and_a_run_can_be_cancelled():
    x = drawn("gamma", 30)
    assert fit(x, "gamma", run=RUN) == next(each for each in fit_all(x, run=RUN).fits if each.law == "gamma")

    def cancel(fraction):
        if fraction > 0.3:
            raise Cancelled

    with pytest.raises(Cancelled):
        fit_all(x, ["shifted_gamma"], run=Run(1, cancel))
