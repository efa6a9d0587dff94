"""Carries one step's result into the inputs of the next."""

from typing import Any, TypeVar

from baliza.core.errors import InputError
from baliza.core.i18n import msg
from baliza.silo import examples
from baliza.silo.calibration import SYMBOLS, Calibrated, Calibration
from baliza.silo.formulas.friction import jaky, tan_d
from baliza.silo.hopper import Flow, Hopper
from baliza.silo.pressures import Pressures
from baliza.silo.product import Product, Properties, Scatter
from baliza.silo.shear_cell import ShearResult, ShearTest
from baliza.silo.steel_silo import OVERPRESSURES, Reliability, SteelSilo
from baliza.silo.stiffener import Stiffener

S = TypeVar("S", Hopper, Pressures, SteelSilo)
_SET = ("gamma", "K", "mu")
_FEWEST_CORRELATED_RUNS = 10


def _tidy(value: float) -> float:
    return float(f"{value:.5g}")


def _means(scattered: dict[str, Scatter]) -> dict[str, float]:
    return {name: _tidy(each.mean) for name, each in scattered.items()}


def _lognormal(each: Scatter) -> Any:
    return {"distribution": "lognormal", "mean": _tidy(each.mean), "cov": _tidy(each.cov or 0)}


def product_of(study: ShearTest, result: ShearResult) -> Product:
    if study.gamma is None:
        raise InputError(msg("Enter the product's unit weight first: the next steps need it."))
    if result.phi_e is None or result.phi_w is None:
        raise InputError(msg("The next steps need an effective friction angle and at least one wall reading."))
    points = [{"sigma_1": _tidy(locus.sigma_1), "sigma_c": _tidy(locus.sigma_c)} for locus in result.loci]
    angles = {"phi_e": _tidy(result.phi_e), "phi_w": _tidy(result.phi_w)}
    return Product.parse({"gamma": study.gamma, "w": study.w, "flow_function": points} | angles)


def with_product(study: S, product: Properties, draft: dict[str, Any] | None = None) -> S:
    """The same silo, holding another product. Nothing of the former product stays behind.

    A form's `draft` need not be valid yet: a product is one way to mend it after a change of pressure model.
    """
    given = study.model_dump() | (draft or {})
    filling, discharge = _means(product.filling), _means(product.discharge)
    filling["mu"] = _below(filling["mu"], product.phi_e)
    angles = {"phi_e": product.phi_e, "phi_w": product.phi_w}
    if isinstance(study, Hopper):
        own = {"gamma": product.gamma, "flow_function": product.flow_function, "d": None, "p_t": None}
        return study.parse(given | angles | filling | own)
    jenike = given["model"] == "jenike_calibrated"
    if jenike and not discharge:
        raise InputError(msg("This product has no discharge parameters, which the calibrated Jenike model needs."))
    state = "discharge" if jenike else "filling"
    if isinstance(study, Pressures):
        factors = {"C_h": 1.0, "C_v": 1.0, "C_w": 1.0} | _means(product.overpressure)
        sets = {"parameters": state, "filling_set": filling, "discharge_set": discharge or None}
        fitted = {"hopper_filling": None, "hopper_discharge": None}
        return study.parse(given | angles | (discharge if jenike else filling) | factors | sets | fitted)
    scattered = product.discharge if jenike else product.filling | product.overpressure
    needed = _SET if jenike else (*_SET, *OVERPRESSURES)
    if missing := [SYMBOLS.get(n, n) for n in needed if n not in scattered or scattered[n].cov is None]:
        raise InputError(msg("A reliability study needs the product's mean and c.o.v. of {names}.", names=missing))
    return _with_variables(given, {name: _lognormal(scattered[name]) for name in needed}, (), state)


def _below(mu: float, phi_e: float) -> float:
    """Rounding must not lift a fully rough wall above the effective friction."""
    return min(mu, tan_d(phi_e))


def _with_variables(silo: dict[str, Any], new: dict[str, Any], correlations: Any, state: str) -> SteelSilo:
    new = dict.fromkeys(OVERPRESSURES, 1.0) | new
    kept = [pair for pair in silo["correlations"] if not {pair[0], pair[1]} & new.keys()]
    model = {"model": "janssen" if state == "filling" else "jenike_calibrated", "parameters": state, "published": None}
    return SteelSilo.parse(
        silo | model | {"variables": silo["variables"] | new, "correlations": [*kept, *correlations]}
    )


