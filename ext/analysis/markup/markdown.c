// Cuts Markdown into blocks, line by line. A link may come before its definition, so a document
// that can have definitions is cut twice: once to collect their labels, and once to write.
#include "analysis/markup/markdown.h"

#include "analysis/markup/markdown_inlines.h"
#include "analysis/markup/markdown_lines.h"
#include "analysis/markup/markdown_links.h"
#include "analysis/markup/markdown_tags.h"
#include "analysis/markup/syntax.h"

enum {
  CONTAINERS_MAX = 32, // the markers of deeper quotes and lists are text
  CODE_INDENT = 4,
  TAB_STOP = 4,
  QUOTE_CONTAINER = 0,
};

typedef enum { LEAF_NONE, LEAF_PARAGRAPH, LEAF_TABLE, LEAF_FENCED_CODE, LEAF_CODE, LEAF_HTML } Leaf;

// What is left of a line after the markers that have been taken.
typedef struct {
  Text rest;     // starts after any indentation
  size_t column; // of the rest, modulo the tab stop
  size_t indent; // in columns, as far as no container has taken it
  bool is_quoted;
  bool is_task; // so the rest starts a paragraph, whatever it looks like
} MarkdownLine;

typedef struct {
  Host *host;
  InlineReader inlines;
  bool collects_labels;               // and writes nothing
  uint8_t containers[CONTAINERS_MAX]; // the indent of a list item's content, or QUOTE_CONTAINER
  size_t depth;
  bool is_item_empty; // the innermost container is an item with nothing in it yet
  Leaf leaf;
  Text fence;
  RawHtml html_kind;
  size_t columns;
  // The lines of a paragraph or an HTML block. They stay in the source, with their indentation,
  // unless the markers of a quote lie between them.
  Text lines;
  size_t last_line; // its offset
  ByteList joined;
} BlockReader;

static void take_line_marker(MarkdownLine *line, size_t size) {
  size_t column = line->column + size;
  line->indent = 0;
  for (uint8_t byte = 0; (byte = peek_byte(line->rest, size)) == ' ' || byte == '\t'; size++) {
    const size_t width = byte == ' ' ? 1 : TAB_STOP - column % TAB_STOP;
    column += width;
    line->indent = smaller(line->indent + width, INT32_MAX);
  }
  line->column = column % TAB_STOP;
  line->rest = text_between(line->rest, size, line->rest.size);
}

static bool take_quote_marker(MarkdownLine *line) {
  if (line->indent >= CODE_INDENT || peek_byte(line->rest, 0) != '>')
    return false;
  take_line_marker(line, 1);
  line->indent -= line->indent > 0;
  line->is_quoted = true;
  return true;
}

static void add_leaf_line(BlockReader *blocks, const MarkdownLine *line) {
  const Text rest = line->rest;
  if (blocks->lines.size == 0) {
    blocks->lines = rest;
  } else if (!line->is_quoted && blocks->joined.count == 0) {
    blocks->lines.size = (size_t)(rest.bytes - blocks->lines.bytes) + rest.size;
  } else {
    if (blocks->joined.count == 0)
      bytes_append(blocks->host, &blocks->joined, blocks->lines);
    bytes_append(blocks->host, &blocks->joined, text_of("\n"));
    bytes_append(blocks->host, &blocks->joined, rest);
    blocks->lines = bytes_text(&blocks->joined);
  }
  blocks->last_line = blocks->lines.size - smaller(rest.size, blocks->lines.size);
}

static void write_inlines(BlockReader *blocks, Text text, bool is_table_cell) {
  if (!blocks->collects_labels && text.size > 0)
    read_inlines(&blocks->inlines, without_trailing_spaces(text), is_table_cell);
}

// False if it holds nothing but link definitions.
static bool write_paragraph(BlockReader *blocks, Text text) {
  size_t at = 0;
  for (size_t end = 0; (end = link_definition_end(text, at)); at = end) {
    if (!host_spend(blocks->host, end - at))
      break;
    const Text label = text_between(text, at + 1, link_label_end(text, at) - 1);
    if (blocks->collects_labels)
      keyed_append(blocks->host, &blocks->inlines.labels, link_label_hash(label), 0);
  }
  write_inlines(blocks, text_between(text, at, text.size), false);
  return at < text.size;
}

