"""The project file's format, as the steps that lead to it.

Step N takes a file from format N − 1 to N, and a new file is made by running them all. A released step never changes.
A change to the tables, or to a stored field of any study or result, needs a new step and a frozen project in the tests.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

import sqlalchemy as sa

if TYPE_CHECKING:
    from alembic.operations import Operations


def _format_1(op: "Operations") -> None:
    def required(name: str, kind: type[sa.Text | sa.Integer] = sa.Text) -> sa.Column:
        return sa.Column(name, kind, nullable=False)

    op.create_table("project", sa.Column("key", sa.Text, primary_key=True), required("value"))
    op.create_table(
        "study", sa.Column("key", sa.Text, primary_key=True), required("position", sa.Integer), required("inputs")
    )
    op.create_table(
        "result",
        sa.Column("study", sa.Text, sa.ForeignKey("study.key"), primary_key=True),
        sa.Column("slot", sa.Text, primary_key=True),
        required("data"),
        sa.Column("outdated_inputs", sa.Text),
    )
    op.create_table(
        "log", sa.Column("position", sa.Integer, primary_key=True), *map(required, ("time", "user", "text", "message"))
    )


STEPS: list[Callable[["Operations"], None]] = [_format_1]


def upgrade(connection: sa.Connection, version: int) -> None:
    """Bring a private copy from `version` to the current format."""
    if version < len(STEPS):
        from alembic.migration import MigrationContext
        from alembic.operations import Operations

        operations = Operations(MigrationContext.configure(connection))
        for step in STEPS[version:]:
            step(operations)
        connection.exec_driver_sql(f"PRAGMA user_version = {len(STEPS)}")
