// What zfunc keeps for one connection. SQLite runs a connection on one thread at a time, and none
// of our scalar functions calls back into it, so they can all share this without a lock.
#ifndef ZFUNC_CONNECTION_H
#define ZFUNC_CONNECTION_H

#include "sqlite/pattern_cache.h"
#include "sqlite/query_cache.h"

typedef struct Connection Connection;

// One function with one number of arguments. It is that function's user data.
typedef struct {
  Connection *connection;
  const char *name;
  bool registered; // until the application replaces it, or the connection closes
} Form;

struct Connection {
  PatternCache patterns; // also has the host
  QueryCache queries;
  const char *version;
  unsigned calls_until_asking; // whether a call's arguments are constant
  size_t holders; // registered forms and auxdata, which SQLite may release in any order
  size_t form_count;
  Form forms[];
};

// The caller is its one holder.
PRIVATE Connection *connection_new(sqlite3 *db, const Kernel *kernel, size_t form_count);
PRIVATE void connection_release(Connection *connection);

static ALWAYS_INLINE Connection *connection_of(sqlite3_context *context) {
  return ((const Form *)sqlite3_user_data(context))->connection;
}

static inline Host *host_of_call(sqlite3_context *context) {
  return &connection_of(context)->patterns.host;
}

#endif
