// The stored format without SQLite. Segments that are built in a few bytes of memory, changed, and
// merged in small steps must hold just the tokens of their rows. plain_segment.h has the oracle.
#include "index/audit.h"
#include "index/block_table.h"
#include "index/builder.h"
#include "index/core_host.h"
#include "index/merge_policy.h"
#include "index/plain_segment.h"
#include "simd/kernel.h"

enum { COLUMNS_MAX = 300, ALL_MEMORY = 1 << 28 };

typedef struct {
  size_t rows;
  size_t columns; // a table with an odd number of them has a boost
  size_t row_words;
  size_t vocabulary;
  size_t word_size;
  uint64_t id_step; // at most
  size_t budget;
  size_t work; // of merging, in a round
  size_t rounds;
} Shape;

// All of a row's content follows from its seed, which is 0 while it is not in the table.
typedef uint32_t Seed;

typedef struct {
  Shape shape;
  Random random;
  Host host;
  Markup markups[COLUMNS_MAX];
  Layout layout;
  BlockTable blocks;
  BlockCache cache;
  Destination destination;
  Manifest manifest;
  Snapshot *snapshot;
  int64_t *ids;
  Seed *seeds;
  Seed *seeds_at_merge; // when the one that is under way began
  Seed last_seed;
} Table;

static Met met;
static size_t deletions_during_merges;

// Words agree in all but their last letters, which sorting finds hardest.
static void add_word(const Table *table, Random *random, Bytes *text) {
  static const char *const TAGGED[] = {"Müller", "muller", "e-mail", "getTeaPot", "500mg",  "c++",
                                       "->>",    "水壶水", "éa",     "èa",        "도서관", "\n"};
  const size_t kind = random_below(random, 12);
  size_t word = random_below(random, kind < 3 ? 3 : kind < 5 ? 90 : table->shape.vocabulary);
  uint8_t letters[TOKEN_SIZE_MAX];
  for (size_t at = table->shape.word_size; at-- > 0; word /= 26)
    letters[at] = (uint8_t)('a' + word % 26);
  if (kind < 11)
    bytes_add(text, letters, table->shape.word_size);
  else
    bytes_add_string(text, TAGGED[random_below(random, COUNT_OF(TAGGED))]);
  bytes_add_string(text, " ");
}

// Lasts until the next call.
static Row row_of(const Table *table, size_t index, Seed seed) {
  static Bytes written[COLUMNS_MAX];
  static Text texts[COLUMNS_MAX];
  const size_t columns = table->shape.columns;
  Random random = {seed};
  for (size_t i = 0; i < columns; i++)
    written[i].size = 0;
  const size_t most = table->shape.row_words * (random_below(&random, 100) ? 1 : 60);
  for (size_t left = random_below(&random, most + 1); left > 0; left--)
    add_word(table, &random, &written[random_below(&random, columns)]);
  for (size_t i = 0; i < columns; i++)
    texts[i] = written[i].size ? (Text){written[i].data, written[i].size} : text_of("");
  return (Row){table->ids[index], texts,
               table->layout.has_boost ? boost_code((double)random_below(&random, 1000)) : 0};
}

static Segment *build(Table *table, const Seed *seeds, size_t budget) {
  table->destination.budget = budget;
  Builder *builder = builder_new(&table->host, &table->destination);
  for (size_t i = 0; builder && i < table->shape.rows; i++) {
    if (!seeds[i])
      continue;
    const Row row = row_of(table, i, seeds[i]);
    builder_add_row(builder, &row);
  }
  return builder ? builder_finish(builder) : NULL;
}

