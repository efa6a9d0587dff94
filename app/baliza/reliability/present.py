"""A reliability study's result, and its inputs, as the window and the reports show them."""

import math

from baliza.core.display import Cell, Chart, Column, Presentation, Table, Verdict, facts
from baliza.core.fields import declared
from baliza.core.i18n import mark, tr
from baliza.probability import present as blocks
from baliza.probability.blocks import Z95
from baliza.probability.design import Design
from baliza.probability.normal import failure_probability, reliability_index
from baliza.probability.present import probability_text
from baliza.probability.records import METHOD_NAMES, Analysis, Estimate
from baliza.reliability.assess import Assessment, samples_needed
from baliza.reliability.study import SYSTEMS, Reliability

_METHOD = mark(
    "Failure is g ≤ 0, and β = −Φ⁻¹(probability). Correlations follow the Nataf model (Liu & Der Kiureghian, 1986). "
    "FORM: Hasofer & Lind (1974), with a line search and several starts. SORM: Breitung (1984). Subset simulation: "
    "Au & Beck (2001). Intervals cover the sampling error only, not errors in the formula or the distributions."
)
_VERDICTS: dict[bool | None, tuple[Verdict, str]] = {
    True: ("good", mark("Acceptable.")),
    False: ("bad", mark("Not acceptable.")),
    None: ("neutral", mark("Undecided.")),
}


def present(study: Reliability, result: Assessment) -> Presentation:
    analysis, design = result.analysis, result.design
    answer = analysis.answer
    headline, detail = _finding(answer), _judgement(study, result)
    verdict, word = _VERDICTS[result.acceptable]
    if study.target is not None and answer.pf is not None:
        headline = f"{tr(word)} {headline}"
    shown: list[Chart | Table | None] = []
    if design:
        name = study.design_parameter
        label = name if name in study.constants else tr("mean of {name}", name=name)
        unit = study.variables[name].unit if name in study.variables else ""
        as_given = tr("The study has it at {value:.5g}.", value=study.parameter(name))
        if (variable := study.variables.get(name)) and (variable.truncate or variable.largest_of):
            as_given = f"{tr('The mean is that of one draw, before truncation.')} {as_given}"
        detail = f"{_design_interval(design)} {as_given} {headline} {detail}".strip()
        headline, verdict = _design_finding(design, label), "neutral"
        if len(design.curve):
            shown += [blocks.design_chart(design, label, unit), _curve(design, label, unit)]
    page = tr("As it stands") if design else ""
    shown += [
        blocks.histogram_chart(analysis.histogram, page=page) if analysis.histogram else None,
        _comparison(study, answer, page),
        _members(analysis, page),
    ]
    page = tr("Methods")
    shown += [
        blocks.methods_chart(analysis.estimates, study.target, page),
        blocks.methods_table(analysis.estimates, page, " ".join(map(str, analysis.steps))),
        *_variables(study, analysis, tr("Importance")),
        blocks.convergence_chart(answer, tr("Precision")),
        _sample_sizes(study, answer, tr("Precision")),
    ]
    return Presentation(headline, [block for block in shown if block], detail, verdict, tr(_METHOD))


def _finding(answer: Estimate) -> str:
    if answer.pf is None:
        return tr("{method} gives no probability for this problem.", method=tr(METHOD_NAMES[answer.method]))
    if answer.method == "exact":
        return tr("Failure is certain.") if answer.pf else tr("Failure is impossible.")
    if answer.only_bounded and answer.interval:
        if answer.pf:
            bound = probability_text(answer.interval[0])
            return tr("Every sample failed: the probability of failure is above {bound}.", bound=bound)
        return tr("No sample failed: the probability of failure is below {bound:.2g}.", bound=answer.interval[1])
    return tr("The probability of failure is {pf} (β = {beta:.2f}).", pf=probability_text(answer.pf), beta=answer.beta)


def _judgement(study: Reliability, result: Assessment) -> str:
    answer, said = result.analysis.answer, []
    if answer.pf is None:
        return tr("The automatic method needs neither a design point nor a smooth formula.")
    if 1e-12 < answer.pf < 0.1:
        said.append(tr("That is about 1 in {odds}.", odds=int(float(f"{1 / answer.pf:.2g}"))))
    if study.target is not None:
        target = {"pf": probability_text(study.target), "beta": reliability_index(study.target)}
        if result.acceptable is None and not answer.interval:
            said.append(
                tr("Plain sampling puts it on the other side of the target of {pf} (β = {beta:.2f}).", **target)
            )
        elif result.acceptable is None:
            said.append(tr("The interval includes the target of {pf} (β = {beta:.2f}).", **target))
        elif result.acceptable:
            said.append(tr("It meets the target of {pf} (β = {beta:.2f}).", **target))
        else:
            said.append(tr("It misses the target of {pf} (β = {beta:.2f}).", **target))
    method = tr(METHOD_NAMES[answer.method])
    if not answer.interval:
        said.append(tr("{method} is an approximation, whose error is not known.", method=method))
    elif answer.method != "exact":
        low, high = map(probability_text, answer.interval)
        said.append(tr("{method}, with a 95% interval from {low} to {high}.", method=method, low=low, high=high))
    return " ".join(said)


