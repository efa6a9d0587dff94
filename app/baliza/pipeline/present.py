"""The ranking in words, pictures and tables."""

import numpy as np

from baliza.core.display import Axis, Bars, Chart, Column, Note, Presentation, Series, Table
from baliza.core.i18n import tr, unit_text
from baliza.decision.ranks import ranks
from baliza.decision.utility import SHAPES
from baliza.pipeline.ranking import Ranking
from baliza.pipeline.study import DIMENSIONS, LOSS_UNITS, Pipeline

MOST_BARS = 12
_LOSS = ".4e"


def named(pipeline: Pipeline, index: int) -> str:
    name, description = pipeline.sections.id[index], pipeline.sections.description[index]
    return f"{name} ({description})" if description else name


def headline(pipeline: Pipeline, result: Ranking) -> tuple[str, str]:
    """Which sections come first, and why."""
    order, totals = result.order(), result.totals
    first, places = order[0], ranks(totals)
    if totals[first] == 0:
        return tr("No section has any expected loss."), ""
    leaders = [result.ids[i] for i in order if places[i] == 1]
    if len(order) == 1:
        sentence = tr("{first} is the only section.", first=named(pipeline, first))
    elif len(leaders) > 1:
        sentence = tr("{sections} tie as the riskiest sections.", sections=leaders)
    else:
        sentence = tr(
            "{first} is the riskiest section, followed by {second}, whose expected loss is {lead:.2g}% lower.",
            first=named(pipeline, first),
            second=named(pipeline, order[1]),
            lead=100 * (1 - totals[order[1]] / totals[first]),
        )
    by_dimension, by_scenario = result.losses[first].sum(axis=0), result.losses[first].sum(axis=1)
    scenario, scenarios = int(by_scenario.argmax()), pipeline.scenarios
    about = ", ".join(filter(None, [scenarios.failure_mode[scenario], scenarios.description[scenario]]))
    why = tr(
        "The {dimension} dimension makes up {share:.0%} of the expected loss of {first}, and its weightiest scenario "
        "is {scenario}, with {scenario_share:.0%}.",
        dimension=tr(list(DIMENSIONS.values())[int(by_dimension.argmax())]).lower(),
        share=by_dimension.max() / totals[first],
        first=result.ids[first],
        scenario=scenarios.id[scenario] + (f" ({about})" if about else ""),
        scenario_share=by_scenario.max() / totals[first],
    )
    return (tr("As published (2015): {sentence}", sentence=sentence) if result.as_published else sentence), why


def _stacked(parts: np.ndarray, horizontal: bool) -> list[Series]:
    bases = np.cumsum(parts, axis=1) - parts
    return [
        Bars(np.arange(len(parts)), parts[:, j], tr(label), colour, bases[:, j], horizontal=horizontal)
        for j, (label, colour) in enumerate(zip(DIMENSIONS.values(), (1, 2, 0), strict=True))
    ]


def bars(result: Ranking) -> Chart:
    shown = result.order()[:MOST_BARS]
    cut = len(shown) < len(result.ids)
    return Chart(
        tr("The {count} riskiest sections", count=len(shown)) if cut else tr("Expected loss by dimension"),
        Axis(tr("Expected loss")),
        Axis(tr("Section"), categories=[result.ids[i] for i in shown], inverted=True),
        _stacked(result.by_dimension[shown], horizontal=True),
    )


def section_ends(pipeline: Pipeline) -> np.ndarray:
    """Kilometres from the start of the line to the end of each section."""
    return np.cumsum(np.array(pipeline.sections.L, float)) / 1000


def strip(pipeline: Pipeline, result: Ranking) -> Chart:
    ends, totals = section_ends(pipeline), result.totals
    lengths = np.diff(ends, prepend=0)
    middles = ends - lengths / 2
    rising = np.argsort(totals)  # where sections are thinner than a pixel, the riskiest are drawn last and show
    names = [
        Note(middles[i], 0.5, result.ids[i], on_shade=totals[i])
        for i in np.flatnonzero(lengths > ends[-1] * 0.012 * np.array([len(name) + 1 for name in result.ids]))
    ]
    return Chart(
        tr("Along the pipeline"),
        Axis(tr("Distance"), "km", limits=(0, ends[-1])),
        Axis("", hidden=True, limits=(0, 1)),
        [Bars(middles[rising], np.ones(len(ends)), width=lengths[rising], shades=totals[rising]), *names],
        scale=Axis(tr("Expected loss"), limits=(float(totals.min()), float(totals.max()))),
        height=130,
    )


