"""Declarations that several silo studies share."""

from dataclasses import replace
from typing import Annotated, Any, Literal

from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec
from baliza.core.i18n import Message, mark, msg

SILO, PRODUCT, HOPPER, OUTPUT = mark("Silo"), mark("Product"), mark("Hopper"), mark("Output")
STATES = {"filling": mark("Filling"), "discharge": mark("Discharge")}
State = Literal["filling", "discharge"]
Section = Literal["round", "plane"]

SECTION = Spec(
    "Cross-section",
    choices={"round": "Round", "plane": "Plane (long rectangle)"},
    help="Area over perimeter is D/4 in a round silo and D/2 in a plane one.",
)
DIAMETER = Spec("Diameter or width", "m", "D", "Inside the vertical walls.", ge=0.01, le=200)
HEIGHT = Spec("Depth of product", "m", "H", "From the surface to the base of the vertical wall.", ge=0.01, le=500)
DEPTH = Spec("Depth", "m", "z", "Below the surface of the product.", ge=0, le=500)
ALPHA = Spec("Wall angle", "°", "α", "Of the hopper, measured from the vertical.", ge=1, le=89)
OUTLET = Spec("Outlet size", "m", "B", "A round outlet's diameter, or a slot's width.", ge=0.001, le=200)
GAMMA = Spec("Unit weight", "kN/m³", "γ", "Of the product in bulk: 800 kg/m³ is 7.85 kN/m³.", ge=0.01, le=100)
PHI_E = Spec("Effective friction angle", "°", "φ_e", "Of the effective yield locus, from a shear test.", ge=5, le=80)
PHI_W = Spec("Wall friction angle", "°", "φ_w", "Between the product and the wall; at most φ_e.", ge=0.1, le=80)
RATIO = Spec("Pressure ratio", "", "K", "Horizontal over vertical pressure.", ge=0.001, le=10)
MU = Spec("Wall friction coefficient", "", "μ", "The tangent of the wall friction angle.", ge=0.001, le=5)
C_H = Spec("Overpressure, horizontal", "", "C_h", "Discharge over filling, for the wall pressure.", gt=0, le=10)
C_V = Spec("Overpressure, vertical", "", "C_v", "Discharge over filling, for the vertical pressure.", gt=0, le=10)
C_W = Spec("Overpressure, friction", "", "C_w", "Discharge over filling, for the wall friction.", gt=0, le=10)
K_T = Spec("Hopper pressure ratio", "", "K_t", "Wall pressure over the mean vertical pressure.", gt=0, le=100)
EXPONENT = Spec("Hopper exponent", "", "C", "How quickly the surcharge fades towards the apex.", ge=0, le=200)
P_T = Spec("Pressure at the transition", "kPa", "p_t", "The vertical pressure at the top of the hopper.", ge=0, le=1e5)
SHARE = Spec(
    "Grain-on-grain share",
    symbol="w",
    help="Of a corrugated wall: μ = w·tan φ_e + (1 − w)·μ_flat. prEN 1991-4 takes 0.8; Cheung (2007) measured 0.318 "
    "for soy and 0.455 for maize.",
    ge=0,
    le=1,
    blank="flat wall",
)
MEASURED_IN = Spec(
    "γ, K and μ are of",
    choices=STATES,
    blank="not stated",
    help="Parameters hold only for the model that they were fitted with: filling ones for Janssen's, discharge ones "
    "for the calibrated Jenike model. State it, and a mix-up is refused.",
)
FLOW_FUNCTION = Spec(
    "Flow function", help="Unconfined strength against consolidation stress, one row for each yield locus."
)
_DISCHARGE_K = 0.8  # pilot-silo fits gave K up to 0.63 in filling, and from 0.88 in discharge


def placed(spec: Spec, group: str = "", **changes: Any) -> Spec:
    return replace(spec, group=group, **changes)


def symmetry(shape: str) -> int:
    """The m of the formulas."""
    return int(shape in ("round", "cone"))


def with_full_model_name(data: Any) -> Any:
    """Where only the calibrated mode exists, a study file may call it "jenike"."""
    return data | {"model": "jenike_calibrated"} if isinstance(data, dict) and data.get("model") == "jenike" else data


class FlowPoint(Model):
    sigma_1: Annotated[
        float, Spec("Consolidation stress", "kPa", "σ₁", "The major stress.", gt=0, le=1e6, units=("kPa", "Pa"))
    ]
    sigma_c: Annotated[
        float, Spec("Unconfined strength", "kPa", "σ_c", "After that consolidation.", ge=0, le=1e6, units=("kPa", "Pa"))
    ]


def check_parameter_set(model: str, measured_in: str | None) -> None:
    if model == "jenike_calibrated" and measured_in == "filling":
        cause = msg("filling and discharge parameters are mixed: the calibrated Jenike model needs discharge ones")
        raise InputError(cause, "parameters")
    if model != "jenike_calibrated" and measured_in == "discharge":
        cause = msg("filling and discharge parameters are mixed: discharge ones suit only the calibrated Jenike model")
        raise InputError(cause, "parameters")


def counted_twice() -> Message:
    return msg(
        "filling and discharge parameters are mixed: the calibrated Jenike model already includes the overpressure, "
        "so this factor must be 1"
    )


def ratio_warnings(k: float, discharge: bool) -> list[Message]:
    """Where the size of K suggests that it belongs to the other parameter set."""
    if discharge == (k > _DISCHARGE_K):
        return []
    if discharge:
        return [
            msg(
                "Filling and discharge parameters may be mixed: K = {k:.3g} looks like a filling value, and the "
                "calibrated Jenike model was measured with 1.1 to 1.3.",
                k=k,
            )
        ]
    return [
        msg(
            "Filling and discharge parameters may be mixed: K = {k:.3g} looks like a discharge value, and Janssen's "
            "model was measured with 0.25 to 0.45.",
            k=k,
        )
    ]
