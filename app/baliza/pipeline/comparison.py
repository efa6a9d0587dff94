"""Two pipelines' rankings side by side, for a what-if."""

import numpy as np

from baliza.core.display import Axis, Bars, Chart, Column, Presentation, Table
from baliza.core.i18n import tr
from baliza.pipeline.present import MOST_BARS
from baliza.pipeline.ranking import Ranking
from baliza.pipeline.revision import differences_table
from baliza.pipeline.study import Pipeline


def compare(base: Pipeline, base_result: Ranking, other: Pipeline, other_result: Ranking) -> Presentation:
    before, after = ({row["id"]: row for row in result.rows()} for result in (base_result, other_result))
    names = list(after | before)
    rows = []
    for name in names:
        old, new = before.get(name, {}), after.get(name, {})
        change = new["expected_loss"] / old["expected_loss"] - 1 if new and old.get("expected_loss") else None
        rows.append(
            (name, old.get("rank"), new.get("rank"), old.get("expected_loss"), new.get("expected_loss"), change)
        )
    moved = [name for name, old_rank, new_rank, *_ in rows if old_rank != new_rank]
    headline = (
        tr("Against “{base}”, these sections change rank: {sections}.", base=base.name, sections=moved)
        if moved
        else tr("The ranking is the same as in “{base}”.", base=base.name)
    )
    detail = tr("{first} comes first here, and {base_first} there.", first=names[0], base_first=next(iter(before)))
    if base_result.max_losses != other_result.max_losses:
        detail += " " + tr("The largest losses differ, so compare the ranks and not the sizes of the losses.")
    shown = rows[:MOST_BARS]
    bars = [
        Bars(
            np.arange(len(shown)) + shift,
            [row[column] or 0.0 for row in shown],
            study.name,
            colour,
            width=0.38,
            horizontal=True,
        )
        for study, column, shift, colour in ((base, 3, -0.2, 6), (other, 4, 0.2, 0))
    ]
    columns = [
        Column(tr("Section")),
        *(Column(f"{tr('Rank')}\n{study.name}", format="d") for study in (base, other)),
        *(Column(f"{tr('Expected loss')}\n{study.name}", format=".4e") for study in (base, other)),
        Column(tr("Change"), format="+.1%"),
    ]
    sections = Axis(tr("Section"), categories=names[:MOST_BARS], inverted=True)
    return Presentation(
        headline,
        [
            Chart(
                tr("Expected loss"), Axis(tr("Expected loss")), sections, bars, height=max(220, 80 + 20 * len(shown))
            ),
            Table(tr("The two rankings"), columns, rows),
            differences_table(base, other, base.name, other.name),
        ],
        detail,
    )
