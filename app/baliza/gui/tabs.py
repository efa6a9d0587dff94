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
        ("pipeline",),
        "pipeline",
    ),
)
