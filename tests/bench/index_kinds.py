"""The kinds of search, as zindex and FTS5 are asked. ?1 is the query, and ?2 an owner."""

from collections.abc import Callable
from typing import NamedTuple


def first_ten(condition="", offset=0):
    return f"""SELECT title FROM s(?1) AS hit JOIN docs ON docs.id = hit.key {condition}
      ORDER BY hit.score DESC LIMIT 10""" + (
        f" OFFSET {offset}" if offset else ""
    )


OWNED = "IN (SELECT id FROM docs WHERE owner = ?2)"
UNRANKED = "s(?1, -1, 'all unranked') JOIN docs ON id = key"
FTS5_FIRST_TEN = "SELECT title FROM s(?1) ORDER BY rank LIMIT 10"
FTS5_UNRANKED = "s(?1) JOIN docs ON id = s.rowid"
FTS5_COUNT = "SELECT count(*) FROM s(?1)"
# With the plus, FTS5 searches once and not for each owned row; with bm25, it scores only those.
FTS5_FILTER = f"""SELECT title FROM docs JOIN (SELECT rowid AS key, bm25(s) AS score FROM s(?1)
  WHERE +rowid {OWNED} ORDER BY 2 LIMIT 10) ON id = key ORDER BY score"""


def quoted(text):
    return f'"{text}"'


def with_minus(text):
    return " -".join(text.rsplit(" ", 1))


def cut_short(text):
    start, last = text.rsplit(" ", 1)
    return f"{start} {last[:3]}"


def any_word(text):
    return " OR ".join(map(quoted, text.split()))


def all_words(text):
    return " AND ".join(map(quoted, text.split()))


def any_but_last(text):
    start, last = text.rsplit(" ", 1)
    return f"({any_word(start)}) NOT {quoted(last)}"


def any_with_prefix(text):
    return any_word(cut_short(text)) + "*"


class Kind(NamedTuple):
    sql: str
    typed: Callable
    fts5_sql: str
    fts5_typed: Callable
    like: str = ""  # for one that Lucene is not asked: the kind whose queries it takes


KINDS = {
    "any": Kind(first_ten(), str, FTS5_FIRST_TEN, any_word),
    "all": Kind(first_ten("WHERE missing = 0"), str, FTS5_FIRST_TEN, all_words),
    "phrase": Kind(first_ten(), quoted, FTS5_FIRST_TEN, quoted),
    "minus": Kind(first_ten(), with_minus, FTS5_FIRST_TEN, any_but_last),
    "typing": Kind(first_ten(), cut_short, FTS5_FIRST_TEN, any_with_prefix),
    "filter": Kind(first_ten(f"WHERE key {OWNED}"), str, FTS5_FILTER, any_word),
    "count": Kind("SELECT total FROM s(?1, 1, 'unranked')", str, FTS5_COUNT, any_word),
    "count-all": Kind(
        "SELECT count(*) FROM s(?1, -1, 'all unranked')", str, FTS5_COUNT, all_words, "all"
    ),
    "facets": Kind(
        f"SELECT owner, count(*) FROM {UNRANKED} GROUP BY 1",
        str,
        f"SELECT owner, count(*) FROM {FTS5_UNRANKED} GROUP BY 1",
        all_words,
        "all",
    ),
    "sorted": Kind(
        f"SELECT title FROM {UNRANKED} ORDER BY title LIMIT 10",
        str,
        f"SELECT docs.title FROM {FTS5_UNRANKED} ORDER BY 1 LIMIT 10",
        all_words,
        "all",
    ),
}
RACED = [name for name, kind in KINDS.items() if not kind.like]
# Those that are compared only with zindex's other kinds.
OWN_KINDS = {
    "join": Kind(first_ten("WHERE owner = ?2"), str, "", str, "filter"),
    "listing": Kind("SELECT key FROM s(?1, -1, 'unranked')", str, "", str, "filter"),
    "page-100": Kind(first_ten(offset=990), str, "", str, "any"),
}
ALL_KINDS = KINDS | OWN_KINDS
