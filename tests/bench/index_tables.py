"""The tables on which zindex is timed, from text in Debian's packages, and their queries."""

import contextlib
import gzip
import random
import re
import sqlite3
from pathlib import Path

from corpus import cut_chinese
from dictionaries import articles
from misspellings import real_misspellings

SCHEMA = "CREATE TABLE docs(id INTEGER PRIMARY KEY, title TEXT, body TEXT)"
KERNEL_DOCS = Path("/usr/share/doc/linux-doc-6.1/Documentation")
HAN = "[\u4e00-\u9fff]"
QUERIES_OF_A_KIND = 40


def dictionary():
    """An article's first line only repeats the headword, with its sound."""
    for name in ("gcide", "freedict-deu-eng", "freedict-eng-deu"):
        for headword, article in articles(name):
            yield headword, " ".join(article.partition("\n")[2].split())


def unzipped(paths):
    for path in sorted(paths):
        if not path.is_symlink():
            yield path, gzip.decompress(path.read_bytes()).decode(errors="replace")


def long_documents():
    for path, text in unzipped(KERNEL_DOCS.rglob("*.rst.gz")):
        if "translations" not in path.parts:
            yield str(path.relative_to(KERNEL_DOCS)).removesuffix(".rst.gz"), text


def chinese():
    """A row for each paragraph that has Chinese in it, titled with the name of its page."""
    manuals = Path("/usr/share/man").glob("zh_??/man?/*.gz")
    for path, text in unzipped([*manuals, *KERNEL_DOCS.glob("translations/zh_??/**/*.rst.gz")]):
        text = re.sub(r'\\".*|\\f(\(..|.)|\\[&|^]?', "", text)  # roff's comments and escapes
        for paragraph in re.split(r"\n\n|\n\.(?:[SLPTIH]P|S[HS])\b", text):
            body = " ".join(re.sub(r"(?m)^\.\w*", "", paragraph).split())
            if len(re.findall(HAN, body)) >= 5:
                yield path.name.removesuffix(".gz"), body


# name: (its rows, its language)
TABLES = {
    "dictionary": (dictionary, "en"),
    "tenfold": (lambda: list(dictionary()) * 10, "en"),
    "long": (long_documents, "en"),
    "chinese": (chinese, "zh"),
}


def kept_database(path, rows):
    """`rows` is called only if the file is not there."""
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part")
        unfinished.unlink(missing_ok=True)
        with contextlib.closing(sqlite3.connect(unfinished)) as db, db:
            db.execute(SCHEMA)
            db.executemany("INSERT INTO docs(title, body) VALUES (?, ?)", rows())
        unfinished.replace(path)
    return path


def run_of(count, words, chance):
    if len(words) < count:
        return None
    start = chance.randint(0, len(words) - count)
    return words[start : start + count]


def any_of(count, words, chance):
    return chance.sample(words, count) if len(words) >= count else None


def misspelt_pair(words, chance):
    """codespell knows no Chinese, so there one character gives way to another of the row."""
    if not (pair := any_of(2, words, chance)):
        return None
    if re.match(HAN, pair[1]):
        wrong = [pair[1][:-1] + word[-1] for word in words if word[-1] != pair[1][-1]]
    else:
        wrong = real_misspellings().get(pair[1])
    return [pair[0], chance.choice(wrong)] if wrong else None


def unfinished_pair(words, chance):
    pair = run_of(2, words, chance)
    if not pair or len(pair[1]) < (2 if re.match(HAN, pair[1]) else 5):
        return None
    return [pair[0], pair[1][: chance.randrange((len(pair[1]) + 1) // 2, len(pair[1]))]]


KINDS = {
    "a word": lambda words, chance: any_of(1, words, chance),
    "three words": lambda words, chance: any_of(3, words, chance),
    "misspelt": misspelt_pair,
    "unfinished": unfinished_pair,
    "ten words": lambda words, chance: run_of(10, words, chance),
}
COMMON = {"en": ("the", "a"), "zh": ("的", "一")}


def words_in(text, language):
    if language == "zh":
        return cut_chinese(text)
    return re.findall(r"(?<!\S)([a-zäöüß]+)[.,;:]?(?!\S)", text.lower())


def draw_queries(db, language):
    """Pairs of a kind and a query. Each query is made from a random row."""
    (rows,) = db.execute("SELECT max(id) FROM docs").fetchone()
    queries = []
    for kind, pick in KINDS.items():
        chance, texts = random.Random(kind), []
        while len(texts) < QUERIES_OF_A_KIND:
            id = chance.randint(1, rows)
            (body,) = db.execute("SELECT body FROM docs WHERE id = ?", [id]).fetchone()
            if words := pick(words_in(body, language), chance):
                texts.append(("" if language == "zh" else " ").join(words))
        queries += [(kind, text) for text in texts]
    return queries + [("common", word) for word in COMMON[language]]
