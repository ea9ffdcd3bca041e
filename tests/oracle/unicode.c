#include "oracle/unicode.h"

#include "support/check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  char category[3];
  char digit;
  bool compatibility; // the kind of the decomposition
  bool ignorable, unspaced, pictographic;
  uint32_t case_folding[4]; // ends at a 0, as does the decomposition
  uint32_t *decomposition;
  const char *cluster_break;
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

static bool has_value(const char *line, const char *value) {
  const size_t size = strlen(value);
  return strncmp(field(line, 1), value, size) == 0 && strchr(" #", field(line, 1)[size]);
}

static void read_character_line(const char *line, Properties *properties) {
  const char *decomposition = field(line, 5);
  properties->digit = *field(line, 6);
  properties->compatibility = *decomposition == '<';
  if (*decomposition == ';')
    return;
  properties->decomposition = allocate(EXPANSION_MAX, sizeof(uint32_t));
  read_codes(decomposition + (properties->compatibility ? strcspn(decomposition, " ") : 0),
             properties->decomposition);
}

static void read_category_line(const char *line, Properties *properties) {
  memcpy(properties->category, field(line, 1), 2);
}

static void read_core_line(const char *line, Properties *properties) {
  properties->ignorable |= has_value(line, "Default_Ignorable_Code_Point");
}

static void read_emoji_line(const char *line, Properties *properties) {
  properties->pictographic |= has_value(line, "Extended_Pictographic");
}

static void read_script_line(const char *line, Properties *properties) {
  static const char *const UNSPACED[] = {"Han", "Hiragana", "Katakana", "Thai",
                                         "Lao", "Khmer",    "Myanmar"};
  for (size_t i = 0; i < sizeof UNSPACED / sizeof *UNSPACED; i++)
    properties->unspaced |= has_value(line, UNSPACED[i]);
}

static void read_extensions_line(const char *line, Properties *properties) {
  static const char *const UNSPACED[] = {"Hani", "Hira", "Kana", "Thai", "Laoo", "Khmr", "Mymr"};
  properties->unspaced = false;
  for (size_t i = 0; i < sizeof UNSPACED / sizeof *UNSPACED; i++) {
    const char *found = strstr(line, UNSPACED[i]);
    properties->unspaced |= found && found < strchr(line, '#');
  }
}

static void read_cluster_line(const char *line, Properties *properties) {
  static const char *const VALUES[] = {
      "CR", "LF", "Control", "Extend", "ZWJ", "Regional_Indicator", "Prepend", "SpacingMark",
      "L",  "V",  "T",       "LV",     "LVT"};
  for (size_t i = 0; i < sizeof VALUES / sizeof *VALUES; i++) {
    if (has_value(line, VALUES[i]))
      properties->cluster_break = VALUES[i];
  }
}

static void read_folding_line(const char *line, Properties *properties) {
  if (*field(line, 1) == 'C' || *field(line, 1) == 'F')
    read_codes(field(line, 2), properties->case_folding);
}

// Reads the lines that mention `wanted`, each for a code point or a range of them.
static void read_file(const char *name, const char *wanted,
                      void (*read_line)(const char *, Properties *), Properties *table) {
  char line[512];
  snprintf(line, sizeof line, "/usr/share/unicode/%s.txt", name);
  FILE *file = fopen(line, "r");
  require(file != NULL, line);
  while (fgets(line, sizeof line, file)) {
    if (line[0] == '#' || line[0] == '\n' || !strstr(line, wanted) || strstr(line, "; Cn "))
      continue;
    char *end = NULL;
    const unsigned long first = strtoul(line, &end, 16);
    const unsigned long last = *end == '.' ? strtoul(end + 2, NULL, 16) : first;
    for (unsigned long code = first; code <= last; code++)
      read_line(line, &table[code]);
  }
  fclose(file);
}

static const Properties *properties_of(uint32_t code) {
  static Properties *table;
  if (!table) {
    table = allocate(CODE_POINTS, sizeof *table);
    read_file("UnicodeData", "", read_character_line, table);
    read_file("extracted/DerivedGeneralCategory", "", read_category_line, table);
    read_file("CaseFolding", "", read_folding_line, table);
    read_file("DerivedCoreProperties", "Default_Ignorable", read_core_line, table);
    read_file("emoji/emoji-data", "Extended_Pictographic", read_emoji_line, table);
    read_file("Scripts", "", read_script_line, table);
    read_file("ScriptExtensions", "", read_extensions_line, table);
    read_file("auxiliary/GraphemeBreakProperty", "", read_cluster_line, table);
  }
  return &table[code];
}

