"""Queries that could be far slower than their neighbours, each beside such a neighbour."""

from corpus import draw_pattern, draw_words, tables_of, words_of
from races import FORGIVING, Comparison, quote

WORD = "'subterranean'"
PERIODIC_SIZE = 4_000_000


def load_extra_tables(db):
    db.executescript(
        f"""
        CREATE TABLE one_pattern AS SELECT {WORD} AS pattern;
        CREATE TABLE own_patterns AS SELECT body, substr(body, 60, 10) AS present,
            substr(body, 60, 9) || '~' AS absent FROM english_120;
        CREATE TABLE accented_120 AS SELECT 'é' || substr(body, 3) AS body FROM english_120;
        CREATE TABLE accented_3k AS SELECT 'é' || substr(body, 3) AS body FROM english_3k;
        CREATE TABLE all_a AS SELECT printf('%.3000c', 'a') AS body FROM english_3k;
        CREATE TABLE periodic(letter, size, body);
        CREATE VIEW by_zcount(s) AS SELECT NULL;
        CREATE TRIGGER by_zcount INSTEAD OF INSERT ON by_zcount
            WHEN zcount(new.s, 'password') BEGIN SELECT 1; END;
        CREATE VIEW by_instr(s) AS SELECT NULL;
        CREATE TRIGGER by_instr INSTEAD OF INSERT ON by_instr
            WHEN instr(new.s, 'password') BEGIN SELECT 1; END;
        CREATE TABLE names(a, b);
        """
    )
    words = [word.title() for word in words_of("english") if len(word) > 3][:100_000]
    names = [" ".join(pair) for pair in zip(words, words[1:], strict=False)]
    db.executemany("INSERT INTO names VALUES (?, ?)", zip(names, names[1:], strict=False))
    for letter in "aя":
        for size in (PERIODIC_SIZE // 10, PERIODIC_SIZE):
            body = letter * (size // len(letter.encode()))
            db.execute("INSERT INTO periodic VALUES (?, ?, ?)", (letter, size, body))
    db.commit()


def total(expression, source):
    return f"SELECT sum({expression}) FROM {source}"


def pattern_sources():
    subquery = "(SELECT pattern FROM one_pattern)"
    for call in ("zcount(body, {})", "zfind_near(body, {}, 2, 'edits')"):
        literal = total(call.format(WORD), "english_120")
        joined = total(call.format("pattern"), "one_pattern CROSS JOIN english_120")
        name = call.format("p")
        yield Comparison(f"`{name}`, p from a join", joined, "a literal", literal)
        cte = "WITH q AS MATERIALIZED (SELECT pattern FROM one_pattern) "
        named = cte + total(call.format("pattern"), "q CROSS JOIN english_120")
        yield Comparison(f"`{name}`, p from a CTE", named, "a literal", literal)
        # For each row, SQLite allocates a copy of a scalar subquery's value before any call.
        nested = total(call.format(subquery), "english_120")
        copying = total(f"{call.format(WORD)} + zcount(NULL, {subquery})", "english_120")
        label = f"`{name}`, p from a subquery"
        yield Comparison(label, nested, "a literal", literal)
        yield Comparison(label, nested, "a literal, beside a call that ignores p", copying)
    for column in ("present", "absent"):
        yield Comparison(
            f"exact `zfind_near`, a new pattern on each row, {column}",
            total(f"zfind_near(body, {column}, 0)", "own_patterns"),
            "`instr`",
            total(f"instr(body, {column})", "own_patterns"),
        )


def listing():
    for table in ("english_120", "english_3k"):
        for pattern in (WORD, "'the'"):
            joined = total("pos", f"{table}, zmatches(body, {pattern})")
            counted = total(f"zcount(body, {pattern})", table)
            yield Comparison(f"`zmatches` of {pattern}, {table}", joined, "`zcount`", counted)
    rows = (
        "SELECT sum(pos + len) FROM periodic, zmatches(body, 'яяя') WHERE letter = 'я' AND size ="
    )
    many, few = (f"{rows} {size}" for size in (PERIODIC_SIZE, PERIODIC_SIZE // 10))
    yield Comparison("`zmatches`, 2 million rows", many, "a tenth of them", few)


def text_sizes():
    for arguments in ("1", "2, 'typos nocase'"):
        call = f"zcount(body, printf('%.499cb', 'a'), {arguments})"
        large, small = (
            total(call, f"periodic WHERE letter = 'a' AND size = {size}")
            for size in (PERIODIC_SIZE, PERIODIC_SIZE // 10)
        )
        yield Comparison(f"k = {arguments}, 500 letters in 4 MB", large, "a tenth of it", small)


def unusual_texts():
    for arguments in ("0", "2", "2, 'edits'"):
        dense = total(f"zcount(body, 'aaaaaaaaaaaa', {arguments})", "all_a")
        sparse = total(f"zcount(body, {WORD}, {arguments})", "english_3k")
        yield Comparison(
            f"`zcount`, k = {arguments}, every position matches", dense, "prose", sparse
        )
    for size in ("120", "3k"):
        for arguments in ("2", "2, 'edits'"):
            call = f"zfind_near(body, {WORD}, {arguments})"
            label = f"k = {arguments}, one accent in each row of english_{size}"
            accented = total(call, f"accented_{size}")
            yield Comparison(label, accented, "no accent", total(call, f"english_{size}"))


def near_search(table, length, arguments):
    pattern = quote(draw_pattern(table.split("_")[0], length, 0, seed=2))
    return total(f"zfind_near(body, {pattern}, {arguments})", table)


def sizes():
    for arguments in ("0", "2", "2, 'edits'"):
        for length in (33, 65, 129):
            longer, shorter = (near_search("dna_3k", n, arguments) for n in (length, length - 1))
            yield Comparison(
                f"k = {arguments}, {length} letters of DNA", longer, "one fewer", shorter
            )
    for table in ("english_3k", "dna_3k"):
        for options in ("''", "'edits'"):
            for k in (4, 6, 8):
                wide, narrow = (near_search(table, 30, f"{n}, {options}") for n in (k, 3))
                yield Comparison(f"k = {k}, {options}, 30 letters, {table}", wide, "k = 3", narrow)
        for k in (9, 16):
            wide, narrow = (near_search(table, 150, f"{n}, 'edits'") for n in (k, 8))
            yield Comparison(f"k = {k}, 'edits', 150 letters, {table}", wide, "k = 8", narrow)


def periodic_search(letter, shape, length, arguments):
    """`shape` says where the pattern differs from the text."""
    places = {
        "nowhere": [],
        "first": [0, 1],
        "middle": [length // 2, length // 2 + 1],
        "last": [-2, -1],
    }
    pattern = [letter] * length
    for place in places[shape]:
        pattern[place] = "b"
    call = f"zcount(body, {quote(''.join(pattern))}, {arguments})"
    return total(call, f"periodic WHERE letter = '{letter}' AND size = {PERIODIC_SIZE}")


def periodic_texts():
    """All share a label, so the report shows the worst."""
    for letter in "aя":
        for shape in ("nowhere", "first", "middle", "last"):
            for arguments in ("0", "1", "0, 'cyclic'", "1, 'cyclic'"):
                long, short = (
                    periodic_search(letter, shape, n, arguments) for n in (100_000, 1000)
                )
                label = "4 MB of one letter, k <= 1, a pattern of 100,000 (worst of 32)"
                yield Comparison(label, long, "one of 1,000", short)


def triggers():
    for label, value in (("short values", "substr(body, 1, 20)"), ("120 bytes", "body")):
        ours, theirs = (
            f"INSERT INTO by_{name} SELECT {value} FROM english_120" for name in ("zcount", "instr")
        )
        yield Comparison(f"`zcount` in a trigger, {label}", ours, "`instr` there", theirs)


def with_options(label, function, lengths, k, more, fewer):
    """Several words in one query, so that the figure is for them all."""
    for table in tables_of("english", "russian"):
        words = [quote(draw_words(table.split("_")[0], length, 0, seed=3)) for length in lengths]
        ours, plain = (
            " UNION ALL ".join(total(f"{function}(body, {w}, {k}, '{o}')", table) for w in words)
            for o in (more, fewer)
        )
        yield Comparison(f"{label}, {table}", ours, f"`'{fewer}'`", plain)


def text_options():
    everything = f"{FORGIVING} novariant nopunct words"
    label = "one typo, adding `novariant nopunct words`"
    yield from with_options(label, "zfind_near", (6, 8, 10), 1, everything, FORGIVING)
    yield from with_options("`zcount` with `words`", "zcount", (4, 6, 8), 0, "words", "")
    for pattern in ("' '", "'the'", "'  '", "'ll'", "'that'"):
        ours, plain = (
            total(f"zcount(body, {pattern}{o})", "english_3k") for o in (", 0, 'nooverlap'", "")
        )
        yield Comparison(f"`nooverlap` count of {pattern}", ours, "the plain count", plain)
    for table in ("english_120", "english_3k"):
        ours, lower = (total(f"{name}(body) > ''", table) for name in ("zfold", "lower"))
        yield Comparison(f"`zfold`, {table}", ours, "`lower`", lower)
    ours, edlib = (total(f"{name}(a, b)", "names") for name in ("zedits", "edlib_whole"))
    yield Comparison("`zedits` of two names", ours, "edlib", edlib)


def k_near_length():
    """Every row is one or two characters, though the longest possible match is far longer."""
    for unit in (" ", " ,"):
        for length in (1000, 10_000):
            longer, shorter = (
                f"SELECT zcount({quote(unit * 20_000)}, {quote(unit.ljust(m, 'b'))}, {m}, 'typos')"
                for m in (length, length // 10)
            )
            label = f"`typos`, k = m = {length:,}, a text of {quote(unit)}"
            yield Comparison(label, longer, "a tenth of m", shorter)


def all_comparisons():
    groups = (pattern_sources, triggers, text_options, listing, text_sizes, unusual_texts, sizes)
    for group in (*groups, periodic_texts, k_near_length):
        yield from group()


def slowest_inputs():
    """For each kind of search, what does the most work on each character of text."""
    letters = "a" * 2_000_000
    yield "exact", letters, "a" * 1000, "0"
    yield "exact, folded", "ᾳ" * 2_000_000, "ᾳ" * 16, "0, 'nocase'"
    yield "one mismatch", letters, "a" * 1000 + "b", "1"
    for m in (500, 50_000):
        text = letters[: 2_000_000 if m == 500 else 200_000]
        yield f"mismatches, m = {m:,}", text, "a" * m, "2"
        yield f"`typos`, k = 2, m = {m:,}", text, "a" * (m - 2) + "bb", "2, 'typos'"
    for m in (50, 500, 2000):
        yield f"`typos`, k = m = {m:,}", " " * 8 * m, " " + "b" * (m - 1), f"{m}, 'typos'"
        # Each separator starts a stretch that does not count, and it takes a scan to learn that.
        text = (" ," * (m // 8) + "b" * (m // 2)) * 8
        yield f"`typos`, k = m = {m:,}, runs of punctuation", text, " ," + "b" * (
            m - 2
        ), f"{m}, 'typos'"
