"""A search as an entry of a query's FROM clause. The ORM has no public way to join a function."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from django.db import NotSupportedError
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models.sql.compiler import SQLCompiler
from django.db.models.sql.constants import INNER, LOUTER

from .._declaration import quote


@dataclass(unsafe_hash=True)
class SearchJoin:
    """Has what Django asks of the entries of Query.alias_map."""

    table_name: str
    parent_alias: str
    parent_column: str
    text: str
    options: str
    table_alias: str = field(default="", compare=False)
    join_type: str = field(default=INNER, compare=False)

    # So that `found | others` makes it an outer join.
    nullable = True
    filtered_relation = None
    join_field = None

    def as_sql(
        self, compiler: SQLCompiler, connection: BaseDatabaseWrapper
    ) -> tuple[str, list[Any]]:
        if connection.vendor != "sqlite":
            raise NotSupportedError(f"zfunc searches SQLite only, not {connection.display_name}.")
        alias = compiler.quote_name_unless_alias(self.table_alias)
        key = f"{compiler.quote_name_unless_alias(self.parent_alias)}.{quote(self.parent_column)}"
        search = f"{quote(self.table_name)}(%s, -1, %s)"
        sql = f'{self.join_type} {search} {alias} ON ({alias}."key" = {key})'
        return sql, [self.text, self.options]

    def relabeled_clone(self, change_map: Mapping[str, str]) -> SearchJoin:
        return replace(
            self,
            parent_alias=change_map.get(self.parent_alias, self.parent_alias),
            table_alias=change_map.get(self.table_alias, self.table_alias),
        )

    def promote(self) -> SearchJoin:
        return replace(self, join_type=LOUTER)

    def demote(self) -> SearchJoin:
        return replace(self, join_type=INNER)
