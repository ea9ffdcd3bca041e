"""Takes the place of Alembic's SQLite backend, so that an index follows its table's changes."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from alembic.ddl.sqlite import SQLiteImpl
from alembic.operations.batch import ApplyBatchImpl
from sqlalchemy import Table

from .._declaration import Declaration, drop_sql, optimize_sql, own_tables
from ..sqlalchemy.loading import load_once
from .catalog import as_created, existing_indexes

log = logging.getLogger("alembic.zfunc")


def _with_columns(index: Declaration, new_names: Mapping[str, str | None]) -> Declaration:
    """`new_names` goes by the old name in lower case, and has None for a column that has gone."""

    def new_name(old: str) -> str | None:
        return new_names.get(old.lower(), old)

    columns = (replace(old, name=name) for old in index.columns if (name := new_name(old.name)))
    return replace(index, columns=tuple(columns), boost=index.boost and new_name(index.boost))


class _Batch(NamedTuple):
    """A table that is being made anew, and its indexes as they must be afterwards."""

    table: Table
    indexes: list[Declaration]


class ZfuncSQLiteImpl(SQLiteImpl):
    __dialect__ = "sqlite"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._batch: _Batch | None = None
        if self.connection is not None and not self.as_sql:
            load_once(self.connection.connection)
            self._hide_own_tables()

    def _hide_own_tables(self) -> None:
        users_filter = self.context_opts.get("include_name")
        hidden: dict[str | None, set[str]] = {}

        def include_name(name: str | None, kind: str, parents: Mapping[str, str | None]) -> bool:
            if kind == "schema":  # Each comparison starts so, and a migration may have run since.
                hidden.clear()
            if kind == "table" and self.connection is not None:
                schema = parents.get("schema_name")
                if schema not in hidden:
                    indexes = existing_indexes(self.connection, schema)
                    hidden[schema] = {own for index in indexes for own in own_tables(index.name)}
                if name in hidden[schema]:
                    return False
            return users_filter is None or bool(users_filter(name, kind, parents))

        self.context_opts["include_name"] = include_name

    def _indexes_on(self, table: str, schema: str | None) -> list[Declaration]:
        if self.connection is None or self.as_sql or schema not in (None, "main"):
            return []
        indexes = existing_indexes(self.connection)
        return [index for index in indexes if index.table.lower() == table.lower()]

    def _run(self, sql: str) -> None:
        self.execute(sql.replace(":", r"\:"))

    def _declare_again(self, index: Declaration) -> None:
        self._run(drop_sql(index.name))
        if index.columns:
            self._run(index.create_sql())

    def _mend(self, index: Declaration) -> None:
        if self.connection is not None and index.is_same(as_created(self.connection, index.name)):
            self._run(optimize_sql(index.name))
        else:
            self._declare_again(index)

    def prep_table_for_batch(self, batch_impl: ApplyBatchImpl, table: Table) -> None:
        super().prep_table_for_batch(batch_impl, table)
        kept = {old.lower(): column.name for old, column in batch_impl.columns.items()}
        self._batch = _Batch(table, [])
        for index in self._indexes_on(table.name, table.schema):
            needed = [column.name for column in index.columns] + [index.boost or ""]
            new_names = {name.lower(): kept.get(name.lower()) for name in needed if name}
            for name in (name for name, new_name in new_names.items() if new_name is None):
                log.warning("The search index %s loses the column %s", index.name, name)
            self._batch.indexes.append(_with_columns(index, new_names))

    def drop_table(self, table: Table, **kw: Any) -> None:
        if self._batch is None or table is not self._batch.table:
            self._batch = None  # One that fails ends by dropping its copy.
            for index in self._indexes_on(table.name, table.schema):
                self._run(drop_sql(index.name))
        super().drop_table(table, **kw)

    # An index follows a plain RENAME by its triggers, but a later batch drops those. So its
    # declaration must have the new names.

    def rename_table(
        self, old_table_name: str, new_table_name: str, schema: str | None = None
    ) -> None:
        renamed = self._indexes_on(old_table_name, schema)
        super().rename_table(old_table_name, new_table_name, schema)
        for index in renamed:
            self._declare_again(replace(index, table=new_table_name))
        batch, self._batch = self._batch, None  # This is the last step of a batch.
        for index in batch.indexes if batch else ():
            self._mend(index)

    def alter_column(self, table_name: str, column_name: str, *args: Any, **kw: Any) -> None:
        super().alter_column(table_name, column_name, *args, **kw)
        if kw.get("name"):
            for index in self._indexes_on(table_name, kw.get("schema")):
                renamed = _with_columns(index, {column_name.lower(): kw["name"]})
                if renamed != index:
                    self._declare_again(renamed)
