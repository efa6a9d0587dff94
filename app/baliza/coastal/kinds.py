"""The coastal kinds of study."""

from baliza.coastal import (
    armour,
    armour_risk,
    climate,
    examples,
    life,
    life_simulation,
    present_climate,
    present_life,
    present_quick,
    present_seawall,
    quick,
    record_file,
    seawall,
    seawall_risk,
)
from baliza.core.i18n import mark
from baliza.core.study import Kind

OVERTOPPING = Kind(
    title=mark("Overtopping check"),
    description=mark("The discharge over a wall in one sea state, by several formulas."),
    study=quick.Overtopping,
    result=quick.Predictions,
    compute=quick.predict,
    present=present_quick.present,
    example=examples.overtopping,
)
SEAWALL = Kind(
    title=mark("Seawall"),
    description=mark("How often a discharge is exceeded, or the crest level for a target."),
    study=seawall.Seawall,
    result=seawall.SeawallRisk,
    compute=seawall_risk.assess,
    present=present_seawall.present,
    example=examples.seawall,
    quick=False,
)
ARMOUR = Kind(
    title=mark("Armour check"),
    description=mark("The stone weight for one sea state, by Van der Meer and by Hudson."),
    study=armour.Armour,
    result=armour.Sizings,
    compute=armour.size,
    present=armour.present,
    example=examples.armour,
)
ARMOUR_RELIABILITY = Kind(
    title=mark("Armour reliability"),
    description=mark("The probability that rock armour fails, or the stone weight for a target."),
    study=armour_risk.ArmourReliability,
    result=armour_risk.ArmourRisk,
    compute=armour_risk.assess,
    present=armour_risk.present,
    example=examples.armour_reliability,
    quick=False,
)
WAVE_RECORD = Kind(
    title=mark("Wave record"),
    description=mark("From a buoy's record to the laws of the sea states that damage the armour."),
    study=climate.WaveRecord,
    result=climate.Climate,
    compute=climate.analyse,
    present=present_climate.present,
    example=examples.wave_record,
    inputs=present_climate.input_tables,
    embed=record_file.embed,
)
ARMOUR_LIFE = Kind(
    title=mark("Armour life"),
    description=mark("How damage grows over the years, the chance of failure, and when to repair."),
    study=life.ArmourLife,
    result=life.Lives,
    compute=life_simulation.simulate,
    present=present_life.present,
    example=examples.armour_life,
    quick=False,
)
