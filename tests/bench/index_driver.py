"""Runs index_driver.c and LuceneRace.java, which do the timing."""

import os
import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

LUCENE_RACE = Path(__file__).resolve().with_name("LuceneRace.java")
INSTALL_LUCENE = LUCENE_RACE.parents[1] / "relevance/install-lucene.sh"
MOST_ROUNDS = 1000


class Failure(Exception):
    """An SQL error, a crash or a wrong answer."""


class Timing(NamedTuple):
    seconds: float  # the best of its rounds
    rows: int
    first_value: int = 0
    memory: int = 0  # SQLite's peak so far, in bytes


def one_line(value):
    return " ".join(str(value).split())


def lines_of(calls):
    return "".join("\t".join(map(one_line, call)) + "\n" for call in calls)


def timings_in(output):
    numbers = (map(int, line.split()) for line in output.splitlines())
    return [Timing(nanoseconds / 1e9, *rest) for nanoseconds, *rest in numbers]


class Database(NamedTuple):
    driver: Path
    library: str  # empty for FTS5
    path: Path
    setup: str = ""

    def run(self, statements, calls, seconds=0, reconnects=False, timeout=None):
        """A call is a statement's number and its parameters. Without `seconds`, each runs once."""
        options = ["reconnect" if reconnects else "keep", MOST_ROUNDS, seconds]
        return self.start([], options, statements, calls, timeout)

    def profile(self, statement, parameters, output):
        """Gives the instructions of a second round, whose profile callgrind writes to `output`."""
        callgrind = ["valgrind", "-q", "--tool=callgrind", f"--callgrind-out-file={output}"]
        callgrind += ["--toggle-collect=make_round*", "--zero-before=make_round*"]
        self.start(callgrind, ["keep", 2, 86_400], [statement], [(0, *own) for own in parameters])
        return int(re.search(r"(?m)^totals: (\d+)", output.read_text())[1])

    def start(self, wrapper, options, statements, calls, timeout=None):
        driver = [self.driver, self.library, self.path, *map(str, options), self.setup]
        done = subprocess.run(
            [*wrapper, *driver, *statements],
            input=lines_of(calls),
            capture_output=True,
            encoding="utf-8",
            timeout=timeout,
        )
        if done.returncode != 0:
            cause = done.stderr.strip() or f"the driver ended with status {done.returncode}"
            raise Failure(f"{cause}, in: {one_line(statements[0])}")
        return timings_in(done.stdout)

    def ask(self, statement, parameters, seconds=0, **options):
        return self.run([statement], [(0, *own) for own in parameters], seconds, **options)

    def execute(self, *statements):
        return self.run(statements, zip(range(len(statements))))

    def value(self, statement):
        return self.execute(statement)[0].first_value


def lucene_command(*arguments):
    """Installs Lucene if need be, in the folder that LUCENE names."""
    home = Path(os.environ.get("LUCENE", "build/fetched/lucene"))
    if subprocess.run([INSTALL_LUCENE, home], stdout=sys.stderr).returncode != 0:
        sys.exit("Lucene could not be installed. '--without Lucene' leaves it out.")
    no_log = f"-Djava.util.logging.config.file={os.devnull}"
    return [home / "java/bin/java", no_log, "-cp", home / "lucene.jar", LUCENE_RACE, *arguments]


def build_lucene(folder, language, rows):
    command = lucene_command("index", folder, language)
    with subprocess.Popen(command, stdin=subprocess.PIPE, encoding="utf-8") as java:
        java.stdin.writelines(lines_of([row]) for row in rows)
    if java.returncode != 0:
        raise Failure(f"Lucene could not build {folder}")


def time_lucene(folder, language, calls, seconds):
    command = lucene_command("search", folder, language, str(seconds))
    return timings_in(subprocess.check_output(command, input=lines_of(calls), encoding="utf-8"))
