"""Misspells a word: as people have, where codespell knows how, or else by a slip of the finger."""

import functools
from pathlib import Path

CODESPELL = Path("/usr/lib/python3/dist-packages/codespell_lib/data/dictionary.txt")
KEYBOARDS = {
    "en": ("qwertyuiop", "asdfghjkl", "zxcvbnm"),
    "de": ("qwertzuiopü", "asdfghjklöä", "yxcvbnm"),
}


@functools.cache
def real_misspellings():
    by_word = {}
    for line in CODESPELL.read_text("utf-8").splitlines():
        wrong, _, corrections = line.partition("->")
        if wrong.isalpha():
            for word in corrections.split(","):
                by_word.setdefault(word.strip(), []).append(wrong.lower())
    return by_word


def keys_beside(letter, language):
    for row in KEYBOARDS[language]:
        if letter in row:
            return [key for key in row if abs(row.index(key) - row.index(letter)) == 1]
    return [letter]


def slip(word, language, chance):
    place = chance.randrange(len(word))
    before, letter, after = word[:place], word[place], word[place + 1 :]
    neighbour = chance.choice(keys_beside(letter, language))
    dropped, swapped = after, after[:1] + letter + after[1:]
    replaced, added = neighbour + after, letter + neighbour + after
    return before + chance.choice([dropped, swapped, replaced, added])


def misspelt(word, language, chance):
    known = real_misspellings().get(word)
    while True:
        wrong = chance.choice(known) if known else slip(word, language, chance)
        if wrong != word:
            return wrong