// It must have its rows as they were when it was begun, and list as deleted those that have
// changed.
static void check_view(Table *table, const SegmentView *view, const Seed *seeds) {
  Host *host = &table->host;
  PlainSegment plain = {.layout = &table->layout};
  RowBlock rows = {0};
  bool knows_deleted = true;
  for (size_t i = 0; i < table->shape.rows; i++) {
    Docid docid = 0;
    if (!seeds[i] || !segment_find_id(host, view->segment, table->ids[i], &rows, &docid))
      continue;
    const Row row = row_of(table, i, seeds[i]);
    plain_add_row(host, &plain, &row);
    knows_deleted &= bitmap_has(view->deleted, docid) == (seeds[i] != table->seeds[i]);
  }
  block_release(&rows.block);
  Comparison comparison = {host, &table->random, view->segment, &plain, &met};
  const char *difference = knows_deleted ? difference_in_segment(&comparison) : "a deletion";
  check(!difference || !host_ok(host), "%s is wrong in a segment of %u rows in %zu columns",
        difference, view->segment->row_count, table->shape.columns);
  plain_free(&plain);
}

// Each row is live once, the totals are those of the live rows, and the audit agrees.
static void check_snapshot(Table *table) {
  Host *host = &table->host;
  const Snapshot *snapshot = table->snapshot;
  RowBlock rows = {0};
  Totals totals = {0};
  size_t live = 0;
  bool is_right = true;
  for (size_t i = 0; i < table->shape.rows; i++) {
    size_t copies = 0;
    Docid docid = 0;
    for (const SegmentView *view = snapshot->views; view < snapshot->views + snapshot->count;
         view++) {
      if (!view_find_id(host, view, table->ids[i], &rows, &docid) ||
          !rows_reach(host, view->segment, docid, &rows))
        continue;
      copies++;
      totals = totals_plus(totals, totals_of_row(row_norms(&rows, docid)));
    }
    is_right &= copies == (table->seeds[i] != 0);
    live += copies;
  }
  block_release(&rows.block);
  const Totals stored = snapshot_totals(snapshot);
  is_right &= live == snapshot_live_rows(snapshot) && !memcmp(&stored, &totals, sizeof totals);
  check(is_right || !host_ok(host), "the live rows of %zu are wrong", table->shape.rows);
}

static bool passes_audit(Table *table, bool adds_word) {
  Audit *audit = audit_new(&table->host, table->snapshot, &table->layout);
  Text texts[COLUMNS_MAX];
  for (size_t i = 0; audit && i < table->shape.rows; i++) {
    if (!table->seeds[i])
      continue;
    Row row = row_of(table, i, table->seeds[i]);
    row.columns = memcpy(texts, row.columns, table->shape.columns * sizeof *texts);
    texts[0] = adds_word ? text_of("unheard") : texts[0];
    adds_word = false;
    audit_row(audit, &row);
  }
  return audit && audit_finish(audit);
}

// One row in so many gets a new text, or goes.
static void change_rows(Table *table, size_t one_in, size_t deletions_in_8) {
  Host *host = &table->host;
  Seed *changed = allocate(table->shape.rows, sizeof *changed);
  IdList ids = {0};
  for (size_t i = 0; i < table->shape.rows; i++) {
    if (random_below(&table->random, one_in))
      continue;
    table->seeds[i] = changed[i] =
        random_below(&table->random, 8) < deletions_in_8 ? 0 : ++table->last_seed;
    ids_append(host, &ids, table->ids[i]);
  }
  Snapshot *after = snapshot_without(host, table->snapshot, &ids);
  Segment *segment = build(table, changed, table->shape.budget);
  for (size_t i = 0; segment && i < after->count; i++)
    view_write_deleted(host, &after->views[i], table->snapshot->views[i].deleted);
  if (segment)
    snapshot_append(after, segment);
  snapshot_release(table->snapshot);
  table->snapshot = after;
  host_free(ids.at);
  free(changed);
}

// Nothing is carried over but what is stored.
static void reopen(Table *table) {
  Host *host = &table->host;
  ByteList stored = {0};
  snapshot_list(table->snapshot, &table->manifest);
  manifest_write(host, &table->manifest, &table->layout, &stored);
  snapshot_release(table->snapshot);
  cache_clear(&table->cache);
  table->snapshot =
      host_ok(host) && manifest_read(host, bytes_text(&stored), &table->layout, &table->manifest)
          ? snapshot_load(host, table->destination.home, &table->manifest, NULL)
          : NULL;
  host_free(stored.at);
}

