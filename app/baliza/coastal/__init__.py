"""Wave overtopping and rock armour, after Reis & Santos, with EurOtop (2018)."""

KINDS = {
    "overtopping": "kinds:OVERTOPPING",
    "seawall": "kinds:SEAWALL",
    "armour": "kinds:ARMOUR",
    "armour_reliability": "kinds:ARMOUR_RELIABILITY",
    "wave_record": "kinds:WAVE_RECORD",
    "armour_life": "kinds:ARMOUR_LIFE",
}
