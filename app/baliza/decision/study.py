"""The study `elicitation`: curves and scale constants from answers that are already known, for any dimensions."""

import itertools
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import StrictFloat, model_validator

from baliza.core.display import Axis, Bars, Chart, Column, Presentation, Table
from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec, declared, unknown
from baliza.core.i18n import mark, msg, tr, unit_text
from baliza.core.study import Kind, Result, Run, Study
from baliza.decision.charts import curve_chart
from baliza.decision.lotteries import attitude
from baliza.decision.preferences import Preference
from baliza.decision.tradeoffs import constants_from
from baliza.decision.utility import SHAPES, Curve, ShapeName

_EDITORS = "pipeline.preferences.study_editors:"


class Dimension(Model):
    shape: Annotated[ShapeName, declared(Preference)["shape"].spec] = "linear"
    max_loss: Annotated[float, Spec("Largest loss", symbol="M", help="Losses beyond this all count alike.", gt=0)]
    certainty_equivalent: Annotated[
        float | None,
        Spec(
            "Certainty equivalent",
            symbol="CE",
            help="The sure loss that is as bad as a 50/50 lottery between no loss and the largest. It may replace a.",
            gt=0,
        ),
    ] = None
    a: Annotated[float | None, declared(Preference)["a"].spec] = None
    unit: Annotated[str, Spec("Unit", help="What this dimension's losses are counted in.")] = ""

    @model_validator(mode="after")
    def _check_curve(self) -> Self:
        self.curve()
        return self

    def curve(self) -> Curve:
        return Preference.parse(self.model_dump(exclude={"unit"}) | {"k": 1}).curve(self.max_loss)


class Elicitation(Study):
    kind: Literal["elicitation"] = "elicitation"
    dimensions: Annotated[
        dict[str, Dimension],
        Spec(
            "Dimensions",
            help="Each kind of loss, with its largest value and the shape of its utility curve.",
            editor=_EDITORS + "DimensionsEditor",
        ),
    ]
    order: Annotated[
        tuple[str, ...],
        Spec(
            "Order of the dimensions",
            help="With all at their worst, the one to bring to its best first, then second, and so on.",
            editor=_EDITORS + "OrderEditor",
        ),
    ]
    indifference: Annotated[
        dict[str, StrictFloat],
        Spec(
            "Levels of indifference",
            help="For each later dimension, the loss in the first one at which “that loss, and the later one at its "
            "worst” is as good as “the first at its worst, and the later one at its best”.",
            editor=_EDITORS + "LevelsEditor",
        ),
    ] = {}  # noqa: RUF012 (pydantic copies it)

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        if not self.dimensions:
            raise InputError(msg("needs at least {count} entries", count=1), "dimensions")
        for field in ("dimensions", "order", "indifference"):
            seen = set()
            for index, name in enumerate(getattr(self, field)):
                place = (field, index if field == "order" else name)
                if not name.strip():
                    raise InputError(msg("a name is required"), *place)
                if name.strip() in seen:
                    raise InputError(msg("“{name}” is given twice", name=name.strip()), *place)
                if name not in self.dimensions:
                    raise InputError(unknown(name, self.dimensions), *place)
                seen.add(name.strip())
        for field, wanted in (("order", self.dimensions), ("indifference", self.order[1:])):
            for name in (name for name in wanted if name not in getattr(self, field)):
                raise InputError(msg("“{name}” is missing", name=name), field)
        first = self.order[0]
        if first in self.indifference:
            raise InputError(
                msg("“{name}” is first in the order, and takes no level", name=first), "indifference", first
            )
        levels = Spec("Level", ge=0, lt=self.dimensions[first].max_loss)
        for name, level in self.indifference.items():
            if not levels.allows(level):
                raise InputError(levels.out_of_range(level), "indifference", name)
        return self


class Elicited(Result):
    a: dict[str, float | None]  # None for a linear curve
    k: dict[str, float]

    def summary(self) -> dict[str, Any]:
        return {"a": self.a, "k": self.k}


