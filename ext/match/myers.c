// All questions are one scan: forward from a fixed start, or backward with a free end.
#include "match/myers.h"

// Goes through the symbols of text that match one of the pattern, starting with itself. That is all
// of them unless it is a set of bases. Gives 0 after the last.
static Symbol next_subset(Symbol subset, Symbol of_pattern) {
  const Symbol bases = (subset - 1) & allowed_bases(of_pattern);
  return bases ? BASES + bases : 0;
}

static void number_rows(Myers *myers, const Symbol *pattern) {
  uint32_t rows = 1;
  for (size_t i = 0; i < myers->length; i++) {
    Symbol symbol = pattern[i];
    do {
      if (symbol < SHORT_SYMBOLS && !myers->short_row[symbol])
        myers->short_row[symbol] = (uint16_t)rows++;
    } while ((symbol = next_subset(symbol, pattern[i])));
  }
  for (size_t i = 0; i < myers->length; i++) {
    if (!myers_row(myers, pattern[i]))
      myers->slots[myers_slot(myers, pattern[i])] = (MyersSlot){pattern[i], rows++};
  }
  myers->rows = rows;
}

// Keeps the hash table at most a quarter full. There are fewer than 2^22 different symbols.
static unsigned slot_bits_for(const Symbol *pattern, size_t length) {
  size_t long_symbols = 0;
  for (size_t i = 0; i < length; i++)
    long_symbols += pattern[i] >= SHORT_SYMBOLS;
  unsigned bits = 1;
  while (bits < 24 && ((size_t)1 << bits) / 4 < long_symbols)
    bits++;
  return bits;
}

Myers *myers_new(Host *host, const Symbol *pattern, size_t length, bool swaps) {
  const unsigned slot_bits = slot_bits_for(pattern, length);
  Myers *myers = host_zeroed(host, 1, sizeof(Myers) + (sizeof(MyersSlot) << slot_bits));
  if (!myers)
    return NULL;
  const size_t words = (length + 63) / 64;
  myers->length = length;
  myers->words = words;
  myers->swaps = swaps;
  myers->slot_bits = slot_bits;
  number_rows(myers, pattern);
  myers->masks = host_zeroed(host, (uint64_t)myers->rows * 2 * words, 8);
  myers->column = host_resize(host, NULL, words, sizeof(MyersWord));
  if (!myers->masks || !myers->column) {
    myers_free(myers);
    return NULL;
  }
  for (size_t i = 0; i < length; i++) {
    const size_t mirror = length - 1 - i;
    Symbol symbol = pattern[i];
    do {
      uint64_t *masks = myers_masks(myers, symbol);
      masks[i / 64] |= (uint64_t)1 << (i % 64);
      masks[words + mirror / 64] |= (uint64_t)1 << (mirror % 64);
    } while ((symbol = next_subset(symbol, pattern[i])));
  }
  return myers;
}

void myers_free(Myers *myers) {
  if (!myers)
    return;
  host_free(myers->masks);
  host_free(myers->column);
  host_free(myers->next_word);
  host_free(myers);
}

// What a word tells the one below it, in bit 63 of each.
typedef struct {
  uint64_t grows; // the cell is one more than its left neighbour
  uint64_t shrinks;
  uint64_t half_swap;
} MyersCarry;

// In plain terms, for each of the 64 cells:
//   cell = min(diagonal + (symbols differ), above + 1, left + 1, two diagonals back + 1 if swapped)
static ALWAYS_INLINE MyersCarry myers_step(MyersWord *word, uint64_t equal, MyersCarry above,
                                           bool swaps) {
  MyersCarry carry = {.half_swap = ~word->level & equal};
  const uint64_t seeds = equal | above.shrinks >> 63;
  uint64_t level = (((seeds & word->rises) + word->rises) ^ word->rises) | seeds | word->falls;
  if (swaps)
    level |= (carry.half_swap << 1 | above.half_swap >> 63) & word->equal;
  carry.grows = word->falls | ~(level | word->rises);
  carry.shrinks = level & word->rises;
  const uint64_t grows = carry.grows << 1 | above.grows >> 63;
  const uint64_t shrinks = carry.shrinks << 1 | above.shrinks >> 63;
  *word = (MyersWord){shrinks | ~(level | grows), grows & level, level, equal};
  return carry;
}

