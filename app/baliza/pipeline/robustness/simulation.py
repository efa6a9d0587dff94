"""Run one pattern, or all of them."""

import contextlib
import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from baliza.core.errors import InputError
from baliza.core.i18n import Message, msg
from baliza.core.study import Run, stamp
from baliza.decision.kendall import kendall_tau
from baliza.decision.ranks import ranks
from baliza.pipeline import ranking
from baliza.pipeline.robustness import workers
from baliza.pipeline.robustness.job import Job, Outcome
from baliza.pipeline.robustness.losses import Case, TrialLosses
from baliza.pipeline.robustness.results import Attitude, Compared, Comparison, Robustness, margin
from baliza.pipeline.robustness.sampling import Sampler
from baliza.pipeline.robustness.settings import CONSTANT, Settings
from baliza.pipeline.robustness.tally import Tally
from baliza.pipeline.study import DIMENSIONS, Pipeline
from baliza.probability.blocks import keep_freed_memory

COMPARED_RANGES = (5.0, 10.0, 15.0, 20.0)
_COMPARED_LEADERS = 10
_FEW_TRIALS = 1000
_PREPARING = 0.02  # of the progress bar


@dataclass(frozen=True)
class Baseline:
    """The ranking that the trials are compared with, and the numbers behind it."""

    case: Case
    ranking: ranking.Ranking

    @classmethod
    def of(cls, pipeline: Pipeline, run: Run) -> "Baseline":
        inputs, found = ranking.checked_consequences(pipeline)
        if len(pipeline.sections) < 2:
            raise InputError(msg("a single section has no ranking to test; robustness needs at least two"))
        keep_freed_memory()
        person = pipeline.decision_maker
        curves = ranking.curves_of(person, found)
        case = Case(inputs, pipeline.constants, curves, ranking.constants_of(person), pipeline.as_published)
        return cls(case, stamp(ranking.rank(pipeline, run), pipeline))

    def dimension(self, settings: Settings) -> str:
        return settings.dimension or list(DIMENSIONS)[int(self.case.weights.argmax())]

    def excess(self, settings: Settings) -> Message | None:
        """Says so if the settings could push a scale constant to 1."""
        name = self.dimension(settings)
        k = self.ranking.constants[name]
        percent = next((each.range_percent for each in settings.variations() if each.input == CONSTANT), None)
        if percent is None or k * (1 + percent / 100) < 1 - 1e-12:
            return None
        return msg(
            "{dimension}: a range of {percent}% would push the scale constant, {k:.4g}, to 1 or more; "
            "keep the range below {most}%",
            dimension=Message(DIMENSIONS[name]),
            percent=percent,
            k=k,
            most=math.floor(1e4 * (1 / k - 1) + 1e-6) / 100,
        )

    def job(self, settings: Settings, run: Run) -> Job:
        if cause := self.excess(settings):
            raise InputError(cause)
        sampler = Sampler(settings.variations(), *self.case.shape)
        losses = TrialLosses(self.case, sampler, self.dimension(settings), settings.trials, lambda: run.progress(0))
        return Job(losses, ranks(self.ranking.totals), run.seed, settings.trials)


def perform(job: Job, run: Run, scheduler: str, take: Callable[[Outcome], None]) -> None:
    """Hand each task's outcome to `take`, in order."""
    done = 0
    arriving = workers.outcomes(job, run.workers, scheduler, lambda: run.progress(done / job.trials))
    with contextlib.closing(arriving):
        for outcome in arriving:
            take(outcome)
            done += len(outcome.taus)
    run.progress(1.0)


def simulate(pipeline: Pipeline, settings: Settings, run: Run, scheduler: str = "") -> Robustness:
    """With a `scheduler`, the address of Dask's, the trials run on its cluster, to the same result."""
    baseline = Baseline.of(pipeline, run.stage(0, _PREPARING / 2))
    attitudes = _attitudes(pipeline, baseline, run.stage(_PREPARING / 2, _PREPARING)) if settings.pattern == 7 else ()
    result = _simulate(baseline, settings, run.stage(_PREPARING, 1), scheduler)
    return stamp(result.model_copy(update={"attitudes": tuple(attitudes)}), pipeline)


