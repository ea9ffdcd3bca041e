// Damages each stored block, and each of an index's tables. A search must then be right or ask for
// a rebuild, integrity-check must ask for one, and that must mend it. forged.c forges far more.
#include "base/hash.h"
#include "index/format.h"
#include "index/sql.h"

#define CHECK "INSERT INTO s(s) VALUES ('integrity-check')"
#define OPTIMIZE "INSERT INTO s(s) VALUES ('optimize')"
#define SEARCH                                                                                     \
  "SELECT count(*), sum(key) FROM s('103') UNION ALL"                                              \
  " SELECT count(*), sum(key) FROM s('wallnut 77') UNION ALL"                                      \
  " SELECT count(*), sum(key) FROM s('\"group 104\" azel') UNION ALL"                              \
  " SELECT total, key FROM s('number 105', 1, 'all') UNION ALL"                                    \
  " SELECT count(*), sum(hits) FROM zcomplete('s', 'group ha')"

// A segment's blocks share the bits of their numbers above these.
#define SEGMENT_SHIFT "31"
_Static_assert(BLOCK_KINDS << (BLOCK_INDEX_BITS - 1) == 1 << 30, "SEGMENT_SHIFT is 31");

static Bytes blob_of(sqlite3_value *value) {
  Bytes blob = bytes_of("", 0);
  const void *bytes = sqlite3_value_blob(value);
  bytes_add(&blob, bytes, (size_t)sqlite3_value_bytes(value));
  return blob;
}

// Of two columns without markup, and no boost.
static uint64_t seed_of_state(void) {
  return hash_step(hash_step(hash_step(2, false), MARKUP_NONE), MARKUP_NONE);
}

// Adds the checksum to a block's content, or without its number to a state's, as a forger would.
static void seal(sqlite3_context *context, int argc, sqlite3_value **argv) {
  Bytes block = blob_of(argv[argc - 1]);
  const uint64_t seed = argc == 1 ? seed_of_state() : (uint64_t)sqlite3_value_int64(argv[0]);
  const uint64_t sum = hash_text(seed, (Text){block.data, block.size});
  for (size_t i = 0; i < 8; i++)
    bytes_add(&block, &(uint8_t){(uint8_t)(sum >> 8 * i)}, 1);
  sqlite3_result_blob(context, block.data, (int)block.size, free);
}

#define STATE "substr(segments, 1, length(segments) - 8)"

static void flip_bit(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  const Bytes block = blob_of(argv[0]);
  const size_t bit = random_below(sqlite3_user_data(context), 8 * block.size);
  block.data[bit / 8] ^= (uint8_t)(1 << bit % 8);
  sqlite3_result_blob(context, block.data, (int)block.size, free);
}

static Random random_numbers;
static const char *path;
static Bytes whole; // the file
static Bytes right; // what SEARCH gives

static void make_file(const char *key_type, int rows, int words) {
  path = fresh_file();
  sqlite3 *db = db_open(path, "");
  run(db, "PRAGMA synchronous = OFF");
  create_docs(db, key_type, rows, words);
  run(db, "UPDATE docs SET body = substr(body, 1, 9) WHERE id > 500;"
          "CREATE VIRTUAL TABLE s USING zindex(docs, title, body);"
          "UPDATE docs SET body = body || ' hazel' WHERE id %% 20 = 0;" OPTIMIZE ";"
          "UPDATE docs SET body = 'walnut' WHERE id = 40; DELETE FROM docs WHERE id = 3");
  const char *answer = ask(db, SEARCH);
  require(!strstr(answer, "error"), answer);
  free(right.data);
  right = bytes_of(answer, strlen(answer));
  sqlite3_close(db);
  free(whole.data);
  whole = read_file(path);
}

static sqlite3 *open_damaged(const char *damage) {
  write_file(fresh_file(), whole);
  sqlite3 *db = db_open_plain(path);
  sqlite3_create_function(db, "seal", -1, SQLITE_UTF8, NULL, seal, NULL, NULL);
  sqlite3_create_function(db, "flip_bit", 1, SQLITE_UTF8, &random_numbers, flip_bit, NULL, NULL);
  run(db, "PRAGMA synchronous = OFF; PRAGMA writable_schema = ON; %s", damage);
  sqlite3_close(db);
  db = db_open(path, "");
  run(db, "PRAGMA synchronous = OFF");
  return db;
}

