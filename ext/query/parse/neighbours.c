// Such a lookup is added to the clause of each word that it stands for.
#include "query/parse/neighbours.h"

#include "analysis/numbers.h"

enum { JOINED_UP_TO_WORD = 32 }; // who pastes more does not mind how words are split

typedef struct {
  uint8_t bytes[TOKEN_SIZE_MAX];
  size_t size; // may be more than there is room for
} JoinedText;

static Text text_of_token(const TypedWords *typed, size_t token) {
  return term_table_text(&typed->query->texts, typed->tokens.at[token].term);
}

static void join_text(JoinedText *joined, Text text) {
  if (joined->size + text.size <= sizeof joined->bytes)
    memcpy(joined->bytes + joined->size, text.bytes, text.size);
  joined->size += text.size;
}

static bool are_of_one_group(const TypedWords *typed, Range words) {
  for (size_t i = words.from; i < words.to; i++) {
    if (i >= typed->words.count || typed->words.at[i].clause == NO_MORE ||
        !(typed->words.at[i].ways & WAY_PARTS) ||
        typed->words.at[i].group != typed->words.at[words.from].group)
      return false;
  }
  return true;
}

static void add_joined(const TypedWords *typed, Range words, const JoinedText *joined, Tag tag,
                       Ways ways) {
  ways |= typed->words.at[words.to - 1].ways & (WAY_START | WAY_FINISHED);
  for (size_t i = words.from; i < words.to; i++)
    add_joined_lookup(typed->host, typed->query, typed->words.at[i].clause,
                      (Text){joined->bytes, joined->size}, tag, ways);
}

// 01/12/2024 is not 11/2/2024, nor the end of a longer number.
static bool is_date(const TypedWords *typed, Range words) {
  const Range first = typed->tokens.at[typed->words.at[words.from].token].bytes;
  const Range second = typed->tokens.at[typed->words.at[words.from + 1].token].bytes;
  return joint_at(typed->query->question.text, (Range){first.to, second.from}) & JOINT_DATE;
}

// What the tokenizer has joined.
static void add_larger_token(const TypedWords *typed, size_t index) {
  enum { FORMS_FROM_SIZE = 4 };
  const QueryToken *token = &typed->tokens.at[index];
  if (!are_of_one_group(typed, token->positions))
    return;
  JoinedText joined = {.size = 0};
  join_text(&joined, text_of_token(typed, index));
  Ways ways = ways_of_token(typed->query, token);
  if (!(typed->words.at[token->positions.from].ways & (WAY_FORMS | WAY_ZEROS)) &&
      token->kind != TOKEN_MIXED)
    ways = WAY_PARTS; // in a phrase
  if ((ways & WAY_ZEROS) && is_date(typed, token->positions))
    ways = WAY_PARTS;
  // Or vitamin would be a form of vitamin-e. But Anna is one of Anna's.
  const Text last = text_of_token(typed, typed->words.at[token->positions.to - 1].token);
  if (last.size < FORMS_FROM_SIZE && !texts_equal(last, text_of("s")))
    ways &= ~(Ways)WAY_FORMS;
  add_joined(typed, token->positions, &joined, typed->query->texts.terms.at[token->term].tag, ways);
}

// Numbers stay apart, and the letters of a script without spaces have their grams.
static bool may_join(const TypedWords *typed, size_t before) {
  const size_t tokens[] = {typed->words.at[before].token, typed->words.at[before + 1].token};
  const Text first = text_of_token(typed, tokens[0]);
  return typed->tokens.at[tokens[0]].kind != TOKEN_LETTER &&
         typed->tokens.at[tokens[1]].kind != TOKEN_LETTER &&
         !(is_digit(first.bytes[first.size - 1]) &&
           is_digit(text_of_token(typed, tokens[1]).bytes[0]));
}

