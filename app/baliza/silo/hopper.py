"""The flow study: the pattern in a hopper, its radial field, smallest outlet and discharge rate."""

from math import inf, pi
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import model_validator

from baliza.core.errors import InputError
from baliza.core.fields import Spec
from baliza.core.i18n import Message, mark, msg
from baliza.core.study import Array, Record, Result, Run, Study
from baliza.silo import specs
from baliza.silo.formulas import flow, friction
from baliza.silo.formulas.hopper import DISCHARGE_THEORIES, Wall
from baliza.silo.formulas.radial import no_field, radial_field
from baliza.silo.shear_cell import Line, flow_line
from baliza.silo.specs import HOPPER, PRODUCT, FlowPoint, placed

_CYLINDER, _RATE = mark("Vertical part"), mark("Discharge rate")
_FURTHER = mark("Sweep and wall pressures")
_NOT_GIVEN = mark("not given")
Number = float | None


class Hopper(Study):
    kind: Literal["hopper"] = "hopper"
    shape: Annotated[
        Literal["cone", "wedge"],
        Spec(
            "Hopper shape",
            choices={"cone": "Cone", "wedge": "Wedge"},
            help="A cone has a round outlet, and a wedge a slot.",
            group=HOPPER,
        ),
    ] = "cone"
    alpha: Annotated[float, placed(specs.ALPHA, HOPPER)]
    phi_w: Annotated[float, placed(specs.PHI_W, HOPPER)]
    B: Annotated[Number, placed(specs.OUTLET, HOPPER, blank=_NOT_GIVEN)] = None
    L: Annotated[
        Number,
        Spec(
            "Slot length", "m", "L", "At least 3B.", gt=0, le=1e3, blank="3B", group=HOPPER, when=("shape", ("wedge",))
        ),
    ] = None
    phi_e: Annotated[float, placed(specs.PHI_E, PRODUCT)]
    gamma: Annotated[float, placed(specs.GAMMA, PRODUCT)]
    flow_function: Annotated[tuple[FlowPoint, ...], placed(specs.FLOW_FUNCTION, PRODUCT)] = ()
    D: Annotated[float, placed(specs.DIAMETER, _CYLINDER)]
    H: Annotated[Number, placed(specs.HEIGHT, _CYLINDER, blank=_NOT_GIVEN)] = None
    K: Annotated[Number, placed(specs.RATIO, _CYLINDER, blank=mark("Jaky's value"))] = None
    mu: Annotated[Number, placed(specs.MU, _CYLINDER, blank=mark("as the hopper's"))] = None
    d: Annotated[
        Number, Spec("Particle size", "m", "d", "The mean diameter.", gt=0, le=1, blank=_NOT_GIVEN, group=_RATE)
    ] = None
    beverloo_C: Annotated[
        float, Spec("Beverloo's coefficient", "", "C", "In W = C·ρ·√g·(B − k·d)^2.5.", gt=0, le=2, group=_RATE)
    ] = 0.58
    beverloo_k: Annotated[
        float, Spec("Beverloo's empty rim", "", "k", "In W = C·ρ·√g·(B − k·d)^2.5.", ge=0, le=10, group=_RATE)
    ] = 1.5
    sweep: Annotated[
        tuple[float, ...],
        Spec(
            "Angles of the sweep",
            "°",
            help="The radial field is solved at each of these wall angles.",
            ge=1,
            le=89,
            blank="up to the mass-flow limit",
            group=_FURTHER,
        ),
    ] = ()
    p_t: Annotated[Number, placed(specs.P_T, _FURTHER, blank=mark("no pressures"))] = None
    u: Annotated[
        tuple[float, ...],
        Spec(
            "Relative heights",
            symbol="u",
            help="Where discharge pressures are listed: 1 at the transition, 0 at the apex.",
            gt=0,
            le=1,
            group=_FURTHER,
        ),
    ] = (1, 0.75, 0.5, 0.25)

    @model_validator(mode="after")
    def _check(self) -> Self:
        friction.check_wall_friction(self.phi_e, self.phi_w)
        if self.mu:
            friction.check_wall_friction(self.phi_e, friction.friction_angle(self.mu), "mu")
        if self.shape == "cone" and self.phi_e < flow.LEAST_CONE_FRICTION:
            raise InputError(
                msg("a cone's mass-flow limit needs an effective friction angle of 19.5° or more"), "phi_e"
            )
        check_outlet(self.B, self.D)
        return self

    @property
    def m(self) -> int:
        return specs.symmetry(self.shape)


