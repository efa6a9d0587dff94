"""What a run varies: the eight patterns of Medeiros (2015), or inputs of the user's choice."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from baliza.core.errors import InputError
from baliza.core.fields import Model, Spec, unknown
from baliza.core.i18n import mark, msg, number, tr
from baliza.pipeline.study import DIMENSIONS, PAIR_INPUTS, SECTION_INPUTS

Pattern = Literal[1, 2, 3, 4, 5, 6, 7, 8, "custom"]
Distribution = Literal["triangular", "uniform"]

CONSTANT = "k"  # the scale constant of the chosen dimension
INPUTS = {name: field.spec for name, field in (SECTION_INPUTS | PAIR_INPUTS).items()} | {
    CONSTANT: Spec("Scale constant", symbol="k")
}
PATTERNS: dict[Pattern, str] = {
    1: mark("1 · Every input"),
    2: mark("2 · Danger radius"),
    3: mark("3 · Heat flux"),
    4: mark("4 · Inputs per section"),
    5: mark("5 · Inputs per scenario"),
    6: mark("6 · Graded ranges"),
    7: mark("7 · Preferences"),
    8: mark("8 · Inputs and preferences"),
    "custom": mark("Custom pattern"),
}
EXPLANATIONS: dict[Pattern, str] = {
    1: mark("Every input of the sections and the scenarios, probabilities included."),
    2: mark("What sets the danger radius: d, P0 and L0."),
    3: mark("What sets the heat flux: d, P0, L0, Pw, RH and ai."),
    4: mark("The 13 inputs that are given once per section."),
    5: mark("The 7 inputs that are given per section and scenario, probabilities included."),
    6: mark("n, α and ω by 20%; L, Q, v, w, β, g, z and R by 15%; Veg and λ by 10%; d, P0, L0, Pw, RH and ai by 5%."),
    7: mark("One scale constant, with the other two rescaled. It also ranks under the opposite attitudes to risk."),
    8: mark("Every input, and one scale constant."),
    "custom": mark("The inputs of your choice."),
}
DISTRIBUTIONS = {"triangular": mark("Triangular"), "uniform": mark("Uniform")}

_RADIUS = ("d", "P0", "L0")
_FLUX = (*_RADIUS, "Pw", "RH", "a_i")
_VARIED: dict[Pattern, tuple[str, ...]] = {
    1: (*SECTION_INPUTS, *PAIR_INPUTS),
    2: _RADIUS,
    3: _FLUX,
    4: (*SECTION_INPUTS,),
    5: (*PAIR_INPUTS,),
    7: (CONSTANT,),
    8: (*INPUTS,),
}
_GRADED = {20: ("n", "alpha", "omega"), 15: ("L", "Q", "v", "w", "beta", "g", "z", "R"), 10: ("Veg", "lam"), 5: _FLUX}
RANGE = Spec(
    "Range of change",
    "%",
    help="The largest change of a value, up or down, as a percentage of it.",
    ge=0,
    lt=100,
    when=("pattern", (*_VARIED,)),
)
DISTRIBUTION = Spec(
    "Distribution",
    help="Triangular: small changes are likelier than large ones. Uniform: all are equally likely.",
    choices=DISTRIBUTIONS,
    when=("pattern", (*_VARIED, 6)),
)


def percent_text(percent: float) -> str:
    return f"±{number(percent, '.6g')}%"


def _lower(distribution: str) -> str:
    return tr(DISTRIBUTIONS[distribution]).lower()


class Variation(Model):
    """A trial multiplies the input by 1 + range·U, with U on [−1, 1]."""

    input: str
    range_percent: Annotated[float, RANGE] = 10.0
    distribution: Annotated[Distribution, DISTRIBUTION] = "triangular"
    shared: bool = False  # one U for all sections and scenarios, in place of one for each

    def text(self) -> str:
        """As in: Diameter d ±5%, uniform, shared."""
        words = [f"{INPUTS[self.input].name()} {percent_text(self.range_percent)}", _lower(self.distribution)]
        return ", ".join([*words, tr("shared")] if self.shared else words)

    @model_validator(mode="after")
    def _check_name(self) -> Self:
        if self.input not in INPUTS:
            raise InputError(unknown(self.input, INPUTS), "input")
        return self


class Settings(Model):
    pattern: Annotated[
        Pattern,
        Spec(
            "Pattern",
            help="Which numbers the trials vary.",
            choices=PATTERNS,
            editor="pipeline.robustness.editors:PatternEditor",
        ),
    ] = 1
    range_percent: Annotated[float, RANGE] = 10.0
    distribution: Annotated[Distribution, DISTRIBUTION] = "triangular"
    dimension: Annotated[
        Literal["human", "environmental", "financial"] | None,
        Spec(
            "Dimension of k",
            help="The dimension whose scale constant varies. The other two are rescaled in proportion.",
            choices=DIMENSIONS,
            blank="the largest",
            when=("pattern", (7, 8, "custom")),
        ),
    ] = None
    trials: Annotated[
        int, Spec("Number of trials", help="With 100,000, every share is known to ±0.3 points.", ge=2, le=10**9)
    ] = 100_000
    custom: Annotated[
        tuple[Variation, ...],
        Spec(
            "Inputs to vary",
            help="Each has its own range and distribution.",
            when=("pattern", ("custom",)),
            editor="pipeline.robustness.editors:CustomEditor",
        ),
    ] = ()

    @model_validator(mode="after")
    def _check_custom(self) -> Self:
        names = [variation.input for variation in self.custom]
        for index, name in enumerate(names):
            if name in names[:index]:
                raise InputError(msg("“{name}” is given twice", name=name), "custom", index)
        if self.pattern == "custom" and not names:
            raise InputError(msg("a custom pattern needs at least one input to vary"), "custom")
        return self

    @property
    def uses_range(self) -> bool:
        return self.pattern in _VARIED

    def variations(self) -> tuple[Variation, ...]:
        """The inputs that do vary, in the order of INPUTS."""
        if self.pattern == "custom":
            chosen = {variation.input: variation for variation in self.custom}
        else:
            groups = _GRADED if self.pattern == 6 else {self.range_percent: _VARIED[self.pattern]}
            chosen = {
                name: Variation(input=name, range_percent=percent, distribution=self.distribution)
                for percent, names in groups.items()
                for name in names
            }
        return tuple(chosen[name] for name in INPUTS if name in chosen and chosen[name].range_percent)

    def title(self) -> str:
        """As in: Pattern 1 · Every input, ±10%, triangular."""
        if self.pattern == "custom":
            return tr(PATTERNS[self.pattern])
        parts = [tr("Pattern {name}", name=tr(PATTERNS[self.pattern]))]
        if self.uses_range:
            parts.append(percent_text(self.range_percent))
        return ", ".join([*parts, _lower(self.distribution)])
