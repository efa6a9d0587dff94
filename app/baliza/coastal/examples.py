"""The published cases of Reis & Santos, and the studies from which new ones start."""

from typing import Any

import numpy as np

from baliza.coastal.armour import Armour
from baliza.coastal.armour_risk import ArmourReliability
from baliza.coastal.climate import WaveRecord
from baliza.coastal.life import ArmourLife
from baliza.coastal.quick import Overtopping
from baliza.coastal.record import WaveData
from baliza.coastal.seawall import Seawall
from baliza.coastal.seawall_variables import stand_in_tide
from baliza.coastal.transfer import Transfer, read_transfer
from baliza.core.i18n import mark
from baliza.core.locations import shipped

LIVERPOOL_REMARK = mark(
    "Published by Reis & Santos, who used FORM and called it an annual probability; it behaves as a fraction of time. "
    "Stand-ins for their lost figures: the tide, synthesised from TICON-4 constituents for Gladstone Dock (CC BY 4.0), "
    "and the lognormal swell period. The breaker index of 0.6 is assumed. Nothing is tuned to the published values."
)
SINES_REMARK = mark(
    "Published by Reis & Santos. Their printed coefficients fail every life; changing b to 0.25 reproduces all nine of "
    "their results. That they ran b = 0.25 is an inference. The water density is assumed. The waves at Sines do not "
    "break, so they lie outside the formula's calibration, and every failure in the replay comes from an "
    "extrapolated tail."
)
MADE_UP = mark("Made-up record")

# Stone weight [kN], share of states, and the laws of Hs and Tm above each threshold.
_SINES: dict[str, tuple[float, float, dict[str, Any], dict[str, Any]]] = {
    "A": (
        45,
        0.00061,
        {"distribution": "gumbel", "location": 2.97, "scale": 0.17},
        {"distribution": "logistic", "location": 8.35, "scale": 0.51},
    ),
    "B": (
        22.5,
        0.00134,
        {"distribution": "pearson5", "shape": 32.46, "scale": 77.36, "shift": 0.19},
        {"distribution": "logistic", "location": 8.01, "scale": 0.51},
    ),
    "C": (
        22.5,
        0.00101,
        {"distribution": "normal", "mean": 2.82, "std": 0.37},
        {"distribution": "normal", "mean": 8.16, "std": 0.91},
    ),
    "D": (
        22.5,
        0.00235,
        {"distribution": "pearson5", "shape": 3.34, "scale": 2.12, "shift": 1.46},
        {"distribution": "wald", "scale": 7.54, "shape": 548.15, "shift": 0.2},
    ),
    "E": (
        22.5,
        0.00061,
        {"distribution": "weibull", "shape": 1.52, "scale": 0.37, "shift": 2.73},
        {"distribution": "normal", "mean": 8.34, "std": 0.9},
    ),
}


def liverpool(**changes: Any) -> Seawall:
    """Liverpool Bay as published: levels in m OD, and the heights truncated at the depth limit."""
    variables = {
        "Hs_wind": {"distribution": "weibull", "mean": 1.2, "std": 0.7, "shift": 0.45},
        "Tp_wind": {"distribution": "weibull", "mean": 6.4, "std": 1.15, "shift": 4.2},
        "Hs_swell": {"distribution": "weibull", "mean": 0.377, "std": 0.332},
        "Tp_swell": {"distribution": "lognormal", "mean": 13.12, "std": 3.51},
        "tide": stand_in_tide(),
        "surge": {"distribution": "gumbel", "mean": 0.019, "std": 0.192},
        "tan_slope": {"distribution": "normal", "mean": 0.5, "std": 0.05},
        "roughness": {"distribution": "beta", "mean": 0.75, "std": 0.008, "lower": 0.7, "upper": 0.8},
    }
    pairs = [
        ("Hs_wind", "Tp_wind", 0.6),
        ("Hs_wind", "Hs_swell", 0.2),
        ("Hs_swell", "Tp_swell", -0.1),
        ("Hs_wind", "surge", 0.7),
    ]
    wall = {"formula": "hedges_reis", "crest_level_m": 8, "tolerable_l_s_m": 10, "target_probability": 0.005}
    sea = {"calm_fraction": 0.51, "depth_rule": "truncate", "variables": variables, "correlations": pairs}
    return Seawall.parse(wall | sea | changes)


def sines(climate: str = "B", **changes: Any) -> ArmourLife:
    """The Sines breakwater under one of its five published climates, A to E."""
    weight, share, height, period = _SINES[climate]
    armour = {"stone_weight_kN": weight, "rock_kN_m3": 29}
    sea = {
        "share_of_states": share,
        "variables": {"Hs": height, "Tm": period},
        "origin": armour | {"largest_Hs_m": 3.53},
    }
    return ArmourLife.parse(armour | sea | {"years": 100} | changes)


def sines_transfer() -> Transfer:
    path = shipped("resources") / "coastal" / "sines_transfer.csv"
    return read_transfer(path).checked(path)


def made_up_record(years: int = 3) -> WaveData:
    """Random three-hourly waves with seasons, storms and two gaps. They describe no real place."""
    count, rng = 2922 * years, np.random.RandomState(7)  # this generator's stream is frozen across NumPy versions
    memory = 0.92 ** np.arange(80)
    weather, swell, bearing = (
        np.convolve(rng.standard_normal(count + 79), memory / np.linalg.norm(memory), "valid") for _ in range(3)
    )
    height = np.exp(0.35 + 0.3 * np.cos(2 * np.pi * np.arange(count) / 2922) + 0.36 * weather)
    period = 7.6 * height**0.3 * np.exp(0.12 * swell)
    direction = np.clip(280 + 28 * bearing - 14 * weather, 170, 350)
    kept = np.setdiff1d(np.arange(count), np.r_[410:466, 2050:2071])
    return WaveData(
        source=MADE_UP,
        rows=count,
        start="2001-01-01T00:00:00",
        seconds=(10_800 * kept).tolist(),
        Hs=height[kept].round(2).tolist(),
        Tp=period[kept].round(1).tolist(),
        direction=direction[kept].round().tolist(),
    )


def overtopping() -> Overtopping:
    return Overtopping(tolerable_l_s_m=10, Hs_m=2, Tp_s=8, water_level_m=5, crest_level_m=8, roughness=0.75)


def seawall() -> Seawall:
    return liverpool(
        depth_rule="cap", other_formulas=["van_der_meer_janssen"], other_tolerable_l_s_m=[1], samples=500_000
    )


def armour() -> Armour:
    return Armour(stone_weight_kN=40, Hs_m=3, Tm_s=7)


def armour_reliability() -> ArmourReliability:
    variables = {
        "Hs": {"distribution": "gumbel", "location": 3, "scale": 0.4},
        "steepness": 0.04,
        "size_factor": {"distribution": "normal", "mean": 1, "std": 0.03},
        "Delta": {"distribution": "normal", "mean": 1.6, "std": 0.05},
        "cot_slope": 2,
    }
    return ArmourReliability.parse(
        {"stone_weight_kN": 57, "target_probability": 0.01, "variables": variables, "samples": 500_000}
    )


def armour_life() -> ArmourLife:
    return sines(years=25)


def wave_record() -> WaveRecord:
    return WaveRecord(record=made_up_record(), stone_weight_kN=200)
