// What a synonym finds is tokenized only when a query needs it.
#include "query/parse/synonyms.h"

#include "analysis/tokenizer.h"

typedef struct {
  Host *host;
  ByteList *key;
} KeyWriter;

static void add_to_key(void *visitor, const Token *token) {
  const KeyWriter *writer = visitor;
  if (!is_counted_token(token->kind) ||
      token->positions.to > (size_t)SYNONYM_WORDS_MAX * TOKEN_SPAN_MAX)
    return;
  bytes_append(writer->host, writer->key, token->folded);
  bytes_append(writer->host, writer->key, text_of(" "));
}

void synonyms_add(Host *host, Synonyms *synonyms, Text typed, Text finds) {
  KeyWriter writer = {host, &synonyms->key};
  synonyms->key.count = 0;
  tokenize(host, typed, TEXT_OF_QUERY, add_to_key, &writer);
  const uint32_t key = term_table_add(host, &synonyms->keys, bytes_text(&synonyms->key), 0);
  if (key == synonyms->latest.count)
    numbers_append(host, &synonyms->latest, NO_TERM);
  const size_t from = synonyms->bytes.count;
  bytes_append(host, &synonyms->bytes, finds);
  Synonym *added = host_ok(host) ? LIST_EXTEND(host, &synonyms->synonyms, 1) : NULL;
  if (!added)
    return;
  *added = (Synonym){{from, synonyms->bytes.count}, synonyms->latest.at[key]};
  synonyms->latest.at[key] = (uint32_t)synonyms->synonyms.count - 1;
}

uint32_t synonyms_find(const Synonyms *synonyms, Text key) {
  const uint32_t number = term_table_find(&synonyms->keys, key, 0);
  return number == NO_TERM ? NO_TERM : synonyms->latest.at[number];
}

void synonyms_free(Synonyms *synonyms) {
  term_table_free(&synonyms->keys);
  host_free(synonyms->latest.at);
  host_free(synonyms->synonyms.at);
  host_free(synonyms->bytes.at);
  host_free(synonyms->key.at);
  memset(synonyms, 0, sizeof *synonyms);
}
