// Each wording is put together in a small buffer, and then kept in the request's table of words.
#include "rank/wordings.h"

#include "analysis/hangul.h"
#include "analysis/spellings.h"
#include "rank/letters.h"
#include "rank/weights.h"

typedef struct {
  uint8_t bytes[2 * WORD_SIZE_MAX + 8];
  size_t size;
} Phrasing;

static void spell_text(Phrasing *spelling, Text text) {
  const size_t size = smaller(text.size, sizeof spelling->bytes - spelling->size);
  memcpy(spelling->bytes + spelling->size, text.bytes, size);
  spelling->size += size;
}

static void spell_symbol(Phrasing *spelling, Symbol symbol) {
  uint8_t bytes[4];
  spell_text(spelling, (Text){bytes, write_symbol(symbol, bytes)});
}

static Text spelling_text(const Phrasing *spelling) {
  return (Text){spelling->bytes, spelling->size};
}

// `word` must not lie in the request's table.
static void add_wording(Host *host, Request *request, uint32_t clause, Text word, WordTag tag,
                        Wording wording) {
  if (!host_ok(host) || word.size > WORD_SIZE_MAX)
    return;
  wording.word = word_table_add(host, &request->words, word, tag);
  wording.next = NO_MORE;
  uint32_t last = NO_MORE;
  for (uint32_t at = request->clauses.at[clause].wordings; at != NO_MORE;
       at = request->wordings.at[last = at].next) {
    if (request->wordings.at[at].word == wording.word)
      return;
  }
  Wording *added = host_ok(host) ? LIST_EXTEND(host, &request->wordings, 1) : NULL;
  if (!added)
    return;
  *added = wording;
  *(last == NO_MORE ? &request->clauses.at[clause].wordings : &request->wordings.at[last].next) =
      (uint32_t)request->wordings.count - 1;
}

// ä as ae.
static void add_spelt_out(Host *host, Request *request, uint32_t clause, Wording wording) {
  const Range bytes = request->clauses.at[clause].bytes;
  const Text typed = text_between(request->typed, bytes.from, bytes.to);
  Phrasing spelling = {.size = 0};
  Reader reader;
  reader_open(&reader, host, typed, TERM_FOLDING);
  for (Symbol symbol = 0; reader_next(&reader, &symbol);) {
    spell_symbol(&spelling, symbol);
    const Symbol tail = spelt_tail(typed, (size_t)reader.offset);
    if (tail)
      spell_symbol(&spelling, tail);
  }
  add_wording(host, request, clause, spelling_text(&spelling), 0, wording);
}

// ae as ä. Not each ue is an ü, so each choice among the first few is a wording.
static void add_shortened(Host *host, Request *request, uint32_t clause, Text word,
                          Wording wording) {
  enum { CHOICES_MAX = 3 };
  size_t tails[CHOICES_MAX];
  size_t count = 0;
  for (size_t at = 1; at < word.size && count < CHOICES_MAX; at++) {
    if (spells_letter(word.bytes[at - 1], word.bytes[at]))
      tails[count++] = at;
  }
  wording.is_shortened = true;
  for (unsigned choice = 1; choice < 1U << count; choice++) {
    Phrasing spelling = {.size = 0};
    size_t from = 0;
    for (size_t i = 0; i < count; i++) {
      spell_text(&spelling, text_between(word, from, tails[i]));
      from = tails[i] + (choice >> i & 1);
    }
    spell_text(&spelling, text_between(word, from, word.size));
    add_wording(host, request, clause, spelling_text(&spelling), 0, wording);
  }
}

static void add_stems(Host *host, Request *request, uint32_t clause, Text word, Wording wording) {
  enum { PREFIX_MAX = 3, REST_MIN = 3 };
  for (size_t prefix = 1; prefix <= PREFIX_MAX && prefix + REST_MIN <= letters_in(word); prefix++) {
    add_wording(host, request, clause, without_letters(word, prefix), 0, wording);
    wording.likeness *= PER_LETTER;
  }
}

static bool has_digit(Text word) {
  for (size_t i = 0; i < word.size; i++) {
    if (is_digit(word.bytes[i]))
      return true;
  }
  return false;
}

static Ways ways_for(const Word *word, bool whole_only) {
  enum { TELLING_DIGITS = 6 }; // a telephone number may have a country's code before it
  if (word->kind == WORD_LETTER || word->kind == WORD_PAIR)
    return 0;
  if (has_digit(word->folded))
    return !whole_only && word->folded.size >= TELLING_DIGITS ? WAY_COMPOUNDS : 0;
  if (word->kind != WORD_WHOLE)
    return whole_only || word->kind == WORD_PART ? 0 : WAY_FORMS;
  return whole_only ? WAY_SPLIT : WAY_FORMS | WAY_COMPOUNDS | WAY_SPLIT | WAY_TYPOS;
}

