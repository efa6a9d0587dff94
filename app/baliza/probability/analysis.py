"""One entry to all the reliability methods, and `auto`, which chooses among them and cross-checks them."""

import math
from dataclasses import replace

import numpy as np

from baliza.core.errors import InputError
from baliza.core.fields import unknown
from baliza.core.i18n import Message, msg
from baliza.core.study import Floats, Run
from baliza.probability import review
from baliza.probability.blocks import generator
from baliza.probability.form import Form
from baliza.probability.fosm import fosm
from baliza.probability.importance import ImportanceSampler
from baliza.probability.problem import Event, Problem
from baliza.probability.records import METHODS, Analysis, Estimate, Moments
from baliza.probability.sampling import FEWEST, TARGET_COV, Stop, histogram, monte_carlo, until
from baliza.probability.search import Search
from baliza.probability.subset import subset

__all__ = ["METHODS", "analyse"]

_EFFORT = 40_000_000  # random numbers that one method may draw unasked: a second or two
_MOST_BRANCHES = 200


def analyse(
    problem: Problem,
    run: Run,
    method: str = "auto",
    samples: int | None = None,
    cov: float = TARGET_COV,
    brief: bool = False,
) -> Analysis:
    """The probability of failure by one of METHODS.

    Without `samples`, sampling goes on until the rarer outcome's coefficient of variation is `cov`, within a limit.
    With it, a sampling method draws that many, and `auto` at most that many for its answer.
    `brief` leaves out what is only there to be shown, for a caller that analyses many cases.
    """
    if method not in METHODS:
        raise InputError(unknown(method, METHODS), "method")
    low, high = problem.bounds
    if low > 0 or high <= 0:
        return _settled(problem, run, low > 0, brief)
    if not problem.dimension:
        raise InputError(msg("nothing is random here, and g is undefined for these constants"))
    work = _Work(problem, run, samples, cov, brief)
    answer = work.automatic() if method == "auto" else work.by(method)
    work.pulse(1.0)
    shown = None if brief else histogram(problem, run)
    others = tuple(each for each in work.estimates if each is not answer)
    found = Analysis(
        answer=answer,
        others=tuple(each.model_copy(update={"convergence": None}) for each in others),
        design_points=work.form.design_points() if work.form else (),
        members=work.form.members() if work.form else {},
        moments=work.moments,
        histogram=shown,
        steps=tuple(work.steps),
    )
    rivals = work.form.rivals() if work.form else []
    warnings = review.warnings(found, rivals, cov if samples is None or method == "auto" else 0.1)
    return found.model_copy(update={"warnings": (*work.warnings, *warnings)})


def _settled(problem: Problem, run: Run, safe: bool, brief: bool) -> Analysis:
    if safe:
        why = msg("Failure is impossible: g stays above zero for all the values that the variables can take.")
    else:
        why = msg("Failure is certain: g is at most zero for all the values that the variables can take.")
    pf = float(not safe)
    return Analysis(
        answer=Estimate(method="exact", pf=pf, beta=math.inf if safe else -math.inf, interval=(pf, pf), cov=0.0),
        histogram=None if brief else histogram(problem, run),
        steps=(why,),
        warnings=(why, msg("There is no design point, so FORM and SORM do not apply.")),
    )


class _Progress:
    """Never moves back, so that a stage may report zero only to let the run be cancelled."""

    def __init__(self, run: Run) -> None:
        self._report, self._done = run.progress, 0.0

    def __call__(self, fraction: float = 0.0) -> None:
        self._done = max(self._done, fraction)
        self._report(self._done)


