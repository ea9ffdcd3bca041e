// The docids of the candidates that are left stay packed, and each knows its candidate by index.
#include "query/score/scorer.h"

#include <float.h>

#include "base/sort.h"
#include "query/expand/sequences.h"

// A list's posting for a candidate. Those of one make a chain, from its last clause to its first.
typedef struct ScoredPosting {
  uint32_t list;
  PostingRef ref;
  uint32_t next;
} ScoredPosting;

typedef struct {
  float preference;
  float base;
  uint32_t list;
  bool in_title;
} BestPosting;

typedef struct {
  Tally sum;
  BestPosting best; // in the clause that is being joined
  RowFacts facts;
  float factor; // of the row's length
  float title_frequency;
  uint32_t postings;
  uint32_t clause; // for which `best` holds
  bool is_listed;
} Candidate;

typedef struct {
  size_t count; // that are left
  Docid *docids;
  uint32_t *indexes;
  Candidate *candidates;
  Joined *joined;
  Keyed *order;
  DocidIndex index; // of the docids that are left
  uint32_t *starts;
  uint32_t *touched; // by the clause that is being joined
} CandidateWindow;

void search_memory_free(SearchMemory *memory) {
  host_free(memory->bitmap.words);
  host_free(memory->seen.data);
  host_free(memory->window.data);
  host_free(memory->postings.at);
  memset(memory, 0, sizeof *memory);
}

static bool open_candidate_window(Scorer *scorer, CandidateWindow *window) {
  const size_t count = window->count;
  const size_t each = sizeof(Candidate) + sizeof(Keyed) + sizeof(Joined) +
                      (2 + docid_index_room(1)) * sizeof(uint32_t);
  if (!buffer_reserve(scorer->host, &scorer->memory->window, ((uint64_t)count + 1) * each))
    return false;
  window->candidates = scorer->memory->window.data;
  window->order = (Keyed *)(void *)(window->candidates + count);
  window->joined = (Joined *)(void *)(window->order + count);
  window->indexes = (uint32_t *)(void *)(window->joined + count + 1);
  window->touched = window->indexes + count;
  window->starts = window->touched + count;
  for (uint32_t i = 0; i < count; i++) {
    window->indexes[i] = i;
    window->candidates[i].postings = NO_MORE;
  }
  scorer->memory->postings.count = 0;
  return true;
}

// At its first posting, so that a row which has none costs no block of norms.
static ALWAYS_INLINE void open_candidate(Scorer *scorer, Candidate *candidate, Docid docid) {
  const Scoring *scoring = &scorer->scoring;
  const bool is_read = rows_reach(scorer->host, scorer->reader.view->segment, docid, &scorer->rows);
  const Norms norms = is_read ? row_norms(&scorer->rows, docid) : (Norms){0, 0};
  const float title_length = (float)length_of_code(norms.first);
  const double boost = is_read && scoring->per_boost > 0
                           ? (double)row_boost(&scorer->rows, docid) * scoring->per_boost
                           : 0;
  candidate->sum = (Tally){0};
  candidate->facts = (RowFacts){title_length, boost < 1 ? boost : 1};
  candidate->factor = length_factor((float)length_of_code(norms.all), scoring->per_usual_word);
  candidate->title_frequency =
      scoring->title_share * length_factor(title_length, scoring->per_usual_title_word);
  candidate->clause = NO_MORE;
  candidate->is_listed = false;
}

// The order of the lists must not show in a score.
static ALWAYS_INLINE bool is_preferred(const Scorer *scorer, BestPosting a, BestPosting b) {
  if (LIKELY(a.preference < b.preference || a.preference > b.preference))
    return a.preference > b.preference;
  return scorer->lists.at[a.list].most.title_as_typed >
         scorer->lists.at[b.list].most.title_as_typed;
}

