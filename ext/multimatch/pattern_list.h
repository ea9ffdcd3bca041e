// A list of patterns, as it was read. Reading it again tells whether it has changed.
#ifndef ZFUNC_PATTERN_LIST_H
#define ZFUNC_PATTERN_LIST_H

#include "base/list.h"

// Of patterns with the same bytes, the one whose type comes first here stands for all.
typedef enum { LISTED_TEXT, LISTED_INTEGER, LISTED_REAL, LISTED_BLOB } ListedType;

typedef union {
  int64_t integer;
  double real;
} ListedNumber;

// A record is the size of the pattern, its type, its bytes and, for a number, its ListedNumber.
enum { RECORD_TYPE = 4, RECORD_BYTES };

// A pattern is known by the offset of its record.
typedef struct {
  size_t holders;
  ByteList records;
  NumberList distinct;
  size_t blobs; // among those
  size_t longest_size;
} PatternList;

// Takes NULL.
PRIVATE void pattern_list_release(PatternList *list);

static inline Text listed_text(const PatternList *list, uint32_t pattern) {
  uint32_t size = 0;
  memcpy(&size, list->records.at + pattern, sizeof size);
  return (Text){list->records.at + pattern + RECORD_BYTES, size};
}

static inline ListedType listed_type(const PatternList *list, uint32_t pattern) {
  return (ListedType)list->records.at[pattern + RECORD_TYPE];
}

static inline ListedNumber listed_number(const PatternList *list, uint32_t pattern) {
  const Text text = listed_text(list, pattern);
  ListedNumber number;
  memcpy(&number, text.bytes + text.size, sizeof number);
  return number;
}

// Starts zeroed, but for the list that was read last, if there is one.
typedef struct {
  PatternList *earlier; // for as long as all has agreed with it
  size_t agreed;
  ByteList records;
} ListReading;

PRIVATE void list_reading_add(Host *host, ListReading *reading, ListedType type, Text pattern,
                              ListedNumber number);

// The list, for the caller to release: the earlier one if nothing has changed. NULL on failure.
PRIVATE PatternList *list_reading_finish(Host *host, ListReading *reading);

#endif
