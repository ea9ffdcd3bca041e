// Only finds where HTML starts and ends. html.c reads it.
#include "analysis/markup/markdown_tags.h"

#include "analysis/markup/elements.h"
#include "analysis/markup/syntax.h"

static const char RAW_HTML_ENDS[][sizeof "-->"] = {"", "-->", "?>", "]]>", ">"};

static RawHtml enclosed_html_at(Text text, size_t at) {
  if (has_string_at(text, at, "<!--"))
    return RAW_HTML_COMMENT;
  if (has_string_at(text, at, "<?"))
    return RAW_HTML_INSTRUCTION;
  if (has_string_at(text, at, "<![CDATA["))
    return RAW_HTML_CDATA;
  return has_string_at(text, at, "<!") && is_ascii_letter(peek_byte(text, at + 2))
             ? RAW_HTML_DECLARATION
             : RAW_HTML_NONE;
}

// Starts at the `<`. The range is empty if there is no name.
static Range strict_tag_name(Text text, size_t at) {
  at += peek_byte(text, at + 1) == '/' ? 2 : 1;
  Range name = {at, at};
  if (is_ascii_letter(peek_byte(text, at))) {
    while (is_ascii_alphanumeric(peek_byte(text, name.to)) || peek_byte(text, name.to) == '-')
      name.to++;
  }
  return name;
}

static size_t strict_attribute_end(Text text, size_t at) {
  if (!is_ascii_letter(peek_byte(text, at)) && !is_one_of(peek_byte(text, at), "_:"))
    return 0;
  while (is_ascii_alphanumeric(peek_byte(text, at)) || is_one_of(peek_byte(text, at), "_.:-"))
    at++;
  const size_t equals = after_spaces(text, at);
  if (peek_byte(text, equals) != '=')
    return at;
  const size_t value = after_spaces(text, equals + 1);
  if (is_one_of(peek_byte(text, value), "\"'")) {
    at = offset_of_byte(text, value + 1, text.bytes[value]);
    return at < text.size ? at + 1 : 0;
  }
  for (at = value; peek_byte(text, at) > ' ' && !is_one_of(text.bytes[at], "\"'=<>`");)
    at++;
  return at > value ? at : 0;
}

// A `<` outside quotes ends a scan, so at most three scans pass any byte: one outside quotes, and
// one within each kind.
static size_t strict_tag_end(Text text, size_t at) {
  const Range name = strict_tag_name(text, at);
  if (name.to == name.from)
    return 0;
  const bool is_start = name.from == at + 1;
  for (size_t end = name.to; end; end = strict_attribute_end(text, at)) {
    at = after_spaces(text, end);
    if (peek_byte(text, at) == '>')
      return at + 1;
    if (is_start && has_string_at(text, at, "/>"))
      return at + 2;
    if (!is_start || at == end)
      break;
  }
  return 0;
}

size_t inline_html_end(Text text, size_t at, unsigned *unclosed) {
  const RawHtml kind = enclosed_html_at(text, at);
  if (kind == RAW_HTML_NONE)
    return strict_tag_end(text, at);
  if (*unclosed >> kind & 1)
    return 0;
  const size_t end = offset_of_string(text, at + 2, RAW_HTML_ENDS[kind]);
  if (end < text.size)
    return end + strlen(RAW_HTML_ENDS[kind]);
  *unclosed |= 1U << kind;
  return 0;
}

RawHtml html_block_started_by(Text line, bool in_paragraph) {
  const RawHtml enclosed = enclosed_html_at(line, 0);
  if (enclosed != RAW_HTML_NONE || peek_byte(line, 0) != '<')
    return enclosed;
  const Range name = strict_tag_name(line, 0);
  const unsigned traits = element_named(text_between(line, name.from, name.to))->traits;
  const bool is_whole = name.to == line.size || is_one_of(line.bytes[name.to], " \t>");
  if ((traits & ELEMENT_VERBATIM) && name.from == 1 && is_whole)
    return RAW_HTML_VERBATIM;
  if ((traits & ELEMENT_ENDS_PARAGRAPH) && (is_whole || has_string_at(line, name.to, "/>")))
    return RAW_HTML_TO_BLANK_LINE;
  const size_t end = in_paragraph ? 0 : strict_tag_end(line, 0);
  return end && after_spaces(line, end) == line.size ? RAW_HTML_TO_BLANK_LINE : RAW_HTML_NONE;
}

bool is_last_line_of_html(RawHtml kind, Text line) {
  if (kind == RAW_HTML_TO_BLANK_LINE)
    return line.size == 0;
  if (kind != RAW_HTML_VERBATIM)
    return offset_of_string(line, 0, RAW_HTML_ENDS[kind]) < line.size;
  for (size_t at = 0; (at = offset_of_string(line, at, "</")) < line.size; at++) {
    const Range name = strict_tag_name(line, at);
    if (peek_byte(line, name.to) == '>' &&
        (element_named(text_between(line, name.from, name.to))->traits & ELEMENT_VERBATIM))
      return true;
  }
  return false;
}
