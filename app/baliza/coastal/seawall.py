"""The probabilistic seawall: what is given, and what is found."""

from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from baliza.coastal.declarations import Mode, ToeLevel, TolerableDischarge, check_crest, require
from baliza.coastal.demand import Chance, Curve, Method, Risk, Samples, Target
from baliza.coastal.formulas import COEFFICIENTS, FORMULAS, FormulaName, FormulaSettings
from baliza.coastal.laws import Pairs, check_paired, given
from baliza.coastal.published import Published
from baliza.coastal.seawall_variables import SeawallVariables, usual_law
from baliza.coastal.time_basis import Basis, EpisodeHours, ReferenceYears, StormRate
from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec
from baliza.core.i18n import msg
from baliza.core.study import Record, Study
from baliza.probability.variables import Variable

_MOST_SECTIONS, _MOST_DISCHARGES = 500, 5


class Section(Model):
    name: Annotated[str, Spec("Section", help="Its name or chainage.", aliases=("Cross-section", "perfil"))] = ""
    crest_level_m: Annotated[
        float, Spec("Crest", "m", help="On the datum of all levels.", ge=-1e4, le=1e4, aliases=("Crest level",))
    ]
    toe_level_m: Annotated[
        float | None,
        Spec("Toe", "m", help="If it differs here.", ge=-1e4, le=1e4, blank="as in the study", aliases=("Toe level",)),
    ] = None
    tolerable_l_s_m: Annotated[
        float | None,
        Spec("Tolerable discharge", "l/s/m", "Q", "If it differs here.", ge=1e-9, le=1e5, blank="as in the study"),
    ] = None


class PublishedSeawall(Published):
    probability: Annotated[float | None, Spec("Probability", help="For the study's crest level.", ge=0, le=1)] = None
    crest_level_m: Annotated[float | None, Spec("Crest level", "m", help="For the study's target.")] = None


class Seawall(Study):
    kind: Literal["seawall"] = "seawall"
    mode: Mode = "check"
    formula: Annotated[
        FormulaName, Spec("Formula", help="It gives the answer; others can be drawn beside it.", choices=FORMULAS)
    ]
    crest_level_m: Annotated[
        float | None,
        Spec("Crest level", "m", help="On the datum of all levels.", ge=-1e4, le=1e4, blank="only designed"),
    ] = None
    tolerable_l_s_m: TolerableDischarge
    target_probability: Target = None
    toe_level_m: ToeLevel = 0.0
    time_basis: Basis = "sea_state"
    calm_fraction: Annotated[
        float,
        Spec(
            "Calm fraction",
            help="The share of time with no waves. The wave laws describe the rest.",
            ge=0,
            lt=1,
            group="Time basis",
        ),
    ] = 0.0
    episode_hours: EpisodeHours = 3.0
    storms_per_year: StormRate = None
    reference_years: ReferenceYears = 50.0
    variables: Annotated[
        SeawallVariables,
        Spec(
            "Variables",
            help="Each mean and deviation is that of the variable itself.",
            group="Sea and structure",
            editor="widgets.variables:FixedVariablesEditor",
        ),
    ]
    correlations: Pairs = ()
    sea_level_rise_m: Annotated[
        float,
        Spec("Sea-level rise", "m", help="Added to every water level.", ge=-100, le=100, group="Sea and structure"),
    ] = 0.0
    depth_rule: Annotated[
        Literal["cap", "truncate"],
        Spec(
            "Depth rule",
            help="Cap: a wave too high for the depth breaks and still arrives. Truncate: such waves are taken out of "
            "the distribution, which is less safe.",
            choices={"cap": "Cap the height", "truncate": "Truncate the laws"},
            group="Sea and structure",
        ),
    ] = "cap"
    breaker_index: Annotated[
        float | None,
        Spec(
            "Breaker index",
            "",
            "γ",
            "Hs at the toe is at most this times the depth.",
            ge=0.05,
            le=10,
            blank="no depth limit",
            group="Sea and structure",
        ),
    ] = 0.6
    other_formulas: Annotated[
        tuple[FormulaName, ...],
        Spec("Other formulas", help="Each gets its curves, from the same samples.", choices=FORMULAS, group="Compare"),
    ] = ()
    other_tolerable_l_s_m: Annotated[
        tuple[float, ...],
        Spec(
            "Other tolerable discharges",
            "l/s/m",
            help="Each gets its curves, from the same samples.",
            ge=1e-9,
            le=1e5,
            group="Compare",
        ),
    ] = ()
    sections: Annotated[
        tuple[Section, ...], Spec("Cross-sections", help="Each passes or fails against the target.", group="Compare")
    ] = ()
    method: Method = "auto"
    samples: Samples = 1_000_000
    settings: Annotated[
        FormulaSettings, Spec("Formula settings", help="What only some of the formulas need.", group="Computation")
    ] = FormulaSettings()
    published: Annotated[
        PublishedSeawall | None,
        Spec("Published values", help="Shown beside the result; they never affect it.", group="Computation"),
    ] = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.mode == "check":
            require(self.crest_level_m, "crest_level_m")
        if self.mode == "design" or self.sections:
            require(self.target_probability, "target_probability")
        if self.time_basis == "storm":
            require(self.storms_per_year, "storms_per_year")
        if self.formulas != ["eurotop_wall"]:
            require(self.variables.tan_slope, "variables", "tan_slope")
        if self.crest_level_m is not None:
            check_crest(self.crest_level_m, self.toe_level_m, "crest_level_m")
        for name, most in (("sections", _MOST_SECTIONS), ("other_tolerable_l_s_m", _MOST_DISCHARGES)):
            if len(getattr(self, name)) > most:
                raise InputError(msg("takes at most {count} entries", count=most), name)
        for row, section in enumerate(self.sections):
            check_crest(section.crest_level_m, self.toe_of(section), "sections", row, "crest_level_m")
        check_paired(self.variables, self.laws(), self.correlations)
        return self

    @property
    def formulas(self) -> list[str]:
        return list(dict.fromkeys((self.formula, *self.other_formulas)))

    @property
    def discharges(self) -> list[float]:
        return list(dict.fromkeys((self.tolerable_l_s_m, *self.other_tolerable_l_s_m)))

    def toe_of(self, section: Section) -> float:
        return self.toe_level_m if section.toe_level_m is None else section.toe_level_m

    def laws(self) -> dict[str, Variable]:
        """The variables, with the published law of every coefficient that is left out."""
        return {name: usual_law(name) for name in COEFFICIENTS} | given(self.variables)


class Comparison(Record):
    formula: str
    tolerable_l_s_m: float
    curve: Curve


class SectionCheck(Record):
    name: str
    chance: Chance
    passes: bool
    needed: float | None


class SeawallRisk(Risk):
    comparisons: tuple[Comparison, ...] = ()
    sections: tuple[SectionCheck, ...] = ()
    design_sea: tuple[float, float, float] | None = None  # water level, Hs and Tp at FORM's design point

    def summary(self) -> dict[str, Any]:
        found = self.risk_summary("probability", "design_crest_level_m")
        if self.sections:
            found["sections"] = [
                {"name": each.name, "probability": each.chance.p, "probability_interval": each.chance.interval}
                | {"passes": each.passes, "design_crest_level_m": each.needed}
                for each in self.sections
            ]
        return found
