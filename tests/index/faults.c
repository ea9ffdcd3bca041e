// A process that is killed, a full disk and an interrupt, at one point after another of a command
// or of a write that stores. Afterwards the database is whole, the user's rows are as they were or
// as the write has made them, and the index is right.
#include "index/sql.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

typedef enum { FAULT_KILL, FAULT_FULL_DISK, FAULT_INTERRUPT, FAULT_KINDS } FaultKind;

static struct {
  FaultKind kind;
  long chances; // so far
  long nth;     // 0 for never
} fault;

static bool strikes(FaultKind kind) {
  return kind == fault.kind && ++fault.chances >= fault.nth && fault.nth;
}

// A killed process has written half.
static ssize_t faulty_pwrite(int file, const void *bytes, size_t size, off_t offset) {
  if (strikes(FAULT_KILL) && pwrite(file, bytes, size / 2, offset) >= 0)
    raise(SIGKILL);
  if (!strikes(FAULT_FULL_DISK))
    return pwrite(file, bytes, size, offset);
  errno = ENOSPC;
  return -1;
}

// SQLite 3.31 seeks, and then writes.
static ssize_t faulty_write(int file, const void *bytes, size_t size) {
  const ssize_t written = faulty_pwrite(file, bytes, size, lseek(file, 0, SEEK_CUR));
  if (written > 0)
    lseek(file, written, SEEK_CUR);
  return written;
}

static int interrupt_in_time(void *db) {
  if (strikes(FAULT_INTERRUPT))
    sqlite3_interrupt(db);
  return 0;
}

typedef enum { SCENE_PLAIN, SCENE_CREATE, SCENE_MERGE, SCENE_UPGRADE } SceneKind;

typedef struct {
  SceneKind kind;
  const char *before;
  const char *command;
} Scene;

#define CREATE "CREATE VIRTUAL TABLE s USING zindex(docs, title, body);"
#define COMMAND(name) "INSERT INTO s(s) VALUES ('" name "');"
#define WALNUTS "UPDATE docs SET title = 'walnut' WHERE id % 3 = 0;"
#define CHANGE WALNUTS "DELETE FROM docs WHERE id > 390;"
#define ALL_ROWS "SELECT id, title, body FROM docs ORDER BY id"

// So many words that a merge takes several commits.
#define CREATE_HEAVY                                                                               \
  "ALTER TABLE docs ADD ballast AS (replace(hex(zeroblob(1100)), '00', 'q' || id || ' '));"        \
  "CREATE VIRTUAL TABLE s USING zindex(docs, title, ballast);"

// The names of the other scenes, and a copy of what format 1 has stored.
#define FROM_PINNED                                                                                \
  "ALTER TABLE by_integer RENAME TO docs; ALTER TABLE a RENAME TO s;"                              \
  "CREATE TABLE pinned AS SELECT * FROM s_zblocks UNION ALL SELECT -format, segments FROM "        \
  "s_zstate;"

static const Scene SCENES[] = {
    {SCENE_CREATE, CHANGE, CREATE},
    {SCENE_PLAIN, CREATE COMMAND("manual") CHANGE, COMMAND("optimize")},
    {SCENE_PLAIN, CREATE COMMAND("manual") CHANGE, COMMAND("rebuild")},
    {SCENE_PLAIN, CREATE, WALNUTS},
    {SCENE_MERGE, CREATE_HEAVY "DELETE FROM docs WHERE id % 7 < 2",
     "UPDATE docs SET title = 'walnut' WHERE id % 150 = 2"},
    {SCENE_UPGRADE, FROM_PINNED, COMMAND("optimize")},
    {SCENE_UPGRADE, FROM_PINNED, COMMAND("rebuild")},
    {SCENE_UPGRADE, FROM_PINNED WALNUTS, "UPDATE docs SET body = 'pecan'"},
};

typedef struct {
  const Scene *scene;
  bool in_transaction;
  Bytes file;
  Bytes rows_before;
  Bytes rows_after;
} Trial;

// The small cache makes SQLite write before the commit.
static sqlite3 *open_file(const char *path) {
  sqlite3 *db = db_open(path, "");
  run(db, "PRAGMA synchronous = OFF; PRAGMA cache_size = 8");
  return db;
}

// An application may go on to commit after an error.
static int run_command(sqlite3 *db, const Trial *trial, FaultKind kind, long nth) {
  run(db, trial->in_transaction ? "BEGIN" : "");
  sqlite3_progress_handler(db, 1, interrupt_in_time, db);
  fault.kind = kind;
  fault.chances = 0;
  fault.nth = nth;
  const int rc = attempt(db, "%s", trial->scene->command);
  sqlite3_progress_handler(db, 0, NULL, NULL);
  const int committed = sqlite3_get_autocommit(db) ? SQLITE_OK : attempt(db, "COMMIT");
  fault.kind = FAULT_KINDS;
  return rc ? rc : committed;
}

