"""The window's tabs."""

from dataclasses import dataclass

from baliza.core.i18n import mark


@dataclass(frozen=True)
class Tab:
    """`baliza.gui.<subjects[0]>` may have PAGES, which maps a kind to its own page as "module:Class"."""

    title: str
    summary: str
    subjects: tuple[str, ...]
    help_page: str


TABS = (
    Tab(
        mark("Pipeline"),
        mark("Rank a gas pipeline's sections by risk, and see how robust that ranking is."),
        ("pipeline", "decision"),
        "pipeline",
    ),
    Tab(
        mark("Silos"),
        mark("From shear-cell readings to flow, pressures and the reliability of a steel silo."),
        ("silo",),
        "silos",
    ),
    Tab(
        mark("Coastal"),
        mark("Check or design a seawall against overtopping, and rock armour against damage."),
        ("coastal",),
        "coastal",
    ),
    Tab(
        mark("Water"),
        mark("The chance that groundwater is contaminated, and the uncertainty of a flow."),
        ("water",),
        "water",
    ),
    Tab(
        mark("Reliability"),
        mark("The probability of failure of any limit state, and distributions fitted to data."),
        ("reliability",),
        "reliability",
    ),
)
