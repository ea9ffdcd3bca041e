"""The parts of the index benchmark. Each yields Figures for a Table; what was left out is NaN."""

import contextlib
import itertools
import math
import random
import re
from statistics import mean, median
from typing import NamedTuple

from dictionaries import articles
from index_engines import (
    CREATE,
    FIRST_TEN,
    HITS,
    SEARCH,
    SEARCH_TITLES,
    SQLITE,
    Table,
    query_times,
    require,
    rows_of,
    seconds_of,
)
from index_tables import COMMON, KINDS, SCHEMA
from misspellings import misspelt

MEGABYTE = 1_000_000
CHANGES_IN_A_ROUND = 1000
NAMES, PAYERS, PAYERS_FOR_THE_RECIPE = 100_000, 10_000, 20
# What sql/match_names.sql did before there was an index.
RECIPE = """
SELECT payer, title, min(zedits(payer, title, 2, 'typos nocase noaccent nopunct')) AS distance
FROM docs, payments GROUP BY payer HAVING distance IS NOT NULL ORDER BY payer"""
NAMES_JOIN = """
SELECT payer, title FROM payments, s(payer, 1) AS hit JOIN docs ON docs.id = hit.key"""


class Figure(NamedTuple):
    label: str
    ours: float
    theirs: float
    most: float | None  # the target for ours / theirs
    unit: str = "s"


def if_run(table, measure, engine="zindex"):
    """What `measure` gives, unless its engine is left out."""
    return measure() if table.has(engine) else math.nan


def build(table):
    (seconds, size, peak), (their_seconds, their_size, _) = map(table.build, ("zindex", "FTS5"))
    yield Figure("building / FTS5's", seconds, their_seconds, 1)
    yield Figure("size / FTS5's", size, their_size, 0.6, "B")
    yield Figure("memory to build / the limit", peak, 256 * MEGABYTE, 1, "B")


def average(table, times, kinds=KINDS):
    return mean(own for (kind, _), own in zip(table.queries, times, strict=True) if kind in kinds)


def check_searches(table):
    with table.connect(table.indexed()) as db:
        for kind, text in table.queries:
            titles = [title for title, _ in rows_of(db, SEARCH, text)]
            top = rows_of(db, SEARCH_TITLES.replace("s(:q)", "s(:q, 10)"), text)
            require(titles == [title for (title,) in top], f"top changes the rows for {text!r}")
            is_in_a_row = kind in ("a word", "ten words", "common")
            require(titles or not is_in_a_row, f"no row for {text!r}")


def queries(table):
    if_run(table, lambda: check_searches(table))
    ours, bare = table.search_times(SEARCH), table.search_times(SEARCH_TITLES)
    theirs = table.lucene_times
    yield Figure("a search / Lucene's", average(table, ours), average(table, theirs), 1)
    yield Figure("… without the snippet", average(table, bare), average(table, theirs), None)
    for kind in KINDS if table.arguments.slowest else ():
        yield Figure(f"… {kind}", *(average(table, own, [kind]) for own in (ours, theirs)), None)
    by_time = sorted(zip(ours, bare, theirs, table.queries, strict=True), reverse=True)
    for *times, (kind, text) in by_time[: table.arguments.slowest]:
        figures = "{:8.2f} ms, {:8.2f} without the snippet, {:6.2f} for Lucene"
        print(figures.format(*(1000 * own for own in times)), f" {kind}: {text}")


def slowest(table):
    def first_search(text):
        with table.connect(table.indexed()) as db:
            return seconds_of(rows_of, db, SEARCH, text)

    first = if_run(table, lambda: max(median(map(first_search, [t] * 3)) for t in table.sample))
    scan = table.scan_seconds
    yield Figure("the slowest search / a scan", max(table.search_times(SEARCH)), scan, 0.1)
    yield Figure("a connection's first search / a scan", first, scan, 0.1)


def memory(table):
    def kept():
        path, before = table.indexed(), SQLITE.sqlite3_memory_used()
        with table.connect(path) as db:
            query_times(db, SEARCH, table.texts, rounds=1)
            return SQLITE.sqlite3_memory_used() - before

    yield Figure("a connection's memory / the limit", if_run(table, kept), 64 * MEGABYTE, 1, "B")


def filters(table):
    def slowest_of(query, texts):
        with table.connect(table.indexed()) as db:
            return max(query_times(db, query, texts, rounds=1))

    five_rows = f"SELECT title {HITS} WHERE docs.id % {table.rows // 5} = 1 {FIRST_TEN}"
    filtered = if_run(table, lambda: slowest_of(five_rows, table.sample))
    count = "SELECT count(*) FROM s(:q)"
    counted = if_run(table, lambda: slowest_of(count, COMMON[table.language]))
    yield Figure("a filter that few rows pass / a scan", filtered, table.scan_seconds, 1)
    yield Figure("`count(*)` of a common word / a scan", counted, table.scan_seconds, 1)


def fts5(table):
    def average_with(engine, query, texts):
        with table.connect(table.indexed(engine)) as db:
            return mean(query_times(db, query, texts, rounds=1))

    texts = table.texts[::20]
    any_word = [" OR ".join(f'"{word}"' for word in text.split()) for text in texts]
    ranked = "SELECT title FROM s(:q) ORDER BY rank LIMIT 10"
    ours = if_run(table, lambda: average_with("zindex", SEARCH_TITLES, texts))
    theirs = if_run(table, lambda: average_with("FTS5", ranked, any_word), "FTS5")
    yield Figure("a sample of searches / FTS5's", ours, theirs, None)