// Checks the segments from a number on, and that of a merge which has come to its end.
static void merge_and_check(Table *table, uint32_t first_new, uint64_t work) {
  const Merge *merge = &table->manifest.merge;
  const uint32_t resumed = merge->input_count ? merge->output.number : 0;
  if (host_ok(&table->host))
    merge_as_needed(&table->host, &table->destination, table->snapshot, &table->manifest, work);
  if (host_ok(&table->host))
    reopen(table);
  for (size_t i = 0; host_ok(&table->host) && i < table->snapshot->count; i++) {
    const SegmentView *view = &table->snapshot->views[i];
    const bool was_resumed = view->segment->name.number == resumed;
    if (was_resumed || view->segment->name.number >= first_new)
      check_view(table, view, was_resumed ? table->seeds_at_merge : table->seeds);
    deletions_during_merges += was_resumed ? view->deleted_count : 0;
  }
  if (!resumed)
    memcpy(table->seeds_at_merge, table->seeds, table->shape.rows * sizeof(Seed));
  if (host_ok(&table->host))
    check_snapshot(table);
}

static void start_merge(Table *table, size_t first) {
  table->manifest.first_input = first;
  table->manifest.merge = (Merge){.input_count = table->snapshot->count - first};
}

static void run_round(Table *table, size_t round) {
  const uint32_t first_new = table->destination.next_number;
  const bool deletes_most = round == 1 && table->shape.rows > ROWS_PER_BLOCK;
  change_rows(table,
              !round         ? 1
              : deletes_most ? 2
                             : 3 + round % 5 * 12,
              deletes_most ? 8 : round % 4);
  merge_and_check(table, first_new, table->shape.work);
}

// But for the checksums, which depend on a block's number. Releases the second.
static void expect_same_bytes(Table *table, const Segment *a, Segment *b) {
  Store *store = &table->blocks.store;
  bool is_same = true;
  for (BlockKind kind = 0; b && kind < BLOCK_KINDS; kind++) {
    Text first = text_of("?");
    for (uint32_t index = 0; first.size && is_same; index++) {
      first = store->read(store, &table->host, block_number(a->name.number, kind, index));
      const Text second =
          store->read(store, &table->host, block_number(b->name.number, kind, index));
      is_same = first.size == second.size &&
                (!first.size || !memcmp(first.bytes, second.bytes, first.size - CHECKSUM_SIZE));
    }
  }
  check(is_same, "the bytes for %zu rows depend on how they came about", table->shape.rows);
  segment_release(b);
}

static void finish_table(Table *table) {
  Host *host = &table->host;
  while (host_ok(host) && table->manifest.merge.input_count)
    merge_and_check(table, table->destination.next_number, table->shape.work);
  if (!host_ok(host) || !snapshot_live_rows(table->snapshot))
    return;
  const bool is_audited = passes_audit(table, false) && !passes_audit(table, true);
  check(is_audited || !host_ok(host), "the audit of %zu rows is wrong", table->shape.rows);
  start_merge(table, 0);
  if (host_ok(host))
    merge_as_needed(host, &table->destination, table->snapshot, &table->manifest, UINT64_MAX);
  if (!host_ok(host))
    return;
  const Segment *merged = table->snapshot->views[0].segment;
  expect_same_bytes(table, merged, build(table, table->seeds, ALL_MEMORY));
  expect_same_bytes(table, merged, build(table, table->seeds, table->shape.budget));
}

