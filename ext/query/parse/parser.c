// The whole query is tokenized at once, since a number may run on from one term into the next. Each
// term then takes the tokens that start within it.
#include "query/parse/parser.h"

#include "analysis/letters.h"
#include "analysis/signs.h"
#include "query/parse/neighbours.h"

typedef struct {
  TypedWords typed;
  size_t last_word; // the token that may still be being typed, or SIZE_MAX
  size_t starts;
  size_t sequences;
  uint32_t group;
  // The term that is being read.
  QueryTerm term;
  Range tokens;
  Range words;
  NumberList slots;
  NumberList needed;
} QueryParser;

static bool is_whole_only(const QueryParser *parser) {
  return parser->term.syntax.is_phrase || parser->term.syntax.role == ROLE_EXCLUDED;
}

static bool is_exact(const QueryParser *parser) {
  return parser->typed.query->question.options & SEARCH_EXACT;
}

static const QueryToken *token_of_word(const QueryParser *parser, size_t word) {
  return &parser->typed.tokens.at[parser->typed.words.at[word].token];
}

static Text text_of_word(const QueryParser *parser, size_t word) {
  return term_table_text(&parser->typed.query->texts, token_of_word(parser, word)->term);
}

// Whether a word of the term and the one before it are pieces of one, as in e-mail, k8s or 10.1.4.
static bool continues_piece(const QueryParser *parser, size_t word) {
  if (word == parser->words.from)
    return false;
  const QueryToken *before = token_of_word(parser, word - 1);
  const QueryToken *token = token_of_word(parser, word);
  const Text text = parser->typed.query->question.text;
  if (is_exact(parser) || before->kind == TOKEN_LETTER || token->kind == TOKEN_LETTER)
    return is_exact(parser);
  const size_t gap = before->bytes.to;
  return gap >= token->bytes.from || (gap + character_size(text, gap, true) == token->bytes.from &&
                                      joins_words(text.bytes[gap]));
}

static Ways ways_as_start(QueryParser *parser, size_t token, bool ends_term) {
  const ParsedQuery *query = parser->typed.query;
  const bool is_asked =
      ends_term && (parser->term.syntax.is_start || (!is_whole_only(parser) && !is_exact(parser) &&
                                                     (query->question.options & SEARCH_PREFIXES)));
  const bool is_last = token == parser->last_word && !is_whole_only(parser) && !is_exact(parser);
  if (!is_last && !(is_asked && ++parser->starts <= QUERY_STARTS_MAX))
    return 0;
  const Ways finished = is_asked || query->is_unfinished ? 0 : WAY_FINISHED;
  return parser->typed.tokens.at[token].kind == TOKEN_LETTER ? (finished ? 0 : WAY_SYLLABLE)
                                                             : WAY_START | finished;
}

static void add_word(QueryParser *parser, size_t word) {
  TypedWord *typed = &parser->typed.words.at[word];
  ParsedQuery *query = parser->typed.query;
  const QueryToken *token = token_of_word(parser, word);
  const Ways allowed = is_exact(parser) ? 0 : is_whole_only(parser) ? WAY_PARTS | WAY_SPLIT : ~0U;
  typed->ways = (ways_of_token(query, token) & allowed) |
                ways_as_start(parser, typed->token, word + 1 == parser->words.to);
  typed->ways |= parser->term.syntax.role == ROLE_EXCLUDED ? WAY_EXCLUDING : 0;
  typed->group = parser->group;
  // The s of k8s or of it's would start half the dictionary. The joined pieces are the start then.
  const bool is_scrap =
      continues_piece(parser, word) && letters_in(text_of_word(parser, word)) == 1;
  const Ways ways = is_scrap ? typed->ways & ~(Ways)(WAY_START | WAY_FINISHED) : typed->ways;
  typed->clause =
      add_token_clause(parser->typed.host, query, token, ways, parser->term.syntax.column);
}

static void add_to_score(QueryParser *parser, uint32_t number, size_t words, bool lists) {
  ParsedQuery *query = parser->typed.query;
  if (number == NO_MORE)
    return;
  Clause *clause = &query->clauses.at[number];
  clause->repeats++;
  clause->words += (uint32_t)words;
  clause->lists |= lists;
  if (words)
    numbers_append(parser->typed.host, &query->order, number);
}

static uint32_t clause_of_words(QueryParser *parser, ClauseKind kind, Range words) {
  Host *host = parser->typed.host;
  parser->slots.count = 0;
  for (size_t word = words.from; word < words.to; word++)
    numbers_append(host, &parser->slots, parser->typed.words.at[word].clause);
  if (words.to - words.from == 1)
    return parser->typed.words.at[words.from].clause;
  return add_sequence_clause(host, parser->typed.query, kind, parser->slots.at,
                             parser->slots.count);
}

