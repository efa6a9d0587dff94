"""A project as the bytes of an SQLite database. SQLite only ever sees a copy in memory, never the user's file."""

import contextlib
import hashlib
import json
import sqlite3
from collections.abc import Iterator
from typing import Any

import sqlalchemy as sa
from pydantic import TypeAdapter

from baliza import __version__, registry
from baliza.core.errors import InputError
from baliza.core.i18n import Message, msg
from baliza.store import migrations
from baliza.store.project import Change, Contents, Project

APPLICATION_ID = int.from_bytes(b"BALZ")
_MAGIC = b"SQLite format 3\0"
_MESSAGE = TypeAdapter(Message)
_DAMAGED = msg("the project is damaged, so it was not opened; use a backup or an earlier copy")


@contextlib.contextmanager
def _in_memory(data: bytes = b"") -> Iterator[tuple[sa.Connection, sqlite3.Connection]]:
    raw = sqlite3.connect(":memory:")
    engine = sa.create_engine("sqlite://", creator=lambda: raw, poolclass=sa.StaticPool)
    try:
        if data:
            raw.deserialize(data[:18] + b"\1\1" + data[20:])  # those two bytes may ask for a log file beside it
        raw.execute("PRAGMA trusted_schema = OFF")
        with engine.connect() as connection:
            yield connection, raw
    finally:
        engine.dispose()
        raw.close()


def _tables(connection: sa.Connection) -> dict[str, sa.Table]:
    metadata = sa.MetaData()
    metadata.reflect(connection)
    return dict(metadata.tables)


def _checksum(connection: sa.Connection) -> str:
    """Of every row in any format. SQLite's own check would pass a changed digit."""
    digest = hashlib.sha256()
    for name, table in sorted(_tables(connection).items()):
        for row in connection.execute(table.select().order_by(*table.primary_key)):
            if (name, row[0]) != ("project", "checksum"):
                digest.update(json.dumps([name, *row], default=bytes.hex).encode())
    return digest.hexdigest()


def encode(project: Project) -> bytes:
    contents = project.contents
    rows: dict[str, list[tuple[Any, ...]]] = {
        "project": [("program", __version__), ("currency", contents.currency), ("notes", contents.notes)],
        "study": [
            (key, position, study.model_dump_json()) for position, (key, study) in enumerate(contents.studies.items())
        ],
        "result": [
            (
                key,
                slot,
                result.model_dump_json(),
                None if project.current_result(key, slot) else project.bases[key, slot].model_dump_json(),
            )
            for (key, slot), result in project.results.items()
            if key in contents.studies
        ],
        "log": [
            (i, c.time, c.user, str(c.what), _MESSAGE.dump_json(c.what).decode()) for i, c in enumerate(project.log)
        ],
    }
    with _in_memory() as (connection, raw):
        connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")
        migrations.upgrade(connection, 0)
        tables = _tables(connection)
        for name, values in rows.items():
            if values:
                connection.execute(
                    tables[name].insert(), [dict(zip(tables[name].columns.keys(), row, strict=True)) for row in values]
                )
        connection.execute(tables["project"].insert().values(key="checksum", value=_checksum(connection)))
        connection.commit()
        return raw.serialize()


def format_of(data: bytes) -> int:
    """The format version, from the header. Raises InputError for anything but a project that this version reads."""
    if not data.startswith(_MAGIC) or len(data) < 100:
        raise InputError(msg("this is not a Baliza project, or its beginning is damaged"))
    version, application = int.from_bytes(data[60:64]), int.from_bytes(data[68:72])
    if application != APPLICATION_ID or not version:
        raise InputError(msg("this is a database of another program, not a Baliza project"))
    if version > len(migrations.STEPS):
        raise InputError(
            msg(
                "the project has format {found}, and this Baliza reads up to format {known}; update Baliza",
                found=version,
                known=len(migrations.STEPS),
            )
        )
    return version


def decode(data: bytes) -> Project:
    version = format_of(data)
    try:
        with _in_memory(data) as (connection, _):
            _verify(connection)
            migrations.upgrade(connection, version)
            tables = _tables(connection)
            rows = {
                name: connection.execute(tables[name].select()).all() for name in ("project", "study", "result", "log")
            }
    except (sqlite3.Error, sa.exc.SQLAlchemyError, UnicodeError, KeyError, MemoryError):
        raise InputError(_DAMAGED) from None
    settings = {row.key: row.value for row in rows["project"]}
    try:
        return _project(rows, settings)
    except (
        ValueError,
        KeyError,
        AttributeError,
    ) as error:  # the bytes are whole, so another version wrote what this one cannot read
        cause = msg(
            "Baliza {version} saved something here that this version cannot read: {reason}",
            version=settings.get("program"),
            reason=str(error)[:300],
        )
        raise InputError(cause) from None


def _verify(connection: sa.Connection) -> None:
    """Plain tables only: a view or a trigger would be someone else's code."""
    objects = connection.exec_driver_sql("SELECT sql FROM sqlite_master WHERE sql IS NOT NULL").scalars().all()
    if not all(str(sql).startswith(("CREATE TABLE ", "CREATE INDEX ")) for sql in objects):
        raise InputError(_DAMAGED)
    stored = connection.exec_driver_sql("SELECT value FROM project WHERE key = 'checksum'").scalar()
    if connection.exec_driver_sql("PRAGMA integrity_check").scalar() != "ok" or stored != _checksum(connection):
        raise InputError(_DAMAGED)


def _project(rows: dict[str, Any], settings: dict[str, str]) -> Project:
    studies = {
        row.key: registry.parse(json.loads(row.inputs)) for row in sorted(rows["study"], key=lambda row: row.position)
    }
    project = Project(Contents(studies, settings["currency"], settings["notes"]))
    for row in rows["result"]:
        study = registry.parse(json.loads(row.outdated_inputs)) if row.outdated_inputs else studies[row.study]
        result = registry.kind(study.kind).slot(row.slot).result.model_validate_json(row.data)
        # The file says which inputs a result belongs to, so a later change in how digests are made outdates nothing.
        project.keep(row.study, row.slot, study, result.model_copy(update={"digest": study.digest}))
    project.log = [
        Change(row.time, row.user, _MESSAGE.validate_json(row.message))
        for row in sorted(rows["log"], key=lambda row: row.position)
    ]
    return project
