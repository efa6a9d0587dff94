"""What a probability is a probability of: a moment, a storm or a year."""

import math
from typing import Annotated, Any, Literal, Protocol

from baliza.coastal.waves import HOURS_A_YEAR
from baliza.core.display import Cell, Column, Table
from baliza.core.fields import Spec
from baliza.core.i18n import number, tr

Basis = Annotated[
    Literal["sea_state", "storm", "annual_maximum"],
    Spec(
        "The variables describe",
        help="Everyday sea states give a fraction of time. Only annual maxima give an annual probability directly.",
        choices={"sea_state": "Any sea state", "storm": "One storm", "annual_maximum": "The annual maximum"},
        group="Time basis",
    ),
]
EpisodeHours = Annotated[
    float,
    Spec(
        "Mean episode length",
        "h",
        "τ",
        "How long an exceedance lasts. It only serves to count episodes a year.",
        ge=0.01,
        le=HOURS_A_YEAR,
        group="Time basis",
        when=("time_basis", ("sea_state",)),
    ),
]
StormRate = Annotated[
    float | None,
    Spec(
        "Storms a year",
        help="The mean number of storms that the variables describe.",
        gt=0,
        le=HOURS_A_YEAR,
        group="Time basis",
        when=("time_basis", ("storm",)),
    ),
]
ReferenceYears = Annotated[
    float,
    Spec(
        "Reference period",
        "years",
        help="For the chance of at least one failure in that time.",
        gt=0,
        le=1e4,
        group="Time basis",
        when=("time_basis", ("storm", "annual_maximum")),
    ),
]


class Timed(Protocol):
    time_basis: Literal["sea_state", "storm", "annual_maximum"]
    episode_hours: float
    storms_per_year: float | None
    reference_years: float


def over_period(annual: float, years: float) -> float:
    """PT = 1 − (1 − P1)^T, for a true annual probability P1 and independent years.

    >>> round(over_period(0.01, 50), 3)
    0.395
    """
    return -math.expm1(years * math.log1p(-annual)) if annual < 1 else 1.0


def in_time(study: Timed, p: float) -> dict[str, float]:
    """What follows from p on the study's basis. A fraction of time gives no annual probability."""
    if study.time_basis == "sea_state":
        return {"hours_per_year": HOURS_A_YEAR * p, "episodes_per_year": HOURS_A_YEAR * p / study.episode_hours}
    rate = (study.storms_per_year or 0) * p
    annual = -math.expm1(-rate) if study.time_basis == "storm" else p
    found = {"annual_probability": annual, "period_probability": over_period(annual, study.reference_years)}
    return found | ({"episodes_per_year": rate} if study.time_basis == "storm" else {})


def percent(p: float) -> str:
    """Three digits, and more where they keep a near certainty from reading as 100%.

    >>> percent(0.003436), percent(0.99987), percent(1 - 1e-9)
    ('0.344%', '99.987%', '> 99.999%')
    """
    if 0.99999 < p < 1:
        return f"> {number(99.999, '.5g')}%"
    return number(100 * p, ".5g" if p > 0.999 else ".3g") + "%"


def measure(study: Timed) -> str:
    """The name of the probability, for axes and columns."""
    if study.time_basis == "sea_state":
        return tr("Fraction of time")
    return tr("Probability per storm") if study.time_basis == "storm" else tr("Annual probability")


def how_often(study: Timed, p: float) -> str:
    """To complete "it fails …"."""
    if study.time_basis == "sea_state":
        return tr("{share} of the time ({hours:.3g} hours a year)", share=percent(p), hours=HOURS_A_YEAR * p)
    if study.time_basis == "storm":
        return tr("in {share} of storms", share=percent(p))
    return tr("with an annual probability of {share}", share=percent(p))


def time_table(study: Timed, p: float, interval: tuple[float, float] | None, page: str) -> Table:
    def figures(value: float) -> list[tuple[str, Any]]:
        found = in_time(study, value)
        rows: list[tuple[str, Any]] = [(measure(study), percent(value))]
        if study.time_basis == "sea_state":
            return [
                *rows,
                (tr("Expected hours a year"), number(found["hours_per_year"], ".3g")),
                (
                    tr("Episodes a year, if each lasts {hours:.3g} h", hours=study.episode_hours),
                    number(found["episodes_per_year"], ".3g"),
                ),
                (
                    tr("At least one in a year, if episodes are independent"),
                    percent(-math.expm1(-min(found["episodes_per_year"], 30))),
                ),
            ]
        if study.time_basis == "storm":
            name = tr("Annual probability, with {rate:.4g} independent storms a year", rate=study.storms_per_year)
            rows.append((name, percent(found["annual_probability"])))
        name = tr("At least once in {years:.4g} years", years=study.reference_years)
        return [*rows, (name, percent(found["period_probability"]))]

    rows: list[list[Cell]] = [[*row, None] for row in figures(p)]
    if interval:
        for row, (_, low), (_, high) in zip(rows, *map(figures, interval), strict=True):
            row[2] = f"{low} – {high}"
    note = (
        tr("A fraction of time is not an annual probability, and its inverse is not a return period.")
        if study.time_basis == "sea_state"
        else tr("Years are taken as independent, which overstates the last figure if fixed uncertainties matter.")
    )
    columns = [Column(tr("Quantity")), Column(tr("Value")), Column(tr("95% interval"))]
    return Table(tr("What it means in time"), columns, rows, note, page)
