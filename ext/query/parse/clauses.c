// A clause's lookups are a chain, in the order in which they were added.
#include "query/parse/clauses.h"

#include "analysis/hangul.h"
#include "analysis/letters.h"
#include "analysis/variants.h"
#include "base/sort.h"
#include "query/score/formula.h"

typedef struct {
  Host *host;
  ParsedQuery *query;
  QueryTokens tokens;
  KeyedList order;
} TokenKeeper;

static void keep_token(void *visitor, const Token *token) {
  TokenKeeper *keeper = visitor;
  Host *host = keeper->host;
  if (token->positions.to > QUERY_WORDS_MAX || keeper->tokens.count > (size_t)4 * QUERY_WORDS_MAX)
    return;
  const uint32_t term = term_table_add(host, &keeper->query->texts, token->folded, token->tag);
  QueryToken *kept = term == NO_TERM ? NULL : LIST_EXTEND(host, &keeper->tokens, 1);
  if (!kept)
    return;
  *kept = (QueryToken){token->kind, term, token->bytes, token->positions};
  const uint64_t rank = token->kind == TOKEN_SIGNS ? 0 : is_smallest_token(token->kind) ? 1 : 2;
  keyed_append(host, &keeper->order, (uint64_t)token->positions.from << 2 | rank,
               keeper->tokens.count - 1);
}

void read_query_tokens(Host *host, ParsedQuery *query, Text text, QueryTokens *tokens) {
  TokenKeeper keeper = {.host = host, .query = query};
  tokenize(host, text, TEXT_OF_QUERY, keep_token, &keeper);
  QueryToken *sorted = sort_keyed(host, keeper.order.at, keeper.order.count)
                           ? LIST_EXTEND(host, tokens, keeper.order.count)
                           : NULL;
  for (size_t i = 0; sorted && i < keeper.order.count; i++)
    sorted[i] = keeper.tokens.at[keeper.order.at[i].value];
  host_free(keeper.tokens.at);
  host_free(keeper.order.at);
}

static size_t count_digits(Text text) {
  size_t digits = 0;
  for (size_t i = 0; i < text.size; i++)
    digits += is_digit(text.bytes[i]);
  return digits;
}

Ways ways_of_token(const ParsedQuery *query, const QueryToken *token) {
  enum { NUMBER_END_MIN = 4, CODE_END_MIN = 6 };
  const Text text = term_table_text(&query->texts, token->term);
  const size_t digits = count_digits(text);
  if (token->kind >= TOKEN_LETTER)
    return WAY_PARTS;
  if (digits == text.size)
    return WAY_PARTS | WAY_ZEROS | (digits >= NUMBER_END_MIN ? WAY_COMPOUNDS : 0);
  if (digits)
    return WAY_PARTS | (text.size >= CODE_END_MIN && !is_digit(text.bytes[0]) ? WAY_COMPOUNDS : 0);
  if (token->kind != TOKEN_WHOLE)
    return token->kind == TOKEN_PART ? WAY_PARTS : WAY_PARTS | WAY_FORMS;
  const uint8_t last = text.bytes[text.size - 1];
  return last == '+' || last == '#' ? WAY_PARTS | WAY_FORMS
                                    : WAY_PARTS | WAY_FORMS | WAY_COMPOUNDS | WAY_SPLIT | WAY_TYPOS;
}

static void append_lookup(Host *host, ParsedQuery *query, uint32_t clause, Lookup lookup) {
  enum { LOOKUPS_MAX = 64 };
  if (clause == NO_MORE || !host_ok(host))
    return;
  uint32_t last = NO_MORE;
  size_t count = 0;
  for (uint32_t at = query->clauses.at[clause].lookups; at != NO_MORE;
       at = query->lookups.at[last = at].next) {
    const Lookup *other = &query->lookups.at[at];
    if (++count == LOOKUPS_MAX || (other->term == lookup.term && other->synonym == lookup.synonym))
      return;
  }
  Lookup *added = LIST_EXTEND(host, &query->lookups, 1);
  if (!added)
    return;
  *added = lookup;
  added->next = NO_MORE;
  *(last == NO_MORE ? &query->clauses.at[clause].lookups : &query->lookups.at[last].next) =
      (uint32_t)query->lookups.count - 1;
}

// The text must not lie in the query's table.
static void add_lookup(Host *host, ParsedQuery *query, uint32_t clause, Text text, Tag tag,
                       Lookup lookup) {
  if (text.size - 1 >= TOKEN_SIZE_MAX)
    return;
  lookup.term = term_table_add(host, &query->texts, text, tag);
  append_lookup(host, query, clause, lookup);
}

