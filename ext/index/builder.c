// Notes the postings as they come, row by row, and sorts them by word when a run is written.
#include "index/builder.h"

#include "base/sort.h"
#include "index/merge.h"
#include "index/word_table.h"

typedef struct {
  uint32_t owner; // the word, and once they are sorted by word, the row
  Uses uses;
} NotedPosting;

typedef struct {
  int64_t id;
  uint32_t first_posting;
  Lengths lengths;
} NotedRow;

struct Builder {
  Host *host;
  Workshop *workshop;
  WordTable words;
  NumberList last_postings; // of each word
  LIST_OF(NotedPosting) postings;
  LIST_OF(NotedRow) rows;
  LIST_OF(SegmentName) runs;
  // The row that is being read.
  uint32_t first_posting;
  Uses column;
  uint64_t length;
};

Builder *builder_new(Host *host, Workshop *workshop) {
  Builder *builder = host_zeroed(host, 1, sizeof *builder);
  if (builder) {
    builder->host = host;
    builder->workshop = workshop;
  }
  return builder;
}

// Eight bytes of a word, first byte highest. Past its end come a 0, which no word has, and its tag.
static uint64_t sort_key(const WordTable *table, uint32_t number, size_t from) {
  const Text word = word_table_text(table, number);
  const WordTag tag = table->words.at[number].tag;
  uint64_t key = 0;
  for (size_t at = from; at < from + 8; at++) {
    const unsigned after = at == word.size + 1 ? tag >> 8 : at == word.size + 2 ? tag & 0xFF : 0;
    key = key << 8 | (at < word.size ? word.bytes[at] : after);
  }
  return key;
}

// For words that agree in their first `from` bytes.
// NOLINTNEXTLINE(misc-no-recursion): one level for each eight bytes of a word
static void sort_words(Host *host, const WordTable *table, Keyed *words, size_t count,
                       size_t from) {
  for (size_t i = 0; i < count; i++)
    words[i].key = sort_key(table, (uint32_t)words[i].value, from);
  if (!sort_keyed(host, words, count))
    return;
  for (size_t first = 0, end = 0; first < count; first = end) {
    while (end < count && words[end].key == words[first].key)
      end++;
    if (end - first > 1)
      sort_words(host, table, words + first, end - first, from + 8);
  }
}

// Gives the postings in the words' order, and leaves in `last_postings` where each word's end.
static NotedPosting *sort_postings(Builder *builder, const Keyed *order) {
  const NotedPosting *noted = builder->postings.at;
  uint32_t *ends = builder->last_postings.at;
  NotedPosting *sorted = host_resize(builder->host, NULL, builder->postings.count, sizeof *sorted);
  if (!sorted)
    return NULL;
  memset(ends, 0, builder->last_postings.count * sizeof *ends);
  for (size_t i = 0; i < builder->postings.count; i++)
    ends[noted[i].owner]++;
  for (uint32_t i = 0, before = 0; i < builder->last_postings.count; i++) {
    before += ends[order[i].value];
    ends[order[i].value] = before - ends[order[i].value];
  }
  for (uint32_t row = 0, i = 0; row < builder->rows.count; row++) {
    const size_t end = row + 1 < builder->rows.count ? builder->rows.at[row + 1].first_posting
                                                     : builder->postings.count;
    for (; i < end; i++)
      sorted[ends[noted[i].owner]++] = (NotedPosting){row, noted[i].uses};
  }
  return sorted;
}

static void write_noted_words(Builder *builder, SegmentWriter *writer) {
  Host *host = builder->host;
  const WordTable *table = &builder->words;
  const size_t count = table->words.count;
  Keyed *order = host_resize(host, NULL, count, sizeof *order);
  if (!order)
    return;
  for (size_t i = 0; i < count; i++)
    order[i].value = i;
  sort_words(host, table, order, count, 0);
  NotedPosting *sorted = host_ok(host) ? sort_postings(builder, order) : NULL;
  for (size_t i = 0, next = 0; sorted && i < count && host_spend(host, 32); i++) {
    const uint32_t word = (uint32_t)order[i].value;
    for (; next < builder->last_postings.at[word]; next++)
      writer_add_posting(writer, sorted[next].owner, sorted[next].uses);
    writer_end_word(writer, word_table_text(table, word), table->words.at[word].tag);
  }
  host_free(sorted);
  host_free(order);
}