def pressures_of(study: Hopper, result: Flow) -> Pressures:
    return Pressures.parse(
        study.model_dump(include={"D", "alpha", "B", "phi_e", "phi_w", "gamma"})
        | {
            "shape": "round" if study.m else "plane",
            "H": study.H or 2.5 * study.D,
            "K": study.K or _tidy(jaky(study.phi_e)),
            "mu": study.mu or _below(_tidy(tan_d(study.phi_w)), study.phi_e),
            "parameters": "filling",
            "bottom": "hopper",
            "overlays": ["jenike_design"] if result.pattern == "mass" or not study.m else ["funnel_peak"],
            "hopper_theories": ["walters"] if result.pattern == "mass" else ["hydrostatic", "funnel"],
        }
    )


def calibration_of(study: Pressures) -> Calibration:
    """The same silo, waiting for its readings."""
    model = "jenike_calibrated" if study.model == "jenike_calibrated" else "janssen"
    return Calibration.parse(study.model_dump(include={"shape", "D", "H", "alpha", "gamma"}) | {"model": model})


def _separated(result: Calibrated) -> dict[str, float]:
    if not result.separable:
        raise InputError(msg("The readings do not separate the parameters, so there is nothing to hand over."))
    return {name: _tidy(value) for name, value in result.values.items()}


def calibrated_pressures(study: Calibration, result: Calibrated) -> Pressures:
    """The tested silo under the mean fitted parameters."""
    values, silo = _separated(result), study.model_dump(include={"shape", "D"})
    if study.model == "hopper":
        law = {"hopper_theories": ["calibrated"], f"hopper_{study.state}": values, "C_h": 1, "C_w": 1, "B": None}
        return examples.pressures().replace(
            **silo, **law, H=study.H or 2.5 * study.D, alpha=study.alpha, gamma=study.gamma
        )
    deepest = max(trace.at.max() for run in result.runs for trace in run.traces)
    filling = study.model == "janssen"
    height = max(study.H or 0, deepest)
    state = "filling" if filling else "discharge"
    return Pressures.parse(silo | values | {"model": study.model, "H": height, "parameters": state})


def with_calibration(silo: SteelSilo, study: Calibration, result: Calibrated) -> SteelSilo:
    """Each quantity takes the law that fits its runs best, among those that cannot go negative."""
    values = _separated(result)
    if study.model == "hopper":
        raise InputError(msg("The reliability study is of a flat-bottomed silo, and takes no hopper parameters."))
    needed, laws = (*_SET, *OVERPRESSURES) if study.model == "janssen" else _SET, dict[str, Any]()
    if missing := [name for name in needed if name not in values]:
        raise InputError(msg("A reliability study needs {names}: add the readings of discharge.", names=missing))
    for name in needed:
        population = result.populations.get(name)
        fits = [fit for fit in population.fits if fit.law != "normal"] if population else []
        if fits:
            laws[name] = fits[0].variable.converted("lognormal", ("mean", "cov"))
        elif name in _SET and all(name not in run.standard_errors for run in result.runs):
            laws[name] = values[name]  # it was fixed
        else:
            raise InputError(msg("A reliability study needs the scatter of five or more different test runs."))
    pairs = [(a, b, round(rho, 3)) for a, b, rho in result.correlations if a in laws and b in laws]
    correlated = len(result.runs) >= _FEWEST_CORRELATED_RUNS
    return _with_variables(
        silo.model_dump(), laws, pairs if correlated else (), "filling" if study.model == "janssen" else "discharge"
    )


def proposed_silo(study: SteelSilo, result: Reliability) -> SteelSilo:
    if result.proposal is None:
        raise InputError(msg("There is no proposal yet. Propose thicknesses first."))
    samples = max(study.samples, result.proposal.tally.samples)
    return study.replace(rings=result.proposal.rings, propose=False, published=None, samples=samples, length_factors=())


def stiffener_of(study: SteelSilo) -> Stiffener:
    """The lowest ring's, with the steel at its means."""
    steel = {name: _tidy(getattr(study.variables, name).law().mean) for name in ("f_y", "E")}
    lengths = dict(zip(("L_x", "L_y", "L_z"), map(_tidy, study.geometry.lengths), strict=True))
    section = study.geometry.model_dump(include={"b_w", "b_f"}) | {"e": study.rings[-1].stiffener_mm}
    return Stiffener.parse(section | steel | lengths)