void join_neighbours(const TypedWords *typed) {
  enum { NEIGHBOURS_MAX = 3 };
  for (size_t i = 0; i < typed->tokens.count && host_ok(typed->host); i++) {
    if (typed->tokens.at[i].kind == TOKEN_MIXED || typed->tokens.at[i].kind == TOKEN_JOINED)
      add_larger_token(typed, i);
  }
  for (size_t first = 0; first < smaller(typed->words.count, JOINED_UP_TO_WORD); first++) {
    JoinedText joined = {.size = 0};
    for (size_t end = first + 1; end <= first + NEIGHBOURS_MAX && host_ok(typed->host) &&
                                 are_of_one_group(typed, (Range){first, end}) &&
                                 (end == first + 1 || may_join(typed, end - 2));
         end++) {
      join_text(&joined, text_of_token(typed, typed->words.at[end - 1].token));
      if (end > first + 1)
        add_joined(typed, (Range){first, end}, &joined, 0, WAY_PARTS);
    }
  }
}

// Its words side by side, in any of their forms. NO_MORE if it has none.
static uint32_t clause_of_synonym(const TypedWords *typed, Text finds, ColumnFilter column) {
  Host *host = typed->host;
  QueryTokens tokens = {0};
  NumberList slots = {0};
  read_query_tokens(host, typed->query, finds, &tokens);
  for (size_t i = 0; i < tokens.count; i++) {
    QueryToken token = tokens.at[i];
    token.bytes = (Range){0, 0};
    const Ways ways = ways_of_token(typed->query, &token) & (WAY_PARTS | WAY_FORMS);
    if (is_smallest_token(token.kind))
      numbers_append(host, &slots, add_token_clause(host, typed->query, &token, ways, column));
  }
  const uint32_t clause = slots.count > 1 ? add_sequence_clause(host, typed->query, CLAUSE_PHRASE,
                                                                slots.at, slots.count)
                          : slots.count   ? slots.at[0]
                                          : NO_MORE;
  host_free(tokens.at);
  host_free(slots.at);
  return clause;
}

static bool takes_synonyms(const TypedWords *typed, Range words) {
  const Clause *clauses = typed->query->clauses.at;
  return are_of_one_group(typed, words) && clauses[typed->words.at[words.from].clause].words;
}

static void add_synonyms_of_key(const TypedWords *typed, const Synonyms *synonyms, Text key,
                                Range words) {
  const ColumnFilter column = typed->query->clauses.at[typed->words.at[words.from].clause].column;
  for (uint32_t at = synonyms_find(synonyms, key); at != NO_TERM && host_spend(typed->host, 256);
       at = synonyms->synonyms.at[at].next) {
    const Range finds = synonyms->synonyms.at[at].finds;
    const uint32_t synonym = clause_of_synonym(
        typed, text_between(bytes_text(&synonyms->bytes), finds.from, finds.to), column);
    for (size_t i = words.from; i < words.to; i++)
      add_synonym_lookup(typed->host, typed->query, typed->words.at[i].clause, synonym);
  }
}

void add_synonyms(const TypedWords *typed, const Synonyms *synonyms) {
  const QueryToken *tokens = typed->tokens.at;
  ByteList key = {0};
  for (size_t first = 0; first < typed->tokens.count; first++) {
    key.count = 0;
    for (size_t last = first, count = 0; is_counted_token(tokens[first].kind) &&
                                         last < typed->tokens.count && count < SYNONYM_WORDS_MAX;
         last++) {
      const Range words = {tokens[first].positions.from, tokens[last].positions.to};
      if (!is_counted_token(tokens[last].kind))
        continue;
      if (!host_ok(typed->host) || !takes_synonyms(typed, words))
        break;
      count++;
      bytes_append(typed->host, &key, text_of_token(typed, last));
      bytes_append(typed->host, &key, text_of(" "));
      add_synonyms_of_key(typed, synonyms, bytes_text(&key), words);
    }
  }
  host_free(key.at);
}
