"""The choice of what design mode solves for."""

from typing import Any

from baliza.core.fields import Field
from baliza.core.i18n import tr
from baliza.gui.widgets.editors import ChoiceEditor


class ParameterEditor(ChoiceEditor):
    """Offers the study's constants and variables, as they are at the moment."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self._names: dict[str, str] = {}

    def value(self) -> str:
        return self.box.value() or ""

    def set_value(self, value: Any) -> None:
        name = value or ""
        options = {"": tr("Nothing (design mode off)")} | self._names
        options.setdefault(name, name)  # a name that has gone stays in sight, to be refused when the study is run
        if list(options.items()) != [(each, self.box.itemText(i)) for i, each in enumerate(self.box.values)]:
            self.box.set_options(options)
        self.box.set_value(name)

    def set_context(self, draft: dict[str, Any]) -> None:
        self._names = {name: name for name in draft.get("constants") or {}}
        self._names |= {name: tr("mean of {name}", name=name) for name in draft.get("variables") or {}}
        self.set_value(self.value())
