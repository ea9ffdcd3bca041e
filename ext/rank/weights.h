// The scoring rule of zindex, whole. docs/relevance.md has how the weights were chosen.
//
//   rough score = the sum, over the query's words, of the best that a word of the row gives it:
//                   likeness * rarity * presence
//   score       = rough score * (1 + the bonus of a close reading), for the first rows
//
// A row whose first column is just the query starts above what any other can reach.
#ifndef ZFUNC_WEIGHTS_H
#define ZFUNC_WEIGHTS_H

#include "base/compiler.h"

// Likeness: how likely it is that a word of the table is the one that was meant. It is 1 as typed.
static const double UNTYPED_ACCENTS = 0.95; // people leave them out,
static const double OTHER_ACCENTS = 0.7;    // but seldom type wrong ones
static const double AS_REWRITTEN = 0.9; // the same letters: as a part, joined, split or spelt out
static const double PER_LETTER = 0.91;  // that differs between two forms' endings
static const double SHORT_STEM = 0.6;   // three letters agree by chance more often than four
static const double AS_STEM = 0.7;      // without the letters that Arabic puts before a word
static const double AS_COMPOUND = 0.4;  // one word is in the other, and is only part of its meaning
static const double AS_START = 0.85;    // the word may still be being typed,
static const double PER_UNTYPED = 0.006;  // and the shorter completion comes first
static const double DESPITE_START = 0.5;  // all else, for what is no word but the start of one
static const double AS_TYPO = 0.88;       // high, as only a word that no row has gets typos
static const double SECOND_TYPO = 0.6;    // which makes many other words
static const double WRONG_INITIAL = 0.9;  // people seldom miss the first letter
static const double MISSPELT_START = 0.9; // two guesses at once

// What counts beside other words of the query that have the same letters.
static const double LONE_LETTER = 0.6; // one character of Chinese says less than two
static const double JOINED_WORD = 0.2; // ps350, beside ps and 350

// Rarity is BM25's. A word is as rare as the words that are about as like the typed one, or more.
// But a rare form of a common word tells little, so the rarity of all senses together counts too.
static const double ABOUT_AS_LIKE = 0.96;
static const double BY_FAMILY = 0.5;

// Presence is BM25's too: more uses count ever less, and a long text has any word by chance. A word
// in the first column, mostly a title, counts once more, by that column's length.
static const double SATURATION = 1.4;
static const double BY_LENGTH = 0.75;
static const double AT_ALL = 0.08; // so that more words beat more uses

static inline double use_weight(double words, double usual_words) {
  return 1 / (1 - BY_LENGTH + BY_LENGTH * words / usual_words);
}

static inline float use_in_column(int column) { // just enough to keep their order
  return 1 - 0.04F * (float)(column & -(column > 1));
}

static inline float presence(float uses) {
  return (float)AT_ALL + (float)(1 - AT_ALL) * uses / (uses + (float)SATURATION);
}

// The index does not know where words stand, so the first rows are read again. Each of these is a
// share of the query, from 0 to 1. The powers leave a question alone, of which a row has only part.
typedef struct {
  double found;   // anywhere: who types keywords expects them all
  double dense;   // in one passage, by weight: an answer mostly stands in one sentence
  double close;   // to its neighbour, as words that belong together are
  double quoted;  // in one run, for three words or more: hardly by chance
  double title;   // in the first column, times that column's share: the row that the query names
  double brevity; // decides between rows that differ by less than the index knows
} Closeness;

static const double FOR_FOUND = 0.4;
static const double FOR_DENSE = 2;
static const double FOR_CLOSE = 0.2;
static const double FOR_QUOTED = 1.5;
static const double FOR_TITLE = 0.8;
static const double FOR_BREVITY = 0.001;

static const double PASSAGE_WORDS = 20;   // about a sentence,
static const double PASSAGE_LETTERS = 60; // also in a script without spaces

static inline double in_passage(double distance) { // as a share of its length
  return 1 - distance * distance;
}

static inline double nearness(size_t words_between, bool in_order) {
  return (in_order ? 1 : 0.5) / (1 + (double)words_between);
}

static inline double to_the_sixth(double x) {
  return x * x * x * x * x * x;
}

static inline double bonus_for(Closeness row) {
  return FOR_FOUND * to_the_sixth(row.found) + FOR_DENSE * row.dense + FOR_CLOSE * row.close +
         FOR_QUOTED * to_the_sixth(row.quoted) + FOR_TITLE * row.title + FOR_BREVITY * row.brevity;
}

#endif
