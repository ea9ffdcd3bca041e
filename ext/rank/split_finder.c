// Most rows that have the pieces do not have them side by side. The matcher tells that many times
// faster than reading their words.
#include "rank/split_finder.h"

#include "match/first.h"
#include "rank/reading.h"

struct SplitFinder {
  Host *host;
  const Plan *plan;
  uint32_t clause;
  bool is_spelt_so; // by any row that has it, once that is folded
  bool is_found;    // in the column that is being read
  Pattern pattern;
  Matcher matcher;
};

// The reader of words rewrites a number's point, and cuts off a long word.
static bool is_read_as_folded(Text word) {
  return word.size + 4 <= WORD_SIZE_MAX && !memchr(word.bytes, '.', word.size);
}

SplitFinder *split_finder_new(Host *host, const Plan *plan, const Sense *sense) {
  SplitFinder *finder = host_zeroed(host, 1, sizeof *finder);
  if (!finder)
    return NULL;
  const Text word = word_table_text(&plan->lexicon, sense->word);
  finder->host = host;
  finder->plan = plan;
  finder->clause = sense->clause;
  finder->is_spelt_so = is_read_as_folded(word);
  pattern_compile(host, &finder->pattern, word, 0, TERM_FOLDING);
  return finder;
}

void split_finder_free(SplitFinder *finder) {
  if (!finder)
    return;
  matcher_free(&finder->matcher);
  pattern_free(&finder->pattern);
  host_free(finder);
}

static void note_split(void *visitor, const Occurrence *occurrence) {
  SplitFinder *finder = visitor;
  if (occurrence->sense->clause == finder->clause && is_split(finder->plan, occurrence->sense))
    finder->is_found = true;
}

size_t split_finder_column(SplitFinder *finder, const Text *columns, size_t count) {
  Host *host = finder->host;
  for (size_t column = 0; column < count && host_ok(host); column++) {
    if (finder->is_spelt_so &&
        !matcher_first_position(&finder->matcher, host, &finder->pattern, columns[column]))
      continue;
    finder->is_found = false;
    read_occurrences(host, finder->plan, &columns[column], 1, note_split, finder);
    if (finder->is_found)
      return column;
  }
  return SIZE_MAX;
}
