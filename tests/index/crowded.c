// One row with very many occurrences that a query asks for. The time must not grow with their
// square, which would take far longer than is allowed here.
#include "index/block_table.h"
#include "index/writer.h"
#include "query/search.h"
#include "simd/kernel.h"
#include "support/check.h"

#include <time.h>

enum { OCCURRENCES = 1 << 18, SECONDS_MAX = 5 };

typedef void TermWriter(SegmentWriter *writer);

// A row of "tea", and then of different words that start with "pot", in no order.
static void write_many_terms(SegmentWriter *writer) {
  for (uint32_t term = 0; term < OCCURRENCES; term++) {
    uint8_t letters[] = "potaaaa";
    for (size_t at = sizeof letters - 1, rest = term; at-- > 3; rest /= 26)
      letters[at] = (uint8_t)('a' + rest % 26);
    writer_add_occurrence(writer, 0, 1 + term * 40503 % OCCURRENCES);
    writer_end_term(writer, (Text){letters, sizeof letters - 1}, 0);
  }
  writer_add_occurrence(writer, 0, 0);
  writer_end_term(writer, text_of("tea"), 0);
}

// As only a forger would.
static void write_at_one_position(SegmentWriter *writer) {
  static const char *const TERMS[] = {"pot", "tea"};
  for (size_t term = 0; term < COUNT_OF(TERMS); term++) {
    for (size_t i = 0; i < OCCURRENCES; i++)
      writer_add_occurrence(writer, 0, 7);
    writer_end_term(writer, text_of(TERMS[term]), 0);
  }
}

static bool read_no_row(RowSource *source, int64_t id, Row *row) {
  (void)source;
  (void)id;
  (void)row;
  return false;
}

static void expect_row_soon(TermWriter *write_terms, const char *query) {
  static const Markup MARKUP = MARKUP_NONE;
  static const char *const NAME = "body";
  static const float WEIGHT = 1;
  static BlockCache cache = {.budget = 1 << 25};
  RowSource source = {{1, &MARKUP, false}, &NAME, &WEIGHT, 1, NULL, read_no_row};
  Host host = {.kernel = kernel_choose(NULL)};
  BlockTable blocks = block_table_on(NULL);
  Destination destination = {{&blocks.store, &cache, &source.layout}, 0, 1};
  SegmentWriter *writer = writer_new(&host, &destination);
  Snapshot *snapshot = snapshot_without(&host, &(Snapshot){.count = 0}, &(IdList){0});
  require(writer && snapshot, "memory");
  const uint8_t norm = code_of_length(OCCURRENCES);
  writer_add_row(writer, 1, (Norms){norm, norm}, 0);
  write_terms(writer);
  SegmentName name = writer_finish(writer);
  writer_sign(&host, destination.home, &name, &(uint32_t){0}, SIZE_MAX);
  Segment *segment = segment_open(&host, destination.home, name);
  require(segment != NULL, "the segment");
  snapshot_append(snapshot, segment);

  SearchMemory memory = {0};
  HitList hits = {0};
  const clock_t started = clock();
  Search *search =
      search_new(&host, &source, snapshot, &memory, (Question){text_of(query), 0, NULL}, NULL);
  if (search)
    search_rank(search, (Restriction){false, NULL}, 1, &hits);
  const double seconds = (double)(clock() - started) / CLOCKS_PER_SEC;
  check(host_ok(&host) && hits.count == 1 && seconds < SECONDS_MAX, "%s finds %zu rows in %.1f s",
        query, hits.count, seconds);
  host_free(hits.at);
  search_free(search);
  search_memory_free(&memory);
  snapshot_release(snapshot);
  cache_clear(&cache);
  block_table_free(&blocks);
}

int main(void) {
  expect_row_soon(write_many_terms, "tea-pot");
  expect_row_soon(write_many_terms, "pot");
  expect_row_soon(write_at_one_position, "tea-pot");
  expect_row_soon(write_at_one_position, "tea pot");
  return check_summary("crowded");
}
