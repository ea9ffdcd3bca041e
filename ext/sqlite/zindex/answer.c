// A later batch runs the search again for more rows, and keeps those that are new.
#include "sqlite/zindex/answer.h"

#include "sqlite/zindex/evictions.h"
#include "sqlite/zindex/options.h"
#include "sqlite/zindex/present.h"
#include "sqlite/zindex/synonym_table.h"

enum { FIRST_BATCH = 12, BATCH_GROWTH = 12 };

static Search *search_in(Index *index, Snapshot *snapshot, Question question) {
  const Synonyms *synonyms = present_synonyms(index);
  return host_ok(&index->sql.host) ? search_new(&index->sql.host, &index->source, snapshot,
                                                &index->memory, question, synonyms)
                                   : NULL;
}

Answer *answer_new(Index *index, Snapshot *snapshot, Text query, Text options) {
  Host *host = &index->sql.host;
  Answer *answer = host_zeroed(host, 1, sizeof *answer);
  if (!answer)
    return NULL;
  bytes_append(host, &answer->arguments, query);
  bytes_append(host, &answer->arguments, options);
  bool *columns = NULL;
  if (options.size)
    read_search_options(index, options, &answer->question.options, &columns);
  answer->question.columns = columns;
  answer->question.text = (Text){answer->arguments.at, query.size};
  answer->changes = sqlite3_total_changes(index->sql.db);
  answer->search = search_in(index, snapshot, answer->question);
  if (answer->search)
    return answer;
  answer_free(answer);
  return NULL;
}

void answer_free(Answer *answer) {
  if (!answer)
    return;
  search_free(answer->search);
  void *const lists[] = {answer->arguments.at,   (void *)answer->question.columns,
                         answer->listing.ids.at, answer->hits.at,
                         answer->ranks.at,       answer->corrected.at};
  for (size_t i = 0; i < COUNT_OF(lists); i++)
    host_free(lists[i]);
  host_free(answer);
}

bool answer_fits(const Answer *answer, const Snapshot *snapshot, Text query, Text options) {
  return answer && answer->search->query.lexicon.snapshot == snapshot &&
         texts_equal(answer->question.text, query) &&
         texts_equal(
             text_between(bytes_text(&answer->arguments), query.size, answer->arguments.count),
             options);
}

void answer_start(Answer *answer, Listing listing) {
  const Listing before = answer->listing;
  host_free(before.ids.at);
  answer->listing = listing;
  if (!before.has_ids && !listing.has_ids && before.top == listing.top &&
      before.wants_all == listing.wants_all && before.is_ranked == listing.is_ranked)
    return;
  answer->hits.count = answer->ranks.count = answer->wanted = answer->checked = answer->evicted = 0;
  answer->is_complete = answer->was_moved = false;
}

static void move_hit(Host *host, const Snapshot *snapshot, RowBlock *rows, Hit *hit) {
  size_t segment = 0;
  while (segment < snapshot->count &&
         !view_find_id(host, &snapshot->views[segment], hit->id, rows, &hit->docid))
    segment++;
  hit->segment = segment < snapshot->count ? (uint16_t)segment : UINT16_MAX;
}

bool answer_follow(Answer *answer, Index *index) {
  Host *host = &index->sql.host;
  if (index_still_has(index, answer->search->query.lexicon.snapshot))
    return true;
  Snapshot *snapshot = host_ok(host) ? index_present_snapshot(index) : NULL;
  Search *search = snapshot ? search_in(index, snapshot, answer->question) : NULL;
  if (!search)
    return false;
  search_free(answer->search);
  answer->search = search;
  answer->was_moved = true;
  RowBlock rows = {0};
  for (size_t i = 0; i < answer->hits.count && host_spend(host, 32); i++)
    move_hit(host, snapshot, &rows, &answer->hits.at[i]);
  move_hit(host, snapshot, &rows, &answer->probed);
  block_release(&rows.block);
  return host_ok(host);
}

