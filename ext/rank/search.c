// Rows come from the scorer in growing batches. The first are read again and may change places, but
// a bonus only lifts them, so all later rows keep their rough order whatever the batches were.
#include "rank/search.h"

#include "rank/closeness.h"
#include "rank/planner.h"
#include "rank/request_reader.h"

void search_free(Search *search) {
  if (!search)
    return;
  plan_free(&search->plan);
  conditions_free(&search->conditions);
  request_free(&search->request);
  stack_release(search->stack);
  host_free(search->ranked.at);
  host_free(search->taken.at);
  host_free(search->hits.at);
  host_free(search->scratch.data);
  host_free(search);
}

static void make_plan(Search *search) {
  plan_free(&search->plan);
  search->plan = (Plan){.request = &search->request};
  if (host_ok(search->host))
    plan_from_index(search->host, &search->plan, search->stack, search->source);
}

static size_t next_batch(const Search *search) {
  enum { GROWTH = 16, LARGEST_BATCH = 1 << 15 };
  if (search->has_ranked_all)
    return LATE_ROWS_TOO;
  if (search->batch > LARGEST_BATCH / GROWTH)
    return ALL_ROWS;
  return search->batch ? search->batch * GROWTH : REREAD_ROWS_MAX;
}

// The connection may have merged the stack away since the last batch. So rows are told by their
// ids.
static void rank_next_batch(Search *search) {
  Host *host = search->host;
  HitList *ranked = &search->ranked;
  for (size_t i = 0; i < ranked->count; i++)
    keyed_append(host, &search->taken, key_of_signed(ranked->at[i].id), 0);
  sort_keyed(host, search->taken.at, search->taken.count);
  Stack *successor = search->batch && host_ok(host)
                         ? search->source->successor(search->source, host, search->stack)
                         : NULL;
  if (successor) {
    stack_release(search->stack);
    search->stack = successor;
    make_plan(search);
  }
  search->batch = next_batch(search);
  score_rows(host, search->memory, &search->plan, search->stack, search->source, search->batch,
             ranked);
  search->has_ranked_all = ranked->count < search->batch;
  size_t kept = 0;
  for (size_t i = 0; i < ranked->count; i++) {
    if (!keyed_find(&search->taken, key_of_signed(ranked->at[i].id)))
      ranked->at[kept++] = ranked->at[i];
  }
  ranked->count = kept;
  search->next_ranked = 0;
}

static bool has_next_batch(const Search *search) {
  return !search->has_ranked_all || (search->takes_late_rows && search->plan.has_late_splits &&
                                     search->batch != LATE_ROWS_TOO);
}

// How many ranked rows wait, with a new batch if need be.
static size_t ranked_waiting(Search *search) {
  while (search->next_ranked == search->ranked.count && has_next_batch(search) &&
         host_ok(search->host))
    rank_next_batch(search);
  return host_ok(search->host) ? search->ranked.count - search->next_ranked : 0;
}

static bool row_qualifies(Search *search, int64_t id) {
  RowSource *source = search->source;
  if (!search->conditions.count)
    return source->has_row(source, search->host, id);
  const Text *columns = source->read_row(source, search->host, id);
  return columns && conditions_hold(&search->conditions, columns, source->columns);
}

static void add_hit(Search *search, Hit hit) {
  Hit *added = LIST_EXTEND(search->host, &search->hits, 1);
  if (added)
    *added = hit;
}

// Takes those of the next ranked rows that qualify. By rising id they are read much faster.
static void take_qualifying(Search *search, size_t count, uint32_t most_missing) {
  Host *host = search->host;
  Hit *next = search->ranked.at + search->next_ranked;
  search->next_ranked += count;
  KeyedList by_id = {0};
  for (size_t i = 0; i < count; i++) {
    if (next[i].missing <= most_missing)
      keyed_append(host, &by_id, key_of_signed(next[i].id), i);
  }
  sort_keyed(host, by_id.at, by_id.count);
  for (size_t i = 0; i < by_id.count && host_spend(host, 64); i++) {
    Hit *hit = &next[by_id.at[i].value];
    hit->missing = row_qualifies(search, hit->id) ? hit->missing : ANY_MISSING + 1;
  }
  host_free(by_id.at);
  for (size_t i = 0; i < count && host_ok(host); i++) {
    if (next[i].missing <= most_missing)
      add_hit(search, next[i]);
  }
}

// Rows are read in steps that grow with those before them.
static size_t next_step(Search *search, size_t least) {
  const size_t waiting = ranked_waiting(search);
  return smaller(waiting, least + 32 * (search->taken.count + search->next_ranked));
}

