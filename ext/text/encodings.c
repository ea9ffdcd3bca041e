// Decodes as browsers do, and guesses only to word an error.
#include "text/encodings.h"

#include "text/utf8.h"

static bool is_label_space(uint8_t byte) {
  return byte == ' ' || byte == '\t' || byte == '\n' || byte == '\f' || byte == '\r';
}

// The labels of the WHATWG Encoding Standard. The usual ones are first, as each row looks one up.
Encoding encoding_named(Text name) {
  static const struct {
    char label[sizeof "unicode-1-1-utf-8"];
    uint8_t encoding;
  } LABELS[] = {
      {"utf-8", ENCODING_UTF8},
      {"utf-16le", ENCODING_UTF16LE},
      {"utf-16be", ENCODING_UTF16BE},
      {"windows-1252", ENCODING_WINDOWS_1252},
      {"latin1", ENCODING_WINDOWS_1252},
      {"utf8", ENCODING_UTF8},
      {"utf-16", ENCODING_UTF16LE},
      {"cp1252", ENCODING_WINDOWS_1252},
      {"iso-8859-1", ENCODING_WINDOWS_1252},
      {"ascii", ENCODING_WINDOWS_1252},
      {"us-ascii", ENCODING_WINDOWS_1252},
      {"ansi_x3.4-1968", ENCODING_WINDOWS_1252},
      {"cp819", ENCODING_WINDOWS_1252},
      {"csisolatin1", ENCODING_WINDOWS_1252},
      {"ibm819", ENCODING_WINDOWS_1252},
      {"iso-ir-100", ENCODING_WINDOWS_1252},
      {"iso8859-1", ENCODING_WINDOWS_1252},
      {"iso88591", ENCODING_WINDOWS_1252},
      {"iso_8859-1", ENCODING_WINDOWS_1252},
      {"iso_8859-1:1987", ENCODING_WINDOWS_1252},
      {"l1", ENCODING_WINDOWS_1252},
      {"x-cp1252", ENCODING_WINDOWS_1252},
      {"unicode-1-1-utf-8", ENCODING_UTF8},
      {"unicode11utf8", ENCODING_UTF8},
      {"unicode20utf8", ENCODING_UTF8},
      {"x-unicode20utf8", ENCODING_UTF8},
      {"csunicode", ENCODING_UTF16LE},
      {"iso-10646-ucs-2", ENCODING_UTF16LE},
      {"ucs-2", ENCODING_UTF16LE},
      {"unicode", ENCODING_UTF16LE},
      {"unicodefeff", ENCODING_UTF16LE},
      {"unicodefffe", ENCODING_UTF16BE},
  };
  while (name.size && is_label_space(name.bytes[name.size - 1]))
    name.size--;
  while (name.size && is_label_space(name.bytes[0]))
    name = text_between(name, 1, name.size);
  for (size_t i = 0; i < COUNT_OF(LABELS); i++) {
    if (text_spells(name, LABELS[i].label))
      return (Encoding)LABELS[i].encoding;
  }
  return ENCODING_UNKNOWN;
}

static bool starts_with(Text bytes, const char *start, size_t size) {
  return bytes.size >= size && memcmp(bytes.bytes, start, size) == 0;
}

Encoding take_byte_order_mark(Text *bytes) {
  static const struct {
    const char *mark;
    size_t size;
    Encoding encoding;
  } MARKS[] = {{"\xEF\xBB\xBF", 3, ENCODING_UTF8},
               {"\xFF\xFE\0\0", 4, ENCODING_UTF32LE}, // before the mark that it starts with
               {"\0\0\xFE\xFF", 4, ENCODING_UTF32BE},
               {"\xFF\xFE", 2, ENCODING_UTF16LE},
               {"\xFE\xFF", 2, ENCODING_UTF16BE}};
  for (size_t i = 0; i < COUNT_OF(MARKS); i++) {
    if (starts_with(*bytes, MARKS[i].mark, MARKS[i].size)) {
      *bytes = text_between(*bytes, MARKS[i].size, bytes->size);
      return MARKS[i].encoding;
    }
  }
  return ENCODING_UNKNOWN;
}

// Gives NO_CODE_POINT for a broken sequence.
static size_t decode_utf8(Text rest, uint32_t *code) {
  const uint8_t lead = rest.bytes[0];
  const size_t size = lead >= 0xC2 && lead <= 0xF4 ? announced_size(lead) : 1;
  // The second byte's range keeps out overlong forms, surrogates, and all beyond Unicode.
  uint8_t lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  uint8_t highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  Symbol symbol = lead;
  *code = NO_CODE_POINT;
  for (size_t i = 1; i < size; i++, lowest = 0x80, highest = 0xBF) {
    if (i == rest.size || rest.bytes[i] < lowest || rest.bytes[i] > highest)
      return i;
    symbol = symbol << 8 | rest.bytes[i];
  }
  *code = code_point(symbol);
  return size;
}

static uint32_t unit_at(const uint8_t *bytes, size_t size, bool big_endian) {
  uint32_t unit = 0;
  for (size_t i = 0; i < size; i++)
    unit = unit << 8 | bytes[big_endian ? i : size - 1 - i];
  return unit;
}

