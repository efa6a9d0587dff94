"""The reliability study of a flat-bottomed corrugated steel silo: its inputs and its result."""

import itertools
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from baliza.core.errors import InputError, Problem
from baliza.core.fields import Model, Spec
from baliza.core.i18n import mark, msg
from baliza.core.study import Array, Record, Result, Study
from baliza.probability.blocks import binomial_interval
from baliza.probability.derived import Largest
from baliza.probability.joint import Correlations, Joint
from baliza.probability.normal import reliability_index
from baliza.probability.variables import Variable
from baliza.silo import specs, stiffener
from baliza.silo.formulas.stiffener import channel
from baliza.silo.pressures import below_base
from baliza.silo.specs import placed

MODES = {
    "bolt_shear": mark("Bolt shear"),
    "seam_bearing": mark("Bearing at the seam"),
    "net_section": mark("Tearing of the net section"),
    "stiffener_joint": mark("Sheet-to-stiffener joint"),
    "stiffener": mark("Stiffener buckling"),
}
OVERPRESSURES = ("C_h", "C_w")
_SIZING, _SWEEP = mark("Thinnest steel for the target"), mark("Buckling-length sweep")
_SETTINGS = (
    *("target_beta", "samples", "propose", "sheet_gauges", "stiffener_gauges", "only_thicken"),
    *("length_factors", "published", "parameters"),
)
_BOLTS = mark("In one ring's vertical seam.")
_TESTED = mark("The constant of this limit state, from tests.")
_ERROR = mark("The real value over the model's.")


def _length_factor(symbol: str, help: str) -> Spec:
    return Spec("Buckling length over h", "", symbol, help, ge=0.01, le=20)


class Geometry(Model):
    D: Annotated[float, placed(specs.DIAMETER, label=mark("Silo diameter"))]
    H: Annotated[float, specs.HEIGHT]
    h: Annotated[float, Spec("Ring height", "m", "h", "The height of wall that one ring carries.", ge=0.01, le=20)]
    d_M: Annotated[float, Spec("Stiffener spacing", "m", "d_M", "Along the perimeter.", ge=0.01, le=50)]
    B_t: Annotated[float, Spec("Sheet width", "mm", "B_t", "At the vertical seam.", gt=0, le=2e4)]
    n_1: Annotated[int, Spec("Bolts in the first line", "", "n₁", _BOLTS, ge=1, le=1000)]
    n_2: Annotated[int, Spec("Bolts in the second line", "", "n₂", _BOLTS, ge=0, le=1000)]
    n_M: Annotated[int, Spec("Bolts into a stiffener", "", "n_M", "From one ring into one stiffener.", ge=1, le=1000)]
    d_p: Annotated[float, Spec("Bolt diameter", "mm", "d_p", "Nominal.", ge=1, le=100)]
    d_f: Annotated[
        float, Spec("Bolt hole", "mm", "d_f", "The net section deducts every hole of the seam.", ge=1, le=120)
    ]
    b_w: Annotated[float, stiffener.WEB]
    b_f: Annotated[float, stiffener.FLANGE]
    K_x: Annotated[float, _length_factor("K_x", stiffener.ABOUT_X)]
    K_y: Annotated[float, _length_factor("K_y", stiffener.ABOUT_Y)]
    K_z: Annotated[float, _length_factor("K_z", stiffener.IN_TORSION)]
    gamma_R: Annotated[float, stiffener.RESISTANCE_FACTOR] = 1.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.d_f < self.d_p:
            raise InputError(msg("the hole must be at least as wide as the bolt, {bolt} mm", bolt=self.d_p), "d_f")
        if self.B_t <= (holes := (self.n_1 + self.n_2) * self.d_f):
            raise InputError(msg("the sheet must be wider than its holes, which take {holes} mm", holes=holes), "B_t")
        return self

    @property
    def lengths(self) -> tuple[float, ...]:
        """The stiffener's buckling lengths, in mm."""
        return tuple(1000 * self.h * factor for factor in (self.K_x, self.K_y, self.K_z))


SHEET = Spec("Sheet thickness", "mm", "t", "Of the corrugated wall.", ge=0.1, le=100)


