"""Fields that several coastal studies share."""

from dataclasses import replace
from typing import Annotated, Any, Literal

from baliza.core.errors import InputError
from baliza.core.fields import Spec
from baliza.core.i18n import msg

Mode = Annotated[
    Literal["check", "design"],
    Spec(
        "Mode",
        help="Check judges the structure that you give. Design finds the one that meets the requirement.",
        choices={"check": "Check a structure", "design": "Design a structure"},
    ),
]
TolerableDischarge = Annotated[
    float,
    Spec(
        "Tolerable discharge",
        "l/s/m",
        "Q",
        "The mean discharge that counts as failure. Type a value or take a preset.",
        ge=1e-9,
        le=1e5,
        editor="coastal.editors:DischargeEditor",
    ),
]
ToeLevel = Annotated[
    float,
    Spec("Toe level", "m", help="Of the bed at the foot of the wall, on the datum of all levels.", ge=-1e4, le=1e4),
]
CotSlope = Annotated[float, Spec("Slope", "", "cot α", "Horizontal over vertical: 2 for a 1:2 slope.", ge=0.1, le=100)]
StoneWeight = Annotated[
    float, Spec("Stone weight", "kN", "W", "The median weight. One tonne weighs 9.81 kN.", ge=1e-6, le=1e5)
]
RockWeight = Annotated[float, Spec("Rock unit weight", "kN/m³", "γr", "Usually 25 to 29 kN/m³.", gt=0, le=100)]
WaterWeight = Annotated[
    float, Spec("Water unit weight", "kN/m³", "γw", "Sea water of 1025 kg/m³ weighs 10.055 kN/m³.", ge=9, le=13)
]
Permeability = Annotated[
    float,
    Spec(
        "Notional permeability",
        "",
        "P",
        "0.1 on an impermeable core, 0.4 with filter and core, 0.6 for a mound of armour alone.",
        gt=0,
        le=1,
    ),
]
PlungingOnly = Annotated[
    float,
    Spec(
        "Plunging line only from cot α †",
        help="On slopes this gentle the surging line is not used. † Quoted from the literature and unchecked.",
        gt=0,
    ),
]
DamageA = Annotated[
    float,
    Spec(
        "Damage coefficient",
        "",
        "a",
        "Melby & Kobayashi (1998) give 0.025 †. † Quoted from the literature and unchecked.",
        gt=0,
        le=1,
    ),
]
DamageB = Annotated[
    float, Spec("Damage exponent", "", "b", "Damage grows as the number of waves to this power.", ge=0.1, le=1)
]
ThresholdFactor = Annotated[
    float,
    Spec(
        "Threshold factor",
        "",
        "k",
        "Smith et al. (1992): damage starts when Ns exceeds k times Van der Meer's stability factor.",
        gt=0,
        le=5,
        when=("threshold", ("smith",)),
    ),
]
ThresholdHeight = Annotated[
    float | None,
    Spec(
        "Threshold height",
        "m",
        "Hs",
        "Only sea states above it do damage.",
        ge=0,
        le=50,
        when=("threshold", ("height",)),
    ),
]


def placed(declaration: Any, group: str, **changes: Any) -> Spec:
    """One of the declarations above under a form's heading. Of two Specs on a field, the later one holds."""
    return replace(declaration.__metadata__[0], group=group, **changes)


def check_crest(crest: float, toe: float, *path: str | int) -> None:
    if crest <= toe:
        cause = msg("the crest, at {crest:.4g} m, must be above the toe, at {toe:.4g} m", crest=crest, toe=toe)
        raise InputError(cause, *path)


def check_sinks(rock: float, water: float, *path: str) -> None:
    if rock < 1.01 * water:
        raise InputError(msg("the rock must be heavier than the water, {water:.5g} kN/m³", water=water), *path)


def require(value: object, *path: str) -> None:
    if value is None:
        raise InputError(msg("a value is required"), *path)