// A piece that is short, or one number among others, says too little to list a row by itself.
static void add_pieces(QueryParser *parser, Range words) {
  enum { TELLING_LETTERS = 3 };
  const bool is_sequence = words.to - words.from > 1 && ++parser->sequences <= QUERY_SEQUENCES_MAX;
  bool are_numbers = true;
  for (size_t word = words.from; word < words.to; word++)
    are_numbers &=
        is_digit(text_of_word(parser, word).bytes[0]) || text_of_word(parser, word).size == 1;
  for (size_t word = words.from; word < words.to; word++) {
    const uint32_t clause = parser->typed.words.at[word].clause;
    const bool is_telling = !are_numbers && !is_exact(parser) &&
                            letters_in(text_of_word(parser, word)) >= TELLING_LETTERS;
    add_to_score(parser, clause, 1, !is_sequence || is_telling);
    if (!is_sequence)
      numbers_append(parser->typed.host, &parser->needed, clause);
  }
  if (!is_sequence)
    return;
  const uint32_t sequence = clause_of_words(parser, CLAUSE_PIECES, words);
  add_to_score(parser, sequence, 0, true);
  numbers_append(parser->typed.host, &parser->needed, sequence);
}

// The word as it was typed, with signs right before it or after it.
static uint32_t add_signed_word(QueryParser *parser, const QueryToken *signs, size_t word,
                                bool are_before) {
  Host *host = parser->typed.host;
  ParsedQuery *query = parser->typed.query;
  const Ways start = parser->typed.words.at[word].ways & WAY_FINISHED ? 0 : WAY_START;
  const Ways ways = parser->typed.words.at[word].ways & (WAY_PARTS | start);
  uint32_t slots[2];
  slots[!are_before] = add_token_clause(host, query, signs, 0, parser->term.syntax.column);
  slots[are_before] =
      add_token_clause(host, query, token_of_word(parser, word), ways, parser->term.syntax.column);
  const ClauseKind kind = parser->term.syntax.role == ROLE_EXCLUDED ? CLAUSE_FLAG : CLAUSE_SIGNED;
  const uint32_t clause = add_sequence_clause(host, query, kind, slots, COUNT_OF(slots));
  add_to_score(parser, clause, 0, false);
  return clause;
}

static void add_signs(QueryParser *parser, const QueryToken *token) {
  ParsedQuery *query = parser->typed.query;
  const Tag sides = query->texts.terms.at[token->term].tag;
  const size_t next = token->positions.from;
  const bool is_before =
      (sides & TAG_BEFORE_WORD) && next >= parser->words.from && next < parser->words.to;
  const bool is_after =
      (sides & TAG_AFTER_WORD) && next > parser->words.from && next <= parser->words.to;
  if (is_before || is_after) {
    if (++parser->sequences <= QUERY_SEQUENCES_MAX)
      add_signed_word(parser, token, is_before ? next : next - 1, is_before);
    return;
  }
  const uint32_t clause =
      add_token_clause(parser->typed.host, query, token, 0, parser->term.syntax.column);
  const bool is_term =
      parser->term.syntax.role != ROLE_LIFTING && parser->words.from == parser->words.to;
  add_to_score(parser, clause, 0, is_term);
  if (is_term)
    numbers_append(parser->typed.host, &parser->needed, clause);
}

static void add_flag(QueryParser *parser) {
  const uint32_t dash = term_table_add(parser->typed.host, &parser->typed.query->texts,
                                       text_of("-"), TAG_SIGNS | TAG_BEFORE_WORD);
  const QueryToken signs = {.kind = TOKEN_SIGNS, .term = dash};
  if (dash != NO_TERM && ++parser->sequences <= QUERY_SEQUENCES_MAX)
    parser->term.flag = add_signed_word(parser, &signs, parser->words.from, true);
}

static void add_whole_term(QueryParser *parser) {
  const Range words = parser->words;
  const bool is_excluded = parser->term.syntax.role == ROLE_EXCLUDED;
  const bool is_sequence = parser->term.syntax.is_phrase || words.to - words.from == 1 ||
                           ++parser->sequences <= QUERY_SEQUENCES_MAX;
  for (size_t word = words.from; !is_sequence && word < words.to; word++)
    numbers_append(parser->typed.host, &parser->needed, parser->typed.words.at[word].clause);
  if (!is_sequence)
    return;
  const uint32_t clause = clause_of_words(parser, CLAUSE_PHRASE, words);
  numbers_append(parser->typed.host, &parser->needed, clause);
  if (!is_excluded)
    add_to_score(parser, clause, words.to - words.from, true);
  if (parser->term.syntax.may_be_flag)
    add_flag(parser);
}

static void add_gram(QueryParser *parser, const QueryToken *token) {
  const Ways syllable = parser->typed.words.at[token->positions.to - 1].ways & WAY_SYLLABLE;
  const uint32_t clause = add_token_clause(parser->typed.host, parser->typed.query, token,
                                           WAY_PARTS | syllable, parser->term.syntax.column);
  add_to_score(parser, clause, 0, true);
}

