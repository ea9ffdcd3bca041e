// What the manual promises of zindex, on seeded tables. For the order, two rows that differ in one
// way are put among rows that have none of their words, with either one first.
#include "index/sql.h"
#include "index/wording.h"

// A, B and C stand for rare words, and D for one that many rows have.
typedef struct {
  const char *name;
  const char *query;
  const char *better[2];
  const char *worse[2];
} Law;

static const Law LAWS[] = {
    {"more terms", "A B", {"x", "A y B"}, {"x", "A y z"}},
    {"more terms, not more uses", "A B", {"x", "A y B"}, {"x", "A y A"}},
    {"the rarer term", "A D", {"x", "A y"}, {"x", "D y"}},
    {"as typed, not another form", "A ", {"x", "A y"}, {"x", "As y"}},
    {"as typed, not a completion", "A", {"x", "A y"}, {"x", "Aumbu y"}},
    {"as typed, not a compound", "A ", {"x", "A y"}, {"x", "BA y"}},
    {"with the typed accent", "Aé", {"x", "Aé y"}, {"x", "Ae y"}},
    {"without an accent", "Ae", {"x", "Ae y"}, {"x", "Aé y"}},
    {"together", "A B", {"x", "A B y z"}, {"x", "A y z B"}},
    {"together, of three", "A B C", {"x", "y A B C z"}, {"x", "A y B z C"}},
    {"the earlier column", "A", {"A x", "y z"}, {"y z", "A x"}},
    {"the shorter text", "A", {"x", "A y"}, {"x", "A y z"}},
    {"just the query", "A B", {"A B", "y z y z y z y z y z y z"}, {"A B A B", "A B A B A B"}},
};

enum { WORD_LETTERS = 7 };

typedef char Words[4][WORD_LETTERS + 1];

// Of letters that other rows lack, and each with an initial of its own.
static void draw_words(Random *random, Words words) {
  for (size_t word = 0; word < 4; word++) {
    for (size_t at = 0; at < WORD_LETTERS; at++)
      words[word][at] = "bfjq"[at ? random_below(random, 4) : word];
    words[word][WORD_LETTERS] = 0;
  }
}

static char *spelt(const char *text, Words words) {
  Bytes bytes = bytes_of("", 0);
  for (; *text; text++) {
    if (*text >= 'A' && *text <= 'D')
      bytes_add_string(&bytes, words[*text - 'A']);
    else
      bytes_add(&bytes, text, 1);
  }
  return (char *)bytes.data;
}

static void insert(sqlite3 *db, int id, const char *const texts[2], Words words) {
  char *title = spelt(texts[0], words);
  char *body = spelt(texts[1], words);
  run(db, "REPLACE INTO docs VALUES (%d, %Q, %Q)", id, title, body);
  free(title);
  free(body);
}

static void test_law(sqlite3 *db, const Law *law, Random *random) {
  static const char *const COMMON[] = {"x", "D y y y y y y y y y"};
  Words words;
  draw_words(random, words);
  const int better = 1 + (int)random_below(random, 2);
  run(db, "BEGIN");
  for (int id = 3; id < 9; id++)
    insert(db, -id, COMMON, words);
  insert(db, -better, law->better, words);
  insert(db, better - 3, law->worse, words);
  if (random_below(random, 2))
    run(db, "INSERT INTO s(s) VALUES ('optimize')");
  char *query = spelt(law->query, words);
  const char *order =
      ask(db, "SELECT key FROM s(%Q) WHERE key IN (-1, -2) ORDER BY score DESC, key", query);
  const char *scores =
      ask(db, "SELECT count(DISTINCT score) FROM s(%Q) WHERE key IN (-1, -2)", query);
  check(!strcmp(order, better == 1 ? "-1 -2" : "-2 -1") && !strcmp(scores, "2"),
        "%s: '%s' gives %s, with %s scores", law->name, query, order, scores);
  free(query);
  run(db, "ROLLBACK");
}

