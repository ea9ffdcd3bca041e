// Nothing here writes to the database.
#include "sqlite/zindex/index.h"

#include "index/audit.h"
#include "sqlite/zindex/schema.h"

// With a stretch of the scorer these stay within the 64 and the 256 MB that the manual promises.
enum { CACHE_BUDGET = 48 << 20, BUILD_BUDGET = 96 << 20 };

static bool source_has_row(RowSource *source, Host *host, int64_t id) {
  (void)host;
  return rows_have(&((Index *)source)->sql, id);
}

static const Text *source_read_row(RowSource *source, Host *host, int64_t id) {
  (void)host;
  return rows_read(&((Index *)source)->rows, id);
}

static const Layer *top_stored_layer(const Layer *layer) {
  while (layer && layer->own_store)
    layer = layer->under;
  return layer;
}

static bool is_same_name(SegmentName a, SegmentName b) {
  return a.number == b.number && a.digest == b.digest;
}

// Whether a layer and those under it are the first of a manifest.
static bool is_listed(const Layer *layer, const Manifest *manifest) {
  for (; layer; layer = layer->under) {
    if (layer->height >= manifest->count ||
        !is_same_name(layer->segment.name, manifest->names[layer->height]))
      return false;
  }
  return true;
}

static Stack *source_successor(RowSource *source, Host *host, const Stack *stack) {
  (void)host;
  Index *index = (Index *)source;
  State state = {0};
  if (!state_read(&index->sql, &state) || is_listed(top_stored_layer(stack->top), &state.manifest))
    return NULL;
  Stack *present = index_present_stack(index);
  if (present)
    present->holders++;
  return present;
}

void index_open(Index *index, sqlite3 *db, const Kernel *kernel, int argc,
                const char *const *argv) {
  enum { DATABASE = 1, NAME, TABLE, FIRST_COLUMN_ARGUMENT };
  Sql *sql = &index->sql;
  Host *host = &sql->host;
  sql->db = db;
  *host = host_of(db, kernel);
  sql->database = copy_of_name(host, argv[DATABASE]);
  sql->name = copy_of_name(host, argv[NAME]);
  if (argc <= FIRST_COLUMN_ARGUMENT)
    sql_refuse(sql, SQLITE_ERROR,
               "a table and its columns are missing; write zindex(table, column [, column ...])");
  for (int i = TABLE; i < argc && host_ok(host); i++) {
    const char *rest = argv[i];
    char *name = take_name(host, &rest);
    if (*rest && host_ok(host))
      sql_refuse_with(sql, SQLITE_ERROR, sqlite3_mprintf("zindex: %s is not a name", argv[i]));
    if (i == TABLE)
      index->declared.table = name;
    else
      content_table_add_column(host, &index->declared, name);
  }
  index->source =
      (RowSource){index->declared.columns.count, source_has_row, source_read_row, source_successor};
  index->blocks = block_table(sql);
  index->rows.sql = sql;
  index->cache.budget = CACHE_BUDGET;
  index->scorer.stretch_rows = USUAL_STRETCH_ROWS;
}

static void drop_recents(Index *index, size_t kept) {
  while (index->recents.count > kept) {
    const Recent *recent = &index->recents.at[--index->recents.count];
    layer_release(recent->layer);
    host_free(recent->evicted.at);
  }
}

void index_forget(Index *index) {
  drop_recents(index, 0);
  stack_release(index->stack);
  layer_release(index->stored);
  cache_clear(&index->cache);
  index->stack = NULL;
  index->stored = NULL;
  index->knows_schema = false;
}

void index_close(Index *index) {
  index_forget(index);
  sql_forget_kept(&index->sql);
  content_table_free(&index->sql.content);
  content_table_free(&index->declared);
  contenders_free(&index->scorer.contenders);
  host_free(index->recents.at);
  host_free(index->rows.texts.data);
  host_free(index->sql.database);
  host_free(index->sql.name);
  sqlite3_free(index->sql.message);
}

bool index_enter(Index *index) {
  const bool was_busy = index->is_busy;
  index->is_busy = true;
  return !was_busy;
}

int index_leave(Index *index, char **message) {
  sql_reset_kept(&index->sql);
  index->is_busy = false;
  if (index->sql.host.status == STATUS_DAMAGED) {
    index->sql.host.status = STATUS_OK;
    sql_refuse(&index->sql, SQLITE_CORRUPT_VTAB, "{index} is damaged" RUN_REBUILD);
  }
  return sql_take_failure(&index->sql, message);
}

