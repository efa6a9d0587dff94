"""The pressures study: its inputs and its result. `loads` computes it."""

from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec
from baliza.core.i18n import Message, mark, msg
from baliza.core.study import Array, Record, Result, Study
from baliza.silo import specs
from baliza.silo.formulas import friction
from baliza.silo.formulas.hopper import DISCHARGE_THEORIES
from baliza.silo.hopper import check_outlet
from baliza.silo.specs import HOPPER, OUTPUT, PRODUCT, SILO, State, placed

MODELS = {
    "janssen": "Janssen",
    "walker": "Walker",
    "walters": "Walters",
    "jenike_design": mark("Jenike, design"),
    "jenike_calibrated": mark("Jenike, calibrated"),
}
OVERLAYS = MODELS | {"funnel_peak": mark("Funnel-flow peak")}
HOPPER_THEORIES = {
    "hydrostatic": mark("Hydrostatic filling"),
    **DISCHARGE_THEORIES,
    "carson_jenkyn": "Carson & Jenkyn",
    "funnel": mark("Jenike, funnel flow"),
    "calibrated": mark("Calibrated K_t and C"),
}
Theory = Literal["janssen", "walker", "walters", "jenike_design", "jenike_calibrated"]
HopperTheory = Literal[
    "hydrostatic", "walker", "walters", "jenike", "enstad", "benink", "carson_jenkyn", "funnel", "calibrated"
]
Number = float | None
_THEORIES, _FACTORS = mark("Theories for the vertical wall"), mark("Discharge overpressure")
_EXTENSIONS = mark("Extensions of Janssen's model")
_WITH_HOPPER, _CALIBRATED = ("bottom", ("hopper",)), ("hopper_theories", ("calibrated",))


class ParameterSet(Model):
    gamma: Annotated[float, specs.GAMMA]
    K: Annotated[float, specs.RATIO]
    mu: Annotated[float, specs.MU]


class HopperLaw(Model):
    K_t: Annotated[float, specs.K_T]
    C: Annotated[float, specs.EXPONENT]


