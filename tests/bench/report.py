"""Turns timings into tables, of which publish.py takes a part, and the chart of docs/speed.md."""

from collections import Counter
from dataclasses import dataclass
from statistics import geometric_mean
from xml.sax.saxutils import escape

from races import Race


@dataclass
class Timing:
    race: Race
    floor: float
    kernels: dict[str, float]  # the best kernel first
    peers: dict[str, float]

    @property
    def ours(self):
        return next(iter(self.kernels.values()))

    @property
    def lead(self):
        return min(self.peers.values()) / self.ours


def grouped(timings, key):
    groups = {}
    for timing in timings:
        groups.setdefault(key(timing.race), []).append(timing)
    return groups


def times_floor(timings, time_of):
    return geometric_mean(time_of(timing) / timing.floor for timing in timings)


def table(title, header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return f"### {title}\n\n" + "".join("| " + " | ".join(line) + " |\n" for line in lines) + "\n"


def job_row(job, timings):
    row = [job, str(len(timings))]
    for kernel in timings[0].kernels:
        row.append(f"{times_floor(timings, lambda t, name=kernel: t.kernels[name]):.2f}")
    leads = [timing.lead for timing in timings if timing.peers]
    if not leads:
        return row + ["no peer", "", ""]
    lost = sum(lead < 1 for lead in leads)
    return row + [f"{geometric_mean(leads):.2f}", f"{min(leads):.2f}", str(lost)]


def by_job(timings):
    header = ["Job", "Queries", *timings[0].kernels, "Lead", "Worst lead", "Queries lost"]
    return table(
        "By job: times the floor on each kernel",
        header,
        [job_row(*group) for group in grouped(timings, lambda r: r.job).items()],
    )


def by_kind(timings):
    rows = []
    for job, group in grouped(timings, lambda race: race.job).items():
        worst = max(timing.ours / timing.floor for timing in group)
        row = job_row(job, group)[:-3] + [f"{worst:.2f}", ""]
        if raced := [timing for timing in group if timing.peers]:
            leads = (
                min(min(t.peers.values()) / t.kernels[k] for t in raced) for k in group[0].kernels
            )
            row[-1] = ", ".join(f"{lead:.1f}" for lead in leads)
        rows.append(row)
    header = ["Kind", "Queries", *timings[0].kernels, "Worst on the best", "Worst lead on each"]
    return table("Other kinds of query: times the floor", header, rows)


def by_table(timings):
    jobs = grouped(timings, lambda race: race.job)
    rows = []
    for name, group in grouped(timings, lambda race: race.table).items():
        cells = grouped(group, lambda race: race.job)
        figures = {job: f"{times_floor(cell, lambda t: t.ours):.2f}" for job, cell in cells.items()}
        floor = min(timing.floor for timing in group)
        rows.append([name, f"{floor * 1000:.1f}", *(figures.get(job, "") for job in jobs)])
    return table(
        "By table: times the floor on the best kernel", ["Table", "Floor, ms", *jobs], rows
    )


def by_peer(timings):
    rows = []
    for job, group in grouped(timings, lambda race: race.job).items():
        fastest = Counter(min(t.peers, key=t.peers.get) for t in group if t.peers)
        for peer in dict.fromkeys(name for timing in group for name in timing.peers):
            ran = [timing for timing in group if peer in timing.peers]
            cost = times_floor(ran, lambda t, name=peer: t.peers[name])
            against = geometric_mean(t.peers[peer] / max(t.kernels.values()) for t in ran)
            rows.append(
                [job, peer, str(len(ran)), f"{cost:.2f}", str(fastest[peer]), f"{against:.2f}"]
            )
    header = [
        "Job",
        "Peer",
        "Queries",
        "Times the floor",
        "Fastest peer in",
        "Lead of our slowest kernel",
    ]
    return table("The peers", header, rows)


def worst_leads(timings):
    rows = []
    for job, group in grouped((t for t in timings if t.peers), lambda race: race.job).items():
        worst = min(group, key=lambda timing: timing.lead)
        query = worst.race.label.strip().replace("|", "\\|")
        peer = min(worst.peers, key=worst.peers.get)
        rows.append([job, worst.race.table, f"`{query}`", peer, f"{worst.lead:.2f}"])
    return table(
        "The worst lead of each job", ["Job", "Table", "Query", "Fastest peer", "Lead"], rows
    )


def comparisons(ratios):
    rows = [[label, against, f"{ratio:.2f}"] for (label, against), ratio in ratios.items()]
    return table("Cliffs, on the best kernel", ["Query", "Against", "Times as long"], rows)


def slowest(costs):
    rows = [[label, f"{seconds * 1e9:,.0f}"] for label, seconds in costs.items()]
    return table("The slowest inputs", ["Slowest input", "ns a character"], rows)


def chart(timings):
    """For each job, a bar for us and one for the fastest peer of each query."""
    bars = []
    for job, group in grouped(timings, lambda race: race.job).items():
        bars.append((job.replace("`", ""), "zfunc", times_floor(group, lambda t: t.ours)))
        if raced := [timing for timing in group if timing.peers]:
            bars.append(("", "fastest peer", times_floor(raced, lambda t: min(t.peers.values()))))
    left, scale = 190, 400 / max(bar[2] for bar in bars)
    parts, y = [], 34
    for job, who, value in bars:
        y += 28 if job else 18
        colour = "#1f6feb" if job else "#afb8c1"
        width = value * scale
        parts += [
            f'<text x="{left - 8}" y="{y}" text-anchor="end">{escape(job)}</text>',
            f'<rect x="{left}" y="{y - 12}" width="{width:.1f}" height="15" fill="{colour}"/>',
            f'<text x="{left + width + 6:.1f}" y="{y}">{value:.2f} {who}</text>',
        ]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="720" height="{y + 20}"'
            ' font-family="sans-serif" font-size="13" fill="#1f2328">',
            '<rect width="100%" height="100%" fill="#fff"/>',
            '<text x="12" y="24" font-weight="bold">Query time, as a multiple of reading the rows'
            " (dashed line; shorter is better)</text>",
            *parts,
            f'<path d="M{left + scale:.1f} 42V{y + 10}" stroke="#1f2328" stroke-dasharray="3"/>',
            "</svg>\n",
        ]
    )
