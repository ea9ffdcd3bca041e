"""Turns answers into the tables of docs/relevance.md, and says which targets are met."""

from dataclasses import dataclass
from statistics import mean, median

from queries import KINDS

OURS = ("zindex", "zsearch")
LEAST_MEAN = 0.86
BEHIND_BEST_PEER = 0.005
BEHIND_ZSEARCH = 0.01
BEHIND_ZSEARCH_IN_A_KIND = 0.04
ZSEARCH_BEHIND_IN_A_KIND = 0.03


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


def lagging(rows, engine, rival_of, most_behind):
    """The rows in which the engine is too far behind the rival that `rival_of` picks there."""
    for label, figures in rows.items():
        rival = rival_of(figures)
        if round(figures[rival] - figures[engine], 9) > most_behind:
            yield f"{label} ({figures[engine]:.3f} against {figures[rival]:.3f} for {rival})"


def verdict(target, misses):
    misses = "; ".join(misses)
    return f"- {target}: " + (f"**missed** on {misses}.\n" if misses else "met.\n")


def judged_section(results):
    """`results` holds nDCG@10 by collection and engine."""
    average = {"the mean": means(results.values())}
    rows = results | {"Mean": average["the mean"]}
    text = table("Collection", {label: best_in_bold(row) for label, row in rows.items()})
    if "zindex" not in rows["Mean"]:
        return text
    ours = rows["Mean"]["zindex"]
    text += verdict(
        f"`zindex` has a mean of {LEAST_MEAN} or more",
        [f"these collections ({ours:.4f})"] * (ours < LEAST_MEAN),
    )
    text += verdict("It is ahead of every peer's mean", lagging(average, "zindex", best_peer, 0))
    text += verdict(
        f"It is nowhere more than {BEHIND_BEST_PEER} behind the best peer",
        lagging(results, "zindex", best_peer, BEHIND_BEST_PEER),
    )
    return text + "\n"


def simulated_targets(results):
    wholes = {f"`{name}`": overall(engines) for name, engines in results.items()}
    kinds = {
        f"`{name}`, {kind}": of_kind(engines, kind)
        for name, engines in results.items()
        for kind in KINDS
    }
    engines, text = set(next(iter(results.values()))), ""
    if engines >= set(OURS):
        text += verdict(
            f"`zindex` is at most {BEHIND_ZSEARCH} behind `zsearch` on each collection",
            lagging(wholes, "zindex", lambda _: "zsearch", BEHIND_ZSEARCH),
        )
        text += verdict(
            f"It is at most {BEHIND_ZSEARCH_IN_A_KIND} behind in each kind of each collection",
            lagging(kinds, "zindex", lambda _: "zsearch", BEHIND_ZSEARCH_IN_A_KIND),
        )
    if "zsearch" in engines and engines - set(OURS):
        text += verdict(
            "`zsearch` is ahead of every peer on each collection",
            lagging(wholes, "zsearch", best_peer, 0),
        )
        text += verdict(
            f"It is at most {ZSEARCH_BEHIND_IN_A_KIND} behind the best peer in each kind of each",
            lagging(kinds, "zsearch", best_peer, ZSEARCH_BEHIND_IN_A_KIND),
        )
    return text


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
    return table("Collection, or kind", rows) + simulated_targets(results)
