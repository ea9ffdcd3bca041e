// A search is made so dear that it becomes the outer loop wherever it can, and its rows keep their
// order through a join.
#include "sqlite/zindex/plan.h"

#include "sqlite/zindex/index_table.h"

static bool is_collated(sqlite3_index_info *plan, int constraint, const char *collation) {
  return sqlite3_stricmp(sqlite3_vtab_collation(plan, constraint), collation) == 0;
}

static bool gives(sqlite3_index_info *plan, int constraint, Given given) {
  static const int COLUMNS[GIVEN_KINDS] = {INDEX_QUERY,   INDEX_TOP, INDEX_OPTIONS,
                                           INDEX_MISSING, INDEX_KEY, INDEX_KEY};
  const int op = plan->aConstraint[constraint].op;
  if (plan->aConstraint[constraint].iColumn != COLUMNS[given])
    return false;
  if (given <= GIVEN_OPTIONS)
    return op == SQLITE_INDEX_CONSTRAINT_EQ || op == SQLITE_INDEX_CONSTRAINT_IS ||
           (op == SQLITE_INDEX_CONSTRAINT_MATCH && given == GIVEN_QUERY);
  if (given == GIVEN_MISSING && op != SQLITE_INDEX_CONSTRAINT_EQ)
    return op == SQLITE_INDEX_CONSTRAINT_LE || op == SQLITE_INDEX_CONSTRAINT_LT ||
           op == SQLITE_INDEX_CONSTRAINT_IS;
  if (op != SQLITE_INDEX_CONSTRAINT_EQ ||
      !(is_collated(plan, constraint, "BINARY") ||
        (given == GIVEN_KEY && is_collated(plan, constraint, "NOCASE"))))
    return false;
  // If SQLite asked for each value of an IN in turn, the best row would not come first.
  if (given == GIVEN_KEYS)
    return plan->aConstraint[constraint].usable && !(plan->idxNum & 1 << GIVEN_KEY) &&
           take_whole_in_list(plan, constraint);
  return !may_be_in_list(plan, constraint);
}

// False if an argument's value comes from a table that must be read first.
static bool take_constraint(sqlite3_index_info *plan, Given given, int *used) {
  bool is_mentioned = false;
  for (int i = 0; i < plan->nConstraint; i++) {
    if (!gives(plan, i, given))
      continue;
    is_mentioned = true;
    if (!plan->aConstraint[i].usable)
      continue;
    plan->idxNum |= 1 << given;
    plan->idxNum |= plan->aConstraint[i].op == SQLITE_INDEX_CONSTRAINT_LT ? PLAN_MISSING_BELOW : 0;
    plan->idxNum |= given == GIVEN_KEY && is_collated(plan, i, "NOCASE") ? PLAN_KEY_NOCASE : 0;
    plan->aConstraintUsage[i].argvIndex = ++*used;
    plan->aConstraintUsage[i].omit = given <= GIVEN_OPTIONS;
    return true;
  }
  return !is_mentioned || given > GIVEN_OPTIONS;
}

int zindex_best_index(sqlite3_vtab *table, sqlite3_index_info *plan) {
  (void)table;
  int used = 0;
  plan->idxNum = 0;
  for (Given given = GIVEN_QUERY; given < GIVEN_KINDS; given++) {
    if (!take_constraint(plan, given, &used))
      return SQLITE_CONSTRAINT;
  }
  // SQLite also asks about each side of an OR on its own, so a missing query is no error yet.
  const bool by_key = plan->idxNum & 1 << GIVEN_KEY;
  plan->estimatedCost = !(plan->idxNum & 1 << GIVEN_QUERY) ? 1e99 : by_key ? 0.8e9 : 1e9;
  plan->estimatedRows = by_key ? 1 : 100;
  plan->orderByConsumed =
      plan->nOrderBy == 1 && plan->aOrderBy[0].iColumn == INDEX_SCORE && plan->aOrderBy[0].desc;
  if (!(plan->colUsed & (1U << INDEX_KEY | 1U << INDEX_SCORE | 1U << INDEX_FOUND)))
    plan->idxNum |= plan->colUsed & 1U << INDEX_MISSING ? PLAN_READS_MISSING : PLAN_READS_NO_ROW;
  return SQLITE_OK;
}
