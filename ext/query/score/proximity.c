// Each measure walks the ordered occurrences of two or more clauses side by side.
#include "query/score/proximity.h"

static float lesser(float a, float b) {
  return a < b ? a : b;
}

static float greater(float a, float b) {
  return a > b ? a : b;
}

// Two rare words side by side say more than "of the".
static float weight_of_pair(const Placement *placement, uint32_t before, uint32_t after) {
  return lesser(placement->query->clauses[before].most, placement->query->clauses[after].most);
}

bool placement_open(Host *host, Placement *placement) {
  const ExpandedQuery *query = placement->query;
  const size_t count = query->parsed.clauses.count;
  placement->clauses = host_zeroed(host, count + 1, sizeof *placement->clauses);
  if (!placement->clauses)
    return false;
  float greatest = 0;
  for (size_t i = 0; i < count; i++)
    greatest = greater(greatest, query->clauses[i].most);
  for (size_t i = 0; i < count; i++) {
    const ClauseKind kind = query->parsed.clauses.at[i].kind;
    const float most = query->clauses[i].most;
    placement->clauses[i].per_most = most > 0 ? 1 / most : 0;
    placement->clauses[i].per_reach =
        1 / (kind == CLAUSE_LETTER || kind == CLAUSE_GRAM ? PASSAGE_LETTERS : PASSAGE_WORDS);
    placement->clauses[i].is_placed = most >= PLACED_FROM_SHARE * greatest;
  }
  double pairs_weight = 0;
  uint32_t before = NO_MORE;
  for (size_t i = 0; i < query->parsed.order.count; i++) {
    const uint32_t clause = query->parsed.order.at[i];
    if (!placement->clauses[clause].is_placed)
      continue;
    pairs_weight += before == NO_MORE ? 0 : weight_of_pair(placement, before, clause);
    before = clause;
  }
  placement->per_pairs_weight = pairs_weight > 0 ? 1 / pairs_weight : 0;
  return true;
}

void placement_close(Placement *placement) {
  host_free(placement->clauses);
  host_free(placement->present.at);
  host_free(placement->occurrences.at);
  host_free(placement->runs.data);
}

static ALWAYS_INLINE const Expansion *expansion_at(const Placement *placement, size_t occurrence) {
  return &placement->query->expansions.at[placement->occurrences.at[occurrence].source];
}

static ALWAYS_INLINE float weight_near(const Placement *placement, const PlacedClause *clause,
                                       size_t occurrence, Location anchor) {
  const Location start = placement->occurrences.at[occurrence].start;
  const Location apart = start > anchor ? start - anchor : anchor - start;
  const float distance = (float)at_most(apart, UINT16_MAX) * clause->per_reach;
  return distance < 1 ? expansion_at(placement, occurrence)->weight * in_passage(distance) : 0;
}

// Each clause counts by the better of its occurrences just before and after the anchor.
static float weight_around(Placement *placement, Location anchor) {
  const Occurrence *occurrences = placement->occurrences.at;
  float sum = 0;
  for (size_t i = 0; i < placement->present.count; i++) {
    PlacedClause *clause = &placement->clauses[placement->present.at[i]];
    const size_t end = clause->occurrences.to;
    if (clause->occurrences.from == end) {
      sum += clause->weight;
      continue;
    }
    size_t near = clause->near;
    while (near + 1 < end && occurrences[near + 1].start <= anchor)
      near++;
    clause->near = near;
    sum += greater(weight_near(placement, clause, near, anchor),
                   weight_near(placement, clause, near + (near + 1 < end), anchor));
  }
  return sum;
}

static float measure_passage(Host *host, Placement *placement) {
  const NumberList *present = &placement->present;
  const size_t anchors = smaller(larger(present->count, 2) - 1, PASSAGE_ANCHORS);
  float most = 0;
  for (size_t i = 0; i < present->count; i++) // for a row with no placed clause
    most += placement->clauses[present->at[i]].is_placed
                ? 0
                : placement->clauses[present->at[i]].weight;
  for (size_t rank = 1; rank <= smaller(anchors, present->count); rank++) {
    const Range range = placement->clauses[present->at[present->count - rank]].occurrences;
    for (size_t i = 0; i < present->count; i++)
      placement->clauses[present->at[i]].near = placement->clauses[present->at[i]].occurrences.from;
    for (size_t at = range.from; at < range.to && host_spend(host, present->count); at++)
      most = greater(most, weight_around(placement, placement->occurrences.at[at].start));
  }
  return (float)(most * placement->scoring->per_weight);
}

// The words that stand in the query's order right up to an occurrence.
typedef struct {
  float coverage;
  float words;
} QuotedRun;

// Two placed clauses that follow each other in the query, with what stands between them there.
typedef struct {
  const PlacedClause *before;
  const PlacedClause *after;
  float words; // of the latter
  QuotedRun between;
  const QuotedRun *runs_before;
  QuotedRun *runs;
  float nearest;
  float best_run;
} Neighbours;

static ALWAYS_INLINE uint64_t words_off(Location end, Location start, uint64_t expected) {
  const uint64_t between = start > end ? start - end : 0;
  return between > expected ? between - expected : expected - between;
}

