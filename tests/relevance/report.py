"""Turns answers into the tables of docs/relevance.md."""

from dataclasses import dataclass
from statistics import mean, median

from queries import KINDS

OURS = ("zindex", "zsearch")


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


def table(corner, rows):
    """`rows` holds, by its label, each row's cells by their column."""
    columns = list(next(iter(rows.values())))
    lines = [[corner, *columns], ["---"] * (len(columns) + 1)]
    lines += [[label, *cells.values()] for label, cells in rows.items()]
    return "".join("| " + " | ".join(line) + " |\n" for line in lines) + "\n"


def best_in_bold(figures):
    cells = {engine: f"{figure:.3f}" for engine, figure in figures.items()}
    best = max(cells.values())
    return {engine: f"**{cell}**" if cell == best else cell for engine, cell in cells.items()}


def means(rows):
    rows = list(rows)
    return {engine: mean(row[engine] for row in rows) for engine in rows[0]}


def of_kind(engines, kind):
    return {engine: figures.by_kind[kind] for engine, figures in engines.items()}


def overall(engines):
    return {engine: figures.overall for engine, figures in engines.items()}


def best_peer(figures):
    return max((engine for engine in figures if engine not in OURS), key=figures.get)


def judged_section(results):
    """`results` holds nDCG@10 by collection and engine."""
    rows = results | {"Mean": means(results.values())}
    return table("Collection", {label: best_in_bold(row) for label, row in rows.items()})


def simulated_section(results):
    """`results` holds Figures by collection and engine."""
    rows = {f"`{name}`": best_in_bold(overall(engines)) for name, engines in results.items()}
    for kind in KINDS:
        rows[kind] = best_in_bold(means(of_kind(engines, kind) for engines in results.values()))
    counts = means(
        {engine: figures.median_rows for engine, figures in engines.items()}
        for engines in results.values()
    )
    rows["Median rows"] = {engine: f"{count:,.0f}" for engine, count in counts.items()}
    return table("Collection, or kind", rows)
