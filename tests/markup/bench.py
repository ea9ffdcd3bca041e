"""Times zplain on real pages, beside lxml's text_content for HTML. Usage: bench.py library."""

import sys
import time

import lxml.html
from pages import MANUALS, connect, package_folders, read_pages

ROUNDS = 5


def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def race(db, name, kind, pages):
    sources = [text.encode() for text in pages.values() if text.strip()]
    parser = lxml.html.HTMLParser(encoding="utf-8")

    def ours():
        for source in sources:
            db.execute("SELECT zplain(?, ?)", (source, kind)).fetchone()

    def theirs():
        for source in sources:
            lxml.html.document_fromstring(source, parser).text_content()

    racers = [ours, theirs] if kind == "html" else [ours]
    best = [min(times) for times in zip(*([seconds(r) for r in racers] for _ in range(ROUNDS)))]
    megabytes = sum(map(len, sources)) / 1e6
    speeds = " | ".join(f"{megabytes / taken:.0f}" for taken in best)
    ratio = f"{best[1] / best[0]:.1f}" if kind == "html" else "|"
    print(f"| {name} | {megabytes:.1f} | {speeds} | {ratio} |", flush=True)


def main():
    db = connect(sys.argv[1])
    print("| Pages | MB | `zplain`, MB/s | lxml, MB/s | Times |\n| --- | --- | --- | --- | --- |")
    for name, folder in MANUALS.items():
        race(db, f"{name}'s manual", "html", read_pages([folder], ".html"))
    race(db, "Markdown", "markdown", read_pages(package_folders(), ".md"))
    race(db, "JSON", "json", read_pages(package_folders(), ".json"))


if __name__ == "__main__":
    main()
