// What one line of Markdown looks like by itself. A line is given without its indentation and
// without its end.
#ifndef ZFUNC_MARKDOWN_LINES_H
#define ZFUNC_MARKDOWN_LINES_H

#include "base/text.h"

PRIVATE Text without_trailing_spaces(Text text);

PRIVATE bool is_thematic_break(Text line);

// The line under a heading.
PRIVATE bool is_setext_underline(Text line);

// Whether it starts with one to six `#` and a space.
PRIVATE bool read_atx_heading(Text line, Text *heading);

// The backticks or tildes with which it opens a block of code, or an empty text.
PRIVATE Text opening_fence(Text line);

PRIVATE bool is_closing_fence(Text line, Text opening);

// The size of its bullet or its number with the dot, or 0.
PRIVATE size_t list_marker_size(Text line, bool in_paragraph);

// Whether it starts with `[ ]` or `[x]`, and a space.
PRIVATE bool has_task_marker(Text line);

// Takes the cells of a table's row in turn. `at` starts as 0.
PRIVATE bool next_table_cell(Text row, size_t *at, Text *cell);

// How many columns a table has that starts with these two lines, or 0 if none does.
PRIVATE size_t table_columns(Text header, Text delimiters);

#endif
