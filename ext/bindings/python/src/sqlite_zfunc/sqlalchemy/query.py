"""A search as a selectable, and the expressions that mark what it found."""

from __future__ import annotations

from typing import Any

from sqlalchemy import Float, Integer, Text, column, func, quoted_name
from sqlalchemy.sql.expression import ColumnElement, SQLColumnExpression, TableValuedAlias
from sqlalchemy.sql.functions import Function
from sqlalchemy.types import TypeEngine

from .._declaration import Markup


def search(
    index: str,
    text: str | SQLColumnExpression[Any],
    options: str = "",
    *,
    top: int = -1,
    key_type: TypeEngine[Any] | None = None,
) -> TableValuedAlias:
    """The rows that `text` finds in the index of that name, to be joined with its table."""
    call: Function[Any] = Function(quoted_name(index, quote=True), text, top, options)
    return call.table_valued(
        column("key", key_type),
        column("score", Float),
        column("found", Text),
        column("missing", Integer),
        column("corrected", Text),
        column("total", Integer),
    )


def _plain(text: SQLColumnExpression[Any], markup: Markup | None) -> SQLColumnExpression[Any]:
    return func.zplain(text, markup) if markup else text


def highlight(
    text: SQLColumnExpression[Any], hits: TableValuedAlias, *, markup: Markup | None = None
) -> ColumnElement[str]:
    """The text as HTML, with the words that were found in <mark>."""
    marks = (hits.c.found, "<mark>", "</mark>")
    return func.zsearch_highlight(_plain(text, markup), *marks, "html", type_=Text)


def snippet(
    text: SQLColumnExpression[Any],
    hits: TableValuedAlias,
    size: int = 160,
    *,
    markup: Markup | None = None,
) -> ColumnElement[str]:
    """As highlight, but only the passage of up to `size` characters that shows the most terms."""
    marks = (hits.c.found, "<mark>", "</mark>")
    return func.zsearch_snippet(_plain(text, markup), *marks, size, "html", type_=Text)
