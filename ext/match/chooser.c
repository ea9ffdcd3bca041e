// Here a start's `nearest` is a lower bound: it rises as rows are taken and substrings are refused.
#include "match/chooser.h"

#include "match/match_end.h"

// The leftmost of the waiting rows, of which there must be one.
static const WindowMatch *first_waiting(const Chooser *chooser) {
  const WindowMatch *rows = chooser->waiting.data;
  return &rows[chooser->waiting_count - 1];
}

// How many of the first distances are `least` or more.
static ALWAYS_INLINE size_t count_at_least(const uint32_t *distances, size_t count, size_t least) {
  enum { BATCH = 16 }; // a fixed count, so that compilers use vector instructions
  const uint32_t bound = (uint32_t)least;
  size_t at = 0;
  for (uint32_t below = 0; count - at >= BATCH; at += BATCH) {
    for (size_t i = 0; i < BATCH; i++)
      below += distances[at + i] < bound;
    if (below)
      break;
  }
  while (at < count && distances[at] >= bound)
    at++;
  return at;
}

// Walks to the start that nothing can beat. No match may reach past `limit`.
static size_t find_unbeaten(Window *window, size_t limit) {
  size_t start = window->cursor;
  size_t distance = *window_nearest(window, start);
  size_t rival = start + 1;
  while (distance > 0) {
    const size_t end = smaller(limit, start + window_reach(window, distance));
    if (rival >= end || (rival == window->measured && !window_extend(window)))
      break;
    rival += count_at_least(window_nearest(window, rival), smaller(end, window->measured) - rival,
                            distance);
    if (rival < smaller(end, window->measured)) {
      start = rival++;
      distance = *window_nearest(window, start);
    }
  }
  host_spend(window->reader.host, rival - window->cursor);
  return start;
}

// After a row is taken, the matches before it have to end where it starts.
static void confine_earlier_starts(Window *window, size_t row_start) {
  const size_t count = smaller(row_start - window->cursor, window_reach(window, window->k) - 1);
  uint32_t *nearest = window_nearest(window, row_start - count);
  if (!pattern_edits(window->pattern) || count + window->k < window->pattern->length) {
    for (size_t i = 0; i < count; i++)
      nearest[i] = TOO_FAR;
    return;
  }
  Host *host = window->reader.host;
  if (!count || !buffer_reserve(host, &window->scratch, (uint64_t)count * sizeof(uint32_t)))
    return;
  uint32_t *confined = window->scratch.data;
  myers_starts(host, window->pattern->myers, window->k, window_symbols(window, row_start - count),
               count, confined);
  for (size_t i = 0; i < count && host->status == STATUS_OK; i++)
    nearest[i] = (uint32_t)larger(nearest[i], confined[i]);
}

// Makes a row of the unbeaten start, or raises its bound.
static void decide_one(Chooser *chooser, Window *window) {
  Host *host = window->reader.host;
  const size_t limit = chooser->waiting_count ? first_waiting(chooser)->start : SIZE_MAX;
  const size_t start = find_unbeaten(window, limit);
  if (host->status != STATUS_OK)
    return;
  const size_t distance = *window_nearest(window, start);
  WindowMatch row = {start, start + window->pattern->length, distance};
  if (distance > 0 && pattern_edits(window->pattern) &&
      !(chooser->first_start_only && match_is_certain(window, start)))
    row = longest_match_from(window, start, limit);
  if (row.distance != distance) {
    *window_nearest(window, start) = (uint32_t)row.distance;
  } else if (buffer_reserve(host, &chooser->waiting,
                            ((uint64_t)window->k + 1) * sizeof(WindowMatch))) {
    WindowMatch *rows = chooser->waiting.data;
    rows[chooser->waiting_count++] = row;
    confine_earlier_starts(window, start);
  }
}

bool chooser_next(Chooser *chooser, Window *window, WindowMatch *row) {
  const bool exact_may_overlap = !(window->pattern->options & OPTION_NOOVERLAP);
  while (window->cursor < window->measured && window->reader.host->status == STATUS_OK) {
    window->cursor += count_at_least(window_nearest(window, window->cursor),
                                     window->measured - window->cursor - 1, window->k + 1);
    const size_t distance = *window_nearest(window, window->cursor);
    const bool covered = window->cursor < chooser->covered && !(distance == 0 && exact_may_overlap);
    if (distance > window->k || covered) {
      window->cursor++;
      continue;
    }
    if (chooser->waiting_count && first_waiting(chooser)->start == window->cursor) {
      *row = *first_waiting(chooser);
      chooser->waiting_count--;
    } else if (distance == 0) {
      *row = (WindowMatch){window->cursor, window->cursor + window->pattern->length, 0};
    } else {
      decide_one(chooser, window);
      continue;
    }
    chooser->covered = row->end;
    window->cursor++;
    return true;
  }
  return false;
}
