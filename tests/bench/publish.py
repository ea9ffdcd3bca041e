"""Puts the figures that a user decides by, and the losses, under "Figures" in docs/speed.md.

Usage: publish.py PAGE RESULTS..., where the results are the Markdown that the benchmarks wrote.
"""

import re
import sys
from pathlib import Path

from report import table

FIGURES = "## Figures\n"
INDEX_SECTION = r"(?ms)^### `zindex`\n.*?(?=^#|\Z)"  # index_publish.py writes it
KINDS = r"commonest|`iupac` primers, 0|m = (100|1,000), k = (20|150)$"
CLIFFS = r"zcount.*subquery, a literal$|'edits', every position|100,000 \(worst|'the', english_3k"
BUILT_IN_PEERS = {"replace": "`length - length(replace())`", "instr": "`instr`", "LIKE": "`LIKE`"}
SLOWEST_INPUTS = r"^exact|^one mismatch|k = 2, m = 500$|50,000|2,000$"


def tables_in(text):
    """Each title's header and rows."""
    for title, body in re.findall(r"^### (.*)\n\n((?:\|.*\n)+)", text, re.M):
        lines = (re.split(r"(?<!\\)\|", line)[1:-1] for line in body.splitlines())
        header, _, *rows = ([cell.strip() for cell in line] for line in lines)
        yield title, header, rows


def built_in_peers(_, __, rows):
    costs = (f"{row[3]} for {BUILT_IN_PEERS[row[1]]}" for row in rows if row[1] in BUILT_IN_PEERS)
    return f"As times the floor, SQLite's own exact searches take {', '.join(costs)}.\n\n"


def other_kinds(title, header, rows):
    return table(title, header, [row for row in rows if re.search(KINDS, row[0])])


def cliffs(title, header, rows):
    return table(title, header, [row for row in rows if re.search(CLIFFS, ", ".join(row[:2]))])


def slowest_inputs(title, header, rows):
    return table(title, header, [row for row in rows if re.search(SLOWEST_INPUTS, row[0])])


def left_out(*_):
    return ""


# By the start of a table's title. Any other table is published whole.
SHORTENERS = {
    "By table": left_out,
    "The peers": built_in_peers,
    "The worst lead": left_out,
    "Other kinds": other_kinds,
    "Cliffs": cliffs,
    "The slowest inputs": slowest_inputs,
}


def shortened(title, header, rows):
    shorten = next((own for start, own in SHORTENERS.items() if title.startswith(start)), table)
    return shorten(title, header, rows)


def main():
    page, *results = map(Path, sys.argv[1:])
    text = "\n".join(path.read_text("utf-8") for path in results)
    (machine,) = re.findall(r"^The scans were measured on .*", text, re.M)
    figures = "".join(shortened(*found) for found in tables_in(text))
    method, _, earlier = page.read_text("utf-8").partition(FIGURES)
    figures = "".join(re.findall(INDEX_SECTION, earlier)) + figures
    page.write_text(f"{method}{FIGURES}\n{machine}\n\n{figures.strip()}\n", "utf-8")


if __name__ == "__main__":
    main()
