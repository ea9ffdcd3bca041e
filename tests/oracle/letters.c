// Characters, folding, and what is said of a text alone.
#include "oracle/oracle.h"
#include "oracle/unicode.h"

#include <ctype.h>

static Letter letter_at(Bytes text, size_t offset, bool blobs) {
  static const uint32_t SMALLEST[] = {0, 0, 0x80, 0x800, 0x10000};
  const uint8_t *bytes = text.data + offset;
  if (bytes[0] < 0x80)
    return (Letter){bytes[0], offset, 1, false, false};
  const Letter stray = {(uint64_t)1 << 32 | bytes[0], offset, 1, false, false};
  size_t size = 0;
  while ((bytes[0] << size) & 0x80)
    size++;
  if (blobs || size < 2 || size > 4 || offset + size > text.size)
    return stray;
  uint64_t code = bytes[0] & (0x7FU >> size);
  for (size_t i = 1; i < size; i++) {
    if (bytes[i] >> 6 != 2)
      return stray;
    code = code << 6 | (bytes[i] & 0x3F);
  }
  const bool valid = code >= SMALLEST[size] && code < CODE_POINTS;
  return (Letter){valid ? code : (uint64_t)size << 32 | code, offset, size, false, false};
}

Letters oracle_written(Bytes text, bool blobs) {
  Letters letters = {allocate(text.size, sizeof(Letter)), 0};
  for (size_t offset = 0; offset < text.size; offset += letters.at[letters.count++].size)
    letters.at[letters.count] = letter_at(text, offset, blobs);
  return letters;
}

bool oracle_is_separator(Letter letter) {
  if (letter.code < 0x80)
    return !isalnum((int)letter.code);
  return letter.code < CODE_POINTS &&
         (unicode_is((uint32_t)letter.code, "Z") || unicode_is((uint32_t)letter.code, "P"));
}

static bool is_white_space(uint64_t code) {
  return (code >= '\t' && code <= '\r') || (code < CODE_POINTS && unicode_is((uint32_t)code, "Z"));
}

// `dropped` gathers what stands before the next letter that is kept.
static void add_unless_dropped(Bytes *list, Letter letter, const Case *search, Letter *dropped) {
  if (search->nopunct && oracle_is_separator(letter)) {
    dropped->after_break = true;
    dropped->after_space |= is_white_space(letter.code);
    return;
  }
  letter.after_break = dropped->after_break;
  letter.after_space = dropped->after_space;
  dropped->after_break = dropped->after_space = false;
  bytes_add(list, &letter, sizeof letter);
}

Letters oracle_folded(Bytes text, const Case *search) {
  const Letters written = oracle_written(text, search->blobs);
  Bytes list = bytes_of("", 0);
  Letter dropped = {0};
  for (size_t i = 0; i < written.count; i++) {
    Letter letter = written.at[i];
    if (letter.code >= CODE_POINTS) {
      add_unless_dropped(&list, letter, search, &dropped);
      continue;
    }
    uint32_t usual[EXPANSION_MAX] = {(uint32_t)letter.code};
    const size_t forms = search->novariant ? unicode_novariant(usual[0], usual) : 1;
    dropped.after_break |= !forms && (letter.code == 0x200B || letter.code == 0x200C);
    for (size_t form = 0; form < forms; form++) {
      uint32_t codes[EXPANSION_MAX];
      const size_t count = unicode_fold(usual[form], search->noaccent, search->nocase, codes);
      for (size_t part = 0; part < count; part++) {
        letter.code = codes[part];
        add_unless_dropped(&list, letter, search, &dropped);
      }
    }
  }
  free(written.at);
  return (Letters){(void *)list.data, list.size / sizeof(Letter)};
}

// A nucleotide code, the bases that it stands for, and its complement.
static const char *const *nucleotide(uint64_t code) {
  static const char *const CODES[][3] = {
      {"A", "A", "T"},   {"C", "C", "G"},   {"G", "G", "C"},   {"T", "T", "A"},
      {"U", "T", "A"},   {"R", "AG", "Y"},  {"Y", "CT", "R"},  {"S", "CG", "S"},
      {"W", "AT", "W"},  {"K", "GT", "M"},  {"M", "AC", "K"},  {"B", "CGT", "V"},
      {"D", "AGT", "H"}, {"H", "ACT", "D"}, {"V", "ACG", "B"}, {"N", "ACGT", "N"}};
  for (size_t i = 0; code < 0x80 && i < sizeof CODES / sizeof *CODES; i++) {
    if (toupper((int)code) == *CODES[i][0])
      return CODES[i];
  }
  return NULL;
}

