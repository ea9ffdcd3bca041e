// Holds each kernel's packed bytes, and the places that they lead back to, against the reader.
#include "core/trials.h"
#include "prefilter/blocks.h"
#include "support/guarded.h"

static Blocks blocks; // keeps its memory from one text to the next, as in a search

// Text that is scanned where it lies keeps its capitals, and the pattern has masks for them.
static uint8_t byte_at(size_t index, Symbol symbol, Options options) {
  const bool in_place = blocks.block.bytes != blocks.packed.bytes;
  return blocks.block.bytes[index] | (in_place ? packed_mask(symbol, options) : 0);
}

static bool packs_as_read(const Kernel *kernel, Text text, Options options) {
  Host host = {.kernel = kernel};
  Reader reader;
  reader_open(&reader, &host, text, options);
  blocks_start(&blocks, &host, text, options);
  Symbol symbol = 0;
  bool same = true;
  while (same && !blocks.block.is_last) {
    size_t index = blocks.origin.part;
    require(blocks_load(&blocks, text.size, 5), "memory for a block");
    for (Place last = {SIZE_MAX, 0}; same && index < blocks.block.starts; index++) {
      const Place place = blocks_place(&blocks, index);
      same = reader_next(&reader, &symbol) && place.offset == reader.offset &&
             byte_at(index, symbol, options) == packed_byte(symbol, options) &&
             (last.offset == SIZE_MAX ||
              place.part == (place.offset == last.offset ? last.part + 1 : 0)) &&
             (place.part || blocks_index(&blocks, place.offset) == index);
      last = place;
    }
  }
  return same && !reader_next(&reader, &symbol);
}

static void try_on_each_kernel(Bytes bytes, Options options) {
  const Text text = {guarded_copy(0, bytes, pick(2)), bytes.size};
  for (size_t kernel = 0; kernel < KERNEL_COUNT; kernel++) {
    if (kernel_at(kernel))
      check(packs_as_read(kernel_at(kernel), text, options), "packing with options %x on %s",
            options, kernel_at(kernel)->name);
  }
  free(bytes.data);
}

// Words of one alphabet take a shorter way, which must notice anything else in any lane. The guess
// at the alphabet is left over from the text before, whatever its options were.
static void try_alphabets(void) {
  static const uint32_t FIRST_LETTERS[] = {0x391, 0x410, 0x410, 0x430, 0x531, 0x5B0, 0x621, 0x660};
  static const char *const INTRUDERS[] = {
      "\x80",
      "\xBF\xBF",
      "\xD0",
      "\xD1",
      "\xC1\x81",
      "\xFF",
      "\xE2\x80",
      "«",
      "—",
      "ß",
      "😀",
      "\xCC\x81",
      "A Latin phrase that is longer than the widest vector, with 0-9 @[`{ in it too"};
  for (size_t i = 0; i < scaled(4000); i++) {
    Options options = (Options)pick(16) | (pick(2) ? OPTION_NOCASE : 0);
    if (!pick(8))
      options = pick(2) ? options | OPTION_IUPAC
                        : OPTION_BYTES | (options & (OPTION_NOCASE | OPTION_NOPUNCT));
    const uint32_t first = FIRST_LETTERS[i / 8 % COUNT_OF(FIRST_LETTERS)];
    Bytes bytes = bytes_of("", 0);
    for (size_t left = pick(100) ? pick(200) : 9000; left > 0; left--) {
      bytes_add_code_point(&bytes, pick(5) ? first + (uint32_t)pick(48) : (uint32_t)pick(128));
      repeat(&bytes, INTRUDERS[pick(COUNT_OF(INTRUDERS))], !pick(60));
    }
    try_on_each_kernel(bytes, options);
  }
}

// All characters of two and three bytes, with a little ASCII that moves them from lane to lane.
static void try_all_characters(void) {
  for (size_t i = 0; i < scaled(32); i++) {
    const Options options = (OPTION_NOVARIANT ^ (Options)i % 16) | (i / 16 ? OPTION_IUPAC : 0);
    Bytes all = bytes_of("", 0);
    for (uint32_t code = 0x80; code < 0x10000; code++) {
      bytes_add_code_point(&all, code);
      repeat(&all, pick(2) ? "a" : " ", !pick(8));
    }
    try_on_each_kernel(all, options);
  }
}

void try_packing(void) {
  try_all_characters();
  try_alphabets();
  blocks_free(&blocks);
}
