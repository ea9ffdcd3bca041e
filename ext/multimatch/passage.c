// Copies what is one byte a symbol already, and takes all else through the reader.
#include "multimatch/passage.h"

enum { KNOWN_BITS = 12, TAG_STATE_SHIFT = 25 };

static size_t passage_capacity(const Passage *passage) {
  return PASSAGE_STARTS + 2 * passage->lookahead;
}

void passage_open(Host *host, Passage *passage, Options options, size_t lookahead) {
  enum { EACH_SYMBOL = sizeof(uint64_t) + sizeof(Symbol) + 2 };
  passage->options = options;
  passage->lookahead = lookahead;
  const uint64_t known_size = sizeof(KnownCharacter) << KNOWN_BITS;
  passage->known = host_zeroed(
      host, known_size + (PASSAGE_STARTS + 2 * (uint64_t)lookahead + PASSAGE_MARGIN) * EACH_SYMBOL,
      1);
  if (!passage->known)
    return;
  const size_t capacity = passage_capacity(passage);
  passage->offsets = (void *)(passage->known + (1 << KNOWN_BITS));
  passage->symbols = (Symbol *)(passage->offsets + capacity);
  passage->cuts = (uint8_t *)(passage->symbols + capacity);
  passage->bytes = passage->cuts + capacity + PASSAGE_MARGIN;
}

void passage_free(Passage *passage) {
  host_free(passage->known);
}

// For each of eight bytes: 1 if it is a letter, a digit or beyond ASCII.
static ALWAYS_INLINE uint64_t word_bytes(uint64_t bytes) {
  const uint64_t ones = 0x0101010101010101U;
  const uint64_t ascii = bytes & 0x7F * ones;
  const uint64_t small = ascii | 0x20 * ones;
  const uint64_t letters = (small + (0x80 - 'a') * ones) & ~(small + (0x7F - 'z') * ones);
  const uint64_t digits = (ascii + (0x80 - '0') * ones) & ~(ascii + (0x7F - '9') * ones);
  return (letters | digits | bytes) >> 7 & ones;
}

static void find_plain_cuts(Passage *passage) {
  const uint8_t *bytes = passage->bytes;
  uint8_t *cuts = passage->cuts;
  uint64_t carried = passage->word == IN_SPACED_WORD;
  for (size_t at = 0, length = passage->length; at < length; at += 8) {
    const uint64_t after = word_bytes(load_word(bytes + at));
    const uint64_t before = after << 8 | carried;
    const uint64_t eight = (before & after) * CUT_IN_WORD + (after & ~before) * CUT_BEGINS_WORD +
                           (before & ~after) * CUT_ENDS_WORD;
    UNROLL
    for (size_t i = 0; i < 8; i++)
      cuts[at + i] = (uint8_t)(eight >> 8 * i);
    carried = after >> 56;
  }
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
  if (options & OPTION_WORDS)
    find_plain_cuts(passage);
  return true;
}

static ALWAYS_INLINE uint8_t cut_between(WordState before, WordState after, bool in_word) {
  const unsigned edges =
      (before != OUTSIDE_WORD) * CUT_ENDS_WORD | (after != OUTSIDE_WORD) * CUT_BEGINS_WORD;
  return (uint8_t)(in_word ? CUT_IN_WORD : edges);
}

// What a character of up to three bytes is known by. Four must be there.
static ALWAYS_INLINE uint32_t tag_of(const uint8_t *bytes, size_t size) {
  const uint32_t four =
      bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
  const uint32_t top = (uint32_t)1 << 8 * size;
  return (four & (top - 1)) | top;
}

// The letters of one alphabet never share a place.
static ALWAYS_INLINE KnownCharacter *known_place(KnownCharacter *known, uint32_t tag) {
  return &known[((tag & 0xFF) + 65 * ((tag >> 8) - 1) + (tag >> 16)) % (1 << KNOWN_BITS)];
}

// Adds symbols from `at` on for as long as their characters are known, and returns where it stops.
// Text mixes sizes of character at random, so nothing here branches on those.
static size_t fold_known(Passage *passage, Reader *reader, WordState *word, size_t at, size_t end) {
  const Passage own = *passage; // which the stores below cannot change
  const unsigned least_lead = reads_utf8(own.options) ? 0xC0 : 0x100;
  WordState before = *word;
  size_t offset = reader->next;
  for (; at < end && offset + 4 <= own.text.size; at++) {
    const unsigned lead = own.text.bytes[offset];
    const size_t size = 1 + (size_t)(lead >= least_lead) + (size_t)(lead >= least_lead + 0x20);
    const uint32_t tag = tag_of(own.text.bytes + offset, size);
    const KnownCharacter known = *known_place(own.known, tag);
    if ((known.tag & low_bits(TAG_STATE_SHIFT)) != tag)
      break;
    const WordState after = (WordState)(known.tag >> TAG_STATE_SHIFT);
    own.offsets[at] = offset;
    own.symbols[at] = known.symbol;
    own.bytes[at] = screened_byte(known.symbol);
    if (own.options & OPTION_WORDS)
      own.cuts[at] = cut_between(before, after, (before & after & IN_SPACED_WORD) != 0);
    before = after;
    offset += size;
  }
  reader->next = offset;
  *word = before;
  return at;
}

// The reader has just given a symbol, and stood between characters at `offset` before that.
static void learn_character(Passage *passage, const Reader *reader, size_t offset, Symbol symbol) {
  const uint8_t *bytes = passage->text.bytes + offset;
  if (reader->offset != offset || reader->gap || reader->pending || offset + 4 > passage->text.size)
    return;
  const size_t size = reader->next - offset;
  const bool is_whole =
      !reads_utf8(passage->options) || (bytes[0] < 0xF0 && size == announced_size(bytes[0]));
  if (!is_whole || (symbol >= 0x80 && (traits_of(symbol) & TRAIT_MARK)))
    return;
  WordState after = OUTSIDE_WORD;
  word_goes_on(&after, 0, symbol);
  const uint32_t tag = tag_of(bytes, size);
  *known_place(passage->known, tag) =
      (KnownCharacter){tag | (uint32_t)after << TAG_STATE_SHIFT, symbol};
}

static void fold_passage(Host *host, Passage *passage, Place origin) {
  const size_t size = passage->text.size;
  Reader reader;
  reader_start(&reader, host, passage->text, passage->options, origin);
  WordState word = passage->word;
  size_t end = passage_capacity(passage);
  size_t first_lap = 0; // its symbols, of which a ring needs only the lookahead again
  size_t at = 0;
  for (;; at++) {
    const bool is_between = !reader.pending && !reader.laps;
    if (is_between)
      first_lap = at = fold_known(passage, &reader, &word, at, end);
    const size_t offset = reader.next;
    Symbol symbol = 0;
    if (at >= end || !reader_next(&reader, &symbol))
      break;
    if (is_between)
      learn_character(passage, &reader, offset, symbol);
    passage->offsets[at] = reader.offset;
    passage->symbols[at] = symbol;
    passage->bytes[at] = screened_byte(symbol);
    if (passage->options & OPTION_WORDS) {
      const WordState before = word;
      const bool in_word = word_goes_on(&word, reader.gap, symbol);
      passage->cuts[at] = cut_between(before, word, in_word);
    }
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
  passage->cuts[passage->length] = CUT_ENDS_WORD;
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