bool unicode_is(uint32_t code, const char *category) {
  return strncmp(properties_of(code)->category, category, strlen(category)) == 0;
}

bool unicode_is_unspaced(uint32_t code) {
  return properties_of(code)->unspaced;
}

bool unicode_is_pictographic(uint32_t code) {
  return properties_of(code)->pictographic;
}

const char *unicode_cluster_break(uint32_t code) {
  const char *value = properties_of(code)->cluster_break;
  return value ? value : "";
}

static bool is_accent(uint32_t c) {
  const bool listed = (c >= 0x300 && c <= 0x36F && c != 0x338) || (c >= 0x1AB0 && c <= 0x1AFF) ||
                      (c >= 0x1DC0 && c <= 0x1DFF) || (c >= 0xFE20 && c <= 0xFE2F) ||
                      (c >= 0x591 && c <= 0x5C7) || (c >= 0x64B && c <= 0x65F) || c == 0x670;
  return listed && unicode_is(c, "Mn");
}

static size_t decompose(uint32_t code, bool compatibility, uint32_t *parts) {
  size_t count = 1;
  parts[0] = code;
  for (size_t i = 0; i < count;) {
    const Properties *properties = properties_of(parts[i]);
    size_t length = 0;
    while (properties->decomposition && properties->decomposition[length])
      length++;
    if (!length || (properties->compatibility && !compatibility)) {
      i++;
      continue;
    }
    memmove(parts + i + length, parts + i + 1, (count - i - 1) * sizeof *parts);
    memcpy(parts + i, properties->decomposition, length * sizeof *parts);
    count += length - 1;
  }
  return count;
}

size_t unicode_nfkd(uint32_t code, uint32_t parts[EXPANSION_MAX]) {
  if (code < 0xAC00 || code > 0xD7A3)
    return decompose(code, true, parts);
  parts[0] = 0x1100 + (code - 0xAC00) / 588;
  parts[1] = 0x1161 + (code - 0xAC00) % 588 / 28;
  parts[2] = 0x11A7 + (code - 0xAC00) % 28;
  return parts[2] == 0x11A7 ? 2 : 3;
}

bool unicode_usual_form(uint32_t *code) {
  static const uint32_t RANGES[][3] = {
      {0x2212, 0x2212, '-'},  {0x2044, 0x2044, '/'}, {0x2018, 0x201B, '\''}, {0x2032, 0x2032, '\''},
      {0x2039, 0x203A, '\''}, {0x2BB, 0x2BC, '\''},  {0x5F3, 0x5F3, '\''},   {0x201C, 0x201F, '"'},
      {0xAB, 0xAB, '"'},      {0xBB, 0xBB, '"'},     {0x5F4, 0x5F4, '"'},    {0x649, 0x649, 0x64A},
      {0x6CC, 0x6CC, 0x64A},  {0x6A9, 0x6A9, 0x643}, {0x629, 0x629, 0x647},  {0x671, 0x671, 0x627}};
  const uint32_t c = *code;
  for (size_t i = 0; i < sizeof RANGES / sizeof *RANGES; i++)
    *code = c >= RANGES[i][0] && c <= RANGES[i][1] ? RANGES[i][2] : *code;
  if (unicode_is(c, "Nd"))
    *code = (uint32_t)properties_of(c)->digit;
  if (unicode_is(c, "Pd"))
    *code = '-';
  if ((c >= 0x30A1 && c <= 0x30F6) || c == 0x30FD)
    *code = c - 0x60;
  return !properties_of(c)->ignorable && c != 0x640;
}

size_t unicode_novariant(uint32_t code, uint32_t usual[EXPANSION_MAX]) {
  usual[0] = code == U'´' ? '\'' : code == U'″' ? '"' : code;
  if (usual[0] != code || code == U'™' || code == U'℠')
    return 1;
  const size_t count = unicode_nfkd(code, usual);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    usual[kept] = usual[i];
    kept += unicode_usual_form(&usual[kept]);
  }
  return kept;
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
  const size_t count = decompose(code, false, parts);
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
