// Reads SQL values as texts, numbers and options, and words the errors.
//
// Functions here return an SQLite result code. With SQLITE_ERROR, `*error` is a message to free.
#ifndef ZFUNC_ARGUMENTS_H
#define ZFUNC_ARGUMENTS_H

#include "base/options.h"
#include "sqlite/api.h"

// What errors and defaults need to know of a function.
typedef struct {
  const char *name;
  const char *required; // its arguments before k, as in the manual
  uint64_t default_k;
  Options refused;
  const char *why_refused; // follows the word in the message
} Signature;

// A value's bytes: a BLOB as it is, and anything else as UTF-8. False if memory ran out.
static ALWAYS_INLINE bool read_text(sqlite3_value *value, int type, Text *text) {
  if (type == SQLITE_BLOB) {
    // sqlite3_value_text would turn a constant BLOB into TEXT for the rows that follow.
    text->size = (size_t)sqlite3_value_bytes(value);
    text->bytes = text->size ? sqlite3_value_blob(value) : (const void *)"";
  } else {
    text->bytes = sqlite3_value_text(value);
    text->size = (size_t)sqlite3_value_bytes(value);
  }
  return text->bytes != NULL;
}

static inline bool any_null(int argc, sqlite3_value **argv) {
  for (int i = 0; i < argc; i++) {
    if (sqlite3_value_type(argv[i]) == SQLITE_NULL)
      return true;
  }
  return false;
}

// Reads the whole number >= 0 that the manual calls `name`. Huge REALs become the largest INTEGER.
PRIVATE int read_whole_number(const Signature *signature, const char *name, sqlite3_value *value,
                              uint64_t *number, char **error);

PRIVATE int read_options(const Signature *signature, Text words, Options *options, char **error);

// The same from argv[at], if the call has that argument.
PRIVATE int read_options_at(const Signature *signature, int argc, sqlite3_value **argv, int at,
                            Options *options, char **error);

// Whether the search's time grows with both the text and the pattern, so that it has a limit.
static inline bool is_limited(uint64_t k, Options options) {
  return k > 1 || (k == 1 && (options & OPTIONS_EDITING)) || (options & OPTION_IUPAC);
}

// Refuses options that exclude each other, and a pattern too long for a search that is not linear.
PRIVATE int check_search(const Signature *signature, sqlite3 *db, size_t pattern_size, uint64_t k,
                         Options options, char **error);

// For a value over SQLITE_LIMIT_LIKE_PATTERN_LENGTH.
PRIVATE int refuse_length(const char *function, const char *what, size_t size, int limit,
                          const char *mend, char **error);

// The start of a value, fit for a message: invalid bytes and control characters become `?`.
typedef struct {
  char text[64];
} Excerpt;

PRIVATE Excerpt excerpt_of(Text value);

// Keeps a message from sqlite3_mprintf, and gives the code that goes with it.
static inline int fail_with(char **error, char *message) {
  *error = message;
  return message ? SQLITE_ERROR : SQLITE_NOMEM;
}

#endif