// The words of a column that can hold a distance within k (Ukkonen's cut-off). The rest is skipped.
typedef struct {
  size_t words;
  unsigned last_bit; // of the lowest cell
  uint64_t distance; // in that cell
} MyersBand;

static ALWAYS_INLINE void band_widen(MyersBand *band, const Myers *myers, MyersWord *column) {
  const size_t cells = smaller(myers->length - 64 * band->words, 64);
  column[band->words++] = (MyersWord){.rises = UINT64_MAX};
  band->last_bit = (unsigned)cells - 1;
  band->distance += cells;
}

// Distances change by one a step at most, so a word that joins two early has missed no swap.
static ALWAYS_INLINE void band_adjust(MyersBand *band, const Myers *myers, MyersWord *column,
                                      uint64_t k) {
  while (band->words < myers->words && band->distance <= k + 2)
    band_widen(band, myers, column);
  if (band->words > 1 && band->distance > k + 2 + 64) {
    const MyersWord *dropped = &column[--band->words];
    const uint64_t cells = low_bits(band->last_bit + 1);
    band->distance += count_bits(dropped->falls & cells);
    band->distance -= count_bits(dropped->rises & cells);
    band->last_bit = 63;
  }
}

static ALWAYS_INLINE void band_step(MyersBand *band, MyersWord *column, const uint64_t *equal,
                                    bool fixed_start, bool swaps) {
  // From a fixed start, each symbol that is passed over costs one. A free end costs nothing.
  MyersCarry carry = {.grows = fixed_start ? UINT64_MAX : 0};
  for (size_t w = 0; w < band->words; w++)
    carry = myers_step(&column[w], equal[w], carry, swaps);
  band->distance += ((carry.grows >> band->last_bit) & 1) - ((carry.shrinks >> band->last_bit) & 1);
}

static ALWAYS_INLINE void myers_scan(Host *host, const Myers *myers, MyersWord *column,
                                     bool one_word, bool swaps, bool forward, size_t k,
                                     const Symbol *text, size_t length, uint32_t *distances) {
  const size_t words = one_word ? 1 : myers->words;
  const uint64_t *masks = myers->masks + (forward ? 0 : words);
  MyersBand band = {0};
  band_widen(&band, myers, column);
  for (size_t step = 0; step < length; step++) {
    const size_t at = forward ? step : length - 1 - step;
    const uint64_t *equal = masks + myers_row(myers, text[at]) * 2 * words;
    if (!one_word)
      band_adjust(&band, myers, column, k);
    band_step(&band, column, equal, forward, swaps);
    distances[at] = band.words == words ? (uint32_t)band.distance : TOO_FAR;
    if (!one_word && !host_spend(host, band.words))
      return;
  }
  host_spend(host, length);
}

// A column of one word stays in registers.
static ALWAYS_INLINE void myers_dispatch(Host *host, Myers *myers, bool forward, size_t k,
                                         const Symbol *text, size_t length, uint32_t *distances) {
  MyersWord word;
  if (myers->words > 1)
    myers_scan(host, myers, myers->column, false, myers->swaps, forward, k, text, length,
               distances);
  else if (myers->swaps)
    myers_scan(host, myers, &word, true, true, forward, k, text, length, distances);
  else
    myers_scan(host, myers, &word, true, false, forward, k, text, length, distances);
}

void myers_prefixes(Host *host, Myers *myers, size_t k, const Symbol *text, size_t length,
                    uint32_t *distances) {
  myers_dispatch(host, myers, true, k, text, length, distances);
}

void myers_starts(Host *host, Myers *myers, size_t k, const Symbol *text, size_t length,
                  uint32_t *distances) {
  myers_dispatch(host, myers, false, k, text, length, distances);
}

uint64_t myers_whole(Myers *myers, uint64_t k, Reader *reader) {
  MyersBand band = {0};
  band_widen(&band, myers, myers->column);
  uint64_t length = 0;
  for (Symbol symbol = 0; reader_next(reader, &symbol) && host_spend(reader->host, band.words);) {
    if (++length > myers->length + k)
      return UINT64_MAX;
    band_adjust(&band, myers, myers->column, k);
    band_step(&band, myers->column, myers_masks(myers, symbol), true, myers->swaps);
  }
  band_adjust(&band, myers, myers->column, k); // for an empty text
  return band.words == myers->words ? band.distance : UINT64_MAX;
}
