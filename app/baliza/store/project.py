"""A project's contents in memory."""

import getpass
import uuid
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from baliza.core.display import Column, Table
from baliza.core.i18n import Message, local_time, msg, now, numbered, tr
from baliza.core.study import MAIN, Result, Study


@dataclass(frozen=True)
class Contents:
    """What the user edits. It is immutable, so an undo step is just the contents before and after."""

    studies: dict[str, Study] = field(default_factory=dict)  # by key, in order
    currency: str = "$"
    notes: str = ""

    def with_study(self, key: str, study: Study) -> "Contents":
        return replace(self, studies=self.studies | {key: study})

    def without(self, key: str) -> "Contents":
        return replace(self, studies={other: study for other, study in self.studies.items() if other != key})

    def currency_warning(self, other: str) -> list[Message]:
        """For money that comes in from a file. A plain "$" there stands for any currency."""
        if other in ("$", self.currency):
            return []
        return [
            msg(
                "The file's currency is {theirs}, and the project's is {ours}. No exchange rate is applied.",
                theirs=other,
                ours=self.currency,
            )
        ]

    def free_name(self, name: str) -> str:
        taken = {study.name for study in self.studies.values()}
        return numbered(name, taken.__contains__)


@dataclass(frozen=True)
class Change:
    time: str
    user: str
    what: Message


@dataclass
class Project:
    contents: Contents = field(default_factory=Contents)
    results: dict[tuple[str, str], Result] = field(default_factory=dict)  # by study key and slot
    bases: dict[tuple[str, str], Study] = field(default_factory=dict)  # the inputs that each result came from
    log: list[Change] = field(default_factory=list)

    def add(self, study: Study) -> str:
        key = new_key()
        self.contents = self.contents.with_study(key, study)
        return key

    def take_in(self, source: "Project", keys: Iterable[str]) -> Contents:
        """Keep the results of another project's studies, and return contents that hold those studies too."""
        contents = self.contents
        for old in keys:
            key, study = new_key(), source.contents.studies[old]
            contents = contents.with_study(key, study.replace(name=contents.free_name(study.name)))
            for (owner, slot), result in source.results.items():
                if owner == old:
                    self.keep(key, slot, source.bases[owner, slot], result)
        return contents

    def current_result(self, key: str, slot: str = MAIN) -> Result | None:
        """The stored result, unless the inputs have changed since."""
        result = self.results.get((key, slot))
        return result if result and result.digest == self.contents.studies[key].digest else None

    def keep(self, key: str, slot: str, study: Study, result: Result) -> None:
        self.results[key, slot], self.bases[key, slot] = result, study

    def basis(self, key: str, slot: str = MAIN) -> Study:
        """The study to present a result with: an outdated result is shown with its own inputs, never the new ones."""
        return self.contents.studies[key] if self.current_result(key, slot) else self.bases[key, slot]

    def record(self, what: Message) -> None:
        try:
            user = getpass.getuser()
        except (OSError, KeyError):
            user = ""
        self.log.append(Change(now(), user, what))

    def record_import(self, path: Path, warnings: Iterable[Message]) -> None:
        for what in (msg("Import {file}", file=path.name), *(msg("Warning: {text}", text=text) for text in warnings)):
            self.record(what)

    def log_table(self) -> Table:
        columns = [Column(tr("When")), Column(tr("Who")), Column(tr("What"))]
        return Table(
            tr("Log of changes, newest first"),
            columns,
            [(local_time(c.time), c.user, str(c.what)) for c in reversed(self.log)],
        )

    def snapshot(self) -> "Project":
        """A copy that later edits do not touch, for work on another thread."""
        return Project(self.contents, dict(self.results), dict(self.bases), list(self.log))


def new_key() -> str:
    return uuid.uuid4().hex
