"""Queries that were slow, each with the multiple of the floor that is its target."""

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
SEARCH_BOX = "`zsearch`"  # a main job
TARGETS = {
    BEYOND_ASCII: 2,
    ENGLISH_TYPOS: 2,
    RUSSIAN_TYPOS: 2,
    LONG_ROWS: 2.2,
    MANY_MATCHES: 4,
    SEARCH_BOX: 3,
    FOLDING: 5,
    REVERSING: 4,
}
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


def target_races():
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


def verdicts(timings):
    """A missed target is reported, and is no failure. That of the search box is for its mean."""
    rows = []
    for job, target in TARGETS.items():
        if ratios := [timing.ours / timing.floor for timing in timings if timing.race.job == job]:
            mean = geometric_mean(ratios)
            figures = (f"{figure:.2f}" for figure in (min(ratios), max(ratios), mean, target))
            met = (mean if job == SEARCH_BOX else max(ratios)) <= target
            rows.append([job, *figures, "met" if met else "**missed**"])
    header = ["Query", "Best", "Worst", "Mean", "Target", "Outcome"]
    return table("Targets: times the floor on the best kernel", header, rows) if rows else ""
