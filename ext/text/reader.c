// The reader's work beyond plain ASCII: decoding, folding, and going round a ring.
#include "text/reader.h"

#include "text/bases.h"

static ALWAYS_INLINE bool give(const Reader *reader, Symbol folded, Symbol *symbol) {
  *symbol = reader->options & OPTION_IUPAC ? as_bases(folded) : folded;
  return true;
}

// Gives the next symbol of the last character, if it has one. Its gaps count either way.
static ALWAYS_INLINE bool give_pending(Reader *reader, Symbol *symbol) {
  const Folded *folded = &reader->folded;
  reader->gap |= gap_before(folded, reader->part);
  reader->pending = false;
  if (reader->part == folded->count)
    return false;
  reader->part++;
  reader->pending = reader->part < folded->count || gap_before(folded, reader->part);
  return give(reader, folded->symbols[reader->part - 1], symbol);
}

static NEVER_INLINE bool read_anything(Reader *reader, Symbol *symbol) {
  const Options options = reader->options;
  Folded *folded = &reader->folded;
  reader->gap = 0;
  for (;;) {
    if (reader->pending && give_pending(reader, symbol))
      return true;
    if (reader->next == reader->text.size) {
      if (!(options & OPTION_CYCLIC))
        return false;
      reader->laps += reader->text.size;
      reader->next = 0;
    }
    Symbol character = 0;
    reader->offset = reader->laps + reader->next;
    reader->next += read_character(reader->text, reader->next, reads_utf8(options), &character);
    if (character >= 0x80 && (options & OPTIONS_FOLDING)) {
      fold_symbol(character, options, folded);
      reader->part = 0;
      reader->pending = true;
      if (folded->count)
        continue;
    } else if (!(options & OPTION_NOPUNCT) || is_ascii_word(character)) {
      return give(reader, fold_ascii(character, options), symbol);
    } else {
      reader->gap |= gap_of_ascii(character);
    }
    if (!host_spend(reader->host, 2)) // a text may be all dropped characters
      return false;
  }
}

// A well-formed character of two or three bytes at an offset, or else 0.
static ALWAYS_INLINE Symbol usual_character(Text text, size_t offset) {
  const uint8_t *bytes = text.bytes + offset;
  if (text.size - offset < 3 || bytes[0] < 0xC0 || bytes[0] >= 0xF0 || !is_continuation(bytes[1]))
    return 0;
  const Symbol two = (Symbol)bytes[0] << 8 | bytes[1];
  if (bytes[0] < 0xE0)
    return two;
  return is_continuation(bytes[2]) ? two << 8 | bytes[2] : 0;
}

bool reader_next_slowly(Reader *reader, Symbol *symbol) {
  const Options options = reader->options;
  const Symbol character = reader->pending || (options & (OPTION_BYTES | OPTION_IUPAC))
                               ? 0
                               : usual_character(reader->text, reader->next);
  const Symbol simple =
      character && (options & OPTIONS_FOLDING) ? fold_simply(character, options) : character;
  if (!simple)
    return read_anything(reader, symbol);
  reader->gap = 0;
  reader->offset = reader->laps + reader->next;
  reader->next += character > 0xFFFF ? 3 : 2;
  *symbol = simple;
  return true;
}

size_t read_all(Host *host, Text text, Options options, Symbol *symbols) {
  Reader reader;
  reader_open(&reader, host, text, options);
  size_t length = 0;
  for (Symbol symbol = 0; reader_next(&reader, &symbol) && host_spend(host, 1); length++) {
    if (symbols)
      symbols[length] = symbol;
  }
  return length;
}

// The size of the character at an offset if it is a mark that folds to nothing, or else 0.
static size_t dropped_mark_size(Text text, Options options, size_t offset) {
  Symbol character = 0;
  const size_t size = read_character(text, offset, true, &character);
  if (character < 0x80 || !(traits_of(character) & TRAIT_MARK))
    return 0;
  Folded folded;
  fold_symbol(character, options, &folded);
  return folded.count ? 0 : size;
}

uint64_t end_of_match(Host *host, Text text, Options options, uint64_t last) {
  size_t offset = (size_t)(last < text.size ? last : last % text.size);
  size_t size = character_size(text, offset, reads_utf8(options));
  if (!(options & (OPTION_NOACCENT | OPTION_NOVARIANT)) || !reads_utf8(options))
    return last + size;
  for (; size && host_spend(host, 2); size = dropped_mark_size(text, options, offset)) {
    last += size;
    offset += size;
    if (offset == text.size && !(options & OPTION_CYCLIC))
      break;
    offset = offset < text.size ? offset : 0;
  }
  return last;
}
