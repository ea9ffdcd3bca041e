// Up to one mismatch by Z scans; more by counting.
#include "match/mismatches.h"

#include "text/bases.h"

// A start is within one mismatch when the common prefix and the common suffix of its substring and
// the pattern leave out one symbol. The suffixes come from a Z scan of both in reverse.
static void scan_mismatches(Host *host, Pattern *pattern, size_t k, const Symbol *text,
                            size_t starts, uint32_t *distances, Buffer *scratch) {
  const size_t m = pattern->length;
  const size_t length = starts + m - 1;
  ZScan forward;
  zscan_start(&forward, &pattern->forward, text, length);
  uint32_t *prefixes = distances;
  for (size_t start = 0; start < starts && host_spend(host, 1); start++)
    prefixes[start] = (uint32_t)zscan_at(host, &forward, start);

  if (k == 1 && !buffer_reserve(host, scratch, (uint64_t)length * sizeof(Symbol)))
    return;
  Symbol *reversed = scratch->data;
  for (size_t i = 0; k == 1 && i < length; i++)
    reversed[i] = text[length - 1 - i];
  ZScan backward;
  zscan_start(&backward, &pattern->backward, reversed, length);
  for (size_t start = starts; start-- > 0 && host_spend(host, 1);) {
    const size_t prefix = prefixes[start];
    if (prefix == m)
      distances[start] = 0;
    else if (k == 1 && prefix + zscan_at(host, &backward, starts - 1 - start) == m - 1)
      distances[start] = 1;
    else
      distances[start] = TOO_FAR;
  }
}

static ALWAYS_INLINE bool differ(Symbol of_text, Symbol of_pattern, bool bases) {
  return bases ? !symbol_matches(of_text, of_pattern) : of_text != of_pattern;
}

// Stops soon after it has passed k.
static ALWAYS_INLINE size_t hamming_distance(const Symbol *text, const Symbol *pattern,
                                             size_t length, size_t k, bool bases,
                                             size_t *compared) {
  enum { BATCH = 32 }; // a fixed count, so that compilers use vector instructions
  size_t distance = 0;
  size_t at = 0;
  for (; length - at >= BATCH && distance <= k; at += BATCH) {
    uint32_t differing = 0;
    for (size_t i = 0; i < BATCH; i++)
      differing += differ(text[at + i], pattern[at + i], bases);
    distance += differing;
  }
  for (; at < length && distance <= k; at++)
    distance += differ(text[at], pattern[at], bases);
  *compared = at;
  return distance;
}

void count_mismatches(Host *host, Pattern *pattern, size_t k, const Symbol *text, size_t length,
                      size_t starts, uint32_t *distances, Buffer *scratch) {
  const size_t m = pattern->length;
  const size_t fitting = length < m ? 0 : smaller(starts, length - m + 1);
  for (size_t start = fitting; start < starts; start++)
    distances[start] = TOO_FAR;
  // Matching sets of bases is not transitive, so a Z array proves nothing about them.
  const bool bases = (pattern->options & OPTION_IUPAC) != 0;
  if (fitting && k <= 1 && !bases) {
    scan_mismatches(host, pattern, k, text, fitting, distances, scratch);
    return;
  }
  size_t compared = 0;
  for (size_t start = 0; start < fitting && host_spend(host, compared); start++)
    distances[start] =
        (uint32_t)(bases
                       ? hamming_distance(text + start, pattern->symbols, m, k, true, &compared)
                       : hamming_distance(text + start, pattern->symbols, m, k, false, &compared));
}
