"""FTS5 and Lucene as they are set up for real queries, of which a row may have only a part."""

import contextlib
import sqlite3
import tempfile
import unicodedata
from pathlib import Path

import lucene
from answers import PAGE, Answer

WITHOUT_SPACES = {"zh", "ja", "th", "lo", "km", "my"}


def words_of(text):
    """Marks stay in their words, as the vowels of Thai and Hindi must."""
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text).split()


def trigrams_of(text):
    return [word[i : i + 3] for word in words_of(text) for i in range(max(1, len(word) - 2))]


class Fts5AnyTerm:
    name = "FTS5"
    version = sqlite3.sqlite_version
    setup = [version, Path(__file__).read_text()]

    @contextlib.contextmanager
    def open(self, collection):
        def ask(text):
            query = " OR ".join(f'"{term}"' for term in terms_of(text)) or '""'
            rows = db.execute("SELECT rowid FROM docs(?) ORDER BY rank, rowid", [query]).fetchall()
            return Answer([id for (id,) in rows[:PAGE]], len(rows))

        has_spaces = collection.language not in WITHOUT_SPACES
        terms_of = words_of if has_spaces else trigrams_of
        tokenizer = "porter unicode61" if has_spaces else "trigram"
        with contextlib.closing(sqlite3.connect(":memory:")) as db:
            db.execute(f"CREATE VIRTUAL TABLE docs USING fts5(title, body, tokenize='{tokenizer}')")
            insert = "INSERT INTO docs(rowid, title, body) VALUES (?, ?, ?)"
            db.executemany(insert, collection.rows())
            yield ask


class Lucene:
    def __init__(self, is_fuzzy):
        self.name = "Lucene, fuzzy" if is_fuzzy else "Lucene"
        self.is_fuzzy = is_fuzzy
        self.version = lucene.version()
        self.setup = [self.version, lucene.ANALYZERS, lucene.SOURCE.read_text()]

    @contextlib.contextmanager
    def open(self, collection):
        with tempfile.TemporaryDirectory(prefix="zfunc-lucene-") as folder:
            lucene.build_index(folder, collection.language, collection.rows())
            with lucene.searcher(folder, collection.language, self.is_fuzzy) as search:
                yield lambda text: Answer(*search(text)[:2])