void add_wordings(Host *host, Request *request, uint32_t clause, const Word *word,
                  bool whole_only) {
  Wording wording = {.ways = ways_for(word, whole_only), .likeness = 1};
  add_wording(host, request, clause, word->folded, word->tag, wording);
  wording.ways &= WAY_FORMS | WAY_COMPOUNDS;
  wording.likeness = AS_REWRITTEN;
  if (word->tag & TAG_SPELLABLE)
    add_spelt_out(host, request, clause, wording);
  add_shortened(host, request, clause, word->folded, wording);
  wording.likeness = AS_STEM;
  if ((wording.ways & WAY_FORMS) && is_in_abjad(word->folded))
    add_stems(host, request, clause, word->folded, wording);
}

void add_joined_wording(Host *host, Request *request, uint32_t clause, Text word, WordTag tag) {
  add_wording(host, request, clause, word, tag & ~(WordTag)(TAG_PART | TAG_JOINED),
              (Wording){.likeness = AS_REWRITTEN, .is_joined = true});
}

static Text typed_word_of(const Request *request, uint32_t clause) {
  return wording_text(request, &request->wordings.at[request->clauses.at[clause].wordings]);
}

static bool may_join(const Request *request, uint32_t before, uint32_t after) {
  if (before == NO_MORE || request->clauses.at[before].kind == WORD_LETTER ||
      request->clauses.at[after].kind == WORD_LETTER)
    return false;
  const Text word = typed_word_of(request, before);
  return !is_digit(word.bytes[word.size - 1]) || !is_digit(typed_word_of(request, after).bytes[0]);
}

void join_with_previous(Host *host, Request *request, uint32_t clause) {
  uint32_t joined[3] = {clause}; // the last first
  for (size_t count = 2; count <= COUNT_OF(joined); count++) {
    joined[count - 1] = request->clauses.at[joined[count - 2]].previous;
    if (!host_ok(host) || !may_join(request, joined[count - 1], joined[count - 2]))
      return;
    Phrasing spelling = {.size = 0};
    for (size_t i = count; i-- > 0;)
      spell_text(&spelling, typed_word_of(request, joined[i]));
    for (size_t i = 0; i < count; i++)
      add_joined_wording(host, request, joined[i], spelling_text(&spelling), 0);
  }
}

// The next key may change the last syllable, or take its final consonant for the next.
static void add_next_syllables(Host *host, Request *request, uint32_t clause) {
  Phrasing typed = {.size = 0};
  spell_text(&typed, typed_word_of(request, clause));
  const Symbol last = read_backward(spelling_text(&typed), &typed.size, true);
  if (!is_hangul_part(last))
    return;
  request->wordings.at[request->clauses.at[clause].wordings].ways |= WAY_SYLLABLE;
  HangulEnding endings[HANGUL_ENDINGS_MAX];
  const size_t count = hangul_endings(last, endings);
  for (const HangulEnding *ending = endings; ending < endings + count; ending++) {
    // A pair has no room for a third syllable.
    const bool overflows = request->clauses.at[clause].kind == WORD_PAIR &&
                           !continues_letter(ending->symbols[ending->length - 1]);
    Phrasing spelling = typed;
    for (size_t i = 0; i < ending->length - overflows; i++)
      spell_symbol(&spelling, ending->symbols[i]);
    if (spelling.size)
      add_wording(host, request, clause, spelling_text(&spelling), 0,
                  (Wording){.ways = overflows ? 0 : WAY_SYLLABLE, .likeness = AS_REWRITTEN});
  }
}

static bool has_wording(const Request *request, uint32_t clause, uint32_t word) {
  uint32_t at = request->clauses.at[clause].wordings;
  while (at != NO_MORE && request->wordings.at[at].word != word)
    at = request->wordings.at[at].next;
  return at != NO_MORE;
}

void leave_unfinished(Host *host, Request *request, uint32_t last_clause) {
  for (uint32_t clause = 0; clause < request->clauses.count && host_ok(host); clause++) {
    const WordKind kind = request->clauses.at[clause].kind;
    if (kind == WORD_LETTER || kind == WORD_PAIR) {
      if (clause >= last_clause)
        add_next_syllables(host, request, clause);
      continue;
    }
    for (uint32_t at = request->clauses.at[clause].wordings; at != NO_MORE;) {
      Wording *wording = &request->wordings.at[at];
      if (clause >= last_clause ||
          (wording->is_joined && has_wording(request, last_clause, wording->word)))
        wording->ways |= WAY_START;
      at = wording->next;
    }
  }
}
