"""The check of one stiffener, as a study of its own and as a part of a reliability result."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from baliza.core.errors import InputError
from baliza.core.fields import Spec
from baliza.core.i18n import mark
from baliza.core.study import Record, Result, Run, Study
from baliza.silo.formulas.stiffener import buckling, channel, compression

WEB = Spec("Stiffener web", "mm", "b_w", "The outer width of the plain channel's web.", ge=1, le=2000)
FLANGE = Spec("Stiffener flange", "mm", "b_f", "The outer width of each flange.", ge=1, le=2000)
THICKNESS = Spec("Stiffener thickness", "mm", "e", "Of the cold-formed channel.", ge=0.1, le=100)
YIELD = Spec("Yield strength", "MPa", "f_y", "Of the stiffener's steel.", ge=1, le=5000)
MODULUS = Spec("Young's modulus", "MPa", "E", "Of the stiffener's steel.", ge=1000, le=1e6)
RESISTANCE_FACTOR = Spec(
    "Resistance factor", "", "γ_R", "1.1 for a design resistance, and 1.0 in a reliability study.", ge=0.5, le=5
)
ABOUT_X, ABOUT_Y = mark("About the axis of symmetry."), mark("About the axis parallel to the web.")
IN_TORSION = mark("In torsion.")


def _length(symbol: str, help: str) -> Spec:
    return Spec("Buckling length", "mm", symbol, help, ge=1, le=1e5)


class Stiffener(Study):
    kind: Literal["silo_stiffener"] = "silo_stiffener"
    b_w: Annotated[float, WEB]
    b_f: Annotated[float, FLANGE]
    e: Annotated[float, THICKNESS]
    f_y: Annotated[float, YIELD]
    E: Annotated[float, MODULUS] = 205_000.0
    L_x: Annotated[float, _length("L_x", ABOUT_X)]
    L_y: Annotated[float, _length("L_y", ABOUT_Y)]
    L_z: Annotated[float, _length("L_z", IN_TORSION)]
    gamma_R: Annotated[float, RESISTANCE_FACTOR] = 1.1
    load: Annotated[
        float | None, Spec("Design compression", "kN", "N_d", "With its load factors.", gt=0, le=1e6, blank="not given")
    ] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        try:
            channel(self.b_w, self.b_f, self.e)
        except InputError as error:
            raise error.within("e") from None
        return self


class Check(Record):
    """Every intermediate value, in mm and kN. The last three loads are divided by γ_R."""

    e: float
    web_slenderness: float
    flange_slenderness: float
    A: float
    x_g: float
    x_s: float
    I_x: float
    I_y: float
    I_t: float
    I_w: float
    N_x: float
    N_y: float
    N_z: float
    N_xz: float
    lambda_0: float
    alpha_0: float
    rho: float
    a_ef: float
    b_ef: float
    N_overall: float
    N_local: float
    N_c: float


class StiffenerResult(Check, Result):
    pass


def check(
    b_w: float, b_f: float, e: float, lengths: tuple[float, ...], f_y: float, modulus: float, gamma_r: float
) -> Check:
    section = channel(b_w, b_f, e)
    loads = buckling(section, *lengths)
    found = compression(section, loads, f_y, modulus)
    return Check(
        e=e,
        web_slenderness=section.a / e,
        flange_slenderness=section.b / e,
        A=section.area,
        x_g=section.x_g,
        x_s=section.x_s,
        I_x=section.i_x,
        I_y=section.i_y,
        I_t=section.i_t,
        I_w=section.i_w,
        **{f"N_{axis}": load * modulus / 1000 for axis, load in loads._asdict().items()},
        lambda_0=found.slenderness,
        alpha_0=found.imperfection,
        rho=found.rho,
        a_ef=float(found.a_ef),
        b_ef=float(found.b_ef),
        N_overall=found.overall / gamma_r / 1000,
        N_local=found.local / gamma_r / 1000,
        N_c=found.resistance / gamma_r / 1000,
    )


def compute(study: Stiffener, run: Run) -> StiffenerResult:
    found = check(study.b_w, study.b_f, study.e, (study.L_x, study.L_y, study.L_z), study.f_y, study.E, study.gamma_R)
    return StiffenerResult(**dict(found), warnings=tuple(channel(study.b_w, study.b_f, study.e).warnings()))