def _design_finding(design: Design, label: str) -> str:
    values = {"name": label, "pf": probability_text(design.target)}
    if design.value is None:
        return tr("No value of {name} was found at which the probability crosses the target of {pf}.", **values)
    span = float(design.curve[-1, 0] - design.curve[0, 0])
    step = 10.0 ** math.floor(math.log10(min(span / 100, max(abs(design.value) / 1000, span * 1e-9))))
    if design.safer_above:  # rounded towards safety
        value = step * math.ceil(design.value / step - 0.01)
        return tr("To meet the target of {pf}: {name} ≥ {value:.10g}.", value=value, **values)
    value = step * math.floor(design.value / step + 0.01)
    return tr("To meet the target of {pf}: {name} ≤ {value:.10g}.", value=value, **values)


def _curve(design: Design, label: str, unit: str) -> Table:
    columns = [Column(label, unit, ".5g"), Column(tr("Probability")), Column("β", format=".3f")]
    rows = [(x, pf, reliability_index(pf)) for x, pf, _, high in design.curve.tolist() if pf or not high]
    return Table(tr("Values tried"), columns, rows)


def _design_interval(design: Design) -> str:
    if not design.interval:
        return ""
    low, high = design.interval
    return tr("That limit lies from {low:.5g} to {high:.5g}, with 95% confidence.", low=low, high=high)


def _comparison(study: Reliability, answer: Estimate, page: str) -> Table | None:
    if study.published_pf is None or answer.pf is None:
        return None
    columns = [Column(tr("Reference probability")), Column(tr("Computed")), Column(tr("Difference"), format=".1%")]
    row = (study.published_pf, answer.pf, answer.pf / study.published_pf - 1)
    return Table(tr("Reference beside computed"), columns, [row], study.published_source, page)


def _members(analysis: Analysis, page: str) -> Table | None:
    columns = [Column(tr("Limit state")), Column("β", format=".3f"), Column(tr("Probability"))]
    rows = [
        (name, beta, None if beta is None else failure_probability(beta)) for name, beta in analysis.members.items()
    ]
    note = tr("Blank where no design point was found.") if None in analysis.members.values() else ""
    return Table(tr("Each limit state alone, by FORM"), columns, rows, note, page) if rows else None


def _variables(study: Reliability, analysis: Analysis, page: str) -> list[Chart | Table]:
    shown: list[Chart | Table] = []
    if point := analysis.design_point:
        title = tr("Importance of each variable, for limit state {name}", name=point.member) if point.member else ""
        shown += [
            blocks.importance_chart(point.importance, title, page),
            blocks.design_point_table(point, study.variables, page),
        ]
    if len(analysis.design_points) > 1:
        points = analysis.design_points
        columns = [
            Column(tr("Variable")),
            *(Column(p.member or str(i + 1), format=".5g") for i, p in enumerate(points)),
        ]
        rows: list[tuple[Cell, ...]] = [("β", *(p.beta for p in points))]
        rows += [(name, *(p.values[name] for p in points)) for name in points[0].values]
        shown.append(Table(tr("The nearest design points"), columns, rows, page=page, brief=False))
    if moments := analysis.moments:
        title = tr("Shares of the variance of g, to first order")
        shown += [] if point else [blocks.importance_chart(moments.shares, title, page)]
        columns = [Column(tr("Variable")), Column(tr("Slope of g at the means")), Column(tr("Share"), format=".1%")]
        rows = [(name, moments.derivatives[name], share) for name, share in moments.shares.items()]
        note = tr("To first order, g has mean {mean:.5g} and deviation {std:.5g}.", mean=moments.mean, std=moments.std)
        shown.append(Table(title, columns, rows, note, page, brief=not point))
    return shown


def _sample_sizes(study: Reliability, answer: Estimate, page: str) -> Table | None:
    if samples_needed(answer, 1) is None:
        return None
    columns = [
        Column(tr("Error"), format=".1%", help=tr("Relative to the probability of the rarer outcome.")),
        Column(tr("Samples"), format=",d"),
        Column(tr("By Chebyshev's bound"), format=",d"),
    ]
    errors = sorted({0.2, 0.1, 0.05, 0.01, Z95 * study.target_cov}, reverse=True)
    rows = [(error, samples_needed(answer, error), samples_needed(answer, error, True)) for error in errors]
    note = tr("What plain Monte Carlo would need at this probability, for 95% confidence.")
    return Table(tr("Samples for a wanted error"), columns, rows, note, page, brief=False)


def inputs(study: Reliability) -> list[Table]:
    formulas = Table(
        tr(SYSTEMS[study.system]), [Column(tr("Limit state")), Column(tr("Formula"))], list(study.texts().items())
    )
    tables = [formulas, blocks.variables_table(study.variables)]
    if study.constants:
        columns = [Column(tr("Constant")), Column(tr("Value"), format=".10g")]
        tables.append(Table(tr("Constants"), columns, list(study.constants.items())))
    if study.correlations:
        tables.append(blocks.correlations_table(study.correlations))
    names = ("samples", "target_cov", "target_pf", "target_beta", "design_parameter", "design_from", "design_to")
    given = [name for name in names if getattr(study, name) not in (None, "")]
    settings = [(declared(Reliability)[name].spec.name(), getattr(study, name), "") for name in given]
    return [*tables, facts(tr("Computation"), [(tr("Method"), tr(METHOD_NAMES[study.method]), ""), *settings])]