static bool check_schema(Index *index) {
  Sql *sql = &index->sql;
  sqlite3_stmt *statement = sql_kept(sql, "PRAGMA {db}.schema_version");
  const int64_t version = sql_step(sql, statement) ? sqlite3_column_int64(statement, 0) : 0;
  sqlite3_reset(statement);
  if (!host_ok(&sql->host) || (index->knows_schema && version == index->schema_version))
    return host_ok(&sql->host);
  drop_recents(index, 0);
  index->knows_schema = index->is_audited = false;
  if (!schema_find_content(sql, &index->declared))
    return sql_refuse(sql, SQLITE_CORRUPT_VTAB,
                      "{index} has lost its triggers on {table}, as happens when a table is made "
                      "anew, so it may have missed changes" RUN_REBUILD);
  if (!schema_has_tables(sql))
    return host_fail(&sql->host, STATUS_DAMAGED);
  index->trusts_copies = sql->content.key_kind != KEY_ROWID && !schema_is_older_than_content(sql);
  index->schema_version = version;
  return index->knows_schema = host_ok(&sql->host);
}

// Searches take a bit of memory for each row, so a directory is not believed that claims very many.
static bool has_credible_size(Index *index, const Layer *top) {
  enum { ROWS_BELIEVED = 1 << 24 };
  uint64_t rows = 0;
  for (; top; top = top->under)
    rows += top->segment.row_count;
  return rows <= ROWS_BELIEVED || blocks_may_hold(&index->sql, rows) ||
         host_fail(&index->sql.host, STATUS_DAMAGED);
}

bool index_load_stored(Index *index) {
  Host *host = &index->sql.host;
  State state = {0};
  if (!check_schema(index) || !state_read(&index->sql, &state))
    return false;
  index->needs_audit = state.may_be_copied && !index->trusts_copies;
  Layer *top = index->stored;
  while (!is_listed(top, &state.manifest))
    top = top->under;
  layer_hold(top);
  for (size_t i = top ? top->height + 1 : 0; i < state.manifest.count && host_ok(host); i++)
    top = layer_new(host, top, &index->blocks.store, false, &index->cache, state.manifest.names[i]);
  if (top != index->stored) {
    drop_recents(index, 0);
    if (!has_credible_size(index, top)) {
      layer_release(top);
      top = NULL;
    }
  }
  layer_release(index->stored);
  index->stored = top;
  return host_ok(host);
}

Workshop index_workshop(Index *index, Store *store, uint32_t next_number) {
  return (Workshop){store, &index->cache, column_bits_for(index->source.columns), BUILD_BUDGET,
                    next_number};
}

SegmentName index_build_changes(Index *index, Workshop *workshop, int64_t first, IdList *evicted) {
  Sql *sql = &index->sql;
  Builder *builder = builder_new(&sql->host, workshop);
  if (!builder)
    return (SegmentName){0, 0};
  // Beside max, `gone` is that of the last note.
  sqlite3_stmt *ids =
      sql_kept(sql, "SELECT CAST(id AS INTEGER), gone, max(rowid) FROM {db}.{changes}"
                    " WHERE rowid >= ?1 AND id IS NOT NULL GROUP BY 1 ORDER BY 1");
  sql_bind(ids, 1, first);
  while (sql_step(sql, ids)) {
    const int64_t id = sqlite3_column_int64(ids, 0);
    const Text *columns = rows_read(&index->rows, id);
    builder_add_row(builder, id, columns, columns ? index->source.columns : 0);
    int64_t *added = evicted && !columns && !sqlite3_column_int(ids, 1)
                         ? LIST_EXTEND(&sql->host, evicted, 1)
                         : NULL;
    if (added)
      *added = id;
  }
  return builder_finish(builder);
}

static Layer *top_layer(const Index *index) {
  return index->recents.count ? index->recents.at[index->recents.count - 1].layer : index->stored;
}

static bool is_still_noted(Sql *sql, const Recent *recent) {
  sqlite3_stmt *statement = sql_kept(sql, "SELECT stamp FROM {db}.{changes} WHERE rowid = ?1");
  sql_bind(statement, 1, recent->last);
  return sql_step(sql, statement) && sqlite3_column_int64(statement, 0) == recent->stamp;
}

