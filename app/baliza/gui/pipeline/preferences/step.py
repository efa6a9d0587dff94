"""The Preferences step."""

from baliza.core.i18n import mark
from baliza.gui.pipeline.step import Step


class PreferencesStep(Step):
    name = "preferences"
    title = mark("Preferences")
