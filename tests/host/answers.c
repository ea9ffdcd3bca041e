// The SQL functions against the oracle, against each other, and against edlib and instr().
#include "oracle/oracle.h"
#include "support/db.h"
#include "support/guarded.h"

#include <edlib.h>

static const char *const LAWS[] = {
    // Raising k only adds rows.
    "SELECT (SELECT group_concat(pos || ' ' || len || ' ' || distance) FROM zmatches(?1, ?2, ?3 / "
    "2, ?4))"
    " IS (SELECT group_concat(pos || ' ' || len || ' ' || distance) FROM zmatches(?1, ?2, ?3, ?4)"
    "     WHERE distance <= ?3 / 2)",
    "SELECT zcount(?1, ?2, ?3, ?4) = count(*) AND zfind_near(?1, ?2, ?3, ?4) = ifnull(min(pos), 0)"
    " AND zdistance(?1, ?2, ?3, ?4) IS min(distance) FROM zmatches(?1, ?2, ?3, ?4)",
    "SELECT CASE WHEN zcount(?4, 'cyclic') OR zcount(?4, 'html') THEN 1 ELSE"
    " replace(zhighlight(?1, ?2, char(2), char(2), ?3, ?4), char(2), '') = CAST(?1 AS TEXT) END",
    "SELECT zcount(?1, ?2, ?3, ?4) = zcount(zfold(?1, ?4), zfold(?2, ?4), ?3,"
    " replace(replace(?4, 'nocase', ''), 'NoAccent', ''))"
    // These drop characters that told words apart, or that kept invalid bytes from joining.
    " OR instr(?4, 'nopunct') OR instr(?4, 'NoVariant') OR instr(?4, 'words')",
    // What a call keeps from row to row must not outlive new bindings.
    "SELECT min(zcount(?1, column1, ?3, ?4) = (SELECT zcount(?1, ?2, ?3, ?4)))"
    " FROM (VALUES (?2), (?2), (?2), (?2))",
    "SELECT zfind_near(CAST(?1 AS TEXT), column1, 0) = instr(CAST(?1 AS TEXT), column1)"
    " FROM (VALUES ('a'), ('aé'), ('éa'), ('ba'), ('日😀')) ORDER BY 1 LIMIT 1",
};
enum { LAW_COUNT = sizeof LAWS / sizeof *LAWS };

typedef struct {
  sqlite3_stmt *rows, *scalars, *markup, *distance, *laws[LAW_COUNT];
} Statements;

static void add_freed(Bytes *rows, const Case *search, Bytes string) {
  add_string(rows, search->blobs, string);
  free(string.data);
}

// SQLite does not copy a BLOB, and reads one as UTF-8 beside a TEXT. So whatever the mode, one of
// the two values reaches us right beside an unreadable page.
static void bind_guarded(sqlite3_stmt *statement, const Case *search, size_t variation) {
  db_bind_case(statement, search);
  const Bytes values[] = {search->text, search->pattern};
  for (unsigned i = 0; i < 2; i++) {
    if (search->blobs || i == (variation % 4 == 0)) {
      sqlite3_bind_blob(statement, (int)i + 1, guarded_copy(i, values[i], variation % 3 > 0),
                        (int)values[i].size, SQLITE_STATIC);
    }
  }
}

static void expect_rows(sqlite3_stmt *statement, const Case *search, Bytes *expected) {
  Bytes got = bytes_of("", 0);
  const int rc = db_collect(statement, &got);
  if (!check(rc == SQLITE_DONE && bytes_equal(got, *expected), "%s", sqlite3_sql(statement)))
    case_print(search);
  expected->size = 0;
  free(got.data);
}

static void compare_with_oracle(const Statements *statements, const Case *search,
                                size_t variation) {
  const Rows rows = oracle_matches(search);
  Bytes expected = bytes_of("", 0);
  for (const Row *row = rows.at; row < rows.at + rows.count; row++) {
    add_integer(&expected, row->pos);
    add_integer(&expected, row->len);
    add_integer(&expected, row->distance);
    add_freed(&expected, search, oracle_matched(search, *row));
  }
  bind_guarded(statements->rows, search, variation);
  expect_rows(statements->rows, search, &expected);

  add_integer(&expected, rows.count);
  add_integer(&expected, rows.count ? rows.at[0].pos : 0);
  bind_guarded(statements->scalars, search, variation);
  expect_rows(statements->scalars, search, &expected);

  if (!search->cyclic) {
    add_freed(&expected, search, oracle_highlight(search, rows));
    if (rows.count)
      add_freed(&expected, search, oracle_snippet(search, rows));
    else
      add_null(&expected);
    bind_guarded(statements->markup, search, variation);
    expect_rows(statements->markup, search, &expected);
  }
  for (size_t law = 0; law < LAW_COUNT; law++) {
    add_integer(&expected, 1);
    db_bind_case(statements->laws[law], search);
    expect_rows(statements->laws[law], search, &expected);
  }
  free(expected.data);
  free(rows.at);
}

