"""A slow scorer that reads every row, for scores.py. It takes only the weights from formula.h.

It knows the words that scores.py makes: plain ASCII, with an s for their one other form, and too
short for compounds or pieces.
"""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path

FORMULA = (Path(__file__).resolve().parents[2] / "ext/query/score/formula.h").read_text()
W = {name: float(value) for name, value in re.findall(r"\b([A-Z_]+) = ([\d.]+)", FORMULA)}
FAR = 1 << 32  # between the positions of two columns


@dataclass
class Row:
    id: int
    columns: list[list[str]]
    boost: int

    def length(self):
        return rounded(sum(map(len, self.columns)))


@dataclass
class Term:
    """What a clause may be found as."""

    words: tuple[str, ...]
    likeness: float
    kind: str
    satisfies: bool = True
    weight: float = 0


@dataclass
class Clause:
    words: tuple[str, ...]
    terms: list[Term] = field(default_factory=list)

    def most(self):
        return max((term.weight for term in self.terms), default=0)


def rounded(length):
    shift = max(length.bit_length() - 5, 0) if length >= 64 else 0
    return length >> shift << shift


def typos(a, b):
    """Whether they are one typo apart."""
    if a[:1] == b[:1]:
        return bool(a) and typos(a[1:], b[1:])
    return a[1:] in (b[1:], b) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


