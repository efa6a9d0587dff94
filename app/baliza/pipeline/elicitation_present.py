"""Preferences in pictures and tables: curves, the triangle of constants, and decision makers side by side."""

from collections.abc import Mapping, Sequence

import numpy as np

from baliza.core.display import Axis, Chart, Column, Line, Note, Points, Series, Shape, Table
from baliza.core.i18n import currency, listed, shortened, tr, unit_text
from baliza.core.study import Floats
from baliza.decision import charts, sensitivity
from baliza.decision.agreement import Agreement
from baliza.decision.lotteries import Lottery, points
from baliza.decision.preferences import DecisionMaker
from baliza.decision.ranks import ranks
from baliza.decision.shares import ShareColumn, share_figure, share_text
from baliza.decision.utility import Curve
from baliza.pipeline import elicitation_words as words
from baliza.pipeline.elicitation import interviewer
from baliza.pipeline.study import DIMENSIONS, LOSS_UNITS

COLOURS = {"human": 1, "environmental": 2, "financial": 0}
_MOST_PLACES = 12
_MOST_LIVE = 200  # rows that follow a dragged point


def curve_chart(name: str, curve: Curve, found: Sequence[Lottery] = (), title: str = "") -> Chart:
    per = 1e6 if name == "financial" and curve.max_loss >= 2e6 else 1
    unit = tr("{currency} million", currency=currency()) if per > 1 else unit_text(LOSS_UNITS[name])
    axis = Axis(tr(words.SUBJECTS[name]).capitalize() + ("" if name == "human" else f" ({unit})"))
    return charts.curve_chart(title or words.title(name), curve, axis, COLOURS[name], points(found, curve), per)


def lotteries_behind(person: DecisionMaker, name: str, curve: Curve) -> list[Lottery]:
    """The person's latest answers about a dimension, if they were given for the range that it has now."""
    for interview in reversed(person.interviews):
        if interview.about("range", name):
            state = interviewer(interview)
            same_range = state.largest_loss(name) == curve.max_loss
            return [lottery for lottery in state.lotteries(name) if same_range and not lottery.question]
    return []


def preferences_headline(person: DecisionMaker, curves: Mapping[str, Curve]) -> tuple[str, str]:
    if not person.preferences and len(curves) == len(DIMENSIONS):
        return tr("The curves are ready; the scale constants remain."), tr("Elicit the constants, or type them.")
    if not person.preferences:
        return tr("There are no preferences yet."), tr(
            "Start the interview: it draws a curve for each kind of loss, and then weighs the three against each "
            "other. It can be paused at any question."
        )
    weights = {name: p.k for name, p in person.preferences.items()}
    name = max(weights, key=weights.__getitem__)
    shown = words.loss(name, curves[name].max_loss) if name in curves else tr(words.SUBJECTS[name])
    alone = sum(k >= weights[name] - 1e-9 for k in weights.values()) == 1
    return (
        tr("Avoiding “{loss}” weighs the most, with {share} of the total.", loss=shown, share=share_text(weights[name]))
        if alone
        else tr("No one dimension weighs the most.")
    ), tr(
        "A constant is the worth of bringing a dimension from its largest loss to none, so it holds for that range "
        "only."
    )


def triangle_headline(ids: Sequence[str], losses: Floats, k: Floats, parts: Mapping[int, Floats]) -> tuple[str, str]:
    """`parts` is where each section comes first."""
    places = ranks(losses @ k)
    first = int(places.argmin())
    if (places == 1).sum() > 1:
        return tr(
            "{sections} tie as the riskiest sections.", sections=[ids[i] for i in np.flatnonzero(places == 1).tolist()]
        ), ""
    if len(parts) == 1:
        return tr("{first} comes first whatever the scale constants.", first=ids[first]), ""
    share = sensitivity.area(parts[first]) if first in parts else 0.0
    return (
        tr(
            "With the decision maker's constants {first} comes first, as it does in {share} of the triangle.",
            first=ids[first],
            share=share_text(share),
        ),
        tr("First elsewhere in it: {others}.", others=[ids[i] for i in parts if i != first]),
    )


def triangle(title: str, series: Sequence[Series], note: str = "") -> Chart:
    return charts.triangle_chart(title, [words.title(name) for name in DIMENSIONS], series, note)


def region(vertices: Floats, label: str = "") -> list[Series]:
    """The constants that fit the answers."""
    x, y = charts.outline(vertices)
    return [Shape(x, y, label, "accent", opacity=0.45), Line(x, y, colour="accent", width=1.5)]


def point(k: Floats, label: str = "", size: float = 13, symbol: str = "o") -> Points:
    x, y = charts.to_plane(k).T
    return Points(x, y, label, "text", symbol, size)


