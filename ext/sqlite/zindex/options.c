// Each error names the bad value, and lists the good ones.
#include "sqlite/zindex/options.h"

#include "analysis/typed_terms.h"
#include "sqlite/arguments.h"

static bool refuse_argument(Sql *sql, int rc, char *message) {
  return rc == SQLITE_OK || sql_refuse_with(sql, rc, message);
}

bool check_query(Sql *sql, Text query) {
  const int limit = sqlite3_limit(sql->db, SQLITE_LIMIT_LIKE_PATTERN_LENGTH, -1);
  char *message = NULL;
  if (query.size > (size_t)limit) {
    const int rc = refuse_length("zindex", "query", query.size, limit, "shorten it", &message);
    return refuse_argument(sql, rc, message);
  }
  return query.size <= QUERY_TERMS_MAX ||
         count_terms(&sql->host, query, MINUS_EXCLUDES, QUERY_TERMS_MAX) <= QUERY_TERMS_MAX ||
         sql_refuse(sql, SQLITE_ERROR, "the query has more than 1000 terms; shorten it");
}

bool read_top(Sql *sql, const char *function, sqlite3_value *value, uint64_t *top) {
  const Signature signature = {.name = function};
  const int type = sqlite3_value_numeric_type(value);
  *top = NO_TOP;
  if ((type == SQLITE_INTEGER || type == SQLITE_FLOAT) && sqlite3_value_int64(value) == -1 &&
      sqlite3_value_double(value) >= -1)
    return true;
  char *message = NULL;
  const int rc = read_whole_number(&signature, "top", value, top, &message);
  if (rc == SQLITE_ERROR) {
    char *whole = sqlite3_mprintf(type == SQLITE_TEXT && strcmp(function, "zindex") == 0
                                      ? "%s; the options come after it, and -1 means no limit"
                                      : "%s; -1 means no limit",
                                  message);
    sqlite3_free(message);
    message = whole;
  }
  return refuse_argument(sql, rc, message);
}

static bool refuse_column(Index *index, const char *name) {
  Sql *sql = &index->sql;
  ByteList names = {0};
  for (size_t i = 0; i < index->source.layout.columns; i++) {
    bytes_append(&sql->host, &names, text_of(i ? ", " : ""));
    bytes_append(&sql->host, &names, text_of(index->source.column_names[i]));
  }
  char *listed = bytes_to_string(&sql->host, &names);
  sql_refuse_with(
      sql, SQLITE_ERROR,
      listed
          ? sqlite3_mprintf("zindex: in= names the unknown column %Q; the indexed columns are %s",
                            excerpt_of(text_of(name)).text, listed)
          : NULL);
  host_free(listed);
  return false;
}

static size_t size_of_option(const char *at) {
  size_t size = 0;
  while (at[size] && !separates_options((uint8_t)at[size]))
    size++;
  return size;
}

// Moves past the name after in=.
static void read_column_option(Index *index, const char **at, bool **columns) {
  Host *host = &index->sql.host;
  const size_t count = index->source.layout.columns;
  const char *start = *at;
  const bool is_quoted = *start && strchr("\"'`[", *start);
  char *name = take_name(host, at);
  if (name && !is_quoted)
    name[(*at = start + size_of_option(start)) - start] = 0;
  *columns = *columns ? *columns : host_zeroed(host, count, sizeof **columns);
  size_t column = 0;
  while (name && column < count && sqlite3_stricmp(name, index->source.column_names[column]) != 0)
    column++;
  if (name && column == count)
    refuse_column(index, name);
  else if (name && *columns)
    (*columns)[column] = true;
  host_free(name);
}

static void read_named_option(Sql *sql, const char **at, SearchOptions *options) {
  static const char *const NAMES[] = {"all",      "unranked", "exact",
                                      "prefixes", "literal",  "operators"};
  const Text word = {(const uint8_t *)*at, size_of_option(*at)};
  size_t bit = 0;
  while (bit < COUNT_OF(NAMES) && !text_spells(word, NAMES[bit]))
    bit++;
  *options |= 1U << bit;
  *at += word.size;
  if (bit == COUNT_OF(NAMES))
    sql_refuse_with(
        sql, SQLITE_ERROR,
        sqlite3_mprintf("zindex: unknown option %Q; the options are all, unranked, exact, "
                        "prefixes, literal, operators and in=column",
                        excerpt_of(word).text));
}

bool read_search_options(Index *index, Text words, SearchOptions *options, bool **columns) {
  Host *host = &index->sql.host;
  ByteList copy = {0};
  bytes_append(host, &copy, words);
  for (size_t i = 0; i < copy.count; i++)
    copy.at[i] = copy.at[i] ? copy.at[i] : '?';
  char *string = bytes_to_string(host, &copy);
  for (const char *at = string; at && *at && host_ok(host);) {
    if (separates_options((uint8_t)*at)) {
      at++;
    } else if (sqlite3_strnicmp(at, "in=", 3) == 0) {
      at += 3;
      read_column_option(index, &at, columns);
    } else {
      read_named_option(&index->sql, &at, options);
    }
  }
  host_free(string);
  return host_ok(host);
}
