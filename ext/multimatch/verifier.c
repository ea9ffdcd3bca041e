// The rules of docs/matching.md for one substring, on the symbols of a block.
#include "multimatch/verifier.h"

// One row says how far each diagonal has come, and two are results.
enum { DIAGONAL_ROWS = 3, UNREACHED = INT32_MIN / 2, FOLDED_PATTERNS_MAX = 4096 };

// For the diagonals from -k to k, between two that are never reached.
static size_t band_width(size_t k) {
  return 2 * k + 3;
}

void verifier_open(Host *host, ListVerifier *verifier, size_t count, size_t longest) {
  const uint64_t k = verifier->options & OPTIONS_EDITING ? smaller(verifier->k, longest) : 0;
  verifier->longer = host_resize(host, NULL, longest + DIAGONAL_ROWS * (2 * k + 3), sizeof(Symbol));
  verifier->diagonals = verifier->longer ? (int32_t *)verifier->longer + longest : NULL;
  verifier->kept_count = smaller(4 * count, FOLDED_PATTERNS_MAX);
  verifier->kept = host_zeroed(host, verifier->kept_count, sizeof(FoldedPattern));
}

void verifier_free(ListVerifier *verifier) {
  host_free(verifier->longer);
  host_free(verifier->kept);
}

// Sets `symbols`, and returns how many they are.
static size_t fold_pattern(Host *host, ListVerifier *verifier, const PatternList *list,
                           uint32_t pattern) {
  const uint32_t hash = (uint32_t)(pattern * 0x9E3779B97F4A7C15U >> 32);
  FoldedPattern *kept = &verifier->kept[(uint64_t)hash * verifier->kept_count >> 32];
  verifier->symbols = kept->symbols;
  if (kept->tag == pattern + 1)
    return kept->length;
  const size_t length =
      read_all(host, listed_text(list, pattern), verifier->block->options, verifier->longer);
  verifier->symbols = verifier->longer;
  if (length <= FOLDED_LENGTH_MAX && host_ok(host)) {
    kept->tag = pattern + 1;
    kept->length = (uint32_t)length;
    memcpy(kept->symbols, verifier->longer, length * sizeof(Symbol));
  }
  return length;
}

static ALWAYS_INLINE bool agrees_at(const ListVerifier *verifier, ptrdiff_t in_pattern,
                                    ptrdiff_t in_block) {
  return symbol_matches(folded_symbol(verifier->block, (size_t)in_block),
                        verifier->symbols[in_pattern]);
}

// How far one more error takes a diagonal that had come to `before`, by a substitution or a swap.
static ALWAYS_INLINE ptrdiff_t past_error(const ListVerifier *verifier, ptrdiff_t before,
                                          ptrdiff_t shift, ptrdiff_t most) {
  const ptrdiff_t at = before + 1;
  return at + ((verifier->options & OPTION_TYPOS) && before >= 0 && at < most &&
               agrees_at(verifier, before, at + shift) && agrees_at(verifier, at, before + shift));
}

static ALWAYS_INLINE ptrdiff_t past_agreement(const ListVerifier *verifier, ptrdiff_t at,
                                              ptrdiff_t shift, ptrdiff_t most) {
  while (at < most && agrees_at(verifier, at, at + shift))
    at++;
  return at < most ? at : most;
}

