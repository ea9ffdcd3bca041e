// Runs a prefilter over a text, block by block, and hands out the starts that pass.
//
// Most rows are one block without a hit, so that way is inline.
#ifndef ZFUNC_CANDIDATES_H
#define ZFUNC_CANDIDATES_H

#include "prefilter/prefilter.h"

// Starts zeroed, and keeps its memory from one text to the next.
typedef struct {
  Prefilter *prefilter;
  size_t enough; // hits worth finding at a time
  size_t next;   // the first start not yet tried
  size_t hit;    // the first not yet handed out
  bool tabled;   // `near` is that of this block
  NearStarts near;
  Blocks blocks;
  Hits hits;
} Candidates;

enum { ONE_HIT = 1, MANY_HITS = HITS_MAX / 2 };

static ALWAYS_INLINE void candidates_start(Candidates *candidates, Host *host, Prefilter *prefilter,
                                           Text text) {
  candidates->prefilter = prefilter;
  candidates->enough = ONE_HIT;
  candidates->next = candidates->hit = candidates->hits.count = 0;
  blocks_start(&candidates->blocks, host, text, prefilter->needle.options);
}

PRIVATE void candidates_free(Candidates *candidates);

// Loads the next block that the fragments leave. False if there is none, or on failure.
static ALWAYS_INLINE bool candidates_next_block(Candidates *candidates) {
  Prefilter *prefilter = candidates->prefilter;
  Blocks *blocks = &candidates->blocks;
  if (blocks->block.is_last || (prefilter->strategy.method == METHOD_TABLE &&
                                !prefilter_build_table(blocks->host, prefilter)))
    return false;
  Range range = {blocks->origin.offset, blocks->text.size};
  if (!prefilter->fragments.paused) {
    const size_t from = range.from;
    range = fragments_next(blocks->host, &prefilter->fragments, &prefilter->needle, blocks->text,
                           from, prefilter->strategy.lookahead);
    if (range.from == blocks->text.size || !host_spend(blocks->host, range.from - from)) {
      blocks->block.is_last = true;
      return false;
    }
    if (range.from > from)
      blocks->origin = (Place){range.from, 0};
  }
  const size_t first = blocks->origin.part;
  if (!blocks_load(blocks, range.to, prefilter->strategy.lookahead)) {
    blocks->block.is_last = true;
    candidates->next = blocks->block.starts;
    return false;
  }
  fragments_bypass(&prefilter->fragments, blocks->block.length);
  candidates->next = first;
  candidates->tabled = false;
  return true;
}

// prefilter_scan for METHOD_TABLE.
PRIVATE size_t candidates_scan_table(Candidates *candidates);

// Whether there is a start to hand out. False at the end of the text, or on failure.
static ALWAYS_INLINE bool candidates_any(Candidates *candidates) {
  Blocks *blocks = &candidates->blocks;
  Hits *hits = &candidates->hits;
  if (candidates->hit < hits->count)
    return true;
  candidates->hit = hits->count = 0;
  do {
    if (candidates->next == blocks->block.starts && !candidates_next_block(candidates))
      return false;
    candidates->next = candidates->prefilter->strategy.method == METHOD_TABLE
                           ? candidates_scan_table(candidates)
                           : prefilter_scan(blocks->host, candidates->prefilter, &blocks->block,
                                            candidates->next, candidates->enough, hits);
  } while (!hits->count);
  return host_spend(blocks->host, hits->count * HEAD_MAX);
}

// candidates_any, out of line.
PRIVATE bool candidates_refill(Candidates *candidates);

// The next place where a match may start.
static ALWAYS_INLINE bool candidates_next(Candidates *candidates, Place *place) {
  if (candidates->hit == candidates->hits.count && !candidates_refill(candidates))
    return false;
  *place = blocks_place(&candidates->blocks, candidates->hits.start[candidates->hit++]);
  return true;
}

// The index in its block of the start that was handed out last.
static inline size_t candidates_index(const Candidates *candidates) {
  return candidates->hits.start[candidates->hit - 1];
}

// Counts the starts that pass conclusive probes, without handing them out. On a ring, those that
// run over the end of the text remain.
static ALWAYS_INLINE size_t candidates_count(Candidates *candidates) {
  Prefilter *prefilter = candidates->prefilter;
  Host *host = candidates->blocks.host;
  const Block *block = &candidates->blocks.block;
  Hits *hits = &candidates->hits;
  size_t count = 0;
  while (candidates_next_block(candidates)) {
    const size_t from = candidates->next;
    const size_t to = candidates->next = larger(prefilter_reach(prefilter, block), from);
    count += prefilter_count(host, prefilter, block, from, to, hits);
  }
  hits->count = 0;
  return count;
}

// As candidates_count for a short exact pattern, without the starts that overlap one that counts.
PRIVATE size_t candidates_count_apart(Candidates *candidates);

// Goes on from the character at `offset`. Only after a hit.
PRIVATE void candidates_seek(Candidates *candidates, size_t offset);

#endif
