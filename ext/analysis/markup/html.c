// Each step takes an offset and gives the next one. Whatever is left open runs to the end of the
// source, as in a browser, so nothing is ever read again.
#include "analysis/markup/html.h"

#include "analysis/markup/references.h"
#include "analysis/markup/syntax.h"

typedef struct {
  const Element *element;
  bool is_end;
  bool is_empty; // as in <path/>
  bool has_alt;
  Text alt;
} HtmlTag;

static bool ends_tag_name(uint8_t byte) {
  return byte <= '>' && (byte == '>' || byte == '/' || is_ascii_space(byte));
}

// Starts after the equals sign.
static size_t read_attribute_value(Text source, size_t at, Text *value) {
  at = after_spaces(source, at);
  const uint8_t quote = peek_byte(source, at);
  size_t end = at;
  if (quote == '"' || quote == '\'') {
    end = offset_of_byte(source, at + 1, quote);
    *value = text_between(source, at + 1, end);
    return end + 1;
  }
  while (end < source.size && source.bytes[end] != '>' && !is_ascii_space(source.bytes[end]))
    end++;
  *value = text_between(source, at, end);
  return end;
}

static size_t read_attribute(Text source, size_t at, HtmlTag *tag) {
  size_t end = at + 1;
  while (end < source.size && source.bytes[end] != '=' && !ends_tag_name(source.bytes[end]))
    end++;
  const Text name = text_between(source, at, end);
  Text value = text_of("");
  end = after_spaces(source, end);
  if (peek_byte(source, end) == '=')
    end = read_attribute_value(source, end + 1, &value);
  if ((tag->element->traits & ELEMENT_ALT) && !tag->has_alt && text_spells(name, "alt")) {
    tag->has_alt = true;
    tag->alt = value;
  }
  return end;
}

static void count_open_elements(size_t *count, const HtmlTag *tag) {
  if (!tag->is_end)
    ++*count;
  else if (*count > 0)
    --*count;
}

static void apply_tag(HtmlReader *html, const HtmlTag *tag) {
  const unsigned traits = tag->element->traits;
  if (traits & (ELEMENT_BLOCK | ELEMENT_BOX))
    html_gap(html, traits & ELEMENT_BLOCK ? PLAIN_GAP_BLOCK : PLAIN_GAP_SPACE);
  if (tag->has_alt && !tag->is_end && !html_is_hidden(html)) {
    write_with_references(html->writer, tag->alt, true);
    html_gap(html, PLAIN_GAP_SPACE);
  }
  if (tag->is_empty && (html->foreign_elements > 0 || (traits & ELEMENT_FOREIGN)))
    return;
  if (traits & ELEMENT_TEMPLATE)
    count_open_elements(&html->templates, tag);
  else if (traits & ELEMENT_FOREIGN)
    count_open_elements(&html->foreign_elements, tag);
  else if ((traits & ELEMENT_RAW) && !tag->is_end)
    html->raw = tag->element;
}

// Starts at the name.
static size_t read_tag(HtmlReader *html, Text source, size_t name, bool is_end) {
  size_t at = name;
  while (at < source.size && !ends_tag_name(source.bytes[at]))
    at++;
  HtmlTag tag = {.element = element_named(text_between(source, name, at)), .is_end = is_end};
  while (at < source.size && source.bytes[at] != '>') {
    tag.is_empty = source.bytes[at] == '/';
    at = ends_tag_name(source.bytes[at]) ? at + 1 : read_attribute(source, at, &tag);
  }
  if (at < source.size)
    apply_tag(html, &tag);
  return at + 1;
}

// Starts at the first dash, since <!--> is a whole comment.
static size_t after_html_comment(Text source, size_t dashes) {
  size_t at = offset_of_byte(source, dashes + 2, '>');
  while (at < source.size && !has_string_at(source, at - 2, "--") &&
         !(at >= dashes + 5 && has_string_at(source, at - 3, "--!")))
    at = offset_of_byte(source, at + 1, '>');
  return at + 1;
}

static size_t read_after_bracket(HtmlReader *html, Text source, size_t at) {
  const uint8_t first = peek_byte(source, at);
  if (is_ascii_letter(first))
    return read_tag(html, source, at, false);
  if (first == '/' && is_ascii_letter(peek_byte(source, at + 1)))
    return read_tag(html, source, at + 1, true);
  if (has_string_at(source, at, "!--"))
    return after_html_comment(source, at + 1);
  if (html->foreign_elements > 0 && has_string_at(source, at, "![CDATA[")) {
    const size_t end = offset_of_string(source, at, "]]>");
    html_write(html, text_between(source, at + strlen("![CDATA["), end));
    return end + strlen("]]>");
  }
  if (first == '!' || first == '?' || (first == '/' && at + 1 < source.size))
    return offset_of_byte(source, at, '>') + 1;
  html_write(html, text_of("<"));
  return at;
}

static bool has_tag_name_at(Text source, size_t at, const char *name) {
  return has_word_at(source, at, name) && ends_tag_name(peek_byte(source, at + strlen(name)));
}

static bool has_end_tag_at(Text source, size_t at, const char *name) {
  return has_string_at(source, at, "</") && has_tag_name_at(source, at + 2, name);
}

// Within <!-- and -->, a script may write another script, whose end tag is not its own.
static size_t script_end(Text source, size_t at) {
  bool in_comment = false;
  bool in_inner_script = false;
  for (; at < source.size; at++) {
    if (!in_comment)
      at = offset_of_byte(source, at, '<');
    if (has_end_tag_at(source, at, "script")) {
      if (!in_inner_script)
        return at;
      in_inner_script = false;
    } else if (!in_comment) {
      in_comment = has_string_at(source, at, "<!--");
    } else if (has_string_at(source, at, "-->")) {
      in_comment = in_inner_script = false;
    } else if (source.bytes[at] == '<' && has_tag_name_at(source, at + 1, "script")) {
      in_inner_script = true;
    }
  }
  return source.size;
}

static size_t raw_text_end(Text source, size_t at, const char *name) {
  if (texts_equal(text_of(name), text_of("script")))
    return script_end(source, at);
  if (texts_equal(text_of(name), text_of("plaintext")))
    return source.size;
  at = offset_of_byte(source, at, '<');
  while (at < source.size && !has_end_tag_at(source, at, name))
    at = offset_of_byte(source, at + 1, '<');
  return at;
}

void read_html(HtmlReader *html, Text source) {
  enum { WORK_OF_A_TAG = 16 };
  for (size_t at = 0, from = 0;
       at < source.size && host_spend(html->writer->host, at - from + WORK_OF_A_TAG);) {
    from = at;
    const Element *raw = html->raw;
    at = raw ? raw_text_end(source, at, raw->name) : offset_of_byte(source, at, '<');
    if (raw && !(raw->traits & ELEMENT_ESCAPABLE))
      html_write(html, text_between(source, from, at));
    else if (!html_is_hidden(html))
      write_with_references(html->writer, text_between(source, from, at), false);
    if (at < source.size) {
      html->raw = NULL;
      at = read_after_bracket(html, source, at + 1);
    }
  }
}
