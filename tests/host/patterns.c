// zpatterns on seeded lists and texts, and what only a program can do to its list.
#include "support/list_trial.h"

#include <stdio.h>
#include <unistd.h>

static sqlite3 *connections[KERNEL_COUNT];

// Mostly between characters, so that the list has near matches and is valid where the text is.
static Bytes random_cut(Random *random, Bytes text, size_t size) {
  size_t from = random_below(random, text.size);
  size_t to = from + size < text.size ? from + size : text.size;
  const bool anywhere = random_below(random, 16) == 0;
  while (!anywhere && from > 0 && (text.data[from] & 0xC0) == 0x80)
    from--;
  while (!anywhere && (text.data[to] & 0xC0) == 0x80)
    to++;
  return bytes_of(text.data + from, to - from);
}

// Cuts of the text, which contain each other and fold to the same, some with another in the middle.
static void draw_trial(Random *random, Trial *trial, size_t text_length, size_t count) {
  const size_t length = 1 + random_below(random, random_below(random, 8) ? 16 : 60);
  trial->search = random_below(random, 2) ? case_random(random, length, text_length)
                                          : case_random_written(random, length, text_length);
  Case *search = &trial->search;
  if (search->k > 3 && count * text_length > 2000)
    search->k %= 3;
  const bool mixed = random_below(random, 8) == 0;
  const size_t least = random_below(random, 2) ? 0 : random_below(random, 24);
  trial->count = 0;
  trial_add(trial, bytes_of(search->pattern.data, search->pattern.size), search->blobs);
  while (trial->count < count) {
    const size_t size = least + random_below(random, random_below(random, 100) ? 14 : 400);
    Bytes pattern = random_cut(random, search->text, size);
    for (size_t joints = random_below(random, 3) / 2 * 2; joints > 0; joints--) {
      Bytes more = random_cut(random, search->text, 1 + random_below(random, 2));
      bytes_add(&pattern, more.data, more.size);
      free(more.data);
    }
    trial_add(trial, pattern, mixed ? random_below(random, 2) : search->blobs);
  }
}

// The oracle is slow on lists, so the short form runs a third of what other sweeps do.
static size_t share_of(size_t trials) {
  return trials * setting("PERCENT", 100) / (setting("SHORT", 0) ? 300 : 100) + 1;
}

// Words of few letters, so that many are near each other, and short keys are anchored.
static Bytes random_words(Random *random, size_t script, size_t count, size_t shortest) {
  static const char *const LETTERS[][6] = {{"a", "b", "c", "D", "e", "7"},
                                           {"а", "б", "В", "к", "ё", "z"},
                                           {"s", "ß", "é", "e\xCC\x81", "東", "京"}};
  static const char *const BETWEEN[] = {" ", " ", " ", ", ", "-", "\xC2\xA0"};
  Bytes words = bytes_of("", 0);
  while (count--) {
    for (size_t length = shortest + random_below(random, 7); length > 0; length--)
      bytes_add_string(&words, LETTERS[script][random_below(random, 6)]);
    if (count || random_below(random, 16) == 0)
      bytes_add_string(&words, BETWEEN[random_below(random, script ? 6 : 5)]);
  }
  return words;
}

static void test_words(void) {
  static Trial trial;
  Random random = {setting("SEED", 1)};
  for (size_t i = 0; i < share_of(300); i++) {
    const size_t script = random_below(&random, 3);
    trial.search = (Case){.text = random_words(&random, script, i % 16 ? 60 : 1300, 1),
                          .pattern = bytes_of("", 0),
                          .k = (i % 4 + 1) / 2};
    case_set_flags(&trial.search, (unsigned)random_below(&random, FLAG_IUPAC) | FLAG_WORDS);
    const size_t shortest = 1 + random_below(&random, 7);
    for (trial.count = 0; trial.count < 60;)
      trial_add(&trial, random_words(&random, script, trial.count % 8 ? 1 : 2, shortest),
                trial.search.blobs);
    if (!trial_run(&trial, connections))
      printf("that was trial %zu of words\n", i);
  }
}

// A few short patterns get a matcher each, and match nearly everywhere but in the stretches of
// digits. So the steps shorten and lengthen, and many rows share a position.
static void test_dense(void) {
  static Trial trial;
  Random random = {setting("SEED", 1)};
  for (size_t i = 0; i < share_of(60); i++) {
    const size_t script = random_below(&random, 3);
    trial.search = (Case){.text = bytes_of("", 0), .pattern = bytes_of("", 0), .k = i % 3};
    for (size_t stretch = 0; stretch < 2; stretch++) {
      Bytes words = random_words(&random, script, 1 + random_below(&random, 900), 1);
      bytes_add(&trial.search.text, words.data, words.size);
      free(words.data);
      for (size_t digits = random_below(&random, 4000); digits > 0; digits--)
        bytes_add_string(&trial.search.text, "0");
    }
    case_set_flags(&trial.search, (unsigned)random_below(&random, FLAG_IUPAC));
    const size_t count = 1 + random_below(&random, i % 2 ? 3 : 16);
    for (trial.count = 0; trial.count < count;) {
      Bytes pattern = random_words(&random, script, 1, 1);
      if (trial.count % 4 < 3) // cut anywhere, also inside a character
        pattern.size = 1 + random_below(&random, pattern.size < 4 ? pattern.size : 4);
      trial_add(&trial, pattern, trial.search.blobs);
    }
    if (!trial_run(&trial, connections))
      printf("that was trial %zu of dense lists\n", i);
  }
}

