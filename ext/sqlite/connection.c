// The lifetime of a connection's state.
#include "sqlite/connection.h"

Connection *connection_new(sqlite3 *db, const Kernel *kernel, size_t form_count) {
  Host host = host_of(db, kernel);
  Connection *connection = host_zeroed(&host, 1, sizeof *connection + form_count * sizeof(Form));
  if (!connection)
    return NULL;
  connection->patterns.host = host;
  connection->holders = 1;
  connection->form_count = form_count;
  return connection;
}

void connection_release(Connection *connection) {
  if (--connection->holders > 0)
    return;
  pattern_cache_free(&connection->patterns);
  query_cache_free(&connection->queries);
  sqlite3_free(connection);
}
