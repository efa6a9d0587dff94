"""The uncertainty of a formula's result: by the delta method, with sampling beside it."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import model_validator

from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec
from baliza.core.i18n import Message, msg
from baliza.core.study import Array, Floats, Record, Result, Run, Study
from baliza.probability.blocks import Z95, generator, map_blocks
from baliza.probability.formula import Formula, check_name, parse_formula
from baliza.probability.fosm import first_order
from baliza.probability.joint import Correlations, Joint
from baliza.probability.records import Moments
from baliza.probability.variables import Variable

LEVELS = (0.025, 0.05, 0.5, 0.95, 0.975)
_LARGEST_COV = 0.2
_PILOT, _PILOT_STREAM, _FINE_CLASSES, _BARS = 20_000, 1, 4000, 50


class Published(Model):
    source: Annotated[str, Spec("Published in", help="Where these figures come from.")] = ""
    mean: Annotated[float | None, Spec("Published mean", help="In the unit of the result.")] = None
    std: Annotated[float | None, Spec("Published deviation", help="In the unit of the result.", ge=0)] = None
    cov: Annotated[float | None, Spec("Published c.o.v.", help="As a fraction: 0.1 is 10%.", ge=0)] = None


class FirstOrder(Study):
    kind: Literal["first_order"] = "first_order"
    quantity: Annotated[str, Spec("Name of the result", help="What the formula gives, such as Q.")] = ""
    unit: Annotated[str, Spec("Unit of the result", help="For tables and plots only: formulas convert nothing.")] = ""
    formula: Annotated[
        str,
        Spec(
            "Formula",
            help="The result in terms of the variables, such as C*I*A.",
            editor="widgets.formula:FormulaEditor",
        ),
    ]
    variables: Annotated[
        dict[str, Variable],
        Spec(
            "Variables",
            help="An “error of 7%” is a coefficient of variation of 0.07, not a bound.",
            editor="widgets.variables:VariablesEditor",
        ),
    ]
    correlations: Annotated[
        Correlations,
        Spec(
            "Correlations",
            help="Pearson coefficients between pairs of variables.",
            editor="widgets.correlations:CorrelationsEditor",
        ),
    ] = ()
    constants: Annotated[
        dict[str, float],
        Spec("Constants", help="Named numbers for the formula.", editor="widgets.variables:ConstantsEditor"),
    ] = {}  # noqa: RUF012
    samples: Annotated[
        int,
        Spec(
            "Samples", help="For the sampling that checks the first-order figures.", ge=100, le=10**10, group="Checks"
        ),
    ] = 100_000
    published: Annotated[
        Published | None, Spec("Published figures", help="To show beside the computed ones.", group="Checks")
    ] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        for field in ("variables", "constants"):
            for name in getattr(self, field):
                try:
                    check_name(name)
                except InputError as error:
                    raise error.within(field, name) from None
        for name in self.constants.keys() & self.variables.keys():
            raise InputError(msg("“{name}” is given twice", name=name), "constants", name)
        self.joint()
        return self

    def joint(self) -> Joint:
        constants = {name: Variable.parse(value) for name, value in self.constants.items()}
        return Joint(self.variables | constants, self.correlations)


class Sampled(Record):
    """Over the samples for which the formula is defined. Intervals are 95%."""

    samples: int
    undefined: int
    mean: float
    mean_interval: tuple[float, float]
    std: float
    std_interval: tuple[float, float]
    quantiles: Array  # for each of LEVELS: the value, and the ends of its interval
    edges: Array  # of the histogram; empty if the result does not vary
    density: Array


class FirstOrderResult(Result):
    moments: Moments
    sampled: Sampled

    def summary(self) -> dict[str, Any]:
        moments, sampled = self.moments, self.sampled
        drawn = sampled.model_dump(exclude={"quantiles", "edges", "density"})
        drawn["quantiles"] = dict(zip(map(str, LEVELS), sampled.quantiles[:, 0].tolist(), strict=True))
        return moments.model_dump() | {"cov": moments.cov, "sampled": drawn}


def sample(joint: Joint, formula: Formula, samples: int, run: Run) -> Sampled:
    """In flat memory: power sums, and counts in classes that a pilot sample makes about equally likely."""

    def draw(rng: np.random.Generator, size: int) -> Floats:
        y = np.broadcast_to(formula(joint.sample(rng, size)), size)
        return np.sort(y[np.abs(y) < 1e300])

    pilot = draw(generator(run.seed, _PILOT_STREAM), _PILOT)
    if len(pilot) < _PILOT / 10:
        raise InputError(msg("the formula is undefined for nearly all samples"), "formula")
    centre = float(np.median(pilot))
    scale = float(np.abs(pilot - centre).max()) or 1.0
    fine, repeats = np.unique(pilot[np.linspace(0, len(pilot) - 1, _FINE_CLASSES).astype(int)], return_counts=True)
    fine = np.union1d(fine, np.nextafter(fine[1:][repeats[1:] > 1], -np.inf))  # a value that recurs is a step

    def work(rng: np.random.Generator, size: int) -> Floats:
        y = draw(rng, size)
        z = np.clip((y - centre) / scale, -1e70, 1e70)
        square = z * z
        sums = [len(y), z.sum(), square.sum(), (square * z).sum(), (square * square).sum()]
        return np.concatenate([sums, np.searchsorted(y, fine, side="right")])

    totals = np.zeros(5 + len(fine))
    for part in map_blocks(work, samples, run):
        totals += part
    n = int(totals[0])
    if n < 2:
        raise InputError(msg("the formula is undefined for nearly all samples"), "formula")
    m1, m2, m3, m4 = totals[1:5] / n
    variance = max(m2 - m1**2, 0.0)
    fourth = m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
    mean, std = centre + scale * m1, scale * math.sqrt(variance * n / (n - 1))
    mean_error = Z95 * std / math.sqrt(n)
    std_error = Z95 * scale * math.sqrt(max(fourth - variance**2, 0) / (4 * n * variance)) if variance else 0.0
    below = totals[5:] / n

    def quantile(p: Any) -> Any:
        return np.interp(p, below, fine)

    levels = np.array(LEVELS)
    doubt = Z95 * np.sqrt(levels * (1 - levels) / n)
    low, first, third, high = quantile([0.0005, 0.25, 0.75, 0.9995])
    edges = np.linspace(max(low, first - 6 * (third - first)), min(high, third + 6 * (third - first)), _BARS + 1)
    edges = edges if (np.diff(edges) > 0).all() else edges[:0]
    return Sampled(
        samples=samples,
        undefined=samples - n,
        mean=mean,
        mean_interval=(mean - mean_error, mean + mean_error),
        std=std,
        std_interval=(max(std - std_error, 0.0), std + std_error),
        quantiles=np.column_stack([quantile(levels), quantile(levels - doubt), quantile(levels + doubt)]),
        edges=edges,
        density=np.diff(np.interp(edges, fine, below)) / np.diff(edges),
    )


def misleads(moments: Moments, sampled: Sampled) -> bool:
    """Whether sampling shows the mean off by over a tenth of a deviation, or the deviation by over a tenth."""
    slack = 0.1 * sampled.std + 1e-12 * abs(moments.mean)
    return not all(
        low - slack <= value <= high + slack
        for value, (low, high) in ((moments.mean, sampled.mean_interval), (moments.std, sampled.std_interval))
    )


def _warnings(joint: Joint, formula: Formula, moments: Moments, sampled: Sampled) -> Iterator[Message]:
    if misleads(moments, sampled):
        yield msg(
            "The formula is too far from linear for first order: sampling gives a mean of {mean:.4g} and a deviation "
            "of {std:.4g}. Use the sampled figures.",
            mean=sampled.mean,
            std=sampled.std,
        )
    if sampled.undefined:
        yield msg(
            "The formula is undefined for {count} of {samples} samples, which the sampled figures leave out. Truncate "
            "the variable at fault, or use a law that keeps it in range.",
            count=sampled.undefined,
            samples=sampled.samples,
        )
    if sampled.std_interval[1] > 1.2 * sampled.std > 0 and sampled.samples >= 10_000:
        yield msg("A few extreme samples govern the sampled deviation, so go by the quantiles instead.")
    wide = [
        n for n, law in joint.laws.items() if n in formula.names and 0 < abs(law.mean) < law.std / (_LARGEST_COV + 1e-9)
    ]
    if wide:
        yield msg("First order suits coefficients of variation up to about 20%. Above that: {names}.", names=wide)
    if formula == parse_formula("C*I*A") and "C" in joint.laws and (share := joint.laws["C"].sf(1.0)) > 0.01:
        yield msg("A runoff coefficient cannot exceed 1, and C does so in {share:.0%} of samples.", share=share)
    if unused := [name for name in joint.names if name not in formula.names]:
        yield msg("Not used in the formula: {names}.", names=unused)


def propagate(study: FirstOrder, run: Run) -> FirstOrderResult:
    """The formula is checked here and not in the study, so that a variable can be removed before its last mention."""
    joint = study.joint()
    try:
        formula = parse_formula(study.formula, [*study.variables, *study.constants])
        moments = first_order(joint, formula)
    except InputError as error:
        raise error.within("formula") from None
    sampled = sample(joint, formula, study.samples, run)
    return FirstOrderResult(
        moments=moments,
        sampled=sampled,
        warnings=(*formula.warnings, *_warnings(joint, formula, moments, sampled)),
        method="fosm",
        seed=run.seed,
    )