typedef enum {
  HARM_NOTICED, // by each search that it would make wrong
  HARM_CHECKED, // by integrity-check
  HARM_ANY,     // perhaps by nothing, and perhaps there is none
} Harm;

static void try_damage(const char *damage, Harm harm, bool mends) {
  enum { MEMORY_MAX = 32 << 20 };
  sqlite3 *db = open_damaged(damage);
  sqlite3_memory_highwater(1);
  const char *found = ask(db, SEARCH);
  check(asks_for_rebuild(found) ||
            (harm == HARM_NOTICED ? !strcmp(found, (char *)right.data) : !strstr(found, "error")),
        "after %.200s a search gives %s", damage, found);
  const char *checked = ask(db, CHECK);
  check(asks_for_rebuild(checked) || (harm == HARM_ANY && !*checked),
        "after %.200s the check gives '%s'", damage, checked);
  // So many rows that its commit stores them, and merges the first segment.
  const char *written = ask(db, "UPDATE docs SET title = title || ' ' WHERE id %% 3 = 0");
  check(!*written || strstr(damage, "DROP TABLE"), "after %.200s a write gives %s", damage,
        written);
  const char *optimized = ask(db, OPTIMIZE);
  check(asks_for_rebuild(optimized) || !*optimized, "after %.200s optimize gives %s", damage,
        optimized);
  check(sqlite3_memory_highwater(0) < MEMORY_MAX, "%.200s takes %lld bytes", damage,
        sqlite3_memory_highwater(0));
  if (mends)
    check(expect(db, "INSERT INTO s(s) VALUES ('rebuild');" CHECK ";" SEARCH, (char *)right.data),
          "after %.200s", damage);
  check(sqlite3_close(db) == SQLITE_OK, "a statement is left");
}

// Below PERCENT=100 it tries a sample, in which is the first block of each kind.
static void damage_each_block(void) {
  static const char *const VALUES[] = {
      "flip_bit(block)",
      "substr(block, 2)",
      "substr(block, 1, 7)",
      "NULL",
      "12",
      "CAST(block AS TEXT) || 'é'",
      "(SELECT block FROM s_zblocks AS other WHERE other.number <> s_zblocks.number)"};
  static const char *const FORGED[] = {"flip_bit(substr(block, 1, min(length(block) - 8, 40)))",
                                       "flip_bit(substr(block, 1, length(block) - 8))"};
  sqlite3 *db = db_open(path, "");
  expect(db,
         "SELECT count(DISTINCT number >> 28 & 7), count(DISTINCT number >> " SEGMENT_SHIFT
         ") FROM s_zblocks",
         "8 2");
  const char *list = ask(db, "SELECT number FROM s_zblocks");
  const Bytes numbers = bytes_of(list, strlen(list));
  sqlite3_close(db);
  const size_t percent = setting("PERCENT", 100);
  for (char *at = (char *)numbers.data; *at;) {
    const long long number = strtoll(at, &at, 10);
    const bool is_first = (number & (long long)low_bits(BLOCK_INDEX_BITS)) == 0;
    const size_t always = is_first ? random_below(&random_numbers, COUNT(VALUES) + 1) : SIZE_MAX;
    for (size_t i = 0; i <= COUNT(VALUES) + COUNT(FORGED); i++) {
      if (i != always && random_below(&random_numbers, 10000) >= percent * percent)
        continue;
      char *damage =
          i == COUNT(VALUES) ? sqlite3_mprintf("DELETE FROM s_zblocks WHERE number = %lld", number)
          : i < COUNT(VALUES)
              ? sqlite3_mprintf("UPDATE s_zblocks SET block = %s WHERE number = %lld", VALUES[i],
                                number)
              : sqlite3_mprintf("UPDATE s_zblocks SET block = seal(number, %s) WHERE number = %lld",
                                FORGED[i - COUNT(VALUES) - 1], number);
      try_damage(damage, i <= COUNT(VALUES) ? HARM_NOTICED : HARM_ANY, i == always);
      sqlite3_free(damage);
    }
  }
  free(numbers.data);
}

