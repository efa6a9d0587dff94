"""A pipeline's ranking beside another's."""

from typing import Any

from baliza import registry
from baliza.core.errors import InputError
from baliza.core.i18n import tr
from baliza.core.study import Run
from baliza.gui.widgets.result_view import ResultView
from baliza.gui.widgets.runner import Runner
from baliza.pipeline.comparison import compare
from baliza.pipeline.ranking import Ranking
from baliza.pipeline.study import Pipeline


class CompareView(ResultView):
    def __init__(self) -> None:
        super().__init__()
        self._compared: tuple[Any, ...] = ()
        self._runner = Runner(self)
        self._runner.failed.connect(self._fail)

    def compare(self, base: Pipeline, base_result: Any, other: Pipeline, other_result: Ranking) -> None:
        """`base_result` is None if it has yet to be computed."""
        if self._compared and self._compared[0] is base and self._compared[1] is other:
            return
        self._compared = base, other
        self.show_message(tr("Computing…"))

        def work(run: Run) -> Any:
            result: Any = base_result or registry.compute(base, run)
            return compare(base, result, other, other_result)

        self._runner.start(work, self.show_result)

    def _fail(self, error: InputError) -> None:
        self.show_message(tr("“{name}” cannot be ranked yet.", name=self._compared[0].name), str(error.problems[0]))
