// Numbers distinct words, from 0 in the order in which they come. A word with another tag is
// another.
#ifndef ZFUNC_WORD_TABLE_H
#define ZFUNC_WORD_TABLE_H

#include "analysis/tokenizer.h"
#include "base/list.h"

#define NO_WORD UINT32_MAX

typedef struct {
  uint32_t offset;
  uint16_t size;
  uint16_t tag;
} TabledWord;

typedef struct {
  uint32_t hash;
  uint32_t number; // plus one, or 0 in a free slot
} WordSlot;

// Starts zeroed.
typedef struct {
  LIST_OF(TabledWord) words;
  ByteList bytes;
  WordSlot *slots;
  size_t slot_count;
} WordTable;

// NO_WORD if it is not there.
PRIVATE uint32_t word_table_find(const WordTable *table, Text word, WordTag tag);

// Adds it if it is not there. NO_WORD on failure.
PRIVATE uint32_t word_table_add(Host *host, WordTable *table, Text word, WordTag tag);

// Lasts until a word is added.
static inline Text word_table_text(const WordTable *table, uint32_t number) {
  const TabledWord *word = &table->words.at[number];
  return (Text){table->bytes.at + word->offset, word->size};
}

// Leaves it zeroed.
PRIVATE void word_table_free(WordTable *table);

#endif
