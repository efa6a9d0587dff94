"""Rock armour under one sea state, by Van der Meer and by Hudson."""

import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import model_validator

from baliza.coastal import stability
from baliza.coastal.declarations import (
    CotSlope,
    Mode,
    Permeability,
    PlungingOnly,
    RockWeight,
    StoneWeight,
    WaterWeight,
    check_sinks,
)
from baliza.coastal.stability import ARMOUR_FORMULAS
from baliza.coastal.waves import SEA_WATER, G, Real, Validity, surf_similarity
from baliza.core.display import Axis, Chart, Column, Line, Points, Presentation, Series, Table, Verdict, facts
from baliza.core.fields import Spec
from baliza.core.i18n import tr
from baliza.core.study import Record, Result, Run, Study


class Armour(Study):
    kind: Literal["armour"] = "armour"
    mode: Mode = "check"
    stone_weight_kN: StoneWeight
    rock_kN_m3: RockWeight = 26.0
    water_kN_m3: WaterWeight = SEA_WATER
    cot_slope: CotSlope = 2.0
    Hs_m: Annotated[
        float,
        Spec("Wave height", "m", "Hs", "Significant height Hm0 at the toe.", ge=0.001, le=50, group="Sea state"),
    ]
    Tm_s: Annotated[
        float, Spec("Mean period", "s", "Tm", "If only Tp is known, take Tp/1.2.", ge=0.1, le=100, group="Sea state")
    ]
    waves: Annotated[
        float, Spec("Number of waves", "", "N", "The storm's duration over Tm.", ge=1, le=1e9, group="Sea state")
    ] = 3000.0
    depth_m: Annotated[
        float | None,
        Spec("Depth at the toe", "m", "h", "Only to check validity.", gt=0, blank="not checked", group="Sea state"),
    ] = None
    damage: Annotated[
        float,
        Spec("Accepted damage", "", "S", "On a 1:2 slope, 2 is the start of damage and 8 is failure.", ge=0.01, le=100),
    ] = 2.0
    permeability: Permeability = 0.4
    KD: Annotated[
        float, Spec("Hudson's coefficient", "", "KD", "4 for non-breaking waves, 2 for breaking ones.", ge=0.1, le=100)
    ] = 4.0
    plunging_only_from: PlungingOnly = 4.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_sinks(self.rock_kN_m3, self.water_kN_m3, "rock_kN_m3")
        return self

    @property
    def delta(self) -> float:
        return stability.relative_density(self.rock_kN_m3, self.water_kN_m3)

    def needed_diameter(self, formula: str, height: Real) -> Real:
        if formula == "hudson":
            return height / (self.delta * stability.hudson(self.KD, self.cot_slope))
        factor = stability.stability_factor(
            height, self.Tm_s, self.cot_slope, self.permeability, self.plunging_only_from
        )
        return height / (self.delta * stability.van_der_meer(factor, self.damage, self.waves))


class Sizing(Record):
    formula: str
    needed_weight_kN: float
    needed_Dn50_m: float
    limit_Hs_m: float  # the largest that the given stone withstands, at the same period
    passes: bool


class Sizings(Result):
    Dn50_m: float
    stability_number: float
    expected_damage: float  # by Van der Meer
    formulas: tuple[Sizing, ...]

    def summary(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("Dn50_m", "stability_number", "expected_damage", "formulas")}


def size(study: Armour, run: Run) -> Sizings:
    diameter = float(stability.nominal_diameter(study.stone_weight_kN, study.rock_kN_m3))
    heights, found = np.geomspace(1e-6, 1e6, 20001), []
    for name in ARMOUR_FORMULAS:
        needed = float(study.needed_diameter(name, study.Hs_m))
        limit = np.interp(diameter, study.needed_diameter(name, heights), heights)
        found.append(
            Sizing(
                formula=name,
                needed_weight_kN=study.rock_kN_m3 * needed**3,
                needed_Dn50_m=needed,
                limit_Hs_m=limit,
                passes=diameter > needed,
            )
        )
    ranges = stability.validity(study.Hs_m, study.Tm_s, study.cot_slope, study.permeability, study.waves, study.delta)
    if study.depth_m:
        ranges.append(Validity("h/Hs", study.depth_m / study.Hs_m, 3, np.inf))
    return Sizings(
        Dn50_m=diameter,
        stability_number=study.Hs_m / (study.delta * diameter),
        expected_damage=study.damage * (found[0].needed_Dn50_m / diameter) ** 5,
        formulas=tuple(found),
        warnings=tuple(each.warning(ARMOUR_FORMULAS["van_der_meer"]) for each in ranges if each.outside()),
    )


