// The query is tokenized again, since a word that was typed twice is only one clause.
#include "query/suggest/corrected.h"

#include "query/suggest/spans.h"

typedef struct {
  ExpandedQuery *query;
  ByteList *corrected;
  size_t copied; // of the query's bytes
} Corrector;

static bool has_capital(Text text) {
  Symbol symbol = 0;
  for (size_t at = 0; at < text.size;) {
    at += read_character(text, at, true, &symbol);
    if (traits_of(symbol) & TRAIT_CAPITAL)
      return true;
  }
  return false;
}

static uint32_t correction_of(const ExpandedQuery *query, const Token *token) {
  const ParsedQuery *parsed = &query->parsed;
  for (size_t i = 0; i < parsed->clauses.count; i++) {
    const Clause *clause = &parsed->clauses.at[i];
    if (query->clauses[i].correction != NO_TERM && clause->bytes.from <= token->bytes.from &&
        texts_equal(lookup_text(parsed, &parsed->lookups.at[clause->lookups]), token->folded))
      return query->clauses[i].correction;
  }
  return NO_TERM;
}

static void correct_token(void *visitor, const Token *token) {
  Corrector *corrector = visitor;
  Lexicon *lexicon = &corrector->query->lexicon;
  const Text text = corrector->query->parsed.question.text;
  const uint32_t term =
      token->kind == TOKEN_WHOLE ? correction_of(corrector->query, token) : NO_TERM;
  if (term == NO_TERM || token->bytes.from < corrector->copied || !host_ok(lexicon->host))
    return;
  bytes_append(lexicon->host, corrector->corrected,
               text_between(text, corrector->copied, token->bytes.from));
  append_as_written(lexicon, term,
                    !has_capital(text_between(text, token->bytes.from, token->bytes.to)),
                    corrector->corrected);
  corrector->copied = token->bytes.to;
}

void write_corrected(ExpandedQuery *query, ByteList *corrected) {
  const Text text = query->parsed.question.text;
  Corrector corrector = {query, corrected, 0};
  tokenize(query->lexicon.host, text, TEXT_OF_QUERY, correct_token, &corrector);
  if (corrector.copied)
    bytes_append(query->lexicon.host, corrected, text_between(text, corrector.copied, text.size));
}
