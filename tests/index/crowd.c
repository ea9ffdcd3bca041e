// Four processes write and four search, in WAL mode. Some have not loaded zfunc, and some are
// killed and replaced. Each search must agree with a scan of its own snapshot, and the index stays
// whole.
#include "index/sql.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { WRITERS = 4, PLACES = 8, ROWS = 500, DEEDS = 40, PATIENCE_MS = 600 * 1000 };

static const char *const WORDS[] = {"walnut", "hazel", "pecan", "almond", "cashew"};

static bool has_zfunc(size_t place) {
  return place != 0 && place != 1 && place != WRITERS;
}

static void write_once(sqlite3 *db, Random *random, bool may_command) {
  static const char *const WRITES[] = {
      "UPDATE docs SET title = %Q WHERE id = %d",
      "UPDATE docs SET title = %Q WHERE id %% 20 = %d %% 20",
      "REPLACE INTO docs(title, id) VALUES (%Q, %d)",
      "DELETE FROM docs WHERE title = %Q AND id %% 50 = %d %% 50",
      "INSERT INTO docs SELECT (SELECT max(id) FROM docs) + 1, %Q, %d",
      "BEGIN IMMEDIATE; UPDATE docs SET title = %Q WHERE id < %d; ROLLBACK",
      "BEGIN IMMEDIATE; UPDATE docs SET title = %Q WHERE id < %d / 5; COMMIT",
  };
  const char *word = WORDS[random_below(random, COUNT(WORDS))];
  const int id = (int)random_below(random, ROWS);
  if (may_command && !random_below(random, 60))
    run(db, "INSERT INTO s(s) VALUES (%Q)", id % 2 ? "optimize" : "rebuild");
  else
    run(db, WRITES[random_below(random, COUNT(WRITES))], word, id);
}

// Without zfunc a process can only scan, which still holds a snapshot.
static bool search_once(sqlite3 *db, Random *random, bool has_index) {
  const char *word = WORDS[random_below(random, COUNT(WORDS))];
  run(db, "BEGIN");
  const char *wanted = ask(db, "SELECT id FROM docs WHERE title = %Q ORDER BY 1", word);
  const char *listed = ask(db,
                           has_index ? "SELECT key FROM s(%Q) ORDER BY 1"
                                     : "SELECT id FROM docs WHERE instr(title, %Q) ORDER BY 1",
                           word);
  run(db, "COMMIT");
  return check(strcmp(wanted, listed) == 0 && !strstr(wanted, "error"), "%s lists %.200s", word,
               listed);
}

// SQLite's own handler sleeps for longer and longer.
static int wait_a_little(void *unused, int tries) {
  (void)unused;
  usleep(1000);
  return tries < PATIENCE_MS;
}

static int die_in_time(void *steps_left) {
  return --*(long *)steps_left == 0 ? raise(SIGKILL) : 0;
}

static pid_t start_process(const char *path, size_t place, uint64_t seed) {
  fflush(stdout);
  const pid_t child = fork();
  require(child >= 0, "a process");
  if (child)
    return child;
  Random random = {seed};
  sqlite3 *db = has_zfunc(place) ? db_open(path, "") : db_open_plain(path);
  sqlite3_busy_handler(db, wait_a_little, NULL);
  run(db, "PRAGMA synchronous = OFF; PRAGMA cache_size = 8; PRAGMA wal_autocheckpoint = 50");
  long steps_left = random_below(&random, 3) ? -1 : (long)random_below(&random, 100000);
  sqlite3_progress_handler(db, 1, die_in_time, &steps_left);
  bool is_right = true;
  for (size_t i = 0; i < DEEDS && is_right; i++) {
    if (place < WRITERS)
      write_once(db, &random, has_zfunc(place));
    else
      is_right = search_once(db, &random, has_zfunc(place));
  }
  is_right &= sqlite3_close(db) == SQLITE_OK;
  fflush(stdout);
  _exit(!is_right);
}

// Returns how many were killed. A process is also killed from here, at whatever it is doing.
static size_t run_processes(const char *path, size_t writers, Random *random) {
  pid_t children[PLACES];
  for (size_t place = 0; place < PLACES; place++)
    children[place] = start_process(path, place, random_below(random, UINT32_MAX));
  size_t killed = 0;
  int status = 0;
  for (pid_t ended = 0; (ended = wait(&status)) > 0;) {
    size_t place = 0;
    while (place + 1 < PLACES && children[place] != ended)
      place++;
    const bool was_killed = WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
    check(was_killed || status == 0, "process %zu ends with the status %d", place, status);
    killed += was_killed;
    children[place] = writers ? start_process(path, place, random_below(random, UINT32_MAX)) : 0;
    writers -= writers && place < WRITERS;
    const pid_t victim = children[random_below(random, PLACES)];
    if (victim && !random_below(random, 6))
      kill(victim, SIGKILL);
  }
  return killed;
}

int main(void) {
  static const char *const KEY_TYPES[] = {"INTEGER", "INT"};
  Random random = {setting("SEED", 1)};
  for (size_t i = 0; i < COUNT(KEY_TYPES); i++) {
    const char *path = fresh_file();
    sqlite3 *db = db_open(path, "");
    run(db, "PRAGMA synchronous = OFF; PRAGMA journal_mode = WAL");
    create_docs(db, KEY_TYPES[i], ROWS, 300);
    run(db, "CREATE VIRTUAL TABLE s USING zindex(docs, title, body)");
    sqlite3_close(db);
    check(run_processes(path, 12 + setting("PERCENT", 100) / 2, &random) > 0, "none was killed");
    db = db_open(path, "");
    expect(db, "PRAGMA integrity_check; INSERT INTO s(s) VALUES ('integrity-check')", "ok");
    expect(db, "SELECT count(*) > 100 FROM docs WHERE title NOT LIKE 'number%'", "1");
    search_once(db, &random, true);
    sqlite3_close(db);
  }
  return check_summary("crowd");
}
