"""The probabilistic seawall, in words and pictures."""

from collections.abc import Iterator
from dataclasses import replace

from baliza.coastal.demand import Curve
from baliza.coastal.present_quick import colour_of, rounded_up
from baliza.coastal.present_risk import curve_chart, frequency, importance_blocks, judgement, line_of, method_text, span
from baliza.coastal.seawall import Seawall, SeawallRisk
from baliza.coastal.seawall_variables import SeawallVariables
from baliza.coastal.time_basis import how_often, measure, percent, time_table
from baliza.coastal.waves import HOURS_A_YEAR
from baliza.core.display import Axis, Cell, Chart, Column, Presentation, Table, Verdict, facts
from baliza.core.i18n import number, tr


def present(study: Seawall, result: SeawallRisk) -> Presentation:
    cases: list[tuple[str, float, Curve]] = [(study.formula, study.tolerable_l_s_m, result.curve)]
    cases += [(each.formula, each.tolerable_l_s_m, each.curve) for each in result.comparisons]
    blocks: list[Chart | Table] = [_chart(study, result, cases)]
    if study.published:
        blocks.append(_published(study, result))
    blocks += _cases(study, cases)
    if result.sections:
        blocks.append(_sections(study, result))
    if result.check:
        blocks.append(time_table(study, result.check.p, result.check.interval, tr("In time")))
    blocks += importance_blocks(result, SeawallVariables, study.laws())
    if result.design_sea:
        names = tr("Still water level"), tr("Wave height") + " Hs", tr("Peak period") + " Tp"
        rows = list(zip(names, result.design_sea, ("m", "m", "s"), strict=True))
        blocks.append(
            replace(facts(tr("That sea at the toe, after the depth rule"), rows, tr("Importance")), brief=False)
        )
    headline, detail, verdict = _lead(study, result)
    if study.published and study.published.probability is not None and study.published.applies(study):
        detail += " " + tr("Published: {share}.", share=percent(study.published.probability))
    method = f"{study.settings.title(study.formula)}. {method_text(result)} " + tr(
        "The sea variables are joined by a normal copula, after Reis & Santos. Probabilities include the calms; "
        "β does not."
    )
    return Presentation(headline, blocks, detail, verdict, method)


def _lead(study: Seawall, result: SeawallRisk) -> tuple[str, str, Verdict]:
    target, curve, check, design, judged = study.target_probability, result.curve, "", "", ""
    verdict: Verdict = "neutral"
    if result.check:
        check = tr(
            "With the crest at {crest:.2f} m, {limit:.4g} l/s/m is exceeded {often}.",
            crest=result.check.level,
            limit=study.tolerable_l_s_m,
            often=frequency(study, result.check),
        )
        judged, verdict = judgement(result.check, target)
    if target and curve.needed is not None:
        design = tr(
            "A crest at {crest:.2f} m meets the target: {limit:.4g} l/s/m is then exceeded {often}.",
            crest=rounded_up(curve.needed),
            limit=study.tolerable_l_s_m,
            often=how_often(study, target),
        )
    passed = sum(each.passes for each in result.sections)
    sections = tr("Cross-sections that pass: {count} of {total}.", count=passed, total=len(result.sections))
    sections *= bool(result.sections)
    if study.mode == "check":
        needed = tr("The target needs a crest at {crest:.2f} m.", crest=rounded_up(curve.needed)) if design else ""
        verdict = "neutral" if verdict == "good" and passed < len(result.sections) else verdict
        return check, " ".join(filter(None, [judged.strip(), needed, sections])), verdict
    interval = tr("95% interval: {interval}.", interval=span(curve.needed_interval, ".2f") + " m")
    detail = " ".join(filter(None, [interval * bool(curve.needed_interval), check, sections]))
    return (design, detail, "neutral") if design else (str(curve.obstacle), detail, "bad")


