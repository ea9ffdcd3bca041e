// A hash table with open addressing, at most half full.
#include "index/term_table.h"

#include "base/hash.h"

static uint32_t hash_of_term(Text term, Tag tag) {
  return (uint32_t)hash_text((uint64_t)tag << 8, term);
}

// The term's slot, or the free one where it belongs.
static ALWAYS_INLINE TermSlot *slot_of_term(const TermTable *table, Text term, Tag tag,
                                            uint32_t hash) {
  for (size_t place = hash;; place++) {
    TermSlot *slot = &table->slots[place & (table->slot_count - 1)];
    if (!slot->number || (slot->hash == hash && table->terms.at[slot->number - 1].tag == tag &&
                          texts_equal(term_table_text(table, slot->number - 1), term)))
      return slot;
  }
}

uint32_t term_table_find(const TermTable *table, Text term, Tag tag) {
  return table->slots ? slot_of_term(table, term, tag, hash_of_term(term, tag))->number - 1
                      : NO_TERM;
}

static bool double_slots(Host *host, TermTable *table) {
  const size_t count = larger(2 * table->slot_count, 128);
  TermSlot *slots = host_zeroed(host, count, sizeof *slots);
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

uint32_t term_table_add(Host *host, TermTable *table, Text term, Tag tag) {
  if (2 * table->terms.count >= table->slot_count && !double_slots(host, table))
    return NO_TERM;
  const uint32_t hash = hash_of_term(term, tag);
  TermSlot *slot = slot_of_term(table, term, tag, hash);
  if (slot->number)
    return slot->number - 1;
  const size_t offset = table->bytes.count;
  bytes_append(host, &table->bytes, term);
  TabledTerm *added = host_ok(host) ? LIST_EXTEND(host, &table->terms, 1) : NULL;
  if (!added)
    return NO_TERM;
  *added = (TabledTerm){(uint32_t)offset, (uint32_t)term.size, tag};
  *slot = (TermSlot){hash, (uint32_t)table->terms.count};
  return slot->number - 1;
}

void term_table_free(TermTable *table) {
  host_free(table->terms.at);
  host_free(table->bytes.at);
  host_free(table->slots);
  *table = (TermTable){0};
}
