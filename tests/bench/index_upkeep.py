"""The parts of the index benchmark that write, and never run `optimize`."""

import contextlib
import itertools
import math
import random
import sqlite3

from index_engines import (
    INDEX_BYTES,
    Figure,
    copy_database,
    creation,
    mean_seconds,
    remove_database,
    require,
    total_seconds,
)
from index_kinds import KINDS
from index_tables import INSERT, SCHEMA

# So that the engines are timed, and not the disk.
UNSYNCED = "PRAGMA synchronous = OFF;"
WAL = "PRAGMA journal_mode = WAL"
SIZES = (1000, 10_000, 100_000)
LARGEST_SIZE = 1_000_000
MOST_CONNECTIONS = 10_000
# Writes may stop anywhere between two storings, so each size is also tried with so many more rows.
FURTHER_ROWS = (0, 61, 127, 251, 509)
CHURN_ROUNDS, CHANGES_IN_A_ROUND, CHANGES_IN_A_COMMIT = 5, 18_000, 30


def single_commits(database, rows):
    return database.ask(INSERT, rows)


def one_transaction(database, rows):
    return database.run([INSERT, "BEGIN", "COMMIT"], [(1,), *((0, *row) for row in rows), (2,)])


def one_statement(database, rows):
    source = database.path.with_name("scratch-source.db")
    remove_database(source)
    with contextlib.closing(sqlite3.connect(source)) as db, db:
        db.executescript(SCHEMA)
        db.executemany(INSERT, rows)
    statement = "INSERT INTO docs(owner, title, body) SELECT owner, title, body FROM source.docs"
    timings = database.run([statement, "ATTACH ?1 AS source"], [(1, source), (0,)])
    remove_database(source)
    return timings[1:]


def new_connections(database, rows):
    return database.ask(INSERT, rows, reconnects=True)


WAYS = {
    "single commits": single_commits,
    "one transaction": one_transaction,
    "one `INSERT … SELECT`": one_statement,
    "a connection for each write": new_connections,
}


def random_rows(table, count):
    with table.connect() as db:
        (rows,) = db.execute("SELECT max(id) FROM docs").fetchone()
        ids = random.Random("rows").sample(range(1, rows + 1), count)
        select = "SELECT owner, title, body FROM docs WHERE id = ?"
        return [db.execute(select, [id]).fetchone() for id in ids]


def search_seconds(database, engine, queries, seconds, **options):
    kind = KINDS["any"]
    sql, typed = (kind.sql, kind.typed) if engine == "zindex" else (kind.fts5_sql, kind.fts5_typed)
    timings = database.ask(sql, [(typed(text),) for text, _ in queries], seconds, **options)
    require(any(timing.rows for timing in timings), f"{engine} finds nothing after the writes")
    return mean_seconds(timings)


def grow(table, engine, way, rows, size):
    """Fills an empty table. Gives the writes' total and worst time, and each stop's requests'."""
    with table.scratch(engine, setup=UNSYNCED) as database:
        database.execute(WAL, *SCHEMA.split(";")[:-1], *creation(engine))
        writes, requests = [], []
        for start, stop in itertools.pairwise([0, *(size + more for more in FURTHER_ROWS)]):
            writes += WAYS[way](database, rows[start:stop])
            requests += [
                search_seconds(database, engine, table.queries[::5], 0.06, reconnects=True)
            ]
        require(database.value("SELECT count(*) FROM docs") == stop, "rows are lost")
    return total_seconds(writes), max(timing.seconds for timing in writes), requests


def untended(table):
    sizes = [*SIZES, *[LARGEST_SIZE] * table.arguments.tenfold]
    rows = random_rows(table, sizes[-1] + FURTHER_ROWS[-1])
    left_out = [math.nan, math.nan, [math.nan] * len(FURTHER_ROWS)]
    for size, way in itertools.product(sizes, WAYS):
        if WAYS[way] is new_connections and size > MOST_CONNECTIONS:
            continue
        total, worst, requests = grow(table, "zindex", way, rows, size)
        their_total, their_worst, their_requests = table.by_peer(
            "FTS5", f"{size} {way}", lambda: grow(table, "FTS5", way, rows, size), left_out
        )
        label = f"{size:,} rows by {way}"
        ours, theirs = max(zip(requests, their_requests, strict=True))
        yield Figure(f"{label}: a request", ours, theirs, 1.5 * theirs + 0.0005)
        yield Figure(f"{label}: all writes", total, their_total, their_total)
        if WAYS[way] is single_commits:
            yield Figure(f"{label}: the slowest write", worst, their_worst, 3 * their_worst)


CHANGES = [
    INSERT,
    "UPDATE docs SET owner = ?1, title = ?2, body = ?3 WHERE id = ?4",
    "DELETE FROM docs WHERE id = ?4",
    "BEGIN",
    "COMMIT",
]


def rounds_of_changes(table):
    """Inserts, updates and deletes in turn, all over the table, with the text of its own rows."""
    with table.connect() as db:
        texts = db.execute("SELECT owner, title, body FROM docs").fetchall()
    chance = random.Random("changes")
    ids, new_ids = list(range(1, len(texts) + 1)), itertools.count(len(texts) + 1)
    for _ in range(CHURN_ROUNDS):
        calls = [(3,)]
        for count in range(1, CHANGES_IN_A_ROUND // 3 + 1):
            ids.append(next(new_ids))
            # The newest row stays, or SQLite would give its id out again.
            updated, deleted = chance.choice(ids), ids.pop(chance.randrange(len(ids) - 1))
            calls += [(0, *chance.choice(texts)), (1, *chance.choice(texts), updated)]
            calls += [(2, "", "", "", deleted)] + [(4,), (3,)] * (
                3 * count % CHANGES_IN_A_COMMIT == 0
            )
        yield [*calls, (4,)]


def size_and_search(table, database):
    return database.value(INDEX_BYTES), search_seconds(database, "zindex", table.queries, 0.2)


def churn(table):
    def fts5_seconds():
        with table.scratch("FTS5", table.indexed("FTS5").path, UNSYNCED) as database:
            database.execute(WAL)
            return sum(total_seconds(database.run(CHANGES, calls)) for calls in rounds)

    rounds, seconds, sizes, searches = list(rounds_of_changes(table)), 0, [], []
    with table.scratch("zindex", table.indexed().path, UNSYNCED) as database:
        rebuilt = database._replace(path=table.folder / "scratch-rebuilt.db")
        database.execute(WAL)
        for calls in rounds:
            seconds += total_seconds(database.run(CHANGES, calls))
            copy_database(database.path, rebuilt.path)
            rebuilt.execute("INSERT INTO s(s) VALUES ('rebuild')")
            size, search = zip(size_and_search(table, database), size_and_search(table, rebuilt))
            sizes.append(size)
            searches.append(search)
        remove_database(rebuilt.path)
        database.execute("INSERT INTO s(s) VALUES ('integrity-check')")
    theirs = table.by_peer("FTS5", "churn", fts5_seconds)
    changes = CHURN_ROUNDS * CHANGES_IN_A_ROUND
    yield Figure(f"{changes:,} changes / FTS5's", seconds, theirs, theirs)
    for label, pairs, unit in (("size", sizes, "B"), ("a search", searches, "s")):
        ours, fresh = max(pairs, key=lambda pair: pair[0] / pair[1])
        yield Figure(f"{label} / after a `rebuild`", ours, fresh, 2 * fresh, unit)
