"""The Robustness step."""

from baliza.core.i18n import mark
from baliza.gui.pipeline.step import Step


class RobustnessStep(Step):
    name = "robustness"
    title = mark("Robustness")
