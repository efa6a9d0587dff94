"""The quick check, in words and pictures."""

import math

import numpy as np

from baliza.coastal.decay import discharge
from baliza.coastal.formulas import FORMULAS
from baliza.coastal.presets import TOLERABLE
from baliza.coastal.quick import Overtopping, Predictions
from baliza.core.display import (
    Axis,
    Chart,
    Column,
    Line,
    Note,
    Points,
    Presentation,
    Rule,
    Series,
    Shape,
    Table,
    Verdict,
    facts,
)
from baliza.core.i18n import tr


def colour_of(formula: str) -> int:
    """A formula has one colour in every picture."""
    return list(FORMULAS).index(formula)


def rounded_up(level: float | None) -> float | None:
    """To the centimetre, on the safe side."""
    return None if level is None else math.ceil(round(level * 100, 6)) / 100


def present(study: Overtopping, result: Predictions) -> Presentation:
    headline, detail, verdict = _lead(study, result)
    return Presentation(
        headline,
        [
            _cross_section(study, result),
            _side_by_side(study, result),
            _curves(study, result),
            _sea(study),
            _uses(study, result),
        ],
        detail,
        verdict,
        tr(
            "Mean discharge by Hedges & Reis (1998, 2004), Van der Meer & Janssen (1995), Owen (1980) and EurOtop "
            "(2018)."
        ),
    )


def _lead(study: Overtopping, result: Predictions) -> tuple[str, str, Verdict]:
    if study.depth <= 0:
        return tr("The toe is dry at this water level, so nothing overtops."), "", "neutral"
    worst = max(result.formulas, key=lambda each: each.discharge_l_s_m)
    highest = max(result.formulas, key=lambda each: each.needed_crest_level_m)
    over = sum(each.discharge_l_s_m >= study.tolerable_l_s_m for each in result.formulas)
    values = {"limit": study.tolerable_l_s_m, "count": len(result.formulas), "over": over}
    if len(result.formulas) == 1:
        check = tr(
            "The mean discharge is {q:.3g} l/s/m, against a tolerable {limit:.4g} l/s/m.",
            q=worst.discharge_l_s_m,
            **values,
        )
    else:
        check = tr(
            "The mean discharge is {low:.3g} to {high:.3g} l/s/m: {over} of {count} formulas exceed the tolerable "
            "{limit:.4g} l/s/m.",
            low=min(each.discharge_l_s_m for each in result.formulas),
            high=worst.discharge_l_s_m,
            **values,
        )
    design = tr(
        "A crest at {crest:.2f} m keeps the discharge within {limit:.4g} l/s/m by every chosen formula; "
        "{formula} governs.",
        crest=rounded_up(highest.needed_crest_level_m),
        formula=study.settings.title(highest.formula),
        **values,
    )
    return (design, check, "neutral") if study.mode == "design" else (check, design, "bad" if over else "good")


def _cross_section(study: Overtopping, result: Predictions) -> Chart:
    toe, crest, level = study.toe_level_m, study.crest_level_m, study.water_level_m
    cot = 0.0 if set(study.formulas) == {"eurotop_wall"} else study.cot_slope
    size = max(crest, level + result.Hs) - toe
    top, left, bed = cot * (crest - toe), -2.2 * size, toe - 0.08 * size
    right = top + 0.9 * size
    series: list[Series] = []
    if study.depth > 0:
        shore = cot * study.depth if level < crest else right
        x = np.linspace(left, shore, 160)
        surface = level + min(result.Hs / 2, study.depth) * np.sin(5 * np.pi * (x - shore) / (shore - left))
        floor = np.clip(toe + x / cot, toe, crest) if cot else np.where(x > 0, crest, toe)
        series += [
            Shape(np.r_[x, x[::-1]], np.r_[np.maximum(surface, floor), floor[::-1]], colour=4, outline=False),
            Line([left, shore], [level, level], colour=0, dashed=True, width=1.2),
        ]
    series += [
        Shape([left, 0, top, right, right, left], [toe, toe, crest, crest, bed, bed], colour="muted", opacity=0.45),
        Note(
            left,
            max(level + result.Hs / 2, toe + 0.25 * size),  # clear of the toe's label
            tr("Water {level:.2f} m, Hs {height:.2f} m", level=level, height=result.Hs),
            anchor=(0, 1),
        ),
        Note(top, crest, tr("Crest {level:.2f} m", level=crest), anchor=(0, 1)),
        Note(0, toe, tr("Toe {level:.2f} m", level=toe), anchor=(1, 1)),
        Note((top + right) / 2, (toe + crest) / 2, tr("1:{cot:.3g}", cot=cot) if cot else tr("Vertical wall")),
        Line([left, left], [bed, toe + 1.25 * size], width=0.01, colour="muted"),  # room for the labels
    ]
    axes = Axis(tr("Distance from the toe"), "m"), Axis(tr("Level"), "m")
    return Chart(tr("Cross-section"), *axes, series, equal_scales=True, height=190)


