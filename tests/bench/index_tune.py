"""Rebuilds zindex's index and times its searches alone, beside Lucene's last times."""

import argparse
import math
import re
import sys
from statistics import geometric_mean

from index_driver import Failure
from index_engines import SECONDS_FOR_A_KIND, Table, mean_seconds
from index_kinds import ALL_KINDS, RACED
from index_run import add_common_arguments
from index_searches import slowest_lines
from index_tables import TABLES


def parse_arguments():
    epilog = f"Tables: {', '.join(TABLES)}. Kinds: {', '.join(ALL_KINDS)}."
    parser = argparse.ArgumentParser(description=__doc__, epilog=epilog)
    add_common_arguments(parser)
    parser.add_argument("tables", nargs="*", default=["short", "long"])
    parser.add_argument("--kinds", default=",".join(RACED), help="between commas")
    parser.add_argument("--match", default="", help="a regex over the queries")
    parser.add_argument("--seconds", type=float, default=SECONDS_FOR_A_KIND, help="for each kind")
    parser.add_argument("--slowest", type=int, default=0, help="list so many queries of each kind")
    parser.add_argument("--callgrind", action="store_true", help="count instructions, not time")
    parser.set_defaults(kept_peers=True, without=None)
    arguments = parser.parse_intermixed_args()
    arguments.kinds = arguments.kinds.split(",")
    if unknown := {*arguments.kinds} - {*ALL_KINDS} | {*arguments.tables} - {*TABLES}:
        parser.error(f"no such table or kind: {', '.join(sorted(unknown))}. {epilog}")
    return arguments


def time_kind(table, kind):
    """Prints its times, and gives the ratio to Lucene's."""
    own, parameters = ALL_KINDS[kind], table.parameters(kind)
    timings = table.indexed().ask(own.sql, parameters, table.arguments.seconds)
    times = [math.nan if own.like else seconds for *_, seconds in table.lucene[own.like or kind]]
    ours, theirs = mean_seconds(timings), math.nan if own.like else table.lucene_seconds(kind)
    empty = sum(timing.rows == 0 for timing in timings)
    figures = f"{1000 * ours:9.3f} {1000 * theirs:9.3f} {ours / theirs:7.2f}"
    print(f"{kind:10} {figures} {len(timings)} queries, {empty} without a row", flush=True)
    for line in slowest_lines(parameters, timings, times, table.arguments.slowest):
        print(line)
    return ours / theirs


def profile_kind(table, kind):
    parameters, output = table.parameters(kind), table.folder / f"callgrind.{table.name}.{kind}"
    instructions = table.indexed().profile(ALL_KINDS[kind].sql, parameters, output)
    each = instructions // len(parameters)
    print(f"{kind:10} {each:12,} instructions a query; callgrind_annotate {output}", flush=True)
    return math.nan


def tune(table):
    """Says whether every kind could be measured."""
    arguments, ratios, is_whole = table.arguments, [], True
    for found in table.lucene.values():
        found[:] = [query for query in found if re.search(arguments.match, query[0])]
    if not arguments.kept_index:
        seconds, size, peak = table.build("zindex")
        print(
            f"{table.name}: built in {seconds:.2f} s, {size / 1e6:.1f} MB, peak {peak / 1e6:.0f} MB"
        )
    if not arguments.callgrind:
        print(f"{table.name + ', ms':10} {'zindex':>9} {'Lucene':>9} {'times':>7}")
    for kind in arguments.kinds:
        try:
            if table.lucene.get(ALL_KINDS[kind].like or kind):
                ratios.append((profile_kind if arguments.callgrind else time_kind)(table, kind))
            else:
                print(f"{kind:10} has no query")
        except Failure as failure:
            print(f"{kind:10} FAILED: {failure}", flush=True)
            is_whole = False
    if ratios := [ratio for ratio in ratios if not math.isnan(ratio)]:
        print(f"geometric mean of {len(ratios)}: {geometric_mean(ratios):.2f} times Lucene's")
    return is_whole


def main():
    arguments = parse_arguments()
    try:
        if not all([tune(Table(name, arguments)) for name in arguments.tables]):
            sys.exit("Some kinds failed.")
    except Failure as failure:
        sys.exit(f"FAILED: {failure}")


if __name__ == "__main__":
    main()
