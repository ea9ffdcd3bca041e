// The three routes from a candidate to a match.
#include "match/matcher.h"

#include "match/stretch.h"

void matcher_free(Matcher *matcher) {
  window_free(&matcher->window);
  host_free(matcher->chooser.waiting.data);
  candidates_free(&matcher->candidates);
}

void matcher_rewind(Matcher *matcher) {
  matcher_start(matcher, matcher_host(matcher), matcher->pattern, matcher_text(matcher));
}

static ALWAYS_INLINE void begin_confirming(Matcher *matcher) {
  if (matcher->confirming)
    return;
  const Text text = matcher_text(matcher);
  matcher->confirming = true;
  matcher->choosing = (matcher->pattern->options & OPTIONS_BEST_FIRST) != 0;
  zscan_start(&matcher->bytes, &matcher->pattern->forward, text.bytes, text.size);
  matcher->covered = matcher->at_starts.offset = matcher->at_ends.offset = 0;
  matcher->window_open = matcher->chooser.first_start_only = false;
}

static ALWAYS_INLINE bool next_in_bytes(Matcher *matcher, Match *match) {
  Host *host = matcher_host(matcher);
  const Text text = matcher_text(matcher);
  const Pattern *pattern = matcher->pattern;
  const Options options = pattern->options;
  const size_t size = pattern->source.size;
  for (Place place; candidates_next(&matcher->candidates, &place);) {
    const size_t start = place.offset;
    if (start < matcher->covered ||
        (!pattern->prefilter.settles && zscan_at(host, &matcher->bytes, start) < size))
      continue;
    if ((options & OPTION_WORDS) &&
        (splits_word(host, &matcher->at_starts, text, options, start) ||
         splits_word(host, &matcher->at_ends, text, options, start + size)))
      continue;
    *match = (Match){start, start + size, 0};
    if (matcher->choosing)
      matcher->covered = start + size;
    return host->status == STATUS_OK;
  }
  return false;
}

static ALWAYS_INLINE void read_from(Matcher *matcher, Place place, Reader *reader,
                                    WordState *word) {
  Host *host = matcher_host(matcher);
  const Text text = matcher_text(matcher);
  const Options options = matcher->pattern->options;
  reader_start(reader, host, text, options, place);
  *word = options & OPTION_WORDS ? word_state_at(host, &matcher->at_starts, text, options, place)
                                 : OUTSIDE_WORD;
}

// The substitutions between the pattern's head and the text at a place, or more than k. `last` gets
// the offset of the character where the head ends.
static ALWAYS_INLINE size_t head_distance(Matcher *matcher, Place place, bool bounded,
                                          uint64_t *last) {
  const Pattern *pattern = matcher->pattern;
  Reader reader;
  WordState word = OUTSIDE_WORD;
  read_from(matcher, place, &reader, &word);
  Symbol symbol = 0;
  Bounds bounds = 0;
  size_t distance = 0;
  for (size_t i = 0; i < pattern->head_length; i++) {
    if (!reader_next(&reader, &symbol))
      return SIZE_MAX;
    distance += !symbol_matches(symbol, pattern->head[i]);
    bounds = bounded ? bounds_of(pattern, &word, reader.gap, symbol) : 0;
    if (distance > matcher->k || (i == 0 && (bounds & NO_START)))
      return SIZE_MAX;
  }
  *last = reader.offset;
  if (bounded && ((bounds & NO_END_AFTER) ||
                  (reader_next(&reader, &symbol) &&
                   (bounds_of(pattern, &word, reader.gap, symbol) & NO_END_BEFORE))))
    return SIZE_MAX;
  return distance;
}

static bool next_in_head(Matcher *matcher, Match *match) {
  const bool bounded = pattern_is_bounded(matcher->pattern);
  for (Place place; candidates_next(&matcher->candidates, &place);) {
    match->start = place.offset;
    match->distance = bounded ? head_distance(matcher, place, true, &match->end)
                              : head_distance(matcher, place, false, &match->end);
    if (match->distance != SIZE_MAX)
      return true;
  }
  return false;
}

// A look that costs less than filling the window.
static bool may_start_at(Matcher *matcher, Place place) {
  const Pattern *pattern = matcher->pattern;
  uint64_t last = 0;
  if (!pattern_edits(pattern))
    return head_distance(matcher, place, false, &last) != SIZE_MAX;
  if (!(pattern->options & OPTION_WORDS))
    return true;
  Reader reader;
  WordState word = OUTSIDE_WORD;
  Symbol first = 0;
  read_from(matcher, place, &reader, &word);
  return reader_next(&reader, &first) && !(bounds_of(pattern, &word, reader.gap, first) & NO_START);
}

static bool open_window(Matcher *matcher) {
  Window *window = &matcher->window;
  window->pattern = matcher->pattern;
  if (!pattern_build_tables(matcher_host(matcher), window->pattern))
    return false;
  matcher_narrow(matcher, smaller(matcher->k, window->pattern->k));
  window->end = matcher->chooser.waiting_count = matcher->chooser.covered = 0;
  matcher->window_open = true;
  return true;
}

