import itertools
import threading
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from baliza import registry
from baliza.core.errors import Cancelled, InputError
from baliza.core.study import Run
from baliza.pipeline.robustness import export, present, words
from baliza.pipeline.robustness.results import LEVELS, QUANTILES, TOPS, Comparison, Robustness
from baliza.pipeline.robustness.settings import Settings
from baliza.pipeline.robustness.simulation import compare, simulate
from tests.pipeline.cases import published, random_pipeline
from tests.reference import rows
from tests.robustness.cases import all_draws, changed, clones, job_of, run

PROBABILITIES = {"pattern": "custom", "custom": [{"input": "pi", "distribution": "uniform"}]}


def stored(result):
    return result.model_dump_json(exclude={"computed"})


@pytest.mark.parametrize("row", rows("pipeline/krym2012_robustness_expected.csv"), ids=lambda row: row["pattern"])
def test_reference_runs(row):
    result = run(
        published(),
        pattern=int(row["pattern"]),
        range_percent=float(row["range_percent"] or 10),
        distribution=row["distribution"],
        dimension=row["dimension"] or None,
        trials=int(row["trials"]),
    ).as_json()
    assert result["tau"]["mean"] == pytest.approx(float(row["tau_mean"]), abs=0.005)
    assert result["tau"]["std"] == pytest.approx(float(row["tau_std"]), abs=0.005)
    for section in result["sections"]:
        assert section["keeps_rank"] == pytest.approx(float(row[f"{section['id']}_keeps_rank"]), abs=0.015)


def trials_of(pipeline, **settings):
    job = job_of(pipeline, **settings)
    outcomes = [job.perform(task) for task in range(job.tasks)]
    return (
        job,
        np.concatenate([each.ranks for each in outcomes], dtype=int),
        np.concatenate([each.taus for each in outcomes]),
    )


def test_every_statistic_against_the_trials_themselves():
    settings = {"range_percent": 90, "distribution": "uniform", "trials": 4500}
    result = run(published(), **settings)
    job, ranks, taus = trials_of(published(), **settings)
    assert taus[::90] == pytest.approx([stats.kendalltau(result.ranks, each).statistic for each in ranks[::90]])
    assert dict(result.tau) == pytest.approx(
        {
            "mean": taus.mean(),
            "median": np.median(taus),
            "mode": stats.mode(taus).mode,
            "min": taus.min(),
            "max": taus.max(),
            "std": taus.std(ddof=1),
        }
    )
    assert (result.outranks == (ranks[:, :, None] < ranks[:, None]).sum(axis=0)).all()
    assert result.leaders_kept.tolist() == [(ranks[:, result.order[:k]].max(axis=1) == k).sum() for k in range(1, 8)]
    assert (result.above_next == (np.diff(ranks[:, result.order]) > 0).sum(axis=0)).all()
    changes = job.losses.sampler.split(0.9 * all_draws(job).astype(float))
    for level in LEVELS:
        chosen = stats.norm.sf(taus / np.sqrt(2 * 21 / (9 * 56))) <= level
        group, own = result.correlated(level), ranks[chosen]
        assert 0 < group.trials == chosen.sum() < 4500
        assert (group.by_rank == (own[:, :, None] == np.arange(1, 9)).sum(axis=0)).all()
        assert (group.keeps == (own == result.ranks).sum(axis=0)).all()
        assert (group.tops == (own[:, :, None] <= np.array(TOPS[:4])).sum(axis=0)).all()
        assert (group.quantiles == np.quantile(own, QUANTILES, axis=0, method="inverted_cdf").T).all()
        assert group.histogram.tolist() == [np.isclose(taus[chosen], bar).sum() for bar in result.tau_bars]
        for name in ("g", "L"):
            extremes = np.array([changes[name][chosen].min(axis=0), changes[name][chosen].max(axis=0)])
            assert group.changes[name] / 1e4 == pytest.approx(extremes, abs=6e-5)
    assert result.everything.changes["RH"].max() / 1e4 == pytest.approx(1 / 0.65 - 1, abs=1e-4)
    assert result.everything.changes["n"][:, 0, 5].tolist() == [-8000, 8000]  # 1 to 9 of 5 people


def test_tables_of_changes_pool_the_right_cells():
    result = run(published(), pattern=5, trials=5)
    group, tables = result.correlated(0.7), {table.title: table for table in export.tables(published(), result, 0.7)}
    low, high = group.changes["pi"] / 1e4  # (scenarios, sections); S2 is the second section, and ranks first
    assert tables["Changes by section"].rows[0][:3] == ("S2", low[:, 1].min(), high[:, 1].max())
    assert tables["Changes by scenario"].rows[2][:3] == ("F3", low[2].min(), high[2].max())
    assert tables["Changes by section and scenario"].rows[12][:4] == ("S1", "F3", low[2, 0], high[2, 0])


