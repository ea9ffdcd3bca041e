// The positions of one posting. The frequencies before it in its chunk tell where they start.
#include "index/postings_cursor.h"

static bool reach_positions(PostingsCursor *cursor, const PostingList *list, PostingRef ref) {
  const uint32_t index = ref % POSTINGS_PER_CHUNK;
  if (!open_chunk(cursor, list, ref / POSTINGS_PER_CHUNK) || !open_frequencies(cursor))
    return false;
  if (cursor->positioned > index) {
    positions_start(&cursor->positions, cursor->positions_address);
    cursor->positioned = 0;
  }
  uint64_t passed = 0;
  for (size_t column = 0; cursor->positioned < index && column < cursor->columns.count; column++) {
    const ColumnFrequencies packed = cursor->columns.at[column];
    for (uint32_t before = cursor->positioned; before < index; before++)
      passed += packed_at(packed.packed, before, packed.width);
  }
  cursor->positioned = index + 1;
  return !passed || positions_skip(cursor->host, &cursor->positions, cursor->segment, passed);
}

typedef void SpanVisitor(void *visitor, Location location, uint32_t span);

static ALWAYS_INLINE void visit_inline(PostingsCursor *cursor, const PostingList *list,
                                       PostingRef ref, size_t most, SpanVisitor *visit,
                                       void *visitor) {
  Parser parser = inline_parser(list, ref);
  uint64_t count = 0;
  take_inline_head(&parser, &count);
  Location location = 0;
  for (size_t left = at_most(count, most); left > 0; left--) {
    const uint64_t code = take_varint(&parser);
    const uint64_t column = code & low_bits(cursor->column_bits);
    if (column < column_of(location) || column >= cursor->segment->home.layout->columns) {
      host_fail(cursor->host, STATUS_DAMAGED);
      return;
    }
    const uint32_t before = column == column_of(location) ? (uint32_t)location : 0;
    location = location_at((size_t)column, before + (uint32_t)(code >> cursor->column_bits));
    visit(visitor, location,
          list->kind == LIST_SPANS ? (uint32_t)take_varint(&parser) : list->span);
  }
}

static ALWAYS_INLINE void visit_posting(PostingsCursor *cursor, const PostingList *list,
                                        PostingRef ref, size_t most, SpanVisitor *visit,
                                        void *visitor) {
  if (is_inline_list(list)) {
    visit_inline(cursor, list, ref, most, visit, visitor);
    return;
  }
  if (!reach_positions(cursor, list, ref))
    return;
  for (size_t column = 0; column < cursor->columns.count; column++) {
    const ColumnFrequencies packed = cursor->columns.at[column];
    const size_t frequency = packed_at(packed.packed, ref % POSTINGS_PER_CHUNK, packed.width);
    const size_t count = smaller(frequency, most);
    uint32_t position = 0;
    for (size_t left = count; left > 0 && host_ok(cursor->host); left--) {
      position += positions_next(cursor->host, &cursor->positions, cursor->segment);
      visit(visitor, location_at(packed.column, position), list->span);
    }
    most -= count;
    cursor->positioned = count < frequency ? UINT32_MAX : cursor->positioned;
  }
}

typedef struct {
  Host *host;
  Occurrences *occurrences;
  uint32_t source;
  OccurrenceFilter *takes;
  void *asked;
} Appender;

static ALWAYS_INLINE void append_occurrence(void *visitor, Location location, uint32_t span) {
  const Appender *appender = visitor;
  if (appender->takes && !appender->takes(appender->asked, location))
    return;
  Occurrence *added = LIST_EXTEND(appender->host, appender->occurrences, 1);
  if (added)
    *added = (Occurrence){location, span, appender->source};
}

void postings_locate_first(PostingsCursor *cursor, const PostingList *list, PostingRef ref,
                           uint32_t source, size_t most, Occurrences *occurrences) {
  Appender appender = {cursor->host, occurrences, source, NULL, NULL};
  visit_posting(cursor, list, ref, most, append_occurrence, &appender);
}

void postings_locate(PostingsCursor *cursor, const PostingList *list, PostingRef ref,
                     uint32_t source, Occurrences *occurrences) {
  postings_locate_first(cursor, list, ref, source, SIZE_MAX, occurrences);
}

void postings_locate_if(PostingsCursor *cursor, const PostingList *list, PostingRef ref,
                        uint32_t source, OccurrenceFilter *takes, void *asked,
                        Occurrences *occurrences) {
  Appender appender = {cursor->host, occurrences, source, takes, asked};
  visit_posting(cursor, list, ref, SIZE_MAX, append_occurrence, &appender);
}

typedef struct {
  LocationVisitor *visit;
  void *visitor;
} Relay;

static ALWAYS_INLINE void relay_location(void *visitor, Location location, uint32_t span) {
  (void)span;
  const Relay *relay = visitor;
  relay->visit(relay->visitor, location);
}

void postings_visit(PostingsCursor *cursor, const PostingList *list, PostingRef ref,
                    LocationVisitor *visit, void *visitor) {
  Relay relay = {visit, visitor};
  visit_posting(cursor, list, ref, SIZE_MAX, relay_location, &relay);
}
