"""The benchmark of zindex. docs/speed.md has the method."""

import argparse
import math
import re
import sys
from pathlib import Path

import index_parts as parts
from index_engines import Table

EVERYWHERE = [parts.build, parts.queries, parts.slowest, parts.memory, parts.filters]
PARTS = {
    "dictionary": [
        *EVERYWHERE,
        parts.fts5,
        parts.writes,
        parts.optimize,
        parts.pending,
        parts.names,
    ],
    "long": EVERYWHERE,
    "chinese": EVERYWHERE,
}
HEADER = "| Table | Figure | Measured | Ratio | Target | |\n| --- | --- | --- | --- | --- | --- |\n"


def parse_arguments():
    names = ", ".join(part.__name__ for part in PARTS["dictionary"])
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library")
    parser.add_argument("output", type=Path, help="the folder for index.md and the databases")
    parser.add_argument("--only", default="", help=f"a regex over 'part table'; parts: {names}")
    parser.add_argument("--without", help="a regex over zindex, FTS5, Lucene, zsearch and zedits")
    parser.add_argument("--slowest", type=int, default=0, help="list so many queries, and kinds")
    parser.add_argument("--tenfold", action="store_true", help="add a table of ten times the rows")
    return parser.parse_args()


def amount(value, unit):
    if math.isnan(value):
        return "–"
    if unit == "B":
        return f"{value / parts.MEGABYTE:.1f} MB"
    return f"{value * 1000:.3g} ms" if value < 0.9995 else f"{value:.1f} s"


def line(table, figure):
    label, ours, theirs, most, unit = figure
    ratio = ours / theirs
    cells = [table, label, f"{amount(ours, unit)} / {amount(theirs, unit)}"]
    cells += ["–" if math.isnan(ratio) else f"{ratio:.3g}", f"≤ {most}" if most else ""]
    cells += ["" if not most or math.isnan(ratio) else "met" if ratio <= most else "**missed**"]
    return "| " + " | ".join(cells) + " |\n"


def chosen_parts(name, arguments):
    chosen = [part for part in PARTS[name] if re.search(arguments.only, f"{part.__name__} {name}")]
    return chosen + [parts.tenfold] * (arguments.tenfold and name == "dictionary")


def main():
    arguments = parse_arguments()
    text = HEADER
    for name in PARTS:
        chosen = chosen_parts(name, arguments)
        table = Table(name, arguments) if chosen else None
        for part in chosen:
            for figure in part(table):
                text += line(name, figure)
                print(line(name, figure), end="", file=sys.stderr, flush=True)
    if text == HEADER:
        sys.exit("Nothing was measured: see --only and --without.")
    if not arguments.only and not arguments.without:
        (arguments.output / "index.md").write_text(f"### `zindex`\n\n{text}")
    print(f"\n{text}", end="")


if __name__ == "__main__":
    main()