static void check_whole(sqlite3 *db, const Trial *trial, bool is_done) {
  expect(db, "PRAGMA integrity_check", "ok");
  const char *rows = ask(db, ALL_ROWS);
  check(strcmp(rows, (const char *)trial->rows_after.data) == 0 ||
            (!is_done && strcmp(rows, (const char *)trial->rows_before.data) == 0),
        "other rows after %s", trial->scene->command);
  if (trial->scene->kind == SCENE_CREATE &&
      !db_integer(db, "SELECT count(*) FROM sqlite_master WHERE name = 's'")) {
    expect(db, "SELECT name FROM sqlite_master WHERE sql IS NOT NULL", "docs");
    expect(db, CREATE, "");
  }
  if (trial->scene->kind == SCENE_UPGRADE && db_integer(db, "SELECT format FROM s_zstate") == 1)
    expect(db,
           "SELECT count(*) FROM (SELECT * FROM pinned EXCEPT SELECT * FROM s_zblocks"
           " EXCEPT SELECT -format, segments FROM s_zstate)",
           "0");
  expect(db, "SELECT count(*) FROM s('walnut') UNION ALL SELECT count(*) FROM s('number')",
         ask(db, "SELECT sum(title = 'walnut'), sum(title LIKE 'number%%') FROM docs"));
  if (is_done && trial->scene->kind != SCENE_CREATE)
    expect(db, "SELECT waiting, format FROM zindexes WHERE name = 's'", "0 2");
  // What the fault has left must not be in the way of the next try.
  run(db, trial->scene->kind == SCENE_MERGE ? COMMAND("optimize") : "");
  expect(db, COMMAND("integrity-check"), "");
  if (trial->scene->kind != SCENE_MERGE)
    expect(db, COMMAND("optimize") COMMAND("integrity-check"), "");
}

// Returns how many chances the fault had.
static long run_trial(const Trial *trial, FaultKind kind, long nth) {
  const char *path = fresh_file();
  write_file(path, trial->file);
  if (kind == FAULT_KILL && nth) {
    fflush(stdout);
    if (fork() == 0)
      _exit(run_command(open_file(path), trial, kind, nth));
    int status = 0;
    check(wait(&status) > 0 && WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL, "not killed");
  }
  sqlite3 *db = open_file(path);
  int rc = SQLITE_ABORT;
  if (kind != FAULT_KILL || !nth) {
    rc = run_command(db, trial, kind, nth) & 0xFF;
    const bool is_its_code =
        kind == FAULT_INTERRUPT ? rc == SQLITE_INTERRUPT : rc == SQLITE_FULL || rc == SQLITE_IOERR;
    // An interrupt can come too late.
    check(rc ? is_its_code : !nth || kind == FAULT_INTERRUPT, "fault %d at %ld of %s gives %d",
          kind, nth, trial->scene->command, rc);
  }
  const long chances = fault.chances;
  check_whole(db, trial, rc == SQLITE_OK);
  check(sqlite3_close(db) == SQLITE_OK, "a statement is left");
  return chances;
}

// With nothing waiting, optimize only finishes a merge.
static bool is_merging(sqlite3 *db) {
  const char *before = ask(db, "SELECT hex(segments) FROM s_zstate");
  const char *after =
      ask(db, "BEGIN;" COMMAND("optimize") "SELECT hex(segments) FROM s_zstate; ROLLBACK");
  return db_integer(db, "SELECT count(*) FROM s_zchanges") == 0 && strcmp(before, after) != 0;
}

static Bytes all_rows(sqlite3 *db) {
  const char *rows = ask(db, ALL_ROWS);
  return bytes_of(rows, strlen(rows));
}

static Trial prepare_trial(const Scene *scene, int variation) {
  const char *path = fresh_file();
  if (scene->kind == SCENE_UPGRADE) {
    const Bytes pinned = read_file("tests/index/format-1.db");
    write_file(path, pinned);
    free(pinned.data);
  }
  sqlite3 *db = open_file(path);
  run(db, "PRAGMA page_size = 1024; PRAGMA journal_mode = %s", variation & 1 ? "WAL" : "DELETE");
  if (scene->kind != SCENE_UPGRADE)
    create_docs(db, variation & 2 ? "INT" : "INTEGER", 400, 900);
  run(db, "%s", scene->before);
  require(scene->kind != SCENE_MERGE || is_merging(db), "a merge under way");
  Trial trial = {.scene = scene, .in_transaction = variation & 4, .rows_before = all_rows(db)};
  run(db, "BEGIN; %s", scene->command);
  trial.rows_after = all_rows(db);
  sqlite3_close(db);
  trial.file = read_file(path);
  return trial;
}

static void sweep(const Scene *scene, int variation, Random *random) {
  const Trial trial = prepare_trial(scene, variation);
  const long points = 1 + (long)setting("PERCENT", 100) / (scene->kind == SCENE_MERGE ? 15 : 5);
  for (FaultKind kind = 0; kind < FAULT_KINDS; kind++) {
    const long chances = run_trial(&trial, kind, 0);
    require(chances > 0, "a chance for the fault");
    const long stride = 1 + chances / points;
    for (long nth = 1 + (long)random_below(random, (size_t)stride); nth <= chances; nth += stride)
      run_trial(&trial, kind, nth);
  }
  free(trial.file.data);
  free(trial.rows_before.data);
  free(trial.rows_after.data);
}

int main(void) {
  enum { VARIATIONS = 8 };
  sqlite3_vfs *files = sqlite3_vfs_find(NULL);
  files->xSetSystemCall(files, "pwrite", (sqlite3_syscall_ptr)faulty_pwrite);
  files->xSetSystemCall(files, "pwrite64", (sqlite3_syscall_ptr)faulty_pwrite);
  files->xSetSystemCall(files, "write", (sqlite3_syscall_ptr)faulty_write);
  fault.kind = FAULT_KINDS;
  Random random = {setting("SEED", 1)};
  for (size_t i = 0; i < COUNT(SCENES); i++) {
    // Of the last two kinds, the short form takes two that differ in every respect.
    const int first = (int)random_below(&random, VARIATIONS);
    for (int variation = 0; variation < VARIATIONS; variation++) {
      if (setting("PERCENT", 100) >= 100 || SCENES[i].kind < SCENE_MERGE || variation == first ||
          variation == VARIATIONS - 1 - first)
        sweep(&SCENES[i], variation, &random);
    }
  }
  return check_summary("faults");
}
