"""Titles and bodies from SQLite's documentation and from the German manual pages."""

import html
import re
import subprocess
from pathlib import Path

SQLITE_DOCS = Path("/usr/share/doc/sqlite3")
# Indexes, and pages that repeat others.
SQLITE_LISTS = re.compile(
    r"doc_.*|.*index|.*list|sitemap|requirements|changes|chronology|capi3ref|session|syntax.*"
    r"|fileformat"
)
# The same few sentences and names on hundreds of pages.
MANUAL_CREDITS = re.compile(
    "AUTOR(EN)?|COPYRIGHT|FEHLER MELDEN|KOLOPHON|SIEHE AUCH|ÜBERSETZUNG|VERFÜGBARKEIT"
)
UNSEEN = re.compile(r"<!--.*?-->|<(head|script|style|svg|button)\b.*?</\1>", re.S | re.I)
INLINE_TAG = re.compile(r"</?(a|b|i|u|em|strong|code|tt|var|span|small|sub|sup)\b[^>]*>", re.I)


def plain_text(markup):
    text = re.sub(r"</?[A-Za-z!][^>]*>", " ", INLINE_TAG.sub("", markup))
    return " ".join(html.unescape(text).split())


def sections(page, levels):
    """Each heading of the given levels, with the text up to the next one."""
    _, *parts = re.split(rf"(?is)<h[{levels}]\b[^>]*>(.*?)</h[{levels}]>", UNSEEN.sub(" ", page))
    return zip(map(plain_text, parts[::2]), map(plain_text, parts[1::2]), strict=True)


def sqlite_sections():
    folders = (SQLITE_DOCS, SQLITE_DOCS / "c3ref", SQLITE_DOCS / "session")
    for path in sorted(path for folder in folders for path in folder.glob("*.html")):
        if SQLITE_LISTS.fullmatch(path.stem):
            continue
        for heading, text in sections(path.read_text("utf-8", "replace"), "1-6"):
            title = re.sub(r"^(\d+\.)+\d*\s*", "", heading)
            yield title, re.sub("(This page last modified on|See also lists of Obj).*", "", text)


def german_pages():
    """The title is the page's name with its summary, as `apropos` shows it."""
    files = subprocess.check_output(["dpkg-query", "-L", "manpages-de"], text=True).splitlines()
    for path in map(Path, sorted(files)):
        if not path.match("man/de/man*/*.gz") or path.is_symlink():
            continue
        page = subprocess.check_output(["mandoc", "-T", "html", "-O", "fragment", path], text=True)
        page = page.partition('<table class="foot">')[0]
        texts = [text for name, text in sections(page, "1") if not MANUAL_CREDITS.fullmatch(name)]
        if texts:
            yield texts[0], " ".join(texts[1:])