// Returns how many candidates the clause has touched so far.
static size_t join_list(Scorer *scorer, CandidateWindow *window, uint32_t index, size_t touched) {
  ScoredList *list = &scorer->lists.at[index];
  const size_t count =
      postings_join_indexed(&scorer->reader.cursor, list->list, &list->bookmark, &window->index,
                            scorer->reader.query->lexicon.source->weights, window->joined);
  ScoredPosting *posting =
      count ? LIST_EXTEND(scorer->host, &scorer->memory->postings, count) : NULL;
  if (!posting)
    return touched;
  const float weight = list->most.weight;
  const uint32_t clause = list->clause;
  const float preferred[] = {1, 1 + (TITLE_PREFERRED - 1) * scorer->scoring.title_share};
  const bool is_form =
      scorer->reader.query->expansions.at[list->expansion].relation > RELATION_START;
  const float longest_preferred = is_form ? SHORT_TITLE * scorer->scoring.words : FLT_MAX;
  uint32_t number = (uint32_t)(posting - scorer->memory->postings.at);
  for (const Joined *each = window->joined; each < window->joined + count; each++, posting++) {
    Candidate *candidate = &window->candidates[window->indexes[each->index]];
    if (candidate->postings == NO_MORE)
      open_candidate(scorer, candidate, window->docids[each->index]);
    *posting = (ScoredPosting){index, each->ref, candidate->postings};
    candidate->postings = number++;
    const float base = weight * saturated(each->frequency * candidate->factor +
                                          (each->in_title ? candidate->title_frequency : 0));
    const bool is_favoured = each->in_title & (candidate->facts.title_length <= longest_preferred);
    const BestPosting found = {base * preferred[is_favoured], base, index, each->in_title};
    if (candidate->clause != clause)
      window->touched[touched++] = window->indexes[each->index];
    if (candidate->clause != clause || is_preferred(scorer, found, candidate->best))
      candidate->best = found;
    candidate->clause = clause;
  }
  return touched;
}

// Returns how many candidates have it.
static size_t join_clause(Scorer *scorer, CandidateWindow *window, const ScoredClause *clause) {
  const bool lists = scorer->reader.query->parsed.clauses.at[clause->number].lists;
  const Docid last = window->docids[window->count - 1];
  size_t touched = 0;
  if (window->index.count != window->count)
    window->index = (DocidIndex){window->docids, window->count, 0, NULL};
  // An index pays where several lists use it.
  if (!window->index.starts && clause->lists.to - clause->lists.from > 2 &&
      window->count > POSTINGS_PER_CHUNK / 4)
    window->index = docid_index_of(window->docids, window->count, window->starts);
  for (size_t i = clause->lists.from; i < clause->lists.to; i++) {
    const ScoredList *list = &scorer->lists.at[i];
    if ((!list->has_led || list->has_gaps) && list->bookmark.from <= last)
      touched = join_list(scorer, window, (uint32_t)i, touched);
  }
  for (size_t i = 0; i < touched; i++) {
    Candidate *candidate = &window->candidates[window->touched[i]];
    Tally tally = scorer->lists.at[candidate->best.list].most;
    tally = candidate->best.in_title ? tally : outside_title(tally);
    tally.base = candidate->best.base;
    tally_add(&candidate->sum, &tally);
    candidate->is_listed |= lists;
  }
  host_spend(scorer->host, 4 * (touched + clause->lists.to - clause->lists.from));
  return touched;
}

static void drop_hopeless(Scorer *scorer, CandidateWindow *window, const Tally *later) {
  const Scoring *scoring = &scorer->scoring;
  const double threshold = scorer->collector->threshold;
  const bool keeps_empty =
      bound_of(scoring, later, (RowFacts){0, scoring->per_boost > 0}, true) >= threshold;
  size_t kept = 0;
  for (size_t i = 0; i < window->count; i++) {
    const Candidate *candidate = &window->candidates[window->indexes[i]];
    bool keeps = keeps_empty;
    if (candidate->postings != NO_MORE) {
      Tally most = candidate->sum;
      tally_add(&most, later);
      keeps = bound_of(scoring, &most, candidate->facts, false) >= threshold;
    }
    window->docids[kept] = window->docids[i];
    window->indexes[kept] = window->indexes[i];
    kept += keeps;
  }
  window->count = kept;
}

static void place_clauses(Scorer *scorer, const Candidate *candidate) {
  Placement *placement = &scorer->placement;
  Occurrences *occurrences = &placement->occurrences;
  for (uint32_t at = candidate->postings; at != NO_MORE;
       at = scorer->memory->postings.at[at].next) {
    const ScoredPosting posting = scorer->memory->postings.at[at];
    const ScoredList *list = &scorer->lists.at[posting.list];
    const uint32_t number = scorer->clauses.at[list->clause].number;
    PlacedClause *clause = &placement->clauses[number];
    if (!placement->present.count ||
        placement->present.at[placement->present.count - 1] != number) {
      numbers_append(scorer->host, &placement->present, number);
      clause->occurrences.from = occurrences->count;
    }
    clause->weight = list->most.weight > clause->weight ? list->most.weight : clause->weight;
    const size_t middle = occurrences->count;
    if (clause->is_placed)
      postings_locate_first(&scorer->cursors[list->clause % POSITION_CURSORS], list->list,
                            posting.ref, list->expansion, PLACED_OCCURRENCES_MAX, occurrences);
    const bool ends_clause =
        posting.next == NO_MORE ||
        scorer->lists.at[scorer->memory->postings.at[posting.next].list].clause != list->clause;
    if (middle > clause->occurrences.from && ends_clause)
      sort_occurrences(scorer->host, occurrences, clause->occurrences.from);
    clause->occurrences.to = occurrences->count;
  }
}

