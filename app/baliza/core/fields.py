"""Field declarations, and the validated immutable model that they make up."""

import difflib
import functools
import types
import typing
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from baliza.core.errors import FieldPath, InputError, Problem
from baliza.core.i18n import Message, msg, tr, unit_text


@dataclass(frozen=True, eq=False)
class Spec:
    """Declares a field once, for forms, importers, messages and reports: `D: Annotated[float, Spec(...)]`.

    `label`, `help`, `blank`, `group` and the values of `choices` are English text, translated where they are shown.
    """

    label: str
    unit: str = ""
    symbol: str = ""
    help: str = ""
    gt: float | None = None  # the range holds for a number, or for each number of a list
    ge: float | None = None
    lt: float | None = None
    le: float | None = None
    choices: Mapping[Any, str] | None = None  # value: label
    blank: str = ""  # what an empty value means
    aliases: tuple[str, ...] = ()  # other column headers
    units: tuple[str, ...] = ()  # units in common use; a column of this field must say which one it holds
    group: str = ""  # the heading under which a form shows it
    when: tuple[str, tuple[Any, ...]] | None = None  # shown only while a sibling field has one of these values
    editor: str = ""  # a registered editor in place of the one that the type implies; "none" hides the field

    def name(self) -> str:
        label = tr(self.label)
        return f"{label} {self.symbol}" if self.symbol and self.symbol != label else label

    def title(self) -> str:
        return f"{self.name()} ({unit_text(self.unit)})" if self.unit else self.name()

    def applies(self, values: Mapping[str, Any]) -> bool:
        """Whether `when` holds for these values of the neighbouring fields."""
        if not self.when or self.when[0] not in values:
            return True
        value = values[self.when[0]]
        return any(each in self.when[1] for each in (value if isinstance(value, list | tuple) else [value]))

    def allows(self, value: Any) -> Any:
        """Whether a number, or each number of an array, is in range. NaN is not."""
        ok = value == value
        if self.gt is not None:
            ok = ok & (value > self.gt)
        if self.ge is not None:
            ok = ok & (value >= self.ge)
        if self.lt is not None:
            ok = ok & (value < self.lt)
        if self.le is not None:
            ok = ok & (value <= self.le)
        return ok

    def limits(self) -> list[Message]:
        bounds = [
            (self.gt, msg("above {limit}", limit=self.gt)),
            (self.ge, msg("at least {limit}", limit=self.ge)),
            (self.lt, msg("below {limit}", limit=self.lt)),
            (self.le, msg("at most {limit}", limit=self.le)),
        ]
        return [text for bound, text in bounds if bound is not None]

    def out_of_range(self, value: float) -> Message:
        found = msg("{value:.10g} {unit}", value=value, unit=unit_text(self.unit)) if self.unit else value
        return msg(
            "{field} must be {limits}; found {value:.10g}", field=Message(self.label), limits=self.limits(), value=found
        )

    def explanation(self) -> str:
        """For a tooltip or a template's comment."""
        lines = [self.title(), tr(self.help) if self.help else ""]
        if self.limits():
            lines.append(tr("Allowed: {limits}.", limits=self.limits()))
        if self.blank:
            lines.append(tr("Blank: {meaning}.", meaning=tr(self.blank)))
        return "\n".join(filter(None, lines))


@dataclass(frozen=True)
class Field:
    """A declared field, with its type taken apart."""

    name: str
    spec: Spec
    type: Any  # without `| None`
    optional: bool  # None is allowed
    required: bool  # it has no default
    default: Any = None

    @property
    def item(self) -> Any:
        """For `tuple[X, ...]`, X; otherwise None."""
        parts = typing.get_args(self.type)
        return _bare(parts[0])[0] if typing.get_origin(self.type) is tuple and parts[-1] is Ellipsis else None


def _bare(annotation: Any) -> tuple[Any, bool]:
    while typing.get_origin(annotation) is Annotated:
        annotation = typing.get_args(annotation)[0]
    parts = typing.get_args(annotation)
    if typing.get_origin(annotation) in (typing.Union, types.UnionType) and type(None) in parts:
        rest = [part for part in parts if part is not type(None)]
        return _bare(functools.reduce(lambda a, b: a | b, rest))[0], True
    return annotation, False


def is_model(annotation: Any) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, Model)


@functools.cache
def declared(model: Any) -> dict[str, Field]:
    """The fields of a Model class that carry a Spec, in order."""
    found = {}
    for name, info in model.model_fields.items():
        for spec in info.metadata:
            if isinstance(spec, Spec):
                default = None if info.is_required() else info.get_default(call_default_factory=True)
                found[name] = Field(name, spec, *_bare(info.annotation), info.is_required(), default)
    return found


