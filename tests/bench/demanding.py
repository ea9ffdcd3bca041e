"""Queries that ask more of the scans than most, and are reported apart."""

from statistics import geometric_mean

from races import FORGIVING, Race, quote
from report import table

BEYOND_ASCII = "`zfind_near` in Russian and Chinese, one or two mismatches or edits"
ENGLISH_TYPOS = f"`zfind_near` of 'temperature', k = 2, `{FORGIVING}`"
RUSSIAN_TYPOS = f"`zfind_near` of 'температура', k = 2, `{FORGIVING}`"
LONG_ROWS = "`zfind_near` in 3 KB of English or DNA, two or three edits"
MANY_MATCHES = f"`zcount` of 'rice', k = 1, `{FORGIVING}`"
FOLDING = "`zfold` of Russian and Chinese"
REVERSING = "`zrevcomp`"
SEARCH_BOX = "`zsearch`"  # a main job, here for its range
JOBS = (
    BEYOND_ASCII,
    ENGLISH_TYPOS,
    RUSSIAN_TYPOS,
    LONG_ROWS,
    MANY_MATCHES,
    SEARCH_BOX,
    FOLDING,
    REVERSING,
)
# For k = 2 these leave fragments so short or so common that the text has to be packed.
WORDS_BEYOND_ASCII = {
    "russian": (("работа", 1), ("человека", 2), ("государство", 2)),
    "chinese": (("计算机", 1), ("操作系统", 2)),
}
WORDS_IN_LONG_ROWS = {
    "english": (("temperature", 2), ("government", 2), ("subterranean", 3), ("characteristic", 3)),
    "dna": (("GATTACAGGCTTACG", 2), ("GTGCCAGCAGCCGCGGTAAT", 2), ("GTGCCAGCAGCCGCGGTAAT", 3)),
}


def near_race(job, name, word, k, options, function="zfind_near"):
    ours = f"{function}(body, {quote(word)}, {k}, '{options}')"
    return Race(job, name, f"{word} k={k} {options}", ours, test=" > 0")


def demanding_races():
    for size in ("120", "3k"):
        for language, words in WORDS_BEYOND_ASCII.items():
            for word, k in words:
                for options in ("", "edits"):
                    yield near_race(BEYOND_ASCII, f"{language}_{size}", word, k, options)
            yield Race(FOLDING, f"{language}_{size}", "zfold", "zfold(body)", test=" > ''")
        yield near_race(ENGLISH_TYPOS, f"english_{size}", "temperature", 2, FORGIVING)
        yield near_race(RUSSIAN_TYPOS, f"russian_{size}", "температура", 2, FORGIVING)
        yield near_race(MANY_MATCHES, f"english_{size}", "rice", 1, FORGIVING, "zcount")
    for language, words in WORDS_IN_LONG_ROWS.items():
        for word, k in words:
            yield near_race(LONG_ROWS, f"{language}_3k", word, k, "edits")
    for name in ("dna_150", "dna_3k"):
        yield Race(REVERSING, name, "zrevcomp", "zrevcomp(body)", test=" > ''")


def demanding_table(timings):
    rows = []
    for job in JOBS:
        if ratios := [timing.ours / timing.floor for timing in timings if timing.race.job == job]:
            figures = (min(ratios), max(ratios), geometric_mean(ratios))
            rows.append([job, *(f"{figure:.2f}" for figure in figures)])
    title = "Demanding queries: times the floor on the best kernel"
    return table(title, ["Query", "Best", "Worst", "Mean"], rows) if rows else ""
