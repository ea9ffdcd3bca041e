// A bitmap of the rows that were seen keeps a later pass from scoring them again. It starts with
// the deleted ones, and all that are not among the required.
#include "query/score/maxscore.h"

#include "base/sort.h"
#include "query/score/matches.h"

enum {
  FIRST_PASS = 128, // postings
  PASS_GROWTH = 4,
  FILTERED_FROM = 3, // a shorter list is scored as quickly as it is bounded
  WINDOW_ROWS = 2048,
  ROWS_PER_LIST = 16, // each list is called for each window, so many lists want a larger one
  WINDOW_ROWS_MAX = 1 << 16,
};

// Few rows have less, so it is not worth looking for them.
static const float USUAL_SATURATION = 0.25F;

typedef struct {
  Scorer scorer;
  KeyedList by_length; // the lists
  NumberList leaders;  // of this pass
  DocidList candidates;
  uint64_t *seen;
  bool drops_excluded;
  size_t window; // how many candidates are worth a call of each list
} Ranker;

// What a row may have beside its posting in a leading list.
typedef struct {
  const Scorer *scorer;
  const ScoredList *list;
  Tally other_clauses;
  float least_saturation; // with which a row can reach the threshold, outside its first column
} LeaderContext;

static RowFacts best_facts(const Scorer *scorer, float title_length) {
  return (RowFacts){title_length, scorer->scoring.per_boost > 0};
}

static void list_clauses(Scorer *scorer) {
  const ExpandedQuery *query = scorer->reader.query;
  KeyedList order = {0};
  for (size_t i = 0; i < query->parsed.clauses.count; i++) {
    if (query->clauses[i].most > 0)
      keyed_append(scorer->host, &order, ~key_of_score(query->clauses[i].most), i);
  }
  ScoredClause *clauses = sort_keyed(scorer->host, order.at, order.count)
                              ? LIST_EXTEND(scorer->host, &scorer->clauses, order.count)
                              : NULL;
  for (size_t i = 0; clauses && i < order.count; i++)
    clauses[i] = (ScoredClause){.number = (uint32_t)order.at[i].value};
  host_free(order.at);
}

static void add_scored_list(Scorer *scorer, uint32_t clause, size_t expansion,
                            const PostingList *list) {
  const ExpandedQuery *query = scorer->reader.query;
  ScoredList *added = LIST_EXTEND(scorer->host, &scorer->lists, 1);
  if (!added)
    return;
  const Tally most = tally_of_expansion(query, scorer->clauses.at[clause].number,
                                        &query->expansions.at[expansion]);
  *added = (ScoredList){list->impacts.title ? most : outside_title(most), list,
                        .expansion = (uint32_t)expansion, .clause = clause};
  added->most.base =
      most.weight * (list->kind == LIST_SKIPPED
                         ? most_saturated(&scorer->scoring, list->impacts, list->impacts.title)
                         : 1);
}

// Returns the number of their postings.
static uint64_t list_lists(Ranker *ranker) {
  Scorer *scorer = &ranker->scorer;
  const ExpandedQuery *query = scorer->reader.query;
  uint64_t postings = 0;
  scorer->lists.count = 0;
  for (uint32_t i = 0; i < scorer->clauses.count; i++) {
    ScoredClause *clause = &scorer->clauses.at[i];
    const Range expansions = query->clauses[clause->number].expansions;
    clause->lists.from = scorer->lists.count;
    clause->postings = 0;
    for (size_t at = expansions.from; at < expansions.to; at++) {
      const PostingList *list = chosen_list(&scorer->reader, &query->expansions.at[at], TERMS_ALL);
      if (!list)
        continue;
      add_scored_list(scorer, i, at, list);
      clause->postings += list->count;
    }
    clause->lists.to = scorer->lists.count;
    postings += clause->postings;
  }
  ranker->window =
      smaller(larger(WINDOW_ROWS, ROWS_PER_LIST * scorer->lists.count), WINDOW_ROWS_MAX);
  return postings;
}

