// A search must list the same rows in the same order as plain_ranking.h, on every kernel, however
// its rows are stacked and however few it scores at a time.
#include "index/builder.h"
#include "index/plain_ranking.h"
#include "index/wording.h"
#include "simd/kernel.h"

typedef struct {
  size_t rows;
  size_t columns;
  size_t variety;
  size_t words; // in a later column, at most
  size_t layers;
  size_t queries;
} Shape;

typedef struct {
  RowSource source; // first, so that it leads to the rest
  Shape shape;
  Random random;
  Host host;
  BlockCache cache;
  PlainTable plain;
  size_t *latest; // the place in `plain` of each id
  Store *store;
  Stack *stack;
} Table;

enum { ID_STEP = 3, FIRST_ID = -30 };

static const Text *read_row(RowSource *source, Host *host, int64_t id) {
  (void)host;
  const Table *table = (const Table *)source;
  const PlainRow *row = &table->plain.rows.at[table->latest[(id - FIRST_ID) / ID_STEP]];
  return row->is_gone ? NULL : row->columns;
}

static bool has_row(RowSource *source, Host *host, int64_t id) {
  return read_row(source, host, id) != NULL;
}

static Stack *no_successor(RowSource *source, Host *host, const Stack *stack) {
  (void)source;
  (void)host;
  (void)stack;
  return NULL;
}

static void add_row(Table *table, Builder *builder, size_t number, bool replaces) {
  Random *random = &table->random;
  if (replaces)
    table->plain.rows.at[table->latest[number]].is_replaced = true;
  table->latest[number] = table->plain.rows.count;
  PlainRow *row = LIST_EXTEND(&table->host, &table->plain.rows, 1);
  *row =
      (PlainRow){.id = FIRST_ID + ID_STEP * (int64_t)number, .is_gone = !random_below(random, 50)};
  for (size_t column = 0; column < table->shape.columns; column++) {
    Bytes text = {0};
    add_row_text(random, table->shape.variety,
                 random_below(random, column ? table->shape.words : 5), &text);
    row->columns[column] = (Text){text.data, text.size};
  }
  builder_add_row(builder, row->id, row->columns, table->shape.columns);
}

static void fill(Table *table) {
  Host *host = &table->host;
  const unsigned column_bits = column_bits_for(table->shape.columns);
  Workshop workshop = {.store = table->store = memory_store_new(host),
                       .cache = &table->cache,
                       .column_bits = column_bits,
                       .budget = 1 << 22,
                       .next_number = 1};
  table->latest = allocate(table->shape.rows, sizeof *table->latest);
  Layer *top = NULL;
  for (size_t layer = 0; layer < table->shape.layers; layer++) {
    Builder *builder = builder_new(host, &workshop);
    for (size_t number = 0; number < table->shape.rows; number++) {
      if (!number || !random_below(&table->random, 1 + 5 * layer))
        add_row(table, builder, number, layer > 0);
    }
    top = layer_new(host, top, table->store, false, &table->cache, builder_finish(builder));
  }
  table->stack = stack_new(host, top, column_bits);
  layer_release(top);
  plain_table_read(host, &table->plain);
  require(host_ok(host), "an index");
}

static void empty(Table *table) {
  stack_release(table->stack);
  cache_clear(&table->cache);
  memory_store_free(table->store);
  for (size_t i = 0; i < table->plain.rows.count * table->shape.columns; i++)
    free((void *)table->plain.rows.at[i / table->shape.columns]
             .columns[i % table->shape.columns]
             .bytes);
  plain_table_free(&table->plain);
  free(table->latest);
}

// The rank of the first difference, or SIZE_MAX.
static size_t first_difference(Search *search, const HitList *right) {
  for (size_t rank = 0; rank < right->count; rank++) {
    const Hit *hit = search_hit(search, rank);
    const Hit *wanted = &right->at[rank];
    if (!hit || hit->id != wanted->id || hit->rough != wanted->rough ||
        hit->missing != wanted->missing ||
        (hit->score != wanted->score && !search->plan.has_late_splits))
      return rank;
  }
  return search_hit(search, right->count) ? right->count : SIZE_MAX;
}

