// Chooses which of SQLite's constraints a search takes.
#ifndef ZFUNC_ZINDEX_PLAN_H
#define ZFUNC_ZINDEX_PLAN_H

#include "sqlite/api.h"

// What xFilter is given, in this order, with a bit for each in idxNum. Those after the options only
// spare work, and SQLite tests them too.
typedef enum {
  GIVEN_QUERY,
  GIVEN_TOP,
  GIVEN_OPTIONS,
  GIVEN_MISSING,
  GIVEN_KEY,
  GIVEN_KEYS,
  GIVEN_KINDS
} Given;

// More bits of idxNum.
enum {
  PLAN_MISSING_BELOW = 1 << GIVEN_KINDS, // and not up to
  PLAN_READS_NO_ROW = 2 << GIVEN_KINDS,  // so nobody can see the order, as in count(*)
  PLAN_READS_MISSING = 4 << GIVEN_KINDS, // but no other column that tells rows apart
  PLAN_KEY_NOCASE = 8 << GIVEN_KINDS,
};

PRIVATE int zindex_best_index(sqlite3_vtab *table, sqlite3_index_info *plan);

#endif