def test_a_large_network_keeps_quantiles_in_place_of_matrices():
    pipeline, settings = clones(np.linspace(1e-3, 1.2e-3, 400)), PROBABILITIES | {"trials": 300}
    result, (_, ranks, taus) = run(pipeline, **settings), trials_of(pipeline, **settings)
    every = result.everything
    assert every.by_rank is None
    assert result.outranks is None
    exact = np.quantile(ranks, QUANTILES, axis=0, method="inverted_cdf").T
    moves = np.abs(exact - result.ranks[:, None])
    assert moves.max() > 100
    assert (np.abs(every.quantiles - exact) <= np.where(moves <= 33, 0, 0.03 * moves)).all()
    assert (every.tops == (ranks[:, :, None] <= np.array(TOPS)).sum(axis=0)).all()
    assert (every.keeps == (ranks == result.ranks).sum(axis=0)).all()
    assert result.tau.median == pytest.approx(np.median(taus), abs=1e-5)
    assert "rank_shares" not in result.as_json()["sections"][0]
    assert "rank_shares" in run(clones(np.linspace(1e-3, 2e-3, 200)), pattern=7, trials=2).as_json()["sections"][0]


def test_two_sections_against_the_closed_form():
    """1.1·a < b for a and b uniform on 0.9..1.1 is a triangle in their square."""
    result = run(clones([1.1e-3, 1e-3]), **PROBABILITIES)
    swapped = (1.1 - 0.99) * (1.0 - 0.9) / 2 / 0.2**2
    assert result.outranks[1, 0] / result.trials == pytest.approx(swapped, abs=0.003)
    low, high = result.as_json()["sections"][0]["keeps_rank_interval"]
    exact = stats.binomtest(int(result.everything.keeps[0]), result.trials).proportion_ci(method="wilson")
    assert (low, high) == pytest.approx(tuple(exact))
    assert words.headline(result) == "S1 is the riskiest in 86% of trials."


def test_a_shared_error_moves_all_sections_together():
    pipeline = clones([1.01e-3, 1e-3, 0.99e-3])
    result = run(pipeline, pattern="custom", custom=[{"input": "pi", "range_percent": 50, "shared": True}], trials=2000)
    assert (result.tau.min, result.drivers) == (1, ())
    assert words.headline(result) == "The ranking is the same in all 2000 trials."
    assert run(pipeline, pattern="custom", custom=[{"input": "pi", "range_percent": 50}], trials=2000).tau.mean < 0.2


@pytest.mark.parametrize(("bystanders", "share"), [(2, 1 / 3), (40, 1 / 6)])
def test_drivers_on_a_case_with_a_known_answer(bystanders, share):
    """Only two equal sections can swap, and do when U1 > U2. Cov(U1, rank) = 1/6, Var U = 1/3 and Var rank = 1/4, so
    each explains 1/3. Held against its own rank alone, as in a larger network, it explains half of that.
    """
    pipeline = clones([1e-3, 1e-3 * (1 + 1e-7), *(1e-3 * 0.5 ** np.arange(1, bystanders + 1))])
    custom = [{"input": "pi", "distribution": "uniform"}, {"input": "R", "range_percent": 1e-3}]
    result = run(pipeline, pattern="custom", custom=custom, trials=20_000)
    assert {(each.input, each.section) for each in result.drivers[:2]} == {("pi", 0), ("pi", 1)}
    assert [each.share for each in result.drivers[:2]] == pytest.approx([share] * 2, abs=0.012)
    assert all(each.share < 0.001 for each in result.drivers[2:])
    assert [each.share for each in result.drivers_by_input] == pytest.approx([2 * share, 0], abs=0.012)
    assert "S2 and S1 cannot be told apart" in words.headline(result)


def test_a_drivers_standard_error_matches_its_scatter():
    pipeline = clones(np.linspace(1e-3, 1.15e-3, 6))
    found = [
        next(each for each in run(pipeline, seed, trials=1000, **PROBABILITIES).drivers if each.section == 2)
        for seed in range(40)
    ]
    assert 0.8 < np.mean([each.error for each in found]) / np.std([each.share for each in found], ddof=1) < 1.5


def test_a_shared_driver():
    """The order flips on the sign of k's one error, up to an offset, so k is the only driver."""
    result = run(published(), pattern=7, range_percent=20, dimension="financial", distribution="uniform")
    p = result.everything.keeps[result.ids.index("S7")] / result.trials
    [driver] = result.drivers
    assert (driver.input, driver.section) == ("k", None)
    assert driver.share == pytest.approx(3 * p * (1 - p), abs=0.01)


