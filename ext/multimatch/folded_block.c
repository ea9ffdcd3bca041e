// Copies what is one byte a symbol already, and takes all else through the reader.
#include "multimatch/folded_block.h"

enum { KNOWN_BITS = 12, TAG_STATE_SHIFT = 25 };

static size_t folded_capacity(const FoldedBlock *block) {
  return FOLDED_STARTS + 2 * block->lookahead;
}

void folded_block_open(Host *host, FoldedBlock *block, Options options, size_t lookahead) {
  enum { EACH_SYMBOL = sizeof(uint64_t) + sizeof(Symbol) + 2 };
  block->options = options;
  block->lookahead = lookahead;
  const uint64_t known_size = sizeof(KnownCharacter) << KNOWN_BITS;
  block->known = host_zeroed(
      host, known_size + (FOLDED_STARTS + 2 * (uint64_t)lookahead + FOLDED_MARGIN) * EACH_SYMBOL,
      1);
  if (!block->known)
    return;
  const size_t capacity = folded_capacity(block);
  block->offsets = (void *)(block->known + (1 << KNOWN_BITS));
  block->symbols = (Symbol *)(block->offsets + capacity);
  block->cuts = (uint8_t *)(block->symbols + capacity);
  block->bytes = block->cuts + capacity + FOLDED_MARGIN;
}

