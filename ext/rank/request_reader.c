// The word reader cuts the query as it cuts a row, and each of its words becomes a clause.
#include "rank/request_reader.h"

#include "rank/wordings.h"

typedef struct {
  Host *host;
  Request *request;
  uint32_t term;      // of the last smallest word
  NumberList clauses; // at each place, or NO_MORE in an excluded term
} RequestReader;

static size_t end_of_term(const Request *request, uint32_t term) {
  const Text typed = request->terms.at[term].typed;
  return (size_t)(typed.bytes - request->typed.bytes) + typed.size;
}

static bool is_whole_only(const TypedTerm *term) {
  return term->is_phrase || names_a_language(term->typed);
}

static uint32_t add_clause(RequestReader *reader, const Word *word, uint32_t term) {
  Request *request = reader->request;
  const uint32_t index = (uint32_t)request->clauses.count;
  Clause *clause = LIST_EXTEND(reader->host, &request->clauses, 1);
  if (!clause)
    return NO_MORE;
  *clause = (Clause){term, word->kind, word->bytes, NO_MORE, NO_MORE};
  add_wordings(reader->host, request, index, word, is_whole_only(&request->terms.at[term]));
  return index;
}

static void take_smallest_word(RequestReader *reader, const Word *word) {
  Request *request = reader->request;
  while (reader->term + 1 < request->terms.count &&
         end_of_term(request, reader->term) <= word->bytes.from)
    reader->term++;
  const uint32_t clause = request->terms.at[reader->term].is_excluded
                              ? NO_MORE
                              : add_clause(reader, word, reader->term);
  if (clause != NO_MORE && reader->clauses.count)
    request->clauses.at[clause].previous = reader->clauses.at[reader->clauses.count - 1];
  numbers_append(reader->host, &reader->clauses, clause);
}

// Such a word is a clause too, as its rarity may say more than that of its parts.
static void take_larger_word(RequestReader *reader, const Word *word) {
  Request *request = reader->request;
  const uint32_t *parts = reader->clauses.at + word->places.from;
  const size_t count = word->places.to - word->places.from;
  for (size_t i = 0; i < count; i++) {
    if (parts[i] == NO_MORE)
      return;
  }
  const uint32_t term = request->clauses.at[parts[count - 1]].term;
  if (term == request->clauses.at[request->clauses.count - 1].term)
    add_clause(reader, word, term);
  for (size_t i = 0; word->kind != WORD_PAIR && i < count; i++)
    add_joined_wording(reader->host, request, parts[i], word->folded, word->tag);
}

static void take_query_word(void *visitor, const Word *word) {
  RequestReader *reader = visitor;
  Request *request = reader->request;
  if (!host_ok(reader->host))
    return;
  if (is_smallest_word(word->kind))
    take_smallest_word(reader, word);
  else
    take_larger_word(reader, word);
  if (is_counted_word(word->kind) && !request->terms.at[reader->term].is_excluded)
    numbers_append(reader->host, &request->title,
                   word_table_add(reader->host, &request->words, word->folded, 0));
}

static void add_clauses(Host *host, Request *request) {
  RequestReader reader = {.host = host, .request = request};
  if (request->terms.count)
    read_words(host, request->typed, READ_AS_QUERY, take_query_word, &reader);
  host_free(reader.clauses.at);
  uint32_t last = NO_MORE;
  for (uint32_t clause = 0; clause < request->clauses.count && host_ok(host); clause++) {
    if (is_needed(&request->clauses.at[clause]))
      join_with_previous(host, request, last = clause);
  }
  if (last != NO_MORE && !is_whole_only(&request->terms.at[request->clauses.at[last].term]))
    leave_unfinished(host, request, last);
}

static void add_term(Host *host, Request *request, TypedTerm term) {
  TypedTerm *added = LIST_EXTEND(host, &request->terms, 1);
  if (added)
    *added = term;
}

static bool has_only_exclusions(Host *host, Text typed) {
  TypedTerm term;
  for (size_t at = 0; next_term(host, typed, MINUS_EXCLUDES, &at, &term);) {
    if (!term.is_excluded)
      return false;
  }
  return true;
}

void request_read(Host *host, Request *request, bool (*is_anywhere)(void *, Text phrase),
                  void *asked) {
  const bool may_exclude = !has_only_exclusions(host, request->typed);
  TypedTerm term;
  for (size_t at = 0; next_term(host, request->typed, MINUS_EXCLUDES, &at, &term);) {
    term.is_excluded &= may_exclude;
    if (!term.is_phrase || term.is_excluded || is_anywhere(asked, term.typed)) {
      add_term(host, request, term);
      continue;
    }
    TypedTerm word;
    for (size_t in = 0; next_term(host, term.typed, MINUS_IS_PUNCTUATION, &in, &word);)
      add_term(host, request, word);
  }
  add_clauses(host, request);
}

void request_read_phrase(Host *host, Request *request) {
  add_term(host, request, (TypedTerm){.typed = request->typed, .is_phrase = true});
  add_clauses(host, request);
}