void add_joined_lookup(Host *host, ParsedQuery *query, uint32_t clause, Text text, Tag tag,
                       Ways ways) {
  add_lookup(host, query, clause, text, tag & (TAG_ACCENTS | TAG_TRADITIONAL),
             (Lookup){.ways = ways, .likeness = AS_REWRITTEN, .is_joined = true});
}

void add_synonym_lookup(Host *host, ParsedQuery *query, uint32_t clause, uint32_t synonym) {
  if (synonym != NO_MORE)
    append_lookup(host, query, clause,
                  (Lookup){NO_TERM, synonym, .likeness = AS_SYNONYM, .is_joined = true});
}

// ä as ae, and ae as ä.
static void add_variant_lookups(Host *host, ParsedQuery *query, uint32_t clause, Text typed,
                                Ways ways) {
  const Variants variants = variants_of_word(host, typed);
  for (const Variant *variant = variants.each;
       variants.count && variant < variants.each + variants.count; variant++) {
    const Lookup lookup = {.ways = ways,
                           .likeness = AS_REWRITTEN,
                           .is_shortened = (variant->needs & SPELLINGS_AS_LETTERS) != 0};
    if (!variant->left_out)
      add_lookup(host, query, clause, variant->folded, 0, lookup);
  }
  variants_free(variants);
}

static bool may_have_variants(Text text, Tag tag) {
  bool may = tag & TAG_SPELLABLE;
  for (size_t at = 1; at < text.size; at++)
    may |= spells_letter(text.bytes[at - 1], text.bytes[at]);
  return may;
}

// Without the article or preposition that Hebrew writes before a word.
static void add_stem_lookups(Host *host, ParsedQuery *query, uint32_t clause, Text text,
                             Ways ways) {
  enum { PREFIX_MAX = 3, STEM_LETTERS_MIN = 3 };
  Lookup lookup = {.ways = ways, .likeness = WITHOUT_PREFIX};
  for (size_t prefix = 1; prefix <= PREFIX_MAX && prefix + STEM_LETTERS_MIN <= letters_in(text);
       prefix++) {
    add_lookup(host, query, clause, without_letters(text, prefix), 0, lookup);
    lookup.likeness *= PER_LETTER;
  }
}

// Those with the article first. The others may as well be a word's own first letter.
static const char *const ARABIC_PREFIXES[] = {"وال", "بال", "كال", "فال", "ولل", "لل", "ال",
                                              "و",   "ب",   "ل",   "ف",   "ك",   ""};

enum { ARABIC_ARTICLES = 7 };

static void add_with_each_prefix(Host *host, ParsedQuery *query, uint32_t clause, Text stem,
                                 Lookup lookup) {
  uint8_t bytes[TOKEN_SIZE_MAX + 8];
  for (size_t i = 0; i < COUNT_OF(ARABIC_PREFIXES); i++) {
    const Text prefix = text_of(ARABIC_PREFIXES[i]);
    Lookup prefixed = lookup;
    prefixed.likeness *= i < ARABIC_ARTICLES || !prefix.size ? 1 : PER_LETTER;
    memcpy(bytes, prefix.bytes, prefix.size);
    memcpy(bytes + prefix.size, stem.bytes, stem.size);
    add_lookup(host, query, clause, (Text){bytes, prefix.size + stem.size}, 0, prefixed);
  }
}

// With any other of the articles, conjunctions and prepositions that Arabic writes before a word.
static void add_arabic_lookups(Host *host, ParsedQuery *query, uint32_t clause, Text text,
                               Ways ways) {
  enum { STEM_LETTERS_MIN = 3 };
  size_t typed = 0;
  while (!text_starts_with(text, text_of(ARABIC_PREFIXES[typed])))
    typed++;
  const Text stem = text_between(text, strlen(ARABIC_PREFIXES[typed]), text.size);
  const bool has_article = typed < ARABIC_ARTICLES && letters_in(stem) >= STEM_LETTERS_MIN - 1;
  Lookup lookup = {.ways = ways & (WAY_PARTS | WAY_FORMS), .likeness = AS_REWRITTEN};
  if (has_article || letters_in(text) >= STEM_LETTERS_MIN)
    add_with_each_prefix(host, query, clause, has_article ? stem : text, lookup);
  lookup.likeness = WITHOUT_PREFIX;
  if (!has_article && letters_in(stem) >= STEM_LETTERS_MIN)
    add_with_each_prefix(host, query, clause, stem, lookup);
}