static void compare_search(Table *table, Text query) {
  static const char *const KERNELS[] = {"portable", "avx2", "avx512", "neon"};
  HitList right = {0};
  for (size_t i = 0; i < COUNT_OF(KERNELS); i++) {
    Host host = {.kernel = kernel_choose(KERNELS[i])};
    if (!host.kernel)
      continue;
    ScorerMemory memory = {.stretch_rows =
                               i % 2 ? USUAL_STRETCH_ROWS
                                     : 20 + random_below(&table->random, table->shape.rows)};
    Search *search = search_new(&host, &table->source, &memory, table->stack, query);
    require(search != NULL, "a search");
    if (!i)
      right = plain_ranking(&table->plain, search);
    const bool senses_agree = plain_senses_agree(&table->plain, search);
    const size_t rank = first_difference(search, &right);
    check(senses_agree && rank == SIZE_MAX && host_ok(&host),
          "%s, %zu rows, '%s': %s senses, and rank %zd of %zu differs", KERNELS[i],
          table->shape.rows, query.bytes, senses_agree ? "right" : "wrong", (ptrdiff_t)rank,
          right.count);
    search_free(search);
    contenders_free(&memory.contenders);
  }
  host_free(right.at);
}

static void compare_searches(Shape shape, size_t percent, uint64_t seed) {
  Table table = {.source = {shape.columns, has_row, read_row, no_successor},
                 .shape = shape,
                 .random = {seed},
                 .host = {.kernel = kernel_choose(NULL)},
                 .cache = {.budget = 1 << 20},
                 .plain = {.columns = shape.columns}};
  fill(&table);
  for (size_t i = 0; i <= shape.queries * percent / 100; i++) {
    Bytes query = {0};
    add_query_text(&table.random, shape.variety, &query);
    compare_search(&table, (Text){query.data, query.size});
    free(query.data);
  }
  empty(&table);
}

static void print_word(void *visitor, const Word *word) {
  const size_t numbers[] = {word->kind,     word->tag,         word->bytes.from,
                            word->bytes.to, word->places.from, word->places.to};
  bytes_add(visitor, numbers, sizeof numbers);
  bytes_add(visitor, word->folded.bytes, word->folded.size);
}

// Plain words are read by a shortcut if a space follows them, but not if a tab does.
static void compare_plain_words(Random *random) {
  Host host = {.kernel = kernel_choose(NULL)};
  Bytes text = {0};
  Bytes words[2] = {bytes_of("", 0), bytes_of("", 0)};
  add_row_text(random, 1 + random_below(random, 1 << 30), random_below(random, 30), &text);
  for (size_t pass = 0; pass < 2; pass++) {
    read_words(&host, (Text){text.data, text.size}, READ_AS_ROW, print_word, &words[pass]);
    for (size_t at = 2; at < text.size; at++) {
      const bool follows_digit = is_digit(text.data[at - 1]) || is_digit(text.data[at - 2]);
      if ((text.data[at] == ' ' || text.data[at] == '\n') && !follows_digit)
        text.data[at] = '\t';
    }
  }
  check(bytes_equal(words[0], words[1]), "other words with tabs in '%s'", text.data);
  free(text.data);
  free(words[0].data);
  free(words[1].data);
}

int main(void) {
  static const Shape SHAPES[] = {{3, 2, 30, 6, 1, 200},       {60, 1, 200, 0, 2, 400},
                                 {300, 3, 900, 12, 3, 400},   {1500, 2, 6000, 25, 4, 100},
                                 {70, 2, 50000, 2000, 1, 30}, {40000, 1, 3, 0, 1, 6}};
  const size_t percent = setting("PERCENT", 100);
  Random random = {setting("SEED", 1)};
  for (size_t i = 0; i < COUNT_OF(SHAPES); i++)
    compare_searches(SHAPES[i], percent, random.state + i);
  for (size_t i = 0; i < 100 * percent; i++)
    compare_plain_words(&random);
  return check_summary("ranking");
}
