// Cuts the text into blocks, and calls the kernel on them.
#include "prefilter/candidates.h"

#include "prefilter/fragments.h"

enum {
  PLAIN_BLOCK = 1 << 15, // the filter learns between blocks
  UNFILTERED_STEP = 32,
};

// How many of the next bytes can be scanned where they lie, as a whole block; else 0.
static size_t plain_size(const Candidates *candidates, Text text) {
  const size_t offset = candidates->origin.offset;
  const size_t rest = text.size - offset;
  if (candidates->pattern->scans_bytes)
    return smaller(rest, PLAIN_BLOCK);
  const size_t size = smaller(rest, PACKED_MAX);
  return candidates->host->kernel->is_ascii(text.bytes + offset, size) ? size : 0;
}

// Moves the origin past what the sieve rules out, and returns the text as far as the next block
// should reach.
static Text sieve_text(Candidates *candidates) {
  if (candidates->pattern->sieve_rest)
    return candidates->text;
  const Range range = sieve_next(candidates->host, candidates->pattern, candidates->text,
                                 candidates->origin.offset);
  host_spend(candidates->host, range.from - candidates->origin.offset);
  candidates->origin.offset = range.from;
  return (Text){candidates->text.bytes, range.to};
}

static bool load_block(Candidates *candidates) {
  const Text text = sieve_text(candidates);
  const Place origin = candidates->origin;
  candidates->length = plain_size(candidates, text);
  size_t end = origin.offset + candidates->length;
  if (candidates->length) {
    candidates->block = candidates->text.bytes + origin.offset;
  } else {
    end = packed_fill(candidates->host, &candidates->sketch, text, candidates->pattern->options,
                      origin.offset);
    candidates->block = candidates->sketch.bytes;
    candidates->length = candidates->sketch.length;
  }
  if (!host_spend(candidates->host, candidates->length))
    return false;
  sieve_bypass(candidates->pattern, end - origin.offset);
  candidates->offset = origin.offset;
  candidates->next = origin.part;
  candidates->starts = candidates->length;
  candidates->finished = end == candidates->text.size;
  if (!candidates->finished) {
    candidates->starts -= FILTER_LOOKAHEAD;
    candidates->piece = 0;
    candidates->origin = candidates_place(candidates, candidates->starts);
  }
  candidates->piece = 0;
  return true;
}

void candidates_seek(Candidates *candidates, size_t offset) {
  candidates->hit = candidates->hits.count = 0;
  if (offset < candidates->offset ||
      (!candidates->finished && offset >= candidates->origin.offset)) {
    candidates->origin = (Place){offset, 0};
    candidates->finished = false;
    candidates->next = candidates->starts;
  } else if (candidates->block == candidates->sketch.bytes) {
    candidates->next = packed_index(&candidates->sketch, offset, &candidates->piece);
  } else {
    candidates->next = offset - candidates->offset;
  }
}

static void pass_unfiltered(Candidates *candidates) {
  const size_t count = smaller(candidates->starts - candidates->next, UNFILTERED_STEP);
  for (size_t i = 0; i < count; i++)
    candidates->hits.start[i] = (uint32_t)candidates->next++;
  candidates->hits.count = count;
}

static void scan_probes(Candidates *candidates, Filter *filter) {
  const Kernel *kernel = candidates->host->kernel;
  const size_t from = candidates->next;
  const size_t to =
      smaller(candidates->starts, probes_fitting(&filter->probes, candidates->length));
  if (from >= to) {
    // The head runs over the end of the text, where only a ring goes on.
    if (candidates->pattern->options & OPTION_CYCLIC)
      pass_unfiltered(candidates);
    else
      candidates->next = candidates->starts;
    return;
  }
  if (candidates->tallying && filter->settles) {
    candidates->tally +=
        kernel->count_probes(&filter->probes, candidates->block, from, to, &candidates->hits);
    candidates->hits.count = 0;
    candidates->next = to;
  } else {
    candidates->next =
        kernel->find_probes(&filter->probes, candidates->block, from, to, &candidates->hits);
  }
  filter_learn(filter, kernel, candidates->block + from, candidates->next - from,
               &candidates->hits);
}

static void scan_edits(Candidates *candidates, Filter *filter) {
  const Kernel *kernel = candidates->host->kernel;
  const size_t from = candidates->next;
  candidates->next = kernel->find_edits(&filter->automaton, candidates->block, candidates->length,
                                        from, candidates->starts, &candidates->hits);
  filter_learn(filter, kernel, candidates->block + from, candidates->next - from,
               &candidates->hits);
}

bool candidates_scan(Candidates *candidates) {
  Filter *filter = &candidates->pattern->filter;
  candidates->hit = candidates->hits.count = 0;
  while (!candidates->hits.count) {
    if (candidates->next == candidates->starts) {
      if (candidates->finished || !load_block(candidates))
        return false;
    } else if (filter->kind == FILTER_PROBES) {
      scan_probes(candidates, filter);
    } else if (filter->kind == FILTER_EDITS) {
      scan_edits(candidates, filter);
    } else {
      pass_unfiltered(candidates);
    }
  }
  return host_spend(candidates->host, candidates->hits.count * HEAD_MAX);
}
