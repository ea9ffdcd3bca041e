"""Compares zindex with plain_scorer.py on seeded tables, queries, options, filters and pages, with
changes waiting and without, on every kernel.

Usage: scores.py SHELL LIBRARY
"""

import math
import os
import random
import shlex
import subprocess
import sys
from typing import NamedTuple

from plain_scorer import Clause, Row, Table, Term

KERNELS = ("portable", "avx2", "avx512", "neon")
COLUMNS = ("title", "body", "tags")
QUERIES_PER_TABLE = 25
TOLERANCE = 2e-4  # the engine adds up floats


class Case(NamedTuple):
    sql: str
    expected: dict[int, tuple[float, int]]  # the score and `missing` of each row that may be listed
    page: slice
    total: int


def draw_stems(chance, count):
    letters = ["bkvzp", "ao"] * 2 + ["bkvzp"]
    return list(dict.fromkeys("".join(map(chance.choice, letters)) for _ in range(count)))


def draw_word(chance, stems):
    if chance.random() < 0.1:
        return "the"
    return stems[int(len(stems) * chance.random() ** 4)] + "s" * (chance.random() < 0.2)


def draw_row(chance, stems, id, has_boost):
    lengths = (
        chance.randrange(4),
        chance.randrange(chance.choice((6, 20, 90))),
        chance.randrange(3),
    )
    columns = [[draw_word(chance, stems) for _ in range(length)] for length in lengths]
    return Row(id, columns, int(1000 ** chance.random()) if has_boost else 0)


def written(rows):
    values = (", ".join([str(r.id), *(f"'{' '.join(c)}'" for c in r.columns)]) for r in rows)
    return "".join(f"REPLACE INTO docs VALUES ({v}, {r.boost});\n" for v, r in zip(values, rows))


def draw_table(chance, stems):
    """Its SQL, its rows, those that still count for rarity, and its weights."""
    has_boost, weights = chance.random() < 0.4, chance.choice(([2, 1, 0.92], [4, 1, 2], [1, 3, 1]))
    rows = [draw_row(chance, stems, 3 * id, has_boost) for id in range(chance.randrange(200, 900))]
    changed = [draw_row(chance, stems, id, has_boost) for id in range(0, chance.randrange(90), 2)]
    declared = ", ".join(f"{name} weight {w}" for name, w in zip(COLUMNS, weights, strict=True))
    sql = (
        "CREATE TABLE docs(id INTEGER PRIMARY KEY, title, body, tags, uses);\n"
        f"BEGIN; {written(rows)} COMMIT;\n"
        f"CREATE VIRTUAL TABLE s USING zindex(docs, {declared}{', boost = uses' * has_boost});\n"
        f"INSERT INTO s(s) VALUES ('manual');\n{written(changed)}"
        + chance.choice(("", "INSERT INTO s(s) VALUES ('optimize');\n"))
    )
    return sql, list({row.id: row for row in rows + changed}.values()), rows + changed, weights


def typed_word(chance, stems, is_last):
    word = draw_word(chance, stems)
    at, kind = chance.randrange(len(word)), chance.random()
    if kind < 0.1 and word != "the":
        return word[:at] + "x" + word[at + 1 :]
    return word[: chance.randrange(2, 5)] if kind < 0.4 and is_last else word


def draw_clauses(chance, stems, table, options):
    """The query's text, its clauses, and the phrase and the word that narrow it, if any."""
    count, ending = chance.randrange(1, 6), chance.choice(("", " "))
    words = [typed_word(chance, stems, place == count - 1) for place in range(count)]
    body = chance.choice(table.rows).columns[1]
    phrase = tuple(body[:2]) if chance.random() < 0.2 and len(body) > 1 else ()
    phrase = phrase if phrase and table.having(phrase) else ()
    excluded = (draw_word(chance, stems),) if chance.random() < 0.2 else ()
    clauses = [Clause(phrase, [Term(phrase, 1, "phrase")])] if phrase else []
    is_exact, starts = "exact" in options, "prefixes" in options
    for place, word in enumerate(words):
        may_start = not is_exact and (starts or place == count - 1)
        clauses.append(
            Clause((word,), table.expand(word, is_exact, may_start, ending and not starts))
        )
    for clause in clauses:
        table.weigh(clause)
    first = [f"-{word}" for word in excluded] + [f'"{" ".join(phrase)}"'] * bool(phrase)
    return " ".join(first + words) + ending, clauses, phrase, excluded


