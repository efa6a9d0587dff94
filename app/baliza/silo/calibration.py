"""The calibration study: its inputs and its result. `likelihood` fits one run, and `runs` brings them together."""

from typing import Annotated, Any, Literal, Self

from pydantic import field_validator, model_validator

from baliza.core.errors import InputError, Problem
from baliza.core.fields import Model, Spec, declared, unknown
from baliza.core.i18n import mark, msg
from baliza.core.study import Array, Record, Result, Study
from baliza.probability.fitting import Fit
from baliza.silo import specs
from baliza.silo.formulas.hopper import apex_height
from baliza.silo.pressures import below_base
from baliza.silo.specs import placed

MODELS = {
    "janssen": mark("Janssen (filling)"),
    "jenike_calibrated": mark("Jenike (discharge)"),
    "hopper": mark("Hopper"),
}
PARAMETERS = {"janssen": ("gamma", "K", "mu"), "jenike_calibrated": ("gamma", "K", "mu"), "hopper": ("K_t", "C")}
SENSORS = {"janssen": ("p_h", "p_w", "p_v", "P_w"), "jenike_calibrated": ("p_h", "p_w", "P_w"), "hopper": ("p_n",)}
# Each overpressure factor, with the kinds of sensor that give it in order of preference.
FACTORS = {"C_h": ("p_h",), "C_v": ("p_v",), "C_w": ("P_w", "p_w")}
SYMBOLS = {"gamma": "γ", "mu": "μ", "gamma_over_mu": "γ/μ", "K_mu": "Kμ"}
UNITS = {"gamma": "kN/m³", "gamma_over_mu": "kN/m³"}
Number = float | None
_CYLINDER, _HOPPER = ("model", ("janssen", "jenike_calibrated")), ("model", ("hopper",))
_SEARCH = mark("Genetic algorithm")


def _sensor(label: str, symbol: str, help: str, unit: str = "kPa") -> Spec:
    units = ("kPa", "Pa") if unit == "kPa" else ("kN/m", "N/m")
    return Spec(label, unit, symbol, help, ge=-1e6, le=1e6, units=units, blank="no sensor here")


_LATER = mark(
    "The peak during discharge, at the same depth. Janssen's model takes an overpressure factor from it, "
    "and Jenike's is fitted to it in place of the filling reading."
)


class Reading(Model):
    run: Annotated[
        str, Spec("Test run", aliases=("run", "test", "ensaio"), help="Rows with the same name are fitted together.")
    ] = ""
    z: Annotated[Number, specs.DEPTH] = None
    x: Annotated[Number, Spec("Height above the apex", "m", "x", "Of a sensor on the hopper wall.", gt=0, le=1e4)] = (
        None
    )
    p_h: Annotated[Number, _sensor(mark("Horizontal pressure"), "p_h", mark("On the vertical wall."))] = None
    p_w: Annotated[Number, _sensor(mark("Friction pressure"), "p_w", mark("The shear stress on the wall."))] = None
    p_v: Annotated[Number, _sensor(mark("Vertical pressure"), "p_v", mark("The mean, as on the base."))] = None
    P_w: Annotated[
        Number, _sensor(mark("Summed wall friction"), "P_w", mark("From the top, per metre of perimeter."), "kN/m")
    ] = None
    p_n: Annotated[Number, _sensor(mark("Hopper wall pressure"), "p_n", mark("Normal to the hopper wall."))] = None
    p_h_d: Annotated[Number, _sensor(mark("Horizontal pressure in discharge"), "p_h_d", _LATER)] = None
    p_w_d: Annotated[Number, _sensor(mark("Friction pressure in discharge"), "p_w_d", _LATER)] = None
    p_v_d: Annotated[Number, _sensor(mark("Vertical pressure in discharge"), "p_v_d", _LATER)] = None
    P_w_d: Annotated[Number, _sensor(mark("Summed friction in discharge"), "P_w_d", _LATER, "kN/m")] = None

    @field_validator("run", mode="before")
    @classmethod
    def _numbered(cls, value: Any) -> Any:
        return str(value) if type(value) is int else value


