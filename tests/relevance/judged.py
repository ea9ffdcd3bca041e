"""Collections whose queries and judgments people made. docs/relevance.md has their format."""

import gzip
import json
import math
import re
import sys
from statistics import mean
from typing import NamedTuple

from answers import PAGE
from corpus import Collection, Document


class JudgedQuery(NamedTuple):
    text: str
    grades: dict[int, int]  # by the document's id


def language_of(name):
    """`xquad-de` is German. A name that does not end in such a code is English."""
    code = re.search(r"-([a-z]{2})$", name)
    return code[1] if code else "en"


def judged_collections(folder, wanted=""):
    """Each collection whose name matches, with its queries."""
    paths = sorted(folder.glob("*.json.gz"))
    if not paths:
        print(f"No judged collections in {folder}: name their folder in JUDGED.", file=sys.stderr)
    for path in paths:
        name = path.name.removesuffix(".json.gz")
        if re.search(wanted, name):
            data = json.loads(gzip.decompress(path.read_bytes()))
            documents = [Document(title or "", body or "") for title, body in data["rows"]]
            queries = [
                JudgedQuery(query["text"], {int(row) - 1: n for row, n in query["grades"].items()})
                for query in data["queries"]
            ]
            yield Collection(name, language_of(name), documents), queries


def gain(grades):
    return sum(grade / math.log2(rank + 1) for rank, grade in enumerate(grades[:PAGE], 1))


def ndcg(query, answer):
    best = gain(sorted(query.grades.values(), reverse=True))
    return gain([query.grades.get(id, 0) for id in answer.first_ids]) / best if best else 0


def mean_ndcg(queries, answers):
    return mean(ndcg(query, answer) for query, answer in zip(queries, answers, strict=True))
