"""Check and design a seawall: every formula, discharge and cross-section from one set of samples."""

from typing import Any

import numpy as np

from baliza.coastal import demand, formulas
from baliza.coastal.decay import needed_freeboard
from baliza.coastal.demand import COUNTED, Curve, Question, Scale, Tally
from baliza.coastal.laws import below_zero_warnings
from baliza.coastal.quick import obliquity_warnings
from baliza.coastal.seawall import Comparison, Seawall, SeawallRisk, Section, SectionCheck
from baliza.coastal.seawall_model import Case, SeawallModel
from baliza.coastal.seawall_variables import LEVELS, SeawallVariables, stand_in_tide
from baliza.coastal.time_basis import in_time
from baliza.core.i18n import Message, msg
from baliza.core.study import Run
from baliza.probability.blocks import BLOCK, generator, map_blocks

_STEP, _BELOW_WATER = 0.002, 20.0  # m: crests are resolved from 20 m below the median water level to 80 m above


def assess(study: Seawall, run: Run) -> SeawallRisk:
    model, main = SeawallModel(study, study.formulas), Case(study.formula, study.tolerable_l_s_m, study.toe_level_m)
    questions, counted = _questions(study, model), study.method in COUNTED
    if counted:
        curves, warnings = sampled_curves(model, questions, run.stage(0, 0.95)), list[Message]()
    else:
        curves, warnings = _analysed_curves(study, questions, run.stage(0, 0.95))
    curve = curves[main]
    check = curve.at(study.crest_level_m)
    level = check.level if check else curve.needed
    alone, extra = SeawallModel(study, [study.formula], rounded=True), dict[str, Any]()
    if study.method != "monte-carlo":
        extra, more = demand.first_order(alone.joint, alone.demand(main), questions[main], level, run.stage(0.95, 1))
        warnings += more
    if point := extra.get("point"):
        values = alone.joint.constants | point.values
        sea = alone.sea(values, main.toe)
        extra["design_sea"] = tuple(map(float, (alone.water_level(values), sea.height, sea.peak_period)))
    warnings += _input_warnings(study, model) + _range_warnings(model, level, run.seed)
    if study.variables.tide and study.variables.tide.values == stand_in_tide().values:
        warnings.append(msg("The tide is a stand-in, synthesised for Liverpool Bay. Replace it for a real design."))
    return SeawallRisk(
        curve=curve,
        check=check,
        time_basis=study.time_basis,
        in_time=in_time(study, check.p) if check else {},
        samples=study.samples if counted else 0,
        comparisons=tuple(
            Comparison(formula=case.formula, tolerable_l_s_m=case.tolerable, curve=curves[case])
            for case in _compared(study)[1:]
        ),
        sections=tuple(_section(study, section, curves) for section in study.sections),
        method="monte-carlo" if counted else study.method,
        seed=run.seed,
        warnings=tuple(dict.fromkeys(demand.sampling_warnings(curve, check, study.target_probability) + warnings)),
        **extra,
    )


def _compared(study: Seawall) -> list[Case]:
    return [Case(formula, limit, study.toe_level_m) for formula in study.formulas for limit in study.discharges]


def _case_of(study: Seawall, section: Section) -> Case:
    return Case(study.formula, section.tolerable_l_s_m or study.tolerable_l_s_m, study.toe_of(section))


def _questions(study: Seawall, model: SeawallModel) -> dict[Case, Question]:
    levels = {case: [] if study.crest_level_m is None else [study.crest_level_m] for case in _compared(study)}
    for section in study.sections:
        levels.setdefault(_case_of(study, section), []).append(section.crest_level_m)
    median = model.water_level({name: float(each.law().ppf(0.5)) for name, each in model.variables.items()})
    scale = Scale(round(median) - _BELOW_WATER, _STEP)
    return {
        case: Question(scale, sorted(set(checked)), study.target_probability, 1 - study.calm_fraction, case.toe)
        for case, checked in levels.items()
    }


