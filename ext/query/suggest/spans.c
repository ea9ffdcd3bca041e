// A column is tokenized only up to the last word that is sought in it.
#include "query/suggest/spans.h"

#include "base/sort.h"

typedef struct {
  Host host; // a copy, whose failure stops the tokenizer
  size_t column;
  const Keyed *next; // the location of a first or last word, and 2 * its occurrence + which
  const Keyed *end;
  Range *bytes;
} SpanFinder;

static void note_span_edge(void *visitor, const Token *token) {
  SpanFinder *finder = visitor;
  const Location location = location_at(finder->column, (uint32_t)token->positions.from);
  if (!is_smallest_token(token->kind))
    return;
  for (; finder->next < finder->end && finder->next->key <= location; finder->next++) {
    Range *bytes = &finder->bytes[finder->next->value / 2];
    if (finder->next->key == location)
      *bytes = (Range){finder->next->value % 2 && bytes->to ? bytes->from : token->bytes.from,
                       token->bytes.to};
  }
  if (finder->next == finder->end || column_of(finder->next->key) != finder->column)
    host_fail(&finder->host, STATUS_REFUSED);
}

void find_spans(Host *host, const Layout *layout, const Row *row, const Occurrence *occurrences,
                size_t count, Range *bytes) {
  KeyedList edges = {0};
  for (size_t i = 0; i < count; i++) {
    bytes[i] = (Range){0, 0};
    if (occurrences[i].span > 0)
      keyed_append(host, &edges, occurrences[i].start, 2 * i);
    if (occurrences[i].span > 1)
      keyed_append(host, &edges, occurrences[i].start + occurrences[i].span - 1, 2 * i + 1);
  }
  if (!edges.count || !sort_keyed(host, edges.at, edges.count)) {
    host_free(edges.at);
    return;
  }
  SpanFinder finder = {.next = edges.at, .end = edges.at + edges.count, .bytes = bytes};
  for (; finder.column < layout->columns && host_ok(host); finder.column++) {
    while (finder.next < finder.end && column_of(finder.next->key) < finder.column)
      finder.next++;
    finder.host = *host;
    if (finder.next < finder.end && column_of(finder.next->key) == finder.column)
      tokenize_column(&finder.host, row->columns[finder.column], layout->markups[finder.column],
                      note_span_edge, &finder);
    if (finder.host.status == STATUS_INTERRUPTED)
      host_fail(host, STATUS_INTERRUPTED);
  }
  host_free(edges.at);
}

// Folding the small letters too would make ss of ß.
static void append_in_lower_case(Host *host, ByteList *list, Text text) {
  Symbol symbol = 0;
  for (size_t at = 0; at < text.size;) {
    at += read_character(text, at, true, &symbol);
    Folded lower = {.count = 1, .symbols = {symbol}};
    if (traits_of(symbol) & TRAIT_CAPITAL)
      fold_symbol(symbol, OPTION_NOCASE, &lower);
    uint8_t bytes[4];
    bytes_append(host, list, (Text){bytes, write_symbol(lower.symbols[0], bytes)});
  }
}

// A place where the term stands.
typedef struct {
  int64_t id;
  Occurrence occurrence;
  uint64_t cost; // how far it is into its text, and much more where any word may have a capital
} Sample;

static void take_sample(Sample *best, int64_t id, const Occurrences *found) {
  for (const Occurrence *each = found->at; found->count && each < found->at + found->count;
       each++) {
    const uint32_t position = (uint32_t)each->start;
    const uint64_t cost = position + ((uint64_t)(!position + !column_of(each->start)) << 32);
    if (cost < best->cost)
      *best = (Sample){id, *each, cost};
  }
}

static Sample find_sample(Lexicon *lexicon, uint32_t term) {
  enum { ROWS_TRIED = 4, OCCURRENCES_TRIED = 4 };
  RowSource *source = lexicon->source;
  PostingsCursor cursor = {.host = lexicon->host};
  RowBlock rows = {0};
  Occurrences found = {0};
  PostingsBatch batch;
  Sample best = {.cost = UINT64_MAX};
  size_t tried = 0;
  for (size_t segment = 0; segment < lexicon->snapshot->count; segment++) {
    const SegmentView *view = &lexicon->snapshot->views[segment];
    const PostingList *list = lexicon_list(lexicon, term, segment);
    postings_enter(&cursor, view->segment);
    for (Bookmark bookmark = {0, 0};
         list && tried < ROWS_TRIED && postings_read(&cursor, list, &bookmark, &batch);) {
      for (size_t i = 0; i < batch.count && tried < ROWS_TRIED; i++) {
        const int64_t id = segment_id_of(lexicon->host, view->segment, batch.docids[i], &rows);
        if (bitmap_has(view->deleted, batch.docids[i]) ||
            (source->is_evicted && source->is_evicted(source, id)))
          continue;
        found.count = 0;
        postings_locate_first(&cursor, list, batch.refs[i], 0, OCCURRENCES_TRIED, &found);
        take_sample(&best, id, &found);
        tried++;
      }
    }
  }
  block_release(&rows.block);
  postings_close(&cursor);
  host_free(found.at);
  return best;
}

void append_as_written(Lexicon *lexicon, uint32_t term, bool in_lower_case, ByteList *text) {
  Host *host = lexicon->host;
  RowSource *source = lexicon->source;
  const Sample sample = find_sample(lexicon, term);
  Text written = lexicon_text(lexicon, term);
  Range bytes = {0, 0};
  Row row;
  if (sample.cost != UINT64_MAX && host_ok(host) && source->read_row(source, sample.id, &row))
    find_spans(host, &source->layout, &row, &sample.occurrence, 1, &bytes);
  if (bytes.from < bytes.to)
    written = text_between(row.columns[column_of(sample.occurrence.start)], bytes.from, bytes.to);
  if (in_lower_case)
    append_in_lower_case(host, text, written);
  else
    bytes_append(host, text, written);
}
