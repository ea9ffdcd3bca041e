"""An entry for Meta.indexes, so that Django's own operations create, carry and remove a zindex."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.backends.ddl_references import Columns, Statement, Table
from django.db.models import Index, Model

from .._declaration import Markup, drop_sql, indexed_columns, quote

# SQLite keeps this comment, by which we later tell our indexes from those made with plain SQL.
SIGNATURE = "/* zfunc.django */"
# Django needs a statement even where the database is not SQLite.
_NO_CHANGE = "SELECT 1"
_REMADE_TABLE_PREFIX = "new__"


class _Creation(Statement):
    """Django may defer it, and meanwhile rename or remove what it refers to."""

    def __init__(self, index: str, template: str, **parts: object) -> None:
        super().__init__(template, index=quote(index), **parts)
        self.index = index


class SearchIndex(Index):
    """A zindex over the model's `fields`, the most telling first."""

    def __init__(
        self,
        *,
        fields: Sequence[str],
        name: str,
        weights: Mapping[str, float] | None = None,
        markup: Mapping[str, Markup] | None = None,
        boost: str | None = None,
        synonyms: str | None = None,
    ) -> None:
        self.weights = dict(weights or {})
        self.markup = dict(markup or {})
        self.boost = boost
        self.synonyms = synonyms
        self.searched = indexed_columns(fields, self.weights, self.markup)
        # With the boost among the fields, Django's checks and migrations know that we need it.
        super().__init__(fields=[*fields, boost] if boost else list(fields), name=name)

    def deconstruct(self) -> tuple[str, tuple[()], dict[str, Any]]:
        settings = {key: getattr(self, key) for key in ("weights", "markup", "boost", "synonyms")}
        arguments = {"fields": [field.name for field in self.searched], "name": self.name}
        arguments.update((key, value) for key, value in settings.items() if value)
        return "sqlite_zfunc.django.SearchIndex", (), arguments

    def create_sql(
        self,
        model: type[Model],
        schema_editor: BaseDatabaseSchemaEditor,
        using: str = "",
        **kwargs: Any,
    ) -> Statement:
        if schema_editor.connection.vendor != "sqlite":
            return Statement(_NO_CHANGE)
        if self._has_predecessor(model, schema_editor):
            schema_editor.execute(drop_sql(self.name), params=None)
        return self._creation(model, schema_editor)

    def remove_sql(
        self, model: type[Model], schema_editor: BaseDatabaseSchemaEditor, **kwargs: Any
    ) -> Statement:
        if schema_editor.connection.vendor != "sqlite":
            return Statement(_NO_CHANGE)
        schema_editor.deferred_sql[:] = (
            sql
            for sql in schema_editor.deferred_sql
            if not (isinstance(sql, _Creation) and sql.index == self.name)
        )
        return Statement("%(drop)s", drop=drop_sql(self.name))

    def _has_predecessor(self, model: type[Model], schema_editor: BaseDatabaseSchemaEditor) -> bool:
        """Django expects an index to go with its table, but a zindex outlives it."""
        if options_of(model).db_table.startswith(_REMADE_TABLE_PREFIX):
            return True
        with schema_editor.connection.cursor() as cursor:
            cursor.execute(
                "SELECT 1 FROM zindexes WHERE schema = 'main' AND name = %s"
                " AND problem IS NOT NULL",
                [self.name],
            )
            return cursor.fetchone() is not None

    def _creation(self, model: type[Model], schema_editor: BaseDatabaseSchemaEditor) -> _Creation:
        meta = options_of(model)

        def column_of(field: str) -> Columns:
            return Columns(meta.db_table, [meta.get_field(field).column], schema_editor.quote_name)

        parts: dict[str, object] = {"table": Table(meta.db_table, schema_editor.quote_name)}
        arguments = ["%(table)s"]
        for place, field in enumerate(self.searched):
            parts[f"column{place}"] = column_of(field.name)
            arguments.append(f"%(column{place})s{field.words_after_name()}")
        if self.boost:
            parts["boost"] = column_of(self.boost)
            arguments.append("boost = %(boost)s")
        if self.synonyms:
            parts["synonyms"] = quote(self.synonyms)
            arguments.append("synonyms = %(synonyms)s")
        template = (
            f"CREATE VIRTUAL TABLE %(index)s {SIGNATURE} USING zindex({', '.join(arguments)})"
        )
        return _Creation(self.name, template, **parts)


def options_of(model: type[Model]) -> Any:
    """A metaclass adds _meta, so a type checker does not see it."""
    return getattr(model, "_meta")


def own_indexes(model: type[Model]) -> list[SearchIndex]:
    return [index for index in options_of(model).indexes if isinstance(index, SearchIndex)]


def find_index(model: type[Model], name: str | None) -> tuple[type[Model], SearchIndex]:
    """The index, and the model that declares it: this one, or one that it inherits from."""
    concrete = options_of(model).concrete_model
    candidates = [
        (owner, index)
        for owner in (concrete, *options_of(concrete).get_parent_list())
        for index in own_indexes(owner)
        if name in (None, index.name)
    ]
    if not candidates:
        named = f" named {name!r}" if name else ""
        raise LookupError(f"{model.__name__} has no SearchIndex{named} in Meta.indexes.")
    if len(candidates) > 1:
        names = ", ".join(index.name for _, index in candidates)
        raise LookupError(f"{model.__name__} has several search indexes. Name one of: {names}.")
    return candidates[0]