def columns_of(model: str) -> tuple[str, ...]:
    """The fields of a Reading that a model uses: the run, the position, then the sensors."""
    later = [f"{sensor}_d" for sensor in SENSORS[model]] if model != "hopper" else []
    return "run", "x" if model == "hopper" else "z", *SENSORS[model], *later


Range = tuple[float, ...]
_RANGE = mark("The lowest and the highest value to try. A single value fixes the parameter.")


class Bounds(Model):
    gamma: Annotated[Range, placed(specs.GAMMA, help=_RANGE)] = (3, 20)
    K: Annotated[Range, placed(specs.RATIO, help=_RANGE)] = (0.1, 2)
    mu: Annotated[Range, placed(specs.MU, help=_RANGE)] = (0.05, 0.9)
    K_t: Annotated[Range, placed(specs.K_T, help=_RANGE)] = (0.1, 15)
    C: Annotated[Range, placed(specs.EXPONENT, help=_RANGE)] = (0, 25)

    @field_validator("*", mode="before")
    @classmethod
    def _fixed(cls, value: Any) -> Any:
        return (value,) if type(value) in (int, float) else value

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name, limits in self:
            if len(limits) not in (1, 2) or limits[0] > limits[-1]:
                raise InputError(msg("give the lowest and then the highest value, or one value to fix it"), name)
        return self


