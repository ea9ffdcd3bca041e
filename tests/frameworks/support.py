"""What the tests of the frameworks share: a scratch project, and the manual's files."""

from __future__ import annotations

import io
import multiprocessing
import os
import re
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def manual_blocks(page: str) -> list[tuple[str, str]]:
    """Each block of code, after the comment in its first line, which says where it belongs."""
    text = (ROOT / "docs" / page).read_text("utf-8")
    blocks = re.findall(r"^```(?:python|html|js)\n(.*?)^```", text, re.M | re.S)
    return [(block.partition("\n")[0].strip("#/{} "), block) for block in blocks]


def promised_output(code: str) -> str:
    return "".join(re.findall(r"--> (.*\n)", code))


class ProjectCase(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="zfunc-frameworks-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name: str, text: str, mode: str = "w") -> None:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open(mode, encoding="utf-8") as file:
            file.write(text)

    def replace(self, name: str, old: str, new: str) -> None:
        text = (self.folder / name).read_text("utf-8")
        self.assertIn(old, text)
        self.write(name, text.replace(old, new))

    def command(self, *words: str | Path, typed: str = "", succeeds: bool = True) -> str:
        """What it printed: its output if it is to succeed, and otherwise its errors."""
        done = subprocess.run(
            words, cwd=self.folder, input=typed, capture_output=True, text=True, check=False
        )
        self.assertEqual(done.returncode == 0, succeeds, f"{words}\n{done.stdout}{done.stderr}")
        return done.stdout if succeeds else done.stderr

    def python(self, *words: str, typed: str = "", succeeds: bool = True) -> str:
        # Files change within a second here, which a cache of bytecode would not notice.
        return self.command(sys.executable, "-B", *words, typed=typed, succeeds=succeeds)

    def forked(
        self,
        main: Callable[[list[str]], object],
        *words: str,
        typed: str = "",
        succeeds: bool = True,
    ) -> str:
        """All that `main` prints in a process of its own, which need not import it all again."""
        with tempfile.TemporaryFile("w+") as printed:

            def child() -> None:
                os.chdir(self.folder)
                sys.path.insert(0, str(self.folder))
                sys.stdin = io.StringIO(typed)
                for stream in (sys.stdout, sys.stderr):
                    os.dup2(printed.fileno(), stream.fileno())
                main(list(words))

            process = multiprocessing.get_context("fork").Process(target=child)
            process.start()
            process.join()
            printed.seek(0)
            output = printed.read()
        self.assertEqual(process.exitcode == 0, succeeds, f"{words}\n{output}")
        return output


def run_tests() -> None:
    result = unittest.main(exit=False, verbosity=0).result
    failed = len(result.failures) + len(result.errors)
    print(f"{Path(sys.argv[0]).stem}: {max(result.testsRun - failed, 0)} passed, {failed} failed")
    sys.exit(failed > 0)