def rounds_of_changes(table, count):
    """Inserts, updates and deletes in turn, all over the table, with the text of other rows."""
    statements = itertools.cycle(
        [
            "INSERT INTO docs(title, body) VALUES (:title, :body)",
            "UPDATE docs SET title = :title, body = :body WHERE id = :id",
            "DELETE FROM docs WHERE id = :id",
        ]
    )
    chance = random.Random("changes")
    ids = iter(chance.sample(range(1, table.rows + 1), count * CHANGES_IN_A_ROUND))
    with table.connect(table.path) as db:

        def change(id):
            other = chance.randint(1, table.rows)
            title, body = db.execute(
                "SELECT title, body FROM docs WHERE id = ?", [other]
            ).fetchone()
            return next(statements), {"id": id, "title": title, "body": body}

        for _ in range(count):
            yield [change(id) for id in itertools.islice(ids, CHANGES_IN_A_ROUND)]


def commit(db, changes):
    db.execute("BEGIN")
    for statement, values in changes:
        db.execute(statement, values)
    db.execute("COMMIT")


def command(db, name):
    db.execute("INSERT INTO s(s) VALUES (?)", [name])


def writes(table):
    def cost(engine):
        with table.scratch(engine) as db:
            return sum(seconds_of(commit, db, changes) for changes in rounds_of_changes(table, 10))

    costs = [if_run(table, lambda: cost(engine), engine) for engine in ("zindex", "FTS5")]
    yield Figure("10,000 writes / with FTS5's triggers", *costs, 1)


def optimize(table):
    if table.has("zindex"):
        with table.scratch() as db:
            times = []
            for changes in rounds_of_changes(table, 100):
                commit(db, changes)
                times.append(seconds_of(command, db, "optimize"))
            command(db, "integrity-check")
            rebuild = seconds_of(command, db, "rebuild")
        yield Figure("`optimize` of 1,000 changes / `rebuild`", mean(times), rebuild, 0.01)


def pending(table):
    if table.has("zindex"):
        with table.scratch() as db:
            before = average(table, query_times(db, SEARCH, table.texts))
            for changes in rounds_of_changes(table, 10):
                commit(db, changes)
            db.execute("UPDATE docs SET title = 'qxzjvk' WHERE id = (SELECT min(id) FROM docs)")
            found = rows_of(db, SEARCH_TITLES, "qxzjvk")
            require(found[:1] == [("qxzjvk",)], "a search misses a change")
            after = average(table, query_times(db, SEARCH, table.texts))
        yield Figure("a search with 10,000 changes pending / without", after, before, 2)


def made_up_names(chance):
    """Of the dictionary's headwords. As with people, some names are far more common than others."""
    words = sorted({word for word, _ in articles("gcide") if re.fullmatch("[A-Z][a-z]{3,9}", word)})

    def draw(kinds):
        weights = [1 / (rank + 10) for rank in range(kinds)]
        return chance.choices(chance.sample(words, kinds), weights, k=2 * NAMES)

    return list(dict.fromkeys(map(" ".join, zip(draw(2000), draw(30_000), strict=True))))[:NAMES]


def names(table):
    def with_slip(name):
        first, last = name.split()
        return f"{first} {misspelt(last, 'en', chance)}"

    @contextlib.contextmanager
    def database(payers):
        with table.connect(":memory:") as db:
            db.executescript(f"{SCHEMA}; CREATE TABLE payments(payer TEXT)")
            db.executemany("INSERT INTO docs(title) VALUES (?)", zip(customers))
            db.executemany("INSERT INTO payments VALUES (?)", zip(payers))
            yield db

    def by_index():
        with database(payers) as db:
            matches = {}
            seconds = seconds_of(db.execute, CREATE["zindex"].replace(", body", ""))
            seconds += seconds_of(lambda: matches.update(db.execute(NAMES_JOIN)))
        for name in meant[::2]:
            require(matches.get(name) == name, f"{name!r} is joined to {matches.get(name)!r}")
        return seconds

    def by_recipe():
        with database(payers[:PAYERS_FOR_THE_RECIPE]) as db:
            return seconds_of(rows_of, db, RECIPE, None) * PAYERS / PAYERS_FOR_THE_RECIPE

    chance = random.Random("names")
    customers = made_up_names(chance)
    meant = chance.sample(customers, PAYERS)
    payers = [with_slip(name) if place % 2 else name for place, name in enumerate(meant)]
    times = if_run(table, by_index), if_run(table, by_recipe, "zedits")
    yield Figure("joining 10,000 names to 100,000 / by `zedits`", *times, 0.01)


def tenfold(table):
    large = Table("tenfold", table.arguments)
    (seconds, _, peak), (once, _, _) = large.build("zindex"), table.build("zindex")
    yield Figure("ten times the rows: building / once", seconds, once, 13)
    yield Figure("… memory to build / the limit", peak, 256 * MEGABYTE, 1, "B")
    large.queries, large.texts = table.queries, table.texts
    there, here = large.search_times(SEARCH), table.search_times(SEARCH)
    yield Figure("… a search / once", average(table, there), average(table, here), None)
    yield Figure("… the slowest search / once", max(there), max(here), None)
