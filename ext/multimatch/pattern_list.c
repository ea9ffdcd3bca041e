// Nothing is copied until a record differs from the earlier list's.
#include "multimatch/pattern_list.h"

#include "base/hash.h"

void pattern_list_release(PatternList *list) {
  if (!list || --list->holders > 0)
    return;
  host_free(list->records.at);
  host_free(list->distinct.at);
  host_free(list);
}

static size_t number_size(ListedType type) {
  return type == LISTED_INTEGER || type == LISTED_REAL ? sizeof(ListedNumber) : 0;
}

static void part_from_earlier(Host *host, ListReading *reading) {
  if (reading->earlier)
    bytes_append(host, &reading->records,
                 text_between(bytes_text(&reading->earlier->records), 0, reading->agreed));
  reading->earlier = NULL;
}

void list_reading_add(Host *host, ListReading *reading, ListedType type, Text pattern,
                      ListedNumber number) {
  const PatternList *earlier = reading->earlier;
  const Text value = {(const uint8_t *)&number, number_size(type)};
  const size_t size = RECORD_BYTES + pattern.size + value.size;
  const uint32_t at = (uint32_t)reading->agreed;
  if (earlier && at < earlier->records.count && listed_type(earlier, at) == type &&
      texts_equal(listed_text(earlier, at), pattern) &&
      texts_equal((Text){earlier->records.at + at + size - value.size, value.size}, value)) {
    reading->agreed += size;
    return;
  }
  part_from_earlier(host, reading);
  uint8_t *record = LIST_EXTEND(host, &reading->records, size); // SQLite gives less than 2 GB
  if (!record)
    return;
  memcpy(record, &(uint32_t){(uint32_t)pattern.size}, sizeof(uint32_t));
  record[RECORD_TYPE] = (uint8_t)type;
  host_copy(host, record + RECORD_BYTES, pattern.bytes, pattern.size);
  memcpy(record + size - value.size, value.bytes, value.size);
}

static uint32_t next_record(const PatternList *list, uint32_t at) {
  return at +
         (uint32_t)(RECORD_BYTES + listed_text(list, at).size + number_size(listed_type(list, at)));
}

// `slots` is a hash table of positions in `distinct`, counted from 1.
static void add_if_distinct(Host *host, PatternList *list, uint32_t *slots, size_t slot_count,
                            uint32_t pattern) {
  const Text text = listed_text(list, pattern);
  size_t slot = (size_t)((hash_text(0, text) >> 32) * slot_count >> 32);
  for (; host_spend(host, 16 + text.size / 8) && list->distinct.at && slots[slot];
       slot = (slot + 1) % slot_count) {
    uint32_t *other = &list->distinct.at[slots[slot] - 1];
    if (!texts_equal(listed_text(list, *other), text))
      continue;
    if (listed_type(list, pattern) < listed_type(list, *other)) {
      list->blobs -= listed_type(list, *other) == LISTED_BLOB;
      *other = pattern;
    }
    return;
  }
  numbers_append(host, &list->distinct, pattern);
  slots[slot] = (uint32_t)list->distinct.count;
  list->blobs += listed_type(list, pattern) == LISTED_BLOB;
  list->longest_size = larger(list->longest_size, text.size);
}

static void find_distinct(Host *host, PatternList *list) {
  size_t slot_count = 1;
  for (uint32_t at = 0; at < list->records.count; at = next_record(list, at))
    slot_count += 2;
  uint32_t *slots = host_zeroed(host, slot_count, sizeof *slots);
  for (uint32_t at = 0; at < list->records.count && host_ok(host); at = next_record(list, at))
    add_if_distinct(host, list, slots, slot_count, at);
  host_free(slots);
}

PatternList *list_reading_finish(Host *host, ListReading *reading) {
  PatternList *list = reading->earlier;
  if (list && reading->agreed == list->records.count && host_ok(host)) {
    list->holders++;
    return list;
  }
  part_from_earlier(host, reading);
  const size_t size = reading->records.count;
  list = host_ok(host) ? host_zeroed(host, 1, sizeof *list) : NULL;
  uint8_t *trimmed = list ? host_resize(host, reading->records.at, size + 1, 1) : NULL;
  if (!trimmed) {
    host_free(reading->records.at);
    host_free(list);
    return NULL;
  }
  *list = (PatternList){.holders = 1, .records = {trimmed, size, size}};
  find_distinct(host, list);
  if (host_ok(host))
    return list;
  pattern_list_release(list);
  return NULL;
}