// Small layers are read again with the new changes, so that there are few.
static void add_recent(Index *index, Recent recent) {
  Host *host = &index->sql.host;
  size_t kept = index->recents.count;
  const uint64_t changes =
      (uint64_t)recent.last - (kept ? (uint64_t)index->recents.at[kept - 1].last : 0);
  kept -= smaller(kept, layers_to_merge(top_layer(index), changes % UINT32_MAX));
  drop_recents(index, kept);
  recent.first = kept ? index->recents.at[kept - 1].last + 1 : INT64_MIN;
  Store *store = memory_store_new(host);
  if (!store)
    return;
  Workshop workshop = index_workshop(index, store, 1);
  const SegmentName name = index_build_changes(index, &workshop, recent.first, &recent.evicted);
  recent.is_mid_write = sql_is_writing(&index->sql);
  recent.layer = layer_new(host, layer_hold(top_layer(index)), store, true, &index->cache, name);
  Recent *added = recent.layer ? LIST_EXTEND(host, &index->recents, 1) : NULL;
  if (added) {
    *added = recent;
    return;
  }
  layer_release(recent.layer);
  host_free(recent.evicted.at);
}

// A trigger may search once for each row that is written, so it is not made to read all again.
static bool may_be_undone(Sql *sql, Recent *recent) {
  if (!recent->is_mid_write && !recent->evicted.count)
    return false;
  const bool is_writing = sql_is_writing(sql);
  if (recent->is_mid_write && !is_writing)
    return true;
  for (size_t i = 0; i < recent->evicted.count; i++) {
    if (rows_find(sql, recent->evicted.at[i]) || !host_ok(&sql->host))
      return true;
  }
  if (!is_writing && sqlite3_get_autocommit(sql->db))
    recent->evicted.count = 0;
  return false;
}

static void load_recents(Index *index) {
  Sql *sql = &index->sql;
  for (size_t i = 0; index->is_new_statement && i < index->recents.count; i++) {
    if (may_be_undone(sql, &index->recents.at[i]))
      drop_recents(index, i);
  }
  index->is_new_statement = false;
  sqlite3_stmt *latest =
      sql_kept(sql, "SELECT rowid, stamp FROM {db}.{changes} ORDER BY rowid DESC LIMIT 1");
  if (!sql_step(sql, latest)) {
    drop_recents(index, 0);
    return;
  }
  const Recent now = {.last = sqlite3_column_int64(latest, 0),
                      .stamp = sqlite3_column_int64(latest, 1)};
  if (now.last > INT64_MAX / 2) // at the end of its range, SQLite picks rowids by chance
    host_fail(&sql->host, STATUS_DAMAGED);
  for (; index->recents.count; drop_recents(index, index->recents.count - 1)) {
    const Recent *top = &index->recents.at[index->recents.count - 1];
    if (top->last == now.last && top->stamp == now.stamp)
      return;
    if (top->last < now.last && is_still_noted(sql, top))
      break;
  }
  if (host_ok(&sql->host))
    add_recent(index, now);
}

bool index_audit(Index *index, const Stack *stack) {
  Audit *audit = audit_new(&index->sql.host, stack);
  if (!audit)
    return false;
  sqlite3_stmt *scan = rows_scan(&index->sql);
  int64_t id = 0;
  for (const Text *columns = NULL; (columns = rows_next(&index->rows, scan, &id));)
    audit_row(audit, id, columns, index->source.columns);
  sqlite3_finalize(scan);
  return audit_finish(audit);
}

Stack *index_present_stack(Index *index) {
  Sql *sql = &index->sql;
  if (index_load_stored(index))
    load_recents(index);
  if (host_ok(&sql->host) && (!index->stack || index->stack->top != top_layer(index))) {
    stack_release(index->stack);
    index->stack = stack_new(&sql->host, top_layer(index), column_bits_for(index->source.columns));
  }
  // Most copies are true, and most tables have no gaps between their rowids, and so keep them.
  if (host_ok(&sql->host) && index->needs_audit && !index->is_audited) {
    index->is_audited = index_audit(index, index->stack);
    if (!index->is_audited)
      sql_refuse(
          sql, SQLITE_CORRUPT_VTAB,
          sql->content.key_kind == KEY_ROWID
              ? "the rowids of {table} were renumbered, as VACUUM and dumps do where there is no "
                "primary key of one column" RUN_REBUILD
              : "{index} has missed a change, as {table} was made anew" RUN_REBUILD);
  }
  return host_ok(&sql->host) ? index->stack : NULL;
}
