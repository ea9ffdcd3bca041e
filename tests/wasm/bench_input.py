"""Prints rows and patterns from the native benchmark's corpus as JSON, for bench.mjs."""

import json
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "bench"))
from corpus import draw_pattern, rows_of  # noqa: E402


def patterns(lengths):
    return [draw_pattern("english", n, changes, seed=1) for n in lengths for changes in (0, 1)]


json.dump(
    {
        "tables": {table: list(rows_of(table)) for table in ("english_120", "english_3k")},
        "exact": patterns((2, 3, 4, 6, 8, 12, 16, 22, 30)),
        "near": patterns((6, 8, 10, 15, 20)),
    },
    sys.stdout,
)
