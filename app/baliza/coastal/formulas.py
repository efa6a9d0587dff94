"""The overtopping formulas by name: their coefficients, settings and ranges of validity."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from baliza.coastal import overtopping
from baliza.coastal.decay import Decay
from baliza.coastal.waves import G, Real, Validity, surf_similarity
from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec
from baliza.core.i18n import mark, msg, tr

FormulaName = Literal["hedges_reis", "van_der_meer_janssen", "owen", "eurotop_dike", "eurotop_rubble", "eurotop_wall"]
FORMULAS: dict[str, str] = {
    "hedges_reis": mark("Hedges & Reis"),
    "van_der_meer_janssen": mark("Van der Meer & Janssen"),
    "owen": mark("Owen (1980)"),
    "eurotop_dike": mark("EurOtop 2018, dike"),
    "eurotop_rubble": mark("EurOtop 2018, rubble"),
    "eurotop_wall": mark("EurOtop 2018, wall"),
}


class Coefficient(NamedTuple):
    mean: float
    std: float = 0.0
    design: float | None = None  # it already holds one standard deviation, so it is for deterministic checks only


COEFFICIENTS = {
    "A_HR": Coefficient(0.00753),
    "B_HR": Coefficient(4.17),
    "eB_HR": Coefficient(1.0),  # its law in a probabilistic run is lognormal
    "A_VdMJ": Coefficient(5.2, 0.55),
    "B_VdMJ": Coefficient(2.6, 0.35),
    "e_Owen": Coefficient(1.0),
    "a_breaking": Coefficient(0.023, 0.003, 0.026),
    "b_breaking": Coefficient(2.7, 0.20, 2.5),
    "a_limit": Coefficient(0.09, 0.0135, 0.1035),
    "b_limit": Coefficient(1.5, 0.15, 1.35),
    "a_wall": Coefficient(0.047, 0.007, 0.054),
    "b_wall": Coefficient(2.35, 0.23, 2.12),
    "a_foreshore": Coefficient(0.05, 0.012, 0.062),
    "b_foreshore": Coefficient(2.78, 0.17, 2.61),
    "a_impulsive_low": Coefficient(0.011, 0.0045, 0.0155),
    "a_impulsive_high": Coefficient(0.0014, 0.0006, 0.0020),
}
_USED = {
    "hedges_reis": ("A_HR", "B_HR", "eB_HR"),
    "van_der_meer_janssen": ("A_VdMJ", "B_VdMJ"),
    "owen": ("e_Owen",),
    "eurotop_dike": ("a_breaking", "b_breaking", "a_limit", "b_limit"),
    "eurotop_rubble": ("a_limit", "b_limit"),
    "eurotop_wall": ("a_foreshore", "b_foreshore", "a_impulsive_low", "a_impulsive_high"),
}


def coefficients_of(formula: str, foreshore: bool) -> tuple[str, ...]:
    return ("a_wall", "b_wall") if formula == "eurotop_wall" and not foreshore else _USED[formula]


def fixed_coefficients(design: bool = False) -> dict[str, float]:
    return {name: (design and each.design) or each.mean for name, each in COEFFICIENTS.items()}


class FormulaSettings(Model):
    obliquity_deg: Annotated[
        float,
        Spec("Wave obliquity", "°", "β", "From the normal. Only EurOtop's dike and rubble use it.", ge=-90, le=90),
    ] = 0.0
    foreshore: Annotated[
        bool,
        Spec("Wall: foreshore effect", help="Whether the foreshore shapes the waves. Usually not, if h > 4·Hs."),
    ] = True
    permeable_core: Annotated[
        bool, Spec("Rubble: permeable core", help="It limits how much smoother the mound is to long waves.")
    ] = False
    permeable_roughness_cap: Annotated[
        float,
        Spec(
            "Largest roughness factor †",
            help="For ξ > 5 on a permeable core. † Quoted from the literature and unchecked.",
            gt=0,
            le=1,
            when=("permeable_core", (True,)),
        ),
    ] = 0.6
    owen_A: Annotated[
        float | None,
        Spec(
            "Owen: own A",
            help="Besley (1999) gives 0.00939 † for 1:2. † Quoted from the literature and unchecked.",
            gt=0,
            le=10,
            blank="1980 table",
        ),
    ] = None
    owen_B: Annotated[
        float | None,
        Spec(
            "Owen: own B",
            help="Besley (1999) gives 21.6 † for 1:2. † Quoted from the literature and unchecked.",
            ge=0.1,
            le=1000,
            blank="1980 table",
        ),
    ] = None
    owen_least_freeboard: Annotated[
        float, Spec("Owen: least R* †", help="Of its valid range. † Quoted from the literature and unchecked.", ge=0)
    ] = 0.05
    owen_most_freeboard: Annotated[
        float, Spec("Owen: largest R* †", help="Of its valid range. † Quoted from the literature and unchecked.", gt=0)
    ] = 0.30

    @model_validator(mode="after")
    def _check_owen(self) -> Self:
        if (self.owen_A is None) != (self.owen_B is None):
            missing = "owen_A" if self.owen_A is None else "owen_B"
            raise InputError(msg("give both of Owen's coefficients, or neither"), missing)
        if self.owen_least_freeboard >= self.owen_most_freeboard:
            raise InputError(msg("the range must end above its start"), "owen_most_freeboard")
        return self

    def title(self, formula: str) -> str:
        """The formula's name, with the edition of its coefficients."""
        return tr("Owen, own A and B") if formula == "owen" and self.owen_A else tr(FORMULAS[formula])