static void write_run(Builder *builder) {
  Host *host = builder->host;
  SegmentName *run = host_ok(host) ? LIST_EXTEND(host, &builder->runs, 1) : NULL;
  SegmentWriter *writer = run ? writer_new(host, builder->workshop) : NULL;
  if (!writer)
    return;
  for (size_t i = 0; i < builder->rows.count; i++)
    writer_add_row(writer, builder->rows.at[i].id, builder->rows.at[i].lengths);
  if (builder->postings.count)
    write_noted_words(builder, writer);
  *run = writer_finish(writer);
  word_table_free(&builder->words);
  builder->last_postings.count = builder->postings.count = builder->rows.count = 0;
}

// With what writing the run will take.
static bool is_full(const Builder *builder) {
  return 2 * sizeof(NotedPosting) * builder->postings.count +
             sizeof(NotedRow) * builder->rows.count + 64 * builder->last_postings.count +
             builder->words.bytes.count >
         builder->workshop->budget;
}

static bool start_row(Builder *builder, int64_t id) {
  if (is_full(builder))
    write_run(builder);
  NotedRow *row = host_ok(builder->host) ? LIST_EXTEND(builder->host, &builder->rows, 1) : NULL;
  builder->first_posting = (uint32_t)builder->postings.count;
  if (row)
    *row = (NotedRow){id, builder->first_posting, {0, 0}};
  return row != NULL;
}

static void note_word(void *visitor, const Word *word) {
  Builder *builder = visitor;
  Host *host = builder->host;
  builder->length += is_counted_word(word->kind);
  // A row can go on in the next run, which then starts with the same id.
  if (!host_ok(host) ||
      (is_full(builder) && !start_row(builder, builder->rows.at[builder->rows.count - 1].id)))
    return;
  const uint32_t number = word_table_add(host, &builder->words, word->folded, word->tag);
  const bool is_new = number == builder->last_postings.count;
  if (number == NO_WORD || (is_new && !LIST_EXTEND(host, &builder->last_postings, 1)))
    return;
  uint32_t *last = &builder->last_postings.at[number];
  if (!is_new && *last >= builder->first_posting) {
    builder->postings.at[*last].uses += 1U << builder->workshop->column_bits;
    return;
  }
  *last = (uint32_t)builder->postings.count;
  NotedPosting *posting = LIST_EXTEND(host, &builder->postings, 1);
  if (posting)
    *posting = (NotedPosting){number, builder->column};
}

void builder_add_row(Builder *builder, int64_t id, const Text *columns, size_t count) {
  if (!start_row(builder, id))
    return;
  Lengths lengths = {0, 0};
  builder->length = 0;
  for (size_t column = 0; column < count; column++) {
    builder->column = (Uses)smaller(column, (size_t)low_bits(builder->workshop->column_bits));
    read_words(builder->host, columns[column], READ_AS_ROW, note_word, builder);
    lengths.all = code_of_length(builder->length);
    lengths.first = column ? lengths.first : lengths.all;
  }
  if (host_ok(builder->host))
    builder->rows.at[builder->rows.count - 1].lengths = lengths;
}

SegmentName builder_finish(Builder *builder) {
  write_run(builder);
  word_table_free(&builder->words);
  host_free(builder->last_postings.at);
  host_free(builder->postings.at);
  host_free(builder->rows.at);
  SegmentName name = {0, 0};
  if (host_ok(builder->host))
    name = builder->runs.count == 1
               ? builder->runs.at[0]
               : join_runs(builder->host, builder->workshop, builder->runs.at, builder->runs.count);
  host_free(builder->runs.at);
  host_free(builder);
  return name;
}
