"""Damage to rock armour over a life: what is given, and what is found."""

from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from baliza.coastal import stability
from baliza.coastal.declarations import (
    CotSlope,
    DamageA,
    DamageB,
    Permeability,
    PlungingOnly,
    RockWeight,
    StoneWeight,
    ThresholdFactor,
    ThresholdHeight,
    WaterWeight,
    check_sinks,
    placed,
    require,
)
from baliza.coastal.laws import check_medians
from baliza.coastal.published import Published
from baliza.coastal.waves import SEA_WATER
from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec
from baliza.core.i18n import mark, msg
from baliza.core.study import Array, Record, Result, Study
from baliza.probability.blocks import binomial_interval
from baliza.probability.variables import Variable

_SMITH, _STATES = ("threshold", ("smith",)), mark("Damaging sea states")


class Climate(Model):
    Hs: Annotated[Variable, Spec("Wave height", "m", "Hs", "Of the damaging sea states, at the structure.")]
    Tm: Annotated[Variable, Spec("Mean period", "s", "Tm", "Drawn apart from the height, and again if below 1 s.")]

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_medians(self, {"Hs": (0.001, 50), "Tm": (1, 100)})
        return self


class Origin(Model):
    """What the laws were fitted to, which only serves the warnings."""

    stone_weight_kN: Annotated[
        float | None, Spec("Stone weight", "kN", help="For which the record was screened.", gt=0)
    ] = None
    rock_kN_m3: Annotated[
        float | None, Spec("Rock unit weight", "kN/m³", help="For which the record was screened.", gt=0)
    ] = None
    largest_Hs_m: Annotated[
        float | None, Spec("Largest recorded Hs", "m", help="Anything higher is extrapolated.", gt=0, le=50)
    ] = None
    record_years: Annotated[
        float | None, Spec("Record length", "years", help="The time for which there are data.", gt=0)
    ] = None


class PublishedLife(Published):
    pf: Annotated[float, Spec("Probability of failure", help="At the end of the life.", ge=0, le=1)]
    lives: Annotated[int, Spec("Lives", help="Behind the published figure.", ge=1)] = 100


class ArmourLife(Study):
    kind: Literal["armour_life"] = "armour_life"
    stone_weight_kN: StoneWeight
    rock_kN_m3: RockWeight
    water_kN_m3: WaterWeight = SEA_WATER
    years: Annotated[float, Spec("Life", "years", help="From now, or from the survey.", ge=0.01, le=1000)]
    initial_damage: Annotated[
        float, Spec("Initial damage", "", "S0", "0 when new; otherwise the surveyed eroded area over Dn50².", ge=0)
    ] = 0.0
    failure_damage: Annotated[
        float,
        Spec(
            "Damage at failure", "", "S", "On a 1:2 slope, 2 is the start of damage and 8 is failure.", ge=0.1, le=100
        ),
    ] = 8.0
    accepted_risk: Annotated[
        float,
        Spec(
            "Accepted risk",
            help="Repair is due when the probability of failure reaches it. Type 0.1 or 10%.",
            gt=0,
            lt=1,
        ),
    ] = 0.1
    a: Annotated[DamageA, placed(DamageA, "", editor="coastal.editors:CoefficientEditor")] = 0.025
    b: DamageB = 0.25
    variables: Annotated[
        Climate,
        Spec(
            "Variables",
            help="They and their share hold for one stone and threshold. A wave record can fit them for you.",
            group=_STATES,
            editor="widgets.variables:FixedVariablesEditor",
        ),
    ]
    share_of_states: Annotated[
        float,
        Spec(
            "Share of sea states",
            help="The fraction of all states that these laws describe.",
            gt=0,
            le=1,
            group=_STATES,
        ),
    ]
    state_hours: Annotated[
        float,
        Spec("Length of a state", "h", "Δt", "The time that one draw stands for.", ge=0.01, le=240, group=_STATES),
    ] = 3.0
    Hs_cap_m: Annotated[
        float | None,
        Spec(
            "Cap on wave height",
            "m",
            help="A physical limit, such as the breaking height. Higher draws are set to it.",
            gt=0,
            le=50,
            blank="no cap",
            group=_STATES,
        ),
    ] = None
    threshold: Annotated[
        Literal["screened", "smith", "height"],
        Spec(
            "Damage threshold",
            help="Laws fitted above a threshold are already screened. For laws of all states, choose one.",
            choices={"screened": "Already screened", "smith": "Smith et al. (1992)", "height": "A fixed wave height"},
            group=_STATES,
        ),
    ] = "screened"
    threshold_factor: Annotated[ThresholdFactor, placed(ThresholdFactor, _STATES)] = 0.4
    threshold_Hs_m: Annotated[ThresholdHeight, placed(ThresholdHeight, _STATES)] = None
    cot_slope: Annotated[CotSlope, placed(CotSlope, _STATES, when=_SMITH)] = 2.0
    permeability: Annotated[Permeability, placed(Permeability, _STATES, when=_SMITH)] = 0.4
    plunging_only_from: Annotated[PlungingOnly, placed(PlungingOnly, _STATES, when=_SMITH)] = 4.0
    lives: Annotated[
        int,
        Spec(
            "Lives",
            help="How many to simulate. No failure in 100 lives still allows 3%.",
            ge=1,
            le=10**8,
            group="Computation",
        ),
    ] = 10_000
    origin: Annotated[
        Origin | None, Spec("Origin of the laws", help="It only serves the warnings.", group="Computation")
    ] = None
    published: Annotated[
        PublishedLife | None,
        Spec("Published values", help="Shown beside the result; they never affect it.", group="Computation"),
    ] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_sinks(self.rock_kN_m3, self.water_kN_m3, "rock_kN_m3")
        if self.initial_damage >= self.failure_damage:
            raise InputError(
                msg("the armour has already failed: this must be below the damage at failure"), "initial_damage"
            )
        if self.threshold == "height":
            require(self.threshold_Hs_m, "threshold_Hs_m")
        return self

    @property
    def resistance(self) -> float:
        return float(stability.resistance(self.stone_weight_kN, self.rock_kN_m3, self.water_kN_m3))


class Variant(Record):
    """The same lives with other coefficients, or another cap."""

    a: float
    b: float
    cap: float | None
    failures: int
    median_damage: float


class Lives(Result):
    lives: int
    years: Array  # from 0 to the end of the life
    failures: Array  # lives failed by each of those times
    mean: Array
    quantiles: Array  # rows for 5, 50 and 95%
    median_interval: tuple[float, float]
    single_lives: Array
    initial_damages: Array
    failures_from: Array  # a row for each of those initial damages
    repair_year: float | None  # None if the accepted risk is not reached
    repair_interval: tuple[float | None, float | None]
    variants: tuple[Variant, ...]
    states_per_life: float

    @property
    def pf(self) -> float:
        return float(self.failures[-1] / self.lives)

    def summary(self) -> dict[str, Any]:
        return {
            "pf": self.pf,
            "pf_interval": binomial_interval(self.failures[-1], self.lives),
            "lives": self.lives,
            "median_damage": self.quantiles[1, -1],
            "median_damage_interval": self.median_interval,
            "mean_damage": self.mean[-1],
            "repair_year": self.repair_year,
            "repair_year_interval": self.repair_interval,
        }