class Table:
    """`stored` are the rows that count toward a term's rarity, with those that have gone."""

    def __init__(self, rows, stored, weights, searched):
        self.rows, self.stored, self.searched = rows, stored, searched
        self.counted = [row for row in rows if row.length()]
        self.usual = (sum(row.length() for row in rows) + 1) / (len(self.counted) + 1)
        titles = sum(len(row.columns[0]) for row in rows)
        self.usual_title = (titles + 1) / (len(self.counted) + 1)
        self.top_boost = max(map(self.logarithm, (row.boost for row in stored)))
        self.weights = [weight / max(weights[1:]) for weight in weights]
        self.title_share = min(max(self.weights[0] - 1, 0), 1)
        self.weights[0] -= self.title_share
        self.vocabulary = sorted({w for r in stored for c in searched for w in r.columns[c]})

    @staticmethod
    def logarithm(boost):
        mantissa, exponent = math.frexp(1 + boost)
        return exponent + 2 * mantissa - 2

    def places(self, row, words):
        return [
            column * FAR + at
            for column in self.searched
            for at, word in enumerate(row.columns[column])
            if word == words[0] and tuple(row.columns[column][at : at + len(words)]) == words
        ]

    def having(self, words, live=False):
        rows = self.rows if live or len(words) > 1 else self.stored
        return sum(bool(self.places(row, words)) for row in rows)

    def idf(self, rows):
        count = len(self.counted)
        return math.log(1 + (count - min(rows, count) + 0.5) / (min(rows, count) + 0.5))

    def expand(self, word, is_exact, may_start, is_finished):
        terms = []
        for other in self.vocabulary:
            start = W["AS_FINISHED_START" if is_finished else "AS_START"]
            start /= 1 + W["PER_UNTYPED"] * max(len(other) - len(word), 0)
            is_start = may_start and other.startswith(word)
            is_form = not is_exact and (other == word + "s" or word == other + "s")
            if other == word:
                terms.append(Term((other,), 1, "same"))
            elif is_form and (not is_start or is_finished or start <= W["AS_INFLECTED"]):
                terms.append(Term((other,), W["AS_INFLECTED"], "form"))
            elif is_start:
                terms.append(Term((other,), start, "start", not is_finished))
        if not is_exact:
            self.guess(word, terms, may_start and not is_finished)
        return terms

    def guess(self, word, terms, is_unfinished):
        def live(*kinds):
            return sum(self.having(t.words, True) for t in terms if t.kind in kinds and t.satisfies)

        rows, is_begun = live("same", "form"), live("start")
        if is_begun and not rows:
            for term in terms:
                term.likeness *= 1 if term.kind == "start" else W["DESPITE_START"]
        if is_begun or rows > min(len(self.counted) // 80, 10) or len(word) < 3:
            return
        as_start = is_unfinished and not rows and len(word) >= 4
        near = []
        for other in self.vocabulary:
            whole = typos(word, other)
            begun = as_start and any(typos(word, other[:end]) for end in range(len(other)))
            has_other_initial = word[0] != other[0] and word[0] != other[1]
            if not (whole or begun) or (as_start and other.startswith(word)):
                continue
            if (rows > 1 and has_other_initial) or self.having((other,)) < 80 * rows:
                continue
            likeness = W["AS_TYPO"] * (W["WRONG_INITIAL"] if word[0] != other[0] else 1)
            untyped = max(len(other) - len(word), 0)
            likeness *= 1 if whole else W["MISSPELT_START"] / (1 + W["PER_UNTYPED"] * untyped)
            near.append(Term((other,), likeness * (W["DESPITE_TYPED"] if rows else 1), "typo"))
        if any(self.having(term.words, True) for term in near):
            every = sorted(terms + near, key=lambda term: (term.satisfies, term.likeness))
            terms[:] = {term.words: term for term in every}.values()

    def weigh(self, clause):
        rows = {term.words: self.having(term.words) for term in clause.terms}
        shares = [rows[t.words] * int(t.likeness**3 * 1024 + 1) / 1024 for t in clause.terms]
        count, commonest = len(self.counted), max(shares, default=0)
        others = sum(shares) - commonest
        family = self.idf(commonest + max(count - commonest, 0) * others / (others + count))
        same = sum(rows[t.words] for t in clause.terms if t.kind == "same")
        completed = sum(rows[t.words] for t in clause.terms if t.kind == "start" and t.satisfies)
        own = family if completed > 2 * same else max(self.idf(same), family)
        as_typed = W["OWN_IDF"] * own + (1 - W["OWN_IDF"]) * family
        for term in clause.terms:
            term.weight = term.likeness * (as_typed if term.kind == "same" else family)

    def base(self, row, term):
        """Also whether the term is in the first column."""

        def factor(length, usual):
            return 1 / (1 - W["BY_LENGTH"] + W["BY_LENGTH"] * length / usual)

        places = self.places(row, term.words)
        frequency = sum(self.weights[at // FAR] for at in places) * factor(row.length(), self.usual)
        if places[0] < FAR:
            frequency += self.title_share * factor(len(row.columns[0]), self.usual_title)
        saturated = W["AT_ALL"] + (1 - W["AT_ALL"]) * frequency / (frequency + W["SATURATION"])
        return term.weight * saturated, places[0] < FAR

    def score(self, row, clauses, is_unfinished):
        """None for a row that is not listed."""
        words, most = sum(len(c.words) for c in clauses), sum(c.most() for c in clauses)
        finds = [Find(self, row, clause, words) for clause in clauses]
        present = [find for find in finds if find.term]
        if not present:
            return None
        in_title = [find for find in present if find.in_title]
        title_words = sum(find.words for find in in_title)
        coverage = sum(find.coverage for find in present) / words
        share = sum(find.term.weight for find in present) / most
        title = sum(find.coverage for find in in_title) / words * self.title_share
        filled = min(title_words / max(len(row.columns[0]), 1), 1)
        greatest = max(clause.most() for clause in clauses)
        for find in finds:
            find.is_placed = find.most >= W["PLACED_FROM_SHARE"] * greatest
        adjacent, quoted = measure_order(finds)
        have = sum(find.words for find in present)
        opens = title_words == words and opens_title(finds)
        emphasis = W["FOR_ANY_TITLE"] + W["FOR_WEIGHTY_TITLE"] * max(1 - 2 / self.weights[0], 0)
        bonus = (
            W["FOR_COVERAGE"] * coverage**6
            + title * (W["FOR_TITLE"] * filled**2 + W["FOR_OPENING"] * (opens and is_unfinished))
            + title * emphasis
            + W["FOR_PASSAGE"] * (min(share, passage(present) / most) if present[1:] else share)
            + W["FOR_ADJACENT"] * adjacent * (have > 1)
            + W["FOR_QUOTED"] * min(quoted / words, coverage) ** 6 * (len(clauses) >= 3)
        )
        score = sum(find.base for find in present) * (1 + bonus)
        as_typed = all(find.term and find.term.kind in ("same", "phrase") for find in finds)
        if opens and as_typed and len(row.columns[0]) == words and self.title_share:
            whole = 1 + sum(W[f"FOR_{n}"] for n in ("COVERAGE", "PASSAGE", "ADJACENT", "QUOTED"))
            whole += self.title_share * (W["FOR_TITLE"] + W["FOR_OPENING"] + emphasis)
            score += most * whole * (1 + W["FOR_BOOST"] * (self.top_boost > 0))
        boost = self.logarithm(row.boost) / self.top_boost if self.top_boost else 0
        return score * (1 + W["FOR_BOOST"] * boost * share**4)


class Find:
    """A clause in a row."""

    def __init__(self, table, row, clause, query_words):
        def preference(found):
            base, in_title, term = found
            is_short = len(row.columns[0]) <= W["SHORT_TITLE"] * query_words
            is_favoured = in_title and (is_short or term.kind in ("same", "start"))
            return base * (preferred if is_favoured else 1)

        terms = [term for term in clause.terms if table.places(row, term.words)]
        preferred = 1 + (W["TITLE_PREFERRED"] - 1) * table.title_share
        bases = [(*table.base(row, term), term) for term in terms]
        best = max(bases, key=preference, default=(0, 0, None))
        self.base, self.in_title, self.term = best
        self.words, self.most, self.is_placed = len(clause.words), clause.most(), True
        self.coverage = self.words * self.term.weight / self.most if terms else 0
        self.greatest = max((term.weight for term in terms), default=0)
        self.places = sorted((at, t.weight) for t in terms for at in table.places(row, t.words))

    def around(self, anchor):
        before = [place for place in self.places if place[0] <= anchor][-1:]
        return before + [place for place in self.places if place[0] > anchor][: 2 - len(before)]


def passage(present):
    def near(find, anchor):
        if not find.is_placed:
            return find.greatest
        reach = W["PASSAGE_WORDS"]
        return max(w * max(1 - ((at - anchor) / reach) ** 2, 0) for at, w in find.around(anchor))

    anchors = sorted(present, key=lambda find: -find.most)[: len(present) - 1]
    anchors = [find for find in anchors[: int(W["PASSAGE_ANCHORS"])] if find.is_placed]
    sums = [sum(near(find, at) for find in present) for one in anchors for at, _ in one.places]
    return max(sums, default=sum(find.greatest for find in present if not find.is_placed))


def measure_order(finds):
    """How near neighbours stand, and the coverage of the best run of three words or more."""
    adjacent = pairs = quoted = skipped_words = skipped_coverage = 0
    before, runs_before = None, {}
    for find in finds:
        if not find.is_placed:
            skipped_words += find.words
            skipped_coverage += find.words * find.greatest / find.most if find.most else 0
            continue
        runs, nearest = {}, 0
        for at, weight in find.places:
            fit = weight / find.most
            runs[at] = (fit * find.words, find.words)
            earlier = [place for place in before.places if place[0] < at][-1:] if before else []
            later = [place for place in before.places if place[0] > at][:1] if before else []
            for other, other_weight in earlier + later:
                if other // FAR != at // FAR:
                    continue
                gap = at - other - before.words if other < at else other - at - find.words
                off = abs(max(gap, 0) - skipped_words) if other < at else max(gap, 0)
                mean_fit = (fit + other_weight / before.most) / 2
                nearest = max(nearest, (1 if other < at else 0.5) / (1 + off) * mean_fit)
                if other < at and not off:
                    coverage, words = runs_before[other]
                    words += skipped_words + find.words
                    runs[at] = (coverage + skipped_coverage + fit * find.words, words)
                    quoted = max(quoted, runs[at][0] if words >= W["QUOTED_WORDS_MIN"] else 0)
        pairs += min(find.most, before.most) if before else 0
        adjacent += nearest * min(find.most, before.most) if before else 0
        before, runs_before, skipped_words, skipped_coverage = find, runs, 0, 0
    return adjacent / pairs if pairs else 0, quoted


def opens_title(finds):
    starts = [sum(find.words for find in finds[:count]) for count in range(len(finds))]
    return all(at in dict(f.places) for f, at in zip(finds, starts, strict=True) if f.is_placed)