// The rarest clause first, and within a clause the shortest list, as far as their bit lengths tell.
static bool order_lists(Ranker *ranker) {
  const Scorer *scorer = &ranker->scorer;
  KeyedList *order = &ranker->by_length;
  order->count = 0;
  for (size_t i = 0; i < scorer->lists.count; i++) {
    const ScoredList *list = &scorer->lists.at[i];
    const ScoredClause *clause = &scorer->clauses.at[list->clause];
    if (scorer->reader.query->parsed.clauses.at[clause->number].lists)
      keyed_append(scorer->host, order,
                   (uint64_t)bit_length(clause->postings) << 8 | bit_length(list->list->count), i);
  }
  return sort_keyed(scorer->host, order->at, order->count);
}

// Also puts the bookmarks back.
static void bound_clauses(Scorer *scorer) {
  Tally later = {0};
  for (size_t i = scorer->clauses.count; i-- > 0;) {
    ScoredClause *clause = &scorer->clauses.at[i];
    clause->most = (Tally){0};
    for (size_t at = clause->lists.from; at < clause->lists.to; at++) {
      ScoredList *list = &scorer->lists.at[at];
      list->bookmark = (Bookmark){0, 0};
      if (!list->has_led)
        tally_raise(&clause->most, &list->most);
    }
    tally_add(&later, &clause->most);
    clause->later = later;
  }
}

// Whether the rows that have only this list and the others that follow are all too low. Each
// clause's `most` holds what its followers may give meanwhile, and `sum` their sum.
static bool may_follow(Scorer *scorer, const ScoredList *list, Tally *sum) {
  ScoredClause *clause = &scorer->clauses.at[list->clause];
  Tally raised = clause->most;
  Tally more = *sum;
  tally_raise(&raised, &list->most);
  for (size_t lane = 0; lane < TALLY_LANES; lane++)
    more.lanes[lane] += raised.lanes[lane] - clause->most.lanes[lane];
  if (bound_of(&scorer->scoring, &more, best_facts(scorer, 0), true) >=
      scorer->collector->threshold)
    return false;
  clause->most = raised;
  *sum = more;
  return true;
}

// Lets the longest lists follow that may, and lists the others from the longest down.
static void list_essential(Ranker *ranker) {
  Scorer *scorer = &ranker->scorer;
  Tally sum = {0};
  for (ScoredClause *clause = scorer->clauses.at;
       clause < scorer->clauses.at + scorer->clauses.count; clause++) {
    clause->most = (Tally){0};
    for (size_t at = clause->lists.from;
         !scorer->reader.query->parsed.clauses.at[clause->number].lists && at < clause->lists.to;
         at++)
      tally_raise(&clause->most, &scorer->lists.at[at].most);
    tally_add(&sum, &clause->most);
  }
  ranker->leaders.count = 0;
  for (size_t i = ranker->by_length.count; i-- > 0;) {
    const ScoredList *list = &scorer->lists.at[ranker->by_length.at[i].value];
    if (!list->has_led && (scorer->collector->threshold <= 0 || !may_follow(scorer, list, &sum)))
      numbers_append(scorer->host, &ranker->leaders, (uint32_t)ranker->by_length.at[i].value);
  }
}

// Returns the number of their postings, which is 0 when no list needs to lead any more.
static uint64_t choose_leaders(Ranker *ranker, uint64_t budget) {
  NumberList *leaders = &ranker->leaders;
  list_essential(ranker);
  uint64_t postings = 0;
  size_t first = leaders->count;
  const ScoredClause *last = NULL;
  for (; first > 0; first--) {
    const ScoredList *list = &ranker->scorer.lists.at[leaders->at[first - 1]];
    const ScoredClause *clause = &ranker->scorer.clauses.at[list->clause];
    // A clause with many lists is slow to ask, so it is not started lightly, nor in small steps.
    const bool is_next_clause = postings && clause != last;
    const uint64_t room =
        is_next_clause ? budget : budget + ROWS_PER_LIST * (clause->lists.to - clause->lists.from);
    if (postings && postings + (is_next_clause ? clause->postings : list->list->count) > room)
      break;
    postings += list->list->count;
    last = clause;
  }
  leaders->count -= first;
  if (postings)
    memmove(leaders->at, leaders->at + first, leaders->count * sizeof *leaders->at);
  return host_ok(ranker->scorer.host) ? postings : 0;
}

