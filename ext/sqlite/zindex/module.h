// The zindex virtual table.
#ifndef ZFUNC_ZINDEX_MODULE_H
#define ZFUNC_ZINDEX_MODULE_H

#include "sqlite/api.h"

// Without a kernel, removes it.
PRIVATE int register_zindex(sqlite3 *db, const Kernel *kernel);

#endif
