"""Turns answers into the tables of docs/relevance.md, and checks the targets."""

from dataclasses import dataclass
from statistics import mean, median

from queries import KINDS

MOST_BEHIND = 0.03


@dataclass
class Figures:
    by_kind: dict[str, float]  # mean reciprocal ranks
    overall: float
    median_rows: float


def reciprocal_rank(query, answer):
    ids = answer.first_ids
    return 1 / (ids.index(query.target) + 1) if query.target in ids else 0


def measure(queries, answers):
    ranks = {kind: [] for kind in KINDS}
    for query, answer in zip(queries, answers, strict=True):
        ranks[query.kind].append(reciprocal_rank(query, answer))
    by_kind = {kind: mean(ranks[kind]) for kind in KINDS}
    return Figures(by_kind, mean(by_kind.values()), median(answer.rows for answer in answers))


def table(title, columns):
    """`columns` holds figures by the name of an engine or of a collection."""
    cells = columns.values()
    lines = [
        ["Query", *columns],
        ["---"] * (len(columns) + 1),
        *([kind, *(f"{cell.by_kind[kind]:.3f}" for cell in cells)] for kind in KINDS),
        ["**All**", *(f"**{cell.overall:.3f}**" for cell in cells)],
        ["Median rows", *(f"{cell.median_rows:g}" for cell in cells)],
    ]
    return f"### {title}\n\n" + "".join("| " + " | ".join(line) + " |\n" for line in lines) + "\n"


def collection_table(collection, engines):
    held_out = ", held out from tuning" * collection.source.held_out
    return table(f"`{collection.name}`: {len(collection.documents):,} documents{held_out}", engines)


def missed_targets(collection, ours, peers):
    for name, peer in peers.items():
        if ours.overall <= peer.overall:
            figures = f"{ours.overall:.3f} against {peer.overall:.3f}"
            yield f"`{collection.name}`, all queries: {figures} for {name}"
    for kind in KINDS:
        name, best = max(peers.items(), key=lambda item: item[1].by_kind[kind])
        if round(best.by_kind[kind] - ours.by_kind[kind], 9) > MOST_BEHIND:
            figures = f"{ours.by_kind[kind]:.3f} against {best.by_kind[kind]:.3f}"
            yield f"`{collection.name}`, {kind}: {figures} for {name}"


def verdict(misses):
    text = "### Targets\n\nTo be ahead of every peer on each collection, and in no kind of query"
    text += f" more than {MOST_BEHIND} behind the best.\n"
    if not misses:
        return text + "Both are met.\n"
    return text + "Missed on:\n\n" + "".join(f"- {miss}\n" for miss in misses)
