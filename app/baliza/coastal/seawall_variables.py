"""The random variables of a seawall."""

import csv
import functools
from typing import Annotated, Self

from pydantic import model_validator

from baliza.coastal.declarations import require
from baliza.coastal.formulas import COEFFICIENTS
from baliza.coastal.laws import check_medians
from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec
from baliza.core.i18n import mark, msg
from baliza.core.locations import shipped
from baliza.probability.variables import Variable

LEVELS = ("tide", "surge", "water_level")
_HEDGES, _JANSSEN = ("formula", ("hedges_reis",)), ("formula", ("van_der_meer_janssen",))
_DIKE, _LIMIT = ("formula", ("eurotop_dike",)), ("formula", ("eurotop_dike", "eurotop_rubble"))
_WALL = ("formula", ("eurotop_wall",))
_PUBLISHED = mark("Leave it blank for the published law.")
Optional = Variable | None


def usual_law(name: str) -> Variable:
    """A coefficient's published law. The normal ones are kept positive."""
    if name == "eB_HR":
        return Variable(distribution="lognormal", mean=1.049, std=0.241)
    mean, std, _ = COEFFICIENTS[name]
    return Variable(distribution="normal", mean=mean, std=std, truncate=(0, None) if mean < 7 * std else None)


@functools.cache
def stand_in_tide() -> Variable:
    """Liverpool Bay's tide [m OD], synthesised from TICON-4 constituents in place of a lost figure."""
    with (shipped("resources") / "coastal" / "liverpool_tide_quantiles.csv").open(encoding="utf-8") as file:
        probabilities, levels = zip(*(map(float, row) for row in list(csv.reader(file))[1:]), strict=True)
    return Variable.parse({"distribution": "empirical", "probabilities": probabilities, "values": levels})


def _coefficient(label: str, symbol: str, law: str, when: tuple[str, tuple[str, ...]]) -> Spec:
    return Spec(label, "", symbol, _PUBLISHED, blank=law, when=when)


class SeawallVariables(Model):
    Hs_wind: Annotated[Variable, Spec("Wind-sea height", "m", "Hw", "Significant height, outside calms.")]
    Tp_wind: Annotated[Variable, Spec("Wind-sea period", "s", "Tw", "The peak period.")]
    Hs_swell: Annotated[Optional, Spec("Swell height", "m", "Hsw", "Combined with the wind sea.", blank="no swell")] = (
        None
    )
    Tp_swell: Annotated[Optional, Spec("Swell period", "s", "Tsw", "The swell's peak period.", blank="no swell")] = None
    tide: Annotated[
        Optional,
        Spec(
            "Tide",
            "m",
            "ηt",
            "It is bounded and two-humped: give an empirical law, not a normal one.",
            blank="not used",
        ),
    ] = None
    surge: Annotated[Optional, Spec("Storm surge", "m", "ηs", "Added to the tide.", blank="not used")] = None
    water_level: Annotated[
        Optional, Spec("Still water level", "m", "SWL", "In place of tide and surge.", blank="not used")
    ] = None
    tan_slope: Annotated[
        Optional, Spec("Seaward slope", "", "tan α", "0.5 for a 1:2 slope.", blank="a vertical wall")
    ] = None
    roughness: Annotated[
        Optional,
        Spec(
            "Roughness factor",
            "",
            "γf",
            "Two layers of rock: 0.55 on an impermeable core, 0.40 on a permeable one. Cubes 0.47; tetrapods 0.38.",
            blank="smooth",
        ),
    ] = None
    eB_HR: Annotated[
        Optional, _coefficient(mark("Model error of B"), "eB", mark("Lognormal: mean 1.049, s.d. 0.241."), _HEDGES)
    ] = None
    A_HR: Annotated[Optional, _coefficient(mark("Discharge factor"), "A(HR)", mark("Constant: 0.00753."), _HEDGES)] = (
        None
    )
    B_HR: Annotated[Optional, _coefficient(mark("Freeboard exponent"), "B(HR)", mark("Constant: 4.17."), _HEDGES)] = (
        None
    )
    A_VdMJ: Annotated[
        Optional, _coefficient(mark("Breaking-wave coefficient"), "A", mark("Normal: mean 5.2, s.d. 0.55."), _JANSSEN)
    ] = None
    B_VdMJ: Annotated[
        Optional, _coefficient(mark("Non-breaking coefficient"), "B", mark("Normal: mean 2.6, s.d. 0.35."), _JANSSEN)
    ] = None
    e_Owen: Annotated[
        Optional, _coefficient(mark("Model factor on the discharge"), "e", mark("Constant: 1."), ("formula", ("owen",)))
    ] = None
    a_breaking: Annotated[
        Optional, _coefficient(mark("Breaking line, a"), "a(5.10)", mark("Normal: mean 0.023, s.d. 0.003."), _DIKE)
    ] = None
    b_breaking: Annotated[
        Optional, _coefficient(mark("Breaking line, b"), "b(5.10)", mark("Normal: mean 2.7, s.d. 0.20."), _DIKE)
    ] = None
    a_limit: Annotated[
        Optional, _coefficient(mark("Upper line, a"), "a(5.11)", mark("Normal: mean 0.09, s.d. 0.0135."), _LIMIT)
    ] = None
    b_limit: Annotated[
        Optional, _coefficient(mark("Upper line, b"), "b(5.11)", mark("Normal: mean 1.5, s.d. 0.15."), _LIMIT)
    ] = None
    a_wall: Annotated[
        Optional, _coefficient(mark("No foreshore, a"), "a(7.1)", mark("Normal: mean 0.047, s.d. 0.007."), _WALL)
    ] = None
    b_wall: Annotated[
        Optional, _coefficient(mark("No foreshore, b"), "b(7.1)", mark("Normal: mean 2.35, s.d. 0.23."), _WALL)
    ] = None
    a_foreshore: Annotated[
        Optional, _coefficient(mark("Foreshore, a"), "a(7.5)", mark("Normal: mean 0.05, s.d. 0.012."), _WALL)
    ] = None
    b_foreshore: Annotated[
        Optional, _coefficient(mark("Foreshore, b"), "b(7.5)", mark("Normal: mean 2.78, s.d. 0.17."), _WALL)
    ] = None
    a_impulsive_low: Annotated[
        Optional, _coefficient(mark("Impulsive, low crest"), "a(7.7)", mark("Normal: mean 0.011, s.d. 0.0045."), _WALL)
    ] = None
    a_impulsive_high: Annotated[
        Optional,
        _coefficient(mark("Impulsive, high crest"), "a(7.8)", mark("Normal: mean 0.0014, s.d. 0.0006."), _WALL),
    ] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.Hs_swell:
            require(self.Tp_swell, "Tp_swell")
        if self.water_level and (self.tide or self.surge):
            raise InputError(msg("give either one water level, or tide and surge"), "water_level")
        if not (self.water_level or self.tide):
            raise InputError(msg("give either one water level, or tide and surge"), "tide")
        limits = {"Hs_wind": (0, 50), "Hs_swell": (0, 50), "Tp_wind": (0.1, 100), "Tp_swell": (0.1, 100)}
        check_medians(
            self, limits | dict.fromkeys(LEVELS, (-1e4, 1e4)) | {"tan_slope": (0.01, 10), "roughness": (0.05, 1)}
        )
        return self
