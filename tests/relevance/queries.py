"""Simulated queries, each made from one document. docs/relevance.md describes the kinds."""

import itertools
import random
import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from misspellings import misspelt

PUBLISHED_SEED = 1
LONGEST_TITLE = 6  # in words; nobody types more
SHORTEST_MISSPELT = 4
SHORTEST_UNFINISHED = 3
SHORTEST_RARE = 4
RARE_WORDS = 3


class Query(NamedTuple):
    kind: str
    text: str
    target: int


def typed_words(text):
    """In lower case, and with punctuation only inside a word or as in C++ and C#."""
    return re.findall(r"[^\W_](?:[^\s\"(),;]*[^\W_])?[+#]*", text.lower())


def with_misspelling(words, language, chance):
    places = [
        place
        for place, word in enumerate(words)
        if word.isalpha() and len(word) >= SHORTEST_MISSPELT
    ]
    if not places:
        return None
    place = chance.choice(places)
    return [*words[:place], misspelt(words[place], language, chance), *words[place + 1 :]]


class Wording:
    """Picks a query's words from a document, or None if the document does not suit the kind."""

    def __init__(self, documents):
        self.titles = Counter(tuple(typed_words(document.title)) for document in documents)
        self.documents_with = Counter(
            word for document in documents for word in set(typed_words(" ".join(document)))
        )

    def title(self, document, chance):
        words = typed_words(document.title)
        is_its_own = self.titles[tuple(words)] == 1
        return words if is_its_own and len(words) <= LONGEST_TITLE else None

    def rare_words(self, document, chance):
        words = {w for w in typed_words(document.body) if w.isalpha() and len(w) >= SHORTEST_RARE}
        by_rarity = sorted(words, key=lambda word: (self.documents_with[word], word))
        rarer_half = by_rarity[: (len(words) + 1) // 2]
        return chance.sample(rarer_half, RARE_WORDS) if len(rarer_half) >= RARE_WORDS else None

    def run(self, document, chance):
        words, length = typed_words(document.body), chance.randint(3, 5)
        if len(words) < length:
            return None
        start = chance.randint(0, len(words) - length)
        return words[start : start + length]


def unfinished(typed, meant, chance):
    """Cuts the last word in its second half, but not so early that its misspelling is lost."""
    last, is_misspelt = typed[-1], typed[-1] != meant[-1]
    shortest = max(SHORTEST_MISSPELT if is_misspelt else SHORTEST_UNFINISHED, (len(last) + 1) // 2)
    cuts = [last[:length] for length in range(shortest, len(last))]
    cuts = [cut for cut in cuts if meant[-1].startswith(cut) != is_misspelt]
    return [*typed[:-1], chance.choice(cuts)] if cuts and last.isalpha() else None


class Kind(NamedTuple):
    pick: Callable
    is_unfinished: bool
    is_misspelt: bool


KINDS = {
    name + ", misspelt" * is_misspelt: Kind(pick, is_unfinished, is_misspelt)
    for name, pick, is_unfinished in (
        ("title", Wording.title, False),
        ("rare words", Wording.rare_words, False),
        ("run", Wording.run, False),
        ("unfinished", Wording.title, True),
    )
    for is_misspelt in (False, True)
}


def queries_of_kind(name, collection, wording, seed):
    kind, documents = KINDS[name], collection.documents
    chance = random.Random(f"{collection.name} {name} {seed}")
    for target in chance.sample(range(len(documents)), len(documents)):
        typed = meant = kind.pick(wording, documents[target], chance)
        if typed and kind.is_misspelt:
            typed = with_misspelling(typed, collection.language, chance)
        if typed and kind.is_unfinished:
            typed = unfinished(typed, meant, chance)
        if typed:
            yield Query(name, " ".join(typed), target)


def draw_queries(collection, count, seed):
    """`count` of each kind, or as many as there are documents that suit it."""
    wording = Wording(collection.documents)
    return [
        query
        for name in KINDS
        for query in itertools.islice(queries_of_kind(name, collection, wording, seed), count)
    ]
