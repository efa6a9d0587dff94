"""The five limit states of a corrugated steel silo's rings, in kN. Cheung (2007), eqs. 339 to 348.

T  = θ₂ C_h p_h h D/2                                  hoop force
g₁ = θ₁ n_b R_b − T                                    bolt shear
g₂ = θ₁ 0.8 K₂ t d_p f_u n_b/1000 − T                  bearing at the seam
g₃ = θ₁ 0.8 K₃ t f_u (B_t − n_b d_f)/1000 − T          net section
g₄ = θ₁ 0.8 K₄ t d_p f_u n_M/1000 − θ₂ C_h μ p_h h d_M  sheet-to-stiffener joint
g₅ = θ₁ N_c/1000 − d_M (G + θ₂ C_w P_w)                stiffener
"""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baliza.silo.formulas import cylinder
from baliza.silo.formulas.stiffener import buckling, channel, compression
from baliza.silo.steel_silo import MODES, Geometry, Ring

Flags = NDArray[np.bool_]


class Silos:
    """A block of simulated silos, from the variables' values: arrays of one length, or numbers."""

    def __init__(self, geometry: Geometry, model: str, values: Mapping[str, Any], size: int = 1) -> None:
        self.geometry, self.model, self.values, self.size = geometry, model, values, size
        least = functools.reduce(np.minimum, (value for name, value in values.items() if name != "G"))
        self.impossible = np.broadcast_to(~(np.asarray(least) > 0), size)
        # NaN passes no comparison, so a silo with an impossible draw fails in every mode.
        self._theta = np.where(self.impossible, np.nan, values["theta_1"])
        bolts, sheet = geometry.n_1 + geometry.n_2, self._theta * values["f_u"] * 0.8e-3
        self.bolts = self._theta * values["R_b"] * bolts
        self.per_mm = (
            sheet * values["K_2"] * (geometry.d_p * bolts),
            sheet * values["K_3"] * (geometry.B_t - bolts * geometry.d_f),
            sheet * values["K_4"] * (geometry.d_p * geometry.n_M),
        )
        pushes = values["theta_2"] * values["C_h"] * geometry.h
        self._hoop, self._joint = pushes * (geometry.D / 2), pushes * values["mu"] * geometry.d_M
        self._drag, self._weight = values["theta_2"] * values["C_w"] * geometry.d_M, values["G"] * geometry.d_M
        self._stiffeners: dict[float, Any] = {}

    def only(self, chosen: Any) -> "Silos":
        values = {name: value[chosen] if np.ndim(value) else value for name, value in self.values.items()}
        return Silos(self.geometry, self.model, values, int(chosen.sum()))

    def stiffener(self, thickness: float) -> Any:
        """The resistance depends on the gauge and not on the ring, so each gauge is computed once."""
        if thickness not in self._stiffeners:
            section = channel(self.geometry.b_w, self.geometry.b_f, thickness)
            found = compression(
                section, buckling(section, *self.geometry.lengths), self.values["f_y"], self.values["E"]
            )
            self._stiffeners[thickness] = self._theta * found.resistance / (1000 * self.geometry.gamma_R)
        return self._stiffeners[thickness]

    def resistances(self, ring: Ring) -> tuple[Any, ...]:
        """In the order of MODES."""
        return self.bolts, *(ring.sheet_mm * each for each in self.per_mm), self.stiffener(ring.stiffener_mm)

    def loads(self, depth: float) -> tuple[Any, ...]:
        given = self.geometry.D / 4, self.values["gamma"], self.values["K"], self.values["mu"]
        if self.model == "janssen":
            wall = cylinder.janssen(depth, *given)
        else:
            wall = cylinder.jenike_calibrated(depth, self.geometry.H, *given)
        hoop = self._hoop * wall.p_h
        return hoop, hoop, hoop, self._joint * wall.p_h, self._weight + self._drag * wall.P_w

    def failures(self, rings: Sequence[Ring]) -> Flags:
        """Rings × modes × silos."""
        holds = np.empty((len(rings), len(MODES), self.size), bool)
        for flags, ring in zip(holds, rings, strict=True):
            for out, resistance, load in zip(flags, self.resistances(ring), self.loads(ring.depth_m), strict=True):
                np.greater(resistance, load, out=out)
        return np.logical_not(holds, out=holds)