static double bound_beside(const LeaderContext *context, bool in_title, float saturation,
                           float title_length) {
  Tally most = in_title ? context->list->most : outside_title(context->list->most);
  most.base = most.weight * saturation;
  tally_add(&most, &context->other_clauses);
  return bound_of(&context->scorer->scoring, &most, best_facts(context->scorer, title_length),
                  true);
}

static WantedPostings wanted_postings(const void *asked, Impacts impacts) {
  const LeaderContext *context = asked;
  const Scoring *scoring = &context->scorer->scoring;
  if (most_saturated(scoring, impacts, false) >= context->least_saturation)
    return WANTS_FREQUENT;
  if (!impacts.title)
    return WANTS_NONE;
  const float title_length = (float)length_of_code(impacts.title - 1U);
  const double bound =
      bound_beside(context, true, most_saturated(scoring, impacts, true), title_length);
  return bound >= context->scorer->collector->threshold ? WANTS_TITLES : WANTS_NONE;
}

// A bound rises in a straight line with the base, so two points tell how much a row must bring.
static void collect_leader(Scorer *scorer, ScoredList *list, DocRange range) {
  const double threshold = scorer->collector->threshold;
  DocBitmap *bitmap = &scorer->memory->bitmap;
  LeaderContext context = {.scorer = scorer, .list = list};
  if (list->leading.from >= range.to)
    return;
  if (list->list->count >= FILTERED_FROM && threshold > 0) {
    for (size_t lane = 0; lane < TALLY_LANES; lane++)
      context.other_clauses.lanes[lane] = scorer->clauses.at[0].later.lanes[lane] -
                                          scorer->clauses.at[list->clause].most.lanes[lane];
    const double least = bound_beside(&context, false, 0, 0);
    context.least_saturation =
        (float)((threshold - least) / (bound_beside(&context, false, 1, 0) - least));
  }
  if (!(context.least_saturation > USUAL_SATURATION)) {
    postings_collect(&scorer->reader.cursor, list->list, &list->leading, range, NULL, bitmap);
    return;
  }
  const float frequency = unsaturated(context.least_saturation);
  const ChunkFilter filter = {wanted_postings,
                              &context,
                              scorer->reader.query->lexicon.source->weights,
                              frequency * (1 - BY_LENGTH),
                              frequency * BY_LENGTH * scorer->scoring.per_usual_word,
                              &scorer->rows};
  list->has_gaps = true;
  postings_collect(&scorer->reader.cursor, list->list, &list->leading, range, &filter, bitmap);
}

static void score_candidates(Ranker *ranker) {
  DocidList *candidates = &ranker->candidates;
  for (size_t first = 0; first < candidates->count && host_ok(ranker->scorer.host);
       first += ranker->window)
    score_window(&ranker->scorer, candidates->at + first,
                 smaller(ranker->window, candidates->count - first));
}

static void score_range(Ranker *ranker, DocRange range) {
  Scorer *scorer = &ranker->scorer;
  DocBitmap *bitmap = &scorer->memory->bitmap;
  for (size_t i = 0; i < ranker->leaders.count && host_spend(scorer->host, 8); i++)
    collect_leader(scorer, &scorer->lists.at[ranker->leaders.at[i]], range);
  DocidList *candidates = &ranker->candidates;
  candidates->count = 0;
  doc_bitmap_take(scorer->host, bitmap, range, ranker->seen, candidates);
  for (size_t i = 0; i < candidates->count; i++)
    bitmap_set(ranker->seen, candidates->at[i]);
  if (ranker->drops_excluded)
    drop_excluded(&scorer->reader, candidates);
  score_candidates(ranker);
}

