"""The study: an immutable input, and a pure function from it to a result."""

import base64
import functools
import hashlib
import math
import secrets
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any, Generic, TypeVar

import numpy as np
import pydantic_core
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict, PlainSerializer, PlainValidator

from baliza import __version__
from baliza.core.display import Chart, Presentation, Table
from baliza.core.errors import InputError
from baliza.core.fields import Model
from baliza.core.i18n import Message, local_time, msg, now, tr

Floats = NDArray[np.float64]
MAIN = "main"  # the slot of a kind's own result


class Study(Model):
    """Subclasses narrow `kind` to a Literal with that default, and declare their inputs with Spec."""

    kind: str
    name: str = ""
    notes: str = ""

    def essentials(self) -> Any:
        """All that a result depends on. Defaults are left out, so a new optional field outdates nothing."""
        return self.model_dump(exclude={"name", "notes"}, exclude_defaults=True)

    @functools.cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.kind.encode() + pydantic_core.to_json(self.essentials())).hexdigest()


def _to_array(value: Any) -> NDArray[Any]:
    if isinstance(value, dict):
        dtype = {"float": "<f8", "int": "<i8"}[value["type"]]
        return np.frombuffer(base64.b64decode(value["data"]), dtype).reshape(value["shape"])
    array = np.asarray(value)
    return array.astype(np.int64 if array.dtype.kind in "iub" else np.float64, copy=False)


def _from_array(array: NDArray[Any]) -> dict[str, Any]:
    name, dtype = ("int", "<i8") if array.dtype.kind == "i" else ("float", "<f8")
    return {"type": name, "shape": array.shape, "data": base64.b64encode(array.astype(dtype).tobytes()).decode()}


Array = Annotated[NDArray[Any], PlainValidator(_to_array), PlainSerializer(_from_array, when_used="json")]
"""A NumPy array inside a result, stored bit for bit."""


class Record(BaseModel):
    """A part of a result. It may hold infinity (a β with no failures), but never NaN."""

    model_config = ConfigDict(frozen=True, extra="forbid", ser_json_inf_nan="constants", defer_build=True)


class Result(Record):
    """Holds numbers and Messages only, never translated text: it is stored, and shown later in any language."""

    warnings: tuple[Message, ...] = ()
    method: str = ""
    seed: int | None = None
    digest: str = ""  # of the inputs that it came from
    version: str = ""
    computed: str = ""

    def summary(self) -> dict[str, Any]:
        """The keys of `--json` and of the Python API. Once released they are a promise, so keep them few."""
        return self.model_dump(exclude=set(Result.model_fields))

    def provenance(self) -> str:
        text = tr("Computed on {time} by Baliza {version}.", time=local_time(self.computed), version=self.version)
        return text if self.seed is None else text + " " + tr("Seed: {seed}", seed=str(self.seed))

    def as_json(self) -> dict[str, Any]:
        stamps = {"method": self.method or None, "seed": self.seed, "version": self.version, "digest": self.digest}
        known = {key: value for key, value in stamps.items() if value is not None}
        return _jsonable(known | self.summary() | {"warnings": [str(warning) for warning in self.warnings]})


def _jsonable(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, BaseModel):
        value = dict(value)
    if isinstance(value, Mapping):
        return {str(key): _jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_jsonable(item) for item in value]
    if isinstance(value, Message):
        return str(value)
    return None if isinstance(value, float) and math.isinf(value) else value


def _has_nan(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return bool(np.isnan(value).any())
    if isinstance(value, BaseModel):
        value = value.__dict__
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple):
        return any(map(_has_nan, value))
    return isinstance(value, float) and math.isnan(value)


def new_seed() -> int:
    return secrets.randbelow(10**9)


@dataclass(frozen=True)
class Run:
    """What a computation is given beside its study. The caller cancels by raising from `progress`."""

    seed: int = field(default_factory=new_seed)
    progress: Callable[[float], None] = lambda fraction: None
    preview: Callable[[Chart], None] = lambda chart: None  # a live picture, such as a search's convergence
    workers: int | None = None  # None: one per core

    def stage(self, start: float, end: float) -> "Run":
        """The same run, with its progress from 0 to 1 mapped onto start..end."""
        return replace(self, progress=lambda fraction: self.progress(start + (end - start) * fraction))


S = TypeVar("S", bound=Study)
R = TypeVar("R", bound=Result)


def stamp(result: R, study: Study) -> R:
    """Tie a result to its inputs, the program's version and the time."""
    if _has_nan(result):
        raise InputError(msg("these inputs lead to an undefined result; check their sizes and units"))
    return result.model_copy(update={"digest": study.digest, "version": __version__, "computed": now()})


def named_file(data: dict[str, Any], folder: Path, instead_of: Iterable[str]) -> tuple[Path, dict[str, Any]]:
    """For `Kind.embed`: the `file` that a study file names in place of some fields, and its other fields."""
    if not isinstance(data["file"], str):
        raise InputError(msg("expected text, found “{text}”", text=str(data["file"])[:60]), "file")
    if data.keys() & set(instead_of):
        raise InputError(msg("give either a file or the data, not both"), "file")
    return folder / data["file"], {name: value for name, value in data.items() if name != "file"}


@dataclass(frozen=True)
class Extra(Generic[S, R]):
    """A further result that a study may keep beside its own, such as a pipeline's robustness."""

    title: str
    result: type[R]
    present: Callable[[S, R], Presentation]


@dataclass(frozen=True)
class Kind(Generic[S, R]):
    """All that the window, the project file, the command line and the reports know about a kind of study."""

    title: str
    description: str
    study: type[S]
    result: type[R]
    compute: Callable[[S, Run], R]  # a sampled result sets its own `seed` from the Run
    present: Callable[[S, R], Presentation]
    example: Callable[[], S]  # complete, and quick to compute
    blank: Callable[[], S] | None = None  # what a new study starts from, if not the example
    quick: bool = True  # the result follows every edit; otherwise it waits for Run
    inputs: Callable[[S], list[Table]] | None = None  # for reports, where the generic listing does not serve
    embed: Callable[[dict[str, Any], Path], dict[str, Any]] | None = None  # reads in files that a study file names
    extras: Mapping[str, Extra[S, Any]] = field(default_factory=dict)

    def slot(self, name: str) -> Extra[S, Any]:
        return Extra(self.title, self.result, self.present) if name == MAIN else self.extras[name]
