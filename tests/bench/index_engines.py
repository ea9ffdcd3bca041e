"""One table of the index benchmark, with its indexes by zindex, FTS5 and Lucene."""

import contextlib
import functools
import hashlib
import json
import math
import os
import re
import shutil
import sqlite3
from statistics import mean
from typing import NamedTuple

from index_driver import Database, Failure, build_lucene, time_lucene
from index_kinds import ALL_KINDS, RACED
from index_tables import TABLES, chinese_queries, kept_table, read_queries

SECONDS_FOR_A_KIND = 0.7
LUCENE_SECONDS = {"short": 20, "long": 15, "small": 10, "chinese": 10, "tenfold": 40}
ADD_TO_FTS5 = "INSERT INTO s(rowid, title, body) VALUES (new.id, new.title, new.body);"
TAKE_FROM_FTS5 = (
    "INSERT INTO s(s, rowid, title, body) VALUES ('delete', old.id, old.title, old.body);"
)
INDEX_BYTES = """SELECT sum(pgsize) FROM sqlite_master JOIN dbstat('main', 1) USING (name)
  WHERE tbl_name <> 'docs'"""


class Figure(NamedTuple):
    label: str
    ours: float
    theirs: float  # NaN if there is nothing to compare with, or it was left out
    most: float = math.inf  # the target for `ours`
    unit: str = "s"


def attempt(label, measure):
    """Gives a Figure or a Failure, so that one refused search does not hide the others' times."""
    try:
        return Figure(label, *measure())
    except Failure as failure:
        return Failure(f"{label}: {failure}")


def creation(engine, language="en"):
    if engine == "zindex":
        return ["CREATE VIRTUAL TABLE s USING zindex(docs, title, body)"]
    tokenizer = "trigram" if language == "zh" else "unicode61"
    return [
        f"""CREATE VIRTUAL TABLE s
          USING fts5(title, body, content=docs, content_rowid=id, tokenize={tokenizer})""",
        "INSERT INTO s(s) VALUES ('rebuild')",
        f"CREATE TRIGGER inserted AFTER INSERT ON docs BEGIN {ADD_TO_FTS5} END",
        f"CREATE TRIGGER deleted AFTER DELETE ON docs BEGIN {TAKE_FROM_FTS5} END",
        f"CREATE TRIGGER updated AFTER UPDATE ON docs BEGIN {TAKE_FROM_FTS5} {ADD_TO_FTS5} END",
    ]


def require(is_right, what):
    if not is_right:
        raise Failure(f"wrong answer: {what}")


def mean_seconds(timings):
    return mean(timing.seconds for timing in timings) if timings else math.nan


def total_seconds(timings):
    return sum(timing.seconds for timing in timings)


def remove_database(path):
    for ending in ("", "-journal", "-wal", "-shm"):
        path.with_name(path.name + ending).unlink(missing_ok=True)


def copy_database(source, target):
    """Written through, or else the first commit would pay for the copy."""
    remove_database(target)
    shutil.copyfile(source, target)
    with target.open("rb") as file:
        os.fsync(file.fileno())


