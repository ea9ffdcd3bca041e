"""Indexes a database in each of several shells, and then uses each database in all of them.

Usage: exchange.py NAME COMMAND LIBRARY ..., with an empty LIBRARY for a shell that has zfunc.
"""

import shutil
import sys
import tempfile
from argparse import Namespace
from pathlib import Path

from run_sql import run_shell

# Both kinds of key, ids beyond 32 bits, lists of several blocks, two segments and a pending change.
WRITE = """
CREATE TABLE docs(id INTEGER PRIMARY KEY, title, body);
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 600)
INSERT INTO docs SELECT i * i, 'Ticket ' || i, 'for the ferry, seat ' || (i % 7) FROM n;
INSERT INTO docs VALUES (-5, 'Книга о море', '数据库的自动备份方法'), (5e15, 'Spare battery', NULL);
CREATE VIRTUAL TABLE s USING zindex(docs, title, body);
INSERT INTO docs VALUES (2, 'Night train', 'to Vienna');
DELETE FROM docs WHERE id = 9;
INSERT INTO s(s) VALUES ('optimize');
UPDATE docs SET title = 'Café Zoë' WHERE id = 4;
CREATE TABLE notes(name TEXT PRIMARY KEY, body) WITHOUT ROWID;
INSERT INTO notes VALUES ('é1', 'Call the plumber');
CREATE VIRTUAL TABLE n USING zindex(notes, body);
"""
CHECK = "INSERT INTO s(s) VALUES ('integrity-check'); INSERT INTO n(n) VALUES ('integrity-check');"
BEST_ROWS = {
    "s('batteries', 1)": "5000000000000000",
    "s('книгами', 1)": "-5",
    "s('数据库备份', 1)": "-5",
    "s('trains to veinna', 1)": "2",
    "s('cafe', 1)": "4",
    "s('ticket 599', 1)": str(599 * 599),
    "n('plumbers')": "é1",
}
# The change is large enough to be stored unasked, and merged with what the other platform stored.
USE = f"""
{"".join(f"SELECT key FROM {search};" for search in BEST_ROWS)}
SELECT count(*) FROM s('ferry');
{CHECK}
UPDATE docs SET body = 'for the zeppelin' WHERE title LIKE 'Ticket 2__' OR title LIKE 'Ticket 3__';
SELECT sum(waiting) FROM zindexes;
SELECT count(*) FROM s('ferry');
SELECT count(*) FROM s('zeppelin');
{CHECK}
"""
ANSWER = "".join(f"{line}\n" for line in (*BEST_ROWS.values(), 599, 0, 399, 200))
BREAK = "--- next database ---"


def comparisons(shells, folder):
    """Yields a label, what was got and what was expected."""
    for name, shell in shells.items():
        yield f"writing on {name}", run_on(shell, [folder / name], WRITE), [""]
    for reader, shell in shells.items():
        copies = [shutil.copy(folder / name, folder / f"{name}-on-{reader}") for name in shells]
        outputs = dict(zip(shells, run_on(shell, copies, USE)))
        for writer in shells:
            yield f"{writer}'s database on {reader}", outputs.get(writer), ANSWER


def run_on(shell, files, sql):
    """What the SQL prints on each file. One process does all, as some are slow to start."""
    load = f".load '{shell.library}'\n" if shell.library else ""
    script = f".print {BREAK}\n".join(f".open '{file}'\n{load}{sql}" for file in files)
    return run_shell(shell, "", script).split(BREAK + "\n")


def main():
    shells = {
        name: Namespace(shell=command, load=None, library=library and Path(library).resolve())
        for name, command, library in zip(*[iter(sys.argv[1:])] * 3, strict=True)
    }
    results = []
    with tempfile.TemporaryDirectory(prefix="zfunc-exchange-") as folder:
        for label, got, expected in comparisons(shells, Path(folder)):
            results.append(got == expected)
            if got != expected:
                print(f"FAILED: {label}: expected {expected!r}, got {got!r}")
    print(f"exchange: {sum(results)} passed, {results.count(False)} failed")
    return not all(results)


if __name__ == "__main__":
    sys.exit(main())
