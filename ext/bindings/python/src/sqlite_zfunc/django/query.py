"""Narrows a queryset to the rows that a search finds."""

from __future__ import annotations

from typing import TypeVar

from django.db.models import Model, QuerySet
from django.db.models.expressions import Col
from django.db.models.lookups import IsNull
from django.db.models.sql import Query

from .hit_fields import hit_field
from .index import find_index, options_of
from .join import SearchJoin

Rows = TypeVar("Rows", bound=QuerySet)

_ANNOTATIONS = ("score", "found", "missing", "corrected")


def _key_of(owner: type[Model], query: Query) -> tuple[str, str]:
    """The alias and the column that the index's key is equal to."""
    meta = options_of(owner)
    if meta.is_composite_pk:
        return query.get_initial_alias(), "rowid"
    key = query.resolve_ref(meta.pk.attname)
    return key.alias, key.target.column


def search(
    queryset: Rows, text: str, options: str = "", *, index: str | None = None, prefix: str = ""
) -> Rows:
    """The rows of `queryset` that `text` finds, best first.

    Each has `score`, `found`, `missing` and `corrected`, with `prefix` before those names.
    `options` are those of zindex, such as "all". `index` chooses among several of the model's.
    """
    rows = queryset.all()
    owner, search_index = find_index(rows.model, index)
    table, column = _key_of(owner, rows.query)
    alias = rows.query.join(SearchJoin(search_index.name, table, column, text, options))
    annotations = {prefix + name: Col(alias, hit_field(owner, name)) for name in _ANNOTATIONS}
    # The inner join says the same, but only a condition survives `|` with another queryset.
    is_found = IsNull(Col(alias, hit_field(owner, "key")), False)
    # By the score alone, as the index then gives its rows in order and a page ends the work.
    ranked: Rows = rows.filter(is_found).annotate(**annotations).order_by(f"-{prefix}score")
    return ranked