class Pressures(Study):
    kind: Literal["silo_pressures"] = "silo_pressures"
    shape: Annotated[specs.Section, placed(specs.SECTION, SILO)] = "round"
    D: Annotated[float, placed(specs.DIAMETER, SILO)]
    H: Annotated[float, placed(specs.HEIGHT, SILO)]
    bottom: Annotated[
        Literal["flat", "hopper"],
        Spec(
            "Bottom",
            choices={"flat": "Flat", "hopper": "Hopper"},
            help="A round silo's hopper is a cone, and a plane silo's a wedge.",
            group=SILO,
        ),
    ] = "flat"
    gamma: Annotated[float, placed(specs.GAMMA, PRODUCT)]
    K: Annotated[float, placed(specs.RATIO, PRODUCT)]
    mu: Annotated[float, placed(specs.MU, PRODUCT)]
    parameters: Annotated[State | None, placed(specs.MEASURED_IN, PRODUCT)] = None
    phi_e: Annotated[Number, placed(specs.PHI_E, PRODUCT, blank=mark("not given"))] = None
    model: Annotated[
        Theory,
        Spec("Main theory", choices=MODELS, help="It is drawn on the silo, and loads the bottom.", group=_THEORIES),
    ] = "janssen"
    overlays: Annotated[
        tuple[Theory | Literal["funnel_peak"], ...],
        Spec("Overlay", choices=OVERLAYS, help="Further theories, plotted beside the main one.", group=_THEORIES),
    ] = ()
    filling_set: Annotated[
        ParameterSet | None,
        Spec(
            "Filling parameters",
            help="For the other theories and the bottom, which cannot use the calibrated Jenike model's.",
            group=_THEORIES,
            when=("model", ("jenike_calibrated",)),
        ),
    ] = None
    discharge_set: Annotated[
        ParameterSet | None,
        Spec(
            "Discharge parameters",
            help="For the calibrated Jenike model as an overlay.",
            group=_THEORIES,
            when=("overlays", ("jenike_calibrated",)),
        ),
    ] = None
    alpha_f: Annotated[
        Number,
        Spec(
            "Flow channel angle",
            "°",
            "α_f",
            "From the vertical, where a funnel meets the wall.",
            ge=1,
            lt=45,
            blank="from φ_e",
            group=_THEORIES,
            when=("overlays", ("funnel_peak",)),
        ),
    ] = None
    reduction: Annotated[
        bool,
        Spec(
            "Reduce Jenike's design by 15%",
            help="It applies to the wall pressure below a depth of one diameter.",
            group=_THEORIES,
        ),
    ] = False
    C_h: Annotated[float, placed(specs.C_H, _FACTORS)] = 1.0
    C_v: Annotated[float, placed(specs.C_V, _FACTORS)] = 1.0
    C_w: Annotated[float, placed(specs.C_W, _FACTORS)] = 1.0
    alpha: Annotated[Number, placed(specs.ALPHA, HOPPER, when=_WITH_HOPPER)] = None
    phi_w: Annotated[Number, placed(specs.PHI_W, HOPPER, when=_WITH_HOPPER, blank=mark("arctan μ"))] = None
    B: Annotated[Number, placed(specs.OUTLET, HOPPER, when=_WITH_HOPPER, blank="D/20")] = None
    hopper_theories: Annotated[
        tuple[HopperTheory, ...],
        Spec(
            "Theories for the hopper",
            choices=HOPPER_THEORIES,
            help="The drawing shows the envelope of those that are ticked.",
            group=HOPPER,
            when=_WITH_HOPPER,
        ),
    ] = ("walters",)
    K_discharge: Annotated[
        float,
        Spec(
            "Carson & Jenkyn's discharge K",
            help="From 0.25 to 0.6. The lowest gives the greatest load on the hopper.",
            ge=0.25,
            le=0.6,
            group=HOPPER,
            when=("hopper_theories", ("carson_jenkyn",)),
        ),
    ] = 0.25
    hopper_filling: Annotated[
        HopperLaw | None, Spec("Calibrated in filling", help="Fitted K_t and C.", group=HOPPER, when=_CALIBRATED)
    ] = None
    hopper_discharge: Annotated[
        HopperLaw | None, Spec("Calibrated in discharge", help="Fitted K_t and C.", group=HOPPER, when=_CALIBRATED)
    ] = None
    q_0: Annotated[
        float, Spec("Surcharge", "kPa", "q₀", "A vertical pressure on the surface.", ge=0, le=1e5, group=_EXTENSIONS)
    ] = 0.0
    k_2: Annotated[
        float, Spec("Pressure offset", "kPa", "k₂", "In p_h = K·p_v + k₂.", ge=-1e3, le=1e3, group=_EXTENSIONS)
    ] = 0.0
    c_gamma: Annotated[
        float, Spec("Compressibility", "1/m", "c_γ", "The unit weight is γ + c_γ·p_v.", ge=0, le=10, group=_EXTENSIONS)
    ] = 0.0
    z: Annotated[
        tuple[float, ...], placed(specs.DEPTH, OUTPUT, label=mark("Depths to list"), blank=mark("ten equal steps"))
    ] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        specs.check_parameter_set(self.model, self.parameters)
        for name in ("C_h", "C_v", "C_w"):
            if self.filling is None and getattr(self, name) != 1:
                raise InputError(specs.counted_twice(), name)
        if self.phi_e:
            friction.check_wall_friction(self.phi_e, friction.friction_angle(self.mu), "mu")
        for index, depth in enumerate(self.z):
            if depth > self.H:
                raise InputError(below_base(depth, self.H), "z", index)
        if self.bottom == "hopper":
            if self.alpha is None:
                raise InputError(msg("a value is required"), "alpha")
            if self.phi_e and self.phi_w:
                friction.check_wall_friction(self.phi_e, self.phi_w)
            check_outlet(self.B, self.D)
        return self

    @property
    def m(self) -> int:
        return specs.symmetry(self.shape)

    @property
    def outlet(self) -> float:
        return self.B or self.D / 20

    @property
    def filling(self) -> "ParameterSet | Pressures | None":
        return self.filling_set if self.model == "jenike_calibrated" else self

    @property
    def discharge(self) -> "ParameterSet | Pressures | None":
        return self if self.model == "jenike_calibrated" else self.discharge_set


def below_base(depth: float, height: float) -> Message:
    return msg("a depth of {depth} m is below the base of the wall, at H = {height} m", depth=depth, height=height)


class WallCurve(Record):
    """One theory in one state, at the result's depths."""

    theory: str
    state: State
    p_h: Array
    p_w: Array
    P_w: Array | None = None
    p_v: Array | None = None


class BottomCurve(Record):
    """One theory in one state, at the result's u."""

    theory: str
    state: State
    p_n: Array
    p_w: Array | None = None
    p_t: float | None = None
    K_t: float | None = None
    C: float | None = None


class Loads(Result):
    z: Array
    listed: Array  # the places in `z` of the depths that were asked for
    walls: tuple[WallCurve, ...]  # the main theory first, and its filling before its discharge
    u: Array  # down to the outlet; on a flat bottom, the radius over D/2
    bottoms: tuple[BottomCurve, ...]

    def summary(self) -> dict[str, Any]:
        def listed(curve: WallCurve) -> dict[str, Any]:
            return {name: None if v is None else v[self.listed] for name, v in curve if name not in ("theory", "state")}

        walls: dict[str, Any] = {}
        bottoms: dict[str, Any] = {}
        for wall in self.walls:
            walls.setdefault(wall.theory, {})[wall.state] = listed(wall)
        for bottom in self.bottoms:
            bottoms.setdefault(bottom.theory, {})[bottom.state] = bottom.p_n[::10]
        main = {"z": self.z[self.listed], "state": self.walls[0].state, **listed(self.walls[0])}
        return main | {"theories": walls, "u": self.u[::10], "p_n": bottoms}
