"""From a wave record to the laws of the sea states that damage the armour."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import model_validator

from baliza.coastal import stability
from baliza.coastal.declarations import (
    CotSlope,
    DamageA,
    DamageB,
    Permeability,
    PlungingOnly,
    RockWeight,
    ThresholdFactor,
    ThresholdHeight,
    WaterWeight,
    check_sinks,
    placed,
    require,
)
from baliza.coastal.life import ArmourLife
from baliza.coastal.record import States, WaveData
from baliza.coastal.transfer import Transfer
from baliza.coastal.waves import HOURS_A_YEAR, PEAK_TO_MEAN, SEA_WATER, surf_similarity
from baliza.core.errors import InputError
from baliza.core.fields import Spec, unknown
from baliza.core.i18n import Message, mark, msg
from baliza.core.study import Floats, Result, Run, Study
from baliza.probability.fitting import FEWEST_VALUES, LAWS, Fit, fit_all

_ARMOUR, _FITTING = mark("Armour and threshold"), mark("Laws and damage")
_SMITH = ("threshold", ("smith",))
_HEIGHT_LAWS = ("normal", "lognormal", "gumbel", "weibull", "gamma", "shifted_weibull", "shifted_gamma")
_PERIOD_LAWS = ("normal", "lognormal", "logistic", "gumbel", "weibull", "wald")


class WaveRecord(Study):
    kind: Literal["wave_record"] = "wave_record"
    record: Annotated[
        WaveData | None,
        Spec(
            "Wave record",
            help="NDBC text, or any table of time, height, period and direction. It is kept in the project.",
            editor="coastal.record_editors:RecordEditor",
        ),
    ] = None
    mean_period: Annotated[
        Literal["auto", "recorded", "from_peak"],
        Spec(
            "Mean period",
            "",
            "Tm",
            "Automatic takes the recorded one, unless more rows have a peak period.",
            choices={"auto": "Automatic", "recorded": "As recorded", "from_peak": "From the peak period"},
        ),
    ] = "auto"
    peak_to_mean: Annotated[
        float, Spec("Period ratio", "", "Tp/Tm", "Where only one of the two is known.", ge=1, le=2)
    ] = PEAK_TO_MEAN
    stone_weight_kN: Annotated[
        float | None,
        Spec(
            "Stone weight",
            "kN",
            "W",
            "The median weight. One tonne weighs 9.81 kN.",
            ge=1e-6,
            le=1e5,
            blank="no screening",
            group=_ARMOUR,
        ),
    ] = None
    rock_kN_m3: Annotated[RockWeight, placed(RockWeight, _ARMOUR)] = 26.0
    water_kN_m3: Annotated[WaterWeight, placed(WaterWeight, _ARMOUR)] = SEA_WATER
    threshold: Annotated[
        Literal["smith", "height"],
        Spec(
            "Damage threshold",
            help="Only sea states above it do damage.",
            choices={"smith": "Smith et al. (1992)", "height": "A fixed wave height"},
            group=_ARMOUR,
        ),
    ] = "smith"
    threshold_factor: Annotated[ThresholdFactor, placed(ThresholdFactor, _ARMOUR)] = 0.4
    threshold_Hs_m: Annotated[ThresholdHeight, placed(ThresholdHeight, _ARMOUR)] = None
    cot_slope: Annotated[CotSlope, placed(CotSlope, _ARMOUR)] = 2.0
    permeability: Annotated[Permeability, placed(Permeability, _ARMOUR, when=_SMITH)] = 0.4
    plunging_only_from: Annotated[PlungingOnly, placed(PlungingOnly, _ARMOUR, when=_SMITH)] = 4.0
    transfer: Annotated[
        Transfer | None,
        Spec(
            "Transfer table",
            help="Local Hs over buoy Hs, by period and direction. Nothing is extrapolated beyond it.",
            group="From the buoy to the structure",
            editor="coastal.record_editors:TransferEditor",
        ),
    ] = None
    transfer_period: Annotated[
        Literal["peak", "mean"],
        Spec(
            "Period for the table",
            help="Such tables are for regular waves, so choose which period stands for theirs.",
            choices={"peak": "Peak period", "mean": "Mean period"},
            group="From the buoy to the structure",
        ),
    ] = "peak"
    outside_table: Annotated[
        Literal["unknown", "harmless"],
        Spec(
            "States outside it are",
            help="Unknown ones are left out, like gaps. Harmless ones count as time without damage.",
            choices={"unknown": "Unknown", "harmless": "Harmless"},
            group="From the buoy to the structure",
        ),
    ] = "unknown"
    Hs_law: Annotated[
        str | None,
        Spec(
            "Law of Hs", help="Its upper tail decides the damage.", choices=LAWS, blank="the best fit", group=_FITTING
        ),
    ] = None
    Tm_law: Annotated[
        str | None,
        Spec("Law of Tm", help="It sets the number of waves.", choices=LAWS, blank="the best fit", group=_FITTING),
    ] = None
    a: Annotated[DamageA, placed(DamageA, _FITTING, editor="coastal.editors:CoefficientEditor")] = 0.025
    b: Annotated[DamageB, placed(DamageB, _FITTING)] = 0.25

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_sinks(self.rock_kN_m3, self.water_kN_m3, "rock_kN_m3")
        if self.threshold == "height":
            require(self.threshold_Hs_m, "threshold_Hs_m")
        for name in ("Hs_law", "Tm_law"):
            if getattr(self, name) not in (None, *LAWS):
                raise InputError(unknown(getattr(self, name), LAWS), name)
        return self


@dataclass(frozen=True)
class Screened:
    """A record's sea states at the structure."""

    states: States
    Hs: Floats  # NaN where it is not known
    Tm: Floats
    from_peak: bool
    incomplete: Any  # without the period, or the direction, that is needed
    outside: Any  # of the transfer table
    damaging: Any
    wear: Floats


