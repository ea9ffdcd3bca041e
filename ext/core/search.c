// The three routes from a proposed start to a match.
#include "core/search.h"

void search_init(Search *search) {
  search->window = (Window){0};
  search->chooser = (Chooser){0};
}

void search_free(Search *search) {
  window_free(&search->window);
  host_free(search->chooser.waiting.data);
}

void search_rewind(Search *search) {
  search_start(search, search->screen.host, search->screen.pattern, search->screen.text);
}

static bool next_in_bytes(Search *search, Match *match) {
  Screen *screen = &search->screen;
  const size_t size = screen->pattern->source.size;
  for (Place place; screen_next(screen, &place);) {
    if (place.offset < search->covered ||
        zscan_at(screen->host, &search->bytes, place.offset) < size)
      continue;
    *match = (Match){place.offset, place.offset + size, 0};
    if (search->choosing)
      search->covered = place.offset + size;
    return screen->host->status == STATUS_OK;
  }
  return false;
}

static void read_from(const Screen *screen, Place place, Reader *reader) {
  reader_start(reader, screen->host, screen->text, screen->pattern->options, place);
}

// The substitutions between the pattern's head and the text, or more than k. Moves the reader on.
static size_t head_distance(const Search *search, Reader *reader) {
  const Pattern *pattern = search->screen.pattern;
  size_t distance = 0;
  for (size_t i = 0; i < pattern->filter.probes.span && distance <= search->k; i++) {
    Symbol symbol = 0;
    if (!reader_next(reader, &symbol))
      return SIZE_MAX;
    distance += symbol != pattern->head[i];
  }
  return distance;
}

// The next start whose head is within k substitutions, with `last` in the place of its end.
static bool next_head(Search *search, Place *place, uint64_t *last, size_t *distance) {
  while (screen_next(&search->screen, place)) {
    Reader reader;
    read_from(&search->screen, *place, &reader);
    *distance = head_distance(search, &reader);
    *last = reader.offset;
    if (*distance != SIZE_MAX && *distance <= search->k)
      return true;
  }
  return false;
}

static bool next_window_start(Search *search, Place *place) {
  if (pattern_edits(search->screen.pattern))
    return screen_next(&search->screen, place);
  uint64_t last = 0;
  size_t distance = 0;
  return next_head(search, place, &last, &distance);
}

static bool open_window(Search *search) {
  Window *window = &search->window;
  window->pattern = search->screen.pattern;
  if (!pattern_build_tables(search->screen.host, window->pattern))
    return false;
  search_narrow(search, smaller(search->k, window->pattern->k));
  window->end = search->chooser.waiting_count = search->chooser.covered = 0;
  search->window_open = true;
  return true;
}

// Measures more starts: those that follow, or those from the next that the screen proposes.
static bool advance_window(Search *search) {
  Screen *screen = &search->screen;
  Window *window = &search->window;
  if (search->window_open) {
    if (window->measured == window->end ||
        window_offset(window, window->measured) >= screen->text.size)
      return false;
    screen_seek(screen, (size_t)window_offset(window, window->measured));
  }
  Place place;
  if (!next_window_start(search, &place))
    return false;
  if (!search->window_open || place.offset > window_offset(window, window->end - 1)) {
    if (!search->window_open && !open_window(search))
      return false;
    Reader reader;
    read_from(screen, place, &reader);
    window_move(window, &reader);
  }
  return window_extend(window);
}

static bool next_stretch(Search *search, Stretch *stretch) {
  Window *window = &search->window;
  if (search->choosing)
    return chooser_next(&search->chooser, window, stretch);
  while (window->cursor < window->measured) {
    const size_t start = window->cursor++;
    const size_t distance = *window_nearest(window, start);
    if (distance <= search->k) {
      // Under edits only search_least_distance comes here, and it has no use for the end.
      *stretch = (Stretch){start, smaller(start + window->pattern->length, window->end), distance};
      return window_offset(window, start) < search->screen.text.size; // not in a ring's second lap
    }
  }
  return false;
}

// As search_next, but `end` is still the offset of the last symbol's character.
static bool next_in_symbols(Search *search, Match *match) {
  if (search->screen.pattern->route == ROUTE_HEAD) {
    Place place = {0, 0};
    const bool found = next_head(search, &place, &match->end, &match->distance);
    match->start = place.offset;
    return found;
  }
  Stretch stretch;
  while (!search->window_open || !next_stretch(search, &stretch)) {
    if (search->screen.host->status != STATUS_OK || !advance_window(search))
      return false;
  }
  *match = (Match){(size_t)window_offset(&search->window, stretch.start),
                   window_offset(&search->window, stretch.end - 1), stretch.distance};
  return true;
}

static bool next_match(Search *search, Match *match) {
  const Route route = search->screen.pattern->route;
  if (route == ROUTE_BYTES)
    return next_in_bytes(search, match);
  return route != ROUTE_NOWHERE && next_in_symbols(search, match);
}

bool search_next(Search *search, Match *match) {
  const Screen *screen = &search->screen;
  if (!next_match(search, match))
    return false;
  if (screen->pattern->route != ROUTE_BYTES)
    match->end = end_of_match(screen->host, screen->text, screen->pattern->options, match->end);
  return screen->host->status == STATUS_OK;
}

size_t search_count(Search *search) {
  size_t count = 0;
  search->screen.tallying = true;
  for (Match match; next_match(search, &match);)
    count++;
  return count + search->screen.tally;
}

// The best stretch of all is always a row, so there is no choosing to do. Each find lowers k,
// which makes the rest of the search cheaper.
bool search_least_distance(Search *search, size_t *distance) {
  bool found = false;
  search->choosing = false;
  for (Match match; next_match(search, &match);) {
    found = true;
    *distance = match.distance;
    if (match.distance == 0)
      break;
    search_narrow(search, match.distance - 1);
  }
  return found;
}
