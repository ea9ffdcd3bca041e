// The scoring rule of zindex, whole. docs/relevance.md has how the weights were chosen.
//
//   base  = the sum, over the clauses, of the best that a term of the row gives each:
//           likeness * IDF * saturated frequency
//   score = base * (1 + the bonuses for coverage and proximity) * boost
//
// A row whose first column is just the query starts above what any other can reach.
#ifndef ZFUNC_FORMULA_H
#define ZFUNC_FORMULA_H

#include "base/compiler.h"

// Likeness: how likely it is that a term of the table is the one that was meant. It is 1 as typed.
static const float UNTYPED_ACCENTS = 0.95F; // people leave them out,
static const float OTHER_ACCENTS = 0.7F;    // but seldom type wrong ones
static const float OTHER_SCRIPT = 0.8F;     // traditional Chinese for simplified, or the reverse
static const float AS_REWRITTEN = 0.9F; // the same letters: as a part, joined, split or spelt out
static const float AS_INFLECTED = 0.85F;
static const float AS_DERIVED = 0.6F;     // university for universe
static const float PER_LETTER = 0.95F;    // in the endings, where no rule knows the language
static const float SHORT_STEM = 0.7F;     // three letters agree by chance more often than four
static const float AS_RELATIVE = 0.7F;    // a long start is shared, but the endings are unknown
static const float WITHOUT_PREFIX = 0.7F; // the letters that Arabic puts before a word
static const float AS_SYNONYM = 0.7F;
static const float AS_COMPOUND = 0.4F; // one word is in the other, and is only part of its meaning
static const float AS_PIECE = 0.3F;    // the row has only a piece of the typed word
static const float AS_START = 0.92F;   // the word is still being typed,
static const float PER_UNTYPED = 0.025F;     // and the shorter completion comes first
static const float AS_FINISHED_START = 0.3F; // it is not
static const float DESPITE_START = 0.5F;     // all else, for what is no word but the start of one
static const float AS_TYPO = 0.88F;          // high, where no row has the word
static const float DESPITE_TYPED = 0.3F;     // where a few have
static const float SECOND_TYPO = 0.6F;       // which makes many other words
static const float WRONG_INITIAL = 0.9F;     // people seldom miss the first letter
static const float MISSPELT_START = 0.9F;    // two guesses at once

// What a clause counts for, where a word counts 1.
static const float FOR_LETTER = 0.6F;     // one character of Chinese says less than two
static const float FOR_PIECES = 1;        // ps-350, beside ps and 350
static const float FOR_SIGNED = 1.5F;     // #travel, beside travel
static const float FOR_LONE_SIGNS = 0.3F; // beside words
static const float REPEAT_SATURATION = 2; // a word that is typed again counts ever less

// A few words are keywords, which are meant as typed. More are a question, which is about a topic.
// Between the two lengths, these take the place of FOR_PIECES, AS_DERIVED and 1 by degrees.
static const float KEYWORDS = 3;
static const float QUESTION_WORDS = 6;
static const float PIECES_IN_QUESTION = 0.3F;
static const float DERIVED_IN_QUESTION = 0.85F;
static const float FOR_FRAMING = 0.15F; // what, how or does

// In a long query on a large table, the commoner words say little and would take most of the time.
// From the weightiest down, those beyond both of these limits only break ties.
enum { WEIGHED_CLAUSES_MIN = 32, WEIGHED_POSTINGS_MAX = 300000 };
static const float FOR_COMMON_CLAUSE = 1.0F / 1024;

// IDF is BM25's. A rare form of a common word tells little, so all of a clause's terms count
// together. Only the word as typed also keeps this share of its own IDF.
static const float OWN_IDF = 0.5F;

// The natural logarithm of x >= 1. libc's would need libm, and differs between platforms.
static inline double logarithm(double x) {
  const double of_two = 0.6931471805599453;
  double sum = 0;
  while (x >= 2) {
    x /= 2;
    sum += of_two;
  }
  const double ratio = (x - 1) / (x + 1);
  double power = 2 * ratio;
  for (unsigned odd = 1; odd < 16; odd += 2) {
    sum += power / odd;
    power *= ratio * ratio;
  }
  return sum;
}