def _simulate(baseline: Baseline, settings: Settings, run: Run, scheduler: str) -> Robustness:
    job, order = baseline.job(settings, run), baseline.ranking.order()
    tally = Tally(job, order)
    perform(job, run, scheduler, tally.add)
    return Robustness(
        settings=settings,
        dimension=baseline.dimension(settings) if CONSTANT in job.losses.sampler.variations else None,
        as_published=baseline.case.as_published,
        ids=baseline.ranking.ids,
        order=np.array(order),
        ranks=job.original,
        method="monte-carlo",
        seed=run.seed,
        warnings=(*_warnings(baseline, settings), *_idle_inputs(baseline, settings)),
        **tally.fields(),
    )


def _warnings(baseline: Baseline, settings: Settings) -> Iterator[Message]:
    yield from baseline.ranking.warnings
    if settings.trials < _FEW_TRIALS:
        yield msg(
            "With only {trials} trials, a share may be off by {points:.0f} percentage points.",
            trials=settings.trials,
            points=100 * margin(settings.trials),
        )
    if ranks(baseline.ranking.totals).max() == 1:
        yield msg("All sections tie in the original ranking, so τ says nothing about it.")


def _idle_inputs(baseline: Baseline, settings: Settings) -> Iterator[Message]:
    """A steady ranking must not pass for a robust one when nothing was in fact varied."""
    for each in settings.variations():
        values = baseline.case.inputs.get(each.input, np.ones(1))
        values = values[np.isfinite(values)]
        if (values * each.range_percent / 100 > (0.5 if each.input == "n" else 0)).any():
            return
    yield msg("These settings change no number, so every trial repeats the original ranking.")


def _attitudes(pipeline: Pipeline, baseline: Baseline, run: Run) -> list[Attitude]:
    """The rankings under all 8 combinations of mirrored curves. The loss is a sum, so two rankings give them all."""
    person = pipeline.decision_maker
    opposite = {name: each.replace(mirrored=not each.mirrored) for name, each in person.preferences.items()}
    other = pipeline.model_copy(update={"decision_makers": (person.replace(preferences=opposite),), "active": 0})
    own, mirrored = baseline.ranking.by_dimension, ranking.rank(other, run).by_dimension
    found: list[Attitude] = []
    for count in range(len(DIMENSIONS) + 1):
        for names in itertools.combinations(DIMENSIONS, count):
            places = ranks(np.where([name in names for name in DIMENSIONS], mirrored, own).sum(axis=1))
            found.append(Attitude(mirrored=names, ranks=places, tau=kendall_tau(ranks(own.sum(axis=1)), places)))
    return found


def compare(pipeline: Pipeline, settings: Settings, run: Run, scheduler: str = "") -> Comparison:
    """Every pattern at COMPARED_RANGES, with the distribution, dimension and trials of `settings`.

    All use the one seed, so each can be repeated alone. Pattern 6 has ranges of its own, and runs once.
    """
    baseline = Baseline.of(pipeline, run.stage(0, _PREPARING))
    common = settings.replace(pattern=1, range_percent=Settings().range_percent, custom=())
    planned = [
        common.replace(pattern=pattern, range_percent=percent)
        for pattern in range(1, 9)
        for percent in ((common.range_percent,) if pattern == 6 else COMPARED_RANGES)
    ]
    possible = [each for each in planned if not baseline.excess(each)]
    left_out = [msg("Left out of patterns 7 and 8. {cause}.", cause=c) for c in map(baseline.excess, planned) if c]
    leaders, runs = baseline.ranking.order()[:_COMPARED_LEADERS], []
    marks = np.linspace(_PREPARING, 1, len(possible) + 1).tolist()
    for each, (start, end) in zip(possible, itertools.pairwise(marks), strict=True):
        result = _simulate(baseline, each, run.stage(start, end), scheduler)
        correlated, keeps = result.correlated_count(result.level), result.everything.keeps[leaders]
        runs.append(Compared(settings=each, tau=result.tau, alpha=result.alpha, correlated=correlated, keeps=keeps))
    comparison = Comparison(
        settings=common,
        dimension=baseline.dimension(settings),
        as_published=pipeline.as_published,
        leaders=tuple(baseline.ranking.ids[i] for i in leaders),
        runs=tuple(runs),
        method="monte-carlo",
        seed=run.seed,
        warnings=(*_warnings(baseline, settings), *left_out[:1]),
    )
    return stamp(comparison, pipeline)
