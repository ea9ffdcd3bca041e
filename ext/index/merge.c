// First the rows are merged by id, which gives them new numbers, and then the words.
#include "index/merge.h"

#include "index/postings.h"
#include "index/vocabulary.h"

#define DROPPED_ROW UINT32_MAX

typedef struct {
  Segment segment;
  RowBlock rows;
  uint32_t next_row;
  uint32_t first_number; // a run's rows keep their order and stay together
  uint32_t *numbers;     // those of a segment do not
  WordCursor words;
  size_t erased_blocks;
  PostingsCursor postings;
  size_t next_posting;
} Source;

typedef struct {
  Host *host;
  Workshop *workshop;
  SegmentWriter *writer;
  bool joins_runs;
  Source *sources;
  size_t count;
  Source **heap; // those that have words left, the lowest first
  size_t heap_size;
  Source **having; // the current word, in their order
} Merge;

// A row that two runs share has its full lengths in the later.
static void join_rows(Merge *merge) {
  uint32_t number = 0;
  for (Source *run = merge->sources; run < merge->sources + merge->count; run++) {
    const bool goes_on = run + 1 < merge->sources + merge->count &&
                         (int64_t)load_word(run[1].segment.first_ids) == run->segment.last_id;
    run->first_number = number;
    for (uint32_t row = 0; row + goes_on < run->segment.row_count &&
                           rows_reach(merge->host, &run->segment, row, &run->rows);
         row++, number++)
      writer_add_row(merge->writer, row_id(&run->rows, row), row_lengths(&run->rows, row));
  }
}

static bool has_next_row(Host *host, Source *source) {
  return source->next_row < source->segment.row_count &&
         rows_reach(host, &source->segment, source->next_row, &source->rows);
}

// Of those with the lowest id, the highest segment. NULL at the end.
static Source *source_of_next_row(Merge *merge, int64_t *id) {
  Source *best = NULL;
  for (Source *source = merge->sources; source < merge->sources + merge->count; source++) {
    if (has_next_row(merge->host, source) &&
        (!best || row_id(&source->rows, source->next_row) <= *id)) {
      best = source;
      *id = row_id(&source->rows, source->next_row);
    }
  }
  return host_spend(merge->host, 8 * merge->count) ? best : NULL;
}

static void merge_rows(Merge *merge, bool is_bottom) {
  Host *host = merge->host;
  for (Source *source = merge->sources; source < merge->sources + merge->count; source++) {
    // Reading them first shows that there are so many.
    for (uint32_t row = 0; row < source->segment.row_count && host_ok(host); row += ROWS_PER_BLOCK)
      rows_reach(host, &source->segment, row, &source->rows);
    if (host_ok(host))
      source->numbers =
          host_resize(host, NULL, (uint64_t)source->segment.row_count + 1, sizeof(uint32_t));
  }
  int64_t id = 0;
  for (Source *best = NULL; host_ok(host) && (best = source_of_next_row(merge, &id));) {
    for (Source *source = merge->sources; source < best; source++) {
      if (has_next_row(host, source) && row_id(&source->rows, source->next_row) == id)
        source->numbers[source->next_row++] = DROPPED_ROW;
    }
    const Lengths lengths = row_lengths(&best->rows, best->next_row);
    best->numbers[best->next_row++] =
        is_bottom && !lengths.all ? DROPPED_ROW : writer_add_row(merge->writer, id, lengths);
  }
}

static void join_postings(Merge *merge, size_t count) {
  const Uses one_use = 1U << merge->workshop->column_bits;
  uint32_t last_row = DROPPED_ROW;
  Uses last_uses = 0;
  for (size_t i = 0; i < count; i++) {
    PostingsCursor *postings = &merge->having[i]->postings;
    while (postings_read(merge->host, postings)) {
      for (size_t at = 0; at < postings->count; at++) {
        const uint32_t row = merge->having[i]->first_number + postings->rows[at];
        if (row != last_row && last_row != DROPPED_ROW)
          writer_add_posting(merge->writer, last_row, last_uses);
        const Uses uses = postings->uses[at];
        last_uses = row == last_row ? last_uses + uses - uses % one_use + one_use : uses;
        last_row = row;
      }
    }
  }
  if (last_row != DROPPED_ROW)
    writer_add_posting(merge->writer, last_row, last_uses);
}

// The new number of the next row that stays, or DROPPED_ROW after the last.
static uint32_t next_kept_row(Host *host, Source *source) {
  PostingsCursor *postings = &source->postings;
  for (;; source->next_posting++) {
    if (source->next_posting >= postings->count) {
      source->next_posting = 0;
      if (!postings_read(host, postings)) {
        postings->count = postings->rest.count = 0;
        return DROPPED_ROW;
      }
    }
    const uint32_t number = source->numbers[postings->rows[source->next_posting]];
    if (number != DROPPED_ROW)
      return number;
  }
}

static void merge_postings(Merge *merge, size_t count) {
  uint32_t rows[SEGMENTS_MAX + 1];
  for (size_t i = 0; i < count; i++) {
    merge->having[i]->next_posting = POSTINGS_PER_CHUNK;
    rows[i] = next_kept_row(merge->host, merge->having[i]);
  }
  for (;;) {
    size_t lowest = 0;
    for (size_t i = 1; i < count; i++)
      lowest = rows[i] < rows[lowest] ? i : lowest;
    if (!count || rows[lowest] == DROPPED_ROW)
      return;
    Source *source = merge->having[lowest];
    writer_add_posting(merge->writer, rows[lowest], source->postings.uses[source->next_posting++]);
    rows[lowest] = next_kept_row(merge->host, source);
  }
}