static bool run_search(const Answer *answer, const IdList *ids, size_t wanted, HitList *hits) {
  const Restriction restriction = {answer->listing.wants_all, ids};
  return (answer->listing.is_ranked ? search_rank : search_list)(answer->search, restriction,
                                                                 wanted, hits);
}

// Appends the rows of a batch that the answer does not have yet.
static void append_new_hits(Host *host, Answer *answer, const HitList *batch) {
  const bool goes_on = answer->listing.is_ranked && !answer->was_moved && !answer->evicted;
  KeyedList had = {0};
  for (size_t i = 0; !goes_on && i < answer->hits.count; i++)
    keyed_append(host, &had, key_of_signed(answer->hits.at[i].id), i);
  sort_keyed(host, had.at, had.count);
  for (size_t i = goes_on ? answer->hits.count : 0; i < batch->count && host_ok(host); i++) {
    Hit *added = keyed_find(&had, key_of_signed(batch->at[i].id))
                     ? NULL
                     : LIST_EXTEND(host, &answer->hits, 1);
    if (added)
      *added = batch->at[i];
    // The statistics may have changed, and SQLite relies on the order.
    if (added && answer->listing.is_ranked && added > answer->hits.at &&
        added->score > added[-1].score)
      added->score = added[-1].score;
  }
  host_free(had.at);
}

// After a change, the next batch is the last, or a loop that inserts what it reads might never end.
static size_t size_of_next_batch(const Answer *answer) {
  const uint64_t top = answer->listing.top;
  const bool is_first = !answer->wanted;
  if (answer->was_moved || answer->wanted > SIZE_MAX / BATCH_GROWTH)
    return SIZE_MAX;
  if (is_first && top < SIZE_MAX)
    return answer->listing.is_ranked ? smaller((size_t)top, (size_t)FIRST_BATCH * BATCH_GROWTH)
                                     : (size_t)top;
  if (!answer->listing.is_ranked)
    return SIZE_MAX;
  const size_t grown = is_first ? FIRST_BATCH : BATCH_GROWTH * answer->wanted;
  return top > answer->wanted && top < grown ? (size_t)top : grown;
}

static void fetch_batch(Answer *answer, Index *index, size_t wanted) {
  const IdList *ids = answer->listing.has_ids ? &answer->listing.ids : NULL;
  HitList batch = {0};
  answer->wanted = wanted;
  answer->is_complete =
      run_search(answer, ids, wanted, answer->hits.count ? &batch : &answer->hits);
  if (batch.count)
    append_new_hits(&index->sql.host, answer, &batch);
  host_free(batch.at);
}

// The next few, so that a short listing asks only for its own rows and a long one moves hits
// seldom.
static void drop_evicted(Answer *answer, Index *index, size_t count) {
  HitList *hits = &answer->hits;
  const size_t end = answer->checked + smaller(count, hits->count - answer->checked);
  if (!must_check_rows(index, end - answer->checked)) {
    answer->checked = hits->count;
    return;
  }
  for (size_t i = answer->checked; i < end; i++) {
    if (!index->source.is_evicted(&index->source, hits->at[i].id))
      hits->at[answer->checked++] = hits->at[i];
  }
  if (answer->checked < end)
    memmove(hits->at + answer->checked, hits->at + end, (hits->count - end) * sizeof(Hit));
  answer->evicted += end - answer->checked;
  hits->count -= end - answer->checked;
}

// Whether there is a row of that rank.
static bool reach_rank(Answer *answer, Index *index, size_t rank) {
  enum { CHECKED_SINGLY = 64 };
  while (rank >= answer->checked && host_ok(&index->sql.host)) {
    if (answer->checked < answer->hits.count)
      drop_evicted(answer, index,
                   answer->checked + answer->evicted < CHECKED_SINGLY
                       ? 1
                       : answer->checked + answer->evicted);
    else if (answer->is_complete)
      return false;
    else if (!answer->wanted || answer_follow(answer, index))
      fetch_batch(answer, index, size_of_next_batch(answer));
  }
  return host_ok(&index->sql.host);
}

