// What is listed must not depend on rows that have gone, so a word or a phrase counts as there only
// if a row that has it still is.
#include "query/expand/expander.h"

#include "query/expand/relatives.h"
#include "query/expand/sequences.h"
#include "query/expand/splits.h"
#include "query/expand/typos.h"
#include "query/expand/weights.h"
#include "query/parse/parser.h"
#include "query/score/formula.h"

// Guesses cost more than lookups, so a pasted text gets them only for its first words.
enum { SPLIT_WORDS_MAX = 32, SPLIT_POSTINGS_MAX = 200000, CORRECTED_WORDS_MAX = 64 };

typedef struct {
  ExpandedQuery *query;
  TermSearch search;
  size_t split_words;
  uint64_t split_budget;
  size_t corrected_words;
} Expander;

// Counts up to one more than `most`.
static uint64_t live_rows_related(const Expander *expander, Relation relation, uint64_t most) {
  const Expansions *found = &expander->query->expansions;
  uint64_t rows = 0;
  for (size_t i = expander->search.first_found; i < found->count && rows <= most; i++) {
    if (found->at[i].relation == relation && found->at[i].satisfies)
      rows += lexicon_live_rows(&expander->query->lexicon, found->at[i].term, most + 1 - rows);
  }
  return rows;
}

static void favour_completions(const Expander *expander) {
  const Expansions *found = &expander->query->expansions;
  for (size_t i = expander->search.first_found; i < found->count; i++)
    found->at[i].likeness *= found->at[i].relation == RELATION_START ? 1 : DESPITE_START;
}

// Typos on every word would bury the rows that have it under those that have its neighbours.
static void add_guesses(Expander *expander, ExpandedClause *clause, const Lookup *typed) {
  enum { PIECES_BELOW_ROWS = 10 }; // more rows fill a page by themselves
  ExpandedQuery *query = expander->query;
  TermSearch *search = &expander->search;
  const Text word = lookup_text(&query->parsed, typed);
  const uint64_t most = most_rows_of_typo(query->lexicon.snapshot, word);
  const uint64_t enough = most > PIECES_BELOW_ROWS ? most : PIECES_BELOW_ROWS;
  const uint64_t same = live_rows_related(expander, RELATION_SAME, enough);
  const uint64_t rows =
      same + (same > enough ? 0 : live_rows_related(expander, RELATION_INFLECTED, enough));
  const bool is_begun = rows <= enough && live_rows_related(expander, RELATION_START, 0);
  search->lookup = typed;
  search->typed_tag = lookup_tag(&query->parsed, typed);
  if ((typed->ways & WAY_TYPOS) && rows <= most && !is_begun &&
      ++expander->corrected_words <= CORRECTED_WORDS_MAX)
    clause->correction = find_corrections(search, word, rows);
  if ((typed->ways & WAY_FORMS) && (rows < PIECES_BELOW_ROWS || !(typed->ways & WAY_COMPOUNDS)))
    find_pieces(search, word);
  if ((typed->ways & WAY_SPLIT) && ++expander->split_words <= SPLIT_WORDS_MAX)
    find_splits(query, search, word, same || is_begun, &expander->split_budget);
  if (is_begun && !rows)
    favour_completions(expander);
}

static void add_synonym(Expander *expander, const Lookup *lookup) {
  ExpandedQuery *query = expander->query;
  const Range range = query->clauses[lookup->synonym].expansions;
  for (size_t i = range.from; i < range.to && host_ok(query->lexicon.host); i++) {
    const Expansion found = query->expansions.at[i];
    if (found.satisfies)
      add_expansion(&expander->search, (Expansion){.term = found.term,
                                                   .likeness = found.likeness * lookup->likeness,
                                                   .relation = RELATION_SYNONYM,
                                                   .satisfies = true,
                                                   .is_joined = true});
  }
}

static void expand_lookups(Expander *expander, size_t number) {
  const ParsedQuery *parsed = &expander->query->parsed;
  const Lookup *lookups = parsed->lookups.at;
  const uint32_t typed = parsed->clauses.at[number].lookups;
  for (uint32_t at = typed; at != NO_MORE && host_ok(expander->query->lexicon.host);
       at = lookups[at].next) {
    if (lookups[at].term == NO_TERM)
      add_synonym(expander, &lookups[at]);
    else
      find_relatives(&expander->search, parsed, &lookups[at]);
  }
  // A synonym's words have forms, and nothing else.
  const Range bytes = parsed->clauses.at[number].bytes;
  if ((lookups[typed].ways & (WAY_FORMS | WAY_SPLIT)) && bytes.from < bytes.to)
    add_guesses(expander, &expander->query->clauses[number], &lookups[typed]);
}

