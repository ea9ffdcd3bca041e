// All that zfunc adds to SQL. Each scalar function reads its arguments, asks the core, and sets its
// result. Its user data is a Form.
#ifndef ZFUNC_FUNCTIONS_H
#define ZFUNC_FUNCTIONS_H

#include "sqlite/table.h"

typedef void ScalarFunction(sqlite3_context *context, int argc, sqlite3_value **argv);

// pattern_functions.c
PRIVATE ScalarFunction zcount, zfind_near, zdistance, zhighlight, zsnippet;

// plain_function.c
PRIVATE ScalarFunction zplain;

// search_functions.c
PRIVATE ScalarFunction zsearch, zsearch_highlight, zsearch_snippet;

// text_functions.c
PRIVATE ScalarFunction zedits, zfold, zperiod, zrevcomp, ztext;

PRIVATE const TableKind *zmatches_table(void);
PRIVATE const TableKind *zarray_table(void);
PRIVATE const TableKind *zsearch_marks_table(void);
PRIVATE const TableKind *zcomplete_table(void);
PRIVATE const TableKind *zindexes_table(void);

#endif