def test_attitudes_are_the_rankings_with_mirrored_curves():
    pipeline = published()
    result = run(pipeline, pattern=7, trials=2)
    assert len({each.mirrored for each in result.attitudes}) == 8
    for each in result.attitudes:
        own = pipeline.decision_maker.preferences
        preferences = {name: own[name].replace(mirrored=name in each.mirrored) for name in own}
        expected = registry.compute(pipeline.replace(decision_makers=[{"preferences": preferences}]))
        assert np.argsort(each.ranks).tolist() == expected.order()
        assert each.tau == pytest.approx(stats.kendalltau(result.ranks, each.ranks).statistic)
    assert "5 of the 7 other attitudes" in words.headline(result)


def test_one_seed_gives_one_result_on_any_number_of_workers():
    one, *others = (stored(run(published(), 7, workers, pattern=8, trials=9000)) for workers in (1, 2, 5))
    assert others == [one, one]
    assert (
        run(published(), 8, pattern=7, dimension="financial").tau
        != run(published(), 7, pattern=7, dimension="financial").tau
    )


def test_memory_does_not_grow_with_the_trials(monkeypatch):
    monkeypatch.setattr("baliza.pipeline.robustness.simulation.keep_freed_memory", lambda: None)
    monkeypatch.setattr("baliza.pipeline.robustness.job._BLOCKS_PER_TASK", (8, 8))
    peaks = []
    for trials in (200_000, 1_500_000):
        tracemalloc.start()
        run(clones([1.1e-3, 1e-3]), workers=1, trials=trials, **PROBABILITIES)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < peaks[0] + 4e6  # one float per trial would add 10 MB


def test_cancelling_stops_every_thread():
    seen = []

    def progress(fraction):
        seen.append(fraction)
        if fraction > 0.02:
            raise Cancelled

    with pytest.raises(Cancelled):
        simulate(published(), Settings(trials=10**6), Run(1, progress))
    assert seen == sorted(seen)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("robustness")]


def test_run_all_repeats_each_pattern_alone():
    pipeline = changed(random_pipeline(1, 3, 1), pi=[1e-3] * 3)
    result = compare(pipeline, Settings(trials=40, distribution="uniform"), Run(3))
    planned = {(p, r) for p, r in itertools.product(range(1, 9), (5, 10, 15, 20)) if p != 6} | {(6, 10)}
    assert {(each.settings.pattern, each.settings.range_percent) for each in result.runs} == planned
    assert result.runs[11].tau == run(pipeline, 3, pattern=3, range_percent=20, distribution="uniform", trials=40).tau
    again = Comparison.model_validate_json(result.model_dump_json())
    assert repr(present.present_comparison(pipeline, again)) == repr(present.present_comparison(pipeline, result))


def lopsided():
    constants = {"human": 0.9, "environmental": 0.05, "financial": 0.05}
    return clones([2e-3, 1e-3]).replace(decision_makers=[{"preferences": {n: {"k": k} for n, k in constants.items()}}])


def test_a_constant_cannot_be_pushed_to_one():
    with pytest.raises(InputError, match=r"Human: a range of 12% would push .* 0.9, to 1 .* below 11.11%"):
        run(lopsided(), pattern=7, range_percent=12)
    assert run(lopsided(), pattern=8, range_percent=11, trials=2).dimension == "human"
    result = compare(lopsided(), Settings(trials=2), Run(1))
    assert len(result.runs) == 25
    assert "Left out of patterns 7 and 8" in str(result.warnings[-1])


def test_a_single_section_is_refused():
    with pytest.raises(InputError, match="at least two"):
        run(random_pipeline(1, 1))


def test_ties_and_idle_settings_are_told():
    result = run(clones([1e-3] * 3), range_percent=0, trials=2)
    warnings = " ".join(map(str, result.warnings))
    assert all(text in warnings for text in ("only 2 trials", "All sections tie", "change no number"))
    assert result.everything.keeps.tolist() == [2, 2, 2]


@pytest.mark.parametrize(
    ("pipeline", "settings"),
    [
        (published, {"pattern": 8, "range_percent": 60}),
        (published, {"pattern": 7}),
        (published, {"range_percent": 0}),
        (lambda: clones([1e-3] * 2), {}),
        (lambda: clones([0] * 4), {}),
        (lambda: clones([1e-3] * 60), PROBABILITIES),
        (lambda: random_pipeline(1, 201, 1), {"pattern": "custom", "custom": [{"input": "g", "shared": True}]}),
    ],
)
def test_a_stored_result_presents_the_same_in_every_view(pipeline, settings):
    pipeline = pipeline()
    result = run(pipeline, trials=50, **settings)
    again = Robustness.model_validate_json(result.model_dump_json())
    assert again.as_json() == result.as_json()
    for level in (0.01, 0.7):
        view = present.View(level, correlated_only=True, section=1)
        assert repr(present.present(pipeline, again, view)) == repr(present.present(pipeline, result, view))
        assert all(
            len(row) == len(table.columns) for table in export.tables(pipeline, again, level) for row in table.rows
        )
