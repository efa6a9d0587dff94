"""One run's result, with the choices that each of its pages offers."""

from PySide6.QtWidgets import QCheckBox, QWidget

from baliza.core.i18n import number, tr
from baliza.gui.widgets.basics import label, row, tip
from baliza.gui.widgets.editors import Choice
from baliza.gui.widgets.result_view import ResultView
from baliza.pipeline.robustness import present, words
from baliza.pipeline.robustness.results import LEVELS, Robustness
from baliza.pipeline.study import Pipeline

_CHOICES = {
    "summary": ("correlated", "level"),
    "ranks": ("correlated", "level", "section"),
    "tau": ("level",),
    "ranges": ("level", "input"),
}


class RunView(ResultView):
    def __init__(self) -> None:
        super().__init__(unfolded_warnings=1)  # most repeat those of the Ranking step
        self._shown: tuple[Pipeline, Robustness] | None = None
        self.level = Choice({level: number(level, ".2f") for level in LEVELS})
        self.section, self.input = Choice(), Choice()
        self.input.setMinimumWidth(230)
        self.correlated = QCheckBox(tr("Correlated trials only"))
        hint = tip(tr("A trial is correlated if its τ is significant at this level, one-sided."))
        self._choices: dict[str, QWidget] = {"correlated": self.correlated}
        for name, title, box in (
            ("level", tr("Significance α"), self.level),
            ("section", tr("Section"), self.section),
            ("input", tr("Input"), self.input),
        ):
            self._choices[name] = QWidget()
            row(label(title, "muted"), box, on=self._choices[name], spacing=6)
            box.setAccessibleName(title)
            box.activated.connect(self._present)
        for widget in (self.level, self.correlated):
            widget.setToolTip(hint)
        self.correlated.clicked.connect(self._present)
        self._bar = QWidget()
        row(*self._choices.values(), None, on=self._bar, spacing=18)
        layout = self.layout()
        layout.insertWidget(layout.indexOf(self.pages) + 1, self._bar)  # type: ignore[union-attr]
        self.pages.currentChanged.connect(self._offer_choices)
        self._bar.hide()

    def show_run(self, pipeline: Pipeline, result: Robustness) -> None:
        if self._shown and self._shown[1] is result:
            return
        self._shown = pipeline, result
        self.level.set_value(result.level)
        section, name = self.section.currentText(), self.input.value()
        self.section.set_options({i: result.ids[i] for i in result.order.tolist()})
        self.section.setCurrentText(section)
        self.input.set_options({each: words.input_name(result, each) for each in result.everything.changes})
        self.input.set_value(name if name in self.input.values else present.usual_input(result))
        self._present()

    def show_message(self, sentence: str, detail: str = "") -> None:
        self._shown = None
        super().show_message(sentence, detail)
        self._bar.hide()

    def show_page(self, name: str) -> None:
        self.pages.setCurrentIndex(self._titles().index(tr(present.PAGES[name])))

    def _titles(self) -> list[str]:
        return [self.pages.tabText(index) for index in range(self.pages.count())]

    def _present(self) -> None:
        if self._shown:
            view = present.View(
                self.level.value(), self.correlated.isChecked(), self.section.value(), self.input.value()
            )
            self.show_result(present.present(*self._shown, view), self._shown[1], stale=bool(self.status.lines))
            self._offer_choices()

    def _offer_choices(self) -> None:
        title = self.pages.tabText(self.pages.currentIndex())
        offered = next((names for page, names in _CHOICES.items() if tr(present.PAGES[page]) == title), ())
        for name, widget in self._choices.items():
            widget.setVisible(name in offered)
        self._bar.setVisible(bool(offered and self._shown))