static void forge_state(void) {
  for (size_t left = 2 * setting("PERCENT", 100); left > 0; left--)
    try_damage("UPDATE s_zstate SET segments = seal(flip_bit(" STATE "))", HARM_ANY, left % 8 == 0);
}

// A directory of 2^31 - 1 rows, of which only the first block is there.
#define HUGE_DIRECTORY                                                                             \
  "UPDATE s_zblocks SET block = seal(number, CAST(x'ffffffff07010101' || zeroblob(19 + (1 << 21))" \
  " AS BLOB)) WHERE number = (SELECT min(number) FROM s_zblocks)"

// The first three bytes of the state, and then these, from its number of segments on.
#define STATE_WITH(rest)                                                                           \
  "UPDATE s_zstate SET segments = seal(CAST(substr(segments, 1, 3) || " rest " AS BLOB))"

// The first segment, with any digest and totals, and with no deleted rows.
#define FIRST_SEGMENT "x'01111111111111111101010100'"
#define TIMES(count, blob) "replace(printf('%." #count "c', 'x'), 'x', " blob ")"

static void damage_tables(bool is_mapped) {
  static const struct {
    const char *damage;
    Harm harm;
  } CASES[] = {
      {"DELETE FROM s_zblocks", HARM_NOTICED},
      {HUGE_DIRECTORY, HARM_NOTICED},
      {"INSERT INTO s_zblocks VALUES (-1, 1), (1 << 62, x''), (3 << 31, 'left over')", HARM_ANY},
      {"DELETE FROM s_zstate", HARM_NOTICED},
      {"UPDATE s_zstate SET format = 0", HARM_NOTICED},
      {"UPDATE s_zstate SET format = 'one'", HARM_NOTICED},
      {"UPDATE s_zstate SET format = 1e30", HARM_NOTICED},
      {"UPDATE s_zstate SET segments = NULL", HARM_NOTICED},
      {"UPDATE s_zstate SET segments = flip_bit(segments)", HARM_NOTICED},
      {"UPDATE s_zstate SET format = 1", HARM_NOTICED},
      {"UPDATE s_zstate SET segments = seal(0, " STATE ")", HARM_NOTICED},
      {"UPDATE s_zstate SET segments = seal(x'')", HARM_NOTICED},
      {"UPDATE s_zstate SET segments = seal(zeroblob(4))", HARM_NOTICED},
      {"UPDATE s_zstate SET segments = seal(substr(segments, 1, 12))", HARM_NOTICED},
      {STATE_WITH("x'00'"), HARM_CHECKED},
      {STATE_WITH("x'01' || " FIRST_SEGMENT), HARM_CHECKED},
      {STATE_WITH("x'01' || zeroblob(13)"), HARM_NOTICED},
      {STATE_WITH("x'01ffffffff0f' || zeroblob(12)"), HARM_NOTICED},
      {STATE_WITH("x'40' || " TIMES(64, FIRST_SEGMENT)), HARM_CHECKED},
      {STATE_WITH("x'3f' || " TIMES(63, FIRST_SEGMENT)), HARM_CHECKED},
      {STATE_WITH("x'41' || " TIMES(65, FIRST_SEGMENT)), HARM_NOTICED},
      // Merges: of too many inputs, into an input, into nothing, and at a stripe far beyond the
      // last.
      {STATE_WITH("substr(" STATE ", 4) || x'01020109' || zeroblob(9)"), HARM_NOTICED},
      {STATE_WITH("substr(" STATE ", 4) || x'00020101' || zeroblob(9)"), HARM_ANY},
      {STATE_WITH("substr(" STATE ", 4) || x'00020109' || zeroblob(9)"), HARM_ANY},
      {STATE_WITH("substr(" STATE ", 4) || x'00020202' || zeroblob(8) || x'ffffffff0f'"), HARM_ANY},
      {"UPDATE s_zstate SET rowid = 9, place = 'here'", HARM_ANY},
      {"INSERT INTO s_zstate(rowid) VALUES (-1)", HARM_NOTICED},
      {"INSERT INTO s_zstate(rowid) VALUES (9)", HARM_ANY},
      {"DELETE FROM s_zchanges", HARM_CHECKED},
      {"UPDATE s_zchanges SET id = NULL, stamp = 'x', gone = x''", HARM_CHECKED},
      {"INSERT INTO s_zchanges(id) VALUES (1e300), (-1e300), (7.5), ('7'), (x'37'), ('x'), (0)",
       HARM_ANY},
      {"UPDATE s_zchanges SET rowid = -rowid", HARM_ANY},
      {"INSERT INTO s_zchanges(rowid) VALUES (9223372036854775807)", HARM_NOTICED},
      {"DROP TABLE s_zstate", HARM_NOTICED},
      {"DROP TABLE s_zblocks", HARM_NOTICED},
      {"DROP TABLE s_zchanges", HARM_NOTICED},
      {"DROP TRIGGER s_zupdate", HARM_NOTICED},
      {"DROP TRIGGER s_zinsert", HARM_NOTICED},
      {"UPDATE sqlite_master SET sql = replace(sql, 'BEGIN', 'WHEN 0 BEGIN') WHERE name = "
       "'s_zdelete'",
       HARM_NOTICED},
      {"UPDATE sqlite_master SET sql = replace(sql, 'BEGIN', '/*' || replace(printf('%.50000c', "
       "'x'), 'x',"
       " 'typeof(old.\"\"') || '*/ BEGIN') WHERE name = 's_zupdate'",
       HARM_NOTICED},
      {"DROP TABLE s_zkeys", HARM_NOTICED},
      {"DELETE FROM s_zkeys WHERE id % 2", HARM_CHECKED},
      {"UPDATE s_zkeys SET key = NULL WHERE id % 2", HARM_CHECKED},
      {"UPDATE s_zkeys SET id = -id", HARM_CHECKED},
      {"UPDATE s_zkeys SET key = '' || key", HARM_CHECKED},
      {"INSERT INTO s_zkeys VALUES (9223372036854775807, '77')", HARM_ANY},
  };
  for (size_t i = 0; i < COUNT(CASES); i++) {
    if (is_mapped || !strstr(CASES[i].damage, "s_zkeys"))
      try_damage(CASES[i].damage, CASES[i].harm, true);
  }
}