class Calibration(Study):
    kind: Literal["silo_calibration"] = "silo_calibration"
    model: Annotated[
        Literal["janssen", "jenike_calibrated", "hopper"],
        Spec("Model to fit", choices=MODELS, help="Janssen and Jenike fit γ, K and μ; a hopper fits K_t and C."),
    ] = "janssen"
    shape: Annotated[specs.Section, specs.SECTION] = "round"
    D: Annotated[float, specs.DIAMETER]
    H: Annotated[Number, placed(specs.HEIGHT, when=("model", ("jenike_calibrated",)))] = None
    alpha: Annotated[Number, placed(specs.ALPHA, when=_HOPPER)] = None
    gamma: Annotated[Number, placed(specs.GAMMA, when=_HOPPER)] = None
    p_t: Annotated[Number, placed(specs.P_T, when=_HOPPER)] = None
    state: Annotated[
        specs.State,
        Spec("Measured during", choices=specs.STATES, help="The state that K_t and C will stand for.", when=_HOPPER),
    ] = "discharge"
    overpressure: Annotated[
        Literal["largest", "least_squares"],
        Spec(
            "Overpressure factor",
            choices={"largest": "Largest ratio", "least_squares": "Least-squares ratio"},
            help="How a run's discharge readings are set against its fitted filling pressures.",
            when=("model", ("janssen",)),
        ),
    ] = "largest"
    readings: Annotated[
        tuple[Reading, ...],
        Spec(
            "Pressure readings",
            help="One row for each level of each test run. Leave a cell blank where there is no sensor.",
            editor="silo.editors:ReadingsEditor",
        ),
    ] = ()
    bounds: Annotated[Bounds, Spec("Bounds of the search", help=_RANGE, editor="silo.editors:BoundsEditor")] = Bounds()
    population: Annotated[
        int, Spec("Members of the population", help="In each restart.", ge=4, le=2000, group=_SEARCH)
    ] = 25
    generations: Annotated[int, Spec("Generations", help="Of each restart.", ge=1, le=10_000, group=_SEARCH)] = 200
    restarts: Annotated[
        int, Spec("Restarts", help="Independent searches; one alone can miss the optimum.", ge=1, le=200, group=_SEARCH)
    ] = 20
    polish: Annotated[bool, Spec("Local polish", help="Refine the best members by least squares.", group=_SEARCH)] = (
        True
    )

    @model_validator(mode="before")
    @classmethod
    def _from_columns(cls, data: Any) -> Any:
        """A study file may give the readings as one list for each column."""
        data = specs.with_full_model_name(data)
        if not isinstance(data, dict) or "readings" in data:
            return data
        known = cls.model_fields | Reading.model_fields
        if strangers := [Problem(unknown(str(key), known), (key,)) for key in data if key not in known]:
            raise InputError(strangers)
        columns = {name: values for name, values in data.items() if name in Reading.model_fields}
        for name, values in columns.items():
            if not isinstance(values, list | tuple):
                raise InputError(msg("expected a list, found “{text}”", text=str(values)[:60]), name)
            if len(values) != (count := len(next(iter(columns.values())))):
                raise InputError(msg("expected {count} values, as in the other columns", count=count), name)
        rows = [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
        return {name: value for name, value in data.items() if name not in columns} | {"readings": rows}

    @property
    def fitted_columns(self) -> dict[str, str]:
        """By kind of sensor. In a table of both stages, Jenike's model takes the discharge columns."""
        sensors = SENSORS[self.model]
        later = self.model == "jenike_calibrated" and any(
            getattr(row, f"{sensor}_d") is not None for row in self.readings for sensor in sensors
        )
        return {sensor: f"{sensor}_d" if later else sensor for sensor in sensors}

    def check_complete(self) -> None:
        """Apart from parsing, so that the model can be changed before the readings are."""
        needed = {"janssen": (), "jenike_calibrated": ("H",), "hopper": ("alpha", "gamma", "p_t")}[self.model]
        problems = [Problem(msg("a value is required"), (name,)) for name in needed if getattr(self, name) is None]
        _, position, *sensors = columns_of(self.model)
        used = [(i, row) for i, row in enumerate(self.readings) if any(getattr(row, s) is not None for s in sensors)]
        if not used:
            symbols = [declared(Reading)[sensor].spec.symbol for sensor in SENSORS[self.model]]
            problems.append(Problem(msg("this model fits {sensors}; there are none", sensors=symbols), ("readings",)))
        named = any(row.run for _, row in used)
        for index, row in used:
            value, path = getattr(row, position), ("readings", index, position)
            if named and not row.run:
                problems.append(Problem(msg("a value is required"), ("readings", index, "run")))
            if value is None:
                problems.append(Problem(msg("a value is required"), path))
            elif self.model == "jenike_calibrated" and self.H and value > self.H:
                problems.append(Problem(below_base(value, self.H), path))
            elif position == "x" and self.alpha and value > 1.001 * (top := apex_height(self.D, self.alpha)):
                problems.append(Problem(msg("the hopper ends {top:.4g} m above its apex", top=top), path))
        if problems:
            raise InputError(problems)


class Trace(Record):
    """The readings of one kind of sensor in one run, beside the fitted model."""

    sensor: str
    at: Array
    measured: Array
    fitted: Array
    sigma: float  # √(RSS/n)


class RunFit(Record):
    name: str
    point: dict[str, float]  # an optimum; where the readings cannot separate the parameters, one of many
    values: dict[str, float]  # only what the readings determine: parameters, their combinations, overpressure factors
    standard_errors: dict[str, float]
    correlations: tuple[tuple[str, str, float], ...]
    at_bound: tuple[str, ...]
    traces: tuple[Trace, ...]


class Population(Record):
    """One quantity over the runs."""

    mean: float
    std: float
    count: int
    fits: tuple[Fit, ...]  # best first; none with few runs


class Calibrated(Result):
    runs: tuple[RunFit, ...]
    values: dict[str, float]  # the mean over the runs
    populations: dict[str, Population]
    correlations: tuple[tuple[str, str, float], ...]  # between runs
    separable: bool
    convergence: Array  # of the first run: the best and the median restart at each generation, above the optimum

    def summary(self) -> dict[str, Any]:
        spread = {
            name: {"mean": each.mean, "std": each.std, "law": each.fits[0].law if each.fits else None}
            for name, each in self.populations.items()
        }
        runs = [run.model_dump(exclude={"point", "traces"}) for run in self.runs]
        found = dict.fromkeys(self.runs[0].point) | self.values
        return found | {
            "separable": self.separable,
            "runs": runs,
            "distributions": spread,
            "correlations": self.correlations,
        }
