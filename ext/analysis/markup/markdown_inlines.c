// One pass gives each byte its role. Each step takes an offset and gives the next one.
#include "analysis/markup/markdown_inlines.h"

#include "analysis/markup/markdown_links.h"
#include "analysis/markup/markdown_tags.h"
#include "analysis/markup/references.h"
#include "analysis/markup/syntax.h"

enum { BACKTICKS_MAX = 80 }; // a longer run is text

typedef struct {
  InlineReader *reader;
  Host *host;
  Text text;
  bool is_table_cell;
  size_t last_link; // links do not nest, so no `[` before it can start one
  unsigned unclosed_html;
  // Once a search has reached the end, these say whether another can succeed.
  bool has_seen_all_backticks;
  uint32_t last_backticks[BACKTICKS_MAX + 1]; // by the size of the run
} InlineScan;

static size_t assign_up_to(InlineScan *scan, size_t from, size_t to, ByteRole role) {
  roles_assign(&scan->reader->roles, from, to, role);
  return to;
}

static size_t closing_backticks(InlineScan *scan, size_t at, size_t size) {
  const Text text = scan->text;
  if (size > BACKTICKS_MAX || (scan->has_seen_all_backticks && scan->last_backticks[size] < at))
    return 0;
  while ((at = offset_of_byte(text, at, '`')) < text.size) {
    const size_t found = after_run(text, at, '`') - at;
    if (found == size)
      return at;
    if (found <= BACKTICKS_MAX && !scan->has_seen_all_backticks)
      scan->last_backticks[found] = (uint32_t)at;
    at += found;
  }
  scan->has_seen_all_backticks = true;
  return 0;
}

static size_t scan_code_span(InlineScan *scan, size_t at) {
  const Text text = scan->text;
  size_t from = after_run(text, at, '`');
  size_t to = closing_backticks(scan, from, from - at);
  if (!to)
    return from;
  const size_t end = to + from - at;
  const size_t content = after_spaces(text, from);
  if (content > from && content < to && is_ascii_space(text.bytes[to - 1])) {
    // One space on each side is padding. The indentation of a line is not a second one.
    from = is_one_of(text.bytes[from], "\n\r") ? content : from + 1;
    size_t space = to - 1;
    while (is_ascii_space(text.bytes[space - 1]) && text.bytes[space] != '\n')
      space--;
    to = text.bytes[space] == '\n' ? space - (text.bytes[space - 1] == '\r') : to - 1;
  }
  assign_up_to(scan, at, from, BYTE_DROPPED);
  for (size_t i = from; scan->is_table_cell && i < to; i++) {
    if (has_string_at(text, i, "\\|"))
      assign_up_to(scan, i, i + 1, BYTE_DROPPED);
  }
  return assign_up_to(scan, to, end, BYTE_DROPPED);
}

static size_t scan_backslash(InlineScan *scan, size_t at) {
  const bool breaks_line = is_one_of(peek_byte(scan->text, at + 1), "\n\r");
  if (!breaks_line && !has_escape_at(scan->text, at))
    return at + 1;
  assign_up_to(scan, at, at + 1, BYTE_DROPPED);
  return assign_up_to(scan, at + 1, at + 2, breaks_line ? BYTE_GAP : BYTE_SHOWN);
}

static size_t scan_angle_bracket(InlineScan *scan, size_t at) {
  size_t end = autolink_end(scan->text, at);
  if (end) {
    assign_up_to(scan, at, at + 1, BYTE_DROPPED);
    return assign_up_to(scan, end - 1, end, BYTE_DROPPED);
  }
  end = inline_html_end(scan->text, at, &scan->unclosed_html);
  return end ? assign_up_to(scan, at, end, BYTE_HTML) : at + 1;
}

static void open_bracket(InlineScan *scan, size_t at) {
  NumberList *brackets = &scan->reader->brackets;
  if (brackets->count == OPEN_MARKERS_MAX) {
    brackets->count /= 2;
    memcpy(brackets->at, brackets->at + brackets->count, brackets->count * sizeof *brackets->at);
  }
  numbers_append(scan->host, brackets, (uint32_t)at);
}

