"""The queries that the benchmark times."""

from dataclasses import dataclass, field

from corpus import TABLES, draw_words, tables_of

EXACT_LENGTHS = (2, 3, 4, 5, 6, 8, 10, 16)
# For each k, the lengths at which people allow that many errors.
NEAR_LENGTHS = {1: (6, 8, 10), 2: (9, 11, 16), 3: (12, 16, 20)}
DNA_LENGTHS = (10, 15, 20)
FORGIVING = "typos nocase noaccent"


@dataclass
class Race:
    """Expressions over one table's `body` that must all give the same sum."""

    job: str
    table: str
    label: str
    ours: str
    peers: dict[str, str] = field(default_factory=dict)
    test: str = ""  # follows each of them, the floor too, so that SQLite does the same for all
    query: str = ""  # with {} for ours, in the place of its sum


@dataclass
class Comparison:
    """Two queries whose times should be close, or in a known ratio."""

    label: str
    query: str
    against: str
    baseline: str


def quote(text):
    return "'" + text.replace("'", "''") + "'"


def replace_idiom(body, pattern):
    text = quote(pattern)
    return f"(length({body}) - length(replace({body}, {text}, ''))) / length({text})"


def overlaps_itself(pattern):
    return any(pattern.endswith(pattern[:size]) for size in range(1, len(pattern)))


def patterns(tables, lengths):
    """For each length, words as they stand in the text, and others with a wrong letter."""
    for table in tables:
        language = TABLES[table][0]
        drawn = (draw_words(language, n, changed, seed=1) for n in lengths for changed in (0, 1))
        for pattern in dict.fromkeys(drawn):
            yield table, pattern


def exact_counts():
    for table, pattern in patterns(TABLES, EXACT_LENGTHS):
        text = quote(pattern)
        peers = {name: f"{name}(body, {text}, 0, 'count')" for name in ("hyperscan", "stringzilla")}
        if not overlaps_itself(pattern):  # the idiom cannot count overlaps
            peers["replace"] = replace_idiom("body", pattern)
        yield Race("exact `zcount`", table, pattern, f"zcount(body, {text})", peers)


def exact_finds():
    for table, pattern in patterns(TABLES, (4, 10)):
        text = quote(pattern)
        like = quote("%" + "".join("\\" + c if c in "%_\\" else c for c in pattern) + "%")
        peers = {
            "hyperscan": f"hyperscan(body, {text}, 0, '')",
            "instr": f"instr(body, {text})",
            "LIKE": f"body LIKE {like} ESCAPE '\\'",
        }
        yield Race(
            "exact `zfind_near`", table, pattern, f"zfind_near(body, {text}, 0)", peers, " > 0"
        )


def nocase_counts(language):
    for table, pattern in patterns(tables_of(language), EXACT_LENGTHS[2:7]):
        text = quote(pattern)
        peers = {n: f"{n}(body, {text}, 0, 'count nocase')" for n in ("hyperscan", "stringzilla")}
        ours = f"zcount(body, {text}, 0, 'nocase')"
        yield Race(f"`nocase` count, {language.title()}", table, pattern, ours, peers)


def near_patterns(languages, k):
    for language in languages:
        lengths = DNA_LENGTHS if language == "dna" else NEAR_LENGTHS[k]
        for table, pattern in patterns(tables_of(language), lengths):
            if len(pattern) > k + 1:  # as a Chinese word may not be
                yield table, pattern


def near_finds(job, languages, ks, options, peer_names=()):
    for k in ks:
        for table, pattern in near_patterns(languages, k):
            arguments = f"body, {quote(pattern)}, {k}"
            peers = {name: f"{name}({arguments}, '{options}')" for name in peer_names}
            arguments += f", '{options}'" if options else ""
            ours = f"zfind_near({arguments})"
            yield Race(job, table, f"{pattern} k={k} {options}", ours, peers, " > 0")


def search_race(job, table, typed):
    query = (
        f"SELECT zsearch_snippet(body, {quote(typed)}, '<b>', '</b>', 120, 'html') FROM {table}"
        " WHERE {0} ORDER BY {0} DESC LIMIT 10"
    )
    return Race(job, table, typed, f"zsearch(body, {quote(typed)})", query=query)


def search_box(job, queries_of):
    for table in tables_of("english", "russian", "chinese"):
        for typed in queries_of(TABLES[table][0]):
            yield search_race(job, table, typed)


def typed_words(language):
    for seed, lengths in enumerate(((5,), (8,), (7, 4), (6, 9), (4, 8, 6), (5, 7, 3, 10))):
        yield " ".join(draw_words(language, length, 0, seed) for length in lengths)


def commonest_words(language):
    return {"english": ("a", "the", "of the"), "russian": ("и", "не"), "chinese": ("的",)}[language]


def main_races():
    yield from exact_counts()
    yield from exact_finds()
    ascii_texts = ("english", "dna", "logs")
    yield from near_finds("1-3 mismatches", ascii_texts, (1, 2, 3), "", ["hyperscan"])
    yield from near_finds("1-3 `edits`", ascii_texts, (1, 2, 3), "edits", ["hyperscan", "edlib"])
    yield from nocase_counts("english")
    yield from nocase_counts("russian")
    for options in ("", "edits"):
        yield from near_finds("Russian and Chinese", ("russian", "chinese"), (1, 2), options)
    yield from near_finds(f"`{FORGIVING}`", ("english", "russian"), (1, 2), FORGIVING)
    yield from search_box("`zsearch`", typed_words)
