// Fills the window, and measures its starts a chunk at a time.
//
// Measuring reads a match's length beyond the chunk. A chunk is at least that long, so no symbol
// is read more than twice. Chunks double while the window stays in use, which spreads that cost.
#include "match/window.h"

#include "match/mismatches.h"

enum { CHUNK_MAX = 2048 };

static void drop_finished(Window *window) {
  const size_t dropped = window->cursor - window->base;
  const size_t kept = window->end - window->cursor;
  memmove(window->symbols, window->symbols + dropped, kept * sizeof *window->symbols);
  memmove(window->offsets, window->offsets + dropped, kept * sizeof *window->offsets);
  memmove(window->nearest, window->nearest + dropped, kept * sizeof *window->nearest);
  memmove(window->bounds, window->bounds + dropped, kept);
  window->base = window->cursor;
}

static bool grow_window(Window *window, uint64_t capacity) {
  Host *host = window->reader.host;
  Symbol *symbols = host_resize(host, window->symbols, capacity, sizeof *symbols);
  if (!symbols)
    return false;
  window->symbols = symbols;
  uint64_t *offsets = host_resize(host, window->offsets, capacity, sizeof *offsets);
  if (!offsets)
    return false;
  window->offsets = offsets;
  uint32_t *nearest = host_resize(host, window->nearest, capacity, sizeof *nearest);
  if (!nearest)
    return false;
  window->nearest = nearest;
  uint8_t *bounds = host_resize(host, window->bounds, capacity, 1);
  if (!bounds)
    return false;
  window->bounds = bounds;
  window->capacity = (size_t)capacity;
  return true;
}

// Makes room for one more symbol at least, and for a quarter of those it keeps, which pays for
// moving them.
static bool make_room(Window *window) {
  if (window->end - window->base < window->capacity)
    return true;
  if (window->cursor > window->base)
    drop_finished(window);
  const uint64_t kept = window->end - window->base;
  return kept + kept / 4 < window->capacity || grow_window(window, kept + kept / 2 + 256);
}

// Takes as much plain ASCII as follows, up to `most` symbols, without the reader's bookkeeping.
static ALWAYS_INLINE size_t read_plain(Reader *reader, size_t most, Symbol *symbols,
                                       uint64_t *offsets) {
  const Options options = reader->options;
  const uint8_t *bytes = reader->text.bytes + reader->next;
  const uint64_t offset = reader->laps + reader->next;
  most = reader->pending ? 0 : smaller(most, reader->text.size - reader->next);
  size_t count = 0;
  for (; count < most && is_plain_ascii(bytes[count], options); count++) {
    symbols[count] = fold_ascii(bytes[count], options);
    offsets[count] = offset + count;
  }
  reader->next += count;
  return count;
}

// Reads symbols up to `end`, for which there is room.
static void read_symbols(Window *window, size_t end) {
  Reader *reader = &window->reader;
  const Pattern *pattern = window->pattern;
  const bool bounded = pattern_is_bounded(pattern);
  size_t at = window->end - window->base;
  for (const size_t stop = end - window->base; at < stop; at++) {
    if (!bounded)
      at += read_plain(reader, stop - at, &window->symbols[at], &window->offsets[at]);
    if (at == stop)
      break;
    if (!reader_next(reader, &window->symbols[at])) {
      window->drained = true;
      break;
    }
    window->offsets[at] = reader->offset;
    if (bounded)
      window->bounds[at] =
          (uint8_t)bounds_of(pattern, &window->word, reader->gap, window->symbols[at]);
  }
  window->end = window->base + at;
}

// A long pattern goes round a short ring many times, and the ring may be mostly dropped accents.
// So if a lap is no longer than the pattern, which the window always holds, we copy the last lap.
static void read_ring(Window *window, size_t end) {
  const size_t size = window->reader.text.size;
  while (window->end < end && !window->drained) {
    const size_t at = window->end - window->base;
    if (window->lap) {
      window->symbols[at] = window->symbols[at - window->lap];
      window->offsets[at] = window->offsets[at - window->lap] + size;
      window->end++;
      continue;
    }
    read_symbols(window, window->end + 1);
    // Count from last part to last part, as the window may begin inside a character.
    if (!window->drained && at <= window->pattern->length &&
        reader_between_characters(&window->reader) &&
        window->offsets[at] == window->offsets[0] + size) {
      size_t first = 0;
      while (window->offsets[first + 1] == window->offsets[0])
        first++;
      window->lap = at - first;
    }
  }
}

static bool fill_window(Window *window, uint64_t wanted_end) {
  while (window->end < wanted_end && !window->drained) {
    if (!make_room(window))
      return false;
    const size_t room = smaller(window->base + window->capacity - window->end, CHUNK_MAX);
    const size_t count = wanted_end - window->end < room ? (size_t)wanted_end - window->end : room;
    if (window->reader.options & OPTION_CYCLIC)
      read_ring(window, window->end + count);
    else
      read_symbols(window, window->end + count);
    if (!host_spend(window->reader.host, count))
      return false;
  }
  return true;
}

// Rules out the starts that words and novariant forbid, and what they forbid of the substrings that
// have the pattern's length.
static void apply_bounds(Window *window, size_t from, size_t to) {
  const bool editing = pattern_edits(window->pattern);
  for (size_t start = from; start < to; start++) {
    uint32_t *nearest = window_nearest(window, start);
    if (*nearest > window->k)
      continue;
    if (window->bounds[start - window->base] & NO_START)
      *nearest = TOO_FAR;
    else if ((!editing || !*nearest) && !window_may_end(window, start + window->pattern->length))
      *nearest = editing ? 1 : TOO_FAR;
  }
}

bool window_extend(Window *window) {
  Host *host = window->reader.host;
  Pattern *pattern = window->pattern;
  const size_t from = window->measured;
  const size_t reach = window_reach(window, window->k);
  // The k more spare a second chunk when the best of a cluster of starts is not its first.
  window->chunk = larger(smaller(2 * window->chunk, CHUNK_MAX), reach + smaller(window->k, 8));
  if (!fill_window(window, (uint64_t)from + window->chunk + reach) || from == window->end)
    return false;

  const size_t length = window->end - from;
  const size_t starts = window->drained ? length : window->chunk;
  const Symbol *text = window_symbols(window, from);
  uint32_t *nearest = window_nearest(window, from);
  const KnownDistances known = window->known;
  if (known.near && from + known.shift + starts <= known.starts)
    near_starts_copy(known.near, from + known.shift, starts, nearest);
  else if (pattern_edits(pattern))
    myers_starts(host, pattern->myers, window->k, text, length, nearest);
  else
    count_mismatches(host, pattern, window->k, text, length, starts, nearest, &window->scratch);
  if (host->status != STATUS_OK)
    return false;
  window->measured += starts;
  if (pattern_is_bounded(pattern))
    apply_bounds(window, from, window->measured);
  return true;
}

void window_free(Window *window) {
  host_free(window->symbols);
  host_free(window->offsets);
  host_free(window->nearest);
  host_free(window->bounds);
  host_free(window->scratch.data);
}
