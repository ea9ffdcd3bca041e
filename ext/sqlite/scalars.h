// The scalar functions that take a text. Their user data is the kernel.
#ifndef ZFUNC_SCALARS_H
#define ZFUNC_SCALARS_H

#include "sqlite/api.h"

typedef void ScalarFunction(sqlite3_context *context, int argc, sqlite3_value **argv);

PRIVATE ScalarFunction zcount, zfind_near, zdistance, zhighlight, zsnippet, zfold, zperiod;

#endif
