"""Names that one editor defines and its siblings use, so that a rename or a removal is one edit for all of them."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from PySide6.QtWidgets import QWidget

from baliza.core.errors import InputError
from baliza.core.fields import Field
from baliza.core.i18n import msg
from baliza.gui.widgets.editors import Editor
from baliza.gui.widgets.form import Form

DEFINING = ("variables", "constants")  # the fields whose keys are names


class Named(dict[str, Any]):
    """An editor's value by name, which also tells what its last edit did to the names."""

    def __init__(self, values: Mapping[str, Any], changes: Mapping[str, str | None]) -> None:
        super().__init__(values)
        self.changes = dict(changes)  # old name: its new one, or None if it is gone


def name_changes(before: list[str], after: list[str], renaming: bool) -> dict[str, str | None]:
    """
    >>> name_changes(["a", "b"], ["a", "c"], renaming=True), name_changes(["a", "b"], ["b"], renaming=False)
    ({'b': 'c'}, {'a': None})
    """
    return {name: after[place] if renaming else None for place, name in enumerate(before) if name not in after}


def check_new_names(names: list[str], old: Collection[str], taken: Collection[str] = ()) -> None:
    from baliza.probability.formula import check_name

    for name in names:
        if not name:
            raise InputError(msg("Every row needs a name."))
        if name not in old:
            check_name(name)
        if names.count(name) > 1 or (name in taken and name not in old):
            raise InputError(msg("The name “{name}” is already in use.", name=name))


def unused_name(stem: str, taken: Collection[str]) -> str:
    return next(f"{stem}{n}" for n in range(1, len(taken) + 2) if f"{stem}{n}" not in taken)


def names_in(draft: Mapping[str, Any], *fields: str) -> list[str]:
    return [name for field in fields for name in dict(draft.get(field) or {})]


def sibling(editor: QWidget, name: str) -> Any:
    """The editor of another field of the same form, or None."""
    form = editor.parentWidget()
    try:
        return form.editor(name) if isinstance(form, Form) else None
    except KeyError:
        return None


class NameUser(Editor):
    """An editor whose value mentions its siblings' names, and follows when they change."""

    wide = True

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.field = field
        self._followed: dict[str, Named] = {}

    def follow(self, changes: Mapping[str, str | None]) -> None:
        """Bring the value into line, without emitting `edited`."""

    def _news(self, draft: dict[str, Any]) -> Iterator[Mapping[str, str | None]]:
        for name in DEFINING:
            value = draft.get(name)
            if isinstance(value, Named) and value.changes and value is not self._followed.get(name):
                self._followed[name] = value
                yield value.changes

    def set_context(self, draft: dict[str, Any]) -> None:
        for changes in self._news(draft):
            self.follow(changes)
            draft[self.field.name] = self.value()  # the form's own draft: it is read after this, as one edit
