// Adds all the functions and tables to a connection, or none.
#ifndef ZFUNC_REGISTER_H
#define ZFUNC_REGISTER_H

#include "sqlite/api.h"

// `error` may be NULL.
PRIVATE int register_all(sqlite3 *db, const Kernel *kernel, const char *version, char **error);

#endif
