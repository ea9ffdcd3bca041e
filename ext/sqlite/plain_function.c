// zplain(text, kind).
#include "analysis/markup/plain.h"
#include "sqlite/connection.h"
#include "sqlite/functions.h"
#include "sqlite/results.h"

static int read_markup_kind(sqlite3_value *value, Markup *kind, char **error) {
  Text name;
  if (!read_text(value, sqlite3_value_type(value), &name))
    return SQLITE_NOMEM;
  *kind = markup_named(name);
  if (*kind != MARKUP_NONE)
    return SQLITE_OK;
  const Excerpt shown = excerpt_of(name);
  return fail_with(
      error, sqlite3_mprintf("zplain: unknown kind %Q; the kinds are " MARKUPS_LISTED, shown.text));
}

void zplain(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (any_null(argc, argv))
    return;
  Markup kind = MARKUP_NONE;
  Text source;
  char *error = NULL;
  const int rc = read_markup_kind(argv[1], &kind, &error);
  if (rc != SQLITE_OK || !read_text(argv[0], sqlite3_value_type(argv[0]), &source)) {
    result_failure(context, rc == SQLITE_OK ? SQLITE_NOMEM : rc, error);
    return;
  }
  Host *host = host_of_call(context);
  ByteList plain = {0};
  append_plain_text(host, kind, source, &plain);
  if (plain.count > INT32_MAX)
    host_fail(host, STATUS_TOO_BIG);
  if (succeeded(context, host))
    result_string(context, bytes_text(&plain), false, plain.at ? sqlite3_free : SQLITE_STATIC);
  else
    host_free(plain.at);
}
