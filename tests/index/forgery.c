#include "index/forgery.h"

#include "index/audit.h"
#include "index/builder.h"
#include "index/merge.h"
#include "rank/corrected.h"
#include "rank/found.h"
#include "simd/kernel.h"
#include "support/bytes.h"
#include "support/random.h"

Allocations allocations;

void *host_realloc(void *block, uint64_t size) {
  require(size < 64 << 20, "a bound on memory");
  if (allocations.countdown && --allocations.countdown == 0)
    return NULL;
  allocations.live += !block;
  return realloc(block, (size_t)size);
}

void host_free(void *block) {
  allocations.live -= block != NULL;
  free(block);
}

bool host_interrupted(void *connection) {
  return connection != NULL;
}

enum { SEGMENTS = 3, BLOCKS_MAX = 32, ROWS = 8300, ROWS_WITH_TEXT = 300, COLUMNS = 2 };

static struct {
  Host host;
  Store *whole;
  SegmentName names[SEGMENTS];
  size_t block_count;
  uint64_t numbers[BLOCKS_MAX];
  Bytes texts[ROWS_WITH_TEXT][COLUMNS];
  Bytes edited[BLOCKS_MAX];
  Store *written; // by a merge
} sample;

// Most rows are empty, and only there to fill two blocks.
static const Text *read_sample_row(RowSource *source, Host *host, int64_t id) {
  (void)source;
  (void)host;
  static Text columns[COLUMNS];
  const uint64_t row = (uint64_t)id / 3;
  const uint64_t text = (row + ROWS_WITH_TEXT / 2) % ROWS;
  for (size_t i = 0; i < COLUMNS; i++)
    columns[i] = text < ROWS_WITH_TEXT
                     ? (Text){sample.texts[text][i].data, sample.texts[text][i].size}
                     : text_of("");
  return row < ROWS ? columns : NULL;
}

static bool has_sample_row(RowSource *source, Host *host, int64_t id) {
  return read_sample_row(source, host, id) != NULL;
}

static Stack *no_successor(RowSource *source, Host *host, const Stack *stack) {
  (void)source;
  (void)host;
  (void)stack;
  return NULL;
}

static void write_texts(void) {
  static const char *const TITLES[] = {"tea pot",         "Kettles", "Müller",   "水壶",
                                       "getTeaPot 500ml", "도서관",  "rainwater"};
  Random random = {1};
  for (size_t row = 0; row < ROWS_WITH_TEXT; row++) {
    bytes_add_string(&sample.texts[row][0], TITLES[row % COUNT_OF(TITLES)]);
    bytes_add_string(&sample.texts[row][1], row % 5 ? "all" : "all all all all water");
    for (size_t word = 0; word < 8; word++) {
      char letters[] = " aaaaaa";
      for (size_t at = 1; letters[at]; at++)
        letters[at] = "aeklprtw"[random_below(&random, 8)];
      bytes_add_string(&sample.texts[row][1], letters);
    }
  }
}

static void build_sample(void) {
  static const size_t STEPS[SEGMENTS] = {1, 17, 4100};
  static BlockCache cache;
  Host *host = &sample.host;
  host->kernel = kernel_choose(NULL);
  write_texts();
  Workshop workshop = {.store = sample.whole = memory_store_new(host),
                       .cache = &cache,
                       .column_bits = column_bits_for(COLUMNS),
                       .budget = 1 << 24,
                       .next_number = 1};
  for (size_t i = 0; i < SEGMENTS; i++) {
    Builder *builder = builder_new(host, &workshop);
    for (size_t row = 0; row < ROWS; row += STEPS[i])
      builder_add_row(builder, 3 * (int64_t)row, read_sample_row(NULL, host, 3 * (int64_t)row),
                      COLUMNS);
    sample.names[i] = builder_finish(builder);
    for (BlockKind kind = 0; kind < BLOCK_KINDS; kind++) {
      for (uint64_t number = block_number(sample.names[i].number, kind, 0);
           sample.whole->read(sample.whole, host, number).size; number++) {
        require(sample.block_count < BLOCKS_MAX, "room for the blocks");
        sample.numbers[sample.block_count++] = number;
      }
    }
  }
}

size_t forgery_block_count(void) {
  if (!sample.whole)
    build_sample();
  return sample.block_count;
}

static void edit_block(const uint8_t edit[FORGERY_EDIT_SIZE]) {
  const size_t index = edit[0] % sample.block_count;
  Bytes *block = &sample.edited[index];
  if (!block->data) {
    const Text whole = sample.whole->read(sample.whole, &sample.host, sample.numbers[index]);
    *block = bytes_of(whole.bytes, whole.size - CHECKSUM_SIZE);
  }
  const Edit kind = edit[1] % EDIT_KINDS;
  const size_t at = (size_t)(edit[2] | edit[3] << 8) % (block->size + 1);
  const size_t rest = block->size - at;
  const size_t added = kind == EDIT_LARGE ? 1 + edit[4] % 10U : kind == EDIT_INSERT;
  bytes_add(block, NULL, added);
  memmove(block->data + at + added, block->data + at, rest);
  memset(block->data + at, kind == EDIT_LARGE ? 0xFF : edit[4], added);
  if (kind == EDIT_SET || kind == EDIT_ADD)
    block->data[at] = (uint8_t)(edit[4] + (kind == EDIT_ADD ? block->data[at] : 0));
  if (kind == EDIT_DELETE && rest)
    memmove(block->data + at, block->data + at + 1, --block->size - at);
  if (kind == EDIT_CUT)
    block->size = at;
}

