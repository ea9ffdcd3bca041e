"""Checks that the checks can fail, and that no released file has changed."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELEASED = [line.split() for line in (ROOT / "tests/released.sha256").read_text().splitlines()]
ENVIRONMENT = {k: v for k, v in os.environ.items() if not re.match("MAKE|MFLAGS", k)}
BUILT = shutil.ignore_patterns("lib", "__pycache__")  # other checks may be writing these
PASSING = "echo 'some: 2 passed, 0 failed'"


def run(*command, cwd=ROOT):
    return subprocess.run(
        command, cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True, check=False
    )


def tally(*commands):
    return run(sys.executable, "-B", "tests/tally.py", *commands)


class Harness(unittest.TestCase):
    def test_released_files_are_unchanged(self):
        self.assertIn("tests/index/format-1.db", [name for _, name in RELEASED])
        for digest, name in RELEASED:
            self.assertEqual(hashlib.sha256((ROOT / name).read_bytes()).hexdigest(), digest, name)

    def test_pin_index_refuses_a_released_format(self):
        with tempfile.TemporaryDirectory() as folder:
            shutil.copy(ROOT / "Makefile", folder)
            for name in ("ext", "tests"):
                shutil.copytree(ROOT / name, Path(folder, name), ignore=BUILT)
            done = run("make", "pin-index", "INDEX_FORMAT=1", "LIBRARY=", cwd=folder)
            self.assertNotEqual(done.returncode, 0)
            self.assertIn("format-1.db was released", done.stderr)
            for name in ("tests/index/format-1.db", "tests/sql/index_format.sql"):
                self.assertEqual(Path(folder, name).read_bytes(), (ROOT / name).read_bytes())

    def test_tally_adds_up(self):
        done = tally(PASSING, f"echo '... half way'; {PASSING}")
        self.assertEqual(done.returncode, 0)
        self.assertIn("... half way\n", done.stdout)
        self.assertTrue(done.stdout.endswith("\n4 passed, 0 failed\n"))

    def test_tally_fails(self):
        self.assertEqual(tally().returncode, 1)
        for command in (
            "echo 'some: 2 passed, 1 failed'",
            "echo 'some: 0 passed, 0 failed'",
            f"{PASSING}; exit 1",
            "true",
            "./no-such-test",
        ):
            self.assertEqual(tally(PASSING, command).returncode, 1, command)

    def test_silent_needs_success_and_silence(self):
        self.assertEqual(run("tests/silent.sh", "true").returncode, 0)
        for command in ("false", "./no-such-tool", "echo fault"):
            self.assertEqual(run("tests/silent.sh", *command.split()).returncode, 1, command)
        self.assertEqual(run("tests/silent.sh", "sh", "-c", "echo fault >&2").returncode, 1)


if __name__ == "__main__":
    result = unittest.main(exit=False, verbosity=0).result
    failed = len(result.failures) + len(result.errors)
    print(f"harness: {result.testsRun - failed} passed, {failed} failed")
    sys.exit(failed > 0)
