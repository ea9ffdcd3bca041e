// What Markdown takes for HTML. Its rules are stricter than a browser's, so that `a <b` is text.
#ifndef ZFUNC_MARKDOWN_TAGS_H
#define ZFUNC_MARKDOWN_TAGS_H

#include "base/text.h"

// By what ends it.
typedef enum {
  RAW_HTML_NONE,
  RAW_HTML_COMMENT,
  RAW_HTML_INSTRUCTION,
  RAW_HTML_CDATA,
  RAW_HTML_DECLARATION,
  RAW_HTML_VERBATIM,      // a block that goes on to an end tag such as </pre>
  RAW_HTML_TO_BLANK_LINE, // any other block
} RawHtml;

// The end of the tag, comment or the like at a `<`, or 0. `unclosed` starts as 0 for a text, and
// remembers which kinds have no end in it.
PRIVATE size_t inline_html_end(Text text, size_t at, unsigned *unclosed);

// The kind of HTML block that a line starts, given without its indentation.
PRIVATE RawHtml html_block_started_by(Text line, bool in_paragraph);

PRIVATE bool is_last_line_of_html(RawHtml kind, Text line);

#endif
