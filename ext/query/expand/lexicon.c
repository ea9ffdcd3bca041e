// A term that is kept to some columns is another term, whose lists are made in memory. So nothing
// after this needs to know of columns.
#include "query/expand/lexicon.h"

// Above a term's tag stands its column filter, or this.
enum { FILTER_SHIFT = 21, UNNAMED = 0x7FF };

void lexicon_free(Lexicon *lexicon) {
  term_table_free(&lexicon->table);
  host_free(lexicon->terms.at);
  host_free(lexicon->lists.at);
  arena_free(&lexicon->inline_bytes);
}

static uint32_t term_for(Lexicon *lexicon, Text text, Tag key) {
  const uint32_t term = term_table_add(lexicon->host, &lexicon->table, text, key);
  LexiconTerm *added =
      term == lexicon->terms.count ? LIST_EXTEND(lexicon->host, &lexicon->terms, 1) : NULL;
  if (added)
    *added = (LexiconTerm){0, NO_MORE, NO_MORE};
  return host_ok(lexicon->host) ? term : NO_TERM;
}

uint32_t lexicon_add_unnamed(Lexicon *lexicon) {
  const size_t number = lexicon->terms.count;
  return term_for(lexicon, (Text){(const uint8_t *)&number, sizeof number},
                  (Tag)UNNAMED << FILTER_SHIFT);
}

static void add_list(Lexicon *lexicon, uint32_t term, size_t segment, PostingList list) {
  if (is_inline_list(&list))
    list.bytes = arena_copy(lexicon->host, &lexicon->inline_bytes, (Text){list.bytes, list.size});
  SegmentList *added =
      host_ok(lexicon->host) ? LIST_EXTEND(lexicon->host, &lexicon->lists, 1) : NULL;
  if (!added)
    return;
  LexiconTerm *owner = &lexicon->terms.at[term];
  *added = (SegmentList){list, (uint32_t)segment, owner->lists};
  owner->lists = (uint32_t)lexicon->lists.count - 1;
  owner->rows += list.count;
}

void list_maker_add(Lexicon *lexicon, ListMaker *maker, Docid docid, const Occurrence *occurrences,
                    size_t count) {
  if (!count)
    return;
  put_inline_posting(lexicon->host, &maker->bytes, docid - maker->next, occurrences, count,
                     column_bits_of(&lexicon->source->layout), true);
  maker->next = docid + 1;
  maker->count++;
}

void list_maker_finish(Lexicon *lexicon, ListMaker *maker, uint32_t term, size_t segment) {
  if (maker->count && host_ok(lexicon->host))
    add_list(lexicon, term, segment,
             (PostingList){.bytes = maker->bytes.at,
                           .size = (uint32_t)maker->bytes.count,
                           .count = maker->count,
                           .kind = LIST_SPANS,
                           .impacts = UNKNOWN_IMPACTS});
  host_free(maker->bytes.at);
  memset(maker, 0, sizeof *maker);
}

// A weight of 1 for each column that is searched. NULL on failure.
static float *weights_of_filter(const Lexicon *lexicon, ColumnFilter filter) {
  const size_t columns = lexicon->source->layout.columns;
  float *weights = host_resize(lexicon->host, NULL, columns, sizeof *weights);
  for (size_t column = 0; weights && column < columns; column++)
    weights[column] =
        (!filter || filter == column + 1) && (!lexicon->columns || lexicon->columns[column]) ? 1
                                                                                             : 0;
  return weights;
}

static void add_filtered_list(Lexicon *lexicon, uint32_t term, size_t segment,
                              const PostingList *list, ColumnFilter filter) {
  float *weights = weights_of_filter(lexicon, filter);
  PostingsCursor cursor = {.host = lexicon->host};
  postings_enter(&cursor, lexicon->snapshot->views[segment].segment);
  ListMaker maker = {0};
  Occurrences found = {0};
  PostingsBatch batch;
  Joined joined[POSTINGS_PER_CHUNK];
  for (Bookmark read = {0, 0}, weighed = {0, 0};
       weights && postings_read(&cursor, list, &read, &batch);) {
    const size_t count =
        postings_join(&cursor, list, &weighed, batch.docids, batch.count, weights, joined);
    for (const Joined *each = joined; each < joined + count; each++) {
      size_t kept = found.count = 0;
      if (each->frequency > 0)
        postings_locate(&cursor, list, each->ref, 0, &found);
      for (size_t i = 0; i < found.count; i++) {
        found.at[kept] = found.at[i];
        kept += weights[column_of(found.at[i].start)] > 0;
      }
      list_maker_add(lexicon, &maker, batch.docids[each->index], found.at, kept);
    }
  }
  list_maker_finish(lexicon, &maker, term, segment);
  postings_close(&cursor);
  host_free(found.at);
  host_free(weights);
}

uint32_t lexicon_add(Lexicon *lexicon, size_t segment, const TermCursor *term,
                     ColumnFilter column) {
  const uint32_t number = term_for(lexicon, term->text, term->tag | (Tag)column << FILTER_SHIFT);
  if (number == NO_TERM || lexicon_list(lexicon, number, segment))
    return number;
  if (column || lexicon->columns)
    add_filtered_list(lexicon, number, segment, &term->list, column);
  else
    add_list(lexicon, number, segment, term->list);
  return lexicon->terms.at[number].rows ? number : NO_TERM;
}

uint64_t lexicon_live_rows(Lexicon *lexicon, uint32_t term, uint64_t most) {
  RowSource *source = lexicon->source;
  PostingsCursor cursor = {.host = lexicon->host};
  RowBlock rows = {0};
  PostingsBatch batch;
  uint64_t count = 0;
  for (uint32_t at = lexicon->terms.at[term].lists; at != NO_MORE;
       at = lexicon->lists.at[at].next) {
    const SegmentView *view = &lexicon->snapshot->views[lexicon->lists.at[at].segment];
    const PostingList *list = &lexicon->lists.at[at].list;
    count += view->deleted || source->is_evicted ? 0 : list->count;
    postings_enter(&cursor, view->segment);
    for (Bookmark bookmark = {0, 0}; (view->deleted || source->is_evicted) && count < most &&
                                     postings_read(&cursor, list, &bookmark, &batch);) {
      for (size_t i = 0; i < batch.count && count < most; i++)
        count += !bitmap_has(view->deleted, batch.docids[i]) &&
                 !(source->is_evicted &&
                   source->is_evicted(source, segment_id_of(lexicon->host, view->segment,
                                                            batch.docids[i], &rows)));
    }
  }
  block_release(&rows.block);
  postings_close(&cursor);
  return count < most ? count : most;
}

uint64_t rows_with_word(Lexicon *lexicon, TermCursor *cursor, Text word) {
  Host *host = lexicon->host;
  uint64_t rows = 0;
  for (size_t i = 0; i < lexicon->snapshot->count && host_ok(host); i++) {
    for (bool found = dictionary_seek(host, cursor, lexicon->snapshot->views[i].segment, word);
         found && texts_equal(cursor->text, word) && dictionary_read_entry(host, cursor);
         found = dictionary_next(host, cursor))
      rows += cursor->tag & TAG_JOINED ? 0 : cursor->list.count;
  }
  return rows;
}
