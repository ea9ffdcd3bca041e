"""Kinds of query beside the main jobs, each of which takes another way through the code."""

import gzip
import random
import re

from corpus import TABLE_BYTES, cut_rows, draw_pattern, draw_words, load_table, rows_of, tables_of
from logs import SHARED_STARTS, lines_sharing
from races import FORGIVING, Race, commonest_words, quote, search_box, search_race

LONG_PATTERNS = ((60, 12), (100, 20), (150, 15), (400, 40), (1000, 50), (1000, 150))
# Published 16S and ITS primers: 515F, 806R, 341F, 785R and fITS7.
PRIMERS = (
    "GTGYCAGCMGCCGCGGTAA",
    "GGACTACNVGGGTWTCTAAT",
    "CCTACGGGNGGCWGCAG",
    "GACTACHVGGGTATCTAATCC",
    "GTGARTCATCGAATCTTTG",
)
# Under `novariant` their letters split: a language's code, and what a word of it looks like.
SPLITTING = {"korean": ("ko", "[가-힣]{2,4}"), "japanese": ("ja", "[ァ-ヶー]{3,6}")}


def debian_faq(language):
    with gzip.open(f"/usr/share/doc/debian/FAQ/debian-faq.{SPLITTING[language][0]}.txt.gz") as file:
        return " ".join(file.read().decode().split())


def noisy_copy(pattern, errors, chance):
    letters = list(pattern)
    for place in chance.sample(range(len(letters)), errors):
        letters[place] = chance.choice(("", chance.choice("ACGT"), letters[place] + "T"))
    return "".join(letters)


def load_everyday_tables(db):
    for index, start in enumerate(SHARED_STARTS):
        load_table(db, f"sharing_{index}", lines_sharing(start, TABLE_BYTES))
        lines = "\n".join(lines_sharing(start, TABLE_BYTES))
        load_table(db, f"sharing_{index}_3k", cut_rows(lines, 3000))
    for language in SPLITTING:
        for name, size in (("120", 120), ("3k", 3000)):
            load_table(db, f"{language}_{name}", cut_rows(debian_faq(language), size))
    genes = list(rows_of("dna_3k"))[:1000]
    load_table(db, "genes", genes)
    chance = random.Random("planted")
    for m, k in LONG_PATTERNS:
        pattern = draw_pattern("dna", m, 0, seed=4)
        places = ((gene, chance.randrange(len(gene) - m)) for gene in genes)
        rows = (g[:at] + noisy_copy(pattern, k * 3 // 4, chance) + g[at + m :] for g, at in places)
        load_table(db, f"planted_{m}_{k}", rows)


def shared_starts():
    for name, arguments in (("exact", "0"), ("one mismatch", "1"), ("one edit", "1, 'edits'")):
        for index, start in enumerate(SHARED_STARTS):
            pattern = list(lines_sharing(start, 9000))[-1][17:77]
            job = f"60 characters, of which all rows share 50: {name}"
            for table in (f"sharing_{index}", f"sharing_{index}_3k"):
                yield Race(job, table, pattern, f"zcount(body, {quote(pattern)}, {arguments})")
    for place in (100, 118):
        pattern = "a" * place + "b" + "a" * (119 - place)
        job = "a run of one letter, and 120 that differ near the end"
        yield Race(job, "all_a", str(place), f"zcount(body, '{pattern}')")


def short_words():
    for table in ("english_120", "russian_120"):
        for seed in range(2):
            word = quote(draw_words(table.split("_")[0], 10, 0, seed))
            job = f"`zdistance` of ten letters in {table}"
            yield Race(f"{job}, no k", table, word, f"zdistance(body, {word})")
            ours = f"zdistance(body, {word}, 999, '{FORGIVING}')"
            yield Race(f"{job}, large k, `{FORGIVING}`", table, word, ours)
    for seed in range(6):
        word = quote(draw_words("english", 4, 0, seed))
        job = f"`zcount` of four letters in english_3k, k = 1, `{FORGIVING}`"
        yield Race(job, "english_3k", word, f"zcount(body, {word}, 1, '{FORGIVING}')")


def common_calls():
    """Each has a shortcut that no other query here pays for."""
    calls = {
        "english": (
            "zfind_near(body, 'Webster', 1, 'typos')",
            "zcount(body, 'the', 0, 'words')",
            "zcount(body, 'the', 0, 'nocase words')",
            "zcount(body, 'rice', 1, 'typos nocase words')",
            f"zfind_near(body, 'characteristic', 1, '{FORGIVING}')",
            "zdistance(body, 'temperature', 1)",
            "zsearch(body, 'blue water')",
            "zsearch(body, 'webster zinc')",
        ),
        "russian": ("zcount(body, 'что', 1)",),
    }
    for language, own in calls.items():
        for call in own:
            for size in ("120", "3k"):
                yield Race(f"`{call}`", f"{language}_{size}", call, call)


def splitting_scripts():
    for language, (_, word) in SPLITTING.items():
        words = re.findall(word, debian_faq(language))
        chance = random.Random(language)
        for size in ("120", "3k"):
            for count in (1, 2, 2):
                typed = " ".join(chance.sample(words, count))
                yield search_race(f"`zsearch` in {language.title()}", f"{language}_{size}", typed)


def primers():
    for table in tables_of("dna"):
        for primer in PRIMERS:
            for k, options in ((0, ""), (1, ""), (2, ""), (1, " edits"), (2, " edits")):
                ours = f"zfind_near(body, '{primer}', {k}, 'iupac{options}')"
                job = "`iupac` primers, " + ("1-2 `edits`" if options else "0-2 mismatches")
                yield Race(job, table, f"{primer} k={k}{options}", ours)


def long_patterns():
    for m, k in LONG_PATTERNS:
        arguments = f"body, '{draw_pattern('dna', m, 0, seed=4)}', {k}"
        job = f"`edits` in 3 KB of DNA, m = {m:,}, k = {k}"
        for table in ("genes", f"planted_{m}_{k}"):
            peers = {"edlib": f"edlib({arguments}, '')"}
            yield Race(job, table, "zfind_near", f"zfind_near({arguments}, 'edits')", peers, " > 0")
            peers = {"edlib": f"edlib({arguments}, 'distance')"}
            ours = f"ifnull(zdistance({arguments}, 'edits') + 1, 0)"
            yield Race(job, table, "zdistance", ours, peers)


def everyday_races():
    yield from shared_starts()
    yield from short_words()
    yield from common_calls()
    yield from search_box("`zsearch` for the commonest words", commonest_words)
    yield from splitting_scripts()
    yield from primers()
    yield from long_patterns()
