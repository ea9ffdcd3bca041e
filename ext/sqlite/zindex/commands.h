// The commands, as in INSERT INTO docs_search(docs_search) VALUES ('optimize').
#ifndef ZFUNC_ZINDEX_COMMANDS_H
#define ZFUNC_ZINDEX_COMMANDS_H

#include "sqlite/zindex/index_table.h"

PRIVATE void command_run(IndexTable *table, Text command);

#endif