def sampled_curves(model: SeawallModel, questions: dict[Case, Question], run: Run) -> dict[Case, Curve]:
    toes = sorted({case.toe for case in questions})

    def work(rng: np.random.Generator, size: int) -> dict[Case, Any]:
        values, scores = model.draw(rng, size, toes[0])
        level, found = model.water_level(values), {}
        for toe in toes:
            sea, cases = model.sea(values, toe, scores), [case for case in questions if case.toe == toe]
            decays = {name: model.decay(name, values, sea) for name in {case.formula for case in cases}}
            for case in cases:
                needed = level + needed_freeboard(decays[case.formula], case.tolerable / 1000)
                found[case] = questions[case].summarise(needed if toe == toes[0] else needed[level > toe])
        return found

    tallies = {case: Tally(question) for case, question in questions.items()}
    for block in map_blocks(work, model.study.samples, run):
        for case, summary in block.items():
            tallies[case].add(*summary)
    return {case: tally.curve(model.study.samples) for case, tally in tallies.items()}


def _analysed_curves(
    study: Seawall, questions: dict[Case, Question], run: Run
) -> tuple[dict[Case, Curve], list[Message]]:
    curves, warnings = {}, []
    for index, (case, question) in enumerate(questions.items()):
        model, stage = (
            SeawallModel(study, [case.formula], rounded=study.method == "form"),
            run.stage(index / len(questions), (index + 1) / len(questions)),
        )
        curves[case], found = demand.analysed_curve(model.joint, model.demand(case), question, study.method, stage)
        warnings += found
    if study.method == "form":
        warnings.append(msg("For overtopping, FORM can be out by a factor of two or more. Confirm it by sampling."))
    return curves, warnings


def _section(study: Seawall, section: Section, curves: dict[Case, Curve]) -> SectionCheck:
    curve = curves[_case_of(study, section)]
    chance = next(each for each in curve.checks if each.level == section.crest_level_m)
    passes = chance.passes(study.target_probability or 1)
    return SectionCheck(name=section.name, chance=chance, passes=passes, needed=curve.needed)


def _input_warnings(study: Seawall, model: SeawallModel) -> list[Message]:
    positive = {name: variable for name, variable in model.variables.items() if name not in LEVELS}
    warnings = below_zero_warnings(SeawallVariables, positive)
    if study.calm_fraction and study.time_basis != "sea_state":
        warnings.append(msg("The calm fraction lowers the probability, yet storms and annual maxima have no calms."))
    if (tide := study.variables.tide) and tide.distribution == "normal" and not tide.is_constant and not tide.truncate:
        warnings.append(msg("A tide is bounded and two-humped; a normal law gives levels that never occur."))
    if study.formulas != ["eurotop_wall"] and (slope := study.variables.tan_slope) and slope.law().ppf(0.5) > 1:
        warnings.append(msg("The slope is steeper than 1:1. It is given as tan α, which is 0.5 for a 1:2 slope."))
    return warnings + obliquity_warnings(tuple(study.formulas), study.settings)


def _range_warnings(model: SeawallModel, crest: float | None, seed: int) -> list[Message]:
    """Holds the seas that matter, the most demanding of a pilot sample, against each formula's range."""
    study, warnings = model.study, []
    values, scores = model.draw(generator(seed, 2), 2 * BLOCK, study.toe_level_m)
    level = model.water_level(values)
    if not len(level):
        return [msg("The water hardly ever reaches the toe. Check that all levels are on one datum.")]
    with np.errstate(all="ignore"):
        sea = model.sea(values, study.toe_level_m, scores)
        for formula in study.formulas:
            needed = level + needed_freeboard(model.decay(formula, values, sea), study.tolerable_l_s_m / 1000)
            worst = np.argsort(-needed)[: max(100, 0 if crest is None else np.count_nonzero(needed >= crest))]
            freeboard = (needed if crest is None else crest) - level
            for limits in formulas.validity(formula, sea, freeboard, study.settings):
                if (share := np.broadcast_to(limits.outside(), level.shape)[worst].mean()) >= 0.1:
                    warnings.append(
                        msg(
                            "{formula} is outside its range, {range}, in about {share:.0%} of the worst sea states.",
                            formula=Message(formulas.FORMULAS[formula]),
                            range=limits.range(),
                            share=share,
                        )
                    )
    return warnings
