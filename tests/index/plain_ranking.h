// The order of a search, worked out slowly: from every word of the table and every row, with no
// index and nothing passed over. It shares with the product only what a word is and what it weighs.
#ifndef ZFUNC_TESTS_PLAIN_RANKING_H
#define ZFUNC_TESTS_PLAIN_RANKING_H

#include "rank/search.h"

enum { PLAIN_COLUMNS_MAX = 3 };

typedef struct {
  int64_t id;
  Text columns[PLAIN_COLUMNS_MAX];
  bool is_replaced; // by a later one with its id
  bool is_gone;     // without the index's knowing
  NumberList words; // each use, as its number in the vocabulary
  size_t column_ends[PLAIN_COLUMNS_MAX];
  Lengths lengths;
} PlainRow;

typedef struct {
  uint64_t rows; // that have it, or had
  bool is_present;
  const PlainRow *last_row;
} PlainWord;

// Starts zeroed, but for the columns.
typedef struct {
  size_t columns;
  LIST_OF(PlainRow) rows;
  WordTable vocabulary;
  LIST_OF(PlainWord) words;
} PlainTable;

// Once the rows have their texts and flags.
void plain_table_read(Host *host, PlainTable *table);
void plain_table_free(PlainTable *table);

// Whether the search has found in the vocabulary just the words that its clauses may mean.
bool plain_senses_agree(const PlainTable *table, const Search *search);

HitList plain_ranking(const PlainTable *table, const Search *search);

#endif