static bool is_still_there(const Answer *answer, Index *index, const Hit *hit) {
  return sqlite3_total_changes(index->sql.db) == answer->changes || rows_find(&index->sql, hit->id);
}

Hit *answer_row(Answer *answer, Index *index, size_t *rank) {
  for (; *rank < answer->listing.top && reach_rank(answer, index, *rank); ++*rank) {
    if (is_still_there(answer, index, &answer->hits.at[*rank]))
      return &answer->hits.at[*rank];
  }
  return NULL;
}

// A probe asks every list, and listing all rows reads every posting.
static bool prefers_probe(Answer *answer) {
  enum { POSTINGS_PER_ASKING = 2, LISTS_PER_PROBE = 16 };
  const Lexicon *lexicon = &answer->search->query.lexicon;
  uint64_t postings = 0;
  for (size_t i = 0; !answer->probes && i < lexicon->lists.count; i++)
    postings += lexicon->lists.at[i].list.count;
  if (!answer->probes)
    answer->probes = 2 + postings / POSTINGS_PER_ASKING / (lexicon->lists.count + LISTS_PER_PROBE);
  return answer->listing.top == NO_TOP && answer->probes > 1 && answer->probes--;
}

static Hit *probe(Answer *answer, Index *index, int64_t id) {
  HitList hits = {0};
  run_search(answer, &(IdList){&id, 1, 1}, 1, &hits);
  const bool is_found =
      hits.count && !(index->source.is_evicted && index->source.is_evicted(&index->source, id));
  answer->probed = is_found ? hits.at[0] : answer->probed;
  host_free(hits.at);
  return is_found ? &answer->probed : NULL;
}

Hit *answer_row_with_id(Answer *answer, Index *index, int64_t id) {
  Host *host = &index->sql.host;
  if (prefers_probe(answer))
    return probe(answer, index, id);
  if (!answer->wanted && answer->listing.top == NO_TOP)
    fetch_batch(answer, index, SIZE_MAX);
  const size_t known = answer->ranks.count;
  for (size_t rank = known; rank < answer->listing.top && reach_rank(answer, index, rank); rank++)
    keyed_append(host, &answer->ranks, key_of_signed(answer->hits.at[rank].id), rank);
  if (answer->ranks.count > known)
    sort_keyed(host, answer->ranks.at, answer->ranks.count);
  const Keyed *found = host_ok(host) ? keyed_find(&answer->ranks, key_of_signed(id)) : NULL;
  Hit *hit = found ? &answer->hits.at[found->value] : NULL;
  return hit && is_still_there(answer, index, hit) ? hit : NULL;
}

// For the hits after it too, in runs that grow, since those are likely to be asked next.
void answer_count_missing(Answer *answer, Index *index, Hit *hit) {
  const bool is_probed = hit == &answer->probed;
  const size_t rank = is_probed ? 0 : (size_t)(hit - answer->hits.at);
  const size_t most = is_probed ? 1 : smaller(answer->hits.count - rank, FIRST_BATCH + 3 * rank);
  if (!answer_follow(answer, index))
    return;
  size_t count = 0;
  while (count < most && hit[count].missing == MISSING_UNKNOWN && is_in_snapshot(&hit[count]))
    count++;
  if (count)
    search_count_missing(answer->search, hit, count);
}

uint64_t answer_total(Answer *answer, Index *index) {
  if (answer->knows_total || !answer_follow(answer, index))
    return answer->total;
  const bool wants_all = answer->question.options & SEARCH_ALL;
  answer->total = search_count(answer->search, wants_all);
  if (answer->total && host_ok(&index->sql.host) && must_check_rows(index, answer->total)) {
    HitList hits = {0};
    search_list(answer->search, (Restriction){wants_all, NULL}, SIZE_MAX, &hits);
    for (size_t i = 0; i < hits.count && host_ok(&index->sql.host); i++)
      answer->total -= index->source.is_evicted(&index->source, hits.at[i].id);
    host_free(hits.at);
  }
  answer->knows_total = true;
  return answer->total;
}
