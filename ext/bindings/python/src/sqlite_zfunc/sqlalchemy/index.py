"""Declares a zindex beside its table, for create_all, drop_all and Alembic."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

from sqlalchemy import Connection, Table, event, inspect
from sqlalchemy.sql.expression import SQLColumnExpression, TableValuedAlias

from .._declaration import Declaration, Markup, drop_sql, indexed_columns
from .query import search

# Not in Table.info, which Alembic would copy into its migrations.
_DECLARED: WeakKeyDictionary[Table, list[Declaration]] = WeakKeyDictionary()


def declared_on(table: Table) -> list[Declaration]:
    return _DECLARED.get(table, [])


class SearchIndex:
    """A zindex over `columns` of a table or a mapped class, the most telling first."""

    def __init__(
        self,
        name: str,
        source: Table | type[Any],
        columns: Sequence[str],
        *,
        weights: Mapping[str, float] | None = None,
        markup: Mapping[str, Markup] | None = None,
        boost: str | None = None,
        synonyms: str | None = None,
    ) -> None:
        table = source if isinstance(source, Table) else source.__table__
        if table.schema:
            raise ValueError(f"{table.fullname} is not in the main database.")
        indexed = indexed_columns(columns, weights or {}, markup or {})
        known = {column.name for column in table.columns}
        for needed in (*columns, boost):
            if needed is not None and needed not in known:
                raise ValueError(f"{table.name} has no column {needed!r}.")
        self._declaration = Declaration(name, table.name, indexed, boost, synonyms)
        keys = list(table.primary_key)
        self._key_type = keys[0].type if len(keys) == 1 else None
        _DECLARED.setdefault(table, []).append(self._declaration)
        event.listen(table, "after_create", self._create)
        event.listen(table, "before_drop", self._drop)

    def search(
        self, text: str | SQLColumnExpression[Any], options: str = "", *, top: int = -1
    ) -> TableValuedAlias:
        """The rows that `text` finds, with key, score, found, missing, corrected and total."""
        return search(self._declaration.name, text, options, top=top, key_type=self._key_type)

    def _create(self, table: Table, connection: Connection, **_: Any) -> None:
        if connection.dialect.name != "sqlite":
            return
        synonyms = table.metadata.tables.get(self._declaration.synonyms or "")
        if synonyms is not None and not inspect(connection).has_table(synonyms.name):
            # The index needs that table too, and create_all has yet to come to it.
            # A listener counts only once, so each create_all needs a new one.
            event.listen(synonyms, "after_create", partial(self._create), once=True)
        else:
            connection.exec_driver_sql(self._declaration.create_sql())

    def _drop(self, table: Table, connection: Connection, **_: Any) -> None:
        if connection.dialect.name == "sqlite":
            connection.exec_driver_sql(drop_sql(self._declaration.name))
