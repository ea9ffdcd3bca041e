"""Runs SQL through the sqlite3 shell, on every kernel, and compares what it prints.

What a statement should print follows it on lines that start with `-->`; other statements must
print nothing. In a Markdown file, the ```sql blocks together are one session. A file whose first
line ends in "Also in UTF-16." is run in such a database too.
"""

import argparse
import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
KERNELS = ("portable", "avx2", "avx512", "neon", "simd128")
BREAK = "--- next example ---"
# Each version of the shell words an error differently, and newer ones point into the statement.
SHELL_ERROR = re.compile(r"^(?:Error:|\w+ error) near line \d+: (.*?)(?: \(\d+\))?$", re.M)
POINTER = re.compile(r"^  .*\n.*(\^--- error here|error here ---\^)\n", re.M)


def examples_in(path):
    """Pairs of statements and their expected output."""
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".md":
        text = "".join(re.findall(r"^```sql\n(.*?)^```", text, re.M | re.S))
    text = re.sub(r"^\.load \S*zfunc\n", "", text, flags=re.M)
    parts = re.split(r"((?:^-->.*\n)+)", text, flags=re.M) + [""]
    outputs = (re.sub(r"^--> ?", "", part, flags=re.M) for part in parts[1::2])
    return [pair for pair in zip(parts[::2], outputs, strict=True) if pair[0].strip()]


def run_shell(arguments, kernel, script):
    load = f".load '{arguments.load}'\n" if arguments.load else ""
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            shlex.split(arguments.shell),
            input=(load + script).encode(),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            cwd=folder,
            env=os.environ | {"ZFUNC_KERNEL": kernel},
            check=False,
        )
    output = done.stdout.decode(errors="backslashreplace").replace("\r\n", "\n")
    if done.returncode not in (0, 1):  # 1 only says that some statement failed
        output += f"the shell ended with status {done.returncode}\n"
    return SHELL_ERROR.sub(r"error: \1", POINTER.sub("", output))


def run_file(arguments, kernel, path, encoding):
    """Yields whether each example passed."""
    examples = examples_in(path)
    if not examples:
        return
    script = f".print {BREAK}\n".join(statements for statements, _ in examples)
    script = f"PRAGMA encoding = '{encoding}';\n{script}"
    outputs = run_shell(arguments, kernel, script).split(BREAK + "\n")
    outputs += ["(the shell stopped early)\n"] * (len(examples) - len(outputs))
    for (statements, expected), output in zip(examples, outputs, strict=True):
        if output != expected:
            print(f"FAILED: {path.name}, {kernel}, {encoding}\n{statements.strip()}")
            print(f"expected:\n{expected}got:\n{output}")
        yield output == expected


def untested_names(arguments, files):
    """Our functions and tables that no file calls."""
    listed = "SELECT name FROM pragma_function_list UNION SELECT name FROM pragma_module_list;\n"
    names = set(run_shell(arguments, "", listed).split()) - {"zeroblob", "zipfile", "zipfile_cds"}
    text = "".join(statements for path in files for statements, _ in examples_in(path))
    return [
        name
        for name in names
        if name.startswith("z") and not re.search(rf"{name}\(|FROM {name}\b", text)
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shell", default="sqlite3", help="a command line")
    parser.add_argument("--load", type=lambda path: Path(path).resolve(), help="the library")
    parser.add_argument("--expect", help="the kernel that must be chosen by default")
    parser.add_argument("--utf8-only", action="store_true", help="for an SQLite without UTF-16")
    arguments = parser.parse_args()

    tests = sorted(ROOT.glob("tests/sql/*.sql"))
    manual = [*sorted(ROOT.glob("sql/*.sql")), ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    results = []
    for kernel in KERNELS:
        answer = run_shell(arguments, kernel, "SELECT zfunc_kernel();\n")
        if kernel != "portable" and f"ZFUNC_KERNEL={kernel} is not a kernel" in answer:
            print(f"skipped: {kernel}")
            continue
        results.append(answer == kernel + "\n")
        for path in tests + manual:
            both = path.read_text(encoding="utf-8").partition("\n")[0].endswith("Also in UTF-16.")
            both = both and not arguments.utf8_only
            for encoding in ("UTF-8", "UTF-16le", "UTF-16be") if both else ("UTF-8",):
                results += run_file(arguments, kernel, path, encoding)
    for where, files in (("tests/sql", tests), ("the reference", [ROOT / "docs/reference.md"])):
        missing = untested_names(arguments, files)
        results.append(not missing)
        if missing:
            print(f"FAILED: {where} never calls {missing}")
    about = "SELECT 'SQLite ' || sqlite_version() || ' chooses ' || zfunc_kernel();\n"
    choice = run_shell(arguments, "", about).strip()
    print(choice)
    if arguments.expect:
        results.append(choice.endswith(f"chooses {arguments.expect}"))
    print(f"sql: {sum(results)} passed, {results.count(False)} failed")
    return not all(results)


if __name__ == "__main__":
    sys.exit(main())