static void expand_sequence(Expander *expander, Range slots) {
  ExpandedQuery *query = expander->query;
  const size_t count = slots.to - slots.from;
  ExpansionSpan *spans = host_resize(query->lexicon.host, NULL, count, sizeof *spans);
  if (!spans)
    return;
  for (size_t i = 0; i < count; i++)
    spans[i] = expansions_of(query, query->parsed.slots.at[slots.from + i]);
  const uint32_t term = add_sequence_term(query, spans, count);
  host_free(spans);
  add_expansion(&expander->search, (Expansion){.term = term,
                                               .likeness = 1,
                                               .relation = RELATION_SEQUENCE,
                                               .satisfies = true,
                                               .is_as_typed = true});
}

// Those that it is made of come first. One that is met again on the way counts as empty.
// NOLINTNEXTLINE(misc-no-recursion): a sequence, its word, a synonym, and that one's words
static void expand_clause(Expander *expander, size_t number) {
  ExpandedQuery *query = expander->query;
  const ParsedQuery *parsed = &query->parsed;
  const Clause *clause = &parsed->clauses.at[number];
  if (query->clauses[number].is_expanded || !host_spend(query->lexicon.host, 1024))
    return;
  query->clauses[number] = (ExpandedClause){.is_expanded = true, .correction = NO_TERM};
  for (size_t slot = clause->slots.from; slot < clause->slots.to; slot++)
    expand_clause(expander, parsed->slots.at[slot]);
  for (uint32_t at = clause->lookups; at != NO_MORE; at = parsed->lookups.at[at].next) {
    if (parsed->lookups.at[at].term == NO_TERM)
      expand_clause(expander, parsed->lookups.at[at].synonym);
  }
  expander->search.first_found = query->expansions.count;
  expander->search.column = clause->column;
  if (clause->kind >= CLAUSE_PHRASE)
    expand_sequence(expander, clause->slots);
  else
    expand_lookups(expander, number);
  query->clauses[number].expansions =
      (Range){expander->search.first_found, query->expansions.count};
}

// A bit for each phrase that must be there, and that no row has.
static uint32_t absent_phrases(Expander *expander) {
  ExpandedQuery *query = expander->query;
  uint32_t absent = 0;
  for (size_t i = 0; i < query->parsed.terms.count; i++) {
    const QueryTerm *term = &query->parsed.terms.at[i];
    if (term->syntax.phrase == NO_PHRASE)
      continue;
    const uint32_t clause = query->parsed.slots.at[term->needed.from];
    expand_clause(expander, clause);
    const ExpansionSpan span = expansions_of(query, clause);
    size_t at = 0;
    while (at < span.count && !lexicon_live_rows(&query->lexicon, span.at[at].term, 1))
      at++;
    absent |= (uint32_t)(at == span.count) << term->syntax.phrase;
  }
  return absent;
}

// Returns the phrases that are to be loosened, or 0 if it is done.
static uint32_t try_to_expand(Expander *expander, Question question, const Synonyms *synonyms,
                              uint32_t loosened) {
  ExpandedQuery *query = expander->query;
  Host *host = query->lexicon.host;
  parsed_query_free(&query->parsed);
  host_free(query->clauses);
  query->expansions.count = 0;
  parse_query(host, &query->parsed, question, query->lexicon.source, synonyms, loosened);
  query->clauses = host_zeroed(host, query->parsed.clauses.count + 1, sizeof *query->clauses);
  const uint32_t absent = host_ok(host) && !loosened ? absent_phrases(expander) : 0;
  for (size_t clause = 0; !absent && clause < query->parsed.clauses.count && host_ok(host);
       clause++)
    expand_clause(expander, clause);
  return host_ok(host) ? absent : 0;
}

void expand_question(ExpandedQuery *query, Question question, const Synonyms *synonyms) {
  Expander *expander = host_zeroed(query->lexicon.host, 1, sizeof *expander);
  if (!expander)
    return;
  expander->query = query;
  expander->search.lexicon = &query->lexicon;
  expander->search.found = &query->expansions;
  expander->split_budget = SPLIT_POSTINGS_MAX;
  const uint32_t absent = try_to_expand(expander, question, synonyms, 0);
  if (absent)
    try_to_expand(expander, question, synonyms, absent);
  term_search_free(&expander->search);
  host_free(expander);
  if (host_ok(query->lexicon.host))
    weigh_expansions(query);
}

void expanded_query_free(ExpandedQuery *query) {
  parsed_query_free(&query->parsed);
  lexicon_free(&query->lexicon);
  host_free(query->expansions.at);
  host_free(query->clauses);
}
