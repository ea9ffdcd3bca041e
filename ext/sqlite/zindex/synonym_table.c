// The list is kept for as long as nothing in the database changes.
#include "sqlite/zindex/synonym_table.h"

static void read_synonyms(Index *index) {
  Sql *sql = &index->sql;
  const char *name = sql->other = index->declared.synonyms;
  sqlite3_stmt *rows = sql_prepare(sql, "SELECT * FROM {db}.{other}");
  if (sql->host.status == STATUS_REFUSED && sql->code == SQLITE_ERROR) {
    sql->host.status = STATUS_OK;
    sql_refuse_with(
        sql, SQLITE_ERROR,
        sqlite3_mprintf("zindex: cannot read the synonyms in %s: %s", name, sql->message));
  }
  if (rows && sqlite3_column_count(rows) < 2)
    sql_refuse_with(
        sql, SQLITE_ERROR,
        sqlite3_mprintf(
            "zindex: the synonyms in %s need two columns: what is typed, and what that also finds",
            name));
  synonyms_free(&index->synonyms);
  while (sql_step(sql, rows)) {
    const Text typed = sql_column(sql, rows, 0);
    synonyms_add(&sql->host, &index->synonyms, typed, sql_column(sql, rows, 1));
  }
  sqlite3_finalize(rows);
}

const Synonyms *present_synonyms(Index *index) {
  sqlite3 *db = index->sql.db;
  if (!index->declared.synonyms || !host_ok(&index->sql.host))
    return NULL;
  const Moment now = index_moment(index);
  if (!is_same_moment(index->synonyms_read, now)) {
    read_synonyms(index);
    // What is not committed may be rolled back, and nothing would tell.
    const bool is_committed = !may_be_writing(db, index->sql.database) ||
                              (sqlite3_get_autocommit(db) && !is_in_write_statement(db));
    index->synonyms_read = now;
    index->synonyms_read.is_set = is_committed && host_ok(&index->sql.host);
  }
  return host_ok(&index->sql.host) ? &index->synonyms : NULL;
}
