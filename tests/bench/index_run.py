"""The benchmark of zindex. docs/speed.md has the method."""

import argparse
import hashlib
import json
import math
import re
import sqlite3
import sys
import time
from pathlib import Path

import index_content as content
import index_searches as searches
import index_upkeep as upkeep
from index_driver import Failure
from index_engines import Table
from index_publish import amount

ON_BOTH = [
    searches.build,
    searches.race,
    searches.fts5,
    searches.join,
    searches.paging,
    searches.snippets,
    searches.connect,
    content.boost,
    content.synonyms,
    content.complete,
]
PARTS = {
    "short": [*ON_BOTH, searches.hostile, upkeep.untended, content.names],
    "long": ON_BOTH,
    "small": [searches.race, searches.fts5, upkeep.churn],
    "chinese": [searches.build, searches.race],
    "tenfold": [searches.build, searches.race, searches.growth],
}


def add_common_arguments(parser):
    parser.add_argument("driver", type=Path, help="the program that index_driver.c makes")
    parser.add_argument("output", type=Path, help="the folder for the tables and the results")
    parser.add_argument("queries", type=Path, help="a file with a query on each line")
    parser.add_argument("library")
    parser.add_argument("--kept-index", action="store_true", help="reuse zindex's last index")


def parse_arguments():
    names = dict.fromkeys(part.__name__ for parts in PARTS.values() for part in parts)
    epilog = f"Parts: {', '.join(names)}. Tables: {', '.join(PARTS)}."
    parser = argparse.ArgumentParser(description=__doc__, epilog=epilog)
    add_common_arguments(parser)
    parser.add_argument("--only", default="", help="a regex over 'part table'")
    parser.add_argument("--without", help="a regex over the peers: FTS5, Lucene and zedits")
    parser.add_argument("--kept-peers", action="store_true", help="reuse the peers' last times")
    parser.add_argument("--slowest", type=int, default=0, help="list so many queries of each kind")
    parser.add_argument(
        "--tenfold", action="store_true", help="add eleven million rows, and a million untended"
    )
    return parser.parse_args()


def line(figure):
    label, ours, theirs, most, unit = figure
    ratio = "" if math.isnan(theirs) else f"{ours / theirs:.3g}x"
    text = f"  {label:66} {amount(ours, unit):>10} {amount(theirs, unit):>10} {ratio:>9}"
    if math.isfinite(most):
        text += f"  at most {amount(most, unit)}: {'met' if ours <= most else 'MISSED'}"
    return text


def keep(figures, part, table, arguments):
    """For index_publish.py. Each part replaces its own last result, and leaves the others."""
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    result = {
        "figures": figures,
        "library": hashlib.sha256(Path(arguments.library).read_bytes()).hexdigest(),
        "machine": f"{processor[1] if processor else 'unknown'}, SQLite {sqlite3.sqlite_version}",
        "kept_peers": arguments.kept_peers,
        "made_queries": not arguments.queries.is_file(),
    }
    path = arguments.output / "results" / f"{part.__name__}-{table.name}.json"
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(result))


def outcomes_of(part, table):
    """Its Figures and Failures, and last the Failure that ended it, if one did."""
    try:
        yield from part(table)
    except Failure as failure:
        yield failure


def run_part(part, table, arguments):
    """Says whether all of it could be measured."""
    print(f"{part.__name__} {table.name}", flush=True)
    outcomes = []
    for outcome in outcomes_of(part, table):
        outcomes.append(outcome)
        print(f"  FAILED: {outcome}" if isinstance(outcome, Failure) else line(outcome), flush=True)
    if any(isinstance(outcome, Failure) for outcome in outcomes):
        return False
    if not arguments.without:
        keep(outcomes, part, table, arguments)
    return True


def main():
    arguments, start, outcomes = parse_arguments(), time.monotonic(), []
    for name, parts in PARTS.items():
        chosen = [part for part in parts if re.search(arguments.only, f"{part.__name__} {name}")]
        if chosen and (name != "tenfold" or arguments.tenfold):
            table = Table(name, arguments)
            outcomes += [run_part(part, table, arguments) for part in chosen]
    if not outcomes:
        sys.exit("Nothing was measured: see --only.")
    print(f"That took {time.monotonic() - start:.0f} s.")
    if not all(outcomes):
        sys.exit(f"{outcomes.count(False)} of {len(outcomes)} parts failed.")


if __name__ == "__main__":
    main()
