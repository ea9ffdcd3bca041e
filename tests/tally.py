"""Runs test commands two at a time, and adds up their closing lines.

A command's output is printed in one piece when it ends. Only lines of progress, which start with
"... ", are printed at once.
"""

import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

PROGRESS = "... "


def show(text):
    sys.stdout.write(text)  # in one call, as several threads write
    sys.stdout.flush()


def run(command):
    """Returns how many checks passed and how many failed."""
    output = ""
    with subprocess.Popen(
        command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        for raw in process.stdout:
            line = raw.decode(errors="backslashreplace")
            if line.startswith(PROGRESS):
                show(line)
            else:
                output += line
    counts = re.findall(r"^\w+: (\d+) passed, (\d+) failed\r?$", output, re.M)
    passed, failed = (sum(int(count[column]) for count in counts) for column in (0, 1))
    if not failed and (process.returncode or not passed):
        output += f"FAILED: {command} ended with status {process.returncode}"
        output += f" after {passed} checks\n"
        failed = 1
    show(output)
    return passed, failed


def main():
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(run, sys.argv[1:]))
    passed, failed = (sum(result[column] for result in results) for column in (0, 1))
    print(f"{passed} passed, {failed} failed")
    return failed > 0 or passed == 0


if __name__ == "__main__":
    sys.exit(main())