class Ring(Model):
    depth_m: Annotated[float, placed(specs.DEPTH, help=mark("Of the ring's lower edge, below the product's surface."))]
    sheet_mm: Annotated[float, placed(SHEET, symbol="", aliases=("t", "sheet", "chapa"))]
    stiffener_mm: Annotated[
        float, placed(stiffener.THICKNESS, symbol="", aliases=("e", "stiffener", "montante", "enrijecedor"))
    ]


def _random(spec: Spec) -> Spec:
    return placed(spec, gt=None, ge=None, le=None)


_ONE = Variable.parse(1.0)
_TENSILE = Spec("Tensile strength", "MPa", "f_u", "Of the sheets.", ge=1, le=5000)
_BOLT = Spec("Bolt strength", "kN", "R_b", "Of one bolt in shear.", gt=0, le=2000)
# A mean outside these ranges was typed in another unit. Single draws may leave them.
_MEANS = {
    "gamma": specs.GAMMA,
    "mu": specs.MU,
    "f_u": _TENSILE,
    "R_b": _BOLT,
    "f_y": stiffener.YIELD,
    "E": stiffener.MODULUS,
}


class Variables(Model):
    G: Annotated[Variable, Spec("Permanent load", "kN/m", "G", "Per metre of perimeter.")]
    gamma: Annotated[Variable, _random(specs.GAMMA)]
    K: Annotated[Variable, _random(specs.RATIO)]
    mu: Annotated[Variable, _random(specs.MU)]
    C_h: Annotated[Variable, _random(specs.C_H)] = _ONE
    C_w: Annotated[Variable, _random(specs.C_W)] = _ONE
    f_u: Annotated[Variable, _random(_TENSILE)]
    K_2: Annotated[Variable, Spec("Seam bearing constant", "", "K₂", _TESTED)]
    K_3: Annotated[Variable, Spec("Net section constant", "", "K₃", _TESTED)]
    K_4: Annotated[Variable, Spec("Joint bearing constant", "", "K₄", _TESTED)]
    R_b: Annotated[Variable, _random(_BOLT)]
    f_y: Annotated[Variable, _random(stiffener.YIELD)]
    E: Annotated[Variable, _random(stiffener.MODULUS)]
    theta_1: Annotated[Variable, Spec("Model error of resistance", "", "θ₁", _ERROR)]
    theta_2: Annotated[Variable, Spec("Model error of load", "", "θ₂", _ERROR)]

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name, variable in self:
            mean = variable.law().mean
            if not (mean > 0 or (name == "G" and mean == 0)):
                raise InputError(msg("the mean must be positive"), name)
            if name in _MEANS and not _MEANS[name].allows(mean):
                raise InputError(_MEANS[name].out_of_range(mean), name)
        return self


class Published(Model):
    """Another work's results for the same inputs."""

    source: str
    pf: float
    beta: float
    ring_betas: tuple[float | None, ...] = ()
    sweep_betas: tuple[tuple[float, float], ...] = ()  # (buckling length factor, β)
    inputs: str = ""  # the silo's `fingerprint`; if given, these results are shown only while it matches


