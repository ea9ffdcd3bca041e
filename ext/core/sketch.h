// Makes the sketch of a stretch of text (see Sketch in kernel.h), and finds the way back from it.
#ifndef ZFUNC_SKETCH_H
#define ZFUNC_SKETCH_H

#include "core/reader.h"

// Sketches the text from a character on, until the sketch has `wanted` bytes (at most SKETCH_MAX)
// or all the pieces it can hold. Returns the offset it reached.
PRIVATE size_t sketch_fill(Host *host, Sketch *sketch, Text text, Options options, size_t from,
                           size_t wanted);

// The place of a sketch byte. `piece` starts at 0 and keeps our place while the indexes rise.
PRIVATE Place sketch_place(const Sketch *sketch, size_t index, size_t *piece);

#endif