// A view could take for ever. It is no table of ours, so a rebuild does not drop it.
static void replace_table(void) {
  sqlite3 *db = open_damaged(
      "DROP TABLE s_zblocks; CREATE VIEW s_zblocks AS WITH RECURSIVE c(number, block) AS"
      " (SELECT 0, 0 UNION ALL SELECT 0, 0 FROM c) SELECT * FROM c");
  check(asks_for_rebuild(ask(db, SEARCH)), "a view passes for a table");
  expect_error(db, "INSERT INTO s(s) VALUES ('rebuild')", SQLITE_ERROR,
               "s_zblocks, which is taken");
  expect(db, "DROP TABLE s; SELECT name FROM sqlite_master WHERE sql IS NOT NULL",
         "docs s_zblocks");
  sqlite3_close(db);
}

// Segment numbers run out after a thousand million segments, and then start again.
static void use_up_numbers(void) {
  sqlite3 *db = open_damaged("");
  run(db, "INSERT INTO s(s) VALUES ('rebuild')");
  sqlite3_close(db);
  free(whole.data);
  whole = read_file(path);
  db = open_damaged(
      "UPDATE s_zblocks SET number = number + (1 << 30 << " SEGMENT_SHIFT ");"
      "UPDATE s_zblocks SET block = seal(number, substr(block, 1, length(block) - 8));" STATE_WITH(
          "x'018180808004' || substr(" STATE ", 6)"));
  expect(db, SEARCH, (char *)right.data);
  expect(db, OPTIMIZE ";" CHECK "; SELECT max(number) >> " SEGMENT_SHIFT " FROM s_zblocks", "1");
  expect(db, SEARCH, (char *)right.data);
  sqlite3_close(db);
}

int main(void) {
  random_numbers.state = setting("SEED", 1);
  sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 1);
  make_file("INTEGER", ROWS_PER_BLOCK + 100, 3000); // blocks of each kind
  damage_each_block();
  make_file("INTEGER", 200, 100);
  damage_tables(false);
  forge_state();
  make_file("INT", 200, 100);
  damage_tables(true);
  replace_table();
  use_up_numbers();
  return check_summary("damage");
}
