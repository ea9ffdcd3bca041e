"""Measures zindex, zsearch and their peers. docs/relevance.md has the method."""

import argparse
import json
import os
import shutil
import signal
import sys
from pathlib import Path

import report
from answers import kept_answers
from corpus import SOURCES, load_collection
from finding import finding_section, other_languages
from fts5 import Fts5
from judged import judged_collections, mean_ndcg
from judged_peers import Fts5AnyTerm, Lucene
from meilisearch import Meilisearch
from npm_peers import NpmPeer
from ours import LiteralZindex, Zindex, Zsearch
from pg_trgm import PgTrgm
from queries import PUBLISHED_SEED, draw_queries

QUERIES_OF_A_KIND = 50


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library")
    parser.add_argument("output", type=Path, help="the folder for relevance.md and what is kept")
    parser.add_argument("judged", type=Path, help="the folder of judged collections")
    parser.add_argument("minisearch", type=Path, help="the unpacked package")
    parser.add_argument("ufuzzy", type=Path, help="the unpacked package")
    parser.add_argument("--only", choices=("real", "simulated", "finding"))
    parser.add_argument("--no-zindex", action="store_true")
    parser.add_argument("--peers-only", action="store_true", help="leave out zindex and zsearch")
    return parser.parse_args()


def our_engines(arguments, zindex, counts_rows):
    kinds = [] if arguments.peers_only else [Zsearch] if arguments.no_zindex else [zindex, Zsearch]
    return [kind(arguments.library, counts_rows) for kind in kinds]


def meilisearch_if_installed():
    named = os.environ.get("MEILISEARCH")
    if program := shutil.which(named or "meilisearch"):
        return [Meilisearch(program)]
    if named:
        sys.exit(f"MEILISEARCH names no program: {named}")
    print("Meilisearch is left out: it is not on PATH, nor named in MEILISEARCH.", file=sys.stderr)
    return []


def all_answers(ours, peers, collection, queries, folder):
    texts = [query.text for query in queries]
    answers = {engine.name: engine.answers(collection, texts) for engine in ours}
    return answers | {peer.name: kept_answers(peer, collection, texts, folder) for peer in peers}


def heading(title, measure, peers):
    versions = {peer.name.partition(",")[0]: peer.version for peer in peers}
    names = ", ".join(f"{name} {version}" for name, version in versions.items())
    return f"### {title}\n\n{measure}. The peers are {names}.\n\n"


def real_queries(arguments):
    collections = list(judged_collections(arguments.judged))
    if not collections:
        return ""
    ours = our_engines(arguments, LiteralZindex, counts_rows=False)
    peers = [Fts5AnyTerm(), Lucene(is_fuzzy=False), Lucene(is_fuzzy=True)]
    peers += meilisearch_if_installed()
    peers += [NpmPeer("MiniSearch", arguments.minisearch, "minisearch_any.js")]
    results = {}
    for collection, queries in collections:
        answers = all_answers(ours, peers, collection, queries, arguments.output)
        results[collection.name] = {name: mean_ndcg(queries, own) for name, own in answers.items()}
    best = {name: figures[report.best_peer(figures)] for name, figures in results.items()}
    (arguments.output / "best_peers.json").write_text(json.dumps(best))  # for tune.py
    measure = "The figures are nDCG@10"
    return heading("Real queries", measure, peers) + report.judged_section(results)


def simulated_queries(arguments):
    ours = our_engines(arguments, Zindex, counts_rows=True)
    peers = [
        Fts5(),
        NpmPeer("MiniSearch", arguments.minisearch, "minisearch.js"),
        NpmPeer("uFuzzy", arguments.ufuzzy, "ufuzzy.js"),
        PgTrgm(),
    ]
    results = {}
    for name in SOURCES:
        collection = load_collection(name, arguments.output)
        queries = draw_queries(collection, QUERIES_OF_A_KIND, PUBLISHED_SEED)
        answers = all_answers(ours, peers, collection, queries, arguments.output)
        results[name] = {engine: report.measure(queries, own) for engine, own in answers.items()}
    measure = "The figures are mean reciprocal ranks, from `title` on over all four collections"
    return heading("Simulated queries", measure, peers) + report.simulated_section(results)


def finding(arguments):
    if arguments.peers_only or arguments.no_zindex:
        return ""
    return finding_section(arguments.library, other_languages(arguments.output, arguments.judged))


def main():
    arguments = parse_arguments()
    for ending in (signal.SIGTERM, signal.SIGHUP):  # unwind, so that the peers are stopped
        signal.signal(ending, lambda number, _: sys.exit(128 + number))
    parts = {"real": real_queries, "simulated": simulated_queries, "finding": finding}
    sections = []
    for name, part in parts.items():
        sections.append(part(arguments) if arguments.only in (None, name) else "")
        print(sections[-1], end="", flush=True)
    if all(sections):
        (arguments.output / "relevance.md").write_text("".join(sections).rstrip() + "\n")


if __name__ == "__main__":
    main()
