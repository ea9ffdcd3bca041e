"""Reads which indexes a database has."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from sqlalchemy import Connection

from .._declaration import Declaration, parse, quote


def existing_indexes(connection: Connection, schema: str | None = None) -> list[Declaration]:
    rows: Iterable[Sequence[Any]] = connection.exec_driver_sql(
        "SELECT i.name, m.sql, i.source FROM zindexes AS i"
        f" JOIN {quote(schema or 'main')}.sqlite_master AS m ON m.name = i.name"
        " WHERE i.schema = ? AND m.type = 'table'",
        (schema or "main",),
    )
    # The statement still has the old name of a table that was renamed.
    return [replace(parse(name, sql), table=source) for name, sql, source in rows]


def as_created(connection: Connection, name: str) -> Declaration:
    """With the names that `optimize` looks for when the triggers have gone."""
    find = "SELECT sql FROM sqlite_master WHERE type = 'table' AND name = ?"
    return parse(name, str(connection.exec_driver_sql(find, (name,)).scalar_one()))