static size_t rows_to_reread(const Hit *rows, size_t count) {
  uint64_t words = 0;
  for (size_t i = 0; i < count; i++) {
    words += length_of_code(rows[i].length);
    if (i == REREAD_ROWS_MAX || (i >= REREAD_ROWS_MIN && words > REREAD_WORDS_MAX))
      return i;
  }
  return count;
}

// Without conditions, a row that has gone is noticed when it is read again.
static void take_first_rows(Search *search) {
  HitList *hits = &search->hits;
  const bool has_conditions = search->conditions.count > 0;
  while (has_conditions && hits->count < REREAD_ROWS_MAX && ranked_waiting(search))
    take_qualifying(search, next_step(search, REREAD_ROWS_MAX), ANY_MISSING);
  const size_t count = has_conditions ? hits->count : ranked_waiting(search);
  const Hit *rows = has_conditions ? hits->at : search->ranked.at;
  search->first_rows = rows_to_reread(rows, count);
  while (!has_conditions && search->next_ranked < search->first_rows)
    add_hit(search, rows[search->next_ranked++]);
  for (size_t i = 0; i < search->first_rows && host_ok(search->host); i++) {
    Hit *hit = &hits->at[i];
    hit->score *= 1 + bonus_for(closeness_at_most(&search->plan, hit->clauses_found, hit->most));
  }
  search->takes_late_rows = true;
}

static bool ranks_before(const Hit *a, const Hit *b) {
  if (a->score > b->score || a->score < b->score)
    return a->score > b->score;
  return a->is_reread == b->is_reread ? a->id < b->id : b->is_reread;
}

// Until it is read again a row has the best score that it might get, so most never need to be.
static void settle_first_row(Search *search) {
  HitList *hits = &search->hits;
  Hit *next = &hits->at[search->settled];
  Hit *best = next;
  for (Hit *other = next + 1; other < hits->at + search->first_rows; other++)
    best = ranks_before(other, best) ? other : best;
  const Hit hit = *best;
  RowSource *source = search->source;
  if (hit.is_reread) {
    *best = *next;
    *next = hit;
    search->settled++;
    return;
  }
  const Text *columns = source->read_row(source, search->host, hit.id);
  if (columns) {
    const double bonus = bonus_for(
        closeness_of_row(search->host, &search->plan, columns, source->columns, &search->scratch));
    const double score = hit.rough * search->plan.unit * (1 + bonus);
    best->score = score < hit.score ? score : hit.score; // the row may have changed since
    best->is_reread = true;
  } else {
    memmove(best, best + 1, (size_t)(hits->at + --hits->count - best) * sizeof *best);
    search->first_rows--;
  }
}

const Hit *search_hit(Search *search, size_t rank) {
  HitList *hits = &search->hits;
  if (!search->batch)
    take_first_rows(search);
  while (search->settled <= rank && search->settled < search->first_rows && host_ok(search->host))
    settle_first_row(search);
  for (size_t step = 0; hits->count <= rank && (step = next_step(search, 1));)
    take_qualifying(search, step, search->most_missing);
  if (!host_ok(search->host) || rank >= hits->count)
    return NULL;
  // Scores of late rows, or from a stack's successor, must not rise above those that were given.
  if (rank > 0 && hits->at[rank].score > hits->at[rank - 1].score)
    hits->at[rank].score = hits->at[rank - 1].score;
  return &hits->at[rank];
}

static Search *start_search(Host *host, RowSource *source, ScorerMemory *memory, Stack *stack,
                            Text query) {
  Search *search = host_zeroed(host, 1, sizeof *search);
  if (!search)
    return NULL;
  search->host = host;
  search->source = source;
  search->memory = memory;
  search->stack = stack;
  stack->holders++;
  search->most_missing = ANY_MISSING;
  search->request.typed = query;
  return search;
}

static void prepare_search(Search *search) {
  conditions_read(search->host, &search->conditions, &search->request);
  make_plan(search);
}

static bool is_in_any_row(void *asked, Text phrase) {
  const Search *outer = asked;
  Search *search = start_search(outer->host, outer->source, outer->memory, outer->stack, phrase);
  if (!search)
    return false;
  request_read_phrase(search->host, &search->request);
  prepare_search(search);
  search->takes_late_rows = true;
  for (size_t step = 0; !search->hits.count && (step = next_step(search, 1));)
    take_qualifying(search, step, search->most_missing);
  const bool found = search->hits.count > 0;
  search_free(search);
  return found;
}

Search *search_new(Host *host, RowSource *source, ScorerMemory *memory, Stack *stack, Text query) {
  Search *search = start_search(host, source, memory, stack, query);
  if (!search)
    return NULL;
  request_read(host, &search->request, is_in_any_row, search);
  prepare_search(search);
  if (host_ok(host))
    return search;
  search_free(search);
  return NULL;
}
