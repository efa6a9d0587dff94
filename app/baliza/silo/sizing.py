"""The lightest sheets and stiffeners, from lists of gauges, with which the whole silo meets the target β.

Every ring has two parts, a sheet and a stiffener, each with a ladder of gauges. One simulation records the rung that
each silo needs in each part; any schedule's count of failures then follows without simulating again.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baliza.core.errors import InputError
from baliza.core.i18n import msg
from baliza.core.study import Run
from baliza.probability.blocks import binomial_interval, map_blocks
from baliza.probability.normal import failure_probability
from baliza.silo.formulas.stiffener import channel
from baliza.silo.limit_states import Silos
from baliza.silo.simulation import simulate
from baliza.silo.steel_silo import Geometry, Proposal, Ring, Steel, SteelSilo

Rungs = NDArray[Any]
STEEL_DENSITY = 7850.0  # kg/m³
_HIGHEST_TARGET = 4.5
_EXPECTED_FAILURES = 200, 20_000  # at the target: enough to tell schedules apart, and few enough to keep


def sheet_mass(geometry: Geometry, thickness: float) -> float:
    """Of one ring as a flat sheet, in kg: corrugation and laps are not counted."""
    return STEEL_DENSITY * math.pi * geometry.D * geometry.h * thickness / 1e3


def stiffener_mass(geometry: Geometry, thickness: float) -> float:
    """Of the πD/d_M stiffeners over one ring's height, in kg."""
    area = channel(geometry.b_w, geometry.b_f, thickness).area / 1e6
    return STEEL_DENSITY * area * geometry.h * math.pi * geometry.D / geometry.d_M


def steel(geometry: Geometry, rings: Sequence[Ring]) -> Steel:
    return Steel(
        sheets=sum(sheet_mass(geometry, ring.sheet_mm) for ring in rings),
        stiffeners=sum(stiffener_mass(geometry, ring.stiffener_mm) for ring in rings),
    )


def added_steel(geometry: Geometry, before: Sequence[Ring], after: Sequence[Ring]) -> Steel:
    """In the parts that get thicker, whatever is saved in the others."""
    pairs = [(steel(geometry, [old]), steel(geometry, [new])) for old, new in zip(before, after, strict=True)]
    return Steel(
        sheets=sum(max(new.sheets - old.sheets, 0) for old, new in pairs),
        stiffeners=sum(max(new.stiffeners - old.stiffeners, 0) for old, new in pairs),
    )


def sample_count(study: SteelSilo) -> int:
    if study.target_beta > _HIGHEST_TARGET:
        raise InputError(msg("thicknesses can be proposed for a target of up to 4.5"), "target_beta")
    least, most = (math.ceil(count / failure_probability(study.target_beta)) for count in _EXPECTED_FAILURES)
    return min(max(study.samples, least), most)


def _ladders(study: SteelSilo) -> list[list[float]]:
    """Each ring's sheet gauges and then its stiffener gauges, thinnest first."""

    def ladder(gauges: Sequence[float], present: float) -> list[float]:
        return sorted({present, *(g for g in gauges if g > present)} if study.only_thicken else set(gauges))

    return [
        part
        for ring in study.rings
        for part in (ladder(study.sheet_gauges, ring.sheet_mm), ladder(study.stiffener_gauges, ring.stiffener_mm))
    ]


def _schedule(study: SteelSilo, ladders: list[list[float]], rungs: Rungs) -> tuple[Ring, ...]:
    gauges = [ladder[rung] for ladder, rung in zip(ladders, rungs, strict=True)]
    return tuple(
        Ring(depth_m=ring.depth_m, sheet_mm=sheet, stiffener_mm=stiffener)
        for ring, sheet, stiffener in zip(study.rings, gauges[::2], gauges[1::2], strict=True)
    )


def _needs(silos: Silos, rings: Sequence[Ring], ladders: list[list[float]]) -> Rungs:
    """Silos × parts: the rung above the highest that fails. Past the top of its ladder, no gauge will do."""
    needs = np.zeros((len(ladders), silos.size), np.int16)
    for index, ring in enumerate(rings):
        on_bolts, *on_sheet, on_stiffener = silos.loads(ring.depth_m)
        least = np.max([load / strength for load, strength in zip(on_sheet, silos.per_mm, strict=True)], axis=0)
        needs[2 * index] = np.searchsorted(ladders[2 * index], np.where(silos.bolts > on_bolts, least, np.inf), "right")
        for rung, gauge in enumerate(ladders[2 * index + 1], 1):
            needs[2 * index + 1, ~(silos.stiffener(gauge) > on_stiffener)] = rung
    return needs.T


