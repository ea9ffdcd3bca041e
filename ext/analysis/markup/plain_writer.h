// Collects plain text, and reduces what lies between its words to one space or one newline.
#ifndef ZFUNC_PLAIN_WRITER_H
#define ZFUNC_PLAIN_WRITER_H

#include "base/list.h"

// Of two gaps that meet, the wider one remains.
typedef enum { PLAIN_GAP_NONE, PLAIN_GAP_SPACE, PLAIN_GAP_BLOCK } PlainGap;

typedef struct {
  Host *host;
  ByteList *plain;
  size_t start; // what the list held before
  PlainGap gap; // is written only once more text follows
} PlainWriter;

static inline void plain_gap(PlainWriter *writer, PlainGap gap) {
  writer->gap = gap > writer->gap ? gap : writer->gap;
}

// Unicode's White_Space and NUL count as white space.
PRIVATE void plain_write(PlainWriter *writer, Text text);

// Writes U+FFFD for a surrogate, and for a number beyond Unicode.
PRIVATE void plain_write_code_point(PlainWriter *writer, uint32_t code);

#endif