def draw_case(chance, stems, rows, stored, weights):
    """None where clauses share a term, which the plain scorer does not settle."""
    options = [name for name in ("all", "exact", "prefixes", "in=body") if chance.random() < 0.2]
    table = Table(rows, stored, weights, [1] if "in=body" in options else range(len(COLUMNS)))
    text, clauses, phrase, excluded = draw_clauses(chance, stems, table, options)
    terms = [words for c in clauses for words in {c.words, *(term.words for term in c.terms)}]
    if len(terms) > len(set(terms)):
        return None
    listed = {}
    for row in rows:
        if (phrase and not table.places(row, phrase)) or (excluded and table.places(row, excluded)):
            continue
        has = [any(t.satisfies and table.places(row, t.words) for t in c.terms) for c in clauses]
        score = table.score(row, clauses, not text.endswith(" "))
        if score and (all(has) or "all" not in options):
            listed[row.id] = (score, has.count(False))
    step = chance.choice((2, 7, 50))
    where, keeps = chance.choice(
        (
            ("1", lambda id: True),
            ("missing = 0", lambda id: not listed[id][1]),
            (f"key IN (SELECT id FROM docs WHERE id % {step} = 0)", lambda id: id % step == 0),
        )
    )
    offset, limit = chance.choice(((0, 1), (0, 10), (0, 10), (20, 10), (150, 30), (0, 9999)))
    sql = (
        f"SELECT key, score, missing, total FROM s('{text}', -1, '{' '.join(options)}')"
        f" WHERE {where} LIMIT {limit} OFFSET {offset};"
    )
    expected = {id: hit for id, hit in listed.items() if keeps(id)}
    return Case(sql, expected, slice(offset, offset + limit), len(listed))


def agrees(case, lines):
    """Rows whose scores differ only by rounding may come in either order."""
    rows = [[float(value) for value in line.split("|")] for line in lines]
    scores = sorted((score for score, _ in case.expected.values()), reverse=True)[case.page]
    return len(rows) == len(scores) == len({row[0] for row in rows}) and all(
        key in case.expected
        and math.isclose(score, at_rank, rel_tol=TOLERANCE)
        and math.isclose(score, case.expected[key][0], rel_tol=TOLERANCE)
        and (missing, total) == (case.expected[key][1], case.total)
        for (key, score, missing, total), at_rank in zip(rows, scores, strict=True)
    )


def ask(shell, library, kernel, script):
    """The lines of each answer, or None if the machine lacks the kernel."""
    done = subprocess.run(
        [*shlex.split(shell), "-bail", ":memory:"],
        input=f".load {library}\nSELECT zfunc_kernel();\n{script}",
        env=os.environ | {"ZFUNC_KERNEL": kernel},
        capture_output=True,
        text=True,
        check=False,
    )
    used, *answers = done.stdout.split("next\n")
    if used.strip() == kernel and done.returncode:
        sys.exit(done.stderr)
    return [answer.splitlines() for answer in answers] if used.strip() == kernel else None


def main(shell, library):
    passed = failed = 0
    for seed in range(1 + int(os.environ.get("PERCENT", 100)) // 8):
        chance = random.Random(f"{os.environ.get('SEED', 1)} {seed}")
        stems = draw_stems(chance, chance.choice((15, 60, 300)))
        script, *table = draw_table(chance, stems)
        drawn = (draw_case(chance, stems, *table) for _ in range(QUERIES_PER_TABLE))
        cases = [case for case in drawn if case]
        script += "".join(f"SELECT 'next'; {case.sql}\n" for case in cases)
        for kernel in KERNELS:
            answers = ask(shell, library, kernel, script)
            for case, lines in zip(cases, answers, strict=True) if answers else ():
                is_right = agrees(case, lines)
                passed, failed = passed + is_right, failed + (not is_right)
                if not is_right:
                    wanted = sorted(case.expected.items(), key=lambda hit: -hit[1][0])[case.page]
                    print(f"FAILED: table {seed}, {kernel}: {case.sql}\n{lines[:4]}\n{wanted[:4]}")
    print(f"scores: {passed} passed, {failed} failed")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
