// The memory of packed blocks.
#include "prefilter/blocks.h"

static bool size_for(Blocks *blocks, size_t lookahead) {
  enum { PIECES = 512, USUAL_LOOKAHEAD = 2 * HEAD_MAX };
  Packed *packed = &blocks->packed;
  lookahead = larger(lookahead, USUAL_LOOKAHEAD);
  const size_t length = BLOCK_SYMBOLS + 16 * (lookahead - USUAL_LOOKAHEAD);
  const size_t pieces = PIECES + 2 * lookahead; // each has a symbol at least
  const size_t pieces_size = pieces * sizeof(Piece);
  Piece *memory =
      host_resize(blocks->host, packed->pieces, pieces_size + length + PACKED_SPARE_BYTES, 1);
  if (!memory)
    return false;
  *packed = (Packed){.bytes = (uint8_t *)memory + pieces_size,
                     .length_limit = length,
                     .pieces = memory,
                     .piece_limit = pieces};
  blocks->packed_lookahead = lookahead + 1;
  return true;
}

size_t blocks_pack(Blocks *blocks, size_t limit, size_t lookahead) {
  if (lookahead >= blocks->packed_lookahead && !size_for(blocks, lookahead))
    return blocks->offset;
  if (blocks->rules_options != blocks->options) {
    blocks->rules_options = blocks->options;
    blocks->rules = packing_rules(blocks->options);
  }
  const size_t end =
      packed_fill(blocks->host, &blocks->packed, &blocks->rules,
                  text_between(blocks->text, 0, limit), blocks->options, blocks->offset);
  blocks->block.bytes = blocks->packed.bytes;
  blocks->block.length = blocks->packed.length;
  blocks->piece = 0;
  return end;
}

void blocks_free(Blocks *blocks) {
  host_free(blocks->packed.pieces);
}
