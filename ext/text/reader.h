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
  Gap gap;         // before the last symbol
  size_t next;     // the first unread byte
  uint64_t laps;   // the bytes of all finished rounds of a ring
  uint64_t offset; // of the last symbol's character, with the laps
  bool pending;    // `folded` has more to give: symbols, or a gap
  unsigned part;
  Folded folded;
} Reader;

// reader_next's way for all that is not plain ASCII.
PRIVATE bool reader_next_slowly(Reader *reader, Symbol *symbol);

// Whether a byte is a whole symbol, which only fold_ascii can change.
static ALWAYS_INLINE bool is_plain_ascii(uint8_t byte, Options options) {
  if (LIKELY(!(options & (OPTION_NOPUNCT | OPTION_IUPAC))))
    return byte < 0x80;
  return !(options & OPTION_IUPAC) && is_ascii_word(byte);
}

// False at the end of the text, or when interrupted.
static ALWAYS_INLINE bool reader_next(Reader *reader, Symbol *symbol) {
  if (reader->pending || reader->next == reader->text.size ||
      !is_plain_ascii(reader->text.bytes[reader->next], reader->options))
    return reader_next_slowly(reader, symbol);
  reader->gap = 0;
  reader->offset = reader->laps + reader->next;
  *symbol = fold_ascii(reader->text.bytes[reader->next++], reader->options);
  return true;
}

// Whether the last symbol was the last of its character.
static inline bool reader_between_characters(const Reader *reader) {
  return !reader->pending || reader->part == reader->folded.count;
}

static inline void reader_start(Reader *reader, Host *host, Text text, Options options, Place at) {
  reader->host = host;
  reader->text = text;
  reader->options = options;
  reader->next = reader->offset = at.offset;
  reader->laps = reader->gap = reader->part = 0;
  reader->pending = false;
  Symbol skipped = 0;
  for (unsigned part = 0; part < at.part; part++)
    reader_next_slowly(reader, &skipped);
}

// Reads a pattern, or any text that does not go round.
static inline void reader_open(Reader *reader, Host *host, Text text, Options options) {
  reader_start(reader, host, text, options & ~(Options)OPTION_CYCLIC, (Place){0, 0});
}

// The number of a text's symbols. Writes them too, unless `symbols` is NULL.
PRIVATE size_t read_all(Host *host, Text text, Options options, Symbol *symbols);

// Where a match ends if its last symbol comes from the character at `last`: after that character
// and the dropped marks that follow it. On a ring, both offsets count the laps.
PRIVATE uint64_t end_of_match(Host *host, Text text, Options options, uint64_t last);

#endif
