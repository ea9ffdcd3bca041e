// Every scan here stops at the next place where the same scan could start, or after a bounded
// number of them. That keeps a text of unclosed links linear.
#include "analysis/markup/markdown_links.h"

#include "analysis/markup/syntax.h"
#include "base/hash.h"
#include "text/fold.h"

enum { LINK_LABEL_MAX = 999, LINK_PARENTHESES_MAX = 32, LINK_SCHEME_MAX = 32 };

bool has_escape_at(Text text, size_t at) {
  const uint8_t next = peek_byte(text, at + 1);
  return peek_byte(text, at) == '\\' && next > ' ' && next < 0x7F && !is_ascii_alphanumeric(next);
}

// Starts at the opening byte.
static size_t enclosed_end(Text text, size_t at, uint8_t closing, const char *refused) {
  for (at++; at < text.size; at += has_escape_at(text, at) ? 2 : 1) {
    if (text.bytes[at] == closing)
      return at + 1;
    if (is_one_of(text.bytes[at], refused))
      break;
  }
  return 0;
}

size_t link_label_end(Text text, size_t at) {
  text.size = smaller(text.size, at + LINK_LABEL_MAX + 2);
  return peek_byte(text, at) == '[' ? enclosed_end(text, at, ']', "[") : 0;
}

uint64_t link_label_hash(Text label) {
  uint64_t hash = 0;
  for (size_t at = after_spaces(label, 0); at < label.size;) {
    if (is_ascii_space(label.bytes[at - (at > 0)]) && hash)
      hash = hash_step(hash, ' ');
    Symbol symbol = 0;
    at = after_spaces(label, at + read_character(label, at, true, &symbol));
    Folded folded;
    fold_symbol(symbol, OPTION_NOCASE, &folded);
    for (size_t i = 0; i < folded.count; i++)
      hash = hash_step(hash + 1, folded.symbols[i]);
  }
  return hash;
}

// An empty destination ends where it starts.
static size_t link_destination_end(Text text, size_t at) {
  if (peek_byte(text, at) == '<')
    return enclosed_end(text, at, '>', "<\n\r");
  size_t depth = 0;
  for (uint8_t byte = 0; (byte = peek_byte(text, at)) > ' '; at++) {
    if (byte == '\\')
      at += has_escape_at(text, at);
    if (byte == '(' && ++depth > LINK_PARENTHESES_MAX)
      return 0;
    if (byte == ')' && depth-- == 0)
      return at;
  }
  return depth == 0 ? at : 0;
}

// Starts at the white space that must come first.
static size_t link_title_end(Text text, size_t space) {
  const size_t at = after_spaces(text, space);
  const uint8_t quote = peek_byte(text, at);
  if (at == space || !is_one_of(quote, "\"'("))
    return 0;
  return quote == '(' ? enclosed_end(text, at, ')', "(") : enclosed_end(text, at, quote, "");
}

size_t link_target_end(Text text, size_t at) {
  at = peek_byte(text, at) == '(' ? link_destination_end(text, after_spaces(text, at + 1)) : 0;
  if (!at)
    return 0;
  at = after_spaces(text, larger(at, link_title_end(text, at)));
  return peek_byte(text, at) == ')' ? at + 1 : 0;
}

static size_t blank_rest_end(Text text, size_t at) {
  while (is_one_of(peek_byte(text, at), " \t"))
    at++;
  return at == text.size || is_one_of(text.bytes[at], "\n\r") ? after_spaces(text, at) : 0;
}

size_t link_definition_end(Text text, size_t at) {
  const size_t colon = link_label_end(text, at);
  if (!colon || peek_byte(text, colon) != ':' || after_spaces(text, at + 1) == colon - 1)
    return 0;
  const size_t destination = after_spaces(text, colon + 1);
  at = link_destination_end(text, destination);
  if (at <= destination)
    return 0;
  const size_t title_end = link_title_end(text, at);
  const size_t end = title_end ? blank_rest_end(text, title_end) : 0;
  return end ? end : blank_rest_end(text, at);
}

static size_t after_alphanumerics_or(Text text, size_t at, const char *others) {
  while (is_ascii_alphanumeric(peek_byte(text, at)) || is_one_of(peek_byte(text, at), others))
    at++;
  return at;
}

size_t autolink_end(Text text, size_t at) {
  const size_t from = at + 1;
  at = after_alphanumerics_or(text, from, "+.-");
  if (peek_byte(text, at) == ':' && is_ascii_letter(text.bytes[from]) && at - from >= 2 &&
      at - from <= LINK_SCHEME_MAX) {
    while (peek_byte(text, at) > ' ' && text.bytes[at] != '<' && text.bytes[at] != '>')
      at++;
  } else {
    at = after_alphanumerics_or(text, from, ".!#$%&'*+/=?^_`{|}~-");
    if (at == from || peek_byte(text, at) != '@' || !is_ascii_alphanumeric(peek_byte(text, at + 1)))
      return 0;
    at = after_alphanumerics_or(text, at + 1, ".-");
  }
  return peek_byte(text, at) == '>' ? at + 1 : 0;
}