static void add_clauses_of_term(QueryParser *parser) {
  const Range words = parser->words;
  for (size_t word = words.from; word < words.to && host_ok(parser->typed.host); word++)
    add_word(parser, word);
  if (!host_ok(parser->typed.host))
    return;
  if (is_whole_only(parser) && words.from < words.to)
    add_whole_term(parser);
  for (size_t first = words.from, end = first + 1; !is_whole_only(parser) && first < words.to;
       end++) {
    if (end == words.to || !continues_piece(parser, end)) {
      add_pieces(parser, (Range){first, end});
      first = end;
    }
  }
  for (size_t i = parser->tokens.from;
       i < parser->tokens.to && parser->term.syntax.role != ROLE_EXCLUDED; i++) {
    const QueryToken *token = &parser->typed.tokens.at[i];
    parser->typed.query->length += is_counted_token(token->kind);
    if (token->kind == TOKEN_SIGNS)
      add_signs(parser, token);
    if (token->kind == TOKEN_GRAM && token->positions.to <= words.to && !is_whole_only(parser) &&
        !is_exact(parser))
      add_gram(parser, token);
  }
}

// Moves on to the tokens and words that start within the term.
static void find_tokens_of_term(QueryParser *parser) {
  const QueryTokens *tokens = &parser->typed.tokens;
  const Range bytes = parser->term.syntax.bytes;
  size_t at = parser->tokens.to;
  while (at < tokens->count && tokens->at[at].bytes.from < bytes.from)
    at++;
  parser->tokens.from = at;
  parser->words = (Range){0, 0};
  for (; at < tokens->count && tokens->at[at].bytes.from < bytes.to; at++) {
    const Range positions = tokens->at[at].positions;
    if (is_smallest_token(tokens->at[at].kind))
      parser->words = (Range){parser->words.to ? parser->words.from : positions.from, positions.to};
  }
  parser->tokens.to = at;
}

static void add_query_term(QueryParser *parser, SyntaxTerm syntax) {
  Host *host = parser->typed.host;
  ParsedQuery *query = parser->typed.query;
  const bool was_apart = is_whole_only(parser) || parser->term.syntax.column != syntax.column;
  parser->term = (QueryTerm){syntax, .flag = NO_MORE};
  parser->group += was_apart || is_whole_only(parser);
  parser->needed.count = 0;
  find_tokens_of_term(parser);
  add_clauses_of_term(parser);
  parser->term.needed = (Range){query->slots.count, query->slots.count + parser->needed.count};
  for (size_t i = 0; i < parser->needed.count; i++)
    numbers_append(host, &query->slots, parser->needed.at[i]);
  QueryTerm *added = parser->needed.count ? LIST_EXTEND(host, &query->terms, 1) : NULL;
  if (added)
    *added = parser->term;
}

// The last word is that of the last term that has words.
static void list_words(QueryParser *parser, const SyntaxTerms *terms) {
  ParsedQuery *query = parser->typed.query;
  size_t end = terms->count;
  while (end > 0 && terms->at[end - 1].role == ROLE_LIFTING)
    end--;
  for (uint32_t i = 0; i < parser->typed.tokens.count; i++) {
    const QueryToken *token = &parser->typed.tokens.at[i];
    TypedWord *word = is_smallest_token(token->kind)
                          ? LIST_EXTEND(parser->typed.host, &parser->typed.words, 1)
                          : NULL;
    if (word)
      *word = (TypedWord){.clause = NO_MORE, .token = i};
    if (word && end && token->bytes.from < terms->at[end - 1].bytes.to) {
      parser->last_word = i;
      query->is_unfinished = terms->at[end - 1].bytes.to == query->question.text.size;
    }
  }
}

void parse_query(Host *host, ParsedQuery *query, Question question, const RowSource *source,
                 const Synonyms *synonyms, uint32_t loosened) {
  QueryParser parser = {.typed = {.host = host, .query = query}, .last_word = SIZE_MAX};
  SyntaxTerms terms = {0};
  query->question = question;
  read_syntax(host, question, source, loosened, &terms);
  read_query_tokens(host, query, question.text, &parser.typed.tokens);
  list_words(&parser, &terms);
  for (size_t i = 0; i < terms.count && host_ok(host); i++)
    add_query_term(&parser, terms.at[i]);
  if (host_ok(host))
    join_neighbours(&parser.typed);
  if (synonyms && host_ok(host))
    add_synonyms(&parser.typed, synonyms);
  host_free(terms.at);
  host_free(parser.typed.tokens.at);
  host_free(parser.typed.words.at);
  host_free(parser.slots.at);
  host_free(parser.needed.at);
}

void parsed_query_free(ParsedQuery *query) {
  host_free(query->terms.at);
  host_free(query->clauses.at);
  host_free(query->lookups.at);
  host_free(query->slots.at);
  host_free(query->order.at);
  term_table_free(&query->texts);
  term_table_free(&query->clause_keys);
  memset(query, 0, sizeof *query);
}