def section_chart(pipeline: Pipeline, result: Ranking, index: int) -> Chart:
    return Chart(
        tr(
            "{section}: loss by scenario; danger radius {radius:.1f} m",
            section=result.ids[index],
            radius=result.radius[index],
        ),
        Axis(tr("Scenario"), categories=pipeline.scenarios.id),
        Axis(tr("Loss")),
        _stacked(result.losses[index], horizontal=False),
    )


def _dimension_columns() -> list[Column]:
    hint = tr("This dimension's part of the expected loss, its scale constant included.")
    return [Column(tr(label), format=".3e", help=hint) for label in DIMENSIONS.values()]


def section_table(pipeline: Pipeline, result: Ranking, index: int) -> Table:
    scenarios = pipeline.scenarios
    return Table(
        tr("Scenarios of {section}", section=result.ids[index]),
        [
            Column(tr("Scenario")),
            Column(tr("Failure mode")),
            Column(tr("Description")),
            Column(tr("Expected loss"), format=_LOSS),
            *_dimension_columns(),
            Column(tr("Heat flux"), "W/m²"),
        ],
        [
            (
                scenarios.id[j],
                scenarios.failure_mode[j],
                scenarios.description[j],
                sum(parts),
                *parts,
                float(result.flux[index, j]),
            )
            for j, parts in enumerate(result.losses[index].tolist())
        ],
        brief=False,
    )


def ranking_table(pipeline: Pipeline, result: Ranking) -> Table:
    descriptions = dict(zip(pipeline.sections.id, pipeline.sections.description, strict=True))
    return Table(
        tr("Ranking, as published (2015)") if result.as_published else tr("Ranking"),
        [
            Column(tr("Rank"), format="d", help=tr("Sections with equal losses share a rank.")),
            Column(tr("Section")),
            Column(tr("Description")),
            Column(
                tr("Expected loss"),
                format=_LOSS,
                help=tr("From 0, nothing lost, to 1, the worst on every dimension for certain."),
            ),
            *_dimension_columns(),
            Column(tr("Gap"), format=".2e", help=tr("This section's expected loss less that of the next one.")),
            Column(tr("Ratio"), format=".3g", help=tr("This gap over the next gap.")),
            Column(tr("Danger radius"), "m", ".1f", tr("The distance within which a fire harms people.")),
        ],
        [
            (
                row["rank"],
                row["id"],
                descriptions[row["id"]],
                row["expected_loss"],
                *(row[name] for name in DIMENSIONS),
                row["gap"],
                row["ratio"],
                row["danger_radius_m"],
            )
            for row in result.rows()
        ],
    )


def preferences_table(pipeline: Pipeline, result: Ranking) -> Table:
    person = pipeline.decision_maker
    rows = []
    for name, label in DIMENSIONS.items():
        curve = person.preferences[name].curve(result.max_losses[name])
        a = None if curve.shape == "linear" else curve.a
        rows.append(
            (
                tr(label),
                result.constants[name],
                tr(SHAPES[curve.shape]),
                a,
                curve.mirrored,
                curve.max_loss,
                unit_text(LOSS_UNITS[name]),
            )
        )
    return Table(
        tr("Preferences of {name}", name=person.name) if person.name else tr("Preferences"),
        [
            Column(tr("Dimension")),
            Column(tr("Scale constant")),
            Column(tr("Function")),
            Column("a", format=".6g"),
            Column(tr("Mirrored")),
            Column(tr("Largest loss"), format=".6g"),
            Column(tr("Unit")),
        ],
        rows,
        brief=False,
    )


def present(pipeline: Pipeline, result: Ranking) -> Presentation:
    sentence, why = headline(pipeline, result)
    first = result.order()[0]
    return Presentation(
        sentence,
        [
            ranking_table(pipeline, result),
            bars(result),
            strip(pipeline, result),
            section_chart(pipeline, result, first),
            section_table(pipeline, result, first),
            preferences_table(pipeline, result),
        ],
        detail=why,
        method=tr(
            "Multi-attribute expected loss of Brito & Almeida (2009), as set out by Medeiros (2015): for each section, "
            "the sum over accident scenarios of probability × the weighted expected human, environmental and "
            "financial loss of utility. Expectations are exact to 1e-6 relative."
        ),
    )
