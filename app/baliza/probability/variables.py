"""A random variable as a study declares it."""

import functools
import math
from typing import Annotated, Any, Self

from pydantic import SerializerFunctionWrapHandler, model_serializer, model_validator

from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec, declared, unknown
from baliza.core.i18n import Message, mark, msg, number, tr
from baliza.probability.derived import Largest, Shifted, Truncated
from baliza.probability.families import DISTRIBUTIONS, FORMS, RAYLEIGH_COV, SHIFTED, Form, build
from baliza.probability.laws import Constant, Law

__all__ = ["DISTRIBUTIONS", "FORMS", "SHIFTED", "Law", "Variable", "parameter_label"]

PARAMETERS = tuple(dict.fromkeys(name for forms in FORMS.values() for form in forms for name in form))
_MOMENTS = ("mean", "std", "cov")
_OWN_LABELS = {
    ("lognormal", "location"): mark("Mean of ln x"),
    ("lognormal", "scale"): mark("Deviation of ln x"),
    ("wald", "shape"): mark("Shape λ"),
    ("wald", "scale"): mark("Mean above the shift"),
}
_SHORT = {
    "mean": mark("mean {value:.5g}"),
    "std": mark("s.d. {value:.5g}"),
    "cov": mark("c.o.v. {value:.5g}"),
    "shift": mark("shift {value:.5g}"),
    "largest_of": mark("largest of {value:.6g}"),
}
Number = float | None
Numbers = tuple[float, ...] | None


