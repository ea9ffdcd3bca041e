// The stored format without SQLite. Segments that are built in a few bytes of memory, stacked and
// merged must hold just the words that were counted by hand, and forged ones must do no harm.
#include "index/audit.h"
#include "index/builder.h"
#include "index/forgery.h"
#include "index/merge.h"
#include "index/postings.h"
#include "index/vocabulary.h"
#include "simd/kernel.h"
#include "support/bytes.h"
#include "support/random.h"

enum { COLUMNS = 3, ROW_WORDS_MAX = 400, ALL_MEMORY = 1 << 28 };

typedef struct {
  int64_t id;
  size_t count;                  // 0 for a row that has gone
  uint16_t words[ROW_WORDS_MAX]; // a third for each column
  size_t found;                  // uses, in the postings
} ModelRow;

typedef struct {
  size_t rows;
  size_t words;
  size_t word_size;
  size_t id_step; // at most
  size_t budget;
  size_t rounds;
} Shape;

typedef struct {
  Shape shape;
  Random random;
  Host host;
  BlockCache cache;
  Workshop workshop;
  ModelRow *rows;
  Manifest manifest;
} Table;

// Words agree in all but their last letters, which sorting finds hardest.
static Text spell(const Table *table, size_t word) {
  static uint8_t letters[WORD_SIZE_MAX];
  for (size_t at = table->shape.word_size; at-- > 0; word /= 26)
    letters[at] = (uint8_t)('a' + word % 26);
  return (Text){letters, table->shape.word_size};
}

static size_t column_of(const ModelRow *row, size_t place) {
  return place * COLUMNS / row->count;
}

static const Text *texts_of(const Table *table, const ModelRow *row) {
  static Bytes written[COLUMNS];
  static Text texts[COLUMNS];
  for (size_t i = 0; i < COLUMNS; i++)
    written[i].size = 0;
  for (size_t i = 0; i < row->count; i++) {
    const Text word = spell(table, row->words[i]);
    bytes_add(&written[column_of(row, i)], word.bytes, word.size);
    bytes_add_string(&written[column_of(row, i)], " ");
  }
  for (size_t i = 0; i < COLUMNS; i++)
    texts[i] = written[i].size ? (Text){written[i].data, written[i].size} : text_of("");
  return texts;
}

static void change_row(Table *table, ModelRow *row) {
  Random *random = &table->random;
  row->count = random_below(random, random_below(random, 60) ? 9 : ROW_WORDS_MAX);
  for (size_t i = 0; i < row->count; i++)
    row->words[i] =
        (uint16_t)random_below(random, random_below(random, 3) ? table->shape.words : 4);
}

// With one row in so many changed, or for 0 with all that have words as they are.
static SegmentName build(Table *table, size_t one_in, size_t budget) {
  table->workshop.budget = budget;
  Builder *builder = builder_new(&table->host, &table->workshop);
  for (ModelRow *row = table->rows; builder && row < table->rows + table->shape.rows; row++) {
    if (one_in ? random_below(&table->random, one_in) != 0 : !row->count)
      continue;
    if (one_in)
      change_row(table, row);
    builder_add_row(builder, row->id, texts_of(table, row), row->count ? COLUMNS : 0);
  }
  return builder ? builder_finish(builder) : (SegmentName){0, 0};
}

static int compare_id(const void *id, const void *row) {
  return (*(const int64_t *)id > ((const ModelRow *)row)->id) -
         (*(const int64_t *)id < ((const ModelRow *)row)->id);
}

static bool count_posting(Table *table, int64_t id, size_t word, Uses uses) {
  ModelRow *row = bsearch(&id, table->rows, table->shape.rows, sizeof *row, compare_id);
  size_t times = 0;
  size_t column = 0;
  for (size_t i = row ? row->count : 0; i-- > 0;) {
    times += row->words[i] == word;
    column = row->words[i] == word ? column_of(row, i) : column;
  }
  if (times)
    row->found += times;
  return times && uses == ((times - 1) << column_bits_for(COLUMNS) | column);
}

static bool count_level(Table *table, const Level *level) {
  Host *host = &table->host;
  WordCursor words = {0};
  PostingsCursor postings = {0};
  RowBlock rows = {0};
  bool is_right = true;
  for (size_t word = 0; word < table->shape.words; word++) {
    if (!vocabulary_seek(host, &words, level->segment, spell(table, word)) ||
        !texts_equal(words.word, spell(table, word)) || !vocabulary_read_entry(host, &words))
      continue;
    is_right &=
        vocabulary_groups_with(&words, text_between(words.word, 1, words.word.size), true) >>
            words.group &
        1;
    postings_start(&postings, level->segment, words.postings);
    while (postings_read(host, &postings)) {
      for (size_t i = 0; i < postings.count; i++) {
        const uint32_t row = postings.rows[i];
        if (row_counts(level, row) && rows_reach(host, level->segment, row, &rows))
          is_right &= count_posting(table, row_id(&rows, row), word, postings.uses[i]);
      }
    }
  }
  block_release(&words.block);
  block_release(&postings.block);
  block_release(&rows.block);
  return is_right;
}

