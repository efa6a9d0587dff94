"""Simulated lives of rock armour. Only the damaging sea states are drawn, and memory does not grow with the lives."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from baliza.coastal import stability
from baliza.coastal.life import ArmourLife, Lives, Variant
from baliza.coastal.waves import HOURS_A_YEAR
from baliza.core.i18n import Message, msg
from baliza.core.study import Floats, Run
from baliza.probability.blocks import Z95, binomial_interval, map_blocks

_CHUNK, _STATES_A_BLOCK, _MOST_LIVES_A_BLOCK = 16_384, 200_000, 1000
_SINGLE_LIVES, _INITIAL_DAMAGES, _HALVINGS = 8, 16, 10
_LEAST, _RATIO, _BINS = 1e-3, 0.004, 5800  # damage from new is counted in steps of 0.4%, from 0.001 to 10⁷
_HIGHEST_WAVE = 1e3  # m; it only keeps the powers finite


class _Setting(NamedTuple):
    a: float
    b: float
    cap: float | None


def _settings(study: ArmourLife) -> list[_Setting]:
    """The study's own first; then the named sets; then its own with no wave above those recorded."""
    pairs = [(study.a, study.b), *((each.a, each.b) for each in stability.COEFFICIENT_SETS)]
    found = [_Setting(a, b, study.Hs_cap_m) for a, b in dict.fromkeys(pairs)]
    recorded = study.origin and study.origin.largest_Hs_m
    if recorded and recorded < (study.Hs_cap_m or math.inf):
        found.append(_Setting(study.a, study.b, recorded))
    return found


def time_steps(study: ArmourLife) -> tuple[Floats, Any]:
    """The times at which damage is noted, and the number of sea states between each two.

    The first step is halved again and again, so that a repair due within days is not put at months.
    """
    whole = math.ceil(study.years)
    years = np.linspace(0, study.years, (whole * math.ceil(50 / whole) if whole <= 200 else 200) + 1)
    years = np.insert(years, 1, years[1] / 2.0 ** np.arange(_HALVINGS, 0, -1))
    return years, np.diff(np.rint(years * HOURS_A_YEAR / study.state_hours)).astype(np.int64)


def draw_states(study: ArmourLife, rng: np.random.Generator, size: int) -> tuple[Floats, Floats]:
    heights, law = study.variables.Hs.law().sample(rng, size), study.variables.Tm.law()
    periods = law.sample(rng, size)
    while (short := np.flatnonzero(periods < 1)).size:
        periods[short] = law.sample(rng, short.size)
    return heights, periods


def _wear(
    study: ArmourLife, settings: list[_Setting], rng: np.random.Generator, counts: Any, pulse: Callable[[], None]
) -> Floats:
    """For each setting, the wear in each cell of `counts`, which holds that cell's number of sea states."""
    filled = np.flatnonzero(counts)
    ends = np.cumsum(counts.ravel()[filled])
    starts, total = ends - counts.ravel()[filled], int(counts.sum())
    shapes = list(dict.fromkeys((each.b, each.cap) for each in settings))  # `a` only scales the sum
    sums, resistance = np.zeros((len(shapes), counts.size)), study.resistance
    for start in range(0, total, _CHUNK):
        size = min(_CHUNK, total - start)
        heights, periods = draw_states(study, rng, size)
        waves = 3600 * study.state_hours / periods
        cells = slice(np.searchsorted(ends, start, side="right"), np.searchsorted(starts, start + size))
        cuts = np.maximum(starts[cells] - start, 0)
        for row, (b, cap) in zip(sums, shapes, strict=True):
            capped = np.clip(heights, 0, cap or _HIGHEST_WAVE)
            wear = stability.wear(capped / resistance, waves, 1.0, b)
            if study.threshold != "screened":
                wear *= stability.is_damaging(capped, periods, resistance, study)
            row[filled[cells]] += np.add.reduceat(wear, cuts)
        pulse()
    return np.array([a ** (1 / b) * sums[shapes.index((b, cap))] for a, b, cap in settings]).reshape(-1, *counts.shape)


def _bin(wear: Floats, b: float) -> Any:
    return np.clip((b * np.log(wear) - math.log(_LEAST)) / _RATIO + 1, 0, _BINS - 1).astype(np.intp)


def _quantiles(counts: Any, shares: Any, initial: float, b: float) -> Floats:
    """Of the damage, from the counts of `_bin`. The first bin is no damage at all."""
    below = np.cumsum(counts)
    ranks = np.clip(np.asarray(shares) * below[-1], 0.5, below[-1] - 0.5)
    bins = np.searchsorted(below, ranks)
    from_new = np.where(bins > 0, _LEAST * np.exp(_RATIO * (bins - (below[bins] - ranks) / counts[bins])), 0)
    return stability.damage_after(initial, from_new ** (1 / b), b)