static bool bases_within(uint64_t of_text, uint64_t of_pattern) {
  const char *const *seen = nucleotide(of_text);
  const char *const *allowed = nucleotide(of_pattern);
  return seen && allowed && strspn(seen[1], allowed[1]) == strlen(seen[1]);
}

bool oracle_bases_match(uint64_t of_text, uint64_t of_pattern) {
  static bool within[0x80][0x80];
  for (unsigned pair = within['A']['A'] ? 0x4000 : 0; pair < 0x4000; pair++)
    within[pair / 0x80][pair % 0x80] = bases_within(pair / 0x80, pair % 0x80);
  return of_text < 0x80 && of_pattern < 0x80 && within[of_text][of_pattern];
}

Bytes oracle_reverse_complement(const Case *search) {
  const Letters text = oracle_written(search->text, search->blobs);
  Bytes result = bytes_of("", 0);
  for (size_t i = text.count; i-- > 0;) {
    const Letter *letter = &text.at[i];
    const char *const *code = nucleotide(letter->code);
    if (code)
      bytes_add_code_point(&result,
                           (uint32_t)(islower((int)letter->code) ? tolower(*code[2]) : *code[2]));
    else
      bytes_add(&result, search->text.data + letter->offset, letter->size);
  }
  free(text.at);
  return result;
}

Bytes oracle_fold(const Case *search) {
  const Letters folded = oracle_folded(search->text, search);
  Bytes result = bytes_of("", 0);
  for (const Letter *letter = folded.at; letter < folded.at + folded.count; letter++) {
    if (letter->code < CODE_POINTS)
      bytes_add_code_point(&result, (uint32_t)letter->code);
    else
      bytes_add(&result, search->text.data + letter->offset, letter->size);
  }
  free(folded.at);
  return result;
}

static bool starts_position(Bytes text, bool blobs, size_t offset) {
  return blobs || offset == 0 || text.data[offset] >> 6 != 2;
}

size_t oracle_position(Bytes text, bool blobs, size_t offset) {
  size_t position = 0;
  for (size_t lap = 0; lap <= offset; lap += text.size) {
    const size_t count = offset - lap < text.size ? offset - lap + 1 : text.size;
    position++;
    for (size_t i = 1; i < count; i++)
      position += starts_position(text, blobs, i);
  }
  return position;
}

static uint64_t *codes_of(Letters letters) {
  uint64_t *codes = allocate(letters.count, sizeof *codes);
  for (size_t i = 0; i < letters.count; i++)
    codes[i] = letters.at[i].code;
  return codes;
}

// Compares by the stride where it can, or long repeats would take most of the tests' time.
static size_t common_start(const uint64_t *a, const uint64_t *b, size_t most) {
  enum { STRIDE = 128 };
  size_t length = 0;
  while (length + STRIDE <= most && a[length] == b[length] &&
         memcmp(a + length, b + length, STRIDE * sizeof *a) == 0)
    length += STRIDE;
  while (length < most && a[length] == b[length])
    length++;
  return length;
}

size_t oracle_zarray(const Case *search, bool alone, size_t *z) {
  const Bytes pattern_bytes = alone ? search->text : search->pattern;
  const Letters text = oracle_written(search->text, search->blobs);
  const Letters pattern = oracle_written(pattern_bytes, search->blobs);
  uint64_t *text_codes = codes_of(text);
  uint64_t *pattern_codes = codes_of(pattern);
  size_t *positions = allocate(pattern.count + 1, sizeof *positions); // in each prefix
  for (size_t j = 0; j < pattern.count; j++)
    positions[j + 1] =
        positions[j] + starts_position(pattern_bytes, search->blobs, pattern.at[j].offset);
  size_t rows = 0;
  for (size_t i = 0; i < text.count; i++) {
    if (!starts_position(search->text, search->blobs, text.at[i].offset))
      continue;
    const size_t most = text.count - i < pattern.count ? text.count - i : pattern.count;
    z[rows++] = alone && i == 0 ? 0 : positions[common_start(text_codes + i, pattern_codes, most)];
  }
  free(positions);
  free(text_codes);
  free(pattern_codes);
  free(text.at);
  free(pattern.at);
  return rows;
}

size_t oracle_period(const Case *search) {
  const Letters text = oracle_written(search->text, search->blobs);
  uint64_t *codes = codes_of(text);
  size_t period = 0;
  for (size_t shift = 1; shift <= text.count && !period; shift++) {
    if (common_start(codes, codes + shift, text.count - shift) == text.count - shift)
      period = oracle_position(search->text, search->blobs, text.at[shift - 1].offset);
  }
  free(codes);
  free(text.at);
  return period;
}
