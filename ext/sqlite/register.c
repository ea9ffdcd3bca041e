// While a statement runs, as in SELECT load_extension(), a function can be added but neither
// replaced nor removed. So we find out first whether every name is free.
#include "sqlite/register.h"

#include "sqlite/connection.h"
#include "sqlite/functions.h"
#include "sqlite/zindex/module.h"
#include "sqlite/zpatterns/module.h"

enum { PURE = SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS, ANY_NUMBER = -1 };

// A second load passes a pointer to this to the first one, to ask what is left of it.
typedef struct {
  const char *version;
  const char *missing; // the name of a function, or NULL once all are known to be there
} RollCall;

static const char ROLL_CALL[] = "zfunc roll call";

static void zfunc_version(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  sqlite3_result_text(context, connection_of(context)->version, -1, SQLITE_STATIC);
}

static void answer_roll_call(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  RollCall *call = sqlite3_value_pointer(argv[0], ROLL_CALL);
  if (!call) {
    sqlite3_result_error(context, "wrong number of arguments to function zfunc_version()", -1);
    return;
  }
  const Connection *connection = connection_of(context);
  if (strcmp(call->version, connection->version) == 0)
    call->missing = NULL;
  for (size_t i = 0; i < connection->form_count && !call->missing; i++)
    call->missing = connection->forms[i].registered ? NULL : connection->forms[i].name;
}

static void zfunc_kernel(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  sqlite3_result_text(context, host_of_call(context)->kernel->name, -1, SQLITE_STATIC);
}

typedef struct {
  const char *name;
  int fewest_arguments;
  int most_arguments;
  int flags;
  ScalarFunction *function;
} Function;

static const Function FUNCTIONS[] = {
    {"zcount", 2, 4, PURE, zcount},
    {"zfind_near", 2, 4, PURE, zfind_near},
    {"zdistance", 2, 4, PURE, zdistance},
    {"zhighlight", 4, 6, PURE, zhighlight},
    {"zsnippet", 5, 7, PURE, zsnippet},
    {"zedits", 2, 4, PURE, zedits},
    {"zfold", 1, 2, PURE, zfold},
    {"zperiod", 1, 1, PURE, zperiod},
    {"zplain", 2, 2, PURE, zplain},
    {"zrevcomp", 1, 1, PURE, zrevcomp},
    {"ztext", 1, 2, PURE, ztext},
    // No index may hold these results, so that later releases are free to rank better.
    {"zsearch", ANY_NUMBER, ANY_NUMBER, SQLITE_INNOCUOUS, zsearch},
    {"zsearch_highlight", 4, 5, SQLITE_INNOCUOUS, zsearch_highlight},
    {"zsearch_snippet", 5, 6, SQLITE_INNOCUOUS, zsearch_snippet},
    {"zfunc_version", 0, 0, SQLITE_INNOCUOUS, zfunc_version},
    {"zfunc_version", 1, 1, SQLITE_INNOCUOUS, answer_roll_call},
    {"zfunc_kernel", 0, 0, SQLITE_INNOCUOUS, zfunc_kernel},
};

// The function of a form, or NULL after the last. Forms are numbered through FUNCTIONS.
static const Function *form_at(size_t form, int *argc) {
  for (const Function *function = FUNCTIONS; function < FUNCTIONS + COUNT_OF(FUNCTIONS);
       function++) {
    const size_t forms = (size_t)(function->most_arguments - function->fewest_arguments) + 1;
    *argc = function->fewest_arguments + (int)form;
    if (form < forms)
      return function;
    form -= forms;
  }
  return NULL;
}

// Removes whatever has the name and the arguments of one of the first `*count` forms. Stops at a
// failure, and leaves in `*count` how many it has done.
static int clear_forms(sqlite3 *db, size_t *count) {
  int rc = SQLITE_OK;
  int argc = 0;
  size_t done = 0;
  for (const Function *function = NULL; done < *count && (function = form_at(done, &argc));
       done++) {
    rc = sqlite3_create_function(db, function->name, argc, SQLITE_UTF8, NULL, NULL, NULL, NULL);
    if (rc != SQLITE_OK)
      break;
  }
  *count = done;
  return rc;
}

