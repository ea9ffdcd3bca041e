// storing.c does the writing.
#include "sqlite/zindex/commands.h"

#include "sqlite/arguments.h"
#include "sqlite/zindex/present.h"
#include "sqlite/zindex/schema.h"
#include "sqlite/zindex/storing.h"

static void rebuild(Index *index) {
  index->knows_schema = false;
  if (schema_find_content(&index->sql, &index->declared.names))
    store_again(index);
  else if (host_ok(&index->sql.host))
    store_anew(index);
}

// Without its triggers the index may have missed anything, so they are mended by a rebuild.
static void optimize(Index *index) {
  store_changes(index, true);
  if (index->has_lost_track && index->sql.host.status == STATUS_REFUSED) {
    index->sql.host.status = STATUS_OK;
    rebuild(index);
  }
}

static void check_integrity(Index *index) {
  Sql *sql = &index->sql;
  index_forget(index);
  const Snapshot *snapshot = index_present_snapshot(index);
  if (snapshot && rows_have_keys(sql, SQLITE_CORRUPT_VTAB) && !index_audit(index, snapshot))
    sql_refuse(sql, SQLITE_CORRUPT_VTAB, "{index} has missed a change to {table}" RUN_REBUILD);
}

void command_run(IndexTable *table, Text command) {
  Index *index = &table->index;
  if (text_spells(command, "optimize")) {
    optimize(index);
  } else if (text_spells(command, "rebuild")) {
    rebuild(index);
  } else if (text_spells(command, "integrity-check")) {
    check_integrity(index);
  } else if (text_spells(command, "manual") || text_spells(command, "automatic")) {
    table->stores_at_commit = text_spells(command, "automatic");
    set_manual(&index->sql, !table->stores_at_commit);
  } else {
    sql_refuse_with(&index->sql, SQLITE_ERROR,
                    sqlite3_mprintf("zindex: %Q is not a command; they are optimize, rebuild, "
                                    "integrity-check, manual and automatic",
                                    excerpt_of(command).text));
  }
}