static void move_window(Matcher *matcher, Place place) {
  Window *window = &matcher->window;
  const Candidates *candidates = &matcher->candidates;
  const Prefilter *prefilter = candidates->prefilter;
  read_from(matcher, place, &window->reader, &window->word);
  window_move(window);
  if (candidates->tabled && prefilter->pattern.whole && prefilter->pattern.faithful)
    window->known = (KnownDistances){&candidates->near, candidates_index(candidates) - window->base,
                                     candidates->blocks.block.starts};
}

// Measures more starts: those that follow, or those from the next candidate on.
static bool advance_window(Matcher *matcher) {
  Window *window = &matcher->window;
  if (matcher->window_open) {
    if (window->measured == window->end ||
        window_offset(window, window->measured) >= matcher_text(matcher).size)
      return false;
    candidates_seek(&matcher->candidates, (size_t)window_offset(window, window->measured));
  }
  window->known.near = NULL;
  Place place;
  do {
    if (!candidates_next(&matcher->candidates, &place))
      return false;
  } while (!may_start_at(matcher, place));
  if (!matcher->window_open || place.offset > window_offset(window, window->end - 1)) {
    if (!matcher->window_open && !open_window(matcher))
      return false;
    move_window(matcher, place);
  }
  return window_extend(window);
}

static bool next_stretch(Matcher *matcher, Stretch *stretch) {
  Window *window = &matcher->window;
  const Pattern *pattern = matcher->pattern;
  if (matcher->choosing)
    return chooser_next(&matcher->chooser, window, stretch);
  // Under edits only matcher_least_distance comes here, and it has no use for the end.
  const bool may_be_farther = pattern_edits(pattern) && pattern_is_bounded(pattern);
  while (window->cursor < window->measured) {
    const size_t start = window->cursor++;
    *stretch = (Stretch){start, smaller(start + pattern->length, window->end),
                         *window_nearest(window, start)};
    if (may_be_farther && stretch->distance <= matcher->k)
      *stretch = stretch_from(window, start, SIZE_MAX);
    if (stretch->distance <= matcher->k) // and not in a ring's second lap
      return window_offset(window, start) < matcher_text(matcher).size;
  }
  return false;
}

static bool next_in_window(Matcher *matcher, Match *match) {
  const Window *window = &matcher->window;
  Stretch stretch;
  while (!matcher->window_open || !next_stretch(matcher, &stretch)) {
    if (matcher_host(matcher)->status != STATUS_OK || !advance_window(matcher))
      return false;
  }
  *match = (Match){(size_t)window_offset(window, stretch.start),
                   window_offset(window, smaller(stretch.end, window->end) - 1), stretch.distance};
  return true;
}

// As matcher_next, but except in bytes `end` is still the offset of the last symbol's character.
static ALWAYS_INLINE bool next_match(Matcher *matcher, Match *match) {
  const Route route = matcher->pattern->route;
  if (route == ROUTE_BYTES)
    return next_in_bytes(matcher, match);
  if (route == ROUTE_HEAD)
    return next_in_head(matcher, match);
  return route == ROUTE_WINDOW && next_in_window(matcher, match);
}

bool matcher_next(Matcher *matcher, Match *match) {
  const Pattern *pattern = matcher->pattern;
  Host *host = matcher_host(matcher);
  begin_confirming(matcher);
  if (!next_match(matcher, match))
    return false;
  if (pattern->route != ROUTE_BYTES)
    match->end = end_of_match(host, matcher_text(matcher), pattern->options, match->end);
  return host->status == STATUS_OK;
}

static NEVER_INLINE size_t count_confirmed(Matcher *matcher) {
  size_t count = 0;
  begin_confirming(matcher);
  for (Match match; next_match(matcher, &match);)
    count++;
  return count;
}

// Whether the pattern is short and exact, and only an overlap keeps a start from being a row.
static bool only_overlaps_matter(const Pattern *pattern) {
  const size_t length = pattern->prefilter.pattern.length;
  return (pattern->options & (OPTION_NOOVERLAP | OPTIONS_BOUNDED)) == OPTION_NOOVERLAP &&
         !pattern->k && pattern->prefilter.settles && length >= 2 && length <= APART_LENGTH_MAX;
}

size_t matcher_count_closely(Matcher *matcher, Host *host, Pattern *pattern, Text text) {
  matcher_start(matcher, host, pattern, text);
  size_t count = 0;
  if (pattern->needs_no_confirming) {
    count = candidates_count(&matcher->candidates);
    if (LIKELY(!(pattern->options & OPTION_CYCLIC)))
      return count;
  } else if (only_overlaps_matter(pattern)) {
    return candidates_count_apart(&matcher->candidates);
  }
  matcher->candidates.enough = MANY_HITS;
  return candidates_any(&matcher->candidates) ? count + count_confirmed(matcher) : count;
}