static void expect_none(sqlite3 *db, const char *what, const char *sql, const char *query) {
  const char *keys = ask(db, sql, query, query, query);
  check(!*keys, "'%s': %s: %.200s", query, what, keys);
}

static void test_query(sqlite3 *db, const char *query, Random *random) {
  expect_none(
      db, "nothing is marked",
      "SELECT key FROM s(%Q, 200) JOIN docs ON id = key WHERE NOT instr("
      "zsearch_highlight(title, found, '<', '>') || zsearch_highlight(body, found, '<', '>'), '<')",
      query);
  expect_none(db, "a score is out of order, or not above 0",
              "SELECT key FROM (SELECT key, score, lag(score) OVER () AS before FROM s(%Q)) "
              "WHERE score > before OR score <= 0",
              query);
  expect_none(db, "a key twice", "SELECT key FROM s(%Q) GROUP BY key HAVING count(*) > 1", query);
  expect_none(
      db, "corrections differ",
      "SELECT 1 FROM (SELECT count(DISTINCT quote(corrected)) AS n FROM s(%Q, 50)) WHERE n > 1",
      query);
  expect_none(db, "a filter on missing changes the rows",
              "SELECT 1 WHERE (SELECT group_concat(key) FROM s(%Q) WHERE missing = 0) IS NOT "
              "(SELECT group_concat(key) FROM s(%Q) WHERE missing + 0 = 0)",
              query);
  const int top = 1 + (int)random_below(random, 100);
  const int offset = (int)random_below(random, (size_t)top);
  check(
      !strcmp(
          ask(db, "SELECT key, score FROM s(%Q, %d) LIMIT -1 OFFSET %d", query, top, offset),
          ask(db,
              "SELECT key, score FROM (SELECT key, score, row_number() OVER () AS rank FROM s(%Q)) "
              "WHERE rank > %d AND rank <= %d",
              query, offset, top)),
      "'%s': the first %d differ", query, top);
}

// The index and the search box read words by the same rules.
static void test_words(sqlite3 *db, const char *words) {
  expect_none(db, "zsearch finds the phrase as it is written, and zindex does not",
              "SELECT id FROM docs WHERE zsearch(title, body, '\"' || %Q || '\"') AND "
              "zcount(title || '|' || body, %Q, 0, 'nocase words') EXCEPT "
              "SELECT key FROM s('\"' || %Q || '\"') WHERE missing = 0",
              words);
}

static sqlite3 *open_table(Random *random, size_t rows, size_t variety) {
  sqlite3 *db = db_open(":memory:", "");
  run(db, "CREATE TABLE docs(id INTEGER PRIMARY KEY, title, body)");
  for (size_t row = 0; row < rows; row++) {
    Bytes texts[2] = {{0}, {0}};
    add_row_text(random, variety, random_below(random, 5), &texts[0]);
    add_row_text(random, variety, random_below(random, 30), &texts[1]);
    run(db, "INSERT INTO docs VALUES (NULL, %Q, %Q)", texts[0].data, texts[1].data);
    free(texts[0].data);
    free(texts[1].data);
  }
  run(db, "CREATE VIRTUAL TABLE s USING zindex(docs, title, body)");
  return db;
}

int main(void) {
  Random random = {setting("SEED", 1)};
  for (size_t round = 0; round <= setting("PERCENT", 100) / 5; round++) {
    const size_t variety = 1 + random_below(&random, 3000);
    sqlite3 *db =
        open_table(&random, random_below(&random, 1 + random_below(&random, 600)), variety);
    for (size_t i = 0; i < COUNT(LAWS); i++)
      test_law(db, &LAWS[i], &random);
    for (size_t i = 0; i < 30; i++) {
      Bytes texts[2] = {{0}, {0}};
      add_query_text(&random, variety, &texts[0]);
      test_query(db, (char *)texts[0].data, &random);
      add_row_text(&random, variety, 1 + random_below(&random, 2), &texts[1]);
      test_words(db, (char *)texts[1].data);
      free(texts[0].data);
      free(texts[1].data);
    }
    sqlite3_close(db);
  }
  return check_summary("laws");
}
