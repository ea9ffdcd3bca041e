// Reads the text of HTML. It cuts tags as the HTML Standard's tokenizer does, but builds no tree.
#ifndef ZFUNC_HTML_H
#define ZFUNC_HTML_H

#include "analysis/markup/elements.h"
#include "analysis/markup/plain_writer.h"

// Starts zeroed, but for the writer. The rest is what is open, which lasts from call to call,
// because Markdown has its HTML in pieces.
typedef struct {
  PlainWriter *writer;
  const Element *raw; // or NULL
  size_t templates;
  size_t foreign_elements;
} HtmlReader;

PRIVATE void read_html(HtmlReader *html, Text source);

static inline bool html_is_hidden(const HtmlReader *html) {
  return html->templates > 0 || (html->raw && (html->raw->traits & ELEMENT_HIDDEN));
}

// Writes text that has no markup, unless it is within an element that is not shown.
static inline void html_write(HtmlReader *html, Text text) {
  if (!html_is_hidden(html))
    plain_write(html->writer, text);
}

static inline void html_gap(HtmlReader *html, PlainGap gap) {
  if (!html_is_hidden(html))
    plain_gap(html->writer, gap);
}

#endif
