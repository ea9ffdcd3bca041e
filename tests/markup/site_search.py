"""Runs sql/site_search.sh on a folder that changes, and on Python's manual."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from pages import MANUALS

SCRIPT = Path(__file__).resolve().parents[2] / "sql/site_search.sh"


def search(folder, query, database):
    done = subprocess.run([SCRIPT, folder, query, database], stdout=subprocess.PIPE, check=True)
    return done.stdout.decode().replace(f"{folder}/", "")


def answers(scratch):
    """Pairs of what the script prints and what it should."""
    site, database = scratch / "Zoë's $site", scratch / "site.db"
    (site / "notes.md").mkdir(parents=True)
    yield search(site, "tea", database), ""
    page, note = site / "menu.html", site / "notes.md/a.md"
    page.write_bytes(b"<title>Menu</title><p style='color:red'>Caf\xe9 and <b>tea</b>")
    note.write_text("# Paint\n\nPick a **color** for [Zoë's](x) room")
    (site / "other.txt").write_text("color")
    os.utime(page, (1000, 1000))
    yield search(
        site, "color", database
    ), "notes.md/a.md\n  Paint\n  Pick a [color] for Zoë's room\n"
    yield search(site, "cafe ');\n.quit", database), "menu.html\n  Menu\n  [Café] and tea\n"
    page.write_text("<h1>Color</h1>chart")
    note.unlink()
    yield search(site, "color", database), "menu.html\n  [Color]\n  chart\n"
    found = search(MANUALS["Python"], "sqlite3 databases", scratch / "python.db")
    yield found.partition("\n")[0], "library/sqlite3.html"


def main():
    with tempfile.TemporaryDirectory() as scratch:
        pairs = list(answers(Path(scratch)))
    wrong = [pair for pair in pairs if pair[0] != pair[1]]
    for printed, expected in wrong:
        print(f"FAILED: expected {expected!r}, got {printed!r}")
    print(f"site_search: {len(pairs) - len(wrong)} passed, {len(wrong)} failed")
    return bool(wrong)


if __name__ == "__main__":
    sys.exit(main())
