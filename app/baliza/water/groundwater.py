"""The inputs of a groundwater study, and its result."""

from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec, declared, unknown
from baliza.core.i18n import Message, msg
from baliza.core.study import Array, Record, Result, Study
from baliza.probability.joint import Correlations, Joint
from baliza.probability.records import METHODS, DesignPoint, Estimate
from baliza.probability.variables import Variable

_MOST_CASES = 400


class Aquifer(Model):
    K: Annotated[
        Variable,
        Spec(
            "Hydraulic conductivity",
            "m/s",
            "K",
            "The mean and deviation are of K itself, not of its logarithm. It is usually lognormal.",
        ),
    ]
    alpha: Annotated[
        Variable,
        Spec(
            "Longitudinal dispersivity",
            "m",
            "α",
            "How much the front spreads. A value at or below zero is taken as a sharp front.",
        ),
    ]
    n: Annotated[Variable, Spec("Effective porosity", "", "n", "The fraction of the soil through which water flows.")]

    @model_validator(mode="after")
    def _check_typical_values(self) -> Self:
        for name, allowed in (("K", Spec("", gt=0)), ("alpha", Spec("", ge=0)), ("n", Spec("", gt=0, le=1))):
            if not allowed.allows(median := float(getattr(self, name).law().ppf(0.5))):
                cause = msg("its median must be {limits}; found {value:.6g}", limits=allowed.limits(), value=median)
                raise InputError(cause, name, "mean")
        return self


class Groundwater(Study):
    kind: Literal["groundwater"] = "groundwater"
    variables: Annotated[
        Aquifer,
        Spec("Aquifer", help="Its uncertain properties.", editor="widgets.variables:FixedVariablesEditor"),
    ]
    gradient: Annotated[
        float, Spec("Hydraulic gradient", "m/m", "i", "The fall of head per metre of flow.", gt=0, group="Site")
    ]
    retardation: Annotated[
        float,
        Spec("Retardation factor", "", "R", "How much sorption slows the contaminant; 1 for none.", ge=1, group="Site"),
    ]
    distance_m: Annotated[
        float, Spec("Distance to the receptor", "m", "L", "From the source, along the flow.", gt=0, group="Site")
    ]
    limit_ug_l: Annotated[
        float, Spec("Allowed concentration", "µg/L", help="The limit at the receptor.", gt=0, group="Cases")
    ]
    acceptable_pf: Annotated[
        float,
        Spec("Acceptable probability", help="Of exceeding the limit, in each case.", gt=0, lt=1, group="Cases"),
    ] = 1e-5
    years: Annotated[
        tuple[float, ...],
        Spec("Times", "years", help="Since the source began. A year is 365.25 days.", ge=0, group="Cases"),
    ]
    source_ug_l: Annotated[
        tuple[float, ...],
        Spec("Source concentrations", "µg/L", help="Each is checked at each time.", ge=0, group="Cases"),
    ]
    correlations: Annotated[
        Correlations,
        Spec(
            "Correlations",
            help="Pearson coefficients between the aquifer's properties.",
            editor="widgets.correlations:CorrelationsEditor",
            group="Analysis",
        ),
    ] = ()
    method: Annotated[
        str,
        Spec(
            "Method",
            choices=METHODS,
            help="For the verdict. FORM, SORM and Monte Carlo are always shown beside it.",
            group="Analysis",
        ),
    ] = "auto"
    samples: Annotated[
        int | None,
        Spec("Samples", help="For each case.", ge=100, le=10**10, blank="as needed", group="Analysis"),
    ] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.method not in METHODS:
            raise InputError(unknown(self.method, METHODS), "method")
        for name in ("years", "source_ug_l"):
            if not getattr(self, name):
                raise InputError(msg("a value is required"), name)
        if len(self.years) * len(self.source_ug_l) > _MOST_CASES:
            raise InputError(msg("times by sources may make at most {count} cases", count=_MOST_CASES), "source_ug_l")
        self.joint()
        return self

    def joint(self) -> Joint:
        return Joint({name: getattr(self.variables, name) for name in declared(Aquifer)}, self.correlations)


class Case(Record):
    years: float
    source_ug_l: float
    answer: Estimate
    form: Estimate | None = None  # None, like the others, where the case is settled without computing
    sorm: Estimate | None = None
    monte_carlo: Estimate | None = None
    design_point: DesignPoint | None = None
    note: Message | None = None

    def acceptable(self, target: float) -> bool | None:
        """None if there is no number, or its interval takes in the target."""
        if self.answer.pf is None:
            return None
        low, high = self.answer.interval or (self.answer.pf, self.answer.pf)
        return True if high <= target else False if low > target else None


class Profile(Record):
    """C/C0 along the flow at one time."""

    years: float
    quantiles: Array  # rows for 5%, 50% and 95%
    at_receptor: tuple[float, float, float]


class GroundwaterResult(Result):
    cases: tuple[Case, ...]  # by time, then by source
    acceptable_pf: float
    distances: Array
    profiles: tuple[Profile, ...]
    sharp_front_share: float  # the probability of α ≤ 0

    @property
    def acceptable(self) -> bool | None:
        verdicts = [case.acceptable(self.acceptable_pf) for case in self.cases]
        return False if False in verdicts else None if None in verdicts else True

    def summary(self) -> dict[str, Any]:
        cases = [
            {
                "years": case.years,
                "source_ug_l": case.source_ug_l,
                "pf": case.answer.pf,
                "pf_interval": case.answer.interval,
                "beta": case.answer.beta,
                "method": case.answer.method,
                "acceptable": case.acceptable(self.acceptable_pf),
                "form_beta": case.form and case.form.beta,
                "form_pf": case.form and case.form.pf,
                "sorm_pf": case.sorm and case.sorm.pf,
                "monte_carlo_pf": case.monte_carlo and case.monte_carlo.pf,
                "design_point": case.design_point and case.design_point.values,
                "importance": case.design_point and case.design_point.importance,
            }
            for case in self.cases
        ]
        return {"acceptable": self.acceptable, "sharp_front_share": self.sharp_front_share, "cases": cases}