static inline float idf_of(double rows, double table_rows) {
  rows = rows < table_rows ? rows : table_rows;
  return (float)logarithm(1 + (table_rows - rows + 0.5) / (rows + 0.5));
}

// About how many rows have any of some terms: those of the commonest, and the sum of the others'.
static inline double rows_of_union(double commonest, double others, double table_rows) {
  return commonest < table_rows
             ? commonest + (table_rows - commonest) * others / (others + table_rows)
             : table_rows;
}

// The frequency saturates as in BM25, and a long text has any word by chance. A word in the first
// column, mostly a title, counts once more, by that column's length.
static const float SATURATION = 1.4F;
static const float BY_LENGTH = 0.75F;
static const float AT_ALL = 0.08F; // so that more words beat more repeats

static inline float length_factor(float words, float per_usual_word) {
  return 1 / (1 - BY_LENGTH + BY_LENGTH * words * per_usual_word);
}

static inline float saturated(float frequency) {
  return AT_ALL + (1 - AT_ALL) * frequency / (frequency + SATURATION);
}

// The frequency that gives so much, from AT_ALL on.
static inline float unsaturated(float saturation) {
  return saturation < 0.999F ? SATURATION * (saturation - AT_ALL) / (1 - saturation)
                             : 900 * SATURATION;
}

// A clause counts by one of its terms: the one that gives most, where a term in the first column
// has this much in its favour. Another form of the word has that only in a short title, of up to so
// many times the query's words. In a long one it would hide a body that has the word as typed.
static const float TITLE_PREFERRED = 1.5F;
static const float SHORT_TITLE = 2;

// Of a column that is given none. The later ones differ just enough to keep their order.
static inline double usual_column_weight(size_t column) {
  return !column ? 2 : column == 1 ? 1 : 1 - 0.04 * (double)smaller(column, 7);
}

// Each bonus is for a share of the query, from 0 to 1. The powers leave a question alone, of which
// a row has only part.
static const double FOR_COVERAGE = 0.8;   // anywhere: who types keywords expects them all
static const double FOR_TITLE = 1;        // in the first column, times that column's share
static const double FOR_ANY_TITLE = 0.35; // there, however long it is

// Frequencies saturate, so a weight would do little for the title of a long page. One above the
// usual therefore adds up to this much to FOR_ANY_TITLE.
static const double FOR_WEIGHTY_TITLE = 2;

static inline double title_emphasis(double title_weight) {
  const double usual = usual_column_weight(0);
  return FOR_ANY_TITLE +
         (title_weight > usual ? FOR_WEIGHTY_TITLE * (1 - usual / title_weight) : 0);
}

typedef struct {
  float passage;  // within one passage, by weight: an answer mostly stands in one sentence
  float adjacent; // to its neighbour, as words that belong together are
  float quoted;   // in one run, for three words or more: hardly by chance
  float opening;  // the first column starts with all of it, and it is still being typed
  bool is_title;  // the first column is just the query
} Proximity;

static const double FOR_PASSAGE = 2;
static const double FOR_ADJACENT = 0.2;
static const double FOR_QUOTED = 4;
static const double FOR_OPENING = 0.5;

enum { QUOTED_WORDS_MIN = 3, PASSAGE_ANCHORS = 3 };

// Only the first so many of a term in a row count for proximity.
enum { PLACED_OCCURRENCES_MAX = 1024 };

static const float PASSAGE_WORDS = 15;   // on either side of one of the weightiest clauses,
static const float PASSAGE_LETTERS = 45; // also in a script without spaces

// A clause with less than this share of the weightiest, such as "the", is taken to stand anywhere.
static const float PLACED_FROM_SHARE = 0.0015F;

static inline float in_passage(float distance) { // as a share of its reach
  return 1 - distance * distance;
}

static inline float nearness(uint64_t words_between, bool in_order) {
  return (in_order ? 1 : 0.5F) / (1 + (float)words_between);
}

static inline double to_the_sixth(double x) {
  return x * x * x * x * x * x;
}

// For the row with the table's highest boost, if it has all of the query. One that lacks a rare
// term gets next to none.
static const double FOR_BOOST = 1;

#endif