def compute(study: Elicitation, run: Run) -> Elicited:
    curves = {name: study.dimensions[name].curve() for name in study.order}
    ratios = [float(curves[study.order[0]].utility(study.indifference[name])) for name in study.order[1:]]
    k = dict(zip(study.order, constants_from(ratios).tolist(), strict=True))
    for name in (name for name in k if k[name] <= 0):
        raise InputError(msg("this level is as bad as the largest loss, which leaves no weight"), "indifference", name)
    return Elicited(
        a={name: None if curve.shape == "linear" else curve.a for name, curve in curves.items()},
        k=k,
        warnings=tuple(
            msg(
                "The order puts {first} before {second}, but the levels of indifference give {second} the larger "
                "constant. The levels were followed.",
                first=first,
                second=second,
            )
            for first, second in itertools.pairwise(study.order)
            if k[second] > k[first] * (1 + 1e-12)
        ),
    )


def present(study: Elicitation, result: Elicited) -> Presentation:
    names = sorted(result.k, key=lambda name: -result.k[name])
    curves = {name: study.dimensions[name].curve() for name in names}
    bars = Chart(
        tr("Scale constants"),
        Axis(tr("Scale constant")),
        Axis(tr("Dimension"), categories=names, inverted=True),
        [Bars([i], [result.k[name]], colour=i, horizontal=True) for i, name in enumerate(names)],
        height=90 + 30 * min(len(names), 12),
    )
    table = Table(
        tr("Preferences"),
        [
            Column(tr("Dimension")),
            Column("k", format=".4f", help=tr("Scale constant")),
            Column(tr("Function")),
            Column("a", format=".6g", help=tr("Curve parameter")),
            Column(tr("Largest loss"), format=".6g"),
            Column(tr("Attitude")),
        ],
        [
            (name, result.k[name], tr(SHAPES[c.shape]), result.a[name], c.max_loss, str(attitude(c)))
            for name, c in curves.items()
        ],
    )
    pictures = []
    for index, (name, curve) in enumerate(curves.items()):
        given = study.dimensions[name]
        answer = (np.array([given.certainty_equivalent]), np.array([0.5])) if given.certainty_equivalent else None
        pictures.append(curve_chart(f"{name}: {attitude(curve)}", curve, Axis(tr("Loss"), given.unit), index, answer))
    return Presentation(
        tr("The largest scale constant is that of {name}, {k:.3f}.", name=names[0], k=result.k[names[0]]),
        [bars, table, *pictures],
        detail=tr(
            "A constant is the worth of bringing a dimension from its largest loss to none, so it holds for that "
            "range only."
        ),
        method=tr(
            "Each curve passes through its certainty equivalent. The constants follow from the levels of indifference, "
            "kj = k1·u1(Sj), and sum to 1 (Medeiros 2015, equations 3-53 to 3-55)."
        ),
    )


def inputs(study: Elicitation) -> list[Table]:
    fields, levels = declared(Dimension), study.indifference
    columns = [Column(tr(fields[name].spec.label), format=".7g") for name in fields]
    rows = [
        (name, tr(SHAPES[d.shape]), d.max_loss, d.certainty_equivalent, d.a, unit_text(d.unit), levels.get(name))
        for name, d in zip(study.order, map(study.dimensions.__getitem__, study.order), strict=True)
    ]
    level = Column(tr("Level of indifference"), study.dimensions[study.order[0]].unit, ".7g")
    return [Table(tr("Order of the dimensions"), [Column(tr("Dimension")), *columns, level], rows)]


def example() -> Elicitation:
    human, financial, environmental = tr("Human"), tr("Financial"), tr("Environmental")
    return Elicitation(
        dimensions={
            human: Dimension(shape="exponential", max_loss=25, certainty_equivalent=21.5, unit=tr("people")),
            financial: Dimension(shape="logistic", max_loss=82e6, certainty_equivalent=53e6, unit="$"),
            environmental: Dimension(max_loss=412, unit="m²"),
        },
        order=(human, financial, environmental),
        indifference={financial: 12, environmental: 21},
    )


ELICITATION = Kind(
    title=mark("Elicitation"),
    description=mark("Utility curves and scale constants from answers that you already have, for any dimensions."),
    study=Elicitation,
    result=Elicited,
    compute=compute,
    present=present,
    example=example,
    inputs=inputs,
)
