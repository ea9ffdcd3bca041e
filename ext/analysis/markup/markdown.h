// Reads the text of CommonMark, with GitHub's tables, strikethrough and task lists.
#ifndef ZFUNC_MARKDOWN_H
#define ZFUNC_MARKDOWN_H

#include "analysis/markup/html.h"

PRIVATE void read_markdown(HtmlReader *html, Text source);

#endif
