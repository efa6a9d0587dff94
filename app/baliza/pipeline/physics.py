"""From a pipeline's inputs to the laws of its three consequences. SI units; all arrays broadcast.

Equation numbers are those of Medeiros (2015).
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from baliza.core.study import Floats
from baliza.pipeline.checks import Inputs
from baliza.pipeline.study import Constants


def danger_radius(pressure: Floats, diameter: Floats, distance: Floats) -> Floats:
    """CDR = 1.512 · P0^(1/2) · d^(5/4) / L0^(1/4), in m (3-1), from P0 in Pa, and d and L0 in m.

    >>> round(float(danger_radius(35 * 98066.5, 0.2032, 2400)), 3)  # published: 54.6007
    54.601
    """
    return 1.512 * diameter * np.sqrt(pressure * np.sqrt(diameter / distance))


def leak_rate(pressure: Floats, diameter: Floats, distance: Floats, opening: Floats) -> Floats:
    """The effective release through an opening (m²), in kg/s, with friction along the line (3-12)."""
    bore = np.pi * diameter**2 / 4
    share = np.minimum(1.0, opening / bore)
    friction = share**2 * distance / diameter
    return bore * share * pressure * np.where(friction <= 2410, 1.783e-3 / np.sqrt(1 + 4.196e-3 * friction), 5.349e-4)


def heat_flux(leak: Floats, radius: Floats, vapour_pressure: Floats, constants: Constants) -> Floats:
    """The flux at the danger radius, in W/m² (3-10, 3-11). `vapour_pressure` is Pw·RH, in Pa."""
    transmissivity = 2.02 * (vapour_pressure * radius) ** -0.09
    return leak * (constants.eta * constants.Hc * transmissivity / (4 * np.pi * radius**2))


def fatality_probability(flux: Floats, exposure_time: float) -> Floats:
    """The probit of thermal dose (3-7, 3-9)."""
    return ndtr(-14.9 + 2.56 * (np.log(exposure_time / 1e4) + 4 / 3 * np.log(flux)) - 5)


@dataclass(frozen=True)
class Consequences:
    """With U ~ Exponential(1), the fire time over its mean:

    people hurt   Binomial(people, hurt)
    burnt area    vegetated · (1 − exp(−burn·U))
    money lost    fixed_cost + fire_cost·U
    """

    radius: Floats
    flux: Floats
    people: Floats
    hurt: Floats
    vegetated: Floats
    burn: Floats
    fixed_cost: Floats
    fire_cost: Floats

    def means(self) -> dict[str, Floats]:
        return {
            "human": self.people * self.hurt,
            "environmental": self.vegetated * self.burn / (1 + self.burn),
            "financial": self.fixed_cost + self.fire_cost,
        }

    def largest_losses(self) -> dict[str, float]:
        """What a blank largest loss stands for. Where nothing can be lost any value serves, and 1 is used."""
        tops = {"human": self.people, "environmental": self.vegetated, "financial": self.fixed_cost + self.fire_cost}
        return {name: float(values.max()) or 1.0 for name, values in tops.items()}


def consequences(x: Inputs, constants: Constants) -> Consequences:
    """Equations 3-5 to 3-21."""
    radius = danger_radius(x["P0"], x["d"], x["L0"])
    area = np.pi * radius**2
    flux = heat_flux(leak_rate(x["P0"], x["d"], x["L0"], x["a_i"]), radius, x["Pw"] * x["RH"], constants)
    with np.errstate(invalid="ignore"):  # a blank ω is infinite; times a zero probability it still means "everyone"
        hurt = x["alpha"] * np.fmin(1.0, (1 + x["omega"]) * fatality_probability(flux, constants.t))
    per_second = x["w"] * (1 + x["z"]) + x["v"] * x["Q"] * x["z"] + x["beta"] * area * flux
    return Consequences(
        radius=radius,
        flux=flux,
        people=x["n"],
        hurt=hurt,
        vegetated=x["Veg"] * area,
        burn=x["lam"] * flux / x["g"],
        fixed_cost=x["v"] * (x["R"] * constants.t_i + x["L"] * np.pi * x["d"] ** 2 / 4),
        fire_cost=per_second / x["g"],
    )
