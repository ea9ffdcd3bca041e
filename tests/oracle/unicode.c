#include "oracle/unicode.h"

#include "support/check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  char category[2];
  uint32_t decomposition[3]; // each ends at a 0
  uint32_t case_folding[4];
} Properties;

static const char *field(const char *line, int index) {
  for (; index > 0; index--)
    line += strcspn(line, ";") + 1;
  return line + strspn(line, " ");
}

static void read_codes(const char *list, uint32_t *codes) {
  for (char *end = NULL; *list != ';'; list = end)
    *codes++ = (uint32_t)strtoul(list, &end, 16);
}

static void read_character_line(const char *line, Properties *properties) {
  memcpy(properties->category, field(line, 2), 2);
  if (*field(line, 5) != '<')
    read_codes(field(line, 5), properties->decomposition);
}

static void read_folding_line(const char *line, Properties *properties) {
  if (*field(line, 1) == 'C' || *field(line, 1) == 'F')
    read_codes(field(line, 2), properties->case_folding);
}

static void read_file(const char *path, void (*read_line)(const char *, Properties *),
                      Properties *table) {
  FILE *file = fopen(path, "r");
  require(file != NULL, path);
  char line[512];
  while (fgets(line, sizeof line, file)) {
    if (line[0] != '#' && line[0] != '\n')
      read_line(line, &table[strtoul(line, NULL, 16)]);
  }
  fclose(file);
}

static const Properties *properties_of(uint32_t code) {
  static Properties *table;
  if (!table) {
    table = allocate(CODE_POINTS, sizeof *table);
    read_file("/usr/share/unicode/UnicodeData.txt", read_character_line, table);
    read_file("/usr/share/unicode/CaseFolding.txt", read_folding_line, table);
  }
  return &table[code];
}

static bool is_accent(uint32_t c) {
  const bool listed = (c >= 0x300 && c <= 0x36F && c != 0x338) || (c >= 0x1AB0 && c <= 0x1AFF) ||
                      (c >= 0x1DC0 && c <= 0x1DFF) || (c >= 0xFE20 && c <= 0xFE2F) ||
                      (c >= 0x591 && c <= 0x5C7) || (c >= 0x64B && c <= 0x65F) || c == 0x670;
  return listed && memcmp(properties_of(c)->category, "Mn", 2) == 0;
}

static size_t decompose(uint32_t code, uint32_t *parts) {
  size_t count = 1;
  parts[0] = code;
  for (size_t i = 0; i < count;) {
    const uint32_t *pair = properties_of(parts[i])->decomposition;
    if (pair[1]) {
      memmove(parts + i + 1, parts + i, (count++ - i) * sizeof *parts);
      parts[i + 1] = pair[1];
    }
    if (pair[0])
      parts[i] = pair[0];
    else
      i++;
  }
  return count;
}

static size_t spell_plainly(uint32_t code, uint32_t *letters) {
  static const struct {
    uint32_t code;
    const char *plain;
  } LETTERS[] = {{U'ø', "o"}, {U'đ', "d"},  {U'ð', "d"},  {U'ł', "l"},  {U'ħ', "h"}, {U'ŧ', "t"},
                 {U'ı', "i"}, {U'æ', "ae"}, {U'œ', "oe"}, {U'Ø', "O"},  {U'Đ', "D"}, {U'Ð', "D"},
                 {U'Ł', "L"}, {U'Ħ', "H"},  {U'Ŧ', "T"},  {U'Æ', "AE"}, {U'Œ', "OE"}};
  for (size_t i = 0; i < sizeof LETTERS / sizeof *LETTERS; i++) {
    if (LETTERS[i].code == code) {
      letters[0] = (uint8_t)LETTERS[i].plain[0];
      letters[1] = (uint8_t)LETTERS[i].plain[1];
      return strlen(LETTERS[i].plain);
    }
  }
  letters[0] = code;
  return 1;
}

static size_t remove_accents(uint32_t code, uint32_t *bare) {
  uint32_t parts[EXPANSION_MAX];
  const size_t count = decompose(code, parts);
  bool accented = false;
  size_t length = 0;
  for (size_t i = 0; i < count; i++) {
    if (is_accent(parts[i]))
      accented = true;
    else
      length += spell_plainly(parts[i], bare + length);
  }
  return accented ? length : spell_plainly(code, bare);
}

size_t unicode_fold(uint32_t code, bool noaccent, bool nocase, uint32_t folded[EXPANSION_MAX]) {
  uint32_t bare[EXPANSION_MAX] = {code};
  const size_t count = noaccent ? remove_accents(code, bare) : 1;
  size_t length = 0;
  for (size_t i = 0; i < count; i++) {
    const uint32_t *folding = properties_of(bare[i])->case_folding;
    if (!nocase || !*folding)
      folded[length++] = bare[i];
    for (; nocase && *folding; folding++)
      folded[length++] = *folding;
  }
  return length;
}

bool unicode_is_space_or_punctuation(uint32_t code) {
  const char major = properties_of(code)->category[0];
  return major == 'Z' || major == 'P';
}
