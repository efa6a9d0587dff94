"""The shear-cell study: yield loci, the flow function, wall friction and K."""

from math import atan, degrees, inf
from statistics import fmean
from typing import Annotated, Any, Literal, Self

from pydantic import field_validator, model_validator

from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec
from baliza.core.i18n import Message, mark, msg
from baliza.core.study import Record, Result, Run, Study
from baliza.silo import specs
from baliza.silo.formulas import friction, shear

KPA_PER = {"kPa": 1.0, "Pa": 1e-3}
_WALL = mark("Wall friction")
_USUAL_KPA = 0.1, 400  # of the highest pre-shear stress


def _stress(label: str, symbol: str, help: str) -> Spec:
    return Spec(label, symbol=symbol, help=help, ge=1e-6, le=1e9)


Stresses = tuple[float, ...]
SIGMA_P = _stress(mark("Pre-shear normal stress"), "σ_p", mark("The same for all the tests of one locus."))
TAU_P = _stress(mark("Pre-shear shear stress"), "τ_p", mark("At steady flow, before this test."))
SIGMA_S = _stress(mark("Normal stress at shear"), "σ_s", mark("Below the pre-shear normal stress."))
TAU_S = _stress(mark("Shear stress at failure"), "τ_s", mark("The peak of this test."))
LOCUS = Spec("Locus", aliases=("envoltória", "lugar geométrico"), help="Needed only to tell apart loci of one σ_p.")


class Locus(Model):
    name: Annotated[str, LOCUS] = ""
    sigma_p: Annotated[float, SIGMA_P]
    tau_p: Annotated[Stresses, TAU_P]  # one for each test, or one for all
    sigma_s: Annotated[Stresses, SIGMA_S]
    tau_s: Annotated[Stresses, TAU_S]

    @field_validator("tau_p", mode="before")
    @classmethod
    def _one_for_all(cls, value: Any) -> Any:
        return (value,) if type(value) in (int, float) else value

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name, counts in (("tau_s", {len(self.sigma_s)}), ("tau_p", {1, len(self.sigma_s)})):
            if len(getattr(self, name)) not in counts:
                raise InputError(msg("expected {count} values, one for each σ_s", count=len(self.sigma_s)), name)
        if len(set(self.sigma_s)) < 2:
            cause = msg(
                "too few shear points: the locus at σ_p = {sigma_p} needs tests at two or more different σ_s",
                sigma_p=self.sigma_p,
            )
            raise InputError(cause, "sigma_s")
        for index, stress in enumerate(self.sigma_s):
            if stress >= self.sigma_p:
                cause = msg(
                    "{stress} is not below the pre-shear stress, {sigma_p}", stress=stress, sigma_p=self.sigma_p
                )
                raise InputError(cause, "sigma_s", index)
        return self


class WallReading(Model):
    sigma_w: Annotated[float, _stress(mark("Normal stress on the wall"), "σ_w", mark("On a flat sample of the wall."))]
    tau_w: Annotated[float, _stress(mark("Shear stress on the wall"), "τ_w", mark("At steady sliding."))]


class ShearTest(Study):
    kind: Literal["shear_test"] = "shear_test"
    unit: Annotated[
        Literal["kPa", "Pa"],
        Spec(
            "Unit of the readings",
            choices={unit: unit for unit in KPA_PER},
            help="It says what the numbers below mean, and converts none of them. Results are in kPa.",
        ),
    ] = "kPa"
    prorate: Annotated[
        bool, Spec("Prorate the tests", help="Scale each τ_s by the locus's mean τ_p over the test's own τ_p.")
    ] = True
    gamma: Annotated[float | None, specs.placed(specs.GAMMA, blank=mark("not measured"))] = None
    loci: Annotated[
        tuple[Locus, ...],
        Spec(
            "Shear readings",
            help="One row for each test. Rows with the same locus name and σ_p form one yield locus.",
            editor="silo.editors:LociEditor",
        ),
    ]
    wall: Annotated[
        tuple[WallReading, ...],
        Spec("Wall readings", help="Each gives φ_w = arctan(τ_w/σ_w).", group=_WALL, editor="silo.editors:WallEditor"),
    ] = ()
    w: Annotated[float | None, specs.placed(specs.SHARE, _WALL)] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.loci:
            raise InputError(msg("too few shear points: there are no readings"), "loci")
        return self


class YieldLocus(Record):
    """In kPa and degrees. `tau_p` and `tau_s` are as used: prorated, and τ_p lowered onto the locus if need be."""

    c: float
    phi_i: float
    phi_e: float | None
    sigma_c: float
    sigma_1: float
    sigma_2: float
    ffc: float
    flowability: str
    sigma_p: float
    tau_p: float
    sigma_s: Stresses
    tau_s: Stresses


