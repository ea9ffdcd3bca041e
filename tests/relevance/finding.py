"""Measures what zindex counts as having a word, and how steady its first rows are while a title is
typed. docs/relevance.md has the method."""

import random
import re
import sqlite3
from collections import defaultdict
from contextlib import closing
from pathlib import Path
from statistics import mean

import snowballstemmer
from corpus import Collection, Document, load_collection
from judged import judged_collections

MANUALS = ("postgresql-doc-15/html", "sqlite3", "python3.11/html")
STEMMERS = {"en": "english", "de": "german", "ru": "russian", "tr": "turkish"}
SAMPLED_WORDS = 600
FEWEST_ROWS = 3
SAMPLED_TITLES = 300
LONGEST_TITLE = 60
STEADY_RANK = 3


def connect(library):
    db = sqlite3.connect(":memory:")
    db.enable_load_extension(True)
    db.load_extension(library)
    return db


def indexed(library, collection):
    db = connect(library)
    db.execute("CREATE TABLE docs(id INTEGER PRIMARY KEY, title TEXT, body TEXT)")
    db.executemany("INSERT INTO docs VALUES (?, ?, ?)", collection.rows())
    db.execute("CREATE VIRTUAL TABLE s USING zindex(docs, title, body)")
    return closing(db)


def manual_pages(library):
    """Whole pages of the manuals of PostgreSQL, SQLite and Python."""
    documents = []
    with closing(connect(library)) as db:
        for manual in MANUALS:
            for path in sorted(Path("/usr/share/doc", manual).rglob("*.html")):
                page = path.read_text(errors="replace")
                title = re.search(r"<title>(.*?)</title>", page, re.S | re.I)
                texts = (title[1] if title else "", page)
                heading, body = (
                    db.execute("SELECT zplain(?, 'html')", (text,)).fetchone()[0] for text in texts
                )
                documents.append(Document(heading.partition(" — ")[0], body))
    return Collection("manuals", "en", documents)


def other_languages(folder, judged):
    """German manual pages, and Russian and Turkish paragraphs if `judged` has them."""
    paragraphs = [collection for collection, _ in judged_collections(judged, "^xquad-(ru|tr)$")]
    return [load_collection("manpages-de", folder), *paragraphs]


def precision_and_recall(library, collection, ending=""):
    """Over single words, of the rows with `missing = 0`. Such a row is right if it contains the
    word, or has one with the same Snowball stem. It should be there if it has such a stem."""
    stem = snowballstemmer.stemmer(STEMMERS[collection.language]).stemWord
    texts = [" ".join(document).lower() for document in collection.documents]
    rows_with = defaultdict(set)
    for id, text in enumerate(texts):
        for word in set(re.findall(r"[^\W\d_]+", text)):
            rows_with[word].add(id)
    rows_with_stem = defaultdict(set)
    for word, rows in rows_with.items():
        rows_with_stem[stem(word)] |= rows
    words = sorted(w for w, rows in rows_with.items() if len(rows) >= FEWEST_ROWS and len(w) > 3)
    precisions, recalls = [], []
    with indexed(library, collection) as db:
        for word in random.Random(collection.name).sample(words, min(SAMPLED_WORDS, len(words))):
            rows = db.execute("SELECT key FROM s(?, -1, 'all unranked')", (word + ending,))
            found, wanted = {id for id, in rows}, rows_with_stem[stem(word)]
            precisions += [mean(id in wanted or word in texts[id] for id in found)] if found else []
            recalls.append(len(found & wanted) / len(wanted))
    return mean(precisions), mean(recalls)


def steadiness(library, collection):
    """The share of keystrokes, after a page was first, at which it is still among the first few.
    Pages with the same title stand for each other."""
    titles = sorted({d.title for d in collection.documents if 0 < len(d.title) <= LONGEST_TITLE})
    steady = []
    with indexed(library, collection) as db:
        for title in random.Random(collection.name).sample(
            titles, min(SAMPLED_TITLES, len(titles))
        ):
            was_first = False
            for end in range(1, len(title) + 1):
                rows = db.execute("SELECT key FROM s(?, ?)", (title[:end], STEADY_RANK))
                shown = [collection.documents[id].title for id, in rows]
                steady += [title in shown] if was_first else []
                was_first |= shown[:1] == [title]
    return mean(steady)


def finding_section(library, others):
    """`others` are collections in the other languages that have a stemmer."""
    manuals = manual_pages(library)
    lines = [
        "### Words and keystrokes",
        "",
        "| Collection | Rows | Precision | Recall |",
        "| --- | ---: | ---: | ---: |",
    ]
    for collection in (manuals, *others):
        precision, recall = precision_and_recall(library, collection)
        rows = len(collection.documents)
        lines.append(f"| {collection.name} | {rows:,} | {precision:.1%} | {recall:.1%} |")
    lines += [
        "",
        f"While its title is typed, a page of the manuals that has been first stays among the first"
        f" three for {steadiness(library, manuals):.1%} of the later keystrokes.",
    ]
    return "\n".join(lines) + "\n\n"
