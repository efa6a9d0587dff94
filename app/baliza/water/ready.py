"""Ready studies, with the inputs of their published examples."""

from collections.abc import Callable

from baliza.core.i18n import mark, tr
from baliza.probability.variables import Variable
from baliza.water.first_order import FirstOrder
from baliza.water.groundwater import Aquifer, Groundwater


def _measured(mean: float, cov: float, unit: str, description: str) -> Variable:
    return Variable(distribution="normal", mean=mean, cov=cov, unit=unit, description=description)


def rational() -> FirstOrder:
    """Peak flow from a small catchment: Q = C·I·A [l/s], with C ≤ 1, I in l/s/ha (1 mm/h is 2.778) and A in ha."""
    return FirstOrder(
        name=tr("Rational formula"),
        quantity="Q",
        unit="l/s",
        formula="C*I*A",
        variables={
            "C": _measured(0.82, 0.07, "", tr("Runoff coefficient, at most 1")),
            "I": _measured(300, 0.17, "l/s/ha", tr("Rainfall intensity, which is 2.778 × mm/h")),
            "A": _measured(7.5, 0.05, "ha", tr("Area of the small catchment")),
        },
    )


def manning() -> FirstOrder:
    """Uniform flow in a full circular pipe: Q = 0.312·D^(8/3)·√J/n [m³/s]. The constant rounds π/4^(5/3)."""
    return FirstOrder(
        name=tr("Manning, full pipe"),
        quantity="Q",
        unit="m³/s",
        formula="0.312*D^(8/3)*sqrt(J)/n",
        variables={
            "n": _measured(0.015, 0.05, "s/m^(1/3)", tr("Manning's roughness")),
            "D": _measured(1.5, 0.01, "m", tr("Inner diameter of the pipe")),
            "J": _measured(0.001, 0.07, "m/m", tr("Slope of the pipe")),
        },
    )


def own_formula() -> FirstOrder:
    variables = {name: _measured(1, 0.1, "", "") for name in ("X1", "X2")}
    return FirstOrder(name=tr("Own formula"), formula="X1*X2", variables=variables)


FORMULAS: dict[str, Callable[[], FirstOrder]] = {
    mark("Rational formula"): rational,
    mark("Manning, full pipe"): manning,
    mark("Own formula"): own_formula,
}


def sandy_aquifer() -> Groundwater:
    """The case of Godoy & Napa-García (2017)."""
    return Groundwater(
        variables=Aquifer(
            K=Variable(distribution="lognormal", mean=5e-5, std=5e-5),
            alpha=Variable(distribution="normal", mean=5, std=1.5),
            n=Variable(distribution="uniform", lower=0.3, upper=0.5),
        ),
        gradient=0.025,
        retardation=7,
        distance_m=30,
        limit_ug_l=5,
        years=(5, 10),
        source_ug_l=(6, 10, 20, 50, 80, 100, 150, 200, 500, 1000),
    )
