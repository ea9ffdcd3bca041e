// A word has as many typos as in the search box. They are so few that trying each is quickest.
#include "query/expand/typos.h"

#include "analysis/letters.h"
#include "query/score/formula.h"

enum { CORRECTED_FROM_RATIO = 80 };

uint64_t most_rows_of_typo(const Snapshot *snapshot, Text word) {
  enum {
    IN_ANY_TABLE = 10,
    ROWS_PER_MORE = 20000,
    SHORT_LETTERS = 5
  }; // a word in more rows is meant
  const uint64_t rows = snapshot_totals(snapshot).rows;
  // Most short words are a typo away from a very common one.
  const size_t more = letters_in(word) > SHORT_LETTERS ? (size_t)(rows / ROWS_PER_MORE) : 0;
  return smaller((size_t)(rows / CORRECTED_FROM_RATIO), IN_ANY_TABLE + more);
}

typedef struct {
  size_t count;
  Symbol symbols[TOKEN_SIZE_MAX];
} Letters;

static ALWAYS_INLINE void read_letters(Text text, size_t most, Letters *letters) {
  size_t count = 0;
  for (size_t at = 0; at < text.size && count < most; count++) {
    letters->symbols[count] = text.bytes[at];
    at += text.bytes[at] < 0x80 ? 1 : read_character(text, at, true, &letters->symbols[count]);
  }
  letters->count = count;
}

typedef struct {
  Letters typed;
  Letters term;
  uint64_t bytes; // a bit for each that the typed word has, by its low six bits
  size_t size;
  unsigned typos;
  bool may_be_start;
  bool is_in_table; // more than once. Then another initial makes another word: ptype is not type
} TypoJudge;

// Whether the rest of the typed word is within so many typos of the rest of the term, or of a start
// of that. A typo is a letter that is wrong, left out, too many, or swapped with the next.
// NOLINTNEXTLINE(misc-no-recursion): one level for each typo
static bool is_within(const TypoJudge *judge, size_t typed, size_t term, unsigned typos,
                      bool as_start) {
  const Symbol *a = judge->typed.symbols;
  const Symbol *b = judge->term.symbols;
  for (; typed < judge->typed.count && term < judge->term.count && a[typed] == b[term]; term++)
    typed++;
  const size_t typed_left = judge->typed.count - typed;
  const size_t term_left = judge->term.count - term;
  if (!typed_left || !term_left)
    return typed_left + (as_start ? 0 : term_left) <= typos;
  if (!typos || typed_left > term_left + typos)
    return false;
  const bool are_swapped =
      typed_left > 1 && term_left > 1 && a[typed] == b[term + 1] && a[typed + 1] == b[term];
  return is_within(judge, typed + 1, term + 1, typos - 1, as_start) ||
         is_within(judge, typed + 1, term, typos - 1, as_start) ||
         is_within(judge, typed, term + 1, typos - 1, as_start) ||
         (are_swapped && is_within(judge, typed + 2, term + 2, typos - 1, as_start));
}

static ALWAYS_INLINE uint64_t set_of_bytes(Text text) {
  uint64_t set = 0;
  for (size_t i = 0; i < text.size; i++)
    set |= (uint64_t)1 << text.bytes[i] % 64;
  return set;
}

// In ASCII, a typo brings at most one letter that the other word lacks. That rules out most terms.
static bool has_enough_letters(const TypoJudge *judge, Text term) {
  const uint64_t had =
      set_of_bytes(text_between(term, 0, smaller(term.size, judge->size + judge->typos)));
  uint64_t lacking = judge->bytes & ~had;
  uint64_t foreign = judge->may_be_start ? 0 : had & ~judge->bytes;
  for (unsigned typo = 0; typo < judge->typos; typo++) {
    lacking &= lacking - 1;
    foreign &= foreign - 1;
  }
  return !(lacking | foreign);
}

static Expansion relate_by_typos(void *asked, Text text) {
  TypoJudge *judge = asked;
  if (judge->size == judge->typed.count && !has_enough_letters(judge, text))
    return (Expansion){.relation = RELATION_NONE};
  read_letters(text, judge->typed.count + judge->typos + 1, &judge->term);
  // The start of the term itself is no misspelling.
  if (!is_within(judge, 0, 0, judge->typos, judge->may_be_start) ||
      is_within(judge, 0, 0, 0, judge->may_be_start))
    return (Expansion){.relation = RELATION_NONE};
  const unsigned typos = is_within(judge, 0, 0, 1, judge->may_be_start) ? 1 : 2;
  const size_t untyped = letters_in(text) - smaller(letters_in(text), judge->typed.count);
  const float start = is_within(judge, 0, 0, typos, false)
                          ? 1
                          : MISSPELT_START / (1 + PER_UNTYPED * (float)untyped);
  const bool has_wrong_initial = judge->typed.symbols[0] != judge->term.symbols[0];
  if (has_wrong_initial && judge->is_in_table &&
      (judge->term.count < 2 || judge->typed.symbols[0] != judge->term.symbols[1]))
    return (Expansion){.relation = RELATION_NONE};
  return (Expansion){.likeness = AS_TYPO * (typos > 1 ? SECOND_TYPO : 1) * start *
                                 (has_wrong_initial ? WRONG_INITIAL : 1),
                     .relation = RELATION_TYPO,
                     .typos = (uint8_t)typos,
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

// Accents that folding has kept, as in Hindi, are no letters of their own.
static unsigned typos_of_word(const Letters *word) {
  size_t letters = 0;
  for (size_t i = 0; i < word->count; i++)
    letters += !(traits_of(word->symbols[i]) & TRAIT_MARK);
  return typos_for(letters);
}

uint32_t find_corrections(TermSearch *search, Text word, uint64_t typed_rows) {
  enum { MISSPELT_START_MIN = 4 }; // the search box asks for five, as it cannot know the table
  TypoJudge judge;
  read_letters(word, TOKEN_SIZE_MAX, &judge.typed);
  judge.bytes = set_of_bytes(word);
  judge.size = word.size;
  judge.is_in_table = typed_rows > 1;
  judge.typos = typos_of_word(&judge.typed);
  judge.may_be_start = (search->lookup->ways & (WAY_START | WAY_FINISHED)) == WAY_START &&
                       !typed_rows && judge.typed.count >= MISSPELT_START_MIN;
  if (!judge.typos)
    return NO_TERM;
  Expansions near = {0};
  Expansions *found = search->found;
  const size_t first_found = search->first_found;
  const size_t leeway = judge.typos * (word.size == judge.typed.count ? 1 : sizeof(Symbol));
  search->found = &near;
  search->first_found = 0;
  search->relate = relate_by_typos;
  search->judge = &judge;
  search->sizes = (Range){word.size - smaller(word.size, leeway),
                          judge.may_be_start ? TOKEN_SIZE_MAX + 1 : word.size + leeway + 1};
  offer_near(search, word, judge.typos, judge.may_be_start);
  search->sizes = (Range){0, 0};
  search->judge = NULL;
  search->found = found;
  search->first_found = first_found;
  mark_found(search);
  const uint32_t correction =
      host_ok(search->lexicon->host) ? add_corrections(search, &near, word, typed_rows) : NO_TERM;
  host_free(near.at);
  return correction;
}
