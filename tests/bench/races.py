"""The queries that the benchmark times."""

from dataclasses import dataclass, field

from corpus import TABLES, draw_pattern, tables_of

EXACT_LENGTHS = (2, 3, 4, 6, 8, 12, 16, 22, 30)
NEAR_LENGTHS = (10, 15, 20)


@dataclass
class Race:
    """Expressions over one table's `body` that must all give the same sum."""

    job: str
    table: str
    label: str
    ours: str
    peers: dict[str, str] = field(default_factory=dict)
    test: str = ""  # follows each of them, the floor too, so that SQLite does the same for all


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


def patterns(tables, lengths, changes):
    """For each length, a pattern as it stands in the text and one with changed letters."""
    for table in tables:
        for length in lengths:
            for changed in (0, changes):
                yield table, draw_pattern(TABLES[table][0], length, changed, seed=1)


def exact_counts():
    for table, pattern in patterns(TABLES, EXACT_LENGTHS, 1):
        text = quote(pattern)
        peers = {name: f"{name}(body, {text}, 0, 'count')" for name in ("hyperscan", "stringzilla")}
        if not overlaps_itself(pattern):  # the idiom cannot count overlaps
            peers["replace"] = replace_idiom("body", pattern)
        yield Race("exact `zcount`", table, pattern, f"zcount(body, {text})", peers)


def exact_finds():
    for table, pattern in patterns(TABLES, (4, 12), 1):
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


def nocase_counts():
    for table, pattern in patterns(tables_of("english", "russian"), EXACT_LENGTHS[::2], 1):
        text = quote(pattern)
        peers = {n: f"{n}(body, {text}, 0, 'count nocase')" for n in ("hyperscan", "stringzilla")}
        ours = f"zcount(body, {text}, 0, 'nocase')"
        yield Race("`zcount` with `nocase`", table, pattern, ours, peers)


def near_finds(job, languages, ks, options, peer_names=()):
    for k in ks:
        for table, pattern in patterns(tables_of(*languages), NEAR_LENGTHS, 3):
            arguments = f"body, {quote(pattern)}, {k}"
            peers = {name: f"{name}({arguments}, '{options}')" for name in peer_names}
            arguments += f", '{options}'" if options else ""
            ours = f"zfind_near({arguments})"
            yield Race(job, table, f"{pattern} k={k} {options}", ours, peers, " > 0")


def all_races():
    yield from exact_counts()
    yield from exact_finds()
    ascii_texts = ("english", "dna")
    yield from near_finds("1-3 mismatches", ascii_texts, (1, 2, 3), "", ["hyperscan"])
    yield from near_finds("1-3 `edits`", ascii_texts, (1, 2, 3), "edits", ["hyperscan", "edlib"])
    yield from nocase_counts()
    for options in ("", "edits"):
        yield from near_finds("Russian and Chinese", ("russian", "chinese"), (1, 2), options)
    yield from near_finds("search box", ("english", "russian"), (2,), "typos nocase noaccent")
