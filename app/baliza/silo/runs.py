"""Computes a calibration: each test run by itself, then distributions and correlations over the runs."""

import functools
import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from baliza.core.display import Axis, Chart, Line
from baliza.core.errors import InputError
from baliza.core.i18n import Message, msg, tr
from baliza.core.study import Floats, Run
from baliza.probability import fitting, genetic
from baliza.silo.calibration import (
    FACTORS,
    PARAMETERS,
    SYMBOLS,
    Calibrated,
    Calibration,
    Population,
    Reading,
    RunFit,
    columns_of,
)
from baliza.silo.likelihood import Likelihood

_LAWS = ("normal", "lognormal", "shifted_lognormal")
_WEAK = 0.2  # a standard error above this share of the estimate
_USUAL_FACTORS = 0.9, 2.5  # pilot-silo runs gave 0.97 to 2.34


def convergence_chart(gaps: Floats, title: str, page: str = "") -> Chart:
    steps = np.arange(len(gaps))
    lines = [Line(steps, gaps[:, 1], tr("Median restart"), 1, dashed=True), Line(steps, gaps[:, 0], tr("Best restart"))]
    return Chart(title, Axis(tr("Generation")), Axis(tr("Log likelihood below the best")), lines, page=page)


def _gaps(history: Floats, best: float) -> Floats:
    return np.column_stack([history.min(axis=1), np.median(history, axis=1)]) - best


def _watch(run: Run, title: str, fraction: float, history: Floats) -> None:
    run.progress(fraction)
    run.preview(convergence_chart(_gaps(history, history.min()), title))


def compute(study: Calibration, run: Run) -> Calibrated:
    study.check_complete()
    columns = columns_of(study.model)
    grouped: dict[str, list[Reading]] = {}
    for row in study.readings:
        if any(getattr(row, sensor) is not None for sensor in columns[2:]):
            grouped.setdefault(row.run, []).append(row)
    search = genetic.Search(study.population, study.generations, study.restarts, polished=4 if study.polish else 0)
    fits, convergence = list[RunFit](), np.empty((0, 2))
    for index, (name, rows) in enumerate(grouped.items()):
        stage = run.stage(0.9 * index / len(grouped), 0.9 * (index + 1) / len(grouped))
        title = tr("Searching: test run {number} of {count}", number=index + 1, count=len(grouped))
        try:
            likelihood = Likelihood(study, name, rows)
            seed, watch = np.random.SeedSequence([run.seed, index]), functools.partial(_watch, stage, title)
            best = genetic.minimise(likelihood, likelihood.bounds, seed, search, likelihood.polish, watch)
            fits.append(likelihood.describe(best.x))
        except InputError as error:
            raise error.within(place=tr("Test run {name}", name=name) if name else "") from None
        convergence = convergence if index else _gaps(best.history, best.value)

    names = dict.fromkeys(name for fit in fits for name in fit.values)
    samples = {name: np.array([fit.values[name] for fit in fits if name in fit.values]) for name in names}
    varying = [name for name, x in samples.items() if len(x) > 1 and np.ptp(x) > 1e-6 * np.abs(x).max()]
    warnings, populations = list(_warnings(study, fits)), {}
    for index, name in enumerate(varying):
        x, laws = samples[name], tuple[fitting.Fit, ...]()
        if len(x) >= fitting.FEWEST_VALUES:
            stage = run.stage(0.9 + 0.1 * index / len(varying), 0.9 + 0.1 * (index + 1) / len(varying))
            found = fitting.fit_all(x, _LAWS, resamples=499, run=stage)
            laws = tuple(fit for fit in found.fits if fit.parameters.get("shift", 0) >= 0)
        populations[name] = Population(mean=x.mean(), std=x.std(ddof=1), count=len(x), fits=laws)
    if 1 < len(fits) < 20:
        warnings.append(
            msg("With only {count} test runs, the distributions and correlations are poorly known.", count=len(fits))
        )
    complete = [name for name in varying if len(samples[name]) == len(fits) > 2]
    return Calibrated(
        runs=tuple(fits),
        values={name: float(x.mean()) for name, x in samples.items()},
        populations=populations,
        correlations=tuple(
            (a, b, float(np.corrcoef(samples[a], samples[b])[0, 1])) for a, b in itertools.combinations(complete, 2)
        ),
        separable=all(fit.point.keys() <= fit.values.keys() for fit in fits),
        convergence=convergence,
        seed=run.seed,
        warnings=tuple(warnings),
    )


def _warnings(study: Calibration, fits: Sequence[RunFit]) -> Iterator[Message]:
    def symbols(names: set[str]) -> list[str]:
        return [SYMBOLS.get(name, name) for name in PARAMETERS[study.model] if name in names]

    def where(cause: Message, runs: list[RunFit]) -> Message:
        if len(runs) == len(fits):
            return cause
        return msg("{warning} Test runs: {names}.", warning=cause, names=[fit.name for fit in runs])

    if runs := [fit for fit in fits if fit.point.keys() - fit.values.keys()]:
        lost = symbols({name for fit in runs for name in fit.point.keys() - fit.values.keys()})
        if study.model == "janssen" and all([trace.sensor for trace in fit.traces] == ["p_h"] for fit in runs):
            cause = msg(
                "The readings cannot separate {names}: Janssen's p_h depends only on γ/μ and Kμ. Add wall friction "
                "or the base pressure, or fix one parameter.",
                names=lost,
            )
        else:
            cause = msg(
                "The readings cannot separate {names}. Add another kind of sensor or more levels, or fix a parameter.",
                names=lost,
            )
        yield where(cause, runs)
    weak = [
        {name for name, error in fit.standard_errors.items() if error > _WEAK * max(fit.values[name], 0.1)}
        for fit in fits
    ]
    if loose := symbols(set().union(*weak)):
        cause = msg("The readings determine {names} only weakly, with a standard error above 20%.", names=loose)
        yield where(cause, [fit for fit, names in zip(fits, weak, strict=True) if names])
    runs = [fit for fit in fits if len(fit.traces) == 1 and len(fit.standard_errors) == 3]
    if runs and study.model == "jenike_calibrated":
        yield where(msg("With one kind of sensor, Jenike's model separates γ, K and μ only weakly."), runs)
    if runs := [fit for fit in fits if fit.at_bound]:
        reached = symbols({name for fit in runs for name in fit.at_bound})
        cause = msg("A bound of {names} was reached, so the standard errors do not hold. Widen it.", names=reached)
        yield where(cause, runs)
    poor = [f for f in fits if any(trace.sigma > 0.25 * np.abs(trace.measured).mean() for trace in f.traces)]
    if poor:
        yield where(msg("The model misses the readings by more than 25%. Check the model, bounds and units."), poor)
    low, high = _USUAL_FACTORS
    if runs := [fit for fit in fits if any(not low <= fit.values.get(name, 1) <= high for name in FACTORS)]:
        cause = msg(
            "An overpressure factor lies outside the usual {low} to {high}. Check the discharge readings: one near "
            "the surface can set the largest ratio.",
            low=low,
            high=high,
        )
        yield where(cause, runs)
    used = columns_of(study.model) if study.model == "janssen" else ("run", "x", "z", *study.fitted_columns.values())
    unused = [
        name
        for name in Reading.model_fields
        if name not in used and any(getattr(r, name) is not None for r in study.readings)
    ]
    if unused:
        yield msg("This model does not use the readings of {sensors}.", sensors=unused)