static Table *table_new(Shape shape, uint64_t seed) {
  Table *table = allocate(1, sizeof *table);
  table->shape = shape;
  table->random.state = seed;
  table->last_seed = (Seed)random_below(&table->random, 1 << 30);
  table->host.kernel = kernel_choose(NULL);
  table->markups[1] = MARKUP_JSON;
  table->layout = (Layout){shape.columns, table->markups, shape.columns % 2};
  table->blocks = block_table_on(NULL);
  table->cache.budget = shape.rows > 1000 ? ALL_MEMORY : 20000;
  table->destination = (Destination){{&table->blocks.store, &table->cache, &table->layout}, 0, 1};
  table->snapshot = snapshot_load(&table->host, table->destination.home, &table->manifest, NULL);
  table->ids = allocate(shape.rows, sizeof *table->ids);
  table->seeds = allocate(shape.rows, sizeof(Seed));
  table->seeds_at_merge = allocate(shape.rows, sizeof(Seed));
  table->ids[0] = shape.id_step > 1000 ? INT64_MIN : -20;
  for (size_t i = 1; i < shape.rows; i++)
    table->ids[i] = table->ids[i - 1] + 1 +
                    (int64_t)(shape.id_step / 64 * random_below(&table->random, 64) +
                              random_below(&table->random, shape.id_step % 64));
  if (shape.id_step > 1000)
    table->ids[shape.rows - 1] = INT64_MAX;
  return table;
}

static Status run_table(Shape shape, uint64_t seed) {
  const long live = allocations.live;
  Table *table = table_new(shape, seed);
  for (size_t round = 0; round < shape.rounds && host_ok(&table->host); round++)
    run_round(table, round);
  finish_table(table);
  const Status status = table->host.status;
  snapshot_release(table->snapshot);
  cache_clear(&table->cache);
  block_table_free(&table->blocks);
  free(table->ids);
  free(table->seeds);
  free(table->seeds_at_merge);
  free(table);
  check(allocations.live == live, "a leak");
  return status;
}

static void test_tables(size_t percent, uint64_t seed) {
  static const Shape SMALL[] = {
      {1, 1, 90, 9, 3, 1, 0, 10, 4},                           // a row in many runs
      {40, 2, 8, 30, 5, (uint64_t)1 << 58, 300, 20, 12},       // ids of all sizes
      {600, 3, 8, 300, 9, 3, 9000, 400, 14},                   // several merges in steps
      {150, 4, 9, 900, TOKEN_SIZE_MAX, 300, 200000, 300, 6},   // the longest words
      {90, COLUMNS_MAX - 1, 40, 60, 4, 1, 20000, 1U << 20, 5}, // many columns
  };
  // Two blocks of deleted rows, of which the first is a bitmap.
  static const Shape LARGE = {9 * ROWS_PER_BLOCK - 50, 2, 2, 9000, 6, 2, 900000, 20000, 3};
  check(run_table(LARGE, seed) == STATUS_OK, "the large table fails");
  for (size_t done = 0; done < percent; done += 4) {
    show_progress("tables: %zu%%", 100 * done / percent);
    for (size_t i = 0; i < COUNT_OF(SMALL); i++)
      check(run_table(SMALL[i], 1000 * seed + done) == STATUS_OK, "table %zu fails", i);
  }
  for (size_t kind = 0; kind < COUNT_OF(met.lists); kind++)
    check(met.lists[kind] > 0, "no list of the kind %zu was met", kind);
  check(met.bitmaps && met.elias_fanos && met.chunks_filtered_out && met.signatures &&
            deletions_during_merges,
        "the tables leave out part of the format");
}

static void fail_each_allocation(size_t percent, Random *random) {
  static const Shape SHAPE = {70, 3, 3, 3, 3, 2, 4000, 150, 3};
  for (long nth = 1; !allocations.countdown;
       nth += 1 + (long)random_below(random, 1 + (100 - smaller(percent, 100)) / 10)) {
    allocations.countdown = nth;
    const Status status = run_table(SHAPE, 1);
    check(status == (allocations.countdown ? STATUS_OK : STATUS_NO_MEMORY),
          "allocation %ld gives %d", nth, status);
  }
  allocations.countdown = 0;
}

int main(void) {
  const size_t percent = setting("PERCENT", 100);
  Random random = {setting("SEED", 1)};
  test_tables(percent, random.state);
  fail_each_allocation(percent, &random);
  return check_summary("segments");
}
