// Fails each allocation of an index's statements in turn. Each must give its right answer or
// SQLITE_NOMEM, leak nothing, and leave the rows and the index right.
//
// Most allocations are SQLite's own, for one and the same call of ours. So below PERCENT=100 only
// the first is failed for each chain of our last calls, and a seeded few of the others.
#include "index/sql.h"
#include "zfunc.h"

#include <execinfo.h>

extern const char __executable_start[], etext[]; // NOLINT: the linker's names

enum { CALLERS = 5, CHAINS = 1 << 20 };

static sqlite3_mem_methods real;
static struct {
  bool is_armed;
  long count;
  long nth;     // fails, or 0 to choose those that will
  bool lasting; // and so do all after it
  Bytes chosen; // a byte for each allocation
  bool seen[CHAINS];
  size_t percent;
  Random random;
} fault;

static __attribute__((noinline)) void choose(void) {
  void *frames[48];
  const int count = backtrace(frames, COUNT(frames));
  Random chain = {0};
  int first = 0; // past the frames of this allocator
  while (first < count &&
         !((char *)frames[first] >= __executable_start && (char *)frames[first] < etext))
    first++;
  while (first < count && (char *)frames[first] >= __executable_start &&
         (char *)frames[first] < etext)
    first++;
  for (int i = first, ours = 0; i < count && ours < CALLERS; i++) {
    const char *address = frames[i];
    if (address >= __executable_start && address < etext) {
      chain.state = chain.state * 1000003 + (uint64_t)(address - __executable_start);
      ours++;
    }
  }
  bool *seen = &fault.seen[random_below(&chain, CHAINS)];
  const bool is_chosen =
      !*seen || fault.percent >= 100 || random_below(&fault.random, 3000) < fault.percent;
  *seen = true;
  bytes_add(&fault.chosen, &is_chosen, 1);
}

static bool must_fail(void) {
  if (!fault.is_armed)
    return false;
  if (!fault.nth)
    choose();
  return ++fault.count == fault.nth || (fault.lasting && fault.nth && fault.count > fault.nth);
}

static void *faulty_malloc(int size) {
  return must_fail() ? NULL : real.xMalloc(size);
}

static void *faulty_realloc(void *block, int size) {
  return must_fail() ? NULL : real.xRealloc(block, size);
}

#define OPTIMIZE "INSERT INTO s(s) VALUES ('optimize');"
#define SEARCH "SELECT key, missing, found, corrected FROM s"
#define ALL_ROWS "SELECT * FROM docs ORDER BY id"

// What comes first, and the statement that meets the fault.
static const char *const SCENES[][2] = {
    {"", SEARCH "('wallnut numbers \"group 103\" -hazel 水', 3)"},
    {"", SEARCH "('gro up nutshel') WHERE missing = 0"},
    {"", "SELECT key, total FROM s('group 10', 2, 'all prefixes in=body')"},
    {"", "SELECT key FROM s('title:number NOT (hazel OR wal*)', -1, 'operators unranked')"},
    {"", "SELECT * FROM zcomplete('s', 'group wa')"},
    {"CREATE TABLE alike(term, synonym); INSERT INTO alike VALUES ('nut tree', 'hazel');"
     "CREATE VIRTUAL TABLE t USING zindex(docs, title weight 2, body html, synonyms = alike, boost "
     "= id)",
     "SELECT key, found FROM t('nut tree')"},
    {"", "SELECT count(*) FROM docs CROSS JOIN s('number') ON key = id"},
    {"SELECT * FROM s('a'); BEGIN; UPDATE OR REPLACE docs SET title = 'number 9' WHERE id = 8;"
     "SELECT * FROM s('a'); DELETE FROM docs WHERE id = 20",
     "SELECT count(*) FROM s('group')"},
    {"", OPTIMIZE},
    // Its commit stores the changes and merges.
    {"INSERT INTO s(s) VALUES ('manual'); UPDATE docs SET body = body || ' oak' WHERE id % 2 = 0",
     "INSERT INTO s(s) VALUES ('automatic')"},
    {"BEGIN", "INSERT INTO s(s) VALUES ('rebuild')"},
    {"", "INSERT INTO s(s) VALUES ('integrity-check')"},
    {"BEGIN", "CREATE VIRTUAL TABLE t USING zindex(\"docs\", body)"},
    {"CREATE TABLE lines(line); INSERT INTO lines VALUES (12), (x'61');"
     "CREATE VIRTUAL TABLE t USING zindex(lines, line); VACUUM",
     "SELECT key FROM t(12)"},
    {"CREATE VIRTUAL TABLE t USING zindex(docs, body)", "ALTER TABLE t RENAME TO u"},
    {"CREATE VIRTUAL TABLE t USING zindex(docs, body)", "DROP TABLE t"},
    {"CREATE TABLE gone(x); CREATE VIRTUAL TABLE t USING zindex(gone, x); DROP TABLE gone",
     "SELECT * FROM t(1)"},
    {"", "CREATE VIRTUAL TABLE t USING zindex(docs, summary)"},
    {"", "INSERT INTO s(s) VALUES (1)"},
    {"", "SELECT * FROM s('a', -2)"},
    {"", "SELECT * FROM s('a', 1, 'in=summary')"},
};