def check_outlet(outlet: float | None, width: float) -> None:
    if outlet is not None and outlet >= width:
        raise InputError(msg("the outlet must be smaller than the silo, which is {width} m across", width=width), "B")


class Radial(Record):
    """The radial field at one wall angle, and the outlet that follows from it."""

    alpha: float
    s_0: float
    s_w: float
    flow_factor: float
    sigma_crit: float | None  # None without a flow function, or if no outlet gives gravity flow
    B_min: float | None


class Flow(Result):
    pattern: Literal["mass", "mixed", "funnel"]
    alpha_max: float
    H_cr: float | None  # of mixed flow, in m
    alpha_f: float | None
    radial: Radial | None
    s: Array  # across the hopper, at equal steps of θ
    psi: Array
    sweep: tuple[Radial, ...]
    flow_function: Line | None
    rates: dict[str, float]  # kg/s by each formula that can be evaluated
    p_n: dict[str, tuple[float, ...]]

    @property
    def discharge_rate(self) -> float | None:
        """By the formula of this flow pattern."""
        return self.rates.get("johanson" if self.pattern == "mass" else "beverloo")

    def summary(self) -> dict[str, Any]:
        field = {name: getattr(self.radial, name, None) for name in Radial.model_fields if name != "alpha"}
        own = self.model_dump(include={"pattern", "alpha_max", "H_cr", "alpha_f", "sweep", "rates", "p_n"})
        return own | field | {"discharge_rate": self.discharge_rate}


def _radial(study: Hopper, alpha: float, line: Line | None) -> Radial | None:
    field = radial_field(alpha, study.phi_e, study.phi_w, study.m)
    if field is None:
        return None
    ff = flow.flow_factor(alpha, study.phi_e, field.s[-1], study.m)
    critical = flow.critical_strength(line.a, line.b, ff) if line else None
    outlet = None if critical is None else flow.outlet_function(alpha, study.m) * critical / study.gamma
    return Radial(alpha=alpha, s_0=field.s[0], s_w=field.s[-1], flow_factor=ff, sigma_crit=critical, B_min=outlet)


def _outlet_warnings(study: Hopper, radial: Radial | None, line: Line | None, mass: bool) -> list[Message]:
    found = []
    if radial is None:
        found.append(msg("There is no flow factor or smallest outlet: {reason}.", reason=no_field(study.alpha)))
    elif not mass:
        found.append(msg("The flow factor and the smallest outlet assume mass flow. Ratholing is not checked."))
    if study.flow_function and line is None:
        found.append(
            msg("The flow function needs two or more different σ₁. Until then, arching and cohesion are not checked.")
        )
    if radial and line and radial.sigma_crit:
        stress, tested = radial.flow_factor * radial.sigma_crit, [point.sigma_1 for point in study.flow_function]
        if not min(tested) <= stress <= max(tested):
            found.append(
                msg(
                    "The smallest outlet is extrapolated: its stress, {stress:.3g} kPa, lies outside the tested σ₁, "
                    "{low:.3g} to {high:.3g} kPa.",
                    stress=stress,
                    low=min(tested),
                    high=max(tested),
                )
            )
    if radial and radial.B_min and radial.B_min >= study.D:
        found.append(msg("The smallest outlet is wider than the silo. Check that the flow function is in kPa."))
    if study.B and study.d and 6 * study.d > study.B:
        found.append(msg("The outlet is less than six particles wide, so it may jam."))
    if study.B and study.d and study.d < 5e-4:
        found.append(msg("Particles below 0.5 mm are slowed by air, so the real rate will be lower."))
    if study.B and study.L and not study.m and study.L < 3 * study.B * (1 - 1e-9):
        found.append(msg("A slot must be at least three times as long as it is wide for plane flow."))
    return found


