// Cuts a text into blocks that kernels can scan, with one byte for each symbol. A block is the text
// itself where it is like that already, and a packed copy elsewhere.
#ifndef ZFUNC_BLOCKS_H
#define ZFUNC_BLOCKS_H

#include "prefilter/packed.h"

typedef struct {
  const uint8_t *bytes;
  size_t length;
  size_t starts; // the rest of the block is only there for these to look into
  bool is_last;
} Block;

// The packed bytes from a start on.
static inline Text block_from(const Block *block, size_t start) {
  return (Text){block->bytes + start, block->length - start};
}

// Starts zeroed, and keeps its memory from one text to the next.
typedef struct {
  Host *host;
  Text text;
  Options options;
  Place origin; // of the next block
  Block block;
  size_t offset; // of the block's first character
  size_t piece;
  Packed packed;
  size_t packed_lookahead; // the least that its memory is too small for
  Options rules_options;   // those that `rules` are for; zeroed, they fit a search without any
  PackRules rules;
} Blocks;

enum {
  BLOCK_SYMBOLS = 4096,     // with its source, stays in the first-level cache
  BLOCK_OF_BYTES = 1 << 15, // needs no copy, but the prefilter learns between blocks
};

static ALWAYS_INLINE void blocks_start(Blocks *blocks, Host *host, Text text, Options options) {
  blocks->host = host;
  blocks->text = text;
  blocks->options = options;
  blocks->origin = (Place){0, 0};
  blocks->block.starts = 0;
  blocks->block.is_last = false;
}

PRIVATE void blocks_free(Blocks *blocks);

static ALWAYS_INLINE Place blocks_place(Blocks *blocks, size_t index) {
  if (blocks->block.bytes == blocks->packed.bytes)
    return packed_place(&blocks->packed, blocks->text, blocks->options, index, &blocks->piece);
  return (Place){blocks->offset + index, 0};
}

// The index of the character at `offset`, which is in the block and has a symbol.
static inline size_t blocks_index(Blocks *blocks, size_t offset) {
  if (blocks->block.bytes == blocks->packed.bytes)
    return packed_index(&blocks->packed, offset, &blocks->piece);
  return offset - blocks->offset;
}

// Makes a packed block, and returns the offset of its end.
PRIVATE size_t blocks_pack(Blocks *blocks, size_t limit, size_t lookahead);

// Loads the block at the origin, whose first start is then `origin.part`, and moves the origin on.
// Each start has `lookahead` more symbols in the block, unless the text ends first. The block ends
// at the offset `limit` or before, so that must leave room for more than the lookahead.
static ALWAYS_INLINE bool blocks_load(Blocks *blocks, size_t limit, size_t lookahead) {
  const Options options = blocks->options;
  Block *block = &blocks->block;
  const size_t offset = blocks->offset = blocks->origin.offset;
  const size_t room = reads_utf8(options) ? BLOCK_SYMBOLS : BLOCK_OF_BYTES;
  block->bytes = blocks->text.bytes + offset;
  block->length = smaller(limit - offset, room + 16 * lookahead);
  size_t end = offset + block->length;
  if (!needs_no_packing(options) ||
      (reads_utf8(options) && !blocks->host->kernel->is_ascii(block->bytes, block->length))) {
    end = blocks_pack(blocks, limit, lookahead);
    if (blocks->host->status != STATUS_OK)
      return false;
  }
  block->starts = block->length;
  block->is_last = end == blocks->text.size;
  if (LIKELY(block->is_last))
    return true;
  block->starts -= lookahead;
  blocks->origin = blocks_place(blocks, block->starts);
  blocks->piece = 0;
  return host_spend(blocks->host, block->length);
}

#endif
