// Reads the strings and numbers of JSON, as RFC 8259 defines it.
#ifndef ZFUNC_JSON_H
#define ZFUNC_JSON_H

#include "analysis/markup/plain_writer.h"

// False if the source is not JSON, and then what was written means nothing.
PRIVATE bool read_json(PlainWriter *writer, Text source);

#endif
