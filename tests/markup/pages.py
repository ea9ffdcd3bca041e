"""Real pages, from Debian's packages and from npm's own modules."""

import gzip
import os
import shutil
import sqlite3
from pathlib import Path

DOCS = Path("/usr/share/doc")
MANUALS = {
    "Python": DOCS / "python3.11/html",
    "PostgreSQL": DOCS / "postgresql-doc-15/html",
    "SQLite": DOCS / "sqlite3",
}


def connect(library):
    db = sqlite3.connect(":memory:")
    db.enable_load_extension(True)
    db.load_extension(library)
    return db


def zplain(db, text, kind):
    return db.execute("SELECT zplain(?, ?)", (text, kind)).fetchone()[0]


def read_pages(folders, suffix):
    """The distinct texts of the files, by path. Debian compresses the larger ones."""
    paths = {}
    for folder in folders:
        for path in sorted([*folder.rglob(f"*{suffix}"), *folder.rglob(f"*{suffix}.gz")]):
            if path.is_file():
                data = path.read_bytes()
                data = gzip.decompress(data) if path.suffix == ".gz" else data
                paths.setdefault(data.decode("utf-8-sig", errors="replace"), path)
    if not paths:
        raise SystemExit(f"no {suffix} files in {', '.join(map(str, folders))}")
    return {path: text for text, path in paths.items()}


def package_folders():
    """Where packages keep Markdown and JSON."""
    npm = Path(os.path.realpath(shutil.which("npm") or "/usr/share/nodejs/npm/bin/npm"))
    return [DOCS, npm.parent.parent]
