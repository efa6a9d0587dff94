"""The Water tab's kinds of study."""

from baliza.core.i18n import mark
from baliza.core.study import Kind
from baliza.water import first_order_present, groundwater_present, ready
from baliza.water.exceedance import assess
from baliza.water.first_order import FirstOrder, FirstOrderResult, propagate
from baliza.water.groundwater import Groundwater, GroundwaterResult

GROUNDWATER = Kind(
    title=mark("Groundwater contamination"),
    description=mark("The probability that a contaminant reaches a receptor above its allowed concentration."),
    study=Groundwater,
    result=GroundwaterResult,
    compute=assess,
    present=groundwater_present.present,
    example=ready.sandy_aquifer,
    quick=False,
)

FIRST_ORDER = Kind(
    title=mark("First-order uncertainty"),
    description=mark("How uncertain a flow is, and which input is to blame: rational formula, Manning, or your own."),
    study=FirstOrder,
    result=FirstOrderResult,
    compute=propagate,
    present=first_order_present.present,
    example=ready.rational,
)
