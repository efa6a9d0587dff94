"""Computes the reliability study: the simulation, the checks at the means, the sweep and the proposal."""

import itertools
from collections.abc import Iterator

import numpy as np

from baliza.core.i18n import Message, msg
from baliza.core.study import Run
from baliza.silo import sizing, specs, stiffener
from baliza.silo.formulas.stiffener import channel
from baliza.silo.limit_states import Silos
from baliza.silo.simulation import simulate
from baliza.silo.steel_silo import OVERPRESSURES, Proposal, Reliability, SteelSilo, Tally


def compute(study: SteelSilo, run: Run) -> Reliability:
    efforts = [study.samples] * (1 + len(study.length_factors)) + [
        2.5 * sizing.sample_count(study) if study.propose else 0
    ]
    ends = np.cumsum([0, *efforts]) / sum(efforts)
    first, *sweeping, last = (run.stage(*span) for span in itertools.pairwise(ends.tolist()))
    geometry, joint = study.geometry, study.joint()
    tally, sweep = simulate(study, study.rings, study.samples, first), []
    for factor, stage in zip(study.length_factors, sweeping, strict=True):
        braced = study.replace(geometry=geometry.replace(K_x=factor, K_y=factor, K_z=factor))
        sweep.append((factor, simulate(braced, study.rings, study.samples, stage).chance()))
    proposal = sizing.propose(study, last) if study.propose else None
    means = joint.constants | {name: law.mean for name, law in joint.laws.items()}
    typical = Silos(geometry, study.model, means)
    return Reliability(
        tally=tally,
        depths=np.array([ring.depth_m for ring in study.rings]),
        resistances=np.array([np.hstack(typical.resistances(ring)) for ring in study.rings]),
        loads=np.array([np.hstack(typical.loads(ring.depth_m)) for ring in study.rings]),
        stiffeners=tuple(
            stiffener.check(geometry.b_w, geometry.b_f, e, geometry.lengths, means["f_y"], means["E"], geometry.gamma_R)
            for e in sorted({ring.stiffener_mm for ring in study.rings})
        ),
        overpressures={n: (means[n], joint.laws[n].std / means[n]) for n in OVERPRESSURES if n in joint.laws},
        steel=sizing.steel(geometry, study.rings),
        sweep=tuple(sweep),
        proposal=proposal,
        method="monte-carlo",
        seed=run.seed,
        warnings=tuple(_warnings(study, tally, proposal)),
    )


def _warnings(study: SteelSilo, tally: Tally, proposal: Proposal | None) -> Iterator[Message]:
    geometry, factors = study.geometry, [getattr(study.variables, name) for name in OVERPRESSURES]
    for thickness in sorted({ring.stiffener_mm for ring in (*study.rings, *(proposal.rings if proposal else ()))}):
        yield from channel(geometry.b_w, geometry.b_f, thickness).warnings()
    yield from specs.ratio_warnings(study.variables.K.law().mean, discharge=study.model != "janssen")
    if geometry.gamma_R != 1:
        yield msg("γ_R is {factor}, but a limit state should carry no safety factor.", factor=geometry.gamma_R)
    if geometry.H - study.rings[-1].depth_m > geometry.h / 2:
        yield msg(
            "The rings end at {depth} m and the wall at {height} m. The wall below them is not checked.",
            depth=study.rings[-1].depth_m,
            height=geometry.H,
        )
    steps = np.diff([ring.depth_m for ring in study.rings])
    if steps.size and np.abs(steps - geometry.h).max() > 0.15 * geometry.h:  # depths are often rounded to 0.1 m
        odd = int(np.abs(steps - geometry.h).argmax())
        yield msg(
            "Ring {ring} ends {step:.3g} m below the one before, but its load and mass are for h = {height:.4g} m.",
            ring=odd + 2,
            step=float(steps[odd]),
            height=geometry.h,
        )
    if study.model == "janssen" and any(factor.is_constant and factor.law().mean == 1 for factor in factors):
        yield msg("An overpressure factor is 1, so the loads of discharge are left out.")
    if study.fillings > 1 and all(factor.is_constant for factor in factors):
        yield msg("The number of fillings has no effect, because C_h and C_w are constants.")
    if study.fillings > 1 and study.has_lifetime_maxima:
        yield msg("C_h or C_w looks like a lifetime maximum already, so the fillings may be counted twice.")
    if tally.impossible:
        yield msg(
            "{count} simulated silos drew a zero or negative property, and count as failures. Use lognormal or "
            "truncated laws.",
            count=tally.impossible,
        )
    low, high = tally.chance().beta_interval
    if low < study.target_beta < high:
        yield msg("The interval of β includes the target. Simulate more silos to settle it.")
    if proposal and any(
        new.sheet_mm < old.sheet_mm or new.stiffener_mm < old.stiffener_mm
        for new, old in zip(proposal.rings, study.rings, strict=True)
    ):
        yield msg("The proposal makes some parts thinner. Wind on the empty silo and erection loads are not checked.")