static void compare_with_edlib(sqlite3_stmt *statement, Case search) {
  if (!search.text.size || !search.pattern.size)
    return;
  search.blobs = true;
  Bytes expected = bytes_of("", 0);
  for (size_t whole = 0; whole < 2; whole++) {
    const EdlibAlignResult result =
        edlibAlign((char *)search.pattern.data, (int)search.pattern.size, (char *)search.text.data,
                   (int)search.text.size,
                   edlibNewAlignConfig(-1, whole ? EDLIB_MODE_NW : EDLIB_MODE_HW,
                                       EDLIB_TASK_DISTANCE, NULL, 0));
    add_integer(&expected, (uint64_t)result.editDistance);
    // With a k that only just allows it, so that the cut-off is tried.
    add_integer(&expected, (uint64_t)result.editDistance);
    edlibFreeAlignResult(result);
  }
  db_bind_case(statement, &search);
  expect_rows(statement, &search, &expected);
  free(expected.data);
}

// This covers every C and F line of CaseFolding.txt, which the oracle reads.
static void compare_all_folding(sqlite3 *db) {
  Case search = {.text = bytes_of("", 0), .pattern = bytes_of("", 0)};
  for (uint32_t code = 0; code < 0x110000; code++)
    bytes_add_code_point(&search.text, code);
  sqlite3_stmt *statement = db_prepare(db, "SELECT zfold(?1, ?4)");
  Bytes expected = bytes_of("", 0);
  for (unsigned folding = 1; folding < 16; folding += folding < 5 || folding > 13 ? 1 : 3) {
    case_set_flags(&search, folding % 4 << 2 | folding / 4 << 9);
    add_freed(&expected, &search, oracle_fold(&search));
    db_bind_case(statement, &search);
    expect_rows(statement, &search, &expected);
  }
  sqlite3_finalize(statement);
  free(expected.data);
  case_free(&search);
}

static void test_kernel(sqlite3 *db, Random *random) {
  Statements statements = {
      .rows = db_prepare(db, "SELECT * FROM zmatches(?1, ?2, ?3, ?4)"),
      .scalars = db_prepare(db, "SELECT zcount(?1, ?2, ?3, ?4), zfind_near(?1, ?2, ?3, ?4)"),
      .markup = db_prepare(db, "SELECT zhighlight(?1, ?2, '[', ']', ?3, ?4),"
                               " zsnippet(?1, ?2, '[', ']', ?5, ?3, ?4)"),
      .distance = db_prepare(
          db, "SELECT part, zdistance(?1, ?2, part, 'edits'), whole, zedits(?2, ?1, whole)"
              " FROM (SELECT zdistance(?1, ?2, 1e9, 'edits') AS part, zedits(?1, ?2) AS whole)"),
  };
  for (size_t law = 0; law < LAW_COUNT; law++)
    statements.laws[law] = db_prepare(db, LAWS[law]);
  for (size_t i = 0; i < 30 * setting("PERCENT", 100); i++) {
    const size_t pattern_length = random_below(random, i % 50 ? 12 : 100);
    Case search = case_random(random, pattern_length, random_below(random, i % 4 ? 40 : 300));
    compare_with_oracle(&statements, &search, i);
    case_free(&search);
    search = case_random_written(random, pattern_length, random_below(random, i % 4 ? 40 : 300));
    compare_with_oracle(&statements, &search, i);
    compare_with_edlib(statements.distance, search);
    case_free(&search);
    if (i % 10 == 0) { // too long for the oracle
      search = case_random(random, 1 + random_below(random, i % 40 ? 600 : 2000), 3000);
      compare_with_edlib(statements.distance, search);
      case_free(&search);
    }
  }
  while (sqlite3_next_stmt(db, NULL))
    sqlite3_finalize(sqlite3_next_stmt(db, NULL));
}

int main(void) {
  Random random = {setting("SEED", 1)};
  for (size_t kernel = 0; kernel < KERNEL_COUNT; kernel++) {
    sqlite3 *db = db_open(":memory:", KERNEL_NAMES[kernel]);
    if (db)
      test_kernel(db, &random);
    if (kernel == 0)
      compare_all_folding(db);
    sqlite3_close(db);
  }
  return check_summary("answers");
}