class SteelSilo(Study):
    kind: Literal["silo_reliability"] = "silo_reliability"
    model: Annotated[
        Literal["janssen", "jenike_calibrated"],
        Spec(
            "Pressure model",
            choices={"janssen": "Janssen with factors", "jenike_calibrated": "Jenike, calibrated"},
            help="Janssen's takes filling parameters and overpressure factors. Jenike's takes discharge parameters, "
            "with C_h = C_w = 1.",
        ),
    ] = "janssen"
    parameters: Annotated[specs.State | None, specs.MEASURED_IN] = None
    fillings: Annotated[
        int,
        Spec(
            "Fillings in the service life",
            help="C_h and C_w become the largest of this many draws. Leave it at 1 if they are lifetime maxima "
            "already, such as Gumbel laws.",
            ge=1,
            le=10**6,
        ),
    ] = 1
    target_beta: Annotated[
        float,
        Spec(
            "Target reliability index",
            symbol="β",
            help="Over 50 years: 3.3 for class 1, which includes farm silos; 3.8 for class 2; 4.3 for class 3.",
            gt=0,
            le=6,
        ),
    ] = 3.3
    samples: Annotated[
        int, Spec("Simulated silos", help="About 100/P_f give P_f to within 20%.", ge=100, le=10**10)
    ] = 1_000_000
    propose: Annotated[
        bool,
        Spec("Propose thicknesses", help="Find the lightest schedule that meets the target.", group=_SIZING),
    ] = False
    sheet_gauges: Annotated[
        tuple[float, ...],
        placed(SHEET, _SIZING, label=mark("Sheet gauges"), help=mark("Those that you can buy.")),
    ] = (0.8, 0.95, 1.0, 1.2, 1.25, 1.5, 1.8, 1.9, 2.3, 2.7, 3.0, 3.4)
    stiffener_gauges: Annotated[
        tuple[float, ...],
        placed(
            stiffener.THICKNESS,
            _SIZING,
            label=mark("Stiffener gauges"),
            help=mark("Those that you can buy."),
        ),
    ] = (2.3, 2.7, 3.0, 3.75, 4.8, 6.3, 8.0, 9.5, 12.5)
    only_thicken: Annotated[
        bool,
        Spec(
            "Never go thinner than now",
            help="For an existing silo, or where wind or erection set the present thicknesses.",
            group=_SIZING,
        ),
    ] = False
    rings: Annotated[
        tuple[Ring, ...], Spec("Ring schedule", help="From the top ring down.", group=mark("Steel structure"))
    ]
    geometry: Annotated[
        Geometry, Spec("Dimensions and bolts", help="The same in every ring.", group=mark("Steel structure"))
    ]
    variables: Annotated[
        Variables,
        Spec(
            "Random variables",
            help="Each simulated silo draws them once, for all its rings.",
            editor="widgets.variables:FixedVariablesEditor",
            group=mark("Uncertainty"),
        ),
    ]
    correlations: Annotated[
        Correlations,
        Spec(
            "Correlations",
            help="Pearson's. Pairs that are not listed are uncorrelated.",
            editor="widgets.correlations:CorrelationsEditor",
            group=mark("Uncertainty"),
        ),
    ] = ()
    length_factors: Annotated[
        tuple[float, ...],
        Spec(
            "Values of K_x = K_y = K_z",
            help="The silo is simulated again with each.",
            ge=0.01,
            le=20,
            blank="no sweep",
            group=_SWEEP,
        ),
    ] = ()
    published: Published | None = None

    @model_validator(mode="before")
    @classmethod
    def _name_the_model(cls, data: Any) -> Any:
        return specs.with_full_model_name(data)

    @model_validator(mode="after")
    def _check(self) -> Self:
        specs.check_parameter_set(self.model, self.parameters)
        if self.model == "janssen" and (k := self.variables.K.law().mean) >= 1:
            cause = msg("filling and discharge parameters are mixed: K = {k:.3g} cannot be a filling value", k=k)
            raise InputError(cause, "variables", "K")
        for name in OVERPRESSURES if self.model == "jenike_calibrated" else ():
            if not (factor := getattr(self.variables, name)).is_constant or factor.law().mean != 1:
                raise InputError(specs.counted_twice(), "variables", name)
        if problems := self._ring_problems():
            raise InputError(problems)
        self.joint()
        return self

    def _ring_problems(self) -> list[Problem]:
        problems = [] if self.rings else [Problem(msg("needs at least {count} entries", count=1), ("rings",))]
        for index, (above, ring) in enumerate(itertools.pairwise([None, *self.rings])):
            assert ring
            if ring.depth_m > self.geometry.H:
                problems.append(Problem(below_base(ring.depth_m, self.geometry.H), ("rings", index, "depth_m")))
            elif above and ring.depth_m <= above.depth_m:
                problems.append(
                    Problem(msg("each ring must be deeper than the one before"), ("rings", index, "depth_m"))
                )
        gauges: dict[Any, float] = {
            ("rings", i, "stiffener_mm"): ring.stiffener_mm for i, ring in enumerate(self.rings)
        }
        if self.propose:
            gauges |= {("stiffener_gauges", i): e for i, e in enumerate(self.stiffener_gauges)}
            empty = [name for name in ("sheet_gauges", "stiffener_gauges") if not getattr(self, name)]
            problems += [Problem(msg("a value is required"), (name,)) for name in empty]
        for path, thickness in gauges.items():
            try:
                channel(self.geometry.b_w, self.geometry.b_f, thickness)
            except InputError as error:
                problems += error.within(*path).problems
        return problems

    @property
    def fingerprint(self) -> str:
        """Changes with the silo and its loads, but not with how it is simulated or judged."""
        return self.replace(**{name: type(self).model_fields[name].default for name in _SETTINGS}).digest

    @property
    def comparison(self) -> Published | None:
        return self.published if self.published and self.published.inputs in ("", self.fingerprint) else None

    @property
    def has_lifetime_maxima(self) -> bool:
        """Whether C_h or C_w is entered as the largest of many fillings already."""
        return any(
            each.distribution == "gumbel" or each.largest_of for each in (self.variables.C_h, self.variables.C_w)
        )

    def joint(self) -> Joint:
        """The variables over the service life."""
        laws = {name: variable.law() for name, variable in self.variables}
        for name in OVERPRESSURES:
            if self.fillings > 1 and laws[name].std:
                laws[name] = Largest(laws[name], self.fillings)
        return Joint(laws, self.correlations)


