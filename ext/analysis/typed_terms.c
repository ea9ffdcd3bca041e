// White space separates terms, and a quote at the start of one opens a phrase.
#include "analysis/typed_terms.h"

#include "analysis/word_rules.h"
#include "text/reader.h"

static bool is_quote(Symbol symbol) {
  const uint32_t code = code_point(symbol);
  return code == '"' || (code >= 0x201C && code <= 0x201F) || code == 0xFF02;
}

bool has_symbols(Host *host, Text text) {
  Reader reader;
  Symbol first = 0;
  reader_open(&reader, host, text, TERM_FOLDING);
  return reader_next(&reader, &first);
}

bool starts_exclusion(Text query, size_t at) {
  Symbol next = 0;
  if (query.bytes[at] != '-' || at + 1 == query.size)
    return false;
  read_character(query, at + 1, true, &next);
  return is_quote(next) || ((traits_of(next) & TRAIT_WORD) && !is_digit(usual_form(next)));
}

TypedTerm take_typed_term(Text query, size_t *at) {
  Symbol symbol = 0;
  size_t size = read_character(query, *at, true, &symbol);
  const bool is_phrase = is_quote(symbol);
  const size_t start = *at += is_phrase ? size : 0;
  for (size = 0; *at < query.size; *at += size, size = 0) {
    size = read_character(query, *at, true, &symbol);
    if (is_phrase ? is_quote(symbol) : (traits_of(symbol) & TRAIT_WHITE_SPACE) != 0)
      break;
  }
  const TypedTerm term = {text_between(query, start, *at), is_phrase};
  *at += size;
  return term;
}

bool next_term(Host *host, Text query, Minus minus, size_t *at, TypedTerm *term) {
  while (*at < query.size && host_spend(host, 4)) {
    *at += minus == MINUS_EXCLUDES && starts_exclusion(query, *at);
    *term = take_typed_term(query, at);
    if (has_symbols(host, term->typed))
      return true;
  }
  return false;
}

size_t count_terms(Host *host, Text query, Minus minus, size_t most) {
  size_t count = 0;
  TypedTerm term;
  for (size_t at = 0; count <= most && next_term(host, query, minus, &at, &term);)
    count++;
  return count;
}

void append_as_phrase(Host *host, ByteList *query, Text text) {
  bytes_append(host, query, text_of("\""));
  Symbol symbol = 0;
  for (size_t at = 0, size = 0; at < text.size; at += size) {
    size = read_character(text, at, true, &symbol);
    const bool would_end = is_quote(symbol) || !symbol;
    bytes_append(host, query, would_end ? text_of("'") : text_between(text, at, at + size));
  }
  bytes_append(host, query, text_of("\""));
}

bool names_a_language(Text typed) {
  size_t end = typed.size;
  Folded last;
  fold_symbol(read_backward(typed, &end, true), OPTION_NOVARIANT, &last);
  return last.count == 1 && (last.symbols[0] == '+' || last.symbols[0] == '#');
}

Text without_white_space(Text text) {
  Range kept = {text.size, text.size};
  Symbol symbol = 0;
  for (size_t at = 0, size = 0; at < text.size; at += size) {
    size = read_character(text, at, true, &symbol);
    if (!(traits_of(symbol) & TRAIT_WHITE_SPACE))
      kept = (Range){smaller(kept.from, at), at + size};
  }
  return text_between(text, kept.from, kept.to);
}
