"""The choice of what design mode solves for."""

from collections.abc import Mapping
from typing import Any

from baliza.core.fields import Field
from baliza.core.i18n import tr
from baliza.gui.widgets.basics import column
from baliza.gui.widgets.editors import Choice
from baliza.gui.widgets.variable_names import NameUser, names_in


class ParameterEditor(NameUser):
    """Offers the study's constants and variables, as they are at the moment."""

    wide = False

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.box = Choice()
        self._names: dict[str, str] = {}
        self.box.activated.connect(self.edited)
        self.setFocusProxy(self.box)
        column(self.box, on=self)

    def value(self) -> str:
        return self.box.value() or ""

    def set_value(self, value: Any) -> None:
        name = value or ""
        options = {"": tr("nothing")} | self._names
        options.setdefault(name, name)  # a study file may name one that does not exist
        if list(options.items()) != [(each, self.box.itemText(i)) for i, each in enumerate(self.box.values)]:
            self.box.set_options(options)
        self.box.set_value(name)

    def follow(self, changes: Mapping[str, str | None]) -> None:
        self.set_value(changes.get(self.value(), self.value()))

    def set_context(self, draft: dict[str, Any]) -> None:
        super().set_context(draft)
        self._names = {name: name for name in names_in(draft, "constants")}
        self._names |= {name: tr("mean of {name}", name=name) for name in names_in(draft, "variables")}
        self.set_value(self.value())
