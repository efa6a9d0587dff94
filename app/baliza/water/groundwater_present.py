"""How a groundwater study's result is shown."""

import numpy as np

from baliza.core.display import Axis, Band, Cell, Chart, Column, Line, Points, Presentation, Rule, Series, Table
from baliza.core.fields import declared
from baliza.core.i18n import number, tr
from baliza.probability.blocks import sample_size
from baliza.probability.present import importance_chart, probability_text
from baliza.probability.records import METHOD_NAMES, Estimate
from baliza.water.groundwater import Aquifer, Case, Groundwater, GroundwaterResult

_MOST_PROFILES = 4


def present(study: Groundwater, result: GroundwaterResult) -> Presentation:
    worst = max(result.cases, key=lambda case: (case.answer.pf or 0, case.years, case.source_ug_l))
    blocks = [
        _curves(study, result),
        _verdicts(result),
        _methods(study, result),
        *_profile(study, result),
        *_design_points(result),
    ]
    return Presentation(
        _headline(study, result, worst),
        blocks,
        _detail(result, worst),
        "neutral" if result.acceptable is None else "good" if result.acceptable else "bad",
        tr(
            "Advection and dispersion from a constant source (Ogata & Banks, 1961), as in Godoy & Napa-García (2017). "
            "It holds for saturated uniform soil, steady one-dimensional flow, a clean start and linear sorption, "
            "without decay."
        ),
    )


def _headline(study: Groundwater, result: GroundwaterResult, worst: Case) -> str:
    verdicts = [case.acceptable(result.acceptable_pf) for case in result.cases]
    values = {"limit": study.limit_ug_l, "distance": study.distance_m, "target": study.acceptable_pf}
    if result.acceptable:
        return tr(
            "Acceptable: the probability of exceeding {limit} µg/L at {distance} m is within {target} in every case.",
            **values,
        )
    if result.acceptable is None:
        return tr(
            "Undecided: in {count} of {total} cases the probability is unknown or too close to {target} to tell.",
            count=verdicts.count(None),
            total=len(verdicts),
            **values,
        )
    return tr(
        "Not acceptable: the probability of exceeding {limit} µg/L at {distance} m reaches {pf}, above the "
        "acceptable {target}.",
        pf=_text(worst.answer),
        **values,
    )


def _detail(result: GroundwaterResult, worst: Case) -> str:
    if result.acceptable is not False:
        return ""
    return tr(
        "Cases that are not acceptable: {count} of {total}. The worst is {source} µg/L at year {years}.",
        count=[case.acceptable(result.acceptable_pf) for case in result.cases].count(False),
        total=len(result.cases),
        source=worst.source_ug_l,
        years=worst.years,
    )


def _text(estimate: Estimate) -> str:
    if estimate.only_bounded and estimate.interval:
        low, high = estimate.interval
        return f"> {probability_text(low)}" if estimate.failures else f"< {probability_text(high)}"
    return "–" if estimate.pf is None else probability_text(estimate.pf)


def _pf(estimate: Estimate | None) -> float | None:
    return estimate.pf if estimate and not estimate.only_bounded else None


def _year(years: float) -> str:
    return tr("Year {years}", years=years)


def _curves(study: Groundwater, result: GroundwaterResult) -> Chart:
    """Against the source, a curve for each time; or against time, if there is only one source."""
    by_time = len(set(study.source_ug_l)) == 1 < len(set(study.years))
    groups: dict[str, dict[float, Case]] = {}
    for case in result.cases:
        name = f"{number(case.source_ug_l, '.6g')} µg/L" if by_time else _year(case.years)
        groups.setdefault(name, {})[case.years if by_time else case.source_ug_l] = case
    series: list[Series] = []
    for colour, (name, cases) in enumerate(groups.items()):
        known = [(x, case.answer) for x, case in sorted(cases.items()) if case.answer.pf is not None]
        if known:
            x, answers = zip(*known, strict=True)
            low, high = np.array([each.interval or (each.pf, each.pf) for each in answers]).T
            series += [
                Band(x, low, high, colour=colour),
                Line(x, [each.pf for each in answers], name, colour, markers=True),
            ]
    for method, symbol in (("form", "+"), ("sorm", "x")):
        marks = [
            (x, pf) for cases in groups.values() for x, case in cases.items() if (pf := _pf(getattr(case, method)))
        ]
        if marks:
            places, values = np.array(marks).T
            series.append(Points(places, values, method.upper(), "text" if method == "form" else "muted", symbol, 9))
    series.append(Rule(result.acceptable_pf, tr("Acceptable probability")))
    shown = [pf for case in result.cases if (pf := case.answer.pf)]
    log = min(shown, default=1) < 0.02
    lowest = max(min([*shown, result.acceptable_pf]), result.acceptable_pf * 1e-8) / 3
    highest = min(max([*shown, result.acceptable_pf]) * 3, 1.5)
    sources = [source for source in study.source_ug_l if source]
    return Chart(
        tr("Probability of exceeding the limit"),
        Axis(tr("Time"), "years")
        if by_time
        else Axis(tr("Source concentration"), "µg/L", log=bool(sources) and max(sources) > 10 * min(sources)),
        Axis(tr("Probability"), log=log, limits=(lowest, highest) if log else (-0.02, 1.04)),
        series,
        height=290,
    )


def _case_columns() -> list[Column]:
    return [Column(tr("Time"), "years", ".6g"), Column(tr("Source"), "µg/L", ".6g")]


