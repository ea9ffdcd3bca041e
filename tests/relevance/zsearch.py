"""Our side: zsearch, in the query that the manual gives."""

import sqlite3

from answers import PAGE, Answer

SCORE = "zsearch(title, body, :q)"
SEARCH = f"SELECT id FROM docs WHERE {SCORE} ORDER BY {SCORE} DESC, id LIMIT {PAGE}"


def connect(library):
    db = sqlite3.connect(":memory:")
    db.enable_load_extension(True)
    db.load_extension(library)
    return db


class Zsearch:
    name = "zsearch"

    def __init__(self, library, collection):
        self.db = connect(library)
        self.db.execute("CREATE TABLE docs(id INTEGER PRIMARY KEY, title TEXT, body TEXT)")
        self.db.executemany("INSERT INTO docs VALUES (?, ?, ?)", collection.rows())

    def ask(self, text):
        ids = [id for (id,) in self.db.execute(SEARCH, {"q": text})]
        if len(ids) < PAGE:
            return Answer(ids, len(ids))
        (rows,) = self.db.execute(
            f"SELECT count(*) FROM docs WHERE {SCORE}", {"q": text}
        ).fetchone()
        return Answer(ids, rows)

    def score(self, text, id):
        query = f"SELECT {SCORE} FROM docs WHERE id = :id"
        return self.db.execute(query, {"q": text, "id": id}).fetchone()[0]
