#include "index/forgery.h"

#include "base/hash.h"
#include "index/audit.h"
#include "index/block_table.h"
#include "index/builder.h"
#include "index/merge_policy.h"
#include "query/suggest/complete.h"
#include "query/suggest/corrected.h"
#include "query/suggest/found.h"
#include "simd/kernel.h"
#include "support/bytes.h"
#include "support/random.h"

enum { ROWS = ROWS_PER_BLOCK + 108, ROWS_WITH_TEXT = 300, COLUMNS = 3, ID_STEP = 3 };
enum { STATE_NUMBER = 0, FIRST_FREE_NUMBER = 10, ALL_MEMORY = 1 << 24 };

static const Markup MARKUPS[COLUMNS];
static const Layout LAYOUT = {COLUMNS, MARKUPS, true};

static struct {
  Host host;
  BlockTable table;
  Bytes texts[ROWS_WITH_TEXT][COLUMNS];
} sample;

// Most rows are empty, and only there to fill two blocks. Those with text lie at both ends.
static bool read_sample_row(RowSource *source, int64_t id, Row *row) {
  (void)source;
  static Text columns[COLUMNS];
  const uint64_t text = ((uint64_t)id / ID_STEP + ROWS_WITH_TEXT / 2) % ROWS;
  for (size_t i = 0; i < COLUMNS; i++)
    columns[i] = text < ROWS_WITH_TEXT
                     ? (Text){sample.texts[text][i].data, sample.texts[text][i].size}
                     : text_of("");
  // The newest segment has so few terms that a wrong size leads out of their block. Seeks stop at
  // the first, so only a scan comes to the second.
  for (size_t i = 0; id >= (int64_t)ID_STEP * ROWS && i < COLUMNS; i++)
    columns[i] = text_of(i ? "" : "𐌰 𐌰𐌰kettlekettle");
  *row = (Row){id, columns, boost_code((double)(text % 5))};
  return id >= 0 && id < (int64_t)ID_STEP * (ROWS + 1);
}

// So many made-up words that the dictionary has a signature.
static void write_texts(void) {
  static const char *const TITLES[] = {"tea pot",         "Kettles",         "Müller",
                                       "不锈钢水壶",      "getTeaPot 500ml", "도서관",
                                       "rainwater e-mail"};
  Random random = {1};
  for (size_t row = 0; row < ROWS_WITH_TEXT; row++) {
    bytes_add_string(&sample.texts[row][0], TITLES[row % COUNT_OF(TITLES)]);
    bytes_add_string(&sample.texts[row][1], row % 5 ? "all of" : "all all of all all all water");
    bytes_add_string(&sample.texts[row][2], row % 41 ? "" : "rare water all");
    for (size_t word = 0; word < 14; word++) {
      char letters[] = " aaaaaaa";
      for (size_t at = 1; letters[at]; at++)
        letters[at] = "aeklprtw"[random_below(&random, 8)];
      bytes_add_string(&sample.texts[row][1], letters);
    }
  }
}

typedef struct {
  int64_t from;
  int64_t to;
  int64_t step;
} IdRun;

// As storing does. Takes over the hold on the snapshot, which may be NULL after a failure.
static Snapshot *change_rows(Host *host, Destination *destination, Snapshot *before, IdRun run,
                             bool deletes) {
  IdList ids = {0};
  for (int64_t id = run.from; id < run.to; id += run.step)
    ids_append(host, &ids, id);
  Snapshot *after = before ? snapshot_without(host, before, &ids) : NULL;
  Builder *builder = builder_new(host, destination);
  Row row;
  for (size_t i = 0; builder && !deletes && i < ids.count; i++) {
    read_sample_row(NULL, ids.at[i], &row);
    builder_add_row(builder, &row);
  }
  Segment *segment = builder ? builder_finish(builder) : NULL;
  for (size_t i = 0; after && segment && i < after->count; i++)
    view_write_deleted(host, &after->views[i], before->views[i].deleted);
  if (after && segment)
    snapshot_append(after, segment);
  host_free(ids.at);
  snapshot_release(before);
  return after;
}