def screen(study: WaveRecord) -> Screened:
    if not study.record:
        raise InputError(msg("import a record to begin"), "record")
    states = study.record.states()
    fewer_means = np.isnan(states.Tm).sum() > np.isnan(states.Tp).sum()
    from_peak = study.mean_period == "from_peak" or (study.mean_period == "auto" and bool(fewer_means))
    period = states.Tp / study.peak_to_mean if from_peak else states.Tm
    height, incomplete = states.Hs, np.isnan(period)
    if study.transfer:
        peak = np.where(np.isnan(states.Tp), period * study.peak_to_mean, states.Tp)
        height = height * study.transfer.at(peak if study.transfer_period == "peak" else period, states.direction)
        incomplete |= np.isnan(states.direction)
    incomplete &= states.Hs > 0  # a flat calm has no period, yet it is time without damage
    height = np.where(states.Hs > 0, height, 0)
    damaging, wear = np.zeros(len(height), bool), np.zeros(len(height))
    if study.stone_weight_kN:
        resistance = stability.resistance(study.stone_weight_kN, study.rock_kN_m3, study.water_kN_m3)
        damaging = stability.is_damaging(height, period, resistance, study) & ~incomplete
        wear = np.where(damaging, stability.wear(height / resistance, states.duration / period, study.a, study.b), 0)
    return Screened(states, height, period, from_peak, incomplete, np.isnan(height) & ~incomplete, damaging, wear)


