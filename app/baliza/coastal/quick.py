"""The quick check: one sea state through the overtopping formulas, side by side."""

from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from baliza.coastal import formulas
from baliza.coastal.decay import Decay, discharge, needed_freeboard
from baliza.coastal.declarations import CotSlope, Mode, ToeLevel, TolerableDischarge, check_crest, require
from baliza.coastal.formulas import FORMULAS, FormulaName, FormulaSettings, Sea
from baliza.coastal.waves import PEAK_TO_MEAN, PEAK_TO_SPECTRAL, TINY, bimodal, wavelength
from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec
from baliza.core.i18n import Message, msg
from baliza.core.study import Record, Result, Run, Study


class Limit(Model):
    use: Annotated[str, Spec("Use or asset", help="What the limit protects.")] = ""
    limit_l_s_m: Annotated[float, Spec("Limit", "l/s/m", "Q", "The mean discharge that it tolerates.", gt=0)]


class Overtopping(Study):
    kind: Literal["overtopping"] = "overtopping"
    mode: Mode = "check"
    tolerable_l_s_m: TolerableDischarge
    Hs_m: Annotated[
        float,
        Spec("Wave height", "m", "Hs", "Significant height Hm0 at the toe.", ge=0.001, le=50, group="Sea state"),
    ]
    Tp_s: Annotated[
        float, Spec("Peak period", "s", "Tp", "Of the wind sea, if there is swell.", ge=0.1, le=100, group="Sea state")
    ]
    water_level_m: Annotated[
        float,
        Spec("Still water level", "m", help="Tide, surge and sea-level rise.", ge=-1e4, le=1e4, group="Sea state"),
    ]
    crest_level_m: Annotated[float, Spec("Crest level", "m", help="On the datum of all levels.", ge=-1e4, le=1e4)]
    toe_level_m: ToeLevel = 0.0
    cot_slope: CotSlope = 2.0
    roughness: Annotated[
        float,
        Spec(
            "Roughness factor",
            "",
            "γf",
            "1 on a smooth slope, and less on a rough one.",
            ge=0.05,
            le=1,
            editor="coastal.editors:RoughnessEditor",
        ),
    ] = 1.0
    Tm_s: Annotated[
        float | None,
        Spec(
            "Mean period",
            "s",
            "Tm",
            "Of wind sea and swell together. Owen uses it.",
            ge=0.1,
            le=100,
            blank="Tp/1.2",
            group="Sea state",
        ),
    ] = None
    Tm10_s: Annotated[
        float | None,
        Spec(
            "Spectral period",
            "s",
            "Tm−1,0",
            "Of wind sea and swell together. EurOtop uses it.",
            ge=0.1,
            le=100,
            blank="Tp/1.1",
            group="Sea state",
        ),
    ] = None
    Hs_swell_m: Annotated[
        float | None,
        Spec("Swell height", "m", help="Combined with the wind sea.", ge=0, le=50, blank="no swell", group="Sea state"),
    ] = None
    Tp_swell_s: Annotated[
        float | None,
        Spec("Swell period", "s", help="The swell's peak period.", ge=0.1, le=100, blank="no swell", group="Sea state"),
    ] = None
    formulas: Annotated[
        tuple[FormulaName, ...],
        Spec("Formulas to compare", help="Choose those that suit the structure.", choices=FORMULAS, group="Formulas"),
    ] = ("hedges_reis", "van_der_meer_janssen", "owen", "eurotop_dike")
    design_values: Annotated[
        bool,
        Spec(
            "EurOtop's design values",
            help="In place of the mean coefficients. They add one standard deviation.",
            group="Formulas",
        ),
    ] = False
    settings: Annotated[
        FormulaSettings, Spec("Formula settings", help="What only some of the formulas need.", group="Formulas")
    ] = FormulaSettings()
    presets: Annotated[
        tuple[Limit, ...],
        Spec(
            "Your own presets",
            help="While this table is empty, the published tolerable discharges are used.",
            group="Tolerable discharges",
            editor="coastal.editors:LimitsEditor",
        ),
    ] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_crest(self.crest_level_m, self.toe_level_m, "crest_level_m")
        if self.Hs_swell_m:
            require(self.Tp_swell_s, "Tp_swell_s")
        if not self.formulas:
            raise InputError(msg("choose at least one formula"), "formulas")
        return self

    @property
    def depth(self) -> float:
        return self.water_level_m - self.toe_level_m

    @property
    def freeboard(self) -> float:
        return self.crest_level_m - self.water_level_m

    def sea(self) -> Sea:
        height, period = bimodal(self.Hs_m, self.Tp_s, self.Hs_swell_m or 0.0, self.Tp_swell_s or 0.0)
        mean, spectral = self.Tm_s or period / PEAK_TO_MEAN, self.Tm10_s or period / PEAK_TO_SPECTRAL
        return Sea(height, period, mean, spectral, max(self.depth, TINY), 1 / self.cot_slope, self.roughness)

    def decay(self, formula: str) -> Decay:
        return formulas.decay_of(formula, self.sea(), formulas.fixed_coefficients(self.design_values), self.settings)


