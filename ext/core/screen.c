// Cuts the text into blocks, and calls the kernel on them.
#include "core/screen.h"

#include "core/sieve.h"

enum {
  PLAIN_BLOCK = 1 << 15, // the filter learns between blocks
  UNFILTERED_STEP = 32,
};

// How many of the next bytes can be scanned where they lie, as a whole block; else 0.
static size_t plain_size(const Screen *screen, Text text) {
  const size_t offset = screen->origin.offset;
  const size_t rest = text.size - offset;
  if (screen->pattern->scans_bytes)
    return smaller(rest, PLAIN_BLOCK);
  const size_t size = smaller(rest, SKETCH_MAX);
  return screen->host->kernel->is_ascii(text.bytes + offset, size) ? size : 0;
}

// Moves the origin past what the sieve rules out, and returns the text as far as the next block
// should reach.
static Text sieve_text(Screen *screen) {
  if (screen->pattern->sieve_rest)
    return screen->text;
  const Range range =
      sieve_next(screen->host, screen->pattern, screen->text, screen->origin.offset);
  host_spend(screen->host, range.from - screen->origin.offset);
  screen->origin.offset = range.from;
  return (Text){screen->text.bytes, range.to};
}

static bool load_block(Screen *screen) {
  const Text text = sieve_text(screen);
  const Place origin = screen->origin;
  screen->length = plain_size(screen, text);
  size_t end = origin.offset + screen->length;
  if (screen->length) {
    screen->block = screen->text.bytes + origin.offset;
  } else {
    end = sketch_fill(screen->host, &screen->sketch, text, screen->pattern->options, origin.offset);
    screen->block = screen->sketch.bytes;
    screen->length = screen->sketch.length;
  }
  if (!host_spend(screen->host, screen->length))
    return false;
  sieve_bypass(screen->pattern, end - origin.offset);
  screen->offset = origin.offset;
  screen->next = origin.part;
  screen->starts = screen->length;
  screen->finished = end == screen->text.size;
  if (!screen->finished) {
    screen->starts -= FILTER_LOOKAHEAD;
    screen->piece = 0;
    screen->origin = screen_place(screen, screen->starts);
  }
  screen->piece = 0;
  return true;
}

void screen_seek(Screen *screen, size_t offset) {
  screen->hit = screen->hits.count = 0;
  if (offset < screen->offset || (!screen->finished && offset >= screen->origin.offset)) {
    screen->origin = (Place){offset, 0};
    screen->finished = false;
    screen->next = screen->starts;
  } else if (screen->block == screen->sketch.bytes) {
    screen->next = sketch_index(&screen->sketch, offset, &screen->piece);
  } else {
    screen->next = offset - screen->offset;
  }
}

static void pass_unfiltered(Screen *screen) {
  const size_t count = smaller(screen->starts - screen->next, UNFILTERED_STEP);
  for (size_t i = 0; i < count; i++)
    screen->hits.start[i] = (uint32_t)screen->next++;
  screen->hits.count = count;
}

static void scan_probes(Screen *screen, Filter *filter) {
  const Kernel *kernel = screen->host->kernel;
  const size_t from = screen->next;
  const size_t to = smaller(screen->starts, probes_fitting(&filter->probes, screen->length));
  if (from >= to) {
    // The head runs over the end of the text, where only a ring goes on.
    if (screen->pattern->options & OPTION_CYCLIC)
      pass_unfiltered(screen);
    else
      screen->next = screen->starts;
    return;
  }
  if (screen->tallying && filter->settles) {
    screen->tally += kernel->count_probes(&filter->probes, screen->block, from, to, &screen->hits);
    screen->hits.count = 0;
    screen->next = to;
  } else {
    screen->next = kernel->find_probes(&filter->probes, screen->block, from, to, &screen->hits);
  }
  filter_learn(filter, kernel, screen->block + from, screen->next - from, &screen->hits);
}

static void scan_edits(Screen *screen, Filter *filter) {
  const Kernel *kernel = screen->host->kernel;
  const size_t from = screen->next;
  screen->next = kernel->find_edits(&filter->automaton, screen->block, screen->length, from,
                                    screen->starts, &screen->hits);
  filter_learn(filter, kernel, screen->block + from, screen->next - from, &screen->hits);
}

bool screen_scan(Screen *screen) {
  Filter *filter = &screen->pattern->filter;
  screen->hit = screen->hits.count = 0;
  while (!screen->hits.count) {
    if (screen->next == screen->starts) {
      if (screen->finished || !load_block(screen))
        return false;
    } else if (filter->kind == FILTER_PROBES) {
      scan_probes(screen, filter);
    } else if (filter->kind == FILTER_EDITS) {
      scan_edits(screen, filter);
    } else {
      pass_unfiltered(screen);
    }
  }
  return host_spend(screen->host, screen->hits.count * HEAD_MAX);
}