// The first windows are small, so that the threshold rises before much is scored.
static void run_pass(Ranker *ranker, uint64_t postings) {
  Scorer *scorer = &ranker->scorer;
  const uint32_t rows = scorer->reader.view->segment->row_count;
  bound_clauses(scorer);
  uint64_t wanted =
      smaller(larger(2 * (size_t)FIRST_PASS, ROWS_PER_LIST * scorer->lists.count), ranker->window);
  for (Docid from = 0, to = 0; from < rows && host_ok(scorer->host); from = to) {
    const uint64_t span = rows * wanted / postings + 1;
    to = span < rows - from ? from + (Docid)span : rows;
    score_range(ranker, (DocRange){from, to});
    // Where the bounds leave few candidates, a window can cover many more postings.
    const size_t found = ranker->candidates.count;
    const bool is_sparse = wanted >= ranker->window && 4 * found < ranker->window;
    wanted *= is_sparse ? 4 : found < ranker->window ? 2 : 1;
  }
  for (size_t i = 0; i < ranker->leaders.count; i++)
    scorer->lists.at[ranker->leaders.at[i]].has_led = true;
}

static bool start_seen(Ranker *ranker, const DocidList *required) {
  Scorer *scorer = &ranker->scorer;
  const SegmentView *view = scorer->reader.view;
  const size_t size = bitmap_words(view->segment->row_count) * sizeof(uint64_t);
  if (!buffer_reserve(scorer->host, &scorer->memory->seen, size))
    return false;
  ranker->seen = scorer->memory->seen.data;
  if (view->deleted && !required)
    memcpy(ranker->seen, view->deleted, size);
  else
    memset(ranker->seen, required ? 0xFF : 0, size);
  for (size_t i = 0; required && i < required->count; i++)
    ranker->seen[required->at[i] / 64] &= ~((uint64_t)1 << required->at[i] % 64);
  return true;
}

// A few required rows lead by themselves.
static void rank_segment(Ranker *ranker, const DocidList *required) {
  enum { POSTINGS_PER_PROBE = 2 };
  Scorer *scorer = &ranker->scorer;
  const uint64_t postings = list_lists(ranker);
  const uint64_t wanted = smaller(scorer->collector->wanted, UINT32_MAX);
  if (!postings || !host_ok(scorer->host))
    return;
  if (required &&
      (required->count <= 2 * wanted ||
       (required->count <= WINDOW_ROWS && required->count * POSTINGS_PER_PROBE <= postings))) {
    ranker->candidates.count = 0;
    Docid *copy = LIST_EXTEND(scorer->host, &ranker->candidates, required->count);
    if (copy)
      memcpy(copy, required->at, required->count * sizeof *copy);
    bound_clauses(scorer);
    score_candidates(ranker);
    return;
  }
  if (!start_seen(ranker, required) || !order_lists(ranker))
    return;
  uint64_t budget = FIRST_PASS + 4 * wanted;
  for (uint64_t led = 0; (led = choose_leaders(ranker, budget));
       budget = PASS_GROWTH * (uint64_t)at_most(budget, UINT32_MAX))
    run_pass(ranker, led);
}

void collect_best(ExpandedQuery *query, SearchMemory *memory, const DocidList *required,
                  Collector *collector) {
  Host *host = query->lexicon.host;
  Ranker ranker = {.scorer = {.host = host,
                              .reader = {.query = query},
                              .memory = memory,
                              .collector = collector,
                              .scoring = scoring_of(query)},
                   .drops_excluded = !required};
  Scorer *scorer = &ranker.scorer;
  scorer->placement = (Placement){.query = query, .scoring = &scorer->scoring};
  placement_open(host, &scorer->placement);
  list_clauses(scorer);
  for (size_t segment = 0; set_reader_enter(&scorer->reader, segment); segment++) {
    for (size_t i = 0; i < POSITION_CURSORS; i++) {
      scorer->cursors[i].host = host;
      postings_enter(&scorer->cursors[i], scorer->reader.view->segment);
    }
    if (!required || required[segment].count)
      rank_segment(&ranker, required ? &required[segment] : NULL);
  }
  for (size_t i = 0; i < POSITION_CURSORS; i++)
    postings_close(&scorer->cursors[i]);
  set_reader_close(&scorer->reader);
  placement_close(&scorer->placement);
  block_release(&scorer->rows.block);
  void *const lists[] = {scorer->clauses.at, scorer->lists.at, ranker.by_length.at,
                         ranker.leaders.at, ranker.candidates.at};
  for (size_t i = 0; i < COUNT_OF(lists); i++)
    host_free(lists[i]);
  collector_sort(host, collector);
}
