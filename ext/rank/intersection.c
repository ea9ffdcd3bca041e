// Starts from one word's rows, and passes over the chunks of the others that hold none of them.
#include "rank/intersection.h"

void intersection_free(Intersection *intersection) {
  host_free(intersection->rows.at);
  block_release(&intersection->words.block);
  block_release(&intersection->postings.block);
  block_release(&intersection->lengths.block);
}

// Moves to the word's first entry that counts, or to its next.
static bool next_entry(Intersection *intersection, Text word, bool is_first) {
  Host *host = intersection->host;
  WordCursor *cursor = &intersection->words;
  const WordTag refused = intersection->title_length ? TAG_PART | TAG_JOINED : TAG_JOINED;
  bool found = is_first ? vocabulary_seek(host, cursor, intersection->segment, word)
                        : vocabulary_next(host, cursor);
  while (
      (found = found && texts_equal(cursor->word, word) && vocabulary_read_entry(host, cursor)) &&
      (cursor->tag & refused))
    found = vocabulary_next(host, cursor);
  if (found)
    postings_start(&intersection->postings, intersection->segment, cursor->postings);
  return found;
}

uint64_t intersection_count(Intersection *intersection, Text word) {
  uint64_t count = 0;
  for (bool is_first = true; next_entry(intersection, word, is_first); is_first = false)
    count += intersection->words.postings.count;
  return count;
}

static ALWAYS_INLINE bool posting_counts(Intersection *intersection, size_t at) {
  const uint32_t row = intersection->postings.rows[at];
  return !intersection->title_length ||
         (!(intersection->postings.uses[at] & low_bits(intersection->column_bits)) &&
          rows_reach(intersection->host, intersection->segment, row, &intersection->lengths) &&
          row_lengths(&intersection->lengths, row).first == intersection->title_length);
}

// Keeps one of each row that has a value of at least `least`, and clears the values.
static void keep_rows(KeyedList *rows, uint64_t least) {
  size_t kept = 0;
  for (size_t i = 0; i < rows->count; i++) {
    if (rows->at[i].value >= least && (!kept || rows->at[kept - 1].key != rows->at[i].key))
      rows->at[kept++] = (Keyed){rows->at[i].key, 0};
  }
  rows->count = kept;
}

void intersection_start(Intersection *intersection, Text word) {
  Host *host = intersection->host;
  PostingsCursor *postings = &intersection->postings;
  const Range among = intersection->among;
  intersection->rows.count = 0;
  for (bool is_first = true; next_entry(intersection, word, is_first); is_first = false) {
    while (postings_next(host, postings) && postings->from < among.to) {
      if (postings->to <= among.from || !postings_decode(host, postings))
        continue;
      for (size_t i = 0; i < postings->count; i++) {
        if (posting_counts(intersection, i) && postings->rows[i] >= among.from &&
            postings->rows[i] < among.to)
          keyed_append(host, &intersection->rows, postings->rows[i], 0);
      }
    }
  }
  sort_keyed(host, intersection->rows.at, intersection->rows.count);
  keep_rows(&intersection->rows, 0);
}

// Adds to each row's value how often it has the word at the cursor.
static void count_uses(Intersection *intersection) {
  PostingsCursor *postings = &intersection->postings;
  Keyed *row = intersection->rows.at;
  const Keyed *end = row + intersection->rows.count;
  while (row < end && postings_next(intersection->host, postings)) {
    if (row->key >= postings->to || !postings_decode(intersection->host, postings))
      continue;
    for (size_t i = 0; row < end && row->key < postings->to; row++) {
      while (i + 1 < postings->count && postings->rows[i] < row->key)
        i++;
      if (postings->rows[i] == row->key && posting_counts(intersection, i))
        row->value += (uint64_t)(postings->uses[i] >> intersection->column_bits) + 1;
    }
  }
}

void intersection_narrow(Intersection *intersection, Text word, size_t times) {
  for (bool is_first = true; intersection->rows.count && next_entry(intersection, word, is_first);
       is_first = false)
    count_uses(intersection);
  keep_rows(&intersection->rows, times);
}
