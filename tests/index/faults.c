// A process that is killed, a full disk and an interrupt, at one point after another of a command.
// Afterwards the database is whole, the user's rows are as they were, and the index is right.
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

typedef struct {
  const char *before;
  const char *command;
  bool is_create; // so that it may be run again only if the index is not there
} Verifier;

#define CREATE "CREATE VIRTUAL TABLE s USING zindex(docs, title, body);"
#define CHANGE                                                                                     \
  "UPDATE docs SET title = 'walnut' WHERE id %% 3 = 0; DELETE FROM docs WHERE id > 390;"
#define ALL_ROWS "SELECT id, title, body FROM docs ORDER BY id"

static const Verifier SCENES[] = {
    {CHANGE, CREATE, true},
    {CREATE CHANGE, "INSERT INTO s(s) VALUES ('optimize');", false},
    {CREATE CHANGE, "INSERT INTO s(s) VALUES ('rebuild');", false},
};

typedef struct {
  const Verifier *verifier;
  bool in_transaction;
  Bytes file;
  Bytes rows;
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
  const int rc = attempt(db, trial->verifier->command);
  sqlite3_progress_handler(db, 0, NULL, NULL);
  const int committed = sqlite3_get_autocommit(db) ? SQLITE_OK : attempt(db, "COMMIT");
  fault.kind = FAULT_KINDS;
  return rc ? rc : committed;
}

static void check_whole(sqlite3 *db, const Trial *trial) {
  expect(db, "PRAGMA integrity_check", "ok");
  expect(db, ALL_ROWS, (const char *)trial->rows.data);
  if (trial->verifier->is_create &&
      !db_integer(db, "SELECT count(*) FROM sqlite_master WHERE name = 's'")) {
    expect(db, "SELECT name FROM sqlite_master WHERE sql IS NOT NULL", "docs");
    expect(db, CREATE, "");
  }
  expect(db, "SELECT count(*) FROM s('walnut') UNION ALL SELECT count(*) FROM s('number')",
         "130 260");
  expect(db, "INSERT INTO s(s) VALUES ('integrity-check')", "");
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
  if (kind != FAULT_KILL || !nth) {
    const int rc = run_command(db, trial, kind, nth) & 0xFF;
    const bool is_its_code =
        kind == FAULT_INTERRUPT ? rc == SQLITE_INTERRUPT : rc == SQLITE_FULL || rc == SQLITE_IOERR;
    // An interrupt can come too late.
    check(rc ? is_its_code : !nth || kind == FAULT_INTERRUPT, "fault %d at %ld of %s gives %d",
          kind, nth, trial->verifier->command, rc);
  }
  const long chances = fault.chances;
  check_whole(db, trial);
  check(sqlite3_close(db) == SQLITE_OK, "a statement is left");
  return chances;
}

static void sweep(const Verifier *verifier, int variation, Random *random) {
  const char *path = fresh_file();
  sqlite3 *db = open_file(path);
  run(db, "PRAGMA page_size = 1024; PRAGMA journal_mode = %s", variation & 1 ? "WAL" : "DELETE");
  create_docs(db, variation & 2 ? "INT" : "INTEGER", 400, 900);
  run(db, verifier->before);
  const char *rows = ask(db, ALL_ROWS);
  sqlite3_close(db);
  const Trial trial = {verifier, variation & 4, read_file(path), bytes_of(rows, strlen(rows))};
  const long points = 1 + (long)setting("PERCENT", 100) / 5;
  for (FaultKind kind = 0; kind < FAULT_KINDS; kind++) {
    const long chances = run_trial(&trial, kind, 0);
    require(chances > 0, "a chance for the fault");
    const long stride = 1 + chances / points;
    for (long nth = 1 + (long)random_below(random, (size_t)stride); nth <= chances; nth += stride)
      run_trial(&trial, kind, nth);
  }
  free(trial.file.data);
  free(trial.rows.data);
}

int main(void) {
  sqlite3_vfs *files = sqlite3_vfs_find(NULL);
  files->xSetSystemCall(files, "pwrite", (sqlite3_syscall_ptr)faulty_pwrite);
  files->xSetSystemCall(files, "pwrite64", (sqlite3_syscall_ptr)faulty_pwrite);
  files->xSetSystemCall(files, "write", (sqlite3_syscall_ptr)faulty_write);
  fault.kind = FAULT_KINDS;
  Random random = {setting("SEED", 1)};
  for (size_t i = 0; i < COUNT(SCENES); i++) {
    for (int variation = 0; variation < 8; variation++)
      sweep(&SCENES[i], variation, &random);
  }
  return check_summary("faults");
}
