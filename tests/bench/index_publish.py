"""Puts the last results of the index benchmark into docs/speed.md.

Usage: index_publish.py PAGE FOLDER
"""

import json
import math
import re
import sys
from pathlib import Path

HEADING = "### `zindex`\n"
TABLES = {
    "short": "Short rows",
    "long": "Long rows",
    "small": "50,000 short rows",
    "chinese": "Chinese",
    "tenfold": "11 million short rows",
}
# Each published table: its caption, its parts, and the peer of the figures that name none.
SECTIONS = [
    ("Each kind of search, as the time of `zindex` / that of Lucene:", ["race"], "Lucene"),
    ("The same jobs and three more, as the time of `zindex` / that of FTS5:", ["fts5"], "FTS5"),
    ("Building the index:", ["build"], None),
    (
        "What other features cost:",
        ["snippets", "paging", "join", "connect", "boost", "synonyms", "complete", "names"],
        None,
    ),
    ("The first ten rows of queries that are made to be slow:", ["hostile"], None),
    ("An index that nobody tends, as the time of `zindex` / that of FTS5:", ["untended"], "FTS5"),
    ("An index under steady changes, at the worst of five moments:", ["churn"], None),
    ("Ten times the short rows / the short rows, on the same queries:", ["growth"], None),
]


def amount(value, unit):
    if math.isnan(value):
        return ""
    if math.isinf(value):
        return "stopped"
    if unit == "B":
        return f"{value / 1e6:.1f} MB"
    return f"{value * 1000:.3g} ms" if value < 0.9995 else f"{value:.1f} s"


def markdown(corner, rows):
    columns = list(dict.fromkeys(column for cells in rows.values() for column in cells))
    lines = [[corner, *columns], ["---"] * (len(columns) + 1)]
    lines += [[label, *(cells.get(name, "") for name in columns)] for label, cells in rows.items()]
    return "".join("| " + " | ".join(line) + " |\n" for line in lines)


def section(results, caption, parts, peer):
    """A column for each table; or, for labels such as 'the case: the measure', for each measure."""
    rows = {}
    for part in parts:
        for table, title in TABLES.items():
            for label, ours, theirs, _, unit in results.get((part, table), {}).get("figures", []):
                cell = " / ".join(filter(None, (amount(ours, unit), amount(theirs, unit))))
                is_lost = ours > theirs and (peer or re.search("/ (FTS5|Lucene)", label))
                row, _, measure = label.partition(": ")
                column = measure.capitalize() or title
                rows.setdefault(row, {})[column] = f"**{cell}**" if is_lost else cell
    return f"{caption}\n\n{markdown('', rows)}\n" if rows else ""


def conditions(results):
    text = f"These were measured on {' and on '.join(sorted({r['machine'] for r in results}))}."
    text += " A figure is bold where the peer wins."
    if any(result["kept_peers"] for result in results):
        text += " Some of the peers' times are from an earlier run on the same machine."
    if any(result["made_queries"] for result in results):
        text += " Some queries were made from the tables."
    return text


def main():
    page, folder = map(Path, sys.argv[1:])
    paths = sorted(folder.glob("results/*.json"), key=lambda path: path.stat().st_mtime)
    results = {tuple(path.stem.split("-")): json.loads(path.read_text()) for path in paths}
    if not results:
        sys.exit(f"There are no results in {folder}: run 'make bench-index' first.")
    newest = list(results.values())[-1]["library"]
    if older := [" ".join(key) for key, own in results.items() if own["library"] != newest]:
        print(f"Measured with an earlier build: {', '.join(older)}.", file=sys.stderr)
    figures = "".join(section(results, *own) for own in SECTIONS)
    before, heading, rest = page.read_text("utf-8").partition(HEADING)
    after = re.search(r"(?ms)^#.*", rest)
    if not heading:
        sys.exit(f"{page} has no heading {HEADING!r}")
    text = f"{before}{HEADING}\n{conditions(results.values())}\n\n{figures}"
    page.write_text(text + after[0] if after else text.rstrip() + "\n", "utf-8")


if __name__ == "__main__":
    main()
