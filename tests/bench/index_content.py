"""The parts of the index benchmark for a boost, synonyms, suggestions and joining names."""

import contextlib
import random
import re
import sqlite3

from dictionaries import articles
from index_engines import SECONDS_FOR_A_KIND, Figure, mean_seconds, require, total_seconds
from index_kinds import first_ten
from index_tables import plain_words
from misspellings import misspelt

SYNONYMS = 10_000
NAMES, PAYERS, PAYERS_FOR_THE_RECIPE = 100_000, 10_000, 20
# What sql/match_names.sql would do without an index.
RECIPE = f"""
SELECT payer, title, min(zedits(payer, title, 2, 'typos nocase noaccent nopunct')) AS distance
FROM docs, (SELECT payer FROM payments LIMIT {PAYERS_FOR_THE_RECIPE})
GROUP BY payer HAVING distance IS NOT NULL ORDER BY payer"""
RIGHTLY_JOINED = """
SELECT sum(payer = title) FROM payments, s(payer, 1) AS hit JOIN docs ON docs.id = hit.key"""


def fill(database, definition, rows):
    with contextlib.closing(sqlite3.connect(database.path)) as db, db:
        db.execute(f"CREATE TABLE {definition}")
        name, marks = definition.partition("(")[0], ", ".join("?" * len(rows[0]))
        db.executemany(f"INSERT INTO {name} VALUES ({marks})", rows)


def with_setting(table, database, label, setting):
    """Two indexes of one table take turns, so that a drift in the machine's speed hits both."""
    database.execute(
        f"CREATE VIRTUAL TABLE s USING zindex(docs, title, body, {setting})",
        "CREATE VIRTUAL TABLE plain USING zindex(docs, title, body)",
    )
    statements = [first_ten(), first_ten().replace("s(?1)", "plain(?1)")]
    calls = [(number, *own) for number in (0, 1) for own in table.parameters("any")]
    timings, half = database.run(statements, calls, 2 * SECONDS_FOR_A_KIND), len(calls) // 2
    ours, plain = mean_seconds(timings[:half]), mean_seconds(timings[half:])
    return Figure(f"a search with {label} / without", ours, plain, 1.3 * plain)


def boost(table):
    """As with downloads, a tenth of the rows have ten times the value, and so on."""
    downloads = "100000000 / (1 + id * 2654435761 % 1000003)"
    with table.scratch("zindex", table.path) as database:
        database.execute(
            "ALTER TABLE docs ADD COLUMN downloads INT", f"UPDATE docs SET downloads = {downloads}"
        )
        yield with_setting(table, database, "a boost", "boost = downloads")


def synonyms(table):
    """Pairs of the table's distinct words, at random."""
    with table.connect() as db:
        bodies = db.execute("SELECT body FROM docs LIMIT 100000")
        words = sorted({word for (body,) in bodies for word in plain_words(body)})
    chance = random.Random("synonyms")
    with table.scratch("zindex", table.path) as database:
        fill(database, "thesaurus(a, b)", [chance.sample(words, 2) for _ in range(SYNONYMS)])
        yield with_setting(table, database, f"{SYNONYMS:,} synonyms", "synonyms = thesaurus")


def complete(table):
    texts = [text for text, _ in table.queries[::5]]
    keystrokes = [(text[:end],) for text in texts for end in range(1, len(text) + 1)]
    ours, search = (
        table.indexed().ask(statement, keystrokes, SECONDS_FOR_A_KIND)
        for statement in ("SELECT completion, hits FROM zcomplete('s', ?1)", first_ten())
    )
    require(any(timing.rows for timing in ours), "zcomplete suggests nothing")
    label = "`zcomplete` / a search, at each keystroke"
    yield Figure(label, mean_seconds(ours), mean_seconds(search), mean_seconds(search))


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

    def by_recipe():
        return total_seconds(database.execute(RECIPE)) * PAYERS / PAYERS_FOR_THE_RECIPE

    chance = random.Random("names")
    customers = made_up_names(chance)
    meant = chance.sample(customers, PAYERS)
    payers = [with_slip(name) if place % 2 else name for place, name in enumerate(meant)]
    with table.scratch("zindex") as database:
        fill(database, "docs(id INTEGER PRIMARY KEY, title TEXT)", list(enumerate(customers)))
        fill(database, "payments(payer TEXT)", list(zip(payers)))
        theirs = table.by_peer("zedits", "names", by_recipe)
        create = "CREATE VIRTUAL TABLE s USING zindex(docs, title)"
        timings = database.execute(create, RIGHTLY_JOINED)
    right = sum(map(set(customers).__contains__, payers))
    require(timings[1].first_value >= right, "a name without a typo is joined to another")
    label = "joining 10,000 names to 100,000 / by `zedits`"
    yield Figure(label, total_seconds(timings), theirs, 0.01 * theirs)
