from baliza.coastal import examples
from baliza.coastal.armour import Armour
from baliza.coastal.climate import WaveRecord
from baliza.coastal.published import with_published

# Formula, crest level (m OD), tolerable discharge (l/s/m), and the published probability and crest for 0.5%.
LIVERPOOL = (
    ("hedges_reis", 8, 10, 0.0043, 7.8),
    ("van_der_meer_janssen", 8, 10, 0.0025, 7.3),
    ("hedges_reis", 11, 0.01, 0.0014, 9.6),
    ("van_der_meer_janssen", 11, 0.01, 0.0064, 11.4),
)
# Name, climate, years, initial damage, and the published share of 100 lives that failed.
SINES = (
    ("B: 22.5 kN, 100 years", "B", 100, 0, 0.78),
    ("B: 50 years", "B", 50, 0, 0.35),
    ("B: 25 years", "B", 25, 0, 0.20),
    ("B: 10 years", "B", 10, 0, 0.04),
    ("B: S0 = 6, 5 years", "B", 5, 6, 0.03),
    ("A: 45 kN", "A", 100, 0, 0.0),
    ("C: threshold +10%", "C", 100, 0, 0.0),
    ("D: threshold −10%", "D", 100, 0, 1.0),
    ("E: Hs > 2.73 m", "E", 100, 0, 0.03),
)


def liverpool():
    short = {"hedges_reis": "H&R", "van_der_meer_janssen": "VdM&J"}
    studies = [
        with_published(
            examples.liverpool(
                name=f"{short[formula]}, {crest} m, {limit} l/s/m",
                formula=formula,
                crest_level_m=crest,
                tolerable_l_s_m=limit,
                other_formulas=[name for name in short if name != formula],
                other_tolerable_l_s_m=[0.01 if limit == 10 else 10],
                samples=2_000_000,
            ),
            probability=p,
            crest_level_m=needed,
            remark=examples.LIVERPOOL_REMARK,
        )
        for formula, crest, limit, p, needed in LIVERPOOL
    ]
    sections = [
        {"name": "0+000", "crest_level_m": 8.4},
        {"name": "0+250", "crest_level_m": 7.9},
        {"name": "0+500", "crest_level_m": 7.9, "toe_level_m": -0.8},
        {"name": "0+750", "crest_level_m": 9.0, "tolerable_l_s_m": 0.1},
    ]
    design = examples.liverpool(
        name="Made-up sections",
        notes="The Liverpool sea, with its stand-ins, against made-up cross-sections and the cap rule.",
        mode="design",
        crest_level_m=None,
        depth_rule="cap",
        other_formulas=["van_der_meer_janssen", "eurotop_dike"],
        sections=sections,
    )
    return [*studies, design, examples.overtopping().replace(name="One made-up sea state")]


def sines():
    lives = [
        with_published(
            examples.sines(
                climate,
                name=name,
                years=years,
                initial_damage=initial,
                a=0.011,
                lives=20_000,
            ),
            pf=pf,
            remark=examples.SINES_REMARK,
        )
        for name, climate, years, initial, pf in SINES
    ]
    check = Armour(
        name="Hudson: 2.73 m",
        notes="The published limit is Hs = 2.73 m. KD = 4, P = 0.4 and the water density are inferred.",
        stone_weight_kN=22.5,
        rock_kN_m3=29,
        Hs_m=2.72,
        Tm_s=8,
    )
    record = WaveRecord(
        name="Made-up record",
        notes="The Sines buoy record is lost. These waves are made up; only the transfer table is the published one.",
        record=examples.made_up_record(),
        transfer=examples.sines_transfer(),
        outside_table="harmless",
        stone_weight_kN=45,
        rock_kN_m3=29,
    )
    return [*lives, check, record]


PROJECTS = {"liverpool_bay.baliza": liverpool, "sines.baliza": sines}
