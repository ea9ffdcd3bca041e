// Typos are judged by the search box's rule.
#include "query/expand/typos.h"

#include "analysis/letters.h"
#include "query/score/formula.h"
#include "scan/verifier.h"

enum { CORRECTED_FROM_RATIO = 80 };

uint64_t most_rows_of_typo(const Snapshot *snapshot) {
  enum { IN_ANY_TABLE = 10, ROWS_PER_MORE = 20000 }; // a word in more rows is meant
  const uint64_t rows = snapshot_totals(snapshot).rows;
  return smaller((size_t)(rows / CORRECTED_FROM_RATIO),
                 IN_ANY_TABLE + (size_t)(rows / ROWS_PER_MORE));
}

typedef struct {
  Text word;
  size_t letters;
  Verifier verifier;
} TypoJudge;

// A word with a typo in its first letter must have the next few right, and an initial in the same
// range of Unicode. So its start is among a few that can be looked up.
static bool is_anchored(Text typed, Text term) {
  const Text first = first_letters(typed, 1);
  if (text_starts_with(term, first))
    return true;
  const Text rest = first_letters(without_letters(typed, 1), ANCHOR_LETTERS);
  const Text term_rest = without_letters(term, 1);
  if (text_starts_with(term, rest) ||
      (text_starts_with(term, first_letters(rest, 1)) && text_starts_with(term_rest, first)))
    return true;
  return initial_of(term) / ALPHABET_SIZE == initial_of(typed) / ALPHABET_SIZE &&
         initial_of(term) >= 'a' && initial_of(term) != NO_CODE_POINT &&
         (text_starts_with(term_rest, rest) ||
          text_starts_with(term_rest, first_letters(typed, ANCHOR_LETTERS)));
}

// Each typo brings at most one letter that the term lacks. This spares most of the verifying.
static bool has_enough_letters(Text typed, Text term, unsigned typos) {
  uint64_t had = 0;
  for (size_t i = 0; i < smaller(term.size, typed.size + (size_t)4 * typos); i++)
    had |= (uint64_t)1 << term.bytes[i] % 64;
  unsigned lacking = 0;
  for (size_t i = 0; i < typed.size; i++)
    lacking += typed.bytes[i] < 0x80 && !(had >> typed.bytes[i] % 64 & 1);
  return lacking <= typos;
}

static Expansion relate_by_typos(void *asked, Text text) {
  TypoJudge *judge = asked;
  const Term *term = &judge->verifier.query->terms[0];
  const size_t letters = letters_in(text);
  Find find = {.kind = FIND_NOTHING};
  judge->verifier.text = text;
  // The start of the term itself is no misspelling.
  if (letters + term->typos >= judge->letters &&
      (term->unfinished || letters <= judge->letters + term->typos) &&
      has_enough_letters(judge->word, text, term->typos) &&
      !(term->unfinished && text_starts_with(text, judge->word)) && is_anchored(judge->word, text))
    verify_misspelt(&judge->verifier, 0, (Place){0, 0}, OUTSIDE_WORD, &find);
  if (find.kind == FIND_NOTHING || texts_equal(text, judge->word))
    return (Expansion){.relation = RELATION_NONE};
  const float start = find.kind == FIND_MISSPELT_START
                          ? MISSPELT_START / (1 + PER_UNTYPED * (float)(text.size - find.bytes.to))
                          : 1;
  return (Expansion){.likeness = AS_TYPO * (find.typos > 1 ? SECOND_TYPO : 1) * start *
                                 (find.wrong_initial ? WRONG_INITIAL : 1),
                     .relation = RELATION_TYPO,
                     .typos = (uint8_t)find.typos,
                     .satisfies = true};
}

static bool is_likelier(const Lexicon *lexicon, const Expansion *a, const Expansion *b) {
  if (a->typos != b->typos)
    return a->typos < b->typos;
  const double for_a =
      (double)(a->likeness * a->likeness) * (double)lexicon->terms.at[a->term].rows;
  const double for_b =
      (double)(b->likeness * b->likeness) * (double)lexicon->terms.at[b->term].rows;
  return for_a > for_b || (for_a >= for_b && texts_compare(lexicon_text(lexicon, a->term),
                                                           lexicon_text(lexicon, b->term)) < 0);
}

// As books does from book, and battery from batteries. Neither is misspelt.
static bool differs_by_ending(Text typed, Text term) {
  const size_t letters = letters_in(typed);
  return text_starts_with(typed, term) ||
         (letters_in(term) > letters + 1 &&
          text_starts_with(term, first_letters(typed, letters - 1)));
}

// Only those with the fewest typos satisfy the word. The others just list their rows.
static uint32_t add_corrections(TermSearch *search, const Expansions *near, Text word,
                                uint64_t typed_rows) {
  Lexicon *lexicon = search->lexicon;
  const uint64_t least_rows = CORRECTED_FROM_RATIO * typed_rows;
  const Expansion *best = NULL;
  for (size_t i = 0; i < near->count; i++) {
    const Expansion *each = &near->at[i];
    if (lexicon->terms.at[each->term].rows >= least_rows &&
        (!best || is_likelier(lexicon, each, best)) && lexicon_live_rows(lexicon, each->term, 1))
      best = each;
  }
  for (size_t i = 0; best && i < near->count; i++) {
    Expansion expansion = near->at[i];
    expansion.satisfies = expansion.typos == best->typos;
    expansion.likeness *= typed_rows ? DESPITE_TYPED : 1;
    if (lexicon->terms.at[expansion.term].rows >= least_rows)
      add_expansion(search, expansion);
  }
  return best && !differs_by_ending(word, lexicon_text(lexicon, best->term)) ? best->term : NO_TERM;
}

// The terms that were found so far, which the search for typos has marked as its own.
static void mark_found(TermSearch *search) {
  for (size_t i = search->first_found; i < search->found->count; i++)
    search->lexicon->terms.at[search->found->at[i].term].mark = (uint32_t)i;
}

uint32_t find_corrections(TermSearch *search, Text word, uint64_t typed_rows) {
  enum { MISSPELT_START_MIN = 4 }; // the search box asks for five, as it cannot know the table
  Host *host = search->lexicon->host;
  Query *query = query_new(host, word);
  TypoJudge judge = {word, letters_in(word), {.host = host, .query = query}};
  Expansions near = {0};
  if (query && query->count == 1 && query->terms[0].typos) {
    query->terms[0].unfinished = (search->lookup->ways & (WAY_START | WAY_FINISHED)) == WAY_START &&
                                 !typed_rows && judge.letters >= MISSPELT_START_MIN;
    Expansions *found = search->found;
    const size_t first_found = search->first_found;
    search->found = &near;
    search->first_found = 0;
    search->relate = relate_by_typos;
    search->judge = &judge;
    offer_near(search, word, query->terms[0].typos);
    search->judge = NULL;
    search->found = found;
    search->first_found = first_found;
    mark_found(search);
  }
  const uint32_t correction =
      host_ok(host) ? add_corrections(search, &near, word, typed_rows) : NO_TERM;
  query_free(query);
  host_free(judge.verifier.scratch.data);
  host_free(near.at);
  return correction;
}
