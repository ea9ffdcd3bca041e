"""Our side: zindex and zsearch, in the queries that the manual gives."""

import contextlib
import sqlite3
import sys
from pathlib import Path

from answers import PAGE, Answer

SOURCES = Path(__file__).resolve().parents[2] / "ext"
ZSEARCH_FOLDERS = ("scan", "analysis", "text")
SCORE = "zsearch(title, body, :q)"


class Engine:
    """Counting all rows that match takes another search, so it is done only if asked for."""

    def __init__(self, library, counts_rows=False):
        self.library = library
        self.counts_rows = counts_rows

    @contextlib.contextmanager
    def open(self, collection):
        def ask(text):
            hits = db.execute(self.search, {"q": text}).fetchall()
            ids, scores = [id for id, _ in hits], [score for _, score in hits]
            are_rows = len(ids) == sum(0 <= id < len(collection.documents) for id in set(ids))
            is_ranked = scores == sorted(scores, reverse=True) and min(scores, default=1) > 0
            if len(ids) > PAGE or not are_rows or not is_ranked:
                sys.exit(f"{self.name} answers {text!r} on {collection.name} wrongly: {hits}")
            if len(ids) < PAGE or not self.counts_rows:
                return Answer(ids, len(ids))
            return Answer(ids, db.execute(self.count, {"q": text}).fetchone()[0])

        with contextlib.closing(sqlite3.connect(":memory:")) as db:
            db.enable_load_extension(True)
            db.load_extension(self.library)
            db.execute("CREATE TABLE docs(id INTEGER PRIMARY KEY, title TEXT, body TEXT)")
            db.executemany("INSERT INTO docs VALUES (?, ?, ?)", collection.rows())
            db.executescript(self.schema)
            yield ask

    def answers(self, collection, texts):
        with self.open(collection) as ask:
            return [ask(text) for text in texts]


class Zindex(Engine):
    name = "zindex"
    schema = "CREATE VIRTUAL TABLE s USING zindex(docs, title, body)"
    search = f"SELECT key, score FROM s(:q, {PAGE})"
    count = "SELECT count(*) FROM s(:q)"


class LiteralZindex(Zindex):
    """For the real queries, in which no engine is to read quotes and dashes as syntax."""

    search = f"SELECT key, score FROM s(:q, {PAGE}, 'literal')"
    count = "SELECT count(*) FROM s(:q, -1, 'literal')"


class Zsearch(Engine):
    name = "zsearch"
    schema = ""
    search = f"SELECT id, {SCORE} FROM docs WHERE {SCORE} ORDER BY 2 DESC, id LIMIT {PAGE}"
    count = f"SELECT count(*) FROM docs WHERE {SCORE}"

    @property
    def setup(self):
        """While zindex is tuned, these answers are kept for as long as zsearch's rules stay."""
        rules = sorted(path for name in ZSEARCH_FOLDERS for path in (SOURCES / name).glob("*.[ch]"))
        return [self.search, self.counts_rows, *(path.read_text() for path in rules)]
