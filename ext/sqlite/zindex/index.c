// The life of an Index. present.c keeps it up to date.
#include "sqlite/zindex/index.h"

// With what scoring keeps, these stay within the 64 and the 256 MB that the manual promises.
enum { CACHE_BUDGET = 48 << 20, BUILD_BUDGET = 96 << 20 };

static bool source_read_row(RowSource *source, int64_t id, Row *row) {
  return rows_read(&((Index *)source)->rows, id, row);
}

void index_open(Index *index, sqlite3 *db, const Kernel *kernel, int argc,
                const char *const *argv) {
  enum { DATABASE = 1, NAME, TABLE };
  Sql *sql = &index->sql;
  sql->db = db;
  sql->host = host_of(db, kernel);
  sql->database = copy_of_name(&sql->host, argv[DATABASE]);
  sql->name = copy_of_name(&sql->host, argv[NAME]);
  read_declaration(sql, &index->declared, (size_t)(argc - TABLE), argv + TABLE, &index->source);
  index->source.read_row = source_read_row;
  index->blocks = block_table(sql);
  index->rows = (RowReader){.sql = sql, .layout = &index->source.layout};
  index->cache.budget = CACHE_BUDGET;
}

void drop_recents(Index *index, size_t kept) {
  while (index->recents.count > kept) {
    const Recent *recent = &index->recents.at[--index->recents.count];
    snapshot_release(recent->snapshot);
    host_free(recent->evicted.at);
  }
}

void index_forget(Index *index) {
  drop_recents(index, 0);
  snapshot_release(index->stored);
  cache_clear(&index->cache);
  index->stored = NULL;
  index->knows_schema = false;
}

void index_close(Index *index) {
  index_forget(index);
  sql_close(&index->sql);
  declaration_free(&index->declared);
  search_memory_free(&index->memory);
  synonyms_free(&index->synonyms);
  row_reader_free(&index->rows);
  host_free(index->recents.at);
}

bool index_enter(Index *index) {
  const bool was_busy = index->is_busy;
  index->is_busy = true;
  return !was_busy;
}

int index_leave(Index *index, char **message) {
  sql_reset_kept(&index->sql);
  index->is_busy = false;
  if (host_ok(&index->sql.host))
    return SQLITE_OK;
  search_memory_free(&index->memory); // its bitmap may not be empty
  if (index->sql.host.status == STATUS_DAMAGED) {
    index->sql.host.status = STATUS_OK;
    sql_refuse(&index->sql, SQLITE_CORRUPT_VTAB, "{index} is damaged" RUN_REBUILD);
  }
  return sql_take_failure(&index->sql, message);
}

Destination index_destination(Index *index, Store *store, uint32_t next_number) {
  return (Destination){{store, &index->cache, &index->source.layout}, BUILD_BUDGET, next_number};
}
