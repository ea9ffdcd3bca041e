// Damages each stored block, and each of an index's tables. A search must then be right or ask for
// a rebuild, integrity-check must ask for one, and that must mend it. segments.c forges checksums.
#include "base/hash.h"
#include "index/sql.h"

#define CHECK "INSERT INTO s(s) VALUES ('integrity-check')"
#define OPTIMIZE "INSERT INTO s(s) VALUES ('optimize')"
#define SEARCH                                                                                     \
  "SELECT count(*), sum(key) FROM s('103') UNION ALL SELECT count(*), sum(key) FROM s('wallnut "   \
  "77')"

static Bytes blob_of(sqlite3_value *value) {
  Bytes blob = bytes_of("", 0);
  const void *bytes = sqlite3_value_blob(value);
  bytes_add(&blob, bytes, (size_t)sqlite3_value_bytes(value));
  return blob;
}

// Adds the checksum to a block's content, as someone would who means harm.
static void seal(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  Bytes block = blob_of(argv[1]);
  const uint64_t sum =
      hash_text((uint64_t)sqlite3_value_int64(argv[0]), (Text){block.data, block.size});
  for (size_t i = 0; i < 8; i++)
    bytes_add(&block, &(uint8_t){(uint8_t)(sum >> 8 * i)}, 1);
  sqlite3_result_blob(context, block.data, (int)block.size, free);
}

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
  run(db, "CREATE VIRTUAL TABLE s USING zindex(docs, title, body);"
          "UPDATE docs SET body = body || ' hazel' WHERE id %% 20 = 0;" OPTIMIZE ";"
          "UPDATE docs SET body = 'walnut' WHERE id = 40; DELETE FROM docs WHERE id = 3");
  const char *answer = ask(db, SEARCH);
  free(right.data);
  right = bytes_of(answer, strlen(answer));
  sqlite3_close(db);
  free(whole.data);
  whole = read_file(path);
}

static sqlite3 *open_damaged(const char *damage) {
  write_file(fresh_file(), whole);
  sqlite3 *db = db_open_plain(path);
  sqlite3_create_function(db, "seal", 2, SQLITE_UTF8, NULL, seal, NULL, NULL);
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
  attempt(db, "UPDATE docs SET title = title || ' ' WHERE id %% 4 = 0");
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
  const char *list = ask(db, "SELECT number FROM s_zblocks");
  const Bytes numbers = bytes_of(list, strlen(list));
  sqlite3_close(db);
  const size_t percent = setting("PERCENT", 100);
  for (char *at = (char *)numbers.data; *at;) {
    const long long number = strtoll(at, &at, 10);
    const size_t always = random_below(&random_numbers, COUNT(VALUES) + 1);
    for (size_t i = 0; i <= COUNT(VALUES) + COUNT(FORGED); i++) {
      if (i != always && random_below(&random_numbers, 100) >= percent)
        continue;
      char *damage =
          i == COUNT(VALUES) ? sqlite3_mprintf("DELETE FROM s_zblocks WHERE number = %lld", number)
          : i < COUNT(VALUES)
              ? sqlite3_mprintf("UPDATE s_zblocks SET block = %s WHERE number = %lld", VALUES[i],
                                number)
              : sqlite3_mprintf("UPDATE s_zblocks SET block = seal(number, %s) WHERE number = %lld",
                                FORGED[i - COUNT(VALUES) - 1], number);
      try_damage(damage, i <= COUNT(VALUES) ? HARM_NOTICED : HARM_ANY,
                 i == always && number % 3 == 0);
      sqlite3_free(damage);
    }
  }
  free(numbers.data);
}

// A directory of 2^31 - 1 rows, of which only the first block is there.
#define HUGE_DIRECTORY                                                                             \
  "UPDATE s_zblocks SET block = seal(number, CAST(x'ffffffff07010101' || zeroblob(8 + (1 << 21))"  \
  " AS BLOB)) WHERE number = (SELECT min(number) FROM s_zblocks)"

static void damage_tables(bool is_mapped) {
  static const struct {
    const char *damage;
    Harm harm;
  } CASES[] = {
      {"DELETE FROM s_zblocks", HARM_NOTICED},
      {HUGE_DIRECTORY, HARM_NOTICED},
      {"INSERT INTO s_zblocks VALUES (-1, 1), (1 << 62, x''), (3 << 30, 'left over')", HARM_ANY},
      {"DELETE FROM s_zstate", HARM_NOTICED},
      {"UPDATE s_zstate SET format = 0", HARM_NOTICED},
      {"UPDATE s_zstate SET format = 'one'", HARM_NOTICED},
      {"UPDATE s_zstate SET format = 1e30", HARM_NOTICED},
      {"UPDATE s_zstate SET segments = NULL", HARM_NOTICED},
      {"UPDATE s_zstate SET segments = flip_bit(segments)", HARM_NOTICED},
      {"UPDATE s_zstate SET segments = seal(0, x'')", HARM_CHECKED},
      {"UPDATE s_zstate SET segments = seal(0, substr(segments, 1, 9))", HARM_CHECKED},
      {"UPDATE s_zstate SET segments = seal(0, substr(segments, 1, 12))", HARM_NOTICED},
      {"UPDATE s_zstate SET segments = seal(0, zeroblob(9))", HARM_NOTICED},
      {"UPDATE s_zstate SET segments = seal(0, x'ffffffff0f0000000000000000')", HARM_NOTICED},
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

// Segment numbers run out after some hundred million commands, and then start again.
static void use_up_numbers(void) {
  sqlite3 *db = open_damaged("UPDATE s_zblocks SET number = number + (((1 << 29) - 2) << 30), "
                             "block = seal(number + (((1 << 29) - 2) << 30),"
                             " substr(block, 1, length(block) - 8)) WHERE number >> 30 = 2;"
                             "UPDATE s_zstate SET segments = seal(0, CAST(substr(segments, 1, 9) "
                             "|| x'8080808002' || zeroblob(8) AS BLOB))");
  expect(db, SEARCH, (char *)right.data);
  expect(db, OPTIMIZE ";" CHECK "; SELECT max(number) >> 30 FROM s_zblocks", "1");
  sqlite3_close(db);
}

int main(void) {
  random_numbers.state = setting("SEED", 1);
  sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 1);
  make_file("INTEGER", 8500, 3000); // several blocks of each kind
  damage_each_block();
  make_file("INTEGER", 200, 100);
  damage_tables(false);
  make_file("INT", 200, 100);
  damage_tables(true);
  replace_table();
  use_up_numbers();
  return check_summary("damage");
}