@dataclass(frozen=True)
class Sea:
    """Sea states at the toe, and the slope that they meet. Heights and depths are above zero."""

    height: Real
    peak_period: Real
    mean_period: Real
    spectral_period: Real
    depth: Real
    tan_slope: Real
    roughness: Real


def decay_of(formula: str, sea: Sea, c: Mapping[str, Real], settings: FormulaSettings) -> Decay:
    """`c` holds the coefficients that `coefficients_of` names."""
    height, slope, roughness = sea.height, sea.tan_slope, sea.roughness
    match formula:
        case "hedges_reis":
            return overtopping.hedges_reis(height, sea.peak_period, slope, roughness, c["A_HR"], c["eB_HR"] * c["B_HR"])
        case "van_der_meer_janssen":
            return overtopping.van_der_meer_janssen(height, sea.peak_period, slope, roughness, c["A_VdMJ"], c["B_VdMJ"])
        case "owen":
            a, b = (settings.owen_A, settings.owen_B) if settings.owen_A else overtopping.owen_coefficients(slope)
            return overtopping.owen(height, sea.mean_period, roughness, a * c["e_Owen"], b)
        case "eurotop_dike":
            reduction = roughness * overtopping.obliquity_factor(settings.obliquity_deg, 0.0033)
            limit = overtopping.eurotop_limit(height, reduction, c["a_limit"], c["b_limit"])
            return overtopping.eurotop_dike(
                height, sea.spectral_period, slope, reduction, c["a_breaking"], c["b_breaking"], limit
            )
        case "eurotop_rubble":
            most = settings.permeable_roughness_cap if settings.permeable_core else 1.0
            surging = overtopping.surging_roughness(roughness, similarity(formula, sea), most)
            reduction = surging * overtopping.obliquity_factor(settings.obliquity_deg, 0.0063)
            return overtopping.eurotop_limit(height, reduction, c["a_limit"], c["b_limit"])
    if not settings.foreshore:
        return overtopping.eurotop_limit(height, 1.0, c["a_wall"], c["b_wall"])
    values = (c[name] for name in _USED[formula])
    return overtopping.eurotop_foreshore_wall(height, sea.spectral_period, sea.depth, *values)


def similarity(formula: str, sea: Sea) -> Real:
    """ξ, with the period that the formula uses."""
    period = sea.mean_period if formula == "owen" else sea.peak_period
    return surf_similarity(sea.tan_slope, sea.height, sea.spectral_period if "eurotop" in formula else period)


def validity(formula: str, sea: Sea, freeboard: Real, settings: FormulaSettings) -> list[Validity]:
    cot = 1 / sea.tan_slope
    match formula:
        case "hedges_reis":
            return [Validity("ξ", similarity(formula, sea), 0, 9)]
        case "owen":
            relative = freeboard / (sea.mean_period * np.sqrt(G * sea.height))
            limits = settings.owen_least_freeboard, settings.owen_most_freeboard
            return [Validity("cot α", cot, 1, 5), Validity("R*", relative, *limits)]
        case "eurotop_dike":
            return [Validity("cot α", cot, 2, np.inf), Validity("ξ", similarity(formula, sea), 0, 7)]
        case "eurotop_rubble":
            return [Validity("cot α", cot, 1.33, 2)]
    return []
