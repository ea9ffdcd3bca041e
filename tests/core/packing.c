// Holds each kernel's packed bytes, and the places that they lead back to, against the reader.
#include "core/trials.h"
#include "prefilter/blocks.h"
#include "support/guarded.h"

static Blocks blocks; // keeps its memory from one text to the next, as in a search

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
             blocks.block.bytes[index] == packed_byte(symbol, options) &&
             (last.offset == SIZE_MAX ||
              place.part == (place.offset == last.offset ? last.part + 1 : 0)) &&
             (place.part || blocks_index(&blocks, place.offset) == index);
      last = place;
    }
  }
  return same && !reader_next(&reader, &symbol);
}

// All characters of two and three bytes, with a little ASCII that moves them from lane to lane.
void try_packing(void) {
  for (size_t i = 0; i < scaled(32); i++) {
    const Options options = (OPTION_NOVARIANT ^ (Options)i % 16) | (i / 16 ? OPTION_IUPAC : 0);
    Bytes all = bytes_of("", 0);
    for (uint32_t code = 0x80; code < 0x10000; code++) {
      bytes_add_code_point(&all, code);
      repeat(&all, pick(2) ? "a" : " ", !pick(8));
    }
    const Text text = {guarded_copy(0, all, true), all.size};
    for (size_t kernel = 0; kernel < KERNEL_COUNT; kernel++) {
      if (kernel_at(kernel))
        check(packs_as_read(kernel_at(kernel), text, options), "packing with options %x on %s",
              options, kernel_at(kernel)->name);
    }
    free(all.data);
  }
  blocks_free(&blocks);
}
