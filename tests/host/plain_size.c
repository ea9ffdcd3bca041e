// zplain on hostile input: its time must grow as the input does, and its memory stay in bounds.
#include "support/db.h"

#include <stdio.h>
#include <time.h>

// A source is `before`, then `unit` many times, `middle`, and `closing` as many times.
typedef struct {
  const char *kind;
  const char *before;
  const char *unit;
  const char *middle;
  const char *closing;
  double memory; // the most that it may take for each byte of the source, with the result
} Shape;

// A list has up to half as much room again as it needs, and the roles take two bits for each byte.
#define NONE 0.0
#define ROLES 0.4
#define RESULT 1.55
#define BOTH (ROLES + RESULT)

static const Shape SHAPES[] = {
    {"html", "<img src='data:image/png;base64,", "AAAA", "' alt=a>b", "", NONE},
    {"html", "", "<div>", "a", "</div>", NONE},
    {"html", "", "<b><template><svg>", "", "", NONE},
    {"html", "", "<a ", "", "", NONE},
    {"html", "", "<a b=\"", "", "", NONE},
    {"html", "<!--", "->--", "", "", RESULT},
    {"html", "", "<!--", "", "", NONE},
    {"html", "<script>", "<!--<script></scrip", "", "", NONE},
    {"html", "<svg>", "<![CDATA[]", "", "", RESULT},
    {"html", "", "<", "", ">", RESULT},
    {"html", "", "&notanentityatall", "", "", RESULT},
    {"html", "&#", "9", "", "", NONE},
    {"json", "", "[", "1", "]", 0.1},
    {"json", "", "{\"a\":", "1", "}", 0.1},
    {"json", "", "[", "", "", RESULT + 0.2},
    {"json", "\"", "\\ud800", "\"", "", RESULT},
    {"markdown", "![a](data:image/png;base64,", "AAAA", ") b", "", ROLES},
    {"markdown", "[a]: data:image/png;base64,", "AAAA", "\n\n![a]", "", NONE},
    {"markdown", "<img src='data:image/png;base64,", "AAAA", "'>", "", NONE},
    {"markdown", "[b]: c\n\n", "[", "a", "]", BOTH},
    {"markdown", "", "![", "a", "](b)", BOTH}, // all but the innermost are text
    {"markdown", "", "![[]()", "", "", BOTH},
    {"markdown", "", "[a](", "", "", BOTH},
    {"markdown", "", "[a](<b", "", "", BOTH},
    {"markdown", "", "[a](b (", "", "", BOTH},
    {"markdown", "", "[a](b \"", "", "", BOTH},
    {"markdown", "", "*a **a ", "b", " a** a*", BOTH},
    {"markdown", "", "*a_ ", "", "", BOTH},
    {"markdown", "a**b", "c* ", "", "", BOTH},
    {"markdown", "", "[ *a", "", "](b)", BOTH},
    {"markdown", "", "\\``", "", "", BOTH},
    {"markdown", "a", "<!--<?<![CDATA[<!a", "", "", BOTH},
    {"markdown", "a", "<a b='<a b=\"", "", "", BOTH},
    {"markdown", "", "> ", "a", "", BOTH},
    {"markdown", "", "- ", "a", "\n", BOTH},
    {"markdown", "", "a\r", "", "", BOTH},
    {"markdown", "", "|a", "\n", "|-", RESULT},
    {"markdown", "", "a|b\n-|-|-\n", "", "", BOTH},
    {"markdown", "", "> a\n", "", "", BOTH + RESULT}, // its lines are copied without the markers
    {"markdown", "", "[a]:b\n", "[a]", "", 7},        // each label takes 16 bytes, and is sorted
};

static void append_repeated(sqlite3_str *text, const char *unit, size_t count) {
  for (size_t i = 0; i < count && *unit; i++)
    sqlite3_str_appendall(text, unit);
}

// Gives the seconds that it took.
static double read_shape(sqlite3_stmt *statement, const Shape *shape, size_t size) {
  enum { FIXED_MEMORY = 200000 };
  const size_t count = size / (strlen(shape->unit) + strlen(shape->closing));
  sqlite3_str *text = sqlite3_str_new(NULL);
  sqlite3_str_appendall(text, shape->before);
  append_repeated(text, shape->unit, count);
  sqlite3_str_appendall(text, shape->middle);
  append_repeated(text, shape->closing, count);
  require(sqlite3_str_errcode(text) == SQLITE_OK, "memory for the source");
  sqlite3_bind_text(statement, 1, sqlite3_str_finish(text), -1, sqlite3_free);
  sqlite3_bind_text(statement, 2, shape->kind, -1, SQLITE_STATIC);
  sqlite3_memory_highwater(1);
  const sqlite3_int64 before = sqlite3_memory_used();
  require(before > 0, "SQLite's count of its memory");
  const clock_t start = clock();
  const int rc = sqlite3_step(statement);
  const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
  const double taken = (double)(sqlite3_memory_highwater(0) - before);
  check(rc == SQLITE_ROW && taken <= shape->memory * (double)size + FIXED_MEMORY,
        "%s of %s: code %d, and %.2f bytes for each", shape->kind, shape->unit, rc,
        taken / (double)size);
  sqlite3_reset(statement);
  return seconds;
}

int main(void) {
  const size_t size = setting("MEGABYTES", 50) * 1000000;
  sqlite3 *db = db_open(":memory:", "");
  sqlite3_stmt *statement = db_prepare(db, "SELECT zplain(?1, ?2) IS NULL");
  double longest = 0;
  for (const Shape *shape = SHAPES; shape < SHAPES + sizeof SHAPES / sizeof *SHAPES; shape++) {
    show_progress("%s, shape %d", shape->kind, (int)(shape - SHAPES));
    // Linear time is 16 times as long, and quadratic time 256 times.
    const double small = read_shape(statement, shape, size / 16);
    const double large = read_shape(statement, shape, size);
    check(large <= 48 * small + 0.02, "%s of %s: %.3f s, and then %.3f s", shape->kind, shape->unit,
          small, large);
    longest = large > longest ? large : longest;
  }
  printf("the slowest shape took %.0f ns for each byte\n", longest * 1e9 / (double)size);
  sqlite3_finalize(statement);
  sqlite3_close(db);
  return check_summary("plain_size");
}
