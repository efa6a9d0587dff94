"""The random variables that a study is given: their correlations, and checks of their ranges."""

from collections.abc import Mapping
from typing import Annotated

from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec, declared
from baliza.core.i18n import Message, msg
from baliza.probability.joint import Correlations, Joint
from baliza.probability.variables import Variable

Pairs = Annotated[
    Correlations,
    Spec(
        "Correlations",
        help="Pairs that are not listed are uncorrelated.",
        group="Sea and structure",
        editor="widgets.correlations:CorrelationsEditor",
    ),
]


def given(variables: Model) -> dict[str, Variable]:
    return {name: value for name in type(variables).model_fields if (value := getattr(variables, name)) is not None}


def check_paired(variables: Model, laws: Mapping[str, Variable], correlations: Correlations) -> None:
    """Refuses correlations that cannot hold, or that name a variable which is left blank."""
    fields = declared(type(variables))
    for row, pair in enumerate(correlations):
        for name in pair[:2]:
            if name in fields and name not in laws:
                cause = msg("“{name}” is left blank, so remove this pair", name=Message(fields[name].spec.label))
                raise InputError(cause, "correlations", row)
    Joint(laws, correlations)


def check_medians(variables: Model, limits: Mapping[str, tuple[float, float]]) -> None:
    """Refuses a variable that is mostly impossible. One not in `limits` must be positive."""
    for name, variable in given(variables).items():
        median, (low, high) = float(variable.law().ppf(0.5)), limits.get(name, (1e-9, 1e9))
        if not low <= median <= high:
            cause = (
                msg(
                    "its median must be from {low:.4g} to {high:.4g}; found {value:.4g}",
                    low=low,
                    high=high,
                    value=median,
                )
                if name in limits or median > high
                else msg("its median must be above zero; found {value:.4g}", value=median)
            )
            raise InputError(cause, name)


def below_zero_warnings(model: type[Model], positive: Mapping[str, Variable]) -> list[Message]:
    return [
        msg(
            "{name} is negative in {share:.2%} of draws, and is then taken as zero. Truncate it, or choose "
            "another law.",
            name=Message(declared(model)[name].spec.label),
            share=share,
        )
        for name, variable in positive.items()
        if (share := float(variable.law().cdf(-1e-12))) >= 1e-4
    ]