class Climate(Result):
    rows: int
    rows_with_waves: int
    mean_Hs: float  # at the buoy
    max_Hs: float
    states: int
    step_hours: float
    gaps: int
    gap_hours: float
    incomplete: int
    outside_table: int
    usable_hours: float
    max_local_Hs: float | None
    damaging_states: int = 0
    share_of_states: float = 0.0
    state_hours: float = 0.0  # of the damaging ones
    damage: float = 0.0  # that the record itself does, from new
    height_fits: tuple[Fit, ...] = ()  # the chosen one first
    period_fits: tuple[Fit, ...] = ()
    obstacle: Message | None = None  # why there are no laws

    def summary(self) -> dict[str, Any]:
        names = ("rows", "rows_with_waves", "mean_Hs", "max_Hs", "step_hours", "gaps", "gap_hours", "outside_table")
        found = {name: getattr(self, name) for name in (*names, "damaging_states", "share_of_states", "damage")}
        return found | ({} if self.obstacle else {"variables": self.variables(), "state_hours": self.state_hours})

    def variables(self) -> dict[str, Any]:
        return {"Hs": self.height_fits[0].variable.model_dump(), "Tm": self.period_fits[0].variable.model_dump()}


def analyse(study: WaveRecord, run: Run) -> Climate:
    found = screen(study)
    assert study.record
    states, damaging, hours = found.states, found.damaging, found.states.duration / 3600
    usable = ~found.incomplete & (~found.outside | (study.outside_table == "harmless"))
    local = found.Hs[~np.isnan(found.Hs)]
    fields: dict[str, Any] = {"damaging_states": int(damaging.sum())}
    warnings = _record_warnings(found)
    if damaging.any():
        fields |= {
            "share_of_states": min(hours[damaging].sum() / hours[usable].sum(), 1),
            "state_hours": hours[damaging].mean(),
            "damage": stability.damage_after(0.0, found.wear.sum(), study.b),
        }
        warnings += _damage_warnings(study, found)
    try:
        _check_enough(study, found)
        for name, values, chosen, laws in (
            ("height_fits", found.Hs, study.Hs_law, _HEIGHT_LAWS),
            ("period_fits", found.Tm, study.Tm_law, _PERIOD_LAWS),
        ):
            fields[name] = _fits(values[damaging], chosen, laws, run)
    except InputError as error:
        fields["obstacle"] = error.problems[0].message
        warnings += [fields["obstacle"]] if study.stone_weight_kN else []
    return Climate(
        rows=study.record.rows,
        rows_with_waves=len(study.record.Hs),
        mean_Hs=float(np.mean(study.record.Hs)),
        max_Hs=max(study.record.Hs),
        states=len(hours),
        step_hours=float(np.median(hours)),
        gaps=len(states.gaps),
        gap_hours=states.gaps[:, 1].sum() / 3600,
        incomplete=int(found.incomplete.sum()),
        outside_table=int(found.outside.sum()),
        usable_hours=hours[usable].sum(),
        max_local_Hs=local.max() if local.size else None,
        warnings=tuple(warnings),
        **fields,
    )


def _check_enough(study: WaveRecord, found: Screened) -> None:
    known, count = ~found.incomplete & ~found.outside, int(found.damaging.sum())
    if not study.stone_weight_kN:
        raise InputError(msg("Give a stone weight, to find the sea states that damage it."))
    if not known.any():
        raise InputError(
            msg("No sea state can be used: each lacks a period or a direction, or lies outside the transfer table.")
        )
    if not count:
        raise InputError(
            msg(
                "No sea state in this record damages the armour: the largest Hs at the structure, {height:.2f} "
                "m, stays "
                "below the threshold. No law can be fitted; that does not prove the armour safe.",
                height=found.Hs[known].max(),
            )
        )
    if count < FEWEST_VALUES:
        raise InputError(
            msg("Too few sea states damage the armour to fit a law: {count}. Use a longer record.", count=count)
        )


def _fits(values: Floats, chosen: str | None, laws: tuple[str, ...], run: Run) -> tuple[Fit, ...]:
    """By Akaike's criterion. States of one storm are not independent, so tests of fit would mislead."""
    try:
        found = fit_all(values, (*laws, chosen) if chosen else laws, resamples=0, run=run)
    except InputError as error:
        raise InputError(msg("No law can be fitted: {cause}.", cause=error.problems[0].message)) from None
    if chosen in found.failures or not found.fits:
        cause = found.failures[chosen or laws[0]]
        raise InputError(
            msg(
                "No law can be fitted: {cause}.",
                cause=msg("{law}: {cause}", law=Message(LAWS[chosen or laws[0]]), cause=cause),
            )
        )
    return tuple(sorted(found.fits, key=lambda each: (each.law != chosen, each.aic)))


