// zarray(text [, pattern]): a row for each character.
#include "sqlite/functions.h"
#include "z/zarray.h"

enum { ARRAY_POS, ARRAY_Z, ARRAY_OUTPUTS };
enum { ARRAY_TEXT, ARRAY_PATTERN, ARRAY_ARGUMENTS };

typedef struct {
  Host host;
  ZArray array;
} ArrayRows;

static void *array_create(sqlite3 *db, const Kernel *kernel) {
  ArrayRows *rows = sqlite3_malloc64(sizeof *rows);
  if (rows)
    *rows = (ArrayRows){.host = host_of(db, kernel)};
  return rows;
}

static void array_destroy(void *state) {
  ArrayRows *rows = state;
  zarray_free(&rows->array);
  sqlite3_free(rows);
}

static int array_start(void *state, const Argument *arguments, sqlite3_value **values,
                       char **error) {
  (void)error;
  ArrayRows *rows = state;
  const Argument *text = &arguments[ARRAY_TEXT];
  const Argument *pattern = values[ARRAY_PATTERN] ? &arguments[ARRAY_PATTERN] : NULL;
  const bool bytes = text->type == SQLITE_BLOB && (!pattern || pattern->type == SQLITE_BLOB);
  zarray_start(&rows->array, &rows->host, text->text, pattern ? &pattern->text : NULL,
               bytes ? OPTION_BYTES : 0);
  return take_status(&rows->host);
}

static int array_next(void *state) {
  ArrayRows *rows = state;
  const bool found = zarray_next(&rows->array);
  return row_or_status(&rows->host, found);
}

static void array_column(void *state, sqlite3_context *context, int column) {
  const ZArray *array = &((ArrayRows *)state)->array;
  if (column < ARRAY_OUTPUTS) // a pattern that was not given is NULL
    sqlite3_result_int64(context, (sqlite3_int64)(column == ARRAY_POS ? array->pos : array->z));
}

const TableKind *zarray_table(void) {
  static const TableKind kind = {
      .name = "zarray",
      .schema = "CREATE TABLE x(pos INTEGER, z INTEGER, z_text BLOB HIDDEN, z_pattern BLOB HIDDEN)",
      .usage = "zarray(text [, pattern])",
      .outputs = ARRAY_OUTPUTS,
      .arguments = ARRAY_ARGUMENTS,
      .required = 1,
      .create = array_create,
      .destroy = array_destroy,
      .start = array_start,
      .next = array_next,
      .column = array_column,
  };
  return &kind;
}
