// Decides for each term of a query in which ways it may be found.
#include "scan/query.h"

#include "analysis/hangul.h"

// In letters, as a reader counts them.
enum { MISSPELT_START_FROM = 5, INSIDE_FROM = 3 };

// Returns the number of the term's letters.
static size_t choose_ways(Host *host, Term *term, bool phrase, bool is_last) {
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
    term->has_spellings |= added_tail(term->leeway[i]) || term->leeway[i] == LEEWAY_DROP_TAIL;
    unspaced |= (traits_of(term->symbols[i]) & TRAIT_UNSPACED) != 0;
  }
  term->whole_only = phrase || names_a_language(term->typed);
  if (!term->whole_only && !digits && !unspaced)
    term->typos = typos_for(letters);
  // Two Korean syllables are a word, and have more than three symbols. The point of 3.7 counts too.
  const size_t characters =
      smaller(symbols, term->length) + (term->length > 1 && term->joints[1] != JOINT_NONE);
  term->found_inside = unspaced || (characters >= INSIDE_FROM && letters > 1);
  term->unfinished = is_last && letters >= MISSPELT_START_FROM;
  term->half_typed = (traits_of(term->symbols[term->length - 1]) & TRAIT_CLUSTER_KIND) == CLUSTER_L;
  term->composing = is_last && !term->whole_only && !term->half_typed &&
                    is_hangul_part(term->symbols[term->length - 1]);
  return letters;
}

static void compile_patterns(Host *host, Text source, unsigned typos, Pattern *exact,
                             Pattern *misspelt) {
  pattern_compile(host, exact, source, 0, TERM_FOLDING);
  if (typos)
    pattern_compile(host, misspelt, source, typos, TERM_FOLDING | OPTION_TYPOS);
}

static void add_variants(Host *host, Term *term, size_t letters) {
  HangulEnding endings[HANGUL_ENDINGS_MAX];
  const bool open_ended = term->composing && term->length > 1 &&
                          hangul_endings(term->symbols[term->length - 1], endings);
  term->variants = variants_new(host, term->symbols, term->leeway, term->length, open_ended);
  for (size_t i = 0; i < term->variants.count && host->status == STATUS_OK; i++) {
    Variant *variant = &term->variants.each[i];
    if (term->typos && !variant->left_out)
      variant->typos = typos_for(letters - smaller(variant->dropped, letters));
    compile_patterns(host, variant->folded, variant->typos, &variant->exact, &variant->misspelt);
  }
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
  term->leeway = query->leeway + *used;
  for (Symbol symbol = 0; reader_next(&reader, &symbol); term->length++, ++*used) {
    const bool in_number = *used > 0 && is_digit(symbol) && is_digit(query->symbols[*used - 1]);
    const Range gap = {*after_last, offset + (size_t)reader.offset};
    query->symbols[*used] = symbol;
    const bool apart = reader.gap || !term->length || starts_own_number(typed, gap.to);
    query->joints[*used] = in_number && apart ? joint_at(typed, gap) : JOINT_NONE;
    note_leeway(&reader, &query->symbols[*used], query->joints[*used], &query->leeway[*used],
                !term->length);
    term->letters.from = term->length ? term->letters.from : (size_t)reader.offset;
    term->letters.to = (size_t)reader.offset;
    *after_last = offset + reader.next;
  }
  term->letters.to = (size_t)end_of_match(host, term->typed, TERM_FOLDING, term->letters.to);
}

Query *query_new(Host *host, Text typed) {
  const size_t count = count_terms(host, typed, MINUS_IS_PUNCTUATION, TERMS_MAX);
  const uint64_t length = (uint64_t)read_all(host, typed, TERM_FOLDING, NULL) + 1;
  Query *query = host_zeroed(host, 1, sizeof(Query) + count * sizeof(Term));
  if (!query)
    return NULL;
  query->typed = without_white_space(typed);
  query->symbols = host_resize(host, NULL, length, sizeof(Symbol));
  query->joints = host_resize(host, NULL, length, sizeof(Joint));
  query->leeway = host_resize(host, NULL, length, sizeof(Leeway));
  size_t at = 0;
  size_t used = 0;
  size_t after_last = 0;
  TypedTerm read;
  for (Term *term = query->terms; query->count < count && host->status == STATUS_OK &&
                                  next_term(host, typed, MINUS_IS_PUNCTUATION, &at, &read);
       term++) {
    query->count++;
    term->typed = read.typed;
    fold_term(host, query, typed, term, &used, &after_last);
    if (host->status != STATUS_OK)
      break;
    const size_t letters = choose_ways(host, term, read.is_phrase, query->count == count);
    compile_patterns(host, term->typed, term->typos, &term->exact, &term->misspelt);
    add_variants(host, term, letters);
    query->variant_count += term->variants.count;
    const size_t added = term->variants.count ? VARIED_PLACES_MAX : 0;
    query->longest = larger(query->longest, term->length + term->typos + added);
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
    variants_free(query->terms[i].variants);
  }
  host_free(query->symbols);
  host_free(query->joints);
  host_free(query->leeway);
  host_free(query);
}