def heavy_enough(weight: float) -> float:
    """To four digits, on the safe side.

    >>> heavy_enough(22.341), heavy_enough(1200.0)
    (22.35, 1200.0)
    """
    decimals = 3 - math.floor(math.log10(weight))
    return round(math.ceil(round(weight * 10**decimals, 6)) / 10**decimals, decimals)


def present(study: Armour, result: Sizings) -> Presentation:
    meer, hudson = result.formulas
    design = tr(
        "The stone must weigh {meer:.4g} kN by Van der Meer, for a damage of {damage:.3g}, and {hudson:.4g} kN "
        "by Hudson.",
        meer=heavy_enough(meer.needed_weight_kN),
        hudson=heavy_enough(hudson.needed_weight_kN),
        damage=study.damage,
    )
    weight = study.stone_weight_kN
    if meer.passes == hudson.passes:
        check = (
            tr("Stone of {weight:.4g} kN is heavy enough by both formulas.", weight=weight)
            if meer.passes
            else tr("Stone of {weight:.4g} kN is too light by both formulas.", weight=weight)
        )
    else:
        good, bad = (tr(ARMOUR_FORMULAS[each.formula]) for each in ((meer, hudson) if meer.passes else (hudson, meer)))
        check = tr(
            "Stone of {weight:.4g} kN is heavy enough by {good}, but too light by {bad}.",
            weight=weight,
            good=good,
            bad=bad,
        )
    verdict: Verdict = "good" if meer.passes and hudson.passes else "bad"
    blocks: list[Chart | Table] = [_weights(study), _table(result), _facts(study, result)]
    method = tr("Van der Meer (1988) with mean coefficients, and Hudson as in the Shore Protection Manual (1984).")
    if study.mode == "design":
        return Presentation(design, blocks, check, method=method)
    return Presentation(check, blocks, design, verdict, method)


def _weights(study: Armour) -> Chart:
    heights = np.linspace(0.4, 1.4, 100) * study.Hs_m
    series: list[Series] = [
        Line(heights, study.rock_kN_m3 * study.needed_diameter(name, heights) ** 3, tr(title), colour)
        for colour, (name, title) in enumerate(ARMOUR_FORMULAS.items())
    ]
    series.append(Points([study.Hs_m], [study.stone_weight_kN], tr("This stone and sea"), "text", "d", 12))
    axes = Axis(tr("Wave height") + " Hs", "m"), Axis(tr("Stone weight"), "kN")
    return Chart(
        tr("Stone weight needed"), *axes, series, tr("Stone above a line is heavy enough by that formula."), height=270
    )


def _table(result: Sizings) -> Table:
    columns = [
        Column(tr("Formula")),
        Column(tr("Weight needed"), "kN"),
        Column(tr("Mass"), "t", ".3g"),
        Column("Dn50", "m", ".3f"),
        Column(tr("Largest Hs"), "m", ".2f", tr("What the given stone withstands, at the same period.")),
        Column(tr("Passes")),
    ]
    rows = [
        (
            tr(ARMOUR_FORMULAS[s.formula]),
            heavy_enough(s.needed_weight_kN),
            s.needed_weight_kN / G,
            s.needed_Dn50_m,
            s.limit_Hs_m,
            s.passes,
        )
        for s in result.formulas
    ]
    note = tr("Hudson marks the start of damage, so it is not comparable with a damage of 8.")
    return Table(tr("The formulas side by side"), columns, rows, note)


def _facts(study: Armour, result: Sizings) -> Table:
    rows = [
        (tr("Nominal diameter") + " Dn50", result.Dn50_m, "m"),
        (tr("Relative buoyant density") + " Δ", study.delta, ""),
        (tr("Stability number") + " Ns", result.stability_number, ""),
        (tr("Surf similarity") + " ξ", float(surf_similarity(1 / study.cot_slope, study.Hs_m, study.Tm_s)), ""),
        (tr("Damage expected by Van der Meer"), result.expected_damage, ""),
    ]
    return facts(tr("The given stone"), rows)
