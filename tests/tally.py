"""Runs test commands two at a time, and adds up their closing lines."""

import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor


def run(command):
    return subprocess.run(
        command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False
    )


def main():
    passed = failed = 0
    with ThreadPoolExecutor(2) as pool:
        for done in pool.map(run, sys.argv[1:]):
            output = done.stdout.decode(errors="backslashreplace")
            print(output, end="", flush=True)
            counts = re.findall(r"^\w+: (\d+) passed, (\d+) failed\r?$", output, re.M)
            failures = sum(int(count) for _, count in counts)
            if not failures and (done.returncode or not counts):
                print(f"FAILED: {done.args} ended with status {done.returncode}")
                failures = 1
            passed += sum(int(count) for count, _ in counts)
            failed += failures
    print(f"{passed} passed, {failed} failed")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main())