// An exact occurrence is always a row, and keeps out the matches that overlap it. Each has m - k
// symbols at least, so one that is nearer than that to the first candidate is the first row.
static bool first_is_exact(Matcher *matcher, size_t *start) {
  const Pattern *pattern = matcher->pattern;
  Candidates *candidates = &matcher->candidates;
  const Hits *hits = &candidates->hits;
  if (!pattern_edits(pattern) || pattern_is_bounded(pattern) || pattern->head_length == HEAD_MAX)
    return false;
  const size_t shortest = pattern->head_length - pattern->k;
  for (size_t i = 0; i < hits->count && hits->start[i] < hits->start[0] + shortest; i++) {
    if (!prefilter_head_is_at(&pattern->prefilter, &candidates->blocks.block, hits->start[i]))
      continue;
    const Place place = blocks_place(&candidates->blocks, hits->start[i]);
    uint64_t last = 0;
    *start = place.offset;
    if (pattern->prefilter.pattern.faithful || head_distance(matcher, place, false, &last) == 0)
      return true;
  }
  return false;
}

static NEVER_INLINE bool first_confirmed(Matcher *matcher, size_t *start) {
  begin_confirming(matcher);
  if (!first_is_exact(matcher, start)) {
    Match match;
    matcher->chooser.first_start_only = true;
    if (!next_match(matcher, &match))
      return false;
    *start = match.start;
  }
  prefilter_forgive(&matcher->pattern->prefilter);
  return true;
}

size_t matcher_find_closely(Matcher *matcher, Host *host, Pattern *pattern, Text text) {
  matcher_start(matcher, host, pattern, text);
  Place first = {0, 0};
  if (!candidates_any(&matcher->candidates))
    return 0;
  if (pattern->needs_no_confirming && !(pattern->options & OPTION_CYCLIC))
    candidates_next(&matcher->candidates, &first);
  else if (!first_confirmed(matcher, &first.offset))
    return 0;
  return count_positions(host, text_between(text, 0, first.offset + 1), pattern->options);
}

// The best stretch of all is always a row, so there is no choosing to do. Each find lowers k,
// which makes the rest of the search cheaper.
static bool search_downward(Matcher *matcher, size_t lowest, size_t *distance) {
  bool found = false;
  begin_confirming(matcher);
  matcher->choosing = false;
  for (Match match; next_match(matcher, &match);) {
    found = true;
    *distance = match.distance;
    if (match.distance <= lowest)
      break;
    matcher_narrow(matcher, match.distance - 1);
  }
  return found;
}

// Whether the symbols at the place that the kernel found are as near as their packed bytes.
static bool is_attained(Matcher *matcher, LeastDistance least) {
  Host *host = matcher_host(matcher);
  Pattern *pattern = matcher->pattern;
  uint64_t last = 0;
  if (!pattern_edits(pattern))
    return head_distance(matcher, least.place, false, &last) == least.distance;
  if (!pattern_build_tables(host, pattern))
    return false;
  const size_t most = pattern->length + least.distance;
  Buffer *scratch = &matcher->window.scratch;
  if (!buffer_reserve(host, scratch, (uint64_t)most * (sizeof(Symbol) + sizeof(uint32_t))))
    return false;
  Symbol *symbols = scratch->data;
  uint32_t *distances = symbols + most;
  Reader reader;
  reader_start(&reader, host, matcher_text(matcher), pattern->options, least.place);
  size_t length = 0;
  while (length < most && reader_next(&reader, &symbols[length]))
    length++;
  myers_prefixes(host, pattern->myers, least.distance, symbols, length, distances);
  bool attained = false;
  for (size_t i = 0; i < length && host->status == STATUS_OK; i++)
    attained |= distances[i] == least.distance;
  return attained;
}

bool matcher_least_distance(Matcher *matcher, Host *host, Pattern *pattern, Text text,
                            size_t *distance) {
  size_t first = 0; // spares confirming the others
  if (!glance_at(host->kernel, &pattern->prefilter, text, &first, &matcher->candidates.hits))
    return false;
  matcher_start(matcher, host, pattern, text);
  LeastDistance least = {.distance = SIZE_MAX};
  if (pattern->route == ROUTE_NOWHERE || (pattern->options & OPTION_WORDS) ||
      !candidates_least_distance(&matcher->candidates, &least))
    return host->status == STATUS_OK && search_downward(matcher, 0, distance);
  if (least.distance == SIZE_MAX || host->status != STATUS_OK)
    return false;
  if (least.complete && !pattern_is_bounded(pattern) &&
      (least.attained || is_attained(matcher, least))) {
    *distance = least.distance;
    return true;
  }
  // It is nearly always right, and a search within it is cheap.
  const size_t lowest = least.complete ? least.distance : 0;
  matcher_rewind(matcher);
  matcher_narrow(matcher, least.distance);
  if (search_downward(matcher, lowest, distance))
    return true;
  matcher_rewind(matcher);
  return search_downward(matcher, least.distance + 1, distance);
}