static sqlite3 *open_copy(Bytes image) {
  sqlite3 *db = db_open_plain(":memory:");
  uint8_t *copy = sqlite3_malloc64(image.size);
  require(copy != NULL, "memory");
  sqlite3_deserialize(db, "main", memcpy(copy, image.data, image.size), (sqlite3_int64)image.size,
                      (sqlite3_int64)image.size,
                      SQLITE_DESERIALIZE_FREEONCLOSE | SQLITE_DESERIALIZE_RESIZEABLE);
  return db;
}

static Bytes make_image(const char *encoding, const char *key_type) {
  sqlite3 *db = db_open_plain(":memory:");
  run(db, "PRAGMA encoding = %Q; PRAGMA page_size = 1024", encoding);
  create_docs(db, key_type, 70, 40);
  run(db,
      "CREATE UNIQUE INDEX titles ON docs(title); CREATE VIRTUAL TABLE s USING zindex(docs, title, "
      "body);"
      "UPDATE docs SET body = 'Walnut nutshell group 103 水' WHERE id IN (3, 4);" OPTIMIZE
      "UPDATE docs SET body = 'hazel group 103' WHERE id IN (4, 9); DELETE FROM docs WHERE id = 5");
  sqlite3_int64 size = 0;
  uint8_t *bytes = sqlite3_serialize(db, "main", &size, 0);
  const Bytes image = bytes_of(bytes, (size_t)size);
  sqlite3_free(bytes);
  sqlite3_close(db);
  return image;
}

static int run_with_fault(sqlite3 *db, const char *sql, long nth, Bytes *rows) {
  sqlite3_stmt *statement = NULL;
  fault.count = 0;
  fault.nth = nth;
  fault.is_armed = true;
  int rc = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
  if (rc == SQLITE_OK)
    rc = db_collect(statement, rows);
  fault.is_armed = false;
  sqlite3_finalize(statement);
  return rc;
}

// Gives the result code, and adds the rows.
static int run_trial(Bytes image, const char *const verifier[2], long nth, Bytes *rows) {
  const sqlite3_int64 before = sqlite3_memory_used();
  sqlite3 *db = open_copy(image);
  const char *committed = ask(db, ALL_ROWS);
  run(db, "%s", verifier[0]);
  const char *written = ask(db, ALL_ROWS);
  const int rc = run_with_fault(db, verifier[1], nth, rows);
  attempt(db, "COMMIT");
  const char *after = ask(db, ALL_ROWS);
  const bool is_whole =
      check(!strcmp(after, committed) || !strcmp(after, written), "the rows have changed") &&
      expect(db, "SELECT (SELECT count(*) FROM s('group')) - (SELECT count(*) FROM docs)", "0") &&
      expect(db, "INSERT INTO s(s) VALUES ('integrity-check')", "") &&
      expect(db,
             "SELECT count(*) IN (0, 7, 8) FROM sqlite_master WHERE name GLOB '[tu]' OR name GLOB "
             "'[tu]_z*'"
             " OR sql LIKE '%zindex(gone%'",
             strstr(verifier[0], "gone") ? "0" : "1");
  check(is_whole && sqlite3_close(db) == SQLITE_OK && sqlite3_memory_used() == before,
        "after allocation %ld of %s", nth, verifier[1]);
  return rc;
}

static void sweep(Bytes image, const char *const verifier[2]) {
  Bytes right = bytes_of("", 0);
  Bytes got = bytes_of("", 0);
  fault.chosen.size = 0;
  const int right_rc = run_trial(image, verifier, 0, &right);
  for (long nth = 1; nth <= (long)fault.chosen.size; nth++) {
    if (!fault.chosen.data[nth - 1])
      continue;
    got.size = 0;
    fault.lasting = random_below(&fault.random, 3) == 0;
    const int rc = run_trial(image, verifier, nth, &got);
    check(rc == SQLITE_NOMEM || (rc == right_rc && bytes_equal(got, right)),
          "allocation %ld%s of %s: %d", nth, fault.lasting ? " and on" : "", verifier[1], rc);
  }
  free(right.data);
  free(got.data);
}

int main(void) {
  sqlite3_config(SQLITE_CONFIG_GETMALLOC, &real);
  sqlite3_mem_methods faulty = real;
  faulty.xMalloc = faulty_malloc;
  faulty.xRealloc = faulty_realloc;
  sqlite3_config(SQLITE_CONFIG_MALLOC, &faulty);
  sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0);
  sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 1);
  sqlite3_auto_extension((void (*)(void))sqlite3_zfunc_init);
  fault.percent = setting("PERCENT", 100);
  fault.random.state = setting("SEED", 1);
  for (int is_mapped = 0; is_mapped < 2; is_mapped++) {
    const Bytes image = make_image(is_mapped ? "UTF-16" : "UTF-8", is_mapped ? "TEXT" : "INTEGER");
    for (size_t i = 0; i < COUNT(SCENES); i++)
      sweep(image, SCENES[i]);
    free(image.data);
  }
  return check_summary("memory");
}
