"""The benchmark of zpatterns. docs/speed.md has the method."""

import argparse
import ctypes
import functools
import itertools
import random
import re
import sqlite3
import sys
import time
from pathlib import Path
from statistics import geometric_mean, median

from corpus import TABLES, load_table, rows_of, words_of

FORGIVING = "typos nocase noaccent words"
MOST_ROUNDS, SECONDS_FOR_A_CASE = 25, 1
ENGLISH = ("english_120", "english_3k")
HEADER = "| Figure | Cases | Mean | Worst |\n| --- | --- | --- | --- |\n"


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library")
    parser.add_argument("peer")
    parser.add_argument("output", type=Path, help="the folder for patterns.md")
    parser.add_argument("--only", default="", help="a regex over 'part table list', as it prints")
    parser.add_argument("--alone", action="store_true", help="time nothing but zpatterns")
    return parser.parse_args()


@functools.cache
def vocabulary(language, shortest, longest):
    return sorted({word for word in words_of(language) if shortest <= len(word) <= longest})


def draw_list(language, count, shortest=5, longest=30):
    """Distinct words of the text or, for DNA, random barcodes of the shortest length."""
    chance = random.Random(f"{language} {count} {shortest}")
    if language == "dna":
        return sorted({"".join(chance.choices("ACGT", k=shortest)) for _ in range(count)})
    words = vocabulary(language, shortest, longest)
    if count > len(words):  # the rest are words that the text lacks
        words = sorted({*words, *(word[::-1] for word in words)})
    return chance.sample(words, count)


class Bench:
    def __init__(self, arguments):
        self.arguments = arguments
        self.loaded = set()
        self.db = sqlite3.connect(":memory:", isolation_level=None)
        self.db.enable_load_extension(True)
        self.db.load_extension(arguments.library)
        self.db.load_extension(arguments.peer)
        self.db.execute("CREATE TABLE list(word)")

    def chosen(self, label):
        return re.search(self.arguments.only, label)

    def store(self, patterns):
        self.db.executescript("DROP TABLE IF EXISTS tags; BEGIN; DELETE FROM list")
        self.db.executemany("INSERT INTO list VALUES (?)", ((word,) for word in patterns))
        self.db.execute("COMMIT")

    def forget(self):
        """A new table has compiled nothing."""
        self.db.execute("DROP TABLE IF EXISTS tags")
        self.db.execute("CREATE VIRTUAL TABLE temp.tags USING zpatterns(list, word)")

    def timed(self, query, *parameters):
        start = time.process_time()  # all is in memory, and other programs should not count
        (answer,) = self.db.execute(query, parameters).fetchone()
        return time.process_time() - start, answer

    def load(self, table):
        if table not in self.loaded:
            self.db.execute("BEGIN")
            load_table(self.db, table, rows_of(table))
            self.loaded.add(table)

    def race(self, part, table, name, patterns, k, options, share=1):
        """How many times as fast as the rival zpatterns is, on one row in `share`."""
        label = f"{part} {table} {name}, k = {k} {options}".strip()
        if not self.chosen(label):
            return
        self.load(table)
        self.store(patterns)
        rows = f"WHERE t.rowid <= (SELECT max(rowid) FROM {table}) / {share}" if share > 1 else ""
        rest = f", {k}, '{options}'" if options else f", {k}" if k else ""
        queries = [(f"SELECT count(*) FROM {table} t, tags(body{rest}) {rows}",)]
        if part in ("exact", "mismatch"):
            count = f"SELECT sum(hyperscan_list(body, ?, {k})) FROM {table} t {rows}"
            queries += [(count, "\n".join(patterns))]
        else:  # with the patterns outside, each is compiled once
            join = f"list CROSS JOIN {table} t CROSS JOIN zmatches(body, word{rest})"
            queries += [(f"SELECT count(*) FROM {join} {rows}",)]
        times, answers = [[] for _ in queries], set()
        for _ in range(MOST_ROUNDS):
            self.forget()
            for query, own in zip(queries[: 1 if self.arguments.alone else 2], times):
                if sum(own) < SECONDS_FOR_A_CASE:
                    seconds, answer = self.timed(*query)
                    own.append(seconds)
                    answers.add(answer)
        if len(answers) != 1:
            sys.exit(f"answers differ for {label}: {answers}")
        ours, theirs = times[0], times[1] or times[0]
        # Runs of one round meet the machine in the same state, which their best times may not.
        padded = itertools.chain(theirs, itertools.repeat(median(theirs)))
        ratio = median(rival / own for own, rival in zip(ours, padded))
        figures = f"{median(ours) * 1000:.2f} ms / {median(theirs) * 1000:.2f} ms"
        print(f"{label}: {figures}, {ratio:.3g} times as fast, {answer} rows", flush=True)
        yield ratio, label.removeprefix(part).strip()


def exact(bench):
    for table in ENGLISH:
        for count in (10, 100, 1000, 20000):
            yield from bench.race("exact", table, count, draw_list("english", count), 0, "")


