"""A pipeline's inputs, as columns of cells.

A cell holds a number, nothing, or text that was typed and not understood, so unfinished work can be saved and undone.
`checks.numbers` turns a complete pipeline into arrays, and refuses any other.
"""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import StrictFloat, StrictStr, model_validator

from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec, declared, unknown
from baliza.core.i18n import Message, mark, msg
from baliza.core.study import Study
from baliza.decision.preferences import DecisionMaker

MOST_SECTIONS = 50_000
MOST_SCENARIOS = 200
MOST_PAIRS = 1_000_000
MOST_PEOPLE = 100_000

DIMENSIONS = {"human": mark("Human"), "environmental": mark("Environmental"), "financial": mark("Financial")}
LOSS_UNITS = {"human": mark("people"), "environmental": "m²", "financial": "$"}

Cells = tuple[StrictFloat | StrictStr | None, ...]
Texts = tuple[str, ...]
SECTION_ID = Spec("Section", help="A short name, used once.", aliases=("secção", "trecho", "id", "section id"))
SCENARIO_ID = Spec("Scenario", help="A short name, used once.", aliases=("id", "scenario id"))


class Columns(Model):
    checks_ranges: ClassVar[bool] = False

    def __len__(self) -> int:
        return len(getattr(self, next(iter(type(self).model_fields))))

    @model_validator(mode="after")
    def _same_length(self) -> Self:
        for name in type(self).model_fields:
            if len(getattr(self, name)) != len(self):
                raise InputError(msg("needs exactly {count} entries", count=len(self)), name)
        return self


class Scenarios(Columns):
    id: Annotated[Texts, SCENARIO_ID] = ()
    failure_mode: Annotated[Texts, Spec("Failure mode", help="Such as hole or rupture.")] = ()
    description: Annotated[Texts, Spec("Description", help="Free text.")] = ()


class Sections(Columns):
    """In their order along the line."""

    id: Annotated[Texts, SECTION_ID] = ()
    description: Annotated[Texts, Spec("Description", help="Free text.")] = ()
    L: Annotated[Cells, Spec("Length", "m", "L", "The length of the section.", gt=0, aliases=("Li", "extensão"))] = ()
    d: Annotated[Cells, Spec("Diameter", "m", "d", "The pipe's diameter.", gt=0)] = ()
    Q: Annotated[Cells, Spec("Gas flow", "m³/s", "Q", "The regular flow of gas.", ge=0, aliases=("vazão", "flow"))] = ()
    v: Annotated[Cells, Spec("Gas price", "$/m³", "v", "The value of the gas that is lost or not sold.", ge=0)] = ()
    w: Annotated[Cells, Spec("Penalty", "$/s", "w", "The contract penalty while supply is cut.", ge=0)] = ()
    P0: Annotated[
        Cells,
        Spec(
            "Operating pressure",
            "Pa",
            "P0",
            "1 kgf/cm² is 98 066.5 Pa.",
            gt=0,
            aliases=("pressure", "pressão", "Po"),
            units=("kgf/cm²", "bar", "kPa", "MPa", "psi", "Pa"),
        ),
    ] = ()
    L0: Annotated[
        Cells,
        Spec(
            "Distance to compressor",
            "m",
            "L0",
            "The distance to the upstream compressor station.",
            gt=0,
            aliases=("Lo",),
        ),
    ] = ()
    Veg: Annotated[Cells, Spec("Vegetation", "", "Veg", "The vegetated share of the danger zone.", ge=0, le=1)] = ()
    beta: Annotated[Cells, Spec("Damages", "$/J", "β", "Damages, fines and indemnities per joule of heat.", ge=0)] = ()
    n: Annotated[Cells, Spec("People", "", "n", "The number of people in the danger zone.", ge=0, le=MOST_PEOPLE)] = ()
    alpha: Annotated[
        Cells, Spec("Exposure", "", "α", "The chance that one of those people is exposed.", ge=0, le=1)
    ] = ()
    Pw: Annotated[
        Cells,
        Spec(
            "Vapour pressure",
            "Pa",
            "Pw",
            "The saturated water vapour pressure.",
            gt=0,
            units=("Pa", "hPa", "kPa", "mmHg"),
        ),
    ] = ()
    RH: Annotated[
        Cells,
        Spec(
            "Relative humidity",
            "",
            "RH",
            "As a fraction: 0.65 or 65%.",
            gt=0,
            le=1,
            aliases=("UR", "umidade", "humidity"),
        ),
    ] = ()


