"""Measures zsearch and its peers on the published queries. docs/relevance.md has the method."""

import argparse
import signal
import sys
from pathlib import Path

import report
from answers import kept_answers
from corpus import SOURCES, load_collection
from fts5 import Fts5
from npm_peers import NpmPeer
from pg_trgm import PgTrgm
from queries import PUBLISHED_SEED, draw_queries
from zsearch import Zsearch

QUERIES_OF_A_KIND = 50


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library")
    parser.add_argument("output", type=Path, help="the folder for relevance.md and what is kept")
    parser.add_argument("minisearch", type=Path, help="the unpacked package")
    parser.add_argument("ufuzzy", type=Path, help="the unpacked package")
    parser.add_argument("--peers-only", action="store_true", help="leave out zsearch and the file")
    return parser.parse_args()


def main():
    arguments = parse_arguments()
    for ending in (signal.SIGTERM, signal.SIGHUP):  # unwind, so that the peers are stopped
        signal.signal(ending, lambda number, _: sys.exit(128 + number))
    peers = [
        Fts5(),
        NpmPeer("MiniSearch", arguments.minisearch),
        NpmPeer("uFuzzy", arguments.ufuzzy),
        PgTrgm(),
    ]
    text = "Peers: " + ", ".join(f"{peer.name} {peer.version}" for peer in peers) + ".\n\n"
    misses = []
    for name in SOURCES:
        collection = load_collection(name, arguments.output)
        queries = draw_queries(collection, QUERIES_OF_A_KIND, PUBLISHED_SEED)
        texts = [query.text for query in queries]
        figures = {
            peer.name: report.measure(
                queries, kept_answers(peer, collection, texts, arguments.output)
            )
            for peer in peers
        }
        if not arguments.peers_only:
            ours = report.measure(
                queries, list(map(Zsearch(arguments.library, collection).ask, texts))
            )
            misses += report.missed_targets(collection, ours, figures)
            figures = {Zsearch.name: ours, **figures}
        text += report.collection_table(collection, figures)
    if not arguments.peers_only:
        text += report.verdict(misses)
        (arguments.output / "relevance.md").write_text(text)
    print(text, end="")
    sys.exit(1 if misses else 0)


if __name__ == "__main__":
    main()
