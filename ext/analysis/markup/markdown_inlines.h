// Reads what is within a Markdown paragraph, heading or table cell.
#ifndef ZFUNC_MARKDOWN_INLINES_H
#define ZFUNC_MARKDOWN_INLINES_H

#include "analysis/markup/markdown_emphasis.h"
#include "base/sort.h"

// Starts zeroed, but for the first. The lists are reused from block to block.
typedef struct {
  HtmlReader *html;
  KeyedList labels; // by link_label_hash, of all the document's link definitions, sorted
  ByteRoles roles;
  DelimiterRuns runs;
  NumberList brackets; // the offsets of each `[` and `![` that is open
} InlineReader;

PRIVATE void read_inlines(InlineReader *reader, Text text, bool is_table_cell);

PRIVATE void inline_reader_free(InlineReader *reader);

#endif
