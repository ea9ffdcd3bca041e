// A hash table with open addressing, at most half full.
#include "index/word_table.h"

#include "base/hash.h"

static uint32_t hash_of_word(Text word, WordTag tag) {
  return (uint32_t)hash_text((uint64_t)tag << 8, word);
}

// The word's slot, or the free one where it belongs.
static ALWAYS_INLINE WordSlot *slot_of_word(const WordTable *table, Text word, WordTag tag,
                                            uint32_t hash) {
  for (size_t place = hash;; place++) {
    WordSlot *slot = &table->slots[place & (table->slot_count - 1)];
    if (!slot->number || (slot->hash == hash && table->words.at[slot->number - 1].tag == tag &&
                          texts_equal(word_table_text(table, slot->number - 1), word)))
      return slot;
  }
}

uint32_t word_table_find(const WordTable *table, Text word, WordTag tag) {
  return table->slots ? slot_of_word(table, word, tag, hash_of_word(word, tag))->number - 1
                      : NO_WORD;
}

static bool double_slots(Host *host, WordTable *table) {
  const size_t count = larger(2 * table->slot_count, 128);
  WordSlot *slots = host_zeroed(host, count, sizeof *slots);
  if (!slots)
    return false;
  for (size_t old = 0; old < table->slot_count; old++) {
    size_t place = table->slots[old].hash;
    if (!table->slots[old].number)
      continue;
    while (slots[place & (count - 1)].number)
      place++;
    slots[place & (count - 1)] = table->slots[old];
  }
  host_free(table->slots);
  table->slots = slots;
  table->slot_count = count;
  return true;
}

uint32_t word_table_add(Host *host, WordTable *table, Text word, WordTag tag) {
  if (2 * table->words.count >= table->slot_count && !double_slots(host, table))
    return NO_WORD;
  const uint32_t hash = hash_of_word(word, tag);
  WordSlot *slot = slot_of_word(table, word, tag, hash);
  if (slot->number)
    return slot->number - 1;
  const size_t offset = table->bytes.count;
  bytes_append(host, &table->bytes, word);
  TabledWord *added = host_ok(host) ? LIST_EXTEND(host, &table->words, 1) : NULL;
  if (!added)
    return NO_WORD;
  *added = (TabledWord){(uint32_t)offset, (uint16_t)word.size, (uint16_t)tag};
  *slot = (WordSlot){hash, (uint32_t)table->words.count};
  return slot->number - 1;
}

void word_table_free(WordTable *table) {
  host_free(table->words.at);
  host_free(table->bytes.at);
  host_free(table->slots);
  *table = (WordTable){0};
}
