"""The probability that rock armour fails in one sea state, and the stone weight for a target."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import model_validator

from baliza.coastal import demand, stability
from baliza.coastal.armour import heavy_enough
from baliza.coastal.declarations import Mode, PlungingOnly, RockWeight, StoneWeight, WaterWeight, check_sinks, require
from baliza.coastal.demand import COUNTED, Method, Question, Risk, Samples, Scale, Tally, Target
from baliza.coastal.laws import Pairs, below_zero_warnings, check_medians, check_paired, given
from baliza.coastal.present_risk import curve_chart, frequency, importance_blocks, judgement, line_of, method_text, span
from baliza.coastal.stability import ARMOUR_FORMULAS
from baliza.coastal.time_basis import Basis, EpisodeHours, ReferenceYears, StormRate, how_often, in_time, time_table
from baliza.coastal.waves import SEA_WATER, TINY, G, Real
from baliza.core.display import Axis, Chart, Presentation, Table
from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec
from baliza.core.i18n import Message, msg, tr
from baliza.core.study import Run, Study
from baliza.probability.blocks import map_blocks
from baliza.probability.joint import Joint, Values
from baliza.probability.variables import Variable

_MEER, _HUDSON = ("formula", ("van_der_meer",)), ("formula", ("hudson",))
_USED = {
    "hudson": ("Hs", "size_factor", "Delta", "cot_slope", "KD"),
    "van_der_meer": ("Hs", "Tm", "steepness", "size_factor", "Delta", "cot_slope", "P", "S", "N", "cpl", "cs"),
}
Optional = Variable | None


class ArmourVariables(Model):
    Hs: Annotated[Variable, Spec("Wave height", "m", "Hs", "Significant height Hm0 at the toe.")]
    Tm: Annotated[
        Optional, Spec("Mean period", "s", "Tm", "Give it, or the steepness.", blank="not used", when=_MEER)
    ] = None
    steepness: Annotated[
        Optional,
        Spec("Wave steepness", "", "Hs/L", "It sets the mean period from the height.", blank="not used", when=_MEER),
    ] = None
    size_factor: Annotated[
        Variable, Spec("Stone size factor", "", "kD", "The delivered Dn50 over the one that the stone weight implies.")
    ] = Variable(distribution="constant", value=1)
    Delta: Annotated[
        Optional, Spec("Relative buoyant density", "", "Δ", "γr/γw − 1.", blank="from the unit weights")
    ] = None
    cot_slope: Annotated[Variable, Spec("Slope", "", "cot α", "Horizontal over vertical: 2 for a 1:2 slope.")]
    P: Annotated[
        Variable, Spec("Notional permeability", "", "P", "From 0.1, on an impermeable core, to 0.6.", when=_MEER)
    ] = Variable(distribution="constant", value=0.4)
    S: Annotated[
        Variable,
        Spec("Damage at failure", "", "S", "On a 1:2 slope, 2 is the start of damage and 8 is failure.", when=_MEER),
    ] = Variable(distribution="constant", value=8)
    N: Annotated[Variable, Spec("Number of waves", "", "N", "The storm's duration over Tm.", when=_MEER)] = Variable(
        distribution="constant", value=3000
    )
    cpl: Annotated[Variable, Spec("Plunging coefficient", "", "cpl", "Normal: mean 6.2, s.d. 0.4.", when=_MEER)] = (
        Variable(distribution="normal", mean=stability.PLUNGING, std=0.4)
    )
    cs: Annotated[Variable, Spec("Surging coefficient", "", "cs", "Normal: mean 1.0, s.d. 0.08.", when=_MEER)] = (
        Variable(distribution="normal", mean=stability.SURGING, std=0.08)
    )
    KD: Annotated[
        Variable, Spec("Hudson's coefficient", "", "KD", "4 for non-breaking waves, 2 for breaking ones.", when=_HUDSON)
    ] = Variable(distribution="constant", value=4)

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_medians(self, {"Hs": (0.001, 50), "steepness": (0.0001, 0.15), "P": (0.01, 1), "cot_slope": (0.1, 100)})
        return self


class ArmourReliability(Study):
    kind: Literal["armour_reliability"] = "armour_reliability"
    mode: Mode = "check"
    formula: Annotated[
        Literal["van_der_meer", "hudson"],
        Spec(
            "Formula",
            help="Hudson marks the start of damage, so it is not comparable with a damage of 8.",
            choices=ARMOUR_FORMULAS,
        ),
    ] = "van_der_meer"
    stone_weight_kN: StoneWeight
    target_probability: Target = None
    rock_kN_m3: RockWeight = 26.0
    water_kN_m3: WaterWeight = SEA_WATER
    time_basis: Basis = "annual_maximum"
    episode_hours: EpisodeHours = 3.0
    storms_per_year: StormRate = None
    reference_years: ReferenceYears = 50.0
    variables: Annotated[
        ArmourVariables,
        Spec(
            "Variables",
            help="Each mean and deviation is that of the variable itself.",
            group="Sea and structure",
            editor="widgets.variables:FixedVariablesEditor",
        ),
    ]
    correlations: Pairs = ()
    plunging_only_from: PlungingOnly = 4.0
    method: Method = "auto"
    samples: Samples = 1_000_000

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_sinks(self.rock_kN_m3, self.water_kN_m3, "rock_kN_m3")
        if self.mode == "design":
            require(self.target_probability, "target_probability")
        if self.time_basis == "storm":
            require(self.storms_per_year, "storms_per_year")
        if self.formula == "van_der_meer" and bool(self.variables.Tm) == bool(self.variables.steepness):
            raise InputError(msg("give either the mean period or the steepness"), "variables", "Tm")
        check_paired(self.variables, given(self.variables), self.correlations)
        return self

    def laws(self) -> dict[str, Variable]:
        return {name: law for name, law in given(self.variables).items() if name in _USED[self.formula]}

    def completed(self, values: Values) -> Values:
        """Kept positive, and with Δ and Tm worked out where they are not variables."""
        x = {name: np.maximum(value, TINY) for name, value in values.items()}
        x.setdefault("Delta", stability.relative_density(self.rock_kN_m3, self.water_kN_m3))
        if "steepness" in x:
            x["Tm"] = np.sqrt(2 * np.pi * x["Hs"] / (G * x["steepness"]))
        return x

    def needed_weight(self, values: Values) -> Real:
        """The stone weight [kN] at which a sample is just at its limit."""
        x = self.completed(values)
        if self.formula == "hudson":
            limit = stability.hudson(x["KD"], x["cot_slope"])
        else:
            factor = stability.stability_factor(
                x["Hs"], x["Tm"], x["cot_slope"], x["P"], self.plunging_only_from, x["cpl"], x["cs"]
            )
            limit = stability.van_der_meer(factor, x["S"], x["N"])
        return self.rock_kN_m3 * (x["Hs"] / (limit * x["Delta"] * x["size_factor"])) ** 3


class ArmourRisk(Risk):
    def summary(self) -> dict[str, Any]:
        return self.risk_summary("pf", "design_stone_weight_kN")


def assess(study: ArmourReliability, run: Run) -> ArmourRisk:
    laws, counted = study.laws(), study.method in COUNTED
    joint = Joint(laws, [pair for pair in study.correlations if pair[0] in laws and pair[1] in laws])
    asked = Question(Scale(1e-6, 5e-4, log=True), [study.stone_weight_kN], study.target_probability)
    if counted:
        tally, warnings = Tally(asked), list[Message]()
        for summary in map_blocks(
            lambda rng, size: asked.summarise(np.broadcast_to(study.needed_weight(joint.sample(rng, size)), size)),
            study.samples,
            run.stage(0, 0.95),
        ):
            tally.add(*summary)
        curve = tally.curve(study.samples)
    else:
        curve, warnings = demand.analysed_curve(joint, study.needed_weight, asked, study.method, run.stage(0, 0.95))
    check, extra = curve.checks[0], dict[str, Any]()
    if study.method != "monte-carlo":
        extra, more = demand.first_order(joint, study.needed_weight, asked, check.level, run.stage(0.95, 1))
        warnings += more
    if study.formula == "van_der_meer":
        medians = joint.from_normal(np.zeros(joint.dimension))
        x = study.completed(medians | (extra["point"].values if extra else {}))
        ranges = stability.validity(x["Hs"], x["Tm"], x["cot_slope"], x["P"], x["N"], x["Delta"])
        warnings += [each.warning(ARMOUR_FORMULAS[study.formula]) for each in ranges if each.outside()]
    warnings += below_zero_warnings(ArmourVariables, laws) + _density_warnings(study)
    return ArmourRisk(
        curve=curve,
        check=check,
        time_basis=study.time_basis,
        in_time=in_time(study, check.p),
        samples=study.samples if counted else 0,
        method="monte-carlo" if counted else study.method,
        seed=run.seed,
        warnings=(*demand.sampling_warnings(curve, check, study.target_probability), *warnings),
        **extra,
    )


def _density_warnings(study: ArmourReliability) -> list[Message]:
    """With Δ given, the rock's unit weight only sets the size, so lighter rock would pass for safer."""
    implied = stability.relative_density(study.rock_kN_m3, study.water_kN_m3)
    if not study.variables.Delta or abs((median := float(study.variables.Delta.law().ppf(0.5))) / implied - 1) < 0.02:
        return []
    return [
        msg(
            "The variable Δ is used, at about {median:.3g}, but the unit weights give {implied:.3g}. "
            "Change Δ to match, or leave it blank.",
            median=median,
            implied=implied,
        )
    ]