static bool audit_table(Table *table, const Stack *stack) {
  Audit *audit = audit_new(&table->host, stack);
  for (ModelRow *row = table->rows; audit && row < table->rows + table->shape.rows; row++)
    audit_row(audit, row->id, texts_of(table, row), COLUMNS);
  return audit && audit_finish(audit);
}

static void check_stack(Table *table, const Stack *stack) {
  bool is_right = true;
  for (size_t i = 0; i < stack->count; i++)
    is_right &= count_level(table, &stack->levels[i]);
  ModelRow *last = NULL;
  size_t rows = 0;
  for (ModelRow *row = table->rows; row < table->rows + table->shape.rows; row++) {
    is_right &= row->found == row->count;
    row->found = 0;
    rows += row->count > 0;
    last = row->count ? row : last;
  }
  is_right &= audit_table(table, stack) && stack->totals.rows == rows;
  if (last) {
    last->words[0] ^= 1;
    is_right &= !audit_table(table, stack);
    last->words[0] ^= 1;
  }
  check(is_right || !host_ok(&table->host), "%zu segments of %zu rows are wrong", stack->count,
        table->shape.rows);
}

// The list of segments goes through its stored form.
static void open_and_check(Table *table) {
  Host *host = &table->host;
  ByteList stored = {0};
  Manifest manifest = {0};
  manifest_write(host, &table->manifest, &stored);
  if (host_ok(host))
    manifest_read(host, bytes_text(&stored), &manifest);
  host_free(stored.at);
  Layer *top = NULL;
  for (size_t i = 0; i < manifest.count; i++)
    top = layer_new(host, top, table->workshop.store, false, &table->cache, manifest.names[i]);
  Stack *stack = top ? stack_new(host, top, column_bits_for(COLUMNS)) : NULL;
  if (stack)
    check_stack(table, stack);
  stack_release(stack);
  layer_release(top);
}

static void merge_top(Table *table, size_t kept) {
  Manifest *manifest = &table->manifest;
  if (host_ok(&table->host))
    manifest->names[kept] = merge_segments(&table->host, &table->workshop, manifest->names + kept,
                                           manifest->count - kept, !kept);
  manifest->count = kept + 1;
}

// But for the checksums, which depend on a block's number.
static void expect_same_bytes(Table *table, SegmentName a, SegmentName b) {
  Store *store = table->workshop.store;
  bool is_same = true;
  for (BlockKind kind = 0; kind < BLOCK_KINDS; kind++) {
    Text first = text_of("?");
    for (uint32_t index = 0; first.size && is_same; index++) {
      first = store->read(store, &table->host, block_number(a.number, kind, index));
      const Text second = store->read(store, &table->host, block_number(b.number, kind, index));
      is_same = first.size == second.size &&
                (!first.size || !memcmp(first.bytes, second.bytes, first.size - CHECKSUM_SIZE));
    }
  }
  check(is_same || !host_ok(&table->host), "the bytes for %zu rows depend on how they came about",
        table->shape.rows);
}

static Status run_table(Shape shape, uint64_t seed) {
  const long live = allocations.live;
  Table *table = allocate(1, sizeof *table);
  Host *host = &table->host;
  table->shape = shape;
  table->random.state = seed;
  host->kernel = kernel_choose(NULL);
  table->cache.budget = shape.rows > 1000 ? ALL_MEMORY : 10000;
  table->workshop = (Workshop){.store = memory_store_new(host),
                               .cache = &table->cache,
                               .column_bits = column_bits_for(COLUMNS),
                               .next_number = 1};
  table->rows = allocate(shape.rows, sizeof(ModelRow));
  table->rows[0].id = shape.id_step > 1000 ? INT64_MIN : -20;
  for (size_t i = 1; i < shape.rows; i++)
    table->rows[i].id =
        table->rows[i - 1].id + 1 + (int64_t)random_below(&table->random, shape.id_step);
  for (size_t round = 0; round < shape.rounds && host_ok(host); round++) {
    table->manifest.names[table->manifest.count++] =
        build(table, round ? 2 + round % 5 * 8 : 1, shape.budget);
    if (round % 4 == 3)
      merge_top(table, random_below(&table->random, table->manifest.count));
    open_and_check(table);
  }
  if (host_ok(host)) {
    merge_top(table, 0);
    const SegmentName at_once = build(table, 0, ALL_MEMORY);
    expect_same_bytes(table, at_once, table->manifest.names[0]);
    expect_same_bytes(table, at_once, build(table, 0, shape.budget));
  }
  const Status status = host->status;
  cache_clear(&table->cache);
  memory_store_free(table->workshop.store);
  free(table->rows);
  free(table);
  check(allocations.live == live, "a leak");
  return status;
}

