"""Every place in a study that holds a variable, so that a fit can be put there."""

import functools
import typing
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from baliza.core.errors import FieldPath
from baliza.core.fields import Model, declared, describe_path, is_model
from baliza.core.study import Study
from baliza.probability.variables import Variable

_KEPT = {"unit", "description", "truncate", "largest_of"}


@dataclass(frozen=True)
class Target:
    path: FieldPath
    title: str
    unit: str
    current: Variable | None


@functools.cache
def _can_hold(annotation: Any) -> bool:
    if is_model(annotation):
        return annotation is Variable or any(_can_hold(field.type) for field in declared(annotation).values())
    return any(
        _can_hold(part) for part in typing.get_args(annotation) if isinstance(part, type) or typing.get_args(part)
    )


def targets(study: Study) -> list[Target]:
    return list(_within(study, study, ()))


def _within(study: Study, value: Any, path: FieldPath, unit: str = "") -> Iterator[Target]:
    if isinstance(value, Variable):
        yield Target(path, _title(study, path), unit or value.unit, value)
    elif isinstance(value, Model):
        for name, field in declared(type(value)).items():
            part = getattr(value, name)
            if field.type is Variable and part is None:
                yield Target((*path, name), _title(study, (*path, name)), field.spec.unit, None)
            elif _can_hold(field.type):
                yield from _within(study, part, (*path, name), field.spec.unit)
    elif isinstance(value, dict | tuple):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _within(study, part, (*path, key))


def _title(study: Study, path: FieldPath) -> str:
    title = describe_path(type(study), path)
    return title.partition(" › ")[2] if path[0] == "variables" and len(path) > 1 else title


def names_its_variables(study: Study) -> bool:
    """Whether the user can add a variable of any name."""
    return isinstance(getattr(study, "variables", None), dict)


def filled(target: Target, law: Variable) -> Variable:
    """The law in place of the target's, whose labels, truncation and largest-of stay."""
    return Variable.parse(law.model_dump() | (target.current.model_dump(include=_KEPT) if target.current else {}))


def with_variable(study: Study, path: FieldPath, variable: Variable) -> Study:
    """Raises InputError if the study cannot take it."""

    def put(value: Any, rest: FieldPath) -> Any:
        if not rest:
            return variable
        if isinstance(value, tuple):
            return tuple(put(part, rest[1:]) if index == rest[0] else part for index, part in enumerate(value))
        parts = {name: getattr(value, name) for name in type(value).model_fields} if isinstance(value, Model) else value
        return parts | {rest[0]: put(parts.get(rest[0]), rest[1:])}

    return study.parse(put(study, path))
