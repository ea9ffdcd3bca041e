// The commands, as in INSERT INTO docs_search(docs_search) VALUES ('optimize').
#ifndef ZFUNC_ZINDEX_COMMANDS_H
#define ZFUNC_ZINDEX_COMMANDS_H

#include "sqlite/zindex/index.h"

// Makes the index's tables and triggers for `sql.content`, and indexes the rows.
PRIVATE void command_build(Index *index);

PRIVATE void command_run(Index *index, Text command);

#endif
