"""Computes a pressures study: each theory's curves along the wall and over the bottom."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from baliza.core.errors import InputError
from baliza.core.i18n import Message, msg
from baliza.core.study import Floats, Run
from baliza.silo import specs
from baliza.silo.formulas import cylinder, flow, friction
from baliza.silo.formulas.cylinder import JENIKE_K, WallLoads
from baliza.silo.formulas.friction import DISCHARGE, FILLING
from baliza.silo.formulas.hopper import DISCHARGE_THEORIES, Law, Wall, funnel_pressures
from baliza.silo.hopper import left_out, negative_pressure, not_mass_flow
from baliza.silo.pressures import HOPPER_THEORIES, OVERLAYS, BottomCurve, Loads, Pressures, WallCurve
from baliza.silo.specs import State

_SIGNS: dict[State, int] = {"filling": FILLING, "discharge": DISCHARGE}


class _Silo:
    """The theories, applied to one study. One that cannot be applied raises InputError at the field it lacks."""

    def __init__(self, study: Pressures, z: Floats) -> None:
        self.study, self.z, self.warnings = study, z, list[Message]()
        self.radius = cylinder.hydraulic_radius(study.D, study.m)
        self.u = np.linspace(1, study.outlet / study.D if study.bottom == "hopper" else 0, 101)

    @property
    def filling(self) -> Any:
        if self.study.filling is None:
            raise InputError(msg("it needs filling parameters, since the two sets must not be mixed"), "filling_set")
        return self.study.filling

    @property
    def phi_e(self) -> float:
        if self.study.phi_e is None:
            raise InputError(msg("this theory needs the effective friction angle"), "phi_e")
        return self.study.phi_e

    def janssen(self, k: float) -> WallLoads:
        study, gamma, mu = self.study, self.filling.gamma, self.filling.mu
        if not k * mu / self.radius > study.c_gamma:
            cause = msg("the compressibility must be below Kμ/R = {limit:.4g} per metre", limit=k * mu / self.radius)
            raise InputError(cause, "c_gamma")
        if not gamma > mu * study.k_2 / self.radius:
            raise InputError(msg("k₂ must be below γR/μ = {limit:.4g} kPa", limit=gamma * self.radius / mu), "k_2")
        return cylinder.janssen(self.z, self.radius, gamma, k, mu, study.q_0, study.k_2, study.c_gamma)

    def walls(self, theory: str) -> Iterator[WallCurve]:
        study = self.study

        def curve(state: State, loads: WallLoads, mu: float, factors: tuple[float, ...] = (1, 1, 1)) -> WallCurve:
            return WallCurve(
                theory=theory,
                state=state,
                p_h=loads.p_h * factors[0],
                p_v=None if loads.p_v is None else loads.p_v * factors[1],
                p_w=loads.p_h * mu * factors[2],
                P_w=None if loads.P_w is None else loads.P_w * factors[2],
            )

        if theory.startswith("jenike") and (study.q_0 or study.k_2 or study.c_gamma):
            self.warnings.append(msg("Jenike's bound takes no account of q₀, k₂ or c_γ."))
        if theory == "jenike_calibrated":
            if (own := study.discharge) is None:
                cause = msg("it needs discharge parameters, since the two sets must not be mixed")
                raise InputError(cause, "discharge_set")
            self.warnings += specs.ratio_warnings(own.K, discharge=True)
            loads = cylinder.jenike_calibrated(self.z, study.H, self.radius, own.gamma, own.K, own.mu, study.m)
            yield curve("discharge", loads, own.mu)
            return
        gamma, k, mu = self.filling.gamma, self.filling.K, self.filling.mu
        if theory == "janssen":
            yield curve("filling", self.janssen(k), mu)
            if (factors := (study.C_h, study.C_v, study.C_w)) != (1, 1, 1):
                yield curve("discharge", self.janssen(k), mu, factors)
        elif theory == "jenike_design":
            loads = cylinder.jenike_design(self.z, study.H, study.D, gamma, mu, study.m, study.phi_e, study.reduction)
            yield curve("discharge", loads, mu)
        elif theory == "funnel_peak":
            yield curve("discharge", WallLoads(self._funnel_ratio() * self.janssen(k).p_v, None), mu)
        else:
            for state, sign in _SIGNS.items():
                k = cylinder.walters_ratio(self.phi_e, friction.friction_angle(mu), sign, study.m, theory == "walker")
                yield curve(state, self.janssen(k), mu)

    def _funnel_ratio(self) -> float:
        if not self.study.m:
            raise InputError(msg("it holds for round silos only"), "shape")
        alpha_f = self.study.alpha_f or flow.channel_angle(self.phi_e, 1)
        ratio = cylinder.funnel_peak_ratio(self.phi_e, alpha_f) if alpha_f else None
        if ratio is None:
            raise InputError(msg("the effective friction angle is too low for it"), "phi_e")
        return ratio

    def surcharge(self, state: State) -> float:
        """The main theory's vertical pressure at the base after filling; C_v raises it in discharge.

        A passive cylinder would hand down less, but the switch to that state starts in the hopper.
        """
        theory = self.study.model if self.study.model in ("walker", "walters") else "janssen"
        p_v: Any = next(self.walls(theory)).p_v
        return float(p_v[-1]) * (self.study.C_v if state == "discharge" else 1)

    def funnel(self, alpha: float) -> BottomCurve:
        p_n, p_w = funnel_pressures(self.u, self.janssen(JENIKE_K).p_h[-1], self.filling.mu, alpha)
        return BottomCurve(theory="funnel", state="discharge", p_n=p_n, p_w=p_w)

    def flat_bottom(self) -> Iterator[BottomCurve]:
        for state in _SIGNS:
            yield BottomCurve(theory="uniform", state=state, p_n=np.full(self.u.shape, self.surcharge(state)))
        if self.study.model == "jenike_design" or {"jenike_design", "funnel_peak"} & set(self.study.overlays):
            yield self.funnel(90)

    def wall(self, needs_phi_e: bool = True) -> Wall:
        phi_w = self.study.phi_w or friction.friction_angle(self.filling.mu)
        return Wall(self.study.alpha or 0, self.phi_e if needs_phi_e else 90, phi_w, self.study.m)

    def mass_flow(self) -> bool:
        wall = self.wall()
        if wall.m and wall.phi_e < flow.LEAST_CONE_FRICTION:
            return False
        return wall.alpha <= flow.mass_flow_limit(wall.phi_e, wall.phi_w, wall.m)

    def hopper(self, theory: str) -> Iterator[BottomCurve]:
        study, plain = self.study, self.wall(needs_phi_e=False)

        def curve(state: State, law: Law, p_t: float | None = None) -> BottomCurve:
            p_t = self.surcharge(state) if p_t is None else p_t
            p_n = law.pressure(self.u, study.D, plain.alpha, self.filling.gamma, p_t)
            if p_n.min() < 0:
                raise InputError(negative_pressure())
            p_w = p_n * friction.tan_d(plain.phi_w)
            return BottomCurve(theory=theory, state=state, p_n=p_n, p_w=p_w, p_t=p_t, K_t=law.k_t, C=law.c)

        if theory == "hydrostatic":
            yield curve("filling", plain.hydrostatic())
        elif theory == "funnel":
            yield self.funnel(plain.alpha)
        elif theory == "calibrated":
            if not (study.hopper_filling or study.hopper_discharge):
                raise InputError(msg("it needs K_t and C for filling or for discharge"), "hopper_filling")
            for state, law in zip(_SIGNS, (study.hopper_filling, study.hopper_discharge), strict=True):
                if law:
                    yield curve(state, Law(law.K_t, law.C))
        elif theory == "carson_jenkyn":
            if not study.m:
                raise InputError(msg("it holds for round silos only"), "shape")
            filled = curve("filling", plain.balanced(1), self.janssen(JENIKE_K).p_v[-1])
            yield filled
            if self.mass_flow():
                yield curve("discharge", self.wall().radial(), self.janssen(study.K_discharge).p_v[-1])
            else:
                yield filled.model_copy(update={"state": "discharge"})
        else:
            if theory in ("walker", "walters"):
                yield curve("filling", self.wall().walker(FILLING, uniform=theory == "walker"))
            yield curve("discharge", self.wall().discharge(theory))

    def spread_peak(self, peak: float) -> WallCurve:
        """Carson & Jenkyn's peak, falling linearly up the cylinder to Janssen's pressure."""
        study, p_h = self.study, self.janssen(self.study.K_discharge).p_h
        start = study.H - _spread(study)
        ramp = np.interp(self.z, [start, study.H], [np.interp(start, self.z, p_h), peak], left=-np.inf)
        p_h = np.maximum(p_h, ramp)
        return WallCurve(theory="carson_jenkyn", state="discharge", p_h=p_h, p_w=p_h * self.filling.mu)

    def attempt(self, label: str, curves: Iterator[Any]) -> list[Any]:
        """A theory that is only an overlay is left out with a warning, where the main one would be refused."""
        found = []
        try:
            for curve in curves:
                found.append(curve)
        except InputError as error:
            reason = error.problems[0].message
            self.warnings.append(
                msg("{theory} is left out for discharge: {reason}.", theory=Message(label), reason=reason)
                if found
                else left_out(label, reason)
            )
        return found


def _spread(study: Pressures) -> float:
    return study.D / 2 * friction.tan_d((study.alpha or 0) / 2)


def compute(study: Pressures, run: Run) -> Loads:
    listed = np.array(study.z) if study.z else np.linspace(0, study.H, 11)[1:].round(10).clip(max=study.H)
    corners = np.clip([study.D, study.D * (1 + 1e-9), study.H - _spread(study)], 0, study.H)
    silo = _Silo(study, np.unique(np.r_[np.linspace(0, study.H, 121), listed, corners]))
    if study.filling:
        silo.warnings += specs.ratio_warnings(study.filling.K, discharge=False)
    walls, bottoms = list(silo.walls(study.model)), list[BottomCurve]()
    for theory in dict.fromkeys(study.overlays):
        walls += silo.attempt(OVERLAYS[theory], silo.walls(theory)) if theory != study.model else []
    if (study.C_h, study.C_w) != (1, 1) and all(curve.theory != "janssen" for curve in walls):
        silo.warnings.append(msg("C_h and C_w are not applied: they belong to Janssen's theory alone."))
    if study.bottom == "hopper":
        for name in dict.fromkeys(study.hopper_theories):
            bottoms += silo.attempt(HOPPER_THEORIES[name], silo.hopper(name))
        discharging = {curve.theory: curve for curve in bottoms if curve.state == "discharge"}
        if discharging.keys() & DISCHARGE_THEORIES and not silo.mass_flow():
            silo.warnings.append(not_mass_flow())
        if "carson_jenkyn" in discharging and silo.mass_flow():
            walls.append(silo.spread_peak(discharging["carson_jenkyn"].p_n[0]))
    elif study.filling:
        bottoms += silo.flat_bottom()
    if study.H < 2 * study.D and any(curve.theory == "funnel" for curve in bottoms):
        silo.warnings.append(msg("Jenike's funnel-flow pressures balance the load only under a deep cylinder."))
    # The calibrated Jenike curve always starts a little below zero, which matters only if it is read there.
    negative = silo.z[np.min([curve.p_h for curve in walls], axis=0) < -1e-9]
    if negative.size and negative.max() >= min(listed.min(), study.H / 10):
        silo.warnings.append(
            msg(
                "A wall pressure is negative down to a depth of {depth:.3g} m, where its theory does not hold.",
                depth=negative.max(),
            )
        )
    return Loads(
        z=silo.z,
        listed=np.searchsorted(silo.z, listed),
        walls=tuple(walls),
        u=silo.u,
        bottoms=tuple(bottoms),
        warnings=tuple({str(warning): warning for warning in silo.warnings}.values()),
    )
