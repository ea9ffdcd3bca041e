// novariant and the clusters against the test files of the Unicode Character Database.
#include "oracle/unicode.h"
#include "support/db.h"

#include <stdio.h>

enum { LINE_SIZE = 2048 };

static Bytes ask(sqlite3_stmt *statement, Bytes text) {
  Bytes answer = bytes_of("", 0);
  sqlite3_bind_text(statement, 1, (const char *)text.data, (int)text.size, SQLITE_STATIC);
  require(sqlite3_step(statement) == SQLITE_ROW, "an answer");
  const void *data = sqlite3_column_text(statement, 0);
  bytes_add(&answer, data, (size_t)sqlite3_column_bytes(statement, 0));
  sqlite3_reset(statement);
  return answer;
}

static void expect_answer(sqlite3_stmt *statement, Bytes text, Bytes expected, const char *line) {
  Bytes answer = ask(statement, text);
  check(bytes_equal(answer, expected), "%s", line);
  free(answer.data);
  free(text.data);
  free(expected.data);
}

// One of the five columns, in its usual forms if wanted.
static Bytes read_column(const char *line, int column, bool usual) {
  Bytes text = bytes_of("", 0);
  for (; column > 0; column--)
    line = strchr(line, ';') + 1;
  for (char *end = NULL; *line != ';'; line = end) {
    uint32_t code = (uint32_t)strtoul(line, &end, 16);
    if (!usual || unicode_usual_form(&code))
      bytes_add_code_point(&text, code);
  }
  return text;
}

// Parts 0 and 2 of the file are about marks that change places, which novariant does not do.
static void test_normalization(sqlite3 *db) {
  enum { NFKD = 4 };
  sqlite3_stmt *fold = db_prepare(db, "SELECT zfold(?1, 'novariant')");
  // NOLINTNEXTLINE(cert-env33-c): a fixed command
  FILE *file = popen("bzcat /usr/share/unicode/NormalizationTest.txt.bz2", "r");
  require(file != NULL, "bzcat");
  char line[LINE_SIZE];
  size_t lines = 0;
  for (char part = '0'; fgets(line, sizeof line, file);) {
    if (line[0] == '@')
      part = line[5];
    if (line[0] == '@' || line[0] == '#')
      continue;
    for (int column = part == '1' ? 0 : NFKD; column <= NFKD; column++) {
      Bytes text = read_column(line, column, false);
      if (text.size > 1 && strstr("™ ℠ ´ ″", (const char *)text.data)) // these four stay whole
        free(text.data);
      else
        expect_answer(fold, text, read_column(line, NFKD, true), line);
    }
    lines++;
  }
  check(pclose(file) == 0 && lines > 19000, "%zu lines of NormalizationTest", lines);
  sqlite3_finalize(fold);
}

// With k = 1 each character is a row, so each cluster gets its own markers.
static void test_clusters(sqlite3 *db) {
  sqlite3_stmt *mark = db_prepare(db, "SELECT zhighlight(?1, '?', '', '|', 1)");
  FILE *file = fopen("/usr/share/unicode/auxiliary/GraphemeBreakTest.txt", "r");
  require(file != NULL, "GraphemeBreakTest");
  char line[LINE_SIZE];
  size_t lines = 0;
  while (fgets(line, sizeof line, file)) {
    if (line[0] == '#')
      continue;
    Bytes text = bytes_of("", 0);
    Bytes expected = bytes_of("", 0);
    // Each code point stands between two signs: ÷ for a break, or × for none.
    for (char *at = line + strlen("÷"); *at == ' '; at += strlen(" ÷")) {
      const uint32_t code = (uint32_t)strtoul(at, &at, 16);
      bytes_add_code_point(&text, code);
      bytes_add_code_point(&expected, code);
      if (strncmp(at, " ÷", strlen(" ÷")) == 0 || code == '\r')
        bytes_add_string(&expected, "|");
    }
    expect_answer(mark, text, expected, line);
    lines++;
  }
  check(fclose(file) == 0 && lines > 600, "%zu lines of GraphemeBreakTest", lines);
  sqlite3_finalize(mark);
}

int main(void) {
  sqlite3 *db = db_open(":memory:", "");
  test_normalization(db);
  test_clusters(db);
  sqlite3_close(db);
  return check_summary("conformance");
}
