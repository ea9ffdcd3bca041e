// Each error names the function, the bad value and the mend.
#include "sqlite/arguments.h"

#include "text/utf8.h"

#include <float.h>

Excerpt excerpt_of(Text value) {
  Excerpt excerpt = {{0}};
  size_t at = 0;
  while (at < value.size && at + 4 + sizeof "..." <= sizeof excerpt.text) {
    const size_t size = character_size(value, at, true);
    memcpy(excerpt.text + at, value.bytes + at, size);
    if (size == 1 && (value.bytes[at] < ' ' || value.bytes[at] > '~'))
      excerpt.text[at] = '?';
    at += size;
  }
  if (at < value.size)
    memcpy(excerpt.text + at, "...", sizeof "...");
  return excerpt;
}

static bool as_whole_number(sqlite3_value *value, uint64_t *number) {
  const int type = sqlite3_value_numeric_type(value);
  if (type != SQLITE_INTEGER && type != SQLITE_FLOAT)
    return false;
  const sqlite3_int64 integer = sqlite3_value_int64(value); // saturates
  *number = (uint64_t)integer;
  if (type == SQLITE_INTEGER)
    return integer >= 0;
  const double real = sqlite3_value_double(value);
  const bool has_fraction = integer < INT64_MAX && real > (double)integer;
  return real >= 0 && real <= DBL_MAX && !has_fraction;
}

// The default, if it can be typed and gives the options something to do.
static int suggested_k(const Signature *signature, Options options) {
  enum { IN_PLACE_OF_NO_LIMIT = 999 };
  if (signature->default_k > 1)
    return IN_PLACE_OF_NO_LIMIT;
  return signature->default_k == 1 || (options & OPTIONS_EDITING);
}

int read_whole_number(const Signature *signature, const char *name, sqlite3_value *value,
                      uint64_t *number, char **error) {
  if (as_whole_number(value, number))
    return SQLITE_OK;
  const int type = sqlite3_value_type(value);
  Text given;
  if (!read_text(value, type, &given))
    return SQLITE_NOMEM;
  const Excerpt shown = excerpt_of(given);
  Options options = 0;
  Text unknown;
  if (strcmp(name, "k") == 0 && options_parse(given, &options, &unknown) && options) {
    const int rc = check_search(signature, NULL, 0, 0, options, error);
    if (rc != SQLITE_OK) // do not suggest a call that fails too
      return rc;
    return fail_with(
        error, sqlite3_mprintf("%s: the options %Q are in the place of k; write %s(%s, %d, %Q)",
                               signature->name, shown.text, signature->name, signature->required,
                               suggested_k(signature, options), shown.text));
  }
  const char *format = type == SQLITE_TEXT   ? "%s: %s must be a whole number >= 0, not %Q"
                       : type == SQLITE_BLOB ? "%s: %s must be a whole number >= 0, not the BLOB %Q"
                                             : "%s: %s must be a whole number >= 0, not %s";
  return fail_with(error, sqlite3_mprintf(format, signature->name, name, shown.text));
}

int read_options(const Signature *signature, Text words, Options *options, char **error) {
  Text unknown;
  if (options_parse(words, options, &unknown))
    return SQLITE_OK;
  const Excerpt shown = excerpt_of(unknown);
  return fail_with(error,
                   sqlite3_mprintf("%s: unknown option %Q; the options are " OPTION_WORDS_LISTED,
                                   signature->name, shown.text));
}

int read_options_at(const Signature *signature, int argc, sqlite3_value **argv, int at,
                    Options *options, char **error) {
  Text words;
  if (at >= argc)
    return SQLITE_OK;
  if (!read_text(argv[at], sqlite3_value_type(argv[at]), &words))
    return SQLITE_NOMEM;
  return read_options(signature, words, options, error);
}

int refuse_length(const char *function, const char *what, size_t size, int limit, const char *mend,
                  char **error) {
  return fail_with(error, sqlite3_mprintf("%s: the %s has %d bytes, over the limit of %d "
                                          "(SQLITE_LIMIT_LIKE_PATTERN_LENGTH); %s",
                                          function, what, (int)size, limit, mend));
}

int check_search(const Signature *signature, sqlite3 *db, size_t pattern_size, uint64_t k,
                 Options options, char **error) {
  const Options against_cyclic = options & (OPTIONS_BEST_FIRST | OPTIONS_BOUNDED);
  if (options & signature->refused) {
    return fail_with(error, sqlite3_mprintf("%s: %Q %s", signature->name,
                                            option_word(options & signature->refused),
                                            signature->why_refused));
  }
  if ((options & OPTION_CYCLIC) && against_cyclic) {
    return fail_with(error,
                     sqlite3_mprintf("%s: 'cyclic' cannot be combined with %Q; leave one out",
                                     signature->name, option_word(against_cyclic)));
  }
  if (!pattern_size || !is_limited(k, options))
    return SQLITE_OK;
  const int limit = sqlite3_limit(db, SQLITE_LIMIT_LIKE_PATTERN_LENGTH, -1);
  if (pattern_size <= (size_t)limit)
    return SQLITE_OK;
  const char *mend =
      options & OPTIONS_EDITING ? "shorten it, or pass a k of 0" : "shorten it, or pass a k of 1";
  return refuse_length(signature->name, "pattern", pattern_size, limit,
                       options & OPTION_IUPAC ? "shorten it, or leave out 'iupac'" : mend, error);
}