class Line(Record):
    """σ_c = a + b·σ₁, in kPa."""

    a: float
    b: float


class ShearResult(Result):
    loci: tuple[YieldLocus, ...]
    flow_function: Line | None
    phi_e: float | None  # the mean over the loci
    wall_angles: tuple[float, ...]
    phi_w: float | None
    phi_w_corrugated: float | None
    K: dict[str, float]
    K_corrugated: dict[str, float]


def flow_line(sigma_1: list[float], sigma_c: list[float]) -> Line | None:
    if len({round(stress, 9) for stress in sigma_1}) < 2:
        return None
    a, b = shear.straight_line(sigma_1, sigma_c)
    return Line(a=a, b=b)


def _reduce(locus: Locus, study: ShearTest, index: int, warnings: list[Message]) -> YieldLocus:
    scale, name = KPA_PER[study.unit], locus.name or index + 1
    sigma_p, tau_p = locus.sigma_p * scale, fmean(locus.tau_p) * scale
    sigma_s, tau_s = [s * scale for s in locus.sigma_s], [t * scale for t in locus.tau_s]
    if study.prorate and len(locus.tau_p) > 1:
        tau_s = [tau * tau_p / (own * scale) for tau, own in zip(tau_s, locus.tau_p, strict=True)]
    c, slope = shear.straight_line(sigma_s, tau_s)
    if not slope > 1e-6:
        raise InputError(msg("the shear stress must rise with the normal stress"), "loci", index, "tau_s")
    if c < 0:
        warnings.append(
            msg(
                "Locus {name}: the fitted cohesion is negative ({c:.3g} kPa), so it was refitted through the origin.",
                name=name,
                c=c,
            )
        )
        c, slope = 0.0, shear.slope_through_origin(sigma_s, tau_s)
    if tau_p > (on_locus := c + slope * sigma_p) * (1 + 1e-9):
        warnings.append(
            msg(
                "Locus {name}: the pre-shear point lies above the locus, so τ_p was lowered from {before:.4g} to "
                "{after:.4g} kPa.",
                name=name,
                before=tau_p,
                after=on_locus,
            )
        )
        tau_p = on_locus
    phi_i = degrees(atan(slope))
    sigma_1, sigma_2 = shear.consolidation_stresses(c, phi_i, sigma_p, tau_p)
    sigma_c, phi_e = shear.unconfined_strength(c, phi_i), shear.effective_angle(sigma_1, sigma_2)
    if phi_e is None:
        warnings.append(msg("Locus {name}: σ₂ is not positive, so it has no effective friction angle.", name=name))
    ffc = sigma_1 / sigma_c if c else inf
    return YieldLocus(
        c=c,
        phi_i=phi_i,
        phi_e=phi_e,
        sigma_c=sigma_c,
        sigma_1=sigma_1,
        sigma_2=sigma_2,
        ffc=ffc,
        flowability=shear.flow_class(ffc),
        sigma_p=sigma_p,
        tau_p=tau_p,
        sigma_s=tuple(sigma_s),
        tau_s=tuple(tau_s),
    )


def compute(study: ShearTest, run: Run) -> ShearResult:
    warnings: list[Message] = []
    loci = [_reduce(locus, study, index, warnings) for index, locus in enumerate(study.loci)]
    if not _USUAL_KPA[0] <= (largest := max(locus.sigma_p for locus in loci)) <= _USUAL_KPA[1]:
        warnings.append(msg("A pre-shear stress of {stress:.4g} kPa is unusual. Check the unit.", stress=largest))
    angles = [locus.phi_e for locus in loci if locus.phi_e is not None]
    walls = [friction.friction_angle(reading.tau_w / reading.sigma_w) for reading in study.wall]
    phi_e, phi_w, corrugated = fmean(angles) if angles else None, fmean(walls) if walls else None, None
    if phi_e and phi_w:
        friction.check_wall_friction(phi_e, phi_w, "wall")
        if study.w is not None:
            corrugated = friction.friction_angle(friction.corrugated_friction(phi_e, friction.tan_d(phi_w), study.w))
    elif study.w is not None:
        warnings.append(msg("The friction of a corrugated wall needs wall readings and an effective friction angle."))
    return ShearResult(
        loci=tuple(loci),
        flow_function=flow_line([locus.sigma_1 for locus in loci], [locus.sigma_c for locus in loci]),
        phi_e=phi_e,
        wall_angles=tuple(walls),
        phi_w=phi_w,
        phi_w_corrugated=corrugated,
        K=friction.pressure_ratios(phi_e, phi_w) if phi_e else {},
        K_corrugated=friction.pressure_ratios(phi_e, corrugated) if phi_e and corrugated else {},
        warnings=tuple(warnings),
    )
