"""The five worked cases of Cheung (2007), and made-up readings from which a new study can start."""

from typing import Any

import numpy as np

from baliza.silo import library, product
from baliza.silo.calibration import MODELS, Calibration, Reading
from baliza.silo.formulas.hopper import apex_height
from baliza.silo.hopper import Hopper
from baliza.silo.likelihood import predict
from baliza.silo.pressures import Pressures
from baliza.silo.product import Product
from baliza.silo.shear_cell import ShearTest
from baliza.silo.steel_silo import Geometry, Published, Ring, SteelSilo
from baliza.silo.stiffener import Stiffener


def shear_test() -> ShearTest:
    loci = [
        {"sigma_p": 5, "tau_p": [4.1, 4.0, 4.2], "sigma_s": [1.5, 2.75, 4], "tau_s": [1.85, 2.75, 3.8]},
        {"sigma_p": 10, "tau_p": [7.9, 8.1, 8.2, 7.8], "sigma_s": [3, 4.5, 6, 7.5], "tau_s": [3.3, 4.55, 5.8, 6.6]},
        {"sigma_p": 15, "tau_p": [11.8, 12.1, 11.9], "sigma_s": [4.5, 8, 11.5], "tau_s": [4.75, 7.6, 10.1]},
    ]
    wall = [{"sigma_w": 3, "tau_w": 1.05}, {"sigma_w": 6, "tau_w": 1.98}, {"sigma_w": 12, "tau_w": 3.8}]
    return ShearTest.parse({"loci": loci, "wall": wall, "gamma": 7.5})


def maize() -> Product:
    study = Product(product="maize")
    return product.with_properties(study, product.compute(study))


def hopper() -> Hopper:
    points = [{"sigma_1": s, "sigma_c": c} for s, c in ((1, 0.94), (5, 1.5), (10, 2.2), (20, 3.6))]
    silo = {"alpha": 20, "D": 4, "H": 10, "B": 0.4, "d": 0.004}
    return Hopper.parse(silo | {"phi_e": 40, "phi_w": 20, "gamma": 8, "flow_function": points})


def pressures() -> Pressures:
    silo = {"D": 4, "H": 10, "bottom": "hopper", "alpha": 20, "B": 0.4}
    grain = {"gamma": 8, "K": 0.4, "mu": 0.36, "phi_e": 40, "parameters": "filling", "C_h": 1.4, "C_w": 1.1}
    return Pressures.parse(silo | grain)


def stiffener() -> Stiffener:
    """The example of appendix F."""
    return Stiffener(b_w=100, b_f=50, e=2, f_y=250, L_x=1000, L_y=1000, L_z=1000)


def calibration(model: str = "janssen", runs: int = 1) -> Calibration:
    """Made-up runs in a pilot silo: parameters scattered about those of maize, and 2% of noise on each reading."""
    rng = np.random.default_rng(2007)
    given: dict[str, Any] = {"model": model, "D": 0.7, "H": 5.5, "alpha": 15, "gamma": 8, "p_t": 8}
    study = Calibration.parse(given)
    typical = {
        "janssen": {"gamma": (8.2, 0.045), "K": (0.43, 0.11), "mu": (0.38, 0.1)},
        "jenike_calibrated": {"gamma": (8.0, 0.05), "K": (1.14, 0.09), "mu": (0.23, 0.2)},
        "hopper": {"K_t": (2.1, 0.2), "C": (6.3, 0.2)},
    }[model]
    at = (np.linspace(0.3, 0.98, 8) * apex_height(0.7, 15)).round(2) if model == "hopper" else np.linspace(0.5, 5.5, 11)
    readings = []
    for index in range(runs):
        point = {name: mean * rng.lognormal(0, cov) for name, (mean, cov) in typical.items()}
        columns = {name: p for name, p in predict(study, point, at).items() if name in ("p_h", "p_w", "p_n")}
        if model == "janssen":
            columns["p_h_d"] = columns["p_h"] * 1.48 * rng.lognormal(0, 0.14)
            columns["p_w_d"] = columns["p_w"] * 1.12 * rng.lognormal(0, 0.05)
        columns = {name: (p * rng.normal(1, 0.02, len(at))).round(3) for name, p in columns.items()}
        columns["x" if model == "hopper" else "z"] = at
        label = {"run": str(index + 1) if runs > 1 else ""}
        readings += [Reading.parse(label | {name: float(p[i]) for name, p in columns.items()}) for i in range(len(at))]
    return study.replace(readings=readings)


def is_made_up(study: Calibration) -> bool:
    """Whether the study still starts with the readings of one of these examples."""
    start = tuple(row.replace(run="") for row in study.readings[:8])
    return any(start == calibration(model).readings[:8] for model in MODELS)


def worked_case(case: int) -> SteelSilo:
    """1: maize, Janssen. 2: maize, Jenike. 3: case 1 over 50 fillings. 4: case 3 by buckling length. 5: soy over 50."""
    geometry = Geometry.parse({row["symbol"]: float(row["value"]) for row in library.rows("example_silo")})
    variables, results = library.rows("case_variables", case=case), library.rows("published_system", case=case)
    rings = [{name: float(row[name]) for name in Ring.model_fields} for row in library.rows("ring_schedule")]
    betas = {int(row["ring"]): float(row["published_beta"]) for row in library.rows("published_rings", case=case)}
    sweep = tuple((float(row["buckling_length_factor"]), float(row["published_beta"])) for row in results if case == 4)
    published = Published(
        source="Cheung (2007), " + results[-1]["source"].replace("table", "tab."),
        pf=float(results[-1]["published_pf"]),
        beta=float(results[-1]["published_beta"]),
        ring_betas=tuple(betas.get(ring + 1) for ring in range(len(rings))) if betas else (),
        sweep_betas=sweep,
    )
    study = SteelSilo.parse(
        {
            "model": variables[0]["pressure_model"],
            "parameters": "discharge" if case == 2 else "filling",
            "geometry": geometry.replace(K_x=1.0, K_y=1.0, K_z=1.0) if case == 4 else geometry,
            "rings": rings,
            "variables": {
                row["variable"]: float(row["mean"])
                if row["distribution"] == "constant"
                else {"distribution": row["distribution"], "mean": float(row["mean"]), "cov": float(row["cov"])}
                for row in variables
            },
            "correlations": [
                (row["variable_a"], row["variable_b"], float(row["correlation"]))
                for row in library.rows("case_correlations", case=case, status="published")
            ],
            "length_factors": [factor for factor, _ in sweep],
        }
    )
    return study.replace(published=published.replace(inputs=study.fingerprint))


def steel_silo() -> SteelSilo:
    return worked_case(1).replace(published=None, samples=200_000)
