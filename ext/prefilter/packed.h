// Makes the sketch of a stretch of text (see Packed in kernel.h), and finds the way back from it.
#ifndef ZFUNC_PACKED_H
#define ZFUNC_PACKED_H

#include "text/reader.h"

// Sketches the text from a character on, until the sketch is full. Returns the offset it reached.
PRIVATE size_t packed_fill(Host *host, Packed *sketch, Text text, Options options, size_t from);

// The place of a sketch byte. `piece` starts at 0 and keeps our place while the indexes rise.
PRIVATE Place packed_place(const Packed *sketch, size_t index, size_t *piece);

// The index of the first byte of the character at `offset`, which has one. Moves `piece` there.
PRIVATE size_t packed_index(const Packed *sketch, size_t offset, size_t *piece);

#endif