static void collect_row(Scorer *scorer, Docid docid, double score) {
  if (score < scorer->collector->threshold)
    return;
  const int64_t id =
      segment_id_of(scorer->host, scorer->reader.view->segment, docid, &scorer->rows);
  collector_add(scorer->host, scorer->collector,
                (Hit){score, id, docid, (uint16_t)scorer->reader.segment, MISSING_UNKNOWN});
}

static ALWAYS_INLINE Proximity best_of_candidate(const Scorer *scorer, const Candidate *candidate) {
  return best_proximity(&scorer->scoring, &candidate->sum, candidate->facts.title_length, false);
}

// Collects the rows whose positions cannot matter, and lists the others with their bounds.
static size_t collect_unplaced(Scorer *scorer, CandidateWindow *window) {
  size_t count = 0;
  for (size_t i = 0; i < window->count; i++) {
    const Candidate *candidate = &window->candidates[window->indexes[i]];
    if (candidate->postings == NO_MORE || !candidate->is_listed)
      continue;
    const Proximity best = best_of_candidate(scorer, candidate);
    const double score = score_of(&scorer->scoring, &candidate->sum, candidate->facts, best);
    if (score < scorer->collector->threshold)
      continue;
    // A first column that has the one clause and no more words starts with it.
    const bool fills_title = !scorer->scoring.has_neighbours && best.is_title;
    if (candidate->sum.clauses > 1 || best.adjacent > 0 ||
        (!fills_title && (best.opening > 0 || best.is_title)))
      window->order[count++] = (Keyed){key_of_score(score), i};
    else
      collect_row(scorer, window->docids[i], score);
  }
  return count;
}

static void sift_greatest(Keyed *heap, size_t count, size_t at, Keyed item) {
  for (size_t child = 2 * at + 1; child < count; at = child, child = 2 * at + 1) {
    child += child + 1 < count && heap[child + 1].key > heap[child].key;
    if (heap[child].key <= item.key)
      break;
    heap[at] = heap[child];
  }
  heap[at] = item;
}

static void collect_placed_row(Scorer *scorer, const CandidateWindow *window, size_t at) {
  const Candidate *candidate = &window->candidates[window->indexes[at]];
  place_clauses(scorer, candidate);
  if (!host_ok(scorer->host))
    return;
  const Proximity proximity =
      measure_proximity(scorer->host, &scorer->placement, best_of_candidate(scorer, candidate));
  collect_row(scorer, window->docids[at],
              score_of(&scorer->scoring, &candidate->sum, candidate->facts, proximity));
}

// The likeliest rows come first, and mostly raise the threshold above the rest. But where many are
// wanted, it is quicker to read positions in their own order.
static void collect_placed(Scorer *scorer, CandidateWindow *window, size_t count) {
  const Collector *collector = scorer->collector;
  Keyed *order = window->order;
  if (collector->wanted - collector->hits.count >= count / 2) {
    for (size_t i = 0; i < count; i++) {
      if (order[i].key >= key_of_score(collector->threshold))
        collect_placed_row(scorer, window, (size_t)order[i].value);
    }
    return;
  }
  for (size_t at = count / 2; at-- > 0;)
    sift_greatest(order, count, at, order[at]);
  while (count > 0 && order[0].key >= key_of_score(collector->threshold)) {
    collect_placed_row(scorer, window, (size_t)order[0].value);
    count--;
    sift_greatest(order, count, 0, order[count]);
  }
}

void score_window(Scorer *scorer, Docid *docids, size_t count) {
  CandidateWindow window = {.count = count};
  window.docids = docids; // which shrink to the candidates that are still in the race
  if (!open_candidate_window(scorer, &window))
    return;
  size_t joined = 0; // since candidates were last dropped, which must not cost more than joining
  for (size_t i = 0; i < scorer->clauses.count && window.count && host_ok(scorer->host); i++) {
    const ScoredClause *clause = &scorer->clauses.at[i];
    if (i > 0 && 2 * joined >= window.count && scorer->collector->threshold > 0 &&
        clause->later.clauses > 0) {
      drop_hopeless(scorer, &window, &clause->later);
      joined = 0;
    }
    joined += window.count ? join_clause(scorer, &window, clause) : 0;
  }
  if (host_ok(scorer->host))
    collect_placed(scorer, &window, collect_unplaced(scorer, &window));
}