static void seal_edited(size_t index) {
  Bytes *block = &sample.edited[index];
  ByteList sealed = {0};
  bytes_append(&sample.host, &sealed, (Text){block->data, block->size});
  block_seal(&sample.host, sample.numbers[index], &sealed);
  block->size = 0;
  bytes_add(block, sealed.at, sealed.count);
  host_free(sealed.at);
}

static Text read_forged(Store *store, Host *host, uint64_t number) {
  (void)store;
  for (size_t i = 0; i < sample.block_count; i++) {
    if (sample.numbers[i] == number && sample.edited[i].data)
      return (Text){sample.edited[i].data, sample.edited[i].size};
  }
  Store *holder = number < block_number(SEGMENTS + 1, 0, 0) ? sample.whole : sample.written;
  return holder->read(holder, host, number);
}

static void write_apart(Store *store, Host *host, uint64_t number, Text block) {
  (void)store;
  sample.written->write(sample.written, host, number, block);
}

static void search_all(Host *host, Stack *stack, const char *query) {
  RowSource source = {COLUMNS, has_sample_row, read_sample_row, no_successor};
  ScorerMemory *memory = allocate(1, sizeof *memory);
  memory->stretch_rows = 5000;
  Search *search = search_new(host, &source, memory, stack, text_of(query));
  ByteList text = {0};
  const Hit *hit = NULL;
  for (size_t rank = 0; search && (hit = search_hit(search, rank)); rank++) {
    if (rank < 2) {
      write_found(search, hit->id, &text);
      write_corrected(search, &text);
    }
  }
  host_free(text.at);
  search_free(search);
  contenders_free(&memory->contenders);
  free(memory);
}

static void audit_all(Host *host, const Stack *stack) {
  Audit *audit = audit_new(host, stack);
  if (!audit)
    return;
  for (int64_t row = 0; row < ROWS; row += 41)
    audit_row(audit, 3 * row, read_sample_row(NULL, host, 3 * row), COLUMNS);
  audit_finish(audit);
}

static void use_index(Host *host, size_t use) {
  static const char *const QUERIES[FORGERY_USES - 3] = {
      "all",      "tea pot", "\"tea pot\" -water", "kettel wat", "water 500", "mueller 水壶",
      "teapot a", "돗",      "pertwalk lakewe"};
  static BlockCache cache = {.budget = 1 << 20};
  Store store = {read_forged, write_apart, NULL};
  SegmentName names[SEGMENTS];
  size_t count = SEGMENTS;
  memcpy(names, sample.names, sizeof names);
  if (use > COUNT_OF(QUERIES)) {
    const size_t kept = use - COUNT_OF(QUERIES) - 1;
    Workshop workshop = {.store = &store,
                         .cache = &cache,
                         .column_bits = column_bits_for(COLUMNS),
                         .next_number = SEGMENTS + 1};
    names[kept] = merge_segments(host, &workshop, sample.names + kept, SEGMENTS - kept, !kept);
    count = kept + 1;
  }
  Layer *top = NULL;
  for (size_t i = 0; i < count; i++)
    top = layer_new(host, top, &store, false, &cache, names[i]);
  Stack *stack = top ? stack_new(host, top, column_bits_for(COLUMNS)) : NULL;
  if (stack && use == COUNT_OF(QUERIES))
    audit_all(host, stack);
  else if (stack)
    search_all(host, stack, QUERIES[use < COUNT_OF(QUERIES) ? use : 3]);
  stack_release(stack);
  layer_release(top);
  cache_clear(&cache);
}

Status use_forgery(const uint8_t *input, size_t size) {
  const size_t blocks = forgery_block_count();
  const Allocations before = allocations;
  allocations.countdown = 0;
  for (size_t at = 1; at + FORGERY_EDIT_SIZE <= size; at += FORGERY_EDIT_SIZE)
    edit_block(input + at);
  for (size_t i = 0; i < blocks; i++) {
    if (sample.edited[i].data)
      seal_edited(i);
  }
  sample.written = memory_store_new(&sample.host);
  Host host = sample.host;
  allocations.countdown = before.countdown;
  use_index(&host, size ? input[0] % FORGERY_USES : 0);
  memory_store_free(sample.written);
  for (size_t i = 0; i < blocks; i++) {
    free(sample.edited[i].data);
    sample.edited[i] = (Bytes){NULL, 0, 0};
  }
  require(allocations.live == before.live, "all memory back");
  return host.status;
}
