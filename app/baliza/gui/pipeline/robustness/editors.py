"""The editors of the pattern, and of a custom pattern's inputs."""

from dataclasses import dataclass
from typing import Any

from PySide6.QtWidgets import QCheckBox, QDialog, QGridLayout, QWidget

from baliza.core.errors import InputError
from baliza.core.fields import Field, declared
from baliza.core.i18n import tr
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import Banner, button, column, label, no_mnemonic, row, scrolling, tip
from baliza.gui.widgets.editors import Choice, ChoiceEditor, Editor, LineEditor, choices_of
from baliza.pipeline.robustness.settings import CONSTANT, DISTRIBUTION, EXPLANATIONS, INPUTS, RANGE, Variation
from baliza.pipeline.study import PAIR_INPUTS

_MOST_LISTED = 6


class PatternEditor(ChoiceEditor):
    wide = True

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self._about = label(role="muted", wrap=True)
        self.layout().addWidget(self._about)  # type: ignore[union-attr]

    def set_context(self, draft: dict[str, Any]) -> None:
        self._about.setText(tr(EXPLANATIONS[draft["pattern"]]))


@dataclass
class _Row:
    tick: QCheckBox
    percent: LineEditor
    distribution: Choice
    sharing: Choice

    def follow_tick(self) -> None:
        for widget in (self.percent, self.distribution, self.sharing):
            widget.setEnabled(self.tick.isChecked())


class CustomDialog(QDialog):
    def __init__(self, parent: QWidget, chosen: list[Variation]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Custom pattern"))
        self.rows: dict[str, _Row] = {}
        self.chosen, self.problems = chosen, Banner("problem")
        body = QWidget()
        grid = QGridLayout(body)
        grid.setVerticalSpacing(1)
        sharing = tr(
            "Independent: every section, and every scenario, has an error of its own. "
            "Shared: one error moves them all together, as a wrong gas price would."
        )
        headers = {
            tr("Input"): "",
            RANGE.title(): tr(RANGE.help),
            DISTRIBUTION.title(): "",
            tr("The error is"): sharing,
        }
        for place, (text, hint) in enumerate(headers.items()):
            header = label(text, "heading")
            header.setToolTip(tip(hint))
            grid.addWidget(header, 0, place)
            grid.setColumnStretch(place, (0, 0, 2, 5)[place])
        given = {each.input: each for each in chosen}
        for line, name in enumerate(INPUTS, 1):
            self.rows[name] = self._row(given.get(name) or Variation(input=name), name in given)
            for place, widget in enumerate(vars(self.rows[name]).values()):
                grid.addWidget(widget, line, place)
        ticks = [
            button(tr("Tick all"), lambda: self._tick(True), "link"),
            button(tr("Untick all"), lambda: self._tick(False), "link"),
        ]
        column(
            label(sharing, "muted", wrap=True),
            (scrolling(body), 1),
            self.problems,
            row(*ticks, None, dialogs.ok_cancel(self)),
            on=self,
            margin=14,
        )
        self.resize(820, 680)

    def _row(self, variation: Variation, ticked: bool) -> _Row:
        fields, name = declared(Variation), variation.input
        spec = INPUTS[name]
        each = tr("independent per section and scenario") if name in PAIR_INPUTS else tr("independent per section")
        options = ({} if name == CONSTANT else {False: each}) | {True: tr("one factor shared by all")}
        made = _Row(
            QCheckBox(no_mnemonic(spec.name())),
            LineEditor(fields["range_percent"]),
            Choice(choices_of(fields["distribution"])),
            Choice(options),
        )
        made.tick.setChecked(ticked)
        made.tick.setToolTip(tip(tr(spec.help)))
        made.percent.set_value(variation.range_percent)
        made.distribution.set_value(variation.distribution)
        made.sharing.set_value(variation.shared or name == CONSTANT)
        named = {
            made.percent.line: RANGE.title(),
            made.distribution: DISTRIBUTION.title(),
            made.sharing: tr("The error is"),
        }
        for widget, title in named.items():
            widget.setAccessibleName(f"{spec.name()}: {title}")
        made.tick.toggled.connect(lambda: made.follow_tick())
        made.follow_tick()
        return made

    def _tick(self, on: bool) -> None:
        for each in self.rows.values():
            each.tick.setChecked(on)

    def accept(self) -> None:
        chosen, faults = [], []
        for name, each in self.rows.items():
            each.percent.mark([])
            if not each.tick.isChecked():
                continue
            typed = {"range_percent": each.percent.value(), "distribution": each.distribution.value()}
            try:
                chosen.append(Variation.parse({"input": name, "shared": each.sharing.value()} | typed))
            except InputError as error:
                each.percent.mark(error.problems)
                faults.append(f"{INPUTS[name].name()}: {error.problems[0].message}")
        self.problems.set_lines(faults)
        if not faults:
            self.chosen = chosen
            super().accept()


class CustomEditor(Editor):
    wide = True

    def __init__(self, field: Field) -> None:
        super().__init__()
        self._chosen: list[Variation] = []
        self.listing = label(wrap=True)
        column(self.listing, button(tr("Choose inputs…"), self._choose), on=self, spacing=4)

    def _choose(self) -> None:
        dialog = CustomDialog(self, self._chosen)
        if dialogs.run(dialog):
            self.set_value(dialog.chosen)
            self.edited.emit()

    def value(self) -> Any:
        return list(self._chosen)

    def set_value(self, value: Any) -> None:
        self._chosen = [Variation.parse(each) for each in value or ()]
        lines = [each.text() for each in self._chosen]
        if len(lines) > _MOST_LISTED + 1:
            lines[_MOST_LISTED:] = [tr("{count} more", count=len(lines) - _MOST_LISTED)]
        self.listing.setText("\n".join(lines))
        self.listing.setVisible(bool(lines))