// The next key may change the last syllable, or take its final consonant for the next.
static void add_syllable_lookups(Host *host, ParsedQuery *query, uint32_t clause, Text text,
                                 Tag tag) {
  uint8_t bytes[TOKEN_SIZE_MAX + 2 * sizeof(Symbol)];
  size_t kept = text.size;
  const Symbol last = read_backward(text, &kept, true);
  HangulEnding endings[HANGUL_ENDINGS_MAX];
  const size_t count = is_hangul_part(last) ? hangul_endings(last, endings) : 0;
  memcpy(bytes, text.bytes, kept);
  for (const HangulEnding *ending = endings; ending < endings + count; ending++) {
    // A pair has no room for a third syllable.
    const bool overflows =
        (tag & TAG_JOINED) && !continues_letter(ending->symbols[ending->length - 1]);
    size_t size = kept;
    for (size_t i = 0; i < ending->length - overflows; i++)
      size += write_symbol(ending->symbols[i], bytes + size);
    add_lookup(
        host, query, clause, (Text){bytes, size}, 0,
        (Lookup){.ways = WAY_PARTS | (overflows ? 0 : WAY_SYLLABLE), .likeness = AS_REWRITTEN});
  }
}

static void add_other_lookups(Host *host, ParsedQuery *query, uint32_t clause,
                              const QueryToken *token, Ways ways) {
  static const char TIMES[] = "\xC3\x97";
  uint8_t bytes[TOKEN_SIZE_MAX];
  Text text = term_table_text(&query->texts, token->term);
  text.bytes = memcpy(bytes, text.bytes, text.size);
  const Tag tag = query->texts.terms.at[token->term].tag;
  const Ways kept = ways & (WAY_PARTS | WAY_FORMS | WAY_COMPOUNDS | WAY_START | WAY_FINISHED);
  if (token->kind == TOKEN_WHOLE && may_have_variants(text, tag))
    add_variant_lookups(host, query, clause,
                        text_between(query->question.text, token->bytes.from, token->bytes.to),
                        kept);
  if ((ways & WAY_FORMS) && is_in_abjad(text))
    (is_in_arabic(text) ? add_arabic_lookups : add_stem_lookups)(host, query, clause, text, kept);
  if (ways & WAY_SYLLABLE)
    add_syllable_lookups(host, query, clause, text, tag);
  const bool is_times = texts_equal(text, text_of(TIMES));
  if (is_times || texts_equal(text, text_of("x")))
    add_lookup(host, query, clause, text_of(is_times ? "x" : TIMES), 0,
               (Lookup){.ways = WAY_PARTS, .likeness = AS_REWRITTEN});
}

// Gives the number of the clause with this key, which is that of a new one if the key is.
static uint32_t clause_with_key(Host *host, ParsedQuery *query, const uint32_t *key, size_t count,
                                Clause clause) {
  const Text bytes = {(const uint8_t *)key, count * sizeof *key};
  const uint32_t number =
      host_ok(host) ? term_table_add(host, &query->clause_keys, bytes, clause.kind) : NO_TERM;
  Clause *added = number == query->clauses.count ? LIST_EXTEND(host, &query->clauses, 1) : NULL;
  if (added)
    *added = clause;
  return host_ok(host) ? number : NO_MORE;
}

uint32_t add_token_clause(Host *host, ParsedQuery *query, const QueryToken *token, Ways ways,
                          ColumnFilter column) {
  const ClauseKind kind = token->kind == TOKEN_LETTER  ? CLAUSE_LETTER
                          : token->kind == TOKEN_GRAM  ? CLAUSE_GRAM
                          : token->kind == TOKEN_SIGNS ? CLAUSE_SIGNS
                                                       : CLAUSE_WORD;
  const uint32_t key[] = {token->term, ways, column};
  const uint32_t clause =
      clause_with_key(host, query, key, COUNT_OF(key),
                      (Clause){kind, column, .lookups = NO_MORE, .bytes = token->bytes});
  if (clause == NO_MORE || query->clauses.at[clause].lookups != NO_MORE)
    return clause;
  append_lookup(host, query, clause, (Lookup){token->term, .ways = ways, .likeness = 1});
  if (ways & WAY_PARTS)
    add_other_lookups(host, query, clause, token, ways);
  return host_ok(host) ? clause : NO_MORE;
}

uint32_t add_sequence_clause(Host *host, ParsedQuery *query, ClauseKind kind, const uint32_t *slots,
                             size_t count) {
  const Range range = {query->slots.count, query->slots.count + count};
  for (size_t i = 0; i < count; i++)
    numbers_append(host, &query->slots, slots[i]);
  return clause_with_key(host, query, slots, count,
                         (Clause){kind, .lookups = NO_MORE, .slots = range});
}
