"""Expected loss per section, and the ranking that follows from it."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from baliza.core.errors import InputError
from baliza.core.i18n import Message, msg
from baliza.core.study import Array, Floats, Result, Run
from baliza.decision.preferences import DecisionMaker
from baliza.decision.ranks import ranks
from baliza.decision.utility import Curve
from baliza.pipeline import checks, expectation
from baliza.pipeline.basis import preference_warnings
from baliza.pipeline.physics import Consequences, consequences
from baliza.pipeline.study import DIMENSIONS, Pipeline

AS_PUBLISHED = msg(
    "As published (2015): the outcome in which nobody is hurt counts as the worst. "
    "Use this to compare with that work, never to decide."
)
_PAIRS_PER_STEP = 20_000


class Ranking(Result):
    """Arrays follow the study's order of sections and scenarios."""

    ids: tuple[str, ...]
    losses: Array  # (sections, scenarios, dimensions), each times its probability and scale constant
    radius: Array
    flux: Array  # (sections, scenarios)
    max_losses: dict[str, float]
    constants: dict[str, float]
    as_published: bool

    @property
    def by_dimension(self) -> Floats:
        return np.sort(self.losses, axis=1).sum(axis=1)  # sorted, so that the order of scenarios moves no last digit

    @property
    def totals(self) -> Floats:
        return self.by_dimension.sum(axis=1)

    def order(self) -> list[int]:
        """Indices of the sections, riskiest first; ties go by name."""
        places = ranks(self.totals)
        if np.unique(places).size == places.size:
            return np.argsort(places).tolist()
        return sorted(range(len(self.ids)), key=lambda i: (places[i], _natural(self.ids[i])))

    def rows(self) -> list[dict[str, Any]]:
        order = self.order()
        parts = self.by_dimension[order]
        totals = parts.sum(axis=1)
        places = ranks(totals)
        gaps: list[Any] = [*np.where(np.diff(places) == 0, 0.0, -np.diff(totals)).tolist(), None, None]
        return [
            {
                "id": self.ids[section],
                "rank": place,
                "expected_loss": total,
                "risk": total - 1,
                **dict(zip(DIMENSIONS, part, strict=True)),
                "gap": gaps[i],
                "ratio": gaps[i] / gaps[i + 1] if gaps[i + 1] else None,
                "danger_radius_m": float(self.radius[section]),
            }
            for i, (section, place, total, part) in enumerate(
                zip(order, places.tolist(), totals.tolist(), parts.tolist(), strict=True)
            )
        ]

    def summary(self) -> dict[str, Any]:
        return {"sections": self.rows(), "as_published": self.as_published}


def _natural(name: str) -> list[Any]:
    return [(len(part), part) if i % 2 else part for i, part in enumerate(re.split("([0-9]+)", name))]


def checked_consequences(pipeline: Pipeline) -> tuple[checks.Inputs, Consequences]:
    inputs = checks.numbers(pipeline)
    with np.errstate(all="ignore"):
        found = consequences(inputs, pipeline.constants)
        finite = np.isfinite(sum(vars(found).values())).all(axis=1)
    if not finite.all():
        names = [pipeline.sections.id[i] for i in np.flatnonzero(~finite)]
        raise InputError(msg("the inputs of {sections} are too extreme to compute; check their units", sections=names))
    return inputs, found


def curves_of(person: DecisionMaker, found: Consequences) -> dict[str, Curve]:
    """The decision maker's curves, with blank largest losses filled from this pipeline."""
    if not person.preferences:
        raise InputError(
            msg(
                "there are no preferences yet: fill in the Preferences sheet, "
                "or elicit them in the window's Preferences step"
            )
        )
    defaults, curves = found.largest_losses(), {}
    for name, label in DIMENSIONS.items():
        try:
            curves[name] = person.preferences[name].curve(defaults[name])
        except InputError as error:
            raise InputError(error.problems[0].message, place=str(Message(label))) from None
    return curves


def constants_of(person: DecisionMaker) -> Floats:
    """The scale constants in the order of DIMENSIONS, rescaled to sum to 1."""
    k = np.array([person.preferences[name].k for name in DIMENSIONS])
    return k / math.fsum(k)


def expected_losses(found: Consequences, curves: Mapping[str, Curve], as_published: bool = False) -> Floats:
    """E[ℓ] given each scenario, with the dimensions on a new last axis; neither π nor k is applied."""
    human = expectation.people_hurt(curves["human"], found.people, found.hurt)
    if as_published:
        human += expectation.nobody_hurt(found.people, found.hurt)
    environmental = expectation.burnt_area(curves["environmental"], found.vegetated, found.burn)
    financial = expectation.money_lost(curves["financial"], found.fixed_cost, found.fire_cost)
    return np.stack([human, environmental, financial], axis=-1)


def rank(pipeline: Pipeline, run: Run) -> Ranking:
    inputs, found = checked_consequences(pipeline)
    curves = curves_of(pipeline.decision_maker, found)
    k = constants_of(pipeline.decision_maker)
    count, scenarios = pipeline.shape
    losses = np.empty((count, scenarios, len(DIMENSIONS)))
    step = max(1, _PAIRS_PER_STEP // scenarios)
    for start in range(0, count, step):
        run.progress(start / count)
        part = Consequences(**{name: values[start : start + step] for name, values in vars(found).items()})
        losses[start : start + step] = expected_losses(part, curves, pipeline.as_published)
    return Ranking(
        ids=pipeline.sections.id,
        losses=losses * inputs["pi"][..., None] * k,
        radius=found.radius[:, 0],
        flux=found.flux,
        max_losses={name: curve.max_loss for name, curve in curves.items()},
        constants=dict(zip(DIMENSIONS, k.tolist(), strict=True)),
        as_published=pipeline.as_published,
        method="as-published" if pipeline.as_published else "complete",
        warnings=tuple(warnings_of(pipeline, inputs, found, curves)),
    )


def warnings_of(
    pipeline: Pipeline, inputs: checks.Inputs, found: Consequences, curves: Mapping[str, Curve]
) -> Iterator[Message]:
    if pipeline.as_published:
        yield AS_PUBLISHED
    total = math.fsum(preference.k for preference in pipeline.decision_maker.preferences.values())
    if abs(total - 1) > 1e-6:
        yield msg("The scale constants sum to {total}; they were rescaled to sum to 1.", total=total)
    yield from preference_warnings(pipeline.decision_maker, curves)
    for name, means in found.means().items():
        if clipped := int((means > curves[name].max_loss * (1 + 1e-12)).sum()):
            yield msg(
                "{dimension}: the mean loss exceeds the largest loss ({top:.4g}) in {count} of the {pairs} "
                "section-scenario pairs. Losses beyond it all count alike.",
                dimension=Message(DIMENSIONS[name]),
                top=curves[name].max_loss,
                count=clipped,
                pairs=means.size,
            )
    for name, low, high, unit in (("d", 0.005, 3.0, "m"), ("P0", 1e3, 5e7, "Pa"), ("Pw", 50.0, 2e4, "Pa")):
        if odd := np.flatnonzero((inputs[name] < low) | (inputs[name] > high)).tolist():
            yield msg(
                "{symbol} lies outside the usual {low} to {high} {unit} in {sections}; check its unit.",
                symbol=name,
                low=low,
                high=high,
                unit=unit,
                sections=[pipeline.sections.id[i] for i in odd],
            )
    yield from pipeline.import_warnings
