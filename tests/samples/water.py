import numpy as np

from baliza.reliability.fit_study import DistributionFit
from baliza.water import ready
from baliza.water.first_order import Published


def groundwater():
    published = ready.sandy_aquifer().replace(
        name="Sandy aquifer, 5 and 10 years",
        notes="The inputs of Godoy & Napa-García (2017), with v = K·i/n and D = α·v.",
    )
    early = published.replace(
        name="The first months",
        notes="The same aquifer at earlier times, which the paper does not cover: how soon is the limit at risk?",
        years=(0.02, 0.04, 0.06, 0.08, 0.12, 0.25, 0.5, 1),
        source_ug_l=(10,),
    )
    conductivities = np.random.default_rng(2017).lognormal(-10.25, 0.83, 40)
    tests = DistributionFit(
        name="Conductivity tests (made up)",
        notes="Made-up values, drawn from the aquifer's own law. Try “Use this fit” on its conductivity.",
        quantity="K",
        unit="m/s",
        data=[float(f"{value:.3g}") for value in conductivities],
    )
    return [published, early, tests]


def hydraulics():
    rational = Published(
        source="The textbook chapter “Análise de incerteza”, which rounds the c.o.v. before finding the deviation.",
        mean=1845,
        std=350.55,
        cov=0.19,
    )
    manning = Published(
        source="The textbook chapter “Análise de incerteza”, with its rounding.", mean=1.938, std=0.12985, cov=0.066595
    )
    return [ready.rational().replace(published=rational), ready.manning().replace(published=manning)]


PROJECTS = {"groundwater.baliza": groundwater, "hydraulics.baliza": hydraulics}