class Variable(Model):
    """A distribution with one of its FORMS of parameters; then shifted, truncated, and the largest of n, in that order.

    `mean` and `std` describe one draw, with its shift and before truncation. A plain number is a constant.

    >>> load = Variable(distribution="gumbel", mean=50, cov=0.3)
    >>> load.describe(), round(float(load.law().ppf(0.98)), 1)
    ('Gumbel: mean 50; c.o.v. 0.3', 88.9)
    """

    distribution: Annotated[
        str, Spec("Distribution", choices=DISTRIBUTIONS, help="Gumbel and Fréchet are of maxima, Weibull of minima.")
    ]
    value: Annotated[Number, Spec("Value", help="The value of a constant.")] = None
    mean: Annotated[Number, Spec("Mean", help="Of the variable itself, with its shift and before truncation.")] = None
    std: Annotated[Number, Spec("Standard deviation", ge=0, help="Before truncation. Zero makes a constant.")] = None
    cov: Annotated[
        Number,
        Spec("Coefficient of variation", ge=0, help="Standard deviation over the size of the mean: 0.1 is 10%."),
    ] = None
    location: Annotated[Number, Spec("Location", help="The distribution's own location parameter.")] = None
    scale: Annotated[Number, Spec("Scale", gt=0, help="The distribution's own scale parameter.")] = None
    shape: Annotated[Number, Spec("Shape", gt=0, help="The distribution's own shape parameter.")] = None
    shape2: Annotated[Number, Spec("Second shape", gt=0, help="The beta exponent on the upper bound's side.")] = None
    lower: Annotated[Number, Spec("Lower bound", help="The smallest possible value.")] = None
    mode: Annotated[Number, Spec("Most likely value", help="The peak of the triangle.")] = None
    upper: Annotated[Number, Spec("Upper bound", help="The largest possible value.")] = None
    probabilities: Annotated[
        Numbers, Spec("Cumulative probabilities", ge=0, le=1, help="Rising from 0 to 1, one for each value.")
    ] = None
    values: Annotated[Numbers, Spec("Values", help="The quantiles at those probabilities, joined by lines.")] = None
    data: Annotated[Numbers, Spec("Observations", help="Measured values. Draws stay within their range.")] = None
    shift: Annotated[
        Number, Spec("Shift", help="Where a distribution that would start at zero starts. The mean includes it.")
    ] = None
    truncate: Annotated[
        tuple[Number, Number] | None,
        Spec("Truncation", help="The lowest and highest values kept; either may be blank."),
    ] = None
    largest_of: Annotated[
        Number, Spec("Largest of", ge=1, le=1e12, help="Use the largest of this many independent draws.")
    ] = None
    unit: Annotated[str, Spec("Unit", help="For tables and plots only: formulas convert nothing.")] = ""
    description: Annotated[str, Spec("Description", help="What the variable stands for.")] = ""

    @model_validator(mode="before")
    @classmethod
    def _read_short_forms(cls, data: Any) -> Any:
        if isinstance(data, int | float) and not isinstance(data, bool):
            return {"distribution": "constant", "value": data}
        if not isinstance(data, dict):
            return data
        given = {key: value for key, value in data.items() if value is not None}
        family = given.get("distribution")
        if family == "constant" and "value" not in given and "mean" in given:
            given["value"] = given.pop("mean")
        if family == "beta":
            given = {"lower": 0.0, "upper": 1.0} | given
        if family in SHIFTED and "shift" not in given:
            for bound in ("lower",) if family == "lognormal" else ("location", "lower"):
                if bound in given and "shift" not in given:
                    given["shift"] = given.pop(bound)
        return given

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.distribution not in DISTRIBUTIONS:
            raise InputError(unknown(self.distribution, DISTRIBUTIONS), "distribution")
        self.law()
        return self

    @model_serializer(mode="wrap")
    def _without_blanks(self, handler: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {key: value for key, value in handler(self).items() if value is not None and value != ""}

    @property
    def form(self) -> Form:
        """The one of its distribution's FORMS in which it is given."""
        given = {name for name in PARAMETERS if getattr(self, name) is not None}
        forms = FORMS[self.distribution]
        complete = [form for form in forms if given.issuperset(form)]
        # Of several, the one that leaves only moments over, as these can be checked against the law.
        if complete:
            return min(complete, key=lambda form: (len(given.difference(form, _MOMENTS)), -len(form)))
        nearest = max(forms, key=lambda form: len(given.intersection(form)))
        options = "; ".join(" + ".join(form) for form in forms)
        missing = next(name for name in nearest if name not in given)
        raise InputError(msg("a value is required; this distribution takes: {options}", options=options), missing)

    @property
    def is_constant(self) -> bool:
        return isinstance(self.law(), Constant)

    def law(self) -> Law:
        return _law(self)

    def single_draw(self) -> Law:
        """The law with its shift, but before truncation and the largest of n."""
        return _single_draw(self)

    def with_mean(self, mean: float) -> "Variable":
        """One given by its mean keeps its other parameters, such as a c.o.v.; any other is moved as a whole."""
        form = self.form
        spare = dict.fromkeys(name for name in _MOMENTS if name not in form)
        if self.distribution == "constant":
            return self.replace(value=mean, shift=None, **spare)
        if self.distribution in ("exponential", "rayleigh") and self.shift is not None and "mean" in form:
            return self.replace(mean=mean, std=None, cov=None)
        if "mean" in form:
            return self.replace(mean=mean, **spare)
        gap = mean - self.single_draw().mean
        points = [name for name in form if name in ("lower", "mode", "upper")]
        moved: dict[str, float] = {name: getattr(self, name) + gap for name in points} or {
            "shift": (self.shift or 0) + gap
        }
        return self.replace(**moved, **spare)

    def describe(self) -> str:
        """A short line for tables and reports, in the current language."""
        if self.distribution == "constant":
            return tr("Constant: {value:.6g}", value=self.law().mean)
        parts = []
        for name in (*self.form, "shift", "largest_of"):
            value = getattr(self, name)
            if isinstance(value, tuple):
                parts.append(
                    tr("{count} values from {low:.5g} to {high:.5g}", **_span(value)) * (name != "probabilities")
                )
            elif value is not None and name in _SHORT:
                parts.append(tr(_SHORT[name], value=value))
            elif value is not None:
                label = parameter_label(self.distribution, name)
                parts.append(f"{label[0].lower()}{label[1:]} {number(value, '.5g')}")
        if self.truncate and self.truncate != (None, None):
            low, high = _bounds(self.truncate)
            parts.append(tr("truncated from {low:.5g} to {high:.5g}", low=low, high=high))
        return f"{tr(DISTRIBUTIONS[self.distribution])}: {'; '.join(filter(None, parts))}"

    def converted(self, distribution: str, form: Form | None = None) -> "Variable":
        """For editors: another distribution or form, with the same mean and deviation as far as it can have them."""
        same = distribution == self.distribution
        law = _single_draw(self)
        mean = law.mean if math.isfinite(law.mean) else float(law.ppf(0.5))
        std = law.std if 0 < law.std < math.inf else abs(mean) / 10 or 1.0
        kept = self.model_dump(include={"unit", "description"})
        if distribution == "constant":
            return self.parse(kept | {"distribution": distribution, "value": mean})
        form = form or (self.form if self.form in FORMS[distribution] else FORMS[distribution][0])
        if not same:
            start: dict[str, Any] = {"distribution": distribution, "mean": mean, "std": std}
            if distribution == "beta":
                start |= {"lower": _tidy(mean - 3 * std), "upper": _tidy(mean + 3 * std)}
            elif distribution in SHIFTED and distribution not in ("exponential", "rayleigh"):
                start["shift"] = self.shift if self.distribution in SHIFTED else None
                if mean <= (start["shift"] or 0):
                    start["shift"] = _tidy(mean - 3 * std)
            law = law if distribution == "empirical" else self.parse(start).law()
        found = _parameters(law, distribution, mean, std)
        if "cov" in form and not mean:
            raise InputError(msg("with a mean of zero, give a standard deviation instead"), "cov")
        kept |= {name: _tidy(found[name]) for name in form} | {"distribution": distribution}
        kept |= {"shift": _tidy(law.lower) or None} if distribution in SHIFTED else {}
        return self.parse(kept | {"truncate": self.truncate, "largest_of": self.largest_of})


def parameter_label(distribution: str, name: str) -> str:
    """The translated name of a parameter, as that distribution calls it."""
    return tr(_OWN_LABELS.get((distribution, name)) or declared(Variable)[name].spec.label)


def _span(values: tuple[float, ...]) -> dict[str, Any]:
    return {"count": len(values), "low": min(values), "high": max(values)}


def _bounds(truncate: tuple[Number, Number]) -> tuple[float, float]:
    return -math.inf if truncate[0] is None else truncate[0], math.inf if truncate[1] is None else truncate[1]


def _tidy(value: Any) -> Any:
    return [_tidy(item) for item in value] if isinstance(value, list) else float(f"{value:.8g}")


def _parameters(law: Law, distribution: str, mean: float, std: float) -> dict[str, Any]:
    found = vars(law.base if isinstance(law, Shifted) else law) | {"mean": mean, "std": std}
    found |= {"cov": std / abs(mean or 1), "lower": law.lower, "upper": law.upper}
    if distribution == "rayleigh":
        found["scale"] /= math.sqrt(2)
    if distribution == "empirical":
        steps = [i / 20 for i in range(21)]
        # With these ends, the two outer steps have about the means of the tails that they replace.
        values = [float(law.ppf(min(max(p, 0.007), 0.993))) for p in steps]
        found |= {"probabilities": steps, "values": values, "data": values}
    return found


def _single_draw(variable: Variable) -> Law:
    family, form = variable.distribution, variable.form
    given = {name: getattr(variable, name) for name in form}
    shift = variable.shift or 0.0
    if given.get("cov") and not given["mean"]:
        raise InputError(msg("with a mean of zero, give a standard deviation instead"), "cov")
    if "cov" in given:
        given["std"] = given.pop("cov") * abs(given["mean"])
    if given.get("std") == 0:
        law: Law = Constant(given["mean"])
    else:
        if family in ("exponential", "rayleigh") and "std" in given and variable.shift is None:
            shift = given["mean"] - given["std"] / (1 if family == "exponential" else RAYLEIGH_COV)
            shift *= abs(shift) > 1e-3 * given["std"]  # less is only the rounding of the deviation
        if "mean" in given:
            given["mean"] -= shift
        law = build(family, given)
        law = law if not shift else Constant(law.mean + shift) if isinstance(law, Constant) else Shifted(law, shift)
    _check_spare_parameters(variable, law)
    return law


def _check_spare_parameters(variable: Variable, law: Law) -> None:
    form = variable.form
    implied = {"mean": law.mean, "std": law.std, "cov": law.std / abs(law.mean) if law.mean else math.inf}
    for name in PARAMETERS:
        value = getattr(variable, name)
        if value is None or (name in form and name not in implied):
            continue
        if name not in implied:
            label = Message(declared(Variable)[name].spec.label)
            raise InputError(msg("{field} does not go with the other parameters; leave it out", field=label), name)
        if not math.isclose(value, implied[name], rel_tol=5e-3, abs_tol=5e-3 * law.std if name == "mean" else 0):
            text = msg(
                "the other parameters make this {implied:.6g}; correct it or leave it out", implied=implied[name]
            )
            raise InputError(text, name)


@functools.lru_cache(maxsize=512)
def _law(variable: Variable) -> Law:
    try:
        law = _single_draw(variable)
        low, middle, high = law.from_normal([-7.0, 1.0, 7.0])
        if not isinstance(law, Constant) and not (low < high and math.isfinite(middle)):
            raise OverflowError
    except (OverflowError, ZeroDivisionError):
        raise InputError(msg("these parameters are too large or too small to compute with")) from None
    low, high = _bounds(variable.truncate or (None, None))
    if not low < high:
        raise InputError(msg("the upper bound must be above the lower bound"), "truncate")
    if isinstance(law, Constant) and low <= law.mean <= high:
        return law
    if low > law.lower or high < law.upper:
        law = Truncated(law, low, high)
        if not law.std > 0:
            raise InputError(msg("the distribution has no probability between these bounds"), "truncate")
    return Largest(law, variable.largest_of) if variable.largest_of and variable.largest_of > 1 else law