def _rates(study: Hopper, radial: Radial | None, line: Line | None, mass: bool) -> dict[str, float]:
    rates: dict[str, float] = {}
    if study.B and study.m and study.d:
        rates["beverloo"] = flow.beverloo(study.gamma, study.B, study.d, study.beverloo_C, study.beverloo_k)
    if study.B and mass and (radial or not line):
        arching = 0.0
        if radial and line:
            sigma_1 = radial.flow_factor * study.gamma * study.B / flow.outlet_function(study.alpha, study.m)
            arching = radial.flow_factor * max(line.a + line.b * sigma_1, 0) / sigma_1
        area = pi * study.B**2 / 4 if study.m else study.B * (study.L or 3 * study.B)
        rates["johanson"] = flow.johanson(study.gamma, study.B, area, study.alpha, study.m, arching)
    return rates


def _pressures(study: Hopper, mass: bool, warnings: list[Message]) -> dict[str, tuple[float, ...]]:
    found: dict[str, tuple[float, ...]] = {}
    if study.p_t is None:
        return found
    if not mass:
        warnings.append(not_mass_flow())
    for theory, label in DISCHARGE_THEORIES.items():
        try:
            law = Wall(study.alpha, study.phi_e, study.phi_w, study.m).discharge(theory)
        except InputError as error:
            warnings.append(left_out(label, error.problems[0].message))
        else:
            found[theory] = tuple(law.pressure(np.array(study.u), study.D, study.alpha, study.gamma, study.p_t))
            if min(found[theory], default=0) < 0:
                warnings.append(left_out(label, negative_pressure()))
                del found[theory]
    return found


def not_mass_flow() -> Message:
    return msg("The hopper is too shallow for mass flow, which these discharge theories assume.")


def negative_pressure() -> Message:
    return msg("it gives a negative wall pressure under so small a surcharge")


def left_out(label: str, reason: Message) -> Message:
    return msg("{theory} is left out: {reason}.", theory=Message(label), reason=reason)


def compute(study: Hopper, run: Run) -> Flow:
    limit = flow.mass_flow_limit(study.phi_e, study.phi_w, study.m)
    mass = study.alpha <= limit
    k_mu = (study.K or friction.jaky(study.phi_e)) * (study.mu or friction.tan_d(study.phi_w))
    height = None if mass else flow.critical_height(study.alpha, study.phi_e, study.phi_w, k_mu, study.m)
    line = flow_line([p.sigma_1 for p in study.flow_function], [p.sigma_c for p in study.flow_function])
    radial, field = _radial(study, study.alpha, line), radial_field(study.alpha, study.phi_e, study.phi_w, study.m)
    warnings, rates = _outlet_warnings(study, radial, line, mass), _rates(study, radial, line, mass)
    if mass and study.alpha > limit - flow.MARGIN:
        warnings.append(msg("The hopper is within Jenike's 3° margin of the mass-flow limit."))
    if study.B and not mass and "beverloo" not in rates:
        warnings.append(msg("Without mass flow, the discharge rate needs a round outlet and the particle size."))
    elif study.B and not mass and any(10 * point.sigma_c > point.sigma_1 for point in study.flow_function):
        warnings.append(msg("Beverloo's rate is for a free-flowing product. This one may arch or rathole, and stop."))

    step = 2.5 if limit < 30 else 5.0
    angles, sweep = sorted(set(study.sweep)) or np.arange(step, min(limit, 89), step).tolist(), []
    for index, alpha in enumerate(angles):
        run.progress(index / len(angles))
        if found := _radial(study, alpha, line):
            sweep.append(found)
    if missed := sorted(set(study.sweep) - {found.alpha for found in sweep}):
        warnings.append(msg("No radial stress field exists at these angles of the sweep: {angles}.", angles=missed))
    p_n = _pressures(study, mass, warnings)
    return Flow(
        pattern="mass" if mass else "funnel" if height is None or (study.H or inf) <= height * study.D else "mixed",
        alpha_max=limit,
        H_cr=None if height is None else height * study.D,
        alpha_f=None if mass else flow.channel_angle(study.phi_e, study.m),
        radial=radial,
        s=np.array(field.s[::2] if field else ()),
        psi=np.degrees(field.psi[::2] if field else ()),
        sweep=tuple(sweep),
        flow_function=line,
        rates=rates,
        p_n=p_n,
        warnings=tuple(warnings),
    )