def mismatch(bench):
    for table in ENGLISH:
        for count in (100, 1000):
            yield from bench.race("mismatch", table, count, draw_list("english", count), 1, "")
    for table in ("dna_150", "dna_3k"):
        yield from bench.race("mismatch", table, 96, draw_list("dna", 96, 16), 1, "")


def typos(bench):
    for table in (*ENGLISH, "russian_120", "russian_3k"):
        words = draw_list(TABLES[table][0], 1000)
        yield from bench.race("typos", table, 1000, words, 1, FORGIVING, share=8)


def awkward(bench):
    """Lists on either side of each choice between the prefilter and the matchers."""
    for table in (*ENGLISH, "russian_3k"):
        language = TABLES[table][0]
        short = draw_list(language, 2, 1, 1) + draw_list(language, 2, 2, 2)
        lists = {count: draw_list(language, count) for count in (1, 3, 13, 25)}
        lists |= {"1 letter": short[:1], "20 and 4 short": draw_list(language, 20) + short}
        for name, words in lists.items():
            for k, options in ((0, ""), (0, "nocase words"), (1, ""), (2, "typos")):
                share = 40 if k and len(min(words, key=len)) < 3 else 8
                yield from bench.race("awkward", table, name, words, k, options, share)
    for length, k, options in ((6, 1, ""), (8, 1, "iupac"), (12, 2, ""), (16, 3, "edits")):
        barcodes = draw_list("dna", 24, length)
        yield from bench.race("awkward", "dna_3k", f"24 of {length}", barcodes, k, options, 16)


def scale(bench):
    """A million patterns: memory, the time to compile beside a tenth's, and the next statement."""
    if not bench.chosen("scale"):
        return
    sqlite = ctypes.CDLL("libsqlite3.so.0")
    sqlite.sqlite3_memory_highwater.restype = sqlite.sqlite3_memory_used.restype = ctypes.c_int64
    words, chance = vocabulary("english", 5, 30), random.Random("scale")
    names = [f"{chance.choice(words)} {chance.choice(words)}" for _ in range(1_000_000)]
    query = "SELECT count(*) FROM tags(?, 1, 'typos nocase')"
    first = {}
    for count in (100_000, len(names)):
        bench.store(names[:count])
        bench.forget()
        before = sqlite.sqlite3_memory_used()
        sqlite.sqlite3_memory_highwater(1)
        first[count], found = bench.timed(query, names[7].upper())
        if not found:
            sys.exit(f"{names[7]} was not found")
    extra = sqlite.sqlite3_memory_highwater(0) - before - sum(map(len, names))
    again = bench.timed(query, names[8])[0]
    bench.db.executescript("BEGIN; CREATE TABLE written(anything)")
    reread = bench.timed(query, names[8])[0]
    bench.db.execute("ROLLBACK")
    print(f"scale: {reread * 1000:.0f} ms for a statement after a write to the list's database")
    print(f"scale: {first[count]:.2f} s to compile, {again * 1e6:.0f} µs for the next statement")
    yield "bytes for each of a million patterns, beyond its text", extra / count, 200
    growth = first[count] / first[100_000] / 10
    yield "time to compile them, over ten times that of a tenth", growth, 2
    yield "time of the next statement, over the first one's", again / first[count], 0.01


# The least for the mean and for the worst case. Noise is taken to be a tenth.
RACES = (
    (exact, "exact, 10 to 20,000 words: speed over Hyperscan's", 1, 0.6),
    (mismatch, "one mismatch, words and barcodes: speed over Hyperscan's", 10, 3),
    (typos, f"1,000 words, k = 1, `{FORGIVING}`: speed over the join's", 50, 50),
    (awkward, "few or very short patterns: speed over the join's", 1, 0.9),
)


def line(*cells):
    return "| " + " | ".join(map(str, cells)) + " |\n"


def main():
    arguments = parse_arguments()
    bench = Bench(arguments)
    text, misses = HEADER, []
    for part, label, least_mean, least in RACES:
        cases = sorted(part(bench))
        if cases and not arguments.alone:
            mean = geometric_mean(ratio for ratio, _ in cases)
            text += line(label, len(cases), f"{mean:.3g}", f"{cases[0][0]:.3g}")
            if mean < least_mean:
                misses.append(f"the mean of {part.__name__} is under {least_mean}")
            misses += [f"{case} is under {least}" for ratio, case in cases if ratio < least]
    for label, figure, most in scale(bench):
        text += line(label, 1, f"{figure:.3g}", "")
        if figure > most:
            misses.append(f"{label} is over {most}")
    if not arguments.only and not arguments.alone:
        (arguments.output / "patterns.md").write_text(f"### `zpatterns`\n\n{text}")
    print(f"\n{text}", *(f"MISSED: {miss}" for miss in misses), sep="\n")


if __name__ == "__main__":
    main()