class Pairs(Columns):
    """One row per section and scenario: all the scenarios of the first section, then those of the second…"""

    pi: Annotated[
        Cells,
        Spec(
            "Probability",
            "",
            "π",
            "The chance of this scenario in this section. The rest is normal operation.",
            ge=0,
            le=1,
        ),
    ] = ()
    omega: Annotated[
        Cells,
        Spec(
            "Burns per fatality", "", "ω", "People burnt for each one killed.", ge=0, blank="everyone exposed is hurt"
        ),
    ] = ()
    lam: Annotated[Cells, Spec("Burn constant", "m²/J", "λ", "How readily the vegetation burns.", ge=0)] = ()
    g: Annotated[Cells, Spec("Extinction rate", "1/s", "g", "1 / the mean time to put the fire out.", gt=0)] = ()
    R: Annotated[Cells, Spec("Release rate", "m³/s", "R", "The rate at which gas escapes.", ge=0)] = ()
    a_i: Annotated[Cells, Spec("Opening area", "m²", "ai", "The area of the opening, at most the pipe's.", gt=0)] = ()
    z: Annotated[Cells, Spec("Repair ratio", "", "z", "The repair time over the fire time.", ge=0)] = ()


class Constants(Model):
    eta: Annotated[float, Spec("Radiated share", "", "η", "The share of the heat that is radiated.", gt=0, le=1)] = 0.2
    Hc: Annotated[float, Spec("Heat of combustion", "J/kg", "Hc", "Of the gas; the default is methane's.", gt=0)] = (
        5.002e7
    )
    t: Annotated[float, Spec("Exposure time", "s", "t", "How long a person stays in the heat.", gt=0)] = 30.0
    t_i: Annotated[
        float, Spec("Valve closing time", "s", "ti", "How long gas escapes before the valves close.", ge=0)
    ] = 10.0


SECTION_INPUTS = {name: field for name, field in declared(Sections).items() if field.item is not str}
PAIR_INPUTS = declared(Pairs)


def check_size(sections: int, scenarios: int) -> None:
    if sections > MOST_SECTIONS:
        raise InputError(
            msg("{count} sections are more than the limit of {limit}", count=sections, limit=MOST_SECTIONS)
        )
    if scenarios > MOST_SCENARIOS:
        raise InputError(
            msg("{count} scenarios are more than the limit of {limit}", count=scenarios, limit=MOST_SCENARIOS)
        )
    if sections * scenarios > MOST_PAIRS:
        raise InputError(
            msg(
                "{count} section-scenario pairs are more than the limit of {limit}",
                count=sections * scenarios,
                limit=MOST_PAIRS,
            )
        )


class Pipeline(Study):
    kind: Literal["pipeline"] = "pipeline"
    sections: Sections = Sections()
    scenarios: Scenarios = Scenarios()
    pairs: Pairs = Pairs()
    constants: Constants = Constants()
    decision_makers: tuple[DecisionMaker, ...] = (DecisionMaker(),)
    active: int = 0  # whose preferences the ranking uses
    as_published: bool = False
    import_warnings: tuple[Message, ...] = ()  # from reading its workbook; every result repeats them

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        check_size(*self.shape)
        if len(self.pairs) != self.shape[0] * self.shape[1]:
            raise InputError(msg("needs exactly {count} entries", count=self.shape[0] * self.shape[1]), "pairs")
        for table in ("sections", "scenarios"):
            seen = set()
            for row, name in enumerate(getattr(self, table).id):
                if not name.strip():
                    raise InputError(msg("a value is required"), table, "id", row)
                if id_key(name) in seen:
                    raise InputError(msg("“{name}” is given twice", name=name), table, "id", row)
                seen.add(id_key(name))
        if not 0 <= self.active < len(self.decision_makers):
            raise InputError(msg("there is no such decision maker"), "active")
        for index, person in enumerate(self.decision_makers):
            path = ("decision_makers", index, "preferences")
            for name in person.preferences.keys() - DIMENSIONS.keys():
                raise InputError(unknown(name, DIMENSIONS), *path)
            for name in DIMENSIONS.keys() - person.preferences.keys() if person.preferences else ():
                raise InputError(msg("a value is required"), *path, name)
        return self

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.sections), len(self.scenarios)

    @property
    def decision_maker(self) -> DecisionMaker:
        return self.decision_makers[self.active]

    def essentials(self) -> Any:
        """Descriptions, interviews and the other decision makers move no number."""
        return [
            self.sections.id,
            self.scenarios.id,
            [getattr(self.sections, name) for name in SECTION_INPUTS],
            [getattr(self.pairs, name) for name in PAIR_INPUTS],
            self.constants.model_dump(exclude_defaults=True),
            {name: p.model_dump(exclude_defaults=True) for name, p in sorted(self.decision_maker.preferences.items())},
            self.as_published,
            self.decision_maker.basis,  # this and the next are in a result's warnings
            self.import_warnings,
        ]


def id_key(name: str) -> str:
    """Names of sections and scenarios are matched across sheets without regard to case or spacing."""
    return " ".join(name.casefold().split())