def _side_by_side(study: Overtopping, result: Predictions) -> Table:
    columns = [
        Column(tr("Formula")),
        Column("q", "l/s/m", ".4g", tr("The predicted mean discharge.")),
        Column(tr("Tolerable")),
        Column(tr("Crest needed"), "m", ".2f"),
        Column("ξ", format=".2f", help=tr("The surf similarity, with the period that the formula uses.")),
        Column(tr("In range"), help=tr("Whether the formula was calibrated for such a case.")),
    ]
    rows = [
        (
            study.settings.title(each.formula),
            each.discharge_l_s_m,
            each.discharge_l_s_m < study.tolerable_l_s_m,
            rounded_up(each.needed_crest_level_m),
            each.surf_similarity,
            each.within_range,
        )
        for each in result.formulas
    ]
    note = tr("EurOtop with its design values.") if study.design_values else tr("All with their mean coefficients.")
    return Table(tr("The formulas side by side"), columns, rows, note)


def _curves(study: Overtopping, result: Predictions) -> Chart:
    low = min(study.water_level_m, study.crest_level_m)
    high = max(study.crest_level_m, low + result.Hs, *(each.needed_crest_level_m for each in result.formulas))
    levels = np.linspace(low, high + 0.15 * (high - low), 200)
    series: list[Series] = []
    largest = study.tolerable_l_s_m
    for each in result.formulas:
        values = 1000 * discharge(study.decay(each.formula), levels - study.water_level_m, study.depth)
        largest, colour = max(largest, values.max()), colour_of(each.formula)
        series += [
            Line(levels, values, study.settings.title(each.formula), colour),
            Points([study.crest_level_m], [each.discharge_l_s_m], colour=colour),
        ]
    series += [Rule(study.tolerable_l_s_m, tr("Tolerable")), Rule(study.crest_level_m, tr("Crest"), "text", True)]
    y = Axis(tr("Mean discharge"), "l/s/m", log=True, limits=(study.tolerable_l_s_m / 1000, 2 * largest))
    return Chart(tr("Discharge against crest level"), Axis(tr("Crest level"), "m"), y, series, page=tr("Crest level"))


def _sea(study: Overtopping) -> Table:
    sea = study.sea()
    rows = [
        (tr("Wave height") + " Hs", sea.height, "m"),
        (tr("Peak period") + " Tp", sea.peak_period, "s"),
        (tr("Mean period") + " Tm", sea.mean_period, "s"),
        (tr("Spectral period") + " Tm−1,0", sea.spectral_period, "s"),
        (tr("Depth at the toe"), study.depth, "m"),
        (tr("Freeboard"), study.freeboard, "m"),
    ]
    return facts(tr("The sea state as used"), rows, tr("Crest level"))


def _uses(study: Overtopping, result: Predictions) -> Table:
    limits = [(each.use, each.limit_l_s_m, "") for each in study.presets] or [
        (each.name(), float(each.limit), each.source) for each in TOLERABLE
    ]
    rows = [
        (
            use,
            limit,
            tr(
                "{count} of {total}",
                count=sum(each.discharge_l_s_m < limit for each in result.formulas),
                total=len(result.formulas),
            ),
            source,
        )
        for use, limit, source in sorted(limits, key=lambda each: each[1])
    ]
    columns = [Column(tr("Use or asset")), Column("Q", "l/s/m"), Column(tr("Formulas within it")), Column(tr("Source"))]
    note = tr("† Quoted from the literature and unchecked.")
    return Table(tr("Tolerable discharges"), columns, rows, note, tr("Tolerable discharges"), brief=False)
