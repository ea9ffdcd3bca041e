// Characters, folding, and what is said of a text alone.
#include "oracle/oracle.h"
#include "oracle/unicode.h"

static Letter letter_at(Bytes text, size_t offset, bool blobs) {
  static const uint32_t SMALLEST[] = {0, 0, 0x80, 0x800, 0x10000};
  const uint8_t *bytes = text.data + offset;
  if (bytes[0] < 0x80)
    return (Letter){bytes[0], offset, 1};
  const Letter stray = {(uint64_t)1 << 32 | bytes[0], offset, 1};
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
  return (Letter){valid ? code : (uint64_t)size << 32 | code, offset, size};
}

Letters oracle_written(Bytes text, bool blobs) {
  Letters letters = {allocate(text.size, sizeof(Letter)), 0};
  for (size_t offset = 0; offset < text.size; offset += letters.at[letters.count++].size)
    letters.at[letters.count] = letter_at(text, offset, blobs);
  return letters;
}

Letters oracle_folded(Bytes text, const Case *search) {
  const Letters written = oracle_written(text, search->blobs);
  Letters folded = {allocate(3 * written.count, sizeof(Letter)), 0};
  for (size_t i = 0; i < written.count; i++) {
    Letter letter = written.at[i];
    if (letter.code >= CODE_POINTS) {
      folded.at[folded.count++] = letter;
      continue;
    }
    uint32_t codes[EXPANSION_MAX];
    const size_t count =
        unicode_fold((uint32_t)letter.code, search->noaccent, search->nocase, codes);
    for (size_t part = 0; part < count; part++) {
      letter.code = codes[part];
      folded.at[folded.count++] = letter;
    }
  }
  free(written.at);
  return folded;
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
  for (size_t i = 0; i <= offset; i++)
    position += starts_position(text, blobs, i < text.size ? i : i % text.size);
  return position;
}

size_t oracle_zarray(const Case *search, bool alone, size_t *z) {
  const Bytes pattern_bytes = alone ? search->text : search->pattern;
  const Letters text = oracle_written(search->text, search->blobs);
  const Letters pattern = oracle_written(pattern_bytes, search->blobs);
  size_t rows = 0;
  for (size_t i = 0; i < text.count; i++) {
    if (!starts_position(search->text, search->blobs, text.at[i].offset))
      continue;
    z[rows] = 0;
    for (size_t j = 0; !(alone && i == 0) && i + j < text.count && j < pattern.count &&
                       text.at[i + j].code == pattern.at[j].code;
         j++)
      z[rows] += starts_position(pattern_bytes, search->blobs, pattern.at[j].offset);
    rows++;
  }
  free(text.at);
  free(pattern.at);
  return rows;
}

size_t oracle_period(const Case *search) {
  const Letters text = oracle_written(search->text, search->blobs);
  size_t period = 0;
  for (size_t shift = 1; shift <= text.count && !period; shift++) {
    size_t i = shift;
    while (i < text.count && text.at[i].code == text.at[i - shift].code)
      i++;
    if (i == text.count)
      period = oracle_position(search->text, search->blobs, text.at[shift - 1].offset);
  }
  free(text.at);
  return period;
}
