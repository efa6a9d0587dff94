"""Maximum likelihood for one test run, with what the readings do and do not determine. Cheung (2007), section 5.2."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from baliza.core.errors import InputError
from baliza.core.i18n import msg
from baliza.core.study import Floats
from baliza.silo import specs
from baliza.silo.calibration import FACTORS, PARAMETERS, Calibration, Reading, RunFit, Trace, columns_of
from baliza.silo.formulas import cylinder, hopper

_RESOLUTION = 1e-7  # of a sensor, relative to its readings: without a floor, a perfect fit has no finite likelihood
_FLAT = 1e-7  # a singular value below this share of the largest marks a direction that no reading feels
_COMBINATIONS = {"gamma_over_mu": {"gamma": 1, "mu": -1}, "K_mu": {"K": 1, "mu": 1}}  # as powers of the parameters


def predict(study: Calibration, point: Mapping[str, Any], at: Floats) -> dict[str, Any]:
    """What each kind of sensor would read at these positions. The parameters may be columns of candidates."""
    m = specs.symmetry(study.shape)
    if study.model == "hopper":
        top = hopper.apex_height(study.D, study.alpha or 0)
        return {
            "p_n": hopper.generic_pressure(at / top, top, study.gamma or 0, study.p_t or 0, point["K_t"], point["C"])
        }
    given = cylinder.hydraulic_radius(study.D, m), point["gamma"], point["K"], point["mu"]
    if study.model == "janssen":
        loads = cylinder.janssen(at, *given)
    else:
        loads = cylinder.jenike_calibrated(at, study.H or 0, *given, m)
    return loads._asdict() | {"p_w": point["mu"] * loads.p_h}


@dataclass(frozen=True)
class _Sensor:
    name: str
    places: Any  # in the run's positions
    measured: Floats
    size: float  # their root mean square


class Likelihood:
    """Normal residuals with one variance for each kind of sensor: the best fit has the least Σ (n/2)·ln RSS.

    A kind with no more readings than there are parameters, such as one base pressure, could be fitted exactly and would
    then outweigh all else. It shares the relative variance of the most numerous kind.
    """

    def __init__(self, study: Calibration, name: str, rows: Sequence[Reading]) -> None:
        self.study, self.name = study, name
        position = columns_of(study.model)[1]
        self.rows = [row for row in rows if getattr(row, position) is not None]
        self.at = np.array([getattr(row, position) for row in self.rows])
        limits = {name: getattr(study.bounds, name) for name in PARAMETERS[study.model]}
        self.fixed = {name: float(each[0]) for name, each in limits.items() if each[0] == each[-1]}
        self.free = [name for name in limits if name not in self.fixed]
        self.bounds = [(limits[name][0], limits[name][1]) for name in self.free]
        if not self.free:
            raise InputError(msg("every parameter is fixed, so there is nothing to fit"), "bounds")
        self.sensors = [found for pair in study.fitted_columns.items() if (found := self._sensor(*pair))]
        counts = np.array([len(sensor.places) for sensor in self.sensors], int)
        if counts.sum() <= len(self.free):
            cause = msg(
                "fitting {free} parameters needs more than {free} readings; found {count}",
                free=len(self.free),
                count=counts.sum(),
            )
            raise InputError(cause, "readings")
        groups = np.repeat(np.where(counts > len(self.free), np.arange(len(counts)), counts.argmax()), counts)
        self._groups = (groups[:, None] == np.unique(groups)).astype(float)  # readings × groups
        self._counts = self._groups.sum(axis=0)

    def _sensor(self, name: str, column: str) -> _Sensor | None:
        places = [index for index, row in enumerate(self.rows) if getattr(row, column) is not None]
        if not places:
            return None
        measured = np.array([getattr(self.rows[index], column) for index in places])
        if not measured.mean() > 0:
            raise InputError(msg("the readings of {sensor} must be positive on average", sensor=column), "readings")
        return _Sensor(name, np.array(places), measured, float(np.sqrt(np.mean(measured**2))))

    def _residuals(self, points: Floats) -> Floats:
        """Relative to each kind's size; a row for each point."""
        columns = {name: np.full((len(points), 1), value) for name, value in self.fixed.items()}
        model = predict(self.study, columns | dict(zip(self.free, points.T[..., None], strict=True)), self.at)
        return np.hstack([(model[s.name][:, s.places] - s.measured) / s.size for s in self.sensors])

    def _variances(self, points: Floats) -> Floats:
        return np.einsum("pr,rg->pg", self._residuals(points) ** 2, self._groups) / self._counts + _RESOLUTION**2

    def __call__(self, points: Floats) -> Floats:
        """Minus the log likelihood, less a constant."""
        return (np.log(self._variances(points)) * self._counts).sum(axis=1) / 2

    def _weights(self, x: Floats) -> Floats:
        return self._groups @ self._variances(x[None])[0] ** -0.5

    def _jacobian(self, x: Floats) -> Floats:
        steps = np.diag(1e-5 * _sizes(x))
        return ((self._residuals(x + steps) - self._residuals(x - steps)) / (2 * steps.diagonal()[:, None])).T

    def polish(self, x: Floats) -> Floats:
        """Least squares, reweighted until the variances settle; each round raises the likelihood."""
        from scipy.optimize import least_squares

        for _ in range(30):
            before = self(x[None])[0]
            x = least_squares(
                lambda x, weights: weights * self._residuals(x[None])[0],
                x,
                lambda x, weights: weights[:, None] * self._jacobian(x),
                bounds=np.transpose(self.bounds),
                x_scale=_sizes(x),
                args=(self._weights(x),),
            ).x
            if before - self(x[None])[0] < 1e-6:
                break
        return x

    def describe(self, x: Floats) -> RunFit:
        """Standard errors come from the inverse of the Fisher information, JᵀWJ, over the directions that it has."""
        found = dict(zip(self.free, x.tolist(), strict=True)) | self.fixed
        point, sizes = {name: found[name] for name in PARAMETERS[self.study.model]}, _sizes(x)
        jacobian = self._jacobian(x) * sizes
        _, strengths, directions = np.linalg.svd(jacobian, full_matrices=False)
        felt = strengths > max(_FLAT * strengths[0], 1e-12)
        seen, unseen = directions[felt], directions[~felt]
        _, weighted, turned = np.linalg.svd(self._weights(x)[:, None] * jacobian @ seen.T, full_matrices=False)
        root = (turned @ seen).T / weighted  # the covariance of x/sizes is root·rootᵀ

        slopes = {name: (point[name], sizes * (np.array(self.free) == name)) for name in self.free}
        if len(unseen) and self.study.model != "hopper":
            for name, powers in _COMBINATIONS.items():
                value = float(np.prod([point[part] ** power for part, power in powers.items()]))
                slopes[name] = value, value * sizes / x * [powers.get(part, 0) for part in self.free]
        known = {
            name: (value, slope @ root)
            for name, (value, slope) in slopes.items()
            if np.linalg.norm(unseen @ slope) < 1e-4 * np.linalg.norm(slope)
        }
        errors = {name: float(np.linalg.norm(spread)) for name, (_, spread) in known.items()}
        values = self.fixed | {name: value for name, (value, _) in known.items()}
        model = predict(self.study, point, self.at)
        return RunFit(
            name=self.name,
            point=point,
            values={name: values[name] for name in (*point, *_COMBINATIONS) if name in values} | self._factors(model),
            standard_errors=errors,
            correlations=tuple(
                (a, b, float(known[a][1] @ known[b][1]) / (errors[a] * errors[b]))
                for a, b in itertools.combinations(known, 2)
            ),
            at_bound=tuple(
                name
                for name, (low, high) in zip(self.free, self.bounds, strict=True)
                if min(point[name] - low, high - point[name]) < 1e-4 * (high - low)
                and (name in known or len(unseen) == 0)
            ),
            traces=tuple(_trace(sensor, self.at, model[sensor.name]) for sensor in self.sensors),
        )

    def _factors(self, model: Mapping[str, Floats]) -> dict[str, float]:
        """Discharge readings over the fitted filling pressures at their depths."""
        factors: dict[str, float] = {}
        if self.study.model != "janssen":
            return factors
        filled = {sensor.name for sensor in self.sensors}
        for factor, names in FACTORS.items():
            for name in names:
                if factor in factors or not (later := self._sensor(name, f"{name}_d")):
                    continue
                if name not in filled:
                    cause = msg("discharge readings of {sensor} need filling readings of it too", sensor=name)
                    raise InputError(cause, "readings")
                fitted = model[name][later.places]
                fitted, measured = fitted[fitted > 0], later.measured[fitted > 0]
                if len(fitted):
                    largest = self.study.overpressure == "largest"
                    factors[factor] = float(
                        (measured / fitted).max() if largest else measured @ fitted / (fitted @ fitted)
                    )
        return factors


def _sizes(x: Floats) -> Floats:
    return np.maximum(np.abs(x), 1e-2)


def _trace(sensor: _Sensor, at: Floats, model: Floats) -> Trace:
    fitted = model[sensor.places]
    sigma = float(np.sqrt(np.mean((sensor.measured - fitted) ** 2)))
    return Trace(sensor=sensor.name, at=at[sensor.places], measured=sensor.measured, fitted=fitted, sigma=sigma)
