// The three routes from a proposed start to a match.
#include "match/matcher.h"

void matcher_init(Matcher *matcher) {
  matcher->window = (Window){0};
  matcher->chooser = (Chooser){0};
}

void matcher_free(Matcher *matcher) {
  window_free(&matcher->window);
  host_free(matcher->chooser.waiting.data);
}

void matcher_rewind(Matcher *matcher) {
  matcher_start(matcher, matcher->candidates.host, matcher->candidates.pattern,
                matcher->candidates.text);
}

static bool next_in_bytes(Matcher *matcher, Match *match) {
  Candidates *candidates = &matcher->candidates;
  const size_t size = candidates->pattern->source.size;
  for (Place place; candidates_next(candidates, &place);) {
    if (place.offset < matcher->covered ||
        zscan_at(candidates->host, &matcher->bytes, place.offset) < size)
      continue;
    *match = (Match){place.offset, place.offset + size, 0};
    if (matcher->choosing)
      matcher->covered = place.offset + size;
    return candidates->host->status == STATUS_OK;
  }
  return false;
}

static void read_from(const Candidates *candidates, Place place, Reader *reader) {
  reader_start(reader, candidates->host, candidates->text, candidates->pattern->options, place);
}

// The substitutions between the pattern's head and the text, or more than k. Moves the reader on.
static size_t head_distance(const Matcher *matcher, Reader *reader) {
  const Pattern *pattern = matcher->candidates.pattern;
  size_t distance = 0;
  for (size_t i = 0; i < pattern->filter.probes.span && distance <= matcher->k; i++) {
    Symbol symbol = 0;
    if (!reader_next(reader, &symbol))
      return SIZE_MAX;
    distance += symbol != pattern->head[i];
  }
  return distance;
}

// The next start whose head is within k substitutions, with `last` in the place of its end.
static bool next_head(Matcher *matcher, Place *place, uint64_t *last, size_t *distance) {
  while (candidates_next(&matcher->candidates, place)) {
    Reader reader;
    read_from(&matcher->candidates, *place, &reader);
    *distance = head_distance(matcher, &reader);
    *last = reader.offset;
    if (*distance != SIZE_MAX && *distance <= matcher->k)
      return true;
  }
  return false;
}

static bool next_window_start(Matcher *matcher, Place *place) {
  if (pattern_edits(matcher->candidates.pattern))
    return candidates_next(&matcher->candidates, place);
  uint64_t last = 0;
  size_t distance = 0;
  return next_head(matcher, place, &last, &distance);
}

static bool open_window(Matcher *matcher) {
  Window *window = &matcher->window;
  window->pattern = matcher->candidates.pattern;
  if (!pattern_build_tables(matcher->candidates.host, window->pattern))
    return false;
  matcher_narrow(matcher, smaller(matcher->k, window->pattern->k));
  window->end = matcher->chooser.waiting_count = matcher->chooser.covered = 0;
  matcher->window_open = true;
  return true;
}

// Measures more starts: those that follow, or those from the next that the candidates proposes.
static bool advance_window(Matcher *matcher) {
  Candidates *candidates = &matcher->candidates;
  Window *window = &matcher->window;
  if (matcher->window_open) {
    if (window->measured == window->end ||
        window_offset(window, window->measured) >= candidates->text.size)
      return false;
    candidates_seek(candidates, (size_t)window_offset(window, window->measured));
  }
  Place place;
  if (!next_window_start(matcher, &place))
    return false;
  if (!matcher->window_open || place.offset > window_offset(window, window->end - 1)) {
    if (!matcher->window_open && !open_window(matcher))
      return false;
    Reader reader;
    read_from(candidates, place, &reader);
    window_move(window, &reader);
  }
  return window_extend(window);
}

static bool next_stretch(Matcher *matcher, Stretch *stretch) {
  Window *window = &matcher->window;
  if (matcher->choosing)
    return chooser_next(&matcher->chooser, window, stretch);
  while (window->cursor < window->measured) {
    const size_t start = window->cursor++;
    const size_t distance = *window_nearest(window, start);
    if (distance <= matcher->k) {
      // Under edits only matcher_least_distance comes here, and it has no use for the end.
      *stretch = (Stretch){start, smaller(start + window->pattern->length, window->end), distance};
      return window_offset(window, start) <
             matcher->candidates.text.size; // not in a ring's second lap
    }
  }
  return false;
}

// As matcher_next, but `end` is still the offset of the last symbol's character.
static bool next_in_symbols(Matcher *matcher, Match *match) {
  if (matcher->candidates.pattern->route == ROUTE_HEAD) {
    Place place = {0, 0};
    const bool found = next_head(matcher, &place, &match->end, &match->distance);
    match->start = place.offset;
    return found;
  }
  Stretch stretch;
  while (!matcher->window_open || !next_stretch(matcher, &stretch)) {
    if (matcher->candidates.host->status != STATUS_OK || !advance_window(matcher))
      return false;
  }
  *match = (Match){(size_t)window_offset(&matcher->window, stretch.start),
                   window_offset(&matcher->window, stretch.end - 1), stretch.distance};
  return true;
}

static bool next_match(Matcher *matcher, Match *match) {
  const Route route = matcher->candidates.pattern->route;
  if (route == ROUTE_BYTES)
    return next_in_bytes(matcher, match);
  return route != ROUTE_NOWHERE && next_in_symbols(matcher, match);
}

bool matcher_next(Matcher *matcher, Match *match) {
  const Candidates *candidates = &matcher->candidates;
  if (!next_match(matcher, match))
    return false;
  if (candidates->pattern->route != ROUTE_BYTES)
    match->end =
        end_of_match(candidates->host, candidates->text, candidates->pattern->options, match->end);
  return candidates->host->status == STATUS_OK;
}

size_t matcher_count(Matcher *matcher) {
  size_t count = 0;
  matcher->candidates.tallying = true;
  for (Match match; next_match(matcher, &match);)
    count++;
  return count + matcher->candidates.tally;
}

// The best stretch of all is always a row, so there is no choosing to do. Each find lowers k,
// which makes the rest of the search cheaper.
bool matcher_least_distance(Matcher *matcher, size_t *distance) {
  bool found = false;
  matcher->choosing = false;
  for (Match match; next_match(matcher, &match);) {
    found = true;
    *distance = match.distance;
    if (match.distance == 0)
      break;
    matcher_narrow(matcher, match.distance - 1);
  }
  return found;
}
