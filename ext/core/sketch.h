// Makes the sketch of a stretch of text (see Sketch in kernel.h), and finds the way back from it.
#ifndef ZFUNC_SKETCH_H
#define ZFUNC_SKETCH_H

#include "core/reader.h"

// Sketches the text from a character on, until the sketch is full. Returns the offset it reached.
PRIVATE size_t sketch_fill(Host *host, Sketch *sketch, Text text, Options options, size_t from);

// The place of a sketch byte. `piece` starts at 0 and keeps our place while the indexes rise.
PRIVATE Place sketch_place(const Sketch *sketch, size_t index, size_t *piece);

// The index of the first byte of the character at `offset`, which has one. Moves `piece` there.
PRIVATE size_t sketch_index(const Sketch *sketch, size_t offset, size_t *piece);

#endif
