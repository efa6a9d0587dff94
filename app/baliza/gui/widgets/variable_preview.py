"""The picture of a variable's density."""

import numpy as np

from baliza.core.display import Axis, Band, Chart, Line, Rule, Series
from baliza.core.i18n import tr, unit_text
from baliza.gui.widgets.cards import Plot
from baliza.gui.widgets.variable_drafts import Draft, parsed, spread_text
from baliza.probability.variables import Variable


def density_chart(variable: Variable | None, name: str, unit: str, compact: bool = False) -> Chart:
    if variable is None:
        return Chart(tr("{name}: no distribution to show", name=name), Axis("", hidden=True), Axis("", hidden=True), [])
    law = variable.law()
    series: list[Series] = [Rule(law.mean, colour="accent", vertical=True)]
    limits = None
    if variable.is_constant:
        limits = law.mean - (abs(law.mean) or 1) / 2, law.mean + (abs(law.mean) or 1) / 2
    else:
        least, low, high, most = law.ppf([0.001, 0.05, 0.95, 0.999])
        reach = 0.75 * (high - low) or most - least
        start = law.lower if law.lower > least - reach / 3 else max(least, low - reach)
        end = law.upper if law.upper < most + reach / 3 else min(most, high + reach)
        edges = np.linspace(start, end, 41 if variable.distribution == "empirical" else 241)
        if np.all(np.diff(edges) > 0):  # the mean density of each step stays finite at a spike
            x, y = np.repeat(edges, 2)[1:-1], np.repeat(np.diff(law.cdf(edges)) / np.diff(edges), 2)
            if variable.distribution != "empirical":
                x, y = (x[::2] + x[1::2]) / 2, y[::2]
            series = [Band(x, np.zeros_like(y), y, colour="accent"), Line(x, y, colour="accent")]
    title = f"{name}: {spread_text(variable, unit_text(unit))}"
    return Chart(title, Axis(name, unit, limits=limits), Axis(tr("Density"), hidden=compact), series)


class DensityPreview(Plot):
    """Small enough for a form."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "")
        self.title.setProperty("role", "muted")
        self.view.setFixedHeight(104)
        if layout := self.layout():
            layout.setContentsMargins(0, 0, 0, 0)
        self._variable: Variable | None = None
        self._shown: tuple[Draft, str, str] | None = None

    def show_draft(self, draft: Draft, name: str, unit: str) -> None:
        if self._shown != (draft, name, unit):
            self._shown = draft, name, unit
            self._variable = parsed(draft)
            self.show_chart(density_chart(self._variable, name, unit, compact=True))
        self.setVisible(self._variable is not None)
