"""Fit a variable to data without leaving its dialog."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from baliza.core.display import Axis, Chart
from baliza.core.errors import InputError
from baliza.core.i18n import tr, unit_text
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import Banner, card, column, label, row, scrolling
from baliza.gui.widgets.cards import Plot
from baliza.gui.widgets.form import Form
from baliza.gui.widgets.runner import ProgressStrip, Runner
from baliza.gui.widgets.table import TableModel, TableView
from baliza.probability.variables import Variable
from baliza.reliability.fit_present import histogram, quantile_plot, ranking
from baliza.reliability.fit_study import DistributionFit, FitResult, compute

_SEED = 1  # the same data always get the same verdicts here
_NO_AXIS = Axis("", hidden=True)


class FitDialog(QDialog):
    """Once accepted, `variable` is the chosen fit."""

    def __init__(self, parent: QWidget, name: str, unit: str, data: Sequence[float] = ()) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Fit {name} to data", name=name))
        self._axis = Axis(name, unit)
        self._data = np.empty(0)
        self.fitted: FitResult | None = None
        self.variable: Variable | None = None
        self.form = Form(DistributionFit, only=("data", "laws", "shift"))
        self.form.set_value(self.form.value() | {"data": data})
        self.table = TableModel()
        self.view = TableView(self.table, most_rows=6)
        self.view.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.view.setSelectionMode(TableView.SelectionMode.SingleSelection)
        self.view.setSortingEnabled(False)
        self.histogram, self.quantiles, self.warnings = Plot(), Plot(), Banner()
        self.runner = Runner(self)
        buttons = dialogs.ok_cancel(self, tr("Use this fit"))
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        advice = (
            tr("Paste or import values in {unit}, then choose a row.", unit=unit_text(unit))
            if unit
            else tr("Paste or import values, then choose a row.")
        )
        inputs = scrolling(card(self.form, None))
        inputs.setFixedWidth(370)
        results = column(label(advice, "heading"), self.view, self.warnings, (row(self.histogram, self.quantiles), 1))
        column((row(inputs, (results, 1)), 1), row((ProgressStrip(self.runner), 1), buttons), on=self, margin=12)
        self.form.edited.connect(self._fit)
        self.runner.failed.connect(lambda error: self.form.mark(error.problems))
        self.view.selectionModel().currentRowChanged.connect(self._show_current)
        self.resize(1160, 620)
        self._fit()

    def _fit(self) -> None:
        self.runner.cancel()
        self._show(None)
        try:
            study = self.form.parsed()
        except InputError:
            return
        if study.data:
            self._data = np.sort(study.data)
            self.runner.start(lambda run: compute(study, run), self._show, _SEED)

    def _show(self, fitted: FitResult | None) -> None:
        self.fitted = fitted
        self.table.set_table(ranking(fitted.fits if fitted else ()))
        self.warnings.set_lines(fitted.warnings if fitted else ())
        self.view.selectRow(0)
        self._show_current()

    def _show_current(self) -> None:
        fits = self.fitted.fits[max(self.view.currentIndex().row(), 0) :][:1] if self.fitted else ()
        self.variable = fits[0].variable if fits else None
        self.ok.setEnabled(bool(fits))
        for plot, chart in ((self.histogram, histogram), (self.quantiles, quantile_plot)):
            plot.show_chart(chart(self._data, fits, self._axis) if fits else Chart("", _NO_AXIS, _NO_AXIS, []))