class _Work:
    def __init__(self, problem: Problem, run: Run, samples: int | None, cov: float, brief: bool) -> None:
        self.problem, self.samples, self.cov, self.brief = problem, samples, cov, brief
        self.pulse = _Progress(run)
        self.run = replace(run, progress=self.pulse)
        self.affordable = _EFFORT // max(problem.dimension, 4)
        self.estimates: list[Estimate] = []
        self.steps: list[Message] = []
        self.warnings: list[Message] = []
        self.form: Form | None = None
        self.moments: Moments | None = None

    def _keep(self, estimate: Estimate) -> Estimate:
        self.estimates = [each for each in self.estimates if each.method != estimate.method] + [estimate]
        return estimate

    def _fosm(self) -> Estimate:
        estimate, self.moments = fosm(self.problem)
        return self._keep(estimate)

    def _form(self) -> Form:
        if not self.form:
            self.form = Form(self.problem, pulse=self.pulse)
            self._keep(self.form.estimate)
        return self.form

    def by(self, method: str) -> Estimate:
        problem, run, stop = self.problem, self.run, None if self.samples else until(self.cov)
        if method == "fosm":
            return self._fosm()
        if method == "form":
            return self._form().estimate
        if method == "sorm":
            return self._keep(self._form().sorm())
        if method in ("monte-carlo", "lhs"):
            return self._keep(monte_carlo(problem, run, self.samples or 4 * self.affordable, stop, method == "lhs"))
        trial = problem.margin(generator(run.seed, 8).standard_normal((problem.dimension, 1000)))
        event = Event(problem, failure=bool(np.mean(trial > 0) >= 0.5))
        if method == "importance":
            return self._importance(event, run, self.samples or self.affordable, stop)
        if self.samples:
            repeats = max(10, self.samples // self._per_level(10_000))
            return self._keep(subset(event, run, max(self.samples // repeats, 100), repeats)[0])
        return self._keep(subset(event, run, self._per_level(10_000), 100, self.cov)[0])

    def _per_level(self, wanted: int) -> int:
        return max(min(wanted, 20 * wanted // self.problem.dimension), wanted // 4)

    def _centres(self, event: Event) -> list[Floats]:
        """The design points of every smooth branch of g, for each may be a separate way to fail."""
        if event.holds(np.zeros((self.problem.dimension, 1)))[0]:
            return []
        searches, branches = list(self._form().searches.values()), self.problem.branches()
        if len(branches) > len(searches):
            for branch in branches[:_MOST_BRANCHES]:
                self.pulse()
                searches.append(Search(self.problem.alone(branch), 2, self.pulse))
        points = sorted((point for search in searches for point in search.local), key=lambda point: abs(point.beta))
        return list({(point.u.round(1) + 0.0).tobytes(): point.u for point in points}.values())

    def _importance(self, event: Event, run: Run, samples: int, stop: Stop | None) -> Estimate:
        check, reached = subset(event, run.stage(0, 0.25), self._per_level(2000), 6)
        self._keep(check)
        sampler = ImportanceSampler(event, run.stage(0.25, 0.7), self._centres(event), reached)
        if stop:
            samples = min(samples, max(2 * _EFFORT // (len(sampler.clusters) + 8), FEWEST))
        return self._keep(sampler.measure(run.stage(0.7, 1), samples, stop))

    def automatic(self) -> Estimate:
        if not self.brief:
            if len(self.problem.members) == 1:
                self._fosm()
            form = self._form()
            if len(self.problem.members) * self.problem.dimension**3 <= _EFFORT / 4:
                self._keep(form.sorm())
        answer = self._plain()
        if not (answer.cov is not None and answer.cov <= self.cov):
            answer = self._rare(answer)
        else:
            self.steps.append(
                msg(
                    "Plain Monte Carlo, which assumes nothing about g, reached a coefficient of variation of "
                    "{cov:.1%} with {samples} samples.",
                    cov=answer.cov,
                    samples=answer.samples,
                )
            )
        self.steps += review.approximations(answer, self.estimates)
        return answer

    def _plain(self) -> Estimate:
        """Monte Carlo, given up after its first samples if they show that it would take too long."""
        enough, looked = until(self.cov), False

        def stop(samples: int, reached: float) -> bool:
            nonlocal looked
            first, looked = samples >= FEWEST and not looked, samples >= FEWEST
            if looked:
                self.pulse(0.1 * min(self.cov / reached, 1) ** 2)
            return enough(samples, reached) or (first and samples * (reached / self.cov) ** 2 > self.affordable / 2)

        limit = self.samples or 2 * self.affordable
        return self._keep(monte_carlo(self.problem, self.run.stage(0, 0.1), limit, stop))

    def _rare(self, plain: Estimate) -> Estimate:
        event = Event(self.problem, failure=2 * plain.failures <= plain.samples)
        self.steps.append(
            msg(
                "Of {samples} Monte Carlo samples, {failures} failed: too one-sided for a precise figure.",
                samples=plain.samples,
                failures=plain.failures,
            )
        )
        limit = self.samples or self.affordable
        answer = self._importance(event, self.run.stage(0.1, 0.9), limit, until(self.cov))
        if answer.pf is None:
            self.steps.append(
                msg(
                    "The design-point search, subset simulation and draws with up to 12 times the deviations found "
                    "no other outcome either, so Monte Carlo went on, to tighten its bound."
                )
            )
            return self._keep(monte_carlo(self.problem, self.run.stage(0.9, 1), self.samples or limit // 4))
        self.steps.append(
            msg(
                "The regions of the rarer outcome were sought from the design points, by subset simulation and by "
                "widened draws. Importance sampling over them reached a coefficient of variation of {cov:.1%} with "
                "{samples} samples.",
                cov=answer.cov,
                samples=answer.samples,
            )
        )
        if not self.samples and (answer.cov or 0) > max(2.5 * self.cov, 0.05):
            answer = self._second_opinion(answer, event)
        return self._cross_checked(answer, event)

    def _second_opinion(self, answer: Estimate, event: Event) -> Estimate:
        """For an event whose shape no mixture of normal laws fits."""
        longer = self._keep(subset(event, self.run.stage(0.9, 1), self._per_level(4000), 40, self.cov)[0])
        if (longer.cov or math.inf) > (answer.cov or 0) or review.discrepancy(answer, longer, event.failure) > 0:
            return answer
        self.steps.append(
            msg("That is too rough, so a longer subset simulation gave the answer, to {cov:.1%}.", cov=longer.cov)
        )
        return longer

    def _cross_checked(self, answer: Estimate, event: Event) -> Estimate:
        """Sampling errs by missing regions, so only a check that finds clearly more casts doubt on the answer."""
        checks = [each for each in self.estimates if each.interval and each is not answer]
        larger = [each for each in checks if review.discrepancy(each, answer, event.failure) > 0]
        if agreeing := [each for each in checks if not review.discrepancy(each, answer, event.failure)]:
            self.steps.append(msg("The answer is consistent with: {methods}.", methods=review.names(agreeing)))
        if smaller := [each for each in checks if review.discrepancy(each, answer, event.failure) < 0]:
            self.steps.append(msg("Missed part of the probability: {methods}.", methods=review.names(smaller)))
        if not larger:
            return answer
        self.warnings.append(
            msg(
                "The answer disagrees with: {methods}. Its interval was widened to take in both; confirm it with a "
                "long Monte Carlo run.",
                methods=review.names(larger),
            )
        )
        ends = [end for each in (answer, *larger) for end in each.interval or ()]
        return self._keep(answer.model_copy(update={"interval": (min(ends), max(ends))}))
