"""The study of any limit state that can be typed."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from baliza.core.errors import InputError, Problem
from baliza.core.fields import Spec
from baliza.core.i18n import mark, msg
from baliza.core.study import Study
from baliza.probability.formula import Formula, check_name, parse_formula
from baliza.probability.joint import Correlations, Joint
from baliza.probability.normal import failure_probability
from baliza.probability.records import METHODS
from baliza.probability.variables import Variable

SYSTEMS = {
    "single": mark("One limit state"),
    "series": mark("Series: any one fails"),
    "parallel": mark("Parallel: all must fail"),
}
SAMPLED = ("auto", "monte-carlo", "lhs", "importance", "subset")
MOST_VARIABLES = 1000


class Reliability(Study):
    """A formula may name what is not yet defined, so that a study can be built in any order; computing refuses it."""

    kind: Literal["reliability"] = "reliability"
    variables: Annotated[
        dict[str, Variable],
        Spec(
            "Random variables",
            help="The uncertain quantities, by the names that the formula uses.",
            editor="widgets.variables:VariablesEditor",
        ),
    ]
    system: Annotated[
        Literal["single", "series", "parallel"],
        Spec(
            "System",
            help="Whether there are several ways to fail, and how they combine.",
            choices=SYSTEMS,
            group="Failure",
        ),
    ] = "single"
    limit_state: Annotated[
        str,
        Spec(
            "Limit state g (fails when g ≤ 0)",
            help="The safety margin, such as resistance minus load, in consistent units.",
            editor="widgets.formula:FormulaEditor",
            when=("system", ("single",)),
            group="Failure",
        ),
    ] = ""
    limit_states: Annotated[
        dict[str, str],
        Spec(
            "Limit states (each fails when g ≤ 0)",
            help="A name and a safety margin for each member of the system.",
            editor="widgets.formula:FormulasEditor",
            when=("system", ("series", "parallel")),
            group="Failure",
        ),
    ] = {}  # noqa: RUF012
    target_pf: Annotated[
        float | None,
        Spec(
            "Target probability",
            help="The highest acceptable probability of failure.",
            gt=0,
            lt=1,
            blank="none",
            group="Target",
        ),
    ] = None
    target_beta: Annotated[
        float | None,
        Spec(
            "Or target index",
            symbol="β",
            help="The lowest acceptable reliability index, in place of a probability: 3.8 is 7.2e-5.",
            ge=-8,
            le=30,
            blank="none",
            group="Target",
        ),
    ] = None
    constants: Annotated[
        dict[str, float],
        Spec(
            "Constants",
            help="Named numbers for the formula. Design mode can solve for one.",
            editor="widgets.variables:ConstantsEditor",
            group="Constants and correlations",
        ),
    ] = {}  # noqa: RUF012
    correlations: Annotated[
        Correlations,
        Spec(
            "Correlations",
            help="Pearson coefficients between variables. Pairs left out are independent.",
            editor="widgets.correlations:CorrelationsEditor",
            group="Constants and correlations",
        ),
    ] = ()
    method: Annotated[
        Literal["auto", "fosm", "form", "sorm", "monte-carlo", "lhs", "importance", "subset"],
        Spec(
            "Method",
            help="Automatic chooses the methods and checks them against one another.",
            choices=METHODS,
            group="Computation",
        ),
    ] = "auto"
    samples: Annotated[
        int | None,
        Spec(
            "Samples",
            help="How many to draw; for the automatic method, the most; for subset simulation, those of each level.",
            ge=10,
            le=10**11,
            blank="as many as needed",
            when=("method", SAMPLED),
            group="Computation",
        ),
    ] = None
    target_cov: Annotated[
        float,
        Spec(
            "Precision (c.o.v.)",
            help="Sampling stops at this coefficient of variation of the rarer outcome. 0.02 is ±4% at 95% confidence.",
            ge=0.001,
            le=0.3,
            when=("method", SAMPLED),
            group="Computation",
        ),
    ] = 0.02
    design_parameter: Annotated[
        str,
        Spec(
            "Solve for",
            help="Finds the value of a constant, or the mean of a variable, at which the target is just met.",
            editor="reliability.parameter:ParameterEditor",
            group="Design mode",
        ),
    ] = ""
    design_from: Annotated[
        float | None,
        Spec("Search from", help="The lowest value to try.", blank="found automatically", group="Design mode"),
    ] = None
    design_to: Annotated[
        float | None,
        Spec("Search to", help="The highest value to try.", blank="found automatically", group="Design mode"),
    ] = None
    published_pf: Annotated[
        float | None,
        Spec(
            "Reference probability",
            help="A published or exact figure, to be shown beside the computed one.",
            gt=0,
            le=1,
            blank="none",
            group="Comparison",
        ),
    ] = None
    published_source: Annotated[
        str, Spec("Its source", help="Where the reference probability comes from.", group="Comparison")
    ] = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.variables) > MOST_VARIABLES:
            raise InputError(msg("takes at most {count} entries", count=MOST_VARIABLES), "variables")
        problems = []
        for field, names in (("variables", self.variables), ("constants", self.constants)):
            for name in names:
                try:
                    check_name(name)
                except InputError as error:
                    problems += error.within(field, name).problems
        problems += [
            Problem(msg("“{name}” is both a variable and a constant", name=name), ("constants", name))
            for name in self.constants
            if name in self.variables
        ]
        if self.target_pf is not None and self.target_beta is not None:
            problems.append(Problem(msg("give the target as a probability or as β, not both"), ("target_beta",)))
        if self.design_from is not None and self.design_to is not None and self.design_from >= self.design_to:
            problems.append(Problem(msg("the upper bound must be above the lower bound"), ("design_to",)))
        if problems:
            raise InputError(problems)
        Joint(self.variables, self.correlations)
        return self

    @property
    def target(self) -> float | None:
        """The target as a probability, whichever way it was given."""
        return self.target_pf if self.target_beta is None else failure_probability(self.target_beta)

    @property
    def is_system(self) -> bool:
        return self.system != "single" and bool(self.limit_states or not self.limit_state)

    def texts(self) -> dict[str, str]:
        return self.limit_states if self.is_system else {"g": self.limit_state}

    def formulas(self) -> dict[str, Formula]:
        """Raises InputError with the place of every faulty formula."""
        if self.system == "single" and self.limit_states and not self.limit_state:
            raise InputError(msg("with several limit states, say whether the system is series or parallel"), "system")
        if not self.texts():
            raise InputError(msg("a system needs at least one limit state"), "limit_states")
        found, problems = {}, []
        for name, text in self.texts().items():
            try:
                found[name] = parse_formula(text, self.variables | self.constants)
            except InputError as error:
                problems += error.within(*(("limit_states", name) if self.is_system else ("limit_state",))).problems
        if problems:
            raise InputError(problems)
        return found

    def parameter(self, name: str) -> float:
        """A constant's value, or the mean of one untruncated draw of a variable."""
        return self.constants[name] if name in self.constants else self.variables[name].single_draw().mean

    def with_parameter(self, name: str, value: float) -> Self:
        if name in self.constants:
            return self.replace(constants=self.constants | {name: value})
        return self.replace(variables=self.variables | {name: self.variables[name].with_mean(value)})
