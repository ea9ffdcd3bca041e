// Reads a text as matching sees it, one folded symbol at a time and without copying it.
#ifndef ZFUNC_READER_H
#define ZFUNC_READER_H

#include "base/host.h"
#include "text/fold.h"

// A symbol's place in the original text.
typedef struct {
  size_t offset; // of its character
  unsigned part; // the second s of a folded ß is part 1
} Place;

typedef struct {
  Host *host;
  Text text;
  Options options; // under OPTION_CYCLIC the text never ends, so it must hold a symbol
  size_t next;     // the first unread byte
  uint64_t laps;   // the bytes of all finished rounds of a ring
  uint64_t offset; // of the last symbol's character, with the laps
  unsigned part;
  unsigned parts;
  Symbol folded[FOLDED_MAX];
} Reader;

// reader_next's way for all but ASCII.
PRIVATE bool reader_next_slowly(Reader *reader, Symbol *symbol);

// False at the end of the text, or when interrupted.
static inline bool reader_next(Reader *reader, Symbol *symbol) {
  if (reader->part < reader->parts || reader->next == reader->text.size ||
      reader->text.bytes[reader->next] >= 0x80)
    return reader_next_slowly(reader, symbol);
  reader->offset = reader->laps + reader->next;
  *symbol = fold_ascii(reader->text.bytes[reader->next++], reader->options);
  return true;
}

static inline void reader_start(Reader *reader, Host *host, Text text, Options options, Place at) {
  *reader = (Reader){.host = host, .text = text, .options = options, .next = at.offset};
  Symbol skipped = 0;
  for (unsigned part = 0; part < at.part; part++)
    reader_next_slowly(reader, &skipped);
}

// Where a match ends if its last symbol comes from the character at `last`: after that character
// and the dropped accents that follow it. On a ring, both offsets count the laps.
PRIVATE uint64_t end_of_match(Host *host, Text text, Options options, uint64_t last);

#endif