static size_t decode_units(Text rest, size_t unit_size, bool big_endian, uint32_t *code) {
  enum { HIGH_SURROGATES = 0xD800, LOW_SURROGATES = 0xDC00, SURROGATES_EACH = 0x400 };
  *code = NO_CODE_POINT;
  if (rest.size < unit_size)
    return rest.size;
  const uint32_t unit = unit_at(rest.bytes, unit_size, big_endian);
  if (unit - HIGH_SURROGATES >= 2 * SURROGATES_EACH)
    *code = unit;
  if (unit_size == 4 || unit - HIGH_SURROGATES >= SURROGATES_EACH)
    return unit_size;
  if (rest.size < 4)
    return rest.size;
  const uint32_t low = unit_at(rest.bytes + 2, 2, big_endian) - LOW_SURROGATES;
  if (low >= SURROGATES_EACH)
    return 2;
  *code = 0x10000 + (unit - HIGH_SURROGATES) * SURROGATES_EACH + low;
  return 4;
}

static uint32_t decode_windows_1252(uint8_t byte) {
  static const uint16_t FROM_80[] = {
      0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
      0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
      0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
  return byte >= 0x80 && byte < 0xA0 ? FROM_80[byte - 0x80] : byte;
}

size_t decode_character(Text bytes, size_t offset, Encoding encoding, uint32_t *code) {
  const Text rest = text_between(bytes, offset, bytes.size);
  size_t size = 1;
  if (encoding == ENCODING_UTF8)
    size = decode_utf8(rest, code);
  else if (encoding == ENCODING_WINDOWS_1252)
    *code = decode_windows_1252(rest.bytes[0]);
  else
    size = decode_units(rest, encoding >= ENCODING_UTF32LE ? 4 : 2,
                        encoding == ENCODING_UTF16BE || encoding == ENCODING_UTF32BE, code);
  if (*code >= NO_CODE_POINT)
    *code = REPLACEMENT_CHARACTER;
  return size;
}

size_t clean_utf8_prefix(Host *host, Text bytes) {
  const uint64_t each_byte = 0x0101010101010101U;
  size_t at = 0;
  while (at < bytes.size && host_spend(host, 1)) {
    // Taking 1 off a NUL sets its top bit.
    const uint64_t word = bytes.size - at >= 8 ? load_word(bytes.bytes + at) : 0;
    uint32_t code = 1;
    const size_t size = (word | (word - each_byte)) & 0x80 * each_byte
                            ? decode_utf8(text_between(bytes, at, bytes.size), &code)
                            : 8;
    if (code == 0 || code == NO_CODE_POINT)
      break;
    at += size;
  }
  return at;
}

// What stands near the first bad byte.
typedef struct {
  size_t nuls[4]; // by offset modulo 4
  size_t valid;   // characters of several bytes
  size_t broken;
  size_t paired; // broken ones that follow another byte beyond ASCII
  size_t controls;
  size_t size;
} Evidence;

static Evidence gather_evidence(Text bytes, size_t first_bad) {
  enum { REACH = 2048 };
  const size_t from = character_start(bytes, first_bad - smaller(first_bad, REACH), true);
  Evidence seen = {.size = smaller(bytes.size, first_bad + REACH) - from};
  for (size_t at = from; at < from + seen.size;) {
    uint32_t code = 0;
    const size_t size = decode_utf8(text_between(bytes, at, bytes.size), &code);
    seen.nuls[at % 4] += code == 0;
    seen.controls += code > 0 && code < '\t';
    seen.broken += code == NO_CODE_POINT;
    seen.paired += code == NO_CODE_POINT && at > 0 && bytes.bytes[at - 1] >= 0x80;
    seen.valid += code != NO_CODE_POINT && size > 1;
    at += size;
  }
  return seen;
}

static const char *diagnose_nuls(const Evidence *seen) {
  const size_t even = seen->nuls[0] + seen->nuls[2];
  const size_t odd = seen->nuls[1] + seen->nuls[3];
  if (even + odd > seen->size * 2 / 3 && (!seen->nuls[0] || !seen->nuls[3]) && seen->size >= 8)
    return "it may be UTF-32 without a byte-order mark, so convert it: iconv -f UTF-32LE -t UTF-8 "
           "(or UTF-32BE)";
  if (even + odd < seen->size / 8 && !seen->broken && !seen->controls)
    return "it may be UTF-8 with a stray NUL, so pass 'utf-8' to keep that";
  if (odd > 2 * even)
    return "it may be UTF-16 without a byte-order mark, so pass 'utf-16le'";
  if (even > 2 * odd)
    return "it may be UTF-16 without a byte-order mark, so pass 'utf-16be'";
  return "it may be no text at all; if it is, pass 'utf-8' to keep its NULs, or 'utf-16le'";
}

const char *diagnose_encoding(Text bytes, size_t first_bad) {
  if (starts_with(bytes, "PK\3\4", 4) || starts_with(bytes, "\xD0\xCF\x11\xE0", 4) ||
      starts_with(bytes, "%PDF-", 5) || starts_with(bytes, "\x1F\x8B", 2))
    return "it is an archive, a PDF or an office document, so unpack it or export its text first";
  const Evidence seen = gather_evidence(bytes, first_bad);
  if (seen.nuls[0] + seen.nuls[1] + seen.nuls[2] + seen.nuls[3])
    return diagnose_nuls(&seen);
  if (seen.valid > 2 * seen.broken)
    return "it may be UTF-8 that was cut or damaged, so pass 'utf-8' to replace the bad bytes";
  if (3 * seen.paired > seen.broken || seen.controls)
    return "it may be in a code page such as GBK, SHIFT_JIS or WINDOWS-1251, so convert it: iconv "
           "-f GBK -t UTF-8; for UTF-16 without a byte-order mark, pass 'utf-16le'";
  return "it may be Windows-1252 or Latin-1, so pass 'windows-1252'; convert another code page, "
         "as in iconv -f MACINTOSH -t UTF-8";
}
