// The rules of docs/matching.md for one stretch, on the symbols of a passage.
#include "multimatch/measure.h"

// One row says how far each diagonal has come, and two are results.
enum { DIAGONAL_ROWS = 3, UNREACHED = INT32_MIN / 2, FOLDED_PATTERNS_MAX = 4096 };

// For the diagonals from -k to k, between two that are never reached.
static size_t band_width(size_t k) {
  return 2 * k + 3;
}

void measurer_open(Host *host, Measurer *measurer, size_t count, size_t longest) {
  const uint64_t k = measurer->options & OPTIONS_EDITING ? smaller(measurer->k, longest) : 0;
  measurer->longer = host_resize(host, NULL, longest + DIAGONAL_ROWS * (2 * k + 3), sizeof(Symbol));
  measurer->diagonals = measurer->longer ? (int32_t *)measurer->longer + longest : NULL;
  measurer->kept_count = smaller(4 * count, FOLDED_PATTERNS_MAX);
  measurer->kept = host_zeroed(host, measurer->kept_count, sizeof(FoldedPattern));
}

void measurer_free(Measurer *measurer) {
  host_free(measurer->longer);
  host_free(measurer->kept);
}

// Sets `symbols`, and returns how many they are.
static size_t fold_pattern(Host *host, Measurer *measurer, const PatternList *list,
                           uint32_t pattern) {
  const uint32_t hash = (uint32_t)(pattern * 0x9E3779B97F4A7C15U >> 32);
  FoldedPattern *kept = &measurer->kept[(uint64_t)hash * measurer->kept_count >> 32];
  measurer->symbols = kept->symbols;
  if (kept->tag == pattern + 1)
    return kept->length;
  const size_t length =
      read_all(host, listed_text(list, pattern), measurer->passage->options, measurer->longer);
  measurer->symbols = measurer->longer;
  if (length <= FOLDED_LENGTH_MAX && host_ok(host)) {
    kept->tag = pattern + 1;
    kept->length = (uint32_t)length;
    memcpy(kept->symbols, measurer->longer, length * sizeof(Symbol));
  }
  return length;
}

static ALWAYS_INLINE bool agrees_at(const Measurer *measurer, ptrdiff_t in_pattern,
                                    ptrdiff_t in_passage) {
  return symbol_matches(passage_symbol(measurer->passage, (size_t)in_passage),
                        measurer->symbols[in_pattern]);
}

// How far one more error takes a diagonal that had come to `before`, by a substitution or a swap.
static ALWAYS_INLINE ptrdiff_t past_error(const Measurer *measurer, ptrdiff_t before,
                                          ptrdiff_t shift, ptrdiff_t most) {
  const ptrdiff_t at = before + 1;
  return at + ((measurer->options & OPTION_TYPOS) && before >= 0 && at < most &&
               agrees_at(measurer, before, at + shift) && agrees_at(measurer, at, before + shift));
}

static ALWAYS_INLINE ptrdiff_t past_agreement(const Measurer *measurer, ptrdiff_t at,
                                              ptrdiff_t shift, ptrdiff_t most) {
  while (at < most && agrees_at(measurer, at, at + shift))
    at++;
  return at < most ? at : most;
}

// Ukkonen's diagonals: with each error more, how much of the pattern can be laid against a stretch
// that is d symbols longer. Cell k + 1 + d of the result is the distance of the whole pattern from
// such a stretch at the start, or more than k. False if none is within k.
static bool find_distances(Host *host, const Measurer *measurer, size_t length, size_t k,
                           size_t start, int32_t *distances) {
  const size_t width = band_width(k);
  const ptrdiff_t whole = (ptrdiff_t)length;
  const ptrdiff_t room = (ptrdiff_t)(measurer->passage->length - start);
  int32_t *reached = measurer->diagonals + k + 1;
  for (size_t i = 0; i < width; i++) {
    measurer->diagonals[i] = UNREACHED;
    distances[i] = INT32_MAX;
  }
  reached[0] = -1;
  bool found = false;
  for (ptrdiff_t errors = 0; errors <= (ptrdiff_t)k && host_spend(host, width + length); errors++) {
    ptrdiff_t shorter = UNREACHED; // the diagonal before, with one error less
    for (ptrdiff_t d = -errors; d <= errors && d <= room; d++) {
      const ptrdiff_t most = whole < room - d ? whole : room - d;
      const ptrdiff_t shift = (ptrdiff_t)start + d;
      const ptrdiff_t before = reached[d];
      ptrdiff_t at = past_error(measurer, before, shift, most);
      at = at > shorter ? at : shorter;
      at = at > reached[d + 1] ? at : reached[d + 1] + 1;
      at = past_agreement(measurer, at, shift, most);
      if (at == whole && before < whole) {
        distances[(ptrdiff_t)k + 1 + d] = (int32_t)errors;
        found = true;
      }
      shorter = before;
      reached[d] = (int32_t)at;
    }
  }
  return found;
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
  const bool at_separator = is_separator(passage_symbol(passage, start));
  int32_t *whole = measurer->diagonals + width;
  if ((at_separator && (measurer->options & OPTION_WORDS) && !is_separator(measurer->symbols[0])) ||
      !find_distances(host, measurer, length, k, start, whole))
    return;
  int32_t *without_first = whole + width;
  if (at_separator)
    find_distances(host, measurer, length, k, start + 1, without_first);
  for (size_t d = width - 2; d > 0 && length + d > k + 1; d--) {
    const size_t end = start + length + d - k - 1;
    const size_t distance = (size_t)whole[d];
    if (distance > k || !is_within_bounds(measurer, length, start, end))
      continue;
    const bool loose =
        distance && end > start + 1 &&
        ((at_separator && without_first[d - 1] <= whole[d]) ||
         (whole[d - 1] <= whole[d] && is_separator(passage_symbol(passage, end - 1))));
    if (!loose)
      add_spot(host, measurer, pattern, (Range){start, end}, distance, matches);
  }
}

void measure_at(Host *host, Measurer *measurer, const PatternList *list, uint32_t pattern,
                size_t start, SpotList *matches) {
  const Passage *passage = measurer->passage;
  const size_t length = fold_pattern(host, measurer, list, pattern);
  if (!host_ok(host))
    return;
  if (measurer->options & OPTIONS_EDITING) {
    add_edited(host, measurer, pattern, length, start, matches);
    return;
  }
  if (length > passage->length - start)
    return;
  size_t distance = 0;
  for (size_t i = 0; i < length; i++)
    distance += !symbol_matches(passage_symbol(passage, start + i), measurer->symbols[i]);
  if (distance <= measurer->k && is_within_bounds(measurer, length, start, start + length))
    add_spot(host, measurer, pattern, (Range){start, start + length}, distance, matches);
}