def present(study: ArmourReliability, result: ArmourRisk) -> Presentation:
    curve, target, chance, name = (
        result.curve,
        study.target_probability,
        result.curve.checks[0],
        tr(ARMOUR_FORMULAS[study.formula]),
    )
    values = {"weight": chance.level, "often": frequency(study, chance)}
    check = (
        tr("Stone of {weight:.4g} kN starts to be damaged {often}.", **values)
        if study.formula == "hudson"
        else tr("Stone of {weight:.4g} kN fails {often}.", **values)
    )
    judged, verdict = judgement(chance, target)
    title, line = tr("Probability against the stone weight"), line_of(curve, name, 0, width=3.0)
    blocks: list[Chart | Table] = [curve_chart(title, Axis(tr("Stone weight"), "kN"), study, result, target, [line])]
    blocks += [
        time_table(study, chance.p, chance.interval, ""),
        *importance_blocks(result, ArmourVariables, study.laws()),
    ]
    method = f"{name}. {method_text(result)}"
    if not target or curve.needed is None:
        if study.mode == "design":
            return Presentation(str(curve.obstacle), blocks, check, "bad", method)
        return Presentation(check, blocks, judged, verdict, method)
    design = tr(
        "Stone of {weight:.4g} kN ({mass:.3g} t) meets the target: its limit is then reached {often}.",
        weight=heavy_enough(curve.needed),
        mass=curve.needed / G,
        often=how_often(study, target),
    )
    if study.mode == "check":
        return Presentation(check, blocks, f"{judged} {design}", verdict, method)
    interval = tr("95% interval: {interval}.", interval=span(curve.needed_interval, ".4g") + " kN") + " "
    return Presentation(design, blocks, interval * bool(curve.needed_interval) + check, method=method)