static void write_table_row(BlockReader *blocks, Text row) {
  Text cell;
  size_t at = 0;
  for (size_t i = 0; i < blocks->columns && next_table_cell(row, &at, &cell); i++)
    write_inlines(blocks, cell, true);
}

static void write_code_line(BlockReader *blocks, Text line) {
  if (!blocks->collects_labels) {
    html_write(blocks->inlines.html, line);
    html_gap(blocks->inlines.html, PLAIN_GAP_SPACE);
  }
}

// True if that wrote a paragraph.
static bool close_leaf(BlockReader *blocks) {
  const bool wrote = blocks->leaf == LEAF_PARAGRAPH && write_paragraph(blocks, blocks->lines);
  if (blocks->leaf == LEAF_HTML && !blocks->collects_labels)
    read_html(blocks->inlines.html, blocks->lines);
  html_gap(blocks->inlines.html, PLAIN_GAP_BLOCK);
  blocks->leaf = LEAF_NONE;
  blocks->lines.size = blocks->joined.count = 0;
  return wrote;
}

// Ends the leaf, and the containers that the line does not continue.
static void start_leaf(BlockReader *blocks, size_t depth, Leaf leaf) {
  close_leaf(blocks);
  blocks->depth = depth;
  blocks->leaf = leaf;
}

// Takes the markers and indents of the open containers, and gives how many of them go on.
static size_t continue_containers(const BlockReader *blocks, MarkdownLine *line) {
  size_t depth = 0;
  for (; depth < blocks->depth; depth++) {
    const size_t indent = blocks->containers[depth];
    if (indent == QUOTE_CONTAINER) {
      if (!take_quote_marker(line))
        break;
    } else if (line->indent >= indent) {
      line->indent -= indent;
    } else if (line->rest.size > 0 || (blocks->is_item_empty && depth + 1 == blocks->depth)) {
      break;
    }
  }
  return depth;
}

// Gives the indent of the item's content, or 0 if the line starts no item.
static size_t take_list_marker(MarkdownLine *line, bool in_paragraph) {
  const size_t size = line->indent < CODE_INDENT ? list_marker_size(line->rest, in_paragraph) : 0;
  if (!size || is_thematic_break(line->rest))
    return 0;
  const size_t before = line->indent;
  take_line_marker(line, size);
  const size_t padding = line->rest.size == 0 || line->indent > CODE_INDENT ? 1 : line->indent;
  line->indent -= smaller(padding, line->indent);
  return before + size + padding;
}

// Gives the new depth.
static size_t open_containers(BlockReader *blocks, MarkdownLine *line, size_t depth) {
  size_t indent = QUOTE_CONTAINER;
  while (depth < CONTAINERS_MAX) {
    const bool in_paragraph = blocks->leaf == LEAF_PARAGRAPH && depth == blocks->depth;
    const size_t item = take_list_marker(line, in_paragraph);
    if (!item && !take_quote_marker(line))
      break;
    indent = item;
    blocks->containers[depth++] = (uint8_t)indent;
    start_leaf(blocks, depth, LEAF_NONE);
  }
  blocks->is_item_empty = indent != QUOTE_CONTAINER && line->rest.size == 0;
  line->is_task = indent != QUOTE_CONTAINER && line->indent == 0 && has_task_marker(line->rest);
  if (line->is_task) {
    take_line_marker(line, strlen("[ ]"));
    line->indent = 0;
  }
  return depth;
}

// For the leaves in which no other block can start. False if the line is not part of one.
static bool continue_verbatim_leaf(BlockReader *blocks, const MarkdownLine *line) {
  if (blocks->leaf == LEAF_HTML) {
    add_leaf_line(blocks, line);
    if (is_last_line_of_html(blocks->html_kind, line->rest))
      close_leaf(blocks);
    return true;
  }
  const bool is_indented = line->indent >= CODE_INDENT || line->rest.size == 0;
  if (blocks->leaf != LEAF_FENCED_CODE && (blocks->leaf != LEAF_CODE || !is_indented))
    return false;
  if (!is_indented && is_closing_fence(line->rest, blocks->fence))
    close_leaf(blocks);
  else
    write_code_line(blocks, line->rest);
  return true;
}

