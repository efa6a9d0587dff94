"""Numbers that can be typed, or taken from a menu of published values."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu

from baliza.coastal.presets import ROUGHNESS, TOLERABLE
from baliza.coastal.stability import COEFFICIENT_SETS, coefficient_set
from baliza.core.fields import Field
from baliza.core.i18n import number, tr
from baliza.gui.widgets.basics import button, no_mnemonic
from baliza.gui.widgets.editors import LineEditor
from baliza.gui.widgets.rows_editor import RowsEditor
from baliza.gui.widgets.variable_names import sibling


class _PresetEditor(LineEditor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.menu, self.button = QMenu(self), button(tr("Presets") + " ▾", role="link")
        self.button.setMenu(self.menu)
        layout: Any = self.layout()
        layout.setDirection(layout.Direction.LeftToRight)
        layout.setSpacing(0)
        layout.addWidget(self.button)

    def offer(self, options: Iterable[tuple[str, Callable[[], None]]]) -> None:
        for text, action in options:
            self.menu.addAction(no_mnemonic(text)).triggered.connect(lambda _=False, action=action: action())

    def take(self, value: float) -> None:
        self.set_value(value)
        self.edited.emit()


class RoughnessEditor(_PresetEditor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.offer((f"{tr(name)}: {number(value)}", partial(self.take, value)) for name, value in ROUGHNESS.items())


class DischargeEditor(_PresetEditor):
    """Offers the study's own presets, where it has any, before the published ones."""

    _own: list[tuple[str, float]] | None = None

    def set_context(self, draft: dict[str, Any]) -> None:
        rows = draft.get("presets") or ()
        own = [(row["use"], row["limit_l_s_m"]) for row in rows if isinstance(row["limit_l_s_m"], int | float)]
        if own == self._own:
            return
        self._own = own
        self.menu.clear()
        self.offer((f"{use}: {number(limit)} l/s/m", partial(self.take, limit)) for use, limit in own)
        for source in dict.fromkeys(each.source for each in TOLERABLE):
            self.menu.addSeparator()
            self.menu.addAction(source).setEnabled(False)
            self.offer(
                (f"{each.name()}: {number(each.limit)} l/s/m", partial(self.take, each.limit))
                for each in TOLERABLE
                if each.source == source
            )
        self.menu.addSeparator()
        self.menu.addAction(tr("† Quoted from the literature and unchecked.")).setEnabled(False)


class CoefficientEditor(_PresetEditor):
    """For `a`. A named set also fills its sibling `b`, in the same edit."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.wide = True
        self._chosen_b: float | None = None
        self.offer(
            (
                f"{tr(each.name)}: a = {number(each.a)}, b = {number(each.b)}; {tr(each.standing)}",
                partial(self._choose, each.a, each.b),
            )
            for each in COEFFICIENT_SETS
        )

    def _choose(self, a: float, b: float) -> None:
        self._chosen_b = b
        self.take(a)

    def set_context(self, draft: dict[str, Any]) -> None:
        if self._chosen_b is not None:
            draft["b"], self._chosen_b = self._chosen_b, None  # the form's own draft, which it reads next
            sibling(self, "b").set_value(draft["b"])
        self.button.setText(no_mnemonic(tr(coefficient_set(draft["a"], draft["b"]).name)) + " ▾")


class LimitsEditor(RowsEditor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.add_button(tr("Copy the published"), self.copy_published)

    def copy_published(self) -> None:
        rows = [{"use": each.name(), "limit_l_s_m": float(each.limit)} for each in TOLERABLE]
        self.model.change([*self.model.rows, *(row for row in rows if row not in self.model.rows)])
