// Numbers distinct terms, from 0 in the order in which they come.
#ifndef ZFUNC_TERM_TABLE_H
#define ZFUNC_TERM_TABLE_H

#include "analysis/token.h"
#include "base/list.h"

#define NO_TERM UINT32_MAX

typedef struct {
  uint32_t offset;
  uint32_t size;
  Tag tag;
} TabledTerm;

typedef struct {
  uint32_t hash;
  uint32_t number; // plus one, or 0 in a free slot
} TermSlot;

// Starts zeroed.
typedef struct {
  LIST_OF(TabledTerm) terms;
  ByteList bytes;
  TermSlot *slots;
  size_t slot_count;
} TermTable;

// NO_TERM if it is not there.
PRIVATE uint32_t term_table_find(const TermTable *table, Text term, Tag tag);

// Adds it if it is not there. NO_TERM on failure.
PRIVATE uint32_t term_table_add(Host *host, TermTable *table, Text term, Tag tag);

// Lasts until a term is added.
static inline Text term_table_text(const TermTable *table, uint32_t number) {
  const TabledTerm *term = &table->terms.at[number];
  return (Text){table->bytes.at + term->offset, term->size};
}

// Leaves it zeroed.
PRIVATE void term_table_free(TermTable *table);

#endif
