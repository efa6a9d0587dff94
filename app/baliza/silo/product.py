"""A bulk product: one from the library, or the user's own, which the project stores as a study."""

from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from baliza.core.errors import InputError, Problem
from baliza.core.fields import Spec
from baliza.core.i18n import Message, mark, msg
from baliza.core.study import Record, Result, Run, Study
from baliza.silo import library, specs
from baliza.silo.formulas import friction
from baliza.silo.specs import FlowPoint

LIBRARY = {"soy": mark("Soy"), "maize": mark("Maize"), "poultry_feed": mark("Poultry feed")}
WALLS = {
    1: mark("Hot-dip galvanised steel"),
    2: mark("Galvanised steel (CSN)"),
    3: mark("Rough steel"),
    4: mark("Smooth steel"),
    5: mark("Polystyrene"),
    6: mark("Smoothed concrete"),
    7: mark("Pine wood"),
}
PROFILES = {"smooth": mark("Smooth"), "corrugated": mark("Corrugated")}
_IN_LIBRARY, _OWN = ("product", tuple(LIBRARY)), ("product", ("own",))
_FACTORS, _SCATTER = mark("Discharge overpressure"), mark("Scatter, for reliability")
_UNKNOWN = mark("not known")
Number = float | None


def _own(spec: Spec, group: str = "", **changes: Any) -> Spec:
    return specs.placed(spec, group, when=_OWN, **changes)


def _scatter(symbol: str) -> Spec:
    spec = Spec("C.o.v. of", symbol=symbol, help="Standard deviation over the mean: 0.1 is 10%.", ge=0, le=1)
    return _own(spec, _SCATTER, blank=_UNKNOWN)


class Product(Study):
    kind: Literal["silo_product"] = "silo_product"
    product: Annotated[
        Literal["soy", "maize", "poultry_feed", "own"],
        Spec(
            "Product",
            choices=LIBRARY | {"own": mark("My own product")},
            help="Your own products are saved in the project, each under its study's name.",
        ),
    ] = "own"
    wall: Annotated[
        Literal[1, 2, 3, 4, 5, 6, 7],
        Spec("Wall material", choices=WALLS, help="Of the shear-cell tests; it sets φ_w.", when=_IN_LIBRARY),
    ] = 1
    profile: Annotated[
        Literal["smooth", "corrugated"],
        Spec("Pilot silo's wall", choices=PROFILES, help="It sets the pressure parameters.", when=_IN_LIBRARY),
    ] = "corrugated"
    gamma: Annotated[Number, _own(specs.GAMMA)] = None
    phi_e: Annotated[Number, _own(specs.PHI_E)] = None
    phi_w: Annotated[Number, _own(specs.PHI_W)] = None
    w: Annotated[Number, _own(specs.SHARE)] = None
    K: Annotated[Number, _own(specs.RATIO, blank=mark("Jaky's value"))] = None
    mu: Annotated[Number, _own(specs.MU, blank=mark("from φ_w and w"))] = None
    flow_function: Annotated[tuple[FlowPoint, ...], _own(specs.FLOW_FUNCTION)] = ()
    C_h: Annotated[Number, _own(specs.C_H, _FACTORS, blank=_UNKNOWN)] = None
    C_v: Annotated[Number, _own(specs.C_V, _FACTORS, blank=_UNKNOWN)] = None
    C_w: Annotated[Number, _own(specs.C_W, _FACTORS, blank=_UNKNOWN)] = None
    gamma_cov: Annotated[Number, _scatter("γ")] = None
    K_cov: Annotated[Number, _scatter("K")] = None
    mu_cov: Annotated[Number, _scatter("μ")] = None
    C_h_cov: Annotated[Number, _scatter("C_h")] = None
    C_w_cov: Annotated[Number, _scatter("C_w")] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.product == "own":
            if missing := [name for name in ("gamma", "phi_e", "phi_w") if getattr(self, name) is None]:
                raise InputError([Problem(msg("a value is required"), (name,)) for name in missing])
            friction.check_wall_friction(self.phi_e or 0, self.phi_w or 0)
        return self


class Scatter(Record):
    mean: float
    cov: float | None = None


class Properties(Result):
    """What the other steps take from a product."""

    gamma: float
    phi_e: float
    phi_w: float  # on a flat wall, such as a hopper's
    flow_function: tuple[FlowPoint, ...] = ()
    filling: dict[str, Scatter]  # γ, K and μ for Janssen's model
    discharge: dict[str, Scatter]  # for the calibrated Jenike model
    overpressure: dict[str, Scatter]
    K: dict[str, float]  # by each formula


def compute(study: Product, run: Run | None = None) -> Properties:
    return _own_properties(study) if study.product == "own" else _library_properties(study)


def _library_properties(study: Product) -> Properties:
    bulk = {row["property"]: float(row["mean"]) for row in library.rows("products_bulk", product=study.product)}
    [wall] = library.rows("products_wall_friction", product=study.product, wall_no=study.wall)
    phi_w = float(wall["phi_w_mean_deg"])

    def measured(state: str) -> dict[str, Scatter]:
        rows = library.rows("products_pressure_cylinder", product=study.product, wall=study.profile, state=state)
        return {
            row["parameter"]: Scatter(mean=float(row["mean"]), cov=round(float(row["sd"]) / float(row["mean"]), 4))
            for row in rows
        }

    return Properties(
        gamma=bulk["gamma"],
        phi_e=bulk["phi_e"],
        phi_w=phi_w,
        flow_function=(FlowPoint(sigma_1=bulk["sigma_1"], sigma_c=bulk["sigma_c"]),),
        filling=measured("filling"),
        discharge=measured("discharge"),
        overpressure=measured("overpressure"),
        K=friction.pressure_ratios(bulk["phi_e"], phi_w),
    )


def _own_properties(study: Product) -> Properties:
    assert study.gamma and study.phi_e and study.phi_w
    mu = study.mu or friction.corrugated_friction(study.phi_e, friction.tan_d(study.phi_w), study.w or 0)
    friction.check_wall_friction(study.phi_e, friction.friction_angle(mu), "mu")
    means = {"gamma": study.gamma, "K": study.K or friction.jaky(study.phi_e), "mu": mu}
    factors = {name: mean for name in ("C_h", "C_v", "C_w") if (mean := getattr(study, name))}
    filling, overpressure = (
        {name: Scatter(mean=mean, cov=getattr(study, f"{name}_cov", None)) for name, mean in group.items()}
        for group in (means, factors)
    )
    return Properties(
        gamma=study.gamma,
        phi_e=study.phi_e,
        phi_w=study.phi_w,
        flow_function=study.flow_function,
        filling=filling,
        discharge={},
        overpressure=overpressure,
        K=friction.pressure_ratios(study.phi_e, study.phi_w),
        warnings=tuple(specs.ratio_warnings(means["K"], discharge=False)),
    )


def with_properties(study: Product, found: Properties) -> Product:
    """The same study with these properties as its own values, from which "My own product" then starts."""
    scattered = found.filling | found.overpressure
    values: dict[str, Any] = {name: each.mean for name, each in scattered.items()}
    values |= {f"{name}_cov": each.cov for name, each in scattered.items() if name != "C_v"}
    return study.replace(**values, phi_e=found.phi_e, phi_w=found.phi_w, flow_function=found.flow_function)


def title(study: Product) -> Message | str:
    return Message(LIBRARY[study.product]) if study.product in LIBRARY else study.name or msg("My own product")