def simulate(study: ArmourLife, run: Run) -> Lives:
    settings, (years, states) = _settings(study), time_steps(study)
    initials = np.append(np.linspace(0, study.failure_damage, _INITIAL_DAMAGES, endpoint=False), study.initial_damage)
    initials = np.unique(initials)
    own_row, steps, b = int(np.searchsorted(initials, study.initial_damage)), len(states), study.b
    margins = study.failure_damage ** (1 / b) - initials ** (1 / b)
    per_life = float(states.sum() * study.share_of_states)
    done = [0.0]

    def pulse() -> None:
        if per_life > _STATES_A_BLOCK:  # one life is then long enough to need its own chances to be cancelled
            run.progress(done[0])

    def work(rng: np.random.Generator, size: int) -> tuple[Any, ...]:
        wear = _wear(study, settings, rng, rng.binomial(states, study.share_of_states, (size, steps)), pulse)
        history = np.cumsum(wear[0], axis=1)
        damage = stability.damage_after(study.initial_damage, history, b)
        finals = [
            (
                np.count_nonzero(stability.damage_after(study.initial_damage, total, each.b) > study.failure_damage),
                _bin(total, each.b),
            )
            for each, total in zip(settings, wear.sum(axis=2), strict=True)
        ]
        failed = np.array([np.count_nonzero(history > margin, axis=0) for margin in margins])
        cells = _bin(history, b) + _BINS * np.arange(steps)
        return failed, damage.sum(axis=0), cells.ravel(), finals, damage[:_SINGLE_LIVES].copy()

    failures, total = np.zeros((len(initials), steps + 1), np.int64), np.zeros(steps)
    counts, final_counts = np.zeros(steps * _BINS, np.int64), np.zeros((len(settings), _BINS), np.int64)
    final_failures, singles = [0] * len(settings), list[Floats]()
    block = int(np.clip(_STATES_A_BLOCK / max(per_life, 1), 1, _MOST_LIVES_A_BLOCK))
    for index, (failed, damage, cells, finals, first) in enumerate(map_blocks(work, study.lives, run, block)):
        failures[:, 1:] += failed
        total += damage
        np.add.at(counts, cells, 1)
        for place, (count, bins) in enumerate(finals):
            final_failures[place] += count
            np.add.at(final_counts[place], bins, 1)
        singles += list(first[: _SINGLE_LIVES - len(singles)])
        done[0] = min((index + 1) * block / study.lives, 1)

    start, spread = study.initial_damage, Z95 / 2 / math.sqrt(study.lives)
    quantiles = np.array([_quantiles(row, [0.05, 0.5, 0.95], start, b) for row in counts.reshape(steps, _BINS)])
    low, high = binomial_interval(failures[own_row], study.lives)
    variants = tuple(
        Variant(**each._asdict(), failures=count, median_damage=float(_quantiles(bins, 0.5, start, each.b)))
        for each, count, bins in zip(settings, final_failures, final_counts, strict=True)
    )
    return Lives(
        lives=study.lives,
        years=years,
        failures=failures[own_row],
        mean=np.r_[start, total / study.lives],
        quantiles=np.vstack([[start] * 3, quantiles]).T,
        median_interval=tuple(_quantiles(final_counts[0], [0.5 - spread, 0.5 + spread], start, b).tolist()),
        single_lives=np.array([np.r_[start, life] for life in singles]),
        initial_damages=initials,
        failures_from=failures,
        repair_year=crossing(years, failures[own_row] / study.lives, study.accepted_risk),
        repair_interval=(crossing(years, high, study.accepted_risk), crossing(years, low, study.accepted_risk)),
        variants=variants,
        states_per_life=per_life,
        method="monte-carlo",
        seed=run.seed,
        warnings=tuple(_warnings(study, variants, per_life)),
    )


def crossing(years: Floats, rising: Floats, risk: float) -> float | None:
    """When a probability first exceeds `risk`, or None if it never does.

    >>> crossing(np.array([0.0, 10, 20]), np.array([0, 0.0625, 0.1875]), 0.125)
    15.0
    """
    if not (rising > risk).any():
        return None
    after = int(np.argmax(rising > risk))
    around = slice(max(after - 1, 0), after + 1)
    return float(np.interp(risk, rising[around], years[around]))


def _warnings(study: ArmourLife, variants: tuple[Variant, ...], per_life: float) -> list[Message]:
    warnings, origin, law = [], study.origin, study.variables.Hs.law()
    if (study.a, study.b) == (0.011, 0.25):
        warnings.append(
            msg(
                "The replay coefficients only reproduce the Sines case. They are not a calibration, and are the "
                "least safe set."
            )
        )
    own, capped = variants[0], variants[-1]
    if capped.cap != own.cap and own.failures - capped.failures >= study.lives / 1000:
        warnings.append(
            msg(
                "Mind the tail: the fitted law goes beyond {largest:.3g} m, the largest Hs recorded. Capped there, "
                "{capped:.1%} of lives fail instead of {free:.1%}.",
                largest=capped.cap,
                capped=capped.failures / study.lives,
                free=own.failures / study.lives,
            )
        )
    elif study.Hs_cap_m is None and math.isinf(law.upper):
        warnings.append(
            msg(
                "Mind the tail: damage comes mostly from the highest waves, and this law gives Hs above {height:.3g} m "
                "about once a life. Consider a physical cap.",
                height=float(law.ppf(1 - 1 / max(per_life, 2))),
            )
        )
    if origin and study.share_of_states < 1:
        pairs = (origin.stone_weight_kN, study.stone_weight_kN), (origin.rock_kN_m3, study.rock_kN_m3)
        if any(fitted and not math.isclose(fitted, now, rel_tol=1e-3) for fitted, now in pairs):
            warnings.append(
                msg("The share and the laws were fitted for another stone. Refit them from the wave record.")
            )
    if origin and origin.record_years and origin.record_years < max(1, study.years / 10):
        warnings.append(
            msg(
                "The record covers only {record:.2g} years, so it may misrepresent a life of {life:.4g}.",
                record=origin.record_years,
                life=study.years,
            )
        )
    if study.threshold == "screened" and study.share_of_states > 0.5:
        warnings.append(
            msg("Most sea states are taken as damaging. If the laws describe all states, choose a threshold.")
        )
    if study.threshold != "screened" and study.share_of_states < 0.5:
        warnings.append(
            msg(
                "The laws describe only part of the sea states. A threshold can take some out, but cannot add those "
                "that were screened out before; refit from the wave record."
            )
        )
    if study.threshold == "smith" and study.cot_slope != 2:
        warnings.append(msg("The damage formula was calibrated on a 1:2 slope only."))
    return warnings