static int compare_words(const WordCursor *a, const WordCursor *b) {
  const int order = texts_compare(a->word, b->word);
  return order ? order : (int)a->tag - (int)b->tag;
}

static bool comes_before(const Source *a, const Source *b) {
  const int order = compare_words(&a->words, &b->words);
  return order ? order < 0 : a < b;
}

static void push_source(Merge *merge, Source *source) {
  size_t place = merge->heap_size++;
  for (; place > 0 && comes_before(source, merge->heap[(place - 1) / 2]); place = (place - 1) / 2)
    merge->heap[place] = merge->heap[(place - 1) / 2];
  merge->heap[place] = source;
}

static Source *pop_source(Merge *merge) {
  Source **heap = merge->heap;
  Source *lowest = heap[0];
  Source *last = heap[--merge->heap_size];
  size_t place = 0;
  for (size_t child = 1; child < merge->heap_size; place = child, child = 2 * child + 1) {
    child += child + 1 < merge->heap_size && comes_before(heap[child + 1], heap[child]);
    if (comes_before(last, heap[child]))
      break;
    heap[place] = heap[child];
  }
  heap[place] = last;
  return lowest;
}

static void erase_what_was_read(Merge *merge, Source *run) {
  const uint32_t number = run->segment.name.number;
  Store *store = merge->workshop->store;
  run->erased_blocks = run->words.block_index;
  store->erase(store, merge->host, block_number(number, BLOCK_ROWS, 0), run->words.block->number);
  if (run->postings.block)
    store->erase(store, merge->host, block_number(number, BLOCK_POSTINGS, 0),
                 run->postings.block->number);
}

static void merge_words(Merge *merge) {
  Host *host = merge->host;
  for (Source *source = merge->sources; source < merge->sources + merge->count; source++) {
    if (vocabulary_seek(host, &source->words, &source->segment, text_of("")) &&
        vocabulary_read_entry(host, &source->words))
      push_source(merge, source);
  }
  while (merge->heap_size && host_ok(host)) {
    const WordCursor *lowest = &merge->heap[0]->words;
    size_t count = 0;
    while (merge->heap_size && compare_words(&merge->heap[0]->words, lowest) == 0) {
      Source *source = merge->having[count++] = pop_source(merge);
      postings_start_next(host, &source->postings, &source->segment, source->words.postings);
    }
    (merge->joins_runs ? join_postings : merge_postings)(merge, count);
    writer_end_word(merge->writer, lowest->word, lowest->tag);
    for (size_t i = 0; i < count; i++) {
      Source *source = merge->having[i];
      if (!vocabulary_next(host, &source->words) || !vocabulary_read_entry(host, &source->words))
        continue;
      push_source(merge, source);
      if (merge->joins_runs && source->words.block_index > source->erased_blocks)
        erase_what_was_read(merge, source);
    }
  }
}

static bool start_merge(Merge *merge, const SegmentName *names) {
  Host *host = merge->host;
  Workshop *workshop = merge->workshop;
  merge->sources = host_zeroed(host, merge->count, sizeof(Source));
  merge->heap = host_zeroed(host, 2 * (uint64_t)merge->count, sizeof(Source *));
  if (!merge->sources || !merge->heap)
    return false;
  merge->having = merge->heap + merge->count;
  for (size_t i = 0; i < merge->count && host_ok(host); i++)
    segment_open(host, &merge->sources[i].segment, workshop->store, workshop->cache, names[i]);
  merge->writer = host_ok(host) ? writer_new(host, workshop) : NULL;
  return merge->writer != NULL;
}

static SegmentName finish_merge(Merge *merge) {
  if (host_ok(merge->host))
    merge_words(merge);
  for (size_t i = 0; merge->sources && i < merge->count; i++) {
    Source *source = &merge->sources[i];
    block_release(&source->rows.block);
    block_release(&source->words.block);
    block_release(&source->postings.block);
    host_free(source->numbers);
    segment_close(&source->segment);
  }
  host_free(merge->sources);
  host_free(merge->heap);
  return merge->writer ? writer_finish(merge->writer) : (SegmentName){0, 0};
}

SegmentName join_runs(Host *host, Workshop *workshop, const SegmentName *runs, size_t count) {
  Merge merge = {.host = host, .workshop = workshop, .joins_runs = true, .count = count};
  if (start_merge(&merge, runs))
    join_rows(&merge);
  const SegmentName name = finish_merge(&merge);
  segments_erase(host, workshop->store, runs[0].number, runs[count - 1].number + 1);
  cache_clear(workshop->cache);
  return name;
}

SegmentName merge_segments(Host *host, Workshop *workshop, const SegmentName *segments,
                           size_t count, bool is_bottom) {
  Merge merge = {.host = host, .workshop = workshop, .count = count};
  if (start_merge(&merge, segments))
    merge_rows(&merge, is_bottom);
  return finish_merge(&merge);
}
