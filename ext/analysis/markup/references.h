// HTML's character references, such as &eacute; and &#233;.
#ifndef ZFUNC_REFERENCES_H
#define ZFUNC_REFERENCES_H

#include "analysis/markup/plain_writer.h"

// In an attribute, a name without its semicolon is not decoded before a letter, a digit or `=`.
PRIVATE void write_with_references(PlainWriter *writer, Text text, bool in_attribute);

// The end of the reference at an ampersand by Markdown's stricter rules, or 0.
PRIVATE size_t strict_reference_end(Text text, size_t at);

#endif