def _record_warnings(found: Screened) -> list[Message]:
    states, warnings = found.states, []
    missing = states.gaps[:, 1].sum() / (states.gaps[:, 1].sum() + states.duration.sum())
    if missing > 0.05:
        warnings.append(msg("Gaps take {share:.0%} of the record's time. Buoys often fail in storms.", share=missing))
    if found.outside.any():
        warnings.append(
            msg(
                "Sea states outside the transfer table, and not extrapolated: {count} of {total}, with Hs up to "
                "{height:.2f} m at the buoy.",
                count=found.outside.sum(),
                total=len(states.Hs),
                height=states.Hs[found.outside].max(),
            )
        )
    if found.incomplete.any():
        warnings.append(
            msg(
                "Sea states left out for lack of a period or a direction: {count} of {total}, with Hs up to "
                "{height:.2f} m at the buoy.",
                count=found.incomplete.sum(),
                total=len(states.Hs),
                height=states.Hs[found.incomplete].max(),
            )
        )
    return warnings


def _damage_warnings(study: WaveRecord, found: Screened) -> list[Message]:
    warnings, chosen = [], found.damaging
    if FEWEST_VALUES <= chosen.sum() <= 100:
        warnings.append(
            msg("The laws rest on only {count} damaging states, so their tails are poorly known.", count=chosen.sum())
        )
    xi = float(np.median(surf_similarity(1 / study.cot_slope, found.Hs[chosen], found.Tm[chosen])))
    if study.cot_slope != 2 or not 2.1 <= xi <= 4.2:
        warnings.append(
            msg(
                "The damage formula was calibrated at 1:2, with ξ from 2.1 to 4.2. Here the slope is 1:{cot:.3g} "
                "and ξ is about {xi:.2g}.",
                cot=study.cot_slope,
                xi=xi,
            )
        )
    short, long = np.quantile(found.states.duration[chosen], [0.1, 0.9])
    if long > 1.5 * short:
        warnings.append(msg("The time step varies among the damaging states, yet the fit weighs them all alike."))
    return warnings


def life_of(study: WaveRecord, result: Climate, years: float = 50.0) -> ArmourLife:
    """The life simulation that a record's damaging states feed."""
    if result.obstacle:
        raise InputError(result.obstacle)
    armour = {"stone_weight_kN": study.stone_weight_kN, "rock_kN_m3": study.rock_kN_m3}
    origin = {"largest_Hs_m": result.max_local_Hs, "record_years": result.usable_hours / HOURS_A_YEAR}
    return ArmourLife.parse(
        armour
        | {name: getattr(study, name) for name in ("water_kN_m3", "a", "b")}
        | {"years": years, "variables": result.variables(), "origin": armour | origin}
        | {"share_of_states": result.share_of_states, "state_hours": result.state_hours}
        | {"lives": _lives(result.share_of_states * years * HOURS_A_YEAR / result.state_hours)}
    )


def refitted(life: ArmourLife, record: WaveRecord, run: Run) -> ArmourLife:
    """A life with the share and the laws that a record gives for that life's own stone, and threshold if it has one."""
    own = ["stone_weight_kN", "rock_kN_m3", "water_kN_m3"]
    if life.threshold != "screened":
        own += ["threshold", "threshold_factor", "threshold_Hs_m", "cot_slope", "permeability", "plunging_only_from"]
    record = record.replace(**{name: getattr(life, name) for name in own})
    fed = life_of(record, analyse(record, run))
    return life.replace(
        **{name: getattr(fed, name) for name in ("variables", "share_of_states", "state_hours", "origin", "threshold")}
    )


def _lives(states_a_life: float) -> int:
    """As many as a few seconds allow."""
    return next((lives for lives in (10_000, 2000, 500) if lives * states_a_life <= 5e7), 200)
