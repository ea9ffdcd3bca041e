"""The parts of the index benchmark that build and search. Each yields Figures for a Table."""

import math
import random
import subprocess
from collections import Counter
from statistics import geometric_mean

from index_engines import SECONDS_FOR_A_KIND, Figure, Table, attempt, mean_seconds, require
from index_kinds import KINDS, first_ten
from index_tables import plain_words
from misspellings import misspelt

MEGABYTE = 1_000_000
# By table: the most times Lucene's time, for the geometric mean and for one kind.
RACE_TARGETS = {"short": (1.5, 4), "long": (3, 8)}
SIZE_TARGETS = {"short": 0.65, "long": 1}
HOSTILE_TIMEOUT = 10
SNIPPETS = first_ten().replace(
    "SELECT title", "SELECT title, zsearch_snippet(body, hit.found, '<b>', '</b>', 120, 'html')"
)


def build(table):
    seconds, size, peak = table.build("zindex")
    theirs = table.by_peer("FTS5", "build", lambda: table.build("FTS5"), [math.nan] * 3)
    lucene_size = table.by_peer(
        "Lucene", "size", lambda: sum(f.stat().st_size for f in table.lucene_index().iterdir())
    )
    most_size = SIZE_TARGETS.get(table.name, math.inf) * theirs[1]
    yield Figure("building / FTS5's", seconds, theirs[0], 0.7 * theirs[0])
    yield Figure("size / FTS5's", size, theirs[1], most_size, "B")
    yield Figure("size / Lucene's", size, lucene_size, unit="B")
    yield Figure("memory to build", peak, math.nan, 256 * MEGABYTE, "B")


def slowest_lines(parameters, timings, lucene_times, count):
    """The slowest queries, with their rows and Lucene's time."""
    rows = zip(timings, lucene_times, parameters, strict=True)
    for timing, theirs, (text, owner) in sorted(rows, reverse=True)[:count]:
        times = f"{1000 * timing.seconds:9.3f} {1000 * theirs:9.3f}"
        yield f"{'':10} {times} {'':7} {text} (owner {owner}, {timing.rows} rows)"


def race(table):
    most_mean, most = RACE_TARGETS.get(table.name, (math.inf, math.inf))
    table.indexed()
    figures = []
    for kind in table.raced:
        theirs = table.lucene_seconds(kind)
        figure = attempt(kind, lambda: (table.seconds(kind), theirs, most * theirs))
        yield figure
        if isinstance(figure, Figure):
            figures.append(figure)
            times = [seconds for *_, seconds in table.lucene[kind]]
            count = table.arguments.slowest
            for line in slowest_lines(table.parameters(kind), table.timings(kind), times, count):
                print(line)
    if len(figures) == len(table.raced) > 1:
        ours = geometric_mean(figure.ours for figure in figures)
        theirs = geometric_mean(figure.theirs for figure in figures)
        yield Figure("their geometric mean", ours, theirs, most_mean * theirs)


def fts5(table):
    def measure():
        parameters = table.parameters(kind, "FTS5")
        database = table.indexed("FTS5")
        return mean_seconds(database.ask(KINDS[kind].fts5_sql, parameters, SECONDS_FOR_A_KIND))

    table.indexed()
    for kind in KINDS:
        theirs = table.by_peer("FTS5", kind, measure)
        yield attempt(kind, lambda: (table.seconds(kind), theirs, theirs))


def join(table):
    for joined, listed in zip(table.timings("join"), table.timings("filter"), strict=True):
        require(joined.rows == listed.rows, "a join and `key IN` list different numbers of rows")
    joined, by_key, listing = map(table.seconds, ("join", "filter", "listing"))
    yield Figure("a filter as a plain join / by `key IN`", joined, by_key, max(2 * by_key, listing))
    yield Figure("listing all of its hits, unranked", listing, math.nan)


def paging(table):
    first = table.seconds("any")
    yield Figure("page 100 / page 1", table.seconds("page-100"), first, 5 * first)


def snippets(table):
    timings = table.indexed().ask(SNIPPETS, table.parameters("any"), SECONDS_FOR_A_KIND)
    yield Figure("a search with snippets / without", mean_seconds(timings), table.seconds("any"))
    peak = max(timing.memory for timing in timings)
    yield Figure("a connection's memory", peak, math.nan, 64 * MEGABYTE, "B")


def connect(table):
    def request(statement):
        return mean_seconds(table.indexed().ask(statement, parameters, 1.5, reconnects=True))

    parameters = table.parameters("any")
    empty = request("SELECT title FROM docs WHERE id = 1")
    label = "a new connection that searches / that reads one row"
    yield Figure(label, request(first_ten()), empty, empty + 0.003)


def hostile_queries(table):
    """Each with its label, its options and its target in seconds. None has over 1,000 terms."""
    with table.connect() as db:
        bodies = [body for (body,) in db.execute("SELECT body FROM docs WHERE id % 37 = 0")]
    counts = Counter(word for body in bodies for word in plain_words(body))
    common = [word for word, _ in counts.most_common(1000)]
    chance = random.Random("hostile")
    paragraph = next(body for body in bodies if len(plain_words(body)) >= 150).split()[:150]
    phrases = ['"{} {} {}"'.format(*chance.sample(common[:20], 3)) for _ in range(300)]
    wrong = [misspelt(word, "en", chance) for word in common if len(word) >= 5]
    starts = list(dict.fromkeys(word[:length] for length in (1, 2) for word in common))
    yield "a pasted paragraph of 150 words", paragraph, "", 0.1
    yield "`a -a -the -of`", ["a -a -the -of"], "", 0.1
    yield "300 phrases of three common words", phrases, "", 1
    yield "the same, each with a minus", ["a", *(f"-{phrase}" for phrase in phrases)], "", 1
    yield "a phrase of one common word 900 times", ['"', *common[:1] * 900, '"'], "", 1
    yield "the 900 commonest words", common[:900], "", 1
    yield "the same, each with a minus but the first", [" -".join(common[:900])], "", 1
    yield "500 misspelt words", wrong[:500], "", 1
    yield "every common start of one or two letters, with `prefixes`", starts, "prefixes", 1


def hostile(table):
    def seconds(query, options):
        statement = first_ten().replace("?1", f"?1, -1, '{options}'" if options else "?1")
        try:
            return mean_seconds(database.ask(statement, [(query,)], 0.2, timeout=HOSTILE_TIMEOUT))
        except subprocess.TimeoutExpired:
            return math.inf

    database = table.indexed()
    for label, words, options, most in hostile_queries(table):
        yield attempt(label, lambda: (seconds(" ".join(words), options), math.nan, most))


def growth(table):
    """The same queries on a tenth of the rows."""
    smaller = Table("short", table.arguments)
    smaller.lucene = table.lucene
    (seconds, *_), (once, *_) = table.build("zindex"), smaller.build("zindex")
    yield Figure("building", seconds, once)
    for kind in table.raced:
        yield attempt(kind, lambda: (table.seconds(kind), (own := smaller.seconds(kind)), 10 * own))