class Prediction(Record):
    formula: str
    discharge_l_s_m: float
    needed_crest_level_m: float
    surf_similarity: float | None
    within_range: bool


class Predictions(Result):
    Hs: float
    Tp: float
    formulas: tuple[Prediction, ...]

    def summary(self) -> dict[str, Any]:
        return {"Hs": self.Hs, "Tp": self.Tp, "formulas": self.formulas}


def predict(study: Overtopping, run: Run) -> Predictions:
    sea, found, warnings = study.sea(), [], _sea_warnings(study)
    for name in dict.fromkeys(study.formulas):
        decay = study.decay(name)
        outside = [each for each in formulas.validity(name, sea, study.freeboard, study.settings) if each.outside()]
        warnings += [each.warning(FORMULAS[name]) for each in outside if study.depth > 0]
        needed = study.water_level_m + needed_freeboard(decay, study.tolerable_l_s_m / 1000)
        found.append(
            Prediction(
                formula=name,
                discharge_l_s_m=1000 * float(discharge(decay, study.freeboard, study.depth)),
                needed_crest_level_m=max(float(needed), study.toe_level_m) if study.depth > 0 else study.toe_level_m,
                surf_similarity=None if name == "eurotop_wall" else float(formulas.similarity(name, sea)),
                within_range=not outside,
            )
        )
    return Predictions(Hs=sea.height, Tp=sea.peak_period, formulas=tuple(found), warnings=tuple(warnings))


def _sea_warnings(study: Overtopping) -> list[Message]:
    sea, warnings = study.sea(), []
    if study.depth <= 0:
        return [msg("The toe is dry at this water level, so nothing overtops.")]
    if study.freeboard < 0:
        warnings.append(msg("The water is above the crest: the discharge includes overflow."))
    if sea.height > 0.6 * study.depth:
        warnings.append(
            msg(
                "Hs is {ratio:.2f} times the depth at the toe. Such waves break before they arrive; "
                "check that it is the height at the toe.",
                ratio=sea.height / study.depth,
            )
        )
    if sea.height > wavelength(sea.peak_period) / 14:
        warnings.append(msg("These waves are steeper than a real sea; check the height and the period."))
    if "eurotop_wall" in study.formulas and study.settings.foreshore != (sea.depth <= 4 * sea.height):
        warnings.append(
            msg(
                "The depth exceeds 4·Hs, so the foreshore probably has no effect on the wall; consider switching "
                "it off."
            )
            if study.settings.foreshore
            else msg("The depth is below 4·Hs, so the foreshore probably affects the wall; consider switching it on.")
        )
    return warnings + obliquity_warnings(study.formulas, study.settings)


def obliquity_warnings(used: tuple[str, ...], settings: FormulaSettings) -> list[Message]:
    blind = [Message(FORMULAS[name]) for name in used if name not in ("eurotop_dike", "eurotop_rubble")]
    if settings.obliquity_deg and blind:
        return [msg("The waves are taken as head-on in {formulas}.", formulas=blind)]
    return []