class Model(BaseModel):
    """Immutable, checked against its declarations, and strict about unknown fields.

    For a rule across fields, add a `model_validator(mode="after")` that raises `InputError(msg(...), "field")`.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)
    checks_ranges: ClassVar[bool] = True

    @classmethod
    def parse(cls, data: Any) -> Self:
        """Build from plain data. Raises InputError with every fault, each at its field."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(list(dict.fromkeys(_problems(data, error)))) from None

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some fields changed."""
        return self.parse({name: getattr(self, name) for name in type(self).model_fields} | changes)

    def __copy__(self) -> Self:
        copy = super().__copy__()  # pydantic would carry cached properties over to a copy that is then changed
        for name in set(copy.__dict__) - set(type(self).model_fields):
            del copy.__dict__[name]
        return copy

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_fields(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        problems = [Problem(unknown(str(key), cls.model_fields), (key,)) for key in data if key not in cls.model_fields]
        problems += [
            Problem(msg("expected a number, found “{text}”", text=str(data[name]).lower()), (name,))
            for name, field in declared(cls).items()
            if field.type in (float, int) and isinstance(data.get(name), bool)
        ]
        if problems:
            raise InputError(problems)
        return data

    @model_validator(mode="after")
    def _check_ranges(self) -> Self:
        problems = [
            Problem(field.spec.out_of_range(value), path)
            for name, field in declared(type(self)).items()
            if self.checks_ranges and field.spec.limits()
            for path, value in _numbers(getattr(self, name), (name,))
            if not field.spec.allows(value)
        ]
        if problems:
            raise InputError(problems)
        return self


def unknown(name: str, known: Any) -> Message:
    """Says that a name is not one of `known`, and suggests the nearest."""
    by_lower = {str(option).lower(): option for option in known}
    nearest = difflib.get_close_matches(name.lower(), by_lower, n=1, cutoff=0.5)
    if nearest:
        return msg("“{name}” is not known; did you mean “{nearest}”?", name=name, nearest=by_lower[nearest[0]])
    return msg("“{name}” is not known; expected one of: {known}", name=name, known=", ".join(map(str, known)))


def _numbers(value: Any, path: FieldPath) -> Iterator[tuple[FieldPath, float]]:
    if isinstance(value, tuple):
        for index, item in enumerate(value):
            yield from _numbers(item, (*path, index))
    elif isinstance(value, int | float):
        yield path, value


def _problems(data: Any, error: ValidationError) -> Iterator[Problem]:
    for fault in error.errors(include_url=False):
        path = _data_path(data, fault["loc"], keep_last=fault["type"] == "missing")
        cause = fault.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            yield from cause.within(*path).problems
        else:
            yield Problem(_explain(fault), path)


def _data_path(data: Any, location: FieldPath, keep_last: bool) -> FieldPath:
    """Pydantic's location without the names of union members, which are no part of the user's data."""
    path: list[str | int] = []
    for step in location:
        if (isinstance(data, Mapping) and step in data) or (
            isinstance(data, list | tuple) and isinstance(step, int) and step < len(data)
        ):
            data = data[step]  # type: ignore[index]
            path.append(step)
    return (*path, location[-1]) if keep_last and location else tuple(path)


def _explain(fault: Any) -> Message:
    kind, found, context = fault["type"], fault["input"], fault.get("ctx", {})
    text = str(found)[:60]
    if kind == "missing" or found is None:
        return msg("a value is required")
    if kind.startswith("float") or kind == "finite_number":
        return msg("expected a number, found “{text}”", text=text)
    if kind.startswith("int"):
        return msg("expected a whole number, found “{text}”", text=text)
    if kind == "literal_error":
        return unknown(text, [part.strip(" '") for part in context["expected"].replace(" or ", ",").split(",")])
    if kind.startswith("bool"):
        return msg("expected true or false, found “{text}”", text=text)
    if kind.startswith("string"):
        return msg("expected text, found “{text}”", text=text)
    if kind == "too_short":
        return msg("needs at least {count} entries", count=context["min_length"])
    if kind == "too_long":
        return msg("takes at most {count} entries", count=context["max_length"])
    if kind in ("tuple_type", "list_type"):
        return msg("expected a list, found “{text}”", text=text)
    if kind in ("model_type", "dict_type"):
        return msg("expected a group of named fields, found “{text}”", text=text)
    return msg("“{text}” cannot be used here ({reason})", text=text, reason=fault["msg"])


def describe_problem(model: Any, problem: Problem) -> str:
    """A fault at its place in the words of the form: "Rings › row 3 › Sheet: a value is required"."""
    named = problem.message.values.get("field")  # a message that names its field needs only the way there
    path = problem.path[:-1] if named and problem.path and isinstance(problem.path[-1], str) else problem.path
    return ": ".join(filter(None, [problem.place, describe_path(model, path), str(problem.message)]))


def describe_path(model: Any, path: FieldPath) -> str:
    """A field's path in the words of the form: "Rings › row 3 › Sheet thickness"."""
    words = []
    for step in path:
        field = declared(model).get(step) if is_model(model) and isinstance(step, str) else None
        if field:
            words.append(field.spec.name())
            model = field.item or field.type
        else:
            if typing.get_origin(model) is dict:
                model = _bare(typing.get_args(model)[1])[0]
            words.append(tr("row {number}", number=step + 1) if isinstance(step, int) else step)
    return " › ".join(words)
