"""The study that fits distributions to a column of measured values."""

from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from baliza.core.errors import InputError
from baliza.core.fields import Spec, unknown
from baliza.core.i18n import Message, msg
from baliza.core.study import Result, Run, Study
from baliza.probability.fitting import LAWS, USUAL_LAWS, Fit, fit_all

MADE_UP = (
    11.73,
    10.61,
    12.84,
    11.12,
    14.79,
    11.94,
    10.23,
    12.31,
    13.92,
    11.43,
    12.02,
    16.37,
    10.88,
    12.58,
    11.29,
    13.34,
)
"""What a new study starts with."""


class DistributionFit(Study):
    kind: Literal["distribution_fit"] = "distribution_fit"
    quantity: Annotated[str, Spec("Quantity", help="What was measured, for the titles of plots.")] = ""
    unit: Annotated[str, Spec("Unit", help="The unit of the values. Nothing is converted.")] = ""
    data: Annotated[
        tuple[float, ...],
        Spec("Observations", help="Independent measurements, at least five.", editor="widgets.fit_data:DataEditor"),
    ]
    laws: Annotated[
        tuple[str, ...],
        Spec("Distributions to try", choices=LAWS, help="A shifted distribution also fits its lower bound."),
    ] = USUAL_LAWS
    shift: Annotated[
        float,
        Spec(
            "Known lower bound",
            help="Where the distributions that would start at zero start, such as the threshold of a record of peaks.",
        ),
    ] = 0.0
    samples: Annotated[
        int,
        Spec(
            "Resamples for the tests",
            ge=199,
            le=20_000,
            help="Each is drawn from the fitted distribution and fitted again, to find the limits of the tests.",
        ),
    ] = 999

    @model_validator(mode="after")
    def _check_laws(self) -> Self:
        for index, law in enumerate(self.laws):
            if law not in LAWS:
                raise InputError(unknown(law, LAWS), "laws", index)
        return self


class FitResult(Result):
    fits: tuple[Fit, ...]  # best first
    failures: dict[str, Message]

    def summary(self) -> dict[str, Any]:
        best = self.fits[0]
        return {
            "count": best.count,
            "best": None if best.rejected else best.law,
            "fits": {found.law: _summary(found) for found in self.fits},
            "no_fit": self.failures,
        }


def _summary(found: Fit) -> dict[str, Any]:
    law, chi_square = found.variable.law(), found.chi_square
    return {
        "mean": law.mean,
        "std": law.std,
        **found.parameters,
        "standard_errors": found.standard_errors,
        "log_likelihood": found.log_likelihood,
        "aic": found.aic,
        "ks": found.ks.statistic,
        "ks_limit": found.ks.limit,
        "ad": found.ad.statistic,
        "ad_limit": found.ad.limit,
        "chi_square": chi_square and chi_square.statistic,
        "chi_square_p": chi_square and chi_square.p,
        "rejected": found.rejected if found.tested else None,
        "variable": found.variable.model_dump(),
    }


def _holds_made_up(data: tuple[float, ...]) -> bool:
    """Whether some of MADE_UP are left, as after a shorter column is pasted over them: the last, or three in a row."""
    runs = set(zip(MADE_UP, MADE_UP[1:], MADE_UP[2:], strict=False))
    return data[len(MADE_UP) - 1 :] == MADE_UP[-1:] or not runs.isdisjoint(zip(data, data[1:], data[2:], strict=False))


def compute(study: DistributionFit, run: Run) -> FitResult:
    if not study.laws:
        raise InputError(msg("choose at least one distribution"), "laws")
    try:
        found = fit_all(study.data, study.laws, study.shift, study.samples, run)
    except InputError as error:
        raise error.within("data") from None
    reasons = [
        msg("{law} has no fit: {reason}.", law=Message(LAWS[law]), reason=reason)
        for law, reason in found.failures.items()
    ]
    if not found.fits:
        raise InputError(problem for reason in reasons for problem in InputError(reason, "laws").problems)
    made_up = msg("These data hold made-up example values, not measurements. Paste or import your own.")
    return FitResult(
        fits=found.fits,
        failures=found.failures,
        warnings=(*([made_up] if _holds_made_up(study.data) else []), *found.warnings, *reasons),
        method="maximum-likelihood",
        seed=run.seed if any(each.resampled for each in found.fits) else None,
    )
