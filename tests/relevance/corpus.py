"""The collections of documents, parsed once and then kept in a folder."""

import hashlib
import json
import random
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import dictionaries
import manuals

MOST_DOCUMENTS = 12_000
# The time that pg_trgm and uFuzzy take for a query grows with the bodies.
LONGEST_BODY = 2000


class Document(NamedTuple):
    title: str
    body: str


@dataclass
class Source:
    read: Callable
    language: str
    most_documents: int = MOST_DOCUMENTS
    held_out: bool = False


# By Debian package.
SOURCES = {
    "dict-wn": Source(dictionaries.wordnet, "en"),
    "sqlite3-doc": Source(manuals.sqlite_sections, "en"),
    "manpages-de": Source(manuals.german_pages, "de"),
    "dict-foldoc": Source(dictionaries.foldoc, "en", most_documents=3000, held_out=True),
}


@dataclass
class Collection:
    name: str
    language: str
    documents: list[Document]  # a document's id is its place here

    def rows(self):
        return ((id, *document) for id, document in enumerate(self.documents))


def digest(*values):
    return hashlib.sha256(json.dumps(values).encode()).hexdigest()[:16]


def shortened(text):
    text = " ".join(text.split())
    return text if len(text) <= LONGEST_BODY else text[: LONGEST_BODY + 1].rpartition(" ")[0]


def parse(name):
    """Shuffled, because every engine breaks ties by id. No query could tell equal bodies apart."""
    source = SOURCES[name]
    titles = {shortened(body): title.strip() for title, body in source.read()}
    documents = [Document(title, body) for body, title in titles.items() if title and body]
    random.Random(name).shuffle(documents)
    return documents[: source.most_documents]


def load_collection(name, folder):
    version = subprocess.check_output(["dpkg-query", "-W", name], text=True)
    parsers = [
        Path(file).read_text() for file in (__file__, dictionaries.__file__, manuals.__file__)
    ]
    path = folder / "collections" / f"{name}-{digest(version, parsers)}.json"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part")
        unfinished.write_text(json.dumps(parse(name)))
        unfinished.replace(path)
    documents = [Document(*pair) for pair in json.loads(path.read_text())]
    return Collection(name, SOURCES[name].language, documents)