// Three segments: a large one with a bitmap of deleted rows, one with a list of them, and one whose
// ids have no gaps. The last two are half merged.
static void build_sample(void) {
  static BlockCache cache = {.budget = ALL_MEMORY};
  const int64_t end = (int64_t)ID_STEP * ROWS;
  Host *host = &sample.host;
  host->kernel = kernel_choose(NULL);
  sample.table = block_table_on(NULL);
  Store *store = &sample.table.store;
  write_texts();
  Destination destination = {{store, &cache, &LAYOUT}, ALL_MEMORY, 1};
  Manifest manifest = {.first_input = 1, .merge = {.input_count = 2}};
  Snapshot *snapshot = snapshot_load(host, destination.home, &manifest, NULL);
  snapshot = change_rows(host, &destination, snapshot, (IdRun){0, end, ID_STEP}, false);
  snapshot = change_rows(host, &destination, snapshot, (IdRun){0, 900, 12}, false);
  snapshot = change_rows(host, &destination, snapshot, (IdRun){end, end + ID_STEP, 1}, false);
  require(snapshot != NULL, "the sample");
  merge_advance(host, &destination, snapshot->views + 1, &manifest.merge, 1500);
  const uint32_t unused = destination.next_number;
  snapshot = change_rows(host, &destination, snapshot, (IdRun){420, 15000, ID_STEP}, true);
  require(snapshot && manifest.merge.phase == MERGE_TERMS, "a merge under way");
  require(snapshot->views[0].segment->block_counts[BLOCK_TERMS] >= 16, "a signature");
  segments_erase(host, store, unused, FIRST_FREE_NUMBER);
  ByteList state = {0};
  snapshot_list(snapshot, &manifest);
  manifest_write(host, &manifest, &LAYOUT, &state);
  store->write(store, host, STATE_NUMBER, bytes_text(&state));
  host_free(state.at);
  snapshot_release(snapshot);
  cache_clear(&cache);
}

size_t forgery_block_count(void) {
  if (!sample.table.count)
    build_sample();
  return sample.table.count;
}

size_t forgery_block_size(size_t index) {
  return sample.table.blocks[index].size - CHECKSUM_SIZE;
}

BlockKind forgery_block_kind(size_t index) {
  return (BlockKind)((sample.table.blocks[index].number >> BLOCK_INDEX_BITS) % BLOCK_KINDS);
}

static void edit_bytes(Bytes *block, const uint8_t edit[FORGERY_EDIT_SIZE]) {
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
  if (kind == EDIT_FILL)
    memset(block->data + at, edit[4] & 1 ? 0xFF : 0, smaller(rest, 2 + edit[4] / 2U));
}

static uint64_t seed_of_checksum(uint64_t number) {
  uint64_t of_state = hash_step(COLUMNS, LAYOUT.has_boost);
  for (size_t column = 0; column < COLUMNS; column++)
    of_state = hash_step(of_state, MARKUPS[column]);
  return number == STATE_NUMBER ? of_state : number;
}

static void edit_block(Store *store, const uint8_t edit[FORGERY_EDIT_SIZE]) {
  const uint64_t number = sample.table.blocks[edit[0] % sample.table.count].number;
  const Text stored = store->read(store, &sample.host, number);
  Bytes block = bytes_of(stored.bytes, stored.size - CHECKSUM_SIZE);
  edit_bytes(&block, edit);
  ByteList sealed = {0};
  bytes_append(&sample.host, &sealed, (Text){block.data, block.size});
  block_seal(&sample.host, seed_of_checksum(number), &sealed);
  store->write(store, &sample.host, number, bytes_text(&sealed));
  host_free(sealed.at);
  free(block.data);
}

static RowSource sample_source(void) {
  static const char *const NAMES[COLUMNS] = {"title", "body", "notes"};
  static const float WEIGHTS[COLUMNS] = {2, 1, 0.5F};
  return (RowSource){.layout = LAYOUT,
                     .column_names = NAMES,
                     .weights = WEIGHTS,
                     .title_share = 1,
                     .read_row = read_sample_row};
}

static void explain_hits(Host *host, Search *search, HitList *hits) {
  ByteList text = {0};
  if (hits->count && host_ok(host))
    search_count_missing(search, hits->at, hits->count);
  for (size_t i = 0; i < smaller(hits->count, 2) && host_ok(host); i++)
    write_found(&search->query, hits->at[i].segment, hits->at[i].docid, hits->at[i].id, &text);
  if (host_ok(host))
    write_corrected(&search->query, &text);
  host_free(text.at);
}

typedef struct {
  const char *text;
  SearchOptions options;
} SampleQuery;

static const SampleQuery QUERIES[] = {
    {"all", 0},
    {"tea pot", 0},
    {"\"tea pot\" -water", 0},
    {"kettel wat", 0},
    {"kettle water 500", 0},
    {"mueller 水壶", 0},
    {"teapot a", 0},
    {"돗", 0},
    {"pertwalk lakewe", 0},
    {"\"all of all\" rare", 0},
    {"e-mail rain water", 0},
    {"all of water", SEARCH_ALL},
    {"all rare", SEARCH_EXACT},
    {"ke al", SEARCH_PREFIXES},
    {"title:tea OR (all NOT rare) OR wat*", SEARCH_OPERATORS},
    {"lerta ppet", SEARCH_LITERAL},
};

