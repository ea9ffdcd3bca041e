"""Runs the SQL of docs/cluster.md on three dqlite nodes on loopback, and kills the leader."""

import re
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

MANUAL = (Path(__file__).resolve().parents[2] / "docs/cluster.md").read_text("utf-8")
SQL = "".join(re.findall(r"^```sql\n(.*?)^```", MANUAL, re.M | re.S))
*SETUP, SEARCH = (" ".join(text.split()) for text in re.findall(r"^[A-Z].*?;$", SQL, re.M | re.S))
FOUND = re.findall(r"^--> (.*)", SQL, re.M)
OPTIMIZE = "INSERT INTO people_search(people_search) VALUES ('optimize')"
CHECK = OPTIMIZE.replace("optimize", "integrity-check")
BATCHES, ROWS_IN_A_BATCH = 10, 1000
BY_INDEX = "SELECT name FROM people INDEXED BY by_folded_name WHERE zfold(name) = zfold('{}')"

# Each statement, and then the numbers that another node must find.
WRITES = [
    ("WITH t(n) AS (VALUES (1), (2)) INSERT INTO numbers SELECT n FROM t", "1 2"),
    (
        "with a as (select ') select'), b as (select 3) replace into numbers select * from b",
        "1 2 3",
    ),
    ("WITH t AS (SELECT 1) /* ) SELECT */ UPDATE numbers SET n = 4 WHERE n IN t", "2 3 4"),
    ('WITH "(" AS MATERIALIZED (SELECT 2) DELETE FROM numbers WHERE n IN "("', "3 4"),
]
# Like the merging of a large index, it reads again what no longer fits SQLite's cache.
LARGE_WRITE = "BEGIN; {} COMMIT".format("UPDATE large SET x = randomblob(length(x) + 1);" * 2)
READS = [
    "WITH RECURSIVE replace(n) AS (SELECT 7) SELECT n FROM replace",
    "WITH t AS (SELECT ') INSERT') VALUES (7)",
    " /* first */ SELECT(7)",
]


class Node:
    def __init__(self, stack, others):
        with socket.create_server(("127.0.0.1", 0)) as unused:
            self.address = f"127.0.0.1:{unused.getsockname()[1]}"
        folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="zfunc-cluster-"))
        command = [sys.argv[1], folder, self.address, *(other.address for other in others)]
        self.process = stack.enter_context(
            subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
            )
        )
        stack.callback(self.process.kill)
        self.run("SELECT 1")

    def run(self, line):
        print(line, file=self.process.stdin, flush=True)
        rows = []
        while (row := self.process.stdout.readline()) != "ok\n":
            if not row or row.startswith("error:"):
                raise RuntimeError(f"{line}\n{row or 'the node has ended'}")
            rows.append(row.rstrip("\n"))
        return rows

    def roles(self):
        return dict(row.split("|") for row in self.run(".nodes"))


def retrying(action):
    """Elections and promotions take some seconds, and a statement may fail meanwhile."""
    deadline = time.monotonic() + 60
    while True:
        try:
            return action()
        except RuntimeError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.2)


def settled_leader(nodes):
    roles = nodes[0].roles()
    if sorted(roles.values()) != ["leader", "voter", "voter"]:
        raise RuntimeError(f"the roles are {roles}")
    return next(node for node in nodes if roles[node.address] == "leader")


def best_for(node, query):
    return node.run(re.sub("'.*'", f"'{query}'", SEARCH))


def load_in_batches(node):
    for batch in range(BATCHES):
        numbers = range(batch * ROWS_IN_A_BATCH, (batch + 1) * ROWS_IN_A_BATCH)
        rows = ", ".join(f"('Guest {number} of {'the hotel ' * 6}')" for number in numbers)
        node.run(f"INSERT INTO people(name) VALUES {rows}")


def after_election(nodes):
    """What the two nodes that are left must still do."""
    for node in nodes:
        yield retrying(lambda: node.run(SEARCH)), FOUND
        yield best_for(node, "marai kovacs"), ["María Kovács"]
        yield best_for(node, "garcia"), []
        yield [name[:10] for name in best_for(node, "guests 7321")], ["Guest 7321"]
        yield node.run(BY_INDEX.format("ZOE MULLER")), ["Zoë Müller"]
        yield node.run("SELECT n FROM numbers ORDER BY n"), WRITES[-1][1].split()
    roles = nodes[0].roles()
    yield sorted(roles[node.address] for node in nodes), ["leader", "voter"]
    nodes[0].run("INSERT INTO people(name) VALUES ('Åsa Öberg')")
    nodes[0].run("DELETE FROM people WHERE name = 'María Kovács'")
    yield nodes[1].run(BY_INDEX.format("asa oberg")), ["Åsa Öberg"]
    for command in (OPTIMIZE, CHECK):
        yield best_for(nodes[1], "oeberg"), ["Åsa Öberg"]
        yield best_for(nodes[1], "kovacs"), []
        nodes[0].run(command)
    nodes[0].run("DELETE FROM people WHERE name LIKE 'Guest 1%'")
    yield nodes[1].run("SELECT waiting FROM zindexes"), ["0"]
    nodes[0].run(CHECK)
    nodes[0].run("CREATE TABLE large AS SELECT randomblob(3000) AS x FROM people LIMIT 5000")
    nodes[0].run(LARGE_WRITE)
    yield nodes[1].run("SELECT count(*) FROM large WHERE length(x) = 3002"), ["5000"]


def comparisons(stack):
    """Yields what was got and what was expected."""
    nodes = []
    for _ in range(3):
        nodes.append(Node(stack, nodes))
    leader = retrying(lambda: settled_leader(nodes))
    for statement in SETUP:
        nodes[-1].run(statement)
    for node in nodes:
        yield node.run(SEARCH), FOUND
    nodes[0].run("CREATE INDEX by_folded_name ON people(zfold(name))")
    load_in_batches(nodes[1])
    yield nodes[2].run("SELECT waiting FROM zindexes"), ["0"]
    # One change is not worth storing, so the next leader must read it from the log.
    nodes[2].run("UPDATE people SET name = 'María Kovács' WHERE name = 'José García'")
    yield nodes[0].run("SELECT waiting FROM zindexes"), ["1"]
    nodes[0].run("CREATE TABLE numbers(n)")
    for statement, numbers in WRITES:
        nodes[1].run(statement)
        yield nodes[2].run("SELECT n FROM numbers ORDER BY n"), numbers.split()
    for statement in READS:
        yield nodes[0].run(statement), ["7"]

    leader.process.kill()
    leader.process.wait()
    nodes.remove(leader)
    yield from after_election(nodes)


def main():
    signal.signal(signal.SIGALRM, lambda *_: sys.exit("FAILED: the cluster does not answer"))
    signal.alarm(180)
    assert FOUND, "the manual's search shows no rows"
    results = []
    with ExitStack() as stack:
        for got, expected in comparisons(stack):
            results.append(got == expected)
            if got != expected:
                print(f"FAILED: expected {expected}, got {got}")
    print(f"cluster: {sum(results)} passed, {results.count(False)} failed")
    return not all(results)


if __name__ == "__main__":
    sys.exit(main())
