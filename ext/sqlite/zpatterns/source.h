// The column that a zpatterns table takes its list from. Failures go to `sql`.
#ifndef ZFUNC_ZPATTERNS_SOURCE_H
#define ZFUNC_ZPATTERNS_SOURCE_H

#include "multimatch/pattern_list.h"
#include "sqlite/sql.h"

// While all of these stay the same, nothing has been committed to a database.
typedef struct {
  int preparations;
  unsigned version;
  void *file;
} SourceStamp;

// Starts zeroed.
typedef struct {
  Sql sql;              // `database` is where the table was last found
  char *named_database; // NULL if any will do
  char *column;
  bool is_temporary;
  PatternList *list;   // as it was last read
  sqlite3_stmt *probe; // there if the list is right for as long as the stamp is
  SourceStamp stamp;
} ListSource;

// Takes the arguments of xCreate.
PRIVATE void source_open(ListSource *source, sqlite3 *db, const Kernel *kernel, int argc,
                         const char *const *argv);
PRIVATE void source_close(ListSource *source);

// Fails unless the column is there and may be read.
PRIVATE void source_check(ListSource *source);

// Makes `list` the column's present content. It stays the same list if that has not changed.
PRIVATE void source_refresh(ListSource *source);

// Fails because the list leads back to the table itself.
PRIVATE void source_refuse_cycle(ListSource *source);

#endif
