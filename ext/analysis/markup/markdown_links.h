// The parts of Markdown's links. Each function that is named for an end gives 0 if there is none.
#ifndef ZFUNC_MARKDOWN_LINKS_H
#define ZFUNC_MARKDOWN_LINKS_H

#include "base/text.h"

// Whether a backslash stands there, before a character that it can escape.
PRIVATE bool has_escape_at(Text text, size_t at);

// Of `[label]`.
PRIVATE size_t link_label_end(Text text, size_t at);

// The same for labels that differ only in letter case and white space, and 0 for a blank one.
PRIVATE uint64_t link_label_hash(Text label);

// Of `(destination "title")`.
PRIVATE size_t link_target_end(Text text, size_t at);

// Of `[label]: destination "title"`, with its line.
PRIVATE size_t link_definition_end(Text text, size_t at);

// Of `<scheme:address>` or `<name@host>`.
PRIVATE size_t autolink_end(Text text, size_t at);

#endif
