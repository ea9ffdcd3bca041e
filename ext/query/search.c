// The rows that a restriction leaves are kept, as further pages and the total need them again.
#include "query/search.h"

#include "base/sort.h"
#include "query/expand/expander.h"
#include "query/score/maxscore.h"

Search *search_new(Host *host, RowSource *source, Snapshot *snapshot, SearchMemory *memory,
                   Question question, const Synonyms *synonyms) {
  Search *search = host_zeroed(host, 1, sizeof *search);
  if (!search)
    return NULL;
  search->memory = memory;
  search->query.bitmap = &memory->bitmap;
  search->query.lexicon = (Lexicon){.host = host,
                                    .snapshot = snapshot_hold(snapshot),
                                    .source = source,
                                    .columns = question.columns};
  expand_question(&search->query, question, synonyms);
  if (host_ok(host))
    return search;
  search_free(search);
  return NULL;
}

static void forget_required(Search *search) {
  for (size_t i = 0; search->required && i < search->query.lexicon.snapshot->count; i++)
    host_free(search->required[i].at);
  host_free(search->required);
  search->required = NULL;
}

void search_free(Search *search) {
  if (!search)
    return;
  forget_required(search);
  expanded_query_free(&search->query);
  snapshot_release(search->query.lexicon.snapshot);
  host_free(search);
}

static void restrict_rows(Search *search, Restriction restriction) {
  if (search->knows_required && !restriction.ids && search->wants_all == restriction.wants_all)
    return;
  forget_required(search);
  search->knows_required = !restriction.ids;
  search->wants_all = restriction.wants_all;
  const Lexicon *lexicon = &search->query.lexicon;
  search->required = host_zeroed(lexicon->host, lexicon->snapshot->count + 1, sizeof(DocidList));
  SetReader reader = {.query = &search->query};
  for (size_t segment = 0; search->required && set_reader_enter(&reader, segment); segment++) {
    if (!find_required(&reader, restriction, &search->required[segment]))
      forget_required(search);
  }
  set_reader_close(&reader);
}

bool search_rank(Search *search, Restriction restriction, size_t wanted, HitList *hits) {
  Collector collector = {.wanted = wanted, .hits = *hits};
  collector.hits.count = 0;
  restrict_rows(search, restriction);
  if (host_ok(search->query.lexicon.host))
    collect_best(&search->query, search->memory, search->required, &collector);
  *hits = collector.hits;
  return hits->count < wanted;
}

static void append_hits(SetReader *reader, const DocidList *docids, size_t most, HitList *hits) {
  Host *host = reader->cursor.host;
  const size_t count = smaller(docids->count, most);
  Hit *hit = count ? LIST_EXTEND(host, hits, count) : NULL;
  RowBlock rows = {0};
  for (size_t i = 0; hit && i < count; i++)
    hit[i] = (Hit){0, segment_id_of(host, reader->view->segment, docids->at[i], &rows),
                   docids->at[i], (uint16_t)reader->segment, MISSING_UNKNOWN};
  block_release(&rows.block);
}

// The first chunk of the longest list that lists its rows.
static void list_some(SetReader *reader, DocidList *docids) {
  const ExpandedQuery *query = reader->query;
  const PostingList *longest = NULL;
  for (size_t clause = 0; clause < query->parsed.clauses.count && !longest; clause++) {
    const ExpansionSpan span = expansions_of(query, clause);
    for (size_t i = 0; query->parsed.clauses.at[clause].lists && i < span.count; i++) {
      const PostingList *list = chosen_list(reader, &span.at[i], TERMS_ALL);
      longest = list && (!longest || list->count > longest->count) ? list : longest;
    }
  }
  PostingsBatch batch;
  Bookmark bookmark = {0, 0};
  if (!longest || !postings_read(&reader->cursor, longest, &bookmark, &batch))
    return;
  for (size_t i = 0; i < batch.count; i++)
    doc_bitmap_add(query->bitmap, batch.docids[i]);
  take_union(reader, docids);
  drop_excluded(reader, docids);
}

bool search_list(Search *search, Restriction restriction, size_t wanted, HitList *hits) {
  const bool wants_few = wanted <= POSTINGS_PER_CHUNK;
  SetReader reader = {.query = &search->query};
  DocidList any = {0};
  hits->count = 0;
  restrict_rows(search, restriction);
  for (size_t segment = 0; hits->count < wanted && set_reader_enter(&reader, segment); segment++) {
    any.count = 0;
    if (restriction.ids)
      keep_listed(&reader, &search->required[segment]);
    else if (!search->required)
      (wants_few ? list_some : list_any)(&reader, &any);
    append_hits(&reader, search->required ? &search->required[segment] : &any, wanted - hits->count,
                hits);
  }
  set_reader_close(&reader);
  host_free(any.at);
  return hits->count < wanted && (search->required || !wants_few);
}

uint64_t search_count(Search *search, bool wants_all) {
  SetReader reader = {.query = &search->query};
  uint64_t count = 0;
  restrict_rows(search, (Restriction){wants_all, NULL});
  for (size_t segment = 0; set_reader_enter(&reader, segment); segment++)
    count += search->required ? search->required[segment].count : count_any(&reader);
  set_reader_close(&reader);
  return count;
}

// For the hits of one segment, in the order of their docids.
static void count_missing_in_segment(SetReader *reader, const Keyed *order, size_t count,
                                     Hit *hits) {
  Host *host = reader->cursor.host;
  DocidList docids = {0};
  uint16_t *missing = host_zeroed(host, count, sizeof *missing);
  if (missing && LIST_EXTEND(host, &docids, count)) {
    for (size_t i = 0; i < count; i++)
      docids.at[i] = (Docid)order[i].key;
    count_missing(reader, &docids, missing);
    for (size_t i = 0; i < count; i++)
      hits[order[i].value].missing = missing[i];
  }
  host_free(missing);
  host_free(docids.at);
}

void search_count_missing(Search *search, Hit *hits, size_t count) {
  Host *host = search->query.lexicon.host;
  Keyed *order = host_resize(host, NULL, count, sizeof *order);
  if (!order)
    return;
  for (size_t i = 0; i < count; i++)
    order[i] = (Keyed){(uint64_t)hits[i].segment << 32 | hits[i].docid, i};
  sort_keyed(host, order, count);
  SetReader reader = {.query = &search->query};
  for (size_t first = 0, end = 0;
       first < count && set_reader_enter(&reader, (size_t)(order[first].key >> 32)); first = end) {
    while (end < count && order[end].key >> 32 == reader.segment)
      end++;
    count_missing_in_segment(&reader, order + first, end - first, hits);
  }
  set_reader_close(&reader);
  host_free(order);
}
