// CREATE VIRTUAL TABLE name USING zpatterns(table, column): many patterns in one pass.
#ifndef ZFUNC_ZPATTERNS_MODULE_H
#define ZFUNC_ZPATTERNS_MODULE_H

#include "sqlite/api.h"

// Without a kernel, removes it.
PRIVATE int register_zpatterns(sqlite3 *db, const Kernel *kernel);

#endif
