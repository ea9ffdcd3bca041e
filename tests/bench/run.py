"""The benchmark. docs/speed.md has the method."""

import argparse
import math
import os
import re
import sqlite3
import sys
import time
from pathlib import Path
from statistics import median

import report
from cliffs import all_comparisons, load_extra_tables, slowest_inputs, total
from corpus import load_tables
from demanding import demanding_races, demanding_table
from everyday import everyday_races, load_everyday_tables
from races import main_races

RUNS = 11


def use_kernel(db, library, kernel):
    """Loading again swaps the kernel, so all are timed on the same tables."""
    os.environ["ZFUNC_KERNEL"] = kernel
    db.load_extension(library)


def usable_kernels(db, library):
    for kernel in ("avx512", "avx2", "neon", "portable"):
        try:
            use_kernel(db, library, kernel)
            yield kernel
        except sqlite3.OperationalError:
            print(f"skipped: {kernel}")


def timed(db, query, *parameters):
    start = time.perf_counter()
    answer = tuple(db.execute(query, parameters))
    return time.perf_counter() - start, answer


def query_of(race, expression):
    if race.query and expression == race.ours:
        return race.query.format(expression)
    return total(f"({expression}){race.test}", race.table)


def accepting(db, race, entrants, builds):
    """Tries each entrant on one row. That is also when Hyperscan compiles, outside the timing."""
    for name, expression in entrants.items():
        if name in builds:
            use_kernel(db, *builds[name])
        try:
            db.execute(f"SELECT {expression} FROM {race.table} LIMIT 1").fetchall()
            yield name, expression
        except sqlite3.OperationalError as error:
            if str(error) != "refused" and name != "earlier":
                raise
            print(f"{name} refuses {race.label!r}")


def run_race(db, race, builds, with_peers):
    """`builds` has a library and a kernel for each of our entrants."""
    peers = race.peers if with_peers else {}
    entrants = dict(accepting(db, race, dict.fromkeys(builds, race.ours) | peers, builds))
    floors, answers = [], {}
    ratios = {name: [] for name in entrants}  # each to the floor of its own round
    for run in range(RUNS):
        floors.append(timed(db, query_of(race, "read_floor(body)"))[0])
        for name, expression in list(entrants.items()):
            if name in builds:
                use_kernel(db, *builds[name])
            seconds, answers[name] = timed(db, query_of(race, expression))
            ratios[name].append(seconds / floors[-1])
            if min(ratios[name]) > (4 if run >= 2 else 20):  # too slow for noise to matter
                del entrants[name]
    if len(set(answers.values())) != 1:
        sys.exit(f"answers differ on {race.table} for {race.ours}: {answers}")
    floor = median(floors)
    times = {name: floor * median(own) for name, own in ratios.items()}
    ours = {name: times.get(name, math.nan) for name in builds}
    return report.Timing(race, floor, ours, {name: times[name] for name in peers if name in times})


def run_races(db, races, builds, arguments):
    timings = []
    for race in races:
        if re.search(arguments.only, f"{race.job} {race.table}"):
            timings.append(run_race(db, race, builds, not arguments.no_peers))
            print_timing(timings[-1])
    return timings


def run_comparisons(db, wanted):
    ratios = {}
    for pair in all_comparisons():
        if re.search(wanted, "cliffs " + pair.label):
            runs = [
                (timed(db, pair.query)[0], timed(db, pair.baseline)[0]) for _ in range(RUNS // 2)
            ]
            query, baseline = map(min, zip(*runs, strict=True))
            key = (pair.label, pair.against)
            ratios[key] = max(query / baseline, ratios.get(key, 0))
            print(f"{query / baseline:7.2f} {query * 1000:8.2f} ms  {pair.label}", flush=True)
    return ratios


def run_slowest(db, wanted):
    costs = {}
    for label, text, pattern, arguments in slowest_inputs():
        if re.search(wanted, "slowest " + label):
            query = f"SELECT zcount(?, ?, {arguments})"
            costs[label] = min(timed(db, query, text, pattern)[0] for _ in range(2)) / len(text)
    return costs


def print_timing(timing):
    times = timing.kernels | timing.peers
    figures = " ".join(f"{name} {seconds / timing.floor:.2f}" for name, seconds in times.items())
    print(f"{timing.race.table:12} {timing.race.label!r:42} {figures}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library")
    parser.add_argument("peers")
    parser.add_argument("output", type=Path, help="the folder for speed.md and speed.svg")
    parser.add_argument(
        "--only", default="", help="a regex over 'job table', 'cliffs ...', 'slowest ...'"
    )
    parser.add_argument("--kernels", help="separated by commas; all by default")
    parser.add_argument(
        "--earlier", help="another build of the library, to race on the best kernel"
    )
    parser.add_argument("--no-peers", action="store_true")
    arguments = parser.parse_args()

    db = sqlite3.connect(":memory:")
    db.enable_load_extension(True)
    db.load_extension(arguments.peers)
    db.execute("PRAGMA case_sensitive_like = ON")
    kernels = list(usable_kernels(db, arguments.library))
    kernels = arguments.kernels.split(",") if arguments.kernels else kernels
    builds = {kernel: (arguments.library, kernel) for kernel in kernels}
    if arguments.earlier:
        builds["earlier"] = (arguments.earlier, kernels[0])
    load_tables(db)
    load_extra_tables(db)
    load_everyday_tables(db)
    timings = run_races(db, main_races(), builds, arguments)
    everyday = run_races(db, everyday_races(), builds, arguments)
    text = demanding_table(timings + run_races(db, demanding_races(), builds, arguments))
    text += report.by_kind(everyday) if everyday else ""
    use_kernel(db, arguments.library, kernels[0])
    text += report.comparisons(run_comparisons(db, arguments.only))
    text += report.slowest(run_slowest(db, arguments.only))
    if timings:
        sections = (report.by_job, report.by_table, report.by_peer, report.worst_leads)
        text = "".join(section(timings) for section in sections) + text
        (arguments.output / "speed.svg").write_text(report.chart(timings))
    processor = re.search(r"model name\s*: (.*)|$", Path("/proc/cpuinfo").read_text())[1]
    machine = f"{processor}, with SQLite {sqlite3.sqlite_version}"
    text = f"The scans were measured on {machine}.\n\n{text.strip()}\n"
    (arguments.output / "speed.md").write_text(text)
    print(f"\n{text}")


if __name__ == "__main__":
    main()