class Table:
    def __init__(self, name, arguments):
        self.name = name
        self.arguments = arguments
        self.folder = arguments.output
        self.language = "zh" if name == "chinese" else "en"
        self.raced = ["any"] if self.language == "zh" else RACED
        self.path = kept_table(name, self.folder)
        with self.connect() as db:
            if self.language == "zh":
                texts = chinese_queries(db)
            else:
                texts = read_queries(arguments.queries, db)
        owners = TABLES[name][1]
        self.queries = [(text, place % owners) for place, text in enumerate(texts)]

    def connect(self):
        return contextlib.closing(sqlite3.connect(self.path))

    def database(self, engine, path, setup=""):
        library = self.arguments.library if engine == "zindex" else ""
        return Database(self.arguments.driver, library, path, setup)

    def by_peer(self, peer, job, measure, if_left_out=math.nan):
        """What `measure` gives, which is also kept for the runs that have --kept-peers."""
        if self.arguments.without and re.search(self.arguments.without, peer, re.I):
            return if_left_out
        digest = hashlib.sha256(json.dumps(self.queries).encode()).hexdigest()[:8]
        name = re.sub(r"\W+", "-", f"{self.name} {peer} {job} {digest}")
        path = self.folder / "peers" / f"{name}.json"
        if not (self.arguments.kept_peers and path.exists()):
            figures = measure()
            path.parent.mkdir(exist_ok=True)
            path.write_text(json.dumps(figures))
        return json.loads(path.read_text())

    def path_for(self, engine):
        return self.folder / f"{self.name}-{engine.lower()}.db"

    @functools.cache
    def build(self, engine):
        """Indexes a copy, once in a run. Gives the seconds, the index's bytes and the peak's."""
        unfinished = self.path_for(engine).with_suffix(".part")
        copy_database(self.path, unfinished)
        database = self.database(engine, unfinished)
        timings = database.execute(*creation(engine, self.language))
        size = database.value(INDEX_BYTES)
        remove_database(self.path_for(engine))
        unfinished.replace(self.path_for(engine))
        return total_seconds(timings), size, timings[-1].memory

    def indexed(self, engine="zindex"):
        """FTS5's index may be an earlier run's. Ours only if asked, as the library changes."""
        is_kept = engine == "FTS5" or self.arguments.kept_index
        if not is_kept or not self.path_for(engine).exists():
            self.build(engine)
        return self.database(engine, self.path_for(engine))

    @contextlib.contextmanager
    def scratch(self, engine, source=None, setup=""):
        """A database to write to: a copy of `source`, or an empty one."""
        path = self.folder / f"scratch-{engine.lower()}.db"
        remove_database(path)
        if source:
            copy_database(source, path)
        path.touch()
        try:
            yield self.database(engine, path, setup)
        finally:
            remove_database(path)

    def lucene_index(self):
        folder = self.folder / f"{self.name}-lucene9"
        if not folder.exists():
            unfinished = folder.with_suffix(".part")
            shutil.rmtree(unfinished, ignore_errors=True)
            with self.connect() as db:
                rows = db.execute("SELECT owner, title, body FROM docs")
                build_lucene(unfinished, self.language, rows)
            unfinished.replace(folder)
        return folder

    @functools.cached_property
    def lucene(self):
        """By kind, the text, owner and seconds of each query for which Lucene has a row."""

        def measure():
            seconds = LUCENE_SECONDS[self.name]
            return time_lucene(self.lucene_index(), self.language, calls, seconds)

        calls = [(kind, owner, text) for kind in self.raced for text, owner in self.queries]
        timings = self.by_peer("Lucene", "race", measure, [(math.nan, 1)] * len(calls))
        found = {kind: [] for kind in self.raced}
        for (kind, owner, text), (seconds, rows, *_) in zip(calls, timings, strict=True):
            if rows:
                found[kind].append((text, owner, seconds))
        return found

    def lucene_seconds(self, kind):
        return mean([seconds for *_, seconds in self.lucene[kind]] or [math.nan])

    def parameters(self, kind, engine="zindex"):
        own = ALL_KINDS[kind]
        typed = own.typed if engine == "zindex" else own.fts5_typed
        return [(typed(text), owner) for text, owner, _ in self.lucene[own.like or kind]]

    @functools.cache
    def timings(self, kind):
        timings = self.indexed().ask(ALL_KINDS[kind].sql, self.parameters(kind), SECONDS_FOR_A_KIND)
        found = sum(timing.rows > 0 for timing in timings)
        # Lucene's stems are not quite our forms, so a few queries may have a row only there.
        if kind in self.raced and not math.isnan(self.lucene_seconds(kind)):
            require(found >= 0.8 * len(timings), f"only {found} of {len(timings)} {kind} find rows")
        return timings

    def seconds(self, kind):
        return mean_seconds(self.timings(kind))
