// Decodes references as a browser does.
#include "analysis/markup/references.h"

#include "analysis/markup/named_references.h"
#include "analysis/markup/syntax.h"
#include "text/encodings.h"
#include "text/utf8.h"

enum { REFERENCE_NAME_MAX = 31, LEGACY_NAME_MAX = 6 };

typedef struct {
  Text name;
  Text characters; // empty if there is no such reference
  bool is_legacy;  // needs no semicolon
} NamedReference;

static NamedReference reference_in_table(const char *entry) {
  const uint8_t *name = (const uint8_t *)entry;
  size_t size = 0;
  while (name[size] != ';' && name[size] != ':')
    size++;
  NamedReference reference = {{name, size}, {name + size + 1, 0}, name[size] == ':'};
  while (reference.characters.bytes[reference.characters.size] != ' ')
    reference.characters.size++;
  return reference;
}

static NamedReference reference_named(Text name) {
  size_t row = 0;
  for (size_t count = COUNT_OF(NAMED_REFERENCES); count > 1; count -= count / 2) {
    if (texts_compare(reference_in_table(NAMED_REFERENCES[row + count / 2]).name, name) <= 0)
      row += count / 2;
  }
  for (const char *entry = NAMED_REFERENCES[row]; *entry;) {
    const NamedReference reference = reference_in_table(entry);
    if (texts_equal(reference.name, name))
      return reference;
    entry += reference.name.size + reference.characters.size + 2;
  }
  return (NamedReference){name, text_of(""), false};
}

static Text reference_name_at(Text text, size_t from) {
  size_t to = from;
  while (to - from < REFERENCE_NAME_MAX && is_ascii_alphanumeric(peek_byte(text, to)))
    to++;
  return text_between(text, from, to);
}

// This and the next start at the ampersand, and give the end of the reference, or 0.
static size_t write_named_reference(PlainWriter *writer, Text text, size_t at, bool in_attribute) {
  Text name = reference_name_at(text, ++at);
  if (peek_byte(text, at + name.size) == ';') {
    const Text characters = reference_named(name).characters;
    plain_write(writer, characters);
    if (characters.size)
      return at + name.size + 1;
  }
  for (name.size = smaller(name.size, LEGACY_NAME_MAX); name.size > 1; name.size--) {
    const NamedReference reference = reference_named(name);
    if (!reference.is_legacy)
      continue;
    const uint8_t next = peek_byte(text, at + name.size);
    if (in_attribute && (next == '=' || is_ascii_alphanumeric(next)))
      return 0;
    plain_write(writer, reference.characters);
    return at + name.size;
  }
  return 0;
}

typedef struct {
  Range digits;
  unsigned base;
  uint32_t code;
} NumericReference;

static NumericReference numeric_reference_at(Text text, size_t at) {
  const bool is_hexadecimal = (peek_byte(text, at + 2) | 0x20) == 'x';
  at += is_hexadecimal ? 3 : 2;
  NumericReference number = {{at, at}, is_hexadecimal ? 16 : 10, 0};
  for (unsigned digit = 0; (digit = digit_value(peek_byte(text, at))) < number.base; at++)
    number.code = (uint32_t)smaller(number.code * number.base + digit, NO_CODE_POINT);
  number.digits.to = at;
  return number;
}

static size_t write_numeric_reference(PlainWriter *writer, Text text, size_t at) {
  NumericReference number = numeric_reference_at(text, at);
  if (number.digits.to == number.digits.from)
    return 0;
  const uint8_t byte = (uint8_t)number.code;
  if (number.code == byte) // old pages number their quotes and dashes as Windows does
    decode_character((Text){&byte, 1}, 0, ENCODING_WINDOWS_1252, &number.code);
  plain_write_code_point(writer, number.code ? number.code : REPLACEMENT_CHARACTER);
  return number.digits.to + (peek_byte(text, number.digits.to) == ';');
}

void write_with_references(PlainWriter *writer, Text text, bool in_attribute) {
  for (size_t at = 0; at < text.size && host_ok(writer->host);) {
    const size_t ampersand = offset_of_byte(text, at, '&');
    plain_write(writer, text_between(text, at, ampersand));
    if (ampersand == text.size)
      return;
    at = peek_byte(text, ampersand + 1) == '#'
             ? write_numeric_reference(writer, text, ampersand)
             : write_named_reference(writer, text, ampersand, in_attribute);
    if (!at) {
      at = ampersand + 1;
      plain_write(writer, text_between(text, ampersand, at));
    }
  }
}

size_t strict_reference_end(Text text, size_t at) {
  if (peek_byte(text, at + 1) == '#') {
    const NumericReference number = numeric_reference_at(text, at);
    const size_t digits = number.digits.to - number.digits.from;
    const bool fits = digits > 0 && digits <= (number.base == 16 ? 6 : 7);
    return fits && peek_byte(text, number.digits.to) == ';' ? number.digits.to + 1 : 0;
  }
  const Text name = reference_name_at(text, at + 1);
  const size_t end = at + 1 + name.size;
  return peek_byte(text, end) == ';' && reference_named(name).characters.size ? end + 1 : 0;
}