// Short texts; texts of several blocks; and more patterns that want a matcher than may have one.
static void test_seeded(void) {
  static const struct {
    size_t trials, text_length, patterns;
  } SHAPES[] = {{3000, 120, 50}, {40, 14000, 40}, {20, 100, PATTERNS_MAX}};
  static Trial trial;
  Random random = {setting("SEED", 1)};
  for (size_t shape = 0; shape < sizeof SHAPES / sizeof *SHAPES; shape++) {
    for (size_t i = 0; i < share_of(SHAPES[shape].trials); i++) {
      const size_t half = shape ? SHAPES[shape].text_length / 2 : 0;
      const size_t text_length = half + 1 + random_below(&random, SHAPES[shape].text_length - half);
      draw_trial(&random, &trial, text_length, 1 + random_below(&random, SHAPES[shape].patterns));
      if (!trial_run(&trial, connections))
        printf("that was trial %zu of shape %zu\n", i, shape);
    }
  }
}

static void test_changing_list(const char *file) {
  static const char COUNT[] = "SELECT count(*) FROM tags('fig kiwi lime pear')";
  sqlite3 *db = db_open(file, "");
  sqlite3 *other = db_open_plain(file);
  trial_prepare(db);
  db_execute(db, "INSERT INTO list VALUES ('fig'); CREATE TABLE found(word)");
  check(db_integer(db, COUNT) == 1, "the first list");
  db_execute(other, "INSERT INTO list VALUES ('kiwi')");
  check(db_integer(db, COUNT) == 2, "another connection's commit");

  sqlite3_stmt *running = db_prepare(
      db, "SELECT (SELECT count(*) FROM tags(column1)) FROM (VALUES ('fig'), ('fig lime'))");
  require(sqlite3_step(running) == SQLITE_ROW, "a first row");
  db_execute(db, "INSERT INTO list VALUES ('lime')");
  check(db_integer(db, COUNT) == 3, "a change beside a running statement");
  check(sqlite3_step(running) == SQLITE_ROW && sqlite3_column_int(running, 0) == 1,
        "a running statement keeps its list");
  sqlite3_finalize(running);

  running = db_prepare(db, "INSERT INTO found SELECT pattern FROM tags('fig kiwi') RETURNING word");
  require(sqlite3_step(running) == SQLITE_ROW, "a returned row");
  db_execute(db, "INSERT INTO list VALUES ('pear')");
  check(db_integer(db, COUNT) == 4, "a change beside an unfinished write");
  sqlite3_finalize(running);
  check(sqlite3_close(db) == SQLITE_OK && sqlite3_close(other) == SQLITE_OK, "closing");
}

static void count_call(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  ++*(int *)sqlite3_user_data(context);
  sqlite3_result_text(context, "fig", -1, SQLITE_STATIC);
}

// A list in a stranger's file may not call what a view there may not.
static void test_rights(const char *file, int flags, const char *pragma) {
  int calls = 0;
  sqlite3 *db = db_open(file, "");
  sqlite3_create_function(db, "secret", 0, SQLITE_UTF8, &calls, count_call, NULL, NULL);
  db_execute(db, "CREATE VIEW IF NOT EXISTS secrets AS SELECT secret() AS word;"
                 "CREATE VIRTUAL TABLE IF NOT EXISTS lure USING zpatterns(secrets, word)");
  check(db_integer(db, "SELECT pos FROM lure('a fig')") == 3 && calls == 1, "a trusted function");
  sqlite3_close(db);
  db = db_open(file, "");
  sqlite3_create_function(db, "secret", 0, SQLITE_UTF8 | flags, &calls, count_call, NULL, NULL);
  db_execute(db, pragma);
  check(sqlite3_exec(db, "SELECT pos FROM lure('a fig')", NULL, NULL, NULL) == SQLITE_ERROR &&
            strstr(sqlite3_errmsg(db), "unsafe use of secret") && calls == 1,
        "a forbidden function: %s", sqlite3_errmsg(db));
  sqlite3_close(db);
}

int main(void) {
  for (size_t kernel = 0; kernel < KERNEL_COUNT; kernel++) {
    connections[kernel] = db_open(":memory:", KERNEL_NAMES[kernel]);
    if (connections[kernel])
      trial_prepare(connections[kernel]);
  }
  test_seeded();
  test_words();
  test_dense();
  for (size_t kernel = 0; kernel < KERNEL_COUNT; kernel++)
    sqlite3_close(connections[kernel]);
  char file[] = "/tmp/zfunc-patterns-XXXXXX";
  require(close(mkstemp(file)) == 0, "a temporary file");
  test_changing_list(file);
  test_rights(file, SQLITE_DIRECTONLY, "");
  test_rights(file, 0, "PRAGMA trusted_schema = OFF");
  unlink(file);
  return check_summary("patterns");
}