void folded_block_free(FoldedBlock *block) {
  host_free(block->known);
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

static void find_plain_cuts(FoldedBlock *block) {
  const uint8_t *bytes = block->bytes;
  uint8_t *cuts = block->cuts;
  uint64_t carried = block->word == IN_SPACED_WORD;
  for (size_t at = 0, length = block->length; at < length; at += 8) {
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

static bool copy_plain(const Kernel *kernel, FoldedBlock *block) {
  const Options options = block->options;
  const uint8_t *bytes = block->text.bytes + block->offset;
  const size_t length = smaller(block->text.size - block->offset, folded_capacity(block));
  const bool takes_any_bytes = (options & (OPTION_BYTES | OPTION_NOCASE)) == OPTION_BYTES;
  if ((options & (OPTION_NOPUNCT | OPTION_IUPAC | OPTION_CYCLIC)) ||
      (!takes_any_bytes && !kernel->is_ascii(bytes, length)))
    return false;
  if (options & OPTION_NOCASE)
    kernel->lower_ascii(bytes, length, block->bytes);
  else
    memcpy(block->bytes, bytes, length);
  block->length = length;
  block->is_last = block->offset + length == block->text.size;
  block->starts = block->is_last ? length : length - block->lookahead;
  if (options & OPTION_WORDS)
    find_plain_cuts(block);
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

// The letters of one alphabet never share a slot.
static ALWAYS_INLINE KnownCharacter *known_slot(KnownCharacter *known, uint32_t tag) {
  return &known[((tag & 0xFF) + 65 * ((tag >> 8) - 1) + (tag >> 16)) % (1 << KNOWN_BITS)];
}

// Adds symbols from `at` on for as long as their characters are known, and returns where it stops.
// Text mixes sizes of character at random, so nothing here branches on those.
static size_t fold_known(FoldedBlock *block, Reader *reader, WordState *word, size_t at,
                         size_t end) {
  const FoldedBlock own = *block; // which the stores below cannot change
  const unsigned least_lead = reads_utf8(own.options) ? 0xC0 : 0x100;
  WordState before = *word;
  size_t offset = reader->next;
  for (; at < end && offset + 4 <= own.text.size; at++) {
    const unsigned lead = own.text.bytes[offset];
    const size_t size = 1 + (size_t)(lead >= least_lead) + (size_t)(lead >= least_lead + 0x20);
    const uint32_t tag = tag_of(own.text.bytes + offset, size);
    const KnownCharacter known = *known_slot(own.known, tag);
    if ((known.tag & low_bits(TAG_STATE_SHIFT)) != tag)
      break;
    const WordState after = (WordState)(known.tag >> TAG_STATE_SHIFT);
    own.offsets[at] = offset;
    own.symbols[at] = known.symbol;
    own.bytes[at] = byte_of_symbol(known.symbol);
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
static void learn_character(FoldedBlock *block, const Reader *reader, size_t offset,
                            Symbol symbol) {
  const uint8_t *bytes = block->text.bytes + offset;
  if (reader->offset != offset || reader->gap || reader->pending || offset + 4 > block->text.size)
    return;
  const size_t size = reader->next - offset;
  const bool is_whole =
      !reads_utf8(block->options) || (bytes[0] < 0xF0 && size == announced_size(bytes[0]));
  if (!is_whole || (symbol >= 0x80 && (traits_of(symbol) & TRAIT_MARK)))
    return;
  WordState after = OUTSIDE_WORD;
  word_goes_on(&after, 0, symbol);
  const uint32_t tag = tag_of(bytes, size);
  *known_slot(block->known, tag) =
      (KnownCharacter){tag | (uint32_t)after << TAG_STATE_SHIFT, symbol};
}

static void fold_block(Host *host, FoldedBlock *block, Place origin) {
  const size_t size = block->text.size;
  Reader reader;
  reader_start(&reader, host, block->text, block->options, origin);
  WordState word = block->word;
  size_t end = folded_capacity(block);
  size_t first_lap = 0; // its symbols, of which a ring needs only the lookahead again
  size_t at = 0;
  for (;; at++) {
    const bool is_between = !reader.pending && !reader.laps;
    if (is_between)
      first_lap = at = fold_known(block, &reader, &word, at, end);
    const size_t offset = reader.next;
    Symbol symbol = 0;
    if (at >= end || !reader_next(&reader, &symbol))
      break;
    if (is_between)
      learn_character(block, &reader, offset, symbol);
    block->offsets[at] = reader.offset;
    block->symbols[at] = symbol;
    block->bytes[at] = byte_of_symbol(symbol);
    if (block->options & OPTION_WORDS) {
      const WordState before = word;
      const bool in_word = word_goes_on(&word, reader.gap, symbol);
      block->cuts[at] = cut_between(before, word, in_word);
    }
    if (LIKELY(reader.offset < size))
      first_lap++;
    else
      end = smaller(end, first_lap + block->lookahead);
  }
  block->length = at;
  block->is_last = at < folded_capacity(block) || first_lap + block->lookahead <= at;
  block->starts = block->is_last ? first_lap : at - block->lookahead;
}

static void load_folded_block(Host *host, FoldedBlock *block, Place origin) {
  block->offset = origin.offset;
  if (block->options & OPTION_WORDS)
    block->word = word_state_at(host, &block->memo, block->text, block->options, origin);
  block->is_plain = copy_plain(host->kernel, block);
  if (!block->is_plain)
    fold_block(host, block, origin);
  block->cuts[block->length] = CUT_ENDS_WORD;
  host_spend(host, block->length);
}

void folded_block_start(Host *host, FoldedBlock *block, Text text) {
  block->text = text;
  block->passed = block->memo.offset = 0;
  if (block->options & OPTION_CYCLIC) { // a ring without a symbol would be read for ever
    Reader reader;
    Symbol first = 0;
    reader_open(&reader, host, text, block->options);
    if (!reader_next(&reader, &first)) {
      block->length = block->starts = 0;
      block->is_last = true;
      return;
    }
  }
  load_folded_block(host, block, (Place){0, 0});
}

void folded_block_advance(Host *host, FoldedBlock *block) {
  Place origin = {(size_t)folded_offset(block, block->starts), 0};
  while (folded_offset(block, block->starts - origin.part - 1) == origin.offset)
    origin.part++;
  block->passed += block->starts;
  load_folded_block(host, block, origin);
}
