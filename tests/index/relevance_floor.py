"""Fails if zindex ranks clearly worse than it did, on a seeded table in a made-up language.

Each query is made from one row, which should come first. Each kind of query leans on another part
of the ranking, and has a floor for its mean reciprocal rank. docs/relevance.md has real text.

Usage: relevance_floor.py SHELL LIBRARY
"""

import random
import shlex
import subprocess
import sys
from itertools import accumulate
from statistics import mean
from typing import NamedTuple

ROWS = 1000
STEMS = 1500
COMMON_STEMS = 40
QUERIES_OF_A_KIND = 100
PAGE = 10
FUNCTION_WORDS = ("the", "of", "and", "in", "to", "with")
ENDINGS = ("", "", "", "s", "ed", "ing")


class Word(NamedTuple):
    rank: int  # of its stem, where 0 is the commonest; a function word has -1
    stem: str
    ending: str = ""

    def __str__(self):
        return self.stem + self.ending


class Row(NamedTuple):
    title: list[Word]
    body: list[Word]
    topic: Word  # the body repeats it


class Language:
    """Stems that take English endings, and whose frequencies follow Zipf's law."""

    def __init__(self, chance):
        letters = ("bdfgklmprtv", "aiou", "lmnr", "bdgkpt", "aou", "lmr", "kp")
        stems = {}
        while len(stems) < STEMS:
            stems["".join(map(chance.choice, letters))] = None
        self.chance, self.stems = chance, list(stems)
        self.shares = list(accumulate(1 / (rank + 3) for rank in range(STEMS)))

    def word(self):
        (rank,) = self.chance.choices(range(STEMS), cum_weights=self.shares)
        return Word(rank, self.stems[rank], self.chance.choice(ENDINGS))

    def running_word(self):
        is_function_word = self.chance.random() < 0.25
        return Word(-1, self.chance.choice(FUNCTION_WORDS)) if is_function_word else self.word()

    def row(self):
        chance, rank = self.chance, self.chance.randrange(COMMON_STEMS, STEMS)
        topic = Word(rank, self.stems[rank])
        body = [self.running_word() for _ in range(chance.choice((30, 60, 120, 240)))]
        for place in chance.sample(range(len(body)), len(body) // 15):
            body[place] = topic
        return Row([self.word() for _ in range(chance.randint(2, 4))], body, topic)


def content(words):
    return [word for word in words if word.rank >= 0]


def stretch(words, length, chance):
    start = chance.randrange(len(words) - length + 1)
    return words[start : start + length]


def with_typo(words, chance):
    words = [str(word) for word in words]
    place = chance.randrange(len(words))
    word, at = words[place], chance.randrange(1, len(words[place]) - 1)
    dropped, swapped = word[at + 1 :], word[at + 1] + word[at] + word[at + 2 :]
    words[place] = word[:at] + chance.choice((dropped, swapped, "e" + dropped, "e" + word[at:]))
    return words


def title(row, chance):
    return row.title


def misspelt_title(row, chance):
    return with_typo(row.title[:2], chance)


def unfinished_title(row, chance):
    return [row.title[0], row.title[1].stem[: chance.randint(3, 5)]]


def title_words(row, chance):
    return [row.title[-1], row.title[0]]


def topic(row, chance):
    return [row.topic]


def rare_words(row, chance):
    return chance.sample(sorted(set(content(row.body)))[-8:], 2)


def misspelt_words(row, chance):
    return with_typo(rare_words(row, chance), chance)


def other_forms(row, chance):
    return [word.stem + ("ing" if word.ending == "s" else "s") for word in rare_words(row, chance)]


def run_of_words(row, chance):
    """The commonest of a few runs, so that only the words' places tell the rows apart."""
    runs = [stretch(row.body, 4, chance) for _ in range(8)]
    return min(runs, key=lambda words: max(word.rank for word in words))


def question(row, chance):
    """Words from one passage in another order, and a common one that the row may lack."""
    words = chance.sample(content(stretch(row.body, 16, chance)), 3)
    return ["how", "does", "the", *words, "with", min(content(row.title)).stem + "ed"]


# Each floor is about 0.03 under the figure that was measured. Raise it when the ranking improves.
FLOORS = {
    title: 0.97,
    misspelt_title: 0.96,
    unfinished_title: 0.93,
    title_words: 0.92,
    topic: 0.85,
    rare_words: 0.94,
    misspelt_words: 0.94,
    other_forms: 0.84,
    run_of_words: 0.95,
    question: 0.9,
}


def text(words):
    return " ".join(map(str, words))


def first_pages(shell, library, rows, queries):
    values = (f"({id}, '{text(row.title)}', '{text(row.body)}')" for id, row in enumerate(rows))
    script = [
        f".load {library}",
        "CREATE TABLE docs(id INTEGER PRIMARY KEY, title, body);",
        *(f"INSERT INTO docs VALUES {value};" for value in values),
        "CREATE VIRTUAL TABLE s USING zindex(docs, title, body);",
        *(f"SELECT 'next'; SELECT key FROM s('{query}', {PAGE});" for query in queries),
    ]
    done = subprocess.run(
        [*shlex.split(shell), "-bail", ":memory:"],
        input="\n".join(script) + "\n",
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode:
        sys.exit(done.stderr or f"The shell ended with status {done.returncode}.")
    return [[int(key) for key in page.split()] for page in done.stdout.split("next\n")[1:]]


def main(shell, library):
    chance = random.Random(1)
    language = Language(chance)
    rows = [language.row() for _ in range(ROWS)]
    cases = [(kind, id) for kind in FLOORS for id in chance.sample(range(ROWS), QUERIES_OF_A_KIND)]
    pages = first_pages(shell, library, rows, [text(kind(rows[id], chance)) for kind, id in cases])
    ranks = {kind: [] for kind in FLOORS}
    for (kind, id), page in zip(cases, pages, strict=True):
        ranks[kind].append(1 / (page.index(id) + 1) if id in page else 0)
    figures = {kind: mean(ranks[kind]) for kind in FLOORS}
    failed = [kind for kind, floor in FLOORS.items() if figures[kind] < floor]
    for kind in failed:
        print(f"FAILED: {kind.__name__} has {figures[kind]:.3f}, under its floor of {FLOORS[kind]}")
    print(f"relevance: {len(FLOORS) - len(failed)} passed, {len(failed)} failed")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