def _chart(study: Seawall, result: SeawallRisk, cases: list[tuple[str, float, Curve]]) -> Chart:
    """With two formulas, a colour is a discharge and the second formula is dashed; with more, a colour is a formula."""
    lines = []
    for index, (formula, limit, curve) in enumerate(cases):
        label = f"{study.settings.title(formula)}, {number(limit)} l/s/m"
        by_limit, by_formula = study.discharges.index(limit), study.formulas.index(formula)
        if len(study.formulas) <= 2 <= len(study.discharges):
            colour, dashed, thin = by_limit, bool(by_formula), 0
        else:
            colour, dashed, thin = colour_of(formula), bool(by_limit % 2), by_limit // 2
        lines.append(line_of(curve, label, colour, dashed, 1.8 / (1 + thin) if index else 3.0))
    title = tr("How often the discharge is exceeded, against the crest level")
    return curve_chart(title, Axis(tr("Crest level"), "m"), study, result, study.target_probability, lines)


def _probability_columns(study: Seawall) -> list[Column]:
    return [Column(measure(study), "%", ".3g"), Column(tr("95% interval"))]


def _cases(study: Seawall, cases: list[tuple[str, float, Curve]]) -> Iterator[Table]:
    first, page = [Column(tr("Formula")), Column("Q", "l/s/m")], tr("Figures")
    named = [(study.settings.title(formula), limit, curve) for formula, limit, curve in cases]
    if study.crest_level_m is not None:
        columns = [*first, *_probability_columns(study)]
        columns += [Column(tr("Hours a year"), format=".3g")] if study.time_basis == "sea_state" else []
        rows: list[tuple[Cell, ...]] = [
            (name, limit, 100 * chance.p, span(chance.interval), HOURS_A_YEAR * chance.p)
            for name, limit, curve in named
            if (chance := curve.at(study.crest_level_m))
        ]
        title = tr("With the crest at {crest:.2f} m", crest=study.crest_level_m)
        yield Table(title, columns, [row[: len(columns)] for row in rows], page=page)
    if study.target_probability:
        columns = [*first, Column(tr("Crest needed"), "m", ".2f"), Column(tr("95% interval"), "m")]
        rows = [
            (name, limit, rounded_up(each.needed), span(each.needed_interval, ".2f")) for name, limit, each in named
        ]
        note = " ".join(dict.fromkeys(str(curve.obstacle) for *_, curve in cases if curve.obstacle))
        yield Table(
            tr("For the target of {target}", target=percent(study.target_probability)), columns, rows, note, page
        )


def _sections(study: Seawall, result: SeawallRisk) -> Table:
    target = study.target_probability or 1
    columns = [Column(tr("Section")), Column(tr("Verdict")), Column(tr("Crest"), "m", ".2f")]
    columns += [Column(tr("Needed"), "m", ".2f", tr("The lowest crest that meets the target.")), Column("Q", "l/s/m")]
    columns += _probability_columns(study)
    rows: list[list[Cell]] = [
        [
            each.name or str(row + 1),
            (tr("Pass") if each.passes else tr("Fail")) + " *" * each.chance.is_close(target),
            each.chance.level,
            rounded_up(each.needed),
            section.tolerable_l_s_m or study.tolerable_l_s_m,
            100 * each.chance.p,
            span(each.chance.interval),
        ]
        for row, (section, each) in enumerate(zip(study.sections, result.sections, strict=True))
    ]
    note = tr(
        "Against the target of {target}, by {formula}.",
        target=percent(target),
        formula=study.settings.title(study.formula),
    )
    if any(each.chance.is_close(target) for each in result.sections):
        note += " * " + tr("The target lies within the sampling interval, so more samples could change the verdict.")
    return Table(tr("Cross-sections"), columns, rows, note, tr("Cross-sections"))


def _published(study: Seawall, result: SeawallRisk) -> Table:
    assert study.published
    published, rows = study.published, list[list[Cell]]()
    if published.probability is not None and result.check:
        form = None if result.form_probability is None else 100 * result.form_probability
        rows.append([measure(study) + " (%)", 100 * published.probability, 100 * result.check.p, form])
    if published.crest_level_m is not None:
        rows.append([tr("Crest needed") + " (m)", published.crest_level_m, rounded_up(result.curve.needed), None])
    columns = [Column(tr("Quantity")), Column(tr("Published")), Column(tr("Computed")), Column(tr("FORM"))]
    return Table(tr("Published beside computed"), columns, rows, published.note(study), tr("Figures"))
