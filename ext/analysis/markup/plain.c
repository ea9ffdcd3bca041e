// Chooses the reader for a kind of markup.
#include "analysis/markup/plain.h"

#include "analysis/markup/html.h"
#include "analysis/markup/json.h"
#include "analysis/markup/markdown.h"
#include "analysis/markup/syntax.h"

static const char MARKUP_NAMES[][sizeof "markdown"] = {"", "html", "markdown", "json"};

Markup markup_named(Text name) {
  Markup kind = MARKUP_JSON;
  while (kind != MARKUP_NONE && !text_spells(name, markup_name(kind)))
    kind--;
  return kind;
}

const char *markup_name(Markup kind) {
  return MARKUP_NAMES[kind];
}

static void append_unchanged(Host *host, Text source, ByteList *plain) {
  uint8_t *copy = LIST_EXTEND(host, plain, source.size);
  if (copy)
    host_copy(host, copy, source.bytes, source.size);
}

static Text without_byte_order_mark(Text source) {
  return text_between(source, has_string_at(source, 0, "\xEF\xBB\xBF") ? 3 : 0, source.size);
}

bool append_plain_text(Host *host, Markup kind, Text source, ByteList *plain) {
  PlainWriter writer = {host, plain, plain->count, PLAIN_GAP_NONE};
  HtmlReader html = {.writer = &writer};
  if (kind == MARKUP_HTML) {
    read_html(&html, without_byte_order_mark(source));
  } else if (kind == MARKUP_MARKDOWN) {
    read_markdown(&html, without_byte_order_mark(source));
  } else if (kind == MARKUP_NONE || !read_json(&writer, source)) {
    plain->count = writer.start;
    append_unchanged(host, source, plain);
  }
  return host_ok(host);
}
