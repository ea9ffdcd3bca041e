// Measures every substring from a start, and applies the rules on their ends.
#include "match/match_end.h"

#include "match/gains.h"

// If the text opens with more copies of a separator than the pattern has, one of them is of no use.
// So a substring that holds them all is no nearer than without its first character.
static size_t longest_that_needs_separator(const Myers *myers, const Symbol *text, size_t most) {
  const uint64_t *masks = myers_masks(myers, text[0]);
  size_t copies = 0;
  for (size_t word = 0; word < myers->words; word++)
    copies += count_bits(masks[word]);
  size_t run = 1;
  while (run < most && run <= copies && text[run] == text[0])
    run++;
  return run > copies ? larger(copies, 1) : most;
}

static void measure_prefixes(Window *window, size_t k, const Symbol *text, size_t length,
                             uint32_t *distances) {
  Pattern *pattern = window->pattern;
  if (!pattern_is_bounded(pattern) && gains_are_quicker(pattern->myers, k))
    gains_prefixes(window->reader.host, pattern, k, text, length, distances);
  else
    myers_prefixes(window->reader.host, pattern->myers, k, text, length, distances);
}

WindowMatch longest_match_from(Window *window, size_t start, size_t limit) {
  Host *host = window->reader.host;
  const bool bounded = pattern_is_bounded(window->pattern);
  // With bounds the true distance is often higher, and trying each in turn would be slow.
  const size_t k = bounded ? window->k : *window_nearest(window, start);
  WindowMatch best = {start, start, k + 1};
  const Symbol *text = window_symbols(window, start);
  const bool leading_separator = is_separator(text[0]);
  size_t most = smaller(window_reach(window, k), smaller(limit, window->end) - start);
  if (leading_separator)
    most = longest_that_needs_separator(window->pattern->myers, text, most);
  if (!buffer_reserve(host, &window->scratch, (uint64_t)most * 2 * sizeof(uint32_t)))
    return best;
  uint32_t *whole = window->scratch.data; // [i] is for the substring that ends with text[i]
  uint32_t *without_first = whole + most;
  measure_prefixes(window, k, text, most, whole);
  if (leading_separator)
    measure_prefixes(window, k, text + 1, most - 1, without_first + 1);

  for (size_t last = most; last-- > 0 && host->status == STATUS_OK;) {
    const size_t distance = whole[last];
    if (distance >= best.distance || (bounded && !window_may_end(window, start + last + 1)))
      continue;
    const bool loose = last > 0 && ((leading_separator && without_first[last] <= distance) ||
                                    (whole[last - 1] <= distance && is_separator(text[last])));
    if (!loose)
      best = (WindowMatch){start, start + last + 1, distance};
  }
  return best;
}
