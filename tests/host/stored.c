// Users keep our results in indexes and generated columns, so no release may change them by chance.
//
// If a checksum here fails, a result has changed. Only a corrected wrong result may do that, and
// docs/limits.md must then tell users to REINDEX.
#include "support/db.h"

#include <stdio.h>
#include <unistd.h>

static const uint64_t ANSWERS_CHECKSUM = 0x542B7B0AADE7C5A6U;
static const uint64_t FOLDING_CHECKSUM = 0xA405E134BC49754CU;
// Release 0.1.0 gives this one too. Its markers and cuts differed only beside combining marks.
static const uint64_t UNCORRECTED_CHECKSUM = 0xD8A80D3CFE6F2189U;
static const uint64_t WRITTEN_CHECKSUM = 0x769700F617133B52U;
static const uint64_t WRITTEN_FOLDING_CHECKSUM = 0x649B9E3E8AE5DF82U;

static const char SCHEMA[] =
    "CREATE TABLE cases(t, p, k, o, context, flat AS (replace(o, 'cyclic', '')),"
    "  folded AS (zfold(t, o)) STORED, marked AS (zhighlight(t, p, '<', '>', k, flat)) STORED,"
    "  excerpt AS (zsnippet(t, p, '<', '>', context, k, flat)) STORED);"
    "CREATE INDEX by_count ON cases(zcount(t, p, k, o), zperiod(t));"
    "CREATE INDEX by_place ON cases(zfind_near(t, p, k, o)) WHERE zdistance(t, p, k, o) < 2;"
    "CREATE INDEX by_text ON cases(zfold(t), zhighlight(t, p, '<', '>', k, flat),"
    "  zsnippet(t, p, '<', '>', context, k, flat));";

static const char *const ANSWERS[] = {
    "SELECT zcount(t, p, k, o), zfind_near(t, p, k, o), zdistance(t, p, k, o), zcount(t, p),"
    " zfind_near(t, p), zdistance(t, p), zperiod(t), zfold(t), zfold(t, o),"
    " zhighlight(t, p, '<', '>', k, flat), zsnippet(t, p, '<', '>', context, k, flat),"
    " zcount(k, 2), zcount(CAST(t AS BLOB), p, k, o) FROM cases ORDER BY rowid",
    "SELECT m.* FROM cases NOT INDEXED CROSS JOIN zmatches(t, p, k, o) AS m",
    "SELECT pos, z FROM cases NOT INDEXED CROSS JOIN zarray(t)",
    "SELECT pos, z FROM cases NOT INDEXED CROSS JOIN zarray(t, p)",
    NULL,
};

static const char *const UNCORRECTED[] = {
    "SELECT zcount(t, p, k, o), zfind_near(t, p, k, o), zdistance(t, p, k, o), zcount(t, p),"
    " zfind_near(t, p), zdistance(t, p), zperiod(t), zfold(t), zfold(t, o),"
    " zcount(k, 2), zcount(CAST(t AS BLOB), p, k, o) FROM cases ORDER BY rowid",
    "SELECT zhighlight(t, p, '<', '>', k, flat), zsnippet(t, p, '<', '>', context, k, flat)"
    " FROM cases WHERE typeof(t) = 'blob'"
    " OR NOT instr(CAST(t AS BLOB), x'cc') AND NOT instr(CAST(t AS BLOB), x'cd') ORDER BY rowid",
    "SELECT m.* FROM cases NOT INDEXED CROSS JOIN zmatches(t, p, k, o) AS m",
    "SELECT pos, z FROM cases NOT INDEXED CROSS JOIN zarray(t)",
    "SELECT pos, z FROM cases NOT INDEXED CROSS JOIN zarray(t, p)",
    NULL,
};

// On cases with words, nopunct, novariant, iupac and clusters.
static const char *const WRITTEN[] = {
    "SELECT zcount(t, p, k, o), zfind_near(t, p, k, o), zdistance(t, p, k, o), zfold(t, o),"
    " zhighlight(t, p, '<', '>', k, flat), zsnippet(t, p, '<', '>', context, k, flat),"
    " zedits(t, p), zedits(t, p, length(hex(t)) / 4, replace(flat, 'iupac', '')), "
    "zrevcomp(t),"
    " ztext(t, 'utf-8'), ztext(t, 'utf-16le'), ztext(t, 'utf-16be'), ztext(t, 'latin1')"
    " FROM cases ORDER BY rowid",
    "SELECT m.* FROM cases NOT INDEXED CROSS JOIN zmatches(t, p, k, o) AS m",
    NULL,
};

#define OVER_ALL_CODE_POINTS(columns)                                                              \
  "WITH RECURSIVE codes(c) AS (SELECT 0 UNION ALL SELECT c + 4 FROM codes WHERE c < 1114108)"      \
  " SELECT " columns " FROM (SELECT char(c, c + 1, c + 2, c + 3) AS t FROM codes)"

