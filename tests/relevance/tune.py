"""Measures zindex quickly: on the judged collections, and on other simulated queries than the
published ones, without the held-out collection. On request it measures what finding.py does."""

import argparse
import json
import math
import re
from pathlib import Path

import report
from answers import kept_answers
from corpus import SOURCES, load_collection
from finding import finding_section, other_languages
from judged import judged_collections, mean_ndcg, ndcg
from ours import LiteralZindex, Zindex, Zsearch
from queries import KINDS, PUBLISHED_SEED, draw_queries

TUNING_COLLECTIONS = [name for name, source in SOURCES.items() if not source.held_out]
ENGINES = {"zindex": (LiteralZindex, Zindex), "zsearch": (Zsearch, Zsearch)}  # real, simulated
SHOWN_CHARACTERS = 160


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library")
    parser.add_argument("output", type=Path, help="the folder that keeps the collections")
    parser.add_argument("judged", type=Path, help="the folder of judged collections")
    parser.add_argument("--engine", choices=ENGINES, default=Zindex.name)
    parser.add_argument(
        "--only", default="", help="'real', 'simulated', 'finding', or a regex over the names"
    )
    parser.add_argument("--queries", type=int, default=200, help="of each kind and collection")
    parser.add_argument("--seed", type=int, default=PUBLISHED_SEED + 1)
    parser.add_argument("--no-zsearch", action="store_true", help="leave it out beside zindex")
    parser.add_argument(
        "--losses",
        nargs="?",
        const="",
        metavar="KINDS",
        help="print the queries whose best row is not first; optionally a regex over the kinds",
    )
    arguments = parser.parse_args()
    if arguments.queries < 1:
        parser.error("--queries must be at least 1")
    return arguments


def shows_losses(arguments, kind):
    return arguments.losses is not None and re.search(arguments.losses, kind)


def print_loss(collection, label, text, wanted, answer):
    def describe(id):
        line = " ".join(" | ".join(collection.documents[id]).split())
        return f"{id:6} {line[:SHOWN_CHARACTERS]}"

    ids = answer.first_ids
    place = f"place {ids.index(wanted) + 1}" if wanted in ids else "not shown"
    print(f"{collection.name}, {label}: {text!r}: {place}")
    print("  wanted", describe(wanted))
    print("  first ", describe(ids[0]) if ids else "no row")


def compared(ours, theirs):
    return f"{ours:.4f}" + ("" if math.isnan(theirs) else f" ({ours - theirs:+.4f})")


def real_queries(engine, arguments):
    path = arguments.output / "best_peers.json"
    best = json.loads(path.read_text()) if path.exists() else {}
    wanted, results = "" if arguments.only == "real" else arguments.only, {}
    for collection, queries in judged_collections(arguments.judged, wanted):
        answers = engine.answers(collection, [query.text for query in queries])
        theirs = best.get(collection.name, math.nan)
        results[collection.name] = {"ours": mean_ndcg(queries, answers), "theirs": theirs}
        for query, answer in zip(queries, answers, strict=True):
            target = max(query.grades, key=query.grades.get, default=None)
            first = next(iter(answer.first_ids), None)
            is_lost = query.grades.get(first, 0) < query.grades.get(target, 0)
            if is_lost and shows_losses(arguments, "real"):
                label = f"nDCG {ndcg(query, answer):.2f}"
                print_loss(collection, label, query.text, target, answer)
    if not results:
        return ""
    results["Mean"] = report.means(results.values())
    column = f"{engine.name} (its lead on the best peer)"
    return report.table("Real", {name: {column: compared(**row)} for name, row in results.items()})


def simulated_answers(engine, collection, queries, arguments):
    """By engine."""
    texts = [query.text for query in queries]
    answers = {engine.name: engine.answers(collection, texts)}
    if engine.name != Zsearch.name and not arguments.no_zsearch:
        zsearch = Zsearch(arguments.library)
        answers[zsearch.name] = kept_answers(zsearch, collection, texts, arguments.output)
    for place, query in enumerate(queries):
        ranks = {name: report.reciprocal_rank(query, own[place]) for name, own in answers.items()}
        if ranks[engine.name] < 1 and shows_losses(arguments, query.kind):
            label = query.kind + ", behind zsearch" * (ranks[engine.name] < max(ranks.values()))
            print_loss(collection, label, query.text, query.target, answers[engine.name][place])
    return answers


def simulated_queries(engine, arguments):
    def cell(figures):
        theirs = figures[Zsearch.name] if len(figures) > 1 else math.nan
        return compared(figures[engine.name], theirs)

    results = {}
    for name in TUNING_COLLECTIONS:
        if arguments.only == "simulated" or re.search(arguments.only, name):
            collection = load_collection(name, arguments.output)
            queries = draw_queries(collection, arguments.queries, arguments.seed)
            answers = simulated_answers(engine, collection, queries, arguments)
            results[name] = {who: report.measure(queries, own) for who, own in answers.items()}
    if not results:
        return ""
    rows = {
        kind: {name: report.of_kind(engines, kind) for name, engines in results.items()}
        for kind in KINDS
    }
    rows["All"] = {name: report.overall(engines) for name, engines in results.items()}
    for label, row in rows.items():
        row["Mean"] = report.means(row.values())
        rows[label] = {name: cell(figures) for name, figures in row.items()}
    corner = f"{engine.name}, seed {arguments.seed} (its lead on zsearch)"
    return report.table(corner, rows)


def main():
    arguments = parse_arguments()
    if arguments.only == "finding":
        others = other_languages(arguments.output, arguments.judged)
        text = finding_section(arguments.library, others)
    else:
        for_real, for_simulated = (kind(arguments.library) for kind in ENGINES[arguments.engine])
        text = real_queries(for_real, arguments) + simulated_queries(for_simulated, arguments)
    if not text:
        raise SystemExit(f"No collection matches {arguments.only!r}.")
    print(text, end="")


if __name__ == "__main__":
    main()
