// Each word of the row is looked up in the plan's lexicon, and so are the last few together.
#include "rank/reading.h"

typedef struct {
  size_t size; // folded
  size_t offset;
  size_t place;
} EarlierWord;

typedef struct {
  const Plan *plan;
  OccurrenceVisitor *visit;
  void *visitor;
  size_t column;
  size_t words;
  // The words right before this one, the last at the end of both.
  EarlierWord earlier[SPLIT_PIECES_MAX - 1];
  uint8_t folded[SPLIT_PIECES_MAX * WORD_SIZE_MAX];
  size_t folded_size;
  size_t split_words_left; // that may go on with a split word
} Reading;

static void visit_senses(Reading *reading, Text folded, WordTag tag, Occurrence occurrence) {
  const Plan *plan = reading->plan;
  const uint32_t word = word_table_find(&plan->lexicon, folded, tag);
  for (uint32_t at = word == NO_WORD ? NO_MORE : plan->words.at[word].senses; at != NO_MORE;
       at = occurrence.sense->next) {
    occurrence.sense = &plan->senses.at[at];
    reading->visit(reading->visitor, &occurrence);
  }
}

static void read_splits(Reading *reading, const Word *word) {
  EarlierWord *earlier = reading->earlier;
  if (reading->folded_size + word->folded.size > sizeof reading->folded) {
    const size_t kept = earlier[0].size + earlier[1].size;
    memmove(reading->folded, reading->folded + reading->folded_size - kept, kept);
    reading->folded_size = kept;
  }
  memcpy(reading->folded + reading->folded_size, word->folded.bytes, word->folded.size);
  reading->folded_size += word->folded.size;
  size_t size = word->folded.size;
  for (size_t i = COUNT_OF(reading->earlier); i-- > 0 && earlier[i].size;) {
    size += earlier[i].size;
    const Text joined = {reading->folded + reading->folded_size - size, size};
    if (sieve_may_have(&reading->plan->lexicon_sieve, joined))
      visit_senses(reading, joined, TAG_SPLIT,
                   (Occurrence){.column = reading->column,
                                .kind = WORD_JOINED,
                                .bytes = {earlier[i].offset, word->bytes.to},
                                .places = {earlier[i].place, word->places.to}});
  }
  earlier[0] = earlier[1];
  earlier[1] = (EarlierWord){word->folded.size, word->bytes.from, word->places.from};
}

static void read_row_word(void *visitor, const Word *word) {
  Reading *reading = visitor;
  reading->words += is_counted_word(word->kind);
  if (sieve_may_have(&reading->plan->lexicon_sieve, word->folded))
    visit_senses(reading, word->folded, word->tag,
                 (Occurrence){NULL, reading->column, word->kind, word->bytes, word->places});
  if (!is_smallest_word(word->kind))
    return;
  const bool may_start_split = sieve_may_have(&reading->plan->split_sieve, word->folded);
  if (may_start_split && !reading->split_words_left)
    memset(reading->earlier, 0, sizeof reading->earlier);
  if (may_start_split || reading->split_words_left) {
    reading->split_words_left =
        may_start_split ? SPLIT_PIECES_MAX - 1 : reading->split_words_left - 1;
    read_splits(reading, word);
  }
}

size_t read_occurrences(Host *host, const Plan *plan, const Text *columns, size_t count,
                        OccurrenceVisitor *visit, void *visitor) {
  Reading reading = {.plan = plan, .visit = visit, .visitor = visitor};
  size_t first_words = 0;
  for (; reading.column < count; reading.column++) {
    reading.split_words_left = 0;
    read_words(host, columns[reading.column], READ_AS_ROW, read_row_word, &reading);
    first_words = reading.column ? first_words : reading.words;
  }
  return first_words;
}
