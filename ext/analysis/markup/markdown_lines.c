// The markers that start and end Markdown's blocks.
#include "analysis/markup/markdown_lines.h"

#include "analysis/markup/syntax.h"

Text without_trailing_spaces(Text text) {
  while (text.size > 0 && is_ascii_space(text.bytes[text.size - 1]))
    text.size--;
  return text;
}

static bool ends_marker(Text line, size_t at) {
  return at == line.size || is_ascii_space(line.bytes[at]);
}

bool is_thematic_break(Text line) {
  if (!is_one_of(peek_byte(line, 0), "*-_"))
    return false;
  size_t count = 0;
  size_t at = 0;
  for (; peek_byte(line, at) == line.bytes[0]; at = after_spaces(line, at + 1))
    count++;
  return count >= 3 && at == line.size;
}

static bool is_one_run(Text line) {
  return after_spaces(line, after_run(line, 0, line.bytes[0])) == line.size;
}

bool is_setext_underline(Text line) {
  return is_one_of(peek_byte(line, 0), "=-") && is_one_run(line);
}

bool read_atx_heading(Text line, Text *heading) {
  const size_t level = after_run(line, 0, '#');
  if (level < 1 || level > 6 || !ends_marker(line, level))
    return false;
  line = without_trailing_spaces(line);
  size_t closing = line.size;
  while (closing > level && line.bytes[closing - 1] == '#')
    closing--;
  *heading = text_between(line, level, ends_marker(line, closing - 1) ? closing : line.size);
  return true;
}

Text opening_fence(Text line) {
  const uint8_t byte = peek_byte(line, 0);
  const size_t size = is_one_of(byte, "`~") ? after_run(line, 0, byte) : 0;
  const bool opens = size >= 3 && (byte == '~' || offset_of_byte(line, size, '`') == line.size);
  return text_between(line, 0, opens ? size : 0);
}

bool is_closing_fence(Text line, Text opening) {
  return text_starts_with(line, opening) && is_one_run(line);
}

size_t list_marker_size(Text line, bool in_paragraph) {
  const size_t digits = after_digits(line, 0);
  if (digits > 9 || !is_one_of(peek_byte(line, digits), digits ? ".)" : "-+*") ||
      !ends_marker(line, digits + 1))
    return 0;
  // A line of a paragraph may well start with a number, or be a lone dash.
  const bool is_first =
      !digits || (after_run(line, 0, '0') == digits - 1 && line.bytes[digits - 1] == '1');
  return !in_paragraph || (is_first && after_spaces(line, digits + 1) < line.size) ? digits + 1 : 0;
}

bool has_task_marker(Text line) {
  return (has_string_at(line, 0, "[ ]") || has_word_at(line, 0, "[x]")) &&
         is_ascii_space(peek_byte(line, 3));
}

bool next_table_cell(Text row, size_t *at, Text *cell) {
  const size_t from = after_spaces(row, *at + (peek_byte(row, *at) == '|'));
  if (from >= row.size)
    return false;
  *at = offset_of_byte(row, from, '|');
  while (*at < row.size && row.bytes[*at - 1] == '\\')
    *at = offset_of_byte(row, *at + 1, '|');
  *cell = without_trailing_spaces(text_between(row, from, *at));
  return true;
}

static bool is_delimiter_cell(Text cell) {
  const size_t from = peek_byte(cell, 0) == ':';
  const size_t to = after_run(cell, from, '-');
  return to > from && to + (peek_byte(cell, to) == ':') == cell.size;
}

size_t table_columns(Text header, Text delimiters) {
  if (!is_one_of(peek_byte(delimiters, 0), "|:-"))
    return 0;
  Text cell;
  size_t columns = 0;
  size_t in_header = 0;
  for (size_t at = 0; next_table_cell(delimiters, &at, &cell); columns++) {
    if (!is_delimiter_cell(cell) || !next_table_cell(header, &in_header, &cell))
      return 0;
  }
  return next_table_cell(header, &in_header, &cell) ? 0 : columns;
}