static bool is_defined_label(const InlineScan *scan, size_t from, size_t to) {
  const Text label = text_between(scan->text, from + 1, to - 1);
  return keyed_find(&scan->reader->labels, link_label_hash(label)) != NULL;
}

// The end of the link whose text, with its brackets, is from `from` to `to`, or 0.
static size_t link_end(const InlineScan *scan, size_t from, size_t to) {
  size_t end = link_target_end(scan->text, to);
  if (end || scan->reader->labels.count == 0)
    return end;
  end = link_label_end(scan->text, to);
  if (end > to + 2)
    return is_defined_label(scan, to, end) ? end : 0;
  const bool is_label = link_label_end(scan->text, from) == to;
  return is_label && is_defined_label(scan, from, to) ? larger(end, to) : 0;
}

static size_t close_bracket(InlineScan *scan, size_t at) {
  InlineReader *reader = scan->reader;
  if (reader->brackets.count == 0)
    return at + 1;
  const size_t from = reader->brackets.at[--reader->brackets.count];
  const bool is_image = scan->text.bytes[from] == '!';
  const size_t bracket = from + is_image;
  const size_t end = is_image || from >= scan->last_link ? link_end(scan, bracket, at + 1) : 0;
  if (!end)
    return at + 1;
  close_emphasis(&reader->runs, &reader->roles, from);
  scan->last_link = is_image ? scan->last_link : from;
  const ByteRole edge = is_image ? BYTE_GAP : BYTE_DROPPED;
  assign_up_to(scan, from, bracket + 1, edge);
  assign_up_to(scan, at, at + 1, edge);
  return assign_up_to(scan, at + 1, end, BYTE_DROPPED);
}

static size_t scan_inline(InlineScan *scan, size_t at) {
  const Text text = scan->text;
  switch (text.bytes[at]) {
  case '\\':
    return scan_backslash(scan, at);
  case '`':
    return scan_code_span(scan, at);
  case '<':
    return scan_angle_bracket(scan, at);
  case '&':
    return larger(at + 1, assign_up_to(scan, at, strict_reference_end(text, at), BYTE_HTML));
  case '*':
  case '_':
  case '~':
    return add_delimiter_run(scan->host, &scan->reader->runs, &scan->reader->roles, text, at);
  case '!':
    if (peek_byte(text, at + 1) != '[')
      return at + 1;
    open_bracket(scan, at);
    return at + 2;
  case '[':
    open_bracket(scan, at);
    return at + 1;
  case ']':
    return close_bracket(scan, at);
  case '\n':
  case '\r':
    if (at >= 2 && has_string_at(text, at - 2, "  "))
      assign_up_to(scan, at, at + 1, BYTE_GAP);
    return after_spaces(text, at);
  default:
    do
      at++;
    while (is_ascii_alphanumeric(peek_byte(text, at)));
    return at;
  }
}

void read_inlines(InlineReader *reader, Text text, bool is_table_cell) {
  HtmlReader *html = reader->html;
  InlineScan scan = {
      .reader = reader, .host = html->writer->host, .text = text, .is_table_cell = is_table_cell};
  if (!roles_reset(scan.host, &reader->roles, text.size))
    return;
  reader->brackets.count = 0;
  for (size_t at = 0, from = 0; at < text.size && host_spend(scan.host, 4 * (at - from));) {
    from = at;
    at = scan_inline(&scan, at);
  }
  close_emphasis(&reader->runs, &reader->roles, 0);
  const HtmlReader before = *html;
  html_gap(html, PLAIN_GAP_BLOCK);
  write_by_roles(html, &reader->roles, text);
  // A sentence that mentions <script> should not hide the rest of the document.
  if (!before.raw && !before.templates)
    *html = before;
  html_gap(html, PLAIN_GAP_BLOCK);
}

void inline_reader_free(InlineReader *reader) {
  host_free(reader->labels.at);
  host_free(reader->roles.packed.at);
  host_free(reader->runs.at);
  host_free(reader->brackets.at);
}
