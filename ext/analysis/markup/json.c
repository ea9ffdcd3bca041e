// Validates and writes in one pass. A level of nesting takes one bit, and no recursion.
#include "analysis/markup/json.h"

#include "analysis/markup/syntax.h"

typedef struct {
  PlainWriter *writer;
  Text source;
  size_t at;
  size_t depth;
  ByteList in_object; // a bit for each level
} JsonReader;

// Passes white space, and gives the byte after it.
static uint8_t peek_json_token(JsonReader *json) {
  uint8_t byte = peek_byte(json->source, json->at);
  while (is_ascii_space(byte) && byte != '\f')
    byte = peek_byte(json->source, ++json->at);
  return byte;
}

static bool take_json_token(JsonReader *json, uint8_t token) {
  const bool is_next = peek_json_token(json) == token;
  json->at += is_next;
  return is_next;
}

enum { NO_UTF16_UNIT = 0x10000, UTF16_ESCAPE_SIZE = 6 };

static uint32_t escaped_utf16_unit(Text source, size_t at) {
  if (!has_string_at(source, at, "\\u"))
    return NO_UTF16_UNIT;
  uint32_t unit = 0;
  for (size_t i = 2; i < UTF16_ESCAPE_SIZE; i++) {
    const unsigned digit = digit_value(peek_byte(source, at + i));
    if (digit > 15)
      return NO_UTF16_UNIT;
    unit = unit << 4 | digit;
  }
  return unit;
}

static bool take_json_escape(JsonReader *json, uint32_t *code) {
  static const char LETTERS[] = "\"\\/bfnrt";
  static const char MEANINGS[] = "\"\\/\b\f\n\r\t";
  const char *letter = memchr(LETTERS, peek_byte(json->source, json->at + 1), sizeof LETTERS - 1);
  if (letter) {
    *code = (uint8_t)MEANINGS[letter - LETTERS];
    json->at += 2;
    return true;
  }
  *code = escaped_utf16_unit(json->source, json->at);
  if (*code == NO_UTF16_UNIT)
    return false;
  json->at += UTF16_ESCAPE_SIZE;
  const uint32_t low = escaped_utf16_unit(json->source, json->at);
  if (*code >> 10 == 0xD800 >> 10 && low >> 10 == 0xDC00 >> 10) {
    *code = 0x10000 + ((*code & 0x3FF) << 10 | (low & 0x3FF));
    json->at += UTF16_ESCAPE_SIZE;
  }
  return true;
}

// Starts after the opening quote.
static bool take_json_string(JsonReader *json, bool is_kept) {
  for (;;) {
    const size_t from = json->at;
    uint8_t byte = peek_byte(json->source, from);
    while (byte >= ' ' && byte != '"' && byte != '\\')
      byte = peek_byte(json->source, ++json->at);
    if (is_kept)
      plain_write(json->writer, text_between(json->source, from, json->at));
    uint32_t code = 0;
    if (byte != '\\') {
      json->at++;
      return byte == '"';
    }
    if (!take_json_escape(json, &code))
      return false;
    if (is_kept)
      plain_write_code_point(json->writer, code);
  }
}

static bool take_json_digits(JsonReader *json) {
  const size_t from = json->at;
  json->at = after_digits(json->source, from);
  return json->at > from;
}

static bool take_json_byte(JsonReader *json, uint8_t one, uint8_t other) {
  const uint8_t byte = peek_byte(json->source, json->at);
  const bool is_next = byte == one || byte == other;
  json->at += is_next;
  return is_next;
}

static bool take_json_number(JsonReader *json) {
  const size_t from = json->at;
  take_json_byte(json, '-', '-');
  if (!take_json_byte(json, '0', '0') && !take_json_digits(json))
    return false;
  if (take_json_byte(json, '.', '.') && !take_json_digits(json))
    return false;
  if (take_json_byte(json, 'e', 'E')) {
    take_json_byte(json, '+', '-');
    if (!take_json_digits(json))
      return false;
  }
  plain_write(json->writer, text_between(json->source, from, json->at));
  return true;
}

static bool take_json_scalar(JsonReader *json) {
  static const char LITERALS[][sizeof "false"] = {"true", "false", "null"};
  plain_gap(json->writer, PLAIN_GAP_BLOCK);
  if (take_json_token(json, '"'))
    return take_json_string(json, true);
  for (size_t i = 0; i < COUNT_OF(LITERALS); i++) {
    if (has_string_at(json->source, json->at, LITERALS[i])) {
      json->at += strlen(LITERALS[i]);
      return true;
    }
  }
  return take_json_number(json);
}

static bool enter_json_level(JsonReader *json, bool is_object) {
  const size_t level = json->depth++;
  if (level / 8 == json->in_object.count && !LIST_EXTEND(json->writer->host, &json->in_object, 1))
    return false;
  uint8_t *bits = &json->in_object.at[level / 8];
  const unsigned outer = level % 8 ? *bits & (unsigned)low_bits(level % 8) : 0;
  *bits = (uint8_t)(outer | (unsigned)is_object << level % 8);
  return true;
}

static bool is_in_json_object(const JsonReader *json) {
  const size_t level = json->depth - 1;
  return json->depth > 0 && (json->in_object.at[level / 8] >> level % 8 & 1);
}

static void leave_json_levels(JsonReader *json) {
  while (json->depth > 0 && take_json_token(json, is_in_json_object(json) ? '}' : ']'))
    json->depth--;
}

static bool take_json_key(JsonReader *json) {
  return take_json_token(json, '"') && take_json_string(json, false) && take_json_token(json, ':');
}

static bool take_json_document(JsonReader *json) {
  for (size_t counted = 0; host_spend(json->writer->host, json->at - counted);) {
    counted = json->at;
    if (is_in_json_object(json) && !take_json_key(json))
      return false;
    const bool is_object = take_json_token(json, '{');
    if (!is_object && !take_json_token(json, '[')) {
      if (!take_json_scalar(json))
        return false;
    } else if (!take_json_token(json, is_object ? '}' : ']')) {
      if (!enter_json_level(json, is_object))
        return false;
      continue;
    }
    leave_json_levels(json);
    if (json->depth == 0 || !take_json_token(json, ','))
      break;
  }
  peek_json_token(json);
  return json->depth == 0 && json->at == json->source.size;
}

bool read_json(PlainWriter *writer, Text source) {
  JsonReader json = {.writer = writer, .source = source};
  const bool is_valid = take_json_document(&json);
  host_free(json.in_object.at);
  return is_valid;
}
