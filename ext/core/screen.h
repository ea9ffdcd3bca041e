// Runs a pattern's filter over a text, block by block, and hands out the starts that pass.
// A block is the text itself where that has one byte for each symbol, and otherwise its sketch.
#ifndef ZFUNC_SCREEN_H
#define ZFUNC_SCREEN_H

#include "core/pattern.h"
#include "core/sketch.h"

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
  Sketch sketch;
} Screen;

static inline void screen_start(Screen *screen, Host *host, Pattern *pattern, Text text) {
  screen->host = host;
  screen->pattern = pattern;
  screen->text = text;
  screen->tallying = false;
  screen->tally = 0;
  screen->origin = (Place){0, 0};
  screen->finished = false;
  screen->next = screen->starts = screen->hit = screen->hits.count = 0;
}

// Goes on from the character at `offset`. Only after a hit.
PRIVATE void screen_seek(Screen *screen, size_t offset);

// Finds more hits. False at the end of the text, or on failure.
PRIVATE bool screen_scan(Screen *screen);

static inline Place screen_place(Screen *screen, size_t index) {
  if (screen->block == screen->sketch.bytes)
    return sketch_place(&screen->sketch, index, &screen->piece);
  return (Place){screen->offset + index, 0};
}

// The next place where a match may start.
static inline bool screen_next(Screen *screen, Place *place) {
  if (screen->hit == screen->hits.count && !screen_scan(screen))
    return false;
  *place = screen_place(screen, screen->hits.start[screen->hit++]);
  return true;
}

#endif
