// A name without quotes may have spaces. So what does not read as a column's words or a setting is
// taken for a name, and the error comes when no such column is found.
#include "sqlite/zindex/declaration.h"

#include "query/score/formula.h"
#include "sqlite/zindex/content_table.h"

static bool is_blank(char byte) {
  return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static const char *after_blanks(const char *at) {
  while (is_blank(*at))
    at++;
  return at;
}

static Text take_argument_word(const char **at) {
  const char *start = after_blanks(*at);
  for (*at = start; **at && !is_blank(**at) && **at != '=';)
    ++*at;
  return (Text){(const uint8_t *)start, (size_t)(*at - start)};
}

// 0 unless it is a number as SQL writes it, from a millionth to a million.
static float weight_of_word(Text word) {
  double digits = 0;
  int exponent = 0;
  bool has_point = false;
  size_t at = 0;
  for (; at < word.size && (is_digit(word.bytes[at]) || (word.bytes[at] == '.' && !has_point));
       at++) {
    exponent -= has_point;
    has_point |= word.bytes[at] == '.';
    digits = word.bytes[at] == '.' ? digits : 10 * digits + (word.bytes[at] - '0');
  }
  if (at + 1 < word.size && (word.bytes[at] | 0x20) == 'e') {
    const bool is_negative = word.bytes[++at] == '-';
    int power = 0;
    for (at += is_negative || word.bytes[at] == '+';
         at < word.size && is_digit(word.bytes[at]) && power < 100; at++)
      power = 10 * power + (word.bytes[at] - '0');
    exponent += is_negative ? -power : power;
  }
  for (; exponent != 0; exponent += exponent < 0 ? 1 : -1)
    digits = exponent < 0 ? digits / 10 : digits * 10;
  return at == word.size && digits >= 0.9e-6 && digits <= 1e6 ? (float)digits : 0;
}

// False unless all the rest is a markup, a weight, or one of each.
static bool read_column_words(const char *at, Markup *markup, float *weight) {
  *markup = MARKUP_NONE;
  *weight = 0;
  while (*after_blanks(at)) {
    const Text word = take_argument_word(&at);
    if (*markup == MARKUP_NONE && (*markup = markup_named(word)) != MARKUP_NONE)
      continue;
    if (*weight > 0 || !text_spells(word, "weight") ||
        (*weight = weight_of_word(take_argument_word(&at))) <= 0)
      return false;
  }
  return true;
}

static char *read_whole_name(Sql *sql, const char *argument) {
  const char *rest = argument;
  char *name = take_name(&sql->host, &rest);
  if (*rest)
    sql_refuse_with(sql, SQLITE_ERROR, sqlite3_mprintf("zindex: %s is not a name", argument));
  return name;
}

static bool read_setting(Sql *sql, Declaration *declaration, const char *argument) {
  const char *at = argument;
  const Text word = take_argument_word(&at);
  char **name = text_spells(word, "synonyms") ? &declaration->synonyms
                : text_spells(word, "boost")  ? &declaration->boost
                                              : NULL;
  at = after_blanks(at);
  if (!name || *at != '=' || !*after_blanks(at + 1))
    return false;
  if (*name)
    return !sql_refuse_with(
        sql, SQLITE_ERROR,
        sqlite3_mprintf("zindex: %s is a second such setting; leave one out", argument));
  *name = read_whole_name(sql, after_blanks(at + 1));
  return true;
}

static void read_column(Sql *sql, Declaration *declaration, const char *argument) {
  Host *host = &sql->host;
  Markup *markup = LIST_EXTEND(host, &declaration->markups, 1);
  float *weight = LIST_EXTEND(host, &declaration->weights, 1);
  const char *rest = argument;
  char *name = markup && weight ? take_name(host, &rest) : NULL;
  if (!name)
    return;
  if (!strchr("\"'`[", *argument)) {
    for (rest = argument; *rest && !(is_blank(*rest) && read_column_words(rest, markup, weight));)
      rest++;
    name[rest - argument] = 0;
  }
  if (!read_column_words(rest, markup, weight))
    sql_refuse_with(sql, SQLITE_ERROR,
                    sqlite3_mprintf("zindex: %s is not a name; " DECLARATION_HINT, argument));
  content_table_add_column(host, &declaration->names, name);
}

// Weights only count beside each other, so the greatest after the first becomes 1. Of what the
// first has above that, up to 1 makes it a title. Returns that share.
static float settle_weights(float *weights, size_t count) {
  float greatest = 0;
  for (size_t column = 0; column < count; column++) {
    weights[column] = weights[column] > 0 ? weights[column] : (float)usual_column_weight(column);
    greatest = column && weights[column] > greatest ? weights[column] : greatest;
  }
  for (size_t column = 0; column < count; column++)
    weights[column] = count > 1 ? weights[column] / greatest : (float)usual_column_weight(0);
  const float title_share = weights[0] > 2 ? 1 : weights[0] > 1 ? weights[0] - 1 : 0;
  weights[0] -= title_share;
  return title_share;
}

void read_declaration(Sql *sql, Declaration *declaration, size_t count,
                      const char *const *arguments, RowSource *source) {
  if (count)
    declaration->names.table = read_whole_name(sql, arguments[0]);
  for (size_t i = 1; i < count && host_ok(&sql->host); i++) {
    if (!read_setting(sql, declaration, arguments[i]))
      read_column(sql, declaration, arguments[i]);
  }
  const size_t columns = declaration->names.columns.count;
  if (!columns)
    sql_refuse(sql, SQLITE_ERROR,
               "a table and its columns are missing; write zindex(table, column [, column ...])");
  if (!host_ok(&sql->host))
    return;
  declaration->names.has_boost = declaration->boost != NULL;
  content_table_add_column(&sql->host, &declaration->names, declaration->boost);
  declaration->boost = NULL;
  source->layout = (Layout){columns, declaration->markups.at, declaration->names.has_boost};
  source->weights = declaration->weights.at;
  source->title_share = settle_weights(declaration->weights.at, columns);
}

void declaration_free(Declaration *declaration) {
  content_table_free(&declaration->names);
  host_free(declaration->markups.at);
  host_free(declaration->weights.at);
  host_free(declaration->synonyms);
  host_free(declaration->boost);
}
