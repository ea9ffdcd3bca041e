// Splits a query, and decides for each term in which ways it may be found.
#include "search/query.h"

// In letters, as a reader counts them.
enum { ONE_TYPO_FROM = 3, TWO_TYPOS_FROM = 7, MISSPELT_START_FROM = 5, INSIDE_FROM = 3 };

static bool is_quote(Symbol symbol) {
  const uint32_t code = code_point(symbol);
  return code == '"' || (code >= 0x201C && code <= 0x201F) || code == 0xFF02;
}

static bool has_symbols(Host *host, Text text) {
  Reader reader;
  Symbol first = 0;
  reader_open(&reader, host, text, TERM_FOLDING);
  return reader_next(&reader, &first);
}

// Reads the next term that folds to something, and moves `at` past it.
static bool next_term(Host *host, Text query, size_t *at, Text *typed, bool *phrase) {
  while (*at < query.size && host_spend(host, 4)) {
    Symbol symbol = 0;
    size_t size = read_character(query, *at, true, &symbol);
    *phrase = is_quote(symbol);
    const size_t start = *at += *phrase ? size : 0;
    for (size = 0; *at < query.size; *at += size, size = 0) {
      size = read_character(query, *at, true, &symbol);
      if (*phrase ? is_quote(symbol) : (traits_of(symbol) & TRAIT_WHITE_SPACE) != 0)
        break;
    }
    *typed = text_between(query, start, *at);
    *at += size;
    if (has_symbols(host, *typed))
      return true;
  }
  return false;
}

size_t query_count_terms(Host *host, Text typed) {
  size_t count = 0;
  Text term;
  bool phrase = false;
  for (size_t at = 0; count <= TERMS_MAX && next_term(host, typed, &at, &term, &phrase);)
    count++;
  return count;
}

// Whether it ends in + or #, in whatever width.
static bool names_a_language(Text typed) {
  size_t end = typed.size;
  Folded last;
  fold_symbol(read_backward(typed, &end, true), OPTION_NOVARIANT, &last);
  return last.count == 1 && (last.symbols[0] == '+' || last.symbols[0] == '#');
}

static void choose_ways(Host *host, Term *term, bool phrase, bool is_last) {
  size_t symbols = 0;
  size_t letters = 0;
  bool digits = false;
  bool unspaced = false;
  Reader reader;
  // Without nocase, as ß is one letter.
  reader_open(&reader, host, term->typed, OPTION_NOVARIANT | OPTION_NOPUNCT | OPTION_NOTRADE);
  for (Symbol symbol = 0; reader_next(&reader, &symbol); symbols++)
    letters += !(traits_of(symbol) & TRAIT_MARK) && !continues_letter(symbol);
  for (size_t i = 0; i < term->length; i++) {
    digits |= is_digit(term->symbols[i]);
    unspaced |= (traits_of(term->symbols[i]) & TRAIT_UNSPACED) != 0;
  }
  term->whole_only = phrase || names_a_language(term->typed);
  if (!term->whole_only && !digits && !unspaced)
    term->typos = (unsigned)(letters >= ONE_TYPO_FROM) + (unsigned)(letters >= TWO_TYPOS_FROM);
  // Two Korean syllables are a word, and have more than three symbols. The point of 3.7 counts too.
  const size_t characters =
      smaller(symbols, term->length) + (term->length > 1 && term->joints[1] != JOINT_NONE);
  term->found_inside = unspaced || (characters >= INSIDE_FROM && letters > 1);
  term->unfinished = is_last && letters >= MISSPELT_START_FROM;
  term->half_typed = (traits_of(term->symbols[term->length - 1]) & TRAIT_CLUSTER_KIND) == CLUSTER_L;
}

// Folds a term onto the end of the query's symbols. `after_last` is the offset in the query after
// the last of those, as a number may run on from one term into the next.
static void fold_term(Host *host, Query *query, Text typed, Term *term, size_t *used,
                      size_t *after_last) {
  const size_t offset = (size_t)(term->typed.bytes - typed.bytes);
  Reader reader;
  reader_open(&reader, host, term->typed, TERM_FOLDING);
  term->symbols = query->symbols + *used;
  term->joints = query->joints + *used;
  for (Symbol symbol = 0; reader_next(&reader, &symbol); term->length++, ++*used) {
    const bool in_number = *used > 0 && is_digit(symbol) && is_digit(query->symbols[*used - 1]);
    const Range gap = {*after_last, offset + (size_t)reader.offset};
    query->symbols[*used] = symbol;
    query->joints[*used] =
        in_number && (reader.gap || !term->length) ? joint_at(typed, gap) : JOINT_NONE;
    term->letters.from = term->length ? term->letters.from : (size_t)reader.offset;
    term->letters.to = (size_t)reader.offset;
    *after_last = offset + reader.next;
  }
  term->letters.to = (size_t)end_of_match(host, term->typed, TERM_FOLDING, term->letters.to);
}

static Text without_white_space(Text text) {
  Range kept = {text.size, text.size};
  Symbol symbol = 0;
  for (size_t at = 0, size = 0; at < text.size; at += size) {
    size = read_character(text, at, true, &symbol);
    if (!(traits_of(symbol) & TRAIT_WHITE_SPACE))
      kept = (Range){smaller(kept.from, at), at + size};
  }
  return text_between(text, kept.from, kept.to);
}

Query *query_new(Host *host, Text typed) {
  const size_t count = query_count_terms(host, typed);
  const uint64_t length = (uint64_t)read_all(host, typed, TERM_FOLDING, NULL) + 1;
  Query *query = host_zeroed(host, 1, sizeof(Query) + count * sizeof(Term));
  if (!query)
    return NULL;
  query->typed = without_white_space(typed);
  query->symbols = host_resize(host, NULL, length, sizeof(Symbol));
  query->joints = host_resize(host, NULL, length, sizeof(Joint));
  size_t at = 0;
  size_t used = 0;
  size_t after_last = 0;
  bool phrase = false;
  for (Term *term = query->terms; query->count < count && host->status == STATUS_OK &&
                                  next_term(host, typed, &at, &term->typed, &phrase);
       term++) {
    query->count++;
    fold_term(host, query, typed, term, &used, &after_last);
    if (host->status != STATUS_OK)
      break;
    choose_ways(host, term, phrase, query->count == count);
    query->longest = larger(query->longest, term->length + term->typos);
    pattern_compile(host, &term->exact, term->typed, 0, TERM_FOLDING);
    if (term->typos)
      pattern_compile(host, &term->misspelt, term->typed, term->typos, TERM_FOLDING | OPTION_TYPOS);
  }
  if (host->status == STATUS_OK)
    return query;
  query_free(query);
  return NULL;
}

void query_free(Query *query) {
  if (!query)
    return;
  for (size_t i = 0; i < query->count; i++) {
    pattern_free(&query->terms[i].exact);
    pattern_free(&query->terms[i].misspelt);
  }
  host_free(query->symbols);
  host_free(query->joints);
  host_free(query);
}
