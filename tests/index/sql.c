#include "index/sql.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

static int add_row(void *list, int count, char **values, char **names) {
  (void)names;
  Bytes *answer = list;
  for (int i = 0; answer && i < count; i++) {
    bytes_add_string(answer, answer->size ? " " : "");
    bytes_add_string(answer, values[i] ? values[i] : "NULL");
  }
  return 0;
}

static int execute(sqlite3 *db, Bytes *answer, bool must_work, const char *format, va_list values) {
  char *sql = sqlite3_vmprintf(format, values);
  const int rc = sqlite3_exec(db, sql, add_row, answer, NULL) ? sqlite3_extended_errcode(db) : 0;
  if (rc && must_work)
    printf("%s\n", sqlite3_errmsg(db));
  require(!rc || !must_work, sql);
  sqlite3_free(sql);
  return rc;
}

int attempt(sqlite3 *db, const char *format, ...) {
  va_list values;
  va_start(values, format);
  const int rc = execute(db, NULL, false, format, values);
  va_end(values);
  return rc;
}

void run(sqlite3 *db, const char *format, ...) {
  va_list values;
  va_start(values, format);
  execute(db, NULL, true, format, values);
  va_end(values);
}

const char *ask(sqlite3 *db, const char *format, ...) {
  static Bytes answers[8];
  static size_t asked;
  Bytes *answer = &answers[asked++ % COUNT(answers)];
  answer->size = 0;
  bytes_add_string(answer, "");
  va_list values;
  va_start(values, format);
  const int rc = execute(db, answer, false, format, values);
  va_end(values);
  if (rc) {
    char error[600];
    snprintf(error, sizeof error, "error %d: %s", rc, sqlite3_errmsg(db));
    answer->size = 0;
    bytes_add_string(answer, error);
  }
  return (const char *)answer->data;
}

bool expect(sqlite3 *db, const char *sql, const char *values) {
  const char *answer = ask(db, "%s", sql);
  return check(strcmp(answer, values) == 0, "%s gives '%.300s', not '%.300s'", sql, answer, values);
}

static bool is_error(const char *answer, int code, const char *part) {
  char start[32];
  snprintf(start, sizeof start, "error %d: ", code);
  return strncmp(answer, start, strlen(start)) == 0 && strstr(answer, part);
}

bool expect_error(sqlite3 *db, const char *sql, int code, const char *part) {
  const char *answer = ask(db, "%s", sql);
  return check(is_error(answer, code, part), "%s gives '%.300s', not error %d with '%s'", sql,
               answer, code, part);
}

bool asks_for_rebuild(const char *answer) {
  return is_error(answer, SQLITE_CORRUPT_VTAB, "VALUES ('rebuild')");
}

static char folder[] = "/tmp/zfunc-index-XXXXXX";
static char file[sizeof folder + 16];

static void remove_files(void) {
  static const char *const ENDS[] = {"-journal", "-wal", "-shm", ""};
  for (size_t i = 0; i < COUNT(ENDS); i++) {
    snprintf(file, sizeof file, "%s/db%s", folder, ENDS[i]);
    remove(file);
  }
}

static void remove_folder(void) {
  remove_files();
  rmdir(folder);
}

const char *fresh_file(void) {
  require(file[0] || (mkdtemp(folder) && atexit(remove_folder) == 0), "a temporary folder");
  remove_files();
  return file;
}

Bytes read_file(const char *path) {
  FILE *stream = fopen(path, "rb");
  require(stream != NULL, path);
  Bytes content = bytes_of("", 0);
  char piece[1 << 14];
  for (size_t size = 0; (size = fread(piece, 1, sizeof piece, stream));)
    bytes_add(&content, piece, size);
  fclose(stream);
  return content;
}

void write_file(const char *path, Bytes content) {
  FILE *stream = fopen(path, "wb");
  require(stream && fwrite(content.data, 1, content.size, stream) == content.size, path);
  require(fclose(stream) == 0, path);
}

void create_docs(sqlite3 *db, const char *key_type, int rows, int words) {
  run(db, "CREATE TABLE docs(id %s PRIMARY KEY, title, body); BEGIN", key_type);
  sqlite3_stmt *insert = db_prepare(
      db, "INSERT INTO docs VALUES (?1, 'number ' || ?1, printf('group %d%s', 100 + ?1 % 7, ?2))");
  Random random = {1};
  for (int row = 1; row <= rows; row++) {
    char body[10][7];
    for (size_t i = 0; i < COUNT(body); i++) {
      Random word = {random_below(&random, 1 + random_below(&random, (size_t)words))};
      body[i][0] = ' ';
      for (size_t at = 1; at < sizeof body[i]; at++)
        body[i][at] = (char)('a' + random_below(&word, 26));
    }
    sqlite3_bind_int(insert, 1, row);
    sqlite3_bind_text(insert, 2, (const char *)body, sizeof body, SQLITE_TRANSIENT);
    require(sqlite3_step(insert) == SQLITE_DONE, "a row");
    sqlite3_reset(insert);
  }
  sqlite3_finalize(insert);
  run(db, "COMMIT");
}
