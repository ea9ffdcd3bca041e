"""Measures zsearch alone, apart from the published queries and the held-out collection."""

import argparse
import re
from pathlib import Path
from statistics import mean

import report
from corpus import SOURCES, load_collection
from queries import PUBLISHED_SEED, draw_queries
from zsearch import Zsearch

TUNING_COLLECTIONS = [name for name, source in SOURCES.items() if not source.held_out]


def print_loss(collection, zsearch, query, answer):
    def describe(id):
        return f"{zsearch.score(query.text, id):9.4f}  {collection.documents[id].title}  (id {id})"

    ids = answer.first_ids
    place = f"place {ids.index(query.target) + 1}" if query.target in ids else "not shown"
    print(f"{collection.name}, {query.kind}: {query.text!r}: {place}, {answer.rows} rows")
    print("  target", describe(query.target))
    if ids:
        print("  winner", describe(ids[0]))


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library")
    parser.add_argument("output", type=Path, help="the folder that keeps the collections")
    parser.add_argument("--queries", type=int, default=200, help="of each kind and collection")
    parser.add_argument("--seed", type=int, default=PUBLISHED_SEED + 1)
    parser.add_argument("--only", choices=TUNING_COLLECTIONS)
    parser.add_argument(
        "--losses",
        nargs="?",
        const="",
        metavar="KINDS",
        help="print the queries whose document is not first; optionally a regex over the kinds",
    )
    arguments = parser.parse_args()
    if arguments.queries < 1:
        parser.error("--queries must be at least 1")
    return arguments


def main():
    arguments = parse_arguments()
    figures = {}
    for name in [arguments.only] if arguments.only else TUNING_COLLECTIONS:
        collection = load_collection(name, arguments.output)
        zsearch = Zsearch(arguments.library, collection)
        queries = draw_queries(collection, arguments.queries, arguments.seed)
        answers = [zsearch.ask(query.text) for query in queries]
        figures[name] = report.measure(queries, answers)
        for query, answer in zip(queries, answers, strict=True):
            is_wanted = arguments.losses is not None and re.search(arguments.losses, query.kind)
            if is_wanted and report.reciprocal_rank(query, answer) < 1:
                print_loss(collection, zsearch, query, answer)
    print(report.table(f"zsearch, seed {arguments.seed}", figures), end="")
    print(f"Mean of the collections: {mean(cell.overall for cell in figures.values()):.4f}")


if __name__ == "__main__":
    main()
