// Runs a pattern's filter over a text, block by block, and hands out the starts that pass.
// A block is the text itself where that has one byte for each symbol, and otherwise its sketch.
#ifndef ZFUNC_CANDIDATES_H
#define ZFUNC_CANDIDATES_H

#include "match/pattern.h"
#include "prefilter/packed.h"

typedef struct {
  Host *host;
  Pattern *pattern;
  Text text;
  bool tallying; // count the matches that the filter settles, and do not hand them out
  size_t tally;

  Place origin;  // of the next block
  bool finished; // there is none

  const uint8_t *block;
  size_t length;
  size_t offset; // of the block's first character
  size_t next;   // the first start not yet tried
  size_t starts; // the rest of the block is only there for these to look into
  size_t piece;
  size_t hit; // the first not yet handed out
  Hits hits;
  Packed sketch;
} Candidates;

static inline void candidates_start(Candidates *candidates, Host *host, Pattern *pattern,
                                    Text text) {
  candidates->host = host;
  candidates->pattern = pattern;
  candidates->text = text;
  candidates->tallying = false;
  candidates->tally = 0;
  candidates->origin = (Place){0, 0};
  candidates->finished = false;
  candidates->next = candidates->starts = candidates->hit = candidates->hits.count = 0;
}

// Goes on from the character at `offset`. Only after a hit.
PRIVATE void candidates_seek(Candidates *candidates, size_t offset);

// Finds more hits. False at the end of the text, or on failure.
PRIVATE bool candidates_scan(Candidates *candidates);

static inline Place candidates_place(Candidates *candidates, size_t index) {
  if (candidates->block == candidates->sketch.bytes)
    return packed_place(&candidates->sketch, index, &candidates->piece);
  return (Place){candidates->offset + index, 0};
}

// The next place where a match may start.
static inline bool candidates_next(Candidates *candidates, Place *place) {
  if (candidates->hit == candidates->hits.count && !candidates_scan(candidates))
    return false;
  *place = candidates_place(candidates, candidates->hits.start[candidates->hit++]);
  return true;
}

#endif