static ALWAYS_INLINE void compare_neighbours(const Placement *placement, Neighbours *pair,
                                             size_t earlier, size_t later, float fit) {
  const Occurrence first = placement->occurrences.at[earlier];
  const Occurrence second = placement->occurrences.at[later];
  const bool is_one = first.start == second.start;
  if (column_of(first.start) != column_of(second.start) ||
      (is_one &&
       !(expansion_at(placement, earlier)->is_joined && expansion_at(placement, later)->is_joined)))
    return;
  const bool in_order = first.start <= second.start;
  const uint64_t off =
      is_one     ? 0
      : in_order ? words_off(first.start + first.span, second.start, (uint64_t)pair->between.words)
                 : words_off(second.start + second.span, first.start, 0);
  const float other_fit = expansion_at(placement, earlier)->weight * pair->before->per_most;
  pair->nearest = greater(pair->nearest, nearness(off, in_order) * (fit + other_fit) / 2);
  QuotedRun *run = &pair->runs[later - pair->after->occurrences.from];
  const QuotedRun before = pair->runs_before[earlier - pair->before->occurrences.from];
  const float coverage = before.coverage + pair->between.coverage + fit * pair->words;
  if (!off && in_order && coverage > run->coverage)
    *run = (QuotedRun){coverage, before.words + pair->between.words + pair->words};
  if (run->words >= QUOTED_WORDS_MIN)
    pair->best_run = greater(pair->best_run, run->coverage);
}

// Each occurrence of the latter meets those of the former right before it, at it, and after it.
static void measure_neighbours(const Placement *placement, Neighbours *pair) {
  enum { AT_ONE_POSITION_MAX = 64 }; // a forged index could have any number there
  const Occurrence *occurrences = placement->occurrences.at;
  const Range former = pair->before ? pair->before->occurrences : (Range){0, 0};
  const Range latter = pair->after->occurrences;
  size_t next = former.from;
  for (size_t at = latter.from; at < latter.to; at++) {
    const float fit = expansion_at(placement, at)->weight * pair->after->per_most;
    pair->runs[at - latter.from] = (QuotedRun){fit * pair->words, pair->words};
    while (next < former.to && occurrences[next].start < occurrences[at].start)
      next++;
    if (next > former.from)
      compare_neighbours(placement, pair, next - 1, at, fit);
    for (size_t other = next; other < smaller(former.to, next + AT_ONE_POSITION_MAX); other++) {
      compare_neighbours(placement, pair, other, at, fit);
      if (occurrences[other].start > occurrences[at].start)
        break;
    }
  }
}

static float words_of_clause(const Placement *placement, uint32_t number) {
  const Clause *clause = &placement->query->parsed.clauses.at[number];
  return (float)clause->words / (float)clause->repeats;
}

static void measure_order(Host *host, Placement *placement, Proximity *proximity) {
  const NumberList *order = &placement->query->parsed.order;
  const size_t room = placement->occurrences.count + 1;
  if (!buffer_reserve(host, &placement->runs, 2 * (uint64_t)room * sizeof(QuotedRun)))
    return;
  QuotedRun *runs = placement->runs.data;
  Neighbours pair = {.runs = runs};
  double adjacent = 0;
  for (size_t i = 0; i < order->count && host_spend(host, 4); i++) {
    const PlacedClause *clause = &placement->clauses[order->at[i]];
    pair.words = words_of_clause(placement, order->at[i]);
    if (!clause->is_placed) {
      pair.between.words += pair.words;
      pair.between.coverage += pair.words * clause->weight * clause->per_most;
      continue;
    }
    pair.before = pair.after;
    pair.after = clause;
    pair.runs_before = pair.runs;
    pair.runs = pair.runs == runs ? runs + room : runs;
    pair.nearest = 0;
    measure_neighbours(placement, &pair);
    if (pair.before)
      adjacent +=
          pair.nearest *
          weight_of_pair(placement, (uint32_t)(pair.before - placement->clauses), order->at[i]);
    pair.between = (QuotedRun){0, 0};
  }
  proximity->adjacent =
      lesser(proximity->adjacent, (float)(adjacent * placement->per_pairs_weight));
  proximity->quoted =
      lesser(proximity->quoted, (float)(pair.best_run * placement->scoring->per_word));
}

// Whether the first column starts with the query's words, in their order.
static bool opens_title(const Placement *placement) {
  const NumberList *order = &placement->query->parsed.order;
  Location next = 0;
  Location joined = UINT64_MAX; // the start of the last word, if it may stand for the next too
  for (size_t i = 0; i < order->count; i++) {
    const PlacedClause *clause = &placement->clauses[order->at[i]];
    size_t found = SIZE_MAX;
    for (size_t at = clause->occurrences.from;
         at < clause->occurrences.to && placement->occurrences.at[at].start <= next; at++) {
      const Location start = placement->occurrences.at[at].start;
      const bool fits =
          start == next || (start == joined && expansion_at(placement, at)->is_joined);
      if (fits && (found == SIZE_MAX ||
                   expansion_at(placement, at)->weight > expansion_at(placement, found)->weight))
        found = at;
    }
    if (clause->is_placed && found == SIZE_MAX)
      return false;
    const Occurrence word =
        clause->is_placed ? placement->occurrences.at[found] : (Occurrence){next, 1, 0};
    joined =
        clause->is_placed && expansion_at(placement, found)->is_joined ? word.start : UINT64_MAX;
    next = word.start + word.span;
  }
  return true;
}

Proximity measure_proximity(Host *host, Placement *placement, Proximity best) {
  Proximity proximity = best;
  if (placement->present.count > 1)
    proximity.passage = lesser(best.passage, measure_passage(host, placement));
  if (best.adjacent > 0)
    measure_order(host, placement, &proximity);
  if ((best.opening > 0 || best.is_title) && !opens_title(placement)) {
    proximity.opening = 0;
    proximity.is_title = false;
  }
  for (size_t i = 0; i < placement->present.count; i++) {
    placement->clauses[placement->present.at[i]].occurrences = (Range){0, 0};
    placement->clauses[placement->present.at[i]].weight = 0;
  }
  placement->present.count = placement->occurrences.count = 0;
  return proximity;
}
