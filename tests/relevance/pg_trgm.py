"""The peer pg_trgm, PostgreSQL's search by shared trigrams."""

import contextlib
import csv
import io

from answers import PAGE, Answer
from postgres import server_version, temporary_server

# Its manual suggests a table of the distinct words for misspellings. With the documents of each
# word, that also finds terms that stand far apart, which word_similarity alone does not.
SCHEMA = """
CREATE EXTENSION pg_trgm;
CREATE TABLE docs(id int PRIMARY KEY, title text, body text);
COPY docs FROM STDIN (FORMAT csv);
{rows}\\.
CREATE TABLE words AS
  SELECT word, array_agg(DISTINCT id) AS ids
  FROM docs, regexp_split_to_table(lower(title || ' ' || body), '[^[:alnum:]]+') AS word
  GROUP BY word;
CREATE INDEX ON words USING gin(word gin_trgm_ops);
VACUUM ANALYZE;
"""
SEARCH = f"""
SET jit = off;
SET pg_trgm.similarity_threshold = 0.2;
WITH terms AS (
  SELECT DISTINCT term FROM regexp_split_to_table(:'query', '[^[:alnum:]]+') AS term
  WHERE term <> ''
), best_words AS (
  SELECT id, max(similarity(term, word))::numeric AS likeness
  FROM terms JOIN words ON word % term, unnest(ids) AS id GROUP BY id, term
), means AS (
  SELECT id, sum(likeness) / (SELECT count(*) FROM terms) AS likeness FROM best_words GROUP BY id
)
SELECT id, count(*) OVER () FROM means JOIN docs USING (id) WHERE likeness >= 0.3
ORDER BY likeness + strict_word_similarity(:'query', title || ' ' || body)
  + 0.25 * similarity(:'query', title) DESC, id
LIMIT {PAGE};
"""


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


class PgTrgm:
    name = "pg_trgm"

    def __init__(self):
        self.version = server_version()
        self.setup = [self.version, SCHEMA, SEARCH]

    @contextlib.contextmanager
    def open(self, collection):
        def ask(text):
            rows = [line.split("|") for line in run(SEARCH, query=text).splitlines()]
            return Answer([int(id) for id, _ in rows], int(rows[0][1]) if rows else 0)

        with temporary_server() as run:
            run(SCHEMA.format(rows=as_csv(collection.rows())))
            yield ask