class Chance(Record):
    """A probability of failure from a count."""

    failures: int
    samples: int

    @property
    def pf(self) -> float:
        return self.failures / self.samples

    @property
    def beta(self) -> float:
        return reliability_index(self.pf)

    @property
    def standard_error(self) -> float:
        return (self.pf * (1 - self.pf) / self.samples) ** 0.5

    @property
    def interval(self) -> tuple[float, float]:
        return binomial_interval(self.failures, self.samples)

    @property
    def beta_interval(self) -> tuple[float, float]:
        low, high = self.interval
        return reliability_index(high), reliability_index(low)

    def summary(self) -> dict[str, Any]:
        return {"pf": self.pf, "beta": self.beta, "pf_interval": self.interval, "standard_error": self.standard_error}


class Tally(Record):
    """Counts of failed silos."""

    samples: int
    failures: int
    by_ring: Array
    by_mode: Array
    by_ring_and_mode: Array
    impossible: int  # draws outside the variables' physical range, which count as failures

    def chance(self, failures: Any = None) -> Chance:
        return Chance(failures=self.failures if failures is None else int(failures), samples=self.samples)

    @property
    def governing(self) -> tuple[int, str] | None:
        """The ring that fails most often, from 0, and its most frequent mode."""
        ring = int(self.by_ring.argmax())
        return (ring, list(MODES)[self.by_ring_and_mode[ring].argmax()]) if self.failures else None


class Steel(Record):
    """In kg."""

    sheets: float
    stiffeners: float

    @property
    def total(self) -> float:
        return self.sheets + self.stiffeners


class Proposal(Record):
    rings: tuple[Ring, ...]
    reaches_target: bool  # otherwise these are the thickest gauges, and they fall short
    tally: Tally  # from fresh samples, not those that chose the gauges
    steel: Steel


class Reliability(Result):
    tally: Tally
    depths: Array
    resistances: Array  # at the means, in kN: rings × modes
    loads: Array
    stiffeners: tuple[stiffener.Check, ...]  # at the means, one for each gauge
    overpressures: dict[str, tuple[float, float]]  # mean and c.o.v. over the service life
    steel: Steel
    sweep: tuple[tuple[float, Chance], ...] = ()
    proposal: Proposal | None = None

    def summary(self) -> dict[str, Any]:
        tally, proposal = self.tally, self.proposal
        ring, mode = tally.governing or (None, None)
        return tally.chance().summary() | {
            "evaluations": tally.samples,
            "governing": None if ring is None else {"ring": ring + 1, "mode": mode},
            "rings": [
                {"depth_m": depth} | tally.chance(count).summary()
                for depth, count in zip(self.depths, tally.by_ring, strict=True)
            ],
            "modes": {name: tally.chance(count).summary() for name, count in zip(MODES, tally.by_mode, strict=True)},
            "steel_kg": self.steel.total,
            "sweep": [{"length_factor": factor} | chance.summary() for factor, chance in self.sweep],
            "proposal": proposal
            and proposal.tally.chance().summary()
            | {
                "rings": proposal.rings,
                "reaches_target": proposal.reaches_target,
                "steel_kg": proposal.steel.total,
                "net_steel_added_kg": proposal.steel.total - self.steel.total,
            },
        }
