// The virtual table module behind every table-valued function.
#include "sqlite/table.h"

#include "sqlite/arguments.h"
#include "sqlite/results.h"

typedef struct {
  const TableKind *kind;
  const Kernel *kernel;
} Registration;

static Table *table_of(const Cursor *cursor) {
  return (Table *)cursor->base.pVtab;
}

int table_declare(const Table *table) {
  const int rc = sqlite3_declare_vtab(table->db, table->kind->schema);
  return rc == SQLITE_OK ? sqlite3_vtab_config(table->db, SQLITE_VTAB_INNOCUOUS) : rc;
}

static int table_connect(sqlite3 *db, void *registration, int argc, const char *const *argv,
                         sqlite3_vtab **connected, char **error) {
  (void)argc;
  (void)argv;
  (void)error;
  const Registration *registered = registration;
  const Table declared = {.kind = registered->kind, .db = db, .kernel = registered->kernel};
  const int rc = table_declare(&declared);
  if (rc != SQLITE_OK)
    return rc;
  Table *table = sqlite3_malloc64(sizeof *table);
  if (!table)
    return SQLITE_NOMEM;
  *table = declared;
  *connected = &table->base;
  return SQLITE_OK;
}

static int table_disconnect(sqlite3_vtab *table) {
  sqlite3_free(table);
  return SQLITE_OK;
}

static bool has_required(const TableKind *kind, int given) {
  const int required = (1 << kind->required) - 1;
  return (given & required) == required;
}

// idxNum has a bit for each argument that is given, and xFilter gets those in their order.
int table_best_index(sqlite3_vtab *table, sqlite3_index_info *plan) {
  const TableKind *kind = ((Table *)table)->kind;
  int used = 0;
  plan->idxNum = 0;
  for (int argument = 0; argument < kind->arguments; argument++) {
    bool mentioned = false;
    for (int i = 0; i < plan->nConstraint && !(plan->idxNum >> argument); i++) {
      const struct sqlite3_index_constraint *constraint = &plan->aConstraint[i];
      if (constraint->iColumn != kind->outputs + argument ||
          (constraint->op != SQLITE_INDEX_CONSTRAINT_EQ &&
           constraint->op != SQLITE_INDEX_CONSTRAINT_IS))
        continue;
      mentioned = true;
      if (constraint->usable) {
        plan->idxNum |= 1 << argument;
        plan->aConstraintUsage[i].argvIndex = ++used;
        plan->aConstraintUsage[i].omit = 1;
      }
    }
    if (mentioned && !(plan->idxNum >> argument))
      return SQLITE_CONSTRAINT; // its value comes from a table that must be read first
  }
  // SQLite also asks about each side of an OR on its own. So a missing argument is no error yet.
  plan->estimatedCost = has_required(kind, plan->idxNum) ? 10 : 1e99;
  plan->estimatedRows = 10;
  plan->orderByConsumed = plan->nOrderBy == 1 && plan->aOrderBy[0].iColumn == kind->pos_column &&
                          !plan->aOrderBy[0].desc;
  return SQLITE_OK;
}

int table_open(sqlite3_vtab *base, size_t cursor_size, sqlite3_vtab_cursor **opened) {
  Table *table = (Table *)base;
  Host host = host_of(table->db, table->kernel);
  Cursor *cursor = host_zeroed(&host, 1, cursor_size);
  if (!cursor)
    return SQLITE_NOMEM;
  cursor->host = host;
  table->cursors++;
  *opened = &cursor->base;
  return SQLITE_OK;
}

static int cursor_open(sqlite3_vtab *table, sqlite3_vtab_cursor **opened) {
  return table_open(table, sizeof(Cursor), opened);
}

int table_close(sqlite3_vtab_cursor *base) {
  Cursor *cursor = (Cursor *)base;
  Table *table = table_of(cursor);
  if (cursor->rows && table->spare_rows)
    table->kind->destroy(table->spare_rows);
  if (cursor->rows)
    table->spare_rows = cursor->rows;
  if (--table->cursors == 0 && table->spare_rows) {
    table->kind->destroy(table->spare_rows);
    table->spare_rows = NULL;
  }
  for (size_t i = 0; i < TABLE_ARGUMENTS_MAX; i++)
    sqlite3_free(cursor->arguments[i].copy.data);
  sqlite3_free(cursor);
  return SQLITE_OK;
}

int table_next(sqlite3_vtab_cursor *base) {
  Cursor *cursor = (Cursor *)base;
  const int rc = table_of(cursor)->kind->next(cursor->rows);
  cursor->row_number++;
  cursor->at_end = rc != SQLITE_ROW;
  return rc == SQLITE_ROW || rc == SQLITE_DONE ? SQLITE_OK : rc;
}

static int keep_argument(Host *host, Argument *argument, sqlite3_value *value, bool searched) {
  argument->text.size = 0;
  argument->integer = argument->type == SQLITE_INTEGER ? sqlite3_value_int64(value) : 0;
  argument->real = argument->type == SQLITE_FLOAT ? sqlite3_value_double(value) : 0;
  if (!searched && argument->type != SQLITE_TEXT && argument->type != SQLITE_BLOB)
    return SQLITE_OK;
  Text text;
  if (!read_text(value, argument->type, &text))
    return SQLITE_NOMEM;
  if (buffer_reserve(host, &argument->copy, text.size)) {
    host_copy(host, argument->copy.data, text.bytes, text.size);
    argument->text = (Text){argument->copy.data, text.size};
  }
  return take_status(host);
}

