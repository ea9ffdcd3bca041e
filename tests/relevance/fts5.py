"""The peer FTS5, ranked by bm25. It knows no typos, so trigrams answer where words find nothing."""

import contextlib
import re
import sqlite3
from pathlib import Path

from answers import PAGE, Answer

SCHEMA = """
CREATE VIRTUAL TABLE words USING fts5(title, body, tokenize = 'unicode61 remove_diacritics 2');
CREATE VIRTUAL TABLE trigrams USING fts5(title, body, tokenize = 'trigram');
"""
BY_WORDS = "SELECT rowid FROM words(?) ORDER BY bm25(words, 5, 1), rowid"
BY_TRIGRAMS = "SELECT rowid FROM trigrams(?) ORDER BY bm25(trigrams, 3, 1), rowid"


def all_words(text):
    """The last one as a prefix."""
    return " AND ".join(f'"{word}"' for word in re.findall(r"[^\W_]+", text)) + "*"


def any_trigram(text):
    return " OR ".join(f'"{text[start : start + 3]}"' for start in range(max(1, len(text) - 2)))


class Fts5:
    name = "FTS5"
    version = sqlite3.sqlite_version
    setup = [version, Path(__file__).read_text()]

    @contextlib.contextmanager
    def open(self, collection):
        def ask(text):
            rows = db.execute(BY_WORDS, [all_words(text)]).fetchall()
            rows = rows or db.execute(BY_TRIGRAMS, [any_trigram(text)]).fetchall()
            return Answer([id for (id,) in rows[:PAGE]], len(rows))

        with contextlib.closing(sqlite3.connect(":memory:")) as db:
            db.executescript(SCHEMA)
            for table in ("words", "trigrams"):
                insert = f"INSERT INTO {table}(rowid, title, body) VALUES (?, ?, ?)"
                db.executemany(insert, collection.rows())
            yield ask
