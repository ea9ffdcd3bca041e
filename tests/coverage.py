"""Prints the branch coverage of ext/ from gcov's data, and the lines with a branch never taken.

A scan that is compiled for several kernels counts once for each kernel that ran.
"""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

REQUIRED = 95


def branches(folder):
    """Maps each branch to how often it was taken. Inline functions add up over their users."""
    taken = Counter()
    for data in sorted(Path(folder).rglob("*.gcda")):
        command = ["gcov", "--branch-probabilities", "--json-format", "--stdout", data]
        files = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["files"]
        for file in files:
            is_scan = Path(file["file"]).name.startswith("scan_")
            ran = any(line["count"] for line in file["lines"])
            if not file["file"].startswith("ext/") or (is_scan and not ran):
                continue
            for line in file["lines"]:
                for index, branch in enumerate(line["branches"]):
                    kernel = data.stem if is_scan else ""
                    taken[file["file"], line["line_number"], kernel, index] += branch["count"]
    return taken


def main():
    taken = branches(sys.argv[1])
    for name, number in sorted({key[:2] for key, count in taken.items() if not count}):
        print(f"{name}:{number}: {Path(name).read_text().splitlines()[number - 1].strip()}")
    covered = sum(count > 0 for count in taken.values())
    percent = 100 * covered / len(taken)
    print(f"{covered} of {len(taken)} branches taken: {percent:.1f}%")
    return percent < REQUIRED


if __name__ == "__main__":
    sys.exit(main())
