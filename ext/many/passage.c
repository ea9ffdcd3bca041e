// Copies what is one byte a symbol already, and takes all else through the reader.
#include "many/passage.h"

static size_t passage_capacity(const Passage *passage) {
  return PASSAGE_STARTS + 2 * passage->lookahead;
}

void passage_open(Host *host, Passage *passage, Options options, size_t lookahead) {
  enum { EACH_SYMBOL = sizeof(uint64_t) + sizeof(Symbol) + 2 };
  passage->options = options;
  passage->lookahead = lookahead;
  passage->offsets =
      host_zeroed(host, PASSAGE_STARTS + 2 * (uint64_t)lookahead + PASSAGE_MARGIN, EACH_SYMBOL);
  if (!passage->offsets)
    return;
  const size_t capacity = passage_capacity(passage);
  passage->symbols = (Symbol *)(passage->offsets + capacity);
  passage->inside = (uint8_t *)(passage->symbols + capacity);
  passage->bytes = passage->inside + capacity + PASSAGE_MARGIN;
}

void passage_free(Passage *passage) {
  host_free(passage->offsets);
}

static bool copy_plain(const Kernel *kernel, Passage *passage) {
  const Options options = passage->options;
  const uint8_t *bytes = passage->text.bytes + passage->offset;
  const size_t length = smaller(passage->text.size - passage->offset, passage_capacity(passage));
  const bool takes_any_bytes = (options & (OPTION_BYTES | OPTION_NOCASE)) == OPTION_BYTES;
  if ((options & (OPTION_NOPUNCT | OPTION_IUPAC | OPTION_CYCLIC)) ||
      (!takes_any_bytes && !kernel->is_ascii(bytes, length)))
    return false;
  if (options & OPTION_NOCASE)
    kernel->lower_ascii(bytes, length, passage->bytes);
  else
    memcpy(passage->bytes, bytes, length);
  passage->length = length;
  passage->is_last = passage->offset + length == passage->text.size;
  passage->starts = passage->is_last ? length : length - passage->lookahead;
  return true;
}

static void fold_passage(Host *host, Passage *passage, Place origin) {
  const Options options = passage->options;
  const size_t size = passage->text.size;
  Reader reader;
  reader_start(&reader, host, passage->text, options, origin);
  WordState word = passage->word;
  size_t end = passage_capacity(passage);
  size_t first_lap = 0; // its symbols, of which a ring needs only the lookahead again
  size_t at = 0;
  for (Symbol symbol = 0; at < end && reader_next(&reader, &symbol); at++) {
    passage->offsets[at] = reader.offset;
    passage->symbols[at] = symbol;
    passage->bytes[at] = screened_byte(symbol);
    if (options & OPTION_WORDS)
      passage->inside[at] = word_goes_on(&word, reader.gap, symbol);
    if (LIKELY(reader.offset < size))
      first_lap++;
    else
      end = smaller(end, first_lap + passage->lookahead);
  }
  passage->length = at;
  passage->is_last = at < passage_capacity(passage) || first_lap + passage->lookahead <= at;
  passage->starts = passage->is_last ? first_lap : at - passage->lookahead;
}

static void load_passage(Host *host, Passage *passage, Place origin) {
  passage->offset = origin.offset;
  if (passage->options & OPTION_WORDS)
    passage->word = word_state_at(host, &passage->memo, passage->text, passage->options, origin);
  passage->is_plain = copy_plain(host->kernel, passage);
  if (!passage->is_plain)
    fold_passage(host, passage, origin);
  host_spend(host, passage->length);
}

void passage_start(Host *host, Passage *passage, Text text) {
  passage->text = text;
  passage->passed = passage->memo.offset = 0;
  if (passage->options & OPTION_CYCLIC) { // a ring without a symbol would be read for ever
    Reader reader;
    Symbol first = 0;
    reader_open(&reader, host, text, passage->options);
    if (!reader_next(&reader, &first)) {
      passage->length = passage->starts = 0;
      passage->is_last = true;
      return;
    }
  }
  load_passage(host, passage, (Place){0, 0});
}

void passage_advance(Host *host, Passage *passage) {
  Place origin = {(size_t)passage_offset(passage, passage->starts), 0};
  while (passage_offset(passage, passage->starts - origin.part - 1) == origin.offset)
    origin.part++;
  passage->passed += passage->starts;
  load_passage(host, passage, origin);
}
