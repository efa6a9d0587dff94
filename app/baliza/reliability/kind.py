"""Reliability as a kind of study."""

from baliza.core.i18n import mark
from baliza.core.study import Kind
from baliza.probability.variables import Variable
from baliza.reliability.assess import Assessment, assess
from baliza.reliability.present import inputs, present
from baliza.reliability.study import Reliability


def example() -> Reliability:
    """A made-up member: a resistance against a permanent and a variable load."""
    return Reliability(
        variables={
            "R": Variable(distribution="lognormal", mean=260, cov=0.1, unit="kN"),
            "G": Variable(distribution="normal", mean=60, cov=0.1, unit="kN"),
            "Q": Variable(distribution="gumbel", mean=50, cov=0.3, unit="kN"),
        },
        limit_state="R - G - Q",
        target_beta=3.8,
    )


RELIABILITY = Kind(
    title=mark("Reliability of a formula"),
    description=mark("The probability of failure for any limit state or system, or the value that meets a target."),
    study=Reliability,
    result=Assessment,
    compute=assess,
    present=present,
    example=example,
    quick=False,
    inputs=inputs,
)
