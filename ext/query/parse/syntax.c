// One pass cuts the terms, and a second gives the keywords their meaning where they have operands.
#include "query/parse/syntax.h"

#include "analysis/signs.h"
#include "analysis/typed_terms.h"

typedef struct {
  Host *host;
  Question question;
  const RowSource *source;
  uint32_t loosened;
  size_t phrases;
  SyntaxTerms *terms;
} SyntaxReader;

static bool has_signs(Text text) {
  for (size_t at = 0; at < text.size; at++) {
    if (is_sign(text.bytes[at]) && sign_run_at(text, at, false).signs.size)
      return true;
  }
  return false;
}

static void add_syntax_term(SyntaxReader *reader, SyntaxTerm term, Text typed) {
  const bool has_words = has_symbols(reader->host, typed);
  const size_t from = (size_t)(typed.bytes - reader->question.text.bytes);
  term.bytes = (Range){from, from + typed.size};
  term.role = has_words ? term.role : ROLE_LIFTING;
  SyntaxTerm *added = has_words || (term.role != ROLE_EXCLUDED && has_signs(typed))
                          ? LIST_EXTEND(reader->host, reader->terms, 1)
                          : NULL;
  if (added)
    *added = term;
}

static void add_phrase(SyntaxReader *reader, SyntaxTerm term, Text typed) {
  const size_t number = reader->phrases++;
  if (!(reader->question.options & SEARCH_LITERAL) && number < QUERY_PHRASES_MAX &&
      !(reader->loosened >> number & 1)) {
    term.is_phrase = true;
    term.phrase = term.role == ROLE_OPTIONAL ? (uint8_t)number : NO_PHRASE;
    add_syntax_term(reader, term, typed);
    return;
  }
  for (size_t at = 0; at < typed.size && term.role != ROLE_EXCLUDED;)
    add_syntax_term(reader, term, take_typed_term(typed, &at).typed);
}

static bool goes_on_at(Text text, size_t at) {
  return at < text.size && text.bytes[at] > ' ';
}

// Moves past the title: of title:word.
static ColumnFilter take_column(const SyntaxReader *reader, size_t *at) {
  const Text text = reader->question.text;
  for (size_t column = 0; column < reader->source->layout.columns; column++) {
    const Text name = text_of(reader->source->column_names[column]);
    const size_t end = *at + name.size;
    if (goes_on_at(text, end + 1) && text.bytes[end] == ':' &&
        texts_equal_but_for_case(text_between(text, *at, end), name)) {
      *at = end + 1;
      return (ColumnFilter)(column + 1);
    }
  }
  return 0;
}

static void read_syntax_term(SyntaxReader *reader, size_t *at) {
  const Text text = reader->question.text;
  const SearchOptions options = reader->question.options;
  SyntaxTerm term = {.phrase = NO_PHRASE};
  if (!(options & SEARCH_LITERAL) && starts_exclusion(text, *at))
    term.role = ROLE_EXCLUDED;
  else if ((options & SEARCH_OPERATORS) && text.bytes[*at] == '+' && goes_on_at(text, *at + 1))
    term.role = ROLE_REQUIRED;
  *at += term.role != ROLE_OPTIONAL;
  term.column = options & SEARCH_OPERATORS ? take_column(reader, at) : 0;
  TypedTerm typed = take_typed_term(text, at);
  if (typed.is_phrase) {
    add_phrase(reader, term, typed.typed);
    return;
  }
  term.may_be_flag = term.role == ROLE_EXCLUDED && !term.column;
  term.is_start = (options & SEARCH_OPERATORS) && typed.typed.size > 1 &&
                  typed.typed.bytes[typed.typed.size - 1] == '*';
  typed.typed.size -= term.is_start;
  add_syntax_term(reader, term, typed.typed);
}

static bool is_keyword(Text text, const SyntaxTerm *term, const char *keyword) {
  return term->role == ROLE_OPTIONAL && !term->is_phrase && !term->column && !term->is_start &&
         texts_equal(text_between(text, term->bytes.from, term->bytes.to), text_of(keyword));
}

static bool is_operand(const SyntaxTerm *term) {
  return term->role == ROLE_OPTIONAL || term->role == ROLE_REQUIRED;
}

static void require(SyntaxTerm *term) {
  term->role = is_operand(term) ? ROLE_REQUIRED : term->role;
  term->phrase = NO_PHRASE;
}

// Returns whether the term was that keyword. `before` is NULL at the start.
static bool apply_keyword(Text text, SyntaxTerm *before, const SyntaxTerm *term,
                          SyntaxTerm *after) {
  if (is_keyword(text, term, "NOT") && is_operand(after)) {
    after->role = ROLE_EXCLUDED;
    after->phrase = NO_PHRASE;
    return true;
  }
  if (before && is_keyword(text, term, "AND")) {
    require(before);
    if (!is_keyword(text, after, "NOT"))
      require(after);
    return true;
  }
  if (!before || !is_keyword(text, term, "OR") || !is_operand(before) || !is_operand(after))
    return false;
  before->phrase = after->phrase = NO_PHRASE;
  return after->is_alternative = true;
}

static void apply_keywords(Text text, SyntaxTerms *terms) {
  size_t kept = 0;
  for (size_t i = 0; i < terms->count; i++) {
    SyntaxTerm *term = &terms->at[i];
    if (i + 1 == terms->count ||
        !apply_keyword(text, kept ? &terms->at[kept - 1] : NULL, term, term + 1))
      terms->at[kept++] = *term;
  }
  terms->count = kept;
}

static bool has_role(const SyntaxTerms *terms, TermRole role) {
  for (size_t i = 0; i < terms->count; i++) {
    if (terms->at[i].role == role)
      return true;
  }
  return false;
}

// Signs or exclusions that stand alone are ordinary terms, or they would find nothing.
static void settle_roles(SyntaxTerms *terms) {
  const bool lists = has_role(terms, ROLE_OPTIONAL) || has_role(terms, ROLE_REQUIRED);
  const TermRole promoted = has_role(terms, ROLE_LIFTING) ? ROLE_LIFTING : ROLE_EXCLUDED;
  for (size_t i = 0; i < terms->count; i++) {
    SyntaxTerm *term = &terms->at[i];
    if (!lists && term->role == promoted) {
      term->role = ROLE_OPTIONAL;
      term->bytes.from -= term->may_be_flag;
      term->may_be_flag = false;
    }
    if (term->role == ROLE_OPTIONAL && term->phrase != NO_PHRASE)
      term->role = ROLE_REQUIRED;
  }
}

void read_syntax(Host *host, Question question, const RowSource *source, uint32_t loosened,
                 SyntaxTerms *terms) {
  SyntaxReader reader = {host, question, source, loosened, 0, terms};
  for (size_t at = 0; at < question.text.size && host_spend(host, 16);)
    read_syntax_term(&reader, &at);
  if (question.options & SEARCH_OPERATORS)
    apply_keywords(question.text, terms);
  settle_roles(terms);
}
