// The scoring rule of zindex, whole. docs/relevance.md has how the weights were chosen.
//
//   rough score = the sum over the query's words of: the best, over the row's words, of
//                   likeness * rarity * presence
//   score       = rough score * (1 + the bonus of a close reading), for the first rows
//
// A row whose first column is just the query starts above what any other can reach.
#ifndef ZFUNC_WEIGHTS_H
#define ZFUNC_WEIGHTS_H

#include "base/compiler.h"

// Likeness: how likely it is that a word of the table is the one that was meant. It is 1 as typed.
static const double UNTYPED_ACCENTS = 0.95; // people leave them out, but seldom add wrong ones
static const double OTHER_ACCENTS = 0.7;
static const double AS_PART = 0.9;    // of an identifier or a model number
static const double AS_JOINED = 0.9;  // wifi and wi fi
static const double AS_RESPELT = 0.9; // ae and ä, or a Korean syllable with more keys
static const double AS_FORM = 0.9;    // with another ending, and for each letter that differs:
static const double PER_LETTER = 0.88;
static const double SHORT_STEM = 0.8;   // three letters agree by chance more often than four
static const double AS_START = 0.75;    // it may still be being typed
static const double PER_UNTYPED = 0.01; // just enough to put the shorter completion first
static const double AS_COMPOUND = 0.4;  // one word is in the other
static const double AS_STEM = 0.7; // without the letters that Arabic and Hebrew put before words
static const double AS_TYPO = 0.8; // and again for a second one
static const double PER_TYPO = 0.6;
static const double WRONG_INITIAL = 0.9; // people seldom miss the first letter
static const double TYPO_START = 0.85;
static const double KNOWN_TYPO = 0.5;
static const double RARE_WORD_ROWS = 0;
static const double TYPOS_DESPITE_START = 1;

// One character of Chinese or Thai says less than two.
static const double LONE_LETTER = 0.6;
static const double JOINED_SHARE = 1.0;

// Rarity is BM25's. A word is as rare as the words that are at least as like the typed one, but a
// rare form of a common word tells little, so the whole family counts too.
static const double FAMILY = 0.5;
static const double FAMILY_POWER = 1;

// Presence is BM25's too: more uses count ever less, and a long text has any word by chance. The
// first column is mostly a title, and is measured by its own length.
static const double SATURATION = 1.2;
static const double BY_LENGTH = 0.75;
static const double BY_FIRST_LENGTH = 0.75;
static const double FIRST_COLUMN = 1;
static const double AT_ALL =
    0.1; // having a word counts by itself, so that more words beat more uses

static inline double use_weight(double words, double usual_words, double by_length) {
  return 1 / (1 - by_length + by_length * words / usual_words);
}

static inline float later_column_weight(unsigned column) {
  return column < 2 ? 1 : 1 - 0.04F * (float)column;
}

static inline float presence(float uses) {
  return (float)AT_ALL + (float)(1 - AT_ALL) * uses / (uses + (float)SATURATION);
}

// The index does not know where words stand, so the first rows are read again. Each of these is a
// share of the query, from 0 to 1.
typedef struct {
  double found;   // anywhere: people expect all their words
  double close;   // to its neighbour: people type words that they remember together
  double run;     // just as it was typed: a quotation
  double title;   // in the first column, times that column's share: what the query names
  double brevity; // decides between rows that differ by less than the index knows
} Closeness;

static const double W_FOUND = 0.3;
static const double W_CLOSE = 0.2;
static const double W_RUN = 0.4;
static const double W_TITLE = 0.4;
static const double OUT_OF_ORDER = 0.5;
static const double GAP_DECAY = 1;
static const double REREAD_ROWS = 64;

static inline double nearness(size_t words_between, bool in_order) {
  return (in_order ? 1 : OUT_OF_ORDER) / (1 + GAP_DECAY * (double)words_between);
}

static inline double bonus_for(Closeness row) {
  return W_FOUND * row.found * row.found * row.found * row.found + W_CLOSE * row.close +
         W_RUN * row.run * row.run + W_TITLE * row.title + 0.001 * row.brevity;
}

#endif