// A name is taken. That is well if an earlier load has it, and all the others too.
static int check_earlier_load(sqlite3 *db, RollCall call, char **error) {
  sqlite3_stmt *statement = NULL;
  int rc = sqlite3_prepare_v2(db, "SELECT zfunc_version(?1)", -1, &statement, NULL);
  if (rc == SQLITE_OK)
    rc = sqlite3_bind_pointer(statement, 1, &call, ROLL_CALL, NULL);
  if (rc == SQLITE_OK)
    rc = sqlite3_step(statement);
  sqlite3_finalize(statement);
  if (!call.missing || rc == SQLITE_NOMEM)
    return call.missing ? rc : SQLITE_OK;
  if (error)
    *error = sqlite3_mprintf("zfunc: the connection has another function %s, which cannot be "
                             "replaced while a statement runs; rename it, or load zfunc with "
                             ".load or sqlite3_load_extension() between statements",
                             call.missing);
  return SQLITE_ERROR;
}

// SQLite calls this when a form is replaced, when the connection closes, and if registering fails.
static void release_form(void *user_data) {
  Form *form = user_data;
  form->registered = false;
  connection_release(form->connection);
}

// Leaves in `*count` how many it has registered.
static int register_forms(sqlite3 *db, const Kernel *kernel, const char *version, size_t *count) {
  Connection *connection = connection_new(db, kernel, *count);
  *count = 0;
  if (!connection)
    return SQLITE_NOMEM;
  connection->version = version;
  int rc = SQLITE_OK;
  for (; rc == SQLITE_OK && *count < connection->form_count; *count += rc == SQLITE_OK) {
    int argc = 0;
    const Function *function = form_at(*count, &argc);
    Form *form = &connection->forms[*count];
    *form = (Form){connection, function->name, true};
    connection->holders++;
    rc = sqlite3_create_function_v2(db, function->name, argc, SQLITE_UTF8 | function->flags, form,
                                    function->function, NULL, NULL, release_form);
  }
  connection_release(connection);
  return rc;
}

static int register_tables(sqlite3 *db, const Kernel *kernel) {
  const TableKind *const kinds[] = {zmatches_table(), zarray_table(), zsearch_marks_table(),
                                    zcomplete_table(), zindexes_table()};
  int rc = SQLITE_OK;
  for (size_t i = 0; i < COUNT_OF(kinds) && (rc == SQLITE_OK || !kernel); i++)
    rc = register_table(db, kinds[i], kernel);
  if (rc == SQLITE_OK || !kernel)
    rc = register_zpatterns(db, kernel);
  return rc == SQLITE_OK || !kernel ? register_zindex(db, kernel) : rc;
}

int register_all(sqlite3 *db, const Kernel *kernel, const char *version, char **error) {
  size_t count = SIZE_MAX;
  int argc = 0;
  int rc = clear_forms(db, &count);
  if (rc == SQLITE_BUSY)
    return check_earlier_load(db, (RollCall){version, form_at(count, &argc)->name}, error);
  if (rc != SQLITE_OK)
    return rc;
  rc = register_tables(db, kernel); // first, as these can always be removed again
  if (rc == SQLITE_OK)
    rc = register_forms(db, kernel, version, &count);
  else
    count = 0;
#ifndef SQLITE_CORE
  // SQLite unloads a library that fails to start, so nothing may be left pointing into it. Inside
  // `SELECT load_extension()` our functions cannot be removed, and we have to stay. That statement
  // then fails by itself, for lack of memory.
  if (rc != SQLITE_OK) {
    register_tables(db, NULL);
    if (clear_forms(db, &count) != SQLITE_OK)
      return SQLITE_OK_LOAD_PERMANENTLY;
  }
#endif
  return rc;
}
