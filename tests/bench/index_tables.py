"""The tables on which zindex is timed, from text in Debian's packages, and their queries."""

import contextlib
import gzip
import itertools
import random
import re
import sqlite3
import sys
from pathlib import Path

from corpus import cut_chinese
from dictionaries import articles

SCHEMA = """
CREATE TABLE docs(id INTEGER PRIMARY KEY, owner INT, title TEXT, body TEXT);
CREATE INDEX docs_by_owner ON docs(owner);
"""
INSERT = "INSERT INTO docs(owner, title, body) VALUES (?, ?, ?)"
KERNEL_DOCS = Path("/usr/share/doc/linux-doc-6.1/Documentation")
PYTHON_DOCS = Path("/usr/share/doc/python3.11/html/_sources")
HAN = "[\u4e00-\u9fff]"
SMALL_ROWS = 50_000
MADE_QUERIES = 150


def dictionary():
    """An article's first line only repeats the headword, with its sound."""
    for name in ("gcide", "freedict-deu-eng", "freedict-eng-deu"):
        for headword, article in articles(name):
            yield headword, " ".join(article.partition("\n")[2].split())


def dictionary_sample():
    rows = list(dictionary())
    return rows[:: len(rows) // SMALL_ROWS][:SMALL_ROWS]


def unzipped(paths):
    for path in sorted(paths):
        if not path.is_symlink():
            yield path, gzip.decompress(path.read_bytes()).decode(errors="replace")


def manual_pages():
    for path, text in unzipped(KERNEL_DOCS.rglob("*.rst.gz")):
        if "translations" not in path.parts:
            yield str(path.relative_to(KERNEL_DOCS)).removesuffix(".rst.gz"), text
    for path in sorted(PYTHON_DOCS.rglob("*.rst.txt")):
        yield str(path.relative_to(PYTHON_DOCS)).removesuffix(".rst.txt"), path.read_text("utf-8")


def chinese():
    """A row for each paragraph that has Chinese in it, titled with the name of its page."""
    manuals = Path("/usr/share/man").glob("zh_??/man?/*.gz")
    for path, text in unzipped([*manuals, *KERNEL_DOCS.glob("translations/zh_??/**/*.rst.gz")]):
        text = re.sub(r'\\".*|\\f(\(..|.)|\\[&|^]?', "", text)  # roff's comments and escapes
        for paragraph in re.split(r"\n\n|\n\.(?:[SLPTIH]P|S[HS])\b", text):
            body = " ".join(re.sub(r"(?m)^\.\w*", "", paragraph).split())
            if len(re.findall(HAN, body)) >= 5:
                yield path.name.removesuffix(".gz"), body


# name: (its titles and bodies, its number of owners)
TABLES = {
    "short": (dictionary, 1000),
    "long": (manual_pages, 50),
    "small": (dictionary_sample, 50),
    "chinese": (chinese, 50),
    "tenfold": (lambda: list(dictionary()) * 10, 1000),
}


def kept_table(name, folder):
    """The path of a database with the table alone, which is made only if it is not there."""
    path = folder / f"{name}.db"
    if not path.exists():
        rows, owners = TABLES[name]
        folder.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part")
        unfinished.unlink(missing_ok=True)
        with contextlib.closing(sqlite3.connect(unfinished)) as db, db:
            db.executescript(SCHEMA)
            dealt = zip(itertools.cycle(range(owners)), rows())
            db.executemany(INSERT, ((owner, *row) for owner, row in dealt))
        unfinished.replace(path)
    return path


def plain_words(text):
    return re.findall(r"(?<!\S)([a-z]+)[.,;:]?(?!\S)", text.lower())


def made_queries(db, words_in=plain_words, space=" "):
    """Two to four words in a row, each query from a random row."""
    (rows,) = db.execute("SELECT max(id) FROM docs").fetchone()
    chance, texts = random.Random("queries"), []
    while len(texts) < MADE_QUERIES:
        id, length = chance.randint(1, rows), chance.choice([2, 2, 2, 3, 3, 4])
        (body,) = db.execute("SELECT body FROM docs WHERE id = ?", [id]).fetchone()
        if len(words := words_in(body)) >= length:
            start = chance.randint(0, len(words) - length)
            texts.append(space.join(words[start : start + length]))
    return texts


def chinese_queries(db):
    return made_queries(db, cut_chinese, "")


def read_queries(path, db):
    """Those of the file that have two words or more, as the kind with a minus needs."""
    if not path.is_file():
        print(f"There is no file {path}, so the queries are made from the table.", file=sys.stderr)
        return made_queries(db)
    lines = (re.findall(r"[^\W_]+", line.lower()) for line in path.read_text("utf-8").splitlines())
    if texts := [" ".join(words) for words in lines if len(words) >= 2]:
        return texts
    sys.exit(f"{path} has no query of two words or more.")