static const char *const FOLDINGS[] = {
    OVER_ALL_CODE_POINTS("zfold(t), zfold(t, 'nocase'), zfold(t, 'noaccent')"), NULL};

static const char *const WRITTEN_FOLDINGS[] = {
    OVER_ALL_CODE_POINTS("zfold(t, 'novariant'), zfold(t, 'nopunct'),"
                         " zfold(t, 'novariant noaccent nocase nopunct'),"
                         " zcount(t, '?', 1, 'words'), zhighlight(t, '?', '<', '>', 1)"),
    NULL};

// FNV-1a over all the rows.
static void expect_checksum(sqlite3 *db, const char *const *queries, uint64_t pinned) {
  uint64_t checksum = 0xCBF29CE484222325U;
  for (; *queries; queries++) {
    sqlite3_stmt *statement = db_prepare(db, *queries);
    Bytes rows = bytes_of("", 0);
    check(db_collect(statement, &rows) == SQLITE_DONE, "%s", *queries);
    for (size_t i = 0; i < rows.size; i++)
      checksum = (checksum ^ rows.data[i]) * 0x100000001B3U;
    free(rows.data);
    sqlite3_finalize(statement);
  }
  check(checksum == pinned, "the checksum is 0x%016llX", (unsigned long long)checksum);
}

static void write_cases(sqlite3 *db, Case (*draw)(Random *, size_t, size_t)) {
  sqlite3_exec(db, "DROP TABLE IF EXISTS cases", NULL, NULL, NULL);
  require(sqlite3_exec(db, "BEGIN", NULL, NULL, NULL) == SQLITE_OK &&
              sqlite3_exec(db, SCHEMA, NULL, NULL, NULL) == SQLITE_OK,
          "the schema");
  sqlite3_stmt *insert = db_prepare(db, "INSERT INTO cases VALUES (?1, ?2, ?3, ?4, ?5)");
  Random random = {2026};
  for (size_t i = 0; i < 2500; i++) {
    const size_t pattern_length = random_below(&random, i % 20 ? 14 : 140);
    Case search = draw(&random, pattern_length, random_below(&random, i % 100 ? 150 : 6000));
    db_bind_case(insert, &search);
    require(sqlite3_step(insert) == SQLITE_DONE, "an insert");
    sqlite3_reset(insert);
    case_free(&search);
  }
  sqlite3_finalize(insert);
  require(sqlite3_exec(db, "COMMIT", NULL, NULL, NULL) == SQLITE_OK, "a commit");
}

static void expect_intact(sqlite3 *db, const char *writer, const char *reader) {
  check(db_integer(db, "SELECT integrity_check = 'ok' FROM pragma_integrity_check") == 1,
        "written on %s, broken on %s", writer, reader);
  // integrity_check does not compute stored columns again.
  check(db_integer(db, "SELECT count(*) FROM cases WHERE folded IS NOT zfold(t, o)"
                       " OR marked IS NOT zhighlight(t, p, '<', '>', k, flat)"
                       " OR excerpt IS NOT zsnippet(t, p, '<', '>', context, k, flat)") == 0,
        "written on %s, different on %s", writer, reader);
}

static void expect_intact_elsewhere(sqlite3 *const *dbs, size_t writer) {
  for (size_t reader = 0; reader < KERNEL_COUNT; reader++) {
    if (dbs[reader] && reader != writer)
      expect_intact(dbs[reader], KERNEL_NAMES[writer], KERNEL_NAMES[reader]);
  }
}

int main(void) {
  char file[] = "/tmp/zfunc-stored-XXXXXX";
  close(mkstemp(file));
  sqlite3 *dbs[KERNEL_COUNT];
  for (size_t i = 0; i < KERNEL_COUNT; i++)
    dbs[i] = db_open(file, KERNEL_NAMES[i]);
  for (size_t writer = 0; writer < KERNEL_COUNT; writer++) {
    if (!dbs[writer])
      continue;
    write_cases(dbs[writer], case_random);
    expect_checksum(dbs[writer], ANSWERS, ANSWERS_CHECKSUM);
    expect_checksum(dbs[writer], UNCORRECTED, UNCORRECTED_CHECKSUM);
    expect_intact_elsewhere(dbs, writer);
    write_cases(dbs[writer], case_random_written);
    expect_checksum(dbs[writer], WRITTEN, WRITTEN_CHECKSUM);
    expect_intact_elsewhere(dbs, writer);
  }
  expect_checksum(dbs[0], FOLDINGS, FOLDING_CHECKSUM);
  expect_checksum(dbs[0], WRITTEN_FOLDINGS, WRITTEN_FOLDING_CHECKSUM);
  for (size_t i = 0; i < KERNEL_COUNT; i++)
    sqlite3_close(dbs[i]);
  remove(file);
  return check_summary("stored");
}