static bool ensure_rows(Cursor *cursor) {
  Table *table = table_of(cursor);
  if (!cursor->rows) {
    cursor->rows = table->spare_rows;
    table->spare_rows = NULL;
  }
  if (!cursor->rows)
    cursor->rows = table->kind->create(table->db, table->kernel);
  return cursor->rows != NULL;
}

int table_filter(sqlite3_vtab_cursor *base, int given, const char *unused, int argc,
                 sqlite3_value **argv) {
  (void)unused;
  (void)argc;
  Cursor *cursor = (Cursor *)base;
  const TableKind *kind = table_of(cursor)->kind;
  char **error = &base->pVtab->zErrMsg;
  cursor->at_end = true;
  cursor->row_number = 0;
  cursor->arguments_hash = 0;
  if (!has_required(kind, given)) {
    return fail_with(error, sqlite3_mprintf("%s: the %s is missing; write %s", kind->name,
                                            given & 1 ? "pattern" : "text", kind->usage));
  }
  sqlite3_value *values[TABLE_ARGUMENTS_MAX] = {NULL};
  for (int i = 0; i < kind->arguments; i++) {
    Argument *argument = &cursor->arguments[i];
    values[i] = given & (1 << i) ? *argv++ : NULL;
    argument->type = values[i] ? sqlite3_value_type(values[i]) : SQLITE_NULL;
    if (values[i] && argument->type == SQLITE_NULL)
      return SQLITE_OK;
    const int rc =
        keep_argument(&cursor->host, argument, values[i], values[i] && i < 2 - kind->lacks_pattern);
    if (rc != SQLITE_OK)
      return rc;
  }
  if (!ensure_rows(cursor))
    return SQLITE_NOMEM;
  const int rc = kind->start(cursor->rows, cursor->arguments, values, error);
  return rc == SQLITE_OK ? table_next(base) : rc;
}

int table_eof(sqlite3_vtab_cursor *base) {
  return ((Cursor *)base)->at_end;
}

int table_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
  const Cursor *cursor = (Cursor *)base;
  const TableKind *kind = table_of(cursor)->kind;
  const Argument *argument =
      column < kind->outputs ? NULL : &cursor->arguments[column - kind->outputs];
  if (!argument || argument->type == SQLITE_NULL)
    kind->column(cursor->rows, context, column);
  else if (argument->type == SQLITE_INTEGER)
    sqlite3_result_int64(context, argument->integer);
  else if (argument->type == SQLITE_FLOAT)
    sqlite3_result_double(context, argument->real);
  else
    result_string(context, argument->text, argument->type == SQLITE_BLOB, SQLITE_TRANSIENT);
  return SQLITE_OK;
}

// FNV-1a, never 0.
static uint64_t hash_arguments(const Argument *arguments, int count) {
  const uint64_t prime = 0x100000001B3U;
  uint64_t hash = 0xCBF29CE484222325U;
  for (const Argument *argument = arguments; argument < arguments + count; argument++) {
    uint64_t number = 0;
    memcpy(&number, &argument->real, sizeof number);
    number ^= (uint64_t)argument->integer;
    hash = (hash ^ ((uint64_t)argument->text.size << 3 | (uint64_t)argument->type)) * prime;
    hash = (hash ^ number ^ number >> 32) * prime;
    for (size_t i = 0; i < argument->text.size; i++)
      hash = (hash ^ argument->text.bytes[i]) * prime;
  }
  return hash | 1;
}

// Across the sides of an OR, SQLite takes rows with one rowid for one row. So the rows of
// different arguments need different rowids.
int table_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  Cursor *cursor = (Cursor *)base;
  if (!cursor->arguments_hash)
    cursor->arguments_hash = hash_arguments(cursor->arguments, table_of(cursor)->kind->arguments);
  *rowid = (sqlite3_int64)(cursor->arguments_hash >> 2) + cursor->row_number;
  return SQLITE_OK;
}

int register_table(sqlite3 *db, const TableKind *kind, const Kernel *kernel) {
  static const sqlite3_module module = {
      .xConnect = table_connect,
      .xBestIndex = table_best_index,
      .xDisconnect = table_disconnect,
      .xOpen = cursor_open,
      .xClose = table_close,
      .xFilter = table_filter,
      .xNext = table_next,
      .xEof = table_eof,
      .xColumn = table_column,
      .xRowid = table_rowid,
  };
  if (!kernel)
    return sqlite3_create_module(db, kind->name, NULL, NULL);
  Registration *registration = sqlite3_malloc64(sizeof *registration);
  if (!registration)
    return SQLITE_NOMEM;
  *registration = (Registration){kind, kernel};
  return sqlite3_create_module_v2(db, kind->name, &module, registration, sqlite3_free);
}
