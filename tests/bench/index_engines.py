"""One table of the index benchmark, and how zindex, FTS5, Lucene and a scan are timed on it."""

import _sqlite3
import contextlib
import ctypes
import functools
import math
import os
import re
import shutil
import sqlite3
import sys
import time
from statistics import median

import lucene
from index_tables import TABLES, draw_queries, kept_database

ROUNDS = 3
LUCENE_WARMING_SECONDS = 8
SNIPPET = "zsearch_snippet(body, {}, '<b>', '</b>', 120, 'html')"
HITS = "FROM s(:q) AS hit JOIN docs ON docs.id = hit.key"
FIRST_TEN = "ORDER BY hit.score DESC LIMIT 10"
SEARCH = f"SELECT title, {SNIPPET.format('hit.found')} {HITS} {FIRST_TEN}"
SEARCH_TITLES = f"SELECT title {HITS} {FIRST_TEN}"
SCAN = f"""SELECT title, {SNIPPET.format(':q')} FROM docs WHERE zsearch(title, body, :q)
  ORDER BY zsearch(title, body, :q) DESC LIMIT 10"""
CREATE = {
    "zindex": "CREATE VIRTUAL TABLE s USING zindex(docs, title, body)",
    "FTS5": """
      CREATE VIRTUAL TABLE s USING fts5(title, body, content=docs, content_rowid=id, tokenize={});
      INSERT INTO s(s) VALUES ('rebuild');
      CREATE TRIGGER inserted AFTER INSERT ON docs BEGIN
        INSERT INTO s(rowid, title, body) VALUES (new.id, new.title, new.body);
      END;
      CREATE TRIGGER deleted AFTER DELETE ON docs BEGIN
        INSERT INTO s(s, rowid, title, body) VALUES ('delete', old.id, old.title, old.body);
      END;
      CREATE TRIGGER updated AFTER UPDATE ON docs BEGIN
        INSERT INTO s(s, rowid, title, body) VALUES ('delete', old.id, old.title, old.body);
        INSERT INTO s(rowid, title, body) VALUES (new.id, new.title, new.body);
      END""",
}

# All of zfunc's memory comes from the allocator of the SQLite that Python's module is linked to.
SQLITE = ctypes.CDLL(getattr(_sqlite3, "__file__", None))
SQLITE.sqlite3_memory_used.restype = SQLITE.sqlite3_memory_highwater.restype = ctypes.c_int64


def require(is_right, what):
    if not is_right:
        sys.exit(f"wrong answer: {what}")


def seconds_of(action, *arguments):
    start = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - start


def rows_of(db, query, text):
    return db.execute(query, {"q": text}).fetchall()


def query_times(db, query, texts, rounds=ROUNDS):
    """Each round goes through all the texts, so that no search follows its own twin."""
    times = [[seconds_of(rows_of, db, query, text) for text in texts] for _ in range(rounds)]
    return [median(own) for own in zip(*times, strict=True)]


def copy_database(source, target):
    """Written through, or else the first commit would pay for the copy."""
    target.with_name(f"{target.name}-journal").unlink(missing_ok=True)
    shutil.copyfile(source, target)
    with target.open("rb") as file:
        os.fsync(file.fileno())


class Table:
    def __init__(self, name, arguments):
        self.name = name
        self.arguments = arguments
        rows, self.language = TABLES[name]
        self.path = kept_database(arguments.output / f"{name}.db", rows)
        self.builds = {}
        with self.connect(self.path) as db:
            (self.rows,) = db.execute("SELECT max(id) FROM docs").fetchone()
            self.queries = draw_queries(db, self.language)
        self.texts = [text for _, text in self.queries]
        self.sample = list(dict(self.queries).values())  # one of each kind, for what is slow

    def has(self, engine):
        return not (self.arguments.without and re.search(self.arguments.without, engine, re.I))

    @contextlib.contextmanager
    def connect(self, path):
        with contextlib.closing(sqlite3.connect(path, isolation_level=None)) as db:
            db.enable_load_extension(True)
            db.load_extension(self.arguments.library)
            yield db

    def path_for(self, engine):
        return self.path.with_name(f"{self.name}-{engine.lower()}.db")

    def build(self, engine):
        """Indexes a copy, once in a run. Gives the seconds, the index's bytes and the peak's."""
        if not self.has(engine):
            return math.nan, math.nan, math.nan
        if engine not in self.builds:
            unfinished = self.path_for(engine).with_suffix(".part")
            copy_database(self.path, unfinished)
            create = CREATE[engine].format("trigram" if self.language == "zh" else "unicode61")
            with self.connect(unfinished) as db:
                SQLITE.sqlite3_memory_highwater(True)
                seconds = seconds_of(db.executescript, create)
                peak = SQLITE.sqlite3_memory_highwater(False)
                (used,) = db.execute(
                    "SELECT (page_count - freelist_count) * page_size"
                    " FROM pragma_page_count, pragma_freelist_count, pragma_page_size"
                ).fetchone()
            unfinished.replace(self.path_for(engine))
            self.builds[engine] = seconds, used - self.path.stat().st_size, peak
        return self.builds[engine]

    def indexed(self, engine="zindex"):
        """The database of the last build, which may be an earlier run's."""
        if not self.path_for(engine).exists():
            self.build(engine)
        return self.path_for(engine)

    @contextlib.contextmanager
    def scratch(self, engine="zindex"):
        """A connection to a copy of the indexed database, to write to."""
        path = self.path.with_name("scratch.db")
        copy_database(self.indexed(engine), path)
        try:
            with self.connect(path) as db:
                yield db
        finally:
            path.unlink()

    @functools.cache
    def search_times(self, query):
        if not self.has("zindex"):
            return [math.nan] * len(self.texts)
        with self.connect(self.indexed()) as db:
            return query_times(db, query, self.texts)

    @functools.cached_property
    def scan_seconds(self):
        if not self.has("zsearch"):
            return math.nan
        with self.connect(self.path) as db:
            return median(query_times(db, SCAN, self.sample, rounds=1))

    @functools.cached_property
    def lucene_times(self):
        """By the JVM's own clock, once its compiler has had time."""
        if not self.has("Lucene"):
            return [math.nan] * len(self.texts)
        folder = self.path.with_name(f"{self.name}-lucene")
        if not folder.exists():
            unfinished = folder.with_suffix(".part")
            shutil.rmtree(unfinished, ignore_errors=True)
            with self.connect(self.path) as db:
                lucene.build_index(unfinished, self.language, db.execute("SELECT * FROM docs"))
            unfinished.replace(folder)
        with lucene.searcher(folder, self.language) as search:
            require(any([search(text)[0] for text in self.texts]), "Lucene finds nothing")
            warm = time.monotonic() + LUCENE_WARMING_SECONDS
            while time.monotonic() < warm:
                for text in self.texts:
                    search(text)
            times = [[search(text)[2] for text in self.texts] for _ in range(ROUNDS)]
        return [median(own) for own in zip(*times, strict=True)]
