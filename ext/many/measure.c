// The rules of docs/matching.md for one stretch, on the symbols of a passage.
#include "many/measure.h"

// The band has the last three rows of the table of distances, and a copy of a result.
enum { BAND_ROWS = 4, OUT_OF_BAND = UINT32_MAX / 2 };

// For the diagonals from -k to k, between two cells that are always far.
static size_t band_width(size_t k) {
  return 2 * k + 3;
}

void measurer_open(Host *host, Measurer *measurer, size_t longest) {
  const uint64_t k = measurer->options & OPTIONS_EDITING ? smaller(measurer->k, longest) : 0;
  measurer->symbols = host_resize(host, NULL, longest + BAND_ROWS * (2 * k + 3), sizeof(Symbol));
  measurer->band = measurer->symbols ? measurer->symbols + longest : NULL;
}

void measurer_free(Measurer *measurer) {
  host_free(measurer->symbols);
}

// Cell d of the result is the pattern's distance from the length + d - k - 1 symbols at the start.
// NULL if none is within k.
static const uint32_t *fill_band(Host *host, const Measurer *measurer, size_t length, size_t k,
                                 size_t start) {
  const Passage *passage = measurer->passage;
  const Symbol *pattern = measurer->symbols;
  const size_t room = passage->length - start;
  const size_t width = band_width(k);
  const bool swaps = (measurer->options & OPTION_TYPOS) != 0;
  uint32_t *row = measurer->band;
  uint32_t *above = row + width;
  uint32_t *two_above = above + width;
  for (size_t d = 0; d < width; d++) {
    row[d] = d > k && d < width - 1 && d - k - 1 <= room ? (uint32_t)(d - k - 1) : OUT_OF_BAND;
    above[d] = two_above[d] = OUT_OF_BAND;
  }
  for (size_t i = 1; i <= length; i++) {
    uint32_t *free_row = two_above;
    two_above = above;
    above = row;
    row = free_row;
    size_t least = OUT_OF_BAND;
    for (size_t d = 1; d < width - 1; d++) {
      const size_t j = i + d - k - 1; // wraps before the start
      size_t cell = j ? OUT_OF_BAND : i;
      if (j - 1 < room) {
        const Symbol symbol = passage_symbol(passage, start + j - 1);
        cell = smaller(above[d] + !symbol_matches(symbol, pattern[i - 1]),
                       smaller(above[d + 1], row[d - 1]) + 1);
        if (swaps && i > 1 && j > 1 && symbol_matches(symbol, pattern[i - 2]) &&
            symbol_matches(passage_symbol(passage, start + j - 2), pattern[i - 1]))
          cell = smaller(cell, two_above[d] + 1);
      }
      row[d] = (uint32_t)cell;
      least = smaller(least, cell);
    }
    if (least > k || !host_spend(host, width))
      return NULL;
  }
  return row;
}

// Whether words and novariant allow a stretch. The screen has seen that it starts in no word.
static bool is_within_bounds(const Measurer *measurer, size_t length, size_t from, size_t to) {
  const Passage *passage = measurer->passage;
  const bool goes_on = to < passage->length;
  if ((measurer->options & OPTION_NOVARIANT) && goes_on &&
      continues_letter(passage_symbol(passage, to)))
    return false;
  return !(measurer->options & OPTION_WORDS) ||
         (!(goes_on && passage_splits_word(passage, to)) &&
          (!is_separator(passage_symbol(passage, from)) || is_separator(measurer->symbols[0])) &&
          (!is_separator(passage_symbol(passage, to - 1)) ||
           is_separator(measurer->symbols[length - 1])));
}

static void add_spot(Host *host, const Measurer *measurer, uint32_t pattern, Range stretch,
                     size_t distance, SpotList *matches) {
  const Passage *passage = measurer->passage;
  const Text text = passage->text;
  const size_t start = (size_t)passage_offset(passage, stretch.from);
  const uint64_t last = passage_offset(passage, stretch.to - 1);
  const bool cuts_characters = reads_utf8(measurer->options) && !reads_utf8(passage->options);
  if (cuts_characters &&
      !(is_boundary(text, start, true) && is_boundary(text, (size_t)last + 1, true)))
    return;
  const uint64_t end =
      cuts_characters ? last + 1 : end_of_match(host, text, passage->options, last);
  spots_append(host, matches,
               (Spot){passage->passed + stretch.from, passage->passed + stretch.to, end,
                      (uint32_t)start, pattern, (uint32_t)distance});
}

static void add_edited(Host *host, Measurer *measurer, uint32_t pattern, size_t length,
                       size_t start, SpotList *matches) {
  const Passage *passage = measurer->passage;
  const size_t k = smaller(measurer->k, length);
  const size_t width = band_width(k);
  const uint32_t *whole = fill_band(host, measurer, length, k, start);
  const uint32_t *without_first = NULL;
  if (whole && is_separator(passage_symbol(passage, start))) {
    whole = memcpy(measurer->band + (BAND_ROWS - 1) * width, whole, width * sizeof *whole);
    without_first = fill_band(host, measurer, length, k, start + 1);
  }
  for (size_t d = width - 2; whole && d > 0 && length + d > k + 1; d--) {
    const size_t end = start + length + d - k - 1;
    const size_t distance = whole[d];
    if (distance > k || !is_within_bounds(measurer, length, start, end))
      continue;
    const bool loose =
        distance && end > start + 1 &&
        ((without_first && without_first[d - 1] <= distance) ||
         (whole[d - 1] <= distance && is_separator(passage_symbol(passage, end - 1))));
    if (!loose)
      add_spot(host, measurer, pattern, (Range){start, end}, distance, matches);
  }
}

void measure_at(Host *host, Measurer *measurer, const PatternList *list, uint32_t pattern,
                size_t start, SpotList *matches) {
  const Passage *passage = measurer->passage;
  const size_t length =
      read_all(host, listed_text(list, pattern), passage->options, measurer->symbols);
  if (measurer->options & OPTIONS_EDITING) {
    add_edited(host, measurer, pattern, length, start, matches);
    return;
  }
  if (!host_ok(host) || length > passage->length - start)
    return;
  size_t distance = 0;
  for (size_t i = 0; i < length; i++)
    distance += !symbol_matches(passage_symbol(passage, start + i), measurer->symbols[i]);
  if (distance <= measurer->k && is_within_bounds(measurer, length, start, start + length))
    add_spot(host, measurer, pattern, (Range){start, start + length}, distance, matches);
}