// Whether the line makes the paragraph above it a heading, or its last line a table's header.
static bool convert_paragraph(BlockReader *blocks, Text line) {
  if (is_setext_underline(line))
    return close_leaf(blocks);
  const Text header = text_between(blocks->lines, blocks->last_line, blocks->lines.size);
  blocks->columns = table_columns(header, line);
  if (blocks->columns == 0)
    return false;
  write_paragraph(blocks, text_between(blocks->lines, 0, blocks->last_line));
  write_table_row(blocks, header);
  blocks->leaf = LEAF_NONE;
  start_leaf(blocks, blocks->depth, LEAF_TABLE);
  return true;
}

// Whether the line, which is not indented, starts a leaf that has a marker.
static bool start_marked_leaf(BlockReader *blocks, const MarkdownLine *line, size_t depth) {
  const bool in_paragraph = blocks->leaf == LEAF_PARAGRAPH && depth == blocks->depth;
  if (in_paragraph && convert_paragraph(blocks, line->rest))
    return true;
  Text heading = text_of("");
  if (read_atx_heading(line->rest, &heading) || is_thematic_break(line->rest)) {
    start_leaf(blocks, depth, LEAF_NONE);
    write_inlines(blocks, heading, false);
    return true;
  }
  blocks->fence = opening_fence(line->rest);
  if (blocks->fence.size > 0) {
    start_leaf(blocks, depth, LEAF_FENCED_CODE);
    return true;
  }
  const RawHtml html_kind = html_block_started_by(line->rest, blocks->leaf == LEAF_PARAGRAPH);
  if (html_kind == RAW_HTML_NONE)
    return false;
  start_leaf(blocks, depth, LEAF_HTML);
  blocks->html_kind = html_kind;
  return continue_verbatim_leaf(blocks, line);
}

static void read_markdown_line(BlockReader *blocks, Text text) {
  MarkdownLine line = {.rest = text};
  take_line_marker(&line, 0);
  size_t depth = continue_containers(blocks, &line);
  if (depth == blocks->depth && continue_verbatim_leaf(blocks, &line))
    return;
  depth = open_containers(blocks, &line, depth);
  if (line.rest.size == 0) {
    start_leaf(blocks, depth, LEAF_NONE);
  } else if (line.indent < CODE_INDENT && !line.is_task &&
             start_marked_leaf(blocks, &line, depth)) {
    return;
  } else if (blocks->leaf == LEAF_PARAGRAPH) { // even if its containers' markers are left out
    add_leaf_line(blocks, &line);
  } else if (line.indent >= CODE_INDENT) {
    start_leaf(blocks, depth, LEAF_CODE);
    write_code_line(blocks, line.rest);
  } else if (blocks->leaf == LEAF_TABLE && depth == blocks->depth) {
    write_table_row(blocks, line.rest);
  } else {
    start_leaf(blocks, depth, LEAF_PARAGRAPH);
    add_leaf_line(blocks, &line);
  }
}

static void read_markdown_blocks(BlockReader *blocks, Text source) {
  enum { WORK_OF_A_LINE = 32 };
  size_t feed = offset_of_byte(source, 0, '\n');
  for (size_t at = 0; at < source.size;) {
    feed = feed < at ? offset_of_byte(source, at, '\n') : feed;
    const size_t end = offset_of_byte(text_between(source, 0, feed), at, '\r');
    if (!host_spend(blocks->host, end - at + WORK_OF_A_LINE))
      return;
    read_markdown_line(blocks, text_between(source, at, end));
    at = end + 1 == feed ? end + 2 : end + 1;
  }
  start_leaf(blocks, 0, LEAF_NONE);
}

void read_markdown(HtmlReader *html, Text source) {
  BlockReader blocks = {.host = html->writer->host, .inlines = {.html = html}};
  KeyedList *labels = &blocks.inlines.labels;
  if (offset_of_string(source, 0, "]:") < source.size) {
    blocks.collects_labels = true;
    read_markdown_blocks(&blocks, source);
    blocks.collects_labels = false;
  }
  if (labels->count == 0 || sort_keyed(blocks.host, labels->at, labels->count))
    read_markdown_blocks(&blocks, source);
  inline_reader_free(&blocks.inlines);
  host_free(blocks.joined.at);
}
