"""What stands between the brackets of `USING zindex(...)`, and the statements about an index."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, get_args

Markup = Literal["html", "markdown", "json"]

_OWN_TABLE_SUFFIXES = ("", "_zstate", "_zblocks", "_zchanges", "_zkeys")
_TOKEN = re.compile(
    r"""--[^\n]* | /\*.*?\*/
      | ( "(?:[^"]|"")*" | '(?:[^']|'')*' | `(?:[^`]|``)*` | \[[^]]*]
        | [(),=] | [^\s(),="'`[]+ )""",
    re.S | re.X,
)


def quote(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _unquote(token: str) -> str:
    if token[0] == "[":
        return token[1:-1]
    return token[1:-1].replace(token[0] * 2, token[0]) if token[0] in "\"'`" else token


def own_tables(index: str) -> set[str]:
    return {index + suffix for suffix in _OWN_TABLE_SUFFIXES}


def optimize_sql(index: str) -> str:
    return f"INSERT INTO {quote(index)}({quote(index)}) VALUES ('optimize')"


def drop_sql(index: str) -> str:
    return f"DROP TABLE IF EXISTS {quote(index)}"


@dataclass(frozen=True)
class IndexedColumn:
    name: str
    markup: str | None = None
    weight: float | None = None

    def words_after_name(self) -> str:
        markup = f" {self.markup}" if self.markup else ""
        if self.weight is None:
            return markup
        # In plain digits, since zindex refuses Python's 1e-05.
        return f"{markup} weight {Decimal(str(self.weight)).normalize():f}"


def indexed_columns(
    names: Sequence[str], weights: Mapping[str, float], markup: Mapping[str, Markup]
) -> tuple[IndexedColumn, ...]:
    """Refuses a mistake where the index is declared, long before a migration would meet it."""
    if isinstance(names, str) or not names:
        raise ValueError("A search index needs a list of at least one column.")
    for name in (*weights, *markup):
        if name not in names:
            raise ValueError(f"{name!r} has a weight or a markup, but is not indexed.")
    for name, weight in weights.items():
        if not 1e-6 <= weight <= 1e6:
            raise ValueError(f"The weight of {name!r} must be from a millionth to a million.")
    for name, kind in markup.items():
        if kind not in get_args(Markup):
            raise ValueError(f"The markup of {name!r} must be html, markdown or json.")
    return tuple(IndexedColumn(name, markup.get(name), weights.get(name)) for name in names)


@dataclass(frozen=True)
class Declaration:
    name: str
    table: str
    columns: tuple[IndexedColumn, ...]
    boost: str | None = None
    synonyms: str | None = None

    def create_sql(self) -> str:
        arguments = [quote(self.table)]
        arguments += (quote(column.name) + column.words_after_name() for column in self.columns)
        settings = {"boost": self.boost, "synonyms": self.synonyms}
        arguments += (f"{setting} = {quote(name)}" for setting, name in settings.items() if name)
        return f"CREATE VIRTUAL TABLE {quote(self.name)} USING zindex({', '.join(arguments)})"

    def is_same(self, other: Declaration | None) -> bool:
        """SQLite takes no notice of case in names."""
        return other is not None and self.create_sql().lower() == other.create_sql().lower()


def _parse_column(tokens: list[str]) -> IndexedColumn:
    words = [token.lower() for token in tokens[1:]]
    markup = next((word for word in words if word in get_args(Markup)), None)
    weight = float(words[words.index("weight") + 1]) if "weight" in words else None
    return IndexedColumn(_unquote(tokens[0]), markup, weight)


def parse(name: str, create_sql: str) -> Declaration:
    """Reads a statement that zindex has accepted."""
    tokens = [token for token in _TOKEN.findall(create_sql) if token]
    arguments: list[list[str]] = [[]]
    for token in tokens[tokens.index("(") + 1 : tokens.index(")")]:
        if token == ",":
            arguments.append([])
        else:
            arguments[-1].append(token)
    table, *others = filter(None, arguments)
    settings = {words[0].lower(): _unquote(words[2]) for words in others if "=" in words}
    columns = tuple(_parse_column(words) for words in others if "=" not in words)
    return Declaration(
        name, _unquote(table[0]), columns, settings.get("boost"), settings.get("synonyms")
    )
