"""Computes a reliability study."""

import math
from typing import Any

from baliza.core.errors import InputError
from baliza.core.fields import unknown
from baliza.core.i18n import Message, msg
from baliza.core.study import Result, Run
from baliza.probability.analysis import analyse
from baliza.probability.blocks import Z95, binomial_interval, sample_size
from baliza.probability.design import Design, find_range, solve
from baliza.probability.formula import Formula
from baliza.probability.joint import Joint
from baliza.probability.present import verdict
from baliza.probability.problem import Problem
from baliza.probability.records import Analysis, Estimate
from baliza.probability.variables import Variable
from baliza.reliability.study import SAMPLED, Reliability

_CLEARLY = 1.1  # the ratio by which an interval must clear the target, so that chance alone seldom does it


class Assessment(Result):
    analysis: Analysis
    acceptable: bool | None = None  # None without a target, when the interval holds it, or when sampling disagrees
    samples_needed: int | None = None  # by plain Monte Carlo, for the study's precision
    design: Design | None = None

    def summary(self) -> dict[str, Any]:
        found: dict[str, Any] = self.analysis.summary() | {
            "acceptable": self.acceptable,
            "samples_needed": self.samples_needed,
        }
        found["steps"] = self.analysis.steps
        if self.analysis.members:
            found["members"] = self.analysis.members
        if self.design:
            curve = [{"value": value, "pf": pf} for value, pf in self.design.curve[:, :2].tolist()]
            found["design"] = {"value": self.design.value, "interval": self.design.interval, "curve": curve}
            found["evaluations"] += self.design.evaluations
        return found


def problem_of(study: Reliability, formulas: dict[str, Formula] | None = None) -> Problem:
    constants = {name: Variable.parse(value) for name, value in study.constants.items()}
    joint = Joint(study.variables | constants, study.correlations)
    return Problem(joint, formulas or study.formulas(), "parallel" if study.system == "parallel" else "series")


def samples_needed(estimate: Estimate, error: float, chebyshev: bool = False) -> int | None:
    """For plain Monte Carlo to find the rarer outcome within a relative `error`, with 95% confidence."""
    rarer = estimate.rarer((estimate.pf or 0) <= 0.5)
    return sample_size(rarer, error * rarer, chebyshev=chebyshev) if estimate.pf is not None and rarer > 1e-12 else None


def assess(study: Reliability, run: Run) -> Assessment:
    formulas = study.formulas()
    _check_design(study, formulas)
    share = 0.1 if study.design_parameter else 1.0
    analysis = analyse(problem_of(study, formulas), run.stage(0, share), study.method, study.samples, study.target_cov)
    design = _design(study, formulas, run.stage(share, 1)) if study.design_parameter else None
    return Assessment(
        analysis=analysis,
        acceptable=_acceptable(analysis, study.target),
        samples_needed=samples_needed(analysis.answer, Z95 * study.target_cov),
        design=design,
        method=analysis.answer.method,
        seed=run.seed,
        warnings=(*analysis.warnings, *(design.warnings if design else ()), *_remarks(study, formulas)),
    )


def _acceptable(analysis: Analysis, target: float | None) -> bool | None:
    """An approximation gives no verdict that the histogram's plain samples clearly contradict."""
    acceptable = {"good": True, "bad": False}.get(verdict(analysis.answer, target))
    if target and not analysis.answer.interval and (drawn := analysis.histogram):
        low, high = binomial_interval(drawn.failures, drawn.samples)
        if low > _CLEARLY * target if acceptable else high < target / _CLEARLY:
            return None
    return acceptable


def _remarks(study: Reliability, formulas: dict[str, Formula]) -> list[Message]:
    said = [warning for formula in formulas.values() for warning in formula.warnings]
    used = {name for formula in formulas.values() for name in formula.names}
    if unused := [name for name in study.variables | study.constants if name not in used]:
        said.append(msg("Not used in any formula, and so without effect: {names}.", names=unused))
    if any(formula.is_condition for formula in formulas.values()):
        said.append(
            msg("A comparison is 1 when true and 0 when false, so it fails when false. Prefer a margin such as R - S.")
        )
    if study.limit_state and study.is_system:
        said.append(msg("The single limit state was left out, since this study is a system."))
    if study.limit_states and not study.is_system:
        said.append(msg("The system's limit states were left out, since this study has one limit state."))
    if study.samples and study.method not in SAMPLED:
        said.append(msg("This method does not sample, so the number of samples has no effect."))
    return said


def _check_design(study: Reliability, formulas: dict[str, Formula]) -> None:
    name, known = study.design_parameter, study.constants | study.variables
    if not name:
        return
    if name not in known:
        raise InputError(unknown(name, known), "design_parameter")
    if not any(name in formula.names for formula in formulas.values()):
        raise InputError(
            msg("{name} is in no formula, so it cannot change the probability", name=name), "design_parameter"
        )
    if math.isinf(study.parameter(name)):
        raise InputError(msg("{name} has no finite mean to solve for", name=name), "design_parameter")
    if study.target is None:
        raise InputError(msg("design mode needs a target probability or β"), "target_pf")
    if (study.design_from is None) != (study.design_to is None):
        raise InputError(
            msg("give both ends of the search, or neither"), "design_from" if study.design_from is None else "design_to"
        )
    for field in ("design_from", "design_to"):
        try:
            if (end := getattr(study, field)) is not None:
                study.with_parameter(name, end)
        except InputError as error:
            raise InputError(error.problems[0].message, field) from None


def _design(study: Reliability, formulas: dict[str, Formula], run: Run) -> Design:
    name, target = study.design_parameter, study.target or 0.0

    def estimate_at(value: float, stage: Run) -> Estimate:
        try:
            problem = problem_of(study.with_parameter(name, value), formulas)
            return analyse(problem, stage, study.method, study.samples, study.target_cov, brief=True).answer
        except InputError as error:  # a mean that its distribution, or a correlation, cannot have
            return Estimate(method=study.method, note=error.problems[0].message)

    low, high = study.design_from, study.design_to
    if low is None or high is None:
        law = study.variables[name].single_draw() if name in study.variables else None
        spread = law.std if law and law.lower < 0 and math.isfinite(law.std) else 0.0
        low, high = find_range(estimate_at, study.parameter(name), spread, target, run)
    return solve(estimate_at, low, high, target, run)
