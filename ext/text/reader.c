// The reader's work beyond ASCII: decoding, folding, and going round a ring.
#include "text/reader.h"

bool reader_next_slowly(Reader *reader, Symbol *symbol) {
  while (reader->part == reader->parts) {
    if (reader->next == reader->text.size) {
      if (!(reader->options & OPTION_CYCLIC))
        return false;
      reader->laps += reader->text.size;
      reader->next = 0;
    }
    Symbol character = 0;
    reader->offset = reader->laps + reader->next;
    reader->next +=
        read_character(reader->text, reader->next, reads_utf8(reader->options), &character);
    if (!(reader->options & OPTIONS_FOLDING)) {
      *symbol = character;
      return true;
    }
    reader->part = 0;
    reader->parts = fold_symbol(character, reader->options, reader->folded);
    if (!reader->parts && !host_spend(reader->host, 1)) // a text may be all accents
      return false;
  }
  *symbol = reader->folded[reader->part++];
  return true;
}

uint64_t end_of_match(Host *host, Text text, Options options, uint64_t last) {
  const size_t offset = (size_t)(last < text.size ? last : last % text.size);
  const size_t size = character_size(text, offset, reads_utf8(options));
  if (!(options & OPTION_NOACCENT))
    return last + size;
  Reader reader;
  Symbol following = 0;
  reader_start(&reader, host, text, options, (Place){offset + size, 0});
  return reader_next(&reader, &following) ? last - offset + reader.offset : text.size;
}
