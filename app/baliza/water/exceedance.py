"""The probability that the concentration at a receptor exceeds its limit (Godoy & Napa-García, 2017)."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import special

from baliza.core.i18n import Message, msg
from baliza.core.study import Floats, Run
from baliza.probability.analysis import analyse
from baliza.probability.blocks import generator
from baliza.probability.form import Form
from baliza.probability.joint import Joint, Values
from baliza.probability.problem import Problem
from baliza.probability.records import Estimate
from baliza.probability.sampling import FEWEST, monte_carlo
from baliza.water.groundwater import Case, Groundwater, GroundwaterResult, Profile
from baliza.water.transport import concentration_score, relative_concentration, travel

_PROFILE_SAMPLES, _PROFILE_STREAM = 10_000, 20
_LEVELS = (0.05, 0.5, 0.95)


def travelled(study: Groundwater, values: Values, years: float) -> Any:
    """A porosity at or below zero lets the front through at once, which is the limit as it falls to zero."""
    return travel(values["K"], study.gradient, np.maximum(values["n"], 1e-12), study.retardation, years)


def problem_of(study: Groundwater, years: float, source: float) -> Problem:
    """The margin has the sign of Clim − C, and so the same probability, design point and curvatures.

    Clim − C itself is flat on both sides of the front, where a search is lost. The gap between the normal scores of
    Clim/C0 and C/C0, times √(2α/L), is not: it tends to (L − s)/√(L·s) as the front sharpens, and its asinh is close
    to linear in ln K.
    """
    allowed, distance = special.ndtri_exp(math.log(study.limit_ug_l) - math.log(source)), study.distance_m

    def margin(values: Values) -> Any:
        s, alpha = np.clip(travelled(study, values, years), 1e-100, 1e100), values["alpha"]
        spread = (allowed - concentration_score(distance, s, alpha)) * np.sqrt(2 * alpha / distance)
        return np.arcsinh(np.where(alpha <= 0, (distance - s) / np.sqrt(distance * s), spread).clip(-1e300, 1e300))

    return Problem(study.joint(), margin)


def _settled(years: float, source: float, why: Message) -> Case:
    answer = Estimate(method="exact", pf=0.0, beta=math.inf, interval=(0.0, 0.0), cov=0.0)
    return Case(years=years, source_ug_l=source, answer=answer, note=why)


def _brief(estimate: Estimate | None) -> Any:
    return estimate and estimate.model_copy(update={"convergence": None})


def _case(study: Groundwater, years: float, source: float, run: Run) -> tuple[Case, tuple[Message, ...]]:
    if source <= study.limit_ug_l:
        why = msg("The source is within the limit, so the probability is zero and FORM has no design point.")
        return _settled(years, source, why), (why,)
    if not years:
        why = msg("No time has passed, so the probability is zero and FORM has no design point.")
        return _settled(years, source, why), (why,)
    problem = problem_of(study, years, source)
    found = analyse(problem, run.stage(0, 0.9), study.method, study.samples)
    if found.answer.method == "exact":
        why = msg("Nothing is random here, so the probability is 0 or 1 and FORM has no design point.")
        return Case(years=years, source_ug_l=source, answer=found.answer, note=why), (why,)
    form, sorm, point = found.estimate("form"), found.estimate("sorm"), found.design_point
    if not (form and sorm):
        beside = Form(problem)
        form, sorm, point = beside.estimate, beside.sorm(), next(iter(beside.design_points()), None)
    sampled = found.estimate("monte-carlo") or monte_carlo(problem, run.stage(0.9, 1), FEWEST)
    case = Case(
        years=years,
        source_ug_l=source,
        answer=_brief(found.answer),
        form=form,
        sorm=sorm,
        monte_carlo=_brief(sampled),
        design_point=point,
    )
    lost = next((each for each in (form, sorm) if each.pf is None and each.method != study.method), None)
    said = [msg("{method} gives no number: {cause}.", method=lost.method.upper(), cause=lost.note)] if lost else []
    return case, (*found.warnings, *said)


def _profiles(study: Groundwater, joint: Joint, distances: Floats, run: Run) -> Iterator[Profile]:
    values = joint.sample(generator(run.seed, _PROFILE_STREAM), _PROFILE_SAMPLES)
    times = sorted(set(study.years) - {0.0})
    for index, years in enumerate(times):
        run.progress(index / len(times))
        s = travelled(study, values, years)
        places = (*distances, study.distance_m)
        quantiles = np.array([np.quantile(relative_concentration(x, s, values["alpha"]), _LEVELS) for x in places])
        yield Profile(years=years, quantiles=quantiles[:-1].T, at_receptor=tuple(quantiles[-1]))


def _not_above_zero(study: Groundwater, name: str) -> float:
    return (
        float(getattr(study.variables, name).law().cdf(0.0)) if not getattr(study.variables, name).is_constant else 0.0
    )


def _input_warnings(study: Groundwater) -> Iterator[Message]:
    if (share := _not_above_zero(study, "alpha")) > 1e-9:
        yield msg(
            "The dispersivity is at or below zero in {percent:.2g}% of samples, which are taken as a sharp front. A "
            "lognormal law would avoid this.",
            percent=100 * share,
        )
    if (share := _not_above_zero(study, "K")) > 1e-9:
        yield msg(
            "The conductivity is at or below zero in {percent:.2g}% of samples, in which nothing flows. That lowers "
            "the probability: use a lognormal law.",
            percent=100 * share,
        )
    porosity = study.variables.n
    if not porosity.is_constant and (share := _not_above_zero(study, "n") + float(porosity.law().sf(1.0))) > 1e-9:
        yield msg(
            "The porosity is outside 0 to 1 in {percent:.2g}% of samples; at or below zero the front is taken to "
            "arrive at once. Truncate it, or use a beta law.",
            percent=100 * share,
        )
    if (median := float(study.variables.K.law().ppf(0.5))) > 0.1:
        yield msg("A conductivity of {value:.3g} m/s is beyond that of gravel; check its unit.", value=median)
    if study.gradient > 1:
        yield msg("The gradient is above 1; it is a fraction, so 2.5% is 0.025.")


def assess(study: Groundwater, run: Run) -> GroundwaterResult:
    """Every case draws from the same seed, so that sampling noise does not cross one curve over another."""
    pairs = list(itertools.product(study.years, study.source_ug_l))
    cases, said = [], dict[str, tuple[Message, list[Message]]]()
    for index, (years, source) in enumerate(pairs):
        stage = run.stage(0.9 * index / len(pairs), 0.9 * (index + 1) / len(pairs))
        stage.progress(0)
        case, warnings = _case(study, years, source, stage)
        cases.append(case)
        for warning in warnings:
            where = msg("{source} µg/L at year {years}", source=source, years=years)
            said.setdefault(repr(warning), (warning, []))[1].append(where)
    distances = study.distance_m * np.linspace(0, 3, 61)
    return GroundwaterResult(
        cases=tuple(cases),
        acceptable_pf=study.acceptable_pf,
        distances=distances,
        profiles=tuple(_profiles(study, study.joint(), distances, run.stage(0.9, 1))),
        sharp_front_share=_not_above_zero(study, "alpha"),
        warnings=(
            *_input_warnings(study),
            *(msg("{cases}: {text}", cases=places, text=warning) for warning, places in said.values()),
        ),
        method=study.method,
        seed=run.seed,
    )
