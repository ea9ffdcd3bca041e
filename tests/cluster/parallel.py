"""Runs the Python program of docs/cluster.md on several files, against one query over all rows."""

import random
import re
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import sqlite_zfunc

MANUAL = (Path(__file__).resolve().parents[2] / "docs/cluster.md").read_text("utf-8")
(PROGRAM,) = re.findall(r"^```python\n(.*?)^```", MANUAL, re.M | re.S)
WORDS = "night train trains rain café harbour restaurant ticket поезд 图书馆 the to by late".split()
# Each query, and how many rows it gives.
QUERIES = {
    "night trian": 10,
    "cafe resturant": 10,
    '"late train"': 10,
    "поезд 图书": 10,
    "the": 10,
    "lighthouse": 10,
    "zeppelin": 2,
    "submarine": 0,
    "": 0,
}
AT_ONCE = """SELECT zsearch(title, body, ?1), id, title FROM docs
             WHERE zsearch(title, body, ?1) ORDER BY 1 DESC, 2 LIMIT 10"""


def rows_by_file():
    """Many rows tie, one file holds all the lighthouses, and one is empty."""
    rng = random.Random(1)

    def text(most):
        return " ".join(rng.choices(WORDS, k=rng.randint(1, most)))

    parts = [[], [], [], []]
    for number in range(6000):
        rng.choice(parts[:3]).append((number, text(3), text(12) if number % 9 else None))
    parts[1] += [(7000 + number, "lighthouse", text(12)) for number in range(25)]
    parts[0].append((8000, "Ticket", "by zepelin"))
    parts[2].append((8001, "Zeppelin", None))
    return parts


def filled(file, rows):
    db = sqlite3.connect(file)
    db.execute("CREATE TABLE docs(id INTEGER PRIMARY KEY, title, body)")
    with db:
        db.executemany("INSERT INTO docs VALUES (?, ?, ?)", rows)
    return db


def run_program(*arguments):
    command = [sys.executable, "-B", "-X", "utf8", "-c", PROGRAM, *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def comparisons(folder):
    """Yields what was got and what was expected."""
    parts = rows_by_file()
    files = [folder / f"part #{number}?.db" for number in range(len(parts))]
    for file, rows in zip(files, parts):
        filled(file, rows).close()
    with closing(filled(":memory:", sum(parts, []))) as whole:
        sqlite_zfunc.load(whole)
        for query, count in QUERIES.items():
            expected = ["\t".join(map(str, row)) for row in whole.execute(AT_ONCE, [query])]
            done = run_program(query, *files)
            got = done.stdout.splitlines()
            yield (query, done.stderr, len(got), got), (query, "", count, expected)
    missing = folder / "missing.db"
    done = run_program("train", *files, missing)
    yield (done.returncode, done.stdout, missing.exists()), (1, "", False)


def with_indexes():
    """What the manual says of merging the hits of several indexes."""

    def best(titles, query):
        with closing(filled(":memory:", [(None, title, None) for title in titles])) as db:
            sqlite_zfunc.load(db)
            db.execute("CREATE VIRTUAL TABLE s USING zindex(docs, title)")
            return db.execute("SELECT score, corrected FROM s(?, 1)", [query]).fetchone()

    rare, common = ["night train"] + ["late ferry"] * 20, ["night train"] * 21
    yield best(rare, "train")[0] > best(common, "train")[0], True
    yield [best(titles, "ferry")[1] for titles in (rare, ["a berry"])], [None, "berry"]


def main():
    results = []
    with tempfile.TemporaryDirectory(prefix="zfunc-parallel-") as folder:
        for got, expected in [*comparisons(Path(folder)), *with_indexes()]:
            results.append(got == expected)
            if got != expected:
                print(f"FAILED: expected {expected}, got {got}")
    print(f"parallel: {sum(results)} passed, {results.count(False)} failed")
    return not all(results)


if __name__ == "__main__":
    sys.exit(main())
