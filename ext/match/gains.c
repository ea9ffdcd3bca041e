// One column of prefix lengths for each symbol of text.
#include "match/gains.h"

// For each row of masks and each of its words, the next word that has a bit, or `words`.
static bool index_words(Host *host, Myers *myers) {
  if (!myers->next_word)
    myers->next_word = host_resize(host, NULL, (uint64_t)myers->rows * myers->words, 4);
  else
    return true;
  for (size_t row = 0; myers->next_word && row < myers->rows; row++) {
    const uint64_t *masks = myers->masks + row * 2 * myers->words;
    for (size_t word = myers->words, next = myers->words; word-- > 0;) {
      myers->next_word[row * myers->words + word] = (uint32_t)next;
      next = masks[word] ? word : next;
    }
  }
  return myers->next_word != NULL;
}

// The first index in the pattern, from `from` on, that a row's symbol matches; or its length.
static size_t next_place(const Myers *myers, size_t row, size_t from) {
  if (from >= myers->length)
    return myers->length;
  const uint64_t *masks = myers->masks + row * 2 * myers->words;
  if (masks[from / 64] >> (from % 64))
    return from + lowest_bit(masks[from / 64] >> (from % 64));
  const size_t word = myers->next_word[row * myers->words + from / 64];
  return word < myers->words ? 64 * word + lowest_bit(masks[word]) : myers->length;
}

// A swap further on in the pattern does no better than a substitution and a match.
static bool swaps_at(const Pattern *pattern, size_t place, const Symbol *pair) {
  return place + 2 <= pattern->length && symbol_matches(pair[1], pattern->symbols[place]) &&
         symbol_matches(pair[0], pattern->symbols[place + 1]);
}

void gains_prefixes(Host *host, Pattern *pattern, size_t k, const Symbol *text, size_t length,
                    uint32_t *distances) {
  Myers *myers = pattern->myers;
  const size_t goal = myers->length - k;
  const size_t never = myers->length + 1;
  if (!index_words(host, myers))
    return;
  // There are no more gains than words. Each has the prefix for this column and the two before.
  uint64_t *columns[3] = {(uint64_t *)myers->column, (uint64_t *)myers->column + myers->words,
                          (uint64_t *)myers->column + 2 * myers->words};
  for (size_t gain = 0; gain <= goal; gain++)
    columns[0][gain] = columns[1][gain] = gain ? never : 0;
  memset(distances, 0xFF, length * sizeof *distances);
  for (size_t at = 0; at < length && columns[0][0] < never && host_spend(host, goal + 1); at++) {
    const uint64_t *last = columns[0];
    const uint64_t *before_last = columns[1];
    uint64_t *column = columns[2];
    const size_t row = myers_row(myers, text[at]);
    for (size_t gain = 0; gain <= goal; gain++) {
      size_t prefix = smaller((size_t)last[gain] + 1, gain < goal ? (size_t)last[gain + 1] : never);
      if (gain > 0)
        prefix = smaller(prefix, next_place(myers, row, (size_t)last[gain - 1]) + 1);
      if (gain > 0 && at > 0 && myers->swaps &&
          swaps_at(pattern, (size_t)before_last[gain - 1], text + at - 1))
        prefix = smaller(prefix, (size_t)before_last[gain - 1] + 2);
      column[gain] = prefix;
    }
    distances[at] = column[goal] < never ? (uint32_t)k : TOO_FAR;
    columns[2] = columns[1];
    columns[1] = columns[0];
    columns[0] = column;
  }
}
