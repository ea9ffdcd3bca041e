// The arguments of CREATE VIRTUAL TABLE ... USING zindex(...).
#ifndef ZFUNC_ZINDEX_DECLARATION_H
#define ZFUNC_ZINDEX_DECLARATION_H

#include "query/source.h"
#include "sqlite/sql.h"

// Starts zeroed.
typedef struct {
  ContentTable names;
  LIST_OF(Markup) markups;
  LIST_OF(float) weights;
  char *synonyms; // the name of their table or view, or NULL
  char *boost;    // until it joins the names
} Declaration;

// Reads the table's name and the arguments after it, and gives the source its layout and weights.
PRIVATE void read_declaration(Sql *sql, Declaration *declaration, size_t count,
                              const char *const *arguments, RowSource *source);

PRIVATE void declaration_free(Declaration *declaration);

#endif
