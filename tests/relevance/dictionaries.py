"""Titles and bodies from the dictionaries that Debian packages for dictd."""

import gzip
import re
import string

INDEX_DIGITS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/"


def index_number(digits):
    return sum(INDEX_DIGITS.index(digit) * 64**place for place, digit in enumerate(digits[::-1]))


def articles(name):
    """Each article once, whole, with one of the headwords under which the index lists it."""
    with gzip.open(f"/usr/share/dictd/{name}.dict.dz") as file:
        data = file.read()
    with open(f"/usr/share/dictd/{name}.index", encoding="utf-8") as index:
        lines = [line.split("\t") for line in index.read().splitlines()]
    places = {
        (index_number(start), index_number(size)): headword
        for headword, start, size in lines
        if not re.match("00-?database", headword)
    }
    for (start, size), headword in sorted(places.items()):
        yield headword, data[start : start + size].decode(errors="replace")


def entries(name):
    """Each entry's first headword, and the indented text under its headwords."""
    for _, article in articles(name):
        headwords, _, text = article.partition("\n ")
        yield headwords.split("\n")[0], text


def wordnet():
    for title, text in entries("wn"):
        text = re.sub(r"(?m)^ {3,4}((n|v|adj|adv) )?\d+:", "", text)
        yield title, re.sub(r"\[(syn|ant):|[]{}]", "", text)


def foldoc():
    """Only entries of a few sentences or more: the others spell out an acronym, or point away."""
    for title, text in entries("foldoc"):
        subjects, dates, addresses = r"<[a-z, -]+>", r"\(\d{4}-\d\d-\d\d\)", r"\(\w+://[^)]*\)"
        text = re.sub(f"{subjects}|{dates}|{addresses}|[{{}}]", "", text)
        if len(text.split()) >= 40:
            yield title, text