def _verdicts(result: GroundwaterResult) -> Table:
    words = {True: tr("acceptable"), False: tr("not acceptable"), None: tr("undecided")}
    columns = [
        *_case_columns(),
        Column(tr("Probability"), format=".5g"),
        Column(tr("95% from"), format=".5g"),
        Column(tr("95% to"), format=".5g"),
        Column(tr("Verdict")),
    ]
    rows = [
        (
            case.years,
            case.source_ug_l,
            *(value and _rounded(value) for value in (_pf(case.answer), *(case.answer.interval or (None, None)))),
            words[case.acceptable(result.acceptable_pf)],
        )
        for case in result.cases
    ]
    methods = dict.fromkeys(tr(METHOD_NAMES[case.answer.method]) for case in result.cases if not case.note)
    note = tr("Found by: {methods}.", methods=list(methods)) if methods else ""
    return Table(tr("Cases"), columns, rows, note)


def _rounded(p: float) -> float:
    """To three digits of the rarer outcome, which is all that sampling gives."""
    return float(format(p, ".3g")) if p <= 0.9 else 1 - float(format(1 - p, ".3g"))


def _methods(study: Groundwater, result: GroundwaterResult) -> Table:
    columns = [
        *_case_columns(),
        Column(tr("β by FORM"), format=".4f", help=tr("Negative when the median aquifer already exceeds the limit.")),
        *(Column(name, format=".5g") for name in ("FORM", "SORM", tr("Monte Carlo"))),
        Column(tr("Standard error"), format=".2g", help=tr("Of the Monte Carlo figure.")),
    ]
    rows: list[list[Cell]] = []
    for case in result.cases:
        sampled, pf = case.monte_carlo, _pf(case.monte_carlo)
        error = (pf * (1 - pf) / sampled.samples) ** 0.5 if sampled and pf else None
        shown: Cell = _text(sampled) if sampled and sampled.only_bounded else pf
        rows.append(
            [
                case.years,
                case.source_ug_l,
                case.form.beta if case.form else None,
                _pf(case.form),
                _pf(case.sorm),
                shown,
                error,
            ]
        )
    target = study.acceptable_pf
    note = ""
    if target > 1e-100:
        note = tr(
            "To measure a probability of {target} to within a tenth with 95% confidence, plain Monte Carlo needs "
            "{normal:.3g} samples, or {chebyshev:.3g} by Chebyshev's inequality.",
            target=target,
            normal=float(sample_size(target, target / 10)),
            chebyshev=float(sample_size(target, target / 10, chebyshev=True)),
        )
    return Table(tr("Methods side by side"), columns, rows, note, tr("Methods"))


def _profile(study: Groundwater, result: GroundwaterResult) -> list[Chart | Table]:
    if not result.profiles:
        return []
    source, page, x = max(study.source_ug_l), tr("Profile"), result.distances
    colours = {years: place for place, years in enumerate(dict.fromkeys(study.years))}
    places = np.unique(np.linspace(0, len(result.profiles) - 1, _MOST_PROFILES).round().astype(int))
    series: list[Series] = []
    for profile in (result.profiles[place] for place in places):
        (low, median, high), colour = source * profile.quantiles, colours[profile.years]
        series += [Line(x, edge, colour=colour, dashed=True, width=1) for edge in (low, high)]
        series.append(Line(x, median, _year(profile.years), colour, width=3))
    series += [
        Rule(study.limit_ug_l, tr("Allowed concentration")),
        Rule(study.distance_m, tr("Receptor"), "text", True),
    ]
    chart = Chart(
        tr("Concentration along the flow, from a source of {source} µg/L", source=source),
        Axis(tr("Distance from the source"), "m"),
        Axis(tr("Concentration"), "µg/L"),
        series,
        tr("The solid line is the median; 90% of the sampled aquifers lie between the dashed ones."),
        page,
        height=290,
    )
    columns = [*_case_columns(), *(Column(name, "µg/L", ".3g") for name in ("5%", tr("Median"), "95%"))]
    rows = [
        (profile.years, each, *(each * share for share in profile.at_receptor))
        for profile in result.profiles
        for each in study.source_ug_l
    ]
    return [chart, Table(tr("Concentration at the receptor"), columns, rows, page=page, brief=False)]


def _design_points(result: GroundwaterResult) -> list[Chart | Table]:
    found = [(case, case.design_point) for case in result.cases if case.design_point]
    if not found:
        return []
    worst, point = min(found, key=lambda pair: pair[1].beta)
    specs, page = {name: declared(Aquifer)[name].spec for name in point.values}, tr("Design points")
    title = tr("Importance, for {source} µg/L at year {years}", source=worst.source_ug_l, years=worst.years)
    columns = [
        *_case_columns(),
        *(Column(spec.symbol, spec.unit, help=spec.name()) for spec in specs.values()),
        *(Column(tr("Share of {name}", name=spec.symbol), format=".1%") for spec in specs.values()),
    ]
    rows = [(case.years, case.source_ug_l, *each.values.values(), *each.importance.values()) for case, each in found]
    note = tr(
        "The most likely aquifer in which the concentration just equals the limit, and each property's importance."
    )
    shares = {tr(specs[name].label): share for name, share in point.importance.items()}
    return [importance_chart(shares, title, page), Table(tr("Design points"), columns, rows, note, page, brief=False)]
