"""Each step of the silo chain as a kind of study."""

from baliza.core.i18n import mark
from baliza.core.study import Kind
from baliza.silo import (
    calibration,
    examples,
    hopper,
    loads,
    pressures,
    product,
    readers,
    reliability,
    runs,
    shear_cell,
    steel_silo,
    stiffener,
)
from baliza.silo.present import calibration as show_calibration
from baliza.silo.present import flow as show_flow
from baliza.silo.present import pressures as show_pressures
from baliza.silo.present import product as show_product
from baliza.silo.present import reliability as show_reliability
from baliza.silo.present import shear as show_shear
from baliza.silo.present import stiffener as show_stiffener

SHEAR_TEST = Kind(
    title=mark("Shear cell"),
    description=mark("Yield loci, flow function, wall friction and K from shear-cell readings."),
    study=shear_cell.ShearTest,
    result=shear_cell.ShearResult,
    compute=shear_cell.compute,
    present=show_shear.present,
    example=examples.shear_test,
    inputs=show_shear.inputs,
    embed=readers.embed_shear,
)
PRODUCT = Kind(
    title=mark("Bulk product"),
    description=mark("Soy, maize and poultry feed from the library, or a product of your own."),
    study=product.Product,
    result=product.Properties,
    compute=product.compute,
    present=show_product.present,
    example=examples.maize,
)
HOPPER = Kind(
    title=mark("Hopper flow"),
    description=mark("Mass or funnel flow, the radial stress field, the smallest outlet and the discharge rate."),
    study=hopper.Hopper,
    result=hopper.Flow,
    compute=hopper.compute,
    present=show_flow.present,
    example=examples.hopper,
)
PRESSURES = Kind(
    title=mark("Silo pressures"),
    description=mark("Filling and discharge pressures on the wall and the bottom, theory by theory."),
    study=pressures.Pressures,
    result=pressures.Loads,
    compute=loads.compute,
    present=show_pressures.present,
    example=examples.pressures,
)
CALIBRATION = Kind(
    title=mark("Pressure calibration"),
    description=mark("Fit a pressure model to one or many test runs, by maximum likelihood."),
    study=calibration.Calibration,
    result=calibration.Calibrated,
    compute=runs.compute,
    present=show_calibration.present,
    example=examples.calibration,
    quick=False,
    embed=readers.embed_pressures,
)
RELIABILITY = Kind(
    title=mark("Silo reliability"),
    description=mark("The failure probability of a corrugated steel silo, and the thinnest steel that meets a target."),
    study=steel_silo.SteelSilo,
    result=steel_silo.Reliability,
    compute=reliability.compute,
    present=show_reliability.present,
    example=examples.steel_silo,
    quick=False,
)
STIFFENER = Kind(
    title=mark("Stiffener check"),
    description=mark("A plain channel in compression by NBR 14762:2001, with every intermediate value."),
    study=stiffener.Stiffener,
    result=stiffener.StiffenerResult,
    compute=stiffener.compute,
    present=show_stiffener.present,
    example=examples.stiffener,
)
