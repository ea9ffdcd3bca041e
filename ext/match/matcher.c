// The three routes from a candidate to a match.
#include "match/matcher.h"

#include "match/match_end.h"

void matcher_free(Matcher *matcher) {
  window_free(&matcher->window);
  host_free(matcher->chooser.waiting.data);
  candidates_free(&matcher->candidates);
}

void matcher_rewind(Matcher *matcher) {
  matcher_start(matcher, matcher_host(matcher), matcher->pattern, matcher_text(matcher));
}

void matcher_begin_confirming(Matcher *matcher) {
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
        (!pattern->prefilter.strategy.conclusive && zscan_at(host, &matcher->bytes, start) < size))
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

size_t matcher_head_distance(Matcher *matcher, Place place) {
  uint64_t last = 0;
  return head_distance(matcher, place, false, &last);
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

// As next_in_head, again and again. In plain ASCII it needs no reader, and what it asks of the
// pattern stays in registers.
static size_t batch_in_head(Matcher *matcher, Match *matches, size_t room) {
  const Pattern *pattern = matcher->pattern;
  const Text text = matcher_text(matcher);
  const Options options = pattern->options;
  const size_t length = pattern->head_length;
  const size_t k = matcher->k;
  const bool bounded = pattern_is_bounded(pattern);
  size_t count = 0;
  for (Place place; count < room && candidates_next(&matcher->candidates, &place);) {
    const uint8_t *bytes = text.bytes + place.offset;
    uint64_t last = place.offset + length - 1;
    size_t distance = 0;
    size_t read = 0;
    if (!bounded && !place.part && last < text.size) {
      for (; read < length && is_plain_ascii(bytes[read], options); read++)
        distance += !symbol_matches(fold_ascii(bytes[read], options), pattern->head[read]);
    }
    if (read < length)
      distance = bounded ? head_distance(matcher, place, true, &last)
                         : head_distance(matcher, place, false, &last);
    if (distance <= k)
      matches[count++] = (Match){place.offset, last, distance};
  }
  return count;
}

// A test that costs less than filling the window, which holds a pattern's length at least.
static bool may_start_at(Matcher *matcher, Place place) {
  const Pattern *pattern = matcher->pattern;
  if (!pattern_edits(pattern))
    return matcher_head_distance(matcher, place) != SIZE_MAX;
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
  read_from(matcher, place, &window->reader, &window->word);
  window_move(window);
  if (candidates->tabled && needle_is_exact(&candidates->prefilter->needle))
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

static ALWAYS_INLINE bool next_window_match(Matcher *matcher, WindowMatch *found) {
  Window *window = &matcher->window;
  const Pattern *pattern = matcher->pattern;
  if (matcher->choosing)
    return chooser_next(&matcher->chooser, window, found);
  // Under edits only matcher_least_distance comes here, and it has no use for the end.
  const bool may_be_farther = pattern_edits(pattern) && pattern_is_bounded(pattern);
  while (window->cursor < window->measured) {
    const size_t start = window->cursor++;
    *found = (WindowMatch){start, smaller(start + pattern->length, window->end),
                           *window_nearest(window, start)};
    if (may_be_farther && found->distance <= matcher->k)
      *found = longest_match_from(window, start, SIZE_MAX);
    if (found->distance <= matcher->k) // and not in a ring's second lap
      return window_offset(window, start) < matcher_text(matcher).size;
  }
  return false;
}

static ALWAYS_INLINE bool confirm_in_window(Matcher *matcher, Match *match) {
  const Window *window = &matcher->window;
  WindowMatch found;
  while (!matcher->window_open || !next_window_match(matcher, &found)) {
    if (matcher_host(matcher)->status != STATUS_OK || !advance_window(matcher))
      return false;
  }
  *match = (Match){(size_t)window_offset(window, found.start),
                   window_offset(window, smaller(found.end, window->end) - 1), found.distance};
  return true;
}

static bool next_in_window(Matcher *matcher, Match *match) {
  return confirm_in_window(matcher, match);
}

// Except in bytes, `end` is left at the offset of the last symbol's character.
static ALWAYS_INLINE bool advance(Matcher *matcher, Match *match) {
  const Route route = matcher->pattern->route;
  if (route == ROUTE_BYTES)
    return next_in_bytes(matcher, match);
  if (route == ROUTE_HEAD)
    return next_in_head(matcher, match);
  return route == ROUTE_WINDOW && next_in_window(matcher, match);
}

bool matcher_advance(Matcher *matcher, Match *match) {
  return advance(matcher, match);
}

size_t matcher_count_rest(Matcher *matcher) {
  size_t count = 0;
  matcher_begin_confirming(matcher);
  for (Match match; advance(matcher, &match);)
    count++;
  return count;
}

bool matcher_next(Matcher *matcher, Match *match) {
  const Pattern *pattern = matcher->pattern;
  Host *host = matcher_host(matcher);
  matcher_begin_confirming(matcher);
  if (!matcher_advance(matcher, match))
    return false;
  if (pattern->route != ROUTE_BYTES)
    match->end = end_of_match(host, matcher_text(matcher), pattern->options, match->end);
  return host->status == STATUS_OK;
}

// Moves each end from the start of the last symbol's character to the end of the match.
static void ends_of_matches(const Matcher *matcher, Match *matches, size_t count) {
  const Text text = matcher_text(matcher);
  const Options options = matcher->pattern->options;
  const bool takes_marks = (options & (OPTION_NOACCENT | OPTION_NOVARIANT)) != 0;
  for (Match *match = matches; match < matches + count; match++) {
    match->end = takes_marks || match->end >= text.size
                     ? end_of_match(matcher_host(matcher), text, options, match->end)
                     : match->end + character_size(text, (size_t)match->end, reads_utf8(options));
  }
}

size_t matcher_next_batch(Matcher *matcher, Match *matches, size_t room) {
  const Pattern *pattern = matcher->pattern;
  Host *host = matcher_host(matcher);
  size_t count = 0;
  matcher_begin_confirming(matcher);
  if (pattern->route == ROUTE_BYTES) {
    while (count < room && next_in_bytes(matcher, &matches[count]))
      count++;
    return count;
  }
  if (pattern->route == ROUTE_HEAD) {
    count = batch_in_head(matcher, matches, room);
  } else if (pattern->route == ROUTE_WINDOW) {
    while (count < room && confirm_in_window(matcher, &matches[count]))
      count++;
  }
  ends_of_matches(matcher, matches, count);
  return host_ok(host) ? count : 0;
}