// Ukkonen's diagonals: with each error more, how much of the pattern can be laid against a
// substring that is d symbols longer. Cell k + 1 + d of the result is the distance of the whole
// pattern from such a substring at the start, or more than k. False if none is within k.
static bool find_distances(Host *host, const ListVerifier *verifier, size_t length, size_t k,
                           size_t start, int32_t *distances) {
  const size_t width = band_width(k);
  const ptrdiff_t whole = (ptrdiff_t)length;
  const ptrdiff_t room = (ptrdiff_t)(verifier->block->length - start);
  int32_t *reached = verifier->diagonals + k + 1;
  for (size_t i = 0; i < width; i++) {
    verifier->diagonals[i] = UNREACHED;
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
      ptrdiff_t at = past_error(verifier, before, shift, most);
      at = at > shorter ? at : shorter;
      at = at > reached[d + 1] ? at : reached[d + 1] + 1;
      at = past_agreement(verifier, at, shift, most);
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

// Whether words and novariant allow a substring. The prefilter has seen that it starts in no word.
static bool is_within_bounds(const ListVerifier *verifier, size_t length, size_t from, size_t to) {
  const FoldedBlock *block = verifier->block;
  const bool goes_on = to < block->length;
  if ((verifier->options & OPTION_NOVARIANT) && goes_on &&
      continues_letter(folded_symbol(block, to)))
    return false;
  return !(verifier->options & OPTION_WORDS) ||
         (!(goes_on && folded_splits_word(block, to)) &&
          (!is_separator(folded_symbol(block, from)) || is_separator(verifier->symbols[0])) &&
          (!is_separator(folded_symbol(block, to - 1)) ||
           is_separator(verifier->symbols[length - 1])));
}

static void add_match(Host *host, const ListVerifier *verifier, uint32_t pattern, Range span,
                      size_t distance, ListMatches *matches) {
  const FoldedBlock *block = verifier->block;
  const Text text = block->text;
  const size_t start = (size_t)folded_offset(block, span.from);
  const uint64_t last = folded_offset(block, span.to - 1);
  const bool cuts_characters = reads_utf8(verifier->options) && !reads_utf8(block->options);
  if (cuts_characters &&
      !(is_boundary(text, start, true) && is_boundary(text, (size_t)last + 1, true)))
    return;
  const uint64_t end = cuts_characters ? last + 1 : end_of_match(host, text, block->options, last);
  list_matches_append(host, matches,
                      (ListMatch){block->passed + span.from, block->passed + span.to, end,
                                  (uint32_t)start, pattern, (uint32_t)distance});
}

static void add_edited(Host *host, ListVerifier *verifier, uint32_t pattern, size_t length,
                       size_t start, ListMatches *matches) {
  const FoldedBlock *block = verifier->block;
  const size_t k = smaller(verifier->k, length);
  const size_t width = band_width(k);
  const bool at_separator = is_separator(folded_symbol(block, start));
  int32_t *whole = verifier->diagonals + width;
  if ((at_separator && (verifier->options & OPTION_WORDS) && !is_separator(verifier->symbols[0])) ||
      !find_distances(host, verifier, length, k, start, whole))
    return;
  int32_t *without_first = whole + width;
  if (at_separator)
    find_distances(host, verifier, length, k, start + 1, without_first);
  for (size_t d = width - 2; d > 0 && length + d > k + 1; d--) {
    const size_t end = start + length + d - k - 1;
    const size_t distance = (size_t)whole[d];
    if (distance > k || !is_within_bounds(verifier, length, start, end))
      continue;
    const bool loose = distance && end > start + 1 &&
                       ((at_separator && without_first[d - 1] <= whole[d]) ||
                        (whole[d - 1] <= whole[d] && is_separator(folded_symbol(block, end - 1))));
    if (!loose)
      add_match(host, verifier, pattern, (Range){start, end}, distance, matches);
  }
}

void verify_at(Host *host, ListVerifier *verifier, const PatternList *list, uint32_t pattern,
               size_t start, ListMatches *matches) {
  const FoldedBlock *block = verifier->block;
  const size_t length = fold_pattern(host, verifier, list, pattern);
  if (!host_ok(host))
    return;
  if (verifier->options & OPTIONS_EDITING) {
    add_edited(host, verifier, pattern, length, start, matches);
    return;
  }
  if (length > block->length - start)
    return;
  size_t distance = 0;
  for (size_t i = 0; i < length; i++)
    distance += !symbol_matches(folded_symbol(block, start + i), verifier->symbols[i]);
  if (distance <= verifier->k && is_within_bounds(verifier, length, start, start + length))
    add_match(host, verifier, pattern, (Range){start, start + length}, distance, matches);
}