static void test_tables(size_t percent, uint64_t seed) {
  static const Shape SMALL[] = {
      {1, 4, 3, 1, 0, 3},                   // a run for each word
      {40, 30, 5, (size_t)1 << 57, 300, 9}, // ids of all sizes
      {300, 60, 9, 3, 4000, 12},
      {150, 900, WORD_SIZE_MAX, 300, 200000, 5}, // blocks of words that are full by their size
  };
  static const Shape LARGE = {2 * ROWS_PER_BLOCK + 50, 5000, 6, 2, 900000, 2};
  check(run_table(LARGE, seed) == STATUS_OK, "the large table fails");
  for (size_t done = 0; done < percent; done += 5) {
    for (size_t i = 0; i < COUNT_OF(SMALL); i++)
      check(run_table(SMALL[i], 1000 * seed + done) == STATUS_OK, "table %zu fails", i);
  }
}

// Reading such words one after another would take time that grows with the square of their size.
static void test_shared_postings(void) {
  static BlockCache cache;
  Host host = {.kernel = kernel_choose(NULL)};
  Workshop workshop = {
      .store = memory_store_new(&host), .cache = &cache, .budget = ALL_MEMORY, .next_number = 1};
  Builder *builder = builder_new(&host, &workshop);
  const Text text = text_of("a b");
  for (int64_t id = 0; id < POSTINGS_PER_CHUNK; id++)
    builder_add_row(builder, id, &text, 1);
  const SegmentName name = builder_finish(builder);
  Store *store = workshop.store;
  const uint64_t number = block_number(name.number, BLOCK_WORDS, 0);
  ByteList block = {0};
  bytes_append(&host, &block, store->read(store, &host, number));
  block.count -= CHECKSUM_SIZE;
  block.at[block.count - 1] = 0; // the step from the address of a's postings to that of b's
  block_seal(&host, number, &block);
  store->erase(store, &host, number, number + 1);
  store->write(store, &host, number, bytes_text(&block));
  merge_segments(&host, &workshop, &name, 1, true);
  check(host.status == STATUS_DAMAGED, "two words may share their postings");
  host_free(block.at);
  memory_store_free(store);
}

static long next_allocation(long nth, size_t percent, Random *random) {
  return nth + 1 +
         (long)random_below(random, 1 + (100 - smaller(percent, 100)) * (size_t)nth / 8000);
}

static void fail_each_allocation(size_t percent, Random *random) {
  static const Shape SHAPE = {70, 5, 3, 2, 2500, 2};
  for (long nth = 1; !allocations.countdown; nth++) {
    allocations.countdown = nth;
    const Status status = run_table(SHAPE, 1);
    check(status == (allocations.countdown ? STATUS_OK : STATUS_NO_MEMORY),
          "allocation %ld gives %d", nth, status);
  }
  for (size_t use = 0; use < FORGERY_USES; use++) {
    allocations.countdown = 0;
    for (long nth = 1; !allocations.countdown; nth = next_allocation(nth, percent, random)) {
      allocations.countdown = nth;
      const Status status = use_forgery(&(uint8_t){(uint8_t)use}, 1);
      check(status == (allocations.countdown ? STATUS_OK : STATUS_NO_MEMORY),
            "allocation %ld of use %zu gives %d", nth, use, status);
    }
  }
  allocations.countdown = 0;
}

// Most of what steers a reader stands at the start of a block.
static void forge_each_block(size_t percent, Random *random) {
  static const uint8_t VALUES[] = {0, 1, 2, 8, 9, 33, 63, 64, 65, 127, 128, 255};
  size_t noticed = 0;
  for (size_t block = 0; block < forgery_block_count(); block++) {
    for (size_t i = 0; i < 12 * percent + 60; i++) {
      const size_t at = random_below(random, (size_t)1 << random_below(random, 17));
      const uint8_t input[] = {
          (uint8_t)i,  (uint8_t)block,     (uint8_t)random_below(random, EDIT_KINDS),
          (uint8_t)at, (uint8_t)(at >> 8), VALUES[random_below(random, COUNT_OF(VALUES))]};
      const Status status = use_forgery(input, sizeof input);
      check(status == STATUS_OK || status == STATUS_DAMAGED, "a forged block %zu gives %d", block,
            status);
      noticed += status == STATUS_DAMAGED;
    }
  }
  check(noticed > 0, "the edits reach no reader");
}

int main(void) {
  const size_t percent = setting("PERCENT", 100);
  Random random = {setting("SEED", 1)};
  test_tables(percent, random.state);
  test_shared_postings();
  forge_each_block(percent, &random);
  fail_each_allocation(percent, &random);
  return check_summary("segments");
}