static void search_every_way(Host *host, Snapshot *snapshot, SampleQuery query) {
  static int64_t some_ids[] = {0, 3, 12, 15, 411, 24600, 24900, 24901};
  const IdList ids = {some_ids, COUNT_OF(some_ids), COUNT_OF(some_ids)};
  const bool wants_all = query.options & SEARCH_ALL;
  RowSource source = sample_source();
  SearchMemory memory = {0};
  HitList hits = {0};
  Search *search = search_new(host, &source, snapshot, &memory,
                              (Question){text_of(query.text), query.options, NULL}, NULL);
  for (size_t way = 0; search && way < 3 && host_ok(host); way++) {
    const Restriction restriction = {wants_all, way == 2 ? &ids : NULL};
    search_rank(search, restriction, way ? 1000 : 3, &hits);
    explain_hits(host, search, &hits);
    if (host_ok(host))
      search_list(search, restriction, way ? 1000 : 3, &hits);
  }
  if (search && host_ok(host))
    search_count(search, wants_all);
  host_free(hits.at);
  search_free(search);
  search_memory_free(&memory);
}

static void complete(Host *host, Snapshot *snapshot, const char *text) {
  RowSource source = sample_source();
  SearchMemory memory = {0};
  Completions completions = {0};
  complete_text(host, &source, snapshot, &memory, text_of(text), 5, &completions);
  host_free(completions.list.at);
  host_free(completions.bytes.at);
  search_memory_free(&memory);
}

static void audit_some(Host *host, const Snapshot *snapshot) {
  Audit *audit = audit_new(host, snapshot, &LAYOUT);
  Row row;
  for (int64_t id = 0; audit && host_ok(host) && read_sample_row(NULL, id, &row);
       id += id < 450 ? 9 : 900)
    audit_row(audit, &row);
  if (audit)
    audit_finish(audit);
}

typedef enum {
  USE_COMPLETE = COUNT_OF(QUERIES),
  USE_COMPLETE_AFTER_WORD,
  USE_AUDIT,
  USE_STORE,
  USE_MERGE_STEP,
  USE_MERGE_TO_END,
  USE_MERGE_NEWEST_ANEW,
  USE_MERGE_ALL_ANEW,
  USES
} Use;

_Static_assert((int)USES == (int)FORGERY_USES, "the header tells how many there are");

// What it leaves is searched, as a forged index may lead to a worse one.
static Snapshot *write_index(Host *host, Destination *destination, Snapshot *snapshot,
                             Manifest *manifest, Use use) {
  if (use == USE_STORE)
    snapshot = change_rows(host, destination, snapshot, (IdRun){0, 25000, 2490}, false);
  if (use >= USE_MERGE_NEWEST_ANEW && snapshot->count) {
    manifest->first_input = use == USE_MERGE_NEWEST_ANEW && snapshot->count > 1;
    manifest->merge = (Merge){.input_count = snapshot->count - manifest->first_input};
  }
  if (host_ok(host))
    merge_as_needed(host, destination, snapshot, manifest,
                    use == USE_MERGE_ALL_ANEW ? UINT64_MAX
                    : use == USE_MERGE_STEP   ? 100
                                              : 9000);
  if (host_ok(host))
    search_every_way(host, snapshot, (SampleQuery){"all water pot", 0});
  return snapshot;
}

static void use_index(Host *host, Store *store, Use use) {
  static BlockCache cache = {.budget = 1 << 17};
  Destination destination = {{store, &cache, &LAYOUT}, 2000, FIRST_FREE_NUMBER};
  Manifest manifest;
  Snapshot *snapshot =
      manifest_read(host, store->read(store, host, STATE_NUMBER), &LAYOUT, &manifest)
          ? snapshot_load(host, destination.home, &manifest, NULL)
          : NULL;
  if (snapshot && use < USE_COMPLETE)
    search_every_way(host, snapshot, QUERIES[use]);
  else if (snapshot && use < USE_AUDIT)
    complete(host, snapshot, use == USE_COMPLETE ? "ke" : "all wa");
  else if (snapshot && use == USE_AUDIT)
    audit_some(host, snapshot);
  else if (snapshot)
    snapshot = write_index(host, &destination, snapshot, &manifest, use);
  snapshot_release(snapshot);
  cache_clear(&cache);
}

Status use_forgery(const uint8_t *input, size_t size) {
  const long countdown = allocations.countdown;
  allocations.countdown = 0;
  forgery_block_count();
  const long live = allocations.live;
  BlockTable forged = block_table_on(&sample.table.store);
  for (size_t at = 1; at + FORGERY_EDIT_SIZE <= size; at += FORGERY_EDIT_SIZE)
    edit_block(&forged.store, input + at);
  Host host = sample.host;
  allocations.countdown = countdown;
  use_index(&host, &forged.store, size ? input[0] % USES : 0);
  block_table_free(&forged);
  require(allocations.live == live, "all memory back");
  return host.status;
}