def live_ranking(ids: Sequence[str], losses: Floats, k: Floats, own: Floats) -> Table:
    """The ranking at the constants k, beside that at the person's `own`."""
    totals = losses @ k
    places, before = ranks(totals), ranks(losses @ own)
    moves = (before - places).tolist()
    return Table(
        tr("Ranking at this point"),
        [
            Column(tr("Rank"), format="d"),
            Column(tr("Section")),
            Column(tr("Expected loss"), format=".3e"),
            Column(tr("Moves")),
        ],
        [
            (
                int(places[i]),
                ids[i],
                float(totals[i]),
                f"{'▲' if moves[i] > 0 else '▼'} {abs(moves[i])}" if moves[i] else "",
            )
            for i in np.argsort(places, kind="stable")[:_MOST_LIVE].tolist()
        ],
        note=tr("The {count} riskiest sections", count=_MOST_LIVE) if len(ids) > _MOST_LIVE else "",
    )


def interval_table(k: Floats, whole: Floats, first: Floats) -> Table:
    def span(ends: Floats) -> str:
        return tr("{low:.3f} to {high:.3f}", low=ends[0], high=ends[1])

    return Table(
        tr("Where the ranking holds"),
        [
            Column(tr("Dimension")),
            Column("k", format=".3f", help=tr("Scale constant")),
            Column(tr("Whole ranking"), help=tr("Within this interval no section changes place.")),
            Column(tr("First place"), help=tr("Within this interval the same section comes first.")),
        ],
        [(words.title(name), float(k[i]), span(whole[i]), span(first[i])) for i, name in enumerate(DIMENSIONS)],
        note=tr("One constant moves at a time, and the other two keep their proportion."),
    )


def agreement_headline(ids: Sequence[str], found: Agreement) -> tuple[str, str]:
    leading = [ids[i] for i in found.order[: found.leading]]
    if found.unanimous.all():
        sentence = tr("All the decision makers rank the sections alike.")
    elif len(leading) > 1:
        sentence = tr("All the decision makers put {sections} at the top, in that order.", sections=leading)
    elif leading:
        sentence = tr("All the decision makers put {section} first.", section=leading[0])
    else:
        firsts = [ids[i] for i in found.order if (found.places[:, i] == 1).any()]
        sentence = tr("The decision makers differ on the first place: {sections}.", sections=firsts)
    return sentence, tr(
        "Sections with the same place for everyone: {count} of {total}. The lowest Kendall's τ between two of them "
        "is {tau}.",
        count=int(found.unanimous.sum()),
        total=len(ids),
        tau=share_figure(float(found.tau.min()), ".2f"),
    )


def _short(name: str, most: int = 18) -> str:
    return shortened(name, max(most, 4))


def side_by_side(ids: Sequence[str], people: Sequence[str], found: Agreement) -> Table:
    return Table(
        tr("Rankings side by side"),
        [
            Column(tr("Section")),
            *(Column(_short(name), format="d", help=name) for name in people),
            Column(tr("All agree")),
        ],
        [(ids[i], *found.places[:, i].tolist(), bool(found.unanimous[i])) for i in found.order.tolist()],
    )


def tau_table(people: Sequence[str], found: Agreement) -> Table:
    return Table(
        tr("Kendall's τ between their rankings"),
        [Column(tr("Decision maker")), *(ShareColumn(_short(name), format=".2f", help=name) for name in people)],
        [(name, *found.tau[i].tolist()) for i, name in enumerate(people)],
        note=tr("1 is the same order, and −1 the opposite."),
    )


def places_chart(ids: Sequence[str], people: Sequence[str], found: Agreement) -> Chart:
    """A line for each section across the people: level lines are agreement, and crossings are not."""
    lowest, x = min(len(ids), _MOST_PLACES), np.arange(len(people))
    shown = found.order[found.places.min(axis=0)[found.order] <= lowest][: lowest * len(people)].tolist()
    series: list[Series] = []
    names: dict[tuple[int, int], list[str]] = {}
    for i in shown:
        same = bool(found.unanimous[i])
        label = tr("Same place for all") if same else tr("Place differs")
        places = np.minimum(found.places[:, i], lowest + 1)  # lower places leave by the bottom edge
        series.append(Line(x, places, label, 0 if same else 5, dashed=not same, markers=True, width=2))
        for side in (0, len(people) - 1):
            names.setdefault((side, int(found.places[side, i])), []).append(ids[i])
    series += [
        Note(side + (0.03 if side else -0.03), place, listed(tied, most=1), anchor=(0 if side else 1, 0.5))
        for (side, place), tied in names.items()
        if place <= lowest
    ]
    return Chart(
        tr("Each section's place"),
        Axis(
            tr("Decision maker"),
            categories=[_short(name, 52 // len(people)) for name in people],
            limits=(-0.4, len(people) - 0.6),
        ),
        Axis(tr("Rank"), inverted=True, categories=[str(i) for i in range(lowest + 1)], limits=(0.5, lowest + 0.5)),
        series,
    )
