from baliza.gui.pipeline.robustness.editors import CustomDialog
from baliza.pipeline.robustness.settings import Variation
from tests.pipeline.cases import random_pipeline
from tests.reference import WORKBOOK


def _run(user, step, trials, button="Run"):
    user.type(step.form.editor("trials"), str(trials))
    step.run_bar.seed.setText("1")
    user.click(button, step)


def screens(user):
    step = user.open(WORKBOOK).step("robustness")
    yield "empty"
    _run(user, step, 20_000)
    for page in ("summary", "ranks", "tau", "outranking", "drivers", "ranges"):
        step.single.show_page(page)
        yield page
    user.pick(step.form.editor("pattern"), 7)
    _run(user, step, 20_000)
    step.single.show_page("attitudes")
    yield "attitudes"
    _run(user, step, 1000, "Run all")
    yield "all"
    chosen = [Variation(input="v", range_percent=30, shared=True), Variation(input="pi", distribution="uniform")]
    dialog = CustomDialog(step, chosen)
    dialog.show()
    yield "custom-dialog", dialog
    dialog.close()
    user.document.add(random_pipeline(1, 300, 3))
    step = user.page.step("robustness")
    step.form.set_value(step.form.value() | {"pattern": "custom", "custom": chosen})
    _run(user, step, 2000)
    yield "large"