def _survey(
    study: SteelSilo, ladders: list[list[float]], samples: int, allowed: int, run: Run
) -> tuple[Rungs, Rungs] | None:
    """The lowest rung that each part could have by itself, and the needs of the silos that fail on those rungs.

    None if even the top rungs fail too often. The floor only rises as silos are drawn, so those that hold on it can be
    forgotten at once: memory follows the allowed failures, not the samples.
    """
    joint, top = study.joint(), np.array([len(ladder) - 1 for ladder in ladders])
    floor, kept = np.zeros_like(top), np.empty((0, len(ladders)), np.int16)
    rings = _schedule(study, ladders, floor)

    def work(rng: np.random.Generator, size: int) -> Rungs:
        """May see an older, lower floor than the newest; that only returns more silos than are kept."""
        silos = Silos(study.geometry, study.model, joint.sample(rng, size), size)
        return _needs(silos.only(silos.failures(rings).any(axis=(0, 1))), rings, ladders)

    for needs in map_blocks(work, samples, run, stream=1):
        kept = np.vstack([kept, needs[(needs > floor).any(axis=1)]])
        if np.count_nonzero((kept > top).any(axis=1)) > allowed:
            return None
        while (short := (kept > floor).sum(axis=0) > allowed).any():
            floor = floor + short
            kept, rings = kept[(kept > floor).any(axis=1)], _schedule(study, ladders, floor)
    return floor, kept


def lightest(needs: Rungs, floor: Rungs, masses: list[list[float]], allowed: int, run: Run) -> Rungs:
    """Rungs on which at most `allowed` silos fail, and of which none can be lowered; the top rungs must qualify.

    From the top, it takes the step down that adds the fewest failures for the steel saved, while any is allowed. It
    then tries each part one rung higher, in case the failures freed save more steel elsewhere.
    """
    patterns, weights = np.unique(needs, axis=0, return_counts=True)
    top = np.array([len(ladder) - 1 for ladder in masses])

    def mass(rungs: Rungs) -> float:
        return sum(ladder[rung] for ladder, rung in zip(masses, rungs, strict=True))

    def descend(rungs: Rungs, held: int = -1) -> Rungs:
        rungs = rungs.copy()
        while True:
            standing = (patterns <= rungs).all(axis=1)
            added = weights[standing] @ (patterns[standing] == rungs)
            steps = [
                ((added[part] + 0.5) / (masses[part][rungs[part]] - masses[part][rungs[part] - 1]), part)
                for part in np.flatnonzero((rungs > floor) & (added <= allowed - weights[~standing].sum()))
                if part != held
            ]
            if not steps:
                return rungs
            rungs[min(steps)[1]] -= 1

    best, improved = descend(top), True
    while improved:
        improved = False
        for part in range(len(top)):
            run.progress(part / len(top))
            if best[part] < top[part]:
                trial = descend(descend(best + (np.arange(len(top)) == part), held=part))
                if mass(trial) < mass(best) - 1e-9:
                    best, improved = trial, True
    return best


def propose(study: SteelSilo, run: Run) -> Proposal:
    """Sized so that the upper end of P_f's 95% interval meets the target, then simulated again with fresh samples."""
    samples, ladders, target = sample_count(study), _ladders(study), failure_probability(study.target_beta)
    counts = np.arange(math.ceil(target * samples))
    allowed = int(counts[binomial_interval(counts, samples)[1] <= target][-1])
    survey = _survey(study, ladders, samples, allowed, run.stage(0, 0.55))
    if survey is None:
        rungs = np.array([len(ladder) - 1 for ladder in ladders])
    else:
        masses = [
            [(stiffener_mass if part % 2 else sheet_mass)(study.geometry, gauge) for gauge in ladder]
            for part, ladder in enumerate(ladders)
        ]
        rungs = lightest(survey[1], survey[0], masses, allowed, run.stage(0.55, 0.6))
    rings = _schedule(study, ladders, rungs)
    tally = simulate(study, rings, samples, run.stage(0.6, 1), stream=2)
    reached = survey is not None and tally.chance().interval[0] <= target
    return Proposal(rings=rings, reaches_target=reached, tally=tally, steel=steel(study.geometry, rings))
